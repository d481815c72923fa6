"""Workbooks as other programs write them, and as damage leaves them."""

import re
import zipfile

import pytest
import xlsxwriter

from tests.support.jobs import document, refusal
from tests.support.statements import Like, stated, within
from tests.support.workbooks import write_workbook

ROWS = [
    ["tendon", "design_elongation [mm]", "elongation [mm]", "broken_wires"],
    ["T", "100", "100", "#REF!"],
    ["U", "100", "80", "0"],
]


def rewritten(path, part, pattern, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    (name,) = [name for name in parts if name.endswith(part)]
    parts[name], count = re.subn(pattern, new, parts[name])
    assert count
    with zipfile.ZipFile(path, "w") as archive:
        for each in parts.items():
            archive.writestr(*each)
    return path


@pytest.mark.parametrize(
    ("pattern", "new"),
    [
        (rb' r="\w+"', b""),
        (rb' r="[A-Z]\w+"', b""),
        (rb'<c (r="\w+") (t="\w+")', rb"<c \2 \1"),
        (rb' (r|t)="(\w+)"', rb" \1='\2'"),
    ],
    ids=["no addresses", "only the rows'", "another order", "single quotes"],
)
def test_an_error_is_seen_however_its_cell_is_addressed(tmp_path, pattern, new):
    tendons = stated("check", rewritten(write_workbook(tmp_path / "a.xlsx", {"S": ROWS}), "sheet1.xml", pattern, new))
    assert (tendons["T"]["verdict"], tendons["U"]["verdict"]) == ("review", "fail")
    error = Like("bad_cell.spreadsheet_error", 'a.xlsx, sheet "S", cell D2', text="#REF!")
    assert error in within(tendons["T"].findings)


def test_a_far_cell_with_no_address_counts_towards_the_limit(tmp_path):
    far = b'<row r="900000">' + b"<c/>" * 400 + b"<c><v>1</v></c></row></sheetData>"
    path = rewritten(write_workbook(tmp_path / "a.xlsx", {"S": ROWS}), "sheet1.xml", b"</sheetData>", far)
    assert "cells, and the limit is" in refusal("check", path)


def test_the_limit_on_cells_is_the_whole_workbooks(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        for _ in range(3):
            book.add_worksheet().write(99_999, 99, "x")
    assert "its sheets span 30,000,000 cells" in refusal("check", tmp_path / "far.xlsx")


@pytest.mark.parametrize("state", [b"hidden", b"veryHidden"])
def test_a_hidden_sheet_is_read_and_said_to_be(tmp_path, state):
    path = write_workbook(tmp_path / "a.xlsx", {"new": ROWS[:2], "old": [ROWS[0], ROWS[2]]})
    result = document("check", rewritten(path, "/workbook.xml", b'name="old"', b'name="old" state="%s"' % state))
    (said,) = [each for each in result["read_as"] if "hidden" in each]
    assert "old" in said and result["summary"]["fail"] == 1


@pytest.mark.parametrize(
    ("suffix", "part", "pattern", "new"),
    [
        (".xlsx", "/workbook.xml", b"UTF-8", b"no-such"),
        (".xlsx", "styles.xml", b"UTF-8", b"no-such"),
        (".ods", "content.xml", b"UTF-8", b"no-such"),
        (".xlsx", "sheet1.xml", rb'(t="s"><v>)0', rb"\g<1>99999"),
        (".xlsx", "sheet1.xml", b'r="A2"', b'r="A0"'),
    ],
)
def test_damage_inside_is_refused_plainly(tmp_path, suffix, part, pattern, new):
    path = rewritten(write_workbook(tmp_path / f"a{suffix}", {"S": ROWS}), part, pattern, new)
    assert "is damaged" in refusal("check", path)
