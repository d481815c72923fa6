"""What each run of readings says by itself, before it is known whether its end was pulled first."""

from dataclasses import dataclass
from math import isnan

import numpy as np

from stressfield.arrays import BoolArray, Columns, FloatArray, Groups, IntArray, known, otherwise, pick, previous, ratio
from stressfield.findings import Ledger
from stressfield.job.basis import GUESSED_STRETCH, Basis
from stressfield.job.job import Job
from stressfield.job.log import END_A, END_B, LET_BACK, LOAD, REGRIP, SEATED
from stressfield.reduction.rows import Runs, refuse_rows, row_basis
from stressfield.reduction.zero import first_firm_reading, start_ratio, straight_line, usual_slope, zero_from_step

_REGRIP_GAP = 0.1  # of the peak force, between the end of one stroke and the start of the next
_IN_STEP = 0.6  # an end's first slope over its whole; a second end starts flatter
_BACKWARDS = 2  # divisions of the rule


@dataclass(frozen=True)
class Points(Columns):
    """The readings on the way up, on one datum and less the dead end's draw-in."""

    run: IntArray
    row: IntArray
    share: FloatArray  # of the run's peak force
    position: FloatArray
    in_all: FloatArray  # with the other end's added, where two jacks went up in step


@dataclass(frozen=True)
class Measurements(Columns):
    """One entry a run. Positions are counted from its first firm reading."""

    run: IntArray
    tendon: IntArray
    end: IntArray
    number: IntArray
    first_row: IntArray
    last_row: IntArray
    stepped: BoolArray
    force_logged: BoolArray
    start: FloatArray  # force at the first firm reading
    peak: FloatArray
    final: FloatArray  # after any letting back
    travel: FloatArray  # from that reading to the last before seating
    draw_in: FloatArray  # at the dead end over the same span; NaN if none is logged
    zero: FloatArray  # travel below that reading, were the line to run through zero force; 0 with no readings
    off_line: FloatArray
    gained: FloatArray
    start_ratio: FloatArray
    pull_in: FloatArray  # the reading's fall at seating
    seated_force: FloatArray
    stated: FloatArray  # an elongation written beside the readings
    stated_basis: Basis  # of the elongation that is written, with readings or without


def measure(
    job: Job, runs: Runs, reference: FloatArray, measured_from: float, ledger: Ledger
) -> tuple[Measurements, Points]:
    log, row, groups = job.log, runs.row, runs.groups
    each, stage, tendon = groups.of_row, log.stage[row], log.tendon[row[groups.start]]
    stepped = known(log.reading[row[groups.start]])
    rising = np.isin(stage, (LOAD, REGRIP))
    last = np.maximum(groups.last(stage != SEATED), groups.start)
    seated = groups.last(stage == SEATED)
    peak = groups.max(np.where(rising, runs.force, np.nan))
    share = ratio(runs.force, peak[each])
    division = log.reading_step[row[groups.start]]

    position = _positions(job, runs, share, division[each], ledger)
    draw_in = _draw_in(job, runs, rising, share)
    net = position - otherwise(draw_in, 0.0)
    first = first_firm_reading(groups, share, rising)
    starts = start_ratio(groups, share, net - GUESSED_STRETCH * share, rising)
    in_all, evened = _two_jacks(job, runs, share, net, first, starts)
    zero, off_line, gained = straight_line(groups, share, evened, rising, division)
    if not isnan(measured_from):
        by_step = zero_from_step(groups, share, net, rising, measured_from)
        zero, gained = otherwise(by_step, zero), np.where(known(by_step), 0.0, gained)

    final = np.where(groups.any(stage == LET_BACK), pick(runs.force, groups.last(stage == LET_BACK)), peak)
    stated_peak, stated_final = _stated_forces(job, tendon, peak, reference[tendon])
    stated_on = groups.last(known(log.elongation[row]) & (stage != SEATED))
    stated = pick(log.elongation[row], stated_on)
    stated_basis = row_basis(job, row[np.where(stated_on >= 0, stated_on, last)])
    points = Points(each, row, share, net, in_all).take(stage == LOAD)
    measurements = Measurements(
        run=np.arange(groups.count),
        tendon=tendon,
        end=log.end[row[groups.start]],
        number=log.pull[row[groups.start]],
        first_row=row[groups.start],
        last_row=row[last],
        stepped=stepped,
        force_logged=groups.any(rising & runs.force_logged),
        start=np.where(stepped, runs.force[first], stated_basis.start * stated_final),
        peak=np.where(stepped, peak, stated_peak),
        final=np.where(stepped, final, stated_final),
        travel=np.where(stepped, position[last] - position[first], stated),
        draw_in=draw_in[last] - np.where(stepped, draw_in[first], 0.0),
        zero=np.where(stepped, net[first] - zero, 0.0),
        off_line=np.where(stepped, off_line, 0.0),
        gained=np.where(stepped, gained, 0.0),
        start_ratio=starts,
        pull_in=position[last] - pick(position, seated),
        seated_force=pick(runs.force, seated),
        stated=np.where(stepped, stated, np.nan),
        stated_basis=stated_basis,
    )
    return measurements, points


def _two_jacks(
    job: Job, runs: Runs, share: FloatArray, net: FloatArray, first: IntArray, starts: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Two jacks in step lead each other by turns, and only their sum is straight.

    Returns that sum, and each end's share of it, which leaves its first firm reading and its last as they are.
    """
    log, groups = job.log, runs.groups
    head, stage = runs.row[groups.start], log.stage[runs.row]
    ends, loads = job.tendons.ends[log.tendon[head]], np.flatnonzero(stage == LOAD)
    may_be = known(log.reading[head]) & ((ends == "both") | ((ends == "") & (starts > _IN_STEP)))
    key = log.tendon[head] * (log.pull.max(initial=0) + 1) + log.pull[head]
    a, b = (np.flatnonzero(may_be & (log.end[head] == end)) for end in (END_A, END_B))
    _, at_a, at_b = np.intersect1d(key[a], key[b], return_indices=True)
    bounds = np.searchsorted(groups.of_row[loads], np.arange(groups.count + 1))
    in_all, evened = net.copy(), net.copy()
    for pair in zip(a[at_a], b[at_b], strict=True):
        one, other = (loads[bounds[run] : bounds[run + 1]] for run in pair)
        if len(one) != len(other) or len(one) < 3 or not np.abs(share[one] - share[other]).max() < 0.03:
            continue
        total, firm = net[one] + net[other], min(int(np.searchsorted(one, first[pair[0]])), len(one) - 1)
        travels = [net[rows[-1]] - net[rows[firm]] for rows in (one, other)]
        if min(travels) > 0.3 * max(travels) > 0:  # else one was pulled second, whatever the schedule says
            for rows, travel in zip((one, other), travels, strict=True):
                in_all[rows], evened[rows] = total, net[rows[firm]] + (total - total[firm]) * travel / sum(travels)
    before = np.maximum(groups.latest(stage != REGRIP), 0)
    return in_all, net + (evened - net)[before]


def _stated_forces(job: Job, tendon: IntArray, force: FloatArray, called: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Peak and final force of a one-row record. A force nearer the overstress is taken as read at the peak."""
    overstress = job.tendons.overstress_force[tendon]
    final = otherwise(force, called)
    was_let_back = np.abs(final - called) <= np.abs(final - overstress)
    return np.where(was_let_back, final * overstress / called, final), final


def _positions(job: Job, runs: Runs, share: FloatArray, division: FloatArray, ledger: Ledger) -> FloatArray:
    """Readings on one datum, across regrips."""
    log, row, groups = job.log, runs.row, runs.groups
    stage = log.stage[row]
    moved, rise = groups.step(log.reading[row]), groups.step(share)
    regrip = stage == REGRIP
    faults = (
        (
            groups.begins & (stage != LOAD),
            "stage",
            "no readings on the way up come before this row. Check its tendon, end and pull.",
        ),
        (
            (stage == LOAD) & (moved < -_BACKWARDS * division),
            "reading",
            "the reading falls while the force rises. If the ram was reset, add a regrip row with the new datum.",
        ),
        (
            np.isin(stage, (SEATED, LET_BACK)) & (moved > _BACKWARDS * division),
            "reading",
            "the reading rises while the force falls. It must be from the same datum as the row above.",
        ),
        (
            (stage == LET_BACK) & (rise > 0.01),
            "stage",
            "the force is higher than before letting back. Add the reading at the overstress.",
        ),
        (
            regrip & (np.abs(rise) > _REGRIP_GAP),
            "stage",
            "a regrip's reading must be taken at the pressure where the last stroke ended.",
        ),
        (
            ~groups.begins & (stage != SEATED) & (previous(stage) == SEATED),
            "stage",
            "this row comes after seating. Number a later pull in the pull column.",
        ),
    )
    for flagged, column, reason in faults:
        refuse_rows(log, row[flagged], column, reason, ledger)
    # A stroke taken up at a slightly different pressure leaves a gap, which the line bridges.
    slope = usual_slope(groups, rise, moved, (stage == LOAD) & (rise > 1e-3))
    return groups.running_sum(np.where(regrip, otherwise(slope[groups.of_row] * rise, 0.0), moved))


def _draw_in(job: Job, runs: Runs, rising: BoolArray, share: FloatArray) -> FloatArray:
    """The dead end's draw-in since each pull began. Before it is first logged, it grows with the force."""
    log, row, groups = job.log, runs.row, runs.groups
    logged = runs.dead_end
    ends, pulls = (Groups.by(log.tendon[row], log.end[row]), Groups.by(log.tendon[row], log.end[row], log.pull[row]))
    earlier = np.where(ends.begins, np.nan, previous(pick(logged, ends.latest(known(logged)))))
    before = otherwise(earlier[pulls.start], 0.0)[pulls.of_row]
    since = np.where(logged >= before, logged - before, logged)

    reached = otherwise(np.where(rising, share, 1.0), 1.0)
    first = groups.first(known(since))[groups.of_row]
    leading_up = pick(since, first) * np.minimum(otherwise(ratio(reached, pick(reached, first)), 1.0), 1.0)
    return otherwise(pick(since, groups.latest(known(since))), leading_up)
