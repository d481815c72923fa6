"""A sheet's cells as text, whatever kind of file it came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from stressfield.job.source import column_letters, sheet_label

UNCALCULATED = "#UNCALCULATED!"  # stands for a formula with no saved value


class StoredNumber(str):
    """A workbook's number as text. Unlike typed text, its point is always a decimal point."""

    __slots__ = ()


class Merge(NamedTuple):
    """Merged cells; the last row and column are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    file: str
    sheet: str
    rows: list[list[str]]
    separator: str = ""
    merges: Sequence[Merge] = ()
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    # By number from 1, in a file that has no cells to look at.
    row_names: Mapping[int, str] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return sheet_label(self.file, self.sheet)

    @property
    def stem(self) -> str:
        return PurePath(self.file).stem

    def text(self, row: int, place: int) -> str:
        cells = self.rows[row]
        return stripped(cells[place]) if place < len(cells) else ""

    def where(self, row: int, place: int) -> str:
        return f"{self.label}, cell {column_letters(place)}{row + 1}"


def stripped(cell: str) -> str:
    return cell if isinstance(cell, StoredNumber) else cell.strip()
