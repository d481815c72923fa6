"""A page as a list of blocks, which the terminal, the PDF and the browser each draw in their own way."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from stressfield.arrays import BoolArray, TextArray
from stressfield.errors import some_of
from stressfield.findings import Statement
from stressfield.reporting.catalogue import sentence
from stressfield.units.display import NOTHING, Display, count_of
from stressfield.version import __version__

# Users' text must not move the cursor, start a line of its own or turn the text round.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+")
ALARM, CAUTION, QUIET, GOOD = "alarm", "caution", "quiet", "good"


def as_text(text: str) -> str:
    return _CONTROL.sub(" ", text)


class Title(NamedTuple):
    text: str
    anchor: str = ""
    new_page: bool = False


class Heading(NamedTuple):
    text: str


class Line(NamedTuple):
    text: str
    indent: int = 2
    style: str = ""


class Verbatim(NamedTuple):
    """For copying, so neither indented nor wrapped."""

    text: str


class Gap(NamedTuple):
    pass


class Row(NamedTuple):
    cells: Sequence[str]
    below: Sequence[str] = ()
    style: str = ""
    link: str = ""  # the anchor that its first cell leads to


class Table(NamedTuple):
    header: Sequence[str]
    align: str  # < or > for each column
    rows: Sequence[Row]
    sortable: bool = False
    to_write_on: bool = False
    verdict_column: int = -1  # by which a sortable table can be filtered


class Picture(NamedTuple):
    svg: str
    caption: str


class Banner(NamedTuple):
    text: str
    detail: str
    style: str


class Signatures(NamedTuple):
    roles: Sequence[str]


Block = Title | Heading | Line | Verbatim | Gap | Table | Picture | Banner | Signatures


class Outline:
    def __init__(self, name: str = "") -> None:
        self.name, self.footer = as_text(name), f"stressfield {__version__}, {date.today()}"  # for every page
        self.blocks: list[Block] = []

    def title(self, text: str, anchor: str = "", new_page: bool = False) -> None:
        self.blocks.append(Title(as_text(text), anchor, new_page))

    def heading(self, text: str) -> None:
        self.blocks.append(Heading(as_text(text)))

    def gap(self) -> None:
        self.blocks.append(Gap())

    def line(self, text: str, indent: int = 2, style: str = "") -> None:
        self.blocks.append(Line(as_text(text), indent, style))

    def verbatim(self, text: str) -> None:
        self.blocks.append(Verbatim("\n".join(map(as_text, text.split("\n")))))

    def picture(self, svg: str, caption: str) -> None:
        self.blocks.append(Picture(svg, as_text(caption)))

    def banner(self, text: str, detail: str, style: str) -> None:
        self.blocks.append(Banner(as_text(text), as_text(detail), style))

    def signatures(self, *roles: str) -> None:
        self.blocks.append(Signatures(roles))

    def section(self, heading: str, lines: Iterable[str]) -> None:
        """Nothing is shown if there are no lines."""
        for number, line in enumerate(lines):
            if not number:
                self.heading(heading)
            self.line(line)

    def table(
        self,
        header: Sequence[str],
        align: str,
        rows: Iterable[Row | Sequence[str]],
        sortable: bool = False,
        to_write_on: bool = False,
        verdict_column: int = -1,
    ) -> None:
        """A column with nothing in it is left out, unless the table is to be written on."""
        body = [row if isinstance(row, Row) else Row(row) for row in rows]
        shown = [
            column
            for column in range(len(header))
            if to_write_on or any(row.cells[column] not in ("", NOTHING) for row in body)
        ]
        body = [
            Row([as_text(row.cells[at]) for at in shown], [*map(as_text, row.below)], row.style, row.link)
            for row in body
        ]
        if shown:
            names, sides = [as_text(header[at]) for at in shown], "".join(align[at] for at in shown)
            verdicts_at = shown.index(verdict_column) if verdict_column in shown else -1
            self.blocks.append(Table(names, sides, body, sortable, to_write_on, verdicts_at))


def for_tendons(marks: Mapping[str, BoolArray], names: TextArray, among: BoolArray) -> list[str]:
    """Each text with the tendons that it holds for."""
    lines = []
    for text, on in marks.items():
        count = int((on & among).sum())
        if count == among.sum() and count:
            lines.append(f"{text} [all]" if count > 1 else text)
        elif count:
            lines.append(f"{text} [{some_of(names[on & among]) if count <= 5 else count_of(count, 'tendon')}]")
    return lines


def worded(marks: Mapping[Statement, BoolArray], show: Display) -> dict[str, BoolArray]:
    """The same tendons under each statement's sentence."""
    return {sentence(statement, show): on for statement, on in marks.items()}


def capped(lines: Sequence[str], most: int = 20) -> list[str]:
    return [*lines[:most], *([f"and {len(lines) - most} more"] if len(lines) > most else [])]


def clipped(text: str, most: int) -> str:
    """The middle goes, since long names mostly differ at their ends."""
    text = as_text(text)
    return text if len(text) <= most else f"{text[: most // 2]}…{text[most // 2 - most + 1 :]}"


def plain_lines(outline: Outline) -> list[str]:
    return [
        f"{block.text} {block.detail}".strip() if isinstance(block, Banner) else block.text
        for block in outline.blocks
        if isinstance(block, Banner | Title | Heading | Line)
    ]
