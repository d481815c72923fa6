"""The pages of one kind, as one table."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stressfield.arrays import BoolArray, TextArray
from stressfield.findings import Statement, say
from stressfield.intake.extract.page import WHOLE_ROW, Page
from stressfield.intake.schema.specs import ColumnSpec
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.values.columns import Column, blank_column, is_given
from stressfield.job.source import Cells, Fault
from stressfield.units.catalog import Unit, unit


@dataclass(frozen=True)
class Table:
    """The rows of several pages, with every column of the table present."""

    cells: Cells
    values: Mapping[str, NDArray[Any]]
    units: Mapping[str, TextArray]
    faults: Sequence[Fault]

    @classmethod
    def of(cls, kind: str, pages: Sequence[Page]) -> "Table":
        sizes = np.array([len(page) for page in pages], dtype=np.intp)
        starts = np.cumsum(sizes) - sizes
        sheet = np.repeat(np.arange(len(pages)), sizes)
        fields = TABLES[kind].fields
        columns = {name: _joined(name, field, pages) for name, field in fields.items()}
        return cls(
            Cells([page.sheet for page in pages], sheet, np.arange(len(sheet)) - starts[sheet]),
            {name: column.values for name, column in columns.items()},
            {name: column.units for name, column in columns.items()},
            [
                replace(fault, index=fault.index + int(start))
                for page, start in zip(pages, starts, strict=True)
                for fault in page.faults
                if fault.column in fields or fault.column == WHOLE_ROW
            ],
        )

    def __len__(self) -> int:
        return len(self.cells.row)

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self.values[column]

    def given(self, column: str) -> BoolArray:
        return is_given(self.values[column])

    def commonest_unit(self, column: str) -> Unit | None:
        symbols = Counter(self.units[column][self.given(column) & (self.values[column] != 0)])
        del symbols[""]  # a value that was worked out from other cells
        return unit(symbols.most_common(1)[0][0]) if symbols else None

    def problem(self, row: int, column: str, key: str, /, *other_cells: str, **values: object) -> Statement:
        """A statement about one cell, with its text as it was typed."""
        return say(key, self.cells.where(row, column), *other_cells, text=self.cells.text(row, column), **values)


class UnusableError(ValueError):
    """Rows that make no certificate, or no profile."""

    def __init__(self, problem: Statement) -> None:
        super().__init__(problem.key)
        self.problem = problem


def _joined(name: str, spec: ColumnSpec, pages: Sequence[Page]) -> Column:
    """Most columns are on no page. Such a column is one blank that stands for every row, and is read-only."""
    if not any(name in page.columns for page in pages):
        blank, rows = blank_column(spec, 1), sum(map(len, pages))
        return Column(
            np.broadcast_to(blank.values, (rows, *blank.values.shape[1:])), np.broadcast_to(blank.units, rows), {}
        )
    parts = [page.columns.get(name) or blank_column(spec, len(page)) for page in pages]
    return Column(np.concatenate([part.values for part in parts]), np.concatenate([part.units for part in parts]), {})
