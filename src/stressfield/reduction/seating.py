"""The seating that was measured on each pull, from whatever the record has."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, known, largest_of, otherwise, pick
from stressfield.job.basis import EXTRA_SEATING, GUESSED_STRETCH, MOST_SEATING
from stressfield.job.job import Job
from stressfield.job.log import BOTH_ENDS
from stressfield.job.rules import ROUNDING
from stressfield.reduction.result import Reduction


class MeasuredSeating(NamedTuple):
    """One entry a pull, in m; NaN where nothing shows it. A total of two ends is shared equally."""

    most: FloatArray  # as it was read
    least: FloatArray  # less the recovery of the strand in the jack, where that may be in it and is not known


def measured_seating(job: Job, reduction: Reduction) -> MeasuredSeating:
    """The largest that the seated reading, the elongation after seating and the written seating give."""
    pulls, log = reduction.pulls, job.log
    rows = pulls.runs.last_row
    fall = (log.elongation - log.seated_elongation)[rows] / np.where(pulls.is_total, 2, 1)
    # With the jack's length of strand on file, an elongation is net of it unless it is stated to include it.
    has_grip = known(pick(job.jacks.grip_length, reduction.gauges.certificate[rows]))
    fall -= pulls.stretch
    # A total gets the allowance for one jack, since two ends are seldom both at their limit.
    unknown_in_fall = np.where(has_grip & (pulls.guessed_stretch == 0), 0.0, GUESSED_STRETCH)
    unknown_in_fall /= np.where(pulls.is_total, 2, 1)
    unknown_in_readings = np.where(pulls.guessed_stretch > 0, GUESSED_STRETCH, 0.0)
    written = _as_written(job, reduction)
    return MeasuredSeating(
        np.fmax.reduce([pulls.seating, fall, written]),
        np.fmax.reduce([pulls.seating - unknown_in_readings, fall - unknown_in_fall, written]),
    )


def _as_written(job: Job, reduction: Reduction) -> FloatArray:
    """For each pull, the most that its sheet gives. A value for no end that was pulled counts for all."""
    log, pulls, count = job.log, reduction.pulls, len(job.tendons)
    runs = pulls.runs
    rows = np.flatnonzero(known(log.measured_seating) & log.since_let_down)
    # In a title it may be the design's value, so it can show a fault there, and not that all is well.
    most = otherwise(job.tendons.seating[log.tendon] + EXTRA_SEATING, MOST_SEATING)
    too_much = log.measured_seating > most + ROUNDING
    rows = rows[[bool(too_much[row]) or log.cells.is_on_its_row(row, "measured_seating") for row in rows.tolist()]]
    end, pulled = 2 * log.tendon[rows] + log.end[rows] % 2, 2 * runs.tendon + runs.end
    is_pulled = np.isin(end, pulled) & (log.end[rows] != BOTH_ENDS)
    superseded = is_pulled & (log.pull[rows] < largest_of(pulled, 1.0 * runs.number, 2 * count)[end])
    written = np.where(superseded, np.nan, log.measured_seating[rows])
    own = largest_of(end[is_pulled], written[is_pulled], 2 * count)[pulled]
    at_the_last = np.fmax(own, largest_of(log.tendon[rows][~is_pulled], written[~is_pulled], count)[runs.tendon])
    beside_it = np.where(np.isin(runs.last_row, rows), log.measured_seating[runs.last_row], np.nan)
    return np.where(pulls.is_last, at_the_last, beside_it)
