from math import exp, expm1

import pytest

from sample_logs.simulator import GridTendon
from tests.support.jobs import STEEL, STEPPED, STRAIGHT, by_name, refusal, run
from tests.support.statements import Like, stated, stated_job

CURVED = STEEL + 'length = "60 m"\nangle = "1 rad"\nmu = 0.2\nwobble = "0.002 /m"\n'
JACKS = "jack,slope [kN/MPa],intercept [kN],grip_length [mm]\nJ1,25,-10,800\nJ2,20,0,"


@pytest.fixture
def predict(job):
    return lambda defaults, toml="", **tables: by_name(
        "predict", job(toml, defaults, **{"tendons": "tendon\nT", **tables})
    )["T"]


def test_the_jacks_loss_comes_off_the_whole_line(predict):
    tendon = predict(CURVED + 'jack_loss = "3 %"')
    assert tendon["elongation_mm"] == pytest.approx(0.97 * 300 * -expm1(-0.32) / 0.32)
    assert [station["distance_m"] for station in tendon["stations"]] == pytest.approx(range(0, 61, 6))
    assert [station["jacking_kN"] for station in tendon["stations"]] == pytest.approx(
        [970 * exp(-0.032 * n) for n in range(11)]
    )


def test_overstress_at_each_end_in_turn_matches_the_grid(predict):
    tendon = predict(CURVED + 'ends = "B then A"\noverstress_force = "1080 kN"\nseating = "9 mm"\njack_loss = "2 %"')
    grid = GridTendon([(60, 1)], 0.2, 0.002, 2e8)
    for end in "BA":
        travel = grid.pull(end, 0.98 * 1.08e6) + grid.move(end, 1e6 / 0.98)
        grid.seat(end, 0.009)
        assert tendon["ends"][end]["elongation_mm"] == pytest.approx(1e3 * travel, abs=1e-3)
        assert [step["stage"] for step in tendon["ends"][end]["steps"]] == [*["load"] * 6, "let_back", "seated"]
    assert [tendon["ends"][end]["anchor_force_kN"] for end in "AB"] == pytest.approx(grid.force[[0, -1]] / 1e3)
    assert tendon["stations"][5]["seated_kN"] == pytest.approx(grid.force[750] / 1e3, rel=2e-4)


def test_steps_give_each_jacks_pressure_and_travel(predict):
    tendon = predict(STRAIGHT + 'dead_end_seating = "6 mm"', 'steps = ["50 %"]', jacks=JACKS)
    half, whole = tendon["ends"]["A"]["steps"]
    assert (half["force_kN"], half["elongation_mm"], whole["force_kN"]) == (500, 50, 1000)
    assert half["jacks"] == [
        {"jack": "J1", "pressure_MPa": 20.4, "reading_mm": 55},
        {"jack": "J2", "pressure_MPa": 25, "reading_mm": None},
    ]


def test_a_tendon_with_its_own_jack_gets_only_that_jacks_pressures(predict):
    steps = predict(STRAIGHT + 'jack = "J2"', jacks=JACKS)["ends"]["A"]["steps"]
    assert [jack["jack"] for jack in steps[0]["jacks"]] == ["J2"]


@pytest.mark.parametrize("ends", ["A", "B", "both", "A then B"])
def test_a_log_that_reads_just_as_predicted_has_no_deviation(job, ends):
    defaults = (
        CURVED
        + f'ends = "{ends}"\nseating = "6 mm"\ndead_end_seating = "5 mm"\noverstress_force = "1050 kN"\njack = "J1"'
    )
    tendon = by_name("predict", job(defaults=defaults, tendons="tendon\nT", jacks=JACKS))["T"]
    log = STEPPED + "".join(
        f"T,{end},J1,{step['stage']},{step['force_kN']},{step['jacks'][0]['reading_mm']}\n"
        for end, values in tendon["ends"].items()
        for step in values["steps"]
    )
    checked = by_name("check", job(defaults=defaults, jacks=JACKS, log=log))["T"]
    assert (checked["verdict"], checked["deviation_pct"]) == ("pass", pytest.approx(0, abs=1e-3))
    assert [end["seating_mm"] for end in checked["ends"].values()] == pytest.approx([6] * len(tendon["ends"]), abs=1e-3)


def test_with_no_ends_given_they_are_those_in_the_log(predict):
    assert list(predict(CURVED)["ends"]) == ["A"]
    assert list(predict(CURVED, log="tendon,end,elongation [mm]\nT,A,140\nT,B,138")["ends"]) == ["A", "B"]


def test_with_only_the_drawings_figure_no_force_is_claimed(predict):
    tendon = predict(STEEL + 'design_elongation = "100 mm"\nactual_modulus = "205 GPa"')
    assert (tendon["elongation_mm"], tendon["stations"]) == (pytest.approx(100 * 200 / 205), [])
    assert (tendon["ends"]["A"]["anchor_force_kN"], tendon["ends"]["A"]["set_length_m"]) == (None, None)


def test_missing_seating_is_said(job):
    assert Like("no_seating") in stated_job("predict", job(defaults=CURVED, tendons="tendon\nT")).assumptions


def test_a_tendon_that_cannot_be_predicted_says_what_it_needs(job):
    folder = job(defaults=STEEL + 'mu = 0.2\nwobble = "0 /m"', tendons="tendon,length [m],angle [rad]\nT,20,\nU,20,0")
    tendons = stated("predict", folder)
    assert (tendons["T"]["elongation_mm"], tendons["U"]["elongation_mm"]) == (None, 100)
    assert tendons["T"].findings == [Like("no_figure.to_predict", needs=("angle",), hints=())]
    assert run("predict", folder).exit_code == 1
    assert "It needs angle, mu, wobble." in refusal("predict", job(defaults=STEEL, tendons="tendon,length [m]\nT,20"))


def test_one_station_is_refused(job):
    assert "stations must be from 2" in refusal("predict", job(defaults=CURVED, tendons="tendon\nT"), "--stations", 1)


def test_more_stations_than_memory_would_hold_are_refused(job):
    folder = job(defaults=STRAIGHT, tendons="tendon\n" + "\n".join(f"T{n}" for n in range(1000)))
    assert "can have up to 2,000 stations" in refusal("predict", folder, "--stations", 2001)
