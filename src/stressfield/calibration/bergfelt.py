"""Bergfelt's steps in turn: c and E from a free cable, K from the straightest cable, μ from the most curved.

A. Bergfelt, Losses of cable force at prestressing, IABSE Congress Report 5, 1956.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf, isnan, log, nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, otherwise
from stressfield.calibration.estimates import FIXED, Estimate, fitted, is_vague, not_determined
from stressfield.calibration.problem import STEEL_SCATTER
from stressfield.calibration.ratios import Ratio, elongation_ratios, force_ratios, loading_line
from stressfield.calibration.response import Rig
from stressfield.job.job import Job
from stressfield.reduction.transmission import USUAL_SCATTER

_MU_LIMITS = (0.0, 0.6)  # his, for the first look at K
_ONE_READING = 0.007  # a lone ratio of two gauges, each good to 0.5 %


class Line(NamedTuple):
    """One line of the working, in plain numbers so that it can be checked by hand."""

    step: str
    what: str
    working: str
    result: float


class _Mean(NamedTuple):
    value: float
    error: float = 0.0
    freedom: float = inf


@dataclass
class Steps:
    job: Job
    rig: Rig
    fixed: Mapping[str, float]
    used: BoolArray  # for each reading
    lines: list[Line] = field(default_factory=list)
    tendons: list[int] = field(default_factory=list)
    covariance: FloatArray = field(default_factory=lambda: np.full((2, 2), nan))
    freedom: float = nan

    def take(self) -> dict[str, Estimate]:
        found = {name: Estimate(FIXED, value) for name, value in self.fixed.items()}
        c = _Mean(self.fixed["c"]) if "c" in self.fixed else self._jack_loss()
        if isnan(c.value):
            missing = not_determined("this method needs c first, from a free cable or from --fix c")
            return {name: found.get(name, missing) for name in ("mu", "wobble", "c", "modulus")}
        found.setdefault("c", _estimate("c", c, highest=1.0) if c.value < 1 else not_determined("no jack loss shows"))
        modulus = found.get("modulus") or self._modulus(c)
        return {**self._friction(c), **found, "modulus": modulus}

    def _cycles(self, tendons: BoolArray) -> list[tuple[int, BoolArray]]:
        cycles = self.rig.cycles
        own = [(cycle, self.used & (cycles.groups.of_row == cycle)) for cycle in np.flatnonzero(tendons[cycles.tendon])]
        return [(int(cycle), rows) for cycle, rows in own if rows.any()]

    def _note(self, step: str, cycle: int, what: str, working: str, result: float) -> float:
        rows = self.rig.cycles.rows_of(cycle)
        tendon = int(self.rig.cycles.tendon[cycle])
        if tendon not in self.tendons:
            self.tendons.append(tendon)
        self.lines.append(Line(step, f"{what}, {self.job.tests.cells.span(rows)}", working, result))
        return result

    def _ratios(self, cycle: int, rows: BoolArray) -> list[Ratio]:
        return force_ratios(self.job, self.rig.cycles, cycle, rows)

    def _jack_loss(self) -> _Mean:
        values = [
            self._note("c", cycle, what, f"sqrt({working})", ratio**0.5)
            for cycle, rows in self._cycles(self.job.tendons.free)
            for what, working, ratio in (*self._ratios(cycle, rows), *elongation_ratios(self.rig.cycles, cycle, rows))
        ]
        return self._mean("c", "c", values)

    def _modulus(self, c: _Mean) -> Estimate:
        cycles, tendons, values = self.rig.cycles, self.job.tendons, []
        for cycle, rows in self._cycles(tendons.free):
            slope, tendon, force = loading_line(cycles, rows)[0], cycles.tendon[cycle], cycles.peak[cycle]
            length = tendons.length[tendon] + otherwise(cycles.grip[cycle], 0.0).sum()
            area = tendons.delivered_area[tendon]
            if slope > 0 and cycles.has_force[cycle] and not cycles.through_table[cycle, 0] and area > 0:
                working = (
                    f"{c.value:.4f} x {force / 1e3:.5g} kN x {1e3 * length:.6g} mm / "
                    f"({1e3 * slope * force:.5g} mm x {1e6 * area:.5g} mm2)"
                )
                values.append(
                    self._note("E [GPa]", cycle, "elongation", working, c.value * length / slope / area / 1e9)
                )
        mean = self._mean("E [GPa]", "E", values)
        if isnan(mean.value):
            return not_determined("this method needs a free cable's elongations, its area, and a ram of known area")
        # Repeats on one cable cannot show how much its steel differs from the rest.
        error = np.hypot(mean.error, mean.value * np.hypot(STEEL_SCATTER, c.error / c.value))
        return _estimate("modulus", _Mean(1e9 * mean.value, 1e9 * error, c.freedom))

    def _mean(self, step: str, what: str, values: list[float]) -> _Mean:
        if not values:
            return _Mean(nan)
        mean, count = float(np.mean(values)), len(values)
        error = max(float(np.std(values, ddof=1)) / count**0.5, 1e-4 * mean) if count > 1 else _ONE_READING * mean
        self.lines.append(
            Line(step, f"mean {what}", f"of {count}" + f", standard error {error:.2g}" * (count > 1), mean)
        )
        return _Mean(mean, error, max(count - 1, 2))

    def _friction(self, c: _Mean) -> dict[str, Estimate]:
        tendons, cycles = self.job.tendons, self.rig.cycles
        wanted = [name for name in ("wobble", "mu") if name not in self.fixed]
        everyone = np.arange(len(tendons))
        tested = {int(cycles.tendon[cycle]) for cycle, rows in self._cycles(~tendons.free) if self._ratios(cycle, rows)}
        by_curvature = sorted(tested, key=lambda tendon: tendons.angle[tendon] / tendons.length[tendon])
        if len(tested) < len(wanted):
            return dict.fromkeys(
                wanted, not_determined("this method needs two-end tests on a straight and a curved cable")
            )
        chosen = [by_curvature[0 if name == "wobble" else -1] for name in wanted]
        losses, errors, freedoms = [], [], [c.freedom]
        for name, tendon in zip(wanted, chosen, strict=True):
            step = "K [/m]" if name == "wobble" else "mu"
            values = [
                self._note(step, cycle, what, working, ratio)
                for cycle, rows in self._cycles(everyone == tendon)
                for what, working, ratio in self._ratios(cycle, rows)
            ]
            ratio = self._mean(step, f"ratio r of {tendons.name[tendon]}", values)
            losses.append(-log(ratio.value / c.value**2))
            errors.append(ratio.error / ratio.value)
            freedoms.append(ratio.freedom)
            self.lines.append(Line(step, "mu alpha + K L", f"-ln({ratio.value:.4f} / {c.value:.4f}^2)", losses[-1]))
            self._first_pass(name, tendons.length[tendon], tendons.angle[tendon], losses[-1])
        return self._solve(wanted, chosen, np.array(losses), np.array(errors), c, min(freedoms)) if wanted else {}

    _first_wobble = nan  # K from the first pass on the straight tendon

    def _first_pass(self, name: str, length: float, angle: float, loss: float) -> None:
        if name == "wobble":
            mus = [self.fixed["mu"]] if "mu" in self.fixed else _MU_LIMITS
            for mu in mus:
                working = f"({loss:.4f} - {mu:g} x {angle:.4g}) / {length:.5g}"
                self.lines.append(Line("K [/m]", f"K if mu = {mu:g}", working, (loss - mu * angle) / length))
            middle = (loss - float(np.mean(mus)) * angle) / length
            self.lines.append(Line("K [/m]", "K taken", "the middle of these", middle))
            self._first_wobble = middle
        elif angle > 0:
            wobble = self.fixed.get("wobble", self._first_wobble)
            working = f"({loss:.4f} - {wobble:.4g} x {length:.5g}) / {angle:.4g}"
            self.lines.append(Line("mu", "mu with that K", working, (loss - wobble * length) / angle))

    def _solve(
        self, wanted: list[str], chosen: list[int], losses: FloatArray, errors: FloatArray, c: _Mean, freedom: float
    ) -> dict[str, Estimate]:
        """Where repeating the last two steps would settle."""
        shape = {"wobble": self.job.tendons.length[chosen], "mu": self.job.tendons.angle[chosen]}
        system = np.column_stack([shape[name] for name in wanted])
        cannot_part = not_determined("the cables tested are too alike in their angle per metre, or too rough")
        if np.linalg.matrix_rank(system) < len(wanted):
            return dict.fromkeys(wanted, cannot_part)
        inverse = np.linalg.inv(system)
        values = inverse @ (losses - sum(shape[name] * self.fixed[name] for name in shape if name in self.fixed))
        covariance = inverse @ (np.diag(errors**2) + (2 * c.error / c.value) ** 2) @ inverse.T
        usual = np.sqrt(inverse**2 @ (USUAL_SCATTER * losses) ** 2)
        found = {}
        for name, value, variance, error in zip(wanted, values, np.diag(covariance), usual, strict=True):
            vague = is_vague(name, value, variance**0.5, error)
            found[name] = cannot_part if vague else fitted(float(value), float(variance**0.5), freedom)
            if len(wanted) == 2 and not vague:
                self.lines.append(
                    Line(
                        "both",
                        "K [/m]" if name == "wobble" else "mu",
                        "the last two steps, repeated until they settle",
                        value,
                    )
                )
        if len(wanted) == 2:
            self.covariance, self.freedom = covariance[::-1, ::-1], freedom
        return found


def _estimate(name: str, mean: _Mean, highest: float = inf) -> Estimate:
    if is_vague(name, mean.value, mean.error):
        return not_determined("the free cable's readings scatter too widely")
    return fitted(mean.value, mean.error, min(mean.freedom, 1e6), highest)
