"""Which rows head a table, and the path of headings above each of its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.structure.cells import Cell, Cells, Kind, is_a_round_percent, is_label_value_row, name_pattern
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit

Path = tuple[str, ...]

_DEEPEST = 5  # rows of a header
_LOOK_AHEAD = 9  # rows, from a header's top to its first record
_SAMPLE = 4  # records, which show what each column holds
_INDEX = deferred(r"[(\[]?(?:\d{1,2}|[A-Za-z])[)\]]?|[①-⑳]")
_FORMULA = deferred(r"[(\[]?\w{1,2}[)\]]?\s*[=(].*|\(?\w\)?\s*[-+/x×*]\s*\(?\w\)?.*")


@dataclass(frozen=True)
class Header:
    """A header's rows, and each column's headings from the top down. A column with none has an empty path."""

    first: int
    last: int
    paths: tuple[Path, ...]
    caption: Path = ()  # what stands over all of the columns

    @property
    def columns(self) -> list[int]:
        """Those that have a heading."""
        return [column for column, path in enumerate(self.paths) if path]


def header_from(cells: Cells, row: int, highest: int) -> Header | None:
    """The header that includes this row or starts soon after it. It starts no higher than row `highest`."""
    if not _could_start(cells, row):
        return None
    first_record = _first_record(cells, row)
    if first_record is None:
        return None
    records = [each for each in range(first_record, first_record + _SAMPLE) if _has_values(cells.of_row(each))]
    value_columns = {cell.column for each in records for cell in cells.of_row(each) if cell.is_value}
    lead = cells.of_row(first_record)[0]
    above = range(first_record - 1, row - 1, -1)
    last = next((each for each in above if _stands_over_values(cells.of_row(each), value_columns, lead)), None)
    if last is None or first_record - last > 4:
        return None
    first = last
    while first > max(highest, last - _DEEPEST + 1) and _adds_to_header(cells, first - 1, last, value_columns):
        first -= 1
    header = read_header(cells, first, last)
    own = [cell for cell in cells.of_row(first_record) if cell.is_value]
    headed = sum(cell.column in header.columns for cell in own)
    has_words = any(cell.kind is Kind.WORDS for each in range(first, last + 1) for cell in cells.of_row(each))
    return header if has_words and len(header.columns) >= 2 and 3 * headed >= 2 * len(own) else None


def read_header(cells: Cells, first: int, last: int) -> Header:
    """The paths under these rows. A heading that is merged, or has blanks after it, spans several columns."""
    rows = [row for row in range(first, last + 1) if row == first or not is_index_row(cells, row, first)]
    width = max((len(cells.grid.rows[row]) for row in rows), default=0)
    parts = [[""] * width for _ in rows]
    for depth, row in enumerate(rows):
        has_fractions = any(heading_text(cell) != cell.text and cell.kind is Kind.NUMBER for cell in cells.of_row(row))
        for cell in cells.of_row(row):
            text = "100 %" if has_fractions and cell.text == "1" else heading_text(cell)
            right = cells.merge_at(row, cell.column).right if depth < len(rows) - 1 else cell.column
            span = range(cell.column, min(right + 1, width))
            parts[depth][span.start : span.stop] = [text] * len(span)
    filled = [{cell.column for cell in cells.of_row(row)} for row in rows]
    for depth, row in enumerate(rows[:-1]):
        if not any(merge.right > merge.left for merge in cells.merges_in(row)):
            _spread_across(parts, depth, [cells.merge_at(row, column).top < row for column in range(width)])
        for column in range(width):
            # Under a wide heading with nothing below, the value is in its first column.
            if not any(column in each for each in filled[depth:]) and not any(
                each[column] for each in parts[depth + 1 :]
            ):
                parts[depth][column] = ""
    paths = [tuple(dict.fromkeys(filter(None, column))) for column in zip(*parts, strict=True)]
    caption = _common_start([path for path in paths if path])
    return Header(first, last, tuple(path[len(caption) :] for path in paths), caption)


def heading_text(cell: Cell) -> str:
    """As a template names it: on one line, with a unit in brackets."""
    text = cell.text
    if isinstance(text, StoredNumber) and "." in text and "%" not in text and " " not in text:
        return f"{100 * float(text):g} %" if 0.05 <= float(text) <= 1.1 else text  # Excel stores 20 % as 0.2
    text = " ".join(text.split())
    return f"[{text}]" if find_unit(text) and text not in ("k", "D", "H", "K", "N", "O", "M2", "M3", "M4") else text


def is_index_row(cells: Cells, row: int, above: int) -> bool:
    """A row that numbers or letters nearly all of the columns, perhaps with formulas such as 5 = 4 - 3."""
    own = cells.of_row(row)
    indices = [cell.text.strip("()[]") for cell in own if _INDEX.fullmatch(cell.text)]
    formulas = [cell for cell in own if not cell.is_value and not _INDEX.fullmatch(cell.text)]
    if len(indices) < 3 or not all(_FORMULA.fullmatch(cell.text) for cell in formulas):
        return False
    if len(indices) + len(formulas) < len(own):
        return False
    places = [int(index) if index.isdecimal() else ord(index.lower()) for index in indices]
    steps = [after - before for before, after in pairwise(places)]
    headed = {cell.column for each in range(above, row) for cell in cells.of_row(each)}
    stands_under_each = sum(cell.column in headed for cell in own) >= 0.7 * len(own)
    return min(steps) > 0 and sum(steps) <= len(own) and stands_under_each


def _spread_across(parts: list[list[str]], depth: int, merged_from_above: Sequence[bool]) -> None:
    """Saved as text, a wide heading stands only over the first of its columns."""
    row, below = parts[depth], parts[depth + 1]
    for column in range(1, len(row)):
        is_under_one_heading = not depth or parts[depth - 1][column] == parts[depth - 1][column - 1]
        has_two_below = below[column] and below[column - 1] and not below[column].startswith("[")
        if not row[column] and has_two_below and is_under_one_heading and not merged_from_above[column]:
            row[column] = row[column - 1]


def _common_start(paths: Sequence[Path]) -> Path:
    if len(paths) > 2 and all(len(path) > 1 and path[0] == paths[0][0] for path in paths):
        return (paths[0][0], *_common_start([path[1:] for path in paths]))
    return ()


def _has_values(row: list[Cell]) -> bool:
    return any(cell.is_value for cell in row)


def _has_labels(row: list[Cell]) -> bool:
    labels = sum(cell.has_colon for cell in row)
    return bool(labels) and (3 * labels >= len(row) or any(cell.text.startswith((":", "：")) for cell in row))


def _is_step(cell: Cell) -> bool:
    """Such as 20 % or 100 bar, which may head a column."""
    if cell.text.endswith("%"):
        return is_a_round_percent(cell.text)
    return cell.kind is Kind.NUMBER and not cell.text[-1].isdigit() and not re.search(r"[\"”″']|[mn]\.?$", cell.text)


def _is_all_headings(row: list[Cell]) -> bool:
    return all(_is_step(cell) for cell in row if cell.is_value) and (
        not _has_values(row) or row[0].kind is not Kind.NAME
    )


def _could_start(cells: Cells, row: int) -> bool:
    own = cells.of_row(row)
    if len(own) < 2 or _has_labels(own) or own[0].is_value:
        return False
    if _is_all_headings(own):
        return True
    # Headings may be numbers, as those of strands or of tendons are.
    numbers = [cell for cell in own if cell.is_value]
    counts = [int(cell.text) for cell in numbers if cell.text.isdecimal() and len(cell.text) < 5]
    is_series = len(counts) == len(numbers) > 1 and all(after == before + 1 for before, after in pairwise(counts))
    headed = {cell.column for cell in cells.of_row(row - 1) if cell.kind is Kind.WORDS}
    is_a_record = all(cell.column in headed for cell in own)  # whose numbers follow each other by chance
    return own[0].kind is Kind.WORDS and is_series and not is_a_record


def _first_record(cells: Cells, top: int) -> int | None:
    """The first row below with values that are not headings; None if that is a row of labels and values."""
    lead = cells.of_row(top)[0].column
    for row in range(top + 1, top + _LOOK_AHEAD):
        own = cells.of_row(row)
        if not own or is_index_row(cells, row, top) or _numbers_head_columns(cells, row, lead):
            continue
        if not _has_values(own):
            continue
        if cells.merge_at(row, lead).top == top and all(_is_step(cell) for cell in own if cell.is_value):
            continue  # the first heading reaches down into this row
        has_left_blank = own[0].column > lead
        if _is_all_headings(own) and (has_left_blank or _is_joined_downwards(cells, row)):
            continue
        return None if _has_labels(own) or (is_label_value_row(own) and not _is_a_list(cells, row)) else row
    return None


def _is_a_list(cells: Cells, row: int) -> bool:
    """Rows such as `T1 | North | 100` look like labels and values, but begin with names of one pattern."""
    own, below = cells.of_row(row), cells.of_row(row + 1)
    if own[0].kind is Kind.WORDS or not below:
        return False
    return name_pattern(own[0].text) == name_pattern(below[0].text) and not is_label_value_row(below)


def _numbers_head_columns(cells: Cells, row: int, lead: int) -> bool:
    """Numbers under a wide heading, in a row whose first column is blank."""
    own, above = cells.of_row(row), {cell.column for cell in cells.of_row(row - 1)}
    below = next(filter(None, (cells.of_row(each) for each in range(row + 1, row + 4))), [])
    if own[0].column <= lead or not above or not below or len(own) < 2:
        return False
    numbers = [cell for cell in own if cell.is_value]
    is_fuller_below = below[0].column < own[0].column or not _has_values(below)
    steps = {cell.column for cell in cells.of_row(row - 1) if _is_step(cell)}
    if is_fuller_below and all(cell.column in steps for cell in own):
        return True  # the load at each step, under its per cent
    return (
        is_fuller_below
        and all(cell.kind is Kind.NUMBER and not {cell.column, cell.column + 1} <= above for cell in numbers)
        and any(cell.column not in above for cell in numbers)
    )


def _is_joined_downwards(cells: Cells, row: int) -> bool:
    return any(merge.top == row < merge.bottom for merge in cells.merges_in(row)) and not _has_labels(cells.of_row(row))


def _stands_over_values(row: list[Cell], value_columns: set[int], lead: Cell) -> bool:
    """A section's name, or a tendon with no numbers yet, stands between a header and its first record."""
    over_values = [cell for cell in row if cell.column in value_columns]
    if not over_values or _has_labels(row):
        return False
    starts_at_the_left = row[0].column <= lead.column
    if starts_at_the_left and len(row) == 1:
        return False
    is_named_alike = row[0].column == lead.column and name_pattern(row[0].text) == name_pattern(lead.text)
    return not (is_named_alike and len(over_values) < 3)


def _adds_to_header(cells: Cells, row: int, last: int, value_columns: set[int]) -> bool:
    """Whether a row just above a header is part of it, and not a title that touches it."""
    own = cells.of_row(row)
    if not own:
        return False
    if any(merge.top <= row < merge.bottom <= last for merge in cells.merges_in(row)) and len(own) > 1:
        return not _has_labels(own)
    if is_index_row(cells, row + 1, row):
        return True
    if _has_labels(own) or is_label_value_row(own) or not (_is_all_headings(own) or _could_start(cells, row)):
        return _numbers_head_columns(cells, row, 0) and _has_values(own)
    lower = read_header(cells, row + 1, last)
    named = {column: path for column in lower.columns if (path := _named_parts(lower.paths[column]))}
    if len(own) == 1 and own[0].column <= min(lower.columns):
        return False
    names_a_blank = any(cell.column not in named and (cell.column in value_columns or len(own) > 1) for cell in own)
    if names_a_blank and (not value_columns <= named.keys() or min(named) > own[0].column or len(own) > 2):
        return not _has_codes(own) or not value_columns <= named.keys()
    repeated = {column for column, path in named.items() if list(named.values()).count(path) > 1}
    if sum(cell.column in repeated for cell in own) > 1:
        return True
    spans = [cells.merge_at(row, cell.column) for cell in own]
    if all(span.right > span.left for span in spans) and _fit_over_columns(own, spans, lower):
        return True
    has_words = 2 * sum(cell.kind is Kind.WORDS for cell in own) >= len(own)
    return len(own) >= 0.75 * len(lower.columns) and has_words and not _has_codes(own)


def _fit_over_columns(own: list[Cell], spans: Sequence[tuple[int, int, int, int]], lower: Header) -> bool:
    """Groups of columns have short names. A title block's sentences and values are merged too."""
    is_inside = all(left in lower.columns and right <= max(lower.columns) for _, left, _, right in spans)
    return is_inside and all(len(cell.text) <= 40 for cell in own) and not _has_codes(own)


def _named_parts(path: Path) -> Path:
    """The parts that are more than a unit or a number."""
    return tuple(part for part in path if re.search(r"[^\W\d]", part) and not re.fullmatch(r"[\[(][^\[(]*[\])]", part))


def _has_codes(row: list[Cell]) -> bool:
    """Values of a title block, such as J-22."""
    return any(cell.kind is Kind.NAME and re.search(r"\d", cell.text) and " " not in cell.text for cell in row)
