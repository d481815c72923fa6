"""The likely causes for each tendon that is not a pass, the likeliest first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, known
from stressfield.diagnosis.allowances import allowance_causes
from stressfield.diagnosis.design_values import allowed_by_length, of_like_tendons
from stressfield.diagnosis.events import event_causes
from stressfield.diagnosis.lines import Lines
from stressfield.diagnosis.patterns import Groupings, Pattern, find_patterns, observations, usual_scatter
from stressfield.diagnosis.shared import Symptom, shared_symptom, support_for_shared_causes, with_shared_first
from stressfield.diagnosis.suspect import Candidate, Drawn, Peers, Suspect
from stressfield.diagnosis.trend.result import Trend
from stressfield.diagnosis.trials import SHARE_AT_B, Trial, measured_share_at_b, run_trials
from stressfield.diagnosis.weighing import AS_LOGGED, TRIALS, Readings
from stressfield.findings import Statement, say
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import Case

_WORTH_NAMING, _TOO_CLOSE = 0.05, 0.25  # of the likeliest cause's weight
_MOST_CAUSES = 4
_AT_ONCE = 500  # tendons through the trials
_BEYOND_ANY = 30.0  # a weight this far under a sound tendon's best is no explanation
_HARDLY_MOVED = -0.98
_MISWRITTEN = {"bad_cell", "bad_record", "conflict", "unknown_tendon"}
_OF_THE_ELONGATION = {"jump", "split", "not_straight", "broken_wires", "step_outside"}
_ITS_OWN = {"jump", "broken_wires"}  # what no cause that the job shares can explain
_TESTED_AT_TWO_ENDS = ("friction", "blockage")  # what tells these apart depends on how the tendon was pulled


class Force(NamedTuple):
    """After seating. The forces need a shape; the mean's share of the design's does not."""

    anchor: float
    mean: float
    least: float
    mean_against_design: float


class Cause(NamedTuple):
    cause: str
    evidence: tuple[Statement, ...]
    next_step: tuple[Statement, ...]
    force: Force | None = None
    cannot_tell_from: tuple[str, ...] = ()


class Diagnosis(NamedTuple):
    causes: tuple[Cause, ...]
    as_logged: Force | None = None
    as_designed: Force | None = None


def _plain(cause: str, evidence: str, next_step: str, force: Force | None = None, *like: str) -> Cause:
    return Cause(cause, (say(evidence),), (say(next_step),), force, like)


_UNKNOWN_FORCE = Force(np.nan, np.nan, np.nan, np.nan)
_UNMOVED = (
    _plain(
        "blockage",
        "cause.blockage.unmoved",
        "next.blockage.unmoved",
        Force(np.nan, np.nan, np.nan, -1.0),
        "entry_error",
    ),
    _plain("entry_error", "cause.entry_error.left_out", "next.entry_error", None, "blockage"),
)
_LOST_SINCE = (
    _plain("dead_end_slip", "cause.dead_end_slip.since", "next.dead_end_slip.since", _UNKNOWN_FORCE, "seating"),
    _plain("seating", "cause.seating.by_liftoff", "next.seating.by_liftoff", _UNKNOWN_FORCE, "dead_end_slip"),
)
_UNUSABLE = _plain("entry_error", "cause.entry_error.unusable", "next.entry_error")
_UNEXPLAINED = _plain("entry_error", "cause.entry_error.nothing_else", "next.entry_error", _UNKNOWN_FORCE)
_COUNTED_TWICE = _plain(
    "entry_error", "cause.entry_error.running_totals", "next.entry_error.running_totals", _UNKNOWN_FORCE
)
_WRONG_DRAWING = _plain("design_value", "cause.design_value.agrees", "next.design_value", _UNKNOWN_FORCE)


@dataclass(frozen=True)
class Diagnoser:
    """Works each tendon out only when it is asked for, since a large job shows few."""

    case: Case
    lines: Lines
    needs_attention: BoolArray

    @cached_property
    def patterns(self) -> list[Pattern]:
        return find_patterns(self.case, self._groups)

    @cached_property
    def observations(self) -> list[Statement]:
        return observations(self.case)

    @cached_property
    def trend(self) -> Trend | None:
        """Friction over time. None if too few tendons have a date."""
        return Trend.of(self.case)

    def diagnose(self, tendons: Sequence[int] | IntArray) -> dict[int, Diagnosis]:
        """For those of the tendons that need attention."""
        chosen = np.unique(np.asarray(tendons, dtype=np.intp))
        chosen = chosen[self.needs_attention[chosen]]
        found = {int(tendon): self._unjudged(tendon) for tendon in chosen[~self.case.judged[chosen]]}
        judged = chosen[self.case.judged[chosen]]
        unmoved = self._deviation[judged] < _HARDLY_MOVED
        found |= dict.fromkeys(judged[unmoved].tolist(), Diagnosis(_UNMOVED))
        return found | {suspect.tendon: self._judged(suspect) for suspect in self._suspects(judged[~unmoved])}

    def _unjudged(self, tendon: int) -> Diagnosis:
        return Diagnosis((_UNUSABLE,) if self._codes(tendon) & _MISWRITTEN else ())

    def _codes(self, tendon: int) -> set[str]:
        return {finding.code for finding in self.case.findings.of_tendon.get(tendon, ())}

    def _suspects(self, tendons: IntArray) -> Iterator[Suspect]:
        for start in range(0, len(tendons), _AT_ONCE):
            batch = tendons[start : start + _AT_ONCE]
            yield from map(self._suspect, batch.tolist(), run_trials(self.case, batch, TRIALS))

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
                0.03 + abs(share[0] - share[AS_LOGGED]) * 5 if together else 0.004,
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
        return Suspect(case, tendon, pulls, readings, patterns, self._peers(tendon), self._splits, self._drawn(tendon))

    def _ranked(self, suspect: Suspect) -> list[Candidate]:
        """Each cause that can produce what the record shows, the likeliest first."""
        best: dict[str, Candidate] = {}
        candidates = (*suspect.smooth_causes(), *event_causes(suspect, self.lines), *allowance_causes(suspect))
        for candidate in sorted(candidates, key=lambda each: -each.weight):
            best.setdefault(candidate.cause, candidate)
        return list(best.values())

    def _judged(self, suspect: Suspect) -> Diagnosis:
        tendon, codes = suspect.tendon, self._codes(suspect.tendon)
        as_logged, designed = (self._force(tendon, each) for each in (suspect.as_logged, self._designed[tendon]))
        of_the_elongation, shown = self._of_the_elongation(suspect), []
        # What a finding shows directly needs no weighing.
        if "seating" in codes:
            shown.append(_plain("seating", "cause.seating.measured", "next.seating", as_logged))
        elif "liftoff_low" in codes and not self._outside[tendon]:
            shown += _LOST_SINCE
        if codes & {"design_value", "drawing_differs"} and not self._outside[tendon]:
            shown.append(_WRONG_DRAWING)
        in_order = (*of_the_elongation, *shown) if self._outside[tendon] else (*shown, *of_the_elongation)
        causes = {cause.cause: cause for cause in reversed(in_order)}
        first_of_each = tuple(cause for cause in in_order if causes[cause.cause] is cause)
        return Diagnosis(first_of_each, as_logged, None if np.isnan(designed.mean_against_design) else designed)

    def _of_the_elongation(self, suspect: Suspect) -> list[Cause]:
        tendon, codes, ranked = suspect.tendon, self._codes(suspect.tendon), self._ranked(suspect)
        if "running_totals" in codes:  # the deviation itself is in doubt
            return [_COUNTED_TWICE]
        if not ranked:
            return [_UNEXPLAINED] if self._outside[tendon] else []
        # A tendon held for its papers, or for its force, may have nothing wrong with its elongation.
        is_in_question = bool(codes & _OF_THE_ELONGATION) or self._outside[tendon]
        if not is_in_question and suspect.sound > ranked[0].weight and not suspect.patterns:
            return []
        # The mean of the strands says nothing about the cause of one strand's fault.
        if self.case.job.tendons.by_strand[tendon] and not self._outside[tendon]:
            return []
        caution = (say("cause.only_the_nearest"),) if ranked[0].weight < -_BEYOND_ANY else ()
        symptom, support = self._symptom, dict[str, float]()
        if symptom and symptom.tendons[tendon] and not codes & _ITS_OWN:
            support = self._support
            ranked = with_shared_first(ranked, support)
        likely = [each for each in ranked[:_MOST_CAUSES] if each.weight > ranked[0].weight + np.log(_WORTH_NAMING)]
        close = [each.cause for each in likely if each.weight > ranked[0].weight + np.log(_TOO_CLOSE)]
        causes = []
        for candidate in likely:
            evidence, forces = candidate.explain()
            shared = (symptom.statement,) if symptom and candidate.cause in support else ()
            like = tuple(other for other in close if other != candidate.cause) if candidate.cause in close else ()
            next_step = self._next_step(tendon, candidate, like)
            causes.append(
                Cause(candidate.cause, caution + evidence + shared, next_step, self._force(tendon, forces), like)
            )
        return causes

    def _next_step(self, tendon: int, candidate: Candidate, like: tuple[str, ...]) -> tuple[Statement, ...]:
        """What to do, in the direction of the cause; and how to tell it from the causes that are like it."""
        cause = candidate.cause
        step = say(f"next.{cause}.{candidate.advice}" if candidate.advice else f"next.{cause}")
        if not like:
            return (step,)
        two_ends = cause in _TESTED_AT_TWO_ENDS and self.case.reduction.sequence[tendon] not in ENDS
        variant = ".low" if candidate.advice == "low" else ".two_ends" if two_ends else ""
        if cause == "friction" and variant == ".two_ends" and "blockage" not in like:  # that test is for a blockage
            return step, say("next.cannot_tell", causes=like)
        return step, say("next.cannot_tell", causes=like), say(f"test.{cause}{variant}")

    @cached_property
    def _symptom(self) -> Symptom | None:
        return shared_symptom(self.case)

    @cached_property
    def _support(self) -> dict[str, float]:
        sample = self._symptom.sample if self._symptom else np.zeros(0, dtype=np.intp)
        sample = sample[self._deviation[sample] >= _HARDLY_MOVED]
        return support_for_shared_causes([self._ranked(suspect) for suspect in self._suspects(sample)])

    def _drawn(self, tendon: int) -> Drawn:
        if not self.case.figures.from_drawing[tendon]:
            return Drawn((np.nan, np.nan), np.nan, 0, np.nan, False)
        allowed, usual, kind = self._drawings
        if kind[tendon] not in self._same_value:
            same = self.case.judged & (kind == kind[tendon])
            own, rest = self._deviation[same], self._deviation[self.case.judged & ~same]
            middle = float(np.median(own))
            differs = len(rest) > 0 and abs(middle - np.median(rest)) > abs(middle) / 2
            self._same_value[kind[tendon]] = (len(own) - 1, middle, bool(differs))
        return Drawn(tuple(allowed[tendon]), usual[tendon], *self._same_value[kind[tendon]])

    @cached_property
    def _drawings(self) -> tuple[FloatArray, FloatArray, IntArray]:
        """What each length allows, what like tendons give, and a number for each value on the drawing."""
        case = self.case
        kind = np.unique(case.job.tendons.design_elongation, return_inverse=True)[1]
        return allowed_by_length(case), of_like_tendons(case, known(case.design.drawing)), kind

    @cached_property
    def _same_value(self) -> dict[int, tuple[int, float, bool]]:
        return {}

    def _force(self, tendon: int, forces: FloatArray) -> Force:
        case = self.case
        is_real = case.model.has_shape[tendon] and case.reduction.has_force[tendon]
        comparable = not (case.model.fitted[tendon] and np.isnan(case.design.by_shape[tendon]))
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
        return self.case.design.called.lines[-1].summary(first.astype(np.intp))

    @cached_property
    def _groups(self) -> Groupings:
        return Groupings.of(self.case)

    @cached_property
    def _splits(self) -> int:
        return int(self.case.findings.with_code("split").sum())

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
