"""A sheet's formulas. Excel stores a filled-down formula once, and each cell that shares it moves its references."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from stressfield.intake.files.grid import Position
from stressfield.job.source import column_letters
from stressfield.patterns import deferred

_LAST_COLUMN, _LAST_ROW = 16_383, 1_048_576
_COLUMN, _ROW = r"\$?[A-Z]{1,3}", r"\$?[0-9]{1,7}"
# Texts, quoted sheet names and table columns are matched first, so that nothing inside them is moved.
_TEXT_OR_REFERENCE = deferred(
    r""" "[^"]*" | '[^']*' | \[[^\[\]]*\] """
    rf"| (?<![\w.$]) (?P<reference> {_COLUMN}{_ROW} | {_COLUMN}:{_COLUMN} | {_ROW}:{_ROW} ) (?![\w.(!\[])",
    re.VERBOSE,
)
_COLUMN_OR_ROW = deferred(f"{_COLUMN}|{_ROW}")


class WrittenFormula(NamedTuple):
    """A formula, and the cell that it was written for."""

    text: str
    origin: Position


class Formulas(Mapping[Position, str]):
    """Each cell's formula. A shared one is moved only when asked for, because most are never looked at."""

    def __init__(self, written: Mapping[Position, WrittenFormula]) -> None:
        self._written = written

    def __getitem__(self, position: Position) -> str:
        text, origin = self._written[position]
        if position == origin:
            return text
        return moved(text, position[0] - origin[0], position[1] - origin[1])

    def __iter__(self) -> Iterator[Position]:
        return iter(self._written)

    def __len__(self) -> int:
        return len(self._written)


@lru_cache(maxsize=1024)
def column_index(letters: str) -> int:
    """A is 0 and AA is 26. Raises ValueError for anything but a column's letters."""
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(f"{letters[:20]} is not a column")
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def position_of(address: str) -> Position:
    """B3 is (2, 1). Raises ValueError for anything but a cell's address."""
    address = address.replace("$", "")
    letters = address.rstrip("0123456789")
    row = int(address[len(letters) :]) - 1
    if row < 0:
        raise ValueError(f"{address[:20]} is not a cell")
    return row, column_index(letters)


def moved(formula: str, down: int, across: int) -> str:
    """The formula as Excel would copy it to another cell."""

    def move_part(found: re.Match[str]) -> str:
        part = found[0]
        if part.startswith("$"):
            return part
        if part.isdigit():
            return str((int(part) - 1 + down) % _LAST_ROW + 1)  # Excel wraps round at the edge of the sheet
        return column_letters((column_index(part) + across) % (_LAST_COLUMN + 1))

    def move_reference(found: re.Match[str]) -> str:
        return _COLUMN_OR_ROW.sub(move_part, found[0]) if found["reference"] else found[0]

    return _TEXT_OR_REFERENCE.sub(move_reference, formula)
