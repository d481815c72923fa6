"""A sheet's greatest draw-in, against the seating that each end of the finished log shows."""

from collections.abc import Iterator, Sequence

import numpy as np

from stressfield.arrays import FloatArray, Groups, indices, known, otherwise
from stressfield.intake.building.assembly import Part
from stressfield.intake.schema.tables import MAX_SEATING
from stressfield.job.basis import GUESSED_STRETCH
from stressfield.job.log import SEATED, Log
from stressfield.job.notices import CellRef, Hold, Topic, notice
from stressfield.job.rules import ROUNDING


def draw_in_holds(log: Log, parts: Sequence[Part], scheduled: FloatArray) -> Iterator[Hold]:
    """`parts` are the log's, and `scheduled` has the schedule's limit for each of its rows.

    A written draw-in has already been compared with its own sheet's limit.
    """
    if not (known(scheduled).any() or any(MAX_SEATING in page.columns for page, _ in parts)):
        return
    own = [
        page.columns[MAX_SEATING].values if MAX_SEATING in page.columns else np.full(len(page), np.nan)
        for page, _ in parts
    ]
    for column, seating, limit, allowance in (
        ("measured_seating", log.measured_seating, scheduled, ROUNDING),
        ("reading", _fall_at_seating(log), np.fmin(np.concatenate(own), scheduled), GUESSED_STRETCH + ROUNDING),
    ):
        is_over = log.since_let_down & (seating > limit + allowance)
        for tendon, row in {int(log.tendon[row]): row for row in indices(is_over)}.items():
            sheet, at = log.cells.sheets[log.cells.sheet[row]], log.cells.row[row]
            cell = CellRef(sheet.label, int(sheet.columns[column].rows[at]) - 1, int(sheet.columns[column].places[at]))
            values = {"text": f"{1000 * seating[row]:.0f} mm", "limit_mm": float(1000 * limit[row])}
            yield Hold(tendon, notice(Topic.HOLD, "over_own_seating_limit", cell, **values))


def _fall_at_seating(log: Log) -> FloatArray:
    """On each seated row, how far the reading is below the one before it at that end."""
    rows = np.flatnonzero(known(log.reading))
    keys = (log.pull, log.end, log.strand_number, log.tendon)
    rows = rows[np.lexsort([key[rows] for key in keys])]
    step = Groups.by(*(key[rows] for key in keys)).step(log.reading[rows])
    fall = np.full(len(log), np.nan)
    fall[rows] = np.where(log.stage[rows] == SEATED, -otherwise(step, 0.0), np.nan)
    return fall
