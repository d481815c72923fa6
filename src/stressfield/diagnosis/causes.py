"""The likely causes for each tendon that is not a pass, the likeliest first."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray
from stressfield.diagnosis.events import event_causes
from stressfield.diagnosis.lines import Lines
from stressfield.diagnosis.patterns import Groupings, Pattern, find_patterns, observations, usual_scatter
from stressfield.diagnosis.suspect import Candidate, Peers, Suspect
from stressfield.diagnosis.trials import SHARE_AT_B, Trial, measured_share_at_b, run_trials
from stressfield.diagnosis.weighing import AS_LOGGED, IMPOSSIBLE, TRIALS, Readings
from stressfield.job.facts import facts
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import Case
from stressfield.prediction.figures import Figures

_WORTH_NAMING, _TOO_CLOSE = 0.05, 0.25  # of the likeliest cause's weight
_MOST_CAUSES = 4
_AT_ONCE = 500  # tendons through the trials
_BEYOND_ANY = 30.0  # a weight this far under a sound tendon's best is no explanation
_MISWRITTEN = {"bad_cell", "bad_record", "conflict", "unknown_tendon"}
_OF_THE_ELONGATION = {"jump", "split", "not_straight", "broken_wires"}


class Force(NamedTuple):
    """After seating. The forces need a shape; the mean's share of the design's does not."""

    anchor: float
    mean: float
    least: float
    mean_against_design: float


class Cause(NamedTuple):
    cause: str
    evidence: str
    next_step: str
    force: Force | None = None
    cannot_tell_from: tuple[str, ...] = ()


class Diagnosis(NamedTuple):
    causes: tuple[Cause, ...]
    as_logged: Force | None = None
    as_designed: Force | None = None


_HARDLY_MOVED = -0.98
_UNMOVED = Diagnosis(
    (
        Cause(
            "blockage",
            "There is next to no elongation. The tendon may not have been stressed, or be held fast at the anchor.",
            "Take it as unstressed until a lift-off shows otherwise.",
            Force(np.nan, np.nan, np.nan, -1.0),
            ("entry_error",),
        ),
        Cause(
            "entry_error",
            "The figure may have been left out.",
            "Measure the marks on the tail again.",
            None,
            ("blockage",),
        ),
    )
)


_LOST_SINCE = Diagnosis(
    (
        Cause(
            "dead_end_slip",
            "The elongation was right and the lift-off is low, as when wedges slip at either end after the pull.",
            "Look at the wedges and the tails' marks at both ends, and repeat the lift-off with a checked gauge.",
            Force(np.nan, np.nan, np.nan, np.nan),
        ),
    )
)


@dataclass(frozen=True)
class Diagnoser:
    """Works each tendon out only when it is asked for, since a large job shows few."""

    case: Case
    lines: Lines
    design: Figures
    needs_attention: BoolArray

    @cached_property
    def patterns(self) -> list[Pattern]:
        return find_patterns(self.case, self._groups)

    @cached_property
    def observations(self) -> list[str]:
        return observations(self.case)

    def diagnose(self, tendons: Sequence[int] | IntArray) -> dict[int, Diagnosis]:
        chosen = np.unique(np.asarray(tendons, dtype=np.intp))
        chosen = chosen[self.needs_attention[chosen]]
        found = {int(tendon): self._unjudged(tendon) for tendon in chosen[~self.case.judged[chosen]]}
        judged = chosen[self.case.judged[chosen]]
        unmoved = self._deviation[judged] < _HARDLY_MOVED
        found |= dict.fromkeys(judged[unmoved].tolist(), _UNMOVED)
        judged = judged[~unmoved]
        let_go = np.array([self.case.ledger.has(tendon, "liftoff_low") for tendon in judged.tolist()], dtype=bool)
        let_go &= ~self._outside[judged]
        found |= dict.fromkeys(judged[let_go].tolist(), _LOST_SINCE)
        judged = judged[~let_go]
        for start in range(0, len(judged), _AT_ONCE):
            batch = judged[start : start + _AT_ONCE]
            for tendon, outcomes in zip(batch.tolist(), run_trials(self.case, batch, TRIALS), strict=True):
                found[tendon] = self._judged(self._suspect(tendon, outcomes))
        return found

    def _unjudged(self, tendon: int) -> Diagnosis:
        codes = {finding.code for finding in self.case.ledger.findings.get(tendon, ())}
        cause = Cause("entry_error", "The record cannot be used as it is written.", _advice("entry_error", "next_step"))
        return Diagnosis((cause,) if codes & _MISWRITTEN else ())

    def _suspect(self, tendon: int, outcomes: FloatArray) -> Suspect:
        case = self.case
        pulls = case.pulls_of(tendon)
        patterns = [pattern for pattern, members in self._memberships if members[tendon]]
        shared = sum({pattern.bias for pattern in patterns})
        share, measured = outcomes[:, SHARE_AT_B], max(abs(case.figures.measured[tendon]), 1e-3)
        together = (case.reduction.pulls.stage[pulls] == 0).sum() > 1
        by_friction = (share[TRIALS.index(Trial(1.5))] - share[AS_LOGGED]) * (
            0.3 if case.model.has_shape[tendon] else 2
        )
        share_error = np.linalg.norm(
            [
                share[0] - share[AS_LOGGED],
                by_friction,
                0.03 if together else 0.004,
                1.5 * case.division[tendon] / measured,
            ]
        )
        readings = Readings(
            deviation=(1 + self._deviation[tendon]) / (1 + shared) - 1,
            error=float(np.hypot(self._scatter[tendon], case.guessed[tendon] / 2 / measured)),
            share_at_b=np.nan if together and not case.model.has_shape[tendon] else self._share_at_b[tendon],
            share_error=float(share_error),
            outcomes=outcomes,
            trial_error=0.0 if case.model.has_shape[tendon] or len(pulls) < 2 else 0.04,
        )
        return Suspect(case, tendon, pulls, readings, patterns, self._peers(tendon), self._splits)

    def _judged(self, suspect: Suspect) -> Diagnosis:
        tendon, best = suspect.tendon, dict[str, Candidate]()
        for candidate in sorted(
            (*suspect.smooth_causes(), *event_causes(suspect, self.lines)), key=lambda each: -each.weight
        ):
            best.setdefault(candidate.cause, candidate)
        ranked = [each for each in best.values() if each.weight > IMPOSSIBLE / 2] or list(best.values())
        codes = {finding.code for finding in self.case.ledger.findings.get(tendon, ())}
        # A tendon held for its papers, or for its force, may have nothing wrong with its elongation.
        is_in_question = bool(codes & _OF_THE_ELONGATION) or self._outside[tendon]
        is_sound = not is_in_question and suspect.sound > ranked[0].weight and not suspect.patterns
        # The mean of the strands says nothing about the cause of one strand's fault.
        is_sound |= self.case.job.tendons.by_strand[tendon] and not self._outside[tendon]
        likely = [
            each
            for each in ranked[:_MOST_CAUSES]
            if each.weight > ranked[0].weight + np.log(_WORTH_NAMING) and not is_sound
        ]
        close = [each.cause for each in likely if each.weight > ranked[0].weight + np.log(_TOO_CLOSE)]
        caution = (
            "No one cause explains these readings; this comes nearest. " if ranked[0].weight < -_BEYOND_ANY else ""
        )
        two_ends = self.case.reduction.sequence[tendon] not in ENDS
        causes = tuple(
            Cause(
                each.cause,
                caution + evidence,
                _advice(each.cause, "next_step") + _how_to_tell(each.cause, close, two_ends),
                self._force(tendon, forces),
                tuple(other for other in close if other != each.cause) if each.cause in close else (),
            )
            for each in likely
            for evidence, forces in [each.explain()]
        )
        designed = self._force(tendon, self._designed[tendon])
        return Diagnosis(
            causes, self._force(tendon, suspect.as_logged), None if np.isnan(designed.mean_against_design) else designed
        )

    def _force(self, tendon: int, forces: FloatArray) -> Force:
        case = self.case
        is_real = case.model.has_shape[tendon] and case.reduction.has_force[tendon]
        comparable = not (case.model.fitted[tendon] and np.isnan(self.design.by_shape[tendon]))
        against = forces[1] / designed - 1 if comparable and (designed := self._designed[tendon, 1]) else np.nan
        anchor, mean, least = forces.tolist() if is_real else [np.nan] * 3
        return Force(anchor, mean, least, against)

    def _peers(self, tendon: int) -> dict[str, Peers]:
        peers = {}
        for group in self._groups.of_tendon(tendon):
            by, name = self._groups.names[group]
            if by in ("jack", "coil") and by not in peers:
                members, middle = self._group_members(group)
                if len(members) > 1:
                    if len(members) < 30:  # in a larger group, one tendon does not move the middle
                        middle = float(np.median(self._deviation[members[members != tendon]]))
                    peers[by] = Peers(name, len(members) - 1, middle)
        return peers

    def _group_members(self, group: int) -> tuple[IntArray, float]:
        if group not in self._members:
            members = self._groups.members(group)
            self._members[group] = members, float(np.median(self._deviation[members]))
        return self._members[group]

    @cached_property
    def _members(self) -> dict[int, tuple[IntArray, float]]:
        return {}

    @cached_property
    def _memberships(self) -> list[tuple[Pattern, BoolArray]]:
        everyone = np.arange(len(self.needs_attention))
        return [(pattern, np.isin(everyone, pattern.tendons)) for pattern in self.patterns]

    @cached_property
    def _designed(self) -> FloatArray:
        first = np.isin(self.case.reduction.sequence, ("B", "B then A"))
        return self.design.called.lines[-1].summary(first.astype(np.intp))

    @cached_property
    def _groups(self) -> Groupings:
        return Groupings.of(self.case)

    @cached_property
    def _splits(self) -> int:
        return sum(self.case.ledger.has(tendon, "split") for tendon in self.case.ledger.findings)

    @cached_property
    def _scatter(self) -> FloatArray:
        return usual_scatter(self.case)

    @cached_property
    def _outside(self) -> BoolArray:
        return self.case.outside(self.case.figures.measured, self.case.figures.predicted)

    @cached_property
    def _deviation(self) -> FloatArray:
        return self.case.figures.deviation

    @cached_property
    def _share_at_b(self) -> FloatArray:
        return measured_share_at_b(self.case)


def _advice(cause: str, key: str) -> str:
    return facts("causes")[cause][key]


def _how_to_tell(cause: str, close: list[str], two_ends: bool) -> str:
    others = [other.replace("_", " ") for other in close if other != cause]
    if cause not in close or not others:
        return ""
    test = (two_ends and facts("causes")[cause].get("test_two_ends")) or _advice(cause, "test")
    return f" The readings cannot tell this from {' or '.join(others)}; {test}"
