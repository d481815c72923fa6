"""One straight tendon at 1,400 MPa gives 7 MPa in the concrete, and n is 8. Expected values are worked by hand."""

from math import exp, log10

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import stressfield
from tests.support import jobs
from tests.support.jobs import ROOT, STRAIGHT, by_name, document, outcome, refusal, run
from tests.support.published import lost, member
from tests.support.reports import pages
from tests.support.statements import Like, stated, stated_job

STEEL = STRAIGHT.replace("1000 kN", "1400 kN") + 'tensile_strength = "1860 MPa"\nseating = "0 mm"\n'
LOW = STEEL + 'relaxation = "low"\n'
SECTION = {"section_area": "0.2 m2", "concrete_modulus": "25 GPa"}
AIR = {"humidity": "70 %", "volume_to_surface": "75 mm", "age_at_stressing": "7 d"}
GIVEN = {"creep_coefficient": 2, "shrinkage_strain": 0.0005, "age_at_stressing": "7 d"}
CREEP, SHRINKAGE = 2 * 1000**0.6 / (10 + 1000**0.6), 100 * 1000 / 1035  # at 1,000 days; the second in MPa
RELAXATION = log10(24000) / 45 * (1400 / 1674 - 0.55) * 1400


def parts(job, method, steel=LOW, **columns):
    tendon = lost(job, steel, "--method", method, "--age", "1000 d", **columns)["T"]
    return [tendon[f"{name}_MPa"] for name in ("relaxation", "creep", "shrinkage")]


def test_aci_209_with_the_fips_reduction(job):
    expected = [RELAXATION * (1 - 2 * (56 * CREEP + SHRINKAGE) / 1400), 56 * CREEP, SHRINKAGE]
    assert parts(job, "aci-209", **SECTION, **GIVEN) == pytest.approx(expected)


def test_only_the_shrinkage_after_stressing_counts(job):
    later = parts(job, "aci-209", **{**GIVEN, "age_at_stressing": "42 d"})[2]
    assert later == pytest.approx(100 * (1035 / 1070 - 35 / 70))


def test_neville_dilger_and_brooks(job):
    divisor = 1 + 8 * (1000 + 2000) / 200_000 * (1 + 0.8 * CREEP)
    found = parts(job, "neville", **SECTION, **GIVEN, rebar_area="2000 mm2", relaxation_reduction=0.7)
    assert found == pytest.approx(np.array([0.7 * RELAXATION, 56 * CREEP, SHRINKAGE]) / divisor)


def test_csa_s6(job):
    creep, shrinkage = (1.37 - 0.77 * 0.49) * 1.6 * 56, 94 - 0.85 * 70
    relaxation = (1400 / 1860 - 0.55) * (0.34 - (creep + shrinkage) / (1.25 * 1860)) * 620
    assert parts(job, "csa-s6", **SECTION, **AIR) == pytest.approx([relaxation, creep, shrinkage])


def test_bergfelt(job):
    spread = 138 * 1000 / 365.25 / 50**2
    creep = 2e5 * 0.94e-5 * 7 / 0.0980665 * (1 - 0.8 * exp(-spread / 2) - 0.2 * exp(-32 * spread))
    found = parts(job, "bergfelt", **SECTION, **AIR, thickness="500 mm")
    assert found[1:] == pytest.approx([creep, 2e5 * 0.3 * 0.88e-3 * (1 - exp(-4 * spread))])


@pytest.mark.parametrize(
    ("method", "columns", "total"),
    [
        ("csa-s6-lump", {"tensioning": "post"}, 140),
        ("csa-s6-lump", {"tensioning": "pre"}, 260),
        ("aashto-lump", {"section_type": "box"}, 133 + 28 - 28),
        (
            "aashto-lump-upper",
            {"section_type": "rectangular", "density": "light", "prestress_ratio": 0.5},
            203 + 14 - 41 + 35,
        ),
        ("aashto-lump", {"section_type": "I", "specified_strength": "63 MPa"}, 231 * 0.925 + 42 - 41),
        ("cpci", {"tensioning": "pre", **SECTION, **AIR}, (137 + 16.3 * 7 * (1 - 56 / 1400)) * 0.962),
    ],
)
def test_lump_sums_are_marked_preliminary(job, method, columns, total):
    folder = job(defaults=LOW, tendons="tendon\nT", members=member(**columns))
    result = document("losses", folder, "--method", method)
    assert result["tendons"][0]["total_MPa"] == pytest.approx(total)
    assert "preliminary" in result["method"]["range"] and result["age_days"] is None


def test_time_steps_converge_on_the_differential_equation(job):
    def rate(share, stress):  # against the share of the ultimate creep, with no relaxation
        days = (10 * share / (1 - share)) ** (1 / 0.6)
        return -8 * 2 * stress / 200 - 100 * 35 / (35 + days) ** 2 * days / 0.6 / max(share * (1 - share), 1e-12)

    exact = 1400 - solve_ivp(rate, (0, CREEP / 2), [1400], rtol=1e-10).y[0, -1]
    result = document(
        "losses", job(defaults=STEEL, tendons="tendon\nT", members=member(**SECTION, **GIVEN)), "--age", "1000 d"
    )
    assert result["tendons"][0]["total_MPa"] == pytest.approx(exact, abs=0.01)
    assert 0 < result["step_error_MPa"] < 0.01


def test_in_time_steps_each_loss_eases_the_others(job):
    relaxation, creep, shrinkage = parts(job, "time-step", **SECTION, **GIVEN)
    assert 0.7 * RELAXATION < relaxation < 0.95 * RELAXATION and 0.85 * 56 * CREEP < creep < 0.97 * 56 * CREEP
    assert shrinkage == pytest.approx(SHRINKAGE)


def test_later_tendons_along_a_draped_unbonded_member_against_a_fine_sum(job):
    x = (np.arange(2000) + 0.5) / 2000
    parabola = 4 * x * (1 - x)
    first, second = -0.1 + 0.4 * parabola, 0.05 + 0.15 * parabola
    stress = np.mean(7 + (1.4 * second - 0.2 / 2 * parabola) * first / 0.02)
    tendons = "tendon,order,eccentricity [m],end_eccentricity [m]\nT,1,0.3,-0.1\nU,2,0.2,0.05"
    moments = {"self_weight_moment": "200 kNm", "dead_load_moment": "100 kNm"}
    found = lost(job, STEEL, tendons=tendons, **SECTION, **moments, inertia="0.02 m4", bond="unbonded")
    assert [each["elastic_shortening_MPa"] for each in found.values()] == pytest.approx([8 * stress, 0], rel=1e-5)
    assert found["T"]["bending_MPa"] == pytest.approx(-8 * np.mean(0.1 * parabola * first / 0.02), rel=1e-5)


def test_temperature(job):
    warm = {"temperature_difference": "18 degF", "temperature_swing": "10 °C", "thermal_expansion": "12e-6 /K"}
    tendon = lost(job, STEEL + 'depth = "0 mm"', thickness="10 m", **warm)["T"]
    # At the surface of a very thick member the steel follows the whole wave, and the concrete hardly any.
    assert (tendon["temperature_MPa"], tendon["daily_swing_MPa"]) == (pytest.approx(24), pytest.approx(24, rel=0.01))


def test_it_starts_from_the_record_or_the_design(job):
    folder = job(defaults=STEEL.replace('"0 mm"', '"5 mm"'), log="tendon,force [kN],elongation [mm]\nT,1350,120")
    recorded, designed = (stated("losses", folder, *option)["T"] for option in ((), ("--as-designed",)))
    assert (recorded["final_MPa"], designed["final_MPa"]) == pytest.approx((1300, 1350))
    assert recorded.warnings[0] == Like("losses.record_does_not_pass")


def test_a_drawings_figure_and_a_length_give_the_friction(job):
    defaults = jobs.STEEL + 'length = "20 m"\ndesign_elongation = "92 mm"'
    assert lost(job, defaults, bond="unbonded")["T"]["friction_MPa"] == pytest.approx(80, abs=0.01)


def test_what_is_missing_is_null_with_the_columns_that_it_needs(job):
    folder = job(
        defaults=STEEL, tendons="tendon,member\nT,M\nU,M", members=member(section_area="0.4 m2", humidity="70 %")
    )
    tendon = by_name("losses", folder)["T"]
    assert [tendon[f"{name}_MPa"] for name in ("elastic_shortening", "relaxation", "creep", "shrinkage")] == [None] * 4
    assert not tendon["complete"] and tendon["needs"]["elastic_shortening"] == ["concrete_modulus"]
    assert tendon["needs"]["shrinkage"] == ["volume_to_surface", "age_at_stressing"]
    assert "lacks elastic shortening, relaxation, creep, shrinkage" in run("losses", folder).stdout


@pytest.mark.parametrize(
    ("method", "columns", "key"),
    [
        ("cpci", {}, "losses.for_pretensioned"),
        ("time-step", {"humidity": "20 %"}, "losses.dry_air"),
        ("time-step", {"specified_strength": "12 MPa"}, "losses.high_concrete_stress"),
        ("aashto-lump", {}, "losses.for_usual_spans"),
    ],
)
def test_outside_a_methods_range(job, method, columns, key):
    folder = job(defaults=LOW, tendons="tendon\nT", members=member(**{**SECTION, **AIR, **columns}))
    assert Like(key) in stated("losses", folder, "--method", method)["T"].warnings


@pytest.mark.parametrize(
    ("columns", "options", "words"),
    [
        ({"humidity": "120 %"}, (), "cannot be a relative humidity"),
        ({"section_area": "0.005 m2"}, (), "far too small"),
        (SECTION, ("--age", "30"), "is not an age"),
        (SECTION, ("--method", "nevile"), 'Did you mean "neville"'),
    ],
)
def test_impossible_input(job, columns, options, words):
    assert words in refusal("losses", job(defaults=LOW, tendons="tendon\nT", members=member(**columns)), *options)


def test_only_a_bad_section_touches_a_verdict(job):
    log = "tendon,elongation [mm]\nT,140"
    assert outcome(by_name("check", job(defaults=LOW, log=log, members=member(humidity="wet")))["T"]) == ("pass",)
    assert outcome(by_name("check", job(defaults=LOW, log=log, members=member(section_area="big")))["T"]) == (
        "review",
        "bad_cell",
    )


def test_check_takes_the_concretes_shortening_off_and_says_so(job):
    result = stated_job("check", job(defaults=LOW, log="tendon,elongation [mm]\nT,145.6", members=member(**SECTION)))
    assert result["tendons"][0]["measured_mm"] == pytest.approx(140)  # 7 MPa over 25 GPa on 20 m is 5.6 mm
    assert Like("concrete_shortening") in result.assumptions


def test_the_reports_and_the_frame(tmp_path):
    girder = ROOT / "sample_logs" / "girder"
    assert [run(command, girder, "--out", tmp_path).exit_code for command in ("losses", "report")] == [0, 0]
    for name in ("losses.pdf", "report.pdf"):
        whole = " ".join(pages(tmp_path / name))
        assert "after 50 years" in whole and "time since stressing" in whole and "distance from A" in whole
    frame = stressfield.losses(stressfield.load_job(girder)).to_frame()
    assert frame["total_lacks"].tolist() == [""] * 3
