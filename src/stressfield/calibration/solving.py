"""One system's evidence to a fit, with c assumed where the evidence cannot give it."""

from collections.abc import Mapping
from contextlib import suppress
from math import isnan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import known
from stressfield.calibration import jack_loss
from stressfield.calibration.estimates import FITTED, NOT_DETERMINED, Estimate
from stressfield.calibration.evidence import Evidence
from stressfield.calibration.jack_loss import Assumed
from stressfield.calibration.joint import Fit
from stressfield.calibration.outliers import Screening, screen
from stressfield.calibration.problem import SHARED, Problem
from stressfield.calibration.production import Production
from stressfield.calibration.response import Rig
from stressfield.calibration.search import NoConvergenceError
from stressfield.job.coefficients import PARAMETERS
from stressfield.job.job import Job

_FEW_DUCTS = 4
_SAME_WOBBLE = 0.01


class Solved(NamedTuple):
    """A fit without its outliers."""

    fit: Fit
    screening: Screening
    assumed: Assumed | None


class AtDesignWobble(NamedTuple):
    """μ with K held at its design value [1/m], for tests that cannot separate the two."""

    mu: Estimate
    wobble: float
    fit: Fit


def solve(rig: Rig, production: Production, evidence: Evidence, fixed: Mapping[str, float], method: str) -> Solved:
    """Raises NoConvergenceError."""
    job = production.job

    def with_c(c: float | None, assumed: Assumed | None = None, screened: Screening | None = None) -> Solved:
        use = jack_loss.use_in_production(job, production.system, rig, fixed, assumed)
        problem = Problem.of(rig, production, evidence, fixed if c is None else {**fixed, "c": c}, use)
        screening = screened or screen(problem)
        return Solved(Fit.of(problem, screening.shared, ~evidence.marked & ~screening.outlier), screening, assumed)

    if "c" in fixed:
        return with_c(rig.part_of(fixed["c"]))
    if jack_loss.loses_nothing(rig):
        return with_c(1.0)
    assumed, has_free_cable = jack_loss.c_to_assume(job, rig), job.tendons.free[rig.cycles.tendon].any()
    if assumed is None or (method == "bergfelt" and has_free_cable):
        return with_c(None)
    ducts, shows_c_directly = len(np.unique(rig.cycles.tendon)), has_free_cable or known(rig.cycles.elongation).any()
    # With c free, a search on a few ducts' ratios can end at no friction at all. So it starts from the assumption.
    on_assumption = None if shows_c_directly or ducts > _FEW_DUCTS else with_c(assumed.c, assumed)
    if method != "bergfelt" and (shows_c_directly or ducts > 2):  # μ and K use up two ducts
        with suppress(NoConvergenceError):
            solved = with_c(None, screened=on_assumption.screening if on_assumption else None)
            if jack_loss.shows_c(solved.fit, assumed):
                return solved
    return on_assumption or with_c(assumed.c, assumed)


def at_design_wobble(job: Job, fit: Fit, estimates: Mapping[str, Estimate]) -> AtDesignWobble | None:
    """None if the tests give μ or K or lack c, if the tendons have no one design K, or if the tests rule it out."""
    if any(estimates[name].status != NOT_DETERMINED for name in ("mu", "wobble")):
        return None
    wobble, c = design_wobble(job, fit.problem), estimates["c"]
    lacks_c = len(fit.problem.duct) > 0 and c.status == NOT_DETERMINED and isnan(c.limit)
    if lacks_c or isnan(wobble) or estimates["wobble"].limit < wobble:
        return None
    problem, shared = fit.problem.with_fixed(wobble=wobble), fit.unknowns[: len(SHARED)].copy()
    shared[SHARED.index("wobble")] = wobble
    try:
        held = Fit.of(problem, shared, fit.noise.weight > 0)
    except NoConvergenceError:
        return None
    mu = held.estimates()["mu"]
    return AtDesignWobble(mu, wobble, held) if mu.status == FITTED and mu.value <= PARAMETERS["mu"].high else None


def design_wobble(job: Job, problem: Problem) -> float:
    """The K [1/m] that the design gives all of the ducts in the evidence; NaN if it gives none, or several."""
    tendons = np.unique(problem.evidence.tendon)
    wobbles = job.tendons.wobble[tendons[~job.tendons.free[tendons]]]
    return float(wobbles.mean()) if len(wobbles) and np.ptp(wobbles) <= _SAME_WOBBLE * wobbles.max() else np.nan
