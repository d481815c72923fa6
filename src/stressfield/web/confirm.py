"""Step 2: see how each sheet was read, and confirm it."""

import re
from pathlib import Path

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from stressfield.errors import JobError
from stressfield.intake.discovery import table_files
from stressfield.web.opening import dropped
from stressfield.web.uploads import add_files

pages = Blueprint("confirm", __name__)
_MAPPING_ADVICE = re.compile(
    r" (?:Say which in a mapping|Put it in the heading, or|Name (?:it so|the columns), or map|"
    r"In a mapping,|Set decimal =).*"
)


def for_the_page(problem: str) -> str:
    """Without the advice to write a mapping, which the lists here do."""
    return _MAPPING_ADVICE.sub("", problem)


def _files() -> dict[str, Path]:
    return {path.relative_to(g.job.folder).as_posix(): path for path in table_files(g.job.path)}


@pages.get("/confirm")
def show(refused: tuple[str, ...] = ()) -> str:
    return render_template("confirm.html", files=_files(), problems=refused)


@pages.post("/files")
def add() -> ResponseReturnValue:
    try:
        if not g.job.is_folder:
            raise JobError("This job is a single file. Start a new job from the first step to use several.")
        add_files(g.job.folder, files := dropped(), replace="replace" in request.form)
    except JobError as error:
        return show(error.problems), 400
    return redirect(url_for(".show", file=next(iter(files))), 303)
