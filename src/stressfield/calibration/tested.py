"""What was tested: each tendon with its transmission, and the readings, dates and equipment for the report."""

from collections.abc import Mapping
from math import nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known, ratio
from stressfield.calibration.joint import Fit
from stressfield.findings import Statement, say
from stressfield.job.job import Job
from stressfield.job.log import days_text
from stressfield.reduction.cycles import Cycles
from stressfield.reduction.transmission import Transmission, duct_friction, stands_apart

_SAME_SHAPE = 0.05


class TestedTendon(NamedTuple):
    """Transmissions are p2/p1 while loading."""

    tendon: str
    cycles: int
    length: float
    angle: float
    against_system: float  # its own μα + KL over the system's, less 1
    transmission: float = nan
    design_transmission: float = nan
    is_far_below_design: bool = False
    stands_apart: bool = False  # the other tendons do not share that
    is_in_fit: bool = True


class Run(NamedTuple):
    """One cycle's readings as they were written, in SI."""

    tendon: str
    number: int  # from 1, within its tendon
    anchorage: str
    readings: FloatArray  # p1 and p2
    is_pressure: BoolArray  # of the two
    elongation: FloatArray
    ratio: FloatArray  # of the two forces
    left_out: BoolArray


class Conduct(NamedTuple):
    """When and with what the tests were run."""

    days: tuple[str, ...] = ()
    sensors: tuple[tuple[bool, bool], ...] = ()  # whether the active and the passive end had a load cell
    jacks: tuple[str, ...] = ()
    equipment: tuple[str, ...] = ()
    runs: tuple[Run, ...] = ()
    has_unloading: bool = False


def tested_tendons(job: Job, fit: Fit, transmissions: Mapping[int, Transmission]) -> list[TestedTendon]:
    """In the order of the schedule."""
    tendons, tested = job.tendons, fit.problem.rig.cycles.tendon
    own = fit.unknowns[fit.problem.own_friction] if fit.noise.sees_scatter else np.full(len(tested), nan)
    designed, found = duct_friction(job, tendons.mu, tendons.wobble), []
    for duct, tendon in enumerate(np.unique(tested).tolist()):
        against_system = nan if tendons.free[tendon] else float(own[duct])
        shape = (tendons.length[tendon], tendons.angle[tendon])
        each = TestedTendon(tendons.name[tendon], int((tested == tendon).sum()), *shape, against_system)
        each = each._replace(is_in_fit=bool((fit.noise.weight[fit.problem.evidence.tendon == tendon] > 0).any()))
        if measured := transmissions.get(tendon):
            each = each._replace(
                transmission=measured.measured,
                design_transmission=measured.expected(designed[tendon]),
                is_far_below_design=measured.is_far_below(designed[tendon]),
                stands_apart=stands_apart(job, tendon, transmissions, designed),
            )
        found.append(each)
    return found


def conduct_of(job: Job, cycles: Cycles, left_out: BoolArray) -> Conduct:
    """`left_out` has one entry for each reading."""
    tests, runs = job.tests, []
    for cycle, tendon in enumerate(cycles.tendon.tolist()):
        rows, number = cycles.rows_of(cycle), int((cycles.tendon[: cycle + 1] == tendon).sum())
        readings = (tests.value[rows], np.array(tests.is_pressure[rows].any(axis=0)), tests.elongation[rows])
        own = cycles.groups.of_row == cycle
        ratios = ratio(cycles.force[own, 1], cycles.force[own, 0])
        runs.append(Run(job.tendons.name[tendon], number, cycles.anchorage[cycle], *readings, ratios, left_out[own]))
    dates = tests.date[cycles.row]
    equipment = (part for text in tests.equipment[cycles.row] for part in text.split("; "))
    return Conduct(
        tuple(days_text(day) for day in np.unique(dates[known(dates[:, 0])], axis=0).tolist()),
        tuple(dict.fromkeys((active, passive) for active, passive in cycles.is_cell.tolist())),
        tuple(filter(None, dict.fromkeys(tests.jack[cycles.row].ravel()))),
        tuple(filter(None, dict.fromkeys(equipment))),
        tuple(runs),
        bool(cycles.unloading.any()),
    )


def other_shapes(job: Job, cycles: Cycles) -> list[Statement]:
    """The tendons whose test sheet gives another length or angle than the schedule, which is the one used."""
    tests, tendons, found = job.tests, job.tendons, []
    for tendon in np.unique(cycles.tendon).tolist():
        for kind, on_sheet, used in (("length", tests.length, tendons.length), ("angle", tests.angle, tendons.angle)):
            differs = (tests.tendon == tendon) & (np.abs(on_sheet - used[tendon]) > _SAME_SHAPE * used[tendon])
            for row in np.flatnonzero(differs)[:1].tolist():
                key = "friction_test.other_length" if kind == "length" else "friction_test.other_angle"
                values = {"tendon": tendons.name[tendon], "on_sheet": on_sheet[row], "used": used[tendon]}
                found.append(say(key, tests.cells.where(row, kind), **values))
    return found
