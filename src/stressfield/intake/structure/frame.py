"""One form on one sheet, laid flat: each column, title field and note has a cell for every record."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np

from stressfield.arrays import BoolArray, IntArray, TextArray, number_names
from stressfield.intake.files.grid import Grid
from stressfield.intake.structure.cells import Cell
from stressfield.intake.structure.headers import Path
from stressfield.intake.values.cells import BLANKS
from stressfield.job.notices import CellRef
from stressfield.job.source import column_letters
from stressfield.patterns import deferred
from stressfield.units.catalog import plain

DOWN, ACROSS = "down", "across"  # the way that the records follow each other

_WORD = deferred(r"[^\W\d_]{3}")
_OF_A_NUMBER = "0123456789.,+-"
_FIRST_WIDE_LETTER = "\u2e80"  # in Chinese, Japanese and Korean, one character can be a word


class Role(Enum):
    """Where a series stands on its sheet."""

    COLUMN = "columns"
    FIELD = "fields"
    NOTE = "notes"


def name_key(heading: str) -> str:
    """A heading without the differences that do not count: case, spaces, braces and a colon at its end."""
    return "".join(plain(heading).casefold().replace("{", "(").replace("}", ")").split()).rstrip(":")


def letter_name(column: int) -> str:
    """The name of a column whose heading is empty or repeated."""
    return f"column {column_letters(column)}"


@dataclass(frozen=True, eq=False)
class Series:
    """The cells under one heading, or beside one label. A title's cell stands for every record of its block."""

    name: str  # in a template
    path: Path
    role: Role
    heading_cell: CellRef
    texts: TextArray
    rows: IntArray  # of each text's cell, from 0
    columns: IntArray  # -1 where a record has no such cell
    under: Path = ()  # the heading of the column that a field stands in, below its table
    after: Path = ()  # the labels before a field on its row, the nearest first
    whole: bool = False  # the field's text includes its label: "Pour 2"
    is_section: bool = False  # it stands alone on a row between records
    sheet: str = ""  # the label of another sheet of the workbook, if the cells are there

    @property
    def heading(self) -> str:
        """The path as one text."""
        return " ".join(self.path)

    @property
    def key(self) -> tuple[Role, str]:
        """What it is matched to a template by."""
        return self.role, name_key(self.name)

    @cached_property
    def distinct(self) -> list[str]:
        """Its texts that are not blank, each once."""
        return [text for text in dict.fromkeys(self.texts.tolist()) if text not in BLANKS]

    @cached_property
    def given(self) -> BoolArray:
        """The records that have a text."""
        given = self.texts != ""
        for blank in BLANKS.intersection(self.texts.tolist()) - {""}:
            given &= self.texts != blank
        return given

    @cached_property
    def numbered(self) -> IntArray:
        """For each record, the number of its text, from 0 in order of first sight."""
        return number_names(self.texts.tolist())[1]

    def take(self, records: IntArray) -> "Series":
        """With each record's cell taken from the record named."""
        return replace(self, texts=self.texts[records], rows=self.rows[records], columns=self.columns[records])

    @cached_property
    def lettered(self) -> list[str]:
        """Those of its different texts that have more than digits, signs and decimal marks."""
        is_all_numbers = not "".join(self.distinct).strip(_OF_A_NUMBER)  # one pass, for a logger's long columns
        return [] if is_all_numbers else [text for text in self.distinct if text.strip(_OF_A_NUMBER)]

    @cached_property
    def worded(self) -> list[str]:
        """Those of its different texts that have a word in them."""
        return [text for text in self.lettered if _WORD.search(text) or max(text) >= _FIRST_WIDE_LETTER]

    def cell(self, record: int, sheet: str) -> CellRef:
        """Where a record's text stands."""
        return CellRef(self.sheet or sheet, int(self.rows[record]), int(self.columns[record]))


@dataclass(frozen=True, eq=False)
class Frame:
    """The records under one header, wherever on the sheet that header is repeated."""

    grid: Grid
    series: Sequence[Series]
    rows: IntArray  # each record's row; across the columns, the row of its name
    block: IntArray  # which run of records each is in
    header_rows: tuple[int, ...] = ()
    direction: str = DOWN
    strays: Sequence[Cell] = ()
    width: int = 0  # the columns that a row of a text file may have
    is_paired: bool = False  # of a friction test, whose records are found from its pairs of loads

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def columns(self) -> list[Series]:
        """The series that are the table's own."""
        return [each for each in self.series if each.role is Role.COLUMN]

    @property
    def signature(self) -> tuple[str, ...]:
        """Sheets with the same signature are on one form."""
        named = [each for each in self.columns if each.path] or self.series
        return tuple(name_key(each.heading) for each in named if each.role is not Role.NOTE)

    def take(self, records: IntArray) -> "Frame":
        """Only those records."""
        series = [each.take(records) for each in self.series]
        return replace(self, series=series, rows=self.rows[records], block=self.block[records])

    def first_texts(self) -> TextArray:
        """Each record's first filled cell, which names a row that is to be skipped."""
        first = np.full(len(self), "", dtype=object)
        for series in reversed(self.columns):
            first = np.where(series.given, series.texts, first)
        return first


def column_names(paths: Sequence[Path], letters: Iterable[str]) -> list[str]:
    """Each column's heading; or its place, where the heading is empty or the same as another's."""
    headings = [" ".join(path) for path in paths]
    uses = Counter(map(name_key, headings))
    return [
        heading if name_key(heading) and uses[name_key(heading)] == 1 else letter
        for heading, letter in zip(headings, letters, strict=False)
    ]


def joined(frames: Sequence[Frame]) -> Frame:
    """The sheets of one form as one frame, so that all of their numbers are evidence."""
    if len(frames) == 1:
        return frames[0]
    own = [{each.key: each for each in frame.series} for frame in frames]
    firsts = {key: series for keyed in reversed(own) for key, series in keyed.items()}
    order = dict.fromkeys(key for keyed in own for key in keyed)
    series = []
    for key in order:
        parts = [
            keyed.get(key) or blank_like(firsts[key], len(frame)) for keyed, frame in zip(own, frames, strict=True)
        ]
        texts, rows, columns = (
            np.concatenate([getattr(part, name) for part in parts]) for name in ("texts", "rows", "columns")
        )
        series.append(replace(firsts[key], texts=texts, rows=rows, columns=columns))
    offsets = np.cumsum([0, *(frame.block.max(initial=0) + 1 for frame in frames)])
    block = np.concatenate([frame.block + offset for frame, offset in zip(frames, offsets, strict=False)])
    return replace(frames[0], series=series, rows=np.concatenate([frame.rows for frame in frames]), block=block)


def blank_like(series: Series, count: int) -> Series:
    """The same heading with no cells."""
    nowhere = np.full(count, -1)
    return replace(series, texts=np.full(count, "", dtype=object), rows=nowhere, columns=nowhere.copy())


def note_series(text: str, cell: CellRef, count: int) -> Series:
    """A note that stands for all of `count` records."""
    texts = np.full(count, text, dtype=object)
    return Series(text, (text,), Role.NOTE, cell, texts, np.full(count, cell.row), np.full(count, cell.column))
