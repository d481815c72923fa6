"""Tendons that are stressed in planned stages, such as 25 % and days later 100 %."""

from dataclasses import replace

import numpy as np

from stressfield.arrays import (
    BoolArray,
    FloatArray,
    IntArray,
    any_of,
    indices,
    known,
    largest_of,
    otherwise,
    ratio,
    smallest_of,
)
from stressfield.findings import Finding, Outcomes, Statement, assumed, findings_where, notes_where, say
from stressfield.job.rules import ROUNDING
from stressfield.prediction.case import Case

_LIKE_A_STAGE = 0.25  # of a stage's elongation: how near a record with no force must be, to be taken for that stage
# A stage may be out by a usual band of its own elongation, and by this much of the whole for its slack.
_BAND, _SLACK = 0.07, 0.045
_EARLY = (0.19, 0.9)  # of the force called for


def with_stages(case: Case) -> Case:
    """The case with the stage of each tendon that waits for a later one."""
    if not case.job.tendons.planned_stages.size:
        return case
    if not (case.strands and case.reduction.strands):
        return replace(case, stage_reached=_stage_reached(case))
    # A tendon has reached a stage once all of its strands have.
    tendon, own = case.reduction.strands.tendon, _stage_reached(case.strands)
    count, recorded = len(case.job.tendons), case.strands.reduction.recorded
    of_strands = np.where(any_of(tendon, recorded & np.isnan(own), count), np.nan, _common_stage(tendon, own, count))
    reached = np.where(case.job.tendons.by_strand, of_strands, _stage_reached(case))
    return replace(case, stage_reached=reached, strands=replace(case.strands, stage_reached=reached[tendon]))


def _stage_reached(case: Case) -> FloatArray:
    """Every end is at one planned stage below the last. With no force on record, the elongation must show it."""
    figures, runs, count = case.figures, case.reduction.pulls.runs, len(case.job.tendons)
    by_end = _stage_at(case, figures.force_reached / _called(case))
    by_force = np.where(any_of(runs.tendon, np.isnan(by_end), count), np.nan, _common_stage(runs.tendon, by_end, count))

    planned = np.column_stack([case.job.tendons.planned_stages, np.full(count, np.nan)])
    pulls_made = otherwise(largest_of(runs.tendon, 1.0 * runs.number, count), 1.0).astype(np.intp)
    due = planned[np.arange(count), np.minimum(pulls_made, planned.shape[1]) - 1]
    off = np.abs(ratio(figures.measured, due * figures.as_called) - 1)
    is_nearer = np.abs(figures.measured - due * figures.as_called) < np.abs(figures.deviation * figures.as_called)
    by_elongation = np.where((off <= _LIKE_A_STAGE) & is_nearer & _has_no_force(case), due, np.nan)
    return otherwise(by_force, by_elongation)


def _common_stage(tendon: IntArray, stage: FloatArray, count: int) -> FloatArray:
    """For each tendon, the stage that all of its known ones share, or NaN."""
    highest = largest_of(tendon, stage, count)
    return np.where(highest == smallest_of(tendon, stage, count), highest, np.nan)


def _called(case: Case) -> FloatArray:
    tendons, runs = case.job.tendons, case.reduction.pulls.runs
    return tendons.jack_force[runs.tendon] * tendons.factor_at(runs.tendon, runs.end)


def _stage_at(case: Case, level: FloatArray) -> FloatArray:
    """For each pull, the planned stage that is within the force tolerance of that fraction of the force, or NaN."""
    planned = case.job.tendons.planned_stages[case.reduction.pulls.runs.tendon]
    off = otherwise(np.abs(planned - level[:, None]), np.inf)
    nearest = planned[np.arange(len(level)), off.argmin(axis=1)]
    within = np.fmin(case.rule.force_tolerance + ROUNDING, np.abs(1 - level))  # and nearer than the full force
    return np.where(np.abs(nearest - level) < within, nearest, np.nan)


def _has_no_force(case: Case) -> BoolArray:
    """Nothing on its record says how far it was pulled."""
    is_part = case.figures.force_reached < case.figures.force_called * (1 - ROUNDING)  # its row names a per cent
    return case.total(case.reduction.pulls.runs.force_logged | is_part) == 0


def rows_of_early_stages(case: Case) -> BoolArray:
    """For each row of the log, whether its pull was only to a planned stage below the last."""
    log, runs, tendons = case.job.log, case.reduction.pulls.runs, case.job.tendons
    if not tendons.planned_stages.size:
        return np.zeros(len(log), dtype=bool)
    stage_count = known(tendons.planned_stages).sum(axis=1)[runs.tendon]
    by_number = _has_no_force(case)[runs.tendon] & (runs.number <= stage_count) & ~case.reduction.pulls.is_last
    is_early = known(_stage_at(case, runs.peak / _called(case))) | by_number | known(case.stage_reached)[runs.tendon]
    numbers = log.pull.max(initial=0) + 1
    pull, of_row = runs.tendon * numbers + runs.number, log.tendon * numbers + log.pull
    # A row with no pull of its own, such as a cube result, may be for any stage.
    has_a_load = known(np.fmax.reduce([log.elongation, log.reading, log.force, log.pressure]))
    is_of_the_pull = np.isin(of_row, pull[is_early]) & ~np.isin(of_row, pull[~is_early]) & has_a_load
    return is_of_the_pull | known(case.stage_reached)[log.tendon]


def check_stage_reached(case: Case) -> Outcomes:
    """A tendon between stages gets no verdict. Its elongation so far is noted, and held only if it is far out."""
    figures, waits = case.figures, known(case.stage_reached) & ~case.findings.blocked
    if not waits.any():
        return
    by_elongation = waits & _has_no_force(case)
    expected = np.where(by_elongation, case.stage_reached * figures.as_called, figures.predicted)
    is_far_out = _is_far_out(case, figures.measured, expected, case.stage_reached)

    def statement(key: str, tendon: int) -> Statement:
        return say(key, stage=case.stage_reached[tendon], measured=figures.measured[tendon], expected=expected[tendon])

    yield from findings_where(waits & is_far_out, lambda tendon: statement("stage_outside.so_far", tendon))
    if not case.is_of_strands:
        yield from notes_where(waits & ~is_far_out, lambda tendon: statement("stage_reached", tendon))
        yield assumed("stage_from_the_elongation", by_elongation)


def check_earlier_stages(case: Case) -> Outcomes:
    """A total can be right though its stages are not, as when the strand did not move in the last one."""
    figures, runs, count = case.figures, case.reduction.pulls.runs, len(case.job.tendons)
    level = np.where(runs.force_logged, runs.final / figures.force_called, np.nan)
    last = largest_of(runs.tendon, 1.0 * runs.number, count)
    for number in np.unique(runs.number)[:-1].tolist():
        so_far = runs.number <= number
        stage = largest_of(runs.tendon, np.where(runs.number == number, level, np.nan), count)
        measured, expected = (
            case.total(np.where(so_far, each, 0.0)) for each in (figures.pull_measured, figures.pull_predicted)
        )
        is_early = case.judged & ~case.fails & (last > number) & (stage > _EARLY[0]) & (stage < _EARLY[1])
        for tendon in indices(is_early & _is_far_out(case, measured, expected, stage)):
            values = {"stage": stage[tendon], "measured": measured[tendon], "expected": expected[tendon]}
            yield Finding(tendon, say("stage_outside.earlier", **values))


def _is_far_out(case: Case, measured: FloatArray, expected: FloatArray, stage: FloatArray) -> BoolArray:
    allowed = (_BAND + _SLACK / np.fmax(stage, 0.05)) * expected + 2 * case.division + case.guessed
    return np.abs(measured - expected) > allowed
