"""The numbers and dates of a sheet that its words tie to the concrete, the draw-in, the lift-off or a calibration."""

import re
from collections.abc import Collection, Iterator
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from stressfield.intake.extract.notation import date_after
from stressfield.intake.second_look.surroundings import PHRASE_END, Sheet, Surroundings
from stressfield.intake.structure.cells import Cell, Kind
from stressfield.intake.words.headings import HeadingWords, heading_words
from stressfield.intake.words.printed_rules import sounds_like_a_rule
from stressfield.intake.words.stated_limits import is_a_grade
from stressfield.job.notices import CellRef
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit, plain, unit
from stressfield.units.parsing import NotAQuantityError, parse_quantity

STRENGTH, DRAW_IN, LIFTOFF, EXPIRY, CALIBRATED = (
    "concrete_strength",
    "measured_seating",
    "liftoff",
    "valid_until",
    "calibrated",
)
_NUMBER = deferred(
    r"(?<![A-Za-z\d.,/+±#-])(\d{1,2}[, ]\d{3}|(?:\d+ )?\d+/(?:4|8|16)|\d+(?:[.,]\d+)?)(?![\d/:-]|[.,]\d| ?%)"
    r"\s*([A-Za-zА-я][A-Za-zА-я/²2]*|\")?"
)
_SPAN = deferred(r"(\d+(?:[.,]\d+)?) ?(?:mm)? ?([±~–-]|to) ?(\d+(?:[.,]\d+)?)(?![/\d])")
_GRADE = deferred(r"(?<![A-Za-z\d])[CMBСВ]-?([2-9]\d)(?!\d)")
_PER_CENT = deferred(r"(?<![\d.,±])([6-9]\d|100) ?%")
_PLAUSIBLE = {STRENGTH: (5e6, 1.2e8), DRAW_IN: (1e-3, 0.06), LIFTOFF: (2e4, 2e8)}
_DIMENSIONS = {STRENGTH: ("pressure",), DRAW_IN: ("length",), LIFTOFF: ("force", "pressure")}
_NOT_THE_CONCRETE = ("grout", "modulus", "strand", "ultimate", "jack", "gauge")
_OF_THE_EXPECTED = 0.95  # the least that a lift-off may be


class Side(Enum):
    """What a number is to its check."""

    VALUE = auto()
    LIMIT = auto()
    EITHER = auto()  # its label has words that we do not know
    GRADE = auto()  # the strength at 28 days
    SHARE = auto()  # the fraction of the grade that is required


class Mention(NamedTuple):
    """A number in SI, or a date as it is written."""

    subject: str
    side: Side
    value: float
    cell: CellRef
    text: str
    label: str
    is_a_mean: bool = False
    is_a_pressure: bool = False


def mentions_of(sheet: Sheet, subjects: Collection[str]) -> Iterator[Mention]:
    """Those of the subjects, in the order of the sheet."""

    @cache
    def is_wanted(label: str) -> bool:
        words = sheet.words(Cell(0, 0, label, Kind.WORDS))
        return _subject_of(words) in subjects or _subject_of(words, is_a_date=True) in subjects

    for row in sheet.rows:
        cells = sheet.cells.of_row(row)
        has_its_label = any(is_wanted(cell.text) for cell in cells if not cell.is_value)
        for cell in cells:
            if has_its_label or any(is_wanted(each.text) for each in sheet.could_name(cell)):
                yield from (each for each in _mentions_in(sheet, cell) if each.subject in subjects)


def _mentions_in(sheet: Sheet, cell: Cell) -> Iterator[Mention]:
    if cell.kind is Kind.DATE:
        yield from _date(sheet, cell)
    elif any(map(str.isdigit, cell.text)):
        yield from _numbers(sheet, cell)
        yield from _dates_in_a_sentence(sheet, cell) if cell.kind is Kind.WORDS else ()


def _subject_of(words: HeadingWords, is_a_date: bool = False, has_a_unit: bool = True) -> str:
    if is_a_date:
        return EXPIRY if words.has("expiry") else CALIBRATED if words.has("calibration") else ""
    if words.has("liftoff"):
        return "" if words.has("deviation") else LIFTOFF
    if words.has("slip"):
        return "" if words.has("dead_end", "elongation", "deduction", "total", "broken", "deviation") else DRAW_IN
    is_of_its_age = words.has("descriptive", "time", "number") and not words.has("strength") and not has_a_unit
    is_named = words.has("concrete_strength", "strength", "concrete") and not (
        is_of_its_age and words.dimension != "pressure"
    )
    is_of_steel = words.has("stress") and not words.has("concrete", "concrete_strength")
    return STRENGTH if is_named and not (words.has(*_NOT_THE_CONCRETE) or is_of_steel) else ""


def _date(sheet: Sheet, cell: Cell) -> Iterator[Mention]:
    around = sheet.around_a_date(cell)
    if subject := _subject_of(around.subject, is_a_date=True):
        yield Mention(
            subject, Side.LIMIT, 0.0, CellRef(sheet.grid.label, cell.row, cell.column), cell.text, around.label
        )


def _dates_in_a_sentence(sheet: Sheet, cell: Cell) -> Iterator[Mention]:
    for subject, concept in ((EXPIRY, "expiry"), (CALIBRATED, "calibration")):
        if day := date_after(concept, f"{sheet.label_before(cell)} {cell.text}", sheet.vocabulary):
            yield Mention(subject, Side.LIMIT, 0.0, CellRef(sheet.grid.label, cell.row, cell.column), day, cell.text)


def _numbers(sheet: Sheet, cell: Cell) -> Iterator[Mention]:
    own = heading_words(cell.text, sheet.vocabulary) if not cell.is_value else HeadingWords()
    names_itself = bool(_subject_of(own, has_a_unit=False))
    around = Surroundings(sheet.words(cell), HeadingWords(), cell.text) if names_itself else sheet.around(cell)
    has_a_unit = around.qualifiers.dimension == "pressure" or any(map(str.isalpha, cell.text))
    subject, place = (
        _subject_of(around.subject, has_a_unit=has_a_unit),
        CellRef(sheet.grid.label, cell.row, cell.column),
    )
    if not subject:
        return
    if subject == STRENGTH:
        yield from (
            Mention(subject, Side.GRADE, 1e6 * int(each), place, cell.text, around.label)
            for each in _GRADE.findall(cell.text)
        )
        shares = _PER_CENT.findall(cell.text) if names_itself or _is_a_limit(subject, cell.text, around) else ()
        yield from (Mention(subject, Side.SHARE, int(each) / 100, place, cell.text, around.label) for each in shares)
    for before, number, symbol, after in _numbers_in(_with_its_upper_end(cell, around) if subject == DRAW_IN else cell):
        phrase = f"{before} {symbol} {after}"
        words = (
            heading_words(re.sub(r"[\d.,]+", " ", phrase), sheet.vocabulary) if not cell.is_value else HeadingWords()
        )
        is_part_of_a_label = sheet.is_a_label(cell) and not (find_unit(symbol) or _bounds(subject, phrase, words))
        size = None if is_part_of_a_label else _size(subject, number, symbol, around)
        if not (size and _PLAUSIBLE[subject][0] <= size[0] <= _PLAUSIBLE[subject][1]):
            continue
        # A sentence says by itself what each of its numbers is.
        context = Surroundings(words, HeadingWords(), phrase) if names_itself else around
        side = _side(subject, f"{before} {number} {symbol} {after}", words, context)
        if names_itself and side is not Side.GRADE and sounds_like_a_rule(before, sheet.vocabulary):
            side = Side.LIMIT
        is_expected = subject == LIFTOFF and side is Side.LIMIT and not _is_a_minimum(phrase, words, context)
        value = size[0] * (_OF_THE_EXPECTED if is_expected else 1.0)
        is_a_mean = context.subject.has("mean") or context.qualifiers.has("mean")
        yield Mention(subject, side, value, place, cell.text, context.label, is_a_mean, size[1])


def _with_its_upper_end(cell: Cell, around: Surroundings) -> Cell:
    """A draw-in of "6 ± 2 mm", or one that is specified as "4 - 8 mm", may be at most 8 mm."""
    found = _SPAN.search(cell.text)
    is_specified = any(each.has("design", "tolerance") for each in (around.subject, around.qualifiers))
    if not found or not (found[2] == "±" or is_specified):
        return cell
    first, last = (float(each.replace(",", ".")) for each in (found[1], found[3]))
    return cell._replace(text=cell.text.replace(found[0], f"≤ {first + last if found[2] == '±' else last:g}"))


def _numbers_in(cell: Cell) -> Iterator[tuple[str, str, str, str]]:
    """Each with the words before it, the word after it, and the rest of its phrase if it is that phrase's last."""
    for phrase in [cell.text] if cell.is_value else PHRASE_END.split(plain(cell.text)):
        found = list(_NUMBER.finditer(phrase))
        found = [each for each in found if find_unit(each[2] or "")] or found
        for each, start in zip(found, (0, *(one.end() for one in found)), strict=False):
            yield (
                phrase[start : each.start()],
                each[1],
                each[2] or "",
                phrase[each.end() :] if each is found[-1] else "",
            )


def _size(subject: str, number: str, symbol: str, around: Surroundings) -> tuple[float, bool] | None:
    """In SI, and whether it is a pressure. With no unit anywhere, its size shows the unit."""
    try:
        value = parse_quantity(re.sub(r"[, ](?=\d{3}$)", "", number).replace(",", ".")).number
    except NotAQuantityError:
        return None
    found = next(filter(None, map(find_unit, (symbol, around.qualifiers.unit, around.subject.unit))), None)
    if found is None and subject == STRENGTH:
        found = unit("psi" if value > 1000 else "kg/cm2" if value > 120 else "MPa") if value > 12 else None
    elif found is None:
        found = unit("kN" if subject == LIFTOFF else "in" if value < 1 else "mm")
    is_of_its_kind = found is not None and found.dimension in _DIMENSIONS[subject]
    return (value * found.size, found.dimension == "pressure") if found and is_of_its_kind else None


def _bounds(subject: str, phrase: str, words: HeadingWords) -> bool:
    if subject == DRAW_IN:
        return bool(re.search("[≤<]|以下|이하", phrase)) or words.has("maximum", "tolerance")
    return bool(re.search("[≥>]|以上|이상", phrase)) or words.has("minimum", "design")


def _is_a_minimum(phrase: str, own: HeadingWords, around: Surroundings) -> bool:
    return "≥" in phrase or any(each.has("minimum") for each in (own, around.subject, around.qualifiers))


def _is_a_limit(subject: str, phrase: str, around: Surroundings) -> bool:
    """The nearest words that say either way decide."""
    for words in (around.qualifiers, around.subject):
        if words.has("actual") or _bounds(subject, phrase, words):
            return not words.has("actual")
    return False


def _side(subject: str, phrase: str, own: HeadingWords, around: Surroundings) -> Side:
    if subject == STRENGTH and is_a_grade(
        f"{around.label} {phrase}" if phrase not in around.label else phrase, around.subject.concepts
    ):
        return Side.GRADE
    if own.has("actual"):
        return Side.VALUE
    if _bounds(subject, phrase, own) or _is_a_limit(subject, phrase, around):
        return Side.LIMIT
    is_measured = any(each.has("actual", "mean", "design") for each in (around.subject, around.qualifiers))
    is_unclear = around.subject.has_unknown_words and not is_measured
    return Side.EITHER if is_unclear and subject == STRENGTH else Side.VALUE
