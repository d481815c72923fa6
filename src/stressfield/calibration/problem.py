"""The unknowns of a fit, and the readings that they predict.

Beside the system's coefficients there are unknowns that are not reported: each duct's own friction, each
tendon's own A·E, each cycle's datum, and the error in its peak, which all of its plateau shares. Every
unknown has a spread about its centre, so wide for the coefficients that it only keeps a singular problem
from wandering.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, known, otherwise
from stressfield.calibration.evidence import ELONGATION, GAUGE_PRECISION, PRODUCTION, Evidence
from stressfield.calibration.production import Production
from stressfield.calibration.response import Response, Rig
from stressfield.job.coefficients import AS_MEASURED, SystemCoefficients

SHARED = ("mu", "wobble", "c", "ram_share", "modulus")
MU, WOBBLE, C, RAM_SHARE, MODULUS = range(len(SHARED))
#                      start, spread, lowest, highest, and the step for a derivative
_SHARED = np.array(
    [
        [0.25, 30, 0, 2, 1e-7],
        [0.003, 1, 0, 0.1, 1e-9],
        [0.96, 10, 0.5, 1, -1e-7],
        [0.5, 0.4, 0, 1, 1e-6],  # the loss may be all in the ram, or all in the anchorage
        [1.95e11, 1e13, 5e10, 4e11, np.nan],
    ]
)
STEEL_SCATTER = 0.01  # of one tendon's A·E about its system's
_UNKNOWN_GRIP = 0.4  # m of strand in a jack that may be in the elongation unawares
_SHARED_BY_PRODUCTION = 0.015  # an error of gauges and steel that no number of tendons averages out
_WIDE, _EXACT = 10.0, 1e-6
_OFF_THE_CORNER = 2e-5
_LEAST_FRICTION = 0.01


class _Blocks(NamedTuple):
    """Where the unknowns stand, after the shared ones."""

    friction: slice
    steel: slice
    datum: slice
    peak: slice
    production: slice  # the last one


@dataclass(frozen=True)
class Problem:
    rig: Rig
    production: Production
    evidence: Evidence
    fixed: Mapping[str, float]
    duct: IntArray  # for each cycle, which own friction it has
    usual_friction: FloatArray  # for each cycle, the μα + KL that its own is measured against
    holds: BoolArray  # for each reading, whether it is p2 at the peak or on the plateau after it
    c_use: str = AS_MEASURED  # in predicting production
    trusts_peaks: bool = False

    @classmethod
    def of(
        cls, rig: Rig, production: Production, evidence: Evidence, fixed: Mapping[str, float], c_use: str
    ) -> "Problem":
        duct = np.unique(rig.cycles.tendon, return_inverse=True)[1]
        problem = cls(rig, production, evidence, fixed, duct, np.zeros(len(duct)), evidence.marked & False, c_use)
        return problem.measured_against(problem.centre)

    def with_fixed(self, **values: float) -> "Problem":
        """The same, with more of the coefficients held."""
        return replace(self, fixed={**self.fixed, **values})

    def measured_against(self, unknowns: FloatArray) -> "Problem":
        """Ducts differ by a share of their friction. Held still during a fit, or the fit would inflate it."""
        friction = unknowns[MU] * self.rig.angle + unknowns[WOBBLE] * self.rig.length
        usual = np.where(self.rig.length > 0, np.maximum(friction, _LEAST_FRICTION), 0.0)
        cycle, highest, p1 = self._history
        peak = self.rig.cycles.peak[cycle]
        holding = (highest > (1 - 1e-9) * peak) & (p1 >= (unknowns[C] ** 2 * np.exp(-friction[cycle])) ** 2 * peak)
        holds = self.evidence.is_force & np.isin(self.evidence.source, np.flatnonzero(holding))
        return replace(self, usual_friction=usual, holds=holds)

    @cached_property
    def _tendon(self) -> IntArray:
        return np.unique(self.rig.cycles.tendon, return_inverse=True)[1]

    @cached_property
    def _blocks(self) -> _Blocks:
        cycles, with_travel = len(self.duct), int((self.evidence.kind == ELONGATION).any())
        ducts, tendons = self.duct.max(initial=-1) + 1, self._tendon.max(initial=-1) + 1
        stops = np.cumsum([len(SHARED), ducts, with_travel * tendons, with_travel * cycles, cycles, 1]).tolist()
        return _Blocks(*(slice(start, stop) for start, stop in pairwise(stops)))

    @property
    def own_friction(self) -> slice:
        return self._blocks.friction

    @cached_property
    def centre(self) -> FloatArray:
        centre = np.zeros(self._blocks.production.stop)
        centre[: len(SHARED)] = [self.fixed.get(name, start) for name, start in zip(SHARED, _SHARED[:, 0], strict=True)]
        return centre

    @cached_property
    def varies(self) -> IntArray:
        return np.array([at for at in range(len(self.centre)) if at >= len(SHARED) or SHARED[at] not in self.fixed])

    @property
    def bounds(self) -> FloatArray:
        bounds = np.tile([-np.inf, np.inf], (len(self.centre), 1))
        bounds[: len(SHARED)] = _SHARED[:, 2:4]
        return bounds

    def spread(self, scatter: float, weight: FloatArray) -> FloatArray:
        spread = np.full(len(self.centre), _WIDE)
        spread[self._blocks.peak] = _EXACT if self.trusts_peaks else self._peak_precision(weight)
        spread[: len(SHARED)], spread[self.own_friction], spread[-1] = _SHARED[:, 1], scatter, _SHARED_BY_PRODUCTION
        steel = spread[self._blocks.steel]
        if len(steel):
            cycles, tendons = self.rig.cycles, self.production.job.tendons
            unread_grip = np.isnan(cycles.grip[:, 0]) * _UNKNOWN_GRIP / tendons.length[cycles.tendon]
            steel[:] = 0.0
            np.maximum.at(steel, self._tendon, np.where(self._has_scale, np.hypot(STEEL_SCATTER, unread_grip), _WIDE))
        return spread

    def _peak_precision(self, weight: FloatArray) -> FloatArray:
        """p1's gauge is taken to be as good as p2's."""
        evidence, precision = self.evidence, np.full(len(self.duct), GAUGE_PRECISION)
        used = np.flatnonzero((weight > 0) & self.holds)
        precision[evidence.cycle[used]] = GAUGE_PRECISION / (weight * evidence.precision)[used]
        # A lone ratio shares its error with nothing, and its own weight already counts it.
        return np.where(self.rig.cycles.groups.sum(self.rig.cycles.row >= 0) > 1, precision, _EXACT)

    @cached_property
    def _has_scale(self) -> np.ndarray:
        cycles = self.rig.cycles
        return cycles.has_force & known(self.production.job.tendons.delivered_area[cycles.tendon])

    @cached_property
    def _area(self) -> FloatArray:
        """For each cycle, A·E over the system's E: coils keep their known differences."""
        tendons, cycles = self.production.job.tendons, self.rig.cycles
        modulus = otherwise(tendons.actual_modulus, tendons.modulus)[cycles.tendon]
        relative = otherwise(modulus / np.nanmean(modulus), 1.0) if known(modulus).any() else 1.0
        return np.where(self._has_scale, tendons.delivered_area[cycles.tendon] * relative, cycles.peak / 1.2e9)

    def start(self, shared: FloatArray | None = None) -> FloatArray:
        """Unknowns from which to search, with each datum where the readings put it."""
        unknowns = self.centre.copy()
        if shared is not None:
            unknowns[: len(SHARED)] = shared
        misses = self.evidence.value - self.predict(unknowns)
        for cycle in np.unique(self.evidence.cycle[self.evidence.kind == ELONGATION]):
            own = (self.evidence.kind == ELONGATION) & (self.evidence.cycle == cycle)
            unknowns[self._blocks.datum.start + cycle] = np.median(misses[own])
        return unknowns

    def coefficients(self, unknowns: FloatArray) -> SystemCoefficients:
        """For predicting production."""
        ram = self.rig.ram_loss(unknowns[[C]], unknowns[[RAM_SHARE]])[0] if len(self.duct) else np.nan
        return SystemCoefficients(
            mu=unknowns[MU],
            wobble=unknowns[WOBBLE],
            c=unknowns[C] * (1 - np.nan_to_num(self.rig.anchorage_loss)),
            c_holds_ram=self.rig.has_gauges or not len(self.duct),
            ram_efficiency=np.exp(-ram),
            modulus=self.fixed.get("modulus", np.nan),
        ).with_c_used(self.c_use)

    def respond(self, trials: FloatArray, cycle: IntArray, highest: FloatArray, p1: FloatArray) -> Response:
        """p2, and the elongation from zero force, for each row of unknowns."""
        rig = self.rig
        friction = trials[:, [MU]] * rig.angle + trials[:, [WOBBLE]] * rig.length
        own = trials[:, self.own_friction][:, self.duct] * self.usual_friction
        factor = np.maximum(1 + own / (friction + 1e-9), 0.0)
        passive, area = rig.respond(
            factor * trials[:, [MU]],
            factor * trials[:, [WOBBLE]],
            trials[:, C],
            trials[:, RAM_SHARE],
            cycle,
            highest,
            p1,
        )
        steel = trials[:, self._blocks.steel]
        softness = np.exp(np.clip(steel[:, self._tendon[cycle]], -9, 9)) if steel.size else 1.0
        return Response(passive, area * softness / (self._area[cycle] * trials[:, [MODULUS]]))

    def datum(self, unknowns: FloatArray, cycle: IntArray) -> FloatArray:
        datums = unknowns[self._blocks.datum]
        return datums[cycle] if len(datums) else np.zeros(len(cycle))

    def predict(self, unknowns: FloatArray) -> FloatArray:
        return self._predict(unknowns[None, :])[0]

    def derivatives(self, unknowns: FloatArray) -> FloatArray:
        """Of each reading by each unknown. A reading has one duct, so one trial steps them all."""
        evidence, step = self.evidence, 1e-6
        stepped = [at for at in (MU, WOBBLE, C, RAM_SHARE) if SHARED[at] not in self.fixed]
        trials = np.tile(unknowns, (len(stepped) + 2, 1))
        # A best fit often sits right on a plateau's corner. Steps taken from there would land on different
        # sides of it, and that disagreement would pass for information. So start a little way off.
        trials[:, C] -= _OFF_THE_CORNER
        trials[np.arange(len(stepped)) + 2, stepped] += _SHARED[stepped, 4]
        trials[1, self.own_friction] += step
        predicted = self._predict(trials)
        slopes = np.zeros((len(evidence.value), len(unknowns)))
        slopes[:, stepped] = (predicted[2:] - predicted[0]).T / _SHARED[stepped, 4]

        tested, travels = np.flatnonzero(evidence.cycle >= 0), np.flatnonzero(evidence.kind == ELONGATION)
        own = self.own_friction.start + self.duct[evidence.cycle[tested]]
        slopes[tested, own] = (predicted[1] - predicted[0])[tested] / step
        peak = self._blocks.peak.start + evidence.cycle[self.holds]
        slopes[self.holds, peak] = predicted[0, self.holds] / (1 + unknowns[peak])
        cycle = evidence.cycle[travels]
        travel = predicted[0, travels] - self.datum(unknowns, cycle)
        slopes[travels, MODULUS] = -travel / unknowns[MODULUS]
        slopes[travels, self._blocks.steel.start + self._tendon[cycle]] = travel
        slopes[travels, self._blocks.datum.start + cycle] = 1.0
        slopes[:, -1] = np.where(evidence.kind == PRODUCTION, predicted[0] / (1 + unknowns[-1]), 0.0)
        return slopes

    @cached_property
    def _history(self) -> tuple[IntArray, FloatArray, FloatArray]:
        cycles = self.rig.cycles
        return cycles.groups.of_row, cycles.highest_so_far, cycles.force[:, 0]

    def _predict(self, trials: FloatArray) -> FloatArray:
        evidence = self.evidence
        predicted = np.empty((len(trials), len(evidence.value)))
        forces, travels, stressed = evidence.is_force, evidence.kind == ELONGATION, evidence.kind == PRODUCTION
        if len(self.duct):
            passive, travel = self.respond(trials, *self._history)
            predicted[:, forces] = passive[:, evidence.source[forces]]
            predicted[:, self.holds] *= 1 + trials[:, self._blocks.peak.start + evidence.cycle[self.holds]]
            predicted[:, travels] = travel[:, evidence.source[travels]] + self.datum(trials[0], evidence.cycle[travels])
        if stressed.any():
            predicted[:, stressed] = [self.production.predict(self.coefficients(row)) * (1 + row[-1]) for row in trials]
        return predicted
