"""The labels and values around a test's tables, and which of them holds at each place on the sheet."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from stressfield.intake.files.grid import Grid, Position
from stressfield.intake.structure.cells import Cell, Cells, Kind, kind_of, name_pattern
from stressfield.intake.structure.frame import name_key
from stressfield.intake.structure.headers import Path
from stressfield.intake.structure.labels import Field, LooseCells, read_loose_rows
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit

_NUMBER_AFTER_ITS_LABEL = deferred(
    r"[=:：]\s*(\d(?:[\d.,]*\d)?(?:°\s?\d+['′])?)(?![\d:/.-]*\d)\s?(1?/?[^\s,;，；、()（）|=:\d]+[2²]?)?"
)
# A straight line, as on a jack's certificate: P = 0.0128F + 0.42, or y = 0.42 + 0.0128x.
EQUATION = deferred(
    r"=\s*-?\d[\d.,]*\s*(?:[x×*·]?\s*(?!m-1|ft-1)[A-Za-z]\s*[-+−]\s*\d|[-+−]\s*\d[\d.,]*\s*[x×*·]?\s*[A-Za-z]\b)|=\s*\d+[.,]\d+[×*·]?[PFpxX]\b"
)
_NUMBER_IN_A_LIST = deferred(r"^(?:\d\d?|[IVX]{1,4})[.)]\s+")  # as in "2. Tendon no."
_BETWEEN_PARTS = deferred(r"\s[-–—|/]\s|[,;，；、|—]|\s{2,}|[(（](?![^()（）]*[)）])|[:：](?=.)")


class ValueRow(NamedTuple):
    """A row with one label, or none, and a value for each of several tendons."""

    label: str
    values: list[Cell]
    unit: str = ""

    @property
    def row(self) -> int:
        """From 0."""
        return self.values[0].row

    def over(self, column: int) -> Cell:
        """The value that stands over that column."""
        return next((cell for cell in reversed(self.values) if cell.column <= column), self.values[0])


def value_row(own: Sequence[Cell]) -> ValueRow | None:
    """Such as `Length (m) | 31.2 | 31.5 | 63.4`, or `Tendon | G1 | G2`."""
    labels = [cell for cell in own[:3] if not any(map(str.isdigit, cell.text)) or (cell is own[0] and _is_a_label(own))]
    labels = labels if labels == list(own[: len(labels)]) else labels[:1]
    values = list(own[len(labels) :])
    are_codes = all(cell.is_value or (cell.kind is Kind.NAME and any(map(str.isdigit, cell.text))) for cell in values)
    are_alike = len({name_pattern(cell.text) for cell in values}) == 1 and any(map(str.isdigit, values[0].text))
    if len(values) < 2 or not (are_codes or are_alike) or any(cell.has_colon for cell in values):
        return None
    units = [cell.text.strip("[]() ") for cell in labels[1:] if cell.kind is Kind.UNIT]
    label = " ".join(cell.text for cell in labels if cell is labels[0] or cell.kind is not Kind.UNIT)
    return ValueRow(" ".join(label.split()).rstrip(":："), values, units[0] if units else "")


def _is_a_label(own: Sequence[Cell]) -> bool:
    return own[0].kind is Kind.WORDS and len(own) > 1 and name_pattern(own[0].text) != name_pattern(own[1].text)


def loose_cells(grid: Grid, taken: Collection[Position]) -> LooseCells:
    """All but the cells that are `taken`. A cell such as "T1: L = 32 m, θ = 12°" gives a field for each value."""
    rows = [
        ["" if (row, column) in taken else text for column, text in enumerate(texts)]
        for row, texts in enumerate(grid.rows)
    ]
    found = LooseCells()
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            values = (
                list(_NUMBER_AFTER_ITS_LABEL.finditer(text)) if len(text) < 400 and not EQUATION.search(text) else []
            )
            if len(values) > 1 or (
                values and (_BETWEEN_PARTS.search(text[: values[0].start()]) or text[values[0].end() :].strip())
            ):
                before = tuple(each for each in texts[:column] if each.strip())[-1:]
                found.extend(_parts_of(Cell(row, column, text, Kind.WORDS), values, before, grid))
                texts[column] = ""
    cells = Cells(replace(grid, rows=rows))
    found.extend(read_loose_rows(cells, [row for row in range(len(rows)) if cells.of_row(row)]))
    return found


def _parts_of(cell: Cell, values: Sequence[re.Match[str]], before: Path, grid: Grid) -> LooseCells:
    """`before` is the label on its left, as in `Design | μ = 0.2, K = 0.002 /m`."""
    found, start = LooseCells(), 0
    for value in values:
        *others, label = (
            part.strip(" ()（）") for part in _BETWEEN_PARTS.split(cell.text[start : value.start()] or " ")
        )
        others, unit = [part for part in others if part], (value[2] or "").rstrip(".")
        has_unit = bool(unit and find_unit(unit))
        before = (*reversed(others), *before)
        found.extend(_read_apart(cell, others, grid))
        found.fields.append(
            Field(label, f"{value[1]} {unit}" if has_unit else value[1], cell.row, cell.column, after=before)
        )
        before, start = (label, *before), value.end() if has_unit else value.end(1)
    found.extend(_read_apart(cell, _BETWEEN_PARTS.split(cell.text[start:]), grid))
    return found


def _read_apart(cell: Cell, parts: Sequence[str], grid: Grid) -> LooseCells:
    """As if each part had a cell of its own."""
    parts = [part.strip(" ()（）.") for part in parts if kind_of(part.strip(" ()（）."))]
    own = read_loose_rows(Cells(Grid(grid.file, grid.sheet, [parts])), [0]) if parts else LooseCells()
    place = {"row": cell.row, "column": cell.column}
    return LooseCells([each._replace(**place) for each in own.fields], [each._replace(**place) for each in own.notes])  # type: ignore[arg-type]


class PlacedFields:
    """A label may come again for each tendon, above its table, beside another's, or below."""

    def __init__(self, loose: LooseCells, first_reading: int) -> None:
        self._by_label: dict[str, list[Field]] = {}
        self._first_reading = first_reading
        for each in sorted(loose.fields, key=lambda each: (each.row, each.column)):
            label = _NUMBER_IN_A_LIST.sub("", each.label)
            self._by_label.setdefault(name_key(label), []).append(each._replace(label=label))

    def at(self, row: int, first_column: int, last_column: int) -> Iterator[Field]:
        """One for each label, for a reading on that row and in those columns."""
        for own in self._by_label.values():
            rows = sorted({each.row for each in own})
            if rows[0] > self._first_reading:  # at the foot of each table
                chosen = next((each for each in rows if each >= row), rows[-1])
            else:
                chosen = max((each for each in rows if each <= row), default=rows[0])
            beside = [each for each in own if each.row == chosen]
            yield min(
                beside, key=lambda each: (max(first_column - each.column, each.column - last_column, 0), each.column)
            )
