import json
import os
import subprocess
import sys

import pytest

import stressfield
from sample_logs.production import Production
from tests.support.jobs import NO_GRIP, STEPPED, STRAIGHT, document, refusal, run, steps

LOG = "tendon,elongation [mm],remarks\ngood,100,hard pull\nodd,1OO,\nshort,90,\nshorter,80,\nwaiting,,"


def program(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env={**os.environ, **environment}, check=False)


def test_a_new_job_works_as_it_is(tmp_path):
    folder = tmp_path / "new job ü"
    assert [run(command, folder).exit_code for command in ("new", "predict", "check")] == [0, 0, 0]
    assert document("check", folder)["summary"] == {"pass": 2, "fail": 0, "review": 0, "not stressed": 1}


def test_new_overwrites_nothing(job):
    folder = job(log=LOG)
    assert "nothing is overwritten" in refusal("new", folder)
    assert [path.name for path in folder.iterdir()] == ["log.csv"]


def test_exit_status(job):
    folder = job(defaults=STRAIGHT, log=LOG)
    assert run("check", folder).exit_code == run("check", folder, "--json").exit_code == 1
    assert run("check", folder, "--exit-zero").exit_code == 0
    assert run("check", folder / "missing", "--exit-zero").exit_code == 2


def test_what_needs_attention_comes_first_and_the_basis_last(job):
    text = run("check", job(defaults=STRAIGHT, log=LOG)).stdout
    order = [
        "1 pass, 2 fail, 1 review, 1 not stressed",
        "shorter ",
        "short ",
        "odd ",
        "good ",
        "Remark: hard pull",
        "waiting ",
    ]
    places = [text.index(f"  {part}") for part in order] + [
        text.index(f"\n{part}\n") for part in ("Rule", "Assumed", "Not checked")
    ]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("toml", "shown"), [("", ("measured [in]", "3.88")), ('units = "SI"', ("measured [mm]", "98.4"))]
)
def test_values_are_shown_in_the_jobs_units(job, toml, shown):
    text = run("check", job(toml, STRAIGHT, log="tendon,elongation [in]\nT,3 7/8")).stdout
    assert all(part in text for part in shown)


def test_gravitational_units_are_shown(job):
    text = run(
        "predict", job('units = "gravitational"', STRAIGHT, tendons="tendon\nT", jacks="jack,ram_area [cm2]\nJ,250")
    ).stdout
    assert all(part in text for part in ("force [t]", "101.97", "J gauge [kg/cm2]", "408"))


def test_a_large_job_shows_the_first_200_that_need_attention(job):
    folder = job(
        defaults=STRAIGHT,
        log="tendon,elongation [mm]\n" + "".join(f"T{n},{80 if n < 230 else 100}\n" for n in range(300)),
    )
    brief, whole = run("check", folder).stdout, run("check", folder, "--all").stdout
    assert (brief.count("FAIL"), brief.count("  pass  ")) == (200, 0)
    assert "30 more that need attention, and 70 that do not" in brief
    assert (whole.count("FAIL"), whole.count("  pass  ")) == (230, 70)


def test_one_tendons_working_runs_from_its_cells_to_its_verdict(job):
    log = STEPPED + steps("T", (38, 56, 74, 92, 110)) + steps("U", (20, 40, 60, 80, 100))
    folder = job(defaults=STRAIGHT, tendons="tendon,length [m]\nU,20\nT,20", log=log, jacks=NO_GRIP)
    text = run("check", folder, "--tendon", "T").stdout
    parts = [
        "tendons.csv, cell B3",
        "log.csv, row 6",
        "72.0 mm",
        "18.0 mm",
        "90.0 mm / 100.0 mm - 1 = -10.00 %",
        "\n  FAIL",
    ]
    assert [text.index(part) for part in parts] == sorted(text.index(part) for part in parts)
    assert "row 7" not in text
    assert 'no tendon "V"' in refusal("check", folder, "--tendon", "V")


@pytest.mark.parametrize("tendon", ["good", "odd", "waiting"])
def test_every_kind_of_tendon_has_a_working(job, tendon):
    assert f"tendon {tendon}, " in run("check", job(defaults=STRAIGHT, log=LOG), "--tendon", tendon).stdout


def test_users_text_stays_text(job):
    text = run(
        "check", job(defaults=STRAIGHT, log='tendon,elongation [mm],remarks\n[red]T[/],80,"\x1b[2Jone\ntwo"')
    ).stdout
    assert "[red]T[/]" in text and "[2Jone two" in text and "\x1b" not in text


def test_a_console_that_cannot_spell_a_name_still_gets_the_verdicts(job):
    folder = job(defaults=STRAIGHT, log="tendon,elongation [mm]\n钢束1,100")
    plain, as_json = (
        program("-m", "stressfield", "check", folder, *flag, PYTHONIOENCODING="cp1252") for flag in ((), ("--json",))
    )
    assert (plain.returncode, plain.stderr) == (0, b"") and b"1 pass" in plain.stdout
    assert json.loads(as_json.stdout)["tendons"][0]["tendon"] == "钢束1"


def test_check_imports_nothing_slow(job):
    drifting = job(**Production(drift=1.0).job(0))
    imports = program("-X", "importtime", "-m", "stressfield", "check", drifting).stderr.decode()
    assert " numpy\n" in imports.replace("\r", "")
    assert not [name for name in ("lmfit", "matplotlib", "scipy", "pandas") if name in imports]


def test_the_python_api_gives_frames(job):
    loaded = stressfield.load_job(job(defaults=STRAIGHT, log=LOG))
    frame = stressfield.check(loaded, tolerance=10).to_frame().set_index("tendon")
    assert frame["verdict"].tolist() == ["pass", "review", "pass", "fail", "not stressed"]
    assert frame.loc["short", "deviation_pct"] == pytest.approx(-10)
    assert stressfield.predict(loaded).to_frame()["A_elongation_mm"].tolist() == pytest.approx([100] * 5)
