"""What the user should know of how the tables were read: what stops the job, what was inferred, what was left out."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from stressfield.errors import some_of
from stressfield.intake.discovery import FoundFile
from stressfield.intake.extract.records import skipped_rows
from stressfield.intake.forms import ReadTable
from stressfield.intake.schema.tables import INSPECTIONS, MEASUREMENTS, RECORD_KINDS, TABLES
from stressfield.intake.structure.cells import Kind, kind_of
from stressfield.intake.structure.frame import DOWN, Role, Series
from stressfield.intake.structure.paired_frames import has_readings
from stressfield.intake.template.template import SHEET_NAME, Template
from stressfield.job.notices import WHOLE, CellRef, Notice, Topic, notice
from stressfield.job.source import row_ranges


class Omissions(NamedTuple):
    """The notices about a job's tables, and the files or sheets that may hold records and were not read."""

    notices: list[Notice]
    unread_files: list[str]
    of_test_sheets: Sequence[Notice] = ()  # the errors among them that stop only a calibration


def omissions(files: Sequence[FoundFile], tables: Sequence[ReadTable], written: Sequence[Template]) -> Omissions:
    """`written` are the mappings in the user's own files. What is said of a form is said once."""
    notices: list[Notice] = []
    unread_files: list[str] = []
    by_file: dict[int, list[ReadTable]] = {}
    for table in tables:
        by_file.setdefault(id(table.file), []).append(table)
    for file in files:
        found = _of_file(file, by_file[id(file)])
        notices += found.notices
        unread_files += found.unread_files
    if written and not any(table.proposal.template.is_written or table.proposal.is_from_a_template for table in tables):
        notices.append(notice(Topic.NOT_READ, "idle_mappings"))
    seen: set[int] = set()
    of_test_sheets: list[Notice] = []
    for table in tables:
        if table.extraction:
            own = list(_of_table(table, is_first=id(table.proposal) not in seen))
            notices += own
            of_test_sheets += [each for each in own if table.frame.is_paired and each.topic is Topic.ERROR]
            seen.add(id(table.proposal))
    for kind in sorted(TABLES.keys() - {"log", "tests"}):
        labels = dict.fromkeys(each.frame.grid.file for each in tables if each.kind == kind and each.sheet.is_named)
        notices += [notice(Topic.ERROR, "two_tables", files=some_of(labels), kind=kind)] if len(labels) > 1 else []
    return Omissions(notices, unread_files, of_test_sheets)


def _of_file(file: FoundFile, tables: Sequence[ReadTable]) -> Omissions:
    is_read = any(table.extraction for table in tables)
    notices, unread_files = [], [] if is_read else [file.file.label]
    if encoding := file.sheets[0].grid.encoding:
        notices.append(notice(Topic.READ_AS, "code_page", CellRef(file.file.label), encoding=encoding))
    for sheet in file.sheets:
        own = [table for table in tables if table.sheet is sheet]
        left_out = [table for table in own if not table.extraction]
        wanted = sheet.kind if sheet.has_own_name else "" if is_read else file.wanted
        if len(left_out) == len(own) and wanted:
            notices.append(notice(Topic.ERROR, "no_header", CellRef(sheet.grid.label), key=TABLES[wanted].key))
            continue
        for table in left_out:
            cell = CellRef(sheet.grid.label, *(table.frame.header_rows[:1] if len(left_out) < len(own) else ()))
            code = "left_out_by_mapping" if table.proposal.is_from_a_template else "not_understood"
            notices.append(notice(Topic.NOT_READ, code, cell))
            unread_files += [sheet.grid.label] if is_read and table.proposal.questions else []
    return Omissions(notices, unread_files)


def _of_table(table: ReadTable, is_first: bool) -> Iterator[Notice]:
    frame, template = table.frame, table.proposal.template
    grid, sheet = frame.grid, CellRef(frame.grid.label)
    if grid.hidden:
        yield notice(Topic.READ_AS, "hidden_sheet", sheet)
    if hidden := {row + 1 for row in grid.hidden_rows.intersection(frame.rows.tolist())} if grid.hidden_rows else set():
        yield notice(Topic.READ_AS, "hidden_rows", sheet, rows=row_ranges(hidden))
    if template.skip_rows and (skipped := skipped_rows(frame, template)).any():
        yield notice(Topic.NOT_READ, "skipped_rows", sheet, rows=row_ranges(set((frame.rows[skipped] + 1).tolist())))
    for cell in frame.strays if frame.is_paired else ():
        yield notice(Topic.NOT_READ, "half_a_reading", CellRef(grid.label, cell.row, cell.column))
    yield from table.extraction.notices if table.extraction else ()
    yield from _missing_columns(table)
    if is_first:
        yield from table.proposal.notices
        yield from _of_form(table)


def _of_form(table: ReadTable) -> Iterator[Notice]:
    frame, template = table.frame, table.proposal.template
    sheet = CellRef(frame.grid.label)
    if has_readings(frame):
        yield notice(Topic.READ_AS, "friction_test", sheet)
    if template.from_job:
        yield notice(Topic.READ_AS, "from_another_job", sheet, job=template.from_job)
    for series in frame.series:
        if template.meaning_of(series).column == "worked_elongation" and series.name in template.formulas:
            formula = template.formulas[series.name]
            yield notice(Topic.READ_AS, "recipe", series.heading_cell, heading=series.heading, formula=formula)
    unused = [
        each
        for each in frame.series
        if not template.meaning_of(each).is_used and each.name != SHEET_NAME and each.distinct
    ]
    titles = [each for each in unused if each.role is not Role.COLUMN and not _has_a_quantity(each)]
    used_rows = {each.heading_cell.row for each in frame.series if template.meaning_of(each).is_used}
    if rows := {
        each.heading_cell.row + 1
        for each in titles
        if not each.sheet and each.heading_cell.row not in (*used_rows, WHOLE)
    }:
        yield notice(Topic.NOT_READ, "title_rows", sheet, rows=row_ranges(rows))
    for series in unused:
        if series not in titles and series.key in table.proposal.evidence:
            is_a_column = series.role is Role.COLUMN and frame.direction == DOWN
            cell = series.heading_cell._replace(row=WHOLE) if is_a_column else series.heading_cell
            yield notice(
                Topic.NOT_READ, "series", cell, heading=series.heading, why=table.proposal.evidence[series.key]
            )


def _has_a_quantity(series: Series) -> bool:
    return series.role is Role.FIELD and kind_of(series.distinct[0]) in (Kind.NUMBER, Kind.DATE) and not series.whole


def _missing_columns(table: ReadTable) -> Iterator[Notice]:
    frame, kind, template = table.frame, table.kind, table.proposal.template
    series = table.extraction.frame.series if table.extraction else frame.series  # with alternate rows joined
    columns = {template.meaning_of(each).column for each in series}
    if kind not in RECORD_KINDS and TABLES[kind].key not in columns:
        yield notice(Topic.ERROR, "no_header", CellRef(frame.grid.label), key=TABLES[kind].key)
    if kind == "log" and columns.isdisjoint(MEASUREMENTS) and not _only_inspects(table):
        yield notice(Topic.ERROR, "no_measurement", CellRef(frame.grid.label, *frame.header_rows[:1]))
    page = table.extraction.page if table.extraction else None
    if kind in RECORD_KINDS and page and "tendon" in page.columns:
        nameless = ~page.given("tendon")
        nameless[[fault.index for fault in page.faults if fault.column == "tendon"]] = False
        if nameless.any():
            rows = row_ranges(set(page.sheet.row_numbers[nameless].tolist()))
            yield notice(Topic.ERROR, "no_name", CellRef(frame.grid.label), rows=rows)


def _only_inspects(table: ReadTable) -> bool:
    """A column of numbers that is not understood may be the elongation, and must be asked about."""
    page = table.extraction.page if table.extraction else None
    if page and "stage" in page.columns and np.all(page.columns["stage"].values == "liftoff"):
        return True
    could_be_one = any(each.notice.values.get("dimension") in ("", "length") for each in table.proposal.questions)
    return page is not None and not page.columns.keys().isdisjoint((*INSPECTIONS, "remarks")) and not could_be_one
