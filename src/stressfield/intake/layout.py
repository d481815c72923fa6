"""A sheet's rows sorted into headers, records, title fields and what is left out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from stressfield.intake.files.grid import Grid
from stressfield.intake.forms import Form
from stressfield.intake.header import Header, header_at
from stressfield.intake.headings import meaning_of
from stressfield.intake.schema.specs import Kind
from stressfield.intake.schema.tables import FORM_FIELDS, MEASUREMENTS, TABLES
from stressfield.intake.titles import TitleField, in_force, section_label, title_fields
from stressfield.intake.values.cells import starts_like_number
from stressfield.intake.vocabulary import starts_with, tokens

RECORD, TOTALS, TITLE = "a record", "totals", "a title or footer"
_PLAINLY_A_NAME = re.compile(r"[A-Za-z]{0,2}[ .-]?\d[\w./ -]{0,20}", re.A)
_CODE = re.compile(r"[A-Za-z]+[-_/.]?[A-Z]?\d\S*")  # Sum-1 is a name
_HAS_LABEL = re.compile(r"[^\W\d]\W*[:：]")
_SENTENCE = 4  # words


@dataclass
class Layout:
    """The rows under one header, wherever on the sheet it is repeated."""

    grid: Grid
    header: Header
    rows: list[int] = field(default_factory=list)
    titles: list[tuple[int, list[TitleField]]] = field(default_factory=list)  # how many rows, and their fields


@dataclass
class SheetLayout:
    layouts: list[Layout]
    left_out: dict[str, list[int]]  # rows, by what they were taken for
    unused: list[TitleField]  # in title rows that are otherwise used


@dataclass
class _Run:
    header: Header
    above: list[int]
    rows: list[int] = field(default_factory=list)


def lay_out(grid: Grid, header: Header, kind: str, forms: Sequence[Form]) -> SheetLayout:
    filled = [row for row, cells in enumerate(grid.rows) if "".join(cells).strip()]
    runs = [_Run(header, [row for row in filled[: header.first] if row < header.first])]
    left_out: dict[str, list[int]] = {TOTALS: [], TITLE: []}
    sorter, pending = _Sorter(grid, header, kind), list[int]()
    body = [row for row in filled if row > header.last]
    if sorter.has_only_records(body):
        runs[0].rows, body = body, []
    for row in body:
        if row <= header.last:
            continue
        taken_for = RECORD if sorter.is_plainly_a_record(row) else ""
        if not taken_for and (again := header_at(grid, row, kind, forms) or sorter.repeats_header(row)):
            # A label that we do not know, above the next card, is no reading of this one.
            while runs[-1].rows and sorter.is_doubtful(runs[-1].rows[-1]):
                pending.insert(0, runs[-1].rows.pop())
                if not runs[-1].rows and len(runs) > 1 and runs[-1].header is runs[-2].header:
                    pending[:0] = runs.pop().above
            header, sorter = again, _Sorter(grid, again, kind)
            runs.append(_Run(header, pending))
            pending = []
        elif (taken_for := taken_for or sorter.sort(row)) == RECORD:
            if pending:
                runs.append(_Run(header, pending))
                pending = []
            runs[-1].rows.append(row)
        else:
            (pending if taken_for == TITLE else left_out[TOTALS]).append(row)

    zones = [(run.above, run.header.form) for run in runs] + [(pending, header.form)]
    labelled = [
        [each for row in rows for each in title_fields(grid, row, form, not header.is_ours)] for rows, form in zones
    ]
    holding = in_force([[each for each in zone if each.meaning.column] for zone in labelled])
    layouts: dict[tuple[str, ...], Layout] = {}
    used = set()
    for run, fields in zip(runs, holding, strict=True):
        layout = layouts.setdefault(run.header.headings, Layout(grid, run.header))
        layout.rows += run.rows
        layout.titles.append((len(run.rows), fields))
        used |= {each.row for each in fields}
    left_out[TITLE] = [row for rows, _ in zones for row in rows if row not in used]
    with_rows = [layout for layout in layouts.values() if layout.rows]
    unused = {
        each.label: each for zone in labelled[::-1] for each in zone if each.row in used and not each.meaning.column
    }
    return SheetLayout(
        with_rows or list(layouts.values())[:1],
        {what: rows for what, rows in left_out.items() if rows},
        list(unused.values()),
    )


class _Sorter:
    """Tells records from the rest. In doubt a row is a record, since a bad record is seen and a lost one is not."""

    def __init__(self, grid: Grid, header: Header, kind: str) -> None:
        self.grid, self.header = grid, header
        columns = [meaning.column for meaning in header.meanings]
        self.key = columns.index(TABLES[kind].key) if TABLES[kind].key in columns else None
        self.numbers = [
            at for at, name in enumerate(columns) if name in FORM_FIELDS and FORM_FIELDS[name].kind is Kind.NUMBER
        ]
        self.measurements = [at for at, name in enumerate(columns) if name in MEASUREMENTS]
        self.marks = [at for at, name in enumerate(columns) if name in ("end", "stage")]

    def has_only_records(self, rows: list[int]) -> bool:
        """The usual case, settled for the whole table at once."""
        return self.key == 0 and all(map(_PLAINLY_A_NAME.fullmatch, {self.grid.rows[row][0] for row in rows}))

    def is_plainly_a_record(self, row: int) -> bool:
        cells = self.grid.rows[row]
        lead = cells[self.key] if self.key is not None and self.key < len(cells) else ""
        if self.key is None or not lead:
            lead = next(cell for cell in cells if cell.strip())
        return _is_plainly_a_name(lead) and (
            not self.key or _is_plainly_a_name(cells[0] or lead) or self._count(row, self.numbers) > 1
        )

    def repeats_header(self, row: int) -> Header | None:
        is_same = self.grid.rows[row] == self.grid.rows[self.header.first]
        return Header(row, row, self.header.headings, self.header.meanings, self.header.form) if is_same else None

    def is_doubtful(self, row: int) -> bool:
        lead = self._lead(row)
        return (
            self.key is None and lead[0].isalpha() and self._count(row, self.numbers) < 2 and not self._is_marked(row)
        )

    def sort(self, row: int) -> str:
        lead = self._lead(row)
        name = "" if self.key is None else self.grid.text(row, self.key)
        if any(starts_with(text, "totals_row") and not _CODE.fullmatch(text) for text in (lead, name)):
            return TOTALS
        if not self.header.is_ours and section_label(self.grid, row, self.header.form):
            return TITLE
        has_numbers, measured = self._count(row, self.numbers), self._count(row, self.measurements)
        meaning = self.header.form.of_label(re.split("[:：]", lead)[0])
        is_label = bool(meaning.column) and not (meaning.unknown or meaning.end or meaning.stage or meaning.shares)
        if _HAS_LABEL.search(lead) and (is_label or not name or not measured or starts_with(lead, "signature")):
            return TITLE if not (name and lead != name and measured) else RECORD
        if self._is_marked(row) or (name and measured):
            return RECORD
        if starts_with(lead, "signature") or (
            is_label and not self.header.is_ours and lead == (name or lead) and (has_numbers < 2 or self.key is None)
        ):
            return TITLE
        if has_numbers:
            return RECORD
        if name:
            words = len(name.split()) if name.isascii() else len(tokens(name))
            is_alone = sum(bool(cell.strip()) for cell in self.grid.rows[row]) == 1
            is_a_sentence = is_alone and words >= _SENTENCE and not any(map(str.isdigit, name[:12] + name[-4:]))
            return TITLE if is_a_sentence or not tokens(name) else RECORD
        has_text = any(self.grid.text(row, place) for place in self.measurements)
        return RECORD if self.header.is_ours or (has_text and lead != self.grid.text(row, 0)) else TITLE

    def _lead(self, row: int) -> str:
        return next(cell.strip() for cell in self.grid.rows[row] if cell.strip())

    def _count(self, row: int, places: list[int]) -> int:
        return sum(starts_like_number(self.grid.text(row, place)) for place in places)

    def _is_marked(self, row: int) -> bool:
        """Whether it names an end or a stage, where the table has a column for one."""
        marks = (self.grid.text(row, place) for place in self.marks)
        return any(
            text and (self.header.is_ours or meaning_of(f"end {text}").end or meaning_of(text).stage) for text in marks
        )


@lru_cache(maxsize=64)
def _is_plainly_a_name(text: str) -> bool:
    return bool(_PLAINLY_A_NAME.fullmatch(text))
