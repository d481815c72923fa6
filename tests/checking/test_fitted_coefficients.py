"""Judging with --fit."""

from math import exp, expm1

import pytest

from tests.support.jobs import STEEL, outcome, refusal
from tests.support.statements import Like, stated

DESIGN = STEEL + 'length = "20 m"\nangle = "0.5 rad"\nmu = 0.2\nwobble = "0.001 /m"\n'
SCHEDULE = "tendon,duct,length [m],angle [rad]\nT,,,\nfree,free,20,0\nstraight,,50,0\ncurved,,10,1"
FRICTION = {"free": (0, 0), "straight": (0, 50), "curved": (1, 10)}


def stretch(mu, wobble, c=1.0):
    friction = 0.5 * mu + 20 * wobble
    return 100 * c * -expm1(-friction) / friction


def friction_tests(mu=0.2, wobble=0.001, c=0.97, sensor="gauge", tested=FRICTION):
    rows = (
        f"{name},{sensor},{sensor},{p1},{p1 * c**2 * exp(-mu * FRICTION[name][0] - wobble * FRICTION[name][1])}"
        for name in tested
        for p1 in range(200, 1001, 200)
    )
    return "tendon,sensor_1,sensor_2,p1 [kN],p2 [kN]\n" + "\n".join(rows)


@pytest.fixture
def judge(job):
    def judge(elongation, tests, toml="", defaults=DESIGN, jack="", **tables):
        log = f"tendon,jack,force [kN],elongation [mm]\nT,{jack},1000,{elongation}"
        return stated("check", job(toml, defaults, tendons=SCHEDULE, tests=tests, log=log, **tables), "--fit")["T"]

    return judge


def test_a_tendon_that_passes_only_on_the_fit_waits_for_approval(judge):
    tests, elongation = friction_tests(0.5, 0.004), stretch(0.5, 0.004, 0.97)
    tendon = judge(elongation, tests)
    assert (outcome(tendon), tendon["design_verdict"]) == (("review", "fitted_only"), "fail")
    assert tendon["deviation_pct"] == pytest.approx(0, abs=0.02)
    size = pytest.approx(1 - elongation / stretch(0.2, 0.001), abs=5e-4)
    shortfall = Like("mean_force.below", size=size, design=pytest.approx(942.3e3, abs=50))
    assert tendon.findings == [Like("fitted_only.not_approved", shortfall=shortfall)]
    approved = judge(elongation, tests, 'coefficients_approved_by = "the designer"')
    assert (outcome(approved), approved["design_verdict"]) == (("pass",), "fail")
    assert approved.notes[0] == Like("fitted_only.approved", approver="the designer", shortfall=shortfall)


def test_the_fit_can_fail_a_tendon_that_the_design_passes(judge):
    tendon = judge(stretch(0.2, 0.001), friction_tests(0.5, 0.004))
    assert (tendon["verdict"], tendon["design_verdict"]) == ("fail", "pass")


def test_a_shape_is_recomputed_in_place_of_the_drawing_and_no_shape_keeps_it(judge):
    drawing = 'design_elongation = "95 mm"\n'
    assert judge(90, friction_tests(), defaults=DESIGN + drawing)["predicted_mm"] == pytest.approx(
        stretch(0.2, 0.001, 0.97), abs=0.02
    )
    assert judge(90, friction_tests(), defaults=STEEL + drawing)["predicted_mm"] == pytest.approx(95)


def test_what_is_not_determined_keeps_its_design_value(judge):
    tendon = judge(92, friction_tests(0.5, 0.004, tested=["free"]))
    assert tendon["predicted_mm"] == pytest.approx(stretch(0.2, 0.001, 0.97), abs=0.02)


APPROVED = 'coefficients_approved_by = "the designer"'


@pytest.mark.parametrize(
    ("jack", "jacks", "c"),
    [
        ("", "jack\nother\nanother", 0.97),
        ("J", "jack,ram_area [cm2]\nJ,250", 0.97),
        ("J", "jack,ram_area [cm2],efficiency [%]\nJ,250,97", 1),
        ("J", "jack,ram_area [cm2],efficiency [%]\nJ,250,99", 0.97 / 0.99),
        ("J", "jack,ram_area [cm2],slope [kN/MPa]\nJ,250,24.25", 1),
    ],
)
def test_no_part_of_c_is_taken_off_twice(judge, jack, jacks, c):
    tendon = judge(0.905 * stretch(0.2, 0.001), friction_tests(), APPROVED, jack=jack, jacks=jacks)
    assert tendon["predicted_mm"] == pytest.approx(stretch(0.2, 0.001, c), abs=0.02)
    assert tendon["verdict"] == ("pass" if c == 0.97 else "fail")


@pytest.mark.parametrize(("share", "verdict"), [(0.88, "fail"), (0.905, "review"), (0.95, "pass"), (1.05, "review")])
def test_where_the_parts_cannot_be_told_apart_it_is_judged_both_ways(judge, share, verdict):
    tendon = judge(
        share * stretch(0.2, 0.001), friction_tests(), APPROVED, jack="J", jacks="jack,slope [kN/MPa]\nJ,24.25"
    )
    assert (tendon["verdict"], "jack_loss_unclear" in outcome(tendon)) == (verdict, verdict == "review")


def test_a_c_from_load_cells_applies_whole_after_a_certificate(judge):
    tendon = judge(92, friction_tests(c=0.98, sensor="cell"), jack="J", jacks="jack,slope [kN/MPa]\nJ,24.25")
    assert tendon["predicted_mm"] == pytest.approx(stretch(0.2, 0.001, 0.98), abs=0.02)


def test_fit_needs_friction_tests_and_no_other_coefficients(job):
    folder = job(defaults=DESIGN, log="tendon,elongation [mm]\nT,90")
    assert "--fit needs friction tests" in refusal("check", folder, "--fit")
    assert "Keep one" in refusal("check", folder, "--fit", "--calibration", "fit.json")


@pytest.mark.parametrize(("share", "verdict"), [(0.8, "fail"), (0.91, "review"), (0.98, "pass")])
def test_a_design_value_that_the_tests_rule_out_cannot_pass_a_tendon(judge, share, verdict):
    tendon = judge(share * stretch(0.2, 0, 0.97), friction_tests(wobble=0), APPROVED, DESIGN.replace("0.001", "0.005"))
    assert (tendon["verdict"], "design_ruled_out" in outcome(tendon)) == (verdict, verdict == "review")
