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
@pytest.mark.parametrize(
    ("headings", "limit", "note"),
    [
        ("Pressure (bar);Min. pressure (bar)", ";390", ""),
        ("Pressure (bar)", "", "Stress all tendons to 400 bar and hold for one minute."),
    ],
)
def test_a_limit_that_is_not_checked_cannot_be_left_out_while_it_is_missed(
    sheet, headings, limit, note, reached, expected
):
    assert confirmed(sheet(table(headings, f"{reached}{limit}", f"{reached}{limit}", note)))["T2"] == expected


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
