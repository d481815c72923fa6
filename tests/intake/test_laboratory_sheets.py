"""Friction tests on laboratories' own forms. The files are model-written, with invented numbers."""

import json
from math import exp
from pathlib import Path

import pytest

from stressfield import load_job
from tests.support.confirming import confirm
from tests.support.friction_tests import MU, SHAPES, STEPS, WOBBLE, calibrated, coefficients, friction
from tests.support.jobs import STEEL, by_name, document, outcome, refusal
from tests.support.workbooks import write_workbook

FOLDER = Path(__file__).with_name("laboratory-sheets")
SHEETS = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
TRUTH = pytest.approx((MU, WOBBLE), rel=5e-3)
TITLE = "Duct friction test\nLoad cells at both ends\n"


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_gives_its_tendons_and_its_coefficients(name):
    system, expected = calibrated(FOLDER / name, "--fix", "c=1"), SHEETS[name]
    mu, wobble = expected["parameters"].values()
    assert coefficients(system) == (pytest.approx(mu, rel=0.08), pytest.approx(wobble, rel=0.2))
    found = sorted(
        (each["angle_rad"], each["length_m"], each["transmission_pct"] / 100) for each in system["tested_tendons"]
    )
    wanted = sorted(
        (each["angle_rad"], each["length_m"], each["transmission"]) for each in expected["tendons"].values()
    )
    assert found == [pytest.approx(each, rel=0.01) for each in wanted]


def blocks(
    header="Step,Active end (kN),Passive end (kN)",
    shape="Length (m),{length}\nTotal angle (rad),{angle}",
    scale=1.0,
    title=TITLE,
):
    text = title
    for number, (name, (length, angle)) in enumerate(SHAPES.items(), 1):
        rows = (f"{step},{p1},{scale * p1 * exp(-friction(name)):.2f}" for step, p1 in enumerate(STEPS, 1))
        text += f"\nTendon,T{number}\n{shape.format(length=length, angle=angle)}\n{header}\n" + "\n".join(rows) + "\n"
    return text


def test_a_sheet_needs_no_steel_no_schedule_and_no_option(sheet):
    system = calibrated(sheet(blocks()))
    assert (coefficients(system), system["parameters"]["c"]["assumed"], system["questions"]) == (TRUTH, True, [])


def test_the_shape_may_share_one_cell(sheet):
    assert coefficients(calibrated(sheet(blocks(shape='"L = {length} m, θ = {angle} rad"')))) == TRUTH


def test_an_angle_with_no_unit_is_not_guessed(sheet):
    assert "has no unit" in refusal("calibrate", sheet(blocks(shape="Length (m),{length}\nTotal angle,{angle}")))


def test_a_block_with_no_length_does_not_take_its_neighbours(sheet):
    assert "tendon T2 has no shape" in refusal("calibrate", sheet(blocks().replace("Length (m),40\n", "")))


def test_two_angles_that_disagree_are_asked_about(sheet):
    shape = "Length (m),{length}\nVertical angle (rad),{angle}\nHorizontal angle (rad),0.3"
    assert "could both be the tendon's whole angle" in refusal("calibrate", sheet(blocks(shape=shape)))


def test_a_mistyped_reading_is_named(sheet):
    assert 'cell B10: "12OO"' in refusal("calibrate", sheet(blocks().replace("3,1200", "3,12OO", 1)))


@pytest.mark.parametrize(
    ("text", "question"),
    [
        (blocks(header="Step,Load cell 7 (kN),Load cell 9 (kN)"), "at the active and the passive end?"),
        (blocks(title="Duct friction test\n"), "from load cells?"),
    ],
)
def test_what_the_words_do_not_say_is_asked_until_it_is_confirmed(sheet, text, question):
    before = calibrated(path := sheet(text))
    assert coefficients(before) == TRUTH and question in before["questions"][0]
    confirm(path)
    after = calibrated(path)
    assert (after["questions"], after["parameters"]) == ([], before["parameters"])


def test_pressures_on_unequal_rams_are_turned_into_forces(sheet):
    title = "Duct friction test\nActive jack ram area (cm2),500\nPassive jack ram area (cm2),400\n"
    path = sheet(blocks("Step,Active gauge (psi),Passive gauge (psi)", scale=1.25, title=title))
    assert coefficients(calibrated(path, "--fix", "c=1")) == TRUTH


@pytest.mark.parametrize(("label", "design"), [("Design mu", 0.3), ("Calculated mu", None), ("Result mu", None)])
def test_the_laboratorys_result_is_not_taken_for_the_design(sheet, label, design):
    assert calibrated(sheet(blocks(title=f"{TITLE}{label},0.3\n")))["design"]["mu"]["low"] == design


def in_a_job(job, tendons, log="T3,88", text=None):
    folder = job(
        defaults=STEEL + 'mu = 0.25\nwobble = "0.002 /m"', tendons=tendons, log=f"tendon,elongation [mm]\n{log}"
    )
    (folder / "tests").mkdir()
    (folder / "tests" / "lab.csv").write_text(text or blocks(), encoding="utf-8")
    return folder


def test_the_schedules_names_and_shapes_come_before_the_sheets(job):
    folder = in_a_job(job, "tendon,length [m],angle [rad]\nT-1,60,0.1\nT-2,40,0.5\nT-3,20,1.2", "T-3,88")
    system = calibrated(folder)
    assert [(each["tendon"], each["angle_rad"]) for each in system["tested_tendons"]] == [
        ("T-1", 0.1),
        ("T-2", 0.5),
        ("T-3", 1.2),
    ]
    assert "an angle of 1.0000 rad" in system["notes"][-1]


def test_a_test_sheet_does_not_make_a_logged_tendon_known_to_the_schedule(job):
    folder = in_a_job(job, "tendon,length [m],angle [rad]\nT1,60,0.1\nT2,40,0.5")
    assert outcome(by_name("check", folder)["T3"])[0] == "review"


def test_an_open_question_about_the_sheet_is_an_assumption_of_the_fit(job):
    text = blocks(header="Step,Load cell 7 (kN),Load cell 9 (kN)")
    folder = in_a_job(job, "tendon,length [m],angle [rad]\nT1,60,0.1\nT2,40,0.5\nT3,20,1", text=text)
    assert any(
        "test sheet was read correctly" in str(each) for each in document("check", folder, "--fit")["assumptions"]
    )


def test_a_stressing_record_that_names_friction_and_two_ends_stays_a_record(sheet):
    rows = "\n".join(f"T{n},{380 + 10 * n},{300 + 9 * n},200,{201 - 10 * n}" for n in range(1, 5))
    header = "Tendon,Live end pressure (bar),Dead end pressure (bar),Design elongation (mm),Measured elongation (mm)"
    job = load_job(sheet(f"Stressing record\nDuct friction as designed\n\n{header}\n{rows}\n"))
    assert (len(job.tests), len(job.log) > 0) == (0, True)


@pytest.mark.parametrize(
    "jacks",
    [
        "Active jack,P = 0.0128F + 0.42\nPassive jack,P = 0.0151F - 0.31",
        "Pressure (psi),0,500,1000\nActive jack force (kN),0,512,1024\nPassive jack force (kN),0,464,928",
    ],
)
def test_pressures_beside_a_calibration_of_each_jack_are_not_compared(sheet, jacks):
    title = f"Duct friction test\n{jacks}\n"
    path = sheet(blocks("Step,Active gauge (psi),Passive gauge (psi)", title=title))
    confirm(path)
    assert "their pressures cannot be compared" in refusal("calibrate", path, "--fix", "c=1")


def test_a_reading_that_the_laboratory_withdrew_is_left_out(sheet):
    text = blocks("Step,Active end (kN),Passive end (kN),Status").replace("3,1200,", "3,1200,900,VOID\n3,1200,", 1)
    system = calibrated(sheet(text))
    assert (coefficients(system), [each["marked"] for each in system["outliers"]]) == (TRUTH, [True])


def test_a_test_sheet_that_cannot_be_read_stops_a_calibration_but_not_a_check(job):
    text = blocks(shape="Length (m),{length}\nTotal angle,{angle}")
    folder = in_a_job(job, "tendon,length [m],angle [rad]\nT1,60,0.1\nT2,40,0.5\nT3,20,1", text=text)
    result = document("check", folder)
    assert result["summary"]["pass"] == 1 and any("has no unit" in line for line in result["not_read"])
    assert "has no unit" in refusal("check", folder, "--fit")
    assert load_job(folder).unread_files == ("tests/lab.csv",)


def test_pressures_that_cannot_be_compared_are_not_counted_as_a_check(job):
    title = "Duct friction test\nActive jack,P = 0.0128F + 0.42\nPassive jack,P = 0.0151F - 0.31\n"
    text = blocks("Step,Active gauge (psi),Passive gauge (psi)", title=title)
    folder = in_a_job(job, "tendon,length [m],angle [rad]\nT1,60,0.1\nT2,40,0.5\nT3,20,1", text=text)
    assert "transmission" in by_name("check", folder)["T3"]["not_checked"]


def test_a_record_beside_the_test_is_judged_though_its_title_names_the_test(tmp_path):
    record = [
        ["Stressing record, after the friction test"],
        [],
        ["Tendon", "Design elongation (mm)", "Measured elongation (mm)"],
        ["T1", "200", "201"],
        ["T2", "150", "110"],
    ]
    test = [line.split(",") for line in blocks().splitlines()]
    path = write_workbook(tmp_path / "bridge.xlsx", {"Laboratory": test, "Day 1": record})
    assert by_name("check", path)["T2"]["verdict"] == "fail"


def test_a_tested_tendon_that_the_schedule_lacks_is_named(job):
    folder = in_a_job(job, "tendon,length [m],angle [rad]\nT1,60,0.1\nT3,20,1")
    assert any(line.startswith("T2: tested, but not found") for line in load_job(folder).unread)


def test_our_own_columns_with_capitals_and_one_more_column_are_all_still_read(job):
    tests = "Tendon,Jack 1,P1 (kN),P2 (kN),Elongation (mm),Weather\nT,J,500,450,10,dry\nT,J,1000,900,20,dry"
    read = load_job(job(tendons="tendon,length [m],angle [rad]\nT,20,0.3", tests=tests)).tests
    assert (read.jack[0, 0], read.elongation.tolist()) == ("J", [0.01, 0.02])


def test_a_tendon_may_be_named_p1_and_be_written_with_a_leading_zero(job):
    text = blocks().replace("Tendon,T3", "Tendon,T03").replace("Tendon,T1", "Tendon,P1")
    system = calibrated(in_a_job(job, "tendon,length [m],angle [rad]\nP1,60,0.1\nT2,40,0.5\nT3,20,1", text=text))
    assert ([each["tendon"] for each in system["tested_tendons"]], coefficients(system)) == (["P1", "T2", "T3"], TRUTH)


@pytest.mark.parametrize("unloading", ["", "9,600,590,Unloading\n"])
def test_blocks_that_fall_under_one_name_and_lose_differently_are_asked_about(sheet, unloading):
    text = (
        (blocks("Step,Active end (kN),Passive end (kN),Direction") + unloading)
        .replace("Tendon,T3\nLength (m),20\nTotal angle (rad),1.0", "T3,Tendon\n20,Length (m)")
        .replace("Tendon,T2\nLength (m),40\nTotal angle (rad),0.5", "")
    )
    assert "runs of tendon T1" in calibrated(sheet(text))["questions"][0]


def test_a_row_of_totals_is_no_tendon_and_half_a_reading_is_listed(sheet):
    rows = [
        f"{name},{length},{angle},{p1},{p1 * exp(-friction(name)):.2f}"
        for name, (length, angle) in SHAPES.items()
        for p1 in STEPS
    ]
    header = "Tendon,Length (m),Angle (rad),Live end (kN),Dead end (kN)"
    rows[5] = "middle,40,0.5,,330"
    result = document("calibrate", sheet("\n".join([TITLE, header, *rows, "Total,600,8,18000,14000"])))
    assert (coefficients(result["systems"][0]), len(result["systems"][0]["tested_tendons"])) == (TRUTH, 3)
    assert any("row 10" in line or "E10" in line for line in result["not_read"])
