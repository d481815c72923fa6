"""A job's records beside their figures: everything that a check or a diagnosis looks at."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, largest_of, otherwise, sum_of
from stressfield.findings import Findings, Outcomes, Statement, say
from stressfield.job.job import Job
from stressfield.job.rules import ROUNDING, Band, Rule
from stressfield.prediction.figures import Figures
from stressfield.prediction.model import Model
from stressfield.reduction.result import Reduction


class Unknown(NamedTuple):
    """An input that may move each tendon's measured elongation by anything from 0 to `change` [m]."""

    key: str  # of the statement that names it
    change: FloatArray


@dataclass(frozen=True)
class Case:
    job: Job
    rule: Rule
    reduction: Reduction
    model: Model
    figures: Figures
    design: Figures  # on the design's coefficients, which `model` may not have
    findings: Findings  # so far; a check reads only what blocks a tendon
    stage_reached: FloatArray  # the fraction of its force, for a tendon between planned stages; else NaN
    unknowns: tuple[Unknown, ...] = ()
    is_of_strands: bool = False  # each of its tendons is one strand
    own_band: Band | None = None  # in place of the rule's, as strands may have
    strands: "Case | None" = None  # those that were pulled alone, each as a tendon of one strand

    def plus(self, *outcomes: Outcomes) -> "Case":
        return replace(self, findings=self.findings.plus(*outcomes))

    @cached_property
    def stressed(self) -> BoolArray:
        """It has a record, and does not wait for a later stage."""
        return self.reduction.recorded & np.isnan(self.stage_reached)

    @cached_property
    def judged(self) -> BoolArray:
        return self.stressed & ~self.findings.blocked

    @cached_property
    def division(self) -> FloatArray:
        """How finely each tendon's ruler is read."""
        runs = self.reduction.pulls.runs
        return otherwise(largest_of(runs.tendon, self.job.log.reading_step[runs.last_row], len(self.job.tendons)), 1e-3)

    @cached_property
    def guessed(self) -> FloatArray:
        """The stretch in its jacks that may still be in each tendon's elongation."""
        return self.total(self.reduction.pulls.guessed_stretch)

    @cached_property
    def together(self) -> BoolArray:
        """Both of its ends have a record of their own, and were pulled at one time."""
        pulls = self.reduction.pulls
        return self.total((pulls.stage == 0) & ~pulls.is_total) > 1

    def total(self, per_pull: FloatArray | BoolArray) -> FloatArray:
        """The sum over each tendon's pulls."""
        return sum_of(self.reduction.pulls.runs.tendon, per_pull.astype(float), len(self.job.tendons))

    def pulls_of(self, tendon: int) -> IntArray:
        return np.arange(*np.searchsorted(self.reduction.pulls.runs.tendon, (tendon, tendon + 1)))

    def limits(self, figure: FloatArray) -> FloatArray:
        """The band about each tendon's figure: the rule's, or the tendon's minimum and maximum if it has only those."""
        if self.own_band is not None:
            return self.own_band.limits(figure)
        tendons = self.job.tendons
        half_range = (tendons.max_elongation - tendons.min_elongation) / 2
        own_range = np.column_stack([figure - half_range, figure + half_range])
        by_rule = self.rule.limits(figure, tendons.length, self.job.is_monostrand & (not self.is_of_strands))
        return np.where(self.figures.from_range[:, None], own_range, by_rule)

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

    @cached_property
    def reach(self) -> FloatArray:
        """The least and the most that each measured elongation may be, shape (tendons, 2). The ranges add up."""
        reach = np.column_stack([self.figures.measured] * 2)
        for unknown in self.unknowns:
            reach += np.column_stack([np.minimum(unknown.change, 0), np.maximum(unknown.change, 0)])
        return reach

    @cached_property
    def fails(self) -> BoolArray:
        """Outside the band, whatever the unknown inputs are."""
        (least, most), (low, high) = self.reach.T, self.band.T
        return self.judged & ((most < low - ROUNDING) | (least > high + ROUNDING))


def beyond(value: FloatArray, limits: FloatArray) -> BoolArray:
    """A value on the limit is inside."""
    return (value < limits[:, 0] - ROUNDING) | (value > limits[:, 1] + ROUNDING)


def span(limits: FloatArray) -> Statement:
    """One tendon's limits on its elongation, of which one may be NaN."""
    low, high = limits
    key = "span.at_most" if np.isnan(low) else "span.at_least" if np.isnan(high) else "span.between"
    return say(key, low=float(low), high=float(high))
