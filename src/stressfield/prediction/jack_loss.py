"""How much of a fitted jack loss still applies, so that no part of it is taken off twice.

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

    most: FloatArray
    least: FloatArray


def share_as_pulled(job: Job, reduction: Reduction, coefficients: Coefficients) -> Share:
    """For each pull, on the jack that made it."""
    runs = reduction.pulls.runs
    gauges = reduction.gauges.take(runs.last_row)
    efficiency = pick(job.jacks.efficiency, gauges.certificate)
    return _share(job.tendons, coefficients, runs.tendon, gauges.bare, gauges.unknown_table, efficiency)


def share_on_any_jack(job: Job, coefficients: Coefficients | None) -> Share:
    """For each tendon, over all the jacks that may serve it."""
    jacks, everyone = job.jacks.serving(job.tendons.jack), np.arange(len(job.tendons))
    bare = np.append(job.jacks.bare | ~job.jacks.converts, True)
    shares = [
        _share(job.tendons, coefficients, everyone, bare[column], everyone < 0, pick(job.jacks.efficiency, column))
        for column in (np.where(jacks >= 0, jacks, jacks[:, :1]).T if jacks.size else [np.full(len(everyone), -1)])
    ]
    return Share(np.max([share.most for share in shares], axis=0), np.min([share.least for share in shares], axis=0))


def _share(
    tendons: Tendons,
    coefficients: Coefficients | None,
    tendon: IntArray,
    bare: BoolArray,
    unknown_table: BoolArray,
    efficiency: FloatArray,
) -> Share:
    """For forces that are `bare` gauge forces, or came through a table of that ram `efficiency`."""
    design = 1 - tendons.jack_loss[tendon]
    if coefficients is None:
        return Share(design, design)
    c, holds_ram, tested_ram = (
        coefficients.of_each(tendons, name)[tendon] for name in ("c", "c_holds_ram", "ram_efficiency")
    )
    anchorage = np.minimum(c / otherwise(tested_ram, efficiency), 1.0)
    with_ram = Share(
        np.where(bare, c, otherwise(anchorage, 1.0)), np.where(bare | unknown_table, c, otherwise(anchorage, c))
    )
    # The tests did not see a ram, so a bare gauge may lose as much as the design allows for.
    without_ram = Share(c, np.where(bare | unknown_table, np.minimum(c, design), c))
    return Share(
        *(
            np.where(known(c), np.where(holds_ram > 0, gauged, celled), design)
            for gauged, celled in zip(with_ram, without_ram, strict=True)
        )
    )
