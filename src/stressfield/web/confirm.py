"""Step 2: see how each form was read, correct that, and confirm it. Only the Confirm button stores anything."""

from collections.abc import Sequence

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from stressfield.errors import JobError
from stressfield.intake.corrections import (
    Choices,
    corrected,
    for_other_jobs,
    layout_of,
    template_from,
    to_save,
    would_be_used,
)
from stressfield.intake.structure.frame import name_key
from stressfield.intake.template.storing import CONFIRMED_FILE, remember
from stressfield.intake.template.template import NOT_A_TABLE, Template
from stressfield.reporting.catalogue import sentence
from stressfield.web import controls
from stressfield.web.first_release_form import mapping_from
from stressfield.web.job_forms import JobForms, OpenForm, is_new
from stressfield.web.opening import dropped
from stressfield.web.proposal_view import MOST_PROBLEMS, Message, tabs_of, understood, view_of
from stressfield.web.uploads import add_files

pages = Blueprint("confirm", __name__)

_CHANGED = "The job's files changed after this page was shown, so nothing was confirmed. Check the sheet again."
_OUTRANKED = (
    "Nothing was confirmed, because an earlier template of this job would still be used for this sheet. "
    'Choose a meaning or "not used" for every column, and press Confirm again.'
)


@pages.get("/confirm")
def show(refused: Sequence[str] = ()) -> str:
    """The form that the address names, or else the one that needs attention most."""
    job = _job_forms()
    table = job.find(request.args.get("sheet", ""), request.args.get("table", 0, type=int))
    table = table or job.most_urgent(request.args.get("file", ""))
    return _render(OpenForm.of(job, table) if table else None, refused)


@pages.post("/confirm")
def save() -> ResponseReturnValue:
    """Show the form with the user's corrections; with the Confirm button, also save its template."""
    if "seen" not in request.form:
        return _save_a_mapping()
    shown = _form_as_shown()
    if shown is None:
        return show([_CHANGED]), 409
    try:
        choices = controls.posted_choices(request.form, shown.table, controls.meaning_controls(understood(shown)))
        form = _with_choices(shown, choices)
    except JobError as error:
        return _render(shown, error.problems, keeps_posted=True), 400
    if still_skipped := _still_skipped(shown, form, choices):
        return _render(form, [f'The row "{text}" is a row of totals, and is always skipped.' for text in still_skipped])
    if "confirm" not in request.form or _has_more_to_see(shown, form, choices):
        return _render(form, is_put_off="confirm" in request.form)
    if form.is_corrected or is_new(form.table) or form.table.proposal.questions:
        template = to_save(form.table)
        if not would_be_used(template, form.table, form.job.conventions):
            return _render(form, [_OUTRANKED]), 409
        _remember(template)
    address = form.job.address(form.stored)
    return redirect(url_for(".show", sheet=address["sheet"], table=address["table"], saved=1), 303)


def _job_forms() -> JobForms:
    forms: JobForms = g.job.kept("forms", lambda: JobForms.of(g.job.path), ())
    return forms


def _form_as_shown() -> OpenForm | None:
    """None if it is no longer what the page showed."""
    job = _job_forms()
    table = job.find(request.form.get("sheet", ""), request.form.get("table", 0, type=int))
    if table is None:
        return None
    form = OpenForm.of(job, table)
    if draft := request.form.get("draft"):
        form = form.with_template(template_from(draft))
    return form if form.digest == request.form["seen"] else None


def _with_choices(shown: OpenForm, choices: Choices) -> OpenForm:
    template = shown.table.proposal.template
    is_untouched = (
        not (choices.meanings or choices.kind)
        and choices.layout == layout_of(shown.table.frame)
        and _keys(choices.skip_rows) == _keys(template.skip_rows)
        and set(choices.skip_cells) == set(template.skip_cells)
        and (choices.decimal, choices.date_order) == (template.decimal, template.date_order)
    )
    return shown if is_untouched else shown.with_template(corrected(shown.given, shown.tables, choices))


def _keys(texts: Sequence[str]) -> set[str]:
    return set(map(name_key, texts))


def _still_skipped(shown: OpenForm, form: OpenForm, choices: Choices) -> list[str]:
    """The rows that the user unticked, and that the reader skips by itself."""
    unticked = _keys(shown.table.proposal.template.skip_rows) - _keys(choices.skip_rows)
    return [text for text in form.table.proposal.template.skip_rows if name_key(text) in unticked]


def _has_more_to_see(shown: OpenForm, form: OpenForm, choices: Choices) -> bool:
    """Whether the corrections changed something that the user did not choose, and so has not seen."""
    before, after = shown.table.proposal, form.table.proposal
    if choices.layout != layout_of(shown.table.frame):
        return True
    if choices.kind == NOT_A_TABLE:
        return False
    chosen = {(role, name_key(name)): meaning for (role, name), meaning in choices.meanings.items()}
    on_screen = {key: meaning.spelled() for key, meaning in {**before.template.by_key, **chosen}.items()}
    asked = {(each.notice.code, each.notice.cells, each.answer is None) for each in before.questions}
    return (
        after.template.kind != (choices.kind or before.template.kind)
        or any(on_screen.get(key) != meaning.spelled() for key, meaning in after.template.by_key.items())
        or any((each.notice.code, each.notice.cells, each.answer is None) not in asked for each in after.questions)
        or after.template.formulas != before.template.formulas
        # One first text may skip more rows than the one that was ticked.
        or not _keys(after.template.skip_rows) <= _keys(before.template.skip_rows)
    )


def _remember(template: Template) -> None:
    folder = _job_forms().folder
    # A table that is left out of this job may hold the records of another.
    if folder.resolve() != g.workspace.home and template.kind != NOT_A_TABLE:
        remember([for_other_jobs(template, g.job.path.name)], g.workspace.home / CONFIRMED_FILE)
    remember([template], folder / CONFIRMED_FILE)


def _save_a_mapping() -> ResponseReturnValue:
    name = request.form.get("file", "")
    if not any(table.frame.grid.file == name for table in _job_forms().tables):
        raise JobError(f"{name} is no longer in the job.")
    try:
        mapping = mapping_from(request.form)
    except JobError as error:
        return show(error.problems), 400
    _remember(mapping)
    return redirect(url_for("review.show") if "review" in request.form else url_for(".show", file=name), 303)


def _problems_of_the_job() -> list[str]:
    try:
        job = g.job.job()
    except JobError as error:
        return list(error.problems)
    return [sentence(fault.problem) for fault in (*job.tendons.faults, *job.log.faults)]


def _render(
    form: OpenForm | None, refused: Sequence[str] = (), is_put_off: bool = False, keeps_posted: bool = False
) -> str:
    """With `is_put_off` Confirm was pressed, but there is more to see first. `keeps_posted` keeps refused choices."""
    view = view_of(form) if form else None
    to_correct = {each.text: each for each in view.problems} if view else {}
    # The job does not have the corrections yet, so its problems may be out of date.
    for problem in () if form and form.is_corrected else _problems_of_the_job():
        to_correct.setdefault(problem, Message(problem))
    return render_template(
        "confirm.html",
        view=view,
        tabs=tabs_of(form.job, form.stored) if form else [],
        is_new=form and is_new(form.table),
        problems=refused,
        to_correct=list(to_correct.values())[:MOST_PROBLEMS],
        more_to_correct=max(len(to_correct) - MOST_PROBLEMS, 0),
        is_put_off=is_put_off,
        posted=request.form if keeps_posted else None,
        controls=controls,
    )


@pages.post("/files")
def add() -> ResponseReturnValue:
    """Add the dropped files to the job."""
    try:
        if not g.job.is_folder:
            raise JobError("This job is a single file. Start a new job from the first step to use several.")
        add_files(g.job.folder, files := dropped(), replace="replace" in request.form)
    except JobError as error:
        return show(error.problems), 400
    return redirect(url_for(".show", file=next(iter(files))), 303)
