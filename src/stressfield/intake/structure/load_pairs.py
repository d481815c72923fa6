"""Lines of loads, and which two of them are a tendon's two ends."""

from collections.abc import Sequence
from math import isnan, nan
from statistics import median
from typing import NamedTuple

from stressfield.intake.structure.cells import Cell, Kind
from stressfield.intake.structure.headers import Path
from stressfield.units.parsing import NotAQuantityError, parse_quantity

FIRST_END, SECOND_END = 1, 2

_ANY_RATIO = (0.1, 10.0)  # of the second end's load to the first's, loading or unloading
_STEADY_RATIO, _STEADY = (0.3, 0.99), 0.06  # for two columns that no word tells apart


class Load(NamedTuple):
    """What a heading says of a load."""

    end: int  # FIRST_END, SECOND_END, or 0 if it does not say
    quantity: str  # loads of one quantity can be compared
    rank: tuple[int, ...]  # of the quantity; only the best that both ends have is used


class Line(NamedTuple):
    """One end's loads: a column, or part of a row. Its readings are by row, or by column."""

    path: Path
    load: Load
    heading: Cell
    place: int  # its column, or its row
    readings: dict[int, Cell]


class Pair(NamedTuple):
    """The two ends' lines for one run, or for several runs that follow each other."""

    first: Line
    second: Line
    steps: list[int]  # the rows, or the columns
    is_guessed: bool = False

    @property
    def rank(self) -> tuple[int, ...]:
        """That of the better of its two loads."""
        return max(self.first.load.rank, self.second.load.rank)


def number_in(cell: Cell | None) -> float:
    """Roughly, for comparing sizes: NaN if it is none."""
    try:
        text = cell.text if cell and cell.kind is Kind.NUMBER else ""
        return parse_quantity(text, "," if text[-3:].count(",") else ".").number
    except NotAQuantityError:
        return nan


def paired(lines: Sequence[Line], may_guess: bool) -> list[Pair]:
    """Each second end with the first end whose heading is most like its own, and else the nearest."""
    lines = [line for line in lines if line.readings]
    free, pairs = [line for line in lines if line.load.end != SECOND_END], []
    named = [line for line in lines if line.load.end]
    side = -1 if named and named[0].load.end == SECOND_END and any(each.load.end == FIRST_END for each in named) else 1
    for second in (line for line in lines if line.load.end == SECOND_END):
        options = [
            pair
            for first in free
            if len({first.load.quantity, second.load.quantity} - {""}) < 2
            and (pair := _pair_of(first, second)) is not None
        ]
        if options:
            best = max(options, key=lambda pair: _likeness(pair, side))
            free = [line for line in free if line is not best.first]
            pairs.append(best)
    return pairs or (_guessed(lines) if may_guess else [])


def _likeness(pair: Pair, side: int) -> tuple[object, ...]:
    first, second = pair.first, pair.second
    apart = side * (second.place - first.place)
    is_alike = first.load.quantity == second.load.quantity
    return (
        first.load.end,
        is_alike,
        first.load.rank == second.load.rank,
        first.load.rank,
        len(set(first.path) & set(second.path)),
        apart > 0,
        -abs(apart),
    )


def _pair_of(first: Line, second: Line) -> Pair | None:
    """Without the steps that cannot be readings, such as a ratio or a result at the foot of a column."""
    values = {
        step: (number_in(first.readings.get(step)), number_in(second.readings.get(step)))
        for step in sorted({*first.readings, *second.readings})
    }
    whole = [(one, other) for one, other in values.values() if one > 0 and other > 0]
    if not whole or not _ANY_RATIO[0] < median(other / one for one, other in whole) < _ANY_RATIO[1]:
        return None
    usual, usual_ratio = median(one for one, _ in whole), median(other / one for one, other in whole)
    steps: list[int] = []
    for step, (one, other) in values.items():
        is_both = not isnan(one + other)
        is_inside = bool(steps) and steps[-1] == step - 1 and step + 1 in values
        has_their_size = all(isnan(each) or each == 0 or each > 0.01 * usual for each in (one, other))
        # 1.888 may be in thousands. Which it is, is settled with the sheet's decimal mark.
        if one >= 1 and other >= 1:
            has_their_size |= any(abs(scale * other / one / usual_ratio - 1) < _STEADY for scale in (1, 1e3, 1e-3))
        has_a_label = any(cell.kind is Kind.WORDS for line in (first, second) if (cell := line.readings.get(step)))
        is_a_typing_error = step in first.readings and step in second.readings and not has_a_label
        if has_their_size and (is_both or is_a_typing_error or (is_inside and not isnan(one) and not has_a_label)):
            steps.append(step)
    return Pair(first, second, steps) if steps else None


def _guessed(lines: Sequence[Line]) -> list[Pair]:
    """Neighbours of one quantity, of which one is a steady fraction of the other."""
    pairs: list[Pair] = []
    for index, line in enumerate(lines):
        other = next((each for each in lines[index + 1 :] if each.load.quantity == line.load.quantity), None)
        if other is None or not line.load.quantity or any(line is end for pair in pairs for end in pair[:2]):
            continue
        found = (_pair_of(*order) for order in ((line, other), (other, line)))
        pairs += [pair._replace(is_guessed=True) for pair in found if pair and _is_steady(pair)]
    return pairs


def _is_steady(pair: Pair) -> bool:
    """While the first end rises."""
    ratios, highest = [], 0.0
    for step in pair.steps:
        one, other = (number_in(line.readings.get(step)) for line in (pair.first, pair.second))
        if one > highest and other > 0:
            ratios.append(other / one)
            highest = one
    if len(ratios) < 3:
        return False
    middle = median(ratios)
    is_steady = median(abs(each / middle - 1) for each in ratios) < _STEADY
    return is_steady and _STEADY_RATIO[0] < middle < _STEADY_RATIO[1]
