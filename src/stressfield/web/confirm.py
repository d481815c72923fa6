"""Step 2: see how each sheet was understood, and put a wrong guess right."""

import re
from collections.abc import Sequence
from pathlib import Path

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from stressfield.errors import JobError
from stressfield.intake.discovery import table_files
from stressfield.intake.forms import CONFIRMED_FILE, FROM_JOB, remember
from stressfield.intake.headings import EACH_END, FINAL, IGNORE, INITIAL, SEATED, TOTAL, UNSEATED
from stressfield.intake.schema.specs import ColumnSpec
from stressfield.intake.schema.tables import FORM_FIELDS, TABLES
from stressfield.intake.understanding import UnderstoodTable, mapping_text, understand
from stressfield.job.source import column_letters
from stressfield.units.catalog import common_units
from stressfield.web.opening import dropped
from stressfield.web.uploads import add_files

pages = Blueprint("confirm", __name__)
_ROWS_SHOWN, _MOST_PROBLEMS = 8, 40
_MAPPING_ADVICE = re.compile(
    r" (?:Say which in a mapping|Put it in the heading, or|Name (?:it so|the columns), or map|"
    r"In a mapping,|Set decimal =).*"
)
_ENDS = ("end A", "end B", TOTAL, EACH_END)
_STAGES = (
    *(f"{share} %" for share in (10, 15, 20, 25, 30, 40, 50, 60, 75, 80, 100, 103, 105)),
    INITIAL,
    FINAL,
    UNSEATED,
    SEATED,
)
_FIRST = (
    "tendon",
    "member",
    "end",
    "design_elongation",
    "elongation",
    "reading",
    "pressure",
    "force",
    "jack_force",
    "jack",
    "date",
)


def for_the_page(problem: str) -> str:
    """Without the advice to write a mapping, which the lists here do."""
    return _MAPPING_ADVICE.sub("", problem)


def _files() -> dict[str, Path]:
    return {path.relative_to(g.job.folder).as_posix(): path for path in table_files(g.job.path)}


def _fields(kind: str) -> dict[str, ColumnSpec]:
    fields = FORM_FIELDS if kind in ("log", "tendons") else TABLES[kind].fields
    names = (
        *(name for name in _FIRST if name in fields),
        *sorted(name for name in fields if not name.startswith("card_")),
    )
    return {name: fields[name] for name in names}


def _units(kind: str) -> dict[str, list[str]]:
    dimensions = dict.fromkeys(dimension for field in _fields(kind).values() for dimension in field.ranges if dimension)
    return {dimension: [unit.symbol for unit in common_units(dimension)] for dimension in dimensions}


def _marked(table: UnderstoodTable, problems: Sequence[str]) -> dict[str, str]:
    """Each cell that a problem names."""
    pattern = re.compile(rf"{re.escape(table.label)}, cell ([A-Z]+\d+)")
    return {cell: problem for problem in problems for cell in pattern.findall(problem)}


def _rows(table: UnderstoodTable, marked: dict[str, str]) -> list[int]:
    """From 1: the title, the header, the first records, and those with a problem."""
    wanted = {*range(max(table.header_rows[0] - 10, 1), table.header_rows[-1] + _ROWS_SHOWN + 1)}
    wanted |= {int(re.sub(r"\D", "", cell)) for cell in marked}
    return [row for row in sorted(wanted) if row <= len(table.cells) and "".join(table.cells[row - 1]).strip()]


@pages.get("/confirm")
def show(refused: tuple[str, ...] = ()) -> str:
    files, found, problems = _files(), None, list[str]()
    name = request.args.get("file", "")
    try:
        job = g.job.job()
        of_the_job = [fault.message for fault in (*job.tendons.faults, *job.log.faults)]
    except JobError as error:
        of_the_job = list(error.problems)
    if name not in files:
        name = next(
            (each for each in files if any(problem.startswith(each) for problem in of_the_job)), next(iter(files), "")
        )
    try:
        found = understand(files[name], name) if name else None
    except JobError as error:
        problems = list(error.problems)
    problems = list(dict.fromkeys([*problems, *(found.problems if found else ()), *of_the_job]))
    tables = [
        (table, marked := _marked(table, problems[:_MOST_PROBLEMS]), _rows(table, marked))
        for table in (found.tables if found else ())
    ]
    places = {
        problem: f"cell-{number}-{cell}"
        for number, (_, marked, _) in enumerate(tables)
        for cell, problem in marked.items()
    }
    return render_template(
        "confirm.html",
        files=files,
        name=name,
        found=found,
        tables=tables,
        problems=refused,
        to_mend=[(problem, places.get(problem)) for problem in problems[:_MOST_PROBLEMS]],
        more=max(len(problems) - _MOST_PROBLEMS, 0),
        fields=_fields,
        units=_units,
        ends=_ENDS,
        stages=_STAGES,
        letters=column_letters,
    )


@pages.post("/confirm")
def save() -> ResponseReturnValue:
    form, name = request.form, request.form.get("file", "")
    if name not in _files():
        raise JobError(f"{name} is no longer in the job.")
    sections: dict[str, dict[str, str]] = {"columns": {}, "fields": {}}
    for number, (section, key) in enumerate(zip(form.getlist("section"), form.getlist("key"), strict=False)):
        meaning, unit = form.get(f"meaning-{number}", ""), form.get(f"unit-{number}", "")
        if not meaning:
            return show((f'Choose what "{key}" is, or "not used".',)), 400
        parts = (meaning, form.get(f"end-{number}"), form.get(f"stage-{number}"), f"[{unit}]" * bool(unit))
        sections.setdefault(section, {})[key] = IGNORE if meaning == IGNORE else " ".join(filter(None, parts))
    conventions = {key: form[key] for key in ("decimal", "date_order") if form.get(key)}
    remember(mapping_text(sections, conventions), g.job.folder / CONFIRMED_FILE)
    remember(mapping_text(sections, {**conventions, FROM_JOB: g.job.path.name}), g.workspace.home / CONFIRMED_FILE)
    return redirect(url_for("review.show") if "review" in form else url_for(".show", file=name, saved=1), 303)


@pages.post("/files")
def add() -> ResponseReturnValue:
    try:
        if not g.job.is_folder:
            raise JobError("This job is a single file. Start a new job from the first step to use several.")
        add_files(g.job.folder, files := dropped(), replace="replace" in request.form)
    except JobError as error:
        return show(error.problems), 400
    return redirect(url_for(".show", file=next(iter(files))), 303)
