"""Evidence beside the elongation. Unless a test says otherwise, the tendon stretches 100 mm at 1,000 kN."""

from math import exp, sqrt

import pytest

from sample_logs.simulator import GridTendon
from tests.support.jobs import STEEL, STRAIGHT, by_name, outcome

PASS, SEATING = ("pass",), ("review", "seating")
SIX_MM = 'seating = "6 mm"\n'
AFTER = "tendon,end,elongation [mm],seated_elongation [mm]\n"
GRIP = "jack,grip_length [mm]\nJ1,800"  # 4 mm


@pytest.fixture
def judge(job):
    return lambda log, defaults, **tables: by_name("check", job(defaults=defaults, log=log, **tables))["T"]


@pytest.mark.parametrize(
    ("row", "more", "jacks", "expected"),
    [
        ("100,91", "", GRIP, PASS),
        ("100,90.9", "", GRIP, SEATING),
        ("104,91", 'elongation_includes_jack = "yes"', GRIP, PASS),
        ("104,90.9", 'elongation_includes_jack = "yes"', GRIP, SEATING),
        ("100,87", "", "jack,grip_length [mm]\nJ1,", PASS),
        ("100,86.9", "", "jack,grip_length [mm]\nJ1,", SEATING),
    ],
)
def test_with_a_known_grip_length_nothing_is_allowed_for_the_jack(judge, row, more, jacks, expected):
    assert outcome(judge(AFTER + f"T,A,{row}", STRAIGHT + SIX_MM + more, jacks=jacks)) == expected


@pytest.mark.parametrize(("fall", "expected"), [(22, PASS), (22.1, SEATING)])
def test_a_total_of_two_ends_may_have_3_mm_more_for_each_and_4_mm_for_the_jacks(judge, fall, expected):
    defaults = STRAIGHT.replace("20 m", "100 m") + SIX_MM + 'ends = "both"'
    assert outcome(judge(AFTER + f"T,both,500,{500 - fall}", defaults)) == expected


@pytest.mark.parametrize(("seated", "expected"), [(2, PASS), (2.1, SEATING)])
def test_the_excess_may_be_5_per_cent_of_a_short_tendons_elongation(judge, seated, expected):
    log = f"tendon,elongation [mm],measured_seating [mm]\nT,20,{seated}"
    assert outcome(judge(log, STRAIGHT.replace("20 m", "4 m") + 'seating = "1 mm"')) == expected


@pytest.mark.parametrize("defaults", [STRAIGHT, STEEL + 'length = "20 m"\ndesign_elongation = "100 mm"\n'])
@pytest.mark.parametrize("record", ["seated_elongation [mm]\nT,100,85", "measured_seating [mm]\nT,100,15"])
def test_measured_seating_reaches_the_force_of_check_and_of_losses(job, defaults, record):
    folder = job(defaults=defaults + SIX_MM, log=f"tendon,elongation [mm],{record}", jacks=GRIP)
    tendon, losses = by_name("check", folder)["T"], by_name("losses", folder)["T"]
    assert (tendon["ends"]["A"]["seating_mm"], losses["seating_MPa"]) == pytest.approx((15, 150), abs=0.01)
    against_design = 85 / 94 - 1 if defaults is STRAIGHT else -9 / 100
    assert tendon["force"]["as_logged"]["mean_against_design_pct"] == pytest.approx(100 * against_design, abs=0.01)
    assert tendon["causes"][0]["cause"] == "seating"


def drawn(*rows):
    return "tendon,length [m],design_elongation [mm],elongation [mm]\n" + "".join(
        f"{name},{length},{value},{value}\n" for name, length, value in rows
    )


LEAST = 100 * (1 - exp(-0.45)) / 0.45  # with the most friction that 20 m is taken to have


@pytest.mark.parametrize(
    ("value", "is_held"), [(0.749 * LEAST, True), (0.751 * LEAST, False), (124.9, False), (125.1, True)]
)
def test_a_design_value_more_than_a_quarter_from_what_its_length_allows(judge, value, is_held):
    tendon = judge(drawn(("T", 20, value)), STEEL)
    assert outcome(tendon) == (("review", "design_value") if is_held else PASS)
    assert [each["cause"] for each in tendon["causes"]] == ["design_value"] * is_held


@pytest.mark.parametrize(
    ("length", "value", "is_held"), [(30, 100, True), (30, 200, False), (30, 300, True), (10, 35, False)]
)
def test_with_no_steel_a_long_tendon_is_strand_and_a_short_one_may_be_a_bar(judge, length, value, is_held):
    assert outcome(judge(drawn(("T", length, value)), "")) == (("review", "design_value") if is_held else PASS)


@pytest.mark.parametrize(
    ("value", "others", "is_held"),
    [(52, (10, 10.5), True), (53, (10, 10.5), False), (52, (10,), False), (52, (15, 16), False)],
)
def test_a_design_value_more_than_a_quarter_from_those_of_like_tendons(job, value, others, is_held):
    log = drawn(("T", 10, value), *((f"U{number}", length, 7 * length) for number, length in enumerate(others)))
    found = by_name("check", job(log=log))
    assert [name for name, tendon in found.items() if outcome(tendon) != PASS] == ["T"] * is_held


def test_a_doubtful_design_value_is_noted_before_the_tendon_is_stressed(job):
    tendons = "tendon,length [m],design_elongation [mm]\nT,20,40\nU,20,95"
    tendon = by_name("check", job(defaults=STEEL, tendons=tendons, log="tendon,elongation [mm]\nU,95"))["T"]
    assert (outcome(tendon), len(tendon["notes"])) == (("not stressed",), 1)


@pytest.mark.parametrize(("lift", "expected"), [(0.96, PASS), (0.94, ("review", "liftoff_low"))])
@pytest.mark.parametrize("steel", ['strand_area = "140 mm2"\nmodulus = "195 GPa"\n', ""])
@pytest.mark.parametrize("seating", [SIX_MM, ""])
def test_with_no_profile_a_lift_off_is_compared_with_the_force_after_seating(judge, seating, steel, lift, expected):
    real, force = GridTendon([(30, 0.5)], 0.2, 0.002, 140 * 195e3), 0.0073 * 140 * 195e3
    design = 1e3 * real.pull("A", force)
    real.seat("A", 0.006)
    header = "tendon,length [m],force [kN],design_elongation [mm],elongation [mm],liftoff [kN]\n"
    tendon = judge(header + f"T,30,{force / 1e3},{design},{design},{lift * real.at_end('A') / 1e3}", steel + seating)
    assert outcome(tendon) == expected
    assert tendon["liftoffs"][0]["expected_kN"] == pytest.approx(real.at_end("A") / 1e3, rel=1e-3)


def test_a_bars_small_strain_is_not_taken_for_friction_that_would_excuse_a_low_lift_off(judge):
    log = "tendon,length [m],force [kN],design_elongation [mm],elongation [mm],liftoff [kN]\nT,5,800,20,20,650"
    tendon = judge(log, 'seating = "1 mm"')
    # With friction of 0.08 at most, the loss at the anchor is about 2 sqrt(0.08 x 1 / 20).
    assert tendon["liftoffs"][0]["expected_kN"] == pytest.approx(800 * (1 - 2 * sqrt(0.08 / 20)), rel=0.015)
    assert outcome(tendon) == ("review", "liftoff_low")
