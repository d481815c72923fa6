"""What Bergfelt reads off one cycle's diagram, each figure with the arithmetic that gives it."""

from math import nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, IntArray, known
from stressfield.job.job import Job
from stressfield.reduction.cycles import Cycles

_HOLDS = 0.99  # of its peak: p2 has not begun to fall
_LOW_FORCE = 0.1  # of the peak


class Ratio(NamedTuple):
    what: str
    working: str
    value: float


def force_ratios(job: Job, cycles: Cycles, cycle: int, rows: BoolArray) -> list[Ratio]:
    """r = c²·exp(-μα - KL) three ways: from loading, from unloading, and from the drop between them."""
    p1, p2 = cycles.force.T
    rows = rows & known(p2) & (p1 > _LOW_FORCE * cycles.peak[cycle])
    peak = np.flatnonzero(rows & ~cycles.unloading & (p1 >= _HOLDS * cycles.peak[cycle]))[-1:]
    if not len(peak) or p2[peak[0]] <= 0:
        return []
    # Shown in the unit that they were typed in, unless two different jacks had to be turned into forces.
    per_typed = cycles.force[peak[0]] / job.tests.value[cycles.row[peak[0]]]
    typed_unit = job.display.units["pressure" if job.tests.is_pressure[cycles.row[peak[0]], 0] else "force"]
    size = per_typed[0] * typed_unit.size if np.isclose(*per_typed) else job.display.units["force"].size

    def quotient(what: str, top: tuple[IntArray, int], bottom: tuple[IntArray, int]) -> Ratio:
        above, below = cycles.force[top].sum() / size, cycles.force[bottom].sum() / size
        return Ratio(what, f"{above:.5g} / {below:.5g}", float(above / below))

    ratios = [quotient("loading", (peak, 1), (peak, 0))]
    holding = rows & cycles.unloading & (p2 >= _HOLDS * p2[peak[0]])
    falling, knee = np.flatnonzero(rows & cycles.unloading & ~holding & (p2 > 0)), np.flatnonzero(holding)[-1:]
    # The last row on the plateau is where p2 starts to fall only if it lies on the unloading line. With no
    # such line, it must at least be near where the loading ratio puts it.
    most = 1.02 * p1[falling].sum() / p2[falling].sum() if len(falling) else min(1.2 * ratios[0].value, 1.0)
    knee = knee[p1[knee] <= most * p2[knee]]
    if len(down := np.concatenate([knee, falling])):
        ratios.append(quotient("unloading" + " (sums)" * (len(down) > 1), (down, 0), (down, 1)))
    if len(knee):
        drop = quotient("drop", (knee, 0), (peak, 0))
        ratios.append(Ratio(drop.what, f"sqrt({drop.working})", drop.value**0.5))
    return ratios


def loading_line(cycles: Cycles, rows: BoolArray) -> tuple[float, float]:
    """Elongation against p1: slope and datum."""
    up = rows & ~cycles.unloading & known(cycles.elongation)
    if len(np.unique(cycles.force[up, 0])) < 2:
        return nan, nan
    slope, datum = np.polyfit(cycles.force[up, 0], cycles.elongation[up], 1)
    return float(slope), float(datum)


def elongation_ratios(cycles: Cycles, cycle: int, rows: BoolArray) -> list[Ratio]:
    """On a free cable, an elongation is held coming down by c² of the force that gave it going up."""
    slope, datum = loading_line(cycles, rows)
    travel, peak = cycles.elongation - datum, cycles.peak[cycle]
    down = rows & cycles.unloading & (travel < 0.95 * slope * peak) & (cycles.force[:, 0] > _LOW_FORCE * peak)
    if not travel[down].sum() > 0:
        return []
    going_up, coming_down = 1e3 * slope * cycles.force[down, 0].sum(), 1e3 * travel[down].sum()
    return [Ratio("elongation up and down (sums)", f"{going_up:.5g} / {coming_down:.5g}", going_up / coming_down)]
