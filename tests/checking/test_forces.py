"""Each end's force and seating, on a job whose tendons are judged together."""

import pytest

from tests.support.jobs import STEPPED, STRAIGHT, by_name, outcome, steps
from tests.support.statements import Like, stated

PASS = ("pass",)
BOTH = STRAIGHT + 'ends = "both"\n'


def test_each_ends_highest_pressure_is_within_5_per_cent_of_the_sheets_target(job):
    rows = (f"T{at},A,400,400,50\nT{at},B,400,{at},50\n" for at in (380, 379, 420, 421))
    log = "tendon,end,target_pressure [bar],pressure [bar],elongation [mm]\n" + "".join(rows)
    found = stated("check", job(defaults=BOTH, log=log + "U,A,400,400,50\nU,B,,400,50"))
    assert [outcome(each) for each in found.values()] == [
        PASS,
        ("review", "force_low"),
        PASS,
        ("review", "force_high"),
        PASS,
    ]
    assert found["T379"].findings == [Like("force_low.gauge", end="B", reached=379e5, target=400e5)]
    assert ["force" in each["not_checked"] for each in found.values()] == [False] * 4 + [True]


def test_a_force_on_record_at_one_end_does_not_stand_for_the_other_or_for_a_later_pull(job):
    log = """
        tendon,end,pull,force [kN],elongation [mm]
        T,A,1,1000,50
        T,B,1,1000,50
        U,A,1,1000,50
        U,B,1,,50
        V,A,1,500,25
        V,B,1,500,25
        V,A,2,,25
        V,B,2,,25
    """
    found = by_name("check", job(defaults=BOTH, log=log)).values()
    assert [(outcome(each), "force" in each["not_checked"]) for each in found] == [
        (PASS, False),
        (PASS, True),
        (PASS, True),
    ]


@pytest.mark.parametrize(
    ("rows", "overstressed"),
    [("T,,1000,100\nT,liftoff,1040,", False), ("T,,1040,104\nT,released,,\nT,,1000,100", True)],
)
def test_the_steel_remembers_a_pull_that_was_let_down_but_a_lift_off_is_no_pull(job, rows, overstressed):
    folder = job(
        defaults=STRAIGHT + 'tensile_strength = "1250 MPa"', log=f"tendon,stage,force [kN],elongation [mm]\n{rows}"
    )
    assert ("overstressed" in outcome(by_name("check", folder)["T"])) == overstressed


def test_with_no_grip_length_up_to_4_mm_more_seating_is_not_checked(job):
    falls = (8.9, 9.1, 12.9, 13.1)
    log = "".join(steps(fall, (20, 100), forces=(200, 1000)) + f"{fall},A,J1,seated,0,{100 - fall}\n" for fall in falls)
    found = by_name("check", job(defaults=STRAIGHT + 'seating = "6 mm"', log=STEPPED + log)).values()
    assert [(each["verdict"], "seating" in each["not_checked"]) for each in found] == [
        ("pass", False),
        ("pass", True),
        ("pass", True),
        ("review", False),
    ]


def test_only_an_ends_last_seating_counts(job):
    rows = "{0},1,,200,20\n{0},1,,600,60\n{0},1,seated,0,{1}\n{0},2,,400,0\n{0},2,,1000,{2}\n{0},2,seated,0,{3}\n"
    log = "tendon,pull,stage,force [kN],reading [mm]\n" + rows.format("T", 48, 46, 40) + rows.format("U", 54, 46, 34)
    found = by_name("check", job(defaults=STRAIGHT + 'seating = "6 mm"', log=log, jacks="jack,grip_length [mm]\nJ1,0"))
    assert [outcome(each) for each in found.values()] == [PASS, ("review", "seating")]
