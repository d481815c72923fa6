"""What a series' cells are, whatever its heading says."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import nan

import numpy as np

from stressfield.arrays import FloatArray, number_names
from stressfield.intake.extract.typed_values import lone_quantity, plain_texts, without_its_aside
from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.schema.tables import FORM_FIELDS, WORKING
from stressfield.intake.structure.cells import Kind, kind_of, without_its_bound
from stressfield.intake.structure.frame import Role, Series
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.values.columns import floats_of
from stressfield.intake.words.headings import TON
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.units.parsing import NotAQuantityError, parse_quantity

_SAMPLE = 60  # distinct texts


@dataclass(frozen=True)
class Content:
    """The kind of most of its cells, and the unit that they carry."""

    is_empty: bool = False
    is_numbers: bool = False
    is_dates: bool = False
    unit: str = ""

    @property
    def is_text(self) -> bool:
        """Whether it has cells, and they are mostly neither numbers nor dates."""
        return not (self.is_empty or self.is_numbers or self.is_dates)


def content_of(series: Series) -> Content:
    """A title's value may have words around its number."""
    sample = series.distinct[:_SAMPLE]
    if series.role is Role.FIELD:
        sample = list(map(lone_quantity, sample))
    sample = [without_its_bound(without_its_aside(text)) for text in sample]
    sample = [text for text in sample if kind_of(text) and text not in ('"', "〃")]
    kinds = Counter(map(kind_of, sample))
    if not sample:
        return Content(is_empty=True)
    if 2 * kinds[Kind.DATE] > len(sample):
        return Content(is_dates=True)
    if 2 * kinds[Kind.NUMBER] < len(sample):
        return Content()
    units = Counter(_unit_in(text) for text in sample if kind_of(text) is Kind.NUMBER)
    return Content(is_numbers=True, unit=next((unit for unit, _ in units.most_common() if unit), ""))


def _unit_in(text: str) -> str:
    if text[-1].isdigit() and " " not in text:
        return ""
    if TON.fullmatch(last_word := text.lstrip("0123456789., ")):
        return last_word
    try:
        unit = parse_quantity(text.lstrip("Δ∆L=±<>≤≥~ ")).unit
    except NotAQuantityError:
        return ""
    return unit.symbol if unit else ""


def _bare_numbers(cells: Sequence[str], unit_size: float) -> FloatArray | None:
    """A logger's long column in one step; None if a cell needs more care."""
    try:
        return floats_of(cells) * unit_size
    except ValueError:
        return None


def numbers_in(series: Series, unit_size: float, decimal: str | None, vocabulary: Vocabulary) -> FloatArray:
    """In SI, with `unit_size` for cells that have no unit of their own; NaN for what is no number."""

    def number(text: str) -> float:
        try:
            if "," not in text and (decimal == "." or isinstance(text, StoredNumber)) and text[-1:].isdigit():
                return float(text) * unit_size
        except ValueError:
            pass
        try:
            quantity = parse_quantity(text, "." if isinstance(text, StoredNumber) else decimal or ".")
        except NotAQuantityError:
            return nan
        return quantity.si if quantity.unit else quantity.number * unit_size

    cells = plain_texts(series, Meaning(WORKING, "t"), FORM_FIELDS[WORKING], vocabulary)
    values = _bare_numbers(cells, unit_size) if decimal == "." and not series.lettered else None
    if values is None:
        distinct, which = number_names(cells)
        values = np.array([number(text) for text in distinct], dtype=float)[which]
    return np.where(np.abs(values) < 1e15, np.where(np.abs(values) < 1e-15, 0.0, values), nan)
