"""One sheet through every step of reading: its layout, what its columns are, their values, and our rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from stressfield.errors import JobError
from stressfield.intake.files.grid import Grid
from stressfield.intake.forms import Form
from stressfield.intake.header import Header
from stressfield.intake.headings import Meaning
from stressfield.intake.layout import TITLE, Layout, lay_out
from stressfield.intake.liftoff_column import with_liftoff_rows
from stressfield.intake.page import Page, build_page
from stressfield.intake.problems import Problems
from stressfield.intake.reading_cells import read_sources
from stressfield.intake.schema.tables import FORM_FIELDS, INSPECTIONS, MEASUREMENTS, TABLES
from stressfield.intake.settling import settle
from stressfield.intake.site_forms import complete
from stressfield.intake.sources import Source, gather_sources
from stressfield.intake.values.cells import quoted, starts_like_number
from stressfield.intake.values.columns import Column, Conventions
from stressfield.job.source import column_letters, row_ranges
from stressfield.units.catalog import find_unit

_HOW_TO_NAME = "Name it so, or map its heading: `stressfield read FILE` prints a mapping to start from."


@dataclass(frozen=True)
class ReadTable:
    layout: Layout
    sources: Sequence[Source]
    columns: Mapping[int, Column]  # the values of those in use
    page: Page


def read_sheet(
    grid: Grid, header: Header, kind: str, forms: Sequence[Form], conventions: Conventions, problems: Problems
) -> list[ReadTable]:
    """One table for each different header on the sheet."""
    found = lay_out(grid, header, kind, forms)
    for what, rows in found.left_out.items():
        problems.unread.append(f"{grid.label}, {row_ranges({row + 1 for row in rows})}: {what}")
    problems.unread += [f"{grid.where(each.row, each.place)}, {quoted(each.label)}: {TITLE}" for each in found.unused]
    if grid.hidden:
        problems.read_as.append(f"{grid.label}: this sheet is hidden in the workbook, and read like the rest.")
    if hidden := {row + 1 for layout in found.layouts for row in grid.hidden_rows.intersection(layout.rows)}:
        problems.read_as.append(f"{grid.label}, {row_ranges(hidden)}: hidden in the workbook, and read like the rest.")
    if other_job := header.form.from_job:
        problems.read_as.append(f'{grid.label}: its meanings and units are those confirmed for the job "{other_job}".')
    return [_read_table(layout, kind, conventions, problems) for layout in found.layouts]


def _read_table(layout: Layout, kind: str, conventions: Conventions, problems: Problems) -> ReadTable:
    is_form = kind in ("tendons", "log")
    fields = dict(FORM_FIELDS if is_form else TABLES[kind].fields)
    sources = settle(layout, gather_sources(layout), fields, kind == "tendons", problems)
    sources, columns = read_sources(layout, sources, fields, conventions, problems)
    for source in sources:
        if source.why_unused and source.filled:
            where = (
                source.heading_at
                if source.place is None
                else f"{layout.grid.label}, column {column_letters(source.place)}"
            )
            problems.unread.append(f"{where}, {quoted(source.heading)}: {source.why_unused}")
    page = build_page(layout, sources, columns, fields)
    with problems.carrying_on():
        measures = any(source.column in MEASUREMENTS for source in sources)
        if kind == "log" and not (measures or _only_inspects(page, sources)):
            where = f"{layout.grid.label}, row {layout.header.first + 1}"
            raise JobError(f'{where}: a log needs a "reading" or an "elongation" column. {_HOW_TO_NAME}')
        if not is_form and TABLES[kind].key not in page.columns:
            raise JobError(f'{layout.grid.label}: the table needs a "{TABLES[kind].key}" column. {_HOW_TO_NAME}')
    if is_form:
        page = with_liftoff_rows(complete(page, layout, sources, columns, problems), layout, sources, columns)
    return ReadTable(layout, sources, columns, page)


def _only_inspects(page: Page, sources: Sequence[Source]) -> bool:
    """A column of numbers that is not understood may be the elongation, and must be asked about."""
    if "stage" in page.columns and set(page.columns["stage"].values) == {"liftoff"}:
        return True
    unknown = (text for each in sources if _may_be_a_length(each.meaning) for text in each.filled)
    return bool(page.columns.keys() & INSPECTIONS) and not any(map(starts_like_number, unknown))


def _may_be_a_length(meaning: Meaning) -> bool:
    unit = find_unit(meaning.unit)
    return not (meaning.column or "number" in meaning.said or (unit and unit.dimension != "length"))
