"""Numbers in cells that are not read: outside the table, in a column of text, or in a table that is left out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, any_of, indices, known, otherwise
from stressfield.intake.extract.records import skipped_rows
from stressfield.intake.propose.draft import Draft, Guess, OpenQuestion, evidence, middle, troubled_texts
from stressfield.intake.propose.statements import ask_about_trouble
from stressfield.intake.schema.tables import END_NAME, MAX_SEATING, MEASUREMENTS, WORKING
from stressfield.intake.structure.cells import Cells, Kind, kind_of
from stressfield.intake.structure.frame import DOWN, Frame
from stressfield.intake.structure.headers import heading_text, is_index_row
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.words.printed_rules import judge_notes
from stressfield.job.notices import CellRef, Topic, notice
from stressfield.patterns import deferred
from stressfield.units.catalog import unit
from stressfield.units.parsing import NotAQuantityError, parse_quantity

_LIKE_THE_DESIGN = (0.4, 1.8)
_LEAST_AT_ONE_END = 0.02  # of the design value
_MOST_GAPS = 200
_SET_OUT_BEFORE = ("length", "force", "pressure", "area")
_ONLY_SHOWN = ("remarks", "operator", "time", "site_verdict", "site_deviation", "seated_elongation", WORKING)
_NUMBER_IN_TEXT = deferred(r"(?<![\w./-])\d+(?:[.,]\d+| \d+/\d+)?(?![\w/-]*\d)")


def has_bare_numbers(guess: Guess) -> bool:
    """Whether a series of text has a cell that is only a number."""
    return any(text[:1].isdigit() and kind_of(text) is Kind.NUMBER for text in guess.series.distinct)


class _Gap(NamedTuple):
    """A measurement that a tendon lacks, and the lengths [m] that it could be."""

    tendon: int
    least: float
    most: float
    is_partial: bool  # the tendon has others, and may simply have fewer ends or strands
    is_an_end: bool

    def fits(self, length: float) -> bool:
        return length > 0 and not (length < self.least or length > self.most)


class _Unread(NamedTuple):
    """A number that no verdict uses."""

    cell: CellRef
    text: str
    record: int  # -1 if it is on no record's row
    is_out_of_place: bool  # and not just a number of the title block, such as a lot's
    is_described: bool = False  # its label says what it is


def ask_about_strays(draft: Draft) -> None:
    """A number with no label is always shown. Any other that is not read is, if it may be a missing elongation."""
    gaps = _gaps(draft)
    skipped = set(draft.given.skip_cells)
    for frame in draft.frames:
        cells = [cell for cell in frame.strays if cell.text not in skipped and _length(draft, cell.text) != 0]
        if cells:
            texts = tuple(dict.fromkeys(cell.text for cell in cells))
            places = (CellRef(frame.grid.label, cell.row, cell.column) for cell in cells)
            could_be_one = any(gap.fits(_length(draft, text)) for text in texts for gap in gaps)
            question = notice(Topic.QUESTION, "stray_numbers", *places, samples=texts[:5])
            answer = None if could_be_one else evidence("leave_out")
            draft.questions.append(OpenQuestion(question, answer, stray_texts=texts))
    asked = {cell for each in draft.questions for cell in each.notice.cells[:1] if not each.answer}
    names = draft.of("tendon")
    for unread in _unread_numbers(draft, gaps, asked) if gaps and names else ():
        own = [gap for gap in gaps if unread.record >= 0 and draft.keys.tendon[unread.record] == gap.tendon]
        # Almost any number could be a second end's, so there a known label is believed.
        possible = (gap for gap in own or gaps if not (gap.is_an_end and unread.is_described))
        gap = next((each for each in possible if each.fits(_length(draft, unread.text))), None)
        if gap and unread.text not in skipped:
            name = names[0].series.texts[np.argmax(draft.keys.tendon == gap.tendon)]
            question = notice(Topic.QUESTION, "misplaced_measurement", unread.cell, text=unread.text, tendon=name)
            answer = None if unread.is_out_of_place else evidence("leave_out")
            draft.questions.append(OpenQuestion(question, answer, stray_texts=(unread.text,)))


def _gaps(draft: Draft) -> list[_Gap]:
    """The tendons with no measurement, and those with a blank for an end or a strand."""
    measurements = draft.of(*MEASUREMENTS, "worked_elongation", "site_elongation")
    if not measurements or not len(draft.frame):
        return []
    design, tendon, run = draft.design_by_tendon(), draft.keys.tendon, draft.keys.run
    is_written = np.any([each.series.given for each in measurements], axis=0)
    is_measured = any_of(tendon, is_written, len(design))
    parts = [each for each in draft.of("elongation") if each.meaning.end in ("A", "B") or each.meaning.strand]
    is_blank = ~any_of(run, is_written, len(run))[run] | np.any([~each.series.given for each in parts], axis=0)
    has_a_total = any_of(tendon, _has_a_stated_total(draft), len(design))
    has_a_blank = any_of(tendon, is_blank, len(design)) & ~has_a_total
    lacking = indices(~is_measured | has_a_blank)[:_MOST_GAPS]
    if not lacking:
        return []
    stated, design = design, otherwise(design, middle(draft.by_tendon(measurements[-1])))
    has_ends = bool(draft.of("end", END_NAME)) or any(each.meaning.end == "B" for each in parts)
    gaps = []
    for each in lacking:
        is_an_end = has_ends and bool(is_measured[each] or np.isnan(stated[each]))
        least, most = _LEAST_AT_ONE_END if is_an_end else _LIKE_THE_DESIGN[0], _LIKE_THE_DESIGN[1]
        gaps.append(_Gap(each, least * design[each], most * design[each], bool(is_measured[each]), is_an_end))
    return gaps


def _has_a_stated_total(draft: Draft) -> BoolArray:
    """A total shows by itself whether one of its parts is missing."""
    totals = [each.series.given for each in draft.of("site_elongation", "worked_elongation")]
    return np.any([*totals, np.zeros(len(draft.frame), dtype=bool)], axis=0)


def _length(draft: Draft, text: str) -> float:
    try:
        quantity = parse_quantity(text, draft.decimal or ".")
    except NotAQuantityError:
        return float("nan")
    if quantity.unit is None:
        return quantity.number * unit(draft.length_unit).size
    return quantity.si if quantity.unit.dimension == "length" else float("nan")


def _unread_numbers(draft: Draft, gaps: list[_Gap], asked: set[CellRef]) -> Iterator[_Unread]:
    for guess in draft.of(IGNORE, "tendon", *_ONLY_SHOWN):
        if guess.name == SHEET_NAME or draft.is_left_out_by_the_user(guess) or guess.series.heading_cell in asked:
            continue
        is_described = guess.is_field and guess.words.has("descriptive", "number")
        for record, text in _in_a_field(guess) if guess.is_field else _in_a_column(draft, guess, gaps):
            cell = guess.series.cell(record, draft.frames[draft.sheet[record]].grid.label)
            yield _Unread(cell, text, -1 if guess.is_field else record, not _is_a_reference(guess), is_described)
    for frame in draft.frames:
        for record in indices(skipped_rows(frame, draft.template())):
            for series in frame.columns:
                if not _is_a_sum_or_mean(draft, series.key, series.texts[record]):
                    yield _Unread(series.cell(record, frame.grid.label), series.texts[record], -1, True)
        yield from _among_the_headings(draft, frame)
        for (row, column), note in frame.grid.notes.items():
            cell = CellRef(frame.grid.label, row, column)
            yield from (_Unread(cell, text, -1, True) for text in _NUMBER_IN_TEXT.findall(note))


def _among_the_headings(draft: Draft, frame: Frame) -> Iterator[_Unread]:
    """Numbers in the header, or beside the labels of a table that runs across, that name no step, end or strand."""
    cells = Cells(frame.grid)
    if frame.direction == DOWN:
        rows = [row for row in frame.header_rows if not is_index_row(cells, row, frame.header_rows[0])]
        zone = [cell for row in rows for cell in cells.of_row(row)]
    else:
        first = min((int(each.columns.min()) for each in frame.columns if len(each.columns)), default=0)
        zone = [cell for each in frame.columns for cell in cells.of_row(each.heading_cell.row) if cell.column < first]
    placed = [each for each in draft.guesses if not each.is_field and (each.words.shares or each.words.level)]
    steps, marks = " ".join(each.series.heading for each in placed), {each.words.mark for each in draft.guesses}
    for cell in zone:
        is_a_mark = cell.text in marks and len(cell.text) == 1
        if cell.kind is Kind.NUMBER and not (is_a_mark or cell.text in steps or heading_text(cell) in steps):
            yield _Unread(CellRef(frame.grid.label, cell.row, cell.column), cell.text, -1, True)


def _is_a_reference(guess: Guess) -> bool:
    """Such as "Report no." or "Lot 14"."""
    return guess.is_field and (guess.words.has("number") or guess.series.whole)


def _in_a_field(guess: Guess) -> Iterator[tuple[int, str]]:
    is_unread = guess.dimension in ("", "length") and guess.column not in (WORKING, "tendon")
    for text in guess.series.distinct if is_unread else ():
        yield int(np.argmax(guess.series.texts == text)), text


def _in_a_column(draft: Draft, guess: Guess, gaps: list[_Gap]) -> Iterator[tuple[int, str]]:
    """The numbers that are out of place in a column, each with its record."""
    series, values, tendon = guess.series, draft.values(guess), draft.keys.tendon
    is_unmeasured = np.isin(tendon, [gap.tendon for gap in gaps if not gap.is_partial])
    if guess.column == "tendon":
        is_only_a_name = is_unmeasured & np.isnan(draft.design_by_tendon())[tendon] & known(values)
        is_telling = known(draft.design_by_tendon()).any()
        others = [record for record in indices(is_only_a_name) if is_telling and _is_unlike_a_name(values, record)]
        yield from ((record, series.texts[record]) for record in others)
        return
    if guess.column == WORKING and (formula := draft.formulas.get(guess.name)):
        sheet = draft.worksheet()
        is_unmeasured &= np.isnan(sheet.evaluate(formula))[sheet.groups(formula.scope)]
    unit_size = draft.numbers(guess).unit_size
    counts_rows = guess.words.has("serial", "number") or guess.evidence.code == "sequence"
    # What is noted during stressing, such as the temperature, has no place on a row that was not stressed.
    is_suspect = is_unmeasured & (guess.column != IGNORE or not (counts_rows or guess.dimension in _SET_OUT_BEFORE))
    for record in indices(series.given):
        text = series.texts[record]
        if not known(values)[record]:
            numbers = _NUMBER_IN_TEXT.findall(text) if is_unmeasured[record] and guess.column == "remarks" else []
            yield from ((record, number) for number in numbers)
        elif is_suspect[record] or (guess.column != WORKING and _stands_apart(values, record, series.given, unit_size)):
            yield record, text


def _is_unlike_a_name(names: FloatArray, record: int) -> bool:
    """A number that does not follow on from any other tendon's."""
    others = names[known(names) & (names != names[record])]
    return not (np.abs(others - names[record]) == 1).any()


def _stands_apart(values: FloatArray, record: int, given: np.ndarray, unit_size: float) -> bool:
    """Whether a number is the only one in its column, or is unlike all the others."""
    others = np.abs(np.delete(values, record))
    others = others[known(others)]
    if 2 * len(others) < given.sum() - 1 or not len(others):
        return True
    is_whole = np.isclose(values / unit_size, np.round(values / unit_size))
    if not is_whole[record] and is_whole.sum() == len(others):
        return True  # the only one with decimals
    return not (
        others.min() / 1.25 <= abs(values[record]) <= others.max() * 1.25
        or np.abs(others - values[record]).min() <= np.ptp(others) / len(others) * 1.6
    )


def _is_a_sum_or_mean(draft: Draft, key: tuple[object, str], text: str) -> bool:
    guess = next((each for each in draft.guesses if each.series.key == key), None)
    length = _length(draft, text)
    if guess is None or not length > 0:
        return True
    if guess.dimension != "length" and guess.content.is_numbers and guess.dimension:
        return False
    values = draft.values(guess)[known(draft.values(guess))]
    return (
        bool(len(values)) and min(abs(length / each - 1) for each in (values.sum(), values.mean()) if each) < 0.01
        if values.any()
        else False
    )


def ask_about_the_table(draft: Draft) -> None:
    """A table that is no record raises one question, if its numbers could be elongations."""
    draft.questions.clear()
    draft.notices.clear()
    numbers = [
        each
        for each in draft.guesses
        if each.content.is_numbers and each.dimension in ("", "length") and not each.is_given
    ]
    doubtful = [
        each
        for each in numbers
        if each.evidence.code not in ("irrelevant", "sequence")
        and (each.dimension or not each.is_field)
        and each.column not in ("tendon", "jack", "gauge", "member", "strands", "coil", "length", MAX_SEATING)
    ]
    for each in draft.guesses:
        reports = troubled_texts(each.series, draft.vocabulary) if not (each.is_field or each.is_given) else []
        each.read_as(IGNORE)
        if reports:
            ask_about_trouble(draft, each, judge_notes(reports, draft.vocabulary), reports[0])
            draft.questions[-1] = replace(draft.questions[-1], about=None)
    strays = [cell.text for cell in draft.frame.strays if cell.kind is Kind.NUMBER]
    if doubtful or len(strays) > 1:
        headings = (
            tuple(each.series.heading for each in draft.guesses if not each.is_field)[:6]
            or tuple(each.series.heading for each in doubtful)[:6]
        )
        looks_like_records = (
            sum(not each.is_field and not each.words.concepts for each in doubtful) > 1 or len(strays) > 1
        )
        found = notice(
            Topic.QUESTION,
            "table_not_read",
            CellRef(draft.frame.grid.label, *draft.frame.header_rows[:1]),
            samples=headings,
        )
        undecided = tuple(each.series.key for each in draft.guesses) if looks_like_records else ()
        draft.questions.append(
            OpenQuestion(found, None if looks_like_records else evidence("leave_out"), undecided=undecided)
        )
