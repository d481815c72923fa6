"""Evidence against a tendon that stands outside its elongation. T2 is within tolerance, and may not pass."""

import pytest

from tests.support.jobs import by_name, outcome, question_codes, run
from tests.support.workbooks import write_workbook

HEADER = "Tendon;Design elongation (mm);Measured elongation (mm)"
ROWS = ["T1;100;102", "T2;200;188", "T3;150;147"]
TABLE = "\n".join([HEADER, *ROWS])
ONLY_T2 = {"T1": "pass", "T2": "review", "T3": "pass"}
ALL = dict.fromkeys(ONLY_T2, "review")
NONE = dict.fromkeys(ONLY_T2, "pass")


def with_column(heading, usual, odd):
    return "\n".join(f"{row};{cell}" for row, cell in zip([HEADER, *ROWS], (heading, usual, odd, usual), strict=True))


def verdicts(path):
    return {name: tendon["verdict"] for name, tendon in by_name("check", path).items()}


def confirmed(path):
    run("read", path, "--confirm")
    return verdicts(path)


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("Broken wires", "No", "Yes"),
        ("Wire breakage (Y/N)", "N", "Y"),
        ("Slippage", "No", "Yes"),
        ("Rejected?", "No", "Yes"),
        ("Re-stress required", "No", "Yes"),
        ("Out of tolerance", "No", "Yes"),
        ("Fail", "", "X"),
        ("Restress elongation (mm)", "", "35"),
        ("Gauge pressure (req. 400 bar)", "400", "340"),
        ("Wedge draw-in, End A / End B (limit 6 mm)", "5 / 5", "5 / 9"),
        ("Slip (mm)", "5", "25"),
        ("Concrete strength", "48 MPa (req. 40)", "38 MPa (req. 40)"),
        ("Location", "grid A", "wire broke"),
        ("Remarks", "", "hold for engineer"),
        ("Remarks", "", "stressed to 50% only"),
        ("Remarks", "slip 6 mm", "slip 16 mm"),
    ],
)
def test_a_column_holds_the_tendon_that_it_speaks_against(sheet, heading, usual, odd):
    path = sheet(with_column(heading, usual, odd))
    assert (verdicts(path), confirmed(path)) == (ONLY_T2, ONLY_T2)
    assert confirmed(sheet(with_column(heading, usual, usual), "sound/sheet.csv")) == NONE


@pytest.mark.parametrize(
    ("footer", "expected"),
    [
        ("Rejected: T2", ONLY_T2),
        ("Slippage at T2", ONLY_T2),
        ("T2 re-measured 171 mm", ONLY_T2),
        ("Wires broken in T1 to T3", ALL),
        ("Wires broken in T1-T3", ALL),
        ("Strand broke in tendon no. 2", ALL),
        ("Tolerance ±7%. Two wires broke in the second tendon.", ALL),
        ("Any wire breakage?;Yes", ALL),
        ("Any wire breakage?;No", NONE),
        ("Approved for grouting:;No", ALL),
        ("Concrete strength achieved?;No", ALL),
        ("Cube strength: 28 MPa (req. 40)", ALL),
        ("Cube strength (N/mm²);22;;Required at transfer (N/mm²);25", ALL),
        ("Cube strength (N/mm²);32;;Required at transfer (N/mm²);25", NONE),
        ("Elongation shall be within 5 percent of calculated", ONLY_T2),
        ("Acceptance: 0.95 - 1.05 of theoretical", ONLY_T2),
        ("Deduct 15 mm from measured elongation for strand in jack", ALL),
        ("Date;2026-11-12\nJack J1 (cal. expires 2026-09-30)", ALL),
        ("Date;2026-11-12\nJack:;J1, calibrated 2025-09-30", ALL),
        ("Date;2026-11-12\nJack:;J1, calibrated 2026-09-30", NONE),
        ("Do not cut tails until the elongations are approved.", NONE),
    ],
)
def test_a_line_under_the_table(sheet, footer, expected):
    assert confirmed(sheet(f"{TABLE}\n\n{footer}")) == expected


@pytest.mark.parametrize(
    ("first", "later"),
    [
        (f"{TABLE}\n\nNotes:;fine weather", f"{TABLE}\n\nNotes:;two wires broke"),
        (f"{TABLE}\n\nNote:;Report any broken wire", f"{TABLE}\n\nNote:;Anchor cracked"),
        (with_column("Location", "grid A", "grid B"), with_column("Location", "grid A", "wire broke")),
        (with_column("Pocket (mm)", "40", "45"), with_column("Pocket (mm)", "40", "wire broke")),
        (with_column("Re-measured elongation (mm)", "", ""), with_column("Re-measured elongation (mm)", "", "171")),
    ],
)
def test_what_was_left_out_on_confirming_is_seen_when_it_says_something_new(sheet, first, later):
    assert confirmed(sheet(first)) == NONE
    path = sheet(later)
    assert (verdicts(path)["T2"], confirmed(path)["T2"]) == ("review", "review")


def test_a_remark_that_is_merged_or_repeated_holds_both_tendons(sheet, tmp_path):
    rows = [f"{HEADER};Remarks", f"{ROWS[0]};", f"{ROWS[1]};wire broken", f"{ROWS[2]};"]
    merged = write_workbook(tmp_path / "a.xlsx", {"Log": [row.split(";") for row in rows]}, merges=[(2, 3, 3, 3)])
    assert verdicts(merged) == verdicts(sheet("\n".join(rows) + "as above")) == {**ALL, "T1": "pass"}


def test_trouble_on_another_sheet_and_in_a_later_rows_name(sheet, tmp_path):
    log = [row.split(";") for row in TABLE.splitlines()]
    book = write_workbook(tmp_path / "a.xlsx", {"Log": log, "Issues": [["Tendon", "Problem"], ["T2", "Wire broken"]]})
    assert confirmed(book)["T2"] == "review"
    assert verdicts(sheet(f"{TABLE}\nT2 (restress);200;171"))["T2"] == "review"


def test_a_result_that_is_only_the_final_mark_is_not_believed(sheet):
    header = "Tendon;Design elongation (mm);Initial reading (mm);Final reading (mm);Measured elongation (mm)"
    path = sheet(f"{header}\nT1;100;20;105;102\nT2;150;25;152;147\nT3;200;30;201;198\nT4;120;22;123;121")
    assert [tendon["measured_mm"] for tendon in by_name("check", path).values()] == pytest.approx([85, 127, 171, 101])


def test_marks_cover_the_same_part_of_the_pull_as_their_result(sheet):
    header = "Tendon;Design 10-100% (mm);Initial reading (mm);Final reading (mm);Measured elongation 10% to 100% (mm)"
    path = sheet(f"{header}\nT1;100;20;121;101\nT2;120;22;142;120\nT3;125;25;125;100")
    assert [tendon["deviation_pct"] for tendon in by_name("check", path).values()] == pytest.approx([1, 0, -20])


def test_notes_give_each_value_its_own_basis(sheet):
    notes = "Design elongations are after seating. Measured elongations are before lock-off.\nWedge draw-in;6 mm"
    tendons = by_name("check", sheet(f"{notes}\n\n{HEADER}\nT1;100;106\nT2;80;76"))
    assert [tendon["deviation_pct"] for tendon in tendons.values()] == pytest.approx([0, -12.5])


@pytest.mark.parametrize(("unit", "verdict"), [("mm", "pass"), ("in", "review")])
def test_an_unclear_date_of_calibration_is_proposed_from_the_sheets_units(sheet, unit, verdict):
    """02-10-2026 is 18 days before the stressing with the day first, and eight months with the month first."""
    table = f"Tendon;Date;Design elongation ({unit});Measured elongation ({unit})\nT1;2026-10-20;10;10.2"
    path = sheet(f"Jack No.;J1;;Calibration date;02-10-2026\n{table}")
    assert question_codes(path) == ["date_order"]
    assert confirmed(path) == {"T1": verdict}


def test_a_basis_in_one_logs_headings_is_not_lent_to_another_log(job):
    first = "Tendon No.,Pull,Design elongation (mm),Measured elongation 20% to 100% (mm)\nT1,1,100,40"
    folder = job(logs__first=first, logs__second="tendon,pull,elongation [mm]\nT1,2,40")
    assert "bad_cell" in outcome(by_name("check", folder)["T1"])


def test_sheets_on_one_form_share_their_decimal_mark(job):
    same_form = HEADER.replace("mm", "m")
    folder = job(logs__a=f"{same_form}\nT1;2,4;2,41", logs__b=f"{same_form}\nT2;2,430;2,440")
    assert by_name("check", folder)["T2"]["measured_mm"] == pytest.approx(2440)


def test_sheets_on_one_form_share_their_order_of_dates(job):
    header = f"{HEADER};Date;Calibration valid until"
    logs = {
        "logs__a": f"{header}\nT1;100;101;25/02/2026;28/02/2026",
        "logs__b": f"{header}\nT2;100;101;02/03/2026;28/02/2026",
    }
    assert [outcome(each) for each in by_name("check", job(**logs)).values()] == [
        ("pass",),
        ("review", "calibration_age"),
    ]


@pytest.mark.parametrize("span", ["20% to 60%", "60% to 100%", "100% to 103%"])
@pytest.mark.parametrize(
    "header", ["Design elongation;Measured elongation {}", "Design elongation {};Measured elongation"]
)
def test_a_span_that_is_not_most_of_the_pull_does_not_pass(sheet, header, span):
    """Scaled from 20 % to the full force, T1 would be exactly right."""
    headings = ";".join(f"{heading} (mm)" for heading in header.format(span).split(";"))
    path = sheet(f"Tendon;{headings}\nT1;100;80\nT2;100;101\nT3;80;100")
    assert set(confirmed(path).values()) == {"review"}
    assert "end at the full force" in run("check", path).output


@pytest.mark.parametrize("span", ["100%-20%", "(100 % - 20 %)", "20% to 100%"])
def test_a_span_may_be_written_as_one_reading_less_another(sheet, span):
    path = sheet(f"Tendon;Design elongation at 100% (mm);Measured elongation {span} (mm)\nT1;100;80\nT2;100;72")
    assert by_name("check", path)["T2"]["measured_mm"] == pytest.approx(90)


def test_a_share_that_a_heading_gives_twice_is_no_span(sheet):
    assert verdicts(sheet(TABLE.replace("Design elongation", "Design 100% elongation 100%"))) == NONE


@pytest.mark.parametrize(("count", "questions"), [(2, 0), (70, 70)])
def test_no_arithmetic_is_sought_among_very_many_unknown_columns(sheet, count, questions):
    """Each of them is the measured elongation less the design one."""
    header = HEADER + "".join(f";Q{number} (mm)" for number in range(100, 100 + count))
    rows = [row + f";{difference}" * count for row, difference in zip(ROWS, (2, -12, -3), strict=True)]
    assert len(question_codes(sheet("\n".join([header, *rows])))) == questions
