"""The tables of a test sheet that give each tendon's length and angle, with the tendons down or across."""

from collections.abc import Callable, Collection, Iterator, Sequence

import numpy as np

from stressfield.arrays import texts
from stressfield.intake.structure.cells import Cells, Kind, is_label_value_row
from stressfield.intake.structure.frame import ACROSS, DOWN, Frame, Role, Series, column_names, letter_name
from stressfield.intake.structure.headers import Path, is_index_row, read_header
from stressfield.intake.structure.placed_fields import ValueRow, value_row
from stressfield.job.notices import CellRef

GivesShapes = Callable[[Sequence[Path]], bool]  # whether these headings have a length and an angle

_DEEPEST = 3  # rows of a header


def find_shape_tables(cells: Cells, taken: Collection[int], gives_shapes: GivesShapes) -> list[Frame]:
    """`taken` are the rows of the readings. A table has two tendons or more; one tendon's values are fields."""
    down = list(_down(cells, taken, gives_shapes))
    used = {*taken, *(row for frame in down for row in frame.rows.tolist())}
    return [*down, *_across(cells, used, gives_shapes)]


def _down(cells: Cells, taken: Collection[int], gives_shapes: GivesShapes) -> Iterator[Frame]:
    def numbers(row: int) -> int:
        return 0 if row in taken else sum(cell.kind is Kind.NUMBER for cell in cells.of_row(row))

    def is_headings(row: int) -> bool:
        own = cells.of_row(row)
        return len(own) > 1 and (
            not any(cell.is_value or cell.has_colon for cell in own) or is_index_row(cells, row, row - 1)
        )

    for start in range(1, len(cells.grid.rows)):
        if numbers(start) < 2 or not is_headings(start - 1) or is_headings(start):
            continue
        first = start - 1
        while start - first < _DEEPEST and is_headings(first - 1) and not is_label_value_row(cells.of_row(first - 1)):
            first -= 1
        stop = start
        while numbers(stop) > 1:
            stop += 1
        header = read_header(cells, first, start - 1)
        if stop - start > 1 and gives_shapes(header.paths):
            rows, paths = np.arange(start, stop), [header.paths[column] for column in header.columns]
            names = column_names(paths, map(letter_name, header.columns))
            series = [
                Series(
                    name,
                    path,
                    Role.COLUMN,
                    CellRef(cells.grid.label, first, column),
                    texts([cells.grid.text(cells.merge_at(row, column).top, column) for row in range(start, stop)]),
                    rows,
                    np.full(len(rows), column),
                )
                for name, path, column in zip(names, paths, header.columns, strict=True)
            ]
            yield Frame(cells.grid, series, rows, 0 * rows, tuple(range(first, start)), DOWN, is_paired=True)


def _across(cells: Cells, taken: Collection[int], gives_shapes: GivesShapes) -> Iterator[Frame]:
    groups: list[list[ValueRow]] = []
    for row in (row for row in range(len(cells.grid.rows)) if row not in taken):
        if found := value_row(cells.of_row(row)):
            is_new = (
                not groups
                or row - groups[-1][-1].row > _DEEPEST
                or any(each.label == found.label for each in groups[-1])
            )
            groups += [[]] if is_new else []
            groups[-1].append(found)
    for group in groups:
        count = int(np.bincount([len(each.values) for each in group]).argmax())
        rows = [each for each in group if len(each.values) == count]
        paths = [tuple(filter(None, (each.label, each.unit and f"[{each.unit}]"))) for each in rows]
        if not gives_shapes(paths):
            continue
        series = [
            Series(
                name,
                path,
                Role.COLUMN,
                CellRef(cells.grid.label, each.row, cells.of_row(each.row)[0].column),
                texts([cell.text for cell in each.values]),
                np.full(count, each.row),
                np.array([cell.column for cell in each.values]),
            )
            for each, path, name in zip(
                rows, paths, column_names(paths, (f"row {each.row + 1}" for each in rows)), strict=True
            )
        ]
        yield Frame(cells.grid, series, series[0].rows, 0 * series[0].rows, (rows[0].row,), ACROSS, is_paired=True)
