"""Rows outside the tables to label-value fields, notes, and numbers that have no label."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.structure.cells import Cell, Cells, Kind, is_a_round_percent, kind_of, without_its_bound
from stressfield.intake.structure.headers import Header, Path
from stressfield.patterns import deferred

_LABELLED = deferred(r"(.*?(?:[^\W\d]|%).*?)\s*(?:[:：](?!\d\d\b(?<=\d:\d\d))|=(?=[^=]*$))\s*(.*)", re.S)
_BETWEEN_FIELDS = deferred(r"\s{2,}(?![\s:：=])|\s+\|\s+|\s*[;；\n]\s*|[,，]\s+(?=[^,:：]{2,30}[:：])|\u3000+")
_TRAILING_VALUE = deferred(r"(\D{2,40}?)[\s#№]+([^\s]*\d.{0,24})", re.S)
_LINE_TO_WRITE_ON = deferred(r"_{2,}|\.{4,}|…+")
_FURTHEST_TEXT = 4  # columns from a label to a value that is no number
_LONGEST_LABEL = 120
_MOST_LABELS_BEFORE = 4


class Field(NamedTuple):
    """A label and its value. The cell is the value's."""

    label: str
    text: str
    row: int
    column: int
    unit: str = ""  # from a cell of its own
    under: Path = ()  # the heading of the column that the value stands in, below a table
    whole: str = ""  # the cell's text, where label and value share it with no colon: "Pour 2"
    after: Path = ()  # the labels before it on its row, the nearest first


@dataclass
class LooseCells:
    """What some rows outside the tables hold."""

    fields: list[Field] = field(default_factory=list)
    notes: list[Cell] = field(default_factory=list)
    strays: list[Cell] = field(default_factory=list)  # numbers and dates with no label

    def extend(self, other: "LooseCells") -> None:
        """Take in what another row holds."""
        self.fields += other.fields
        self.notes += other.notes
        self.strays += other.strays


def read_loose_rows(cells: Cells, rows: Sequence[int], below: Header | None = None) -> LooseCells:
    """A label's value is in the same cell, to its right, or under it. `below` heads the table above these rows."""
    found, taken = LooseCells(), set[int]()
    for row in rows:
        if row in taken:
            continue
        if row + 1 in rows and (fields := _values_under_labels(cells.of_row(row), cells.of_row(row + 1))):
            found.extend(fields)
            taken.add(row + 1)
        else:
            found.extend(_RowReader(cells, row, below).read())
    return found


def _values_under_labels(labels: list[Cell], values: list[Cell]) -> LooseCells | None:
    above = {cell.column: cell for cell in labels}
    are_labels = all(cell.kind is Kind.WORDS and not re.search(r"[:：]\s*\S", cell.text) for cell in labels)
    if not (are_labels and values and all(cell.column in above and not cell.has_colon for cell in values)):
        return None
    if is_first_a_label := values[0].kind is Kind.WORDS and len(values) > 1 and values[1].is_value:
        return None
    has_a_value = any(cell.is_value or (cell.kind is Kind.NAME and re.search(r"\d", cell.text)) for cell in values)
    if (
        is_first_a_label
        or not has_a_value
        or (values[0].kind is Kind.WORDS and len(labels) % 2 == 0 == len(values) % 2)
    ):
        return None
    fields = [
        Field(_label(above[cell.column].text), cell.text, cell.row, cell.column, after=label_of_row(values, cell))
        for cell in values
    ]
    return LooseCells(fields)


def _has_its_own_label(cell: Cell) -> bool:
    found = _TRAILING_VALUE.fullmatch(cell.text)
    return bool(found and " " not in found[1] and found[1][1:].islower() and kind_of(found[2]) is Kind.NUMBER)


def label_of_row(row: list[Cell], cell: Cell) -> Path:
    """Under "Check | Required | Actual", the row's first words say what its other cells are."""
    return tuple(each.text for each in row[:2] if each.kind is Kind.WORDS and each.column < cell.column)[:1]


def _label(text: str) -> str:
    return " ".join(text.split()).rstrip(":：= ")


class _RowReader:
    """Reads one row from left to right."""

    def __init__(self, cells: Cells, row: int, below: Header | None) -> None:
        self.cells, self.below = cells, below
        self.rest = [part for cell in cells.of_row(row) for part in _parts(cell)]
        self.found = LooseCells()
        for index, cell in enumerate(self.rest):
            if index and self.rest[index - 1].kind is Kind.WORDS and without_its_bound(cell.text) != cell.text:
                self.rest[index] = cell._replace(kind=Kind.NUMBER)  # as in "Cube strength | min. 28 | 31"

    def read(self) -> LooseCells:
        """All that the row holds."""
        is_numbered = len(self.rest) > 1 and re.fullmatch(r"\d\d?[.)]?", self.rest[0].text)
        if is_numbered and self.rest[1].kind is Kind.WORDS and int(self.rest[0].text.strip(".)")) < 40:
            del self.rest[0]
        labels: Path = ()
        while self.rest:
            cell, count = self.rest.pop(0), len(self.found.fields)
            if cell.is_value and not self._is_a_label(cell):
                self.found.strays.append(cell)
            elif not (self._take_value_inside(cell) or self._take_values_after(cell)):
                self._take_alone(cell)
            added = self.found.fields[count:]
            self.found.fields[count:] = [each._replace(after=labels) for each in added]
            labels = (added[0].label if added else cell.text, *labels[:_MOST_LABELS_BEFORE])
        return self.found

    def _is_a_label(self, cell: Cell) -> bool:
        """A per cent may label a number, as in `+5 % | 263`."""
        return is_a_round_percent(cell.text) and bool(self.rest) and self.rest[0].kind is Kind.NUMBER

    def _take_value_inside(self, cell: Cell) -> bool:
        labelled = _LABELLED.fullmatch(cell.text) if len(cell.text) < 500 else None
        if not labelled or not kind_of(labelled[2]) or len(labelled[1]) > _LONGEST_LABEL:
            return False
        if labelled[1].count("(") > labelled[1].count(")"):  # a remark in brackets, or a formula
            return False
        is_a_formula = kind_of(labelled[2]) is not Kind.NUMBER and not cell.has_colon
        if self.rest and self.rest[0].is_value and (is_a_formula or kind_of(labelled[2]) is Kind.WORDS):
            return False
        self._add(_label(labelled[1]), cell._replace(text=labelled[2].strip()))
        return True

    def _take_values_after(self, label: Cell) -> bool:
        if len(label.text) > _LONGEST_LABEL or label.kind is Kind.UNIT:
            return False
        unit, skipped = "", 0
        for cell in self.rest[:3]:
            is_before_a_number = any(each.kind is Kind.NUMBER for each in self.rest[skipped + 1 : skipped + 3])
            is_a_symbol = cell.kind is Kind.NAME and len(cell.text) <= 4 and not label.has_colon
            if not (is_before_a_number and (cell.kind is Kind.UNIT or (is_a_symbol and self._is_symbol(skipped)))):
                break
            unit, skipped = cell.text.strip("[]() ") if cell.kind is Kind.UNIT else unit, skipped + 1
        if not self.rest[skipped:] or not self._can_be_its_value(label, skipped):
            return False
        del self.rest[:skipped]
        values = [self.rest.pop(0)]
        while self.rest and values[0].is_value and (self.rest[0].is_value or self.rest[0].kind is Kind.UNIT):
            if self.rest[0].is_value and self.rest[0].text.endswith("%") and self.rest[1:2] and self.rest[1].is_value:
                break
            cell = self.rest.pop(0)
            if cell.kind is Kind.UNIT:
                unit = cell.text.strip("[]() ")
            else:
                values.append(cell)
        for number, value in enumerate(values, 1):
            under = self._heading_over(value)
            suffix = f" / {' '.join(under) or number}" if len(values) > 1 else ""
            self.found.fields.append(
                Field(_label(label.text) + suffix, value.text, value.row, value.column, unit, under)
            )
        return True

    def _is_symbol(self, index: int) -> bool:
        after = self.rest[index + 1]
        return after.kind in (Kind.NUMBER, Kind.UNIT) and not re.fullmatch(r"[A-Z]-?\d+", self.rest[index].text)

    def _can_be_its_value(self, label: Cell, index: int) -> bool:
        value, after = self.rest[index], self.rest[index + 1 : index + 2]
        if value.is_value:
            return not (_TRAILING_VALUE.fullmatch(label.text) and label.kind is Kind.NAME and value.kind is Kind.DATE)
        is_near = value.column <= self.cells.merge_at(label.row, label.column).right + _FURTHEST_TEXT
        if (
            value.has_colon
            or not is_near
            or (label.kind is not Kind.WORDS and not label.has_colon and len(label.text) > 3)
        ):
            return False
        if value.kind is not Kind.WORDS:
            return not (after and after[0].kind is Kind.NUMBER and not label.has_colon)
        if _has_its_own_label(value) and any(map(_has_its_own_label, (label, *after))):
            return False  # as in "Strength: | required 36 | actual 43"
        is_the_next_label = bool(after) and after[0].kind is not Kind.WORDS
        is_adjacent = value.column == self.cells.merge_at(label.row, label.column).right + 1
        return not is_the_next_label and (label.has_colon or is_adjacent)

    def _heading_over(self, value: Cell) -> Path:
        if self.below is None or value.column >= len(self.below.paths):
            return ()
        return self.below.paths[value.column]

    def _take_alone(self, cell: Cell) -> None:
        """Such as "Gauge 5,500 psi" or "Pour 2"; anything else is a note."""
        found = _TRAILING_VALUE.fullmatch(cell.text)
        value_kind = kind_of(found[2]) if found else None
        if found and value_kind and (value_kind is not Kind.WORDS) and len(found[1].split()) <= 4:
            self.found.fields.append(Field(_label(found[1]), found[2], cell.row, cell.column, whole=cell.text))
        elif not cell.text.endswith((":", "：")):
            self.found.notes.append(cell)
        else:
            self.found.fields.append(Field(_label(cell.text), "", cell.row, cell.column))

    def _add(self, label: str, value: Cell) -> None:
        has_unit = self.rest and self.rest[0].kind is Kind.UNIT and kind_of(value.text) is Kind.NUMBER
        unit = self.rest.pop(0).text if has_unit else ""
        self.found.fields.append(Field(label, value.text, value.row, value.column, unit))


def _parts(cell: Cell) -> list[Cell]:
    """A cell may hold several fields, or start with the colon of the label before it."""
    if isinstance(cell.text, StoredNumber) or cell.is_value:
        return [cell]
    text = _LINE_TO_WRITE_ON.sub("  ", cell.text).lstrip(":：= ").strip()
    has_several = len(text) < 1000 and len(re.findall(r"[:：=]", text)) > 1
    texts = _BETWEEN_FIELDS.split(text) if has_several else [text]
    return [cell._replace(text=part, kind=kind) for part in map(str.strip, texts) if (kind := kind_of(part))]
