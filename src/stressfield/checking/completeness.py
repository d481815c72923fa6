"""Is there a whole record, of a known tendon, and a figure to judge it by?"""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, any_of, indices, known
from stressfield.errors import nearest_name
from stressfield.findings import Effect, Finding, Outcomes, Statement, findings_where, not_checked, notes_where, say
from stressfield.job.log import LOAD
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import Case
from stressfield.prediction.model import hints_for, stage_ends, what_is_missing

_MOST_HINTS = 50  # looking for a near name takes time in a large schedule


def check_known(case: Case) -> Outcomes:
    """A record of a tendon that the schedule does not have is listed, and never dropped."""
    tendons, log = case.job.tendons, case.job.log
    scheduled = tendons.name[tendons.scheduled]
    first_row = np.zeros(len(tendons), dtype=np.intp)
    first_row[log.tendon[::-1]] = np.arange(len(log))[::-1]

    def statement(tendon: int) -> Statement:
        name, cell = tendons.name[tendon], log.cells.where(first_row[tendon], "tendon")
        near = nearest_name(name, scheduled) if tendon < len(scheduled) + _MOST_HINTS else ""
        return say("unknown_tendon.misspelt" if near else "unknown_tendon.not_listed", cell, name=name, near=near)

    return findings_where(~tendons.scheduled, statement, effect=Effect.BLOCK)


def check_figure(case: Case) -> Outcomes:
    """There must be a predicted elongation."""
    tendons = case.job.tendons

    def statement(tendon: int) -> Statement:
        missing = what_is_missing(tendons, case.model, tendon)
        needs = missing if case.reduction.has_force[tendon] else ("jack_force", *missing)
        if not needs:
            return say("no_figure.less_than_seating")
        return say("no_figure.to_judge", needs=needs, hints=hints_for(tendons, tendon, missing))

    return findings_where(_is_scheduled(case) & ~(case.figures.predicted > 0), statement, effect=Effect.BLOCK)


def _is_scheduled(case: Case) -> BoolArray:
    return case.judged & case.job.tendons.scheduled


def check_ends(case: Case) -> Outcomes:
    """The ends on record against those that the schedule calls for, or else against like tendons."""
    tendons, runs = case.job.tendons, case.reduction.pulls.runs
    pulled = np.column_stack([any_of(runs.tendon, runs.end == end, len(tendons)) for end in range(len(ENDS))])
    twice = pulled[:, 0] & pulled[:, 1]
    yield from _check_missing_ends(case, pulled)
    yield from _check_extra_ends(case, pulled)
    not_given = _is_scheduled(case) & (tendons.ends == "")
    yield not_checked("ends", not_given)
    b_is_called = not_given & known(tendons.jack_force_b) & ~pulled[:, 1]
    yield from findings_where(
        b_is_called, lambda tendon: say("missing_end.has_a_force", tendons.where(tendon, "jack_force_b"))
    )
    log = case.job.log
    unfilled = log.end_stated & not_given[log.tendon] & ~pulled[log.tendon, log.end % 2] & np.isnan(log.dead_end)
    for row in indices(unfilled & (log.stage == LOAD)):
        if not log.cells.text(row, "elongation") + log.cells.text(row, "reading"):
            yield Finding(
                log.tendon[row], say("missing_end.empty_row", log.cells.where(row), end=ENDS[log.end[row] % 2])
            )
    yield from _compare_with_like_tendons(case, not_given & ~twice, twice)


def _check_missing_ends(case: Case, pulled: BoolArray) -> Outcomes:
    tendons, runs = case.job.tendons, case.reduction.pulls.runs
    first, second = stage_ends(tendons.ends)
    missing = (first | second) & ~pulled & _is_scheduled(case)[:, None]
    unstated = any_of(runs.tendon, ~runs.stepped & ~case.job.log.end_stated[runs.first_row], len(tendons))
    # What there is can be judged only if a shape says how much of the whole it should be.
    has_own_figure = case.model.has_shape & ~unstated & ~(missing & first).any(axis=1)
    for tendon in indices(missing[:, 0] | missing[:, 1]):
        key = "missing_end.perhaps_a_total" if unstated[tendon] else "missing_end.scheduled"
        statement = say(key, scheduled=tendons.ends[tendon], end=ENDS[missing[tendon].argmax()])
        yield Finding(tendon, statement, Effect.HOLD if has_own_figure[tendon] else Effect.BLOCK)


def _check_extra_ends(case: Case, pulled: BoolArray) -> Outcomes:
    """With a shape and a record of each end, the second pull is in the figure. Else it may hide a short first."""
    pulls, ends = case.reduction.pulls, case.job.tendons.ends
    extra = _is_scheduled(case) & np.isin(ends, ENDS) & pulled.all(axis=1)
    is_total = case.total(pulls.is_total) > 0

    def of_a_total(tendon: int) -> Statement:
        own = case.pulls_of(tendon)
        cell = case.job.log.cells.where(pulls.runs.first_row[own[pulls.is_total[own]][0]], "end")
        return say("extra_end.total", cell, scheduled=ends[tendon])

    yield from findings_where(extra & is_total, of_a_total, effect=Effect.BLOCK)
    extra &= ~is_total
    yield from notes_where(extra & case.model.has_shape, lambda _: say("extra_end.allowed_for"))
    yield from findings_where(extra & ~case.model.has_shape, lambda _: say("extra_end.drawing"), effect=Effect.BLOCK)


def _compare_with_like_tendons(case: Case, one_end: BoolArray, two_ends: BoolArray) -> Outcomes:
    tendons = case.job.tendons
    if not (one_end.any() and two_ends.any()):
        return

    def twins(*keys: FloatArray) -> tuple[BoolArray, dict[int, tuple[str, ...]]]:
        rows = [tuple(row) for row in np.round(np.column_stack(keys), 6).tolist()]
        like: dict[tuple[float, ...], list[str]] = {}
        for tendon in indices(two_ends & known(np.sum(keys, axis=0))):
            like.setdefault(rows[tendon], []).append(tendons.name[tendon])
        names = {key: tuple(found) for key, found in like.items()}
        found = {int(tendon): names[rows[tendon]] for tendon in indices(one_end) if rows[tendon] in names}
        return np.isin(np.arange(len(tendons)), list(found)), found

    same_figure, names = twins(tendons.design_elongation)
    yield from findings_where(same_figure, lambda tendon: say("missing_end.like_others", others=names[tendon]))
    same_shape, alike = twins(tendons.length, tendons.angle, case.reduction.reference_force)
    yield from notes_where(same_shape & ~same_figure, lambda tendon: say("one_end_unlike_others", others=alike[tendon]))
