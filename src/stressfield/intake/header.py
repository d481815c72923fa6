"""Which rows are a table's header, and what each column's heading is when they are read together."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from stressfield.intake.files.grid import Grid, StoredNumber
from stressfield.intake.forms import Form, form_for
from stressfield.intake.headings import IGNORE, Meaning, meaning_of
from stressfield.intake.schema.tables import INSPECTIONS, MEASUREMENTS, TABLES
from stressfield.intake.values.cells import BLANKS
from stressfield.units.catalog import find_unit

SEARCH_ROWS = 100
_DEEPEST = 3
_NUMBER = re.compile(r"[-+−]?[.,]?[\d¼-¾⅐-⅞][\d¼-¾⅐-⅞\s.,/:'\"”″′-]*")
_LABEL = re.compile(r"[^\W\d]\W*[:：]")
_KEYS = {spec.key for spec in TABLES.values()} - {"member"}
_SCHEDULED = frozenset({"design_elongation", "length", "jack_force", "force", "profile", "pressure", "p1"})


@dataclass(frozen=True)
class Header:
    first: int
    last: int
    headings: tuple[str, ...]
    meanings: tuple[Meaning, ...]
    form: Form

    @property
    def columns(self) -> set[str]:
        return {meaning.column for meaning in self.meanings} - {"", IGNORE}

    @property
    def is_ours(self) -> bool:
        """Whether it is one of our own tables, and not a site's form."""
        return not self.form.columns and all(each.exact or each.column in ("", IGNORE) for each in self.meanings)

    @property
    def merit(self) -> tuple[int, int]:
        known = [meaning for meaning in self.meanings if meaning.column]
        distinct = {(each.column, each.end, each.stage, each.shares, each.stroke) for each in known}
        return len(distinct), sum(len(meaning.unit.split(" or ")) for meaning in known if meaning.unit)


def first_header(grid: Grid, kind: str, forms: Sequence[Form]) -> Header | None:
    """The first row that heads a table of that kind; failing that, one that at least names its key."""
    rows = range(min(len(grid.rows), SEARCH_ROWS))
    found = next(filter(None, (header_at(grid, row, kind, forms) for row in rows)), None)
    return found or next(
        (each for row in rows if (each := _joined(grid, row, row, forms)) and TABLES[kind].key in each.columns), None
    )


def likeliest_header(grid: Grid, forms: Sequence[Form]) -> Header | None:
    """For a sheet whose words are not known: the fullest row of words."""
    rows = (_joined(grid, row, row, forms) for row in range(min(len(grid.rows), SEARCH_ROWS)))
    return max(filter(None, rows), key=lambda header: sum(map(bool, header.headings)), default=None)


def may_hold_records(grid: Grid, forms: Sequence[Form]) -> bool:
    """Whether a sheet that is not understood is a table of numbers, and no mapping says to pass over it."""
    header = likeliest_header(grid, forms)
    if not header or sum(map(bool, header.headings)) < 2 or (header.form.columns and not header.columns):
        return False
    below = grid.rows[header.last + 1 : header.last + SEARCH_ROWS]
    return any(sum(bool(_NUMBER.fullmatch(cell.strip())) for cell in row[1:]) for row in below)


def header_at(grid: Grid, row: int, kind: str, forms: Sequence[Form]) -> Header | None:
    best = _best_depth(grid, row, kind, forms)
    if best and best.last > row:
        # A title just above a header adds nothing to it.
        below = _best_depth(grid, row + 1, kind, forms)
        if below and below.merit >= best.merit:
            return None
    return best


def _best_depth(grid: Grid, row: int, kind: str, forms: Sequence[Form]) -> Header | None:
    options = []
    for last in range(row, min(row + _DEEPEST, len(grid.rows))):
        if not (header := _joined(grid, row, last, forms)):
            break
        options += [header] * _heads_a_table(header, kind)
    return max(options, key=lambda header: header.merit, default=None)


def _heads_a_table(header: Header, kind: str) -> bool:
    columns, spec = header.columns, TABLES[kind]
    # A title block alternates labels with values, such as C-3.
    values = sum(
        any(map(str.isdigit, text)) and not each.column
        for text, each in zip(header.headings, header.meanings, strict=True)
    )
    if 2 * values >= sum(bool(meaning.column) for meaning in header.meanings) and not header.form.columns:
        return False
    if kind not in ("tendons", "log"):
        return (spec.key in columns and len(columns & spec.fields.keys()) > 1) or {
            "pressure",
            "force",
        } <= columns & spec.fields.keys()
    if "tendon" in columns:
        return bool(columns & (MEASUREMENTS | INSPECTIONS | _SCHEDULED)) or (header.is_ours and len(columns) > 1)
    return bool(columns & MEASUREMENTS and columns & {"pressure", "force", "share"}) or bool(
        columns & MEASUREMENTS and (header.form.columns or "design_elongation" in columns)
    )


def _joined(grid: Grid, first: int, last: int, forms: Sequence[Form]) -> Header | None:
    width = max(len(grid.rows[row]) for row in range(first, last + 1))
    rows = [[_heading_text(grid.text(row, place)) for place in range(width)] for row in range(first, last + 1)]
    for cells in rows:
        filled = [cell for cell in cells if cell]
        labels = sum(bool(_LABEL.search(cell)) for cell in filled)
        if (
            not filled
            or any(map(_NUMBER.fullmatch, filled))
            or (labels and (last > first or 2 * labels >= len(filled) > labels))
        ):
            return None
    if any(_is_a_name(upper, lower) for cells in rows[1:] for upper, lower in zip(rows[0], cells, strict=True)):
        return None
    if last > first:
        _spread_across(grid, first, rows)
    parts = zip(*rows, strict=True)
    headings = tuple(" ".join(dict.fromkeys(filter(None, part))) for part in parts)
    form = form_for(forms, headings)
    meanings = form.of_columns(headings)
    columns = {meaning.column for meaning in meanings}
    # "No." counts the steps on a card, and names the tendons in a table of elongations.
    if {"design_elongation", "elongation"} <= columns and "tendon" not in columns:
        meanings = [each._replace(column="tendon") if _only_numbers(each) else each for each in meanings]
    return Header(first, last, headings, tuple(meanings), form)


def _only_numbers(meaning: Meaning) -> bool:
    """Such as "No.", "PT #" or "Litze"."""
    says_so = bool(meaning.said & {"number", "steel"}) and meaning.said <= {"number", "steel", "filler"}
    return says_so and not (meaning.unit or meaning.unknown)


def _heading_text(cell: str) -> str:
    if isinstance(cell, StoredNumber) and "%" not in cell and 0.05 <= float(cell) <= 1.1:
        return f"{100 * float(cell):g} %"  # Excel stores a heading of 20 % as 0.2
    text = " ".join(cell.split())
    return "" if text in BLANKS or text in ("[-]", "(-)") else f"[{text}]" if find_unit(text) and text != "k" else text


def _is_a_name(upper: str, lower: str) -> bool:
    """A first record must not be taken for the header's second row, even if its tendon is called T or m."""
    return bool(lower) and meaning_of(upper).column in _KEYS and not meaning_of(lower).said & {"number", *_KEYS, "mark"}


def _spread_across(grid: Grid, first: int, rows: list[list[str]]) -> None:
    """An upper heading spans the columns under it. Saved as CSV it stands only over the first of them."""
    merges = [merge for merge in grid.merges if first <= merge.top < first + len(rows) and merge.right > merge.left]
    for merge in merges:
        cells = rows[merge.top - first]
        for place in range(merge.left + 1, min(merge.right + 1, len(cells))):
            cells[place] = cells[merge.left]
    for depth, cells in enumerate(rows[:-1] if not merges else ()):
        for place in range(1, len(cells)):
            below, below_left = rows[depth + 1][place], rows[depth + 1][place - 1]
            if (
                cells[place]
                or not (below and below_left)
                or (depth and rows[depth - 1][place] != rows[depth - 1][place - 1])
            ):
                continue
            upper, lower = meaning_of(cells[place - 1]), meaning_of(below)
            only_places = bool(upper.end or upper.shares or upper.stage or upper.stroke) and not upper.said & _SUBJECTS
            only_qualifies = bool(lower.said or lower.shares or lower.end) and lower.said <= _QUALIFIERS
            if not below.startswith("[") and (only_places or only_qualifies):
                cells[place] = cells[place - 1]


_SUBJECTS = frozenset({"elongation", "travel", "pressure", "force", "reading", "gauge"})
_QUALIFIERS = frozenset(
    {"design", "actual", "total", "end", "end_a", "end_b", "seated", "unseated", "initial", "final", "filler", "limit"}
    | {"highest", "deviation", "each_end", "first_stroke", "second_stroke"}
)
