"""Two jacks that pull together lead each other by turns. Only the sum of their travels, against the mean force, is
a straight line."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray
from stressfield.job.basis import GUESSED_STRETCH
from stressfield.job.job import Job
from stressfield.job.log import END_A, END_B, LOAD
from stressfield.reduction.rows import Runs
from stressfield.reduction.zero import SAME_FORCE, SLACK_FORCE

MOST_LEAD = 0.12  # of the force: one jack's usual lead of up to 10 %, and the errors of two gauges
_SAME_STEP = 0.15  # of the peak force, between two readings that were taken at one time
_SAME_GAUGE = 0.015  # of the peak force
# Of the other end's first steps: an end that is pulled second moves less. To overrule the schedule it must be flatter.
_FLAT = {False: 0.2, True: 0.07}
_CLEARLY = 0.01  # of the travel, by which one line is straighter than another
_READING_ERROR = 0.002  # m, on the sum of two
_LOPSIDED = 0.3  # of the other end's travel


class Sums(NamedTuple):
    """One entry for each row of the runs. A run that is pulled alone keeps its own values."""

    share: FloatArray  # the mean of the two jacks'
    position: FloatArray  # m, the mean of the two ends'
    is_paired: BoolArray  # the other end has a reading of the same step
    # For each run.
    together: BoolArray
    lead_is_hidden: BoolArray  # the rams show a lead and the gauges none, so the planned pressures were written
    in_turn: BoolArray  # the schedule says both, and the readings plainly show one end after the other


def sum_two_jacks(job: Job, runs: Runs, share: FloatArray, position: FloatArray) -> Sums:
    """Find the runs that went up together, and pair their readings step by step."""
    log, groups = job.log, runs.groups
    sums = Sums(
        share.copy(), position.copy(), np.zeros(len(share), dtype=bool), *np.zeros((3, groups.count), dtype=bool)
    )
    head = runs.row[groups.start]
    ends = job.tendons.ends[log.tendon[head]]
    may_be = ~np.isnan(log.reading[head]) & ((ends == "both") | (ends == ""))
    pull = log.tendon[head] * (log.pull.max(initial=0) + 1) + log.pull[head]
    runs_a, runs_b = (np.flatnonzero(may_be & (log.end[head] == end)) for end in (END_A, END_B))
    _, at_a, at_b = np.intersect1d(pull[runs_a], pull[runs_b], return_indices=True)
    loads = np.flatnonzero((log.stage[runs.row] == LOAD) & ~np.isnan(share + position))
    bounds = np.searchsorted(groups.of_row[loads], np.arange(groups.count + 1)).tolist()
    shares, positions = share.tolist(), position.tolist()

    pairs: list[tuple[int, int]] = []
    for run_a, run_b in zip(runs_a[at_a].tolist(), runs_b[at_b].tolist(), strict=True):
        rows_a, rows_b = (loads[bounds[run] : bounds[run + 1]].tolist() for run in (run_a, run_b))
        steps = _pair_steps(rows_a, rows_b, shares)
        together = _went_up_together(steps, shares, positions, is_scheduled=ends[run_a] == "both")
        sums.in_turn[[run_a, run_b]] = together is False and ends[run_a] == "both"
        if together:
            sums.together[[run_a, run_b]] = True
            sums.lead_is_hidden[[run_a, run_b]] = _hides_a_lead(steps, shares, positions)
            pairs += [(rows_a[-1], rows_b[-1]), *steps]  # the readings after a hold first, so that a step outranks them
    for row_a, row_b in pairs:
        sums.share[row_a] = sums.share[row_b] = (shares[row_a] + shares[row_b]) / 2
        sums.position[row_a] = sums.position[row_b] = (positions[row_a] + positions[row_b]) / 2
        sums.is_paired[row_a] = sums.is_paired[row_b] = True
    return sums


def _pair_steps(rows_a: list[int], rows_b: list[int], share: list[float]) -> list[tuple[int, int]]:
    """By their order where both ends have the same steps; else each with the nearest in force."""
    steps_a, steps_b = _first_at_each_force(rows_a, share), _first_at_each_force(rows_b, share)
    if not (steps_a and steps_b):
        return []
    in_order = list(zip(steps_a, steps_b, strict=False))
    if len(steps_a) == len(steps_b) and all(abs(share[a] - share[b]) <= _SAME_STEP for a, b in in_order):
        return in_order
    nearest_b, nearest_a = _nearest(steps_a, steps_b, share), _nearest(steps_b, steps_a, share)
    return [(a, b) for a, b in nearest_b.items() if nearest_a[b] == a and abs(share[a] - share[b]) <= _SAME_STEP]


def _first_at_each_force(rows: list[int], share: list[float]) -> list[int]:
    later = (row for before, row in pairwise(rows) if share[row] - share[before] > SAME_FORCE)
    return [*rows[:1], *later]


def _nearest(rows: list[int], others: list[int], share: list[float]) -> dict[int, int]:
    levels: FloatArray = np.array([share[other] for other in others])
    nearest: IntArray = np.searchsorted((levels[1:] + levels[:-1]) / 2, [share[row] for row in rows])
    return dict(zip(rows, (others[index] for index in nearest), strict=True))


def _went_up_together(
    steps: list[tuple[int, int]], share: list[float], position: list[float], is_scheduled: bool
) -> bool | None:
    """One end after the other shows as a first end that is straight by itself, and a second that starts flat.

    None if the readings are too few to tell.
    """
    firm = [(a, b) for a, b in steps if (share[a] + share[b]) / 2 >= SLACK_FORCE]
    if len(firm) < 2 or share[firm[-1][0]] - share[firm[0][0]] < 0.25:
        return None
    lines = [
        [(share[row], position[row] - GUESSED_STRETCH * share[row]) for row in rows] for rows in zip(*firm, strict=True)
    ]
    less, more = sorted(line[-1][1] - line[0][1] for line in lines)
    is_lopsided = less < _LOPSIDED * more
    if len(firm) == 2:  # no shape to go by
        return (is_scheduled and not is_lopsided) or None
    middle = max(1, sum(force <= 0.45 for force, _ in lines[0]) - 1)
    late, early = sorted(lines, key=lambda line: line[middle][1] - line[0][1])
    starts_flat = late[middle][1] - late[0][1] < _FLAT[is_scheduled] * (early[middle][1] - early[0][1])
    summed = [((one[0] + other[0]) / 2, one[1] + other[1]) for one, other in zip(late, early, strict=True)]
    straighter_alone = _crookedness(summed) - _crookedness(early)
    clearly = max(_CLEARLY * (summed[-1][1] - summed[0][1]), _READING_ERROR)
    if not starts_flat:
        return is_scheduled or straighter_alone < (-clearly if is_lopsided else 2 * clearly) or None
    return straighter_alone < (clearly if is_scheduled else -clearly)


def _hides_a_lead(steps: list[tuple[int, int]], share: list[float], position: list[float]) -> bool:
    """A lead bends the lines of both ends. A slip or a break at one end leaves the other's straight."""
    firm = [(a, b) for a, b in steps if share[a] >= SLACK_FORCE]
    if len(firm) < 3 or any(abs(share[a] - share[b]) >= _SAME_GAUGE for a, b in steps):
        return False
    lines = ([(share[row], position[row]) for row in rows] for rows in zip(*firm, strict=True))
    return min(map(_crookedness, lines)) > _READING_ERROR / 2


def _crookedness(line: list[tuple[float, float]]) -> float:
    """How far [m] the readings lie from their chord."""
    (first_force, first), (last_force, last) = line[0], line[-1]
    slope = (last - first) / max(last_force - first_force, 0.01)
    return max(abs(position - first - slope * (force - first_force)) for force, position in line)
