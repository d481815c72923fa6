"""What groups of tendons have in common, passing ones included."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, known, number_names, sum_of
from stressfield.findings import Statement, say
from stressfield.job.log import day_to_date
from stressfield.prediction.case import Case
from stressfield.prediction.model import count_ends

_FALSE_ALARMS = 0.03  # for the whole job, shared among all the groups that are compared
_LEAST_BIAS = 0.02  # sound jacks and coils differ by less
_FEWEST = 3
_MOST_PATTERNS = 8
_COMMON_ERROR = 0.007  # of gauges and steel, which no number of tendons averages out
_ALIKE = 0.6  # tendons in both groups over tendons in either


class Pattern(NamedTuple):
    by: str
    value: str
    bias: float  # against the other tendons; against the prediction if there are none
    low: float
    high: float
    tendons: IntArray
    cannot_part_from: tuple[tuple[str, str], ...]
    mean: float = np.nan  # of its own tendons' deviations
    others_mean: float = np.nan  # of all the remaining tendons'
    others: int = 0
    of_the_job: bool = False  # there are no other tendons to compare with


@dataclass(frozen=True)
class Groupings:
    """Every pair of a judged tendon and a group that it is in, by group."""

    names: list[tuple[str, str]]
    group: IntArray
    tendon: IntArray

    @classmethod
    def of(cls, case: Case) -> "Groupings":
        tendons, runs, log = case.job.tendons, case.reduction.pulls.runs, case.job.log
        judged, pulled = np.flatnonzero(case.judged), case.judged[runs.tendon]
        rows, days = runs.last_row[pulled], log.date[runs.last_row[pulled], 0]
        dates = {day: str(day_to_date(day)) for day in np.unique(days[known(days)])}
        memberships: dict[str, tuple[IntArray, Iterable[str]]] = {
            "jack": (runs.tendon[pulled], case.reduction.gauges.jack[rows]),
            "coil": (judged, tendons.coil[judged]),
            "member": (judged, tendons.member[judged]),
            "system": (judged, tendons.system[judged]),
            "day": (runs.tendon[pulled], [dates.get(day, "") for day in days]),
        }
        names: list[tuple[str, str]] = []
        pairs = [np.zeros(0, dtype=np.intp)]
        for by, (owner, values) in memberships.items():
            distinct, which = number_names(values)
            named = np.array([bool(name) for name in distinct], dtype=bool)[which]
            pairs.append(np.unique((len(names) + which[named]) * len(tendons) + owner[named]))
            names += [(by, name) for name in distinct]
        return cls(names, *np.divmod(np.concatenate(pairs), len(tendons)))

    def members(self, group: int) -> IntArray:
        return self.tendon[slice(*np.searchsorted(self.group, (group, group + 1)))]

    def of_tendon(self, tendon: int) -> IntArray:
        tendons, groups = self._by_tendon
        return groups[slice(*np.searchsorted(tendons, (tendon, tendon + 1)))]

    @cached_property
    def _by_tendon(self) -> tuple[IntArray, IntArray]:
        order = np.argsort(self.tendon, kind="stable")
        return self.tendon[order], self.group[order]


def usual_scatter(case: Case) -> FloatArray:
    """Of a sound tendon's deviation: its steel and gauge, a tenth of its friction, and its readings."""
    ends = count_ends(case.reduction.sequence)
    by_friction = 0.1 * case.model.ducts.end.friction / 2 / ends
    return np.sqrt(0.009**2 + by_friction**2 + (0.6 * case.division / np.fmax(case.figures.predicted, 1e-3)) ** 2)


def _student(tail: float, freedom: float) -> float:
    """Student's quantile by Fisher's series, which spares the import of scipy."""
    z = NormalDist().inv_cdf(1 - tail)
    return (
        z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2) + z**7 / (128 * freedom**3)
    )


def find_patterns(case: Case, groups: Groupings) -> list[Pattern]:
    """The strongest group is taken out, then the next, until what is left could be chance."""
    judged, count = case.judged, len(groups.names)
    if judged.sum() < _FEWEST + 2 or not count:
        return []
    left, scatter = np.where(judged, case.figures.deviation, 0.0), usual_scatter(case)
    size = np.bincount(groups.group, minlength=count)
    comparable = (size >= _FEWEST) & (size <= judged.sum() - _FEWEST)
    tail, freedom = _FALSE_ALARMS / 2 / (comparable.sum() + 1), judged.sum() - 2.0
    patterns: list[Pattern] = []
    while comparable.any() and len(patterns) < _MOST_PATTERNS:
        strength = np.where(comparable, _strengths(groups, left, scatter, judged), 0.0)
        # Of two groups that halve the job, the odd one is that further from the prediction.
        best = np.flatnonzero(comparable & (strength >= strength.max() * (1 - 1e-9)))
        group = int(max(best[:5], key=lambda each: abs(np.median(left[groups.members(each)]))))
        inside = np.isin(np.arange(len(left)), groups.members(group))
        bias, error = _contrast(left, scatter, inside, judged & ~inside)
        if abs(bias) < max(_student(tail, freedom) * error, _LEAST_BIAS):
            break
        alike = _alike(groups, inside, size, comparable & (strength > 0.8 * strength[group]))
        patterns += _each_of(
            groups, [group, *(each for each in alike if each != group)], bias, _student(0.025, freedom) * error
        )
        left = left - bias * inside
        comparable[alike] = False

    bias, error = _level(left[judged], scatter[judged])
    error = float(np.hypot(error, _COMMON_ERROR))
    whole = sorted(
        np.flatnonzero(size > judged.sum() - _FEWEST).tolist(), key=lambda each: groups.names[each][0] != "system"
    )
    if abs(bias) > max(_student(_FALSE_ALARMS / 4, freedom) * error, _LEAST_BIAS):
        reach = _student(0.025, freedom) * error
        found = _each_of(groups, whole, bias, reach) or [
            Pattern("system", "", bias, bias - reach, bias + reach, np.flatnonzero(judged), ())
        ]
        patterns += [each._replace(of_the_job=True) for each in found]
    return [_with_means(case, pattern) for pattern in patterns]


def _with_means(case: Case, pattern: Pattern) -> Pattern:
    deviation, others = case.figures.deviation, np.setdiff1d(np.flatnonzero(case.judged), pattern.tendons)
    pattern = pattern._replace(mean=float(deviation[pattern.tendons].mean()))
    if pattern.of_the_job:
        return pattern
    return pattern._replace(others_mean=float(deviation[others].mean()), others=len(others))


def _strengths(groups: Groupings, left: FloatArray, scatter: FloatArray, judged: BoolArray) -> FloatArray:
    """Each group's contrast with the rest, on ranks so that no single faulty tendon makes one."""
    rank = np.zeros(len(left))
    rank[judged] = np.argsort(np.argsort(left[judged], kind="stable")) / judged.sum()
    weight = np.where(judged, 1 / scatter**2, 0.0)
    inside = sum_of(groups.group, weight[groups.tendon], len(groups.names))
    total = sum_of(groups.group, (weight * (rank - np.average(rank, weights=weight)))[groups.tendon], len(groups.names))
    return np.abs(total) / np.sqrt(np.maximum(inside * (1 - inside / weight.sum()), 1e-9))


def _level(values: FloatArray, scatter: FloatArray, roughness: float = np.nan) -> tuple[float, float]:
    """A weighted mean and its error, with faulty tendons left out."""
    apart = (values - np.median(values)) / scatter
    roughness = _roughness(apart) if np.isnan(roughness) else roughness
    weight = (np.abs(apart) <= max(3.5 * roughness, np.abs(apart).min())) / scatter**2
    return float(np.average(values, weights=weight)), roughness / float(np.sqrt(weight.sum()))


def _roughness(apart: FloatArray) -> float:
    """How many times the usual scatter this job's is."""
    ordinary = np.abs(apart) <= 4 * max(1.4826 * np.median(np.abs(apart)), 0.7)
    return max(float(np.sqrt(np.sum(apart[ordinary] ** 2) / max(ordinary.sum() - 2, 1))), 0.7)


def _contrast(left: FloatArray, scatter: FloatArray, inside: BoolArray, outside: BoolArray) -> tuple[float, float]:
    roughness = _roughness(
        np.concatenate([(left[side] - np.median(left[side])) / scatter[side] for side in (inside, outside)])
    )
    (own, own_error), (rest, rest_error) = (_level(left[side], scatter[side], roughness) for side in (inside, outside))
    return own - rest, float(np.hypot(own_error, rest_error))


def _alike(groups: Groupings, inside: BoolArray, size: IntArray, among: BoolArray) -> list[int]:
    shared = np.bincount(groups.group[inside[groups.tendon]], minlength=len(size))
    return np.flatnonzero(among & (shared >= _ALIKE * (size + inside.sum() - shared))).tolist()


def _each_of(groups: Groupings, alike: list[int], bias: float, reach: float) -> list[Pattern]:
    names = [groups.names[group] for group in alike]
    return [
        Pattern(
            *name,
            bias,
            bias - reach,
            bias + reach,
            groups.members(group),
            tuple(other for other in names if other != name),
        )
        for group, name in zip(alike, names, strict=True)
    ]


def observations(case: Case) -> list[Statement]:
    """Real elongations scatter by a per cent or more."""
    figures, judged = case.figures, case.judged
    count = int(judged.sum())
    if count < 6:
        return []
    design = case.job.tendons.design_elongation
    apart = np.fmin(np.abs(figures.measured - figures.as_called), np.abs(figures.measured - design))
    equal = int(((apart < 0.51e-3) & judged).sum())
    if equal >= 0.9 * count:
        return [say("observation.equal_to_design", equal=equal, count=count)]
    spread = float(np.std(figures.deviation[judged], ddof=1))
    return [say("observation.no_scatter", count=count, spread=spread)] if spread < 0.002 and count >= 10 else []
