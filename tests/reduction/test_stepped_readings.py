"""Readings to an elongation. The tendon stretches 100 mm at 1,000 kN unless a test says otherwise."""

import pytest

from sample_logs.simulator import GridTendon
from tests.support.jobs import NO_GRIP, STEEL, STEPPED, STRAIGHT, by_name, outcome, steps
from tests.support.statements import Like, stated


@pytest.fixture
def reduce(job):
    def reduce(log, defaults=STRAIGHT, jacks=NO_GRIP, toml=""):
        return stated("check", job(toml, defaults, tendons="tendon\nT", log=log, jacks=jacks))["T"]

    return reduce


@pytest.mark.parametrize(
    ("forces", "readings"),
    [
        ((200, 400, 600, 800, 1000), (57, 77, 97, 117, 137)),
        ((200, 1000), (57, 137)),
        ((100, 200, 1000), (47, 57, 137)),
        ((0, 1000), (37, 137)),
        ((0, 200, 600, 1000), (12, 57, 97, 137)),  # slack before the first step
        ((100, 200, 600, 800, 1000), (39, 57, 97, 117, 137)),  # and still in the first reading
        ((200, 400, 600, 800, 1000), (55.7, 77, 97, 117, 137)),  # by less than a step's noise
        ((150, 300, 1000), (51, 67, 137)),
        ((100, 200, 400, 600, 800, 1000), (35, 53, 77, 97, 117, 137)),
        ((200, 400, 600, 800, 1000), (57, 77, 79, 117, 137)),  # a slip of the pen in the middle
        ((200, 600, 1000, 990, 1000), (57, 97, 137, 137, 137)),  # a hold
    ],
)
def test_zero_comes_from_the_straight_part(reduce, forces, readings):
    tendon = reduce(STEPPED + steps("T", readings, forces=forces))
    assert tendon["measured_mm"] == pytest.approx(100, abs=0.2)
    assert outcome(tendon) == ("pass",)


@pytest.mark.parametrize(
    ("forces", "readings"), [((200, 400, 600, 800, 1000), (49, 77, 97, 117, 137)), ((200, 600, 1000), (49, 97, 137))]
)
def test_slack_that_puts_the_travel_outside_the_card_is_left_out_and_held(reduce, forces, readings):
    tendon = reduce(STEPPED + steps("T", readings, forces=forces))
    assert (tendon["measured_mm"], outcome(tendon)) == (pytest.approx(100), ("review", "step_outside"))


def test_a_jump_stays_in_the_elongation_but_does_not_tilt_the_line(reduce):
    assert reduce(STEPPED + steps("T", (20, 40, 60, 80, 115)))["measured_mm"] == pytest.approx(115)


@pytest.mark.parametrize("readings", [(17, 34, 51, 68, 98), (20, 32, 53, 74, 95)])
def test_a_pass_that_rests_on_a_step_off_the_line_is_for_review(reduce, readings):
    assert outcome(reduce(STEPPED + steps("T", readings)))[:2] == ("review", "not_straight")


@pytest.mark.parametrize(
    "regrip", ["T,A,J1,regrip,600,5", "T,A,J1,regrip,,5", "T,A,J1,regrip,550,0"], ids=["same", "blank", "lower"]
)
def test_a_regrip_carries_the_travel_on(reduce, regrip):
    log = STEPPED + steps("T", (20, 40, 60), forces=(200, 400, 600)) + f"{regrip}\n"
    assert reduce(log + steps("T", (25, 45), forces=(800, 1000)))["measured_mm"] == pytest.approx(100)


def test_stretch_in_the_jack_comes_off_the_elongation_and_the_seating(reduce):
    # 800 mm of the same steel stretches 4 mm.
    log = STEPPED + steps("T", (20.8, 41.6, 62.4, 83.2, 104)) + "T,A,J1,seated,0,94\n"
    tendon = reduce(log, jacks="jack,grip_length [mm]\nJ1,800")
    assert (tendon["measured_mm"], tendon["ends"]["A"]["seating_mm"]) == pytest.approx((100, 6))


def test_a_seated_row_under_pressure_has_recovered_only_that_far(reduce):
    log = STEPPED + steps("T", (20.8, 104), forces=(200, 1000)) + "T,A,J1,seated,250,95\n"
    assert reduce(log, jacks="jack,grip_length [mm]\nJ1,800")["ends"]["A"]["seating_mm"] == pytest.approx(6)


@pytest.mark.parametrize(
    "rows",
    [
        ["200,21,1", "600,63,3", "1000,105,5"],
        ["200,25,5", "600,65,5", "1000,105,5"],
        ["200,20,0", "600,65,5", "1000,105,"],
        ["200,21,", "600,63,", "1000,105,5"],
    ],
    ids=["gradual", "early", "sudden", "logged once"],
)
def test_dead_end_draw_in_comes_off_and_changes_no_verdict(reduce, rows):
    log = "tendon,force [kN],reading [mm],dead_end [mm]\n" + "\n".join(f"T,{row}" for row in rows)
    tendon = reduce(log, STRAIGHT + 'dead_end_seating = "1 mm"')
    assert (tendon["measured_mm"], tendon["verdict"]) == (pytest.approx(100), "pass")


def test_the_schedules_draw_in_comes_off_where_none_is_logged(reduce):
    tendon = reduce(STEPPED + steps("T", (21, 42, 63, 84, 105)), STRAIGHT + 'dead_end_seating = "5 mm"')
    assert tendon["measured_mm"] == pytest.approx(100)


@pytest.mark.parametrize(
    "jack",
    [
        "jack,ram_area [cm2]\nJ1,250",
        "jack,ram_area [cm2],efficiency [%]\nJ1,312.5,80",
        "jack,slope [kN/MPa],intercept [kN]\nJ1,26,-40",
        "jack,slope [MPa/kN],intercept [MPa]\nJ1,0.039,1",
        "jack,pressure [bar],force [kN]\nJ1,88,200\n,244,600\n,400,1000",
    ],
)
def test_every_form_of_certificate_gives_the_force(reduce, jack):
    tendon = reduce("tendon,jack,pressure [MPa],elongation [mm]\nT,J1,40,100", jacks=jack)
    assert tendon["ends"]["A"]["jack_force_kN"] == pytest.approx(1000)


def test_the_certificate_in_force_on_the_day_is_used(reduce):
    jacks = "jack,calibrated,slope [kN/MPa]\nJ1,2026-12-01,24\nJ1,2026-08-01,25"
    log = "tendon,jack,date,pressure [MPa],elongation [mm]\nT,J1,{},40,100"
    assert reduce(log.format("2026-11-30"), jacks=jacks)["ends"]["A"]["jack_force_kN"] == pytest.approx(1000)
    assert reduce(log.format("2026-12-01"), jacks=jacks)["ends"]["A"]["jack_force_kN"] == pytest.approx(960)
    assert outcome(reduce(log.format(""), jacks=jacks)) == ("review", "unknown_jack")


def test_without_a_certificate_the_top_pressure_stands_for_the_force_called_for(reduce):
    tendon = reduce("tendon,pressure [psi],reading [mm]\nT,1350,30\nT,6750,110")
    assert (tendon["measured_mm"], tendon["ends"]["A"]["jack_force_kN"]) == (pytest.approx(100), None)
    assert "force" in tendon["not_checked"]


CURVED = STEEL + 'length = "60 m"\nangle = "1 rad"\nmu = 0.2\nwobble = "0.002 /m"\nseating = "6 mm"\n'


def pull_and_seat(grid, end, forces, jack="J1"):
    travel, readings = 0, []
    for force in forces:
        travel += 1e3 * grid.pull(end, 1e3 * force)
        readings.append(50 + travel + force * 0.004)
    grid.seat(end, 0.006)
    return travel, steps("T", readings, end, forces, jack)


@pytest.mark.parametrize("ends", ["", 'ends = "B then A"'])
@pytest.mark.parametrize("forces", [(200, 400, 600, 800, 1000), (200, 1000)])
@pytest.mark.parametrize("shape", [True, False])
def test_a_second_end_has_no_line_through_zero(reduce, ends, forces, shape):
    grid = GridTendon([(60, 1)], 0.2, 0.002, 2e8)
    (first, rows_b), (second, rows_a) = pull_and_seat(grid, "B", forces), pull_and_seat(grid, "A", forces)
    defaults = CURVED if shape else STEEL + f'design_elongation = "{first + second} mm"\n'
    tendon = reduce(STEPPED + rows_a + rows_b, defaults + ends, "jack,grip_length [mm]\nJ1,800")
    assert [tendon["ends"][end]["measured_mm"] for end in "BA"] == pytest.approx([first, second], abs=1e-3)
    assert (tendon["deviation_pct"], tendon["verdict"]) == (pytest.approx(0, abs=1e-3), "pass")


@pytest.mark.parametrize("ends", ["", 'ends = "both"', 'ends = "A then B"'])
def test_ends_pulled_together_each_have_a_line_through_zero(reduce, ends):
    log = STEPPED + steps("T", (12, 24, 36, 48, 60)) + steps("T", (8, 16, 24, 32, 40), "B")
    tendon = reduce(log, STRAIGHT + ends)
    assert tendon["measured_mm"] == pytest.approx(100)
    assert outcome(tendon) == (("review", "step_outside", "split") if "then" in ends else ("pass",))


def test_a_second_end_first_read_after_it_has_moved_is_for_review(reduce):
    grid = GridTendon([(60, 1)], 0.2, 0.002, 2e8)
    log = pull_and_seat(grid, "A", (200, 1000))[1] + pull_and_seat(grid, "B", (960, 1000))[1]
    tendon = reduce(STEPPED + log, CURVED + 'ends = "A then B"', "jack,grip_length [mm]\nJ1,800")
    assert outcome(tendon) == ("review", "late_start")


@pytest.mark.parametrize("second_stage", [(100, 300, 700, 1000), (500, 750, 1000)])
@pytest.mark.parametrize("shape", [True, False])
def test_stages_add_and_regain_the_seating_between_them(reduce, second_stage, shape):
    grid = GridTendon([(60, 1)], 0.2, 0.002, 2e8)
    whole = 1e3 * GridTendon([(60, 1)], 0.2, 0.002, 2e8).pull("A", 1e6)
    stages = [pull_and_seat(grid, "A", forces)[1] for forces in ((100, 300, 500), second_stage)]
    log = f"{STEPPED.strip()},pull\n" + "".join(rows.replace("\n", f",{n}\n") for n, rows in enumerate(stages, 1))
    defaults = CURVED if shape else STEEL + f'design_elongation = "{whole} mm"\nseating = "6 mm"'
    tendon = reduce(log, defaults, "jack,grip_length [mm]\nJ1,800")
    assert (tendon["deviation_pct"], tendon["verdict"]) == (pytest.approx(0, abs=0.01), "pass")
    assert tendon["measured_mm"] == pytest.approx(whole + (6 if second_stage[0] == 100 else 0), abs=0.01)


def test_a_restress_that_only_takes_back_its_seating_still_fails(reduce):
    log = "tendon,pull,elongation [mm]\nT,1,90\nT,2,6"
    assert outcome(reduce(log, STRAIGHT + 'seating = "6 mm"')) == ("fail", "short")


def test_after_a_release_the_record_starts_again(reduce):
    first = STEPPED + steps("T", (10, 20, 30, 40, 50)) + "T,A,J1,released,,\n"
    again = reduce(first + steps("T", (20, 40, 60, 80, 100)))
    assert (again["measured_mm"], again["verdict"]) == (pytest.approx(100), "pass")
    assert reduce(first)["verdict"] == "not stressed"


def test_logs_are_taken_in_the_order_of_their_dates(job):
    header = "tendon,date,stage,elongation [mm]\n"
    folder = job(
        defaults=STRAIGHT,
        logs__dec01=header + "T,2026-12-01,released,\nT,2026-12-01,,100",
        logs__nov30=header + "T,2026-11-30,,50",
    )
    assert by_name("check", folder)["T"]["verdict"] == "pass"


@pytest.mark.parametrize("let_back", [True, False])
def test_overstress_is_judged_where_the_record_ends(reduce, let_back):
    grid = GridTendon([(60, 1)], 0.2, 0.002, 2e8)
    peak = 1e3 * grid.move("A", 1.1e6)
    final = peak + 1e3 * grid.move("A", 1e6)
    log = STEPPED + steps("T", (peak / 5.5, peak), forces=(200, 1100)) + let_back * f"T,A,J1,let_back,1000,{final}"
    tendon = reduce(log, CURVED + 'overstress_force = "1100 kN"')
    assert [tendon["measured_mm"], tendon["predicted_mm"]] == pytest.approx([final if let_back else peak] * 2, abs=1e-3)
    assert tendon["verdict"] == "pass"


def test_a_job_may_say_that_its_elongations_are_not_net(reduce):
    defaults = STRAIGHT + 'elongation_from = "20 %"\nelongation_includes_jack = true'
    tendon = reduce("tendon,elongation [mm]\nT,83.2", defaults, "jack,grip_length [mm]\nJ1,800")
    assert tendon["measured_mm"] == pytest.approx(100)


@pytest.mark.parametrize(
    ("rows", "reason", "cell"),
    [
        (["200,20", "600,60", "800,20", "1000,40"], "reading_falls", "F4"),  # a regrip that was not written down
        (["200,20", ",60", "1000,100"], "reading_without_force", "E3"),
        (["200,20", "950,95", "1000,"], "no_reading_at_the_top", "F4"),
        (["1000,100"], "span_too_small", "F2"),
        (["900,90", "1000,100"], "span_too_small", "F3"),
        (["200,20", "1000,100", "0,94"], "force_falls", "E4"),  # a seated row that does not say so
        (["0,20", "0,120"], "zero_force", "E2"),
    ],
)
def test_readings_that_give_no_elongation_are_for_review_with_their_cell(reduce, rows, reason, cell):
    tendon = reduce(STEPPED + "\n".join(f"T,A,J1,,{row}" for row in rows))
    assert (outcome(tendon), tendon["measured_mm"]) == (("review", "bad_record"), None)
    assert tendon.findings == [Like(f"bad_record.{reason}", f"log.csv, cell {cell}")]


@pytest.mark.parametrize(
    "last", ["regrip,500,10", "regrip,1000,", "seated,0,130", "let_back,1100,100", "seated,0,94\nT,A,J1,regrip,0,1"]
)
def test_a_stage_row_that_cannot_be_is_for_review(reduce, last):
    tendon = reduce(STEPPED + steps("T", (20, 40, 60, 80, 100)) + f"T,A,J1,{last}")
    assert outcome(tendon) == ("review", "bad_record")


@pytest.mark.parametrize("again", ["T,,,50", "T,1,,50", "T,3,,50"])
def test_a_release_drops_every_pull_before_it_whatever_their_numbers(job, again):
    header = "tendon,pull,stage,elongation [mm]\n"
    folder = job(defaults=STRAIGHT, logs__a=header + "T,1,,50\nT,2,,50", logs__b=header + f"T,,released,\n{again}")
    assert by_name("check", folder)["T"]["measured_mm"] == 50


def test_a_release_may_stand_on_the_card_of_each_end(reduce):
    rows = (f"T,{end},1,,20\nT,{end},1,released,\nT,{end},2,,50\n" for end in "AB")
    assert reduce("tendon,end,pull,stage,elongation [mm]\n" + "".join(rows))["measured_mm"] == 100


@pytest.mark.parametrize("rows", ["T,,100\nT,800,100", "T,800,100\nT,,100", "T,800,\nT,,100"])
def test_a_force_logged_on_another_row_of_the_pull_counts(reduce, rows):
    assert outcome(reduce(f"tendon,force [kN],elongation [mm]\n{rows}")) == ("fail", "long", "force_low")


@pytest.mark.parametrize("end", "AB")
def test_a_draw_in_on_a_row_of_its_own_comes_off(reduce, end):
    assert reduce(f"tendon,end,elongation [mm],dead_end [mm]\nT,A,100,\nT,{end},,12")["measured_mm"] == pytest.approx(
        88
    )


SHORT = CURVED.replace("60 m", "15 m").replace("1 rad", "0.3 rad")


@pytest.mark.parametrize("forces", [(200, 400, 600, 800, 1000), (200, 1000)])
def test_a_short_tendon_pulled_in_the_other_order_passes_with_a_note(reduce, forces):
    grid = GridTendon([(15, 0.3)], 0.2, 0.002, 2e8)
    log = STEPPED + pull_and_seat(grid, "B", forces)[1] + pull_and_seat(grid, "A", forces)[1]
    tendon = reduce(log, SHORT + 'ends = "A then B"', "jack,grip_length [mm]\nJ1,800")
    assert (tendon["deviation_pct"], tendon["verdict"]) == (pytest.approx(0, abs=1e-3), "pass")
    assert tendon.notes[0] == Like("order_differs.b_then_a", scheduled="A then B")


def test_two_readings_cannot_show_that_a_lopsided_pull_was_made_together(reduce):
    log = STEPPED + steps("T", (33, 86), "A", (200, 1000)) + steps("T", (20, 27), "B", (200, 1000))
    assert outcome(reduce(log, SHORT + 'ends = "both"')) == ("review", "unclear_order")


@pytest.mark.parametrize(
    ("first_pull", "other", "expected"),
    [
        ("T,2026-12-15,1,,70\n", "T,2026-12-15,1,,130", ("review", "conflict")),
        ("T,2026-12-15,1,,70\n", "T,2026-12-16,1,,100", ("review", "conflict")),
        ("T,2026-12-15,1,,70\n", "T,2026-12-14,1,,60", ("pass",)),
        ("T,2026-12-15,1,,70\n", "T,2026-12-16,3,,2", ("pass",)),
        ("", "T,2026-12-15,1,,70", ("pass",)),
    ],
)
def test_another_files_record_must_lie_clearly_on_one_side_of_a_letting_down(job, first_pull, other, expected):
    header = "tendon,date,pull,stage,elongation [mm]\n"
    own = f"{first_pull}T,2026-12-15,1,released,\nT,2026-12-15,2,,100"
    folder = job(defaults=STRAIGHT, logs__1=header + other, logs__2=header + own)
    assert outcome(by_name("check", folder)["T"]) == expected
