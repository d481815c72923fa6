"""Signing a check."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, indices
from stressfield.checking.result import CheckResult
from stressfield.checking.selection import select
from stressfield.checking.verdicts import NOT_STRESSED, PASS
from stressfield.errors import JobError, did_you_mean, some_of
from stressfield.intake.building.doubts import signoff_path
from stressfield.signoff.book import DECISIONS, WITHDRAW, Entry, append, book_to_sign
from stressfield.signoff.options import options_of
from stressfield.signoff.snapshot import Snapshots
from stressfield.signoff.status import Status
from stressfield.signoff.verify import CHANGED, CURRENT, GONE, Standing
from stressfield.version import __version__

_MEASURED = ("reading_mm", "elongation_mm")


@dataclass(frozen=True, repr=False)
class SignOff:
    """What one signing did, by the tendons' names."""

    signed: tuple[str, ...]
    already_signed: tuple[str, ...]
    need_decision: tuple[str, ...]
    not_stressed: tuple[str, ...]
    file: Path
    entry: Entry | None  # None if there was nothing new to sign
    superseded: tuple[Standing, ...]  # earlier sign-offs of records that had changed since

    @property
    def needs_attention(self) -> bool:
        return bool(self.need_decision)

    def __repr__(self) -> str:
        return f"<SignOff of {len(self.signed)} tendons>"


class _Decision(NamedTuple):
    decision: str | None = None
    reason: str | None = None
    decided_by: str | None = None


def sign(
    result: CheckResult,
    *,
    by: str,
    member: str | None = None,
    tendons: Collection[str] = (),
    decision: str | None = None,
    reason: str | None = None,
) -> SignOff:
    """Sign the passes of the job, of a `member`, or of the `tendons` named.

    A fail or a review is signed only by name, with the engineer's `decision` and its `reason`.
    """
    job, by, reason = result.case.job, " ".join(by.split()), (reason or "").strip() or None
    require_sense(by, tendons, decision, reason)
    if decision == WITHDRAW:
        return _withdraw(result, by, [tendons] if isinstance(tendons, str) else list(tendons), reason)
    chosen, names = select(result, member=member, tendons=tendons), job.tendons.name
    with book_to_sign(signoff_path(job.path)) as book:
        status = Status.of(result, book)
        waiting, decisions = status.waiting, dict[int, _Decision]()
        undecided, again = np.zeros((2, len(names)), dtype=bool)
        for at in indices(chosen & ~waiting):
            made = _Decision(decision, reason, by) if decision else _without_a_new_decision(status, at, bool(tendons))
            undecided[at], again[at] = made is None, _is_signed_alike(status, at, by, made)
            if made is not None and not again[at]:
                decisions[at] = made
        if tendons or not (decisions or again.any()):
            _require_signable(status, chosen & waiting & (status.in_structure | bool(tendons)), undecided)
        snapshots, new = Snapshots(result), np.isin(np.arange(len(names)), list(decisions))
        records = [
            {
                "tendon": names[at],
                "member": job.tendons.member[at],
                **made._asdict(),
                **_link_to_earlier(status, at),
                **snapshots.of(at),
            }
            for at, made in decisions.items()
        ]
        entry = append(book, _entry(result, by, records)) if records else None
    return SignOff(
        signed=tuple(names[new]),
        already_signed=tuple(names[chosen & again]),
        need_decision=tuple(names[undecided]),
        not_stressed=tuple(names[chosen & waiting & status.in_structure]),
        file=book.path,
        entry=entry,
        superseded=tuple(status.standings[at] for at in indices(new & (status.signed == CHANGED))),
    )


def require_sense(by: str, tendons: Collection[str], decision: str | None, reason: str | None) -> None:
    if not by:
        raise JobError("A sign-off needs the signer's name. Give it with --by.")
    if decision is None:
        if reason:
            raise JobError(f"A reason goes with a decision. Add --decision and one of {', '.join(DECISIONS)}.")
        return
    if decision not in DECISIONS:
        raise JobError(f'"{decision}" is not one of {", ".join(DECISIONS)}.{did_you_mean(decision, DECISIONS)}')
    if not reason:
        raise JobError("A decision needs its reason. Give it with --reason.")
    if not tendons:
        raise JobError("A decision is made for tendons by name. Give each with --tendon.")


def _without_a_new_decision(status: Status, tendon: int, is_named: bool) -> _Decision | None:
    """A pass; or the decision that stands, which is countersigned. None if the engineer must decide."""
    passes = status.result.verdict[tendon] == PASS
    if not status.decision[tendon]:
        return _Decision() if passes else None
    standing = status.standings[tendon]
    if standing.status == CURRENT:
        return _Decision(*(standing.latest.record[key] for key in _Decision._fields))
    # An order to re-stress or replace is met only by new readings, signed by name.
    has_new_readings = any(
        change.old is None and change.is_in_a_row and change.key in _MEASURED for change in standing.changes
    )
    is_pulled_again = any(change.key == "date" and change.is_in_a_row for change in standing.changes)
    return _Decision() if passes and is_named and (has_new_readings or is_pulled_again) else None


def _link_to_earlier(status: Status, tendon: int) -> dict[str, int]:
    """Two versions may record the same inputs differently, and only now can it be told that they are the same."""
    if status.signed[tendon] != CURRENT:
        return {}
    entry = status.standings[tendon].latest.entry
    return {"same_inputs_as_entry": entry["number"]} if entry["options"] == status.options else {}


def _require_signable(status: Status, waiting: BoolArray, undecided: BoolArray) -> None:
    names, problems = status.result.case.job.tendons.name, []
    if waiting.any():
        problems.append(f"{some_of(names[waiting])}: not stressed, so there is no record to sign.")
    if undecided.any():
        states = (f"{names[at]} ({status.decision[at] or status.result.verdict[at]})" for at in indices(undecided))
        problems.append(
            f"{some_of(states)}: this needs the engineer's decision. "
            'Sign it with --tendon NAME --decision accept|re-stress|replace --reason "...".'
        )
    if problems:
        raise JobError(*problems, "Nothing was signed.")


def _is_signed_alike(status: Status, tendon: int, by: str, made: _Decision | None) -> bool:
    """Another person, or the same under another rule, may sign a tendon too."""
    if status.signed[tendon] != CURRENT or status.standings[tendon].is_judged_differently:
        return False
    entry, record = status.standings[tendon].latest
    return (
        entry["by"] == by
        and made == tuple(record[key] for key in _Decision._fields)
        and entry["options"] == status.options
    )


def _withdraw(result: CheckResult, by: str, names: list[str], reason: str | None) -> SignOff:
    """For a sign-off whose record has gone for good, as when a tendon is renamed. It stays in the file."""
    with book_to_sign(signoff_path(result.case.job.path)) as book:
        signed = Status.of(result, book).verification.tendons
        if others := [name for name in names if name not in signed or not _has_no_record(signed[name])]:
            raise JobError(
                f"{some_of(others)}: only a sign-off whose record has gone can be withdrawn. verify lists those."
            )
        made = _Decision(WITHDRAW, reason, by)._asdict()
        entry = append(
            book, _entry(result, by, [{**signed[name].latest.record, **made} for name in dict.fromkeys(names)])
        )
    return SignOff(tuple(names), (), (), (), book.path, entry, ())


def _has_no_record(standing: Standing) -> bool:
    return standing.status == GONE or standing.verdict_now == NOT_STRESSED


def _entry(result: CheckResult, by: str, records: Sequence[Entry]) -> Entry:
    job, rule = result.case.job, result.case.rule
    return {
        "by": by,
        "at": datetime.now().astimezone().isoformat(timespec="seconds"),
        "stressfield": __version__,
        "job": job.settings.name,
        "rule": {"spec": rule.name, "limits": rule.describe(job.display)},
        "options": options_of(result),
        "files": [{"file": file.label, "sha256": file.sha256} for file in job.files],
        "tendons": records,
    }
