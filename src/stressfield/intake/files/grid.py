"""A sheet's cells as text, whatever kind of file it came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from stressfield.job.source import column_letters, sheet_label

UNCALCULATED = "#UNCALCULATED!"  # stands for a formula with no saved value

Position = tuple[int, int]  # row and column, from 0


class StoredNumber(str):
    """A workbook's number as text. Unlike typed text, its point is always a decimal point.

    A unit follows after one space if the cell's format shows one: "4 %", "140 mm".
    """

    __slots__ = ()


class Merge(NamedTuple):
    """Merged cells; the last row and column are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    """One sheet, or one text file. Every position in `formulas`, `struck` and `notes` lies inside `rows`."""

    file: str
    sheet: str
    rows: list[list[str]]
    separator: str = ""
    merges: Sequence[Merge] = ()
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    # By number from 1, in a file that has no cells to look at.
    row_names: Mapping[int, str] = field(default_factory=dict)
    formulas: Mapping[Position, str] = field(default_factory=dict)  # in A1 notation, without "="
    struck: frozenset[Position] = frozenset()  # filled cells that are wholly or partly struck through
    notes: Mapping[Position, str] = field(default_factory=dict)  # cell notes and comments, also on empty cells
    text_boxes: Sequence[str] = ()
    is_1904: bool = False  # whether date serial numbers count from 1904 and not from 1900
    encoding: str = ""  # the code page of a text file, such as "Windows-1251"; empty for ASCII and Unicode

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
