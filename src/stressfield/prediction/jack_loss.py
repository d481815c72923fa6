"""How much of a jack loss still applies, so that no part of it is taken off twice.

c has two parts, the ram's and the anchorage's. A certificate or an efficiency has already taken the
ram's part off a force; a load cell never had it.
"""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, known, otherwise, pick
from stressfield.job.coefficients import Coefficients
from stressfield.job.job import Job
from stressfield.job.tendons import Tendons
from stressfield.reduction.result import Reduction


class Share(NamedTuple):
    """The share of the jack table's force that reaches the tendon. They differ where it cannot be told."""

    used: FloatArray
    other: FloatArray  # the far end of its range


class _Forces(NamedTuple):
    """Where each of several forces came from."""

    tendon: IntArray
    bare: BoolArray  # the ram's friction is still in it
    unknown_table: BoolArray  # whether it is cannot be told
    assumed_table: BoolArray  # it is taken as bare, but may not be
    efficiency: FloatArray  # of the ram, where its table shows that


def share_as_pulled(job: Job, reduction: Reduction, coefficients: Coefficients | None = None) -> Share:
    """For each pull, on the jack that made it."""
    runs = reduction.pulls.runs
    gauges = reduction.gauges.take(runs.last_row)
    efficiency = pick(job.jacks.efficiency, gauges.certificate)
    forces = _Forces(runs.tendon, gauges.bare, gauges.unknown_table, gauges.assumed_table, efficiency)
    return _share(job.tendons, coefficients, forces)


def share_on_any_jack(job: Job, coefficients: Coefficients | None) -> Share:
    """For each tendon: the highest that is used on any jack that may serve it, and the value furthest from that."""
    jacks, everyone = job.jacks.serving(job.tendons.jack), np.arange(len(job.tendons))
    bare = np.append(job.jacks.bare | ~job.jacks.converts, True)
    never = np.zeros(len(everyone), dtype=bool)
    columns = np.where(jacks >= 0, jacks, jacks[:, :1]).T if jacks.size else [np.full(len(everyone), -1)]
    shares = np.array(
        [
            _share(
                job.tendons, coefficients, _Forces(everyone, bare[own], never, never, pick(job.jacks.efficiency, own))
            )
            for own in columns
        ]
    )
    used, options = shares[:, 0].max(axis=0), shares.reshape(-1, len(everyone))
    return Share(used, options[np.abs(options - used).argmax(axis=0), everyone])


def _share(tendons: Tendons, coefficients: Coefficients | None, forces: _Forces) -> Share:
    if coefficients is None:
        return _of_the_design(tendons, tendons.jack_loss, forces)
    design = _of_the_design(tendons, otherwise(coefficients.of_each(tendons, "jack_loss"), tendons.jack_loss), forces)
    c, holds_ram, tested_ram = (
        coefficients.of_each(tendons, name)[forces.tendon] for name in ("c", "c_holds_ram", "ram_efficiency")
    )
    with_ram = _less_the_ram(c, forces._replace(efficiency=otherwise(tested_ram, forces.efficiency)))
    # The tests did not see a ram, so a bare gauge may lose as much as the design allows for.
    may_lose_more = forces.bare | forces.unknown_table
    without_ram = Share(c, np.where(may_lose_more, np.minimum(c, 1 - tendons.jack_loss[forces.tendon]), c))
    return _either(known(c), _either(holds_ram > 0, with_ram, without_ram), design)


def _of_the_design(tendons: Tendons, jack_loss: FloatArray, forces: _Forces) -> Share:
    """`jack_loss` is taken as it stands. Beside a ram's known efficiency, it may be that same loss again."""
    c, includes_ram = 1 - jack_loss[forces.tendon], tendons.jack_loss_includes_ram[forces.tendon]
    with_ram = _less_the_ram(c, forces)
    may_include_ram = (includes_ram == "") & known(forces.efficiency)
    return _either(includes_ram == "yes", with_ram, Share(c, np.where(may_include_ram, np.maximum(*with_ram), c)))


def _less_the_ram(c: FloatArray, forces: _Forces) -> Share:
    """What is left of a c that holds the ram's part."""
    anchorage = np.minimum(c / forces.efficiency, 1.0)
    most, least = otherwise(anchorage, 1.0), otherwise(anchorage, c)
    if_bare = Share(c, np.where(forces.assumed_table, most, c))
    return _either(forces.bare, if_bare, Share(most, np.where(forces.unknown_table, c, least)))


def _either(condition: BoolArray, if_so: Share, if_not: Share) -> Share:
    return Share(*(np.where(condition, one, other) for one, other in zip(if_so, if_not, strict=True)))
