"""A sheet as the rows and cells of an HTML table, with its merges and with what each cell is read as."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from stressfield.arrays import indices
from stressfield.intake.extract.records import skipped_rows
from stressfield.intake.files.grid import Grid, Position
from stressfield.intake.forms import ReadTable
from stressfield.intake.structure.frame import ACROSS, Role, Series
from stressfield.job.notices import WHOLE, CellRef
from stressfield.job.source import column_letters
from stressfield.web.controls import MeaningControl

# A browser takes seconds to lay out thousands of rows, so the middle of a long sheet is not drawn.
_FIRST_ROWS, _LAST_ROWS, _TITLE_ROWS, _MOST_MARKED = 40, 12, 30, 60
_FIRST_COLUMNS = 60


class Mark(NamedTuple):
    """A cell that a message is about."""

    cell: CellRef
    style: str
    message: str


class DrawnCell(NamedTuple):
    """One cell, or one merge."""

    address: str
    text: str
    styles: str
    message: str
    note: str
    rowspan: int = 1
    colspan: int = 1


class SkipBox(NamedTuple):
    """The box that skips a record, and with it every record that has the same first text."""

    text: str
    is_ticked: bool


class DrawnRow(NamedTuple):
    """One row of the sheet."""

    row: int  # from 0
    cells: list[DrawnCell]
    rows_missing_above: int


@dataclass(frozen=True)
class Drawing:
    """The mappings are by column if the tendons run down and by row if across; `skip_boxes` the other way round."""

    is_across: bool
    columns: dict[int, str]  # the letters of those that are drawn
    columns_missing: int
    rows: list[DrawnRow]
    last_header_row: int | None
    controls: dict[int, list[MeaningControl]]
    read_like: dict[int, str]  # in a table beside the first: the column that has the controls
    skip_boxes: dict[int, list[SkipBox]]


def draw_sheet(table: ReadTable, controls: Sequence[MeaningControl], marks: Sequence[Mark]) -> Drawing:
    """The title, the header, the first and the last records, and the rows that are marked or skipped."""
    frame, grid = table.frame, table.frame.grid
    is_across = frame.direction == ACROSS
    marks = [each for each in marks if each.cell.sheet == grid.label and each.cell.row != WHOLE]
    is_skipped = skipped_rows(frame, table.proposal.template)
    headings = [each.series.heading_cell for each in controls if each.is_column or each.stands_out]
    wanted = [*headings, *(each.cell for each in marks[:_MOST_MARKED])]
    rows = _rows_to_draw(table, [*(each.row for each in wanted), *frame.rows[is_skipped][:_MOST_MARKED].tolist()])
    width = _width(grid, rows, headings)
    columns = sorted(
        {*range(min(width, _FIRST_COLUMNS)), *(each.column for each in wanted if 0 <= each.column < width)}
    )
    records = indices(np.isin(frame.rows, rows))

    styles = _styles(table, records, [each for each in records if is_skipped[each]])
    messages = {}
    for cell, style, message in marks:
        for column in columns if cell.column == WHOLE else [cell.column]:
            styles.setdefault((cell.row, column), []).append(style)
            messages[cell.row, column] = message
    last_header_row = frame.header_rows[-1] if frame.header_rows else None
    by_place: dict[int, list[MeaningControl]] = {}
    for control in controls:
        if control.is_column:
            cell = control.series.heading_cell
            by_place.setdefault(cell.row if is_across else cell.column, []).append(control)
    return Drawing(
        is_across,
        {column: column_letters(column) for column in columns},
        width - len(columns),
        _drawn_rows(grid, _runs(rows, None if is_across else last_header_row), columns, styles, messages),
        last_header_row,
        by_place,
        {} if is_across else _read_like(frame.columns),
        _skip_boxes(table, records, is_skipped.tolist()),
    )


def _rows_to_draw(table: ReadTable, wanted: Iterable[int]) -> list[int]:
    grid, header = table.frame.grid, table.frame.header_rows or (0,)
    end = next((row + 1 for row in reversed(range(len(grid.rows))) if "".join(grid.rows[row]).strip()), 0)
    end = max(end, header[-1] + 1)
    rows = {*range(_TITLE_ROWS), *range(header[0] - _TITLE_ROWS, header[-1] + _FIRST_ROWS + 1), *wanted}
    rows.update(range(end - _LAST_ROWS, end))
    return sorted(row for row in rows if 0 <= row < min(end, len(grid.rows)))


def _width(grid: Grid, rows: Sequence[int], headings: Sequence[CellRef]) -> int:
    filled = (column for row in rows for column, text in enumerate(grid.rows[row]) if text.strip())
    return 1 + max((*filled, *(cell.column for cell in headings if cell.sheet == grid.label)), default=0)


def _positions(series: Series, records: Sequence[int]) -> set[Position]:
    return set(zip(series.rows[records].tolist(), series.columns[records].tolist(), strict=True))


def _styles(table: ReadTable, records: Sequence[int], skipped: Sequence[int]) -> dict[Position, list[str]]:
    frame, styles = table.frame, dict[Position, list[str]]()

    def add(style: str, positions: Iterable[Position]) -> None:
        for position in positions:
            styles.setdefault(position, []).append(style)

    add("header", ((row, column) for row in frame.header_rows for column in range(frame.width)))
    add("struck", frame.grid.struck)
    joined = table.extraction.frame.columns if table.extraction else []
    used = {each.heading_cell for each in (*frame.columns, *joined) if table.proposal.template.meaning_of(each).is_used}
    for series in frame.series:
        if series.role is Role.COLUMN:
            add("skipped", _positions(series, skipped))
            if frame.direction == ACROSS:
                add("header", [(series.heading_cell.row, series.heading_cell.column)])
            if series.heading_cell not in used or not table.extraction:
                add("unused", _positions(series, records))
        elif not series.sheet:
            is_used = table.extraction and table.proposal.template.meaning_of(series).is_used
            add("field" if is_used else "unused", _positions(series, records))
    return styles


def _runs(rows: Sequence[int], break_after: int | None) -> list[list[int]]:
    """The rows that are drawn with nothing between them. A merge is cut where a run ends."""

    def run_of(numbered: tuple[int, int]) -> tuple[int, bool]:
        position, row = numbered
        return row - position, break_after is not None and row > break_after

    return [[row for _, row in run] for _, run in groupby(enumerate(rows), run_of)]


def _spans(grid: Grid, run: Sequence[int], columns: Collection[int]) -> dict[Position, tuple[int, int] | None]:
    """The rows and columns that the first cell of each merge spans; None for the cells that it covers."""
    spans: dict[Position, tuple[int, int] | None] = {}
    for merge in grid.merges:
        rows = range(max(merge.top, run[0]), min(merge.bottom, run[-1]) + 1)
        own = [column for column in columns if merge.left <= column <= merge.right] if rows else []
        covered = [(row, column) for row in rows for column in own]
        # A value under a merge is hidden in the workbook but may be read, so such a merge is drawn as single cells.
        if covered and not any(cell in spans for cell in covered) and not any(grid.text(*at) for at in covered[1:]):
            spans.update(dict.fromkeys(covered))
            spans[covered[0]] = len(rows), len(own)
    return spans


def _drawn_rows(
    grid: Grid,
    runs: Sequence[Sequence[int]],
    columns: Sequence[int],
    styles: Mapping[Position, list[str]],
    messages: Mapping[Position, str],
) -> list[DrawnRow]:
    drawn: list[DrawnRow] = []
    for run in runs:
        spans = _spans(grid, run, columns)
        for row in run:
            cells = [
                DrawnCell(
                    CellRef(grid.label, row, column).address,
                    grid.text(row, column),
                    " ".join(dict.fromkeys(styles.get((row, column), ()))),
                    messages.get((row, column), ""),
                    grid.notes.get((row, column), ""),
                    *span,
                )
                for column in columns
                if (span := spans.get((row, column), (1, 1)))
            ]
            drawn.append(DrawnRow(row, cells, row - drawn[-1].row - 1 if drawn else row))
    return drawn


def _read_like(columns: Sequence[Series]) -> dict[int, str]:
    return {
        place: column_letters(series.heading_cell.column)
        for series in columns
        for place in np.unique(series.columns).tolist()
        if place not in (-1, series.heading_cell.column)
    }


def _skip_boxes(table: ReadTable, records: Sequence[int], is_skipped: Sequence[bool]) -> dict[int, list[SkipBox]]:
    frame, boxes = table.frame, dict[int, list[SkipBox]]()
    if not frame.columns or frame.is_paired:  # one row may hold the readings of several runs
        return boxes
    first_texts = frame.first_texts()
    places = frame.columns[0].columns if frame.direction == ACROSS else frame.rows
    for record in records:
        if first_texts[record]:
            boxes.setdefault(int(places[record]), []).append(SkipBox(first_texts[record], is_skipped[record]))
    return boxes
