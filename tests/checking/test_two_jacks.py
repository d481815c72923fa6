"""Two jacks together. With no friction, 1,000 kN stretches the tendon by 100 mm."""

import pytest

from sample_logs.simulator import GridTendon
from tests.support.jobs import NO_GRIP, STEEL, STEPPED, STRAIGHT, by_name, outcome, steps

BOTH = 'ends = "both"\nseating = "6 mm"\n'
LONG = STEEL + BOTH + 'length = "100 m"\nangle = "2 rad"\nmu = 0.25\nwobble = "0.003 /m"\n'
WHOLE = 1e3 * sum(map((tendon := GridTendon([(100, 2)], 0.25, 0.003, 2e8)).pull, "AB", (1e6, 1e6)))


@pytest.fixture
def judge(job):
    return lambda log, defaults, toml="": by_name("check", job(toml, defaults, log=log, jacks=NO_GRIP))["T"]


def ends(at_a, at_b):
    return f"tendon,end,elongation [mm]\nT,A,{at_a}\nT,B,{at_b}"


@pytest.mark.parametrize("defaults", [STRAIGHT + BOTH, STRAIGHT])
def test_jacks_that_take_turns_are_judged_on_their_sum_against_the_mean_force(judge, defaults):
    # The mean forces are 200, 400, 600, 800 and 1,000 kN, and the sums rise by 20 mm.
    at_a = steps("T", (30, 49, 50, 69, 72), "A", (210, 420, 570, 840, 1000))
    tendon = judge(STEPPED + at_a + steps("T", (10, 11, 30, 31, 48), "B", (190, 380, 630, 760, 1000)), defaults)
    assert (outcome(tendon), tendon["measured_mm"]) == (("pass",), pytest.approx(100))


def test_a_ram_may_be_dragged_back_while_the_sum_rises_but_not_be_reset_unmarked(judge):
    at_a = steps("T", (30, 55, 60, 85, 90))
    dragged = judge(STEPPED + at_a + steps("T", (20, 15, 30, 25, 40), "B"), STRAIGHT + BOTH)
    assert (outcome(dragged), dragged["measured_mm"]) == (("pass",), pytest.approx(100))
    reset = judge(STEPPED + at_a + steps("T", (50, 45, 5, 5, 20), "B"), STRAIGHT + BOTH)
    assert outcome(reset) == ("review", "bad_record")


@pytest.mark.parametrize(
    ("share", "expected", "notes"), [(0.4, ("pass",), 0), (0.33, ("pass",), 1), (0.2, ("review", "split"), 0)]
)
def test_a_split_is_held_only_beyond_what_a_lead_explains_and_is_noted_if_lopsided(judge, share, expected, notes):
    # With half of the friction, a lead of 12 % moves the point of least force by about 16 % of the length.
    tendon = judge(ends((1 - share) * WHOLE, share * WHOLE), LONG)
    assert (outcome(tendon), len(tendon["notes"])) == (expected, notes)


@pytest.mark.parametrize(("length", "expected"), [("100 m", ("review", "split")), ("", ("pass",))])
def test_with_no_profile_the_length_and_the_drawing_give_the_friction_for_the_split(judge, length, expected):
    defaults = f'{STEEL}{BOTH}design_elongation = "{WHOLE} mm"\nlength = "{length}"'
    assert outcome(judge(ends(0.95 * WHOLE, 0.05 * WHOLE), defaults)) == expected


@pytest.mark.parametrize("limit", ["10 %", "10 mm"])
@pytest.mark.parametrize(("at_a", "expected"), [(55, ("pass",)), (55.1, ("review", "end_difference"))])
def test_a_contracts_limit_between_the_ends(judge, limit, at_a, expected):
    assert outcome(judge(ends(at_a, 100 - at_a), STRAIGHT + BOTH, f'end_difference = "{limit}"')) == expected


def test_that_limit_needs_a_record_of_each_end_and_is_not_for_ends_in_turn(judge):
    toml = 'end_difference = "10 %"'
    assert "end_difference" in judge("tendon,elongation [mm]\nT,100", STRAIGHT + BOTH, toml)["not_checked"]
    assert outcome(judge(ends(90, 10), 'design_elongation = "100 mm"\nends = "A then B"', toml)) == ("pass",)


@pytest.mark.parametrize("end", ["A", "B"])
@pytest.mark.parametrize("defaults", [STRAIGHT, 'design_elongation = "100 mm"\n'])
def test_a_total_of_two_ends_is_held_where_the_schedule_calls_for_one(judge, defaults, end):
    assert outcome(judge("tendon,end,elongation [mm]\nT,both,100", defaults + f'ends = "{end}"')) == (
        "review",
        "extra_end",
    )


def test_a_forms_column_for_the_total_also_serves_a_tendon_with_one_end(judge):
    assert outcome(judge("Tendon,Total elongation (mm)\nT,100", STRAIGHT + 'ends = "A"')) == ("pass",)


@pytest.mark.parametrize(
    ("first", "expected"), [(1, ("pass",)), (0.7, ("review", "split")), (0.2, ("review", "split"))]
)
def test_an_end_that_is_not_scheduled_cannot_make_up_for_a_short_first_pull(judge, first, expected):
    at_a = first * 1e3 * GridTendon([(100, 2)], 0.25, 0.003, 2e8).pull("A", 1e6)
    assert outcome(judge(ends(at_a, WHOLE - at_a), LONG.replace('"both"', '"A"'))) == expected
