"""Rows of one of our own tables, from one sheet, with the cell that each value came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stressfield.arrays import BoolArray, IntArray
from stressfield.intake.values.columns import Column
from stressfield.job.source import Fault, Sheet, SheetColumn

WHOLE_ROW = ""


@dataclass(frozen=True)
class Page:
    """One row for each end, strand and step that a record has."""

    sheet: Sheet
    columns: Mapping[str, Column]
    faults: Sequence[Fault]
    record: IntArray  # the record of the frame that each row comes from

    def __len__(self) -> int:
        return len(self.record)

    def given(self, name: str) -> BoolArray:
        """The rows that have a value in that column."""
        column = self.columns.get(name)
        return np.zeros(len(self), dtype=bool) if column is None else column.given

    def take(self, rows: IntArray, names: Sequence[str] | None = None) -> "Page":
        """Those rows, which may repeat; with `names`, only those columns."""
        kept = [name for name in self.columns if names is None or name in names]
        cells = {name: self.sheet.columns[name].take(rows) for name in kept if name in self.sheet.columns}
        return Page(
            replace(self.sheet, row_numbers=self.sheet.row_numbers[rows], columns=cells),
            {name: Column(self.columns[name].values[rows], self.columns[name].units[rows], {}) for name in kept},
            [
                replace(fault, index=int(row))
                for fault in self.faults
                if fault.column in (*kept, WHOLE_ROW)
                for row in np.flatnonzero(rows == fault.index)
            ],
            self.record[rows],
        )

    def with_values(self, name: str, values: np.ndarray, faults: Sequence[Fault] = ()) -> "Page":
        """With a column that was worked out, or that the headings give."""
        units = self.columns[name].units if name in self.columns else np.full(len(self), "", dtype=object)
        columns = {**self.columns, name: Column(values, units, {})}
        return replace(self, columns=columns, faults=[*self.faults, *faults])

    def with_default(self, name: str, value: str | float, rows: BoolArray | None = None) -> "Page":
        """With one value for the rows that have none."""
        blank = np.full(len(self), "", dtype=object) if isinstance(value, str) else np.full(len(self), np.nan)
        old = self.columns[name].values if name in self.columns else blank
        wanted = ~self.given(name) if rows is None else rows & ~self.given(name)
        return self.with_values(name, np.where(wanted, np.array(value, dtype=old.dtype), old))

    def moved(self, source: str, target: str, rows: BoolArray) -> "Page":
        """With those rows' values, and their cells, moved from one column of numbers to another."""
        if not rows.any():
            return self
        old = self.columns[source]
        kept = self.columns.get(target) or Column(np.full(len(self), np.nan), old.units, {})
        columns = {
            **self.columns,
            source: Column(np.where(rows, np.nan, old.values), old.units, {}),
            target: Column(np.where(rows, old.values, kept.values), np.where(rows, old.units, kept.units), {}),
        }
        cells = dict(self.sheet.columns)
        if source in cells:
            pairs = zip(cells[source], cells.get(target, cells[source]), strict=True)
            cells[target] = SheetColumn(*(np.where(rows, new, other) for new, other in pairs))
        return replace(self, sheet=replace(self.sheet, columns=cells), columns=columns)

    def without(self, *names: str) -> "Page":
        """Without those columns."""
        return replace(self, columns={name: column for name, column in self.columns.items() if name not in names})
