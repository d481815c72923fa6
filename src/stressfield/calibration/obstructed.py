"""An obstructed duct among few tendons. A fit would take it for the system's friction, and excuse the others."""

from collections.abc import Mapping

from stressfield.job.job import Job
from stressfield.reduction.transmission import Transmission, duct_friction, friction_by_the_others

_BLOCKED = 0.05  # no duct passes so little
_MOST_DUCTS = 4  # among more, the outliers of the fit show it
_PLAINLY = 4.0  # standard deviations


def find_obstructed(job: Job, tested: Mapping[int, Transmission]) -> list[int]:
    """Of one system's tested ducts, those that are blocked; or one that is far below the design and the others."""
    if blocked := [tendon for tendon, own in tested.items() if own.measured < _BLOCKED]:
        return blocked
    designed = duct_friction(job, job.tendons.mu, job.tendons.wobble)
    suspects = [tendon for tendon, own in tested.items() if own.is_far_below(designed[tendon])]
    if len(suspects) != 1 or len(tested) > _MOST_DUCTS:
        return []
    own, (expected, error) = tested[suspects[0]], friction_by_the_others(job, suspects[0], tested)
    return suspects if own.is_far_below(expected) and own.friction > expected + _PLAINLY * error else []
