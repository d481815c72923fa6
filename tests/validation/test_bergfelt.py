"""A. Bergfelt, Losses of cable force at prestressing, IABSE Congress Report 5, 1956."""

import shutil
from math import exp, expm1, sqrt

import numpy as np
import pytest

from stressfield.mechanics.ageing import DIFFUSIVITIES, diffusion_shares, wave_number
from tests.support.jobs import ROOT, document
from tests.support.mechanics import slack

JOB = ROOT / "calibration" / "bergfelt-1956"
KG_PER_CM2 = 98066.5e-9  # GPa


def calibrated(*options, job=JOB):
    (system,) = document("calibrate", job, *options)["systems"]
    return system


def value(parameters, name):
    return parameters[name]["value"]


@pytest.fixture
def unmarked(tmp_path):
    """His job with the two rejected ratios left in."""
    job = shutil.copytree(JOB, tmp_path / "job")
    (job / "tests.csv").write_text((JOB / "tests.csv").read_text().replace(",yes,", ",,"))
    return job


def test_equations_2_to_5_elongation_of_one_curve_up_and_down():
    """Equation 3 is printed without its 1/μα, and with P for P0."""
    friction, peak = 0.6, 1.0
    loaded = slack([(1, 1)], friction, 0).moved(np.array([peak]))
    top = -expm1(-friction) / friction
    assert loaded.area()[0] == pytest.approx(top)
    assert loaded.moved(np.array([0.5])).area()[0] == pytest.approx(top - (1 - sqrt(0.5)) ** 2 / friction)
    assert loaded.moved(np.array([exp(-2 * friction)])).area()[0] == pytest.approx(top * exp(-friction))
    assert loaded.moved(np.array([0.2])).area()[0] == pytest.approx(0.2 * expm1(friction) / friction)


@pytest.mark.parametrize("method", ["joint", "bergfelt"])
def test_mu_k_and_e_with_his_c(method):
    system = calibrated("--fix", "c=0.93", "--method", method)
    parameters = system["parameters"]
    # His table's ratios average 0.7224 and 0.5426; he prints 0.723 and 0.542, which give 0.422 and 0.0085.
    mu, wobble = np.linalg.solve([[0.064, 17.9], [0.872, 11.677]], -np.log(np.array([11.558, 8.682]) / 16 / 0.93**2))
    assert (value(parameters, "mu"), value(parameters, "wobble_per_m")) == pytest.approx((mu, wobble), rel=1e-3)
    assert (mu, wobble) == pytest.approx((0.422, 0.0085), rel=0.008)
    assert value(parameters, "modulus_GPa") == pytest.approx(2.08e6 * KG_PER_CM2, rel=2e-3)
    assert parameters["c"] == {"value": 0.93, "low": None, "high": None, "status": "fixed"}
    # His sixteen ratios on each cable give this interval, by either method.
    repeats = parameters["mu"].get("repeat_readings", parameters["mu"])
    assert (repeats["high"] - repeats["low"]) / 2 == pytest.approx(0.047, abs=0.002)


@pytest.mark.parametrize("method", ["joint", "bergfelt"])
def test_his_values_lie_in_the_intervals_with_c_from_the_free_cable(method):
    parameters = calibrated("--method", method)["parameters"]
    for name, his in (("c", 0.93), ("mu", 0.415), ("wobble_per_m", 0.009), ("modulus_GPa", 2.07e6 * KG_PER_CM2)):
        assert parameters[name]["low"] < his < parameters[name]["high"]


def test_his_twelve_values_of_c():
    steps = [step for step in calibrated("--method", "bergfelt")["steps"] if step["step"] == "c"]
    assert 100 * (1 - np.mean([step["result"] for step in steps[:12]])) == pytest.approx(6.2, abs=0.15)
    assert 100 * (1 - np.mean([step["result"] for step in steps[12:16]])) == pytest.approx(7.3, abs=0.15)
    assert (steps[0]["working"], round(steps[-1]["result"], 2)) == ("sqrt(290 / 350)", 0.93)


def test_his_steps_for_k_and_mu():
    steps = {step["what"]: step["result"] for step in calibrated("--method", "bergfelt", "--fix", "c=0.93")["steps"]}
    assert [round(steps[what], 3) for what in ("K if mu = 0", "K if mu = 0.6", "K taken")] == [0.010, 0.008, 0.009]
    assert steps["mu with that K"] == pytest.approx(0.415, abs=0.001)


def test_the_joint_fit_finds_the_two_ratios_that_he_rejects(unmarked):
    system = calibrated("--fix", "c=0.93", job=unmarked)
    assert [(each["reading"], each["left_out"]) for each in system["outliers"]] == [
        ("p2/p1 = 0.303", True),
        ("p2/p1 = 0.378", True),
    ]
    assert value(system["parameters"], "mu") == pytest.approx(0.42, abs=0.001)
    assert value(system["with_outliers"], "mu") == pytest.approx(0.47, abs=0.005)


def test_his_method_lists_them_but_leaves_out_only_what_is_marked(unmarked):
    system = calibrated("--fix", "c=0.93", "--method", "bergfelt", job=unmarked)
    assert [each["left_out"] for each in system["outliers"]] == [False, False]
    assert value(system["parameters"], "mu") == value(system["with_outliers"], "mu") == pytest.approx(0.47, abs=0.005)
    assert value(system["without_outliers"], "mu") == pytest.approx(0.42, abs=0.001)


def test_his_slabs_time_functions_squared_are_his_prisms():
    times = np.array([0.1, 1, 5]) * 365.25 * 86400
    slab, prism = (diffusion_shares(times, np.array(0.3), np.array(form)) for form in (False, True))
    assert (1 - slab[1]) ** 2 == pytest.approx(1 - prism[1])
    assert (1 - slab[0]) ** 2 == pytest.approx(1 - prism[0], abs=0.05)  # he marks this one as approximate
    assert prism[1][1] == pytest.approx(1 - np.exp(-8 * 138 / 30**2))


def test_the_daily_wave_dies_out_in_half_a_metre_or_so():
    assert [4 / wave_number(each) for each in DIFFUSIVITIES] == pytest.approx([0.5, 0.6], abs=0.06)
