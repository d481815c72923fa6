"""How much of the force each tested tendon passed to its far end, straight from the readings and with no fit."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, known, otherwise
from stressfield.errors import JobError
from stressfield.job.job import Job
from stressfield.job.log import ANCHORAGE_IN, ANCHORAGE_REMOVED
from stressfield.reduction.cycles import Cycles, read_cycles

# Our assumption of how much sound ducts differ, as a fraction of their friction, where too few were tested to tell.
USUAL_SCATTER = 0.08
_ROUGHEST_ESTIMATE = 0.25  # of a friction
# Our own limits.
_LEAST_TRANSMISSION = 0.9  # of the expected
_MOST_FRICTION = 1.25


class Transmission(NamedTuple):
    """The passive end's force over the active end's, while loading."""

    tendon: int
    measured: float  # the mean of its runs
    lowest: float
    of_the_rig: float  # what the jacks and anchorages alone are taken to pass
    rig: frozenset[tuple[bool, bool, str]]  # each run's two kinds of sensor, and its anchorage
    where: str

    @property
    def friction(self) -> float:
        """The duct's own μα + KL, in its worst run."""
        return float(-np.log(self.lowest / self.of_the_rig))

    def expected(self, friction: float) -> float:
        """On the same rig, for a duct with this μα + KL."""
        return self.of_the_rig * float(np.exp(-friction))

    def is_far_below(self, friction: float) -> bool:
        """Whether both the force that arrives and the friction are plainly worse than for this μα + KL."""
        loses_force = self.lowest < _LEAST_TRANSMISSION * self.expected(friction)
        return bool(loses_force and self.friction > _MOST_FRICTION * friction)


def measure_transmissions(job: Job) -> dict[int, Transmission]:
    """By tendon, for the ducts. A tendon whose loads cannot be compared is missing; `calibrate` names its rows."""
    tests, tendons = job.tests, job.tendons
    # A faulty duct is excluded so that it does not spoil the fit. That does not make it sound.
    with_every_row = (
        replace(job, tests=replace(tests, excluded=np.zeros(len(tests), dtype=bool))) if tests.excluded.any() else job
    )
    found: dict[int, Transmission] = {}
    for tendon in np.unique(tests.tendon[tests.tendon >= 0]).tolist():
        rows = np.flatnonzero((tests.tendon == tendon) & known(tests.value[:, 0]))
        with suppress(JobError):
            cycles = read_cycles(with_every_row if tests.excluded[rows].all() else job, rows)
            if own := _of_tendon(job, tendon, cycles):
                found[tendon] = own
    # A free cable has no friction, so it shows what its rig loses.
    rigs = {
        (tendons.system[each], own.rig): min(own.measured, 1.0) for each, own in found.items() if tendons.free[each]
    }
    return {
        tendon: own._replace(of_the_rig=rigs.get((tendons.system[tendon], own.rig), own.of_the_rig))
        for tendon, own in found.items()
        if not tendons.free[tendon]
    }


def duct_friction(job: Job, mu: FloatArray, wobble: FloatArray) -> FloatArray:
    """Each tendon's μα + KL from end to end; NaN where its shape or a coefficient is not known."""
    shapes = job.tendons.shapes
    return shapes.total(shapes.friction(mu, wobble))


def stands_apart(job: Job, tendon: int, tested: Mapping[int, Transmission], designed: FloatArray) -> bool:
    """Whether it is far below its design, and the other tendons of its system do not share that.

    A fit to few tendons explains any one of them, so the fit cannot tell this.
    """
    own, system = tested[tendon], job.tendons.system
    if not own.is_far_below(designed[tendon]):
        return False
    expected, error = friction_by_the_others(job, tendon, tested)
    if error < _ROUGHEST_ESTIMATE * expected:
        return own.is_far_below(expected)
    others = [each for each in tested.values() if each is not own and system[each.tendon] == system[tendon]]
    factors = [each.friction / designed[each.tendon] for each in others if designed[each.tendon] > 0]
    if not (factors and any(each.is_far_below(designed[each.tendon]) for each in others)):
        return True
    return own.is_far_below(designed[tendon] * float(np.median(factors)))


def friction_by_the_others(job: Job, tendon: int, tested: Mapping[int, Transmission]) -> tuple[float, float]:
    """The μα + KL that its system's other tested ducts give for its shape, and the standard deviation about that.

    Both are NaN if its shape is not a combination of theirs.
    """
    tendons = job.tendons
    shapes = np.column_stack([tendons.angle, tendons.length / 100])  # of about one size
    others = [
        each
        for each in tested
        if each != tendon and tendons.system[each] == tendons.system[tendon] and known(shapes[each]).all()
    ]
    if not others or np.isnan(shapes[tendon]).any():
        return np.nan, np.nan
    friction = np.array([max(tested[each].friction, 0.01) for each in others])
    weights = np.linalg.lstsq((shapes[others] / friction[:, None]).T, shapes[tendon], rcond=None)[0] / friction
    if not np.allclose(weights @ shapes[others], shapes[tendon], rtol=0.05, atol=0.01):
        return np.nan, np.nan
    expected = float(weights @ friction)
    return expected, USUAL_SCATTER * float(np.hypot(np.linalg.norm(weights * friction), expected))


def _of_tendon(job: Job, tendon: int, cycles: Cycles) -> Transmission | None:
    ratios = cycles.loading_ratios(~cycles.excluded)
    ratios = np.where(ratios > 1 / _LEAST_TRANSMISSION, 1 / ratios, ratios)  # the two ends were swapped
    used = known(ratios)
    if (used & (cycles.anchorage == ANCHORAGE_REMOVED)).any():
        used &= cycles.anchorage != ANCHORAGE_IN
    if not used.any():
        return None
    design_c = 1 - job.tendons.jack_loss[tendon]
    at_each_end = np.where(cycles.is_cell, 1.0, np.minimum(design_c, otherwise(cycles.efficiency, 1.0)))
    is_in = cycles.anchorage == ANCHORAGE_IN
    at_each_end[is_in, 0] = np.minimum(at_each_end[is_in, 0], design_c)
    return Transmission(
        tendon,
        float(ratios[used].mean()),
        float(ratios[used].min()),
        float(at_each_end[used].prod(axis=1).mean()),
        frozenset(zip(*cycles.is_cell[used].T.tolist(), cycles.anchorage[used], strict=True)),
        job.tests.cells.span(cycles.row[used[cycles.groups.of_row]]),
    )
