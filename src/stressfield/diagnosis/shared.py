"""A symptom that most of a job's tendons have. Separate accidents would not repeat like that, so its cause is one."""

from collections.abc import Mapping, Sequence
from math import log
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, IntArray
from stressfield.diagnosis.suspect import Candidate
from stressfield.findings import Statement, say
from stressfield.prediction.case import Case

# What one jack, coil, drawing, kind of duct or habit of the crew can do to many tendons alike.
_CAN_BE_SHARED = ("gauge", "steel", "friction", "design_value", "jack_stretch", "seating", "first_end_short")
_FEWEST = 3
_TOWARDS_THE_LIMIT = 0.6  # of the band: a tendon this far out shares the symptom, though it passes
_MOST_WEIGHED = 40
_AHEAD = log(10)  # of any cause that only this tendon has
_RULED_OUT = -15.0  # against a tendon's best cause; one odd tendon must not decide for all


class Symptom(NamedTuple):
    tendons: BoolArray
    statement: Statement

    @property
    def sample(self) -> IntArray:
        """Those on which the causes are weighed."""
        own = np.flatnonzero(self.tendons)
        return np.unique(own[np.linspace(0, len(own) - 1, _MOST_WEIGHED).astype(np.intp)])


def shared_symptom(case: Case) -> Symptom | None:
    """Most of the judged tendons are short, or long, or have a split that cannot be."""
    figures, judged = case.figures, case.judged
    low, high = (_TOWARDS_THE_LIMIT * (limit - figures.predicted) for limit in case.band.T)
    off = figures.measured - figures.predicted
    for key, tendons in (
        ("shared.split", case.findings.with_code("split") & judged),
        ("shared.short", (off < low) & judged),
        ("shared.long", (off > high) & judged),
    ):
        count, total = int(tendons.sum()), int(judged.sum())
        if count >= _FEWEST and 2 * count > total:
            return Symptom(tendons, say(key, count=count, total=total))
    return None


def support_for_shared_causes(sample: Sequence[Sequence[Candidate]]) -> dict[str, float]:
    """Each cause that can produce the symptom on most of the sample, with its mean weight against the best one's."""
    support = {}
    for cause in _CAN_BE_SHARED:
        against_best = [
            next((each.weight - ranked[0].weight for each in ranked if each.cause == cause), None) for ranked in sample
        ]
        if 2 * sum(each is not None for each in against_best) > len(sample):
            support[cause] = float(
                np.mean([max(_RULED_OUT if each is None else each, _RULED_OUT) for each in against_best])
            )
    best = max(support.values(), default=0.0)
    return {cause: weight - best for cause, weight in support.items()}


def with_shared_first(ranked: Sequence[Candidate], support: Mapping[str, float]) -> list[Candidate]:
    """One tendon's causes again, with those that the job shares in front."""
    shared = [each for each in ranked if each.cause in support]
    if not shared:
        return list(ranked)
    lead = ranked[0].weight + _AHEAD - max(support[each.cause] for each in shared)
    weighed = (each._replace(weight=lead + support[each.cause]) if each in shared else each for each in ranked)
    return sorted(weighed, key=lambda each: -each.weight)
