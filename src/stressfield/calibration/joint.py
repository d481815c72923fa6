"""The joint fit: all readings at once, with the tendon and not the reading as the sample."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray
from stressfield.calibration.estimates import FIXED, Estimate, fitted, is_vague, not_determined
from stressfield.calibration.evidence import ELONGATION, PRODUCTION
from stressfield.calibration.noise import NO_SCATTER, Linear, Noise, Solution, estimate_noise
from stressfield.calibration.problem import SHARED, C, Problem
from stressfield.calibration.search import search
from stressfield.reduction.transmission import USUAL_SCATTER

_NO_LOSS = 0.9995


class Spread(NamedTuple):
    error: float  # for the system
    freedom: float
    as_seen: float  # with only the scatter that these tendons show
    with_usual_scatter: float  # 0 where enough tendons show their own


@dataclass(frozen=True)
class Fit:
    linear: Linear
    noise: Noise

    @classmethod
    def of(cls, problem: Problem, shared: FloatArray, used: BoolArray) -> "Fit":
        """Search, weigh the readings and the ducts by what is left over, and search again."""
        problem = problem.measured_against(shared)
        unknowns = search(problem, problem.start(shared), used / problem.evidence.precision, USUAL_SCATTER)
        problem = problem.measured_against(unknowns)
        noise = estimate_noise(Linear.at(problem, unknowns), used)
        scatter = noise.system_scatter if noise.sees_scatter else noise.scatter
        return cls(Linear.at(problem, search(problem, unknowns, noise.weight, scatter)), noise)

    @property
    def problem(self) -> Problem:
        return self.linear.problem

    @property
    def unknowns(self) -> FloatArray:
        return self.linear.unknowns

    @property
    def covers_scatter(self) -> bool:
        """Production elongations are one to a tendon, so their own scatter is that between tendons."""
        return self.noise.sees_scatter or self.solution.freedom[self.problem.evidence.kind == PRODUCTION].sum() >= 1

    @property
    def assumes_scatter(self) -> bool:
        """Whether the intervals rest partly on the usual scatter, as few ducts were tested."""
        return bool(self.noise.assumed_freedom > 0 and self.problem.rig.length.any())

    @cached_property
    def solution(self) -> Solution:
        """With only the scatter that is seen."""
        return self.linear.solve(self.noise.weight, self.noise.scatter)

    @cached_property
    def covariance(self) -> FloatArray:
        """For the system."""
        return self.linear.solve(self.noise.weight, self.noise.system_scatter).covariance

    @cached_property
    def _repeat_readings(self) -> Solution:
        return self.linear.solve(self.noise.weight, NO_SCATTER)

    @cached_property
    def usual_covariance(self) -> FloatArray:
        return self.linear.solve(self.noise.weight, max(self.noise.scatter, USUAL_SCATTER)).covariance

    @cached_property
    def _wider_covariance(self) -> FloatArray:
        return self.linear.solve(self.noise.weight, 1.01 * max(self.noise.scatter, USUAL_SCATTER)).covariance

    def spread(self, gradient: FloatArray) -> Spread:
        """Of a linear function of the unknowns; Satterthwaite's rule shares the freedom of ducts and readings."""
        along = np.zeros(len(self.unknowns))
        along[: len(gradient)] = gradient
        seen, system, usual, wider = (
            max(float(along @ covariance @ along), 1e-300)
            for covariance in (self.solution.covariance, self.covariance, self.usual_covariance, self._wider_covariance)
        )
        from_ducts = float(np.clip((wider / usual - 1) / (1.01**2 - 1), 0, 1))
        of_ducts = self.noise.duct_freedom + self.noise.assumed_freedom
        freedom = 1 / (from_ducts**2 / of_ducts + (1 - from_ducts) ** 2 / self._freedom_of_readings)
        return Spread(system**0.5, freedom, seen**0.5, usual**0.5 if self.noise.duct_freedom < 1.5 else 0.0)

    @property
    def _freedom_of_readings(self) -> float:
        return max(float(self.solution.freedom.sum()), 2.0)

    def shift_for_more_loss(self, loss: float) -> FloatArray:
        """How the shared unknowns would move if a fixed c were lower by this fraction."""
        unknowns = self.unknowns.copy()
        unknowns[C] *= 1 - loss
        lower = Linear.at(self.problem.with_fixed(c=unknowns[C]), unknowns)
        moved, now = (each.solve(self.noise.weight, self.noise.system_scatter) for each in (lower, self.linear))
        return (moved.unknowns - now.unknowns)[: len(SHARED)]

    def spread_of(self, name: str) -> Spread:
        return self.spread(np.eye(len(SHARED))[SHARED.index(name)])

    def estimates(self) -> dict[str, Estimate]:
        return {name: self._estimate(name) for name in ("mu", "wobble", "c", "modulus")}

    def _estimate(self, name: str) -> Estimate:
        value, problem = float(self.unknowns[SHARED.index(name)]), self.problem
        if name in problem.fixed:
            return Estimate(FIXED, value)
        if name == "c" and not len(problem.duct):
            return not_determined("it needs friction tests, so the schedule's jack_loss is used")
        if name == "modulus" and not (problem.evidence.kind == ELONGATION).any():
            return not_determined("it needs elongations in the friction tests")
        of_the_system, freedom, error, usual = self.spread_of(name)
        highest = 1.0 if name == "c" else np.inf
        estimate = fitted(value, of_the_system, freedom, highest)
        if self.assumes_scatter and name != "modulus":
            variance = np.diag(self._repeat_readings.covariance)[SHARED.index(name)]
            repeat = fitted(value, float(variance) ** 0.5, self._freedom_of_readings, highest)
            estimate = estimate._replace(repeat_readings=(repeat.low, repeat.high))
        typical = float(problem.centre[SHARED.index(name)])
        if is_vague(name, value, error, usual):
            if name in ("mu", "wobble") and not is_vague(name, typical / 2, error, usual):
                return not_determined(
                    f"it cannot be told from zero, and is below {estimate.high:.2g}{' /m' * (name == 'wobble')}",
                    estimate.high,
                )
            if name == "modulus":
                return not_determined("it needs the steel's area, the force in a jack of known ram, and c")
            return not_determined("these tests cannot separate it from the other coefficients")
        if name == "c" and value > _NO_LOSS:
            return not_determined(f"no jack loss shows: c is above {estimate.low:.3f}", estimate.low)
        return estimate
