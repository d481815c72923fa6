"""Every reading that a fit can use, in one list, with how precise it is taken to be at first."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import BoolArray, Columns, FloatArray, IntArray, known
from stressfield.calibration.production import Production
from stressfield.reduction.cycles import WAVER, Cycles

GAUGE, CELL, ELONGATION, PRODUCTION = KINDS = range(4)

# The residuals scale each kind's precision, so these matter only where there are hardly any.
GAUGE_PRECISION, _CELL_PRECISION = 0.005, 0.0025  # of the peak
_RULE_PRECISION = 3e-4  # m
_PRODUCTION_PRECISION = 0.025


@dataclass(frozen=True)
class Evidence(Columns):
    kind: IntArray
    value: FloatArray
    precision: FloatArray
    tendon: IntArray
    cycle: IntArray  # -1 for production
    source: IntArray  # the place in the cycles' readings, or in the production tendons
    marked: BoolArray  # left out by the user, or as unlike
    unlike: BoolArray  # at a low step, or unloading, with plainly more friction

    @property
    def is_force(self) -> BoolArray:
        return self.kind <= CELL


def gather(cycles: Cycles, production: Production, unlike: BoolArray) -> Evidence:
    """`unlike` has one entry for each of the cycles' readings."""
    groups, each = cycles.groups, cycles.groups.of_row
    peak = cycles.peak[each]
    # With no force at either end there is nothing to compare, and one elongation only sets its own datum.
    forces = np.flatnonzero(known(cycles.force[:, 1]) & (cycles.force[:, 0] > WAVER * peak))
    travels = np.flatnonzero(known(cycles.elongation) & (groups.sum(known(cycles.elongation)) >= 2)[each])
    is_cell = cycles.is_cell[each[forces], 1]
    travel_range = (groups.max(cycles.elongation) + groups.max(-cycles.elongation))[each[travels]]
    readings, stressed = np.concatenate([forces, travels]), len(production.tendons)
    return Evidence(
        kind=np.concatenate(
            [np.where(is_cell, CELL, GAUGE), np.repeat([ELONGATION, PRODUCTION], [len(travels), stressed])]
        ),
        value=np.concatenate([cycles.force[forces, 1], cycles.elongation[travels], production.measured]),
        precision=np.concatenate(
            [
                np.where(is_cell, _CELL_PRECISION, GAUGE_PRECISION) * peak[forces],
                np.hypot(_RULE_PRECISION, GAUGE_PRECISION * travel_range),
                np.hypot(_RULE_PRECISION, _PRODUCTION_PRECISION * production.measured),
            ]
        ),
        tendon=np.concatenate([cycles.tendon[each[readings]], production.tendons]),
        cycle=np.concatenate([each[readings], np.full(stressed, -1)]),
        source=np.concatenate([readings, np.arange(stressed)]),
        marked=np.concatenate([(cycles.excluded | unlike)[readings], np.zeros(stressed, dtype=bool)]),
        unlike=np.concatenate([unlike[readings], np.zeros(stressed, dtype=bool)]),
    )
