"""A sheet's own result is what is judged. The design value is 100 mm."""

import pytest

from tests.support.jobs import STEEL, messages, outcome, run

PASS = ("pass",)
DRAWING = STEEL + 'design_elongation = "100 mm"\n'
HEADER = "tendon,end,force [kN],reading [mm],dead_end [mm],deduction [mm],worked_elongation [mm]"


def card(worked, more="", value=""):
    """Its readings give 105 mm, less 3 mm at the dead end."""
    return f"{HEADER},{more or 'remarks'}\nT,A,200,21,0,5,,\nT,A,600,63,,5,,\nT,A,1000,105,3,5,{worked},{value}"


def test_it_is_judged_with_nothing_more_taken_off_and_no_guess_holds_it(verdict_of):
    tendon = verdict_of(card(93), DRAWING)
    assert (outcome(tendon), tendon["measured_mm"]) == (PASS, pytest.approx(93))
    assert "grip_length" not in tendon["not_checked"]
    assert outcome(verdict_of(card(92.9), DRAWING)) == ("fail", "short")


def test_the_strand_in_the_jack_is_taken_off_or_listed_as_not_checked(verdict_of):
    log = card(94, "elongation_includes_jack", "yes")
    unknown, gripped = verdict_of(log, DRAWING), verdict_of(log, DRAWING, jacks="jack,grip_length [mm]\nJ1,1000")
    assert outcome(unknown) == PASS and "grip_length" in unknown["not_checked"]
    assert gripped["measured_mm"] == pytest.approx(89) and "grip_length" not in gripped["not_checked"]


def test_it_is_on_its_rows_basis(verdict_of):
    assert verdict_of(card(78, "elongation_from [%]", 20), DRAWING)["measured_mm"] == pytest.approx(78 / 0.8)


def test_it_is_spread_over_the_ends_in_proportion(verdict_of):
    log = "tendon,end,elongation [mm],worked_elongation [mm]\nT,A,66,\nT,B,44,100"
    tendon = verdict_of(log, DRAWING + 'ends = "both"')
    assert [end["measured_mm"] for end in tendon["ends"].values()] == pytest.approx([60, 40])


def test_each_pull_has_its_own_and_one_from_before_a_letting_down_is_dropped(verdict_of):
    header = "tendon,pull,stage,force [kN],elongation [mm],worked_elongation [mm]\n"
    assert verdict_of(header + "T,1,,250,27,24\nT,2,,1000,78,74", DRAWING)["measured_mm"] == pytest.approx(98)
    again = header + "T,1,,1000,80,77\nT,1,released,,,\nT,2,,1000,101,"
    assert verdict_of(again, DRAWING)["measured_mm"] == pytest.approx(101)


def test_two_results_for_one_pull_conflict(verdict_of):
    log = "tendon,end,elongation [mm],worked_elongation [mm]\nT,A,52,100\nT,B,52,96"
    assert outcome(verdict_of(log, DRAWING)) == ("review", "conflict")


def test_with_nothing_beside_it_it_is_the_elongation(verdict_of):
    assert verdict_of("tendon,elongation [mm],worked_elongation [mm]\nT,,97", DRAWING)["measured_mm"] == 97


@pytest.mark.parametrize(("deviation", "expected"), [("-5.0", PASS), ("2.0", ("review", "site_differs"))])
def test_the_sites_deviation_is_compared_with_it(verdict_of, deviation, expected):
    assert outcome(verdict_of(card(95, "site_deviation [%]", deviation), DRAWING)) == expected


def test_the_readings_beside_it_still_show_a_jump_and_a_low_force(verdict_of):
    rows = zip((180, 360, 540, 720, 900), (15, 30, 45, 75, 90), ("", "", "", "", 90), strict=True)
    log = "tendon,force [kN],reading [mm],worked_elongation [mm]\n" + "".join(f"T,{f},{r},{w}\n" for f, r, w in rows)
    tendon = verdict_of(log, DRAWING)
    assert {"force_low", "jump"} <= set(outcome(tendon)), messages(tendon)


def test_the_working_says_that_the_sheets_result_is_judged(job):
    shown = " ".join(run("check", job("", DRAWING, log=card(95)), "--tendon", "T").stdout.split())
    assert "the sheet's own result, which is judged 95.0 mm" in shown and "= measured 95.0 mm" in shown
