"""A log beside a schedule says what was done. It cannot change what was designed."""

import pytest

from tests.support.jobs import STRAIGHT, by_name, document, outcome
from tests.support.statements import Like, stated, within

DESIGN = {"strands": "10", "seating": "6 mm", "required_strength": "30 MPa", "jack_force": "1000 kN"}
UNSTATED = 'strand_area = "100 mm2"\nmodulus = "200 GPa"\nlength = "20 m"\nangle = "0 rad"\nmu = 0\nwobble = "0 /m"\n'


def judged(job, place, column, value, elongation=100):
    lines = "".join(f'{key} = "{each}"\n' for key, each in DESIGN.items())
    tables = {"tendons": "tendon\nT", "log": f"tendon,elongation [mm],{column}\nT,{elongation},{value}"}
    if place == "schedule":
        tables["tendons"] = f"tendon,{','.join(DESIGN)}\nT,{','.join(DESIGN.values())}"
    toml = f"[systems.S]\n{lines}" if place == "system" else ""
    defaults = UNSTATED + {"defaults": lines, "system": 'system = "S"\nstrands = 9', "schedule": ""}[place]
    return stated("check", job(toml, defaults, **tables))["T"]


@pytest.mark.parametrize("place", ["schedule", "system", "defaults"])
@pytest.mark.parametrize(
    ("column", "agrees", "differs"),
    [
        ("strands", "10", "9"),
        ("seating", "1/4 in", "25 mm"),
        ("strand_area", "1000 mm2", "70 mm2"),
        ("modulus", "205 GPa", "220 GPa"),
        ("jack_force", "225 kip", "950 kN"),
    ],
)
def test_a_log_that_contradicts_the_design_is_for_review(job, place, column, agrees, differs):
    assert outcome(judged(job, place, column, agrees)) == ("pass",)
    tendon = judged(job, place, column, differs)
    assert outcome(tendon) == ("review", "bad_cell")
    in_the_schedule = place == "schedule" and column in DESIGN
    key = "bad_cell.disagrees" if in_the_schedule else "bad_cell.disagrees_with_job_file"
    assert Like(key, "log.csv, cell C2") in within(tendon.findings)


@pytest.mark.parametrize(("column", "value"), [("length", "18 m"), ("mu", "0.5"), ("modulus", "210 GPa")])
def test_a_logs_own_design_figures_do_not_explain_a_short_pull_away(job, column, value):
    tendon = judged(job, "defaults", column, value, elongation=90)
    assert (tendon["verdict"], tendon["predicted_mm"]) == ("fail", pytest.approx(100))


def test_a_log_cannot_call_a_second_pull_off(job):
    folder = job(
        defaults=STRAIGHT + 'ends = "A then B"', tendons="tendon\nT", log="tendon,ends,elongation [mm]\nT,A,100"
    )
    assert outcome(by_name("check", folder)["T"]) == ("review", "missing_end")


def test_a_log_gives_the_steel_as_delivered(job):
    log = "tendon,actual_modulus [GPa],elongation [mm]\nT,205,100"
    folder = job(defaults=STRAIGHT + 'actual_modulus = "195 GPa"', tendons="tendon\nT", log=log)
    assert by_name("check", folder)["T"]["predicted_mm"] == pytest.approx(100 * 200 / 205)


@pytest.mark.parametrize("schedule", ["tendon\nT", "tendon,system\nT,10S"])
@pytest.mark.parametrize(("system", "verdict"), [("10 s", "fail"), ("9S", "review")])
def test_a_log_cannot_choose_a_system_that_suits_its_force(job, schedule, system, verdict):
    toml = '[systems.10S]\njack_force = "1000 kN"\n[systems.9S]\njack_force = "900 kN"'
    log = f"tendon,system,force [kN],elongation [mm]\nT,{system},900,100"
    folder = job(toml, 'system = "10S"\ndesign_elongation = "100 mm"', tendons=schedule, log=log)
    assert by_name("check", folder)["T"]["verdict"] == verdict


@pytest.mark.parametrize(
    ("member", "verdict"), [("g-01", "pass"), ("Span 4, girder 1", "pass"), ("G2", "review"), ("Deck", "review")]
)
def test_a_log_of_another_member(job, member, verdict):
    log = f'tendon,member,elongation [mm]\nT,"{member}",100'
    assert (
        by_name("check", job(defaults=STRAIGHT, tendons="tendon,member\nT,G1\nU,deck", log=log))["T"]["verdict"]
        == verdict
    )


@pytest.mark.parametrize(
    ("coils", "verdict"), [({}, "pass"), ({"coils": "coil,modulus [GPa]\nC1,200\nC2,205"}, "review")]
)
def test_another_coil_matters_where_coils_have_values(job, coils, verdict):
    tables = {"tendons": "tendon,coil\nT,C1", "log": "tendon,coil,elongation [mm]\nT,C2,100", **coils}
    assert by_name("check", job(defaults=STRAIGHT, **tables))["T"]["verdict"] == verdict


@pytest.mark.parametrize("schedule", ["tendon\nT\nU\nV", "tendon,required_strength [MPa]\nT,30\nU,30\nV,30"])
def test_the_higher_of_two_required_strengths_counts(job, schedule):
    log = (
        "tendon,required_strength [MPa],concrete_strength [MPa],elongation [mm]\nT,20,25,100\nU,40,35,100\nV,40,40,100"
    )
    tendons = by_name("check", job(defaults=STRAIGHT + 'required_strength = "30 MPa"', tendons=schedule, log=log))
    assert [outcome(each) for each in tendons.values()] == [*[("review", "weak_concrete")] * 2, ("pass",)]


def test_in_a_schedule_a_seating_is_the_designs_and_a_strength_may_be_the_grade(job):
    schedule = "Tendon,Design elongation (mm),Anchor set (mm),Concrete strength (MPa)\nT,100,6,50"
    log = "tendon,elongation [mm],measured_seating [mm],concrete_strength [MPa]\nT,100,19,35"
    result = document("check", job(defaults='required_strength = "30 MPa"', tendons=schedule, log=log))
    assert outcome(*result["tendons"]) == ("review", "seating", "unconfirmed")
    assert ['Call it "required_strength"' in line for line in result["not_read"]] == [True]
