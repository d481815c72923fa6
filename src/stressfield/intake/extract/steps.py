"""A form's readings in the order that they were taken, and the ways that sites reduce them to an elongation."""

from collections.abc import Sequence
from itertools import pairwise
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from stressfield.intake.template.formula import (
    DIFFERENCE,
    FIRST_STEP_AGAIN,
    LAST_READING,
    MEAN_STEP_AGAIN,
    PROJECTION,
    SEATED_DIFFERENCE,
)
from stressfield.intake.template.meaning import INITIAL, SEATED, Meaning
from stressfield.units.parsing import parse_quantity

FIRST_RANK, SEATED_RANK = -1.0, float("inf")
_ABOVE_ANY_LOAD = 1e12  # so that a final reading comes after those at stated loads
RELEASED_BELOW = 0.25  # of the highest load: a last reading at less was taken after seating


class Slot(NamedTuple):
    """One of the ends, strands and steps that stand across a form's columns."""

    strand: int = 0
    end: str = ""
    stroke: int = 0
    rank: float = 1.0  # orders the steps: the fraction of the force, or a small number that grows with the load

    @classmethod
    def of(cls, meaning: Meaning) -> "Slot":
        """Where a column with this meaning belongs."""
        if meaning.stage == SEATED and meaning.column != "elongation":
            return cls(meaning.strand, meaning.end, 9, SEATED_RANK)
        if len(meaning.shares) == 1:
            rank = meaning.shares[0]
        elif meaning.level:
            rank = parse_quantity(meaning.level).si / _ABOVE_ANY_LOAD
        else:
            rank = FIRST_RANK if meaning.stage == INITIAL else 1.0
        return cls(meaning.strand, meaning.end, meaning.stroke, rank)


class Step(NamedTuple):
    """One reading. Its load is in any unit, and NaN where it is not known."""

    load: float
    position: float
    is_seated: bool = False


def reduce_steps(operation: str, steps: Sequence[Step]) -> float:
    """The elongation [m] that one end's steps give by one of the reductions; NaN if they do not allow it."""
    rising, seated = _on_one_datum(steps)
    if not rising:
        return nan
    if operation == LAST_READING:
        return rising[-1].position
    travel = rising[-1].position - rising[0].position
    if len(rising) < 2:
        return nan
    if operation == DIFFERENCE:
        return travel
    if operation == SEATED_DIFFERENCE:
        return travel - seated
    # A reading at no load is still in the slack, and sites leave it out of their line.
    loaded = rising[1:] if rising[0].load == 0 and len(rising) > 2 else rising
    first, second, last = loaded[0], loaded[1], loaded[-1]
    if not (last.load > first.load and second.load > first.load):
        return nan
    travel = last.position - first.position
    if operation == PROJECTION:
        return travel * last.load / (last.load - first.load)
    if operation == FIRST_STEP_AGAIN:
        return travel + (second.position - first.position) * first.load / (second.load - first.load)
    if operation == MEAN_STEP_AGAIN:
        size = second.load - first.load
        equal = [b.position - a.position for a, b in pairwise(loaded) if abs(b.load - a.load - size) < 0.03 * size]
        return travel + float(np.mean(equal)) * first.load / size
    loads, positions = np.array([(step.load, step.position) for step in loaded]).T
    slope = np.sum((loads - loads.mean()) * positions) / np.sum((loads - loads.mean()) ** 2)
    return float(last.position - (positions.mean() - slope * loads.mean()))


def _on_one_datum(steps: Sequence[Step]) -> tuple[list[Step], float]:
    """The steps on the way up, across resets of the ram; and how far the reading fell at seating."""
    rising: list[Step] = []
    offset, fall = 0.0, nan
    for step in steps:
        if isnan(step.position):
            continue
        if rising and (step.is_seated or step.load < RELEASED_BELOW * rising[-1].load):
            fall = rising[-1].position - step.position - offset
        elif rising and is_reset(rising[-1].load, step.load, rising[-1].position - offset, step.position):
            offset = rising[-1].position - step.position
        else:
            rising.append(Step(step.load, step.position + offset))
    return rising, fall


def is_reset(load_before: float, load: float, position_before: float, position: float) -> bool:
    """Whether a reading is the new datum of the next stroke: at the same load, and far back."""
    return abs(load - load_before) <= 0.01 * load and position < position_before - 0.02
