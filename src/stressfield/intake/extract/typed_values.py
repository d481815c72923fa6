"""Each series in use to values, with one decimal mark and one order of dates for its form."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.schema.specs import ColumnSpec, Kind
from stressfield.intake.schema.tables import INSPECTIONS, LIMIT_OF, SITE_FIGURES, WORKING
from stressfield.intake.structure.cells import without_its_bound
from stressfield.intake.structure.frame import Role, Series
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.values.cells import MissingUnitError, accepts, likely_unit, usual_unit
from stressfield.intake.values.columns import Column, Conventions, marks_shown, read_column
from stressfield.intake.values.dates import order_shown
from stressfield.intake.words.headings import EITHER, TON
from stressfield.intake.words.language import ENGLISH
from stressfield.intake.words.stated_limits import period_in
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.log import STATUS, UNCLEAR
from stressfield.job.notices import Notice, Topic, notice
from stressfield.patterns import deferred
from stressfield.units.catalog import Unit, find_unit, plain
from stressfield.units.parsing import AmbiguousNumberError, NotAQuantityError, is_tons, parse_quantity

_MAY_HAVE_A_BOUND = frozenset({*LIMIT_OF.values(), "seating", WORKING})
_US_UNITS = {"in", "ft", "psi", "ksi", "kip", "lb", "in2"}
_SYMBOL_BEFORE = deferred(r"^(?:[Δ∆]\s*L?\s*=|±|\+/-|[>≥~≈]=?|[ØøΦφ])\s*")
_WORD_AFTER = deferred(r"(?<=\d)\s*(?:nos?|pcs|tons?|tn|toneladas?)\.?$", re.I)
SEVERAL_LENGTHS = deferred(
    r"(?:[<≤]=?\s*|\d+(?:[.,]\d+)?\s*(?:[-–~;]|/(?=\s*\d+(?:[.,]\d+)?\s*(?:mm)?$))\s*)+[\d.,]+\s*(mm)?"
)
_WITH_AN_ASIDE = deferred(r"(\d[\d.,]*(?: ?[^\s\d(][^\s(]*)?)\s*\([^()]*\)")
_ONE_QUANTITY = deferred(r"[^\d]{0,12}?(\d[\d.,]*(?: \d+/\d+)?\s*[^\s\d(),;]+2?)(?:[\s,;]+\D*|\s*\(.*\))?")


@dataclass(frozen=True)
class Observed:
    """A series in use, and its values in SI."""

    series: Series
    meaning: Meaning
    spec: ColumnSpec
    column: Column


def shown_conventions(
    dates: Iterable[Series], numbers: Iterable[tuple[Series, Meaning]], is_semicolon: bool
) -> Conventions:
    """What the cells of a whole form prove."""
    numbers = list(numbers)
    order = order_shown(text for series in dates for text in series.distinct)
    if not is_semicolon and not any("," in "".join(series.distinct) for series, _ in numbers):
        return Conventions(".", order)
    marks = {mark for series, _ in numbers for mark in marks_shown(series.distinct)}
    if not marks and any((unit := find_unit(each.unit)) and unit.symbol in _US_UNITS for _, each in numbers):
        marks = {"."}
    return Conventions(marks.pop() if len(marks) == 1 else None, order)


def plain_texts(series: Series, meaning: Meaning, spec: ColumnSpec, vocabulary: Vocabulary) -> Sequence[str]:
    """The cells without what sites write around a number: `Δ = 2 1/2"`, `12 nos`, `<6`, `none`."""
    if spec.kind is not Kind.NUMBER:
        has_label = series.whole and series.is_section and meaning.column == "member"
        return [_member(series, text, vocabulary) for text in series.texts] if has_label else series.texts.tolist()
    if meaning.column == "valid_for":
        periods = {text: period_in(text, vocabulary, series.heading) or text for text in series.distinct}
        return [periods.get(text, text) for text in series.texts]
    if not series.lettered and meaning.column not in INSPECTIONS:
        return series.texts.tolist()  # at once, for a logger's long columns
    odd = (
        text for text in series.distinct if not isinstance(text, StoredNumber) and not text.replace(".", "").isdigit()
    )
    changed = {text: bare for text in odd if (bare := _bare_number(text, series, meaning, spec, vocabulary)) != text}
    return [changed.get(text, text) for text in series.texts] if changed else series.texts.tolist()


def _member(series: Series, text: str, vocabulary: Vocabulary) -> str:
    """A bare number needs its word, as in "Pour 3". In English a code keeps it too: stored sign-offs name it so."""
    needs_its_word = text[:1].isdigit() or (bool(text) and vocabulary.code == ENGLISH)
    return f"{series.heading} {text}" if needs_its_word else text


def _bare_number(text: str, series: Series, meaning: Meaning, spec: ColumnSpec, vocabulary: Vocabulary) -> str:
    is_inspection = meaning.column in ("measured_seating", "liftoff", "broken_wires")
    if not any(map(str.isdigit, text)):
        if (spec.whole or spec.zero_too) and vocabulary.means(text, "none"):
            return "0"
        if meaning.column == "broken_wires" and vocabulary.means(text, "yes"):
            return "1"
        if meaning.column == "broken_wires" and text.upper() == "N":
            return "0"
        if is_inspection and accepts(text, vocabulary):
            return "0" if spec.whole else ""
        return "" if is_inspection and vocabulary.means(text, "not_done") else text
    text = without_its_bound(text).removesuffix(" min") if meaning.column in _MAY_HAVE_A_BOUND else text
    bare = _SYMBOL_BEFORE.sub("", without_its_aside(text) if meaning.column in LIMIT_OF else text)
    if (word := _WORD_AFTER.search(bare)) and (meaning.unit == "t" if TON.fullmatch(word[0].strip()) else spec.whole):
        return bare[: word.start()]
    if meaning.column == "measured_seating" and meaning.unit != "in" and (several := SEVERAL_LENGTHS.fullmatch(bare)):
        most = max(re.findall(r"\d+(?:[.,]\d+)?", bare), key=lambda number: float(number.replace(",", ".")))
        return (
            bare
            if re.fullmatch(r"[1357]/(?:4|8|16)", bare) and meaning.unit != "mm"
            else f"{most} {several[1] or ''}".strip()
        )
    return lone_quantity(bare) if series.role is Role.FIELD and not spec.whole else bare


def without_its_aside(text: str) -> str:
    """Of "48 MPa (req. 40)", the 48 MPa."""
    found = _WITH_AN_ASIDE.fullmatch(text) if text.endswith(")") else None
    return found[1] if found else text


def lone_quantity(text: str) -> str:
    """Of a title's value with words around it, such as "25 MPa min.", its one number and unit."""
    found = _ONE_QUANTITY.fullmatch(plain(text)) if len(text) < 80 else None
    try:
        parse_quantity(text)
    except NotAQuantityError:
        try:
            return found[1] if found and parse_quantity(found[1]).unit else text
        except NotAQuantityError:
            return text
    return text


def observe(
    series: Series, meaning: Meaning, spec: ColumnSpec, conventions: Conventions, is_ours: bool
) -> Observed | Notice:
    """Its values; or the error that its unit is wrong or missing."""
    unit = _header_unit(series, meaning, spec, is_ours)
    if isinstance(unit, Notice):
        return unit
    cells = plain_texts(series, meaning, spec, conventions.vocabulary)
    column = _read(cells, spec, unit, conventions)
    bare = [cells[record] for record, error in column.errors.items() if isinstance(error, MissingUnitError)]
    # One bare cell among cells with units is that tendon's trouble; a bare column is the job's.
    if bare and not (np.nan_to_num(column.values) != 0).any():
        return _unit_error("no_unit", series, meaning._replace(unit=_likely_symbol(bare, spec)), is_ours)
    if meaning.column == "site_verdict":
        among_verdicts = np.isin(column.values, ("accepted", "rejected")).any()
        column.values[list(column.errors)] = UNCLEAR if among_verdicts else STATUS
    is_only_compared = meaning.column in (*SITE_FIGURES, WORKING)
    return Observed(series, meaning, spec, replace(column, errors={}) if is_only_compared else column)


def _read(cells: Sequence[str], spec: ColumnSpec, unit: Unit | None, conventions: Conventions) -> Column:
    column = read_column(cells, spec, unit, conventions)
    if not any(isinstance(error.__cause__, AmbiguousNumberError) for error in column.errors.values()):
        return column
    if len(own := marks_shown(cells)) == 1:
        return read_column(cells, spec, unit, replace(conventions, decimal=own.pop()))
    # 195,000 MPa is a modulus and 195 MPa is none: one way of reading the column may be impossible.
    ways = [read_column(cells, spec, unit, replace(conventions, decimal=mark)) for mark in ".,"]
    possible = [way for way in ways if not way.errors]
    return possible[0] if len(possible) == 1 else column


def _header_unit(series: Series, meaning: Meaning, spec: ColumnSpec, is_ours: bool) -> Unit | Notice | None:
    spelling = meaning.unit
    if spec.kind is not Kind.NUMBER or not spelling:
        return None
    if EITHER in spelling:
        first = meaning._replace(unit=spelling.partition(EITHER)[0])
        return _unit_error("two_units", series, first, False, units=spelling)
    unit = find_unit(spelling)
    if unit is None:
        symbol = "t" if "force" in spec.ranges else "" if "" in spec.ranges else usual_unit(spec).symbol
        code = "in_tons" if is_tons(spelling) else "unknown_unit"
        return _unit_error(code, series, meaning._replace(unit=symbol), is_ours, unit=spelling)
    if unit.dimension not in spec.ranges:
        values = {"heading": series.heading, "unit": unit.symbol, "noun": spec.noun, "example": spec.example}
        return notice(Topic.ERROR, "wrong_unit", series.heading_cell, **values)
    return unit


def _unit_error(code: str, series: Series, example: Meaning, is_ours: bool, **values: str) -> Notice:
    return notice(
        Topic.ERROR,
        f"{code}_in_our_table" if is_ours else code,
        series.heading_cell,
        heading=series.heading,
        name=series.name,
        section=series.role.value,
        meaning=example.spelled(),
        **values,
    )


def _likely_symbol(bare: Sequence[str], spec: ColumnSpec) -> str:
    if any("/" in text for text in bare):
        return "in"
    try:
        largest = max(abs(parse_quantity(text).number) for text in bare)
    except NotAQuantityError:
        largest = 0.0
    return (likely_unit(largest, spec) or usual_unit(spec)).symbol
