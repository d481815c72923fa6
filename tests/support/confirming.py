"""Running a command before and after `read --confirm`, and what may not change between the two."""

import json
from typing import NamedTuple

from tests.support.jobs import by_name, outcome, run

CONFIRMED = "confirmed-forms.toml"
NUMBERS = ("measured_mm", "predicted_mm", "deviation_pct", "elongation_mm")


class Result(NamedTuple):
    """A command's exit code and its JSON, which is empty if the files were refused."""

    exit_code: int
    document: dict
    error: str

    @property
    def tendons(self):
        return self.document.get("tendons", [])

    @property
    def questions(self):
        return [question["message"] for question in self.document.get("questions", [])]

    @property
    def numbers(self):
        """Each tendon's elongations and deviation, or the fitted friction of each system."""
        fitted = [system["parameters"] for system in self.document.get("systems", [])]
        return fitted or {tendon["tendon"]: [tendon.get(key) for key in NUMBERS] for tendon in self.tendons}


def result_of(*arguments):
    result = run(*arguments, "--json")
    return Result(result.exit_code, json.loads(result.stdout) if result.stdout.strip() else {}, result.stderr)


def confirm(path):
    """Accept every proposed answer. Returns what is printed."""
    return run("read", path, "--confirm").output


def confirmed(path):
    """Each tendon's outcome after confirming twice, since a second click must not clear what the first left open."""
    for _ in range(2):
        run("read", path, "--confirm")
    return {name: outcome(tendon) for name, tendon in by_name("check", path).items()}


def contents(folder):
    """The bytes of every file under a folder."""
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
