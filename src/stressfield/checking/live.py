"""Readings placed against the expected band as they are taken, before there is a record to judge."""

from collections.abc import Sequence
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from stressfield.checking.forces import allowed_force
from stressfield.job.rules import ROUNDING
from stressfield.prediction.cards import CardRow, Cards

SHORT, INSIDE, LONG = "short", "inside", "long"


class Taken(NamedTuple):
    """NaN where nothing is typed."""

    force: float = nan
    reading: float = nan
    reset_to: float = nan
    elongation: float = nan


class Placed(NamedTuple):
    travel: float = nan  # since the first step
    low: float = nan
    high: float = nan
    result: str = ""  # empty where it cannot be placed
    force_off: float = nan  # share by which the force misses its step's


def most_force(cards: Cards, tendon: int) -> float:
    """Above this a pull goes to review, for its force or for the steel's stress."""
    tendons, rule = cards.job.tendons, cards.rule
    by_call = tendons.peak_force[tendon] * (1 + rule.force_tolerance)
    return float(np.fmin(by_call, allowed_force(tendons, rule)[tendon]) / tendons.separate_pulls[tendon])


def place(rows: Sequence[CardRow], taken: Sequence[Taken]) -> list[Placed]:
    """One end's steps, from the first that has a reading. The band follows the force that was really reached."""
    loads = [row for row in rows if row.stage == "load"]
    first = next((number for number, now in enumerate(taken) if not isnan(now.reading)), 0)
    placed, datum, offset = [], taken[first].reading, 0.0
    for number, (row, now) in enumerate(zip(rows, taken, strict=True)):
        is_stepped = not isnan(row.force)
        low, high, travel = row.low, row.high, now.reading - datum if is_stepped else now.elongation
        if row.stage == "load" and len(loads) > 1 and not isnan(now.force):
            low, high = (_along(loads, side, now.force) for side in ("low", "high"))
        if is_stepped and number <= first:
            offset, low, high = 0.0 if isnan(low) else (low + high) / 2, nan, nan
        low, high = low - offset, high - offset
        result = SHORT if travel < low - ROUNDING else LONG if travel > high + ROUNDING else INSIDE
        force_off = now.force / row.force - 1 if row.force > 0 else nan
        placed.append(Placed(travel, low, high, "" if isnan(travel + low) else result, force_off))
        datum += 0.0 if isnan(now.reset_to) else now.reset_to - now.reading
    return placed


def _along(loads: Sequence[CardRow], side: str, force: float) -> float:
    """Between the steps, and in a straight line beyond them."""
    forces, limits = [row.force for row in loads], [getattr(row, side) for row in loads]
    at = int(np.clip(np.searchsorted(forces, force), 1, len(forces) - 1))
    return limits[at] + (limits[at] - limits[at - 1]) * (force - forces[at]) / (forces[at] - forces[at - 1])
