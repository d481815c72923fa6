"""The steel's stress limits, and whether the schedule itself keeps them."""

import numpy as np

from stressfield.arrays import FloatArray, known, otherwise
from stressfield.findings import Statement, say
from stressfield.job.job import Job
from stressfield.job.rules import Rule, StressLimit
from stressfield.job.tendons import Tendons
from stressfield.mechanics.force import ForceLine
from stressfield.prediction.model import Model

_ROUNDED_FORCE = 1.001  # a force worked out from the limit and then rounded is not over it


def force_limit(tendons: Tendons, limit: StressLimit) -> FloatArray:
    return _nominal_area(tendons) * limit.stress(tendons.tensile_strength, tendons.yield_strength)


def schedule_warnings(job: Job, rule: Rule, model: Model, seated: ForceLine) -> list[Statement]:
    """At most one warning for the whole job: this is the designer's matter, not the crew's."""
    tendons = job.tendons
    after_seating = (seated.at_ends if rule.seated_limit_at == "anchorages" else seated.force).max(axis=1)
    can_tell = model.has_shape & known(model.seating) & known(tendons.jack_force)
    parts = []
    for key, force, limit in (
        ("warning.over_at_the_jack", tendons.highest_force, rule.jacking_limit),
        ("warning.over_after_seating", np.where(can_tell, after_seating, np.nan), rule.seated_limit),
    ):
        allowed = force_limit(tendons, limit)
        over = np.flatnonzero(force > _ROUNDED_FORCE * allowed)
        if over.size:
            worst = over[np.argmax((force / allowed)[over])]
            stress, most = (each[worst] / _nominal_area(tendons)[worst] for each in (force, allowed))
            names = tuple(tendons.name[over])
            parts.append(say(key, count=len(over), names=names, stress=stress, most=most, source=limit.source))
    return [say("warning.schedule_over_the_limit", details=tuple(parts))] if parts else []


def _nominal_area(tendons: Tendons) -> FloatArray:
    return tendons.strands * otherwise(tendons.strand_area, tendons.actual_strand_area)
