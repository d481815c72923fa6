import hashlib
import re
import shutil

import openpyxl
import pytest
import typst
from pypdf import PdfReader

from stressfield.reporting.formats import pdf
from tests.support.jobs import ROOT, STRAIGHT, document, refusal, run
from tests.support.reports import pages, sheet_rows

LOG = "tendon,member,date,elongation [mm]\nP1,G1,2026-12-14,100\nP2,G1,2026-12-15,98.5\nX,G2,2026-12-15,{}"


def answer(folder, *options):
    return document("report", folder, "--out", folder / "out", *options)["answer"].removeprefix(
        "May we cut and grout? "
    )


def test_the_bridges_record(tmp_path):
    bridge = ROOT / "sample_logs" / "bridge"
    assert run("report", bridge, "--out", tmp_path).exit_code == 1
    text = pages(tmp_path / "report.pdf")
    for part in ("Canal bridge", "2026-12-14 to 2026-12-15", "aci-318", "Only web L, web R.", "B3", "T6", "Signature"):
        assert part in text[0]
    assert all(f"Page {number} of {len(text)}" in page for number, page in enumerate(text, 1))
    whole = " ".join(text)
    assert hashlib.sha256((bridge / "jacks.csv").read_bytes()).hexdigest() in whole.replace(" ", "")
    assert re.findall(r"Tendon (\w+): (?:FAIL|REVIEW)", whole) == ["B3", "B6", "D2", "T3"]
    for part in ("Jacks and their certificates", "[systems.19S15]", "integral of F", "Blockage", "force after seating"):
        assert part in whole
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert not re.search(r'(src|href)="(?!data:|#)', page)


def test_may_we_cut_and_grout(job):
    assert answer(job(defaults=STRAIGHT, log=LOG.format(100))).startswith("Yes.")
    assert answer(job(defaults=STRAIGHT, log=LOG.format(""))).startswith("Only G1. 1 tendon still to be stressed")
    folder = job(defaults=STRAIGHT, log=LOG.format(90))
    assert answer(folder).startswith("Only G1. 1 tendon must not be cut")
    assert answer(folder, "--member", "G2").startswith("No.")
    run("sign", folder, "--by", "Eng", "--tendon", "X", "--decision", "re-stress", "--reason", "short")
    assert answer(folder, "--member", "G2").startswith("No.")
    run("sign", folder, "--by", "Eng", "--tendon", "X", "--decision", "accept", "--reason", "lift-off was right")
    assert answer(folder).startswith("Yes.")
    whole = " ".join(pages(folder / "out" / "report.pdf"))
    assert all(
        part in whole for part in ("Tendon X: FAIL", "Decision by Eng: accept. Reason: lift-off was right", "re-stress")
    )
    (folder / "log.csv").write_text(LOG.format(91))
    assert answer(folder).startswith("Only G1.")
    (folder / "signoffs.json").write_text("{")
    assert answer(folder, "--member", "G1").startswith("No. signoffs.json is broken")


def test_a_limited_report_hides_nothing_that_bears_on_its_members(job):
    folder = job(defaults=STRAIGHT, log=LOG.format(100).replace("98.5", "80"))
    assert answer(folder, "--day", "2026-12-14").startswith("No.")
    assert [row["tendon"] for row in sheet_rows(folder / "out" / "report-2026-12-14.xlsx", "Tendons")] == ["P1"]
    assert "The days on record are: 2026-12-14, 2026-12-15" in refusal(
        "report", folder, "--out", folder, "--day", "2026-12-16"
    )
    stray = job(defaults=STRAIGHT, tendons="tendon,member\nP1,G1", log="tendon,elongation [mm]\nP1,100\nPl,80")
    assert answer(stray, "--member", "G1").startswith("No. The schedule gives no member for Pl")


def test_the_workbook_has_real_numbers_in_the_jobs_units(job):
    folder = job('units = "US"', STRAIGHT, log=LOG.format(90))
    answer(folder)
    rows = sheet_rows(folder / "out" / "report.xlsx", "Tendons")
    assert [row["measured [in]"] for row in rows] == pytest.approx([100 / 25.4, 98.5 / 25.4, 90 / 25.4])
    assert [row["deviation [%]"] for row in rows] == pytest.approx([0, -1.5, -10], abs=1e-6)
    sheet = openpyxl.load_workbook(folder / "out" / "report.xlsx")["Tendons"]
    assert sheet.freeze_panes == "B2" and sheet.auto_filter.ref.endswith("4")
    assert PdfReader(folder / "out" / "report.pdf").pages[0].mediabox.width == 612  # Letter


def test_page_one_holds_the_signatures_and_headers_repeat_however_long_the_names(job):
    name = "Viaduct-north-abutment-WWWW-" * 3
    rows = "".join(f"{name}{n},{name}{n % 30},{80 if n < 12 else 100 if n < 100 else ''}\n" for n in range(130))
    folder = job(f'name = "{name * 2}"\nspec = "en-13670"', STRAIGHT, log=f"tendon,member,elongation [mm]\n{rows}")
    answer(folder, "--paper", "letter")
    text = pages(folder / "out" / "report.pdf")
    assert "Signature" in text[0] and all("deviation verdict" in page for page in text[1:4])


def test_users_text_stays_text(job):
    names = ["=1+1", "<b>x</b>", "#panic() $x$ *a*", "<r>x</r>", "Câble-ü", "http://a.b"]
    log = "tendon,elongation [mm],remarks\n" + "".join(f"{name},80,{name}\n" for name in names)
    folder = job('name = "<script>alert(1)</script>"', STRAIGHT, log=log)
    answer(folder)
    whole, page = (
        " ".join(pages(folder / "out" / "report.pdf")),
        (folder / "out" / "report.html").read_text(encoding="utf-8"),
    )
    assert all(f"Tendon {name}: FAIL" in whole for name in names)
    assert "<b>" not in page and "<script>alert" not in page and "&lt;b&gt;x" in page
    cells = [row[0] for row in openpyxl.load_workbook(folder / "out" / "report.xlsx")["Tendons"].iter_rows(min_row=2)]
    assert [(cell.value.strip(), cell.data_type, cell.hyperlink) for cell in cells] == [
        (name, "s", None) for name in names
    ]


def test_a_missing_font_is_named(job, monkeypatch):
    monkeypatch.setattr(pdf, "_fonts", lambda: typst.Fonts(include_system_fonts=False))
    folder = job(defaults=STRAIGHT, log="tendon,elongation [mm]\n钢é1,80")
    (warning,) = document("report", folder, "--out", folder)["warnings"]
    assert "U+94A2" in warning and "Noto Sans CJK" in warning
    assert "Tendon [U+94A2]é1" in " ".join(pages(folder / "report.pdf"))


@pytest.mark.parametrize("place", ["", "logs", "out"])
def test_a_report_is_never_read_back(job, place):
    folder = job(defaults=STRAIGHT, log=LOG.format(90))
    before = document("check", folder)
    for _ in range(2):
        assert run("report", folder, "--out", folder / place).exit_code == 1
    renamed = shutil.copy(folder / place / "report.xlsx", folder / "monday.xlsx")
    assert document("check", folder) == before
    assert "this is a report" in refusal("check", renamed)


@pytest.mark.parametrize(
    ("name", "message"), [("report.xlsx", "is not a report of ours"), ("~$report.xlsx", "is open in Excel")]
)
def test_nothing_is_written_over_an_input_or_an_open_workbook(job, tmp_path, name, message):
    folder, out = job(defaults=STRAIGHT, log=LOG.format(90)), tmp_path / "out"
    run("report", folder, "--out", out)
    (out / name).write_bytes(b"theirs")
    before = {path: path.read_bytes() for path in out.iterdir()}
    (folder / "log.csv").write_text(LOG.format(100))
    assert message in refusal("report", folder, "--out", out)
    assert {path: path.read_bytes() for path in out.iterdir()} == before


@pytest.mark.parametrize(
    "name", ["us-slab.csv", "china-two-ends.csv", "india-card.csv", "us-bridge-tails.csv", "logger"]
)
def test_every_kind_of_sheet_gives_a_record(tmp_path, name):
    path = ROOT / "sample_logs" / "site-sheets" / name
    run("report", path, "--out", tmp_path, "--tolerance", "0.5")
    checked = document("check", path, "--tolerance", "0.5")["tendons"]
    assert [row["verdict"] for row in sheet_rows(tmp_path / "report.xlsx", "Tendons")] == [
        each["verdict"] for each in checked
    ]


@pytest.mark.parametrize("member", ["", "g 1"])
def test_a_fail_with_its_member_left_out_or_typed_otherwise_holds_the_member(job, member):
    assert answer(job(defaults=STRAIGHT, log=LOG.format(80).replace("G2", member)), "--member", "G1").startswith("No.")


def test_an_unusable_record_does_not_switch_the_group_limit_off(job):
    folder = job('spec = "en-13670"', STRAIGHT, log="tendon,elongation [mm]\nT1,88\nT2,87\nT3,smudged")
    run("sign", folder, "--by", "Eng", "--tendon", "T3", "--decision", "accept", "--reason", "lift-off")
    assert answer(folder).startswith("No. 2 tendons must not be cut")


def test_a_file_that_may_hold_records_is_named_in_the_answer(job):
    folder = job(defaults=STRAIGHT, log=LOG.format(100), **{"day 2__log": LOG.format(70)})
    assert re.match(r"Yes, on the files that were read.*Not read: day 2/", answer(folder))


@pytest.mark.parametrize("suffix", ["xlsx", "pdf", "html"])
def test_a_report_that_someone_has_edited_is_kept(job, suffix):
    folder = job(defaults=STRAIGHT, log=LOG.format(100))
    answer(folder)
    path = folder / "out" / f"report.{suffix}"
    openpyxl.load_workbook(path).save(path) if suffix == "xlsx" else path.write_bytes(path.read_bytes() + b"\n% signed")
    assert "was changed or signed since" in refusal("report", folder, "--out", folder / "out")
