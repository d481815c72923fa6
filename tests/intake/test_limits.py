"""Files that cannot be read get a plain message, quickly."""

import zipfile

import pytest
import xlsxwriter

from stressfield.intake.files import limits
from tests.support.jobs import document, refusal
from tests.support.workbooks import write_workbook

ROWS = [["tendon", "design_elongation [mm]", "elongation [mm]"], ["T", "100", "100"]]
OLD_EXCEL = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@pytest.mark.parametrize("command", ["check", "read"])
@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("scan.pdf", b"%PDF-1.7", "this is a PDF"),
        ("scan.csv", b"%PDF-1.7", "this is a PDF"),
        ("photo.jpg", b"\xff\xd8\xff\xe0", "this is a photo"),
        ("photo.png", b"\x89PNG\r\n", "this is a photo"),
        ("empty.xlsx", b"", "is empty"),
        ("blank.csv", b",,\r\n,,\r\n", "is empty"),
        ("export.xls", b"<html><table>", "a web page"),
        ("noise.xlsx", bytes(range(256)), "is damaged"),
        ("noise.xls", OLD_EXCEL + bytes(range(256)) * 8, "is damaged"),
        ("locked.xlsx", OLD_EXCEL + "EncryptedPackage".encode("utf-16-le"), "has a password"),
    ],
)
def test_what_is_no_table(tmp_path, command, name, content, message):
    (tmp_path / name).write_bytes(content)
    assert f"{name}: " in (problem := refusal(command, tmp_path / name)) and message in problem


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_a_workbook_cut_short_or_with_nothing_in_it(tmp_path, suffix):
    path = write_workbook(tmp_path / f"a{suffix}", {"S": ROWS})
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 3])
    assert "is damaged" in refusal("check", path)
    assert "is empty" in refusal("check", write_workbook(path, {"S": [[""]]}))


def test_a_photo_among_the_logs_is_listed_and_the_job_runs(job):
    folder = job(logs__a="\n".join(map(",".join, ROWS)))
    (folder / "logs" / "card.jpg").write_bytes(b"\xff\xd8\xff")
    assert document("check", folder)["not_read"] == [
        "logs/card.jpg: it is not a table. A PDF or a photo cannot be read"
    ]


def test_a_file_that_is_too_large(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MOST_BYTES + 10**6)
    assert "is 101 MB, and the limit is 100 MB" in refusal("check", tmp_path / "huge.csv")


def test_a_workbook_that_unpacks_too_far(tmp_path):
    path = write_workbook(tmp_path / "bomb.xlsx", {"S": ROWS})
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/pad.xml", "w") as part,
    ):
        for _ in range(limits.MOST_UNPACKED_BYTES // 10**7 + 1):
            part.write(bytes(10**7))
    assert "it unpacks to 410 MB" in refusal("check", path)


@pytest.mark.parametrize(
    ("row", "column", "what"), [(1_048_575, 0, "rows"), (0, 16_383, "columns"), (900_000, 400, "cells")]
)
def test_a_stray_cell_far_from_the_table(tmp_path, row, column, what):
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        book.add_worksheet().write(row, column, "x")
    assert f"{what}, and the limit is" in refusal("check", tmp_path / "far.xlsx")


@pytest.mark.parametrize(
    ("text", "what"), [("T,1\n" * 1_000_001, "rows"), ("tendon" + ",x" * 500, "columns")], ids=["rows", "columns"]
)
def test_a_text_file_with_too_many_rows_or_columns(job, text, what):
    assert f"{what}, and the limit is" in refusal("check", job(log=f"tendon,elongation\n{text}"))


@pytest.mark.parametrize("endless", ["-1" * 2000, "/" * 4000, "(" * 4000, " mm" * 1300], ids=lambda text: text[:3])
def test_an_endless_unit_spoils_only_its_own_tendon(job, endless):
    log = f"tendon,design_elongation [mm],elongation [mm]\nT,100,100 m{endless}\nU,100,100"
    assert [each["verdict"] for each in document("check", job(log=log))["tendons"]] == ["review", "pass"]
