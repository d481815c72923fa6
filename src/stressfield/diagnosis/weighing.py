"""Each cause's weight for one tendon: how common it is, times how likely it makes the readings.

Weights are logarithms, against a straight line. How common each cause is, and how large it tends to be, is our
own judgement; no public count of faults was found.
"""

from dataclasses import dataclass
from functools import cached_property
from math import hypot, isnan, log, pi, sqrt
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray
from stressfield.diagnosis.trials import ELONGATION, PIECES, SHARE_AT_B, Trial

COMMON = {
    "friction": 0.25,
    "blockage": 0.12,
    "entry_error": 0.12,
    "gauge": 0.08,
    "dead_end_slip": 0.08,
    "first_end_short": 0.08,
    "steel": 0.05,
    "strand_count": 0.06,
    "wire_break": 0.06,
    "seating": 0.08,
    "jack_stretch": 0.08,
    "design_value": 0.02,
}
SOUND = 10.0  # a tendon with nothing wrong, on the same scale

_FRICTIONS = np.array([0.02, 0.3, 0.6, 1, 1.5, 2.2, 3, 4.5, 7, 12])
_PLACES, _PASSES = np.arange(1, PIECES), np.array([0.85, 0.6, 0.3, 1e-3])
_FIRST_PULLS = np.array([0.05, 0.5, 0.75, 0.93])
TRIALS = (
    Trial(end_b=1.01),
    *(Trial(friction) for friction in _FRICTIONS),
    *(Trial(blocked_at=int(place), passes=passes) for place in _PLACES for passes in _PASSES),
    *(Trial(first_pull=share) for share in _FIRST_PULLS),
)
AS_LOGGED = TRIALS.index(Trial())


def _finer(coarse: FloatArray, between: int) -> tuple[FloatArray, FloatArray]:
    """More values between the given ones, and the matrix that interpolates to them."""
    at = np.linspace(0, len(coarse) - 1, between * (len(coarse) - 1) + 1)
    matrix = np.maximum(1 - np.abs(at[:, None] - np.arange(len(coarse))), 0)
    return matrix @ coarse, matrix


class Family(NamedTuple):
    """One cause at many sizes."""

    values: FloatArray  # a row a size
    from_trials: FloatArray
    log_chance: FloatArray


def _families() -> dict[str, Family]:
    friction, to_friction = _finer(_FRICTIONS, 12)
    (place, to_place), (passes, to_passes) = _finer(_PLACES / PIECES, 5), _finer(_PASSES, 5)
    first, to_first = _finer(_FIRST_PULLS, 20)
    # Friction that is out is mostly up, by about twice and seldom over three times. A blockage is often whole.
    by_friction = (
        np.gradient(friction)
        / friction
        * np.exp(-0.5 * (np.log(friction / 1.9) / np.where(friction > 1.9, 0.38, 0.55)) ** 2)
    )
    by_blockage = np.tile(np.where(passes == passes[-1], len(passes) / 2, 1.0), len(place))
    parts = (
        ("friction", friction[:, None], to_friction, by_friction),
        (
            "blockage",
            np.column_stack([np.repeat(place, len(passes)), np.tile(passes, len(place))]),
            np.kron(to_place, to_passes),
            by_blockage,
        ),
        ("first_end_short", first[:, None], to_first, np.gradient(first)),
    )
    families, start = {}, 1
    for name, values, matrix, chance in parts:
        padded = np.pad(matrix, ((0, 0), (start, len(TRIALS) - start - matrix.shape[1])))
        families[name], start = Family(values, padded, np.log(chance / chance.sum())), start + matrix.shape[1]
    return families


FAMILIES = _families()


def log_normal(miss: FloatArray | float, error: FloatArray | float) -> FloatArray:
    return -0.5 * (np.asarray(miss) / error) ** 2 - np.log(error * sqrt(2 * pi))


def log_sum(logs: FloatArray) -> tuple[float, int]:
    """The logarithm of the sum, and which term is largest."""
    best = int(logs.argmax())
    return float(logs[best]) + log(np.exp(logs - logs[best]).sum()), best


@dataclass(frozen=True)
class Readings:
    """What one tendon's record says, beside what its trials say."""

    deviation: float  # less any bias that its jack, coil or member shares
    error: float
    share_at_b: float  # NaN where the split says nothing
    share_error: float
    outcomes: FloatArray
    trial_error: float  # of a trial's elongation, where the shape is only a stand-in

    def split(self, share: FloatArray | float, extra: float = 0.0) -> FloatArray | float:
        return 0.0 if isnan(self.share_at_b) else log_normal(self.share_at_b - share, hypot(self.share_error, extra))

    @cached_property
    def usual_split(self) -> float:
        return float(self.split(self.outcomes[AS_LOGGED, SHARE_AT_B]))

    def weigh_family(self, cause: str) -> tuple[float, FloatArray, FloatArray]:
        """The weight, and the likeliest size with its outcomes."""
        family = FAMILIES[cause]
        outcomes = family.from_trials @ self.outcomes
        change = self.change_by(cause)
        total = log_normal(self.deviation - change, hypot(self.error, self.trial_error * (cause != "friction")))
        weight, best = log_sum(
            family.log_chance + total + self.split(outcomes[:, SHARE_AT_B], 0.01 * (cause != "friction"))
        )
        return weight + log(COMMON[cause]), family.values[best], outcomes[best]

    def change_by(self, cause: str) -> FloatArray:
        """What that cause does to the elongation at each of its sizes, as a fraction."""
        return (FAMILIES[cause].from_trials @ self.outcomes)[:, ELONGATION] / self.outcomes[AS_LOGGED, ELONGATION] - 1

    def weigh_scale(self, chance: float, mean: float, spread: float) -> float:
        """A cause that scales the whole line by about `mean`."""
        error = hypot(self.error, spread)
        return -0.5 * ((self.deviation - mean) / error) ** 2 + log(chance / error / sqrt(2 * pi)) + self.usual_split
