"""The limits on a ram's travel at each step. The crew's card, the screen at the jack and the verdict all use these."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, Columns, FloatArray, Groups, known, previous
from stressfield.job.basis import EXTRA_SEATING, EXTRA_SEATING_SHARE
from stressfield.job.rules import ROUNDING
from stressfield.mechanics.approximations import mean_force_share
from stressfield.reduction.two_jacks import MOST_LEAD
from stressfield.reduction.zero import FIRM_FORCE, creep_at_the_top

_DATUM_FORCES = (FIRM_FORCE, 0.6)  # of the force called for: past the slack, with enough of the pull still to come
BELIEVABLE_FRICTION = (0.5, 2.0)  # times the design's
_LEAST_MARGIN = 2  # divisions of the ruler, before the last step


class Limits(NamedTuple):
    low: FloatArray
    high: FloatArray


@dataclass(frozen=True)
class ExpectedTravel(Columns):
    """One entry a tendon. Lengths are in m, at the force called for, and for both rams where two pull together."""

    elongation: FloatArray  # of the ends that are pulled first
    least_beside: FloatArray  # what the ram also travels: the strand in the jack, draw-in and concrete shortening
    most_beside: FloatArray
    second_end: FloatArray  # the elongation at an end that is pulled afterwards; else 0
    second_least_beside: FloatArray  # from its first reading on
    second_most_beside: FloatArray
    under: FloatArray  # the band, as fractions of the elongation
    over: FloatArray
    friction: FloatArray  # μα + KL of the whole tendon
    together: BoolArray
    in_turn: BoolArray
    division: FloatArray

    @property
    def coarseness(self) -> FloatArray:
        """How far [m] rounding alone may move a travel: one division for each ram."""
        return self.division * np.where(self.together | self.in_turn, 2, 1)

    def at_step(self, datum: FloatArray, level: FloatArray, is_last: BoolArray) -> Limits:
        """The travel from one fraction of the force to another.

        The last step has the band itself. Earlier ones have the same margin in mm, since they cannot yet show more.
        """
        span = level - datum
        whole = self.elongation * np.where(is_last, span, np.maximum(level, 1.0) - datum)
        # The gauges may not show that one jack lags. A second end makes up for the friction at the first.
        lead = np.where(self.together & ~is_last, MOST_LEAD / 2 * self.elongation * level, 0.0)
        usual = mean_force_share(self.friction)
        more, less = (
            np.where(self.in_turn, np.abs(mean_force_share(times * self.friction) / usual - 1), 0.0)
            for times in BELIEVABLE_FRICTION
        )
        least = np.where(is_last, 0.0, _LEAST_MARGIN * self.division)
        below, above = (np.maximum(share * whole + lead, least) for share in (self.under + less, self.over + more))
        return Limits(
            np.maximum((self.elongation + self.least_beside) * span - below, 0.0),
            (self.elongation + self.most_beside) * span + above,
        )

    def both_in_turn(self, datum: FloatArray, level: FloatArray) -> Limits:
        """The first end's travel from its datum, and all of the second end's, with both at that level."""
        elongation = self.elongation * (level - datum) + self.second_end * level
        return Limits(
            elongation * (1 - self.under) + self.least_beside * (level - datum) + self.second_least_beside,
            elongation * (1 + self.over) + self.most_beside * (level - datum) + self.second_most_beside,
        )


def is_datum(level: FloatArray | float) -> BoolArray:
    """Whether travel may count from a reading at that fraction of the force. The first such reading is the datum."""
    return np.asarray((level >= _DATUM_FORCES[0]) & (level <= _DATUM_FORCES[1]))


def less_creep(lines: Groups, level: FloatArray, position: FloatArray, expected: ExpectedTravel) -> FloatArray:
    """Positions [m] on the way up, without the creep in each line's last one, as the verdict takes them.

    `expected` has an entry for each position.
    """
    rams, is_read = np.where(expected.together, 2, 1), known(position)
    knows_stretch = (expected.most_beside <= expected.least_beside)[lines.start]
    return position - rams * creep_at_the_top(
        lines, level, position / rams, is_read, np.zeros_like(is_read), knows_stretch
    )


def side_of(travel: FloatArray, limits: Limits) -> FloatArray:
    """-1 below the limits, 1 above them, and else 0."""
    return np.select([travel < limits.low - ROUNDING, travel > limits.high + ROUNDING], [-1.0, 1.0], 0.0)


def must_stop(
    steps: Groups, travel: FloatArray, limits: Limits, is_last: BoolArray, coarseness: FloatArray
) -> BoolArray:
    """One step that is outside may be misread. Two in a row on one side are a fault, and so is the last step.

    A step that is outside by no more than the `coarseness` [m] of its readings does not count.
    """
    side = side_of(travel, Limits(limits.low - coarseness, limits.high + coarseness))
    return (side != 0) & (is_last | ((side == previous(side)) & ~steps.begins))


def extra_seating(elongation: FloatArray) -> FloatArray:
    """How far [m] one end may seat beyond the design's value, on a tendon of that whole elongation."""
    return np.fmin(EXTRA_SEATING, EXTRA_SEATING_SHARE * elongation)
