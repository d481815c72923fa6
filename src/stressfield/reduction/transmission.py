"""How much of the force each tested tendon passed to its far end, straight from the readings and with no fit."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, known, otherwise
from stressfield.errors import JobError
from stressfield.job.job import Job
from stressfield.job.log import ANCHORAGE_IN, ANCHORAGE_REMOVED
from stressfield.reduction.cycles import Cycles, read_cycles

# Our own limits. Ducts in good order differ by about 8 % of their friction.
LEAST_TRANSMISSION = 0.9  # of the designed
_MOST_FRICTION = 1.25


class Transmission(NamedTuple):
    """The passive end's force over the active end's, while loading."""

    tendon: int
    measured: float
    of_the_rig: float  # what the jacks and anchorages alone are taken to pass
    where: str

    @property
    def friction(self) -> float:
        """The duct's own μα + KL."""
        return float(-np.log(self.measured / self.of_the_rig))

    def expected(self, friction: float) -> float:
        """On the same rig, for a duct with this μα + KL."""
        return self.of_the_rig * float(np.exp(-friction))

    def is_far_below(self, friction: float) -> bool:
        """Whether both the force that arrives and the friction are plainly worse than for this μα + KL."""
        return (
            self.measured < LEAST_TRANSMISSION * self.expected(friction) and self.friction > _MOST_FRICTION * friction
        )


def measure_transmissions(job: Job) -> dict[int, Transmission]:
    """By tendon, for the ducts. Tests that cannot be used are passed over here; `calibrate` names their rows."""
    tests, tendons = job.tests, job.tendons
    found: dict[int, Transmission] = {}
    for tendon in np.unique(tests.tendon[tests.tendon >= 0]).tolist():
        rows = np.flatnonzero((tests.tendon == tendon) & known(tests.value[:, 0]))
        with suppress(JobError):
            if own := _of_tendon(job, tendon, read_cycles(job, rows)):
                found[tendon] = own
    # A free cable has no friction, so it shows what the rig loses.
    rigs = {tendons.system[tendon]: min(own.measured, 1.0) for tendon, own in found.items() if tendons.free[tendon]}
    return {
        tendon: own._replace(of_the_rig=rigs.get(tendons.system[tendon], own.of_the_rig))
        for tendon, own in found.items()
        if not tendons.free[tendon]
    }


def duct_friction(job: Job, mu: FloatArray, wobble: FloatArray) -> FloatArray:
    """Each tendon's μα + KL from end to end; NaN where its shape or a coefficient is not known."""
    shapes = job.tendons.shapes
    return shapes.total(shapes.friction(mu, wobble))


def _of_tendon(job: Job, tendon: int, cycles: Cycles) -> Transmission | None:
    ratios = cycles.loading_ratios(~cycles.excluded)
    used = known(ratios)
    if (used & (cycles.anchorage == ANCHORAGE_REMOVED)).any():
        used &= cycles.anchorage == ANCHORAGE_REMOVED
    if not used.any():
        return None
    design_c = 1 - job.tendons.jack_loss[tendon]
    at_each_end = np.where(cycles.is_cell, 1.0, np.minimum(design_c, otherwise(cycles.efficiency, 1.0)))
    is_in = cycles.anchorage == ANCHORAGE_IN
    at_each_end[is_in, 0] = np.minimum(at_each_end[is_in, 0], design_c)
    where = job.tests.cells.span(cycles.row[used[cycles.groups.of_row]])
    return Transmission(tendon, float(ratios[used].mean()), float(at_each_end[used].prod(axis=1).mean()), where)
