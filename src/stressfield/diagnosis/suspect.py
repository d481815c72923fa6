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
from stressfield.diagnosis.warning_signs import BELIEVABLE
from stressfield.diagnosis.weighing import AS_LOGGED, COMMON, SOUND, Readings, log_normal
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import Case
from stressfield.units.display import count_of, percent, signed_percent

_HIGHEST_MU = 0.6  # site back-calculations have reached 0.58
_OWN_SPREAD = {"gauge": 0.07, "steel": 0.05}
_SHARED_BY = {"jack": "gauge", "coil": "steel", "member": "friction", "system": "friction", "day": "gauge"}


# The evidence in words, and the force at the anchor, on average and at least.
Explanation = tuple[str, FloatArray]


class Candidate(NamedTuple):
    cause: str
    weight: float
    explain: Callable[[], Explanation]  # put off, since few candidates are ever named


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

    def smooth_causes(self) -> Iterator[Candidate]:
        """Those that leave the line straight."""
        yield from (self._friction(), self._blockage(), self._scaled("gauge", "jack"), self._scaled("steel", "coil"))
        yield from (*self._strand_count(), *self._first_end_short(), *self._reading_precision(), *self._wrong_unit())

    def as_logged_because(self, evidence: str) -> Callable[[], Explanation]:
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

    def _friction(self) -> Candidate:
        weight, shared = self.readings.weigh_family("friction")[0], self._shared("friction")
        return Candidate("friction", float(np.logaddexp(weight, shared[0])) if shared else weight, self._by_friction)

    def _by_friction(self) -> Explanation:
        _, (times,), outcome = replace(self.readings, deviation=self.deviation).weigh_family("friction")
        model, show = self.case.model, self.case.job.display
        times, outcome = self._friction_for_the_total(times, outcome)
        if model.has_shape[self.tendon] and model.ducts.end.friction[self.tendon] > 0:
            mu, wobble = times * model.mu[self.tendon], times * model.wobble[self.tendon]
            believable = (
                "believable"
                if BELIEVABLE[0] <= times <= BELIEVABLE[1]
                else "hard to believe"
                if mu > _HIGHEST_MU or times < 0.3
                else "unusual, but has been seen"
            )
            evidence = (
                f"It would take {times:.1f} times the friction, mu {mu:.2f} and K {show('wobble', wobble)}, "
                f"which is {believable}."
            )
        else:
            evidence = (
                f"The mean force would be {signed_percent(self.deviation)}. With no shape, the mu for that "
                "cannot be worked out."
            )
        shared = self._shared("friction")
        return f"{evidence} {_shares(shared[1])}" if shared else evidence, outcome[ANCHOR:]

    def _friction_for_the_total(self, times: float, outcome: FloatArray) -> tuple[float, FloatArray]:
        """The friction that gives just this elongation, where one does and the split does not say more."""
        exact = replace(self.readings, deviation=self.deviation, error=1e-4, share_at_b=np.nan)
        _, (whole,), at_whole = exact.weigh_family("friction")
        return (whole, at_whole) if abs(self.deviation) > 3 * self.readings.error else (times, outcome)

    def _blockage(self) -> Candidate:
        weight, (place, passes), outcome = self.readings.weigh_family("blockage")
        return Candidate("blockage", weight, lambda: self._by_blockage(place, passes, outcome))

    def _by_blockage(self, place: float, passes: float, outcome: FloatArray) -> Explanation:
        tendons, show = self.case.job.tendons, self.case.job.display
        length, ends = tendons.length[self.tendon], set(self.case.reduction.pulls.runs.end[self.pulls])

        def distance(share: float) -> str:
            return f"{percent(share, 0)} of the length" if isnan(length) else show("length", share * length)

        if len(ends) > 1:
            evidence = (
                f"The two ends' travel fits an obstruction about {distance(place)} from A that lets "
                f"{percent(passes, 0)} of the force past."
            )
            trial = Trial(blocked_at=round(place * PIECES), passes=passes)
            least = run_trials(self.case, np.array([self.tendon]), [trial], np.linspace(0.005, 0.995, 100))[0, 0, -1]
            return evidence, np.append(outcome[ANCHOR:-1], least)
        (end,) = ends
        ducts = self.case.model.ducts.take(np.array([self.tendon]))
        along = (ducts.turned() if end else ducts).at_distance(np.linspace(0, 1, 41)[None, :] * ducts.end.distance)
        free = float(
            np.interp(min(1 + self.deviation, 1), along.falling[0] / along.falling[0, -1], np.linspace(0, 1, 41))
        )
        evidence = (
            f"The elongation is that of a tendon held fast about {distance(free)} from {ENDS[end]}; a partial "
            "obstruction would be nearer the jack."
        )
        mean = self.as_logged[MEAN - ANCHOR] * min(1 + self.deviation, 1)
        return evidence, np.array([min(outcome[ANCHOR], self.as_logged[0]), mean, 0.0])

    def _scaled(self, cause: str, by: str) -> Candidate:
        spread, peers, shared = _OWN_SPREAD[cause], self.peers.get(by), self._shared(cause)
        weight = self.readings.weigh_scale(COMMON[cause], 0.0, spread)
        company = f"No other tendon shows whether it is the {by}'s."
        if peers:
            # A fault of the jack or the coil would show on its other tendons too.
            unsure = float(np.hypot(0.015, 0.015 / peers.size**0.5))
            own_fault = log(0.1) if peers.size < 3 else -np.inf  # so few may have a fault of their own
            with_it, without = (
                max(float(log_normal(peers.deviation - bias, unsure)), own_fault) for bias in (self.deviation, 0)
            )
            agrees = with_it - without
            weight += max(min(agrees, 0.0 if self.patterns else 3.0), -9.0 if cause == "gauge" else -3.0)
            company = (
                f"The {count_of(peers.size, 'other tendon')} on {by} {peers.name} {'is' if peers.size == 1 else 'are'} "
                f"{signed_percent(peers.deviation)}."
            )
        size = self.deviation
        if shared:
            weight, company, size = float(np.logaddexp(weight, shared[0])), _shares(shared[1]), shared[1].bias
        if cause == "gauge":
            evidence = f"The true force would be {signed_percent(size)} against the gauge's. {company}"
            return Candidate(cause, weight, lambda: (evidence, self.as_logged * (1 + size)))
        stiffness = self.case.job.tendons.stiffness[self.tendon] / (1 + self.deviation)
        figure = "" if isnan(stiffness) else f", {self.case.job.display('force', stiffness)}"
        evidence = f"It would take an A E of {signed_percent(1 / max(1 + self.deviation, 0.01) - 1)}{figure}. {company}"
        return Candidate(cause, weight, self.as_logged_because(evidence))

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
            evidence = (
                f"{count} strands in place of {strands} would give {signed_percent(strands / count - 1)}; it "
                f"is {signed_percent(self.deviation)}. The stress in each would be "
                f"{signed_percent(strands / count - 1)}."
            )
            yield Candidate("strand_count", float(np.logaddexp.reduce(weights)), self.as_logged_because(evidence))

    def _first_end_short(self) -> Iterator[Candidate]:
        pulls = self.case.reduction.pulls
        first = self.pulls[pulls.stage[self.pulls] == 0]
        if len(first) == 1 and not isnan(self.readings.share_at_b):
            weight, (share,), outcome = self.readings.weigh_family("first_end_short")
            figures, show = self.case.figures, self.case.job.display
            evidence = (
                f"End {ENDS[pulls.runs.end[first[0]]]} gave "
                f"{show('elongation', figures.pull_measured[first[0]])} of the "
                f"{show('elongation', figures.pull_predicted[first[0]])} expected, and the other end made up for it: "
                f"as if it was pulled to {percent(share, 0)} of its force."
            )
            if self.splits > 2 and self.case.ledger.has(self.tendon, "split"):
                weight += log(self.splits)  # a crew repeats itself, and a blockage does not
                evidence += f" {self.splits} tendons of the job have a split that cannot be."
            yield Candidate("first_end_short", weight, lambda: (evidence, outcome[ANCHOR:]))

    def _wrong_unit(self) -> Iterator[Candidate]:
        """For a whole column of readings; a single figure's unit is among the slips of the pen."""
        pulls = self.case.reduction.pulls
        stretch = float(pulls.stretch[self.pulls].sum())
        for factor, how in UNITS.items() if pulls.runs.stepped[self.pulls].all() and abs(self.deviation) > 0.5 else ():
            mended = (((1 + self.deviation) * self.predicted + stretch) * factor - stretch) / self.predicted - 1
            weight = (
                float(log_normal(mended, 0.05)) + log(factor * COMMON["entry_error"] / 10) + self.readings.usual_split
            )
            evidence = f"Readings written {how} would explain it, leaving {signed_percent(mended)}."
            if abs(mended) < 0.2:
                yield Candidate("entry_error", weight, self.as_logged_because(evidence))

    def _reading_precision(self) -> Iterator[Candidate]:
        case, show = self.case, self.case.job.display
        division = case.division[self.tendon]
        band = np.abs(case.band[self.tendon] - self.predicted).min()
        if band <= 2 * division:
            weight = self.readings.weigh_scale(SOUND / 3, 0.0, 0.7 * division / self.predicted)
            off = show("elongation", abs(self.deviation) * self.predicted)
            evidence = (
                f"It is {off} out. The band is only {show('elongation', band)} each way, and a rule is read "
                f"to {show('elongation', division)}."
            )
            yield Candidate("reading_precision", weight, self.as_logged_because(evidence))


def _shares(pattern: Pattern) -> str:
    group = "the job" if pattern.of_the_job else f"{pattern.by} {pattern.value}"
    return f"The {len(pattern.tendons)} tendons of {group} share a bias of {signed_percent(pattern.bias)}."
