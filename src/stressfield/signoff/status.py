"""A check beside the job's sign-offs: which tendons are signed, and which may be cut and grouted."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, TextArray, any_of, known, number_names
from stressfield.checking.result import CheckResult
from stressfield.checking.verdicts import NOT_STRESSED, PASS
from stressfield.intake.building.doubts import signoff_path
from stressfield.job.log import LOAD
from stressfield.signoff.book import ACCEPT, Book, read_book
from stressfield.signoff.changes import Change, Snapshot, input_changes, result_changes
from stressfield.signoff.options import Options, options_of
from stressfield.signoff.snapshot import Snapshots
from stressfield.signoff.verify import CHANGED, CURRENT, GONE, UNSIGNED, Standing, Verification, compare
from stressfield.version import __version__

_OUTCOME = ("verdict", "measured_mm", "findings")


class Member(NamedTuple):
    name: str
    tendons: BoolArray
    state: str


@dataclass(frozen=True)
class Status:
    result: CheckResult
    verification: Verification

    @classmethod
    def of(cls, result: CheckResult, book: Book | None = None) -> "Status":
        job = result.case.job
        return cls(result, compare(book or read_book(signoff_path(job.path)), job, result))

    @cached_property
    def options(self) -> Options:
        return options_of(self.result)

    @cached_property
    def standings(self) -> dict[int, Standing]:
        """A sign-off counts here only if this check, whatever its options, has the same record and findings."""
        signed, standings = self.verification.tendons, dict[int, Standing]()
        if not signed:
            return standings
        here = Snapshots(self.result)
        for at, name in enumerate(self.result.case.job.tendons.name):
            if not (standing := signed.get(name)):
                continue
            if standing.status == CURRENT and standing.present and standing.latest.entry["options"] != self.options:
                differs = _differences_by_options(standing.present.snapshot, here.of(at))
                standing = standing._replace(status=CHANGED, changes=differs) if differs else standing
            standings[at] = standing
        return standings

    @cached_property
    def newly_held(self) -> BoolArray:
        """Signed and unchanged, but now held for a reason that the signer did not see."""
        held = np.zeros(len(self.result.verdict), dtype=bool)
        for at, standing in self.standings.items():
            held[at] = standing.is_newly_held
        return held

    @cached_property
    def signed(self) -> TextArray:
        """With a damaged file of sign-offs, none is current."""
        signed = np.full(len(self.result.verdict), UNSIGNED, dtype=object)
        for at, standing in self.standings.items():
            signed[at] = CURRENT if standing.status == CURRENT and not self.verification.book.damage else CHANGED
        return signed

    @cached_property
    def decision(self) -> TextArray:
        """The engineer's. An acceptance lapses when the record changes or is newly held; an order does not."""
        decision = np.full(len(self.result.verdict), "", dtype=object)
        for at, standing in self.standings.items():
            made = standing.latest.record["decision"] or ""
            has_lapsed = made == ACCEPT and (self.signed[at] != CURRENT or self.newly_held[at])
            decision[at] = "" if has_lapsed else made
        return decision

    @cached_property
    def ordered(self) -> BoolArray:
        """To be re-stressed or replaced, whatever its verdict."""
        return (self.decision != "") & (self.decision != ACCEPT)

    @cached_property
    def must_be_signed_again(self) -> BoolArray:
        """Newly held, with no order that stands, so the engineer must decide."""
        return self.newly_held & ~self.ordered

    @cached_property
    def cleared(self) -> BoolArray:
        passes = (self.result.verdict == PASS) & (self.signed != CHANGED) & (self.decision == "")
        return (passes | (self.decision == ACCEPT)) & (not self.verification.book.damage)

    @cached_property
    def waiting(self) -> BoolArray:
        """Not stressed; or with rows that show no force and no elongation at all."""
        log = self.result.case.job.log
        level = np.fmax(np.fmax(log.pressure, log.force), log.share)
        shows = (level > 0) | (log.elongation > 0) | (known(log.reading) & np.isnan(level) & (log.stage == LOAD))
        shows[[fault.index for fault in log.faults]] = True
        return (self.result.verdict == NOT_STRESSED) | ~any_of(log.tendon, shows, len(self.result.verdict))

    @cached_property
    def held(self) -> BoolArray:
        """Must not be cut."""
        return ~self.cleared & ((self.result.verdict != NOT_STRESSED) | (self.signed == CHANGED) | self.newly_held)

    @cached_property
    def strays(self) -> BoolArray:
        """Held, and may be any member's: the schedule does not know it, or gives it no member as it does the others."""
        tendons = self.result.case.job.tendons
        return self.held & (~tendons.scheduled | ((tendons.member == "") & (tendons.member != "").any()))

    @cached_property
    def in_structure(self) -> BoolArray:
        """A free cable is in the schedule only for its friction test."""
        return ~self.result.case.job.tendons.free | (self.result.verdict != NOT_STRESSED)

    @cached_property
    def vanished(self) -> list[Standing]:
        """Signed, and no longer in the job at all."""
        names = set(self.result.case.job.tendons.name) if self.verification.tendons else set()
        return [each._replace(status=GONE) for name, each in self.verification.tendons.items() if name not in names]

    def needs_attention(self, among: BoolArray) -> bool:
        return bool(((among & self.held) | self.strays).any() or self.vanished or self.verification.book.damage)

    def members(self, among: BoolArray) -> list[Member]:
        """Those with a tendon `among` the chosen, each judged on all of its tendons."""
        typed = self.result.case.job.tendons.member
        names, of_tendon = number_names(typed)
        waiting = self.in_structure & (self.result.verdict == NOT_STRESSED)
        held = {*map(_alike, typed[self.held]), *(_alike(each.latest.record["member"]) for each in self.vanished)}
        unfinished, all_held = set(map(_alike, typed[waiting])), self.strays.any()
        return [
            Member(
                names[at],
                (of_tendon == at) & self.in_structure,
                "hold"
                if all_held or _alike(names[at]) in held
                else "incomplete"
                if _alike(names[at]) in unfinished
                else "complete",
            )
            for at in np.unique(of_tendon[among & self.in_structure])
        ]


def _differences_by_options(as_signed: Snapshot, here: Snapshot) -> list[Change]:
    """Between two checks of the same job by this version. Other limits alone are no difference."""
    inputs = [each for each in input_changes(as_signed, here, __version__) if each.where not in ("rule", "equipment")]
    outcomes = [each for each in result_changes(as_signed, here) if each.key in _OUTCOME]
    return [change._replace(where=f"as checked here, {change.where}") for change in inputs + outcomes]


def _alike(member: str) -> str:
    """Bottom slab and bottom-slab are one member, typed twice."""
    return re.sub(r"[\s_-]", "", member.casefold())
