"""What a friction test should read, by the product's own mechanics.

Each jack's loss is a kink, and the strand in each jack a straight without friction, so the plateau and the
unloading line need no formula of their own.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, IntArray, known, otherwise
from stressfield.job.log import ANCHORAGE_IN, ANCHORAGE_REMOVED, END_B
from stressfield.job.tendons import Tendons
from stressfield.mechanics.ducts import Ducts, Shapes
from stressfield.mechanics.force import ForceLine
from stressfield.reduction.cycles import Cycles


class Response(NamedTuple):
    """One row a trial."""

    passive: FloatArray  # p2
    area: FloatArray  # ∫F dx, jacks included


@dataclass(frozen=True)
class Rig:
    """Each cycle's tendon from its active end, with a jack at either end."""

    cycles: Cycles
    shapes: Shapes
    in_duct: FloatArray  # 1 for each segment that has friction, else 0
    kinks: IntArray  # the segments that stand for the two jacks' losses
    length: FloatArray  # in the duct, for each cycle
    angle: FloatArray
    anchorage_loss: float  # where runs with and without it have measured that; else NaN

    @classmethod
    def of(cls, tendons: Tendons, cycles: Cycles, anchorage_loss: float = np.nan) -> "Rig":
        own = tendons.shapes.take(cycles.tendon)
        ducted = 1.0 * ~tendons.free[cycles.tendon]
        grip = otherwise(cycles.grip, 0.0)
        pieces: list[FloatArray] = [np.zeros((5, 0))]
        for cycle, stop in enumerate(np.cumsum(own.counts)):
            span = slice(stop - own.counts[cycle], stop)
            in_duct = np.full(own.counts[cycle], ducted[cycle])
            tendon = np.stack([own.length[span], own.angle[span], in_duct, *own.own_coefficients[span].T])
            near, far = (np.array([[0, length], [0, 0], [0, 0], *[[np.nan] * 2] * 2]) for length in grip[cycle])
            pieces += [near, tendon[:, ::-1] if cycles.active[cycle] == END_B else tendon, far[:, ::-1]]
        length, angle, in_duct, *coefficients = np.hstack(pieces)
        counts = own.counts + 4
        kinks = np.column_stack([np.cumsum(counts) - counts, np.cumsum(counts) - 1])
        # A segment with its own μ or K keeps it, and says nothing about the system's.
        fits_mu, fits_wobble = np.isnan(own.own_coefficients).T
        whole = (ducted * own.total(values) for values in (own.length * fits_wobble, own.angle * fits_mu))
        shapes = Shapes(counts, length, angle, np.column_stack(coefficients))
        return cls(cycles, shapes, in_duct, kinks, next(whole), next(whole), anchorage_loss)

    @property
    def c_holds_anchorage(self) -> bool:
        """If not, the c of the fit is that of the rams alone."""
        return bool(np.isnan(self.anchorage_loss) and (self.cycles.anchorage != ANCHORAGE_REMOVED).any())

    def part_of(self, c: float) -> float:
        """Of a system's whole c, the part that the fit uses."""
        return c if np.isnan(self.anchorage_loss) else min(c / (1 - self.anchorage_loss), 1.0)

    @property
    def has_gauges(self) -> bool:
        return bool(self._gauges.any())

    @property
    def known_ram_loss(self) -> float:
        """-ln of the rams' mean efficiency, if every gauge's is known."""
        efficiency = self.cycles.efficiency[self._gauges]
        return float(-np.log(efficiency).mean()) if len(efficiency) else np.nan

    @property
    def _gauges(self) -> np.ndarray:
        read = np.column_stack([self.cycles.groups.any(known(force)) for force in self.cycles.force.T])
        return read & ~self.cycles.is_cell

    def ram_loss(self, c: FloatArray, ram_share: FloatArray) -> FloatArray:
        """The ram's part of -ln c."""
        share = ram_share if self.c_holds_anchorage else 1.0
        return otherwise(np.full_like(c, self.known_ram_loss), -np.log(c) * share * self.has_gauges)

    def _beside_the_rams(self, rest_of_c: FloatArray) -> FloatArray:
        """The loss at each end of each cycle that is not in a ram. A marked run has no anchorage at its passive end."""
        marks = self.cycles.anchorage
        is_in = np.column_stack([marks == ANCHORAGE_IN, np.zeros(len(marks), dtype=bool)])
        if self.c_holds_anchorage:
            return rest_of_c * (is_in | (marks == "")[:, None])
        return rest_of_c - np.log1p(-np.nan_to_num(self.anchorage_loss)) * is_in

    def respond(
        self,
        mu: FloatArray,
        wobble: FloatArray,
        c: FloatArray,
        ram_share: FloatArray,
        cycle: IntArray,
        highest: FloatArray,
        p1: FloatArray,
    ) -> Response:
        """For readings at `p1` after `highest`. μ and K have a row a trial and a column a cycle."""
        cycles, shapes, trials = self.cycles, self.shapes, len(c)
        ram = self.ram_loss(c, ram_share)[:, None, None]
        own_ram = np.where(cycles.is_cell, 0.0, np.where(known(cycles.efficiency), -np.log(cycles.efficiency), ram))
        friction = self.in_duct * shapes.friction(mu, wobble)
        friction[:, self.kinks] = np.maximum(self._beside_the_rams(-np.log(c)[:, None, None] - ram) + own_ram, 0.0)
        ducts = Ducts.build(np.tile(shapes.counts, trials), np.tile(shapes.length, trials), friction.ravel())

        # A certificate holds for a ram that pulls. The passive one is pulled, so work in bare gauge forces.
        to_bare = np.exp(ram * cycles.through_table)[:, cycle]
        line = ForceLine.slack(ducts.take((len(shapes.counts) * np.arange(trials)[:, None] + cycle).ravel()))
        line = line.moved((highest * to_bare[..., 0]).ravel()).moved((p1 * to_bare[..., 0]).ravel())
        return Response(line.at_ends[:, 1].reshape(trials, -1) / to_bare[..., 1], line.area().reshape(trials, -1))
