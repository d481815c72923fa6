"""The questions about a job's forms, and what its sheets say against their records, for the job's tendons."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np

from stressfield.arrays import IntArray
from stressfield.intake.building.assembly import Assembly
from stressfield.intake.files.strict_json import parse_json
from stressfield.intake.files.text_files import decode
from stressfield.intake.forms import ReadTable
from stressfield.intake.propose.draft import OpenQuestion
from stressfield.job.log import Log
from stressfield.job.notices import Hold, Question
from stressfield.job.source import InputFile
from stressfield.job.tendons import Tendons

SIGNOFF_FILE = "signoffs.json"
_BEFORE_CONFIRMING = "0.1.0"  # the release that asked no questions
_ABOUT_A_JACK = ("trouble_in_a_note", "rule_or_report", "limit_in_a_note")  # any tendon may have been pulled with it


class _Rows(NamedTuple):
    """For each row that a table gave, its record and its tendon."""

    record: IntArray
    tendon: IntArray


def signoff_path(job: Path) -> Path:
    """In a job's folder, or beside a job that is one file."""
    return job / SIGNOFF_FILE if job.is_dir() else job.with_name(f"{job.name}.{SIGNOFF_FILE}")


def gather_doubts(
    sources: Sequence[ReadTable], assembly: Assembly, owner: IntArray, schedule: Tendons, log: Log, job: Path
) -> tuple[tuple[Question, ...], tuple[Hold, ...]]:
    """`owner` has the tendon of each row of the tendons table."""
    owners = {"tendons": owner, "log": log.tendon}
    rows: dict[int, _Rows] = {}
    for kind in ("tendons", "log"):
        parts = assembly.parts[kind]
        by_part = np.split(owners[kind], np.cumsum([len(page) for page, _ in parts])[:-1]) if parts else []
        rows |= {id(source): _Rows(page.record, own) for (page, source), own in zip(parts, by_part, strict=True)}
    holds = tuple(hold for source in sources if id(source) in rows for hold in _holds(source, rows[id(source)]))
    if not any(source.proposal.questions for source in sources):
        return (), holds

    signed = _signed_before_questions(job)
    affected: dict[int, tuple[OpenQuestion, set[int]]] = {}
    for source in (each for each in sources if each.kind != "tests"):
        # A table that is left out could hold records of any tendon in its file.
        related = [source] if source.extraction else [each for each in sources if each.file is source.file]
        for question in source.proposal.questions:
            tendons = {
                tendon for each in related if id(each) in rows for tendon in _affected(question, each, rows[id(each)])
            }
            if source.kind == "jacks" and question.notice.code in _ABOUT_A_JACK:
                tendons = set(owners["log"].tolist())
            exempt = _exempt(signed, source.file.file, question)
            tendons = {tendon for tendon in tendons if schedule.name[tendon] not in exempt}
            affected.setdefault(id(question), (question, set()))[1].update(tendons)
    questions = (Question(each.notice, each.answer, tuple(sorted(own))) for each, own in affected.values() if own)
    return tuple(questions), holds


def questions_about_tests(sources: Sequence[ReadTable]) -> tuple[Question, ...]:
    """They hold no tendon by themselves. A calibration shows them, and counts them as an assumption."""
    asked = {id(each): each for source in sources if source.kind == "tests" for each in source.proposal.questions}
    return tuple(Question(each.notice, each.answer) for each in asked.values())


def _holds(source: ReadTable, rows: _Rows) -> Iterator[Hold]:
    holds = source.extraction.holds if source.extraction else ()
    tendons_of: dict[int, set[int]] = {}
    for record, tendon in zip(rows.record.tolist(), rows.tendon.tolist(), strict=True) if holds else ():
        tendons_of.setdefault(record, set()).add(tendon)
    for hold in holds:
        yield from (Hold(tendon, hold.notice) for tendon in tendons_of.get(hold.index, ()))


def _affected(question: OpenQuestion, source: ReadTable, rows: _Rows) -> list[int]:
    """A question about one heading does not affect a sheet that has no cell under it."""
    if question.about and not any(each.key == question.about and each.distinct for each in source.frame.series):
        has_it = source.extraction and any(
            each.key == question.about for each in source.extraction.frame.series if each.distinct
        )
        return rows.tendon.tolist() if has_it else []
    return rows.tendon.tolist()


def _exempt(signed: Mapping[InputFile, set[str]], file: InputFile, question: OpenQuestion) -> set[str]:
    """A file may have changed since it was signed. What then has no proposed answer may be new, and is asked."""
    exempt: set[str] = set()
    for then, tendons in signed.items():
        has_its_name = PurePosixPath(then.label).name == PurePosixPath(file.label).name
        if then.sha256 == file.sha256 or (has_its_name and question.answer):
            exempt |= tendons
    return exempt


def _signed_before_questions(job: Path) -> dict[InputFile, set[str]]:
    """For each file, the tendons that the first release signed. Its form counts as confirmed for them.

    Damage to the file of sign-offs is found and reported where that is read.
    """
    signed: dict[InputFile, set[str]] = {}
    try:
        for entry in parse_json(decode(signoff_path(job).read_bytes()))["entries"]:
            for file in entry["files"] if entry["stressfield"] == _BEFORE_CONFIRMING else ():
                own = signed.setdefault(InputFile(file["file"], file["sha256"]), set())
                own.update(
                    name for each in entry["tendons"] for name in (each["tendon"], f"{each['member']}/{each['tendon']}")
                )
    except (OSError, ValueError, LookupError, TypeError):
        return {}
    return signed
