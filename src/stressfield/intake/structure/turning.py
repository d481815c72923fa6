"""Tables whose records do not simply run down the rows: across the columns, side by side, or on alternate rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

import numpy as np

from stressfield.arrays import texts
from stressfield.intake.structure.cells import Cell, Cells, Kind, name_pattern
from stressfield.intake.structure.frame import Frame, Role, Series, column_names
from stressfield.intake.structure.headers import Header, Path, heading_text
from stressfield.intake.structure.tables import Table
from stressfield.job.notices import CellRef
from stressfield.units.parsing import NotAQuantityError, parse_quantity

_ALIKE = 1.7  # the most that one quantity differs between tendons, for most quantities
_MOST_ROWS_ACROSS = 200


def rows_across(cells: Cells, table: Table, loose: Sequence[int]) -> list[int]:
    """The rows that the table would have if its tendons ran across: its own, and the labelled rows below it."""
    rows = [*range(table.header.first, table.header.last + 1), *table.rows]
    headed = set(table.header.columns)
    for row in (each for each in loose if each > table.header.last):
        own = cells.of_row(row)
        after_label = [cell for cell in own[1:] if cell.kind is not Kind.UNIT]
        fits = all(cell.column in headed and not cell.has_colon for cell in after_label)
        has_values = sum(cell.is_value for cell in after_label) > 1 or len(after_label) > len(headed) / 2
        if row > max(rows) + 2 or not (fits and (has_values or row - 1 in rows)):
            if row > max(rows):
                break
            continue
        rows.append(row)
    return sorted(row for row in set(rows) if cells.of_row(row))


def record_columns(cells: Cells, rows: Sequence[int]) -> list[int]:
    """The columns that hold values to the right of the rows' labels."""
    counts: dict[int, int] = {}
    labelled = 0
    for row in rows:
        own = cells.of_row(row)
        label = next((cell for cell in own[:3] if cell.kind is Kind.WORDS), None)
        values = [cell for cell in own if label and cell.is_value and cell.column > label.column]
        labelled += bool(values)
        for cell in values:
            counts[cell.column] = counts.get(cell.column, 0) + 1
    if labelled < 2:
        return []
    first = min(column for column, count in counts.items() if count >= max(counts.values()) / 2)
    patterns = {cell.column: name_pattern(cell.text) for cell in cells.of_row(rows[0])}
    first = min(column for column in counts if patterns.get(column, column) == patterns.get(first, first))
    heads = [cell for cell in cells.of_row(rows[0]) if cell.column >= first]
    if len(heads) > 2 and heads[0].column == first and _heads_labels(heads):
        first = heads[1].column  # such as the pressure at each step, which is the same for every tendon
    # A tendon may have several columns, with only its steps in the later ones.
    in_steps = Counter(cell.column for row in rows for cell in cells.of_row(row) if cell.is_value)
    names = [cell.column for cell in cells.of_row(rows[0]) if cell.column in counts]
    width = names[1] - names[0] if len(names) > 1 else 1
    beside = {column for column, count in in_steps.items() if count > 1 and column < max(counts) + width}
    return sorted(column for column in {*counts, *beside} if column >= first)


def _heads_labels(heads: Sequence[Cell]) -> bool:
    """Whether the first of a row's headings is words, and the others are names of one pattern."""
    patterns = {name_pattern(cell.text) for cell in heads[1:]}
    are_names = all(any(map(str.isdigit, cell.text)) for cell in heads[1:]) and len(patterns) <= len(heads) // 2
    return heads[0].kind is Kind.WORDS and are_names and not any(map(str.isdigit, heads[0].text.replace("m2", "")))


def runs_across(cells: Cells, table: Table, rows: Sequence[int]) -> bool:
    """Whether numbers are alike along the rows and unlike down the columns, under headings that are names."""
    columns = record_columns(cells, rows) if len(rows) <= _MOST_ROWS_ACROSS else []
    if len(columns) < 2:
        return False
    top = [cell for row in rows[:4] for cell in cells.of_row(row) if cell.column in columns]
    patterns = [[name_pattern(cell.text) for cell in top if cell.row == row] for row in rows[:4]]
    has_names = any(len(found) > 1 and len(set(found)) <= (len(found) + 1) // 2 for found in patterns)
    sizes = [found for row in rows if row > table.header.last and len(found := _sizes(cells.of_row(row), columns)) > 1]
    if not has_names or len(sizes) < 2:
        return False
    alike = sum(max(found) <= _ALIKE * min(found) for found in sizes)
    # A last row may hold totals, which are unlike the rows above whichever way the table runs.
    middles = [median(found) for found in (sizes[:-1] if len(sizes) > 3 else sizes)]
    is_named_series = (
        len({name_pattern(path[-1]) for column in columns for path in table.header.paths[column:][:1] if path}) == 1
    )
    return 2 * alike >= len(sizes) and (max(middles) > 3 * min(middles) or is_named_series)


def _sizes(row: list[Cell], columns: Sequence[int]) -> list[float]:
    sizes = []
    for cell in row:
        try:
            sizes += [abs(parse_quantity(cell.text).number)] if cell.column in columns else []
        except NotAQuantityError:
            continue
    return [size for size in sizes if size]


def series_across(cells: Cells, header: Header, rows: Sequence[int]) -> tuple[list[Series], list[Cell]]:
    """One series for each row. Also returns the cells to the right of the records, such as remarks."""
    columns, label = record_columns(cells, rows), cells.grid.label
    if not columns:
        return [], []
    found: list[tuple[int, Path]] = []
    caption: Path = ()
    for row in rows:
        own = [cell for cell in cells.of_row(row) if cell.column in columns]
        spans_all = len(own) == 1 and cells.merge_at(row, own[0].column).right >= columns[-1]
        if row < header.last and (spans_all or len(own) == 1):
            caption += (heading_text(own[0]),)
        elif own or row > header.last:
            found.append((row, _row_path(cells, row, columns[0], header, caption)))
    names = column_names([path for _, path in found], (f"row {row + 1}" for row, _ in found))
    series = [
        Series(
            name,
            path,
            Role.COLUMN,
            CellRef(label, row, cells.of_row(row)[0].column),
            texts([cells.grid.text(row, column) for column in columns]),
            np.full(len(columns), row),
            np.array(columns),
        )
        for name, (row, path) in zip(names, found, strict=True)
    ]
    beside = [
        cell for row in rows for cell in cells.of_row(row) if cell.column > columns[0] and cell.column not in columns
    ]
    return series, beside


def _row_path(cells: Cells, row: int, first_column: int, header: Header, caption: Path) -> Path:
    """A label that is a number, such as a step's pressure, takes its unit from the heading above it."""
    parts: list[str] = []
    labels = []
    for column in range(first_column):
        merge = cells.merge_at(row, column)
        labels += [cell for cell in cells.of_row(merge.top) if cell.column == column == merge.left]
    if row <= header.last:  # "Unit" or "Pressure" heads the cells below it, and is no part of this row's label
        labels = labels[:1] + [cell for cell in labels[1:] if not _heads_values(cells, cell)]
    has_words = any(cell.kind is Kind.WORDS for cell in labels)
    for cell in labels:
        above = " ".join(header.paths[cell.column]) if cell.column < len(header.paths) else ""
        unit = re.search(r"[\[(]([^\[\]()]+)[\])]\s*$|(%)", above)
        if cell.kind is not Kind.NUMBER or not cell.text[-1].isdigit():
            parts.append(heading_text(cell))
        elif unit:
            parts.append(f"{cell.text} {unit[1] or unit[2]}")
        elif not has_words:
            parts.append("100 %" if cell.text == "1" and _has_fractions(cells, cell) else heading_text(cell))
    return (*(() if has_words else caption), *dict.fromkeys(parts))


def _heads_values(cells: Cells, heading: Cell) -> bool:
    rows = range(heading.row + 1, min(heading.row + 30, len(cells.grid.rows)))
    below = [cell.kind for row in rows for cell in cells.of_row(row) if cell.column == heading.column]
    return 2 * (below.count(Kind.UNIT) + below.count(Kind.NUMBER)) > len(below)


def _has_fractions(cells: Cells, cell: Cell) -> bool:
    return any(above.column == cell.column and above.text.startswith("0.") for above in cells.of_row(cell.row - 1))


def panes(header: Header) -> list[range]:
    """The columns of each of the tables that stand side by side under this header."""
    columns = header.columns
    whole = [range(len(header.paths))]
    lowest = [header.paths[column][-1] for column in columns]
    starts = [index for index, heading in enumerate(lowest) if heading == lowest[0]]
    size = len(columns) // max(len(starts), 1)
    if len(starts) < 2 or size < 2 or lowest != lowest[:size] * len(starts):
        return whole
    is_identical = all(
        header.paths[columns[index]] == header.paths[columns[index % size]] for index in range(len(columns))
    )
    has_gaps = all(columns[start] - columns[start - 1] > 1 for start in starts[1:])
    # Pressure and travel for each of two ends repeat too, but start with a quantity and not with a name.
    are_whole_tables = has_gaps and (size > 2 or not re.search(r"[\[(%]", lowest[0]))
    if not (is_identical or are_whole_tables):
        return whole
    edges = [0, *(columns[start] for start in starts[1:]), len(header.paths)]
    return [range(start, stop) for start, stop in pairwise(edges)]


def cycle_of(series: Series) -> list[str]:
    """The labels that a column repeats in order, one to a row; empty if it does not."""
    labels = series.distinct
    if series.role is not Role.COLUMN or not 2 <= len(labels) <= 6 or not series.given.all():
        return []
    is_cyclic = all(text == labels[index % len(labels)] for index, text in enumerate(series.texts))
    return labels if is_cyclic and len(series.texts) % len(labels) == 0 else []


def with_rows_joined(frame: Frame, labels: Series) -> Frame:
    """Rows that each hold one quantity, such as the gauge and the ruler, become one record."""
    order = labels.distinct
    starts = labels.texts == order[0]
    starts[0] = True
    record = np.cumsum(starts) - 1
    first = np.flatnonzero(starts)
    series = []
    for each in frame.series:
        used = [label for label in order if each.given[labels.texts == label].any()]
        if each is labels:
            continue
        is_repeated = (each.texts == each.texts[first][record])[each.given].all() and each.given[first].any()
        is_a_step = each.heading[:1].isdigit()  # such as "10 %", which has no words but its rows' labels
        if each.role is not Role.COLUMN or (is_repeated and not is_a_step) or not used:
            series.append(each.take(first))
            continue
        for label in used:
            source = np.full(len(first), -1)
            source[record[labels.texts == label]] = np.flatnonzero(labels.texts == label)
            part = each.take(source)
            part.texts[source < 0], part.columns[source < 0] = "", -1
            named = replace(part, name=f"{each.name} / {label}", path=(*each.path, label))
            series.append(named if len(used) > 1 or is_a_step else part)
    return replace(frame, series=series, rows=frame.rows[first], block=frame.block[first])
