"""The friction that would give each tendon's measured elongation, if nothing else differed from the design."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, otherwise, ratio
from stressfield.diagnosis.trials import ELONGATION, Trial, run_trials
from stressfield.prediction.case import Case

_FACTORS = np.array([0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0])  # on μα + KL
_AS_DESIGNED = 2  # the place of the factor 1
_LEAST_FRICTION = 0.005  # μα + KL: twice this changes the elongation by less than can be read
_LEAST_ELONGATION = 0.05  # of the design's, so that a tendon that did not move still has a finite factor
_AT_ONCE = 1000  # tendons through the trials


@dataclass(frozen=True)
class FrictionCurves:
    """One row a tendon. Elongations are fractions of what the shape gives with the design's friction."""

    measured: FloatArray
    by_factor: FloatArray  # one column for each of the trial factors

    @classmethod
    def of(cls, case: Case, tendons: IntArray) -> "FrictionCurves":
        """Replays the tendons' own pulls. They are in rising order, and `shows_friction` holds for each."""
        trials = [Trial(friction=factor) for factor in _FACTORS]
        batches = (tendons[start : start + _AT_ONCE] for start in range(0, len(tendons), _AT_ONCE))
        elongation = np.concatenate([run_trials(case, batch, trials)[:, :, ELONGATION] for batch in batches])
        return cls(measured_over_shape(case)[tendons], ratio(elongation, elongation[:, [_AS_DESIGNED]]))

    def factor(self, elongation: FloatArray) -> FloatArray:
        """The factor on μα + KL that gives each elongation.

        It goes below zero for a tendon that is longer than with no friction. Cutting it off would bias every mean.
        """
        # The reciprocal of the elongation is nearly a straight line in the friction.
        known_points, wanted = (1 / np.maximum(each, _LEAST_ELONGATION) for each in (self.by_factor, elongation))
        piece = (known_points[:, 1:-1] < wanted[:, None]).sum(axis=1)
        rows = np.arange(len(piece))
        start, stop = known_points[rows, piece], known_points[rows, piece + 1]
        return _FACTORS[piece] + np.diff(_FACTORS)[piece] * ratio(wanted - start, stop - start)

    @property
    def sensitivity(self) -> FloatArray:
        """The fraction of the elongation that is lost for each unit of the factor, at the design's friction."""
        below, above = _AS_DESIGNED - 1, _AS_DESIGNED + 1
        return (self.by_factor[:, below] - self.by_factor[:, above]) / (_FACTORS[above] - _FACTORS[below])


def shows_friction(case: Case) -> BoolArray:
    """The tendons that have a shape, a force and some friction."""
    model = case.model
    has_friction = model.has_shape & (model.ducts.end.friction > _LEAST_FRICTION)
    return has_friction & case.reduction.has_force & np.isfinite(measured_over_shape(case))


def measured_over_shape(case: Case) -> FloatArray:
    """The measured elongation over the shape's, both on the plain basis. The drawing's value has no part in it."""
    figures = case.figures
    measured = case.total(figures.pull_plain)
    predicted = measured - (figures.measured - figures.predicted) / (1 - figures.basis.start)
    return ratio(measured, predicted) * figures.factor


def design_mu(case: Case, tendons: IntArray) -> float:
    """The μ that the predictions of all these tendons use. NaN if they do not share one."""
    by_segment = case.job.tendons.shapes.has_own_friction[tendons]
    mu = np.unique(np.where(by_segment, 0.0, otherwise(case.model.mu[tendons], 0.0)))
    return float(mu[0]) if len(mu) == 1 and mu[0] > 0 else np.nan
