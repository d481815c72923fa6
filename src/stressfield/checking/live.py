"""Readings placed against their limits as they are taken. They are the limits that the verdict will apply."""

from collections.abc import Mapping, Sequence
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, indices, known, otherwise
from stressfield.checking.forces import allowed_force
from stressfield.job.rules import ROUNDING
from stressfield.prediction.cards import CardRow, Cards
from stressfield.prediction.step_limits import Limits, is_datum, less_creep, must_stop, side_of

SHORT, INSIDE, LONG, SEATED_TOO_FAR = "short", "inside", "long", "seated_too_far"
_RESULTS = {-1.0: SHORT, 0.0: INSIDE, 1.0: LONG}


class Taken(NamedTuple):
    """NaN where nothing is typed."""

    force: float = nan
    reading: float = nan
    reset_to: float = nan
    elongation: float = nan


class Placed(NamedTuple):
    travel: float = nan  # since the datum; on a seated row, the fall
    low: float = nan
    high: float = nan
    result: str = ""  # empty where it cannot be placed
    must_stop: bool = False  # the verdict will not be a pass
    is_sum: bool = False  # the travel and its limits are those of both ends
    force_off: float = nan  # share by which the force misses its step's


class _Readings(NamedTuple):
    """One end's steps on the way up."""

    level: FloatArray  # fraction of the force called for: as read, else as planned
    position: FloatArray  # on one datum, across resets of the ram


def most_force(cards: Cards, tendon: int, end: int) -> float:
    """Above this a pull goes to review, for its force or for the steel's stress."""
    tendons, rule = cards.job.tendons, cards.rule
    by_call = tendons.peak_force[tendon] * tendons.end_factor[tendon, end] * (1 + rule.force_tolerance)
    return float(np.fmin(by_call, allowed_force(tendons, rule)[tendon]) / tendons.separate_pulls[tendon])


def least_force(cards: Cards, row: CardRow) -> float:
    """Below this at its last step a pull goes to review. NaN at the earlier steps."""
    is_last = row.force >= cards.full_force[row.tendon, row.end] * (1 - ROUNDING)
    return row.force * (1 - cards.rule.force_tolerance - ROUNDING) if is_last else nan


def place(cards: Cards, tendon: int, taken: Mapping[int, Sequence[Taken]]) -> dict[int, list[Placed]]:
    """Every row of a tendon's card, by end. The limits follow the force that was really reached."""
    rows = {end: [row for row in cards.rows(tendon) if row.end == end] for end in cards.ends(tendon)}
    if any(isnan(own[0].force) for own in rows.values()):
        return _whole_elongations(cards, tendon, {end: taken[end][0].elongation for end in rows})
    readings = {end: _readings(rows[end], taken[end], cards.full_force[tendon, end]) for end in rows}
    loads, placed = _on_the_way_up(cards, tendon, readings), {}
    for end, own in rows.items():
        placed[end] = [
            (loads[end][step] if row.stage == "load" else _after_the_peak(row, taken[end][: step + 1]))._replace(
                force_off=taken[end][step].force / row.force - 1 if row.force > 0 else nan
            )
            for step, row in enumerate(own)
        ]
    return placed


def _readings(rows: Sequence[CardRow], taken: Sequence[Taken], full_force: float) -> _Readings:
    loads = [(row.force, *now[:3]) for row, now in zip(rows, taken, strict=True) if row.stage == "load"]
    planned, force, reading, reset_to = np.array(loads).T
    resets = otherwise(reading - reset_to, 0.0)
    return _Readings(otherwise(force, planned) / full_force, reading + np.cumsum(resets) - resets)


def _on_the_way_up(cards: Cards, tendon: int, readings: Mapping[int, _Readings]) -> dict[int, list[Placed]]:
    first, *others = readings.values()
    expected = cards.ranges.travel.take(np.full(len(first.level), tendon))
    together = bool(expected.together[0])
    line = _Readings((first.level + others[0].level) / 2, first.position + others[0].position) if together else first

    may_be_datum = indices(is_datum(line.level) & known(line.position)) or indices(is_datum(line.level))
    datum, step = may_be_datum[0] if may_be_datum else len(line.level) - 1, np.arange(len(line.level))
    datum_level, is_last = np.full(len(step), line.level[datum]), step == step[-1]
    position = line.position
    if known(position[-1]):
        position = less_creep(Groups(step == 0), line.level, position, expected)
    travel = np.where(step >= datum, position - position[datum], np.nan)
    limits = expected.at_step(datum_level, np.where(step > datum, line.level, np.nan), is_last)
    placed = _placed(travel, limits, is_last, together, expected.coarseness)
    if together or not others:
        return dict.fromkeys(readings, placed)

    # A second end moves by what friction left over, so only the sum at its last step has limits.
    second = others[0].position
    own_travel = second - (second[known(second)][0] if known(second).any() else nan)
    in_all = expected.both_in_turn(datum_level, np.where(is_last, line.level[-1], np.nan))
    last = _placed(own_travel + travel[-1], in_all, is_last, True, expected.coarseness)[-1]
    return dict(zip(readings, (placed, [*(Placed(float(each)) for each in own_travel[:-1]), last]), strict=True))


def _placed(
    travel: FloatArray, limits: Limits, is_last: BoolArray, is_sum: bool, coarseness: FloatArray
) -> list[Placed]:
    is_placed, side = known(travel + limits.low), side_of(travel, limits)
    stops = np.zeros(len(travel), dtype=bool)
    read = np.flatnonzero(is_placed)
    own_limits = Limits(limits.low[read], limits.high[read])
    stops[read] = must_stop(Groups.by(0 * read), travel[read], own_limits, is_last[read], coarseness[read])
    columns = (each.tolist() for each in (travel, *limits, side, is_placed, stops))
    return [
        Placed(own, low, high, _RESULTS[own_side] if has_result else "", stop, is_sum)
        for own, low, high, own_side, has_result, stop in zip(*columns, strict=True)
    ]


def _after_the_peak(row: CardRow, taken: Sequence[Taken]) -> Placed:
    """The fall from the reading before. Only seating has a limit on it."""
    before = [each.reading if isnan(each.reset_to) else each.reset_to for each in taken[:-1] if not isnan(each.reading)]
    fall = before[-1] - taken[-1].reading if before else nan
    is_too_much = fall > row.high + ROUNDING
    result = "" if isnan(fall + row.high) else SEATED_TOO_FAR if is_too_much else INSIDE
    return Placed(fall, row.low, row.high, result, is_too_much)


def _whole_elongations(cards: Cards, tendon: int, elongations: Mapping[int, float]) -> dict[int, list[Placed]]:
    """A card with no steps takes one elongation for each end."""
    limits = Limits(*cards.ranges.limits[[tendon]].T)
    placed = _placed(
        np.array([sum(elongations.values())]), limits, np.ones(1, dtype=bool), len(elongations) > 1, np.zeros(1)
    )
    return dict.fromkeys(elongations, placed)
