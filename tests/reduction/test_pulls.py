"""What comes off a pull, and when two entries are one. The tendon stretches 100 mm at 1,000 kN."""

import pytest

from tests.support.jobs import STEPPED, STRAIGHT, by_name, outcome, steps
from tests.support.published import member
from tests.support.statements import Like

PASS, CONFLICT, BAD_RECORD = ("pass",), ("review", "conflict"), ("review", "bad_record")
GRIP = "jack,grip_length [mm]\nJ1,800"  # 4 mm at 1,000 kN
PULLS = "tendon,pull,force [kN],reading [mm],elongation [mm]\n"


@pytest.mark.parametrize(("first", "expected"), [(750, PASS), (755, BAD_RECORD)])
def test_a_line_through_zero_must_span_a_quarter_of_the_force(reduce, first, expected):
    assert outcome(reduce(STEPPED + steps("T", (first / 10, 100), forces=(first, 1000)))) == expected


@pytest.mark.parametrize(("first", "expected"), [(989, PASS), (991, BAD_RECORD)])
def test_a_later_pull_must_span_a_hundredth(reduce, first, expected):
    log = PULLS + f"T,1,{first},,{first / 10}\nT,2,{first},{first / 10},\nT,2,1000,100,"
    assert outcome(reduce(log)) == expected


def test_a_later_pull_loses_the_jacks_stretch_from_its_first_reading_only(reduce):
    log = PULLS + "T,1,200,20.8,\nT,1,600,62.4,\nT,2,500,10,\nT,2,600,10.4,\nT,2,1000,52,"
    assert reduce(log, jacks=GRIP)["measured_mm"] == pytest.approx(100)


@pytest.mark.parametrize(("top", "expected"), [(97.1, PASS), (96.9, ("review", "no_grip_length"))])
def test_the_guessed_stretch_is_shared_between_the_stages_of_one_jack(reduce, top, expected):
    log = PULLS + f"T,1,200,20,\nT,1,500,50,\nT,2,500,50,\nT,2,1000,{top},"
    assert outcome(reduce(log, jacks="jack\nJ1")) == expected


@pytest.mark.parametrize(
    ("rows", "measured"), [("T,A,1,100", 95), ("T,A,1,90\nT,A,2,10", 95), ("T,A,1,50\nT,B,1,50", 100)]
)
def test_the_schedules_draw_in_comes_off_once_and_only_where_there_is_a_dead_end(reduce, rows, measured):
    log = f"tendon,end,pull,elongation [mm]\n{rows}"
    assert reduce(log, STRAIGHT + 'dead_end_seating = "5 mm"')["measured_mm"] == pytest.approx(measured)


def test_the_concretes_shortening_is_a_share_of_the_net_elongation(job):
    # 124 mm less 4 in the jack and 16 at the dead end is 100 mm of steel and 4 % more of concrete.
    log = "tendon,force [kN],reading [mm],dead_end [mm]\nT,200,24.8,3.2\nT,1000,124,16"
    members = member(section_area="0.2 m2", concrete_modulus="25 GPa")
    found = by_name("check", job(defaults=STRAIGHT, log=log, jacks=GRIP, members=members))
    assert found["T"]["measured_mm"] == pytest.approx(100)


@pytest.mark.parametrize(("ends", "cell", "pulled"), [("B", "", "B"), ("both", "", "AB")])
def test_one_figure_belongs_to_the_ends_that_are_called_for(reduce, ends, cell, pulled):
    tendon = reduce(f"tendon,end,elongation [mm]\nT,{cell},100", STRAIGHT + f'ends = "{ends}"')
    assert ("".join(tendon["ends"]), tendon["measured_mm"], outcome(tendon)) == (pulled, 100, PASS)


@pytest.mark.parametrize(
    ("second", "expected"), [("1000,100.09", PASS), ("1000,100.11", CONFLICT), ("991,100", PASS), ("989,100", CONFLICT)]
)
def test_two_copies_agree_to_a_tenth_of_a_millimetre_and_1_per_cent_of_the_force(reduce, second, expected):
    assert outcome(reduce(f"tendon,force [kN],elongation [mm]\nT,1000,100\nT,{second}")) == expected


@pytest.mark.parametrize(("seated", "expected"), [(94, PASS), (93, CONFLICT)])
def test_two_copies_agree_on_the_seating(reduce, seated, expected):
    up = steps("T", (20, 100), forces=(200, 1000))
    assert outcome(reduce(f"{STEPPED}{up}T,A,J1,seated,0,94\n{up}T,A,J1,seated,0,{seated}")) == expected


@pytest.mark.parametrize("place", ["{}", "\nT,1,1000,,{}"], ids=["beside", "below"])
@pytest.mark.parametrize(
    ("length", "jacks", "within", "beyond"),
    [(10, "J1,0", 51.9, 52.1), (40, "J1,0", 196.1, 195.9), (40, "J1,", 207.9, 208.1)],
)
def test_a_figure_from_the_readings_may_be_2_mm_or_2_per_cent_off(reduce, place, length, jacks, within, beyond):
    log, defaults = PULLS + f"T,1,200,{length},\nT,1,1000,{5 * length},{place}", STRAIGHT.replace("20 m", f"{length} m")
    found = [reduce(log.format(figure), defaults, f"jack,grip_length [mm]\n{jacks}") for figure in (within, beyond)]
    assert [each["verdict"] for each in found] == ["pass", "review"]


@pytest.mark.parametrize(("stated", "verdict"), [(97.9, "review"), (98.1, "pass"), (121.9, "pass"), (122.1, "review")])
def test_a_figure_beside_the_readings_may_be_net_or_gross(reduce, stated, verdict):
    log = f"tendon,force [kN],reading [mm],dead_end [mm],elongation [mm]\nT,200,20.8,0,\nT,1000,120,16,{stated}"
    tendon = reduce(log, jacks=GRIP)
    conflict = Like("conflict.readings_and_elongation", end="A", stated=stated / 1e3)
    assert tendon["verdict"] == verdict and (conflict in tendon.findings) == (verdict == "review")


@pytest.mark.parametrize(("stated", "expected"), [(94, PASS), (100, CONFLICT)])
def test_a_figure_after_seating_is_held_against_the_readings_less_their_seating(reduce, stated, expected):
    rows = f"T,,200,20,\nT,,1000,100,\nT,seated,0,94,\nT,,1000,,{stated}"
    log = f"tendon,stage,force [kN],reading [mm],elongation [mm]\n{rows}"
    assert outcome(reduce(log, STRAIGHT + 'elongation_basis = "after seating"\nseating = "9 mm"')) == expected


@pytest.mark.parametrize("ends", ["both", "B then A"])
def test_only_the_first_total_of_two_ends_is_carried_back_to_zero(reduce, ends):
    log = "tendon,end,pull,elongation [mm]\nT,both,1,80\nT,both,2,4"
    assert reduce(log, STRAIGHT + f'ends = "{ends}"\nelongation_from = "20 %"')["measured_mm"] == pytest.approx(104)


@pytest.mark.parametrize(("stated", "expected"), [(105.9, PASS), (106.1, CONFLICT)])
def test_a_figure_beside_the_readings_may_hold_the_concretes_shortening(job, stated, expected):
    log, members = (
        PULLS + f"T,1,200,20.8,\nT,1,1000,104,{stated}",
        member(section_area="0.2 m2", concrete_modulus="25 GPa"),
    )
    found = by_name("check", job(defaults=STRAIGHT, log=log, jacks="jack,grip_length [mm]\nJ1,0", members=members))
    assert outcome(found["T"]) == expected


def test_a_figure_beside_the_readings_may_hold_all_of_the_dead_ends_draw_in(job):
    log = "tendon,force [kN],reading [mm],dead_end [mm],elongation [mm]\nT,200,24,3.2,\nT,1000,120,16,120"
    assert (
        outcome(by_name("check", job(defaults=STRAIGHT, log=log, jacks="jack,grip_length [mm]\nJ1,800"))["T"]) == PASS
    )
