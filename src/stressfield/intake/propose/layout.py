"""Which of the ways to lay a sheet out is meant: a template's, our own table's, or the one that its shape gives."""

import re
from collections.abc import Sequence
from dataclasses import replace

from stressfield.intake.extract.notation import without_label
from stressfield.intake.extract.records import with_sheet_name
from stressfield.intake.extract.typed_values import SEVERAL_LENGTHS
from stressfield.intake.files.grid import Grid
from stressfield.intake.propose.draft import first_guess
from stressfield.intake.propose.own_names import SEARCH_ROWS, own_header
from stressfield.intake.schema.tables import DESIGN_VALUES, INSPECTIONS, LEVELS, MEASUREMENTS
from stressfield.intake.structure.cells import Cells, Kind, kind_of, name_pattern
from stressfield.intake.structure.frame import ACROSS, DOWN, Frame, Role, Series, note_series
from stressfield.intake.structure.sheet import Hints, lay_out
from stressfield.intake.template.template import NOT_A_TABLE, Template
from stressfield.intake.words.headings import HeadingWords, heading_words
from stressfield.intake.words.remarks import reports_trouble
from stressfield.intake.words.vocabulary import Vocabulary, vocabulary_for
from stressfield.job.notices import CellRef
from stressfield.patterns import deferred

_TOLERANCE_IN_A_HEADING = deferred(r"(?:±|\+\s*/\s*-|≤)\s*\d[\d.,]*\s*%")
_ROWS_THAT_TELL = 12
_SUBJECTS = ("elongation", "force", "pressure", "length", "area", "modulus", "slip", "strands", "date", "deviation")


def frames_of(grid: Grid, kind: str, templates: Sequence[Template]) -> list[Frame]:
    """`kind` is what the sheet's name or place says that it holds, if anything."""
    frames = _Layouts(grid, kind, templates).best()
    return [with_sheet_name(_with_floating_notes(_with_sentences_whole(frame))) for frame in frames]


def is_a_card(frame: Frame) -> bool:
    """Whether a sheet with no table has a measurement and a design value among its fields."""
    fields = [each for each in frame.series if each.role is Role.FIELD]
    vocabulary = vocabulary_for(each.heading for each in fields)
    guesses = [first_guess(each, vocabulary) for each in fields]
    columns = {each.column for each in guesses if each.content.is_numbers or each.column == "tendon"}
    return not columns.isdisjoint(MEASUREMENTS) and not columns.isdisjoint((*DESIGN_VALUES, "tendon"))


def _with_sentences_whole(frame: Frame) -> Frame:
    """By its shape, "Wire broke in tendon 3" is a label and a value. By its words it is a note."""
    fields = [each for each in frame.series if each.role is Role.FIELD and len(each.distinct) == 1 and not each.under]
    fields = [each for each in fields if any(map(str.isdigit, each.distinct[0])) and frame.columns]
    if not fields:
        return frame
    vocabulary = vocabulary_for(each.heading for each in frame.series if each.role is not Role.NOTE)
    columns = [each for each in frame.columns if heading_words(each.heading, vocabulary).has("tendon", "mark")]
    names, notes = {name for each in columns for name in each.distinct}, {}
    for each in (each for each in fields if names and reports_trouble(each.heading, vocabulary)):
        value = each.distinct[0]
        is_a_listed_name = kind_of(value) is Kind.NAME and not names.isdisjoint(re.split(r"[\s,;&]+|-(?=\D)", value))
        if (
            is_a_listed_name or "tendon" in vocabulary.words_of(each.heading).concepts
        ) and not SEVERAL_LENGTHS.fullmatch(value):
            sentence = (" " if each.whole else ": ").join((each.heading, value))
            notes[each.key] = note_series(sentence, each.heading_cell, len(frame))
    return replace(frame, series=[notes.get(each.key, each) for each in frame.series])


def _with_floating_notes(frame: Frame) -> Frame:
    """Text boxes, cell notes that are on no record's row, and a tolerance in a heading are notes like any other."""
    grid = frame.grid
    rows = set(frame.rows.tolist()) if grid.notes else set()
    floating = [(CellRef(grid.label), text) for text in grid.text_boxes]
    floating += [
        (CellRef(grid.label, *at), text)
        for at, text in grid.notes.items()
        if at[0] not in rows and frame.direction == DOWN
    ]
    floating += [
        (each.heading_cell, each.heading)
        for each in frame.series
        if each.role is not Role.NOTE and _TOLERANCE_IN_A_HEADING.search(each.heading)
    ]
    notes = [note_series(" ".join(text.split()), cell, len(frame)) for cell, text in floating if text.strip()]
    return replace(frame, series=[*frame.series, *notes]) if notes else frame


class _Layouts:
    def __init__(self, grid: Grid, kind: str, templates: Sequence[Template]) -> None:
        self.grid, self.kind, self.templates = grid, kind, templates

    def best(self) -> list[Frame]:
        """What the user has said comes first."""
        own = own_header(self.grid, self.kind)
        frames = self._under(own, keeps_every_row=True) if own else self._with(Hints())
        for template in reversed(self.templates):
            if template.header_rows and (told := self._as_told(template, frames)):
                return told
        if own or any(self._has_a_template(frame.series) for frame in frames):
            return frames
        for row, cells in enumerate(self.grid.rows[:SEARCH_ROWS]):
            if any(template.fits_row([cell.strip() for cell in cells]) for template in self.templates):
                return self._under((row, row), keeps_every_row=True)
        if (names := self._row_of_tendons(frames)) is not None:
            return self._under((names, names), direction=ACROSS)
        if any(map(_has_tendons_in_its_headings, frames)):
            return self._with(Hints(direction=ACROSS))
        if any(frame.columns for frame in frames) or is_a_card(frames[0]):
            return frames
        any_table = lay_out(
            self.grid, Hints(direction=DOWN), lambda series: len(series) > 1 and not self._is_a_list(series)
        )
        if any(frame.columns for frame in any_table) or (row_of_words := self._row_of_words()) is None:
            return any_table
        return self._under((row_of_words, row_of_words), keeps_every_row=True)

    def _row_of_tendons(self, frames: Sequence[Frame]) -> int | None:
        """A row such as `Tendon ID | C5N | C5S | C6N` over rows of quantities, if the sheet's shape did not show it."""
        cells = Cells(self.grid)
        known = {row for frame in frames if frame.direction == ACROSS for row in frame.header_rows}
        for row in range(min(len(self.grid.rows), SEARCH_ROWS)):
            own = cells.of_row(row)
            names = [cell for cell in own[1:] if cell.kind in (Kind.NAME, Kind.NUMBER)]
            has_more_labels = any(cell.kind is Kind.WORDS for cell in own[2:-1])
            if len(names) < 2 or has_more_labels or own[0].kind is not Kind.WORDS or own[0].has_colon:
                continue
            label = own[0]
            below = filter(None, map(cells.of_row, range(row + 1, row + _ROWS_THAT_TELL)))
            labels = [each[0].text for each in below if each[0].kind is Kind.WORDS and len(each) >= len(names)]
            if len(labels) < 2:
                continue
            vocabulary = vocabulary_for((label.text, *labels))
            words = heading_words(label.text, vocabulary)
            quantities = sum(heading_words(text, vocabulary).has(*_SUBJECTS, "reading", "travel") for text in labels)
            are_names = len(set(map(name_pattern, labels))) == 1
            if words.has("tendon") and not words.has(*_SUBJECTS) and quantities > 1 and not are_names:
                return None if row in known else row
        return None

    def _is_a_list(self, series: Sequence[Series]) -> bool:
        return _names_quantities(series[0], vocabulary_for(series[0].distinct))

    def _with(self, hints: Hints) -> list[Frame]:
        return lay_out(self.grid, hints, self._holds_records)

    def _under(self, rows: tuple[int, int], keeps_every_row: bool = False, direction: str = "") -> list[Frame]:
        return self._with(Hints({rows[0]: rows[1]}, direction, keeps_every_row))

    def _as_told(self, template: Template, usual: list[Frame]) -> list[Frame] | None:
        """The layout with the template's header rows and direction, if the sheet is on that form."""
        first, last = (row - 1 for row in template.header_rows)
        for frame in usual:
            is_the_same = frame.header_rows[:1] + frame.header_rows[-1:] == (first, last)
            if is_the_same and template.direction in ("", frame.direction):
                return usual if template.fits(frame.series) else None
        if last >= len(self.grid.rows) or not Cells(self.grid).of_row(last):
            return None
        frames = self._under((first, last), direction=template.direction)
        told = [frame for frame in frames if frame.header_rows[:1] == (first,)]
        if not any(template.fits(frame.series) for frame in told):
            return None
        fits_anyway = template.is_confirmed and any(
            template.column_keys.keys() == {each.key[1] for each in frame.columns} for frame in usual
        )
        return usual if fits_anyway else frames

    def _has_a_template(self, series: Sequence[Series]) -> bool:
        return any(each.column_keys and each.fits(series) for each in self.templates)

    def _holds_records(self, series: Sequence[Series]) -> bool:
        """Whether a table lists tendons or steps, and is not a title block or a block of results set out as one."""
        if any(each.kind != NOT_A_TABLE and each.column_keys and each.fits(series) for each in self.templates):
            return True
        if not series or self.kind not in ("", "log", "tendons"):
            return bool(series)
        vocabulary = vocabulary_for(part for each in series for part in each.path)
        guesses = [first_guess(each, vocabulary) for each in series]
        columns = {each.column for each in guesses}
        if len(series[0].texts) == 1:
            return "tendon" in columns and not columns.isdisjoint((*MEASUREMENTS, *INSPECTIONS))
        labels = next((each.series for each in guesses[:2] if each.content.is_text), None)
        if labels and "tendon" not in columns and _names_quantities(labels, vocabulary):
            return False
        if columns & MEASUREMENTS or columns & DESIGN_VALUES:
            return True
        has_loads = "tendon" in columns or not columns.isdisjoint(LEVELS)
        return has_loads or sum(each.content.is_numbers for each in guesses) > 2

    def _row_of_words(self) -> int | None:
        """A table with few numbers has no shape to go by. Its header is the first row that names a tendon and more."""
        cells = Cells(self.grid)
        for row in range(min(len(self.grid.rows), SEARCH_ROWS)):
            own = cells.of_row(row)
            if len(own) < 2 - bool(self.kind) or not own or any(cell.is_value or cell.has_colon for cell in own):
                continue
            vocabulary = vocabulary_for(cell.text for cell in own)
            words = [heading_words(cell.text, vocabulary) for cell in own]
            below = cells.of_row(row + 1)[:1]
            starts_a_list = (
                not below or below[0].kind is not Kind.WORDS or not heading_words(below[0].text, vocabulary).concepts
            )
            names_the_key = any(
                each.has("tendon", "jack", "coil", "member") and not each.has(*_SUBJECTS) for each in words
            )
            if (
                names_the_key
                and starts_a_list
                and (self.kind or sum(bool(each.concepts or each.unit) for each in words) > 1)
            ):
                return row
        return None


def _has_tendons_in_its_headings(frame: Frame) -> bool:
    """Columns headed "Tendon 1", "Tendon 2" and so on are tendons, whatever the shape of their numbers."""
    corner = frame.columns[0] if frame.columns and frame.direction == DOWN else None
    parts = {part for each in frame.columns for part in each.path} if frame.direction == DOWN else set()
    if corner and sum(each.path[-1:] == corner.path[-1:] for each in frame.columns) > 1:
        return False  # whole tables, side by side
    with_digits = [part for part in parts if part[-1:].isdigit()]
    vocabulary = vocabulary_for(parts) if len(with_digits) > 1 else Vocabulary()
    return sum(without_label(part, vocabulary) != part for part in with_digits) > 1


def _names_quantities(labels: Series, vocabulary: Vocabulary) -> bool:
    words = [heading_words(text, vocabulary) for text in labels.distinct[:20]]
    if len(set(map(name_pattern, labels.distinct[:20]))) == 1 < len(words):
        return False  # EXT-1 and EXT-2 are names
    are_qualifiers = all(
        each.concepts and each.concepts <= {"design", "actual", "filler", "deviation", "unit"} for each in words
    )
    return are_qualifiers or 2 * sum(_names_a_quantity(each) for each in words) > len(words)


def _names_a_quantity(label: HeadingWords) -> bool:
    has_only_a_unit = label.dimension not in ("", "share", "length") and not label.level
    return (label.has(*_SUBJECTS, "concrete_strength") or has_only_a_unit) and not label.shares
