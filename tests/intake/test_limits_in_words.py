"""Concrete strengths and the life of a certificate, where a sheet gives them in words. The numbers are made up."""

import pytest

from tests.support.confirming import confirmed

HEADER = "Tendon;Design elongation (mm);Measured elongation (mm)"
SHEET = f"{HEADER}\nT1;180;181"
CUBES = f"{HEADER};Cube strength (MPa)\nT1;180;181;22\nT2;192;191;33"
SCHEDULE = "tendon,design_elongation [mm],required_strength [MPa]\nT1,180,25"
LOG = "tendon,jack,date,elongation [mm]\nT1,J1,2026-12-01,181"
PASS, WEAK, OPEN, EXPIRED = (
    ("pass",),
    *(("review", each) for each in ("weak_concrete", "unconfirmed", "calibration_age")),
)


@pytest.mark.parametrize(
    ("heading", "period", "expected"),
    [
        ("Validity", "3 months", EXPIRED),
        ("Validity", "5 months", PASS),
        ("Validity (months)", "3", EXPIRED),
        ("Calibration interval", "90 days", EXPIRED),
        ("valid_for [d]", "138", EXPIRED),  # 15 July to 1 December is 139 days
        ("valid_for [d]", "139", PASS),
        ("Gültigkeit", "3 Monate", EXPIRED),
        ("Validity", "one quarter", ("review", "bad_cell")),
    ],
)
def test_a_certificates_life_may_be_a_period(files, heading, period, expected):
    jacks = f"Jack,Calibration date,{heading}\nJ1,2026-07-15,{period}"
    assert confirmed(files(tendons=SCHEDULE, logs__day=LOG, jacks=jacks)) == {"T1": expected}


@pytest.mark.parametrize("table", ["tendons", "logs__day", "jacks"])
@pytest.mark.parametrize(("months", "expected"), [(4, EXPIRED), (5, PASS)])
def test_a_note_on_any_table_may_give_the_period(files, table, months, expected):
    tables = {"tendons": SCHEDULE, "logs__day": LOG, "jacks": "jack,calibrated\nJ1,2026-07-15"}
    tables[table] = f"The calibration of each jack is valid for {months} months\n{tables[table]}"
    assert confirmed(files(**tables)) == {"T1": expected}


@pytest.mark.parametrize(
    "text",
    [
        f"Date;2026-12-01\nCalibrated;2026-07-15\nValidity;3 months\n{SHEET}",
        "张拉日期,2026-12-01\n标定日期,2026-07-15\n有效期,3个月\n钢束编号,理论伸长量(mm),实测伸长量(mm)\nT1,100,101",
    ],
)
def test_a_title_may_give_the_period(sheet, text):
    assert confirmed(sheet(text)) == {"T1": EXPIRED}


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Concrete 22 MPa at stressing (25 MPa required)", WEAK),
        ("Concrete 29 MPa at stressing (25 MPa required)", PASS),
        ("Cubes 22 MPa against 25 MPa", ("review", "weak_concrete", "unconfirmed")),
        ("Concrete 28-day strength 40 MPa, cubes 29 MPa, min. 25 MPa", PASS),
        ("Concrete 2,900 psi at stressing, minimum 3,000 psi", WEAK),
    ],
)
def test_a_note_may_give_both_strengths(sheet, note, expected):
    assert confirmed(sheet(f"{note}\n{SHEET}")) == {"T1": expected}


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Do not stress below 25 MPa", (WEAK, PASS)),
        ("Do not stress until the concrete has reached 25 MPa", (WEAK, PASS)),
        ("Transfer strength 25 MPa", (OPEN, OPEN)),
        ("Stress at 80 % of concrete strength 40 MPa", (OPEN, OPEN)),
        ("Grout strength min 30 MPa", (PASS, PASS)),
        ("Concrete grade: 40 MPa", (PASS, PASS)),
    ],
)
def test_a_note_may_give_the_strength_required(sheet, note, expected):
    assert tuple(confirmed(sheet(f"{CUBES}\n\n{note}")).values()) == expected


@pytest.mark.parametrize(("lowest", "expected"), [(19, WEAK), (31, PASS)])
def test_a_table_of_cubes_holds_tendons_only_if_a_cube_is_weak(files, lowest, expected):
    cubes = f"Pour,Age (days),Cube strength (MPa)\nP1,4,{lowest}\nP2,5,33"
    assert confirmed(files(tendons=SCHEDULE, logs__day=LOG, cubes=cubes)) == {"T1": expected}


@pytest.mark.parametrize(("reached", "expected"), [(22, WEAK), (27, PASS)])
def test_a_schedules_bare_strength_may_be_the_one_required(files, reached, expected):
    schedule = "Tendon,Design elongation (mm),Concrete strength (MPa)\nT1,180,25"
    log = f"tendon,elongation [mm],concrete_strength [MPa]\nT1,181,{reached}"
    assert confirmed(files(tendons=schedule, logs__day=log)) == {"T1": expected}


@pytest.mark.parametrize(
    "title",
    [
        "Concrete strength:;required {required} MPa;actual {reached} MPa",
        "Betondruckfestigkeit:;;erf. {required} N/mm²;vorh. {reached} N/mm²",
        "f'ci required / tested:;{required} MPa / {reached} MPa",
        "Required / actual cube strength:;{required} N/mm2 / {reached} N/mm2",
    ],
)
@pytest.mark.parametrize(("reached", "expected"), [(22, WEAK), (31, PASS)])
def test_one_label_may_have_both_strengths(sheet, title, reached, expected):
    table = SHEET if title.isascii() else "Spannglied;Soll-Dehnweg [mm];Ist-Dehnweg [mm]\nT1;180;181"
    assert confirmed(sheet(f"{title.format(required=25, reached=reached)}\n\n{table}")) == {"T1": expected}


@pytest.mark.parametrize("other", ["Gauge pressures include 2% jack loss", "Gauge pressure within ±10%"])
def test_a_notes_tolerance_is_that_of_its_sentence_on_the_elongation(sheet, other):
    path = sheet(f"{HEADER}\nT1;100;94\nT2;100;99\n\nPermissible variance ±5%. {other}.")
    assert confirmed(path) == {"T1": ("review", "outside_own_limits"), "T2": PASS}


@pytest.mark.parametrize(("reached", "expected"), [(2400, WEAK), (3100, PASS)])
def test_a_schedules_note_may_give_the_strength_required(files, reached, expected):
    schedule = "Tendon,Design elongation (mm)\nT1,180\nT2,190\n\nf'ci = 3000 psi"
    log = f"tendon,elongation [mm],concrete_strength [psi]\nT1,181,{reached}"
    assert confirmed(files(tendons=schedule, logs__day=log))["T1"] == expected
