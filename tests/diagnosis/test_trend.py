"""Friction over time. Expected values come from closed forms, or from the simulator's truth."""

import re
from dataclasses import replace
from datetime import date, timedelta
from unittest.mock import patch

import numpy as np
import pytest
from scipy import stats

import stressfield
from sample_logs.production import CONTINUOUS, FORCE, MU, PRODUCTION_DEFAULTS, SHORT, STIFFNESS, WOBBLE, Production
from sample_logs.simulator import GridTendon
from stressfield.arrays import median_of
from stressfield.diagnosis.trend.chart import control_chart
from stressfield.diagnosis.trend.regression import Estimate
from stressfield.diagnosis.trend.result import Trend
from stressfield.findings import say
from stressfield.reporting.outline import Line, Outline, Picture
from stressfield.reporting.outlines.trend import drift_statements, show_trend
from tests.support.jobs import STRAIGHT, document, run
from tests.support.production import trend_of
from tests.support.reports import pages
from tests.support.statements import Like, within

DRIFTING = Production(shapes=CONTINUOUS, drift=0.5)
HEADER = "tendon,member,jack,date,design_elongation [mm],elongation [mm]\n"


def log_of(deviation, days=12, per_day=4, jack=lambda day: 1, member=lambda day: day, written=None):
    """Tendons of 1,000 mm. Those of a day are spread evenly by 0.5 % about `deviation(day)`."""
    written = written or (lambda day: date(2026, 3, 1) + timedelta(days=day))
    return HEADER + "".join(
        f"T{day}-{n},G{member(day)},J{jack(day)},{written(day)},1000,{1000 * (1 + deviation(day)) + spread:.1f}\n"
        for day in range(days)
        for n, spread in enumerate(np.linspace(-5, 5, per_day))
    )


def trend(folder):
    return stressfield.check(stressfield.load_job(folder)).diagnoser.trend


def step(day):
    return -0.04 * (day >= 6)


def shown(found):
    out = Outline()
    show_trend(out, found, say("trend.heading"))
    (picture,) = (each for each in out.blocks if isinstance(each, Picture))
    return picture, [each.text for each in out.blocks if isinstance(each, Line)]


@pytest.mark.parametrize(
    ("ends", "drawing", "basis"), [("A", "", ""), ("A then B", "", ""), ("A", 300, "design_from = '20 %'\n")]
)
def test_implied_friction_is_the_simulators_whatever_the_drawing_says(job, ends, drawing, basis):
    factors, rows = np.linspace(0.3, 2.6, 12), []
    for n, factor in enumerate(factors):
        tendon = GridTendon([(50, 0.9)], factor * MU, factor * WOBBLE, STIFFNESS, cells=200)
        rows += [
            f"T{n},{end},2026-03-{13 + n},2300,{1e3 * tendon.pull(end, FORCE):.2f}" for end in ends.split(" then ")
        ]
    found = trend(
        job(
            defaults=PRODUCTION_DEFAULTS.replace('"A"', f'"{ends}"') + basis,
            tendons="tendon,length [m],angle [rad],design_elongation [mm]\n"
            + "".join(f"T{n},50,0.9,{drawing}\n" for n in range(12)),
            log="tendon,end,date,force [kN],elongation [mm]\n" + "\n".join(rows),
        )
    )
    assert found.friction_chart.value == pytest.approx(factors, abs=0.02)
    assert found.mu == MU


def test_a_gradual_drift_has_its_size_and_dates(job):
    found = document("check", job(log=log_of(lambda day: -0.044 * day / 11)))["trend"]
    assert found.pop("low_pct") < -4.4 < found.pop("high_pct") < 0
    assert found == {
        "days": 12,
        "drift": True,
        "kind": "gradual",
        "from_date": "2026-03-01",
        "to_date": "2026-03-12",
        "change_pct": pytest.approx(-4.4, abs=0.01),
        "friction_change_pct": None,
    }


def test_a_step_has_its_size_and_dates_and_stands_among_the_patterns(job):
    folder = job(log=log_of(lambda day: -step(day)))
    found = document("check", folder)["trend"]
    assert (found["kind"], found["from_date"], found["to_date"]) == ("step", "2026-03-06", "2026-03-07")
    assert found["change_pct"] == pytest.approx(4, abs=0.01)
    text = " ".join(run("check", folder).stdout.split())
    assert "Patterns Drift: the elongations became longer in a step, on about 2026-03-07" in text
    assert "A gauge or the steel can drift in the same way." in text


def test_a_long_job_is_taken_in_runs_of_days(job):
    assert trend(job(log=log_of(lambda day: -0.03 * day / 129, 130, 2))).drift.size == pytest.approx(-0.03, abs=2e-4)


def test_a_drift_is_given_as_friction_and_as_mu(tmp_path):
    quiet = replace(DRIFTING, friction=0.9, duct_error=0.01, tendon_error=0.001, day_error=0, day_friction_error=0)
    found = trend_of(tmp_path, quiet, 1)
    before, after, low, high = found.friction_change
    assert (before, after) == pytest.approx((0.9, 1.4), abs=0.02) and low < 0.5 < high
    mu = {"before": pytest.approx(0.18, abs=0.004), "after": pytest.approx(0.28, abs=0.004)}
    assert Like("drift.as_mu", **mu) in within(drift_statements(found))


@pytest.mark.parametrize(
    "log",
    [
        log_of(lambda day: -0.05),
        log_of(step, jack=lambda day: day // 6),
        log_of(step, member=lambda day: day // 6),
        log_of(lambda day: -0.06 * (day == 11), per_day=30),
        log_of(lambda day: 0.0) + "".join(f"X{n},G11,J1,2026-03-{10 + n},1000,700\n" for n in range(3)),
        log_of(step).replace(",1000,96", ",500,48").replace(",1000,95", ",500,47"),
        log_of(lambda day: -0.008 * day / 11, per_day=30),
    ],
    ids=["a bias", "two jacks", "two members", "one odd day", "faulty tendons", "two profiles", "under 1 %"],
)
def test_what_is_not_a_drift(job, log):
    found = trend(job(log=log))
    assert found.drift is None and drift_statements(found) == []


def test_a_drift_shows_through_jacks_that_work_side_by_side(job):
    log = log_of(lambda day: step(day) + 0.03 * (day % 2), jack=lambda day: day % 2)
    assert trend(job(log=log)).drift.size == pytest.approx(-0.04, abs=1e-4)


def test_more_tendons_do_not_make_up_for_few_days(job):
    """The days' own means have no significant slope, though the 600 tendons taken singly do."""
    days = [0.01, -0.005, 0.012, -0.012, 0.0, -0.015]
    assert stats.linregress(range(6), days).pvalue > 0.1
    assert trend(job(log=log_of(days.__getitem__, 6, 100))).drift is None


def test_steady_jobs_seldom_show_a_drift_and_drifting_ones_do(tmp_path):
    steady = Production(days=10, per_day=4, friction=1.3, growth=1.0, member_days=2, member_error=0.01)
    assert sum(trend_of(tmp_path, steady, seed).drift is not None for seed in range(20)) <= 1
    assert all(trend_of(tmp_path, DRIFTING, seed).drift.size < 0 for seed in range(3))


def test_dates_that_can_be_read_two_ways_must_agree(job):
    in_order = job(log=log_of(step, written=lambda day: f"{day + 1:02}/03/2026"))
    found = document("check", in_order)["trend"]
    assert (found["drift"], found["from_date"], found["to_date"]) == (True, None, None)
    assert Like("drift.either_order") in within(drift_statements(trend(in_order)))
    # Read month first, the short days and the others take turns.
    mixed = trend(job(log=log_of(step, written=lambda day: f"{day % 6 + 1:02}/{day // 6 + 7:02}/2026")))
    assert mixed.drift is None and drift_statements(mixed) == [Like("drift.depends_on_dates")]


def test_too_few_days_or_tendons_give_no_trend(job):
    for log in (log_of(step, days=5), log_of(step, days=9, per_day=1), log_of(step, written=lambda day: "")):
        assert document("check", job(log=log))["trend"] is None


def test_no_verdict_changes(job):
    folder = job(**DRIFTING.job(2))
    found = document("check", folder)
    with patch.object(Trend, "of", return_value=None):
        assert found["trend"]["drift"] and document("check", folder) == {**found, "trend": None}
    # The same records, all on one day.
    tables = DRIFTING.job(2)
    same_day = document("check", job(**{**tables, "log": re.sub(r"2026-..-..", "2026-03-02", tables["log"])}))
    assert [each["verdict"] for each in same_day["tendons"]] == [each["verdict"] for each in found["tendons"]]
    assert run("check", job(log=log_of(step))).exit_code == 0


def test_the_limits_of_the_mean_narrow_as_the_root_of_the_count():
    day, value = np.repeat(np.arange(8), 4), np.tile([-1.0, 1.0], 16)
    chart = control_chart(day, 5 + value, np.ones(32), np.ones(32, dtype=bool), 8)
    assert (chart.centre, *chart.limit) == pytest.approx([5] + [3] * 32)
    assert chart.running_limit == pytest.approx(3 / np.sqrt([4, 8, 12, 16, 20, 20, 20, 20]))


def test_an_error_that_a_day_shares_does_not_average_out_within_it():
    """Successive days differ by 2, so a day's variance is 2² / 2, with however many tendons."""
    day = np.repeat(np.arange(8), 100)
    chart = control_chart(day, (-1.0) ** day, np.ones(800), np.ones(800, dtype=bool), 8)
    assert chart.running_limit[-1] == pytest.approx(3 * np.sqrt(2 / 5))


@pytest.mark.parametrize("freedom", [4, 10, 200])
def test_with_one_fit_the_interval_is_students(freedom):
    one = Estimate(np.array([3.0]), np.array([1.0]), np.zeros(1), freedom)
    assert one.quantile(0.975) == pytest.approx(3 + stats.t.ppf(0.975, freedom), rel=0.01)
    assert one.p_value == pytest.approx(2 * stats.t.sf(3, freedom), rel=0.05)


def test_each_owners_median():
    medians = median_of(np.array([2, 0, 2, 0, 2]), np.array([9.0, 1, 4, 2, 5]), 3)
    assert medians == pytest.approx([1.5, np.nan, 5], nan_ok=True)


def test_the_chart_says_that_short_tendons_show_little_of_friction(tmp_path):
    found = trend_of(tmp_path, Production(days=6, shapes=SHORT[:1]), 0)
    assert found.sensitivity == pytest.approx((MU * 0.02 + WOBBLE * 10) / 2, rel=0.02)
    assert found.says_little.all() and "says almost nothing about friction" in shown(found)[0].caption


def test_with_no_friction_there_is_only_the_chart_of_deviations(job):
    rows = "".join(f"T{n},J{n // 2},2026-03-{13 + n // 2},100\n" for n in range(16))
    picture, (line,) = shown(trend(job(defaults=STRAIGHT, log=f"tendon,jack,date,elongation [mm]\n{rows}")))
    assert "deviation [%]" in picture.svg and "implied friction" not in picture.svg
    assert "one could be hidden" in line  # each day has its own jack


def test_the_report_has_the_chart(job):
    folder = job(**Production(days=6, per_day=2, faulty=0).job(0))
    run("report", folder, "--out", folder / "out")
    text = " ".join(pages(folder / "out" / "report.pdf"))
    assert all(part in text for part in ("Friction over time", "implied friction", "No drift is found in 6"))
    assert "Friction over time" in (folder / "out" / "report.html").read_text(encoding="utf-8")
