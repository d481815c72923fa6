"""Where each value came from."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stressfield.arrays import IntArray, TextArray
from stressfield.findings import Statement


class InputFile(NamedTuple):
    label: str
    sha256: str

    @classmethod
    def of(cls, label: str, data: bytes) -> "InputFile":
        return cls(label, hashlib.sha256(data).hexdigest())


def column_letters(index: int) -> str:
    """0 is A and 26 is AA, as in a spreadsheet."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def sheet_label(file: str, sheet: str) -> str:
    return f'{file}, sheet "{sheet}"' if sheet else file


class SheetColumn(NamedTuple):
    """For each row, the cell as typed and where it stands, which may be in a title or under a ditto mark."""

    texts: TextArray
    rows: IntArray  # from 1
    places: IntArray  # -1 where there is no cell

    def take(self, rows: IntArray) -> "SheetColumn":
        return SheetColumn(self.texts[rows], self.rows[rows], self.places[rows])

    def where(self, label: str, row: int) -> str:
        return f"{label}, cell {column_letters(self.places[row])}{self.rows[row]}"


@dataclass(frozen=True)
class Sheet:
    """One table, and where it stands in its file."""

    label: str
    row_numbers: IntArray
    columns: Mapping[str, SheetColumn]
    row_names: Mapping[int, str]

    def cell(self, row: int, column: str) -> str:
        if self.row_names:
            return f"{self.label}, {self.row_names[int(self.row_numbers[row])]}"
        if column not in self.columns or self.columns[column].places[row] < 0:
            return f"{self.label}, row {self.row_numbers[row]}"
        return self.columns[column].where(self.label, row)


@dataclass(frozen=True)
class Cells:
    """For each row of a record, the sheet and row that it was read from."""

    sheets: Sequence[Sheet]
    sheet: IntArray
    row: IntArray

    def take(self, rows: IntArray) -> "Cells":
        return Cells(self.sheets, self.sheet[rows], self.row[rows])

    def where(self, row: int, column: str = "") -> str:
        """Such as `logs/dec-14.xlsx, sheet "Pour 3", cell F12`; the row alone if no column is named."""
        return self.sheets[self.sheet[row]].cell(self.row[row], column)

    def has(self, row: int, column: str) -> bool:
        return column in self.sheets[self.sheet[row]].columns

    def is_on_its_row(self, row: int, column: str) -> bool:
        sheet, at = self.sheets[self.sheet[row]], self.row[row]
        return bool(sheet.columns[column].rows[at] == sheet.row_numbers[at])

    def text(self, row: int, column: str) -> str:
        """The cell as typed."""
        columns = self.sheets[self.sheet[row]].columns
        return columns[column].texts[self.row[row]] if column in columns else ""

    def span(self, rows: Sequence[int] | IntArray) -> str:
        """Such as `tests.csv, rows 4-9, 12`."""
        numbers: dict[str, set[int]] = {}
        chosen = self.take(np.asarray(rows, dtype=np.intp))
        for at in dict.fromkeys(chosen.sheet.tolist()):
            sheet = self.sheets[at]
            numbers.setdefault(sheet.label, set()).update(sheet.row_numbers[chosen.row[chosen.sheet == at]].tolist())
        return "; ".join(f"{label}, {row_ranges(found)}" for label, found in numbers.items())


def row_ranges(numbers: set[int]) -> str:
    starts = sorted(number for number in numbers if number - 1 not in numbers)
    stops = sorted(number for number in numbers if number + 1 not in numbers)
    parts = [f"{start}-{stop}" if stop > start else str(start) for start, stop in zip(starts, stops, strict=True)]
    return f"{'rows' if len(numbers) > 1 else 'row'} {', '.join(parts)}"


@dataclass(frozen=True)
class Fault:
    """Something in the files that could not be read or cannot be meant."""

    index: int  # the row or tendon that it belongs to
    column: str
    problem: Statement


class ImplausibleForce(Fault):
    """A force that the tendon's steel cannot be meant to take. It may still be right for one strand."""
