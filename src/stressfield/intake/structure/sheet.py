"""A whole sheet to frames: each table with the title fields, results and notes that belong to it."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from stressfield.arrays import IntArray, texts
from stressfield.intake.files.grid import Grid, stripped
from stressfield.intake.structure.cells import Cell, Cells, Kind
from stressfield.intake.structure.frame import ACROSS, DOWN, Frame, Role, Series, column_names, letter_name, name_key
from stressfield.intake.structure.headers import Header
from stressfield.intake.structure.labels import Field, LooseCells, label_of_row, read_loose_rows
from stressfield.intake.structure.tables import Table, find_tables
from stressfield.intake.structure.turning import panes, rows_across, runs_across, series_across
from stressfield.job.notices import CellRef

_MOST_ROWS_AS_FIELDS = 40


@dataclass(frozen=True)
class Hints:
    """What a template, or the user, says of a sheet's structure."""

    headers: Mapping[int, int] = field(default_factory=dict)  # first row to last, from 0
    direction: str = ""
    keeps_every_row: bool = False  # under those headers a row needs no numbers to be a record


@dataclass
class _Block:
    """A run of records, and the loose cells that belong to it."""

    series: list[Series]
    rows: IntArray
    header: Header | None
    top: int
    direction: str = DOWN
    pane: range | None = None
    loose: LooseCells = field(default_factory=LooseCells)
    sections: set[int] = field(default_factory=set)  # rows

    @property
    def signature(self) -> tuple[str, ...]:
        return tuple(name_key(each.heading) for each in self.series if each.path)


def lay_out(grid: Grid, hints: Hints, holds_records: Callable[[Sequence[Series]], bool]) -> list[Frame]:
    """One frame for each different header. A sheet with no table gives one frame of its fields.

    A small table for which `holds_records` is false is read as fields of the table beside it.
    """
    cells = Cells(grid)
    tables, loose = find_tables(cells, hints.headers, hints.keeps_every_row)
    blocks: list[_Block] = []
    as_fields: list[Table] = []
    turned: set[int] = set()  # the rows of tables whose tendons run across
    for index, table in enumerate(tables):
        if table.header.first in turned:
            loose = sorted({*loose, *table.rows} - turned)
            continue
        if table.rows and table.rows[0] not in loose and any(table.rows[0] in each.rows for each in blocks[-1:]):
            continue
        found, taken = _blocks_of(
            cells, table, _rows_below(table, tables[index + 1 : index + 5], loose), hints, holds_records
        )
        if table.is_given or holds_records(found[0].series) or not _could_be_fields(cells, table):
            blocks += found
            turned |= taken
            loose = [row for row in loose if row not in taken]
            for later in tables:
                later.rows = (
                    [row for row in later.rows if row not in taken] if taken and later is not table else later.rows
                )
        else:
            as_fields.append(table)
    blocks = [block for block in blocks if len(block.rows)] or blocks[:1]
    if not blocks:
        return [_frame(grid, _blocks_of_fields(cells, loose, as_fields))]
    _share_out(cells, blocks, loose, as_fields)
    by_header: dict[tuple[str, ...], list[_Block]] = {}
    for block in blocks:
        by_header.setdefault(block.signature, []).append(block)
    sheet_title = blocks[0].loose
    for own in list(by_header.values())[1:]:
        labels = {name_key(each.label) for each in own[0].loose.fields}
        own[0].loose.fields += [
            each for each in sheet_title.fields if each.row < blocks[0].top and name_key(each.label) not in labels
        ]
        own[0].loose.notes += [each for each in sheet_title.notes if each.row < blocks[0].top]
    return [_frame(grid, own) for own in by_header.values()]


def _rows_below(table: Table, following: Sequence[Table], loose: list[int]) -> list[int]:
    """The rows that a table may take in if it runs across. Its lower rows can look like other tables."""
    rows = {row for row in loose if row > table.header.last}
    for later in following if len(table.rows) <= _MOST_ROWS_AS_FIELDS else ():
        header = later.header
        is_its_own = header.first == table.header.first
        touches = header.first - 1 in (*rows, *table.rows, table.header.last)
        if not (is_its_own or (touches and header.paths[header.columns[0]] not in table.header.paths)):
            break
        rows |= {*later.rows[:_MOST_ROWS_AS_FIELDS], *(() if is_its_own else range(header.first, header.last + 1))}
    return sorted(rows)[:200]


def _blocks_of(
    cells: Cells, table: Table, below: list[int], hints: Hints, holds_records: Callable[[Sequence[Series]], bool]
) -> tuple[list[_Block], set[int]]:
    """The table's blocks, and the other rows that they take in."""
    down = [_block_down(cells, table, pane) for pane in panes(table.header)]
    if hints.direction == DOWN or hints.keeps_every_row or len(table.rows) > 200:
        return down, set()
    rows = rows_across(cells, table, below)
    is_likely = hints.direction == ACROSS or runs_across(cells, table, rows)
    if not is_likely and holds_records(down[0].series):
        return down, set()
    series, beside = series_across(cells, table.header, rows)
    labels_come_again = max(Counter(each.path for each in series).values(), default=0) > max(2, len(series) / 4)
    if labels_come_again and hints.direction != ACROSS and holds_records(down[0].series):
        return down, set()
    if not series or not (
        hints.direction == ACROSS or holds_records(series) or (is_likely and len(series[0].texts) > 2)
    ):
        return down, set()
    block = _Block(series, series[0].rows, table.header, table.header.first, ACROSS)
    block.loose.notes += [cell for cell in beside if not cell.is_value]
    block.loose.strays += [cell for cell in beside if cell.is_value]
    return [block], set(rows)


def _block_down(cells: Cells, table: Table, pane: range) -> _Block:
    grid, header = cells.grid, table.header
    is_whole = len(pane) == len(header.paths)
    rows = (
        table.rows
        if is_whole
        else [row for row in table.rows if "".join(grid.rows[row][pane.start : pane.stop]).strip()]
    )
    body = [grid.rows[row] for row in rows]
    width = max(len(header.paths), max(map(len, body), default=0))
    by_column = list(zip(*(row if len(row) == width else row + [""] * (width - len(row)) for row in body), strict=True))
    columns = range(pane.start, width if pane.stop == len(header.paths) else pane.stop)
    paths = [header.paths[column] if column < len(header.paths) else () for column in columns]
    title = LooseCells()
    if not is_whole and len({path[0] for path in paths if path}) == 1:
        over = read_loose_rows(cells, [header.first])
        title.fields += [each for each in over.fields if each.column in pane]
        title.notes += [each for each in over.notes if each.column in pane]
        paths = [path[1:] for path in paths]
    names = column_names(paths, (letter_name(column - pane.start) for column in columns))
    row_numbers, series = np.array(rows, dtype=np.intp), []
    for column, path, name in zip(columns, paths, names, strict=True):
        typed = list(map(str.strip if grid.separator else stripped, by_column[column] if by_column else ()))
        if path or any(typed):
            row = next((row for row in range(header.last, header.first, -1) if grid.text(row, column)), header.first)
            places = np.full(len(rows), column)
            series.append(
                Series(name, path, Role.COLUMN, CellRef(grid.label, row, column), texts(typed), row_numbers, places)
            )
    block = _Block(series, row_numbers, header, table.top, pane=None if is_whole else pane, loose=title)
    block.loose.notes += [Cell(header.first, header.columns[0], part, Kind.WORDS) for part in header.caption]
    return block


def _could_be_fields(cells: Cells, table: Table) -> bool:
    """One row under labels, or labelled rows under headings such as "Design" and "Actual"."""
    has_labels = all(any(cell.kind is Kind.WORDS for cell in cells.of_row(row)[:2]) for row in table.rows)
    return len(table.rows) == 1 or (has_labels and len(table.rows) <= _MOST_ROWS_AS_FIELDS)


def _fields_of_table(cells: Cells, table: Table) -> LooseCells:
    paths = table.header.paths
    if len(table.rows) != 1:
        return read_loose_rows(cells, table.rows, table.header)
    found = LooseCells()
    row = cells.of_row(table.rows[0])
    for cell in row:
        if cell.column < len(paths) and paths[cell.column]:
            label = " ".join(paths[cell.column])
            found.fields.append(Field(label, cell.text, cell.row, cell.column, after=label_of_row(row, cell)))
        else:
            (found.strays if cell.is_value else found.notes).append(cell)
    return found


def _read_zone(cells: Cells, rows: Sequence[int], tables: Sequence[Table], above: _Block | None) -> LooseCells:
    foot: list[int] = []
    if above and above.direction == DOWN and len(above.rows):
        # Rows that touch the table may have their values in its columns.
        for row in rows:
            foot += [row] if row <= max([int(above.rows[-1]), *foot]) + 2 else []
    found = read_loose_rows(cells, foot, above.header if above else None)
    found.extend(read_loose_rows(cells, [row for row in rows if row not in foot]))
    for table in tables:
        found.extend(_fields_of_table(cells, table))
    found.fields.sort(key=lambda each: (each.row, each.column))
    return found


def _share_out(cells: Cells, blocks: list[_Block], loose: list[int], as_fields: list[Table]) -> None:
    """Between two tables, a label that the first table has above it starts the second, and any other ends the first."""
    groups: dict[int, list[_Block]] = {}
    for block in blocks:
        groups.setdefault(
            block.top if not len(block.rows) or block.pane or block.direction == ACROSS else int(block.rows[0]), []
        ).append(block)
    tops, side_by_side = list(groups), list(groups.values())
    zone_rows: list[list[int]] = [[] for _ in range(len(tops) + 1)]
    zone_tables: list[list[Table]] = [[] for _ in zone_rows]
    for row, zone in zip(loose, np.searchsorted(tops, loose).tolist(), strict=True):
        zone_rows[zone].append(row)
    for table in as_fields:
        zone_tables[int(np.searchsorted(tops, table.header.first))].append(table)
    zones = [
        _read_zone(cells, rows, tables, side_by_side[index - 1][0] if index else None)
        for index, (rows, tables) in enumerate(zip(zone_rows, zone_tables, strict=True))
    ]
    head_labels, foot_labels = (_labels_of(zone) for zone in (zones[0], zones[-1]))
    _give(zones[0], side_by_side[0])
    _give(zones[-1], side_by_side[-1])
    for zone, above, below in zip(zones[1:-1], side_by_side, side_by_side[1:], strict=False):
        start = _start_of_next(zone, head_labels, foot_labels, above[0], below[0])
        _give(_rows_of(zone, lambda row, start=start: row < start), above)  # type: ignore[misc]
        _give(_rows_of(zone, lambda row, start=start: row >= start), below)  # type: ignore[misc]
    for rows, below in zip(zone_rows, side_by_side, strict=False):
        for block in below:
            is_inside = block.header is not None
            block.sections = {
                row for row in rows if is_inside and len(cells.of_row(row)) == 1 and _is_section_row(row, block)
            }


def _is_section_row(row: int, block: _Block) -> bool:
    return block.header is not None and (row > block.header.last or (row >= block.header.first - 2 and row > 0))


def _labels_of(zone: LooseCells) -> set[str]:
    return {name_key(each.label) for each in zone.fields} | {name_key(each.text) for each in zone.notes}


def _start_of_next(zone: LooseCells, head_labels: set[str], foot_labels: set[str], above: _Block, below: _Block) -> int:
    """The first row of a zone that belongs to the table below it."""
    labelled = sorted(
        [(each.row, name_key(each.label)) for each in zone.fields]
        + [(each.row, name_key(each.text)) for each in zone.notes]
    )
    last_foot = max((row for row, label in labelled if label in foot_labels - head_labels), default=-1)
    heads = [row for row, label in labelled if label in head_labels and row > last_foot]
    if heads and above.signature == below.signature:
        rows = {row for row, _ in labelled}
        titles = {each.row for each in zone.notes} - {each.row for each in zone.fields}
        start = heads[0]
        while (
            start - 1 in titles
            and start - 1 > last_foot
            and start - 2 > int(above.rows.max(initial=0))
            and start - 2 not in rows
        ):
            start -= 1
        return start
    # With nothing to go by, rows belong to the table that they touch, and else to the one below.
    start = max(int(above.rows.max(initial=above.top)), last_foot) + 1
    touching = start
    while any(row == touching for row, _ in labelled):
        touching += 1
    return start if touching >= below.top or above.header is below.header else touching


def _rows_of(zone: LooseCells, is_wanted: Callable[[int], bool]) -> LooseCells:
    return LooseCells(
        [each for each in zone.fields if is_wanted(each.row)],
        [each for each in zone.notes if is_wanted(each.row)],
        [each for each in zone.strays if is_wanted(each.row)],
    )


def _give(zone: LooseCells, blocks: list[_Block]) -> None:
    """Of tables side by side, each takes its own copy of a repeated label."""
    uses = Counter(name_key(each.label) for each in zone.fields)
    for block in blocks:
        block.loose.fields += [
            each
            for each in zone.fields
            if block.pane is None or uses[name_key(each.label)] == 1 or each.column in block.pane
        ]
        block.loose.notes += zone.notes
    blocks[0].loose.strays += zone.strays


def _blocks_of_fields(cells: Cells, loose: list[int], tables: list[Table]) -> list[_Block]:
    """On a sheet with no table, a record ends where most of its labels start to repeat."""
    found = _read_zone(cells, loose, tables, None)
    uses = Counter(name_key(each.label) for each in found.fields)
    repeated = [each for each in found.fields if uses[name_key(each.label)] > 1]
    starts = [0]
    if len(repeated) > 0.6 * len(found.fields):
        starts += sorted({each.row for each in repeated if each.label == repeated[0].label})[1:]
    blocks = []
    for start, stop in zip(starts, [*starts[1:], len(cells.grid.rows)], strict=True):
        own = _rows_of(found, range(start, stop).__contains__)
        blocks.append(_Block([], np.array([start]), None, start, loose=own))
    return blocks


def _frame(grid: Grid, blocks: list[_Block]) -> Frame:
    sizes = [len(block.rows) for block in blocks]
    own = [{each.key: each for each in (*block.series, *_loose_series(grid, block))} for block in blocks]
    series = []
    for key, first in {key: each for keyed in own for key, each in keyed.items()}.items():
        first = next(keyed[key] for keyed in own if key in keyed)
        if len(blocks) == 1:
            series.append(first)
            continue
        parts = [keyed.get(key) for keyed in own]
        cells, rows, columns = (
            np.concatenate(
                [
                    np.full(size, blank, dtype=kind) if part is None else getattr(part, name)
                    for part, size in zip(parts, sizes, strict=True)
                ]
            )
            for name, blank, kind in (("texts", "", object), ("rows", -1, np.intp), ("columns", -1, np.intp))
        )
        series.append(replace(first, texts=cells, rows=rows, columns=columns))
    header = blocks[0].header
    return Frame(
        grid,
        series,
        np.concatenate([block.rows for block in blocks]),
        np.repeat(np.arange(len(blocks)), sizes),
        tuple(range(header.first, header.last + 1)) if header else (),
        blocks[0].direction,
        [cell for block in blocks for cell in block.loose.strays],
        len(header.paths) if header else 0,
    )


def _loose_series(grid: Grid, block: _Block) -> list[Series]:
    def series(name: str, heading: str, role: Role, text: str, row: int, column: int) -> Series:
        count = len(block.rows)
        typed = np.empty(count, dtype=object)
        typed.fill(text)
        return Series(
            name, (heading,), role, CellRef(grid.label, row, column), typed, np.full(count, row), np.full(count, column)
        )

    found, uses = [], Counter[str]()
    for each in block.loose.fields:
        uses[name_key(each.label)] += 1
        count = uses[name_key(each.label)]
        name = each.label if count == 1 else f"{each.label} ({count})"
        one = series(name, each.label, Role.FIELD, each.text, each.row, each.column)
        path = (each.label, f"[{each.unit}]") if each.unit else one.path
        is_section = each.row in block.sections
        shares_its_cell = is_section and len(each.whole) < len(grid.text(each.row, each.column).strip(" _.…:"))
        whole = bool(each.whole) and not shares_its_cell
        found.append(replace(one, path=path, under=each.under, after=each.after, whole=whole, is_section=is_section))
    for note in block.loose.notes:
        text = " ".join(note.text.split())
        is_section = note.row in block.sections and block.header is not None and note.row > block.header.last
        one = series(
            "(section)" if is_section else text,
            "" if is_section else text,
            Role.FIELD if is_section else Role.NOTE,
            text,
            note.row,
            note.column,
        )
        found.append(replace(one, is_section=is_section))
    return found
