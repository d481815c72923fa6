"""Cells that say several things at once, or that have their own notation, to plain series of our columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import IntArray, texts
from stressfield.intake.extract.asides import limits_in_brackets
from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.schema.tables import BUNDLE, END_NAME
from stressfield.intake.structure.frame import ACROSS, Frame, Role, Series
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.values.cells import BLANKS, end_named
from stressfield.intake.values.dates import is_date
from stressfield.intake.words.headings import heading_words
from stressfield.intake.words.remarks import reports_trouble, sentences_of, usual_draw_in
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred
from stressfield.units.catalog import plain

# As on shop drawings: 9 X 34A is nine tendons of 34 ft, stressed at one end. B is both ends.
BUNDLE_NOTATION = deferred(r"(\d{1,3})\s*[xX×]\s*(\d{1,3}(?:\.\d+)?)\s*'?\s*([AB])")
HAVE_THEIR_OWN_TOLERANCE = ("force", "pressure", "gauge", "strength", "concrete", "jack", "broken")
_NUMBER = r"\d+(?:[.,]\d+)?"
_LENGTH = rf"(?:\d+[ -])?\d+/\d+|{_NUMBER}"
_PLUS_MINUS = deferred(rf"(?:±|\+\s*/?\s*-)\s*({_NUMBER})\s*%|(?:±|\+\s*/?\s*-)\s*%\s*({_NUMBER})")
_PERCENT = deferred(
    rf"([-+]?)\s*({_NUMBER})\s*%?(?=\s*(?:/|\.\.+|[-~;,]|\w{{1,3}}\b)\s*[-+]?\s*{_NUMBER}\s*%)|([-+]?)\s*({_NUMBER})\s*%"
)
_DATE_IN_A_TEXT = deferred(r"\b\d{1,4}[-/. ](?:\d\d?|[^\W\d]{3,9})[-/. ]\d{1,4}\b")
_RATIOS = deferred(r"\b(0[.,][89]\d?)\s*(?:[-~÷]|\.\.+|[^\W\d]{1,3})\s*(1[.,][01]\d?)\b")
_RANGE = deferred(
    rf"({_LENGTH})\s*(\D{{0,3}}?)\s*(?:\s-\s|~|\.\.+|…|÷|\b[^\W\d]{{1,3}}\b|-(?!\d+/))\s*({_LENGTH})\s*(\D{{0,4}})"
)


class Tolerance(NamedTuple):
    """Fractions of the design value, both positive."""

    under: float
    over: float


def tolerance_in(text: str) -> Tolerance | None:
    """From ±7 %, -5/+10 %, 95 % to 105 %, or one per cent. Of several ± in a note, the widest is each tendon's."""
    text = with_percent_signs(plain(text))
    if both_ways := [_number(a or b) / 100 for a, b in _PLUS_MINUS.findall(text)]:
        return Tolerance(max(both_ways), max(both_ways))
    found = [(sign or other, _number(number or second) / 100) for sign, number, other, second in _PERCENT.findall(text)]
    sizes = [size for _, size in found]
    if len(found) == 1 and sizes[0] <= 0.5:
        return Tolerance(sizes[0], sizes[0])
    if len(found) == 2 and 0.5 < min(sizes) < 1 < max(sizes):
        return Tolerance(1 - min(sizes), max(sizes) - 1)
    if len(found) == 2 and {sign for sign, _ in found} == {"-", "+"}:
        return Tolerance(dict(found)["-"], dict(found)["+"])
    return None


def with_percent_signs(text: str) -> str:
    """ "5 percent" as 5 %, and a range of ratios such as 0.95 - 1.05 as 95 % - 105 %."""
    text = _RATIOS.sub(lambda found: f"{100 * _number(found[1]):g} % - {100 * _number(found[2]):g} %", text)
    return re.sub(r"(?i)(?<=\d) ?per ?cent\b", " %", text)


def on_the_elongation(note: str, vocabulary: Vocabulary) -> str:
    """Its sentences that have a per cent, without those that are about something else."""

    def is_wanted(sentence: str) -> bool:
        concepts = vocabulary.words_of(sentence).concepts
        return "%" in sentence and ("elongation" in concepts or concepts.isdisjoint(HAVE_THEIR_OWN_TOLERANCE))

    return " ".join(filter(is_wanted, sentences_of(with_percent_signs(plain(note)))))


def range_in(text: str) -> tuple[str, str] | None:
    """The two ends of a range of lengths such as 190 - 210, each with its unit if it has one."""
    found = _RANGE.fullmatch(plain(text)) if len(text) < 40 and "%" not in text else None
    return (f"{found[1]} {found[2] or found[4]}".strip(), f"{found[3]} {found[4]}".strip()) if found else None


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def in_our_columns(
    frame: Frame, series: Series, meaning: Meaning, vocabulary: Vocabulary, tendon: IntArray
) -> Iterator[tuple[Series, Meaning]]:
    """For a site's form. Most series stay as they are."""

    def rewritten(column: str, new: dict[str, str], unit: str = "") -> tuple[Series, Meaning]:
        cells = texts([new.get(text, text) for text in series.texts])
        return replace(series, texts=cells), meaning._replace(column=column, unit=unit)

    if meaning.column == BUNDLE:
        found = {text: BUNDLE_NOTATION.fullmatch(plain(text)) for text in series.distinct}
        yield series, meaning
        yield rewritten("length", {text: each[2] for text, each in found.items() if each}, "ft")
        yield rewritten("ends", {text: {"A": "A", "B": "both"}[each[3]] for text, each in found.items() if each})
    elif meaning.column == END_NAME:
        yield replace(series, texts=_ends_in_order(series, vocabulary, tendon)), meaning._replace(column="end")
    elif meaning.column == "stage":
        shares = shares_of_steps(series.distinct, vocabulary)
        yield rewritten("stage", {text: _stage(text, vocabulary) for text in series.distinct})
        if shares:
            percents = {text: f"{100 * shares[text]:g}" if text in shares else "" for text in series.distinct}
            yield rewritten("share", percents, "%")
    elif meaning.column == "share":
        bare = [text for text in series.distinct if re.fullmatch(_NUMBER, text) and not meaning.unit]
        named = [text for text in series.worded if not reports_trouble(text, vocabulary)]  # "After lock-off"
        shares = shares_of_steps(named, vocabulary) | {text: _number(text) for text in bare}
        percents = dict.fromkeys(named, "") | {text: f"{100 * share:g} %" for text, share in shares.items()}
        yield rewritten("share", percents, meaning.unit)
        if named:
            stages = {text: _stage(text, vocabulary) if text in named else "" for text in series.distinct}
            yield rewritten("stage", stages)
    elif meaning.column == "site_tolerance" and series.distinct and all(map(range_in, series.distinct)):
        for side, column in enumerate(("min_elongation", "max_elongation")):
            yield rewritten(
                column, {text: (range_in(text) or ("", ""))[side] for text in series.distinct}, meaning.unit
            )
    elif meaning.column == "site_tolerance" and series.role is not Role.COLUMN:
        sentences = {text: on_the_elongation(text, vocabulary) for text in series.worded}
        yield rewritten("site_tolerance", {text: each for text, each in sentences.items() if each}, meaning.unit)
    elif meaning.column == "valid_until":  # as in "05.01.2025 to 04.07.2025"
        inside = {text: _DATE_IN_A_TEXT.findall(text) for text in series.distinct if not is_date(text)}
        yield rewritten("valid_until", {text: found[-1] for text, found in inside.items() if found})
    elif meaning.column == "jack" and series.role is Role.FIELD:
        yield series, meaning
        dates = {text: date_after("calibration", text, vocabulary) for text in series.distinct}
        if any(dates.values()):
            yield rewritten("calibrated", dates)
    elif meaning.column == "elongation" and meaning.end in ("A", "B") and series.lettered:
        dead_ends = [text for text in series.lettered if vocabulary.means(text, "dead_end")]
        yield rewritten("elongation", dict.fromkeys(dead_ends, ""), meaning.unit)
    elif meaning.column == "remarks":
        yield series, meaning
        draw_ins = {text: usual_draw_in(text, vocabulary)[0] for text in series.distinct}
        if any(draw_ins.values()):
            yield rewritten("measured_seating", draw_ins)
    elif meaning.column == "strand_number":
        yield rewritten("strand_number", {text: _last_number(text) for text in series.distinct})
    elif meaning.column == "tendon" and frame.direction == ACROSS and series.role is Role.COLUMN:
        yield rewritten("tendon", {text: without_label(text, vocabulary) for text in series.distinct})
    else:
        yield series, meaning
        yield from limits_in_brackets(series, meaning, vocabulary)


def shares_of_steps(names: Sequence[str], vocabulary: Vocabulary) -> dict[str, float]:
    """The fraction of the force that each step's name gives. After "0.8 P0", a bare "P0" is the full force."""
    words = {name: heading_words(name, vocabulary) for name in names}
    shares = {name: each.shares[-1] for name, each in words.items() if each.shares}
    symbols = {re.sub(rf"^{_NUMBER}\s*[%x×*·]?\s*", "", name) for name in shares}
    falls_short = 0 < max(shares.values(), default=0) < 1
    for name, each in words.items() if falls_short else ():
        is_final = each.concepts - {"filler", "stage", "force", "pressure"} == {"final"}
        if name not in shares and (name in symbols or is_final):
            shares[name] = 1.0
    return shares


def tolerances_of(series: Series, unit: str) -> np.ndarray:
    """For each record, the fractions under and over; NaN where the cell has no tolerance in per cent."""
    found = {text: tolerance_in(f"{text} %" if unit == "%" and "%" not in text else text) for text in series.distinct}
    for text in series.distinct:
        if isinstance(text, StoredNumber) and " " not in text and unit == "%" and 0 < float(text) < 0.3:
            found[text] = Tolerance(float(text), float(text))  # Excel stores 7 % as 0.07
    return np.array([found.get(text) or (nan, nan) for text in series.texts], dtype=float).reshape(-1, 2)


def without_label(text: str, vocabulary: Vocabulary) -> str:
    """A heading such as "Tendon No. 3" names tendon 3."""
    found = re.fullmatch(r"(\D+?)[\s.#:°º-]*([A-Za-z]{0,2}-?\d.*)", text)
    words = heading_words(found[1], vocabulary) if found else None
    return found[2] if found and words and words.has("tendon") and not words.has_unknown_words else text


def date_after(concept: str, text: str, vocabulary: Vocabulary) -> str:
    """From a jack's "K350, calibrated 2026-06-03, due 2026-12-03", the date that follows one of those words."""
    start = 0
    for found in _DATE_IN_A_TEXT.finditer(text):
        concepts = vocabulary.words_of(text[start : found.start()]).concepts
        is_meant = concept in concepts and (concept == "expiry" or "expiry" not in concepts)
        if is_meant and is_date(found[0]):
            return found[0]
        start = found.end()
    return ""


def _last_number(text: str) -> str:
    if len(text) == 1 and text.isascii() and text.isalpha():
        return str(ord(text.lower()) - ord("a") + 1)
    return numbers[-1] if (numbers := re.findall(r"\d+", text)) and not re.search(r"\d[.,]\d", text) else text


def _stage(text: str, vocabulary: Vocabulary) -> str:
    """A step may have any name. Only those that are not on the way up need to be known."""
    if re.sub(r"\W", "_", text.lower()) in ("regrip", "let_back", "released", "seated", "liftoff"):
        return text
    words = heading_words(text, vocabulary)
    if words.has("liftoff"):
        return "liftoff"
    return "seated" if words.has("seated") else "regrip" if vocabulary.means(text, "regrip") else "load"


def _ends_in_order(series: Series, vocabulary: Vocabulary, tendon: IntArray) -> np.ndarray:
    """Ends that are named for a pier or a grid line: each tendon's first is A, and its second is B."""
    seen: dict[int, list[str]] = {}
    ends = []
    for owner, text in zip(tendon.tolist(), series.texts.tolist(), strict=True):
        names = seen.setdefault(owner, [])
        if text in BLANKS or end_named(text, vocabulary) == "both":
            ends.append("" if text in BLANKS else "both")
            continue
        names += [text] if text not in names else []
        ends.append("AB"[names.index(text)] if names.index(text) < 2 else text)
    return texts(ends)
