"""How precise the readings are and how much ducts differ, from the residuals about one solution.

Both are found by restricted maximum likelihood on the problem made linear there: each variance is its sum
of squares over the degrees of freedom that the fit leaves it.
"""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, otherwise, ratio
from stressfield.calibration.evidence import ELONGATION, KINDS, PRODUCTION
from stressfield.calibration.problem import Problem
from stressfield.reduction.transmission import USUAL_SCATTER

NO_SCATTER = 1e-5
_LEAST_SCATTER = 1e-3
_FIRST_GUESS_WEIGHT = 0.25  # in readings: it keeps exact data from claiming exact coefficients
_ENOUGH_FOR_A_SHAPE = 30
# The usual scatter counts as so many degrees of freedom. That falls to none as the tendons to spare rise to four.
_WEIGHT_OF_THE_USUAL, _ENOUGH_TO_SPARE = 12.0, 3.9


class Solution(NamedTuple):
    unknowns: FloatArray
    misses: FloatArray
    covariance: FloatArray  # of all the unknowns; zero for those that are fixed
    freedom: FloatArray  # what each reading has left
    duct_freedom: float


class Noise(NamedTuple):
    weight: FloatArray  # 1 / standard deviation, and 0 for a reading that is left out
    scatter: float
    duct_freedom: float  # tendons beyond those that the coefficients use up

    @property
    def sees_scatter(self) -> bool:
        return self.duct_freedom >= 0.5

    @property
    def assumed_freedom(self) -> float:
        """What the usual scatter counts for, beside the scatter seen."""
        return _WEIGHT_OF_THE_USUAL * max(1 - self.duct_freedom / _ENOUGH_TO_SPARE, 0.0)

    @property
    def system_scatter(self) -> float:
        """The scatter seen, pooled with the usual one. Pooling may only widen it."""
        weights = (self.duct_freedom * self.sees_scatter, self.assumed_freedom)
        return max(float(np.sqrt(np.average(np.square([self.scatter, USUAL_SCATTER]), weights=weights))), self.scatter)


@dataclass(frozen=True)
class Linear:
    problem: Problem
    unknowns: FloatArray
    predicted: FloatArray
    slopes: FloatArray

    @classmethod
    def at(cls, problem: Problem, unknowns: FloatArray) -> "Linear":
        return cls(problem, unknowns, problem.predict(unknowns), problem.derivatives(unknowns))

    def solve(self, weight: FloatArray, scatter: float) -> Solution:
        problem, varies = self.problem, self.problem.varies
        spread, misses = problem.spread(scatter, weight), problem.evidence.value - self.predicted
        system = np.vstack([weight[:, None] * self.slopes[:, varies], np.diag(1 / spread[varies])])
        wanted = np.concatenate([weight * misses, ((problem.centre - self.unknowns) / spread)[varies]])
        size = np.linalg.norm(system, axis=0)
        basis, triangle = np.linalg.qr(system / size)
        inverse = np.linalg.inv(triangle) / size[:, None]
        shift, covariance = np.zeros(len(spread)), np.zeros((len(spread), len(spread)))
        shift[varies] = inverse @ (basis.T @ wanted)
        covariance[np.ix_(varies, varies)] = inverse @ inverse.T
        freedom = np.maximum(1 - (basis[: len(weight)] ** 2).sum(axis=1), 0.0) * (weight > 0)
        duct_freedom = np.sum(1 - np.diag(covariance)[problem.own_friction] / scatter**2)
        return Solution(self.unknowns + shift, misses - self.slopes @ shift, covariance, freedom, float(duct_freedom))


def estimate_noise(linear: Linear, used: BoolArray) -> Noise:
    problem, evidence = linear.problem, linear.problem.evidence
    precision = shaped_precision(problem, linear.predicted, used)
    weight, scatter = used / precision, USUAL_SCATTER
    for round_ in range(12):
        solution = linear.solve(weight, scatter)
        if round_ == 1:  # once the readings have their weights, and before the scatter has moved
            duct_freedom = solution.duct_freedom
        for kind in KINDS:
            own = used & (evidence.kind == kind)
            squares = np.sum((solution.misses / precision)[own] ** 2) + _FIRST_GUESS_WEIGHT
            weight[own] = np.sqrt((solution.freedom[own].sum() + _FIRST_GUESS_WEIGHT) / squares) / precision[own]
        if round_ == 0:
            continue
        if duct_freedom < 0.5:
            return Noise(weight, NO_SCATTER, duct_freedom)
        before = scatter
        squares = np.sum(solution.unknowns[problem.own_friction] ** 2)
        scatter = max(float(np.sqrt(squares / max(solution.duct_freedom, 1e-9))), _LEAST_SCATTER)
        if abs(scatter / before - 1) < 0.005:
            break
    return Noise(weight, scatter, duct_freedom)


def shaped_precision(problem: Problem, predicted: FloatArray, used: BoolArray) -> FloatArray:
    """Each reading's precision, in the likeliest of a few shapes.

    An instrument's error may be the same throughout or grow with the reading, and p1's own error may
    reach p2. Taking the wrong shape would make the interval on c a third too narrow.
    """
    evidence, cycles = problem.evidence, problem.rig.cycles
    precision, misses = evidence.precision.copy(), evidence.value - predicted
    for kind in KINDS:
        own = evidence.kind == kind
        if kind == PRODUCTION or (own & used).sum() < _ENOUGH_FOR_A_SHAPE:
            continue
        source = evidence.source[own]
        p1, peak = cycles.force[source, 0], cycles.peak[evidence.cycle[own]]
        level = p1 / peak if kind == ELONGATION else predicted[own] / peak
        holds = problem.holds[own]  # the peak's error has its own unknown
        from_p1 = np.where(holds | (kind == ELONGATION), 0.0, otherwise(ratio(predicted[own], p1), 0.0) ** 2)
        shapes = [
            (1 - grows + grows * level**2) + carried * from_p1 * (1 - grows + grows * (p1 / peak) ** 2)
            for grows, carried in product((0, 0.7, 0.9, 0.98), (0, 1))
        ]
        squares, counted = (misses / precision)[own] ** 2 + 1e-6, used[own]
        unlikely = [np.log(np.mean((squares / shape)[counted])) + np.mean(np.log(shape[counted])) for shape in shapes]
        shape = shapes[int(np.argmin(unlikely))]
        precision[own] *= np.sqrt(shape / shape.mean())
    return precision
