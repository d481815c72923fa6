"""What a schedule, a register of jacks or a later sheet says against a log that looks sound. Made-up numbers."""

import pytest

from tests.support.confirming import confirmed
from tests.support.jobs import by_name, question_codes, run

DESIGN = "Tendon,Design elongation (mm)"
LOG = "Tendon,Jack,Date,Gauge pressure (bar),Draw-in (mm),Measured elongation (mm)\nT1,J1,14/12/2026,412,6,81"
SHEET = f"{DESIGN},Measured elongation (mm)\nT1,180,172\nT2,192,191"


@pytest.mark.parametrize(
    ("heading", "sound", "faulty", "finding"),
    [
        ("Required gauge pressure (bar)", "412", "480", "force_low"),
        ("Gauge pressure (bar)", "412", "480", "force_low"),
        ("Max. draw-in (mm)", "6", "4", "seating"),
        ("Calibration valid until", "20/01/2027", "20/11/2026", "calibration_age"),
        ("Broken wires", "0", "2", "remark"),
        ("Result", "OK", "Rejected", "remark"),
        ("Remarks", "beside the stair", "revised to 110 mm - see RFI 12", "remark"),
    ],
)
def test_what_a_schedule_says_is_applied_to_the_log(files, heading, sound, faulty, finding):
    assert confirmed(files(schedule=f"{DESIGN},{heading}\nT1,80,{sound}", log=LOG)) == {"T1": ("pass",)}
    assert confirmed(files(schedule=f"{DESIGN},{heading}\nT1,80,{faulty}", log=LOG)) == {"T1": ("review", finding)}


def test_a_schedules_pressure_is_not_applied_to_another_jack(files):
    folder = files(schedule=f"{DESIGN},Jack,Required gauge pressure (bar)\nT1,80,J2,480", log=LOG)
    assert "force_low" not in confirmed(folder)["T1"]


def test_a_schedules_pressure_is_signed(files):
    folder = files(schedule=f"{DESIGN},Required gauge pressure (bar)\nT1,80,412", log=LOG)
    run("sign", folder, "--by", "QA")
    assert run("verify", folder).exit_code == 0
    files(schedule=f"{DESIGN},Required gauge pressure (bar)\nT1,80,415")
    assert by_name("check", folder)["T1"]["signed"] == "changed"


def test_a_strength_under_the_required_one_in_a_schedule_holds_the_tendon(files):
    folder = files(schedule=f"{DESIGN},Required strength (MPa),Cube strength (MPa)\nT1,80,25,19", log=LOG)
    assert confirmed(folder) == {"T1": ("review", "weak_concrete")}


@pytest.mark.parametrize(
    "log",
    [
        "Tendon,Elongation end A (mm),Elongation end B (mm)\nT1,81,79\nT2,85,8",
        "Tendon,Total elongation (mm)\nT1,160\nT2,93",
    ],
)
def test_a_design_value_for_each_end_counts_for_each_end_that_is_called_for(files, log):
    folder = files(schedule="Tendon,Stressing ends,Design elongation per end (mm)\nT1,2,80\nT2,2,92", log=log)
    assert [each[0] for each in confirmed(folder).values()] == ["pass", "fail"]


def test_a_design_value_for_each_end_with_no_number_of_ends_is_asked_about(files):
    folder = files(schedule="Tendon,Design elongation per end (mm)\nT1,80", log=LOG)
    assert question_codes(folder) == ["per_end_against_total"]


@pytest.mark.parametrize(
    ("note", "heading"),
    [
        ("Design elongations are from 20% to 100% of the jacking force.", "Total elongation 0-100%"),
        ("Elongations shown are after 6 mm wedge draw-in.", "Measured elongation before lock-off"),
        ("Theoretical elongations are net of 6 mm anchor set.", "Measured elongation before lock-off"),
    ],
)
def test_a_schedules_note_gives_its_basis(files, note, heading):
    """76 mm is 5 % short of 80 mm as written, and over 10 % short on either basis."""
    folder = files(schedule=f"{DESIGN}\nT1,80\n\nNote: {note}", log=f"Tendon,{heading} (mm),Draw-in (mm)\nT1,76,6")
    assert confirmed(folder)["T1"][0] == "fail"


@pytest.mark.parametrize(
    "note",
    [
        "Deduct 15 mm for the strand in the jack",
        "Note: Deduct 15 mm for the strand in the jack.",
        "Note: Measured elongations include 15 mm stretch in the jack.",
        "Checked by:,M. Lee - REJECTED",
        "Drawing rev.:,SUPERSEDED",
        "VOID - see sheet 3",
        "Stage 1 only - tendons stressed to 50%",
        "Design elongation for T1 revised to 210 mm (RFI 41)",
        'Weather:,"Rain, T1 strand snapped"',
        "Required strength (MPa):,25\nCubes only 19 MPa at time of stressing",
    ],
)
def test_a_note_that_could_turn_the_verdict_is_not_cleared_by_confirming(files, note):
    assert confirmed(files(log=f"{SHEET}\n\n{note}"))["T1"][0] == "review"


@pytest.mark.parametrize("note", ["Weather:,Poor", "Jack stroke 200 mm", "Checked by:,M. Lee"])
def test_a_harmless_note_holds_nothing(files, note):
    assert confirmed(files(log=f"{SHEET}\n\n{note}"))["T1"] == ("pass",)


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [("Actual force (kN)", "780", "640"), ("Revised elongation (mm)", "", "110"), ("Strands stressed", "4", "3")],
)
def test_a_new_column_that_rivals_a_confirmed_one_has_no_proposed_answer(files, heading, usual, odd):
    header = "Tendon No.,Strands,Jack force (kN),Design elongation (mm),Measured elongation (mm),Pocket (mm)"
    confirmed(files(logs__a=f"{header}\nT1,4,780,80,81,40\nT2,4,780,92,91,45"))
    folder = files(logs__b=f"{header},{heading}\nT3,4,780,80,81,40,{usual}\nT4,4,780,92,91,45,{odd}")
    verdicts = confirmed(folder)
    assert (verdicts["T1"], verdicts["T4"]) == (("pass",), ("review", "unconfirmed"))


@pytest.mark.parametrize(
    ("heading", "row", "expected"),
    [
        ("Expiry date", "J1,20/08/2026,20/02/2027", "pass"),
        ("Expiry date", "J-1,20/08/2026,20/11/2026", "review"),
        ("Remarks", "J1,20/08/2026,Failed check 01/12/2026 - do not use", "review"),
        ("Validity", "J1,20/08/2026,3 months", "review"),
    ],
)
def test_a_register_of_jacks_counts(files, heading, row, expected):
    folder = files(schedule=f"{DESIGN}\nT1,80", log=LOG, jacks=f"Jack,Calibration date,{heading}\n{row}")
    assert by_name("check", folder)["T1"]["verdict"] == expected


@pytest.mark.parametrize(
    ("label", "scheduled", "other"),
    [("Strand:", "15.2 mm Grade 1860", "12.7 mm Grade 1860"), ("Tendon type:", "6-12", "6-7")],
)
def test_a_size_or_type_on_the_log_must_be_the_schedules(files, label, scheduled, other):
    schedule = f"{label},{scheduled}\n\n{DESIGN}\nT1,80"
    assert confirmed(files(schedule=schedule, log=f"{label},{scheduled}\n\n{LOG}")) == {"T1": ("pass",)}
    assert confirmed(files(schedule=schedule, log=f"{label},{other}\n\n{LOG}")) == {"T1": ("review", "bad_cell")}


def test_a_schedules_pressure_holds_where_the_logs_own_column_is_blank(files):
    log = (
        "Tendon,Required gauge pressure (bar),Gauge pressure (bar),Measured elongation (mm)\nT1,412,412,81\nT2,,330,81"
    )
    folder = files(schedule=f"{DESIGN},Required gauge pressure (bar)\nT1,80,412\nT2,80,412", log=log)
    assert "force_low" in confirmed(folder)["T2"]


def test_a_schedules_pressure_holds_for_its_jack_however_that_is_spelt(files):
    folder = files(schedule=f"{DESIGN},Jack,Required gauge pressure (bar)\nT1,80,J-1,480", log=LOG)
    assert "force_low" in confirmed(folder)["T1"]


def test_a_schedules_note_on_how_to_measure_is_not_applied_to_its_design_values(files):
    note = "Note: Elongations are measured from a datum mark at 20% of the jacking force."
    folder = files(schedule=f"{DESIGN}\nT1,80\n\n{note}", log="Tendon,Measured elongation (mm)\nT1,100")
    assert confirmed(folder)["T1"][0] != "pass"
    assert question_codes(folder) == ["basis_in_a_note"]


@pytest.mark.parametrize(("length", "expected"), [(22.5, ("pass",)), (28, ("review", "bad_cell"))])
def test_a_logs_tendon_length_must_be_the_schedules_apart_from_its_tails(files, length, expected):
    log = f"Tendon,Length (m),Measured elongation (mm)\nT1,{length},141"
    assert confirmed(files(tendons=f"{DESIGN},Length (m)\nT1,140,20", logs__day=log)) == {"T1": expected}


def test_a_net_design_elongation_is_after_seating(files):
    """The readings give 60 mm before seating, against 60 + 8."""
    schedule = "Tendon,Net design elongation (mm),Anchor set (mm)\nT1,60,8"
    log = "Tendon,Load (%),Ram reading (mm)\nT1,20,22\nT1,60,46\nT1,100,70"
    assert confirmed(files(tendons=schedule, logs__day=log)) == {"T1": ("fail", "short")}


def test_a_log_of_remarks_alone_is_read(files):
    diary = "Tendon,Date,Remarks\nT1,2026-12-01,fine\nT2,2026-12-01,wire broke"
    assert confirmed(files(logs__day=SHEET, logs__diary=diary)) == {"T1": ("pass",), "T2": ("review", "remark")}


@pytest.mark.parametrize("twin", ["t2", "T-2", "T02", "T2 bis", "T2 (2)"])
def test_a_tendon_does_not_pass_while_a_second_pull_has_another_spelling(files, twin):
    assert confirmed(files(logs__day=f"{SHEET}\n{twin},192,150"))["T2"] == ("review", "remark")


@pytest.mark.parametrize("row", ["T2 bis,150,151", "T2A,192,191", "T20,192,191"])
def test_a_like_name_may_be_another_tendon(files, row):
    assert set(confirmed(files(logs__day=f"{SHEET}\n{row}")).values()) == {("pass",)}


def test_a_schedule_that_lists_both_names_makes_them_two_tendons(files):
    log = "Tendon,Measured elongation (mm)\nT2,191\nT2 bis,190"
    assert set(confirmed(files(tendons=f"{DESIGN}\nT2,192\nT2 bis,192", logs__day=log)).values()) == {("pass",)}
