"""Step 1: drop in files, try the sample, or go back to a job."""

from pathlib import Path

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from stressfield.errors import JobError
from stressfield.intake.template.storing import CONFIRMED_FILE
from stressfield.storage import write_whole
from stressfield.web.uploads import add_files, new_folder, require_usable

pages = Blueprint("opening", __name__)
_SAMPLE = Path(__file__).parent / "sample"


def dropped() -> dict[str, bytes]:
    files = [file for file in request.files.getlist("files") if file.filename]
    if len({str(file.filename).casefold() for file in files}) < len(files):
        raise JobError("Two of the files have the same name, so nothing was added. Rename one.")
    return {str(file.filename): file.read() for file in files}


@pages.get("/start")
def start() -> ResponseReturnValue:
    given = g.workspace.given
    return redirect(url_for("review.show", key=given.key) if given else url_for("opening.show"))


@pages.get("/")
def show(problems: tuple[str, ...] = ()) -> str:
    return render_template("open.html", jobs=g.workspace.jobs(), problems=problems)


@pages.post("/")
def create() -> ResponseReturnValue:
    try:
        require_usable(files := dropped())
        folder = new_folder(g.workspace.home, request.form.get("name", "").strip() or Path(next(iter(files))).stem)
        add_files(folder, files, replace=False)
        if (remembered := g.workspace.home / CONFIRMED_FILE).exists():
            write_whole({folder / CONFIRMED_FILE: remembered.read_bytes()})
    except JobError as error:
        return show(error.problems), 400
    return redirect(url_for("confirm.show", key=folder.name), 303)


@pages.post("/sample")
def sample() -> ResponseReturnValue:
    folder = new_folder(g.workspace.home, "Sample bridge")
    write_whole({folder / path.relative_to(_SAMPLE): path.read_bytes() for path in _SAMPLE.rglob("*.*")})
    return redirect(url_for("review.show", key=folder.name), 303)
