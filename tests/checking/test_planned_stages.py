"""Tendons that are stressed in stages. The tendon stretches 100 mm at 1,000 kN."""

from math import exp

import pytest

import stressfield
from stressfield.prediction.cards import Cards
from stressfield.reporting.outlines.cards import how_to_read
from tests.support.jobs import STEEL, STRAIGHT, by_name, document, outcome, run
from tests.support.reports import pages

PLAN = STRAIGHT + 'stages = "25 %, 100 %"\n'
PULLS = "tendon,pull,force [kN],elongation [mm]\n"
WAITS = ("not stressed",)


@pytest.fixture
def judge(job):
    def judge(log, defaults=PLAN):
        tendon = by_name("check", job(defaults=defaults, log=log))["T"]
        return outcome(tendon), tendon["stage_reached_pct"]

    return judge


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("T,1,250,25", (WAITS, 25)),
        ("T,1,270,23", (WAITS, 25)),
        ("T,1,250,10", (("review", "stage_outside"), 25)),
        ("T,1,500,50", (("review", "outside_at_force_called", "force_low"), None)),
        ("T,1,250,25\nT,2,1000,75", (("pass",), None)),
        ("T,1,250,25\nT,2,1000,60", (("fail", "short"), None)),
        ("T,1,1000,100", (("pass",), None)),
        ("T,1,1000,25", (("fail", "short"), None)),
        ("T,1,,25", (WAITS, 25)),
        ("T,1,,60", (("fail", "short"), None)),
        ("T,1,,25\nT,2,,75", (("pass",), None)),
    ],
)
def test_a_tendon_between_stages_is_not_stressed(judge, rows, expected):
    assert judge(PULLS + rows) == expected


def test_with_no_plan_a_part_of_the_force_is_held(judge):
    assert judge(PULLS + "T,1,250,25", STRAIGHT)[0][0] == "review"


@pytest.mark.parametrize("plan", ['"25 %, 50 %, 100 %"', '["25 %", "50 %", "100 %"]', '"25/50/100"', '"25,50,100 %"'])
def test_a_plan_may_be_written_in_several_ways(judge, plan):
    assert judge(PULLS + "T,1,250,25\nT,2,500,25", STRAIGHT + f"stages = {plan}") == (WAITS, 50)


@pytest.mark.parametrize("plan", ["25 %", "100 %, 25 %", "first and second", "0.25, 1"])
def test_a_plan_that_cannot_be_read_holds_the_tendon(judge, plan):
    assert judge(PULLS + "T,1,1000,100", STRAIGHT + f'stages = "{plan}"') == (("review", "bad_cell"), None)


def test_trouble_at_an_early_stage_is_not_hidden(judge):
    assert judge("tendon,force [kN],elongation [mm],broken_wires\nT,250,25,1") == (("review", "broken_wires"), 25)


@pytest.mark.parametrize(("at_b", "stage"), [("250,12", 25), ("1000,50", None)])
def test_every_end_must_be_at_the_stage(judge, at_b, stage):
    found = judge(f"tendon,end,force [kN],elongation [mm]\nT,A,250,13\nT,B,{at_b}", PLAN + 'ends = "both"')
    assert (found[0] == WAITS, found[1]) == (stage is not None, stage)


@pytest.mark.parametrize(("last", "stage"), [("25,25", 25), ("100,100", None)])
def test_every_strand_must_be_at_the_stage(judge, last, stage):
    rows = "".join(f"T,{number},25,25\n" for number in range(1, 10))
    found = judge(f"tendon,strand_number,force [kN],elongation [mm]\n{rows}T,10,{last}")
    assert (found[0][0], found[1]) == ("not stressed" if stage else "review", stage)


@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ("", WAITS),
        ("T,2,1000,75,30", ("pass",)),
        ("T,2,1000,75,24", ("review", "weak_concrete")),
        ("T,2,1000,75,", ("review", "weak_concrete")),
    ],
)
def test_the_required_strength_is_for_the_last_stage(judge, later, expected):
    log = f"tendon,pull,force [kN],elongation [mm],concrete_strength [MPa]\nT,1,250,25,9\n{later}"
    assert judge(log, PLAN + 'required_strength = "25 MPa"')[0] == expected


def test_a_member_with_a_tendon_between_stages_is_incomplete_and_is_not_signed_or_released(job, tmp_path):
    folder = job('spec = "en-13670"', PLAN, log=PULLS + "T,1,250,25\nU,1,1000,90")
    assert [group["verdict"] for group in document("check", folder)["groups"]] == ["incomplete"]
    signed = document("sign", folder, "--by", "QA")
    assert (signed["signed"], signed["not_stressed"]) == (["U"], ["T"])
    run("report", folder, "--out", tmp_path)
    assert all(part in pages(tmp_path / "report.pdf")[0] for part in ("Not yet.", "T (at 25 %)"))


def test_the_card_gives_the_force_and_the_pressure_at_which_a_stage_stops(job):
    defaults, jacks = STRAIGHT + 'stages = "25 %, 100 %"', "jack,ram_area [cm2]\nJ1,250"
    cards = Cards(stressfield.predict(stressfield.load_job(job(defaults=defaults, tendons="tendon\nT", jacks=jacks))))
    assert "For the stage of 25 %, stop end A at 250.0 kN. Gauge J1 then shows 10.0 MPa." in how_to_read(cards, 0)


def pulls(*rows, columns="pull,force [kN],elongation [mm]"):
    return f"tendon,{columns}\n" + "".join(f"T,{row}\n" for row in rows)


@pytest.mark.parametrize(("force", "verdict"), [(950, "not stressed"), (970, "not stressed"), (980, "pass")])
def test_a_stage_near_the_full_force_is_told_from_it(job, force, verdict):
    folder = job(defaults=STRAIGHT + 'stages = "95 %, 100 %"', log=pulls(f"1,{force},{force / 10}"))
    assert by_name("check", folder)["T"]["verdict"] == verdict


@pytest.mark.parametrize("plan", ["", 'stages = "50 %, 100 %"'])
@pytest.mark.parametrize(("first", "is_held"), [(100, True), (61, True), (59, False), (41, False), (39, True)])
def test_a_right_total_does_not_excuse_a_wrong_stage(job, plan, first, is_held):
    # At half of the force, 16 % of 50 mm and two divisions are allowed.
    folder = job(defaults=STRAIGHT + plan, log=pulls(f"1,500,{first}", f"2,1000,{100 - first}"))
    assert ("stage_outside" in outcome(by_name("check", folder)["T"])) == is_held


@pytest.mark.parametrize(
    ("values", "expected"),
    [((25, 25, 25, 25), ()), ((30, 30, 30, 10), ("stage_outside",)), ((25, 25, 25), ("missing_strand",))],
)
def test_each_strand_is_checked_at_a_stage(job, values, expected):
    defaults = 'strands = 4\njack_force = "200 kN"\ndesign_elongation = "100 mm"\nstages = "25 %, 100 %"'
    rows = (f"{number},50,{value}" for number, value in enumerate(values, 1))
    folder = job(defaults=defaults, log=pulls(*rows, columns="strand_number,force [kN],elongation [mm]"))
    assert outcome(by_name("check", folder)["T"]) == ("review" if expected else "not stressed", *expected)


def test_an_early_stage_has_no_overstress(job):
    defaults = STEEL + 'length = "40 m"\nangle = "1 rad"\nmu = 0.2\nwobble = "0 /m"\nstages = "25 %, 100 %"\n'
    folder = job(defaults=defaults + 'overstress_force = "1050 kN"', log=pulls("1,250,45"))
    assert by_name("check", folder)["T"]["predicted_mm"] == pytest.approx(50 * (1 - exp(-0.2)) / 0.2)
