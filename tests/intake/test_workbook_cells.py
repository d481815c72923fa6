"""What a workbook's cells show: formats, dates, formulas, strikethrough, notes and text boxes."""

from datetime import datetime

import pytest
import xlsxwriter
import xlwt
from odf import draw, office, style, table, text
from odf.opendocument import OpenDocumentSpreadsheet

from stressfield.intake.files.formulas import moved
from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.files.opening import read_grids

SHOWN = [
    (0.04, r"0.0\ %", "4 %"),
    (0.04, "[Red]0.0%", "4 %"),
    (-0.04, "0.0%;[Red]-0.0%", "-4 %"),
    (0.04, "+0.0%;-0.0%", "4 %"),
    (-0.04, "0.0%_);(0.0%)", "-4 %"),
    (0, '0.0%;-0.0%;"-"', "0 %"),
    (0.04, '0.0" "%', "4 %"),
    (0.04, "%0.0", "4 %"),
    (0.07125, "0%", "7.125 %"),
    (0.5, "[<1]0%;0.0", "50 %"),
    (5, "[<1]0%;0.0", "5.0"),
    (4, '0"%"', "4 %"),
    (4, r"0.0\ \%", "4 %"),
    (4, "0_%", "4"),
    (140, '0" mm"', "140 mm"),
    (140.5, r"0\ \m\m", "140.5 mm"),
    (-3, '0" mm";[Red]-0" mm"', "-3 mm"),
    (140, 'General" mm"', "140 mm"),
    (7.25, r"# ?/?\"", "7.25 in"),
    (195500, '0.0," kN"', "195.5 kN"),
    (2000000, '0,,"M"', "2000000"),
    (12, '0" strands"', "12"),
    (1.1, "0.00", "1.10"),
    (1.1, "0.00_ ", "1.10"),
    (1.125, "0.00", "1.125"),
    (7, "000", "007"),
    (1500, "0.00E+00", "1500"),
    (-3, "yyyy-mm-dd", "-3"),
]


def grids(path):
    return read_grids(path, path.name, lambda cell: False)[0]


def formatted_workbook(path, cells, is_1904=False):
    """One column of (value, format code)."""
    if path.suffix == ".xlsx":
        with xlsxwriter.Workbook(path, {"date_1904": is_1904}) as book:
            sheet = book.add_worksheet()
            for row, (value, code) in enumerate(cells):
                sheet.write(row, 0, value, book.add_format({"num_format": code}))
    else:
        book = xlwt.Workbook()
        book.dates_1904 = is_1904
        sheet = book.add_sheet("S")
        for row, (value, code) in enumerate(cells):
            sheet.write(row, 0, value, xlwt.easyxf(num_format_str=code))
        book.save(path)
    return path


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_numbers_are_read_as_excel_shows_them(tmp_path, suffix):
    (grid,) = grids(formatted_workbook(tmp_path / f"a{suffix}", [case[:2] for case in SHOWN]))
    assert [(*case[:2], row[0]) for case, row in zip(SHOWN, grid.rows, strict=True)] == SHOWN
    assert all(isinstance(row[0], StoredNumber) for row in grid.rows)


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
@pytest.mark.parametrize(("is_1904", "serial"), [(False, "46293"), (True, "44831")])
def test_dates_in_both_date_systems(tmp_path, suffix, is_1904, serial):
    cells = [
        (datetime(2026, 9, 28), "dd/mm/yyyy"),
        (datetime(2026, 9, 28, 14, 30), '[$-804]yyyy"年"m"月"d"日" h:mm'),
        (0.5, "h:mm:ss.0"),
        (1.5, "[h]:mm"),
        (int(serial), "General"),
        (True, "General"),
    ]
    (grid,) = grids(formatted_workbook(tmp_path / f"a{suffix}", cells, is_1904))
    expected = ["2026-09-28", "2026-09-28T14:30:00", "12:00:00", "1 day, 12:00:00", serial, "True"]
    assert ([row[0] for row in grid.rows], grid.is_1904) == (expected, is_1904)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("C2/B2-1", "D4/C4-1"),
        ("$A2+A$2+$A$2+Z9", "$A4+B$2+$A$2+AA11"),
        ("SUM(A2:B3,C:C,2:$3)", "SUM(B4:C5,D:D,4:$3)"),
        ('LOG10(A1)&"A1 ""B2"""', 'LOG10(B3)&"A1 ""B2"""'),
        ("'P1 A1'!A1+P1!A1+Log[T1]+1E3+Jack_A1", "'P1 A1'!B3+P1!B3+Log[T1]+1E3+Jack_A1"),
    ],
)
def test_a_formula_moves_as_excel_copies_it(formula, expected):
    assert moved(formula, 2, 1) == expected


def test_marks_on_an_xlsx_sheet(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        sheet.write_row(0, 0, ["T1", 100, ""], struck)
        sheet.set_row(1, None, struck)
        sheet.write(1, 0, "T2", book.add_format({"bold": True}))
        sheet.write_rich_string(2, 0, struck, "80", " 100")
        sheet.write_rich_string(2, 1, book.add_format({"bold": True}), "T", "3")
        sheet.write_formula(3, 1, "=B1*2", value=200)
        sheet.write_comment(0, 0, "Wire broke")
        sheet.write_comment(6, 4, "On an empty cell")
        sheet.insert_textbox(8, 0, "T3 slipped\nat end B")
        book.add_worksheet().insert_textbox(0, 0, "Do not grout")
    grid, cover = grids(tmp_path / "a.xlsx")
    assert grid.struck == {(0, 0), (0, 1), (1, 0), (2, 0)}
    assert grid.rows[2][:2] == ["80 100", "T3"]
    assert grid.formulas == {(3, 1): "B1*2"}
    assert (grid.notes, grid.text(6, 4)) == ({(0, 0): "Wire broke", (6, 4): "On an empty cell"}, "")
    assert (grid.text_boxes, cover.text_boxes) == (("T3 slipped\nat end B",), ("Do not grout",))


def test_strikethrough_on_an_xls_sheet(tmp_path):
    book = xlwt.Workbook()
    sheet, struck = book.add_sheet("S"), xlwt.easyxf("font: struck_out on")
    sheet.write(0, 0, "T1", struck)
    sheet.write(0, 1, "", struck)
    sheet.write(1, 0, "T2")
    sheet.write_rich_text(1, 1, [("80", xlwt.easyfont("struck_out on")), " 100"])
    sheet.write_rich_text(1, 2, [("a", xlwt.easyfont("bold on")), "b"])
    sheet.row(2).set_style(struck)
    sheet.write(2, 0, 100)
    book.save(tmp_path / "a.xls")
    assert grids(tmp_path / "a.xls")[0].struck == {(0, 0), (1, 1), (2, 0)}


def ods_cell(shown, *children, **attributes):
    cell = table.TableCell(**attributes)
    for child in (*children, *([text.P(text=shown)] if shown else [])):
        cell.addElement(child)
    return cell


def holding(parent, child):
    parent.addElement(child)
    return parent


def test_formats_and_marks_on_an_ods_sheet(tmp_path):
    book = OpenDocumentSpreadsheet()
    for name, family in (("void", "table-cell"), ("run", "text")):
        line = style.TextProperties(textlinethroughstyle="solid")
        book.styles.addElement(holding(style.Style(name=name, family=family), line))
    book.automaticstyles.addElement(style.Style(name="child", family="table-cell", parentstylename="void"))
    partly_struck = holding(text.P(text="100 "), text.Span(stylename="run", text="80"))
    rows = [
        [ods_cell("4,0 %", valuetype="percentage", value=0.04, numbercolumnsrepeated=2)],
        [ods_cell("140 mm", valuetype="float", value=140.2), ods_cell("1,10", valuetype="float", value=1.1)],
        [ods_cell("T1", valuetype="string", stylename="child"), ods_cell("", partly_struck, valuetype="string")],
        [
            ods_cell("T2", holding(office.Annotation(), text.P(text="Wire broke")), valuetype="string"),
            ods_cell("", holding(office.Annotation(), text.P(text="Empty"))),
            ods_cell("in a struck column", valuetype="string"),
        ],
        [ods_cell("", holding(draw.Frame(), holding(draw.TextBox(), text.P(text="Do not grout"))))],
    ]
    sheet = table.Table(name="S")
    sheet.addElement(table.TableColumn(numbercolumnsrepeated=2))
    sheet.addElement(table.TableColumn(defaultcellstylename="void"))
    for cells in rows:
        row = table.TableRow()
        for cell in cells:
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(tmp_path / "a.ods")
    (grid,) = grids(tmp_path / "a.ods")
    assert [row[:2] for row in grid.rows[:4]] == [["4 %", "4 %"], ["140.2 mm", "1.10"], ["T1", "100 80"], ["T2", ""]]
    assert grid.struck == {(2, 0), (2, 1), (3, 2)}
    assert (grid.notes, grid.text_boxes) == ({(3, 0): "Wire broke", (3, 1): "Empty"}, ("Do not grout",))
