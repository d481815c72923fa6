"""An edit to any one input after signing is reported, and is named."""

import json
import shutil

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from tests.signoff.test_across_versions import ACCEPT, append, edit, insert_a_row, printed, states
from tests.support.jobs import ROOT, STRAIGHT, by_name, refusal, run

LOG = "tendon,jack,date,elongation [mm]\nT,J1,2026-12-14,100"
GRIP = "jack,grip_length [mm]\nJ1,400"
STRANDS = "tendon,strand_number,elongation [mm]\nT,1,99\nT,2,100\nT,3,101"
# 100 kN on one strand of 100 mm2 stretches 20 m by 100 mm.
THREE_STRANDS = STRAIGHT.replace("strands = 10", "strands = 3").replace("1000 kN", "300 kN")
UNCOUNTED = STRAIGHT.replace("strands = 10", "").replace("1000 kN", "100 kN")


def sign(path):
    """With a decision, which any verdict can have."""
    assert run("sign", path, "--by", "Designer", "--tendon", "T", *ACCEPT).exit_code == 0
    assert states(path) == {"T": ("current", None)}


def changes(path, name="T"):
    tendon = by_name("verify", path)[name]
    assert tendon["signed"] == "changed" and run("verify", path).exit_code == 1
    return [tuple(change.values()) for change in tendon["changes"] if change["where"] != "result"]


@pytest.mark.parametrize(
    ("column", "old", "new", "change"),
    [
        ("min_elongation [mm]", "94", "95", ("min_elongation_mm", 94, 95)),
        ("min_elongation [mm]", "94", "", ("min_elongation_mm", 94, None)),
        ("max_elongation [mm]", "106", "105", ("max_elongation_mm", 106, 105)),
        ("site_tolerance [%]", "5", "6", ("site_tolerance_pct", 5, 6)),
        ("design_basis", "before seating", "after seating", ("design_basis", None, "after seating")),
        ("design_from [%]", "10", "20", ("design_from_pct", 10, 20)),
        ("design_includes_jack", "no", "unknown", ("design_includes_jack", "no", "unknown")),
        ("strand_by_strand", "no", "yes", ("strand_by_strand", None, "yes")),
    ],
)
def test_a_value_of_the_schedule(job, column, old, new, change):
    header = f"tendon,design_elongation [mm],{column}\n"
    folder = job(defaults=STRAIGHT, tendons=f"{header}T,100,{old}", log=LOG)
    sign(folder)
    (folder / "tendons.csv").write_text(f"{header}T,100,{new}")
    assert changes(folder)[0] == ("schedule", *change)


@pytest.mark.parametrize(
    ("column", "first", "old", "new", "change"),
    [
        ("elongation_basis", *["before seating"] * 2, "after seating", ("elongation_basis", None, "after seating")),
        ("elongation_from [%]", "10", "20", "30", ("elongation_from_pct", 20, 30)),
        ("elongation_includes_jack", "no", "no", "yes", ("elongation_includes_jack", None, "yes")),
        ("valid_until", "2027-01-15", "2027-01-15", "2027-02-15", ("valid_until", "2027-01-15", "2027-02-15")),
    ],
)
def test_a_value_on_a_row(job, column, first, old, new, change):
    rows = f"tendon,end,date,elongation [mm],{column}\nT,A,2026-12-14,97,{first}\nT,B,2026-12-14,3,"
    folder = job(defaults=STRAIGHT, log=rows + old)
    sign(folder)
    (folder / "log.csv").write_text(rows + new)
    assert changes(folder) == [("end B, row 1", *change)]


def test_the_sheets_own_result(job):
    folder = job(
        defaults=STRAIGHT, log="tendon,force [kN],reading [mm],worked_elongation [mm]\nT,200,20,\nT,1000,100,100"
    )
    sign(folder)
    edit(folder / "log.csv", "100,100", "100,100.2")
    assert changes(folder) == [("end A, row 2", "worked_elongation_mm", 100, 100.2)]


def test_a_sum_on_the_sheet_that_no_longer_follows(job):
    log = "tendon,elongation [mm],Twice [mm]\nT,100,200\nU,101,202\nV,99,198"
    folder = job(defaults=STRAIGHT, log=log)
    (folder / "forms.toml").write_text(
        '[[forms]]\n[forms.columns]\ntendon = "tendon"\n"elongation [mm]" = "elongation [mm]"\n'
        '"Twice [mm]" = "working [mm]"\n[forms.formulas]\n"Twice [mm]" = "each row: 2 * {elongation [mm]}"\n'
    )
    sign(folder)
    edit(folder / "log.csv", "200", "220")
    assert changes(folder) == [("holds", "calculation_errors", None, 1)]


def test_a_last_day_on_a_row_with_no_reading(job):
    log = "tendon,date,elongation [mm],valid_until\nT,2026-12-14,100,\nT,2026-12-14,,2027-01-15"
    folder = job(defaults=STRAIGHT, log=log)
    sign(folder)
    edit(folder / "log.csv", "2027-01", "2027-02")
    assert changes(folder) == [("end A, row 1", "valid_until", "2027-01-15", "2027-02-15")]


def test_the_last_day_of_a_certificate(job):
    folder = job(defaults=STRAIGHT, jacks="jack,valid_until\nJ1,2027-01-15", log=LOG)
    sign(folder)
    edit(folder / "jacks.csv", "2027-01", "2027-02")
    assert changes(folder) == [("equipment", "jack J1 valid_until", "2027-01-15", "2027-02-15")]


@pytest.mark.parametrize(
    ("default", "log"),
    [
        ('design_includes_jack = "yes"', LOG),
        ('design_includes_jack = "unknown"', LOG),
        ("", "tendon,jack,end,elongation [mm],elongation_includes_jack\nT,J1,A,97,no\nT,J1,B,3,yes"),
    ],
)
def test_the_grip_length_where_an_elongation_may_include_the_jack(job, default, log):
    folder = job(defaults=f'{STRAIGHT}design_elongation = "100 mm"\n{default}', jacks=GRIP, log=log)
    sign(folder)
    edit(folder / "jacks.csv", "400", "450")
    assert changes(folder) == [("equipment", "jack J1 included grip_length_mm", 400, 450)]


def test_what_does_not_bear_on_a_tendon_changes_nothing(job):
    folder = job('strand_tolerance = "10 %"', STRAIGHT, jacks=GRIP, log=LOG)
    sign(folder)
    edit(folder / "jacks.csv", "400", "450")
    edit(folder / "job.toml", "10 %", "12 %")
    assert states(folder) == {"T": ("current", None)}


def test_a_tendon_with_none_of_the_later_inputs_has_the_keys_of_the_first_release(tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "promises" / "signed-by-0.1.0", tmp_path / "job")
    run("sign", folder, "--by", "Second signer")
    entries = json.loads((folder / "signoffs.json").read_bytes())["entries"]
    first = {record["tendon"]: record for entry in entries[:-1] for record in entry["tendons"]}
    assert len(entries[-1]["tendons"]) == len(first) == 5
    for record in entries[-1]["tendons"]:
        assert "holds" not in record
        assert all(record[part] == first[record["tendon"]][part] for part in ("schedule", "equipment", "readings"))


def test_a_limit_that_a_later_file_gives_to_a_tendon_of_the_first_release(tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "promises" / "signed-by-0.1.0", tmp_path / "job")
    (folder / "logs" / "wednesday.csv").write_text("tendon,min_elongation [mm],elongation [mm]\ngood,90,\nlater,90,96")
    assert changes(folder, "good") == [("schedule", "min_elongation_mm", None, 90)]
    # Without the signed bytes, it cannot be told from a limit that 0.1.0 did not read.
    insert_a_row(folder)
    assert states(folder)["good"] == ("current", None)


@pytest.fixture
def by_strand(job):
    folder = job('strand_tolerance = "10 %"', THREE_STRANDS, log=STRANDS)
    assert run("sign", folder, "--by", "QA").exit_code == 0
    return folder


def test_strands_may_be_sorted(by_strand):
    assert run("verify", by_strand).exit_code == 0
    (by_strand / "log.csv").write_text("tendon,strand_number,elongation [mm]\nT,3,101\nT,1,99\nT,2,100")
    assert run("verify", by_strand).exit_code == 0


@pytest.mark.parametrize(
    ("file", "old", "new", "change"),
    [
        ("log.csv", "T,2,100", "T,2,102", ("strand 2, end A, row 1", "elongation_mm", 100, 102)),
        ("log.csv", "T,3,", "T,4,", ("end A, row 1", "strand_number", 3, 4)),
        ("log.csv", "T,3,101", "T,3,101\nT,4,", ("schedule", "strands_left_blank", None, "4")),
        ("job.toml", "10 %", "12 %", ("rule", "strand_tolerance_pct", 10, 12)),
        ("job.toml", 'strand_tolerance = "10 %"', "", ("rule", "strand_tolerance_pct", 10, None)),
        ("job.toml", "strands = 3", "", ("schedule", "strands_stated", "yes", "no")),
    ],
)
def test_an_edit_to_a_tendon_stressed_strand_by_strand(by_strand, file, old, new, change):
    edit(by_strand / file, old, new)
    assert changes(by_strand) == [change]


def test_two_strands_that_swap_their_values_are_both_named(by_strand):
    (by_strand / "log.csv").write_text("tendon,strand_number,elongation [mm]\nT,1,101\nT,2,100\nT,3,99")
    assert [where for where, *_ in changes(by_strand)] == ["strand 1, end A, row 1", "strand 3, end A, row 1"]
    assert "strand 1, end A, row 1: elongation was 99.0 mm, and is 101.0 mm." in printed("verify", by_strand)


def test_moving_the_row_that_lets_the_strands_down(job):
    header, strands, released = "tendon,strand_number,stage,elongation [mm]\n", "T,1,,99\nT,2,,101\n", "T,,released,\n"
    folder = job(defaults=UNCOUNTED, log=header + released + strands)
    sign(folder)
    (folder / "log.csv").write_text(header + strands + released)
    assert ("strand 1, end A, row 1", "let_down", None, "yes") in changes(folder)


def test_a_new_number_for_a_strand_does_not_meet_an_order_to_restress(job):
    folder = job(defaults=THREE_STRANDS, log=STRANDS.replace("T,3,", "T,4,"))
    run("sign", folder, "--by", "Designer", "--tendon", "T", "--decision", "re-stress", "--reason", "In doubt")
    edit(folder / "log.csv", "T,4,", "T,3,")
    assert "needs the engineer's decision" in refusal("sign", folder, "--by", "QA", "--tendon", "T")


def test_stating_the_one_strand_of_a_tendon_with_no_force(job):
    folder = job(defaults='design_elongation = "100 mm"\n', log=LOG)
    sign(folder)
    append(folder / "job.toml", "strands = 1")
    assert changes(folder) == [("schedule", "strands_stated", None, "yes")]


HEADER = ("tendon", "end", "design_elongation [mm]", "elongation [mm]", "remarks")
ROWS = (("T", "A", 100, 97), ("T", "B", 100, 3), ("U", "A", 120, 120))


def save(path, rows=ROWS, header=HEADER, struck=(), notes=(), texts=()):
    book = openpyxl.Workbook()
    for row in (header, *rows):
        book.active.append(row)
    for cell in struck:
        book.active[cell].font = Font(strike=True)
    for cell, text in notes:
        book.active[cell].comment = Comment(text, "Crew")
    for cell, text in texts:
        book.active[cell] = text
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("hold", "where", "key", "value"),
    [
        ({"struck": ["C3", "D3"]}, "end B, row 1", "struck_out", "yes"),
        ({"notes": [("D2", "Wire broke")]}, "holds", "note", "Wire broke"),
        ({"texts": [("E2", "Wire broke")]}, "end A, row 1", "remarks", "Wire broke"),
        ({"texts": [("A7", "Wire broke in tendon T")]}, "holds", "note", "Wire broke in tendon T"),
    ],
)
def test_a_hold_that_is_added_or_removed(tmp_path, hold, where, key, value):
    path = save(tmp_path / "log.xlsx")
    sign(path)
    assert changes(save(path, **hold)) == [(where, key, None, value)]
    sign(path)
    assert changes(save(path)) == [(where, key, value, None)]


def test_a_struck_row_of_the_schedule(job):
    folder = job(defaults=STRAIGHT, log=LOG)
    schedule = {"header": ("tendon", "design_elongation [mm]"), "rows": [("T", 100)]}
    save(folder / "tendons.xlsx", **schedule)
    sign(folder)
    save(folder / "tendons.xlsx", **schedule, struck=["A2", "B2"])
    assert changes(folder) == [("holds", "struck_out_rows", None, 1)]


def test_holds_move_with_their_rows_and_not_to_another(tmp_path):
    path = save(tmp_path / "log.xlsx", struck=["D3"], notes=[("D2", "Wire broke")])
    sign(path)
    save(path, (ROWS[2], *ROWS[:2]), struck=["D4"], notes=[("D3", "Wire broke")])
    assert states(path) == {"T": ("current", None)}
    save(path, struck=["D2"], notes=[("D2", "Two wires broke")])
    assert [key for _, key, *_ in changes(path)] == ["struck_out", "struck_out", "note"]
