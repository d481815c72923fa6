"""Steps whose friction is plainly higher than that of loading to a working force, and so are left out.

Friction is often higher at a low force (Hong 2017, doi 10.3390/app7080824), and a ram may lose more going down.
"""

from math import nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known, ratio
from stressfield.calibration.evidence import GAUGE_PRECISION
from stressfield.reduction.cycles import WAVER, Cycles

# Of the peak. They lie between the usual steps, so that a step that was set a little high stays with its like.
_LEVELS = (0.13, 0.23, 0.36, 0.46, 0.56)
_WORKING = 0.72
_PLAINLY = 3.0  # standard errors
_LEAST_EXCESS = 0.02  # of the loss at a working force
_FINEST_READING = 0.0005  # of the peak
_OFF_THE_PLATEAU = 0.95  # of p2's peak


class UnlikeSteps(NamedTuple):
    """Some of the readings, and by what fraction their loss is above that at a working force."""

    readings: BoolArray
    excess: float = nan
    level: float = nan  # of the peak, up to which they go


class _Losses:
    """Each reading's -ln(p2/p1) while loading, and ln(p2/p1) on the unloading line."""

    def __init__(self, cycles: Cycles) -> None:
        self.groups = groups = cycles.groups
        p1, p2 = cycles.force.T
        self.share = p1 / cycles.peak[groups.of_row]
        is_read = ~cycles.excluded & (p2 > 0) & (self.share > WAVER)
        self.loading = is_read & ~cycles.unloading
        self.falling = is_read & cycles.unloading & (p2 < _OFF_THE_PLATEAU * groups.max(p2)[groups.of_row])
        self.loss = np.log(ratio(np.where(is_read, p1, nan), np.where(is_read, p2, nan))) * np.where(
            self.falling, -1, 1
        )
        self.working = self.loading & (self.share > _WORKING)
        self.precision = self._precision()

    def _means(self, readings: BoolArray) -> tuple[FloatArray, FloatArray]:
        """For each cycle, with its weight. A reading's error is taken as the same at every force."""
        weight = np.where(readings, self.share**2, 0.0)
        total = self.groups.sum(weight)
        return ratio(self.groups.sum(weight * np.where(readings, self.loss, 0.0)), total), total

    def _precision(self) -> float:
        upper = self.loading & (self.share > _LEVELS[-1])
        misses = ((self.loss - self._means(upper)[0][self.groups.of_row]) * self.share)[upper]
        freedom = len(misses) - self.groups.any(upper).sum()
        return max(float(np.sqrt(np.sum(misses**2) / freedom)), _FINEST_READING) if freedom > 2 else GAUGE_PRECISION

    def plain_excess(self, readings: BoolArray) -> float:
        """NaN unless it is plain. Most cycles must show it, so that one wrong reading does not."""
        (own, own_weight), (usual, usual_weight) = self._means(readings), self._means(self.working)
        both = known(own + usual)
        if not both.any():
            return nan
        weight, apart = 1 / (1 / own_weight[both] + 1 / usual_weight[both]), (own - usual)[both]
        excess = float(min(np.average(apart, weights=weight), np.median(apart)))
        loss = max(float(np.average(usual[both], weights=weight)), 0.01)
        is_plain = excess > max(_PLAINLY * self.precision / np.sqrt(weight.sum()), _LEAST_EXCESS * loss)
        return excess / loss if is_plain else nan


def find_low_steps(cycles: Cycles) -> UnlikeSteps:
    """The highest level at which the loss is plainly higher, with every step below it."""
    losses = _Losses(cycles)
    for lower, level in reversed(list(zip((0.0, *_LEVELS), _LEVELS, strict=False))):
        below = losses.share <= level
        at_level = losses.plain_excess(losses.loading & below & (losses.share > lower))
        excess = losses.plain_excess(losses.loading & below)
        if not np.isnan(at_level + excess):
            readings = below & ~cycles.excluded & (losses.share > WAVER)
            return UnlikeSteps(readings, excess, float(losses.share[readings].max()))
    return UnlikeSteps(np.zeros(len(cycles.row), dtype=bool))


def find_unlike_unloading(cycles: Cycles, low_steps: BoolArray) -> UnlikeSteps:
    """All of the unloading, if it loses plainly more than the loading. Production tendons are loaded."""
    losses = _Losses(cycles)
    excess = losses.plain_excess(losses.falling & ~low_steps)
    return UnlikeSteps(cycles.unloading & ~cycles.excluded & ~low_steps & (not np.isnan(excess)), excess)
