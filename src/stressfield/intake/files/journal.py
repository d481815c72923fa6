"""Our own log of what is typed at the jack: one line of JSON an entry, only ever added to.

A later entry for the same step corrects an earlier one, which stays in the file and is shown as a remark.
"""

import json
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from stressfield.errors import JobError
from stressfield.intake.files.grid import Grid
from stressfield.intake.files.strict_json import parse_json
from stressfield.job.job import FORMAT, require_format
from stressfield.storage import alone_with, write_whole

FILE = "at-the-jack.jsonl"
_KIND = "stressfield jack log"
ABOUT, RELEASE = -1, 1000  # the steps that come before and after a pull's readings
STRAND = "strand_number"
MEASURED = ("pressure", "force", "reading", "reset_to", "elongation", "dead_end")
DESCRIBED = ("concrete_strength", "broken_wires", "operator", "remarks")
TYPED = ("jack", *MEASURED, *DESCRIBED)
_COLUMNS = ("tendon", "end", "pull", "stage", "jack", "date", "time", *MEASURED[:3], *MEASURED[4:], *DESCRIBED)

Entry = Mapping[str, Any]  # quantities are text, as typed and with their unit
Step = tuple[str, str, int, str, int]  # tendon, strand (empty for the whole tendon), pull, end and step


def journal_path(job: Path) -> Path:
    return job / "logs" / FILE if job.is_dir() else job.with_name(f"{job.name}.{FILE}")


def step_of(entry: Entry) -> Step:
    return entry["tendon"], entry.get(STRAND, ""), entry["pull"], entry["end"], entry["step"]


def read_entries(data: bytes, label: str) -> list[Entry]:
    lines = data.decode("utf-8-sig", errors="replace").rstrip().split("\n")
    entries: list[Entry] = []
    for number, line in enumerate(lines, 1):
        try:
            entry = parse_json(line)
        except ValueError:
            entry = None
        if number == 1 and isinstance(entry, dict) and entry.get("kind") == _KIND:
            require_format(entry, label)
        elif number > 1 and _is_whole(entry):
            entries.append(entry)
        else:
            raise JobError(
                f"{label}, line {number}: this is not an entry as we write them. Restore the file from a copy."
            )
    return entries


def _is_whole(entry: Any) -> bool:
    if not (isinstance(entry, dict) and entry.keys() >= {"tendon", "pull", "end", "step", "stage", "at"}):
        return False
    return all(type(value) is (int if key in ("pull", "step") else str) for key, value in entry.items())


def append(path: Path, entry: Entry) -> None:
    with alone_with(path):
        old = path.read_bytes() if path.exists() else json.dumps({"format": FORMAT, "kind": _KIND}).encode()
        write_whole(
            {path: b"%s\n%s\n" % (old.rstrip(), json.dumps(entry, ensure_ascii=False).encode(errors="replace"))}
        )


def by_step(entries: Sequence[Entry]) -> dict[Step, list[Entry]]:
    """Each step's entries, of which the last stands."""
    steps: dict[Step, list[Entry]] = {}
    for entry in entries:
        steps.setdefault(step_of(entry), []).append(entry)
    return steps


def corrections(entries: Sequence[Entry]) -> list[str]:
    """Filling in what was empty is none."""
    return [
        f"corrected at {new['at'][11:16]}: {key.replace('_', ' ')} was {old[key]}"
        for old, new in pairwise(entries)
        for key in TYPED
        if old.get(key) and old[key] != new.get(key)
    ]


def journal_grid(data: bytes, label: str) -> Grid:
    """As a log in our own columns, with each pull's steps in their order."""
    steps = by_step(read_entries(data, label))
    first_seen = {key: at for at, key in enumerate(dict.fromkeys(step[:4] for step in steps))}
    columns = (*_COLUMNS, STRAND) if any(strand for _, strand, *_ in steps) else _COLUMNS
    rows, names = [list(columns)], dict[int, str]()
    for step in sorted(steps, key=lambda step: (step[:3], step[4] == RELEASE, first_seen[step[:4]], step[4])):
        entry, began = steps[step][-1], steps[step][0]["at"]
        remarks = "; ".join(filter(None, (entry.get("remarks"), *corrections(steps[step]))))
        row = {**entry, "date": began[:10], "time": began[11:16], "remarks": remarks}
        rows.append([str(row.get(column, "")) for column in columns])
        if entry.get("reset_to"):
            row = {**row, "stage": "regrip", "reading": entry["reset_to"], "remarks": ""}
            rows.append([str(row.get(column, "")) for column in columns])
        names |= dict.fromkeys(range(len(names) + 2, len(rows) + 1), _step_name(step))
    return Grid(label, "", rows, "\t", row_names=names)


def _step_name(step: Step) -> str:
    """As the page shows it."""
    _, strand, pull, end, number = step
    name = {ABOUT: f"about pull {pull}", RELEASE: f"end of pull {pull}"}.get(
        number, f"{f'pull {pull}, ' * (pull > 1)}end {end}, step {number + 1}"
    )
    return f"strand {strand}, {name}" if strand else name
