"""A tendon whose own friction test shows that much less force arrives than the design counts on."""

import numpy as np

from stressfield.arrays import any_of, known, otherwise
from stressfield.findings import Finding, Outcomes, not_checked, say
from stressfield.job.coefficients import Coefficients
from stressfield.job.facts import published_range
from stressfield.prediction.case import Case
from stressfield.reduction.transmission import duct_friction, measure_transmissions, stands_apart

_SAME_LENGTH = 0.01


def check_transmission(case: Case) -> Outcomes:
    """Elongation hardly shows friction, so such a tendon can be well inside its band."""
    job, tendons = case.job, case.job.tendons
    if not len(job.tests):
        return
    tested = measure_transmissions(job)
    designed = duct_friction(job, tendons.mu, tendons.wobble)
    in_use = duct_friction(job, case.model.mu, case.model.wobble)
    roughest = duct_friction(
        job, *(otherwise(getattr(tendons, name), published_range(name)[1]) for name in ("mu", "wobble"))
    )
    for tendon, own in tested.items():
        is_unexplained = own.is_far_below(in_use[tendon]) or stands_apart(job, tendon, tested, designed)
        if own.is_far_below(designed[tendon]) and is_unexplained:
            values = {"measured": own.lowest, "design": own.expected(designed[tendon])}
            yield Finding(tendon, say("low_transmission.design", own.where, **values))
        elif np.isnan(designed[tendon]) and own.is_far_below(roughest[tendon]):
            values = {"measured": own.lowest, "least": own.expected(roughest[tendon])}
            yield Finding(tendon, say("low_transmission.any_duct", own.where, **values))
    has_both_ends = (job.tests.tendon >= 0) & known(job.tests.value[:, 1])
    was_compared = np.isin(np.arange(len(tendons)), list(tested)) & known(designed) & (not job.tests.errors)
    yield not_checked(
        "transmission", any_of(job.tests.tendon, has_both_ends, len(tendons)) & ~was_compared & ~tendons.free
    )


def check_saved_transmission(coefficients: Coefficients, case: Case) -> Outcomes:
    """For a job that has a saved calibration, and not the tests behind it."""
    tendons, tested_here = case.job.tendons, set(case.job.tests.tendon.tolist())
    for system in coefficients.by_system.values():
        for name, length in system.standing_apart.items():
            is_it = (tendons.name == name) & ~(np.abs(tendons.length / length - 1) > _SAME_LENGTH)
            found = (tendon for tendon in np.flatnonzero(is_it).tolist() if tendon not in tested_here)
            yield from (Finding(tendon, say("low_transmission.saved")) for tendon in found)
