"""A whole column of text to an array, each distinct text read once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from math import nan
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from stressfield.arrays import BoolArray, FloatArray, TextArray, number_names, texts
from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.schema.specs import ColumnSpec, Kind
from stressfield.intake.schema.tables import NAME
from stressfield.intake.values.cells import BLANKS, BadValueError, read_choice, read_number, read_text
from stressfield.intake.values.dates import order_shown, read_date
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred
from stressfield.units.catalog import Unit
from stressfield.units.parsing import decimal_mark_shown

_PLAIN_NUMBERS = deferred(r"[0-9.\-\n]*")
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Conventions:
    """How numbers and dates are written; None where that is not known."""

    decimal: str | None = None
    date_order: str | None = None
    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    is_1904: bool = False


@dataclass(frozen=True)
class Column:
    values: NDArray[Any]
    units: TextArray  # each number's unit, as its symbol
    errors: dict[int, BadValueError]

    @property
    def given(self) -> BoolArray:
        return is_given(self.values)


def is_given(values: NDArray[Any]) -> BoolArray:
    return values != "" if values.dtype == object else ~np.isnan(values if values.ndim == 1 else values[:, 0])


def blank_column(spec: ColumnSpec, rows: int) -> Column:
    no_text = texts([""]).repeat(rows)
    if spec.kind in (Kind.TEXT, Kind.CHOICE):
        return Column(no_text, no_text, {})
    return Column(np.full((rows, 2) if spec.kind is Kind.DATE else rows, nan), no_text, {})


def marks_shown(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove."""
    typed = {cell for cell in cells if not isinstance(cell, StoredNumber)}
    return {mark for cell in typed if (mark := decimal_mark_shown(cell))}


def read_column(cells: Sequence[str], spec: ColumnSpec, header_unit: Unit | None, conventions: Conventions) -> Column:
    no_units = np.full(len(cells), "", dtype=object)
    if spec.kind is Kind.NUMBER:
        return _plain_numbers(cells, spec, header_unit, conventions) or _numbers(cells, spec, header_unit, conventions)
    if spec.kind is Kind.DATE:
        order = order_shown(set(cells)) or conventions.date_order
        dates, which, errors = _each_once(
            cells, lambda text: read_date(text, order, is_1904=conventions.is_1904), (nan, nan)
        )
        return Column(np.array(dates).reshape(-1, 2)[which], no_units, errors)
    if spec.kind is Kind.TEXT and _PLAIN_NUMBERS.fullmatch("\n".join(cells)) and BLANKS.isdisjoint(cells):
        return Column(texts(list(map(str, cells))), no_units, {})  # a logger's times: no blank and no error among them
    read = read_text if spec.kind is Kind.TEXT else lambda text: read_choice(text, spec, conventions.vocabulary)
    words, which, errors = _each_once(
        cells, lambda text: str(read(text)), "", BLANKS - {"NA"} if spec is NAME else BLANKS
    )
    return Column(texts(words)[which], no_units, errors)


def _each_once(
    cells: Sequence[str], read: Callable[[str], _Value], blank: _Value, blanks: frozenset[str] = BLANKS
) -> tuple[list[_Value], NDArray[np.intp], dict[int, BadValueError]]:
    distinct, which = number_names(cells)
    values, errors = [], {}
    for place, text in enumerate(distinct):
        try:
            values.append(blank if text in blanks else read(text))
        except BadValueError as error:
            values.append(blank)
            errors[place] = error.with_traceback(None)  # its frames would be kept for each bad cell
    bad_rows = np.flatnonzero(np.isin(which, list(errors)))
    return values, which, {int(row): errors[which[row]] for row in bad_rows}


def _numbers(cells: Sequence[str], spec: ColumnSpec, header_unit: Unit | None, conventions: Conventions) -> Column:
    def read(text: str) -> tuple[float, str]:
        quantity = read_number(text, spec, header_unit, conventions.decimal)
        return quantity.si, quantity.unit.symbol if quantity.unit else ""

    found, which, errors = _each_once(cells, read, (nan, ""))
    values, units = np.array([value for value, _ in found]), texts([symbol for _, symbol in found])
    return Column(values[which], units[which], errors)


def floats_of(cells: Sequence[str]) -> FloatArray:
    """NaN for an empty cell. Raises ValueError for any other that is not a bare number."""
    filled = [cell or "nan" for cell in cells] if "" in cells else cells
    return np.fromiter(map(float, filled), float, len(cells))


def _plain_numbers(
    cells: Sequence[str], spec: ColumnSpec, header_unit: Unit | None, conventions: Conventions
) -> Column | None:
    """The usual column in one step: bare decimals, all in range. Anything else gives None."""
    span = spec.ranges.get(header_unit.dimension if header_unit else "")
    if span is None or conventions.decimal != "." or not _PLAIN_NUMBERS.fullmatch("\n".join(cells)):
        return None
    try:
        values = floats_of(cells) * (header_unit.size if header_unit else 1)
    except ValueError:
        return None
    outside = ((values < span.low) | (values > span.high)) & ~((values == 0) & spec.zero_too)
    if outside.any() or (spec.whole and (values % 1 > 0).any()):
        return None
    return Column(values, np.full(len(cells), header_unit.symbol if header_unit else "", dtype=object), {})
