"""The manual's commands and examples work as they are printed, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

import stressfield
from stressfield.intake.schema.tables import FORM_FIELDS, ON_CARDS, TABLES
from stressfield.intake.settings import _SETTINGS
from stressfield.intake.words.language import language_codes
from tests.promises.surface import commands
from tests.support.browser import server
from tests.support.jobs import ROOT, by_name, document, run, write_job

PAGES = {path.stem: path.read_text(encoding="utf-8") for path in sorted((ROOT / "docs").glob("*.md"))}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.S)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for folder in ("sample_logs", "calibration"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")])
def test_each_pages_commands_in_turn(checkout, page):
    if page != "first-shift":
        run("new", "my-job")
    if page == "own-sheets":
        (checkout / "pour-3.csv").write_text(*blocks(page, "csv"))
    for program, *arguments in map(shlex.split, "".join(blocks(page, "sh")).splitlines()):
        assert program == "stressfield"
        if arguments[0] == "serve":
            with server(checkout / "jobs", *arguments[1:]) as address:
                assert b"sample" in build_opener(ProxyHandler({}), HTTPCookieProcessor()).open(address).read()
        else:
            result = run(*arguments)
            assert result.exit_code in (0, 1) and result.stdout, (arguments, result.stderr)


def test_the_python_example(checkout, capsys):
    (checkout / "example.py").write_text("".join(blocks("reference", "python")))
    runpy.run_path("example.py")
    assert re.findall(r"\b[BTD]\d\b", capsys.readouterr().out) == ["B3", "B6"]  # the planted faults


def test_the_job_of_one_table(sheet):
    tendons = by_name("check", sheet(*blocks("first-shift", "csv")))
    assert [each["deviation_pct"] for each in tendons.values()] == pytest.approx([5, -300 / 31])


def test_the_job_file(tmp_path):
    tendons = "tendon,length [m],angle [rad],jack_force [kN]\nT,10,0,2000"
    folder = write_job(tmp_path, tendons=tendons)
    (folder / "job.toml").write_text(*blocks("job-files", "toml"), encoding="utf-8")
    mean_force = 0.98 * 2000e3 * (1 - 0.016 / 2)
    assert by_name("predict", folder)["T"]["elongation_mm"] == pytest.approx(mean_force * 1e4 / (1680 * 195e3), 1e-4)


def test_the_sheet_with_questions_prints_what_the_page_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pour-3.csv").write_text(*blocks("own-sheets", "csv"))
    for script, shown in zip(blocks("own-sheets", "sh"), blocks("own-sheets", "text"), strict=True):
        results = [run(*shlex.split(line)[1:]) for line in script.splitlines()]
        assert shown in results[-1].stdout


def test_the_manual_names_every_column_setting_and_language():
    columns = {*FORM_FIELDS, *(name for table in TABLES.values() for name in table.fields), *_SETTINGS}
    named = set(re.findall(r'`"?(\w+)', PAGES["job-files"] + PAGES["losses"] + PAGES["own-sheets"]))
    assert {*columns, *language_codes()} - named == set(ON_CARDS)


def test_the_mapping(sheet):
    sheet("\n".join(blocks("own-sheets", "toml")), name="forms.toml")
    path = sheet("Domkraft:;D1\n\nKabel nr;Beräknad;L1;L2;Anm;\nK1;100;30,5;110,5;;x")
    (tendon,) = document("check", path)["tendons"]
    assert (tendon["tendon"], tendon["measured_mm"]) == ("K1", pytest.approx(100))


def test_the_reference_names_every_flag_and_python_name():
    flags = {flag for line in commands() for flag in re.findall(r"--[\w-]+", line)}
    named = set(re.findall(r"(?:`| (?=--))([\w-]+)", PAGES["reference"]))
    assert {*flags, *stressfield.__all__} - named == set()


@pytest.mark.parametrize("path", [*ROOT.glob("*.md"), *ROOT.glob("[cds]*/*.md")], ids=lambda path: path.stem)
def test_links(path):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text(encoding="utf-8")):
        file = path.parent / target if target else path
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
