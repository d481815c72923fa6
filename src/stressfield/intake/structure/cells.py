"""What kind of thing each cell holds, by its characters alone."""

import re
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from stressfield.intake.files.grid import Grid, Merge, StoredNumber, stripped
from stressfield.intake.values.dates import is_date
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit, plain
from stressfield.units.parsing import NotAQuantityError, parse_quantity

_PLAIN_NUMBER = deferred(r"[-+]?\d{1,9}(?:[.,]\d+)?")
_NOTHING = deferred(r"[\s_.…:：/\\*=–—-]*|[\[(]-[\])]|n/a|n\.a\.", re.I)
_ERROR = deferred(r"#(?:[A-Z/0]+[!?]|N/A)")
_BEFORE_A_NUMBER = deferred(r"^(?:[Δ∆]\s*L?\s*=|±|\+\s*/?\s*-|[<>≤≥~≈]=?|[ØøΦφ])\s*")
_WITH_ANY_UNIT = deferred(r"[\d.,]+\s*(?i:tons?|tn|nos?|pcs|s|sec|min)\.?")
_BOUNDED = deferred(
    r"(?i)(?:m(?:in|ax)(?:i|imum)?\.?:? ?(\d.*)|(\d.*?) ?(?:max(?:i|imum)?\.?|(?<=[^\d ] )min\.?|以[上下]|이[상하]))"
)
_NAME = deferred(r"[^\s(\[]*\d[^\s(\[]*|[^\d(\[@]{1,14}?[\s#.-]*\d+[\w./-]{0,4}")
_ROUND_PERCENT = deferred(r"[-+±]?\s*\d{1,3}(?:[.,][05]0*)?\s*%")
_COLON_LABEL = deferred(r"[^\W\d][^:：]*(?<!\b\d)(?<!\b\d\d)[:：]|%\s*[:：]|\d\s*[:：]\s*$")


class Kind(Enum):
    """The kinds of cell."""

    NUMBER = auto()  # with or without a unit
    DATE = auto()
    UNIT = auto()
    NAME = auto()  # short, or with digits: T1, 4S15, Tendon 3
    WORDS = auto()


class Cell(NamedTuple):
    """A filled cell."""

    row: int
    column: int
    text: str
    kind: Kind

    @property
    def is_value(self) -> bool:
        """Whether it is a number or a date."""
        return self.kind in (Kind.NUMBER, Kind.DATE)

    @property
    def has_colon(self) -> bool:
        """Whether it is a label with a colon, perhaps with its value after it."""
        return not self.is_value and bool(_COLON_LABEL.search(self.text[:300]))


def kind_of(text: str) -> Kind | None:
    """None for a blank, a dash, or a line to write on."""
    if isinstance(text, StoredNumber) or _PLAIN_NUMBER.fullmatch(text):
        return Kind.NUMBER
    return _kind_of_text(text[:300]) if text else None


@lru_cache(maxsize=16384)
def _kind_of_text(text: str) -> Kind | None:
    if _NOTHING.fullmatch(text):
        return None
    if _ERROR.fullmatch(text) or is_number(text):
        return Kind.NUMBER
    if is_date(text):
        return Kind.DATE
    if find_unit(text.strip("[]() ")) and (len(text) > 1 or text in "m%t"):
        return Kind.UNIT
    letters = sum(2 if letter > "\u2e80" else 1 for letter in text if letter.isalpha())
    is_wordy = letters >= 3 and (not _NAME.fullmatch(text) or (letters >= 10 and " " not in text))
    return Kind.WORDS if is_wordy or _COLON_LABEL.search(text) else Kind.NAME


def is_number(text: str) -> bool:
    """Whether the text is a number, with or without a unit."""
    bare = _BEFORE_A_NUMBER.sub("", plain(text))
    try:
        unit = parse_quantity(bare).unit
    except NotAQuantityError:
        return bool(_WITH_ANY_UNIT.fullmatch(bare))
    return not (unit and re.fullmatch(r"\d+[A-Za-z]", bare) and bare[-1] not in "mt")  # 1N and 2D are names


def without_its_bound(text: str) -> str:
    """The number of a limit such as "min. 28 MPa" or "8 max"; any other text as it is."""
    found = _BOUNDED.fullmatch(text) if len(text) < 24 else None
    bare = found and (found[1] or found[2])
    return bare if bare and is_number(bare) else text


def is_a_round_percent(text: str) -> bool:
    """A step such as 20 % may head or label something. A result such as -1.52 % may not."""
    return bool(_ROUND_PERCENT.fullmatch(text))


def name_pattern(text: str) -> str:
    """T1 and T12 have one pattern."""
    return re.sub(r"\d+", "0", text)


class Cells:
    """A grid's filled cells, row by row, and its merges."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._rows: dict[int, list[Cell]] = {}

    def of_row(self, row: int) -> list[Cell]:
        """From left to right."""
        if row not in self._rows:
            texts = map(stripped, self.grid.rows[row]) if 0 <= row < len(self.grid.rows) else ()
            self._rows[row] = [
                Cell(row, column, text, kind) for column, text in enumerate(texts) if (kind := kind_of(text))
            ]
        return self._rows[row]

    @cached_property
    def _merges_by_row(self) -> dict[int, list[Merge]]:
        merges: dict[int, list[Merge]] = {}
        for merge in self.grid.merges:
            for row in range(merge.top, min(merge.bottom + 1, len(self.grid.rows))):
                merges.setdefault(row, []).append(merge)
        return merges

    def merges_in(self, row: int) -> list[Merge]:
        """Those that cover part of the row."""
        return self._merges_by_row.get(row, [])

    def merge_at(self, row: int, column: int) -> Merge:
        """The merge that covers a cell, or else the cell alone."""
        covering = (merge for merge in self.merges_in(row) if merge.left <= column <= merge.right)
        return next(covering, Merge(row, column, row, column))


def is_label_value_row(cells: list[Cell]) -> bool:
    """Whether the row has numbers or dates, and each has a label of its own before it."""
    cells = [cell for cell in cells if cell.kind is not Kind.UNIT]
    if len(cells) > 2 and cells[0].text.isdecimal() and int(cells[0].text) < 40 and cells[1].kind is Kind.WORDS:
        cells = cells[1:]  # a numbered list
    values = [index for index, cell in enumerate(cells) if cell.is_value]

    def has_label(index: int) -> bool:
        before = cells[max(index - 2, 0) : index]
        if before and before[-1].kind is Kind.WORDS:
            return True
        is_a_symbol = len(before) == 2 and before[1].kind is Kind.NAME and len(before[1].text) <= 4
        return is_a_symbol and before[0].kind is Kind.WORDS and len(before[0].text) > 12

    return bool(values) and all(map(has_label, values))
