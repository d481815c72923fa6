"""Array types, and work on groups of adjacent rows without a Python loop."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.floating[Any]]
IntArray = NDArray[np.signedinteger[Any]]
BoolArray = NDArray[np.bool_]
TextArray = NDArray[np.object_]

_LONG = 64  # rows: such a group is summed by itself, and the shorter ones side by side

_NEXT_TO_NOTHING = 1e-150  # dividing by less can overflow


def known(values: FloatArray) -> BoolArray:
    """NaN stands for "not given" or "not computed" throughout."""
    return ~np.isnan(values)


def otherwise(values: FloatArray, fallback: FloatArray | float) -> FloatArray:
    return np.where(np.isnan(values), fallback, values)


def ratio(top: FloatArray | float, bottom: FloatArray | float) -> FloatArray:
    """top / bottom, and NaN where there is nothing to divide by."""
    return top / np.where(np.abs(bottom) < _NEXT_TO_NOTHING, np.nan, bottom)


def indices(flags: BoolArray) -> list[int]:
    """The flagged rows, for the few that need a message each."""
    return np.flatnonzero(flags).tolist()


def texts(values: Sequence[str]) -> TextArray:
    return np.array(values, dtype=object)


def number_names(names: Iterable[str]) -> tuple[list[str], IntArray]:
    """The distinct names in order of first sight, and each row's place among them."""
    every = list(names)
    places = {name: place for place, name in enumerate(dict.fromkeys(every))}
    return list(places), np.fromiter(map(places.__getitem__, every), np.intp, len(every))


def previous(values: NDArray[Any]) -> NDArray[Any]:
    """Each row's predecessor; the first row stands for its own."""
    return np.concatenate([values[:1], values[:-1]])


def pick(values: FloatArray, rows: IntArray) -> FloatArray:
    """values[rows], with NaN for row -1."""
    return np.append(values, np.nan)[rows]


def any_of(owner: IntArray, flags: BoolArray, count: int) -> BoolArray:
    """For each of `count` owners, whether any of its rows is flagged."""
    return np.bincount(owner[flags], minlength=count) > 0


def sum_of(owner: IntArray, values: FloatArray, count: int) -> FloatArray:
    return np.bincount(owner, weights=values, minlength=count).astype(float)


def mean_of(owner: IntArray, values: FloatArray, count: int) -> FloatArray:
    """The mean of each owner's known values, or NaN."""
    given = known(values)
    return ratio(sum_of(owner[given], values[given], count), sum_of(owner, given.astype(float), count))


def median_of(owner: IntArray, values: FloatArray, count: int) -> FloatArray:
    """The median of each owner's values, which must all be known. NaN for an owner that has none."""
    size = np.bincount(owner, minlength=count)
    start, in_order = np.cumsum(size) - size, values[np.lexsort((values, owner))]
    lower, upper = (pick(in_order, np.where(size > 0, start + half, -1)) for half in ((size - 1) // 2, size // 2))
    return (lower + upper) / 2


def largest_of(owner: IntArray, values: FloatArray, count: int) -> FloatArray:
    """Each owner's largest known value, or NaN."""
    largest = np.full(count, np.nan)
    np.fmax.at(largest, owner, values)
    return largest


def smallest_of(owner: IntArray, values: FloatArray, count: int) -> FloatArray:
    """Each owner's smallest known value, or NaN."""
    return -largest_of(owner, -values, count)


@dataclass(frozen=True)
class Columns:
    """Base of records whose every field is an array with one entry a row."""

    def take(self, rows: IntArray | BoolArray) -> Self:
        return replace(self, **{field.name: getattr(self, field.name)[rows] for field in fields(self)})

    __getitem__ = take  # so that one record can be a column of another

    def followed_by(self, other: Self) -> Self:
        """These rows, and then the other's."""
        columns = {}
        for field in fields(self):
            first, second = getattr(self, field.name), getattr(other, field.name)
            is_record = isinstance(first, Columns)
            columns[field.name] = first.followed_by(second) if is_record else np.concatenate([first, second])
        return replace(self, **columns)


def array_fields_at(record: Any, rows: IntArray) -> dict[str, Any]:
    """Those rows of each array in a dataclass that has other fields too."""
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    return {name: value[rows] for name, value in values.items() if isinstance(value, np.ndarray)}


class Groups:
    """Runs of adjacent rows. `of_row` numbers each row's group; `start` is each group's first row."""

    def __init__(self, begins: BoolArray) -> None:
        self.begins = begins
        self.start = np.flatnonzero(begins)
        self.of_row = np.cumsum(begins) - 1
        self.count = len(self.start)

    @classmethod
    def by(cls, *keys: NDArray[Any]) -> "Groups":
        begins = np.arange(len(keys[0])) == 0
        for key in keys:
            begins |= key != previous(key)
        return cls(begins)

    def sum(self, values: FloatArray | BoolArray) -> FloatArray:
        return sum_of(self.of_row, values.astype(float), self.count)

    def any(self, flags: BoolArray) -> BoolArray:
        return any_of(self.of_row, flags, self.count)

    def max(self, values: FloatArray) -> FloatArray:
        return largest_of(self.of_row, values, self.count)

    def last(self, flags: BoolArray) -> IntArray:
        """Each group's last flagged row, or -1."""
        rows = np.full(self.count, -1, dtype=np.intp)
        np.maximum.at(rows, self.of_row[flags], np.flatnonzero(flags))
        return rows

    def first(self, flags: BoolArray) -> IntArray:
        """Each group's first flagged row, or -1."""
        rows = np.full(self.count, len(flags), dtype=np.intp)
        np.minimum.at(rows, self.of_row[flags], np.flatnonzero(flags))
        return np.where(rows == len(flags), -1, rows)

    def latest(self, flags: BoolArray) -> IntArray:
        """For each row, the nearest flagged row at or above it in its group, or -1."""
        rows = np.maximum.accumulate(np.where(flags, np.arange(len(flags)), -1))
        return np.where(rows >= self.start[self.of_row], rows, -1)

    def step(self, values: FloatArray) -> FloatArray:
        """The change from the row above; 0 on a group's first row."""
        return np.where(self.begins, 0.0, values - previous(values))

    def running_sum(self, values: FloatArray) -> FloatArray:
        """Summed within each group alone, so that no group's rounding or NaN reaches another."""
        total = values.astype(float)
        size = np.diff(self.start, append=len(values))
        for start, rows in zip(self.start[size > _LONG], size[size > _LONG], strict=True):
            total[start : start + rows] = np.cumsum(total[start : start + rows])
        short, size = self.start[size <= _LONG], size[size <= _LONG]
        for place in range(1, size.max(initial=0)):
            short, size = short[size > place], size[size > place]
            total[short + place] += total[short + place - 1]
        return total
