"""Cards, load steps and loggers' traces that show a fault outside the elongation. The numbers are made up."""

import numpy as np
import pytest

from tests.support.confirming import confirmed
from tests.support.jobs import by_name, outcome, question_codes, run

STEPS = ["20;80;49", "40;160;83", "60;240;117", "80;320;151", "100;400;185"]  # 170 mm from zero force
HEADER = "Load (%);Gauge pressure (bar);Ram reading (mm)"
TABLE = "T1;182;184\nT2;205;207\nT3;168;170"


def card(name="T1", title=(), foot=()):
    return "\n".join([f"Tendon No.;{name}", "Design elongation (mm);168", *title, HEADER, *STEPS, *foot])


def test_an_order_that_stands_on_one_card_only_is_a_report(sheet):
    cards = [card("T1"), card("T2", foot=["Broken wire to be reported"]), card("T3")]
    assert confirmed(sheet("\n\n".join(cards))) == {"T1": ("pass",), "T2": ("review", "remark"), "T3": ("pass",)}


def test_a_word_for_stress_is_not_read_as_an_instruction(sheet):
    title = "钢束编号,N3\n理论伸长量(mm),168\n张拉阶段(%),油表读数(MPa),伸长量读数(mm)"
    path = sheet(f"{title}\n10,4,32\n20,8,49\n100,40,185\n备注,未达到控制应力")
    assert confirmed(path) == {"N3": ("review", "remark")}


def test_a_note_may_name_its_tendon_as_a_label(sheet):
    path = sheet(f"Tendon;Design elongation (mm);Measured elongation (mm)\n{TABLE}\n\nT3: wire broken, to be replaced")
    assert confirmed(path) == {"T1": ("pass",), "T2": ("pass",), "T3": ("review", "remark")}


def test_a_footer_that_touches_the_next_card_is_still_its_own_cards(sheet):
    cards = [card("T1"), card("T2", foot=["", "Remarks:;wire snapped"]), card("T3")]
    assert confirmed(sheet("\n".join(cards))) == {"T1": ("pass",), "T2": ("review", "remark"), "T3": ("pass",)}


@pytest.mark.parametrize(("strength", "expected"), [(36, ("pass",)), (22, ("review", "weak_concrete"))])
def test_a_strengths_label_may_hold_its_minimum(sheet, strength, expected):
    assert confirmed(sheet(card(title=[f"Concrete strength (min. 30 MPa);{strength}"]))) == {"T1": expected}


@pytest.mark.parametrize(
    ("title", "foot", "expected"),
    [
        ([], "After lock-off;0;176", ("pass",)),
        ([], "Release;0;176", ("pass",)),
        ([], "After 5 min hold;400;185", ("pass",)),
        (["Max. draw-in (mm);8"], "After lock-off;0;176", ("pass",)),
        (["Max. draw-in (mm);8"], "After lock-off;0;168", ("review", "seating")),
        ([], "After lock-off;0;150", ("review", "seating")),
        ([], "0;0;100", ("review", "seating")),
        ([], "Wedge draw-in (mm);38", ("review", "seating")),
        ([], "After 5 min hold;340;185", ("review", "bad_record")),
        ([], "100;400;155", ("review", "bad_record")),
    ],
)
def test_the_row_after_the_last_step_counts(sheet, title, foot, expected):
    path = sheet(card(title=title, foot=[foot]))
    assert question_codes(path) == []
    assert outcome(by_name("check", path)["T1"]) == expected


@pytest.mark.parametrize(("reading", "expected"), [(176, "pass"), (150, "review")])
def test_a_reading_after_seating_with_no_load_is_left_out_only_if_it_is_usual(sheet, reading, expected):
    assert confirmed(sheet(card(foot=[f"After lock-off;;{reading}"])))["T1"][0] == expected


def test_a_card_that_says_both_ends_needs_both(sheet):
    assert confirmed(sheet(card(title=["Stressing;Both ends"])))["T1"][:2] == ("review", "missing_end")


def trace(after_the_peak):
    """Up to 400 bar and 180 mm, and a hold."""
    rise = [(pressure, 10 + 0.425 * pressure) for pressure in np.linspace(0, 400, 41)]
    rows = [f"{at};{a:.1f};{b:.1f}" for at, (a, b) in enumerate([*rise, *[(400, 180)] * 6, *after_the_peak])]
    return "\n".join(["Tendon;T1", "Design elongation (mm);168", "Time (s);Pressure (bar);Displacement (mm)", *rows])


def ramp(start, stop, samples=10):
    return np.linspace(start, stop, samples + 1)[1:].tolist()


@pytest.mark.parametrize(
    ("after_the_peak", "verdict"),
    [
        (ramp((400, 180), (0, 171)), "pass"),
        (ramp((400, 180), (0, 176), 60), "pass"),
        (ramp((400, 180), (0, 180)), "pass"),
        ([*ramp((400, 180), (40, 172)), (0, 5)], "pass"),
        (ramp((400, 180), (0, 145)), "review"),
        (ramp((400, 180), (0, 10)), "review"),
        (ramp((400, 180), (240, 112)), "review"),
        ([*ramp((400, 180), (240, 112)), *[(240, 112)] * 8, (140, 105), (0, 105)], "review"),
        ([*ramp((400, 180), (320, 180), 20), *ramp((320, 180), (0, 173))], "review"),
        ([(300, 180)] * 8, "review"),
    ],
    ids=[
        "seated",
        "seated by the jack",
        "the ram shows no seating",
        "the ram goes home",
        "35 mm lost",
        "let down",
        "let down in part",
        "locked off at 60 %",
        "the pressure bleeds away",
        "the pressure drops",
    ],
)
def test_what_a_trace_shows_after_the_peak_counts(sheet, after_the_peak, verdict):
    assert by_name("check", sheet(trace(after_the_peak)))["T1"]["verdict"] == verdict


@pytest.mark.parametrize(
    ("title", "design", "measured"),
    [
        ("Design elongations are after lock-off", "Design elongation", "Measured elongation before lock-off"),
        ("Design elongations allow for 8 mm wedge draw-in", "Design elongation", "Measured elongation before lock-off"),
        ("", "Design elongation net of 8 mm draw-in", "Measured elongation at full load"),
        ("", "Design elongation after lock-off", "Measured ram travel"),
        ("", "Design elongation", "Measured elongation incl. 10 mm jack strand"),
    ],
)
def test_a_basis_in_words_is_applied_or_asked_about(sheet, title, design, measured):
    """T3 is 5.6 % short as written, and over 10 % short like for like."""
    path = sheet(f"{title}\nTendon;{design} (mm);{measured} (mm)\nT1;174;182\nT2;197;205\nT3;160;151")
    confirmed(path)
    assert confirmed(path)["T3"][0] == "review"


def test_a_design_value_at_an_overstress_is_not_compared_with_one_at_the_full_force(sheet):
    path = sheet("Tendon;Design elongation at 105% (mm);Measured elongation at 100% (mm)\nT1;191;182\nT3;176;186")
    assert question_codes(path) == ["basis_in_a_heading"]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Elongations are measured from a datum mark made at 10% of the jacking force", "fail"),
        ("Initial load;10%\n", "review"),
        ("Datum mark at;10% Pj\n", "review"),
    ],
)
def test_a_datum_in_the_title_counts(sheet, title, expected):
    """The others are 90 % of their design values. From 10 % of the force, T3 is 12 % long."""
    rows = "T1;182;164\nT2;205;184\nT3;168;169\nT4;224;202"
    path = sheet(f"{title}\nTendon;Design elongation (mm);Measured elongation (mm)\n{rows}")
    assert confirmed(path)["T3"][0] == expected


@pytest.mark.parametrize(
    ("title", "heading", "cell"), [("", "Strands", "3/12.7"), ("", "Qty", "3"), ("All tendons 3 strands\n", "Bay", "x")]
)
def test_a_blank_strand_does_not_pass_where_the_sheet_gives_their_number(sheet, title, heading, cell):
    header = f"Tendon;{heading};Design elongation (mm);Strand 1 (mm);Strand 2 (mm);Strand 3 (mm)"
    rows = f"T1;{cell};182;184;179;183\nT2;{cell};205;207;202;206\nT3;{cell};168;170;166;"
    path = sheet(f"{title}\n{header}\n{rows}")
    confirmed(path)
    assert confirmed(path)["T3"][0] == "review"


@pytest.mark.parametrize(
    ("heading", "first", "second", "expected"),
    [
        ("Attempt", "400;168;82", "400;168;85", "review"),
        ("Pull", "400;168;82", "400;168;85", "review"),
        ("Pull", "200;168;82", "400;168;85", "pass"),
        ("Pull", "400;168;150", "400;168;15", "pass"),
    ],
)
def test_two_failed_attempts_do_not_add_up_to_a_pass(sheet, heading, first, second, expected):
    header = f"Tendon;{heading};Gauge (bar);Design elongation (mm);Measured elongation (mm)"
    path = sheet(f"{header}\nT1;1;400;182;184\nT2;1;400;205;207\nT3;1;{first}\nT3;2;{second}")
    assert confirmed(path)["T3"][0] == expected


def test_one_stroke_is_not_taken_for_the_whole_pull(sheet):
    header = "Tendon;Design elongation (mm);1st stroke start (mm);1st stroke end (mm);2nd stroke end (mm)"
    result = run("check", sheet(f"{header}\nT1;182;20;190;181\nT2;205;20;150;204"))
    assert "it is for one stage only" in result.output
    assert result.exit_code == 2


@pytest.mark.parametrize("limit_is_in_the_schedule", [False, True])
@pytest.mark.parametrize(("seated", "expected"), [("95;95", ("pass",)), ("87;98", ("review", "seating"))])
def test_each_ends_fall_at_seating_is_held_to_the_limit(sheet, limit_is_in_the_schedule, seated, expected):
    """The faulty card falls 16 mm at A and 5 mm at B. Their mean would be inside the limit."""
    header = "Load (%);End A pressure (bar);End B pressure (bar);End A reading (mm);End B reading (mm)"
    steps = ["20;80;80;29;30", "60;240;240;66;67", "100;400;400;103;103", f"After lock-off;0;0;{seated}"]
    title = ["Tendon No.;T1", "Design elongation (mm);182"]
    if limit_is_in_the_schedule:
        sheet("Tendon;Design elongation (mm);Max. draw-in (mm)\nT1;182;8", "schedule.csv")
    else:
        title.append("Max. draw-in (mm);8")
    assert confirmed(sheet("\n".join([*title, header, *steps]), "log.csv").parent) == {"T1": expected}


def test_a_first_and_a_second_stressing_are_not_added_as_two_ends(sheet):
    header = "Tendon;Design elongation (mm);Elongation 1st stressing (mm);Elongation 2nd stressing (mm)"
    assert confirmed(sheet(f"{header}\nT1;182;184;\nT2;205;207;\nT3;168;82;85"))["T3"][0] != "pass"


@pytest.mark.parametrize(
    "foot",
    [
        "Wire broke at P=380 bar",
        "Remarks:;Wire broke at P=380 bar and work stopped",
        "Strand slipped: 25 mm",
        "Anchor cracked at 90%",
    ],
)
def test_a_report_with_a_number_in_it_holds_its_card(sheet, foot):
    assert confirmed(sheet(card(foot=[foot])))["T1"][0] == "review"


@pytest.mark.parametrize(
    ("heading", "well", "code"), [("Error code", "", "E12"), ("Alarm", "0", "1"), ("Error", "E00", "E12")]
)
def test_a_loggers_error_code_holds_the_tendon(files, heading, well, code):
    def verdict(at_70):
        samples = (f"{n},{4 * n},{1.7 * n:.1f},{at_70 if n == 70 else well}" for n in range(101))
        trace = "\n".join([f"Time (s),Pressure (bar),Displacement (mm),{heading}", *samples])
        return confirmed(files(tendons="tendon,design_elongation [mm]\nT1,170", logs__T1=trace))["T1"]

    assert verdict(code) == ("review", "remark")
    assert verdict(well) == ("pass",)


@pytest.mark.parametrize(("code", "expected"), [("S5-3", ("review", "unconfirmed")), ("S5-2", ("pass",))])
def test_an_anchor_code_may_show_that_a_blank_strand_is_missing(sheet, code, expected):
    header = "Tendon;Anchor;Design elongation (mm);Strand 1 (mm);Strand 2 (mm);Strand 3 (mm)"
    assert confirmed(sheet(f"{header}\nT1;S5-3;100;101;99;100\nT2;{code};120;121;119;"))["T2"] == expected


def test_a_title_that_gives_the_overstress_reports_no_trouble(sheet):
    assert confirmed(sheet(card(title=["Overstress 105 %"]))) == {"T1": ("pass",)}


def test_an_elongation_with_no_load_beside_it_may_have_been_read_at_the_overstress(sheet):
    path = sheet(f"Overstress;105 %\n\nTendon;Design elongation (mm);Measured elongation (mm)\n{TABLE}")
    assert question_codes(path) == ["basis_in_a_note"]


@pytest.mark.parametrize(("at_b", "expected"), [(5, ("pass",)), (26, ("review", "seating"))])
def test_one_label_may_have_a_value_for_each_end(sheet, at_b, expected):
    assert confirmed(sheet(card(foot=["", "", f"Wedge slip (mm);;End A;6;End B;{at_b}"]))) == {"T1": expected}
