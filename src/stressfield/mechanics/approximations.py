"""The simpler formulas that drawings use, for one end pulled with a unit force."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray
from stressfield.mechanics.ducts import Ducts


class Set(NamedTuple):
    length: FloatArray  # NaN where it would pass the far end, and the model does not hold
    anchor: FloatArray


def linear_set(slope: FloatArray, lost_area: FloatArray, length: FloatArray) -> Set:
    """With the force falling evenly, by `slope` a metre."""
    reach = np.sqrt(lost_area / np.where(slope > 0, slope, np.nan))
    reach = np.where(reach <= length, reach, np.nan)
    return Set(reach, 1 - 2 * slope * reach)


def mirror_set(ducts: Ducts, lost_area: FloatArray) -> Set:
    """With the force line reflected about its value at the end of the set."""
    end = ducts.end
    low, high = np.zeros(len(lost_area)), end.distance + end.friction
    for _ in range(50):
        middle = (low + high) / 2
        point = ducts.at_path(middle)
        short = 2 * (point.falling - point.distance * np.exp(-point.friction)) < lost_area
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    holds = 2 * (end.falling - end.distance * np.exp(-end.friction)) >= lost_area
    return Set(np.where(holds, point.distance, np.nan), np.where(holds, 2 * np.exp(-point.friction) - 1, np.nan))


def mean_force_share(friction: FloatArray) -> FloatArray:
    """The mean force over the jack's, (1 - exp(-φ)) / φ, where friction φ is spread evenly along the length."""
    has_none = friction == 0
    return np.where(has_none, 1.0, -np.expm1(-friction) / np.where(has_none, 1.0, friction))
