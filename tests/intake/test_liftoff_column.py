"""Lift-offs beside the pulls, or on a sheet of their own. T is seated at 1,000 kN."""

import pytest

from tests.support.jobs import STRAIGHT, by_name, outcome, refusal
from tests.support.statements import Like, stated, within
from tests.support.workbooks import write_workbook

JACKS = "jack,ram_area [cm2],grip_length [mm]\nJ1,250,0"
PULL = "tendon,elongation [mm]\nT,100"


def lifts(folder):
    tendon = by_name("check", folder)["T"]
    return tendon["verdict"], [(each["end"], each["force_kN"], each["result"]) for each in tendon["liftoffs"]]


@pytest.mark.parametrize(
    ("log", "good", "low"),
    [
        ("Tendon,Force (kN),Elongation (mm),Lift-off force (kN)\nT,1000,100,{}", 1000, 700),
        ("Tendon,Pressure (MPa),Elongation (mm),Lift off (MPa)\nT,40,100,{}", 40, 28),
        ("Tendon,Reading 20% (mm),Reading 100% (mm),Lift-off load (kN)\nT,20,100,{}", 1000, 700),
        ("tendon,force [kN],reading [mm],liftoff [kN]\nT,200,20,{}\n,600,60,\n,1000,100,", 1000, 700),
    ],
)
def test_in_a_column(job, log, good, low):
    assert lifts(job(defaults=STRAIGHT, jacks=JACKS, log=log.format(good))) == ("pass", [("A", 1000, "as expected")])
    assert lifts(job(defaults=STRAIGHT, jacks=JACKS, log=log.format(low))) == ("review", [("A", 700, "low")])


@pytest.mark.parametrize(
    ("headings", "cells"), [("Elongation A (mm),Elongation B (mm)", "50,50"), ("Total elongation (mm)", 100)]
)
def test_a_column_for_each_end(job, headings, cells):
    log = f"Tendon,{headings},Lift-off A (kN),Lift-off B (kN)\nT,{cells},1000,700"
    found = lifts(job(defaults=STRAIGHT + 'ends = "both"', log=log))
    assert found == ("review", [("A", 1000, "as expected"), ("B", 700, "low")])


def test_a_bad_cell_there_is_named(job):
    tendon = stated(
        "check", job(defaults=STRAIGHT, log="Tendon,Elongation (mm),Lift-off A (kN),Lift-off B (kN)\nT,100,1000,7OO")
    )["T"]
    assert outcome(tendon) == ("review", "bad_cell")
    assert Like("bad_cell.not_the_quantity", "log.csv, cell D2", text="7OO") in within(tendon.findings)


@pytest.mark.parametrize("name", ["logs/later.csv", "liftoffs.csv", "logs/later.xlsx", "liftoffs.xlsx"])
@pytest.mark.parametrize("text", ["tendon,stage,force [kN]\nT,liftoff,700", "Tendon,Lift-off force (kN)\nT,700"])
def test_on_a_sheet_of_their_own(job, name, text):
    folder = job(defaults=STRAIGHT, logs__first=PULL)
    if name.endswith(".csv"):
        (folder / name).write_text(text)
    else:
        write_workbook(folder / name, {"Sheet1": [line.split(",") for line in text.splitlines()]})
    assert lifts(folder) == ("review", [("A", 700, "low")])


@pytest.mark.parametrize(
    "text", ["tendon,stage,force [kN]\nT,liftoff,700\nT,load,700", "tendon,liftoff [kN],Mitattu\nT,700,88"]
)
def test_a_sheet_that_may_hold_more_must_say_what(job, text):
    assert 'a log needs a "reading"' in refusal("check", job(defaults=STRAIGHT, log=PULL, logs__later=text))


def test_a_pressure_and_a_force_are_both_judged(job):
    log = "Tendon,Elongation (mm),Lift-off pressure (bar),Lift-off force (kN)\nT,100,280,1000"
    assert lifts(job(defaults=STRAIGHT, jacks=JACKS, log=log)) == (
        "review",
        [("A", 700, "low"), ("A", 1000, "as expected")],
    )
