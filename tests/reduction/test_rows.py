"""Which rows count, and the force that each stands for. The tendon stretches 100 mm at 1,000 kN."""

import pytest

from tests.support.jobs import STEEL, STEPPED, STRAIGHT, by_name, outcome, steps
from tests.support.statements import Like, stated

UP = STEPPED + steps("T", (20, 60, 100), forces=(200, 600, 1000))
DATED = "tendon,date,pull,stage,elongation [mm]\n"


@pytest.mark.parametrize(("force", "expected"), [(971, ("pass",)), (969, ("review", "bad_record"))])
def test_the_gauge_may_sag_3_per_cent_during_a_hold(reduce, force, expected):
    assert outcome(reduce(f"{UP}T,A,J1,,{force},100")) == expected


@pytest.mark.parametrize(("row", "expected"), [("1009", ("pass",)), ("1011", ("review", "bad_record"))])
def test_the_highest_force_needs_a_reading_within_1_per_cent_of_it(reduce, row, expected):
    assert outcome(reduce(f"{UP}T,A,J1,,{row},")) == expected


def test_a_step_on_the_way_up_or_a_lift_off_needs_no_reading(reduce):
    log = STEPPED + steps("T", (20, "", 100), forces=(200, 600, 1000)) + "T,A,J1,liftoff,1040,"
    assert outcome(reduce(log)) == ("pass",)


@pytest.mark.parametrize(
    ("log", "reason", "cell"),
    [
        ("tendon,force [kN],elongation [mm]\nT,1000,", "no_elongation_at_the_top", "C2"),
        ("tendon,end,force [kN],reading [mm]\nT,both,200,20\nT,both,1000,100", "readings_of_both_ends", "B2"),
        (UP + "T,A,J1,,0,94", "force_falls", "E5"),
        ("tendon,stage,elongation [mm]\nT,,100\nT,seated,94", "stage_without_reading", "B3"),
        ("tendon,pull,elongation [mm],dead_end [mm]\nT,1,100,\nT,2,,5", "stray_draw_in", "D3"),
        (
            "tendon,force [kN],pressure [bar],reading [mm]\nT,200,80,20\nT,,240,60\nT,1000,400,100",
            "pressure_without_force",
            "C3",
        ),
    ],
)
def test_a_row_that_cannot_be_used_is_named(reduce, log, reason, cell):
    tendon = reduce(log)
    assert outcome(tendon) == ("review", "bad_record")
    assert tendon.findings == [Like(f"bad_record.{reason}", f"log.csv, cell {cell}")]


def test_a_gauge_that_stays_at_zero_is_named(reduce):
    tendon = reduce("tendon,pressure [bar],reading [mm]\nT,0,20\nT,0,120")
    assert (outcome(tendon), tendon.findings[0].cells) == (("review", "bad_record"), ("log.csv, cell B2",))


@pytest.mark.parametrize(
    ("columns", "rows", "figure"),
    [
        ("share [%]", ["20,27", "100,107"], 100),
        ("share [%]", ["20,27", "103,110"], 103),
        ("share [%],pressure [bar]", ["20,80,27", "103,412,110"], 103),
        ("share [%],pressure [bar]", ["20,,27", "100,400,107"], 100),
        ("share [%],force [kN]", ["20,,26.2", "100,960,103"], 96),
        ("share [%],force [kN]", ["0,0,7", "50,,55", "80,768,83.8", "100,,103"], 96),
    ],
)
def test_a_share_is_of_the_force_logged_or_else_of_that_called_for(reduce, columns, rows, figure):
    tendon = reduce(f"tendon,{columns},reading [mm]\n" + "\n".join(f"T,{row}" for row in rows))
    assert [tendon["measured_mm"], tendon["predicted_mm"]] == pytest.approx([figure] * 2)


def test_with_no_certificate_the_top_pressure_is_the_overstress_and_a_blank_let_back_the_jacking_force(reduce):
    log = "tendon,stage,pressure [bar],reading [mm]\nT,,80,20\nT,,440,110\nT,let_back,,100"
    tendon = reduce(log, STRAIGHT + 'overstress_force = "1100 kN"')
    assert [tendon["measured_mm"], tendon["predicted_mm"]] == pytest.approx([100, 100])


def test_a_seated_row_with_no_force_is_at_none(reduce):
    log = STEPPED + steps("T", (20.8, 104), forces=(200, 1000)) + "T,A,J1,seated,,94"
    assert reduce(log, jacks="jack,grip_length [mm]\nJ1,800")["ends"]["A"]["seating_mm"] == pytest.approx(6)


def test_with_no_force_called_for_the_highest_of_the_pull_stands_for_it_and_not_a_lift_off(reduce):
    log = "tendon,stage,force [kN],elongation [mm]\nT,,900,90\nT,liftoff,1100,"
    tendon = reduce(log, STRAIGHT.replace("jack_force", "#"))
    assert (tendon["predicted_mm"], outcome(tendon)) == (pytest.approx(90), ("pass",))


@pytest.mark.parametrize(("row", "expected"), [("B,1,,5", [50, 45]), ("A,1,,5", [45, 50]), ("B,1,,0", [50, 50])])
def test_a_draw_in_on_its_own_row_goes_with_its_own_end(reduce, row, expected):
    tendon = reduce(
        f"tendon,end,pull,elongation [mm],dead_end [mm]\nT,A,1,50,\nT,B,1,50,\nT,{row}",
        STEEL + 'design_elongation = "100 mm"',
    )
    assert [end["measured_mm"] for end in tendon["ends"].values()] == pytest.approx(expected)


def test_a_pull_made_again_after_seating_is_a_second_record_and_adds_nothing(reduce):
    again = "T,A,J1,seated,0,94\n" + steps("T", (20, 60, 110), forces=(200, 600, 1000))
    assert outcome(reduce(UP + again)) == ("review", "conflict")


def test_the_letting_down_is_noted_and_clears_only_its_own_tendon(job):
    log = DATED + "T,,1,,100\nU,,1,,60\nU,,1,released,\nV,,1,,100"
    found = stated("check", job(defaults=STRAIGHT, log=log))
    assert [(each["verdict"], len(each["notes"])) for each in found.values()] == [
        ("pass", 0),
        ("not stressed", 1),
        ("pass", 0),
    ]
    assert found["U"].notes == [Like("let_down", "log.csv, row 4")]


@pytest.mark.parametrize(("released", "codes"), [("", ("no_elongation",)), ("\nT,released,,", ())])
def test_a_broken_wire_shows_a_pull_whose_elongation_is_wanted_until_it_is_let_down(reduce, released, codes):
    tendon = reduce(f"tendon,stage,broken_wires,elongation [mm]\nT,,1,{released}")
    assert outcome(tendon) == ("review", *codes, "broken_wires")


def test_a_pull_before_a_letting_down_at_the_other_end_does_not_stand(reduce):
    log = "tendon,end,pull,stage,elongation [mm]\nT,B,1,,30\nT,A,1,,40\nT,A,1,released,\nT,A,2,,70"
    assert reduce(log)["measured_mm"] == 70


@pytest.mark.parametrize(("after", "expected"), [("T,,1,released,", ("pass",)), ("T,,1,,60", ("review", "conflict"))])
def test_another_files_record_is_from_before_a_letting_down_if_that_file_has_it_too(job, after, expected):
    own = DATED + "T,,1,,60\nT,,1,released,\nT,,2,,100"
    found = by_name("check", job(defaults=STRAIGHT, logs__1=DATED + f"T,,1,,60\n{after}", logs__2=own))
    assert outcome(found["T"]) == expected


def test_another_files_record_with_the_number_of_a_later_pull_is_not_dropped(job):
    own = DATED + "T,,1,,60\nT,,1,released,\nT,,2,,100"
    found = by_name("check", job(defaults=STRAIGHT, logs__1=DATED + "T,,2,,130", logs__2=own))
    assert outcome(found["T"]) == ("review", "conflict")
