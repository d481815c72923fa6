"""The forms that a job can take on disk."""

import csv
import io

import pytest
import xlsxwriter

from tests.support.jobs import STRAIGHT, by_name, document, outcome, refusal, run
from tests.support.statements import Like, stated, within

SCHEDULE = "tendon,design_elongation [mm]\n1.1,100\n1.10,200\n007,300\n"
LOG = "tendon,elongation [mm],remarks\n1.1,100.5,Süd\n1.10,180.5,\n"
VERDICTS = {"1.1": "pass", "1.10": "fail", "007": "not stressed"}


def verdicts(*arguments):
    return {name: tendon["verdict"] for name, tendon in by_name("check", *arguments).items()}


def workbook(path, **sheets):
    """Text in the first column stays text; other numbers are stored as numbers."""
    path.parent.mkdir(exist_ok=True)
    with xlsxwriter.Workbook(path, {"strings_to_numbers": True}) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(csv.reader(io.StringIO(text))):
                sheet.write_row(number, 1, row[1:])
                sheet.write_string(number, 0, "".join(row[:1]))
    return path


def test_a_folder_of_tables(job):
    assert verdicts(job(tendons=SCHEDULE, log=LOG)) == VERDICTS


def test_one_workbook(tmp_path):
    assert verdicts(workbook(tmp_path / "pour.xlsx", Tendons=SCHEDULE, log=LOG)) == VERDICTS


def test_workbooks_in_a_folder_under_any_name(tmp_path):
    workbook(tmp_path / "design.xlsx", tendons=SCHEDULE, cover="Canal bridge")
    workbook(tmp_path / "logs" / "monday.xlsx", first=LOG)
    (tmp_path / "logs" / "~$monday.xlsx").write_bytes(b"lock")
    assert verdicts(tmp_path) == VERDICTS


def test_one_table_that_is_both_schedule_and_log(job):
    folder = job(pour="Tendon,Design elongation (mm),elongation_mm\n1.1,100,100.5\n1.10,200,180\n007,300,")
    assert verdicts(folder / "pour.csv") == VERDICTS


def test_a_log_named_after_the_job_is_read_with_its_own(job):
    folder, extra = job(tendons=SCHEDULE, log=LOG), job(late="tendon,elongation [mm]\n007,300")
    assert verdicts(folder, extra / "late.csv", folder / "log.csv") == {**VERDICTS, "007": "pass"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_encodings_separators_and_decimal_commas(job, encoding, separator):
    folder = job(tendons=SCHEDULE)
    text = LOG.replace(",", separator).replace(".5", ".5" if separator == "," else ",5").replace("\n", "\r\n")
    (folder / "log.csv").write_bytes(text.encode(encoding))
    tendon = by_name("check", folder)["1.1"]
    assert (tendon["measured_mm"], tendon["remarks"]) == (100.5, ["Süd"])


def test_a_number_that_reads_both_ways_is_not_guessed(job):
    log = 'tendon,design_elongation [mm],force [kN],elongation [mm]\nT,100,"2,430",100'
    unclear = Like(
        "bad_cell.unclear_decimal_mark", "log.csv, cell C2", text="2,430", as_whole="2430", as_decimal="2.430"
    )
    assert unclear in within(stated("check", job(log=log))["T"].findings)
    assert stated("check", job('decimal = "."', log=log))["T"]["ends"]["A"]["jack_force_kN"] == 2430


def test_a_bad_cell_in_a_workbook_is_named_with_its_sheet(tmp_path):
    workbook(tmp_path / "tendons.xlsx", Sheet1=SCHEDULE)
    workbook(tmp_path / "logs" / "dec-14.xlsx", **{"Pour 3": "\n\ntendon,elongation [in]\n\n1.1,7 1/"})
    problem = Like("bad_cell.not_the_quantity", 'logs/dec-14.xlsx, sheet "Pour 3", cell B5', text="7 1/")
    assert stated("check", tmp_path)["1.1"].findings[0] == Like("bad_cell", problem=problem)


@pytest.mark.parametrize(("saved", "reason"), [("#DIV/0!", "spreadsheet_error"), ("", "formula_without_value")])
def test_a_formula_without_a_value_does_not_fall_back_on_the_default(job, saved, reason):
    folder = job(defaults=STRAIGHT, log="tendon,elongation [mm]\nT,100\nU,100")
    with xlsxwriter.Workbook(folder / "tendons.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["tendon", "T", "U"])
        sheet.write(0, 1, "length [m]")
        sheet.write_formula(1, 1, "=1/0", value=saved)
        sheet.write_formula(2, 1, "=10*2", value=20)
    tendons = stated("check", folder)
    assert (tendons["T"]["verdict"], tendons["U"]["verdict"]) == ("review", "pass")
    assert Like(f"bad_cell.{reason}") in within(tendons["T"].findings)


def test_a_fraction_that_excel_made_a_date_is_explained(job):
    tendon = stated("check", job(defaults=STRAIGHT, log="tendon,elongation [in]\nT,2026-01-04\nU,4"))["T"]
    assert Like("bad_cell.date_for_a_number", "log.csv, cell B2") in within(tendon.findings)


def test_a_comma_that_shifts_a_row_is_caught(job):
    tendon = by_name("check", job(defaults=STRAIGHT, log="tendon,dead_end [mm],elongation [mm]\nT,1,100,5"))["T"]
    assert outcome(tendon) == ("review", "bad_cell")


def test_what_is_passed_over_is_listed(job):
    folder = job(tendons=SCHEDULE, log="Pour 3\ntendon,elongation [mm],dead_edn\n1.1,100,2", menu="soup,bread")
    assert document("check", folder)["not_read"] == [
        "menu.csv: it has no header that is understood",
        "log.csv, row 1: a title or footer",
        'log.csv, column C, "dead_edn": Did you mean "dead_end"?',
    ]


def test_a_job_that_cannot_run_lists_all_its_problems_at_once(job):
    folder = job(
        'spec = "ashto"\ntolerence = "5 %"',
        'modulus = "195 MPa"\nmu = 20\nseating = 6',
        tendons="tendon,length,jack_force [tons]\nT,32,200",
        jacks="name,ram_area [cm2]\nJ,200",
        log="tendon,elongation [kN],date\nT,100,yesterday",
    )
    problems = refusal("check", folder)
    for expected in (
        'job.toml, spec: There is no rule called "ashto". Did you mean "aashto"?',
        'job.toml, tolerence: there is no such setting. Did you mean "tolerance"?',
        'job.toml, [defaults], modulus: "195 MPa" cannot be a modulus of steel. Did you mean 195 GPa?',
        'job.toml, [defaults], mu: "20" cannot be a friction coefficient. Did you mean 0.2?',
        'job.toml, [defaults], seating: "6" has no unit. Write it like 6 mm.',
        'tendons.csv, cell B1: "length" has no unit, and none is guessed. Put it in the header, such as "length [m]".',
        'tendons.csv, cell C1: "jack_force [tons]" is in tons, which come in three sizes.',
        'jacks.csv: no header row with a "jack" column',
        'log.csv, cell B1: "elongation [kN]": kN is not a unit for an elongation',
        'log.csv, cell C2: "yesterday" is not a date.',
    ):
        assert expected in problems


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("job.toml", b"format = 2", "is in format 2"),
        ("job.toml", b"seating = 6 mm", "needs quotation marks"),
        ("job.toml", b"mu = 0.2", "Move it under [defaults]"),
        ("job.toml", b'[defaults]\nspec = "morth"', "Move it to the top"),
        ("job.toml", b"systems = 3", "must be a heading"),
        ("tendons.xlsx", b"PK\x03\x04 cut short", "tendons.xlsx: this workbook is damaged"),
        ("tendons.tsv", b"tendon\nT", "each holds a tendons table"),
        ("log.csv", b"", "the file is empty"),
        ("log.csv", b"tendon,elongation [mm]\n", "no record to check"),
        ("log.csv", b"tendon,gotten [mm]\n1.1,100", 'needs a "reading" or an "elongation" column'),
        ("log.csv", b"tendon,elongation [mm]\n,100", "log.csv, row 2: the tendon has no name"),
        ("log.csv", b"tendon,elongation [mm],elongation [in]\n1.1,100,4", "could both be the elongation"),
        ("log.csv", b'tendon,elongation [mm],remarks\n1.1,100,"slow\n1.10,100,', "log.csv, row 2: a quotation mark"),
    ],
)
def test_files_that_stop_a_job(job, name, content, message):
    folder = job(tendons=SCHEDULE, log=LOG)
    (folder / name).write_bytes(content)
    assert message in refusal("check", folder)


def test_a_path_that_holds_no_job(tmp_path):
    assert "no such folder or file" in refusal("check", tmp_path / "missing")
    assert "no tendons were found" in refusal("predict", tmp_path)


def test_the_users_files_are_only_read(job):
    folder = job(defaults=STRAIGHT, tendons=SCHEDULE, log=LOG)
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert [run(command, folder).exit_code for command in ("predict", "check")] == [0, 1]
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
