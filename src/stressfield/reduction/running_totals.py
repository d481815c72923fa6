"""Later pulls whose written elongation includes the pulls before them."""

from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, otherwise, pick
from stressfield.job.job import Job
from stressfield.reduction.result import Pulls


def counted_before(job: Job, pulls: Pulls) -> FloatArray:
    """For each pull, the part [m] of its written elongation that is not new, were it a running total. Else 0.

    A running total is measured from the first mark, and the earlier pull's seating took some travel back.
    """
    before = pulls.before
    seating = np.where(pulls.basis.after_seating, 0.0, otherwise(job.tendons.seating[pulls.runs.tendon], 0.0))
    is_written = ~pulls.runs.stepped | pulls.is_worked
    return np.where(is_written, otherwise(pick(pulls.elongation - seating, before), 0.0), 0.0)


def as_increments(job: Job, pulls: Pulls, among: BoolArray | bool = True) -> Pulls:
    """Where the job says that they are running totals, each pull keeps only its own travel."""
    tendon: IntArray = pulls.runs.tendon
    is_running = (job.tendons.running_totals == "yes")[tendon] & among
    if not is_running.any():
        return pulls
    as_written = replace(pulls, earlier=np.zeros(len(tendon)), to_worked=pulls.to_worked - pulls.earlier)
    return replace(pulls, earlier=pulls.earlier + np.where(is_running, counted_before(job, as_written), 0.0))
