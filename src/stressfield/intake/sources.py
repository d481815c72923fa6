"""A layout's columns and title fields as lists of cells, each of which knows where it stands."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from stressfield.arrays import IntArray
from stressfield.intake.files.grid import stripped
from stressfield.intake.headings import Meaning
from stressfield.intake.layout import Layout
from stressfield.intake.schema.tables import MEASUREMENTS, TENDON_FIELDS
from stressfield.intake.values.cells import BLANKS, quoted
from stressfield.intake.vocabulary import means

_DITTO_MARKS = frozenset({'"', "''", '""', "”", "“", "″", "〃", "„", ",,", "»", '-"-', "-''-", "-“-", "-„-", "-//-"})
_LETTER = re.compile(r"[^\W\d]")
_NEVER_FROM_A_MERGE = {*MEASUREMENTS, "pressure", "force", "dead_end", "tendon"}


@dataclass(frozen=True)
class Source:
    heading: str
    heading_at: str  # the cell of the heading or label
    meaning: Meaning
    texts: list[str]  # one for each of the layout's rows
    rows: IntArray
    places: IntArray  # -1 where a title field does not hold
    place: int | None  # None for a title field
    why_unused: str = ""
    in_doubt: bool = False  # only the user can say what it is

    @property
    def column(self) -> str:
        return "" if self.why_unused else self.meaning.column

    @property
    def named(self) -> str:
        return f"{self.heading_at}: {quoted(self.heading)}"

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text not in BLANKS]

    def read_as(self, column: str, **changes: object) -> "Source":
        return replace(self, meaning=self.meaning._replace(column=column, **changes))  # type: ignore[arg-type]

    def unused(self, why: str) -> "Source":
        return replace(self, why_unused=why)

    def from_rows(self, origin: IntArray) -> "Source":
        """With each row's cell taken from the row named."""
        return replace(
            self, texts=[self.texts[at] for at in origin], rows=self.rows[origin], places=self.places[origin]
        )


def gather_sources(layout: Layout) -> list[Source]:
    grid, header = layout.grid, layout.header
    cells = [grid.rows[row] for row in layout.rows]
    width = max(len(header.headings), max(map(len, cells), default=0))
    by_column = list(
        zip(*(row if len(row) == width else row + [""] * (width - len(row)) for row in cells), strict=True)
    )
    rows, sources = np.array(layout.rows, dtype=np.intp), []
    for place in range(width):
        heading, meaning = (
            (header.headings[place], header.meanings[place]) if place < len(header.headings) else ("", Meaning())
        )
        column = by_column[place] if by_column else ()
        texts = list(map(str.strip if grid.separator else stripped, column))
        own_row = next((row for row in range(header.last, header.first, -1) if grid.text(row, place)), header.first)
        source = Source(heading, grid.where(own_row, place), meaning, texts, rows, np.full(len(rows), place), place)
        if heading or any(texts):
            sources.append(_from_above(layout, source) if meaning.column else source)
    return sources + _title_sources(layout)


def _from_above(layout: Layout, source: Source) -> Source:
    """Ditto marks, and merged cells. A mark under an empty cell stays, and is then a bad cell."""
    words: Iterable[str] = (
        ()
        if layout.header.is_ours or not _LETTER.search("".join(source.texts))
        else (text for text in set(source.texts) if len(text) < 7 and not text[:1].isdigit())
    )
    if source.column == "tendon":  # DO and ID may be names
        words = (text for text in words if not (text.isalpha() and text.isupper()))
    dittos = {*_DITTO_MARKS.intersection(source.texts), *(text for text in words if means(text, "ditto"))}
    merges = [merge for merge in layout.grid.merges if merge.left == source.place and merge.bottom > merge.top]
    if source.column in _NEVER_FROM_A_MERGE or not (source.column in TENDON_FIELDS or source.column in ("end", "date")):
        merges = []
    if not (dittos or merges):
        return source
    origin = np.arange(len(source.texts))
    for merge in merges:
        first, stop = np.searchsorted(source.rows, (merge.top, merge.bottom + 1))
        if first < len(origin) and source.rows[first] == merge.top:
            origin[first:stop] = first
    for at in range(1, len(origin)) if dittos else ():
        if source.texts[at] in dittos and source.texts[origin[at - 1]] not in BLANKS:
            origin[at] = origin[at - 1]
    return source.from_rows(origin)


def _title_sources(layout: Layout) -> list[Source]:
    counts = [count for count, _ in layout.titles]
    zones = [{field.label: field for field in fields} for _, fields in layout.titles]
    sources = []
    for label, first in {label: field for zone in reversed(zones) for label, field in zone.items()}.items():
        own = [zone.get(label, first._replace(text="", place=-1)) for zone in zones]
        texts = [field.text for field, count in zip(own, counts, strict=True) for _ in range(count)]
        rows, places = (
            np.repeat(np.array(values, dtype=np.intp), counts)
            for values in ([f.row for f in own], [f.place for f in own])
        )
        sources.append(
            Source(label, layout.grid.where(first.row, first.place), first.meaning, texts, rows, places, None)
        )
    return sources
