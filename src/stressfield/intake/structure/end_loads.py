"""The loads at a tendon's two ends, found as pairs of columns or pairs of rows.

The caller says which headings name a load. The tables are found from those, whatever else is on the sheet.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stressfield.intake.files.grid import Merge
from stressfield.intake.structure.cells import Cell, Cells, Kind, is_a_round_percent
from stressfield.intake.structure.frame import ACROSS, DOWN
from stressfield.intake.structure.headers import Header, Path, heading_text, is_index_row, read_header
from stressfield.intake.structure.load_pairs import Line, Load, Pair, paired

_DEEPEST = 5  # rows of a header
_WIDEST_GAP = 4  # rows between two runs of readings under one header


class Namer(NamedTuple):
    """What only words can tell."""

    load: Callable[[Path], Load | None]
    could_be_a_step: Callable[[Path], bool]  # a column's heading, over rows that are loads
    may_guess: bool  # whether two columns may be paired by their numbers alone


@dataclass
class LoadTable:
    """The pairs under one header."""

    direction: str
    header: Header | None
    top: int
    pairs: list[Pair] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)


def find_load_tables(cells: Cells, namer: Namer) -> list[LoadTable]:
    """All that run one way: the way that gives more readings. Only the pairs of the best quantity are kept."""
    ways = [_with_the_best_loads(list(find(cells, namer))) for find in (_tables_down, _tables_across)]
    return max(ways, key=lambda tables: sum(len(pair.steps) for table in tables for pair in table.pairs))


def _with_the_best_loads(tables: list[LoadTable]) -> list[LoadTable]:
    """Beside real runs, one number for each end with no unit of load is such as the two rams' areas."""
    pairs = [pair for table in tables for pair in table.pairs]
    has_named, has_runs = any(not pair.is_guessed for pair in pairs), any(len(pair.steps) > 2 for pair in pairs)
    for table in tables:
        own = [pair for pair in table.pairs if not (has_named and pair.is_guessed)]
        own = [pair for pair in own if pair.first.load.quantity or len(pair.steps) > 1 or not has_runs]
        best = max((pair.rank for pair in own), default=())
        table.pairs = [pair for pair in own if pair.rank == best]
    return [table for table in tables if table.pairs]


def _tables_down(cells: Cells, namer: Namer) -> Iterator[LoadTable]:
    row, floor = 0, 0
    while row < len(cells.grid.rows):
        table = _table_under(cells, row, floor, namer) if _names_a_load(cells.of_row(row), namer) else None
        if table:
            yield table
            floor = table.rows[-1] + 1
        row = max(row + 1, floor)


def _names_a_load(row: Sequence[Cell], namer: Namer) -> bool:
    loads = (namer.load((heading_text(cell),)) for cell in row if not cell.is_value and not cell.has_colon)
    return any(load and (load.end or (namer.may_guess and load.quantity)) for load in loads)


def _table_under(cells: Cells, row: int, floor: int, namer: Namer) -> LoadTable | None:
    if sum(cell.is_value and not is_a_round_percent(cell.text) for cell in cells.of_row(row)) > 0:
        return None
    start = next((each for each in range(row + 1, row + _DEEPEST + 2) if _is_a_row_of_numbers(cells, each, row)), None)
    if start is None:
        return None
    last = row
    while last + 1 < start and _is_a_header_row(cells, last + 1, row):
        last += 1
    header = _header_above(cells, row, last, floor)
    loads = {column: namer.load((*header.caption, *header.paths[column])) for column in header.columns}
    columns = {column: load for column, load in loads.items() if load}
    sample = _rows_of_loads(cells, start, list(columns), namer)
    lines = [
        Line(
            (*header.caption, *header.paths[column]),
            load,
            _lowest_heading(cells, header, column),
            column,
            {each: cell for each in sample for cell in cells.of_row(each) if cell.column == column},
        )
        for column, load in columns.items()
    ]
    pairs = paired(lines, namer.may_guess)
    rows = sorted({step for pair in pairs for step in pair.steps})
    return LoadTable(DOWN, header, header.first, pairs, rows) if pairs else None


def _header_above(cells: Cells, row: int, last: int, floor: int) -> Header:
    first = row
    while first > max(floor, last - _DEEPEST + 1) and _is_a_header_row(cells, first - 1, row):
        first -= 1
    return read_header(
        Cells(replace(cells.grid, merges=[*cells.grid.merges, *_spans(cells, first, last)])), first, last
    )


def _spans(cells: Cells, first: int, last: int) -> Iterator[Merge]:
    """Saved as text, a heading over groups of pairs stands in its first column. It reaches to the next in its row."""
    headed = {cell.column for cell in cells.of_row(last)}
    for row in (row for row in range(first, last - 1) if not cells.merges_in(row)):
        stops = {cell.column for each in range(first, row + 1) for cell in cells.of_row(each)}
        for cell in (
            cell for cell in cells.of_row(row) if cell.column in {each.column for each in cells.of_row(row + 1)}
        ):
            right = cell.column
            while right + 1 in headed - stops:
                right += 1
            yield Merge(row, cell.column, row, right)


def _is_a_header_row(cells: Cells, row: int, beside: int) -> bool:
    """`beside` is a row of the same header."""
    own = cells.of_row(row)
    if not own or 2 * sum(cell.has_colon for cell in own) >= len(own):
        return False
    if any(cell.is_value and not is_a_round_percent(cell.text) for cell in own):
        return row > beside and (is_index_row(cells, row, beside) or _numbers_the_columns(cells, row))
    if row < beside and _labels_names(cells, row):
        return False
    left_edge = min(each[0].column for each in (cells.of_row(beside), cells.of_row(row + 1)) if each)
    return len(own) > 1 or own[0].column > left_edge  # a lone cell at the left is a title


def _labels_names(cells: Cells, row: int) -> bool:
    """Such as `Tendon | T1`, which is no heading of the columns below it."""
    label, *others = cells.of_row(row)
    has_a_heading_below = any(cell.column == label.column for cell in cells.of_row(row + 1))
    are_names = all(cell.has_colon or (cell.kind is Kind.NAME and any(map(str.isdigit, cell.text))) for cell in others)
    return label.kind is Kind.WORDS and has_a_heading_below and bool(others) and are_names


def _numbers_the_columns(cells: Cells, row: int) -> bool:
    """Such as 1, 2, 3, 1, 2, 3 for the runs, under each end."""
    texts = [cell.text for cell in cells.of_row(row) if cell.is_value]
    return len(texts) > 1 and texts[0] == "1" and all(text in ("1", "2", "3", "4", "5", "6") for text in texts)


def _is_a_row_of_numbers(cells: Cells, row: int, header_row: int) -> bool:
    has_numbers = sum(cell.kind is Kind.NUMBER for cell in cells.of_row(row)) > 1
    return has_numbers and not _is_a_header_row(cells, row, header_row)


def _lowest_heading(cells: Cells, header: Header, column: int) -> Cell:
    above = (cell for row in range(header.last, header.first - 1, -1) for cell in cells.of_row(row))
    own = [cell for cell in above if cell.column == column]
    return next((cell for cell in own if cell.kind is not Kind.UNIT), Cell(header.last, column, "", Kind.WORDS))


def _rows_of_loads(cells: Cells, start: int, columns: Sequence[int], namer: Namer) -> list[int]:
    """Down to the next header. Section names and results may stand between two runs."""
    rows: list[int] = []
    for row in range(start, len(cells.grid.rows)):
        own = [cell for cell in cells.of_row(row) if cell.column in columns]
        numbers = sum(cell.kind is Kind.NUMBER for cell in own)
        is_a_header = len(own) > 1 and not numbers and not any(cell.has_colon for cell in own)
        if row - (rows[-1] if rows else start) > _WIDEST_GAP + 1 or is_a_header:
            break
        is_touching = bool(rows) and rows[-1] == row - 1
        if numbers > 1 or (numbers and is_touching):
            rows.append(row)
    return rows


def _tables_across(cells: Cells, namer: Namer) -> Iterator[LoadTable]:
    """Rows that name an end belong to one table until another header comes."""
    named = [row for row in range(len(cells.grid.rows)) if _end_label(cells, row, namer)]
    groups: list[list[int]] = []
    for row in named:
        if groups and not any(_is_a_step_header(cells, each, row, namer) for each in range(groups[-1][-1] + 1, row)):
            groups[-1].append(row)
        else:
            groups.append([row])
    floor = 0
    for rows in groups:
        above = range(rows[0] - 1, max(floor, rows[0] - 2 * _DEEPEST) - 1, -1)
        found = [each for each in above if _is_a_step_header(cells, each, rows[0], namer)]
        last = next(
            (each for each in found if cells.of_row(each)[0].column < _first_reading(cells, rows[0], namer)), None
        )
        header = None if last is None else _header_above(cells, last, _last_of_header(cells, last, found[0]), floor)
        lines = [line for row in rows for line in _lines_across(cells, row, header, namer)]
        if pairs := paired(lines, may_guess=False):
            first = header.last + 1 if header else rows[0]
            used = [row for row in range(first, rows[-1] + 1) if sum(each.is_value for each in cells.of_row(row)) > 1]
            yield LoadTable(ACROSS, header, header.first if header else rows[0], pairs, sorted({*used, *rows}))
        floor = rows[-1] + 1


def _last_of_header(cells: Cells, row: int, lowest: int) -> int:
    """Under its labels, a header may have a row of steps."""
    return lowest if lowest == row + 1 else row


def _end_label(cells: Cells, row: int, namer: Namer) -> Cell | None:
    """The cell that names the row's end, perhaps merged from above, if numbers follow it."""
    own = cells.of_row(row)
    merged = (
        cell
        for merge in cells.merges_in(row)
        if merge.top < row
        for cell in cells.of_row(merge.top)
        if cell.column == merge.left
    )
    for cell in (*own, *merged):
        load = None if cell.is_value else namer.load((heading_text(cell),))
        if load and load.end and any(each.kind is Kind.NUMBER and each.column > cell.column for each in own):
            return cell
    return None


def _first_reading(cells: Cells, row: int, namer: Namer) -> int:
    label = _end_label(cells, row, namer)
    return next(cell.column for cell in cells.of_row(row) if label and cell.is_value and cell.column > label.column)


def _is_a_step_header(cells: Cells, row: int, below: int, namer: Namer) -> bool:
    """Whether it stands over the readings of the row `below` with words, per cents, or the numbers of the steps."""
    start = _first_reading(cells, below, namer)
    over = [cell for cell in cells.of_row(row) if cell.column >= start]
    if not over or any(cell.has_colon for cell in cells.of_row(row)):
        return False
    values = [cell.text for cell in over if cell.is_value and not is_a_round_percent(cell.text)]
    if values:
        return len(values) > 2 and values in ([str(n + one) for n in range(len(values))] for one in (0, 1))
    return over[0].column == start


def _lines_across(cells: Cells, row: int, header: Header | None, namer: Namer) -> Iterator[Line]:
    """One for each quantity that the row's columns have."""
    label, start = _end_label(cells, row, namer), _first_reading(cells, row, namer)
    if label is None:
        return
    left = [cell for cell in cells.of_row(row) if label.column < cell.column < start]
    own_path = (*_subject_before(cells, row, label, namer), *(heading_text(cell) for cell in (label, *left)))
    lines: dict[Load, Line] = {}
    for cell in (cell for cell in cells.of_row(row) if cell.column >= start):
        above = (*header.caption, *header.paths[cell.column]) if header and cell.column < len(header.paths) else ()
        load, path = namer.load(own_path), own_path
        if load and not load.quantity and (joined := namer.load((*above, *own_path))) and joined.quantity:
            load, path = joined, (*above, *own_path)
        is_a_reading = cell.kind is Kind.NUMBER or (cell.kind is Kind.NAME and cell.text[0].isdigit())
        if load and is_a_reading and namer.could_be_a_step(above):
            lines.setdefault(load, Line(path, load, label, row, {})).readings[cell.column] = cell
    yield from lines.values()


def _subject_before(cells: Cells, row: int, label: Cell, namer: Namer) -> Path:
    """In "Elongation (mm) | Active end", the first cell says what the row is. It may be merged from above."""
    merge = cells.merge_at(row, label.column - 1)
    before = [cell for cell in cells.of_row(merge.top) if cell.column == merge.left and cell.kind is Kind.WORDS]
    path = tuple(map(heading_text, before))
    return path if path and namer.load((*path, label.text)) != namer.load((label.text,)) else ()
