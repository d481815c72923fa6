"""Each case damages one file of a job that works, and runs commands on it."""

import csv
import io
import json
import re
import shutil
import warnings
import zipfile
from random import Random

from stressfield.intake.files.opening import read_grids
from stressfield.signoff.book import fingerprint
from tests.fuzz import damage
from tests.support.jobs import ROOT, STORED, run
from tests.support.workbooks import write_workbook

SHEETS = sorted((ROOT / "sample_logs" / "site-sheets").glob("*.csv"))
LABORATORY_SHEETS = sorted((ROOT / "tests" / "intake" / "laboratory-sheets").glob("*.[xo]*"))
SHORT = "short"  # the stored job's tendon that gives a third of its elongation


def attempt(*arguments):
    """It ends in a result or in a plain refusal, with no warning from a library."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        result = run(*arguments)
    assert result.exit_code in (0, 1) or (result.stderr.startswith("stressfield could not run") and not result.stdout)
    return result


def look_at(random, job, *options):
    checked = attempt("check", job, "--json", *options)
    if checked.exit_code == 2:
        return {}
    tendons = {each["tendon"]: each for each in json.loads(checked.stdout)["tendons"]}
    name, as_json = random.choice(list(tendons)), random.choice([(), ("--json",)])
    others = [
        ("check", job, *options),
        ("check", job, f"--tendon={name}", *options),
        ("predict", job, "--compare", *as_json, *options),
        ("losses", job, *as_json, *options),
        ("verify", job, *as_json),
        ("sign", job, "--by", "QA", *options),
    ]
    slow = [("calibrate", job, *as_json), ("check", job, "--fit")] * 4 + [
        (command, job, "--out", job.parent / "out", *options) for command in ("report", "predict")
    ]
    attempt(*random.choice(slow if random.random() < 0.1 else others))
    return tendons


def require_no_false_pass(random, job, *options):
    assert look_at(random, job, *options).get(SHORT, {}).get("verdict") != "pass"


def rewrite(path, change):
    path.write_bytes(change(path.read_bytes()))


def on_tables(change):
    def case(random, job):
        path = random.choice(sorted(job.rglob("*.csv")))
        if random.random() < 0.4:
            path = job = shutil.copy(random.choice(SHEETS), job.with_name("sheet.csv"))
        rewrite(path, lambda data: damage.table(random, data, change) if change else damage.raw(random, data))
        attempt("read", path, *random.choice([(), ("--json",)]))
        require_no_false_pass(random, job)

    return case


def laboratory_sheet(random, job):
    """A laboratory's test, by itself and in the job."""
    original = random.choice(LABORATORY_SHEETS)
    text = io.StringIO()
    csv.writer(text).writerows(read_grids(original, original.name, bool, encoding=None)[0][-1].rows)
    data = text.getvalue().encode()
    for _ in range(random.randint(1, 3)):
        data = damage.table(random, data, random.choice([damage.cell, damage.header, damage.new_column, damage.layout]))
    (job / "tests").mkdir()
    (path := job / "tests" / "lab.csv").write_bytes(data)
    attempt("read", path)
    attempt("calibrate", shutil.copy(path, job.with_name("lab.csv")), *random.choice([(), ("--json",)]))
    require_no_false_pass(random, job)


def workbook(random, job):
    rows = [line.split(",") for line in (job / "logs" / "monday.csv").read_text().splitlines()]
    (job / "logs" / "monday.csv").unlink()
    path = write_workbook(job / f"log{random.choice(['.xlsx', '.xls', '.ods'])}", {"log": rows}, [(1, 2, 2, 2)], [9])
    if path.suffix == ".xls" or random.random() < 0.2:
        rewrite(path, lambda data: damage.raw(random, data))
    else:
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        name = random.choice([name for name in parts if re.search("sheet|content|workbook|styles|Strings", name)])
        value = random.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', parts[name])))
        new = random.choice([damage.token(random), "XFD1048576", "A0", "ZZZZ9", "A1:XFD999999", "e", "s", "b"])
        parts[name] = parts[name][: value.start()] + new.encode() + parts[name][value.end() :]
        with zipfile.ZipFile(path, "w") as archive:
            for each in parts.items():
                archive.writestr(*each)
    require_no_false_pass(random, job)


def settings(random, job):
    change = random.choice([damage.settings] * 4 + [damage.raw])
    rewrite(job / random.choice(["job.toml"] * 5 + ["confirmed-forms.toml"]), lambda data: change(random, data))
    require_no_false_pass(random, job)


def as_json(random, data):
    return damage.raw(random, data) if random.random() < 0.2 else dumped(damage.nested(random, json.loads(data)))


def dumped(document):
    return json.dumps(document).encode()


def calibration(random, job):
    rewrite(job / "calibration.json", lambda data: as_json(random, data))
    require_no_false_pass(random, job, "--calibration", job / "calibration.json")


def jack_log(random, job):
    lines = (path := job / "logs" / "at-the-jack.jsonl").read_bytes().splitlines()
    at = random.randrange(len(lines))
    path.write_bytes(b"\n".join([*lines[:at], as_json(random, lines[at]), *lines[at + 1 :]]))
    require_no_false_pass(random, job)


def signoffs(random, job):
    """An edit shows. One made with new fingerprints cannot, but must still be survived."""
    signed = json.loads((path := job / "signoffs.json").read_bytes())
    if random.random() < 0.3:
        rewrite(path, lambda data: as_json(random, data))
        assert attempt("verify", job).exit_code or json.loads(path.read_bytes()) == signed
    else:
        damage.nested(random, random.choice(signed["entries"]))
        signed["last"] = None
        for entry in signed["entries"]:
            entry["previous"] = signed["last"]
            signed["last"] = entry["fingerprint"] = fingerprint(entry)
        path.write_bytes(dumped(signed))
        attempt("verify", job)
    require_no_false_pass(random, job)


CASES = {
    "quantities": on_tables(damage.cell),
    "headers": on_tables(damage.header),
    "columns": on_tables(damage.new_column),
    "layouts": on_tables(damage.layout),
    "bytes": on_tables(None),
    "laboratory": laboratory_sheet,
    "workbook": workbook,
    "settings": settings,
    "calibration": calibration,
    "jack_log": jack_log,
    "signoffs": signoffs,
}


def run_case(name, seed, folder):
    CASES[name](Random(f"{name} {seed}"), shutil.copytree(STORED, folder / "job"))
