"""Small jobs written to disk and run through the command line, as users run them."""

import json
from pathlib import Path
from textwrap import dedent

from typer.testing import CliRunner

from stressfield import load_job
from stressfield.cli.app import app

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests" / "promises" / "format-1"

# 1,000 kN stretches 20 m of this by exactly 100 mm when there is no friction.
STEEL = """
    strands = 10
    strand_area = "100 mm2"
    modulus = "200 GPa"
    jack_force = "1000 kN"
"""
STRAIGHT = STEEL + 'length = "20 m"\nangle = "0 rad"\nmu = 0\nwobble = "0 /m"\n'


def write_job(folder, toml="", defaults="", **tables):
    """Each table is CSV text; a name such as logs__monday is the file logs/monday.csv."""
    folder.mkdir(parents=True, exist_ok=True)
    if toml or defaults:
        (folder / "job.toml").write_text(f"{toml}\n[defaults]\n{defaults}", encoding="utf-8")
    for name, text in tables.items():
        path = folder / f"{name.replace('__', '/')}.csv"
        path.parent.mkdir(exist_ok=True)
        path.write_text(dedent(text).strip() + "\n", encoding="utf-8")
    return folder


def run(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def document(*arguments):
    result = run(*arguments, "--json")
    assert result.exit_code in (0, 1), result.stderr
    return json.loads(result.stdout)


def by_name(*arguments):
    return {tendon["tendon"]: tendon for tendon in document(*arguments)["tendons"]}


def refusal(*arguments):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


def outcome(tendon):
    return tendon["verdict"], *(finding["code"] for finding in tendon["findings"])


def question_codes(path):
    return [question.notice.code for question in load_job(path).questions]


def messages(tendon):
    return " ".join(finding["message"] for finding in tendon["findings"])


def steps(tendon, readings, end="A", forces=(200, 400, 600, 800, 1000), jack="J1"):
    """Rows for the header STEPPED."""
    return "".join(f"{tendon},{end},{jack},,{f},{r}\n" for f, r in zip(forces, readings, strict=True))


STEPPED = "tendon,end,jack,stage,force [kN],reading [mm]\n"
NO_GRIP = "jack,grip_length [mm]\nJ1,0\n"
