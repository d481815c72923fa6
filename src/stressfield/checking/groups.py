"""Limits on a member's tendons taken together."""

from math import isnan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, any_of, indices, number_names, otherwise, ratio, sum_of
from stressfield.findings import Finding, Outcomes, Statement, findings_where, not_checked, say
from stressfield.job.rules import ROUNDING
from stressfield.prediction.case import Case


class Group(NamedTuple):
    member: str  # empty for the tendons with none
    deviation: float
    judged: int
    tendons: int
    verdict: str  # pass, fail or incomplete


class _Members:
    """Arrays have one entry a member, and `of_tendon` gives each tendon's."""

    def __init__(self, case: Case) -> None:
        rule, tendons = case.rule, case.job.tendons
        self.case = case
        self.names, self.of_tendon = number_names(tendons.member)
        # A free cable is in the schedule for its friction test, and is no part of a member.
        self.belongs = tendons.scheduled & (case.reduction.recorded | ~tendons.free)
        all_short = ~self._any(self.belongs & ~rule.is_short(tendons.length))
        self.limit = otherwise(np.where(all_short, rule.short_group_tolerance, np.nan), rule.group_tolerance)
        self.deviation = self.mean(case.figures.measured - case.figures.predicted)
        self.incomplete = self._any(self.belongs & ~case.judged)
        # A record that cannot be judged does not excuse the others.
        self.all_stressed = ~self._any(self.belongs & ~case.stressed)
        self.fails = self.all_stressed & (np.abs(self.deviation) > self.limit + ROUNDING)

    def mean(self, change: FloatArray) -> FloatArray:
        """A length [m] for each tendon, as each member's deviation on the rule's basis."""
        case, count = self.case, len(self.names)
        weight = np.where(case.judged, case.figures.predicted if case.rule.group_basis == "sum" else 1.0, 0.0)
        parts = np.where(case.judged, weight * ratio(change, case.figures.predicted), 0.0)
        return ratio(sum_of(self.of_tendon, parts, count), sum_of(self.of_tendon, weight, count))

    def count(self, tendons: BoolArray) -> IntArray:
        return np.bincount(self.of_tendon[tendons], minlength=len(self.names))

    def _any(self, tendons: BoolArray) -> BoolArray:
        return any_of(self.of_tendon, tendons, len(self.names))


def groups_of(case: Case) -> tuple[Group, ...]:
    """Each member's result; none under a rule with no limit on members."""
    if isnan(case.rule.group_tolerance):
        return ()
    members = _Members(case)
    sizes, done = members.count(members.belongs), members.count(case.judged)
    verdicts = np.select([members.fails, members.incomplete], ["fail", "incomplete"], "pass")
    return tuple(
        Group(name, float(members.deviation[index]), int(done[index]), int(sizes[index]), str(verdicts[index]))
        for index, name in enumerate(members.names)
        if sizes[index]
    )


def check_groups(case: Case) -> Outcomes:
    """A member's tendons are held if it misses its limit, or if an unknown input could make it do so."""
    if isnan(case.rule.group_tolerance):
        return
    members = _Members(case)
    member = members.of_tendon

    def fails(tendon: int) -> Statement:
        own = member[tendon]
        key = "group.member" if members.names[own] else "group.job"
        return say(key, member=members.names[own], deviation=members.deviation[own], limit=members.limit[own])

    yield not_checked("group", (members.incomplete & ~members.fails)[member])
    yield from findings_where(members.fails[member] & case.judged, fails)
    for direction, reach in zip((-1, 1), case.reach.T, strict=True):
        may_fail = direction * members.mean(reach - case.figures.predicted) > members.limit + ROUNDING
        yield from _in_doubt(case, members, may_fail & members.all_stressed & ~members.fails, direction)


def _in_doubt(case: Case, members: _Members, doubtful: BoolArray, direction: int) -> Outcomes:
    """Name the unknown input that moves each of those members most."""
    if not doubtful.any():
        return
    unknowns = case.unknowns
    changes = [np.maximum(direction * unknown.change, 0.0) for unknown in unknowns]
    largest = np.argmax([otherwise(members.mean(change), 0.0) for change in changes], axis=0)
    for tendon in indices(doubtful[members.of_tendon] & case.judged):
        own = members.of_tendon[tendon]
        change = changes[largest[own]][(members.of_tendon == own) & case.judged].max()
        doubt = say("doubt.member_may_fail", deviation=members.deviation[own], limit=members.limit[own])
        yield Finding(tendon, say(unknowns[largest[own]].key, change=change, doubt=doubt))
