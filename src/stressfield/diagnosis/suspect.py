"""One tendon under each cause: its weight, its evidence in numbers, and the force that it would then hold."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import isnan, log
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, IntArray, otherwise
from stressfield.diagnosis.patterns import Pattern
from stressfield.diagnosis.slips_of_the_pen import UNITS
from stressfield.diagnosis.trials import ANCHOR, MEAN, PIECES, Trial, run_trials
from stressfield.diagnosis.weighing import AS_LOGGED, COMMON, FAMILIES, SOUND, Readings, log_normal
from stressfield.findings import Statement, say
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import Case
from stressfield.prediction.step_limits import BELIEVABLE_FRICTION

_HIGHEST_MU = 0.6  # site back-calculations have reached 0.58
_NO_SUCH_MU = 1.0
_MOST_FROM_LOW_FRICTION = 0.3  # of the elongation, where the design's friction is not known
_OWN_SPREAD = {"gauge": 0.07, "steel": 0.05}
# The least and the most deviation: another jack's chart, up to the force that breaks the steel; another strand size.
_REACH = {"gauge": (-0.6, 0.3), "steel": (-0.35, 0.5)}
_SHARED_BY = {"jack": "gauge", "coil": "steel", "member": "friction", "system": "friction", "day": "gauge"}


# The evidence, and the force at the anchor, on average and at least.
Explanation = tuple[tuple[Statement, ...], FloatArray]


class Candidate(NamedTuple):
    cause: str
    weight: float
    explain: Callable[[], Explanation]  # put off, since few candidates are ever named
    advice: str = ""  # which of the cause's next steps suits, where it has several


class Drawn(NamedTuple):
    """What else is known of the value on the drawing. Lengths are in m, and NaN where nothing gives them."""

    allowed: tuple[float, float]  # by the tendon's length
    of_like_tendons: float
    others: int  # judged tendons with the same value
    their_deviation: float
    differ_from_the_rest: bool


class Peers(NamedTuple):
    """The other tendons on the same jack or coil."""

    name: str
    size: int
    deviation: float


@dataclass(frozen=True)
class Suspect:
    case: Case
    tendon: int
    pulls: IntArray
    readings: Readings
    patterns: list[Pattern]
    peers: Mapping[str, Peers]
    splits: int  # how many of the job's tendons have a split that cannot be
    drawn: Drawn

    @cached_property
    def deviation(self) -> float:
        return float(self.case.figures.measured[self.tendon] / self.predicted - 1)

    @cached_property
    def predicted(self) -> float:
        return float(self.case.figures.predicted[self.tendon])

    @cached_property
    def as_logged(self) -> FloatArray:
        return self.readings.outcomes[AS_LOGGED, ANCHOR:]

    @property
    def sound(self) -> float:
        return self.readings.weigh_scale(SOUND, 0.0, 0.0)

    @cached_property
    def unshared(self) -> Readings:
        """Its readings with its whole deviation, and no group's bias taken off."""
        return replace(self.readings, deviation=self.deviation)

    def could_be(self, least: float, most: float) -> bool:
        """Whether a cause that changes the elongation by a fraction in that range can give this deviation."""
        unsure = 3 * float(np.hypot(self.readings.error, self.readings.trial_error))
        return any(least - unsure <= each <= most + unsure for each in (self.deviation, self.readings.deviation))

    def smooth_causes(self) -> Iterator[Candidate]:
        """Those that leave the line straight, and can produce the deviation."""
        yield from (
            *self._friction(),
            *self._blockage(),
            *self._scaled("gauge", "jack"),
            *self._scaled("steel", "coil"),
        )
        yield from (*self._strand_count(), *self._first_end_short(), *self._reading_precision(), *self._wrong_unit())

    def as_logged_because(self, *evidence: Statement) -> Callable[[], Explanation]:
        return lambda: (evidence, self.as_logged)

    def _shared(self, cause: str) -> tuple[float, Pattern] | None:
        """The weight of the tendon having nothing wrong beyond what its group shares."""
        own = [pattern for pattern in self.patterns if _SHARED_BY[pattern.by] == cause or pattern.of_the_job]
        if not own:
            return None
        pattern = max(own, key=lambda each: abs(each.bias))
        if pattern.of_the_job:  # a gauge, the steel and friction can each give that
            return self.sound + log(1 / 3), pattern
        rivals = sum(COMMON[each] for each in {cause, *(_SHARED_BY[by] for by, _ in pattern.cannot_part_from)})
        # A day, a member or a system names its cause less surely than a jack or a coil does.
        sureness = 1.0 if pattern.by in ("jack", "coil") else 0.3
        return self.sound + log(sureness * COMMON[cause] / rivals), pattern

    def _friction(self) -> Iterator[Candidate]:
        model, tendon, change = self.case.model, self.tendon, self.readings.change_by("friction")
        if model.has_shape[tendon]:
            change = change[~(FAMILIES["friction"].values[:, 0] * model.mu[tendon] > _NO_SUCH_MU)]
        if not self.could_be(change.min(), change.max() if model.has_shape[tendon] else _MOST_FROM_LOW_FRICTION):
            return
        weight, shared = self.readings.weigh_family("friction")[0], self._shared("friction")
        _, (times,), outcome = self.unshared.weigh_family("friction")
        times, outcome = self._friction_for_the_total(times, outcome)
        evidence = (self._friction_needed(times), *([_shares(shared[1])] if shared else []))
        weight = float(np.logaddexp(weight, shared[0])) if shared else weight
        yield Candidate("friction", weight, lambda: (evidence, outcome[ANCHOR:]), "high" if times > 1 else "low")

    def _friction_needed(self, times: float) -> Statement:
        model, tendon = self.case.model, self.tendon
        if not (model.has_shape[tendon] and model.ducts.end.friction[tendon] > 0):
            return say("cause.friction.no_profile", deviation=self.deviation)
        mu, wobble = times * model.mu[tendon], times * model.wobble[tendon]
        if BELIEVABLE_FRICTION[0] <= times <= BELIEVABLE_FRICTION[1]:
            opinion = say("opinion.believable")
        else:
            opinion = say("opinion.hard_to_believe" if mu > _HIGHEST_MU or times < 0.3 else "opinion.unusual")
        if self.case.job.tendons.shapes.has_own_friction[tendon]:
            return say("cause.friction.by_segment", times=times, opinion=opinion)
        return say("cause.friction.coefficients", times=times, mu=mu, wobble=wobble, opinion=opinion)

    def _friction_for_the_total(self, times: float, outcome: FloatArray) -> tuple[float, FloatArray]:
        """The friction that gives just this elongation, where one does and the split does not say more."""
        if abs(self.deviation) <= 3 * self.readings.error:
            return times, outcome
        _, (whole,), at_whole = replace(self.unshared, error=1e-4, share_at_b=np.nan).weigh_family("friction")
        return whole, at_whole

    def _blockage(self) -> Iterator[Candidate]:
        if self.could_be(-1.0, 0.0):
            weight, (place, passes), outcome = self.readings.weigh_family("blockage")
            yield Candidate("blockage", weight, lambda: self._by_blockage(place, passes, outcome))

    def _by_blockage(self, place: float, passes: float, outcome: FloatArray) -> Explanation:
        length, ends = self.case.job.tendons.length[self.tendon], set(self.case.reduction.pulls.runs.end[self.pulls])

        def distance(share: float) -> Statement:
            return (
                say("distance.fraction", share=share)
                if isnan(length)
                else say("distance.length", length=share * length)
            )

        if len(ends) > 1:
            trial = Trial(blocked_at=round(place * PIECES), passes=passes)
            least = run_trials(self.case, np.array([self.tendon]), [trial], np.linspace(0.005, 0.995, 100))[0, 0, -1]
            evidence = say("cause.blockage.two_ends", distance=distance(place), passes=passes)
            return (evidence,), np.append(outcome[ANCHOR:-1], least)
        (end,) = ends
        ducts = self.case.model.ducts.take(np.array([self.tendon]))
        along = (ducts.turned() if end else ducts).at_distance(np.linspace(0, 1, 41)[None, :] * ducts.end.distance)
        free = float(
            np.interp(min(1 + self.deviation, 1), along.falling[0] / along.falling[0, -1], np.linspace(0, 1, 41))
        )
        mean = self.as_logged[MEAN - ANCHOR] * min(1 + self.deviation, 1)
        evidence = say("cause.blockage.one_end", distance=distance(free), end=ENDS[end])
        return (evidence,), np.array([min(outcome[ANCHOR], self.as_logged[0]), mean, 0.0])

    def _scaled(self, cause: str, by: str) -> Iterator[Candidate]:
        if not self.could_be(*_REACH[cause]):
            return
        spread, peers, shared = _OWN_SPREAD[cause], self.peers.get(by), self._shared(cause)
        weight = self.readings.weigh_scale(COMMON[cause], 0.0, spread)
        company = say(f"peers.none.{by}")
        if peers:
            # A fault of the jack or the coil would show on its other tendons too.
            unsure = float(np.hypot(0.015, 0.015 / peers.size**0.5))
            own_fault = log(0.1) if peers.size < 3 else -np.inf  # so few may have a fault of their own
            with_it, without = (
                max(float(log_normal(peers.deviation - bias, unsure)), own_fault) for bias in (self.deviation, 0)
            )
            agrees = with_it - without
            weight += max(min(agrees, 0.0 if self.patterns else 3.0), -9.0 if cause == "gauge" else -3.0)
            company = say(f"peers.some.{by}", name=peers.name, count=peers.size, deviation=peers.deviation)
        size = self.deviation
        if shared:
            weight, company = float(np.logaddexp(weight, shared[0])), _shares(shared[1])
            size = shared[1].bias if shared[1].bias * size > 0 else size
        if cause == "gauge":
            evidence = (say("cause.gauge", size=size), company)
            advice = "force_low" if size < 0 else "force_high"
            yield Candidate(cause, weight, lambda: (evidence, self.as_logged * (1 + size)), advice)
        else:
            stiffer = 1 / max(1 + self.deviation, 0.01) - 1
            yield Candidate(cause, weight, self.as_logged_because(say("cause.steel", change=stiffer), company))

    def _strand_count(self) -> Iterator[Candidate]:
        strands = int(otherwise(self.case.job.tendons.strands[[self.tendon]], 1.0)[0])
        counts = np.array([count for count in range(strands - 3, strands + 3) if count > 0 and count != strands])
        if strands > 1 and not self.case.job.tendons.by_strand[self.tendon]:
            chance = np.array([{-1: 0.55, -2: 0.2, -3: 0.05, 1: 0.15, 2: 0.05}[count - strands] for count in counts])
            weights = [
                self.readings.weigh_scale(COMMON["strand_count"] * p, strands / count - 1, 0)
                for count, p in zip(counts, chance, strict=True)
            ]
            count = counts[np.argmax(weights)]
            change = strands / count - 1
            if self.could_be(change - 0.02, change + 0.02):
                evidence = say(
                    "cause.strand_count", count=count, strands=strands, change=change, deviation=self.deviation
                )
                advice = "too_few" if count < strands else "too_many"
                yield Candidate(
                    "strand_count", float(np.logaddexp.reduce(weights)), self.as_logged_because(evidence), advice
                )

    def _first_end_short(self) -> Iterator[Candidate]:
        pulls = self.case.reduction.pulls
        first = self.pulls[pulls.stage[self.pulls] == 0]
        if len(first) != 1 or isnan(self.readings.share_at_b):
            return
        change, figures = self.readings.change_by("first_end_short"), self.case.figures
        measured, expected = figures.pull_measured[first[0]], figures.pull_predicted[first[0]]
        if measured < expected and self.could_be(change.min(), change.max()):
            weight, (share,), outcome = self.readings.weigh_family("first_end_short")
            end = ENDS[pulls.runs.end[first[0]]]
            evidence = [say("cause.first_end_short", end=end, measured=measured, expected=expected, share=share)]
            if self.splits > 2 and self.case.findings.has(self.tendon, "split"):
                weight += log(self.splits)  # a crew repeats itself, and a blockage does not
                evidence.append(say("peers.splits", count=self.splits))
            yield Candidate("first_end_short", weight, lambda: (tuple(evidence), outcome[ANCHOR:]))

    def _wrong_unit(self) -> Iterator[Candidate]:
        """For a whole column of readings; a single figure's unit is among the slips of the pen."""
        pulls = self.case.reduction.pulls
        stretch = float(pulls.stretch[self.pulls].sum())
        for factor, key in UNITS.items() if pulls.runs.stepped[self.pulls].all() and abs(self.deviation) > 0.5 else ():
            left = (((1 + self.deviation) * self.predicted + stretch) * factor - stretch) / self.predicted - 1
            weight = (
                float(log_normal(left, 0.05)) + log(factor * COMMON["entry_error"] / 10) + self.readings.usual_split
            )
            if abs(left) < 0.2:
                evidence = say("cause.entry_error.all_readings", story=say(key), left=left)
                yield Candidate("entry_error", weight, self.as_logged_because(evidence))

    def _reading_precision(self) -> Iterator[Candidate]:
        division, off = self.case.division[self.tendon], abs(self.deviation) * self.predicted
        band = np.abs(self.case.band[self.tendon] - self.predicted).min()
        if band <= 2 * division and off <= band + 3 * division:
            weight = self.readings.weigh_scale(SOUND / 3, 0.0, 0.7 * division / self.predicted)
            evidence = say("cause.reading_precision", off=off, band=band, division=division)
            yield Candidate("reading_precision", weight, self.as_logged_because(evidence))


def _shares(pattern: Pattern) -> Statement:
    if pattern.of_the_job:
        return say("peers.job", count=len(pattern.tendons), mean=pattern.mean)
    group = say(f"grouping.{pattern.by}", name=pattern.value)
    return say("peers.group", group=group, count=len(pattern.tendons), mean=pattern.mean, others=pattern.others_mean)
