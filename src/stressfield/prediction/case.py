"""A job's records beside their figures: everything that a verdict or a diagnosis looks at."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, largest_of, otherwise, sum_of
from stressfield.findings import Ledger
from stressfield.job.job import Job
from stressfield.job.rules import ROUNDING, Band, Rule
from stressfield.prediction.figures import Figures
from stressfield.prediction.model import Model
from stressfield.reduction.result import Reduction


@dataclass(frozen=True)
class Case:
    job: Job
    rule: Rule
    reduction: Reduction
    model: Model
    figures: Figures
    ledger: Ledger
    own_band: Band | None = None  # in place of the rule's, as strands may have
    strands: "Case | None" = None  # those that were pulled alone, each as a tendon of one strand

    @property
    def judged(self) -> BoolArray:
        return self.reduction.recorded & ~self.ledger.blocked

    @cached_property
    def division(self) -> FloatArray:
        """How finely each tendon's rule is read."""
        runs = self.reduction.pulls.runs
        return otherwise(largest_of(runs.tendon, self.job.log.reading_step[runs.last_row], len(self.job.tendons)), 1e-3)

    @cached_property
    def guessed(self) -> FloatArray:
        """The stretch in its jacks that may still be in each tendon's elongation."""
        pulls = self.reduction.pulls
        return sum_of(pulls.runs.tendon, pulls.guessed_stretch, len(self.job.tendons))

    def pulls_of(self, tendon: int) -> IntArray:
        return np.arange(*np.searchsorted(self.reduction.pulls.runs.tendon, (tendon, tendon + 1)))

    def limits(self, figure: FloatArray) -> FloatArray:
        """The band about each tendon's figure: the rule's, or the tendon's minimum and maximum if it has only those."""
        tendons = self.job.tendons
        half_range = (tendons.max_elongation - tendons.min_elongation) / 2
        own_range = np.column_stack([figure - half_range, figure + half_range])
        limits = np.where(self.figures.from_range[:, None], own_range, self.rule.limits(figure, tendons.length))
        return limits if self.own_band is None else self.own_band.limits(figure)

    @cached_property
    def own_limits(self) -> FloatArray:
        """The drawing's or the sheet's own limits, for the pulls that were made; NaN where it sets none."""
        figures = self.figures
        return self.job.tendons.own_limits(figures.as_called, figures.as_called - figures.scheduled)

    def outside(self, value: FloatArray, figure: FloatArray) -> BoolArray:
        return beyond(value, self.limits(figure))

    @cached_property
    def band(self) -> FloatArray:
        """The limits about the figure at the force reached."""
        return self.limits(self.figures.predicted)

    def span(self, limits: FloatArray) -> str:
        """One tendon's limits in words."""
        show, (low, high) = self.job.display, limits
        if np.isnan(low) or np.isnan(high):
            return f"at most {show('elongation', high)}" if np.isnan(low) else f"at least {show('elongation', low)}"
        return f"{show.number('elongation', low)} to {show('elongation', high)}"


def beyond(value: FloatArray, limits: FloatArray) -> BoolArray:
    """A value on the limit is inside."""
    return (value < limits[:, 0] - ROUNDING) | (value > limits[:, 1] + ROUNDING)
