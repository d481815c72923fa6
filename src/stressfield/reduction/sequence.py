"""The order in which a tendon's ends were pulled, which decides whose line runs through zero."""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, TextArray, any_of, known, pick, ratio, texts
from stressfield.findings import Outcome, findings_where, notes_where, say
from stressfield.job.job import Job
from stressfield.job.log import END_A, END_B
from stressfield.reduction.runs import Measurements

_TOGETHER = -1
_LATE_START, EVEN_START = 0.5, 0.75  # first step's slope over the whole run's
CLEAR_TRAVEL = 0.012  # m: enough for the shape of a run to stand out from the stretch in its jack
_SHOWN = {END_A: "order_differs.b_then_a", END_B: "order_differs.a_then_b", _TOGETHER: "order_differs.together"}
_SECOND_END_SHARE = 0.3  # of the other end's travel; two jacks together hardly split so unevenly


def stages(job: Job, runs: Measurements, is_worked: BoolArray) -> tuple[IntArray, list[Outcome]]:
    """Each pull's place in its tendon's history, from 0; ends pulled together share one.

    `runs` holds one run for each end and pull, by tendon, pull and end. Where a run `is_worked`, the sheet's own
    result is judged, and that does not depend on the order.
    """
    pulls = Groups.by(runs.tendon, runs.number)
    tendon = runs.tendon[pulls.start]
    a, b = pulls.first(runs.end == END_A), pulls.first(runs.end == END_B)
    paired = (a >= 0) & (b >= 0)
    called = job.tendons.ends[tendon]
    # An end that the schedule does not call for was pulled second, perhaps to make up for the first.
    a_is_first, b_is_first = np.isin(called, ("A", "A then B")), np.isin(called, ("B", "B then A"))
    by_schedule = np.select([a_is_first, b_is_first], [END_B, END_A], _TOGETHER)
    two_called = np.isin(called, ("both", "A then B", "B then A"))

    def of_ends(values: FloatArray) -> FloatArray:
        return np.column_stack([pick(values, a), pick(values, b)])

    travel, start = of_ends(runs.travel), of_ends(runs.start_ratio)
    shorter = np.where(travel[:, 0] < travel[:, 1], END_A, END_B)
    share = ratio(travel.min(axis=1), travel.max(axis=1))
    late, even = start < _LATE_START, start > EVEN_START
    lopsided = share < _SECOND_END_SHARE
    stepped = runs.stepped[a] & runs.stepped[b]
    second = np.where(lopsided & ((called == "") | (stepped & (called != "both"))), shorter, by_schedule)
    # The readings outrank the schedule where they leave no doubt. One of two jacks may hang back for a
    # while, so a late start must come with a short travel to overrule "both".
    shown = (late[:, 0] != late[:, 1]) & known(start).all(axis=1) & ((called != "both") | (share < 0.5))
    second = np.where(shown, late.argmax(axis=1), second)
    # Two even starts do not overrule an order: a blocked duct gives them too, and the split must then be judged.
    second = np.where(
        even.all(axis=1) & ((share > _SECOND_END_SHARE / 2) | (travel.min(axis=1) > CLEAR_TRAVEL)), by_schedule, second
    )

    in_step = runs.together[a] & runs.together[b]
    second = np.select([in_step, runs.in_turn[a] & runs.in_turn[b]], [_TOGETHER, shorter], second)

    # Later pulls all start late, so they follow the first.
    tendons = Groups.by(tendon)
    first = tendons.start[tendons.of_row]
    second = np.where(paired, np.where(paired[first], second[first], by_schedule), _TOGETHER)
    first_pair = paired & tendons.begins
    is_unclear = stepped & lopsided & (second == _TOGETHER) & ~even.all(axis=1) & ~is_worked[a] & ~in_step
    found = [
        *notes_where(
            first_pair & two_called & (second != by_schedule),
            lambda pull: say(_SHOWN[second[pull]], scheduled=called[pull]),
            tendon,
        ),
        *findings_where(first_pair & is_unclear, lambda _: say("unclear_order"), tendon),
    ]
    count = 1.0 + (second != _TOGETHER)
    before = (tendons.running_sum(count) - count).astype(np.intp)
    return before[pulls.of_row] + (runs.end == second[pulls.of_row]), found


def sequence_shown(runs: Measurements, stage: IntArray, count: int) -> TextArray:
    """How each tendon was stressed, in the schedule's words; A for one with no record."""
    first_a, first_b, any_a, any_b = (
        any_of(runs.tendon, (runs.end == end) & when, count) for when in (stage == 0, True) for end in (END_A, END_B)
    )
    cases = [first_a & first_b, first_a & any_b, first_b & any_a, first_b]
    return texts(["both", "A then B", "B then A", "B", "A"])[np.select(cases, range(4), 4)]
