"""A layout as rows of our own table: one for each end and stage that stands across its columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, Groups, IntArray, number_names, texts
from stressfield.intake.headings import FINAL, INITIAL, SEATED, TOTAL, UNSEATED, Meaning
from stressfield.intake.layout import Layout
from stressfield.intake.schema.specs import ColumnSpec, Kind
from stressfield.intake.schema.tables import JOINED, MEASUREMENTS
from stressfield.intake.sources import Source
from stressfield.intake.values.cells import BLANKS, quoted
from stressfield.intake.values.columns import Column, blank_column
from stressfield.job.log import SITE_VERDICTS
from stressfield.job.source import Fault, Sheet, SheetColumn

WHOLE_ROW = ""
_AT_A_STAGE = {*MEASUREMENTS, "pressure", "force"}
# Of several such columns, each row takes the worst.
_BADNESS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "measured_seating": np.abs,
    "concrete_strength": np.negative,
    "liftoff": np.negative,  # each also gets a row of its own
    "site_verdict": lambda verdicts: np.array(list(map(SITE_VERDICTS.index, verdicts)), dtype=float),
}


@dataclass(frozen=True)
class Page:
    sheet: Sheet
    columns: Mapping[str, Column]
    faults: Sequence[Fault]

    def __len__(self) -> int:
        return len(self.sheet.row_numbers)

    def given(self, name: str) -> BoolArray:
        column = self.columns.get(name)
        return np.zeros(len(self), dtype=bool) if column is None else column.given

    def take(self, rows: IntArray, names: Sequence[str] | None = None) -> "Page":
        kept = [name for name in self.columns if names is None or name in names]
        cells = {name: self.sheet.columns[name].take(rows) for name in kept if name in self.sheet.columns}
        return Page(
            replace(self.sheet, row_numbers=self.sheet.row_numbers[rows], columns=cells),
            {name: Column(self.columns[name].values[rows], self.columns[name].units[rows], {}) for name in kept},
            [
                replace(fault, index=int(at))
                for fault in self.faults
                if fault.column in (*kept, WHOLE_ROW)
                for at in np.flatnonzero(rows == fault.index)
            ],
        )

    def with_values(self, name: str, values: np.ndarray, faults: Sequence[Fault] = ()) -> "Page":
        units = self.columns[name].units if name in self.columns else np.full(len(self), "", dtype=object)
        return Page(self.sheet, {**self.columns, name: Column(values, units, {})}, [*self.faults, *faults])

    def filled_down(self, name: str, *within: np.ndarray) -> IntArray:
        """The row that each row takes a value from: its own, or the nearest above."""
        rows = Groups.by(np.zeros(len(self)), *within).latest(self.given(name))
        return np.where(rows < 0, np.arange(len(self)), rows)

    def with_cells_from(self, name: str, rows: IntArray) -> "Page":
        cells = {name: self.sheet.columns[name].take(rows)} if name in self.sheet.columns else {}
        page = self.with_values(name, self.columns[name].values[rows])
        return replace(page, sheet=replace(self.sheet, columns={**self.sheet.columns, **cells}))


class _Slot(NamedTuple):
    end: str = ""
    stroke: int = 0
    rank: float = 1.0  # its share of the force, or beyond those for the first and the last

    @classmethod
    def of(cls, meaning: Meaning) -> "_Slot":
        named = {INITIAL: -1.0, SEATED: 9.0}.get(meaning.stage, 1.0)
        rank = meaning.shares[-1] if meaning.shares and meaning.stage != SEATED else named
        return cls(meaning.end, 9 if rank == 9 else meaning.stroke, rank)


def build_page(
    layout: Layout, sources: Sequence[Source], columns: Mapping[int, Column], fields: Mapping[str, ColumnSpec]
) -> Page:
    read = [(sources[at], column) for at, column in columns.items()]
    measurements = [source for source, _ in read if source.column in MEASUREMENTS]
    staged = any(each.column == "reading" and (each.meaning.shares or each.meaning.stage) for each in measurements)
    slots = sorted({_Slot.of(each.meaning) if staged else _Slot(each.meaning.end) for each in measurements}) or [
        _Slot()
    ]
    suppliers = [
        [(source, column) for source, column in read if _supplies(source, slot, slots, staged)] for slot in slots
    ]

    count = len(layout.rows)
    present = np.ones((count, 1), dtype=bool)
    if len(slots) > 1:
        own = [
            [
                s
                for s, _ in each
                if s.column in MEASUREMENTS or (s.column in _AT_A_STAGE and (s.meaning.end or s.meaning.shares))
            ]
            for each in suppliers
        ]
        present = np.column_stack(
            [np.any([[text not in BLANKS for text in s.texts] for s in each], axis=0) for each in own]
        ).reshape(count, len(slots))
    unmeasured = present.sum(axis=1) == 0
    present[
        unmeasured,
        max(at for at, slot in enumerate(slots) if slot.end == slots[0].end and slot.rank < 9)
        if slots[0].rank < 9
        else 0,
    ] = True
    row, slot = np.nonzero(present)

    cells, values, faults = {}, {}, _overlong_rows(layout, row)
    for name in dict.fromkeys(source.column for source, _ in read):
        parts = [
            (np.flatnonzero(slot == at), source, column)
            for at, each in enumerate(suppliers)
            for source, column in each
            if source.column == name
        ]
        cells[name], values[name], errors = _gathered(parts, row, fields[name], joins=name in JOINED)
        faults += [
            Fault(at, name, f"{cells[name].where(layout.grid.label, at)}: {quoted(cells[name].texts[at])} {error}")
            for at, error in errors.items()
        ]
    numbers = np.array(layout.rows, dtype=np.intp)[row] + 1
    page = Page(Sheet(layout.grid.label, numbers, cells, layout.grid.row_names), values, faults)
    return _with_slots(page, slots, slot, unmeasured[row], staged)


def _supplies(source: Source, slot: _Slot, slots: Sequence[_Slot], staged: bool) -> bool:
    meaning = source.meaning
    if source.column == "design_elongation":
        return meaning.end not in ("A", "B") or meaning.end == slot.end or slot.end not in ("A", "B")
    if meaning.end in ("A", "B") and slot.end in ("A", "B") and meaning.end != slot.end:
        return False
    if not staged or source.column not in {*_AT_A_STAGE, "dead_end", "site_elongation"}:
        return source.column not in MEASUREMENTS or meaning.end == slot.end
    own = _Slot.of(meaning)
    if meaning.shares or meaning.stage not in ("", FINAL, UNSEATED):
        return (own.stroke or slot.stroke, own.rank) == (slot.stroke, slot.rank)
    return slot == max((each for each in slots if each.end == slot.end and each.rank < 9), default=None)


def _gathered(
    parts: Sequence[tuple[IntArray, Source, Column]], row: IntArray, field: ColumnSpec, joins: bool
) -> tuple[SheetColumn, Column, dict[int, Exception]]:
    """A row takes the first of its sources that is filled in: a column before a title field."""
    count = len(row)
    blank = blank_column(field, count)
    values, units = blank.values.copy(), blank.units.copy()
    cells = SheetColumn(np.full(count, "", dtype=object), np.zeros(count, dtype=np.intp), np.full(count, -1))
    errors: dict[int, Exception] = {}
    for rows, source, column in sorted(parts, key=lambda part: part[1].place is None):
        taken = cells.places[rows] >= 0
        if source.column in _BADNESS:
            new, old = (_BADNESS[source.column](each) for each in (column.values[row[rows]], values[rows]))
            is_bad_cell = np.isin(row[rows], list(column.errors))
            rows = rows[~taken | is_bad_cell | (np.nan_to_num(new, nan=-np.inf) > np.nan_to_num(old, nan=-np.inf))]
        elif joins and field.kind is Kind.TEXT:
            more = rows[taken & (values[rows] != "") & column.given[row[rows]]]
            values[more] = values[more] + (" " if source.column == "member" else "; ") + column.values[row[more]]
        elif joins:
            more = rows[taken & ~np.isnan(values[rows]) & column.given[row[rows]]]
            values[more] = np.abs(values[more]) + np.abs(column.values[row[more]])
        if taken.any() and source.column not in _BADNESS:
            # A bad cell must show even where another column came first, as with the two parts of a sum.
            taken &= ~(np.isin(row[rows], list(column.errors)) & (source.place is not None))
            cells.places[rows[~taken]] = -1
            rows = rows[[not held or text in BLANKS for held, text in zip(taken, cells.texts[rows], strict=True)]]
            rows = rows[(cells.places[rows] < 0) | (texts(source.texts)[row[rows]] != "")]
        origin = row[rows]
        values[rows], units[rows] = column.values[origin], column.units[origin]
        cells.texts[rows], cells.rows[rows], cells.places[rows] = (
            texts(source.texts)[origin],
            source.rows[origin] + 1,
            source.places[origin],
        )
        errors |= {int(at): column.errors[int(row[at])] for at in rows[np.isin(origin, list(column.errors))]}
    return cells, Column(values, units, {}), errors


def _with_slots(page: Page, slots: Sequence[_Slot], slot: IntArray, unmeasured: BoolArray, staged: bool) -> Page:
    """What the headings say of each row: its end, its stage and its share of the force."""
    if any(each.end for each in slots):
        ends = texts([{TOTAL: "both", "A": "A", "B": "B"}.get(each.end, "") for each in slots])[slot]
        page = page.with_values("end", np.where(unmeasured, "", ends))
    if staged:
        # A second stroke starts where the first ended, with the ram reset.
        starts = [at > 0 and each.stroke == 2 and slots[at - 1].stroke != 2 for at, each in enumerate(slots)]
        stages = [
            "seated" if each.rank == 9 else "regrip" if start else "" for each, start in zip(slots, starts, strict=True)
        ]
        shares = np.array([each.rank if 0 <= each.rank < 9 else np.nan for each in slots])
        page = page.with_values("stage", texts(stages)[slot]).with_values("share", shares[slot])
    return page


def _overlong_rows(layout: Layout, row: IntArray) -> list[Fault]:
    """A separator inside a value shifts every cell after it into the wrong column."""
    grid, headings = layout.grid, layout.header.headings
    width = max((place + 1 for place, heading in enumerate(headings) if heading), default=0)
    # A sheet saved from a spreadsheet has rows all as long as its header, even where that has no names.
    width = len(headings) if not layout.header.is_ours else width
    overlong = [
        at
        for at, number in enumerate(layout.rows)
        if len(grid.rows[number]) > width and "".join(grid.rows[number][width:]).strip()
    ]
    return [
        Fault(
            int(at),
            WHOLE_ROW,
            f"{grid.label}, row {layout.rows[row[at]] + 1} has more cells than the header has names. "
            f'Put a value that holds "{grid.separator}" in quotation marks, or name the extra column.',
        )
        for at in np.flatnonzero(np.isin(row, overlong if grid.separator else []))
    ]


def tendon_numbers(page: Page) -> IntArray:
    """Which rows are one tendon's, by name and member."""
    keys = [page.columns[name].values[page.filled_down(name)] for name in ("tendon", "member") if name in page.columns]
    return number_names(map(str, zip(*keys, strict=True)))[1] if keys else np.zeros(len(page), dtype=np.intp)
