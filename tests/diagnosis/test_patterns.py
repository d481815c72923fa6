import numpy as np
import pytest
from scipy import stats

from stressfield.diagnosis.patterns import _student
from tests.support.jobs import document, run
from tests.support.shifts import share_with_pattern
from tests.support.statements import Like, stated_job

HEADER = "tendon,member,jack,date,design_elongation [mm],elongation [mm]\n"


def shift(job, bias, jack=lambda n: n % 3, scatter=0.012):
    random = np.random.default_rng(5)
    rows = (
        f"T{n},G{n // 10},J{jack(n)},2026-12-{14 + n % 2},300,{300 * (1 + bias(n) + random.normal(0, scatter)):.0f}"
        for n in range(40)
    )
    return job(log=HEADER + "\n".join(rows))


def test_a_jacks_bias_shows_among_passing_tendons_with_its_interval(job):
    result = document("check", shift(job, lambda n: -0.035 * (n % 3 == 1)))
    (pattern,) = result["patterns"]
    assert (pattern["by"], pattern["value"], pattern["tendons"], result["summary"]["pass"]) == ("jack", "J1", 13, 40)
    assert -5 < pattern["low_pct"] < -3.5 < pattern["high_pct"] < -2


def test_of_two_days_the_one_further_from_the_prediction_is_named(job):
    assert [each["value"] for each in document("check", shift(job, lambda n: 0.04 * (n % 2)))["patterns"]] == [
        "2026-12-15"
    ]


def test_a_jack_that_did_one_girder_cannot_be_parted_from_it(job):
    folder = shift(job, lambda n: -0.05 * (n // 10 == 2), jack=lambda n: n // 10)
    jack, member = document("check", folder)["patterns"]
    assert (jack["value"], jack["cannot_part_from"]) == ("J2", [{"by": "member", "value": "G2"}])
    assert member["cannot_part_from"] == [{"by": "jack", "value": "J2"}]
    assert "much the same tendons as those of member G2" in run("check", folder).stdout


def test_a_bias_of_the_whole_job(job):
    (pattern,) = document("check", shift(job, lambda n: -0.04))["patterns"]
    assert (pattern["by"], pattern["bias_pct"]) == ("system", pytest.approx(-4, abs=0.6))


def test_a_few_faulty_tendons_make_no_pattern(job):
    assert document("check", shift(job, lambda n: -0.4 * (n in (1, 4, 7))))["patterns"] == []


def test_a_stiff_coil_is_found_and_clean_shifts_seldom_show_anything(tmp_path):
    assert share_with_pattern(tmp_path, range(10), coil=1.04) == 1
    assert share_with_pattern(tmp_path, range(40)) <= 0.05


def test_records_too_good_to_be_true_are_observed_and_still_pass(job):
    exact, real = (stated_job("check", shift(job, lambda n: 0, scatter=scatter)) for scatter in (0, 0.012))
    assert exact.observations[0] == Like("observation.equal_to_design", equal=40, count=40)
    assert (exact["summary"]["pass"], real["observations"]) == (40, [])


@pytest.mark.parametrize(("tail", "freedom"), [(0.025, 4), (0.001, 10), (0.0005, 58)])
def test_students_quantile_is_scipys(tail, freedom):
    assert _student(tail, freedom) == pytest.approx(stats.t.isf(tail, freedom), rel=0.03)
