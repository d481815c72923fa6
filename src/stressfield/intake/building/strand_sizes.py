"""A strand size on a log against the schedule's: the wrong strand may have been built in."""

from collections.abc import Iterator
from functools import cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, IntArray, indices
from stressfield.intake.building.properties import Properties
from stressfield.intake.building.table import Table
from stressfield.intake.values.tendon_types import SUPPLIERS_CODE, parse_strand_size, same_strand_size
from stressfield.job.facts import fact_name
from stressfield.job.source import Fault

_AREA_PER_SQUARE = 0.607  # a seven-wire strand's area over its diameter squared
_STRAND_AREAS = (5e-5, 2e-4)  # m2: a larger area may be a bar's, or the whole tendon's
_SIZE_FROM_AREA = 0.1  # compacted strand has the area of a strand 8.5 % thicker


class _Size(NamedTuple):
    tendon: int
    row: int
    column: str
    diameter: float


def check_strand_sizes(found: Properties, table: Table, owner: IntArray, copied: BoolArray) -> None:
    """The design's size is the schedule's, else job.toml's, else the one that its strand area gives."""
    first: dict[int, _Size] = {}
    for size in sorted(_sizes_written(table, owner), key=lambda size: copied[size.row]):
        reference = first.setdefault(size.tendon, size)
        if same_strand_size(size.diameter, reference.diameter):
            other = _other_design_size(found, size) if copied[reference.row] else ""
        else:
            other = table.cells.where(reference.row, reference.column)
        if other:
            problem = table.problem(size.row, size.column, "bad_cell.other_strand_size", other)
            found.faults.append(Fault(size.tendon, size.column, problem))

    _compare_codes(found, table, owner, copied)

    # A size that names no standard has been compared, and the design's area stands.
    names = found["strand"]
    unnamed = [name for name in set(names) if parse_strand_size(name) and not fact_name("strands", name)]
    found.withdraw("strand", np.isin(names, unnamed) & found.from_a_log("strand") & found.given("strand_area"))


def _compare_codes(found: Properties, table: Table, owner: IntArray, copied: BoolArray) -> None:
    """A supplier's code gives no number of strands for certain, but it must be the schedule's."""
    rows = [row for row in indices(table.given("strand_size")) if SUPPLIERS_CODE.fullmatch(table["strand_size"][row])]
    first: dict[int, int] = {}
    for row in sorted(rows, key=lambda row: copied[row]):
        reference = first.setdefault(int(owner[row]), row)
        if table["strand_size"][row] != table["strand_size"][reference]:
            other = table.cells.where(reference, "strand_size")
            problem = table.problem(row, "strand_size", "bad_cell.other_tendon_type", other)
            found.faults.append(Fault(int(owner[row]), "strand_size", problem))


def _sizes_written(table: Table, owner: IntArray) -> Iterator[_Size]:
    parse = cache(parse_strand_size)
    for column in ("strand", "strands", "strand_size"):
        for row in indices(table.given(column)):
            text = table.cells.text(row, column)
            is_a_count = column == "strands" and text.replace(",", "").replace(".", "").isdigit()
            if not is_a_count and (diameter := parse(text)):
                yield _Size(int(owner[row]), row, column, diameter)


def _other_design_size(found: Properties, size: _Size) -> str:
    """Where the design gives another size than the log, by a strand's name or its area; empty if it does not."""
    tendon = size.tendon
    named = parse_strand_size(found["strand"][tendon])
    if named and not found.from_a_log("strand", tendon):
        return "" if same_strand_size(named, size.diameter) else found.where(tendon, "strand")
    area = found["strand_area"][tendon]
    if not _STRAND_AREAS[0] <= area <= _STRAND_AREAS[1]:
        return ""
    differs = abs(size.diameter / sqrt(area / _AREA_PER_SQUARE) - 1) > _SIZE_FROM_AREA
    return found.where(tendon, "strand_area") if differs else ""
