"""Was the force kept at seating?"""

import numpy as np

from stressfield.arrays import FloatArray, indices, known, largest_of, otherwise
from stressfield.job.basis import GUESSED_STRETCH, MOST_SEATING
from stressfield.job.log import BOTH_ENDS
from stressfield.job.rules import ROUNDING
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import Case
from stressfield.prediction.figures import is_last_at_its_end

_EXTRA_SEATING = 0.003


def check_seating(case: Case) -> None:
    """Only an end's last seating counts, since a later pull takes the earlier ones back."""
    pulls, show = case.reduction.pulls, case.job.display
    runs = pulls.runs
    last = is_last_at_its_end(pulls, len(case.job.tendons))
    figure = case.job.tendons.seating[runs.tendon]
    log = case.job.log
    fall = (log.elongation - log.seated_elongation)[runs.last_row] / np.where(pulls.is_total, 2, 1)
    written = _seating_as_written(case)
    seating = np.fmax.reduce([pulls.seating, fall, written])
    excess = seating - figure - _EXTRA_SEATING - ROUNDING
    # With no grip_length the fall in the reading still holds the recovery of the strand in the jack.
    unknown = np.where(
        ((pulls.guessed_stretch > 0) & (seating == pulls.seating)) | (seating == fall), GUESSED_STRETCH, 0.0
    )
    case.ledger.skip("seating", last & (np.isnan(excess) | ((excess > 0) & (excess <= unknown))), runs.tendon)
    is_beyond_any = np.isnan(figure) & (
        (written > MOST_SEATING * (1 + pulls.is_total))
        | (np.fmax(pulls.seating, fall) > MOST_SEATING + GUESSED_STRETCH)
    )
    for pull in indices(last & is_beyond_any):
        case.ledger.add(
            runs.tendon[pull],
            "seating",
            f"End {ENDS[runs.end[pull]]} seated {show('elongation', seating[pull])}. No design seating is given, "
            f"but wedges seldom draw in more than {show('elongation', MOST_SEATING)}.",
        )
    for pull in indices(last & (excess > unknown)):
        case.ledger.add(
            runs.tendon[pull],
            "seating",
            f"End {ENDS[runs.end[pull]]} seated {show('elongation', seating[pull])}, more than "
            f"{show('elongation', _EXTRA_SEATING)} above the {show('elongation', figure[pull])} given.",
        )


def _seating_as_written(case: Case) -> FloatArray:
    """For each pull, the most that its sheet gives. A figure for no end that was pulled counts for all."""
    log, runs, count = case.job.log, case.reduction.pulls.runs, len(case.job.tendons)
    rows = np.flatnonzero(known(log.measured_seating) & log.since_let_down)
    # In a title it may be the design's figure, so it can show a fault there, and not that all is well.
    most = otherwise(case.job.tendons.seating[log.tendon] + _EXTRA_SEATING, MOST_SEATING)
    too_much = log.measured_seating > most + ROUNDING
    rows = rows[[bool(too_much[row]) or log.cells.is_on_its_row(row, "measured_seating") for row in rows.tolist()]]
    end, pulled = 2 * log.tendon[rows] + log.end[rows] % 2, 2 * runs.tendon + runs.end
    is_pulled = np.isin(end, pulled) & (log.end[rows] != BOTH_ENDS)
    superseded = is_pulled & (log.pull[rows] < largest_of(pulled, 1.0 * runs.number, 2 * count)[end])
    written = np.where(superseded, np.nan, log.measured_seating[rows])
    own = largest_of(end[is_pulled], written[is_pulled], 2 * count)[pulled]
    return np.fmax(own, largest_of(log.tendon[rows][~is_pulled], written[~is_pulled], count)[runs.tendon])
