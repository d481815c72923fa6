"""Whether a design value is from before or after seating, where design_basis does not say."""

import numpy as np

from stressfield.arrays import BoolArray, IntArray, TextArray, any_of, indices
from stressfield.intake.building.properties import Properties
from stressfield.intake.building.table import Table
from stressfield.job.source import Fault

_DESIGN_VALUES = ("design_elongation", "min_elongation", "max_elongation")


def design_seating_basis(found: Properties, table: Table, owner: IntArray, copied: BoolArray) -> TextArray:
    """elongation_basis serves the design value too, unless it stands on a log that does not give that value."""
    has_value = np.any([table.given(column) for column in _DESIGN_VALUES], axis=0)
    sheet = table.cells.sheet
    beside_a_value = any_of(sheet, has_value, len(table.cells.sheets))[sheet]
    rows = np.flatnonzero(table.given("elongation_basis") & (~copied | beside_a_value))
    first = np.full(found.count, len(table), dtype=np.intp)
    np.minimum.at(first, owner[rows], rows)
    stated = table["elongation_basis"]
    basis = np.append(stated, "")[first]

    needs_one = np.any([found.given(column) for column in _DESIGN_VALUES], axis=0) & ~found.given("design_basis")
    on_one_sheet = sheet[rows] == sheet[first[owner[rows]]]
    for index in indices((stated[rows] != basis[owner[rows]]) & on_one_sheet & needs_one[owner[rows]]):
        row, tendon = rows[index], int(owner[rows[index]])
        other_cell = table.cells.where(first[tendon], "elongation_basis")
        problem = table.problem(row, "elongation_basis", "bad_cell.unclear_design_basis", other_cell)
        found.faults.append(Fault(tendon, "elongation_basis", problem))

    basis = np.where(basis != "", basis, found.in_job_file("elongation_basis"))
    return np.where(found.given("design_basis"), found["design_basis"], basis)
