"""python -m tests.promises.surface adds what is new to surface.txt. A line there is never changed or removed."""

import inspect
import shutil
import tempfile
from itertools import count
from pathlib import Path

from typer.main import get_command

import stressfield
from stressfield.cli.app import app
from tests.support.friction_tests import run_of, schedule, table
from tests.support.jobs import ROOT, STORED, document, write_job

PINNED = Path(__file__).with_name("surface.txt")
# What the reference names of each result.
ATTRIBUTES = {
    "check": ("summary", "needs_attention"),
    "report": ("files", "warnings", "answer", "needs_attention"),
    "sign": ("signed", "already_signed", "need_decision", "not_stressed"),
    "verify": ("summary", "needs_attention"),
}


def commands():
    group = get_command(app)
    for name, command in {"stressfield": group, **group.commands}.items():
        places = count(1)
        for parameter in command.params:
            needed = " (required)" * parameter.required
            if parameter.param_type_name == "argument":
                yield f"command {name}: argument {next(places)}{needed}"
            else:
                takes = "" if parameter.is_flag else " VALUE" + "..." * parameter.multiple
                yield from (f"command {name}: {flag}{takes}{needed}" for flag in parameter.opts)


def keys(value, path=""):
    if isinstance(value, list):
        yield from (key for item in value for key in keys(item, f"{path}[]"))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys(item, f"{path}.{key}")


def documents(folder):
    job, bridge = shutil.copytree(STORED, folder / "job"), ROOT / "sample_logs" / "bridge"
    (job / "logs" / "later.csv").write_text("tendon,date,stage,force [kN]\nstepped,2026-12-18,liftoff,880")
    with (job / "coils.csv").open("a") as coils:
        coils.write("C2,100,200\n")
    tendons = (job / "tendons.csv").read_text()
    (job / "tendons.csv").write_text(tendons.replace("typed,G1,,", "typed,G1,C2,"))
    for command, *arguments in (
        ("read", job / "logs" / "monday.csv"),
        ("read", ROOT / "sample_logs" / "site-sheets" / "us-slab.csv"),
        ("predict", job, "--compare", "--out", folder / "cards"),
        ("check", job, "--spec", "sans-2001"),
        ("check", bridge, "--fit"),
        ("check", patterned(folder / "patterned")),
        ("check", dated(folder / "dated")),
        ("check", by_strand(folder / "strands")),
        ("calibrate", bridge),
        ("calibrate", ROOT / "calibration" / "bergfelt-1956", "--method", "bergfelt"),
        ("calibrate", one_tested(folder / "tested")),
        ("calibrate", ROOT / "tests" / "intake" / "laboratory-sheets" / "a11.xlsx"),
        ("losses", job),
        ("report", job, "--out", folder / "record"),
        ("verify", job),
        ("sign", job, "--by", "QA"),
    ):
        yield from (f"json {command}: {key}" for key in keys(document(command, *arguments)))


def one_tested(folder):
    """Load cells on one tendon, which needs both assumptions."""
    return write_job(folder, defaults='wobble = "0.002 /m"', tendons=schedule(), tests=table(run_of("middle")))


def patterned(folder):
    """One jack, used on one member only, reads 5 % short."""
    rows = (f"T{n},G{n % 2},J{n % 2},100,{100 - 5 * (n % 2) + n % 5 / 10}\n" for n in range(40))
    folder.mkdir()
    (folder / "log.csv").write_text("tendon,member,jack,design_elongation [mm],elongation [mm]\n" + "".join(rows))
    return folder


def dated(folder):
    """Enough days for a trend."""
    rows = (f"T{n},2026-12-{10 + n // 2},100,{100 - n % 3}\n" for n in range(20))
    folder.mkdir()
    (folder / "log.csv").write_text("tendon,date,design_elongation [mm],elongation [mm]\n" + "".join(rows))
    return folder


def by_strand(folder):
    folder.mkdir()
    (folder / "log.csv").write_text("tendon,strand_number,design_elongation [mm],elongation [mm]\nT,1,100,99")
    return folder


def python(folder):
    for name in stressfield.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(stressfield, name)):
            for place, each in enumerate(inspect.signature(function).parameters.values(), 1):
                default = "" if each.default is each.empty else f"={getattr(each.default, '__name__', each.default)!r}"
                how = "by name" if each.kind is each.KEYWORD_ONLY else f"in place {place}"
                yield f"python {name}({each.name}{default}) {how}"
    job = stressfield.load_job(shutil.copytree(STORED, folder / "python"))
    results = {name: getattr(stressfield, name)(job) for name in ("predict", "check", "calibrate", "losses")}
    results["verify"] = stressfield.verify(folder / "python")
    for name, result in results.items():
        yield from (f"python {name}().to_frame(): {column}" for column in result.to_frame())
    results["report"] = stressfield.report(results["check"], folder / "out")
    results["sign"] = stressfield.sign(results["check"], by="QA")
    for name, attributes in ATTRIBUTES.items():
        yield from (f"python {name}().{each}" for each in attributes if hasattr(results[name], each))


def offered(folder):
    return {*commands(), *documents(folder), *python(folder)}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        PINNED.write_text("\n".join(sorted(pinned() | offered(Path(scratch)))) + "\n", encoding="utf-8")
