"""What an elongation is a measure of, and the one conversion between two such measures."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, Columns, FloatArray

BEFORE_SEATING, AFTER_SEATING = "before seating", "after seating"
# What a jack's own length of strand is taken to stretch, and to recover at seating, where its grip_length is not known.
GUESSED_STRETCH = 0.004
GUESSED_SEATING = 0.006  # m, where none is given
EXTRA_SEATING = 0.003  # m: how far an end may seat beyond the design's value
EXTRA_SEATING_SHARE = 0.05  # of the elongation, which all ends together may lose by that
MOST_SEATING = 0.02  # m, of any system's wedges


class Allowances(NamedTuple):
    """What lies between one basis and another, for one pull at one end."""

    jack_stretch: FloatArray | float  # m, of the strand in the jack
    seating: FloatArray | float  # m
    from_zero: BoolArray | bool  # the strand moves from zero force, which at a second end it does not


@dataclass(frozen=True)
class Basis(Columns):
    """The basis of each of several elongations.

    The plain basis is the mechanics' own: from zero force, anchor to anchor, before seating.
    """

    start: FloatArray  # the fraction of the jacking force that it is counted from
    after_seating: BoolArray
    with_jack: BoolArray  # the stretch of the strand in the jack is part of it

    def from_plain(self, plain: FloatArray | float, allowances: Allowances) -> FloatArray:
        """Bring elongations [m] from the plain basis to this one."""
        travel = plain + np.where(self.with_jack, allowances.jack_stretch, 0.0)
        return travel * self._counted(allowances) - np.where(self.after_seating, allowances.seating, 0.0)

    def to_plain(self, elongation: FloatArray, allowances: Allowances) -> FloatArray:
        """Bring elongations [m] from this basis to the plain one."""
        return (elongation - self.from_plain(0.0, allowances)) / self._counted(allowances)

    def describe(self, index: int) -> str:
        """One basis in words, such as "from 20 % of the force, before seating"."""
        parts = []
        if self.start[index] > 0:
            parts.append(f"from {100 * self.start[index]:g} % of the force")
        parts.append(AFTER_SEATING if self.after_seating[index] else BEFORE_SEATING)
        if self.with_jack[index]:
            parts.append("with the strand in the jack")
        return ", ".join(parts)

    def _counted(self, allowances: Allowances) -> FloatArray:
        return np.where(allowances.from_zero, 1 - self.start, 1.0)
