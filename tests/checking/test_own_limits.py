"""The limits that a drawing, a sheet or a certificate sets for itself."""

import pytest

from tests.support.jobs import STRAIGHT, outcome
from tests.support.statements import Like

PASS, OUTSIDE = ("pass",), ("review", "outside_own_limits")
RANGE = 'min_elongation = "96 mm"\nmax_elongation = "104 mm"\n'
DRAWING = 'design_elongation = "100 mm"\n'


def logged(elongation, **more):
    return f"tendon,elongation [mm],{','.join(more) or 'remarks'}\nT,{elongation},{','.join(more.values())}"


@pytest.mark.parametrize(
    ("elongation", "expected"), [(79.9, ("fail", "short")), (80, PASS), (100, PASS), (100.1, ("fail", "long"))]
)
def test_alone_they_are_the_band_whatever_the_force_or_the_coil(verdict_of, elongation, expected):
    defaults = 'min_elongation = "80 mm"\nmax_elongation = "100 mm"\njack_force = "1000 kN"\n'
    defaults += 'modulus = "195 GPa"\nactual_modulus = "200 GPa"'
    tendon = verdict_of(logged(elongation, force="980 kN"), defaults)
    assert (outcome(tendon), tendon["deviation_pct"]) == (expected, pytest.approx(100 * (elongation / 90 - 1)))
    assert (tendon["low_mm"], tendon["high_mm"]) == pytest.approx((80, 100))


@pytest.mark.parametrize("figure", [DRAWING, STRAIGHT])
@pytest.mark.parametrize("limits", [RANGE, 'site_tolerance = "4 %"'])
def test_beside_a_figure_they_apply_beside_the_rule(verdict_of, figure, limits):
    found = [outcome(verdict_of(logged(value), figure + limits)) for value in (92, 95.9, 96, 104, 104.1)]
    assert found == [("fail", "short"), OUTSIDE, PASS, PASS, OUTSIDE]


def test_a_minimum_may_stand_without_a_maximum(verdict_of):
    tendon = verdict_of(logged(95), DRAWING + 'min_elongation = "96 mm"')
    assert Like("outside_own_limits", measured=0.095, limits=Like("span.at_least", low=0.096)) in tendon.findings
    assert outcome(verdict_of(logged(99), 'min_elongation = "96 mm"')) == ("review", "no_figure")


def test_they_are_on_the_designs_basis(verdict_of):
    tendon = verdict_of(logged(101), RANGE + 'design_basis = "after seating"\nseating = "6 mm"')
    assert (outcome(tendon), tendon["measured_mm"]) == (("fail", "short"), pytest.approx(95))


def test_the_seating_that_a_second_pull_takes_back_does_not_reach_the_minimum(verdict_of):
    log = "tendon,pull,elongation [mm]\nT,1,94\nT,2,6"
    assert outcome(verdict_of(log, RANGE + 'seating = "6 mm"')) == ("fail", "short")


@pytest.mark.parametrize(("scheduled", "on_the_log"), [("4 %", "6 %"), ("6 %", "4 %")])
def test_of_the_jobs_limit_and_the_logs_the_stricter_counts(verdict_of, scheduled, on_the_log):
    log = logged(95, site_tolerance=on_the_log)
    assert outcome(verdict_of(log, DRAWING + f'site_tolerance = "{scheduled}"')) == OUTSIDE
    assert outcome(verdict_of(log, DRAWING, tendons=f"tendon,site_tolerance\nT,{scheduled}")) == OUTSIDE


@pytest.mark.parametrize(
    ("elongation", "tolerance", "says", "expected"),
    [
        (94, "5 %", "rejected", OUTSIDE),
        (91, "10 %", "accepted", ("fail", "short")),
        (89, "10 %", "accepted", ("fail", "short", "site_differs")),
        (96, "5 %", "rejected", ("review", "site_differs")),
    ],
)
def test_a_verdict_that_follows_the_sheets_own_limits_is_no_finding(verdict_of, elongation, tolerance, says, expected):
    assert outcome(verdict_of(logged(elongation, site_tolerance=tolerance, site_verdict=says), DRAWING)) == expected


@pytest.mark.parametrize(("day", "expected"), [("2026-11-01", PASS), ("2026-11-02", ("review", "calibration_age"))])
def test_a_certificates_last_day_may_be_in_the_jacks_table_or_on_the_log(verdict_of, day, expected):
    listed = verdict_of(logged(100, date=day), DRAWING, jacks="jack,valid_until\nJ1,2026-11-01")
    on_the_log = verdict_of(logged(100, date=day, valid_until="2026-11-01"), DRAWING)
    for tendon in (listed, on_the_log):
        assert outcome(tendon) == expected and "calibration_age" not in tendon["not_checked"]


def test_a_last_day_does_not_lengthen_calibration_valid_and_needs_a_date(verdict_of):
    jacks = "jack,calibrated,valid_until\nJ1,2026-01-10,2027-01-10"
    assert outcome(verdict_of(logged(100, date="2026-11-02"), DRAWING, jacks=jacks)) == ("review", "calibration_age")
    assert "calibration_age" in verdict_of(logged(100, valid_until="2020-01-01"), DRAWING)["not_checked"]


def test_a_last_day_on_a_pulls_first_row_holds_for_its_later_rows(verdict_of):
    log = "tendon,date,valid_until,force [kN],reading [mm]\nT,2026-11-01,2026-11-01,200,20\nT,2026-11-02,,1000,100"
    assert outcome(verdict_of(log, DRAWING)) == ("review", "calibration_age")


def test_a_last_day_that_can_be_read_two_ways_is_not_guessed(verdict_of):
    tendon = verdict_of(logged(100, date="2026-06-15"), DRAWING, jacks="jack,valid_until\nJ1,03/11/2026")
    assert outcome(tendon) == ("review", "unclear_date")
