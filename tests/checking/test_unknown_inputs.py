"""Inputs that are not known. The tendon stretches 100 mm at 1,000 kN, which is 40 MPa on a ram of 250 cm2."""

import json

import pytest

from tests.support.jobs import STORED, STRAIGHT, by_name, outcome

PASS = ("pass",)
PULLS = "tendon,pull,force [kN],elongation [mm]\n"


@pytest.fixture
def judge(job):
    def judge(log, defaults="", toml="", options=(), **tables):
        return by_name("check", job(toml, STRAIGHT + defaults, log=log, **tables), *options)["T"]

    return judge


@pytest.mark.parametrize(
    ("seating", "first", "expected"),
    [
        ("", 93, PASS),  # 99 of 106 mm
        ("", 92, ("review", "no_seating")),
        ("", 86, ("fail", "short")),
        ('seating = "6 mm"', 92, ("fail", "short")),
        ('seating = "0 mm"', 92, PASS),
    ],
)
def test_a_restress_may_only_take_back_a_seating_that_is_not_given(judge, seating, first, expected):
    assert outcome(judge(PULLS + f"T,1,1000,{first}\nT,2,1000,6", seating)) == expected


def test_a_restress_takes_back_the_seating_that_was_measured(judge):
    log = "tendon,pull,force [kN],elongation [mm],measured_seating [mm]\nT,1,1000,88,15\nT,2,1000,15,6"
    tendon = judge(log, 'seating = "6 mm"')
    assert (outcome(tendon), tendon["predicted_mm"]) == (("fail", "short"), pytest.approx(115))


@pytest.mark.parametrize(
    ("includes", "measured", "predicted", "expected"),
    [
        ("", 93, 95, PASS),
        ("", 92, 95, ("review", "jack_loss_unclear")),
        ("", 88, 95, ("fail", "short")),
        ("no", 92, 95, PASS),
        ("yes", 92, 100, ("fail", "short")),
    ],
)
def test_a_jack_loss_may_be_the_friction_that_the_efficiency_already_took(
    judge, includes, measured, predicted, expected
):
    log, jacks = (
        f"tendon,jack,pressure [MPa],elongation [mm]\nT,J1,{40 / 0.95},{measured}",
        "jack,ram_area [cm2],efficiency\nJ1,250,95 %",
    )
    tendon = judge(log, f'jack_loss = "5 %"\njack_loss_includes_ram = "{includes}"', jacks=jacks)
    assert (outcome(tendon), tendon["predicted_mm"]) == (expected, pytest.approx(predicted))


def test_beside_a_bare_ram_area_the_jack_loss_is_in_no_doubt(judge):
    log = "tendon,jack,pressure [MPa],elongation [mm]\nT,J1,40,89"
    assert outcome(judge(log, 'jack_loss = "5 %"', jacks="jack,ram_area [cm2]\nJ1,250")) == PASS


@pytest.mark.parametrize(("jack", "expected"), [("J1,250,96 %", "jack_loss_unclear"), ("J1,250,", "")])
def test_a_fitted_c_is_judged_both_ways_where_the_jack_is_only_assumed(judge, tmp_path, jack, expected):
    saved = json.loads((STORED / "calibration.json").read_text(encoding="utf-8"))
    system = saved["systems"][0]
    for name, value in (("mu", 0), ("wobble_per_m", 0), ("c", 0.96)):
        system["parameters"][name] = {"value": value, "low": None, "high": None, "status": "fixed"}
    (tmp_path / "fit.json").write_text(json.dumps({**saved, "systems": [system]}), encoding="utf-8")
    tendon = judge(
        "tendon,force [kN],elongation [mm]\nT,1000,91",  # 5 % under 96 mm, and 9 % under 100 mm
        f'system = "{system["system"]}"',
        'coefficients_approved_by = "the designer"',
        ("--calibration", tmp_path / "fit.json"),
        jacks=f"jack,ram_area [cm2],efficiency\n{jack}",
    )
    assert outcome(tendon) == (("review", expected) if expected else PASS)


@pytest.mark.parametrize(
    ("running", "first", "second", "expected"),
    [
        ("", 25, 75, PASS),
        ("", 20, 80, ("review", "running_totals")),
        ("", 25, 100, ("review", "running_totals")),
        ("no", 20, 80, PASS),
        ("yes", 20, 80, ("fail", "short")),
        ("yes", 25, 100, PASS),
    ],
)
def test_stages_that_look_like_running_totals(judge, running, first, second, expected):
    assert outcome(judge(PULLS + f"T,1,250,{first}\nT,2,1000,{second}", f'running_totals = "{running}"')) == expected


def test_running_totals_are_compared_with_the_elongation_of_one_pull_whatever_the_seating(judge):
    log = PULLS + "T,1,250,25\nT,2,500,50\nT,3,1000,100"
    assert judge(log, 'running_totals = "yes"\nseating = "6 mm"')["deviation_pct"] == pytest.approx(0, abs=1e-6)


def test_the_other_tendons_of_a_sheet_show_a_running_total_that_looks_like_an_increment(judge):
    own = PULLS + "T,1,250,25\nT,2,1000,78\n"
    assert outcome(judge(own + "U,1,250,25\nU,2,1000,75\nV,1,250,25\nV,2,1000,76")) == PASS
    assert outcome(judge(own + "U,1,250,25\nU,2,1000,100\nV,1,250,25\nV,2,1000,101")) == ("review", "running_totals")


def test_a_long_result_is_for_review_as_readings_and_fails_as_a_net_elongation(judge):
    assert outcome(judge("tendon,force [kN],reading [mm]\nT,200,22\nT,1000,110")) == ("review", "no_grip_length")
    assert outcome(judge("tendon,elongation [mm]\nT,110")) == ("fail", "long")


@pytest.mark.parametrize(("total", "expected"), [(99.1, PASS), (98.9, ("review", "no_grip_length"))])
def test_a_members_limit_must_hold_across_the_unknowns_too(judge, total, expected):
    log = "tendon,force [kN],reading [mm]\n" + "".join(
        f"{name},200,{total / 5}\n{name},1000,{total}\n" for name in "TU"
    )
    assert outcome(judge(log, toml='spec = "en-13670"')) == expected


@pytest.mark.parametrize(
    ("top", "expected"), [(95.5, PASS), (94.5, ("review", "not_straight")), (92, ("fail", "short"))]
)
def test_creep_is_not_counted_and_cannot_fail_a_tendon_by_itself(judge, top, expected):
    log = f"tendon,force [kN],reading [mm]\nT,200,{(top - 2) / 5}\nT,1000,{top - 2}\nT,1000,{top}"
    tendon = judge(log, jacks="jack,grip_length [mm]\nJ1,0")
    assert (outcome(tendon), tendon["measured_mm"]) == (expected, pytest.approx(top - 2))
