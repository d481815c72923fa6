"""A sheet's own limits, wherever it states them. The numbers are made up."""

import pytest

from tests.support.confirming import confirmed
from tests.support.jobs import by_name, question_codes
from tests.support.workbooks import write_workbook

HEADER = "Tendon;Design elongation (mm);Measured elongation (mm)"
PASS, OPEN = ("pass",), ("review", "unconfirmed")


def table(headings, first, second, note=""):
    return f"{HEADER};{headings}\nT1;180;181;{first}\nT2;192;191;{second}\n\n{note}"


@pytest.mark.parametrize(
    "text",
    [
        table("Lift-off (kN);Min. lift-off (kN)", "1950;1950", "1940;1950"),
        table("Lift-off (kN);Required lift-off (kN)", "1950;1950", "1940;1950"),
        table("Lift-off (kN) min. 1950", 1950, 1940),
        table("Lift-off (kN)", 1950, 1940, "The lift-off shall be not less than 1,950 kN."),
    ],
)
def test_a_liftoff_must_reach_the_sheets_minimum(sheet, text):
    """Both are within 3 % of the jacking force, so only the sheet's limit can hold one."""
    assert confirmed(sheet(f"Jacking force (kN);2000\n\n{text}")) == {"T1": PASS, "T2": ("review", "liftoff_low")}


@pytest.mark.parametrize(
    "text",
    [
        table("Draw-in, mm (actual / allowable)", "6 / 8", "9 / 8"),
        table("Draw-in (mm) max. 8", 6, 9),
        table("Draw-in (mm)", 6, 9, "Note 2: Wedge set shall not exceed 8 mm at each end."),
    ],
)
def test_a_draw_in_must_be_within_the_sheets_limit(sheet, text):
    assert confirmed(sheet(text)) == {"T1": PASS, "T2": ("review", "seating")}


def test_a_mapping_that_names_a_heading_of_pairs_keeps_it_whole(sheet):
    sheet('[[forms]]\n[forms.columns]\n"Draw-in, mm (actual / allowable)" = "ignore"', "forms.toml")
    assert confirmed(sheet(table("Draw-in, mm (actual / allowable)", "6 / 8", "9 / 8"))) == {"T1": PASS, "T2": PASS}


@pytest.mark.parametrize(("reached", "expected"), [(395, PASS), (360, OPEN)])
def test_a_limit_that_is_not_checked_cannot_be_left_out_while_it_is_missed(sheet, reached, expected):
    text = table("Pressure (bar);Min. pressure (bar)", f"{reached};390", f"{reached};390")
    assert confirmed(sheet(text))["T2"] == expected


@pytest.mark.parametrize("heading", ["Pressure (bar)", "Gauge reading at lock-off (bar)"])
def test_a_sentence_may_call_for_a_pressure(sheet, heading):
    text = table(heading, 395, 360, "Stress all tendons to 400 bar and hold for one minute.")
    assert confirmed(sheet(text)) == {"T1": PASS, "T2": ("review", "pressure_differs")}


@pytest.mark.parametrize(
    ("checklist", "sound", "faulty", "finding"),
    [
        ("Check;Requirement;Recorded\nCube strength;Min. 28 MPa;{} MPa", 31, 27, "weak_concrete"),
        (
            "Check;Requirement;Recorded\nShutters;Removed;Removed\nCube strength;Min. 28 MPa;{} MPa",
            31,
            21.5,
            "weak_concrete",
        ),
        (
            "Check;Specified;Actual\nAge (days);min. 10;12\nCylinder strength (kg/cm2);min. 360;{}",
            385,
            285,
            "weak_concrete",
        ),
        (
            "28-day strength;50 MPa\nCube strength;{} MPa\nThe concrete must reach 80% of the 28-day strength",
            41,
            39,
            "weak_concrete",
        ),
        (
            "Date;2025-04-15\n\nEquipment;Serial;Calibrated;Recalibration due\n"
            "Ram;R-2;2025-02-10;2025-08-10\nGauge;G-5;2024-07-06;{}",
            "2025-07-06",
            "2025-01-06",
            "calibration_age",
        ),
    ],
)
def test_a_checklist_above_the_table_may_show_a_fault(sheet, checklist, sound, faulty, finding):
    tendons = f"{HEADER}\nT1;180;181\nT2;192;191"
    assert confirmed(sheet(f"{checklist.format(sound)}\n\n{tendons}")) == {"T1": PASS, "T2": PASS}
    assert confirmed(sheet(f"{checklist.format(faulty)}\n\n{tendons}"))["T1"] == ("review", finding)


def test_a_draw_ins_tolerance_is_about_its_design_value(sheet):
    text = table("Nominal draw-in (mm);Draw-in tolerance (mm);Actual draw-in (mm)", "6;±2;8", "6;±2;8.5")
    assert confirmed(sheet(text)) == {"T1": PASS, "T2": ("review", "seating")}


def test_a_strength_with_no_word_for_it_is_not_the_target_pressure(sheet):
    path = sheet(f"Final stress;27 MPa\n\n{table('Gauge (MPa)', 44, 44)}")
    assert question_codes(path) == ["unexplained"]
    assert confirmed(path) == {"T1": PASS, "T2": PASS}


def test_a_schedule_is_known_by_its_columns_and_its_pressure_is_the_target(tmp_path):
    design = [
        ["Tendon", "Gauge pressure (bar)", "Predicted elongation (mm)"],
        ["T1", "480", "180"],
        ["T2", "480", "192"],
    ]
    readings = [["Tendon", "Pressure (bar)", "Measured elongation (mm)"], ["T1", "420", "181"], ["T2", "420", "191"]]
    write_workbook(tmp_path / "job.xlsx", {"Drg 2207": design, "Site": readings})
    assert confirmed(tmp_path / "job.xlsx")["T1"] == ("review", "force_low")


def test_a_target_pressure_outranks_the_nominal_ram_area(sheet):
    """461 bar on 706 cm2 is 3255 kN, 2 % over the force called for. The ram's friction takes that."""
    title = "Ram area (cm2);706\nJacking force (kN);3190\nRequired pressure (bar);461"
    tendons = by_name("check", sheet(f"{title}\n\n{table('Pressure (bar)', 461, 461)}"))
    assert tendons["T1"]["predicted_mm"] == pytest.approx(180)


CARD = "Tendon No.;T1\nDesign elongation (mm);168\nMeasured elongation (mm);170"


@pytest.mark.parametrize(
    ("line", "sound", "faulty", "finding"),
    [
        ("Wedge draw-in;{} mm (max. 6 mm)", 5, 15, "seating"),
        ("Final pressure;{} bar (required 480)", 478, 420, "force_low"),
        ("Required pressure (bar);480\nFinal pressure (bar);{}", 478, 420, "force_low"),
        ("Specified jacking load (kN);2930\nFinal jacking load (kN);{}", 2930, 3290, "force_high"),
    ],
)
def test_a_card_may_give_a_value_beside_its_limit(sheet, line, sound, faulty, finding):
    assert confirmed(sheet(f"{CARD}\n{line.format(sound)}")) == {"T1": PASS}
    assert finding in confirmed(sheet(f"{CARD}\n{line.format(faulty)}"))["T1"]


def test_a_limit_may_stand_in_the_row_of_units(sheet):
    text = "Tendon;Design elongation;Measured elongation;Draw-in\n;mm;mm;mm (max 6)\nT1;180;181;5\nT2;192;191;15"
    assert confirmed(sheet(text)) == {"T1": PASS, "T2": ("review", "seating")}


def test_a_maximum_that_differs_by_row_is_a_measurement(sheet):
    assert confirmed(sheet(table("Max. draw-in (mm)", 6, 25))) == {"T1": PASS, "T2": ("review", "seating")}


def workbook(tmp_path, **sheets):
    path = tmp_path / "job.xlsx"
    write_workbook(path, {name: [row.split(";") for row in text.split("\n")] for name, text in sheets.items()})
    return path


@pytest.mark.parametrize(
    ("calibrated", "expected"), [("2025-06-08", PASS), ("2025-04-08", ("review", "calibration_age"))]
)
def test_a_cover_sheet_may_give_the_dates(tmp_path, calibrated, expected):
    cover = f"Date of stressing;2025-08-21\nCalibrated on;{calibrated}\nCalibration valid for;3 months"
    assert confirmed(workbook(tmp_path, Cover=cover, Record=f"{HEADER}\nT1;180;181\nT2;190;191"))["T1"] == expected


@pytest.mark.parametrize(("due", "expected"), [("2025-05-26", PASS), ("2025-05-25", ("review", "calibration_age"))])
def test_a_table_of_equipment_holds_the_tendons_only_if_a_date_has_passed(tmp_path, due, expected):
    equipment = (
        f"Item;Serial no.;Next calibration due\nMultistrand jack;FJ-3007;{due}\nPressure gauge;WG-1190;2025-09-03"
    )
    record = f"Date;2025-05-26\n\n{HEADER}\nT1;180;181\nT2;190;191"
    assert confirmed(workbook(tmp_path, Equipment=equipment, Record=record))["T1"] == expected


def test_a_weak_cube_holds_the_tendons_of_its_own_pour(tmp_path):
    cubes = "Pour;Cube 1 (MPa);Cube 2 (MPa);Average (MPa);Required (MPa)\nPour A;24;30;27;25\nPour B;19;20;19.5;25"
    record = f"{HEADER};Pour\nT1;180;181;Pour A\nT2;190;191;Pour B"
    assert confirmed(workbook(tmp_path, Cubes=cubes, Record=record)) == {"T1": PASS, "T2": ("review", "weak_concrete")}


def test_a_limit_on_another_sheet_holds_a_value_under_a_merged_heading(tmp_path):
    sheets = {
        "Record": [
            ["Tendon", "Elongation (mm)", "", "Anchorage pull-in (mm)"],
            ["", "Design", "Measured", ""],
            ["T1", "180", "181", "18"],
            ["T2", "190", "191", "6"],
        ],
        "Criteria": [["Item", "Requirement"], ["Elongation", "±5% of design"], ["Anchorage pull-in", "8 mm maximum"]],
    }
    write_workbook(tmp_path / "job.xlsx", sheets, merges=[(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 1, 3)])
    verdicts = confirmed(tmp_path / "job.xlsx")
    assert (verdicts["T1"], verdicts["T2"]) == (("review", "seating"), PASS)


def test_a_sheet_of_labels_that_is_left_out_stays_left_out(tmp_path):
    path = workbook(
        tmp_path, Data="Pocket depth (mm);45\nChair height (mm);120", Record=f"{HEADER}\nT1;180;181\nT2;190;191"
    )
    assert question_codes(path) == ["table_not_read"]
    assert confirmed(path) == {"T1": PASS, "T2": PASS}


def test_a_mapping_can_leave_out_a_value_that_seems_to_be_outside_a_limit(sheet):
    note = "Stress all tendons to 400 bar and hold for one minute."
    sheet(f'[[forms]]\n[forms.notes]\n"{note}" = "ignore"', "forms.toml")
    assert confirmed(sheet(table("Pressure (bar)", 360, 360, note))) == {"T1": PASS, "T2": PASS}


@pytest.mark.parametrize(
    ("title", "sound", "faulty"),
    [
        ("Required force per strand;195 kN", 196, 220),
        ("Days since calibration;{};Maximum allowed (days);90", 81, 181),
    ],
)
def test_any_other_limit_that_is_missed_keeps_a_question_open(sheet, title, sound, faulty):
    def verdict(value):
        return confirmed(sheet(f"{title.format(value)}\n\n{table('Actual force (kN)', value, value)}"))["T1"]

    assert (verdict(sound), verdict(faulty)) == (PASS, OPEN)


def test_a_weak_cube_is_found_in_the_middle_of_a_long_sheet(sheet):
    rows = "\n".join(f"T{n};180;181;{35 if n == 150 else 45}" for n in range(300))
    verdicts = confirmed(sheet(f"The concrete must reach 80% of grade C50\n\n{HEADER};Cube strength (MPa)\n{rows}"))
    assert {name for name, verdict in verdicts.items() if verdict != PASS} == {"T150"}


@pytest.mark.parametrize("in_one_file", [True, False])
def test_a_schedules_least_liftoff_applies_to_the_log(tmp_path, files, in_one_file):
    schedule = "Tendon;Design elongation (mm);Min. lift-off (kN)\nT1;180;1950\nT2;190;1950"
    log = "Tendon;Measured elongation (mm);Lift-off (kN)\nT1;181;1950\nT2;191;1600"
    job = workbook(tmp_path, Schedule=schedule, Log=log) if in_one_file else files(tendons=schedule, logs__day=log)
    assert confirmed(job) == {"T1": PASS, "T2": ("review", "liftoff_low")}


def test_a_strength_in_a_sentence_may_be_the_grade_and_does_not_excuse_a_weak_cube(tmp_path):
    title = "The whole slab is made of ready mixed concrete 40 MPa\nRequired strength (MPa);25"
    record = f"{title}\n\n{HEADER}\nT1;180;181\nT2;190;191"
    cubes = "Cube;Age (days);Cube strength (MPa)\nA;4;19\nB;4;20"
    assert confirmed(workbook(tmp_path, Record=record, Cubes=cubes))["T1"] == ("review", "weak_concrete")


def test_nor_does_it_excuse_one_in_another_file(files):
    folder = files(
        tendons="tendon,design_elongation [mm],required_strength [MPa]\nT1,180,25",
        logs__day="The whole slab is made of ready mixed concrete 40 MPa\ntendon,elongation [mm]\nT1,181",
        cubes="Pour,Age (days),Cube strength (MPa)\nP1,4,19\nP2,5,20",
    )
    assert confirmed(folder) == {"T1": ("review", "weak_concrete")}
