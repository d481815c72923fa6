"""A grid's rows sorted into tables, and the loose rows between them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

from stressfield.intake.structure.cells import Cell, Cells, Kind, is_label_value_row, name_pattern
from stressfield.intake.structure.headers import Header, header_from, read_header
from stressfield.patterns import deferred

_PLAINLY_A_NAME = deferred(r"[A-Za-z]{0,2}[ .-]?\d[\w./ -]{0,20}", re.A)
_COLON_INSIDE_A_NAME = deferred(r"[^\s:]+:[^\s]+")
_SAMPLE = 12  # records, which show a table's shape
_MANY_ROWS = 200
_SENTENCE = 4  # words
_FIRST_STEPS, _FULL_FORCE = ("0", "5", "10", "15", "20", "25", "30", "50"), ("100", "103", "105")  # per cent


@dataclass
class Table:
    """An unbroken run of records. A later run under the same header is another table with that header."""

    header: Header
    rows: list[int] = field(default_factory=list)
    is_given: bool = False  # its header was named by the caller, and not found by its shape

    @property
    def top(self) -> int:
        """Its first row, which is the header's unless that heads an earlier run."""
        return self.header.first if not self.rows or self.rows[0] - self.header.last < 5 else self.rows[0]


def find_tables(cells: Cells, given: Mapping[int, int], keeps_every_row: bool = False) -> tuple[list[Table], list[int]]:
    """The tables, and the other filled rows.

    `given` has the first and last row of each header that is already known. Under those, with `keeps_every_row`,
    a row needs no numbers to be a record.
    """
    grid = cells.grid
    filled = [row for row, texts in enumerate(grid.rows) if texts and (texts[0].strip() or "".join(texts).strip())]
    tables: list[Table] = []
    loose: list[int] = []
    shape: _Shape | None = None
    done = -1
    for index, row in enumerate(filled):
        if row <= done or (not (shape and shape.is_plainly_a_record(row)) and not cells.of_row(row)):
            continue
        header = _header_at(cells, row, given, tables, shape, done)
        if header:
            loose = [each for each in loose if each < header.first]
            loose += [each for each in filled[index : index + 10] if each < header.first]
            tables.append(Table(header, is_given=row in given))
            shape, done = _Shape(cells, header, keeps_every_row and row in given), header.last
            rest = [each for each in filled[index:] if each > done] if len(tables) == 1 else []
            if len(rest) > _MANY_ROWS and all(map(_PLAINLY_A_NAME.fullmatch, {grid.rows[each][0] for each in rest})):
                tables[-1].rows = rest
                break
        elif shape and shape.takes(row, follows_loose_rows=bool(loose) and loose[-1] > done):
            if loose and loose[-1] > done and tables[-1].rows:
                tables.append(replace(tables[-1], rows=[]))
            tables[-1].rows.append(row)
            done = row
        else:
            loose.append(row)
    return tables, loose


def _header_at(
    cells: Cells, row: int, given: Mapping[int, int], tables: list[Table], shape: "_Shape | None", done: int
) -> Header | None:
    if row in given:
        return read_header(cells, row, given[row])
    if shape and shape.is_plainly_a_record(row):
        return None
    for earlier in {table.header for table in tables[-4:]}:
        depth = earlier.last - earlier.first
        if cells.grid.rows[row : row + depth + 1] == cells.grid.rows[earlier.first : earlier.last + 1]:
            return replace(earlier, first=row, last=row + depth)
    if shape and shape.keeps_every_row and not all(cell.kind is Kind.WORDS for cell in cells.of_row(row)):
        return None
    header = header_from(cells, row, done + 1)
    if header is None or any(row < first <= header.last + 1 for first in given):
        return None
    is_inside_a_table = shape is not None and row == done + 1 and cells.of_row(row)[0].kind is not Kind.WORDS
    return None if is_inside_a_table or (shape and shape.keeps_every_row and len(header.columns) < 3) else header


class _Shape:
    """Tells records from the rest. In doubt a row is a record, since a bad record is seen and a lost one is not."""

    def __init__(self, cells: Cells, header: Header, keeps_every_row: bool) -> None:
        self.cells, self.keeps_every_row = cells, keeps_every_row
        self.headed = set(header.columns)
        self._sample: list[list[Cell]] = []
        self._patterns: set[tuple[int, str]] = set()
        self._lead = min(self.headed, default=0)

    def is_plainly_a_record(self, row: int) -> bool:
        """The usual case, settled without looking at every cell."""
        texts = self.cells.grid.rows[row]
        has_name = self._lead < len(texts) and _PLAINLY_A_NAME.fullmatch(texts[self._lead])
        return bool(has_name) and len(self._sample) >= _SAMPLE and not any(map(_ends_like_a_label, texts))

    def takes(self, row: int, follows_loose_rows: bool) -> bool:
        """Whether the row is one of the table's records."""
        if self.is_plainly_a_record(row):
            return True
        own = self.cells.of_row(row)
        is_record = self._is_kept(own) if self.keeps_every_row else self._has_the_shape(own, follows_loose_rows)
        if is_record and len(self._sample) < _SAMPLE:
            self._sample.append(own)
            self._patterns |= {(cell.column, name_pattern(cell.text)) for cell in own if not cell.is_value}
        return is_record

    def _is_kept(self, own: list[Cell]) -> bool:
        lead = own[0]
        if lead.has_colon and lead.column == self._lead and not _COLON_INSIDE_A_NAME.fullmatch(lead.text):
            return sum(cell.is_value for cell in own) > 1 and not is_label_value_row(own)
        has_digits = any(map(str.isdigit, lead.text[:12] + lead.text[-4:]))
        return len(own) > 1 or lead.column != self._lead or has_digits or len(lead.text.split()) < _SENTENCE

    def _has_the_shape(self, own: list[Cell], follows_loose_rows: bool) -> bool:
        lead = own[0]
        values = [cell for cell in own if cell.is_value and cell.column in self.headed]
        if lead.column not in self.headed:
            return len(values) > (0 if self._sample and lead.is_value and not follows_loose_rows else 1)
        if lead.has_colon or self._is_a_title(own):
            return False
        if not self._sample:
            return bool(values) or (len(own) > 1 and lead.kind is Kind.NAME) or self._is_named_like_the_next(lead)
        is_inside = not follows_loose_rows and bool(self.cells.of_row(lead.row - 1)) and lead.column > self._lead
        if is_inside and not values and any(_comes_round_again(self.cells, cell) for cell in own):
            return True  # such as the row of an end whose value is missing
        is_named_alike = (lead.column, name_pattern(lead.text)) in self._patterns
        if lead.kind is not Kind.WORDS:
            if follows_loose_rows and (is_label_value_row(own) or (len(values) < 2 and not is_named_alike)):
                return is_named_alike and lead.kind is Kind.NAME
            is_a_code = lead.kind is Kind.NAME and " " not in lead.text and any(map(str.isdigit, lead.text))
            return bool(values) or is_named_alike or is_a_code
        return self._fits_with_words_first(own, values, follows_loose_rows) or (is_named_alike and len(own) > 1)

    def _is_a_title(self, own: list[Cell]) -> bool:
        """Such as `Girder G2 | Date: | 2026-09-06`, with a label and no number where the records have numbers."""
        number_columns = {cell.column for row in self._sample for cell in row if cell.kind is Kind.NUMBER}
        under = [cell for cell in own[1:] if cell.column in number_columns]
        is_set_apart = not self.cells.of_row(own[0].row - 1) or any(
            map(_ends_like_a_label, (each.text for each in under))
        )
        return is_set_apart and any(cell.kind is Kind.WORDS for cell in under) and is_label_value_row(own)

    def _follows_the_last_step(self, own: list[Cell], values: list[Cell], number_columns: set[int]) -> bool:
        """Under 20 %, 60 % and 100 %, a step may have a name, such as "After lock-off", and both its readings."""
        lead = own[0]
        steps = [cell.text.rstrip(" %") for row in self._sample for cell in row if cell.column == lead.column]
        ends_at_the_full_force = len(steps) > 1 and any(step in _FULL_FORCE for step in steps[1:])
        is_touching = bool(self.cells.of_row(lead.row - 1))
        next_two = sorted(column for column in number_columns if column > lead.column)[:2]
        is_aligned = len(next_two) == 2 and set(next_two) <= {cell.column for cell in values} <= number_columns
        if not (is_touching and is_aligned):
            return False
        are_numbered = len(steps) > 2 and steps == [str(number) for number in range(1, len(steps) + 1)]
        goes_on = are_numbered and all(self._goes_on_rising(own, column) for column in next_two)
        return goes_on or (ends_at_the_full_force and steps[0] in _FIRST_STEPS)

    def _goes_on_rising(self, own: list[Cell], column: int) -> bool:
        """Under steps 1, 2 and 3, a row "Final" is one more step. A total would be much larger."""
        typed = [cell.text for row in (*self._sample, own) for cell in row if cell.column == column]
        if not all(text.replace(".", "", 1).isdecimal() for text in typed):
            return False
        rises = [after - before for before, after in pairwise(map(float, typed))]
        return len(rises) > 1 and min(rises) > 0 and rises[-1] <= 1.5 * max(rises[:-1])

    def _is_named_like_the_next(self, lead: Cell) -> bool:
        below = self.cells.of_row(lead.row + 1)
        return bool(below) and name_pattern(below[0].text) == name_pattern(lead.text)

    def _fits_with_words_first(self, own: list[Cell], values: list[Cell], follows_loose_rows: bool) -> bool:
        lead = own[0]
        number_columns = {cell.column for row in self._sample for cell in row if cell.is_value}
        fewest = min(sum(cell.is_value for cell in row) for row in self._sample)
        if lead.column in number_columns and lead.column > self._lead and not values:
            return not follows_loose_rows and len(own) == 1 and len(lead.text) < 16  # a word in place of a number
        if not any(cell.kind is Kind.WORDS for row in self._sample for cell in row if cell.column == lead.column):
            if lead.column > self._lead and not values:
                return not follows_loose_rows and lead.column not in number_columns and len(own) == 1
            if len(self._sample) == 1 and not follows_loose_rows and _comes_round_again(self.cells, lead):
                return True  # the odd cell is the first record's
            if not follows_loose_rows and self._follows_the_last_step(own, values, number_columns):
                return True
            fills_them = len(values) >= max(min(2, len(number_columns)), 0.75 * len(number_columns))
            return fills_them and lead.column not in number_columns
        if lead.column > self._lead and values and not follows_loose_rows:
            return True  # it goes on under the name above
        fits_the_numbers = bool(values) and {cell.column for cell in values} <= number_columns
        if fits_the_numbers and not follows_loose_rows and _comes_round_again(self.cells, lead):
            return True  # such as "left", "right", "left", "right"
        if is_label_value_row(own) and (fewest > len(values) or follows_loose_rows):
            return False
        is_aligned = all(cell.column in self.headed for cell in own) and not follows_loose_rows
        return bool(values) or (
            is_aligned and 2 * len(own) > len(self.headed) and bool(self.cells.of_row(lead.row - 1))
        )


def _comes_round_again(cells: Cells, cell: Cell) -> bool:
    nearby = cells.grid.rows[max(cell.row - 4, 0) : cell.row + 5]
    return sum(texts[cell.column : cell.column + 1] == [cell.text] for texts in map(list, nearby)) > 1


def _ends_like_a_label(text: str) -> bool:
    return text.endswith((":", "："))
