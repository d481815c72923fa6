"""Sheets that could be misread without a word. Unless a test says otherwise, T1 is 100 of 100 and T2 90."""

import pytest
import xlsxwriter
import xlwt

from tests.support.jobs import by_name, document, outcome, question_codes, run
from tests.support.statements import Like, stated
from tests.support.workbooks import write_workbook

USUAL = {"T1": ("pass",), "T2": ("fail", "short")}


def outcomes(path):
    return {name: outcome(each) for name, each in by_name("check", path).items()}


@pytest.mark.parametrize(
    "text",
    [
        'Tendon,Jack,Calc (mm),Measured (mm)\nT0,J1,100,100\nT2,",100,90\nT1,",100,100',
        'Tendon\tJack\tCalc (mm)\tMeasured (mm)\nT0\tJ1\t100\t100\nT2\t"\t"\t90\nT1\t"\t"\t100',
        'Tendon,Calc (mm),Measured (mm),Remarks\nT0,100,100,dry\nT2,100,90,"\nT1,100,100,"',
        'Tendon,Calc (mm),Measured (mm),Remarks\nT0,100,100,"\nwet, slow"\nT2,100,90,","\nT1,100,100,"a\n"',
    ],
)
def test_ditto_marks_typed_into_a_text_file_swallow_no_row(sheet, text):
    assert outcomes(sheet(text)) == {"T0": ("pass",), **USUAL}


@pytest.mark.parametrize(
    "header",
    [
        "PT #,Calc (mm),Measured (mm)",
        "Litze,Soll (mm),Ist (mm)",
        "Tendon,Est. Elong. (mm),Actual Elong. (mm)",
        "Cable,Modified elongation (mm),Actual elongation (mm)",
        "鋼腱編號,理論伸長量(mm),實測伸長量(mm)",
    ],
)
def test_headings(sheet, header):
    assert outcomes(sheet(f"{header}\nT1,100,100\nT2,100,90")) == USUAL


def test_names_that_look_like_other_things(sheet):
    names = ["Sum-1", "NA", "DO", "Total2"]
    rows = "".join(f"{name},100,90\n" for name in names)
    assert outcomes(sheet(f"Tendon,Calc (mm),Measured (mm)\nT1,100,100\n{rows}Total,500,460")) == {
        "T1": ("pass",),
        **dict.fromkeys(names, ("fail", "short")),
    }


def test_a_long_name_with_no_record_yet_is_still_a_tendon(sheet):
    rows = (
        "Viaduct-north-web-left,,\nNorth web lower tendon 3,,\nNorth web upper tendon,G1,\nMeasured with a steel rule,,"
    )
    assert (
        list(outcomes(sheet(f"tendon,member,elongation [mm]\nT1,G1,100\n{rows}")).values())[1:]
        == [("not stressed",)] * 3
    )


def test_a_section_row_names_the_member_below_it(sheet):
    path = sheet("Tendon,Calc (mm),Measured (mm)\nPour 1,,\n1,100,100\nPour 2,,\n1,100,90")
    assert outcomes(path) == {"Pour 1/1": ("pass",), "Pour 2/1": ("fail", "short")}


@pytest.mark.parametrize(
    "text",
    [
        "Tendon,Req. Gauge (psi),Gauge (psi),Calc (mm),Meas. (mm)\nT1,5000,5100,100,100\nT2,5000,4500,100,100",
        "Druck Soll: 500 bar\nSpannglied;Druck Ist (bar);Soll (mm);Ist (mm)\nT1;510;100;100\nT2;450;100;100",
    ],
)
def test_the_pressure_reached_is_held_against_the_one_on_the_sheet(sheet, text):
    first, second = stated("check", sheet(text)).values()
    assert (outcome(first), outcome(second)) == (("pass",), ("review", "force_low"))
    assert second.findings == [Like("force_low.gauge", off=-0.1)]
    assert "force" not in first["not_checked"]


def test_deductions_on_the_sheet_must_not_decide_a_pass(sheet):
    header = "Tendon,Calc (mm),Measured (mm),Elongation in jack (mm),Tool wedge slip (mm)"
    assert outcomes(sheet(f"{header}\nT1,100,102,4,3\nT2,100,99,4,3")) == {
        "T1": ("pass",),
        "T2": ("review", "deduction"),
    }


CARD = "Cable No: C1,,{}\n{}\nPressure (bar),Elongation (mm)\n100,25\n200,50\n300,75\n400,100\n{}"


def card(sheet, beside="", title="Design elongation: 100 mm", foot=""):
    return document("check", sheet(CARD.format(beside, title, foot)))


def test_what_stands_at_the_foot_of_a_card(sheet):
    assert card(sheet, foot="Dead end slip: 9 mm")["tendons"][0]["measured_mm"] == pytest.approx(91)
    assert outcome(card(sheet, foot="Broken wires: 2")["tendons"][0]) == ("review", "broken_wires")
    assert outcome(card(sheet, foot="Broken wires: none")["tendons"][0]) == ("pass",)


def test_a_title_field_that_is_not_used_is_listed(sheet):
    assert any('"Slack allowance"' in line for line in card(sheet, beside="Slack allowance: 12 mm")["not_read"])


@pytest.mark.parametrize("plain", ["", "Design elongation: 102 mm"])
@pytest.mark.parametrize("area", ["", "Design strand area: 140 mm2,Actual strand area: 140 mm2"])
def test_a_modified_figure_is_not_corrected_twice(sheet, plain, area):
    title = f"{plain},Modified elongation: 100 mm\nE assumed: 195 GPa,E as per TC: 198.9 GPa\n{area}"
    assert card(sheet, title=title)["tendons"][0]["predicted_mm"] == pytest.approx(100)


def test_a_ditto_writes_the_design_figure_for_the_second_end_too(sheet):
    path = sheet("Tendon,End,Calc (mm),Measured (mm)\nT1,A,100,50\nT1,B,〃,50")
    assert question_codes(path) == ["total_or_each_end"]


@pytest.mark.parametrize(("heading", "one", "two"), [("No. of Ends", "1", "2"), ("Type", "Single", "Double")])
def test_a_count_of_ends_is_no_name_of_an_end(sheet, heading, one, two):
    path = sheet(f"Tendon,{heading},Calc (mm),1st Pull (mm),2nd Pull (mm)\nT1,{one},100,100,\nT2,{two},100,97,")
    assert outcomes(path) == {"T1": ("pass",), "T2": ("review", "missing_end")}


def test_the_sites_total_and_status_are_compared(sheet):
    header = "Tendon,Calc (in),End A (in),End B (in),Total (in),Status"
    found = outcomes(sheet(f"{header}\nT1,10,5,5,10,OK\nT2,10,5,4 1/2,10,OK\nT3,10,5,5,10,Re-stress"))
    assert found == {"T1": ("pass",), "T2": ("review", "site_differs"), "T3": ("review", "site_differs")}


def test_columns_after_a_reset_of_the_ram_are_on_the_second_stroke(sheet):
    path = sheet("钢束号,理论伸长量(mm),10%行程(mm),50%行程(mm),倒顶后50%行程(mm),100%行程(mm)\nN1,300,40,160,20,170")
    assert by_name("check", path)["N1"]["measured_mm"] == pytest.approx(300)


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_number_formats_keep_names_apart_and_show_per_cent(tmp_path, suffix):
    rows = [
        [(text, "General") for text in ("Tendon", "Calc (mm)", "Measured (mm)", "Deviation")],
        [(1.1, "0.0"), (100, "0"), (100.44, "0.0"), (0.0044, "0.0%")],
        [(1.1, "0.00"), (100, "0"), (97, "0.0"), (-0.03, "0.0%")],
        [(7, "000"), (100, "0"), (97, "0.0"), (-0.01, "0.0%")],
    ]
    path = tmp_path / f"sheet{suffix}"
    book = xlsxwriter.Workbook(path) if suffix == ".xlsx" else xlwt.Workbook()
    page = book.add_worksheet() if suffix == ".xlsx" else book.add_sheet("Sheet1")
    for number, row in enumerate(rows):
        for place, (value, code) in enumerate(row):
            style = book.add_format({"num_format": code}) if suffix == ".xlsx" else xlwt.easyxf(num_format_str=code)
            page.write(number, place, value, style)
    book.close() if suffix == ".xlsx" else book.save(path)
    assert outcomes(path) == {"1.1": ("pass",), "1.10": ("pass",), "007": ("review", "site_differs")}
    assert by_name("check", path)["1.1"]["measured_mm"] == pytest.approx(100.44)


def test_a_letter_in_a_mapping_does_not_take_over_a_column_that_has_a_heading(sheet):
    sheet('[[forms]]\ncolumns = { "Tendon" = "tendon", "column C" = "elongation [mm]" }', "forms.toml")
    assert by_name("check", sheet("Tendon,Design elongation (mm),\nB1,100,90"))["B1"]["verdict"] == "fail"
    limits = sheet("Tendon,Design elongation (mm),Max (mm),Min (mm)\nB1,100,107,93")
    assert run("check", limits).exit_code == 2
    own = document("check", sheet("Tendon,Design elongation (mm),Max (mm),Elongation (mm)\nB1,100,107,90"))
    assert own["summary"]["fail"] == 1 and "none fits a sheet" in own["not_read"][0]


@pytest.mark.parametrize(("extra", "verdict"), [("", "fail"), (",Remarks", None)])
def test_another_jobs_mapping_needs_the_very_same_headings_and_is_named(sheet, extra, verdict):
    columns = '"Ref" = "tendon", "Wanted" = "design_elongation [mm]", "Got" = "elongation [mm]"'
    sheet(f'[[forms]]\nfrom_job = "Pier 2"\ncolumns = {{ {columns} }}', "confirmed-forms.toml")
    result = run("check", sheet(f"Ref,Wanted,Got{extra}\nB1,100,90"))
    assert ("FAIL" in result.stdout, '"Pier 2"' in result.stdout) == (bool(verdict),) * 2


def test_a_sheet_of_numbers_that_is_not_understood_holds_the_files_tendons(tmp_path, sheet):
    good = [["tendon", "design_elongation [mm]", "elongation [mm]"], ["T", "100", "100"]]
    sheets = {"Pour 1": good, "Notes": [["By", "Weather"], ["Ana", "dry"]]}
    path = write_workbook(tmp_path / "a.xlsx", {**sheets, "Pour 2": [["Ref", "Wanted", "Got"], ["U", "100", "60"]]})
    assert outcome(by_name("check", path)["T"]) == ("review", "unconfirmed")
    assert [table["where"][-7:] for table in document("read", path)["tables"]] == ['Pour 1"', 'Pour 2"']
    sheet('[[forms]]\ncolumns = { "Ref" = "ignore", "Wanted" = "ignore", "Got" = "ignore" }', "forms.toml")
    assert run("check", path).exit_code == 0
    assert "on the files" not in document("report", path, "--out", tmp_path / "out")["answer"]
