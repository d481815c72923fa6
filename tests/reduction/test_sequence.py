"""The order of two ends, from the schedule and from the shape of their readings."""

import pytest

import stressfield
from stressfield.findings import say
from stressfield.reduction.pulls import reduce_log
from tests.support.jobs import STEPPED, STRAIGHT, outcome, steps

TOGETHER, A_FIRST, B_FIRST = (0, 0), (0, 1), (1, 0)


def readings(tendon, end, travel, start=None):
    """From 200 kN. `start` is the first step's slope over the whole run's, net of 4 mm in the jack."""
    if start is None:
        return steps(tendon, (10, 10 + travel), end, (200, 1000))
    return steps(tendon, (10, 10.8 + start * (travel - 3.2) / 4, 10 + travel), end, (200, 400, 1000))


@pytest.fixture
def reduced(job):
    def reduced(log, ends=""):
        folder = job(defaults=STRAIGHT, tendons=f"tendon,ends\nS,\nT,{ends}", log=log)
        return reduce_log(stressfield.load_job(folder))

    return reduced


def stages(reduction):
    """By pull, and within it by end."""
    runs = reduction.pulls.runs
    return tuple(stage for *_, stage in sorted(zip(runs.number, runs.end, reduction.pulls.stage, strict=True)))


@pytest.mark.parametrize(
    ("ends", "a", "b", "order"),
    [
        # With no steps to show it, an end that moved under 30 % of the other was pulled second.
        ("", (60,), (18.5,), TOGETHER),
        ("", (60,), (17.5,), A_FIRST),
        ("", (17.5,), (60,), B_FIRST),
        ("A then B", (18.5,), (60,), A_FIRST),
        ("A then B", (17.5,), (60,), B_FIRST),
        ("both", (60,), (10,), TOGETHER),
        # So was one that starts at under half its slope; against "both" it must hardly move at first.
        ("", (40, 1), (40, 0.55), TOGETHER),
        ("", (40, 1), (40, 0.45), A_FIRST),
        ("A then B", (40, 0.45), (40, 1), B_FIRST),
        ("B then A", (40, 0.45), (40, 0.45), B_FIRST),
        ("", (40,), (40, 0.45), TOGETHER),
        ("", (20, 1), (7, 0.4), A_FIRST),
        ("both", (50, 1), (24, 0.45), TOGETHER),
        ("both", (50, 1), (24, 0.1), A_FIRST),
        # Two even starts leave the schedule as it is, unless one is too small to have a shape.
        ("", (60, 1), (15, 0.8), TOGETHER),
        ("", (60, 1), (15, 0.7), A_FIRST),
        ("B then A", (60, 1), (15, 1), B_FIRST),
        ("", (60, 1), (9.5, 1), TOGETHER),
        ("", (60, 1), (8.5, 1), A_FIRST),
        ("", (100, 1), (12.5, 1), TOGETHER),
        ("", (100, 1), (11.5, 1), A_FIRST),
    ],
)
def test_the_readings_outrank_the_schedule_only_where_they_leave_no_doubt(reduced, ends, a, b, order):
    reduction = reduced(STEPPED + readings("T", "A", *a) + readings("T", "B", *b), ends)
    words = {TOGETHER: "both", A_FIRST: "A then B", B_FIRST: "B then A"}[order]
    assert (stages(reduction), reduction.sequence.tolist()) == (order, ["A", ends or words])
    shown = {TOGETHER: "together", A_FIRST: "a_then_b", B_FIRST: "b_then_a"}[order]
    notes = (say(f"order_differs.{shown}", scheduled=ends),)
    assert reduction.findings.notes == ({1: notes} if ends not in ("", words) else {})


@pytest.mark.parametrize(
    ("ends", "rows", "expected"),
    [
        ("A then B", "A,1,10 B,1,90", (0, 1)),
        ("", "A,1,10 B,1,90 A,2,5 B,2,1", (1, 0, 3, 2)),
        ("", "A,1,50 B,1,50 A,2,5 B,2,1", (0, 0, 1, 1)),
        ("B then A", "A,1,90 A,2,5 B,2,1", (0, 2, 1)),
        ("", "B,1,90 A,2,5 B,3,1", (0, 1, 2)),
    ],
)
def test_stated_elongations_follow_the_schedule_and_later_pulls_the_first(reduced, ends, rows, expected):
    log = "tendon,end,pull,elongation [mm]\n" + "\n".join(f"T,{row}" for row in rows.split())
    assert stages(reduced(log, ends)) == expected


@pytest.mark.parametrize(
    ("at_b", "unclear"), [((18.5,), False), ((17.5,), True), ((17.5, 1), False), ((17.5, 0.7), False)]
)
def test_a_lopsided_pull_of_both_ends_is_unclear_unless_its_steps_show_the_order(reduce, at_b, unclear):
    log = STEPPED + readings("T", "A", 60, 1) + readings("T", "B", *at_b)
    assert ("unclear_order" in outcome(reduce(log, STRAIGHT + 'ends = "both"'))) == unclear


@pytest.mark.parametrize(
    ("travel", "start", "from_zero"), [(12.5, 1, True), (11.5, 1, False), (30, 0.8, True), (30, 0.7, False)]
)
def test_a_second_end_that_clearly_moves_from_its_first_step_is_counted_from_zero(reduced, travel, start, from_zero):
    log = readings("T", "A", 60, 1) + readings("T", "B", travel, start)
    again = readings("T", "A", 30, 1)
    log = f"{STEPPED.strip()},pull\n" + log.replace("\n", ",1\n") + again.replace("\n", ",2\n")
    assert reduced(log, "A then B").pulls.from_zero.tolist() == [True, from_zero, False]
