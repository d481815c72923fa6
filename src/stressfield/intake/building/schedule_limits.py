"""What a schedule says that usually stands on a log: a gauge pressure, an expiry date, a limit or a rejection."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, IntArray, indices, largest_of, previous
from stressfield.intake.building.assembly import Assembly
from stressfield.intake.extract.page import Page
from stressfield.intake.schema.tables import MAX_SEATING, MEASUREMENTS
from stressfield.job.basis import GUESSED_STRETCH
from stressfield.job.log import SEATED, Log
from stressfield.job.notices import CellRef, Hold, Topic, notice
from stressfield.job.rules import ROUNDING

_FOR_THE_LOG = ("target_pressure", "valid_until")


def with_schedules_values(log: Log, assembly: Assembly, owner: IntArray, count: int) -> tuple[Log, list[Hold]]:
    """`owner` has the tendon of each row of the tendons table, and `count` is the number of tendons."""
    parts, holds = assembly.parts["tendons"], list[Hold]()
    starts = np.cumsum([0, *(len(page) for page, _ in parts)])
    for (page, source), start in zip(parts, starts, strict=False):
        if source.kind != "tendons" or page.columns.keys() & MEASUREMENTS:
            continue
        tendon = owner[start : start + len(page)]
        for column in (each for each in _FOR_THE_LOG if each in page.columns):
            log = _with_column(log, page, column, tendon, count)
        holds += [*_faults_on_record(page, tendon), *_seating_over_the_limit(log, page, tendon, count)]
    return log, holds


def _row_for_each_log_row(log: Log, given: BoolArray, tendon: IntArray, count: int) -> IntArray:
    """The schedule's row for the same tendon, or -1."""
    row_of = np.full(count, -1)
    row_of[tendon[given]] = np.flatnonzero(given)
    return row_of[log.tendon]


def _with_column(log: Log, page: Page, column: str, tendon: IntArray, count: int) -> Log:
    """A log's own column stands. Both values belong to a jack, so they do not hold for another."""
    row = _row_for_each_log_row(log, page.given(column), tendon, count)
    has_its_own = np.array([column in sheet.columns for sheet in log.cells.sheets], dtype=bool)[log.cells.sheet]
    takes_it = (row >= 0) & ~has_its_own
    if "jack" in page.columns:
        jack = page.columns["jack"].values[row]
        takes_it &= (jack == "") | (log.jack == "") | (jack == log.jack)
    values = getattr(log, column).copy()
    values[takes_it] = page.columns[column].values[row[takes_it]]
    return replace(log, **{column: values})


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


def _seating_over_the_limit(log: Log, page: Page, tendon: IntArray, count: int) -> Iterator[Hold]:
    if MAX_SEATING not in page.columns or not len(log):
        return
    row = _row_for_each_log_row(log, page.given(MAX_SEATING), tendon, count)
    limit = np.where(row >= 0, page.columns[MAX_SEATING].values[row], np.nan)
    is_seated = (log.stage == SEATED) & (log.tendon == previous(log.tendon)) & (log.end == previous(log.end))
    fall = np.where(is_seated, previous(log.reading) - log.reading - GUESSED_STRETCH, np.nan)
    seating = np.where(log.since_let_down, np.fmax(log.measured_seating, fall), np.nan)
    most, cells = largest_of(log.tendon, seating, count), page.sheet.columns[MAX_SEATING]
    for own, at in {int(log.tendon[at]): at for at in indices(seating > limit + ROUNDING)}.items():
        cell = CellRef(page.sheet.label, int(cells.rows[row[at]]) - 1, int(cells.places[row[at]]))
        values = {"text": f"{1000 * most[own]:.0f} mm", "limit_mm": float(1000 * limit[at])}
        yield Hold(own, notice(Topic.HOLD, "over_own_seating_limit", cell, **values))
