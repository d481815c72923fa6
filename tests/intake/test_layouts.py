"""Forms of the usual kinds in other words and orders. Unless a test says otherwise, T1 is 100 of 100 and T2 90."""

import pytest

from tests.support.jobs import by_name, document, outcome, question_codes, refusal, run
from tests.support.statements import Like, stated, within
from tests.support.workbooks import write_workbook


def figures(path):
    tendons = by_name("check", path).items()
    return {name: (each["verdict"], each["measured_mm"] and round(each["measured_mm"], 3)) for name, each in tendons}


USUAL = {"T1": ("pass", 100), "T2": ("fail", 90)}
LAYOUTS = {
    "two header rows": """
        Tendon,Elongation (mm),,Remarks
        No.,Calculated,Measured,
        T1,100,100,
        T2,100,90,slow""",
    "a row of units": """
        STRESSING RECORD
        Cable,Theoretical extension,Actual extension,Pressure
        -,mm,mm,bar
        T1,100,100,400
        T2,100,90,400""",
    "three header rows": """
        Câble;Allongement théorique;Côté gauche;;Côté droit;
        ;;Pression;Allongement;Pression;Allongement
        ;(mm);(bar);(mm);(bar);(mm)
        T1;100;400;50,5;400;49,5
        T2;100;400;45;400;45""",
    "pages, totals and a footer": """
        Obra: Puente 4
        Tendón;Alargamiento teórico (mm);Alargamiento real (mm)
        T1;100;100
        Subtotal;100;100
        Página 1 de 2

        Tendón;Alargamiento teórico (mm);Alargamiento real (mm)
        T2;100;90
        Promedio;100;95
        Firma del ingeniero;;
        Nota: medido con regla de acero;;""",
    "a second table with other columns": """
        Tendon No.,Calc (mm),Measured (mm)
        T1,100,100

        Jack No.:,J2
        Measured (mm),Tendon No.,Calc (mm)
        90,T2,100""",
    "a row an end": """
        Cabo;Lado;Alongamento teórico (mm);Alongamento medido (mm)
        T1;esquerdo;100;52
        ;direito;;48
        T2;esquerdo;100;45
        ;direito;;45""",
    "a row an end, with the total on each": """
        Tendon No.,End,Total calc. elong. (mm),Elongation (mm)
        T1,1,100,52
        T1,2,100,48
        T2,1,100,45
        T2,2,100,45""",
    "a row an end, with each end's figure": """
        Tendon No.,End,Calc. elong. per end (mm),Elongation (mm)
        T1,Left,55,52
        T1,Right,45,48
        T2,Left,50,45
        T2,Right,50,45""",
    "each end's figure across": """
        Tendon No.,Calc. End 1 (mm),Calc. End 2 (mm),Meas. End 1 (mm),Meas. End 2 (mm),Total (mm)
        T1,80,20,81,19,100
        T2,80,20,72,18,90""",
    "a row for the total under the ends": """
        Tendon No.,End,Calc. elong. (mm),Elongation (mm)
        T1,A,100,52
        T1,B,,48
        T1,Total,,100
        T2,A,100,45
        ,B,,45
        ,Total,,90""",
    "a row a reading": """
        Spannglied;Sollspannweg [mm];Druck [bar];Kolbenweg [mm]
        T1;100;100;35
        ;;250;72,5
        ;;400;110
        T2;100;100;32,5
        ;;250;66,25
        ;;400;100""",
    "a row a stage, by its share": """
        Cable No.,Design Elongation (mm),Stage,Extension (mm)
        T1,100,20%,30
        T1,,60%,70
        T1,,100%,110
        T2,100,20%,28
        T2,,60%,64
        T2,,100%,100""",
    "stages across with no pressures": """
        Tendon,Ram Travel @ 100% (mm),Ram Travel @ 20% (mm),Theoretical Elongation (mm),Measured Elongation (mm)
        T1,110,30,100,100
        T2,100,28,100,90""",
    "stages over two header rows": """
        钢束号,理论伸长量(mm),初应力,,20%,,100%,
        ,,油压(MPa),伸长量(mm),油压(MPa),伸长量(mm),油压(MPa),伸长量(mm)
        T1,100,4,20,8,30,40,110
        T2,100,4,19,8,28,40,100""",
    "two strokes across": """
        束号,理论伸长量(mm),第一行程10%伸长量(mm),第一行程50%伸长量(mm),第二行程50%伸长量(mm),第二行程100%伸长量(mm)
        T1,100,20,60,5,55
        T2,100,19,55,5,50""",
    "initial and final": """
        Tendon,Calc. Elong. (mm),Initial pressure (bar),Initial reading (mm),Final pressure (bar),Final reading (mm)
        T1,100,80,30,400,110
        T2,100,80,28,400,100""",
    "two cards": """
        STRESSING CARD
        Cable No.:,T1,,Date:,16/12/2026
        Theoretical Elongation:,100,mm
        Contract,4711
        Gauge (kg/cm²),Elongation (mm)
        100,25
        200,50
        400,100
        Site Engineer,,Consultant

        STRESSING CARD
        Contract,4711
        Cable No.:,T2,,Date:,16/12/2026
        Theoretical Elongation:,100,mm
        Gauge (kg/cm²),Elongation (mm)
        100,22.5
        200,45
        400,90""",
    "cards with both ends, and the figure at the foot": """
        Cable No: T1
        Pressure (bar),Travel End A (mm),Travel End B (mm)
        100,22.5,12.5
        200,35,25
        400,60,50
        Design elongation (mm),98
        Cable No: T2
        Pressure (bar),Travel End A (mm),Travel End B (mm)
        100,11.25,11.25
        200,22.5,22.5
        400,45,45
        Design elongation (mm),100""",
    "ditto marks": """
        Tendon No.,Calc. Elong. (mm),Measured (mm),Gauge (psi),Jack
        T1,100,100,5400,J1
        T2,〃,90,-do-,ditto""",
    "aligned with spaces": """
        Tendon No.   Calc. Elong. (mm)   Gauge (psi)   Measured (mm)
        T1           100                 5400          100
        T2           100                               90""",
    "parted by single spaces": """
        tendon design_elongation [mm] elongation [mm]
        T1 100 100
        T2 100 90""",
    "a number for a name": """
        Nr.|Soll [cm]|Ist [cm]
        T1|10,0|10,0
        T2|10,0|9,0""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(sheet, layout):
    assert figures(sheet(LAYOUTS[layout], "sheet.txt")) == USUAL


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_merged_cells_hidden_rows_and_several_sheets(tmp_path, suffix):
    def rows(*names):
        header = [["Tendon No.", "Calc. elong. (mm)", "Ram travel (mm)", ""], ["", "", "0.2", "1"]]
        return [*header, [names[0], "100", "30", "110"], [names[1], "", "28", "100"]]

    merges = [(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 0, 3), (2, 1, 3, 1)]
    sheets = {"Monday": rows("T1", "T2"), "Notes": [["nothing here"]], "Tuesday": rows("T3", "T4")}
    path = write_workbook(tmp_path / f"pour{suffix}", sheets, merges, hidden=[3])
    assert figures(path) == USUAL | {"T3": USUAL["T1"], "T4": USUAL["T2"]}
    assert 'sheet "Monday", row 4: hidden' in document("check", path)["read_as"][0]


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_an_error_cell_is_not_an_empty_one(tmp_path, suffix):
    rows = [["Tendon No.", "Calc (mm)", "Measured (mm)"], ["T1", "100", "#DIV/0!"]]
    tendon = stated("check", write_workbook(tmp_path / f"a{suffix}", {"S": rows}))["T1"]
    assert Like("bad_cell.spreadsheet_error") in within(tendon.findings)


def test_title_fields_hold_for_the_rows_below_until_they_change(sheet):
    tendons = by_name("check", sheet("""
        Jack No.: J1,Ram area (cm2),250,Calibration date,2026-10-01
        Date:,2026-12-14,Design force (kN),1000
        Tendon No.,Calc (mm),Measured (mm),Pressure (bar)
        T1,100,100,400
        Jack No.: J2,Ram area (cm2),200,Calibration date,2026-01-05
        T2,100,100,500
        Jack No.: J3
        T3,100,100,500"""))  # fmt: skip
    assert [each["ends"]["A"]["jack_force_kN"] for each in tendons.values()] == [1000, 1000, None]
    assert [outcome(each) for each in tendons.values()] == [("pass",), ("review", "calibration_age"), ("pass",)]


def test_a_card_does_not_take_the_figure_of_the_card_before(sheet):
    card = "Cable No.,{}\nDesign Elongation (mm),{}\nPressure (bar),Ram travel (mm)\n100,25\n400,100\n"
    assert outcome(by_name("check", sheet(card.format("T1", 100) + card.format("T2", "")))["T2"]) == (
        "review",
        "no_figure",
    )


def test_a_blank_inherits_a_member_jack_or_date_but_never_a_measurement(sheet):
    tendons = by_name("check", sheet("""
        Girder,Tendon No.,Date,Jack,Ram area (cm2),Calc (mm),Measured (mm),Pressure (bar)
        G1,T1,14 déc. 2026,J1,250,100,100,400
        ,T2,,,,100,100,360
        ,T3,,,,100,100,
        ,T4,,,,100,,400
        ,T5,,,,,100,400"""))  # fmt: skip
    assert [each["member"] for each in tendons.values()] == ["G1"] * 5
    assert [tendons[name]["ends"]["A"]["jack_force_kN"] for name in ("T2", "T3")] == [900, None]
    assert [tendons[name]["verdict"] for name in ("T4", "T5")] == ["review", "review"]


def test_tendons_of_different_girders_may_share_a_name(sheet):
    text = "Girder,Tendon No.,Calc (mm),Measured (mm)\nG1,1,100,100\nG2,1,100,90"
    assert figures(sheet(text)) == {"G1/1": USUAL["T1"], "G2/1": USUAL["T2"]}


def test_ranges_in_a_schedule(sheet):
    sheet(
        "Tendon No.,Calc. Elong. (mm)\n101-103,100\n201 thru 202,200\nT08 to T10,50\n1-2,70\n5-6,80\n7-8,60",
        "schedule.csv",
    )
    folder = sheet("Tendon No.,Measured (mm)\n102,100\n202,200\nT09,50\n1-2,70\n6,80", "monday.csv").parent
    tendons = by_name("check", folder)
    assert list(tendons) == ["101", "102", "103", "201", "202", "T08", "T09", "T10", "1-2", "5", "6", "7-8"]
    assert [name for name, each in tendons.items() if each["verdict"] == "pass"] == ["102", "202", "T09", "1-2", "6"]


def test_a_sheets_own_figure_fills_a_schedules_gap_and_must_not_contradict_it(sheet):
    sheet("tendon,design_elongation [mm]\nT1,\nT2,100\nT3,100", "tendons.csv")
    log = sheet("Tendon No.,Calc (mm),Measured (mm)\nT1,80,80\nT2,101,100\nT3,90,95\nT4,90,90", "logs/a.csv")
    outcomes = [outcome(each) for each in by_name("check", log.parents[1]).values()]
    assert outcomes == [("pass",), ("pass",), ("review", "bad_cell"), ("review", "unknown_tendon")]


TWO_ELONGATIONS = "Calc (mm),Actual elong. (mm),Measured elong. (mm)\nT1,100,90,100"


@pytest.mark.parametrize(
    ("text", "code", "after_confirming"),
    [
        (TWO_ELONGATIONS, "could_be_the_measurement", "review"),
        ("Calc (mm),Modified calc. elong. (mm),Measured (mm)\nT1,100,90,90", "two_design_values", "review"),
        ("Calc (mm),Reckoned elongation (mm),Got (mm)\nT1,100,100,90", "could_be_the_measurement", "review"),
        ("Calc (mm),Measured (mm),Far End (mm)\nT1,100,80,20", "total_or_other_end", "review"),
        ("Calc (in),Measured (in),Load (tons)\nT1,4,4,200", "tons", "review"),
        ("Calc (mm),Measured (mm),Load (tons)\nT1,100,100,200", "tons", "pass"),
        ("Calc (mm),Measured\nT1,100,100", "no_unit", "pass"),
        ("Calc (mm),Got (mm)\nT1,100,100", "no_word_for_measurement", "pass"),
        ("Calc (mm),Measured (mm),Lift-off loss (kN)\nT1,100,100,30", "unexplained", "pass"),
        ("Calc (mm),Measured (mm),Wedge protrusion after seating (mm)\nT1,100,100,12", "unexplained", "pass"),
    ],
)
def test_a_doubt_is_asked_about_and_only_a_proposed_answer_is_confirmed(sheet, text, code, after_confirming):
    path = sheet(f"Tendon No.,{text}")
    assert code in question_codes(path)
    assert "unconfirmed" in outcome(by_name("check", path)["T1"])
    assert run("read", path, "--confirm").exit_code == (0 if after_confirming == "pass" else 1)
    assert ("unconfirmed" in outcome(by_name("check", path)["T1"])) == (after_confirming == "review")


def test_a_heading_with_two_units_is_refused_with_the_setting(sheet):
    path = sheet("Tendon No.,Calc (mm),Pressure (bar),Travel (mm)\n,,kg/cm2,\nT1,100,100,25\nT1,,400,100")
    problem = refusal("check", path)
    assert "may be in bar or kg/cm2" in problem and "mapping" in problem
    assert (run("read", path).exit_code, len(document("read", path)["problems"])) == (1, 1)


@pytest.mark.parametrize(("measured", "verdict"), [(106, "pass"), (94, "review")])
def test_values_from_before_and_after_seating_are_compared_through_the_unknown_seating(sheet, measured, verdict):
    path = sheet(f"Tendon No.,Calc. elong. after seating (mm),Elongation before seating (mm)\nT1,100,{measured}")
    assert by_name("check", path)["T1"]["verdict"] == verdict


@pytest.mark.parametrize(("said", "verdict"), [("total", "fail"), ("each end", "pass")])
def test_a_figure_on_each_ends_row_needs_to_be_explained(sheet, said, verdict):
    path = sheet("Tendon No.,End,Calc (mm),Measured (mm)\nT1,A,50,51\nT1,B,50,49")
    assert (by_name("check", path)["T1"]["verdict"], question_codes(path)) == ("review", ["total_or_each_end"])
    sheet(f'[[forms]]\ncolumns = {{ "Calc (mm)" = "design_elongation {said} [mm]" }}', "forms.toml")
    assert by_name("check", path)["T1"]["verdict"] == verdict


@pytest.mark.parametrize("name", ["job.toml", "forms.toml", "logs/forms.toml"])
def test_one_mapping_settles_every_file_on_that_form(sheet, name):
    first = sheet("Jänne\tLaskettu\tMitattu\tMitattu\nT1\t100\t7\t100", "logs/a.tsv", "cp1252")
    sheet("Pöytäkirja\nJänne\tLaskettu\tMitattu\tMitattu\nT2\t0,100 m\t7\t90", "logs/b.tsv", "utf-16")
    meanings = {
        "Jänne": "tendon",
        "Laskettu": "design_elongation [mm]",
        "column C": "ignore",
        "column D": "elongation [mm]",
    }
    sheet("[[forms]]\n[forms.columns]\n" + "".join(f'"{key}" = "{each}"\n' for key, each in meanings.items()), name)
    assert figures(first.parents[1]) == USUAL


def test_a_mapping_left_undecided_or_misspelt_is_refused(sheet):
    path = sheet(f"Tendon No.,{TWO_ELONGATIONS}")
    sheet(
        document("read", path)["tables"][0]["mapping"].replace('"design_elongation', '"desing_elongation'), "forms.toml"
    )
    problems = refusal("check", path)
    assert '"?" is not a meaning' in problems and 'Did you mean "design_elongation"?' in problems


def test_read_shows_the_header_the_columns_and_what_was_left_out(sheet):
    path = sheet("Pour 3\nTendon No.,Calc. Elong. (in),Measured (in),Weather\n301,2 1/2,2¾,dry\nTotal,,2¾")
    text = run("read", path).stdout
    for part in ("header in row 2", "design_elongation", "2¾ = 2.75", 'column D, "Weather"', '"Total"', "[[forms]]"):
        assert part in text


@pytest.mark.parametrize(
    ("columns", "good", "slip"),
    [
        ("Deviation (%)", "-4.0", "-1.0"),
        ("Deviation (%)", "4", "1"),
        ("Ratio (%)", "96", "99"),
        ("Dev.", "-4.2%", "-0.4%"),
        ("Difference (mm)", "-4", "-2"),
        ("Total (mm)", "96", "99"),
        ("OK?", "yes", "NG"),
    ],
)
def test_the_sites_own_arithmetic_is_compared(sheet, columns, good, slip):
    text = f"Tendon No.,Calc (mm),End 1 (mm),End 2 (mm),{columns}\nT1,100,50,46,{good}\nT2,100,50,46,{slip}"
    tendons = stated("check", sheet(text))
    assert [outcome(each) for each in tendons.values()] == [("pass",), ("review", "site_differs")]
    assert [each.cells for each in tendons["T2"].findings] == [("sheet.csv, cell E3",)]


def test_the_sites_ok_does_not_pass_a_tendon(sheet):
    tendon = by_name("check", sheet("Tendon No.,Calc (mm),Measured (mm),Result\nT1,100,90,OK"))["T1"]
    assert outcome(tendon) == ("fail", "short", "site_differs")


def test_thousands_are_decided_for_the_column_and_by_what_is_possible(sheet):
    tendons = by_name("check", sheet("""
        Spannglied;Soll [mm];Ist [mm];Spannkraft [kN];E-Modul Soll [N/mm²];E-Modul Ist [N/mm²]
        T1;1.000;1.000;2.430;195.000;200.000
        T2;186,5;186,5;980;195.000;195.000"""))  # fmt: skip
    assert (tendons["T1"]["predicted_mm"], tendons["T1"]["ends"]["A"]["jack_force_kN"]) == (975, 2430)
    alone = sheet(
        'Tendon No.,Calc (mm),Measured (mm),Design modulus (MPa),Actual modulus (MPa)\nT1,100,100,"195,000",1.95X105'
    )
    assert by_name("check", alone)["T1"]["predicted_mm"] == 100


@pytest.mark.parametrize("cells", ["100,,98,0", ",100,0,98"])
def test_a_design_figure_written_for_one_of_two_ends(sheet, cells):
    headings = "Calc. elong. end 1 (mm),Calc. elong. end 2 (mm),Elong. end 1 (mm),Elong. end 2 (mm)"
    tendon = by_name("check", sheet(f"Tendon,{headings}\nT,{cells}"))["T"]
    assert (tendon["predicted_mm"], tendon["measured_mm"]) == pytest.approx((100, 98))


@pytest.mark.parametrize("cells", ["5O,50", "50,5O"])
def test_a_bad_design_figure_at_one_of_two_ends(job, cells):
    schedule = f"Tendon,Calc. elong. end 1 (mm),Calc. elong. end 2 (mm)\nT,{cells}"
    tendon = by_name("check", job(tendons=schedule, log="tendon,elongation [mm]\nT,50"))["T"]
    assert outcome(tendon) == ("review", "bad_cell")


def test_a_bad_cell_in_the_second_of_two_deductions(sheet):
    headings = "Tendon,Design elongation (mm),Measured elongation (mm),Deduction (mm),Tool wedge slip (mm)"
    tendon = stated("check", sheet(f"{headings}\nT,100,100,1,1O"))["T"]
    assert outcome(tendon) == ("review", "bad_cell")
    assert Like("bad_cell.not_the_quantity", "sheet.csv, cell E2", text="1O") in within(tendon.findings)
