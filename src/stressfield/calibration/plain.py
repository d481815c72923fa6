"""A laboratory's plain least squares: ln(p1/p2) = μθ + KL over the tendons, with no jack loss and no weights."""

from math import nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import known
from stressfield.calibration.response import Rig
from stressfield.job.log import ANCHORAGE_REMOVED

_LEAST_CONTRAST = 1e-3  # between the tendons' angles per metre; below it the equations have no single solution


class PlainFit(NamedTuple):
    """It gives no interval, and a coefficient may come out negative."""

    mu: float = nan
    wobble: float = nan


def plain_least_squares(rig: Rig, wobble: float = nan) -> PlainFit:
    """Each tendon's ratio is the slope of p2 against p1 over its loading steps. With `wobble`, only μ is solved for."""
    cycles, cycle = rig.cycles, rig.cycles.groups.of_row
    p1, p2 = cycles.force.T
    used = ~cycles.excluded & ~cycles.unloading & known(p2) & (p1 > 0) & (rig.length > 0)[cycle]
    if (cycles.anchorage == ANCHORAGE_REMOVED).any():
        used &= (cycles.anchorage == ANCHORAGE_REMOVED)[cycle]
    shapes, losses = [], []
    for tendon in np.unique(cycles.tendon[cycle[used & (p2 > 0)]]):
        own = used & (cycles.tendon[cycle] == tendon)
        losses.append(-np.log(p1[own] @ p2[own] / (p1[own] @ p1[own])))
        shapes.append((rig.angle[cycle[own][0]], rig.length[cycle[own][0]]))
    if not shapes:
        return PlainFit()
    angle, length = np.array(shapes).T
    if not angle.any():
        return PlainFit()
    if not np.isnan(wobble):
        return PlainFit(float(angle @ (losses - wobble * length) / (angle @ angle)), wobble)
    if np.ptp(angle / length) < _LEAST_CONTRAST * np.max(angle / length):
        return PlainFit()
    return PlainFit(*np.linalg.lstsq(np.array(shapes), np.array(losses), rcond=None)[0].tolist())
