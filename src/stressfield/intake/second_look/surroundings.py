"""The words around a cell: its own, the labels to its left and the headings above it."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from stressfield.intake.files.grid import Grid
from stressfield.intake.structure.cells import Cell, Cells, Kind, without_its_bound
from stressfield.intake.words.headings import HeadingWords, heading_words
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred

QUALIFIERS = frozenset(
    {"design", "actual", "minimum", "maximum", "tolerance", "mean", "end", "end_a", "end_b", "each_end", "filler"}
    | {"seated", "unseated", "verdict", "final"}
)
_NAMES = frozenset({"number", "member", "serial", "tendon", "jack"})
_MEASURED = ("elongation", "force", "pressure", "length", "slip", "liftoff", "strength", "concrete_strength")
_A_NUMBER = deferred(r"(?<![A-Za-zА-я])\d")  # not the 2 of mm2
PHRASE_END = deferred(r"[()\[\];，、]|[,.]\s+(?=\D{3})|\s[-–/]\s")
_FURTHEST = 12  # rows of words above a cell
_AT_EACH_END = 100  # rows


class Surroundings(NamedTuple):
    """What says what a cell is."""

    subject: HeadingWords  # of the label or heading that names its quantity
    qualifiers: HeadingWords  # of the nearer ones, such as "Required"
    label: str  # all of them, as written


class Sheet:
    """One sheet's cells, with the words of each."""

    def __init__(self, grid: Grid, vocabulary: Vocabulary, is_whole: bool = False) -> None:
        """Unless `is_whole`, only the top and the foot of a long sheet are looked at. That is where limits stand."""
        self.grid, self.vocabulary, self.cells = grid, vocabulary, Cells(grid)
        count = len(grid.rows)
        self.is_whole = is_whole or count <= 2 * _AT_EACH_END
        self.rows = [*range(count)] if self.is_whole else [*range(_AT_EACH_END), *range(count - _AT_EACH_END, count)]
        self._could_name: dict[tuple[int, int], list[Cell]] = {}
        self._words: dict[str, HeadingWords] = {}

    def words(self, label: Cell) -> HeadingWords:
        """Without a limit that it states: the cells under "Lift-off, min. 2400" are not minimums."""
        if label.text not in self._words:
            text = label.text
            for each in filter(self._states_a_limit, PHRASE_END.split(label.text)[1:]):
                text = text.replace(each, " ")
            self._words[label.text] = heading_words(text, self.vocabulary)
        return self._words[label.text]

    def could_name(self, cell: Cell) -> list[Cell]:
        """Quickly: all of the cells above it that could say what it is."""
        key = self._header_rows[cell.row], cell.column
        if key not in self._could_name:
            above = list(self._headings(cell.row, cell.column))
            is_named = any(self._names_a_quantity(each) and self._is_measured(each) for each in above)
            others = (
                [*self.cells.of_row(above[0].row), *self._title_over(above[-1].row)] if above and not is_named else []
            )
            self._could_name[key] = above + others
        return self._could_name[key]

    def _states_a_limit(self, phrase: str) -> bool:
        has_a_number = bool(_A_NUMBER.search(phrase))
        return has_a_number and heading_words(phrase, self.vocabulary).has("design", "minimum", "maximum", "tolerance")

    def is_a_label(self, cell: Cell) -> bool:
        """A limit that names no quantity, such as "8 max" or "Not less than 25 MPa", is a value."""
        if cell.is_value or cell.kind is Kind.UNIT:
            return False
        is_a_limit = self._states_a_limit(cell.text) or without_its_bound(cell.text) != cell.text
        return self._names_a_quantity(cell) or not is_a_limit

    def around(self, cell: Cell) -> Surroundings:
        """The quantity is named by the heading; else by the row's label, a heading further left, or the title."""
        left, above = list(self._to_the_left(cell)), self._headings(cell.row, cell.column)
        beside = [each for each in self.cells.of_row(above[0].row) if each.column < above[0].column] if above else []
        heads_its_column = bool(above) and not any(map(self.is_a_label, set(self._between(above[0], cell)) - {*above}))
        # A title row of words looks like a header too, so a heading outranks a label only if it is of a measurement.
        measured, beside = ([each for each in own if self._is_measured(each)] for own in (above, beside))
        title = self._title_over(above[-1].row) if any(self.words(each).unit for each in above) else []
        candidates = [*measured, *left, *above, *reversed(beside), *title] if heads_its_column else left
        subject = next(filter(self._names_a_quantity, candidates), None)
        nearer = [each for each in (*left, *above[:1]) if each != subject and not self._names_a_quantity(each)]
        nearer = [each for each in nearer if each in above or subject in left]
        qualifiers = heading_words(" ".join(each.text for each in nearer), self.vocabulary)
        label = " ".join(each.text for each in (subject, *nearer) if each)
        return Surroundings(self.words(subject) if subject else HeadingWords(), qualifiers, label)

    def around_a_date(self, cell: Cell) -> Surroundings:
        """In a table of equipment, its heading says what it is. In a title block, the label just before it does."""
        above, before = (
            self._headings(cell.row, cell.column),
            [each for each in self.cells.of_row(cell.row) if each.column < cell.column],
        )
        labels = [each for each in (*before[-1:], *above[:1]) if not each.is_value]
        named = next((each for each in labels if self.words(each).has("date", "expiry", "calibration", "filler")), None)
        return Surroundings(self.words(named) if named else HeadingWords(), HeadingWords(), named.text if named else "")

    def _is_measured(self, heading: Cell) -> bool:
        return bool(self.words(heading).unit) or self.words(heading).has(*_MEASURED)

    def _title_over(self, header: int) -> list[Cell]:
        above = next(filter(None, map(self.cells.of_row, range(header - 1, header - 3, -1))), [])
        return above if len(above) == 1 else []

    def label_before(self, cell: Cell) -> str:
        """The text just before a cell on its row, if it is a label."""
        before = [each for each in self.cells.of_row(cell.row) if each.column < cell.column][-1:]
        return "".join(each.text for each in before if self.is_a_label(each))

    def _names_a_quantity(self, label: Cell) -> bool:
        return bool(self.words(label).concepts - QUALIFIERS - _NAMES)

    def _to_the_left(self, cell: Cell) -> Iterator[Cell]:
        """The nearest label, and those before it for as long as each only qualifies."""
        for each in reversed(self.cells.of_row(cell.row)):
            if each.column < cell.column and self.is_a_label(each):
                yield each
                words = self.words(each)
                if not words.concepts <= QUALIFIERS or words.has_unknown_words:
                    return

    def _between(self, heading: Cell, cell: Cell) -> list[Cell]:
        return [
            each
            for row in range(heading.row + 1, min(cell.row, heading.row + _FURTHEST))
            if (each := self._at(row, cell.column))
        ]

    def _headings(self, row: int, column: int) -> tuple[Cell, ...]:
        """The nearest heading above a cell, and the one over that. A blank row ends the search."""
        header = self._header_rows[row]
        heading = self._at(header, column)
        if heading is None and header > 0 and self._header_rows[header] == header - 1:
            header -= 1  # the lower row of a header may have gaps
            heading = self._at(header, column)
        if heading is None or not self.is_a_label(heading):
            return ()
        over = self._at(header - 1, column) if self._header_rows[header] == header - 1 else None
        return (heading, over) if over and over != heading and self.is_a_label(over) else (heading,)

    @cached_property
    def _header_rows(self) -> dict[int, int]:
        """For each row that is looked at, the nearest header above it; -1 if there is none."""
        found, header = {}, -1
        for row in self.rows:
            found[row], cells = header, self.cells.of_row(row)
            header = row if self._is_a_header(cells) else header if cells else -1
        return found

    def _is_a_header(self, cells: list[Cell]) -> bool:
        return (
            len(cells) > 1
            and all(self.is_a_label(each) or each.kind is Kind.UNIT or _is_an_index(each) for each in cells)
            and not self._is_an_answered_row(cells)
        )

    def _is_an_answered_row(self, cells: list[Cell]) -> bool:
        """In a checklist, "Ducts clear | Yes | Yes" is no header."""
        texts = [each.text for each in cells[1:]]
        return len(set(texts)) < len(texts) == 2 or (len(texts) > 2 and texts[-1] == texts[-2])

    def _at(self, row: int, column: int) -> Cell | None:
        merge = self.cells.merge_at(row, column) if row >= 0 else None
        return (
            next((each for each in self.cells.of_row(merge.top) if each.column == merge.left), None) if merge else None
        )


def _is_an_index(cell: Cell) -> bool:
    return len(cell.text) == 1 and cell.column > 0
