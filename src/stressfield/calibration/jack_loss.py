"""The c of a calibration: the value that is assumed where the tests cannot give one, and what is reported."""

from collections.abc import Mapping
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import known
from stressfield.calibration.anchorage import AnchorageLoss
from stressfield.calibration.estimates import FITTED, FIXED, Estimate, not_determined
from stressfield.calibration.joint import Fit
from stressfield.calibration.response import Rig
from stressfield.findings import say
from stressfield.job.coefficients import AS_JACK_LOSS, AS_MEASURED, NOT_USED
from stressfield.job.job import Job
from stressfield.job.log import ANCHORAGE_IN, ANCHORAGE_REMOVED
from stressfield.reporting.catalogue import sentence

LOAD_CELLS, DESIGN, CERTIFICATES = "load cells", "design", "certificates"
_PRECISE_C = 0.005  # a standard error
# Our assumption: a ram may lose up to twice as much going down as going up. Two gauges show only the mean of the two.
_LESS_GOING_UP = 1 / 3


class Assumed(NamedTuple):
    """The c that we take, and why."""

    c: float
    basis: str
    mu_per_loss: float = nan  # how far μ would move if 1 % more were lost at each end
    wobble_per_loss: float = nan


def loses_nothing(rig: Rig) -> bool:
    """Load cells with no anchorage between them read the forces in the duct. That is no assumption."""
    return len(rig.cycles.tendon) > 0 and not rig.has_gauges and not rig.c_holds_anchorage


def c_to_assume(job: Job, rig: Rig) -> Assumed | None:
    """None where gauges were used, and neither the design nor a certificate says what they lose."""
    cycles, tendons = rig.cycles, job.tendons
    if not known(cycles.force[:, 1]).any():
        return None
    ram, design = float(np.exp(-rig.known_ram_loss)), 1 - float(tendons.jack_loss[cycles.tendon].mean())
    if not rig.has_gauges and not (design < 1 and (cycles.anchorage == ANCHORAGE_IN).any()):
        return Assumed(1.0, LOAD_CELLS)
    if design < 1 and (rig.c_holds_anchorage or isnan(ram)):
        is_beside_the_ram = (tendons.jack_loss_includes_ram[cycles.tendon] == "no").all() and not isnan(ram)
        whole = design * ram if is_beside_the_ram else float(np.fmin(design, ram))
        return Assumed(rig.part_of(whole), DESIGN)
    if not isnan(ram):
        return Assumed(ram, CERTIFICATES)
    is_certified = cycles.is_cell | cycles.through_table | known(cycles.efficiency)
    return Assumed(1.0, CERTIFICATES) if is_certified.all() else None


def shows_c(fit: Fit, assumed: Assumed) -> bool:
    """A rough c from a few ducts says less than the assumption, unless it rules the assumption out."""
    estimates, has_free_cable = fit.estimates(), not fit.problem.rig.length.all()
    # Ducts that happen to lose about the same look like a jack loss with no friction at all.
    if not has_free_cable and not isnan(estimates["mu"].limit + estimates["wobble"].limit):
        return False
    if fit.spread_of("c").error < _PRECISE_C:
        return True
    c, is_usable = estimates["c"], fit.noise.duct_freedom >= 1.5 or has_free_cable
    return c.status == FITTED and (is_usable or not c.low <= assumed.c <= c.high)


def use_in_production(job: Job, system: str, rig: Rig, fixed: Mapping[str, float], assumed: Assumed | None) -> str:
    """How c enters the prediction of the system's tendons."""
    if "jack_loss" in fixed:
        scheduled = job.tendons.jack_loss[job.tendons.scheduled & (job.tendons.system == system)]
        is_the_schedules = np.allclose(scheduled, fixed["jack_loss"], rtol=0, atol=1e-9)
        return AS_JACK_LOSS if is_the_schedules or not len(rig.cycles.tendon) else AS_MEASURED
    if "c" in fixed:
        return AS_MEASURED
    says_nothing_new = not len(rig.cycles.tendon) or assumed is not None
    return NOT_USED if says_nothing_new or (rig.cycles.anchorage == ANCHORAGE_REMOVED).all() else AS_MEASURED


def reported_c(
    of_the_rig: Estimate, rig: Rig, anchorage: AnchorageLoss | None, fixed: Mapping[str, float], is_assumed: bool
) -> Estimate:
    """The system's c, from the one that the fit used."""
    if "c" in fixed:
        return Estimate(FIXED, fixed["c"])
    c = of_the_rig._replace(is_assumed=is_assumed)
    if anchorage:
        return _with_anchorage(c, anchorage.estimate)
    if len(rig.cycles.tendon) and not rig.c_holds_anchorage:
        return not_determined(sentence(say("friction_test.c_without_anchorage")))
    return c


def for_loading(c: Estimate, rig: Rig) -> Estimate:
    """With an interval that also holds the c of a ram going up. All of the loss may be in the ram."""
    if c.status != FITTED or not rig.has_gauges:
        return c
    return c._replace(high=min(c.high / c.value**_LESS_GOING_UP, 1.0))


def _with_anchorage(c: Estimate, loss: Estimate) -> Estimate:
    passed = 1 - loss.value
    if c.is_assumed or isnan(c.value):
        return c._replace(value=c.value * passed, limit=c.limit * passed)
    below, above = (c.value - c.low, c.high - c.value) if c.status == FITTED else (0.0, 0.0)
    value = c.value * passed
    low, high = np.hypot(below, loss.high - loss.value), np.hypot(above, loss.value - loss.low)
    return Estimate(FITTED, value, value - float(low), min(value + float(high), 1.0))
