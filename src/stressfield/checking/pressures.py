"""With no certificate and no target, does a gauge pressure stand apart from those that it should equal?"""

from collections.abc import Hashable, Iterator, Sequence
from math import isnan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, any_of, known, otherwise, pick
from stressfield.findings import Finding, Outcomes, Statement, say
from stressfield.job.log import LOAD, NO_STRAND
from stressfield.job.tendons import Tendons
from stressfield.prediction.case import Case

_APART = 1.5  # times force_tolerance, since the pressure compared with is itself only near its target
_OTHER_JACK = 0.15  # between two jacks of one model
_OTHER_MODEL = 1.5  # times: the most that a steady ratio between two unnamed jacks is put down to their rams
_FEW = 0.1  # of a group: more tendons than this at one pressure may be of another size, or on another jack


class _Peaks(NamedTuple):
    """The highest pressure at each end that no certificate turns into a force, by tendon and end."""

    row: IntArray
    tendon: IntArray
    jack: Sequence[str]
    force: FloatArray  # written beside the pressure, else called for
    pressure: FloatArray  # for that force, where the row is marked as only a part of it
    has_target: BoolArray


class _Likeness(NamedTuple):
    """What a group of tendons has in common."""

    shared: Hashable
    same_force: bool = False


class _Apart(NamedTuple):
    """A peak that stands apart from the pressure that it should equal."""

    peak: int
    usual: float
    key: str


def check_pressures(case: Case) -> Outcomes:
    """Compare each end's highest pressure with like tendons on its jack, and with the tendon's other end."""
    peaks = _peaks(case)
    if len(peaks.row) < 2:
        return []
    first: dict[int, _Apart] = {}
    for apart in (*_compare_with_like_tendons(case, peaks), *_compare_ends(case, peaks)):
        if not peaks.has_target[apart.peak]:  # an end with a target pressure is judged by that alone
            first.setdefault(int(peaks.tendon[apart.peak]), apart)
    return [Finding(tendon, _statement(case, peaks, apart)) for tendon, apart in first.items()]


def _peaks(case: Case) -> _Peaks:
    log, gauges, rows = case.job.log, case.reduction.gauges, case.reduction.standing
    rows = rows[(log.stage[rows] == LOAD) & (log.strand_number[rows] == NO_STRAND) & case.judged[log.tendon[rows]]]
    end, count = 2 * log.tendon[rows] + log.end[rows] % 2, 2 * len(case.job.tendons)
    has_target = any_of(end, known(log.target_pressure[rows]), count)[end]
    only_pressure = (log.pressure[rows] > 0) & np.isnan(pick(case.job.jacks.slope, gauges.certificate[rows]))
    rows, end, has_target = rows[only_pressure], end[only_pressure], has_target[only_pressure]
    order = np.lexsort((-log.pressure[rows], end))
    highest = order[Groups.by(end[order]).start]
    rows = rows[highest]
    tendon, tendons = log.tendon[rows], case.job.tendons
    force = otherwise(log.force[rows], tendons.peak_force[tendon] * tendons.factor_at(tendon, log.end[rows]))
    share = np.where((log.share[rows] > 0) & np.isnan(log.force[rows]), log.share[rows], 1.0)
    return _Peaks(rows, tendon, gauges.jack[rows].tolist(), force, log.pressure[rows] / share, has_target[highest])


def _compare_with_like_tendons(case: Case, peaks: _Peaks) -> Iterator[_Apart]:
    log = case.job.log
    like: dict[tuple[_Likeness, Hashable], list[int]] = {}
    for index, (row, tendon, name) in enumerate(zip(peaks.row, peaks.tendon, peaks.jack, strict=True)):
        # A jack with no name is taken to stay at its end for as long as one sheet lasts.
        jack = name or (log.cells.sheet[row], log.end[row] % 2)
        for likeness in _likenesses(case.job.tendons, tendon, peaks.force[index]):
            like.setdefault((likeness, jack), []).append(index)
    pressures, within = peaks.pressure.tolist(), _APART * case.rule.force_tolerance
    for (likeness, on_jack), members in like.items():
        own = [pressures[index] for index in members]
        if max(own) > min(own) * (1 + within):
            must_be_equal = likeness.same_force and isinstance(on_jack, str)
            yield from _compare_group(case, peaks, np.array(members), must_be_equal)


def _likenesses(tendons: Tendons, tendon: int, force: float) -> list[_Likeness]:
    """By the force; else by the tendon's size; else by what little the sheet shows."""
    if not isnan(force):
        return [_Likeness(round(force), same_force=True)]
    if tendons.strands_stated[tendon] or tendons.system[tendon]:
        return [_Likeness((tendons.strands[tendon], tendons.system[tendon], f"{tendons.strand_area[tendon]:.2g}"))]
    return [_Likeness(f"{tendons.design_elongation[tendon]:.4f}"), _Likeness(None)]


def _compare_group(case: Case, peaks: _Peaks, members: IntArray, must_be_equal: bool) -> Iterator[_Apart]:
    """Where the pressures need not be equal, only one that few others share stands apart."""
    pressure, within = peaks.pressure[members], _APART * case.rule.force_tolerance
    in_order = np.sort(pressure)
    alike = np.searchsorted(in_order, pressure * (1 + within), "right")
    alike -= np.searchsorted(in_order, pressure * (1 - within))
    most_shared = pressure[alike.argmax()]
    usual = float(np.median(pressure[np.abs(pressure / most_shared - 1) <= within]))
    apart = np.abs(pressure / usual - 1) > within
    has_majority = (~apart).sum() >= max(2, apart.sum() + 1)
    if must_be_equal and not has_majority and apart.any():
        # Nothing shows which of the pressures is right.
        for index, is_apart in zip(members, apart, strict=True):
            other = usual if is_apart else float(np.median(pressure[apart]))
            yield _Apart(index, other, "pressure_differs.same_force")
        return
    if not must_be_equal:
        # The two ends of one tendon are not company for each other.
        tendons_apart = len(set(peaks.tendon[members[apart]].tolist()))
        apart &= (alike <= max(1, _FEW * len(members))) | (tendons_apart == 1 and (~apart).sum() > 2)
    for index in members[apart] if has_majority else ():
        yield _Apart(index, usual, "pressure_differs.like_tendons")


def _compare_ends(case: Case, peaks: _Peaks) -> Iterator[_Apart]:
    at_a = np.flatnonzero(peaks.tendon[:-1] == peaks.tendon[1:])
    forces = np.where(peaks.force > 0, peaks.force, np.nan)
    ratio = peaks.pressure[at_a] / peaks.pressure[at_a + 1] / otherwise(forces[at_a] / forces[at_a + 1], 1.0)
    by_jacks: dict[tuple[str, str], list[int]] = {}
    for pair, index in enumerate(at_a.tolist()):
        by_jacks.setdefault((peaks.jack[index], peaks.jack[index + 1]), []).append(pair)
    for (jack_a, jack_b), pairs in by_jacks.items():
        one_jack = bool(jack_a) and jack_a == jack_b
        within = _APART * case.rule.force_tolerance if one_jack else _OTHER_JACK
        apart = np.abs(np.log(ratio[pairs])) > np.log1p(within)
        usual = float(np.median(ratio[pairs]))
        as_usual = np.abs(ratio[pairs] / usual - 1) <= case.rule.force_tolerance
        # The same ratio on tendon after tendon shows two rams of different size.
        may_be_two_models = jack_a != jack_b or (not jack_a and max(usual, 1 / usual) < _OTHER_MODEL)
        if may_be_two_models and as_usual.sum() >= 2:
            apart &= ~as_usual
        for index in at_a[pairs][apart]:
            low, high = sorted((index, index + 1), key=lambda each: peaks.pressure[each])
            if not (peaks.has_target[low] and peaks.has_target[high]):
                checked, other = (high, low) if peaks.has_target[low] else (low, high)
                yield _Apart(checked, peaks.pressure[other], "pressure_differs.other_end")


def _statement(case: Case, peaks: _Peaks, apart: _Apart) -> Statement:
    cell, pressure = case.job.log.cells.where(peaks.row[apart.peak], "pressure"), peaks.pressure[apart.peak]
    return say(apart.key, cell, pressure=pressure, off=pressure / apart.usual - 1, usual=apart.usual)
