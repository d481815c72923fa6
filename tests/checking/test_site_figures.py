"""The site's own figures against ours, as docs/own-sheets.md allows for them. Each row is a tendon of its own."""

import pytest

from tests.support.jobs import NO_GRIP, STEEL, by_name, outcome
from tests.support.published import member
from tests.support.statements import Like, stated

DRAWING = STEEL + 'design_elongation = "200 mm"\n'


@pytest.fixture
def differs(job):
    def differs(header, rows, claims, defaults=DRAWING, **tables):
        """Those of the claims that are a finding, when written in place of the {} in the rows."""
        lines = (f"T{at},{row.format(claim)}" for at, claim in enumerate(claims) for row in rows.split("\n"))
        found = by_name("check", job(defaults=defaults, log="\n".join([f"tendon,{header}", *lines]), **tables))
        assert {outcome(each) for each in found.values()} <= {("pass",), ("review", "site_differs")}
        return [claim for claim, each in zip(claims, found.values(), strict=True) if each["findings"]]

    return differs


@pytest.mark.parametrize(
    ("column", "agree", "differ"),
    [
        # 0.15 % of 190 mm is 0.285 mm, and the last digit written is allowed too.
        ("site_elongation [mm]", ["190.29", "189.71", "190.3", "191"], ["190.30", "189.70", "190.4", "192"]),
        ("site_elongation [cm]", ["19", "19.1"], ["20", "19.2"]),
        ("site_deviation [mm]", ["-10", "10.29", "9.71", "11"], ["10.30", "9.70", "12", "0"]),
        ("site_deviation [%]", ["-5", "5.15", "4.85", "6", "95.1"], ["5.42", "4.84", "7", "95.3", "0"]),
        ("site_deviation [%]", ["5.41"], ["5.43"]),  # over the measured elongation, 5.26 %
        ("site_deviation [%]", ["0.05", "-0.0510", "0.95"], ["0.04", "0.0480", "0.05 %"]),  # as Excel stores it
    ],
)
def test_rounding_either_sign_and_a_ratio_are_allowed_for(differs, column, agree, differ):
    assert differs(f"elongation [mm],{column}", "190,{}", agree + differ) == differ


@pytest.mark.parametrize(("elongation", "differ"), [(201.2, []), (201.4, ["0"])])
def test_a_deviation_of_nought_is_rounded_from_half_a_per_cent(differs, elongation, differ):
    assert differs("elongation [mm],site_deviation [%]", f"{elongation},{{}}", ["0"]) == differ


def test_a_fraction_of_an_inch_is_exact(differs):
    assert differs("elongation [in],site_elongation [in]", "7 7/8,{}", ["7 7/8", "7 3/4"]) == ["7 3/4"]


@pytest.mark.parametrize(
    ("jacks", "agree", "differ"),
    [(NO_GRIP, ["204.3", "195.7", "160.0"], ["204.5", "195.5", "180.0"]), ("jack\nJ1", ["208.3"], ["208.5"])],
)
def test_stepped_readings_get_2_per_cent_more_and_the_unknown_stretch_in_the_jack(differs, jacks, agree, differ):
    header = "force [kN],reading [mm],site_elongation [mm]"
    assert differs(header, "200,40,\n1000,200,{}", agree + differ, jacks=jacks) == differ


def test_the_site_may_leave_in_what_we_take_off_or_take_off_the_seating(differs):
    # 230 mm holds 20 mm of draw-in and 10 mm of stretch in the jack, and 12 mm goes at seating.
    header = "stage,force [kN],reading [mm],dead_end [mm],site_elongation [mm]"
    rows = ",200,46,4,\n,1000,230,20,{}\nseated,0,208,,"
    claims, jacks = ["200", "230", "188", "210", "220", "240"], "jack,grip_length [mm]\nJ1,2000"
    assert differs(header, rows, claims, jacks=jacks) == ["210", "220", "240"]


def test_the_site_may_leave_in_the_concretes_shortening(differs):
    section = member(section_area="0.2 m2", concrete_modulus="25 GPa")  # 4 % of the steel's elongation
    claims = ["200", "208", "216", "218", "190"]
    header, defaults = "elongation [mm],site_elongation [mm]", DRAWING + 'member = "M"'
    assert differs(header, "208,{}", claims, defaults, members=section) == ["218", "190"]


@pytest.mark.parametrize(
    ("column", "agree", "differ"),
    [("site_elongation [mm]", ["88", "194"], ["97"]), ("site_deviation [%]", ["-12.0", "-3.0"], ["6.0"])],
)
def test_a_figure_on_an_ends_row_is_that_ends_or_the_total(differs, column, agree, differ):
    header = f"end,elongation [mm],{column}"
    assert differs(header, "A,106,\nB,88,{}", agree + differ, DRAWING + 'ends = "both"') == differ


def test_the_site_may_use_the_figure_for_the_force_called_for_or_the_uncorrected_one(differs):
    # The drawing's 200 mm is 208.3 mm for the coil, and 212.5 mm at the force reached.
    defaults, claims = DRAWING + 'actual_modulus = "192 GPa"', ["-2.5", "1.7", "10.0", "6.0"]
    assert differs("force [kN],elongation [mm],site_deviation [mm]", "1020,210,{}", claims, defaults) == ["6.0"]


def test_the_sites_verdict_differs_either_way_but_only_on_a_record_that_is_judged(job):
    rows = "T,200,accepted\nU,200,rejected\nV,180,rejected\nW,180,accepted\nX,2o0,rejected"
    found = stated("check", job(defaults=DRAWING, log=f"tendon,elongation [mm],site_verdict\n{rows}"))
    assert [outcome(each) for each in found.values()] == [
        ("pass",),
        ("review", "site_differs"),
        ("fail", "short"),
        ("fail", "short", "site_differs"),
        ("review", "bad_cell"),
    ]
    assert Like("site_differs.rejected", "log.csv, cell C3", text="rejected") in found["U"].findings
    assert Like("site_differs.accepted", "log.csv, cell C5", text="accepted") in found["W"].findings
