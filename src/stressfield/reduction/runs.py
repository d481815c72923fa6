"""What each run of readings says by itself, before it is known whether its end was pulled first."""

from dataclasses import dataclass
from math import isnan

import numpy as np

from stressfield.arrays import BoolArray, Columns, FloatArray, Groups, IntArray, known, otherwise, pick, previous, ratio
from stressfield.findings import Outcome, Outcomes
from stressfield.job.basis import GUESSED_STRETCH, Basis
from stressfield.job.job import Job
from stressfield.job.log import LET_BACK, LOAD, REGRIP, SEATED
from stressfield.job.rules import ROUNDING
from stressfield.reduction.rows import Runs, refuse_rows, row_basis
from stressfield.reduction.two_jacks import MOST_LEAD, Sums, sum_two_jacks
from stressfield.reduction.zero import (
    STEP_NOISE,
    Line,
    first_firm_reading,
    start_ratio,
    straight_line,
    usual_slope,
    zero_from_step,
)

_REGRIP_GAP = 0.1  # of the peak force, between the end of one stroke and the start of the next
_ONLY_A_STAGE = 0.9  # of the force called for: a pull to no more than this had no overstress
_TWO_JACKS_NOISE = MOST_LEAD / 2  # of the travel, on each step: the gauges may not show how far one jack leads
_BACKWARDS = 2  # divisions of the rule


@dataclass(frozen=True)
class Points(Columns):
    """The readings on the way up, on one datum and less the dead end's draw-in."""

    run: IntArray
    row: IntArray
    share: FloatArray  # of the run's peak force
    position: FloatArray
    # The line that should be straight: the run's own, or with two jacks their sum against the mean force.
    on_line: BoolArray
    line_share: FloatArray
    in_all: FloatArray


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
    together: BoolArray  # its readings went up with the other end's; these three are as in `Sums`
    lead_is_hidden: BoolArray
    in_turn: BoolArray
    force_logged: BoolArray
    start: FloatArray  # force at the first firm reading
    peak: FloatArray
    final: FloatArray  # after any letting back
    travel: FloatArray  # from that reading to the last before seating
    draw_in: FloatArray  # at the dead end over the same span; NaN if none is logged
    zero: FloatArray  # travel below that reading, were the line to run through zero force; 0 with no readings
    off_line: FloatArray
    creep: FloatArray  # the part of the travel that came while the full pressure was held
    gained: FloatArray
    start_ratio: FloatArray
    pull_in: FloatArray  # the reading's fall at seating
    seated_force: FloatArray
    stated: FloatArray  # an elongation written beside the readings
    stated_basis: Basis  # of the elongation that is written, with readings or without


def measure(
    job: Job, runs: Runs, reference: FloatArray, measured_from: float, knows_stretch: BoolArray
) -> tuple[Measurements, Points, list[Outcome]]:
    """Each run's travel and zero, its readings, and what is wrong with them.

    `knows_stretch` marks the rows of the log for which the stretch in the jack can be worked out.
    """
    log, row, groups = job.log, runs.row, runs.groups
    each, stage, tendon = groups.of_row, log.stage[row], log.tendon[row[groups.start]]
    stepped = known(log.reading[row[groups.start]])
    rising = np.isin(stage, (LOAD, REGRIP))
    last = np.maximum(groups.last(stage != SEATED), groups.start)
    seated = groups.last(stage == SEATED)
    peak = groups.max(np.where(rising, runs.force, np.nan))
    share = ratio(runs.force, peak[each])
    division = log.reading_step[row[groups.start]]

    position = _positions(job, runs, share)
    draw_in = _draw_in(job, runs, rising, share)
    net = position - otherwise(draw_in, 0.0)
    sums = sum_two_jacks(job, runs, share, net)
    on_line = np.where(sums.together[each], sums.is_paired, rising)
    first, line = _fit_lines(groups, sums, on_line, division, measured_from, knows_stretch[row[last]])
    # Two jacks share the travel below their first readings as they share the rest.
    top = groups.last(on_line)
    part = ratio(pick(net, top) - net[first], pick(sums.position, top) - sums.position[first])
    part = np.where(sums.together, otherwise(part, 1.0).clip(0, 2), 1.0)

    final = np.where(groups.any(stage == LET_BACK), pick(runs.force, groups.last(stage == LET_BACK)), peak)
    stated_peak, stated_final = _stated_forces(job, tendon, log.end[row[groups.start]], peak, reference[tendon])
    stated_on = groups.last(known(log.elongation[row]) & (stage != SEATED))
    stated = pick(log.elongation[row], stated_on)
    stated_basis = row_basis(job, row[np.where(stated_on >= 0, stated_on, last)])
    in_all = sums.position * np.where(sums.is_paired, 2, 1)
    points = Points(each, row, share, net, on_line, sums.share, in_all).take(stage == LOAD)
    measurements = Measurements(
        run=np.arange(groups.count),
        tendon=tendon,
        end=log.end[row[groups.start]],
        number=log.pull[row[groups.start]],
        first_row=row[groups.start],
        last_row=row[last],
        stepped=stepped,
        together=sums.together,
        lead_is_hidden=sums.lead_is_hidden,
        in_turn=sums.in_turn,
        force_logged=groups.any(rising & runs.force_logged),
        start=np.where(stepped, runs.force[first], stated_basis.start * stated_final),
        peak=np.where(stepped, peak, stated_peak),
        final=np.where(stepped, final, stated_final),
        travel=np.where(stepped, position[last] - position[first], stated),
        draw_in=draw_in[last] - np.where(stepped, draw_in[first], 0.0),
        zero=np.where(stepped, part * (sums.position[first] - line.zero), 0.0),
        off_line=np.where(stepped, line.off_line, 0.0),
        creep=np.where(stepped, line.creep, 0.0),
        gained=np.where(stepped, line.gained, np.nan),
        start_ratio=start_ratio(groups, share, net - GUESSED_STRETCH * share, rising),
        pull_in=position[last] - pick(position, seated),
        seated_force=pick(runs.force, seated),
        stated=np.where(stepped, stated, np.nan),
        stated_basis=stated_basis,
    )
    return measurements, points, [*_check_readings(job, runs, share, division[each], sums)]


def _fit_lines(
    groups: Groups, sums: Sums, on_line: BoolArray, division: FloatArray, measured_from: float, knows_stretch: BoolArray
) -> tuple[IntArray, Line]:
    """Each run's first firm reading, and its line. With two jacks that is the line of their mean."""
    rows = np.flatnonzero(on_line | (groups.begins & ~sums.together[groups.of_row]))
    runs, share, position, rising = Groups.by(groups.of_row[rows]), sums.share[rows], sums.position[rows], on_line[rows]
    noise = np.where(sums.together, _TWO_JACKS_NOISE, STEP_NOISE)
    line = straight_line(runs, share, position, rising, division, noise, knows_stretch)
    if not isnan(measured_from):
        by_step = zero_from_step(runs, share, position, rising, measured_from)
        gained, creep = np.where(known(by_step), np.nan, line.gained), np.where(known(by_step), 0.0, line.creep)
        line = Line(otherwise(by_step, line.zero), line.off_line, gained, creep)
    return rows[first_firm_reading(runs, share, rising)], line


def _stated_forces(
    job: Job, tendon: IntArray, end: IntArray, force: FloatArray, reference: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Peak and final force of a one-row record. A force nearer the overstress is taken as read at the peak."""
    factor = job.tendons.factor_at(tendon, end)
    called, overstress = reference * factor, job.tendons.overstress_force[tendon] * factor
    final = otherwise(force, called)
    was_let_back = (np.abs(final - called) <= np.abs(final - overstress)) & (final > _ONLY_A_STAGE * called)
    return np.where(was_let_back, final * overstress / called, final), final


def _check_readings(job: Job, runs: Runs, share: FloatArray, division: FloatArray, sums: Sums) -> Outcomes:
    log, row, groups = job.log, runs.row, runs.groups
    stage = log.stage[row]
    moved, rise, misread = groups.step(log.reading[row]), groups.step(share), _BACKWARDS * division + ROUNDING
    # The leading jack may drag the other's ram back, while their sum still rises.
    paired_before = np.where(groups.begins, -1, previous(groups.latest(sums.is_paired)))
    is_dragged = sums.is_paired & (sums.position > pick(sums.position, paired_before))
    faults = (
        (groups.begins & (stage != LOAD), "stage", "bad_record.nothing_on_the_way_up"),
        ((stage == LOAD) & (moved < -misread) & ~is_dragged, "reading", "bad_record.reading_falls"),
        (np.isin(stage, (SEATED, LET_BACK)) & (moved > misread), "reading", "bad_record.reading_rises"),
        ((stage == LET_BACK) & (rise > 0.01), "stage", "bad_record.no_overstress_reading"),
        ((stage == REGRIP) & (np.abs(rise) > _REGRIP_GAP), "stage", "bad_record.regrip_at_another_pressure"),
        (~groups.begins & (stage != SEATED) & (previous(stage) == SEATED), "stage", "bad_record.after_seating"),
    )
    for flagged, column, key in faults:
        yield from refuse_rows(log, row[flagged], column, key)


def _positions(job: Job, runs: Runs, share: FloatArray) -> FloatArray:
    """Readings on one datum, across regrips."""
    groups, stage = runs.groups, job.log.stage[runs.row]
    moved, rise = groups.step(job.log.reading[runs.row]), groups.step(share)
    # A stroke taken up at a slightly different pressure leaves a gap, which the line bridges.
    slope = usual_slope(groups, rise, moved, (stage == LOAD) & (rise > 1e-3))
    return groups.running_sum(np.where(stage == REGRIP, otherwise(slope[groups.of_row] * rise, 0.0), moved))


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
