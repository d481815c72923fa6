"""Whether what was signed still stands."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from stressfield.checking.result import CheckResult
from stressfield.checking.verdicts import PASS
from stressfield.errors import JobError, NoRecordError
from stressfield.intake.building.doubts import signoff_path
from stressfield.intake.load import load_job
from stressfield.intake.settings import FILE
from stressfield.job.job import Job
from stressfield.signoff.book import ACCEPT, WITHDRAW, Book, Entry, read_book
from stressfield.signoff.changes import Change, Snapshot, finding_codes, input_changes, result_changes
from stressfield.signoff.comparison import Comparison, Present, Reading
from stressfield.signoff.options import Options, check_again, options_of
from stressfield.units.display import Display

if TYPE_CHECKING:
    import pandas

UNSIGNED, CURRENT, CHANGED, GONE = "unsigned", "current", "changed", "gone"

# Per cent of the prediction. A smaller step is about what a ruler can be read to, and leaves an acceptance standing.
_CLEARLY_WORSE = 1.0
# The findings that put an elongation outside a limit, though the tendon's own may be inside the band.
_OUTSIDE_A_LIMIT = frozenset({"outside_own_limits", "outside_at_force_called", "strand_outside"})


class Signed(NamedTuple):
    """One tendon's record, and the entry that holds it."""

    entry: Entry
    record: Mapping[str, Any]


class Standing(NamedTuple):
    """One tendon's sign-offs, the latest last, and how it now differs from that one."""

    tendon: str
    history: list[Signed]
    status: str  # of its inputs
    changes: list[Change]
    present: Present | None = None
    has_same_files: bool = False  # the whole job's, so that no other tendon's record has changed either

    @property
    def latest(self) -> Signed:
        return self.history[-1]

    @property
    def verdict_now(self) -> str | None:
        """The verdict on the same inputs, where it is no longer the signed one."""
        if self.status != CURRENT or self.present is None:
            return None
        verdict = self.present.snapshot["result"]["verdict"]
        return None if verdict == self.latest.record["result"]["verdict"] else str(verdict)

    @property
    def unaccepted_findings(self) -> set[str]:
        """The codes of what is found now on the same inputs, and was not there for the engineer to accept."""
        if self.status != CURRENT or self.present is None or self.latest.record["decision"] != ACCEPT:
            return set()
        return finding_codes(self.present.snapshot) - finding_codes(self.latest.record)

    @property
    def accepted_deviation(self) -> float | None:
        """The deviation [%] that the engineer saw. Someone else's countersignature does not move it."""
        own = [record for entry, record in self.history if entry["by"] == record["decided_by"]]
        deviation: float | None = (own[-1] if own else self.latest.record)["result"]["deviation_pct"]
        return deviation

    @property
    def is_worse_than_accepted(self) -> bool:
        """On the same inputs, the elongation is outside a limit, and clearly further out than was accepted."""
        if self.status != CURRENT or self.present is None or self.latest.record["decision"] != ACCEPT:
            return False
        now, accepted = self.present.snapshot["result"]["deviation_pct"], self.accepted_deviation
        if now is None or not _is_outside_a_limit(self.present.snapshot):
            return False
        if accepted is None:
            return True
        further_out = now - accepted if now > 0 else accepted - now
        return bool(further_out > _CLEARLY_WORSE)

    @property
    def is_judged_differently(self) -> bool:
        """The inputs are the signed ones, but the signer saw another outcome."""
        return bool(self.verdict_now or self.unaccepted_findings or self.is_worse_than_accepted)

    @property
    def is_newly_held(self) -> bool:
        """Judged differently and not a pass, so the sign-off does not clear it."""
        return self.is_judged_differently and self.verdict_now != PASS

    @property
    def superseded(self) -> list[tuple[Signed, Signed, list[Change]]]:
        """Each sign-off whose record or verdict had changed by the time of the next."""
        pairs = ((old, new, _changes_between(old, new)) for old, new in pairwise(self.history))
        return [(old, new, found) for old, new, found in pairs if found]


def _is_outside_a_limit(snapshot: Snapshot) -> bool:
    if finding_codes(snapshot) & _OUTSIDE_A_LIMIT:
        return True
    low, measured, high = (snapshot["result"][key] for key in ("low_mm", "measured_mm", "high_mm"))
    return None not in (low, measured, high) and not low <= measured <= high


def _changes_between(old: Signed, new: Signed) -> list[Change]:
    results = result_changes(old.record, new.record)
    if new.record.get("same_inputs_as_entry") == old.entry["number"]:
        return [change for change in results if change.key in ("verdict", "findings")]
    return input_changes(old.record, new.record, old.entry["stressfield"]) + results


@dataclass(frozen=True, repr=False)
class Verification:
    """What `verify` returns: every signed tendon, and whether its sign-off stands."""

    book: Book
    tendons: Mapping[str, Standing]
    withdrawn: Mapping[str, Signed]
    display: Display

    @property
    def summary(self) -> dict[str, int]:
        """How many signed tendons are current, changed and gone."""
        found = [each.status for each in self.tendons.values()]
        return {status: found.count(status) for status in (CURRENT, CHANGED, GONE)}

    @property
    def needs_attention(self) -> bool:
        """The file is damaged, or a signed tendon has changed, has gone or is now judged differently."""
        return bool(self.book.damage) or any(
            each.status != CURRENT or each.is_judged_differently for each in self.tendons.values()
        )

    def to_frame(self) -> "pandas.DataFrame":
        """One row a signed tendon."""
        import pandas

        rows = (
            (name, each.status, each.latest.entry["by"], each.latest.entry["at"], each.latest.record["decision"])
            for name, each in self.tendons.items()
        )
        return pandas.DataFrame(rows, columns=["tendon", "signed", "by", "at", "decision"])

    def __repr__(self) -> str:
        return f"<Verification: {', '.join(f'{count} {status}' for status, count in self.summary.items())}>"


def verify(path: str | os.PathLike[str]) -> Verification:
    """Compare a job's sign-offs with its files as they are now, each under the options that it was signed with."""
    path = Path(path)
    path = (path.parent if path.name == FILE else path).resolve()
    book = read_book(signoff_path(path))
    if not (book.entries or book.damage):
        raise JobError(
            f"There is no {book.path}, so nothing was signed here, or the file has gone. "
            "`stressfield sign JOB --by NAME` signs."
        )
    try:
        job = load_job(path) if path.exists() else None
    except NoRecordError:
        job = None
    return compare(book, job)


def compare(book: Book, job: Job | None, at_hand: CheckResult | None = None) -> Verification:
    """`at_hand` spares checking again, where it was made with the same options."""
    comparisons = _Comparisons(job, at_hand)
    names = set(job.tendons.name) if job and book.entries else set()
    histories: dict[str, list[Signed]] = {}
    for entry in book.entries:
        for record in entry["tendons"]:
            histories.setdefault(_name_now(Signed(entry, record), names, comparisons), []).append(Signed(entry, record))

    tendons, withdrawn = {}, {}
    for name, history in histories.items():
        entry, record = history[-1]
        if record["decision"] == WITHDRAW:
            withdrawn[name] = history[-1]
        else:
            tendons[name] = _standing(name, history, comparisons.of(entry))
    return Verification(book, tendons, withdrawn, job.display if job else Display.of("SI"))


class _Comparisons:
    """Each entry's comparison, made when it is first needed. The job is checked once for each set of options."""

    def __init__(self, job: Job | None, at_hand: CheckResult | None) -> None:
        self._job, self._at_hand = job, at_hand
        self._readings: dict[str, Reading | None] = {}
        self._by_entry: dict[str, Comparison | None] = {}

    def of(self, entry: Entry) -> Comparison | None:
        """None if the job has no record left."""
        if entry["fingerprint"] not in self._by_entry:
            key = _key(entry["options"])
            if key not in self._readings:
                self._readings[key] = self._read(entry["options"])
            reading = self._readings[key]
            self._by_entry[entry["fingerprint"]] = Comparison(entry, reading) if reading else None
        return self._by_entry[entry["fingerprint"]]

    def _read(self, options: Options) -> Reading | None:
        if self._at_hand and _key(options_of(self._at_hand)) == _key(options):
            return Reading(self._at_hand)
        try:
            return Reading(check_again(self._job, options)) if self._job else None
        except NoRecordError:
            return None


def _name_now(signed: Signed, names: set[str], comparisons: _Comparisons) -> str:
    name, member = signed.record["tendon"], signed.record["member"]
    if name in names:
        return str(name)
    # A tendon gets its member's name once another member has a tendon of the same name.
    if f"{member}/{name}" in names:
        return f"{member}/{name}"
    comparison = comparisons.of(signed.entry)
    renamed = comparison.name_in_signed_files(signed.record) if comparison else None
    return renamed if renamed and renamed in names else str(name)


def _standing(name: str, history: list[Signed], comparison: Comparison | None) -> Standing:
    record = history[-1].record
    present = comparison.present(name, record) if comparison else None
    if comparison is None or present is None:
        return Standing(name, history, GONE, [])
    if present.changes:
        return Standing(name, history, CHANGED, present.changes + result_changes(record, present.snapshot), present)
    return Standing(name, history, CURRENT, [], present, comparison.files.unchanged)


def _key(options: Options) -> str:
    return json.dumps(options, sort_keys=True)
