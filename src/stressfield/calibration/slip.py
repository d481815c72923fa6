"""Wedge slip from the logs' seated rows."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, known, ratio, sum_of
from stressfield.calibration.estimates import Estimate, fitted, not_determined
from stressfield.job.job import Job
from stressfield.reduction.result import Reduction

_MILLIMETRE = 1e-3
_MOST_BARS = 24


class Slips(NamedTuple):
    ends: FloatArray
    tendons: FloatArray  # a tendon's two ends averaged, since the whole cable may shift towards one
    without_recovery: int  # ends left out for want of a grip length

    @property
    def spread(self) -> float:
        return float(np.std(self.tendons, ddof=1)) if len(self.tendons) > 1 else np.nan

    def edges(self) -> FloatArray:
        """Of the histogram's bars, which are centred on whole millimetres."""
        width = _MILLIMETRE * max(1, np.ceil(np.ptp(self.ends) / _MILLIMETRE / _MOST_BARS))
        return width * (np.arange(np.round(self.ends.min() / width) - 1, np.round(self.ends.max() / width) + 1) + 0.5)

    def counts(self, values: FloatArray) -> list[int]:
        edges = self.edges()
        return np.histogram(np.clip(values, edges[0], edges[-1]), edges)[0].tolist()

    def estimate(self) -> Estimate:
        count = len(self.tendons)
        if count < 2:
            if self.without_recovery:
                return not_determined("it needs the jack's grip_length and the steel, for the recovery in the jack")
            return not_determined("it needs seated rows in the logs of two tendons or more")
        # Readings that all agree are still only as good as the rule that they were read on.
        error = max(self.spread, _MILLIMETRE / 12**0.5) / count**0.5
        if self.tendons.mean() <= 0:
            return not_determined("the readings fall by less than the strand in the jack recovers; check grip_length")
        return fitted(float(self.tendons.mean()), error, count - 1)


def measure_slips(job: Job, reduction: Reduction, system: str) -> Slips:
    pulls, count = reduction.pulls, len(job.tendons)
    tendon = pulls.runs.tendon
    read = (job.tendons.scheduled & (job.tendons.system == system))[tendon]
    read &= known(pulls.seating) & pulls.is_last
    used = read & (pulls.guessed_stretch == 0)
    means = ratio(sum_of(tendon[used], pulls.seating[used], count), sum_of(tendon, 1.0 * used, count))
    return Slips(pulls.seating[used], means[known(means)], int((read & ~used).sum()))
