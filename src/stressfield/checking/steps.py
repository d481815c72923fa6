"""Did the readings keep to the limits that the crew's card gives for each step?"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from stressfield.arrays import (
    BoolArray,
    Columns,
    FloatArray,
    Groups,
    IntArray,
    TextArray,
    largest_of,
    pick,
    ratio,
    smallest_of,
)
from stressfield.checking.unknowns import passing_limits
from stressfield.findings import Effect, Outcomes, Statement, findings_where, say
from stressfield.prediction.case import Case, beyond, span
from stressfield.prediction.history import replay
from stressfield.prediction.step_limits import ExpectedTravel, Limits, is_datum, less_creep, must_stop, side_of
from stressfield.reduction.zero import SAME_FORCE


@dataclass(frozen=True)
class _Steps(Columns):
    """The readings of each tendon's first pull, from its datum on."""

    tendon: IntArray
    row: IntArray
    datum: FloatArray  # as fractions of the force called for
    level: FloatArray
    travel: FloatArray
    is_last: BoolArray


def check_steps(case: Case) -> Outcomes:
    """Where the screen at the jack says to stop, the tendon is held. A single step outside is only noted."""
    among = _can_be_compared(case)
    if not among.any():
        return
    expected = _expected_travel(case)
    steps = _steps(case, among, expected)
    own = expected.take(steps.tendon)
    pulls = case.reduction.pulls
    in_all = steps.travel + case.total(np.where(pulls.stage == 1, _travel_to_the_peak(case), 0.0))[steps.tendon]
    of_both = own.both_in_turn(steps.datum, np.where(steps.is_last & own.in_turn, steps.level, np.nan))
    for kinds, travel, limits in (
        (
            np.where(own.together, "two_jacks", "one_jack"),
            steps.travel,
            own.at_step(steps.datum, steps.level, steps.is_last),
        ),
        (np.full(len(in_all), "in_turn"), in_all, of_both),
    ):
        stops = must_stop(Groups.by(steps.tendon), travel, limits, steps.is_last, own.coarseness)
        is_stray = (side_of(travel, limits) != 0) & ~np.isin(steps.tendon, steps.tendon[stops])
        for code, flagged, effect in (("step_outside", stops, Effect.HOLD), ("stray_step", is_stray, Effect.NOTE)):
            statement = partial(_statement, case, steps, code, kinds, travel, limits)
            yield from findings_where(flagged, statement, steps.tendon, effect)


def _statement(
    case: Case, steps: _Steps, code: str, kinds: TextArray, travel: FloatArray, limits: Limits, index: int
) -> Statement:
    cell, within = (
        case.job.log.cells.where(steps.row[index], "reading"),
        np.array([limits.low[index], limits.high[index]]),
    )
    return say(f"{code}.{kinds[index]}", cell, travel=travel[index], limits=span(within))


def _can_be_compared(case: Case) -> BoolArray:
    """A tendon that is outside its band has its finding already. A sheet's own result was not read against a card."""
    pulls, figures = case.reduction.pulls, case.figures
    runs, first = pulls.runs, pulls.stage == 0
    is_unlike_a_card = first & (~runs.stepped | pulls.is_worked | pulls.is_mean)
    is_unlike_a_card |= first & case.together[runs.tendon] & ~runs.together
    is_unlike_a_card |= first & (np.abs(runs.peak / _full_force(case) - 1) > 0.25)
    # A later pull may have made up for the first, which the engineer then knew of.
    is_unlike_a_card |= pulls.before >= 0
    return case.judged & (case.total(is_unlike_a_card) == 0) & ~beyond(figures.measured, passing_limits(case))


def _full_force(case: Case) -> FloatArray:
    tendons, runs = case.job.tendons, case.reduction.pulls.runs
    return case.reduction.reference_force[runs.tendon] * tendons.factor_at(runs.tendon, runs.end)


def _expected_travel(case: Case) -> ExpectedTravel:
    pulls, figures = case.reduction.pulls, case.figures
    runs, first, second = pulls.runs, pulls.stage == 0, pulls.stage == 1
    to_the_peak = replace(pulls, runs=replace(runs, final=runs.peak)) if (runs.final < runs.peak).any() else pulls
    replayed = replay(case.model.ducts, figures.stiffness, to_the_peak, figures.c, figures.slip, np.ones(len(first)))
    # Everything is scaled from the first pull's peak, or the mean of two, to the force called for.
    scale = ratio(case.total(first), case.total(np.where(first, runs.peak / _full_force(case), 0.0)))[runs.tendon]
    elongation = (replayed.travel * figures.factor[runs.tendon] - figures.unread) * scale
    unlogged_draw_in = np.where(np.isnan(runs.draw_in), pulls.draw_in, 0.0)
    least_beside = (pulls.stretch + pulls.shortening + unlogged_draw_in) * np.where(first, scale, 1.0)
    most_beside = least_beside + pulls.guessed_stretch

    def of(stage: BoolArray, values: FloatArray) -> FloatArray:
        return case.total(np.where(stage, values, 0.0))

    plain = case.total(figures.pull_plain) + (figures.predicted - figures.measured) / (1 - figures.basis.start)
    under, over = (np.abs(limit - figures.predicted) / (1 - figures.basis.start) for limit in _card_limits(case).T)
    return ExpectedTravel(
        elongation=of(first, elongation),
        least_beside=of(first, least_beside),
        most_beside=of(first, most_beside),
        second_end=of(second, elongation),
        second_least_beside=of(second, least_beside),
        second_most_beside=of(second, most_beside),
        under=ratio(under, plain),
        over=ratio(over, plain),
        friction=np.where(case.model.has_shape, case.model.ducts.end.friction, np.nan),
        together=case.together,
        in_turn=(case.total(second) > 0) & (case.total(second & (~runs.stepped | pulls.from_zero)) == 0),
        division=case.division,
    )


def _card_limits(case: Case) -> FloatArray:
    """The band, narrowed by the drawing's own limits, which like the card's follow the force that was reached."""
    figures = case.figures
    own = case.own_limits * ratio(figures.predicted, figures.as_called)[:, None]
    if case.is_of_strands:
        return case.band
    return np.column_stack([np.fmax(case.band[:, 0], own[:, 0]), np.fmin(case.band[:, 1], own[:, 1])])


def _steps(case: Case, among: BoolArray, expected: ExpectedTravel) -> _Steps:
    pulls, points = case.reduction.pulls, case.reduction.points
    runs, first = pulls.runs, pulls.stage == 0
    peak_level = ratio(case.total(np.where(first, runs.peak / _full_force(case), 0.0)), case.total(first))
    # With two jacks, either end's points hold the line of their sum.
    chosen = np.flatnonzero(among[runs.tendon] & Groups.by(runs.tendon).begins)
    tendon_of_run = np.full(points.run.max(initial=0) + 1, -1)
    tendon_of_run[runs.run[chosen]] = runs.tendon[chosen]
    points = points.take(points.on_line & (tendon_of_run[points.run] >= 0))
    lines = Groups.by(points.run)
    is_a_step = lines.begins | (lines.step(points.line_share) > SAME_FORCE)  # and not a reading after a hold
    is_before_the_hold = ~is_a_step[lines.last(points.run >= 0)][lines.of_row][is_a_step]
    points = points.take(is_a_step)

    lines, tendon = Groups.by(points.run), tendon_of_run[points.run]
    level, place = points.line_share * peak_level[tendon], np.arange(len(tendon))
    datum = lines.first(is_datum(level))[lines.of_row]
    kept = (datum >= 0) & (place > datum)
    is_last = place == lines.last(place >= 0)[lines.of_row]
    position = np.where(
        is_before_the_hold, points.in_all, less_creep(lines, level, points.in_all, expected.take(tendon))
    )
    travel = position - pick(position, datum)
    return _Steps(tendon, points.row, pick(level, datum), level, travel, is_last).take(kept)


def _travel_to_the_peak(case: Case) -> FloatArray:
    """For each pull, from its first firm reading to the first at its highest force."""
    runs, points = case.reduction.pulls.runs, case.reduction.points
    count, lines = max(points.run.max(initial=0), runs.run.max(initial=0)) + 1, Groups.by(points.run)
    start = np.full(count, np.nan)
    start[runs.run] = runs.start / runs.peak
    is_a_step = (lines.begins | (lines.step(points.share) > SAME_FORCE)) & (points.share >= start[points.run] - 1e-9)
    position = np.where(is_a_step, points.position, np.nan)
    return (largest_of(points.run, position, count) - smallest_of(points.run, position, count))[runs.run]
