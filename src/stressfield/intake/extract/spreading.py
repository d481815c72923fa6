"""Observed series to a page: one row for each end, strand and step that stands across the columns."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, IntArray, texts
from stressfield.findings import say
from stressfield.intake.extract.page import WHOLE_ROW, Page
from stressfield.intake.extract.steps import SEATED_RANK, Slot
from stressfield.intake.extract.typed_values import Observed
from stressfield.intake.schema.specs import Combine
from stressfield.intake.schema.tables import DESIGN_VALUES, LEVELS, MEASUREMENTS, WORKING
from stressfield.intake.structure.frame import DOWN, Frame, Role
from stressfield.intake.template.meaning import TOTAL
from stressfield.intake.values.columns import Column, blank_column
from stressfield.job.log import SITE_VERDICTS
from stressfield.job.notices import CellRef
from stressfield.job.source import Fault, Sheet, SheetColumn
from stressfield.units.parsing import parse_quantity

_AT_A_STEP = frozenset({*MEASUREMENTS, *LEVELS, "dead_end", "site_elongation", "worked_elongation"})


class _Part(NamedTuple):
    """The page's rows that one series gives values to."""

    rows: IntArray
    observed: Observed


def spread(frame: Frame, observed: Sequence[Observed]) -> Page:
    """A record with no measurement at all still gets one row."""
    measurements = [each for each in observed if each.meaning.column in MEASUREMENTS]
    is_staged = any(each.meaning.column != "elongation" and each.meaning.is_at_a_step for each in measurements)
    slots = sorted(
        {Slot.of(each.meaning) if is_staged else Slot(each.meaning.strand, each.meaning.end) for each in measurements}
    )
    slots = slots or [Slot()]
    suppliers = [[each for each in observed if _supplies(each, slot, slots, is_staged)] for slot in slots]
    present = _present(suppliers, len(frame))
    unmeasured = present.sum(axis=1) == 0
    first_end = [index for index, slot in enumerate(slots) if slot[:2] == slots[0][:2] and slot.rank != SEATED_RANK]
    present[unmeasured, max(first_end, default=0)] = True
    record, slot_of_row = np.nonzero(present)

    cells, values, faults = {}, {}, _overlong_rows(frame, record)
    for name in dict.fromkeys(each.meaning.column for each in observed if each.meaning.column != WORKING):
        parts = [
            _Part(np.flatnonzero(slot_of_row == index), each)
            for index, supplying in enumerate(suppliers)
            for each in supplying
            if each.meaning.column == name
        ]
        if parts:
            parts.sort(key=lambda part: part.observed.series.role is not Role.COLUMN)
            cells[name], values[name] = _combined(parts, record)
            faults += [fault for part in parts for fault in _faults(frame, part, record, cells[name])]
    sheet = Sheet(frame.grid.label, frame.rows[record] + 1, cells, frame.grid.row_names)
    page = Page(sheet, values, faults, record)
    page = _with_places(page, slots, slot_of_row, unmeasured[record])
    return _with_steps(page, measurements, slots, slot_of_row) if is_staged else page


def _present(suppliers: Sequence[Sequence[Observed]], count: int) -> BoolArray:
    """For each record and slot, whether something is written that only that slot has."""
    if len(suppliers) == 1:
        return np.ones((count, 1), dtype=bool)
    present = np.zeros((count, len(suppliers)), dtype=bool)
    for index, supplying in enumerate(suppliers):
        for each in supplying:
            meaning = each.meaning
            is_own_load = (
                meaning.column in LEVELS and (meaning.end or meaning.shares) and each.series.role is Role.COLUMN
            )
            if meaning.column in MEASUREMENTS or is_own_load:
                present[:, index] |= each.series.given
    return present


def _supplies(observed: Observed, slot: Slot, slots: Sequence[Slot], is_staged: bool) -> bool:
    meaning = observed.meaning
    if meaning.strand not in (0, slot.strand):
        return False
    if meaning.end in ("A", "B") and slot.end in ("A", "B") and meaning.end != slot.end:
        # A design value, or a fault, of an end that has no column of its own must not be lost.
        has_no_slot = all(each.end != meaning.end for each in slots)
        return has_no_slot and meaning.column in (*DESIGN_VALUES, "measured_seating", "broken_wires")
    if meaning.column in MEASUREMENTS and (meaning.end, meaning.strand) != (slot.end, slot.strand):
        return False
    if not is_staged or meaning.column not in _AT_A_STEP:
        return True
    own = Slot.of(meaning)
    if meaning.column in MEASUREMENTS:
        return own == slot
    if meaning.is_at_a_step and own.rank != 1.0:
        return (own.stroke or slot.stroke, own.rank) == (slot.stroke, slot.rank)
    loads = [each for each in slots if each[:2] == slot[:2] and each.rank != SEATED_RANK]
    at_full_force = [each for each in loads if each.rank == 1.0 and meaning.shares]
    return slot == max(at_full_force or loads, default=None)


def _combined(parts: Sequence[_Part], record: IntArray) -> tuple[SheetColumn, Column]:
    """The values of one of our columns, by its policy where several series give a row one."""
    count, spec = len(record), parts[0].observed.spec
    if len(parts) == 1 and len(parts[0].rows) == count:
        return _as_it_stands(parts[0].observed, record)
    blank = blank_column(spec, count)
    values, units = blank.values.copy(), blank.units.copy()
    cells = SheetColumn(np.full(count, "", dtype=object), np.zeros(count, dtype=np.intp), np.full(count, -1))
    is_settled = np.zeros(count, dtype=bool)  # the row has a value, or a cell that cannot be read
    for rows, observed in parts:
        origin, column, series = record[rows], observed.column, observed.series
        has_value = column.given[origin]
        is_written = has_value | np.isin(origin, list(column.errors)) if column.errors else has_value
        clash = rows[has_value & is_settled[rows]]
        wins = (is_written & ~is_settled[rows]) | (cells.places[rows] < 0) & ~is_settled[rows]
        if len(clash) and spec.combine in (Combine.JOINED, Combine.SUM):
            values[clash] = _added(observed, values[clash], column.values[record[clash]])
        elif len(clash) and spec.combine is not Combine.FIRST:
            wins |= has_value & _is_worse(spec.combine, column.values[origin], values[rows])
        taken, source = rows[wins], origin[wins]
        values[taken], units[taken] = column.values[source], column.units[source]
        cells.texts[taken], cells.rows[taken] = series.texts[source], series.rows[source] + 1
        cells.places[taken] = series.columns[source] if not series.sheet else -1
        is_settled[rows] |= is_written
    return cells, Column(values, units, {})


def _as_it_stands(observed: Observed, record: IntArray) -> tuple[SheetColumn, Column]:
    """The usual case: one series gives every row its value."""
    series, column = observed.series, observed.column
    places = np.full(len(record), -1) if series.sheet else series.columns[record]
    cells = SheetColumn(series.texts[record], series.rows[record] + 1, places)
    return cells, Column(column.values[record], column.units[record], {})


def _added(observed: Observed, old: np.ndarray, new: np.ndarray) -> np.ndarray:
    if observed.spec.combine is Combine.SUM:
        return np.abs(old) + np.abs(new)
    return old + (" " if observed.meaning.column == "member" else "; ") + new


def _is_worse(combine: Combine, new: np.ndarray, old: np.ndarray) -> BoolArray:
    if combine is Combine.WORST_VERDICT:
        return np.array(
            [SITE_VERDICTS.index(a) > SITE_VERDICTS.index(b) for a, b in zip(new, old, strict=True)], dtype=bool
        )
    new, old = (np.abs(each if each.ndim == 1 else each[:, 0]) for each in (new, old))
    return new > old if combine is Combine.HIGHEST else new < old


def _faults(frame: Frame, part: _Part, record: IntArray, cells: SheetColumn) -> list[Fault]:
    """A bad cell shows even where another series gave the value, unless it is in a title that a column overrules."""
    rows, observed = part
    series, errors = observed.series, observed.column.errors
    faults = []
    for row in rows[np.isin(record[rows], list(errors))].tolist() if errors else ():
        source = int(record[row])
        is_overruled = observed.spec.combine is Combine.FIRST and cells.rows[row] != series.rows[source] + 1
        if series.role is Role.COLUMN or not is_overruled:
            cell = series.cell(source, frame.grid.label)
            faults.append(Fault(row, observed.meaning.column, errors[source].at(str(cell), series.texts[source])))
    return faults


def _with_places(page: Page, slots: Sequence[Slot], slot_of_row: IntArray, unmeasured: BoolArray) -> Page:
    """The end and the strand that the headings give each row."""
    if any(slot.end in ("A", "B") or (slot.end == TOTAL and "end" not in page.columns) for slot in slots):
        ends = texts([{TOTAL: "both", "A": "A", "B": "B"}.get(slot.end, "") for slot in slots])[slot_of_row]
        page = page.with_values("end", np.where(unmeasured, "", ends))
    if any(slot.strand for slot in slots):
        strands = np.array([slot.strand or np.nan for slot in slots])[slot_of_row]
        page = page.with_values("strand_number", np.where(unmeasured, np.nan, strands))
    return page


def _with_steps(page: Page, measurements: Sequence[Observed], slots: Sequence[Slot], slot_of_row: IntArray) -> Page:
    """The stage and the load that the headings give each row."""
    for each in measurements:
        meaning, rows = each.meaning, slot_of_row == slots.index(Slot.of(each.meaning))
        if Slot.of(meaning).rank == SEATED_RANK:
            page = page.with_default("stage", "seated", rows)
            continue
        if meaning.level:
            level = parse_quantity(meaning.level)
            page = page.with_default(level.unit.dimension if level.unit else "force", level.si, rows)
        if len(meaning.shares) == 1 or (Slot.of(meaning).rank == 1.0 and meaning.is_at_a_step):
            page = page.with_default("share", Slot.of(meaning).rank, rows)
    # A second stroke starts where the first ended, with the ram reset.
    resets = [index for index, slot in enumerate(slots) if index and slot.stroke == 2 != slots[index - 1].stroke]
    return page.with_default("stage", "regrip", np.isin(slot_of_row, resets))


def _overlong_rows(frame: Frame, record: IntArray) -> list[Fault]:
    """A separator inside a value shifts every cell after it into the wrong column."""
    grid = frame.grid
    beyond = [each for each in frame.columns if not each.path and each.heading_cell.column >= frame.width]
    if not (beyond and grid.separator and frame.direction == DOWN):
        return []
    overlong = np.any([each.given for each in beyond], axis=0)
    faults = []
    for row in np.flatnonzero(overlong[record]).tolist():
        place = CellRef(grid.label, int(frame.rows[record[row]]))
        faults.append(Fault(row, WHOLE_ROW, say("bad_cell.row_too_long", str(place), separator=grid.separator)))
    return faults
