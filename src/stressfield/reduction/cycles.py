"""A system's friction tests as cycles of force, each rising from zero and falling once."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, TextArray, known, number_names, otherwise, pick
from stressfield.errors import JobError, did_you_mean
from stressfield.job.job import Job
from stressfield.reduction.copied_runs import find_copies
from stressfield.reduction.gauges import to_force
from stressfield.reporting.catalogue import sentence

# Pressures with no jack go through a ram of this area, m². Only their ratios are used.
_ANY_RAM = 0.05
_BACK_AT_ZERO = 0.15  # of the highest force so far
_NOTHING_ARRIVES = 1e-4  # stands for a ratio of zero, which has no logarithm
_UPPER_STEPS = 0.5  # of the peak
WAVER = 0.02  # of the peak: a gauge may sag or overshoot so much


@dataclass(frozen=True)
class Cycles:
    """Two-column arrays hold the active end, then the passive."""

    # For each cycle.
    tendon: IntArray
    active: IntArray
    is_cell: BoolArray
    efficiency: FloatArray  # the ram's, where known; such a force has had it put back
    through_table: BoolArray  # a certificate took an unknown efficiency off the force
    grip: FloatArray
    has_force: BoolArray  # False where only the ratio of two pressures is known
    anchorage: TextArray
    # For each reading.
    groups: Groups
    row: IntArray
    force: FloatArray
    elongation: FloatArray
    excluded: BoolArray
    copies: IntArray  # the rows that were dropped, as they repeat another sheet's

    @property
    def peak(self) -> FloatArray:
        return self.groups.max(self.force[:, 0])

    @property
    def highest_so_far(self) -> FloatArray:
        lift = self.groups.of_row * 2 * self.force[:, 0].max(initial=0.0)
        return np.maximum(np.maximum.accumulate(self.force[:, 0] + lift) - lift, self.force[:, 0])

    @property
    def unloading(self) -> BoolArray:
        peak = self.peak[self.groups.of_row]
        return (self.highest_so_far > (1 - 1e-9) * peak) & (self.force[:, 0] < (1 - WAVER) * peak)

    def rows_of(self, cycle: int) -> IntArray:
        return self.row[self.groups.of_row == cycle]

    def loading_ratios(self, used: BoolArray) -> FloatArray:
        """Each cycle's p2/p1 at its upper loading steps, or NaN. One wrong reading cannot move this median."""
        p1, p2 = self.force.T
        upper = used & ~self.unloading & known(p2) & (p1 > _UPPER_STEPS * self.peak[self.groups.of_row])
        own = (upper & (self.groups.of_row == cycle) for cycle in range(self.groups.count))
        return np.maximum([np.median(p2[rows] / p1[rows]) if rows.any() else np.nan for rows in own], _NOTHING_ARRIVES)


def read_cycles(job: Job, rows: IntArray) -> Cycles:
    """`rows` are the friction tests' rows for one system."""
    tests = job.tests
    rows = rows[known(tests.value[rows]).any(axis=1) | known(tests.elongation[rows])]
    if (empty := rows[np.isnan(tests.value[rows, 0])]).size:
        raise JobError(f"{tests.cells.span(empty)}: p1 is empty. Give the active end's reading on every row.")
    _, cycle = number_names(
        f"{tests.tendon[row]}|{tests.cells.sheet[row]}|{tests.active[row]}|{tests.anchorage[row]}|{tests.cycle[row]}"
        for row in rows
    )
    order = np.argsort(cycle, kind="stable")
    rows = rows[order]
    groups = _split_unnumbered(Groups.by(cycle[order]), tests.value[rows], tests.cycle[rows] == "")
    is_copy, excluded = find_copies(tests, rows, groups)
    kept = groups.any(~excluded)
    # A cycle that is left out whole stays only if it is a single ratio, which can still be listed as an outlier.
    kept = (kept | (groups.sum(rows >= 0) == 1))[groups.of_row] & ~is_copy
    return _in_forces(job, rows[kept], Groups(groups.begins[kept]), excluded[kept], rows[is_copy])


def _split_unnumbered(groups: Groups, readings: FloatArray, unnumbered: BoolArray) -> Groups:
    """With no cycle numbers, a new cycle starts where the force rises again from about zero, or from a loading step."""
    begins, highest, (p1, p2) = groups.begins.copy(), 0.0, readings.T
    for row in np.flatnonzero(unnumbered).tolist():
        if not begins[row] and p1[row] >= p1[row - 1] and p1[row - 1] < _BACK_AT_ZERO * highest and not begins[row - 1]:
            begins[row] = True
        # While unloading, p2 holds its value or is above p1.
        has_dropped = (
            row > 0 and p1[row] < _UPPER_STEPS * highest and 0 < p2[row] < min(p1[row], _UPPER_STEPS * p2[row - 1])
        )
        begins[row] |= has_dropped and row + 1 < len(p1) and p1[row + 1] > p1[row]
        highest = p1[row] if begins[row] else max(highest, p1[row])
    return Groups(begins)


def _in_forces(job: Job, rows: IntArray, groups: Groups, excluded: BoolArray, copies: IntArray) -> Cycles:
    tests, jacks, each = job.tests, job.jacks, groups.of_row
    last = rows[groups.last(rows >= 0)]
    names, is_cell = tests.jack[last], tests.is_cell[last]
    is_pressure = np.column_stack([groups.any(column) for column in tests.is_pressure[rows].T])
    is_force = np.column_stack([groups.any(column) for column in (known(tests.value) & ~tests.is_pressure)[rows].T])
    certificate = np.column_stack([jacks.find(column, tests.date[last, 0]) for column in names.T])
    # One jack named for two pressures stands for both, as equal rams.
    borrowed = (names == "") & is_pressure & is_pressure[:, ::-1]
    certificate = np.where(borrowed, certificate[:, ::-1], certificate)
    converts = known(pick(jacks.slope, certificate))
    _require_comparable(job, rows, groups, certificate, is_pressure & ~converts, is_pressure, is_force, is_cell)

    value = tests.value[rows]
    unconverted = is_pressure & ~converts
    only_jack = len(jacks) - 1 if jacks.only_one else -1
    stand_in = np.where(unconverted & (names == ""), only_jack, -1)
    force = np.where(converts[each], to_force(jacks, certificate[each], value), value)
    force = np.where(unconverted[each], value * otherwise(pick(jacks.slope, stand_in), _ANY_RAM)[each], force)
    force = np.where(tests.is_pressure[rows] & (value > 0), force, value)

    certificate = np.maximum(certificate, stand_in)
    has_table = known(pick(jacks.slope, certificate))
    efficiency = np.where(is_cell | ~has_table, np.nan, pick(jacks.efficiency, certificate))
    return Cycles(
        tendon=tests.tendon[last],
        active=tests.active[last],
        is_cell=is_cell,
        efficiency=efficiency,
        through_table=has_table & ~is_cell & np.isnan(efficiency) & ~np.append(jacks.bare, True)[certificate],
        grip=np.where(is_pressure | is_force, pick(jacks.grip_length, certificate), 0.0),
        has_force=~is_pressure[:, 0] | has_table[:, 0],
        anchorage=tests.anchorage[last],
        groups=groups,
        row=rows,
        force=force / otherwise(efficiency, 1.0)[each],
        elongation=tests.elongation[rows],
        excluded=excluded,
        copies=copies,
    )


def _require_comparable(
    job: Job,
    rows: IntArray,
    groups: Groups,
    certificate: IntArray,
    unconverted: BoolArray,
    is_pressure: BoolArray,
    is_force: BoolArray,
    is_cell: BoolArray,
) -> None:
    tests, jacks = job.tests, job.jacks
    problems = [sentence(jacks.fault[jack]) for jack in np.unique(certificate) if jack >= 0 and jacks.fault[jack]]
    for cycle in np.unique(np.nonzero(unconverted | (is_pressure & is_cell))[0]):
        own = rows[groups.of_row == cycle]
        where, names = tests.cells.span(own), tests.jack[own[-1]]
        unknown = [name for name in names[unconverted[cycle]] if name]
        if (is_pressure & is_cell)[cycle].any():
            problems.append(
                f"{where}: a load cell reads a force, and this is a pressure. Check the sensor and the unit."
            )
        elif unknown and (jacks.converts.any() or len(set(names) - {""}) > 1):
            hint = did_you_mean(unknown[0], set(jacks.name) - {unknown[0]}) or " Add it to the jacks table."
            problems.append(f'{where}: jack "{unknown[0]}" has no ram area or certificate to give a force.{hint}')
        elif is_force[cycle].any():
            problems.append(f"{where}: a pressure is compared with a force. Name its jack in jack_1 or jack_2.")
    if problems:
        raise JobError(*problems)
