"""Ways in: a new job, a look at one file, the page."""

from pathlib import Path
from typing import Annotated

import typer

from stressfield.cli.options import Json
from stressfield.cli.output import finish


def new(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")]) -> None:
    """Start a job from a small example that works as it is."""
    from stressfield.cli.new import start_job

    files = start_job(folder)
    print(f"Wrote {', '.join(files)} in {folder}. The readings are simulated: put your own in their place.")
    print(f'Next: stressfield check "{folder}"')


def read(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="A CSV, a workbook or a job.", readable=False)],
    confirm: Annotated[
        bool, typer.Option("--confirm", help="Accept the proposed answers, and save how each form is read.")
    ] = False,
    json: Json = False,
) -> None:
    """Show how a file or a job is understood, with the evidence and the open questions."""
    from stressfield.intake import understanding
    from stressfield.job.notices import Topic
    from stressfield.reporting.documents.read import read_document
    from stressfield.reporting.outlines.read import show_understanding

    result, saved = understanding.confirm(path) if confirm else (understanding.understand(path), None)
    is_open = result.questions or result.about(Topic.ERROR) or (result.bad_cells and not confirm)
    finish(json, lambda: read_document(result), lambda out: show_understanding(out, result, saved), bool(is_open))


def serve(
    job_path: Annotated[Path | None, typer.Argument(metavar="[JOB]", help="A job to open.", readable=False)] = None,
    port: Annotated[int | None, typer.Option(metavar="N", min=0, max=65535, help="By default, a free one.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    jobs: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help='Where new jobs go. By default, "stressfield jobs" in your home folder.'),
    ] = None,
) -> None:
    """Do all this in a browser, on this computer."""
    import gc

    from stressfield.web.server import serve

    gc.set_threshold(50_000)  # it runs all day, and figures do make cycles
    serve(job_path, jobs or Path.home() / "stressfield jobs", port, not no_browser)
