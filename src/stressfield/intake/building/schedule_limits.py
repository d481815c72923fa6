"""What a schedule says that usually stands on a log: a gauge pressure, an expiry date, a limit or a rejection."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, IntArray, TextArray, any_of, indices, number_names, pick, texts
from stressfield.intake.building.assembly import Assembly
from stressfield.intake.building.draw_in_limits import draw_in_holds
from stressfield.intake.extract.page import Page
from stressfield.intake.schema.tables import MAX_SEATING, MEASUREMENTS, MIN_LIFTOFF
from stressfield.intake.values.columns import is_given
from stressfield.intake.words.headings import dimension_of
from stressfield.job.log import LIFTOFF, Log
from stressfield.job.names import squashed
from stressfield.job.notices import CellRef, Hold, Topic, notice
from stressfield.job.rules import ROUNDING

_FOR_THE_LOG = ("target_pressure", "valid_until")


def with_schedules_values(log: Log, assembly: Assembly, owner: IntArray, count: int) -> tuple[Log, list[Hold]]:
    """`owner` has the tendon of each row of the tendons table, and `count` is the number of tendons."""
    parts, holds = assembly.parts["tendons"], list[Hold]()
    most_draw_in = np.full(len(log), np.nan)
    starts = np.cumsum([0, *(len(page) for page, _ in parts)])
    for (page, source), start in zip(parts, starts, strict=False):
        if source.kind != "tendons" or page.columns.keys() & MEASUREMENTS:
            continue
        tendon = owner[start : start + len(page)]
        for column in (each for each in _FOR_THE_LOG if each in page.columns):
            log = _with_column(log, page, column, tendon, count)
        if MAX_SEATING in page.columns:
            row = _row_for_each_log_row(log, page.given(MAX_SEATING), tendon, count)
            most_draw_in = np.fmin(most_draw_in, pick(page.columns[MAX_SEATING].values, row))
        if MIN_LIFTOFF in page.columns:
            holds += _low_liftoffs(log, page, _row_for_each_log_row(log, page.given(MIN_LIFTOFF), tendon, count))
        holds += _faults_on_record(page, tendon)
    return log, [*holds, *draw_in_holds(log, assembly.parts["log"], most_draw_in)]


def _row_for_each_log_row(log: Log, given: BoolArray, tendon: IntArray, count: int) -> IntArray:
    """The schedule's row for the same tendon, or -1."""
    row_of = np.full(count, -1)
    row_of[tendon[given]] = np.flatnonzero(given)
    return row_of[log.tendon]


def _with_column(log: Log, page: Page, column: str, tendon: IntArray, count: int) -> Log:
    """An end's own value on the log stands. Both values belong to a jack, so they do not hold for another."""
    row = _row_for_each_log_row(log, page.given(column), tendon, count)
    values, end = getattr(log, column).copy(), 2 * log.tendon + log.end % 2
    takes_it = (row >= 0) & ~any_of(end, is_given(values), 2 * count)[end]
    if "jack" in page.columns:
        named, logged = _squashed(page.columns["jack"].values)[row], _squashed(log.jack)
        takes_it &= (named == "") | (logged == "") | (named == logged)
    values[takes_it] = page.columns[column].values[row[takes_it]]
    return replace(log, **{column: values})


def _low_liftoffs(log: Log, page: Page, row_of: IntArray) -> Iterator[Hold]:
    """`row_of` has the schedule's row for each row of the log. A force is compared only with a force."""
    least = page.columns[MIN_LIFTOFF]
    for row in indices((log.stage == LIFTOFF) & (row_of >= 0)):
        column = "pressure" if dimension_of(least.units[row_of[row]]) == "pressure" else "force"
        if getattr(log, column)[row] < least.values[row_of[row]] * (1 - ROUNDING):
            sheet, at = log.cells.sheets[log.cells.sheet[row]], log.cells.row[row]
            values = {"text": log.cells.text(row, column), "other": page.sheet.columns[MIN_LIFTOFF].texts[row_of[row]]}
            cell = CellRef(sheet.label, int(sheet.row_numbers[at]) - 1)
            yield Hold(int(log.tendon[row]), notice(Topic.HOLD, "under_own_liftoff_limit", cell, **values))


def _squashed(jacks: TextArray) -> TextArray:
    names, which = number_names(jacks)
    return texts([squashed(name) for name in names])[which]


def _faults_on_record(page: Page, tendon: IntArray) -> Iterator[Hold]:
    """A schedule may be kept up as a register of the work."""
    faulty: dict[str, Sequence[int]] = {}
    if "broken_wires" in page.columns:
        faulty["broken_wires"] = indices(page.columns["broken_wires"].values > 0)
    if "site_verdict" in page.columns:
        faulty["site_verdict"] = indices(page.columns["site_verdict"].values == "rejected")
    for column, rows in faulty.items():
        cells = page.sheet.columns[column]
        for row in rows:
            cell = CellRef(page.sheet.label, int(cells.rows[row]) - 1, int(cells.places[row]))
            values = {"heading": column.replace("_", " "), "text": cells.texts[row]}
            yield Hold(int(tendon[row]), notice(Topic.HOLD, "trouble_flagged", cell, **values))
