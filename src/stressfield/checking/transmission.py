"""A tendon whose own friction test shows that much less force arrives than the design counts on."""

from collections.abc import Mapping

import numpy as np

from stressfield.arrays import FloatArray
from stressfield.findings import Finding, Outcomes, say
from stressfield.prediction.case import Case
from stressfield.reduction.transmission import Transmission, duct_friction, measure_transmissions


def check_transmission(case: Case) -> Outcomes:
    """Elongation hardly shows friction, so such a tendon can be well inside its band."""
    job = case.job
    if not len(job.tests):
        return
    tested = measure_transmissions(job)
    designed = duct_friction(job, job.tendons.mu, job.tendons.wobble)
    in_use = duct_friction(job, case.model.mu, case.model.wobble)
    for tendon, own in tested.items():
        is_explained = not own.is_far_below(in_use[tendon]) and _is_shared(case, own, tested, designed)
        if own.is_far_below(designed[tendon]) and not is_explained:
            values = {"measured": own.measured, "design": own.expected(designed[tendon])}
            yield Finding(tendon, say("low_transmission", own.where, **values))


def _is_shared(case: Case, own: Transmission, tested: Mapping[int, Transmission], designed: FloatArray) -> bool:
    """Whether another tendon of its system has at least half of its excess. A fit to it alone explains any fault."""
    system = case.job.tendons.system
    others = [each for each in tested.values() if each is not own and system[each.tendon] == system[own.tendon]]
    with np.errstate(divide="ignore", invalid="ignore"):
        excess = {each.tendon: each.friction / designed[each.tendon] - 1 for each in (own, *others)}
    return any(excess[each.tendon] >= excess[own.tendon] / 2 for each in others)
