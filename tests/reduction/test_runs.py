"""One run's readings. The tendon stretches 100 mm at 1,000 kN."""

import numpy as np
import pytest

from tests.support.jobs import NO_GRIP, STEPPED, STRAIGHT, by_name, outcome, steps
from tests.support.statements import Like

BOTH = STRAIGHT + 'ends = "both"'
UP = STEPPED + steps("T", (20, 60, 100), forces=(200, 600, 1000))
DRAWN_IN = "tendon,pull,force [kN],reading [mm],dead_end [mm]\n"


def travels(tendon):
    return [end["measured_mm"] for end in tendon["ends"].values()]


@pytest.mark.parametrize("defaults", [BOTH, STRAIGHT])
@pytest.mark.parametrize("second_step", [400, 420])
def test_two_jacks_that_lead_by_turns_take_their_zero_from_the_line_of_their_sum(reduce, defaults, second_step):
    # From 200 kN, A travels 48 mm and B 32 mm, so they share the 20 mm before that as 12 and 8.
    at_b = steps("T", (70, 77, 90, 92, 102), "B", (200, second_step, 600, 800, 1000))
    tendon = reduce(STEPPED + steps("T", (30, 43, 50, 68, 78)) + at_b, defaults)
    assert (travels(tendon), outcome(tendon)) == (pytest.approx([60, 40], abs=0.5 * (second_step != 400)), ("pass",))


def test_each_tendons_two_jacks_are_paired_with_each_other(job):
    leading, lagging = (30, 43, 50, 68, 78), (70, 77, 90, 92, 102)
    log = steps("T", leading) + steps("U", lagging) + steps("V", leading, "B")
    log += steps("T", lagging, "B") + steps("U", leading, "B") + steps("V", lagging)
    found = by_name("check", job(defaults=BOTH, log=STEPPED + log, jacks=NO_GRIP))
    assert [travel for each in found.values() for travel in travels(each)] == pytest.approx([60, 40, 40, 60, 40, 60])


def test_three_readings_of_two_jacks_are_enough_and_slack_is_left_out_of_their_sum(reduce):
    for forces, a, b in (
        ((200, 600, 1000), (30, 58, 78), (70, 82, 102)),
        ((0, 200, 600, 1000), (1, 30, 58, 78), (65, 70, 82, 102)),
    ):
        tendon = reduce(STEPPED + steps("T", a, "A", forces) + steps("T", b, "B", forces), BOTH)
        assert travels(tendon) == pytest.approx([60, 40])


@pytest.mark.parametrize("forces", [(200, 440, 640, 840, 1000), (200, 600, 1000)])
def test_jacks_read_at_different_forces_are_paired_by_their_nearest_steps(reduce, forces):
    at_b = steps("T", [9 + 0.04 * force for force in forces], "B", forces)
    at_a = [200 * round(force / 200) for force in forces]
    sums = 0.06 * np.array(at_a) + 0.04 * np.array(forces)
    zero = np.polyfit(np.add(at_a, forces) / 2, sums, 1)[1]
    after_the_hold = "T,A,J1,,1000,60\nT,B,J1,,1000,49"
    tendon = reduce(STEPPED + steps("T", (12, 24, 36, 48, 60)) + at_b + after_the_hold, BOTH)
    assert tendon["measured_mm"] == pytest.approx(100 - zero, abs=1e-4)


def test_a_regrip_on_one_of_two_jacks_does_not_bend_their_sum(reduce):
    at_a = steps("T", (30, 43, 50), forces=(200, 400, 600)) + "T,A,J1,regrip,600,5\n"
    log = STEPPED + at_a + steps("T", (23, 33), forces=(800, 1000)) + steps("T", (70, 77, 90, 92, 102), "B")
    tendon = reduce(log, BOTH)
    assert (travels(tendon), outcome(tendon)) == (pytest.approx([60, 40]), ("pass",))


@pytest.mark.parametrize(
    ("within", "beyond", "reason", "cell"),
    [
        (",1000,98.1", ",1000,97.9", "reading_falls", "F5"),
        ("seated,0,101.9", "seated,0,102.1", "reading_rises", "F5"),
        ("let_back,990,101.9", "let_back,990,102.1", "reading_rises", "F5"),
        ("let_back,1009,100", "let_back,1011,100", "no_overstress_reading", "D5"),
        ("regrip,905,5\nT,A,J1,,1000,14.5", "regrip,895,5\nT,A,J1,,1000,15.5", "regrip_at_another_pressure", "D5"),
        ("seated,50,95\nT,A,J1,seated,0,95", "seated,0,95\nT,A,J1,let_back,0,95", "after_seating", "D6"),
    ],
)
def test_a_row_may_go_the_wrong_way_by_a_misreading_and_no_more(reduce, within, beyond, reason, cell):
    assert outcome(reduce(f"{UP}T,A,J1,{within}")) == ("pass",)
    refused = reduce(f"{UP}T,A,J1,{beyond}")
    assert outcome(refused) == ("review", "bad_record")
    assert refused.findings == [Like(f"bad_record.{reason}", f"log.csv, cell {cell}")]


def test_a_seated_row_needs_readings_before_it(reduce):
    assert Like("bad_record.nothing_on_the_way_up", "log.csv, cell D5") in reduce(UP + "T,B,J1,seated,0,94").findings


@pytest.mark.parametrize(
    ("rows", "measured"),
    [
        # 4 mm at the first pull, and 3 mm more at the second, which travels 20 mm.
        (["1,200,21,1", "1,800,84,4", "2,800,30,4", "2,1000,53,7"], 100),
        (["1,200,21,", "1,800,84,4", "2,800,30,0", "2,1000,53,3"], 100),
        (["1,200,21,1", "1,800,84,4", "2,800,30,", "2,1000,50,4"], 100),
        (["1,200,21,1", "1,800,84,4", "2,800,30,", "2,1000,50,"], 100),
        (["1,200,22,", "1,500,55,5", "1,1000,105,"], 100),
    ],
    ids=["so far", "counted afresh", "no more", "not logged again", "logged half way"],
)
def test_each_pull_loses_only_its_own_draw_in(reduce, rows, measured):
    assert reduce(DRAWN_IN + "\n".join(f"T,{row}" for row in rows))["measured_mm"] == pytest.approx(measured)


@pytest.mark.parametrize(("second", "measured"), [(7, 103 - 3), (4, 103), (3, 103 - 3)])
def test_a_draw_in_beside_a_later_elongation_is_the_total_so_far_unless_it_is_less(reduce, second, measured):
    log = f"tendon,pull,elongation [mm],dead_end [mm]\nT,1,94,4\nT,2,13,{second}"
    assert reduce(log)["measured_mm"] == pytest.approx(measured)


def test_the_draw_in_is_not_scaled_up_with_an_elongation_that_starts_part_way(reduce):
    log = "tendon,elongation [mm],dead_end [mm]\nT,84,4"
    assert reduce(log, STRAIGHT + 'elongation_from = "20 %"')["measured_mm"] == pytest.approx(100)


@pytest.mark.parametrize(("force", "figure"), [(1000, 110), (1040, 114.4), (1060, 106), (1100, 110)])
def test_one_rows_force_is_after_letting_back_unless_it_is_nearer_the_overstress(reduce, force, figure):
    # The jack's own friction is enough to hold the whole overstress in the tendon.
    tendon = reduce(
        f"tendon,force [kN],elongation [mm]\nT,{force},110",
        STRAIGHT + 'overstress_force = "1100 kN"\njack_loss = "10 %"',
    )
    assert tendon["predicted_mm"] == pytest.approx(0.9 * figure)
