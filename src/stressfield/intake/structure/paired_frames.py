"""A test sheet to frames. Each record is one reading of both ends, with the cells over it, beside it and above."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import texts
from stressfield.intake.files.grid import Position
from stressfield.intake.structure.cells import Cell, Cells, Kind
from stressfield.intake.structure.end_loads import LoadTable
from stressfield.intake.structure.frame import DOWN, Frame, Role, Series, letter_name, name_key, note_series
from stressfield.intake.structure.headers import Path
from stressfield.intake.structure.labels import Field, LooseCells
from stressfield.intake.structure.load_pairs import Pair
from stressfield.intake.structure.placed_fields import PlacedFields, ValueRow, loose_cells, value_row
from stressfield.job.notices import CellRef

# Names for texts that have no label: all of a pair's headings, one that both ends share, and a section's title.
HEADINGS, OVER, SECTION = "(headings)", "(heading)", "(section)"

_REACH = 8  # rows above a header, in which a row of values can belong to it
_LONGEST_SECTION = 80  # characters


class _Entry(NamedTuple):
    """One record's cell in one series."""

    name: str
    path: Path
    role: Role
    heading: Position
    text: str
    place: Position
    after: Path = ()


def paired_frames(
    cells: Cells, tables: Sequence[LoadTable], shapes: Sequence[Frame], units: Sequence[Hashable]
) -> list[Frame]:
    """One frame for each of the `units` that the pairs have, in their order. Its first two series are the two ends."""
    sheet = _Sheet(cells, tables, shapes)
    pairs = [(table, pair) for table in tables for pair in table.pairs]
    frames = []
    for unit in dict.fromkeys(units):
        own = [each for each, its_unit in zip(pairs, units, strict=True) if its_unit == unit]
        frames.append(sheet.frame_of(own))
    return frames


def has_readings(frame: Frame) -> bool:
    """Whether it is a frame of readings, and not of shapes or of a cover sheet."""
    return any(each.name == HEADINGS for each in frame.series)


def with_titles(frames: Sequence[Frame], cells: Cells) -> list[Frame]:
    """The tables of shapes, on a sheet with no readings, with that sheet's fields and notes."""
    sheet = _Sheet(cells, (), frames)
    records = [[[*sheet.fields_at(row, 0, 0)] for row in frame.rows.tolist()] for frame in frames]
    return [
        replace(frame, series=[*frame.series, *sheet.series_of(own), *sheet.notes(len(frame))])
        for frame, own in zip(frames, records, strict=True)
    ]


class _Sheet:
    def __init__(self, cells: Cells, tables: Sequence[LoadTable], shapes: Sequence[Frame]) -> None:
        self.cells, self.tables = cells, tables
        self.rows_over = {id(table): self._value_rows_over(table) for table in tables}
        taken = {place for table in tables for place in self._places_of(table)}
        whole_rows = {each.row for own in self.rows_over.values() for each in own}
        whole_rows |= {row for frame in shapes for each in frame.series for row in (*each.rows, *frame.header_rows)}
        taken |= {(row, cell.column) for row in whole_rows for cell in cells.of_row(row)}
        self.loose: LooseCells = loose_cells(cells.grid, taken)
        self.loose.fields += self._fields_in_headings()
        self.fields = PlacedFields(self.loose, tables[0].rows[0] if tables else len(cells.grid.rows))

    def _places_of(self, table: LoadTable) -> Iterator[Position]:
        rows = [*(range(table.header.first, table.header.last + 1) if table.header else ()), *table.rows]
        columns = self._columns_of(table)
        yield from ((row, cell.column) for row in rows for cell in self.cells.of_row(row) if cell.column in columns)

    def _columns_of(self, table: LoadTable) -> range:
        """A panel of labels may stand beside a table, after an empty column."""
        if table.direction != DOWN or table.header is None:
            return range(max(len(self.cells.grid.rows[row]) for row in table.rows) + 1)
        places = [line.place for pair in table.pairs for line in (pair.first, pair.second)]
        start, stop, headed = min(places), max(places) + 1, set(table.header.columns)
        while start - 1 in headed:
            start -= 1
        while stop in headed:
            stop += 1
        return range(start, stop)

    def _fields_in_headings(self) -> list[Field]:
        """Such as "Tendon T1 (L = 32 m)" over a pair of columns."""
        grid, kept = self.cells.grid, set[Position]()
        for table in self.tables:
            rows = range(table.top, table.header.last) if table.header else ()
            kept |= {(row, cell.column) for row in rows for cell in self.cells.of_row(row) if "=" in cell.text}
        if not kept:
            return []
        others = {(row, column) for row, own in enumerate(grid.rows) for column in range(len(own))} - kept
        return loose_cells(grid, others).fields

    def _first_row_near(self, table: LoadTable) -> int:
        """The highest row above its header that can still belong to it."""
        below_the_last = max((each.rows[-1] + 1 for each in self.tables if each.top < table.top), default=0)
        return max(below_the_last, table.top - _REACH)

    def _value_rows_over(self, table: LoadTable) -> list[ValueRow]:
        """Those that have a value for each pair of columns, or for each equal group of pairs."""
        if table.direction != DOWN or len(table.pairs) < 2:
            return []
        found = (value_row(self.cells.of_row(row)) for row in range(self._first_row_near(table), table.top))
        return [each for each in found if each and _divides(each, table.pairs)]

    def frame_of(self, pairs: Sequence[tuple[LoadTable, Pair]]) -> Frame:
        paths = [pairs[0][1].first.path, pairs[0][1].second.path]
        records = [
            [*_ends(table, pair, step, paths), *self._around(table, pair, step)]
            for table, pair in pairs
            for step in pair.steps
        ]
        series, first = self.series_of(records), pairs[0][0]
        return Frame(
            self.cells.grid,
            [*series, *self.notes(len(records))],
            series[0].rows,
            np.repeat(np.arange(len(pairs)), [len(pair.steps) for _, pair in pairs]),
            tuple(range(first.header.first, first.header.last + 1)) if first.header else (first.top,),
            first.direction,
            [cell for table, pair in pairs for cell in _left_over(table, pair)],
            width=max(map(len, self.cells.grid.rows)),
            is_paired=True,
        )

    def _around(self, table: LoadTable, pair: Pair, step: int) -> Iterator[_Entry]:
        first, second = pair.first, pair.second
        is_down = table.direction == DOWN
        row, columns = (step, sorted((first.place, second.place))) if is_down else (first.place, [0, 0])
        yield from self._columns_beside(table, pair, row)
        yield from _headings_over(pair)
        for each in self.rows_over[id(table)]:
            cell, name = each.over(columns[1]), each.label or f"row {each.row + 1}"
            path = (each.label or OVER, *([f"[{each.unit}]"] if each.unit else []))
            yield _Entry(name, path, Role.FIELD, cell[:2], cell.text, cell[:2])
        if section := self._section_above(table, row, columns[1]):
            yield _Entry(SECTION, (SECTION,), Role.FIELD, section[:2], " ".join(section.text.split()), section[:2])
        yield from self.fields_at(row, *columns)

    def _columns_beside(self, table: LoadTable, pair: Pair, row: int) -> Iterator[_Entry]:
        """Of several with one heading, the nearest on the left."""
        header, is_down = table.header, table.direction == DOWN
        lines = [line for each in table.pairs for line in (each.first, each.second)]
        loads = {line.place for line in lines} if is_down else {step for line in lines for step in line.readings}
        of_pairs = {part for line in lines for part in line.path[:-1]} if is_down else set()
        place = pair.first.place if is_down else min(pair.steps)
        columns = [
            each
            for each in self._columns_of(table)
            if each not in loads and (is_down or each != pair.first.heading.column)
        ]
        seen: set[str] = set()
        for column in sorted(columns, key=lambda column: (column > place, abs(column - place))):
            whole = header.paths[column] if header and column < len(header.paths) else ()
            path = tuple(part for part in whole[:-1] if part not in of_pairs or len(table.pairs) == 1) + whole[-1:]
            name = " ".join(path) or letter_name(column)
            top = self.cells.merge_at(row, column).top
            text = self.cells.grid.text(top, column)
            if name_key(name) not in seen and (path or text):
                seen.add(name_key(name))
                yield _Entry(name, path, Role.COLUMN, (header.last if header else row, column), text, (top, column))

    def _section_above(self, table: LoadTable, row: int, column: int) -> Cell | None:
        """The nearest short note: between the table's rows, or just above its header."""
        first = self._first_row_near(table)
        notes = [
            each
            for each in self.loose.notes
            if first <= each.row < row and each.column <= column and len(each.text) < _LONGEST_SECTION
        ]
        return max(notes, key=lambda each: (each.row, each.column), default=None)

    def fields_at(self, row: int, first_column: int, last_column: int) -> Iterator[_Entry]:
        for each in self.fields.at(row, first_column, last_column):
            path, place = (each.label, *([f"[{each.unit}]"] if each.unit else [])), (each.row, each.column)
            yield _Entry(each.label, path, Role.FIELD, place, each.text, place, each.after)

    def series_of(self, records: Sequence[Sequence[_Entry]]) -> list[Series]:
        by_key: dict[tuple[Role, str], dict[int, _Entry]] = {}
        for record, entries in enumerate(records):
            for each in entries:
                by_key.setdefault((each.role, name_key(each.name)), {}).setdefault(record, each)
        series = []
        for own in by_key.values():
            first = next(iter(own.values()))
            cells = [own.get(record, first._replace(text="", place=(-1, -1))) for record in range(len(records))]
            rows, columns = np.array([each.place for each in cells], dtype=np.intp).T
            heading, typed = CellRef(self.cells.grid.label, *first.heading), texts([each.text for each in cells])
            series.append(Series(first.name, first.path, first.role, heading, typed, rows, columns, after=first.after))
        return series

    def notes(self, count: int) -> list[Series]:
        found = {" ".join(each.text.split()): each for each in reversed(self.loose.notes) if each.kind is Kind.WORDS}
        return [
            note_series(text, CellRef(self.cells.grid.label, *each[:2]), count)
            for text, each in reversed(found.items())
        ]


def _left_over(table: LoadTable, pair: Pair) -> Iterator[Cell]:
    """The numbers in the table's rows that are not part of a whole reading."""
    rows, steps = set(table.rows), set(pair.steps)
    for line in (pair.first, pair.second):
        yield from (
            cell for step, cell in line.readings.items() if step not in steps and cell.row in rows and cell.is_value
        )


def _headings_over(pair: Pair) -> Iterator[_Entry]:
    first, second, place = pair.first.path, pair.second.path, pair.first.heading[:2]
    yield _Entry(HEADINGS, (HEADINGS,), Role.FIELD, place, " ".join(dict.fromkeys((*first, *second))), place)
    for number, part in enumerate((part for part in first if part in second), 1):
        yield _Entry(f"{OVER} {number}", (OVER,), Role.FIELD, place, part, place)


def _divides(values: ValueRow, pairs: Sequence[Pair]) -> bool:
    under = [values.over(max(pair.first.place, pair.second.place)).column for pair in pairs]
    return {under.count(cell.column) for cell in values.values} == {len(pairs) / len(values.values)}


def _ends(table: LoadTable, pair: Pair, step: int, paths: Sequence[Path]) -> Iterator[_Entry]:
    is_alike = name_key(" ".join(paths[0])) == name_key(" ".join(paths[1]))
    for line, path in zip((pair.first, pair.second), paths, strict=True):
        cell, place = line.readings.get(step), (step, line.place) if table.direction == DOWN else (line.place, step)
        name = f"{' '.join(path)} {1 + (line is pair.second)}" if is_alike else " ".join(path)
        yield _Entry(name, path, Role.COLUMN, line.heading[:2], cell.text if cell else "", place)
