"""What the words of a heading or a label say, before anything is decided from them."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from stressfield.intake.words.language import Phrase, tokens
from stressfield.intake.words.vocabulary import Vocabulary, is_word
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit, plain

TON = deferred(r"(?i)(?:tons?|tn|toneladas?)\.?")
EITHER = " or "  # between two units that one heading gives

_BRACKETS = deferred(r"[\[(]([^\[\]()]*(?:\([^()]*\))?)[\])]")
_LIMIT_AT_THE_END = deferred(r"[ ,]+((?:[^\W\d]+\.?:? ?|[≤≥<>]=? ?)\d+(?:[.,/]\d+)?(?: ?[^\W\d][\w/]*)?)$")
_PERCENT = r"\d{1,3}(?:[.,]\d+)?"
_SHARE_RANGE = deferred(rf"(?<![\d.,])(0|\d\d(?:[.,]\d+)?|5)\s*%?\s*(?:-|~|→|to)\s*(?={_PERCENT}\s*%)")
# "From 0.2 P0 to P0"
_SPAN_TO_A_SYMBOL = deferred(r"(0[.,]\d{1,2}\s*(σ\w*|[PFNР]\w{0,3})\s*(?:[-~→÷]|\w{1,3}\s)\s*)\2\b")
# "100 % - 20 %" is one reading less another, and so the span from 20 % to 100 %.
_SPAN_AS_A_DIFFERENCE = deferred(r"(?<![\d.,])(10[0-5])\s*%?\s*[-−]\s*([1-4]\d|50)\s*%")
_OFFSET = deferred(rf"(±|\+\s*/?\s*-|[-+])\s*({_PERCENT})\s*%")
_SHARE = deferred(
    rf"(?<![\d.,])({_PERCENT})\s*%|(?<!\w)%\s?(\d{{2,3}})\b|"
    r"(?<![\d.,])([01][.,]\d{1,2})\s*[x×*·]?\s*(?=σ|[PFNРA](?:[jkк0o]|con|max)?\b)"
)
_LEVEL = deferred(r"(?<![\w.,/])(\d+(?:[.,]\d+)?)\s*([^\W\d][\w/]*)")
_LENGTH_IN_A_HEADING = deferred(r"(?<![\w.,])(\d\d?) ?(?:mm|мм) +(?=[^\W\d])")  # as in "incl. 10 mm in the jack"
_FORMULA = deferred(r"(?<!\w)\(?[A-Z]\w?\)?(?:\s*[-+−/x×*]\s*\(?(?:[A-Z]\w?|\d+)\)?)+(?!\w)")
_UNCLEAR_ALONE = ("at", "k", "o", "d", "h", "mo", "n", "day", "month", "week", "year", "percent", "pct")
_SURELY_UNITS = ("mm", "cm", "kN", "KN", "kn", "ft", "%", "мм", "см", "кН", "тс")
_ALSO_WORDS = ("bar", "bars", "pol", "ins")
_MARKS = {"a": "A", "b": "B", "i": "1", "ii": "2", "а": "A", "б": "B"}
# Of these, the lowest part of a heading that has one says what the column is about.
_SUBJECTS = frozenset(
    {"elongation", "travel", "pressure", "gauge", "force", "length", "date", "slip", "area", "modulus", "remarks"}
    | {"verdict", "deviation", "descriptive", "strands", "type", "concrete_strength", "broken", "serial"}
)


_HAVE_LIMITS = frozenset({"deviation", "slip", "concrete_strength", "strength", "actual", "liftoff"})
_ARE_CALLED_FOR = frozenset({"pressure", "gauge", "force", "concrete_strength", "strength", "liftoff"})
_NAME_A_LIMIT = frozenset({"tolerance", "minimum", "maximum"})


class HeadingWords(NamedTuple):
    """A heading taken apart."""

    concepts: frozenset[str] = frozenset()  # entries of the word lists
    unknown: Phrase = ()
    unit: str = ""
    shares: tuple[float, ...] = ()  # of the jacking force
    offset: float = 0.0  # the fraction in a limit's heading, such as -0.07; NaN for ±
    level: str = ""  # a pressure or a force, such as "100 bar"
    mark: str = ""  # a letter or a number that tells like columns apart

    def has(self, *concepts: str) -> bool:
        """Whether it has any of them."""
        return not self.concepts.isdisjoint(concepts)

    @property
    def has_unknown_words(self) -> bool:
        """Symbols such as ΔL do not count."""
        return any(map(is_word, self.unknown))

    @property
    def dimension(self) -> str:
        """That of its unit; empty with none."""
        return dimension_of(self.unit)


def dimension_of(spelling: str) -> str:
    """The dimension of a unit as a heading spells it; empty if it is no unit."""
    unit = find_unit(spelling.partition(EITHER)[0])
    return unit.dimension if unit else "force" if TON.fullmatch(spelling) else ""


def is_unit(word: str) -> bool:
    """Whether a word in running text is a unit."""
    return bool(TON.fullmatch(word) or (find_unit(word) and word.lower().strip(".°") not in ("", *_UNCLEAR_ALONE)))


def in_brackets(heading: str) -> list[str]:
    """What stands in each pair of brackets. A limit at its end counts as that: "Draw-in (mm) max. 6"."""
    return _BRACKETS.findall(_with_its_last_number_bracketed(" ".join(plain(heading).split())))


def _with_its_last_number_bracketed(heading: str) -> str:
    return _LIMIT_AT_THE_END.sub(r" (\1)", heading)


def path_words(path: Sequence[str], vocabulary: Vocabulary) -> HeadingWords:
    """The parts of a heading, from the top down, read together."""
    found = HeadingWords()
    for part in _with_the_loads_unit(path):
        part = _without_its_limit(plain(part), vocabulary, found.concepts) if found.concepts else part
        lower = heading_words(part, vocabulary)
        concepts = found.concepts - _SUBJECTS if lower.concepts & _SUBJECTS else found.concepts
        if lower.has("design", "actual"):
            concepts -= {"design", "actual"}
        found = HeadingWords(
            concepts | lower.concepts,
            found.unknown + lower.unknown,
            _joined_units([found.unit, lower.unit]),
            lower.shares or found.shares,
            lower.offset or found.offset,
            lower.level or found.level,
            _mark_that_counts(found, lower),
        )
    return found


def _with_the_loads_unit(path: Sequence[str]) -> Sequence[str]:
    """Under "Reading (mm) at pressure (bar)", a heading of 100 is the reading at 100 bar."""
    numbers = [part for part in path[1:] if re.fullmatch(r"\d{2,5}(?:[.,]\d+)?|0|5", part)]
    if len(numbers) != 1 and not any(_SHARE.fullmatch(part) for part in path[1:]):
        return path
    units = {dimension_of(inside.strip()): inside for part in path for inside in _BRACKETS.findall(plain(part))}
    load = units.get("pressure") or units.get("force") or units.get("share")
    if not load or "length" not in units:
        return path
    without = re.compile(rf"[\[(]{re.escape(load)}[\])]")
    return [f"{part} {load}" if part in numbers else without.sub("", plain(part)) for part in path]


def _mark_that_counts(upper: HeadingWords, lower: HeadingWords) -> str:
    """Under "End A", the letter of a formula such as (B) names no end."""
    return upper.mark if upper.mark and upper.has("end", "jack", "strand") else lower.mark or upper.mark


@lru_cache(maxsize=8192)
def heading_words(text: str, vocabulary: Vocabulary) -> HeadingWords:
    """One cell of a heading, or a label."""
    text = " ".join(plain(text[:200].replace("№", "#").replace("º", "°")).split())
    text = text.replace(" à ", " ")  # not end A
    text = _SPAN_TO_A_SYMBOL.sub(r"\1 100% ", text)
    if _SPAN_AS_A_DIFFERENCE.search(text) and not vocabulary.words_of(text).concepts & _NAME_A_LIMIT:
        text = _SPAN_AS_A_DIFFERENCE.sub(r"\2% \1%", text)
    text = _SHARE_RANGE.sub(r"\1% ", _without_its_limit(text, vocabulary))
    offset = _offset(text)
    text = _OFFSET.sub(lambda found: " " if offset else f" {found[2]}%", text)
    shares = tuple(_as_share(*found) for found in _SHARE.findall(text))
    shares = shares[:1] if len(set(shares)) == 1 else shares
    text, level = _take_level(_SHARE.sub(" ", text))
    figures = set(_LENGTH_IN_A_HEADING.findall(text))
    text, unit = _take_units(text)
    concepts, unknown = vocabulary.words_of(_FORMULA.sub(" ", text))
    marks = {_MARKS.get(word, word) for word in unknown if word in _MARKS or (word.isdigit() and len(word) < 3)}
    marks -= figures
    if re.search(r"\da\b", text):  # an ordinal, as in "1ª"
        marks -= {"A"}
    marks = {"A"} if marks == {"A", "1"} else {"B"} if marks == {"B", "2"} else marks  # "Jack 1 (end A)"
    if "#" in text and not marks:
        concepts |= {"number"}
    if "percent" in concepts and not unit:
        unit = "%"
    if marks >= {"A", "B"} or re.search(r"\bA\s*[+&]\s*B\b", text):
        concepts |= {"total"}
    is_a_symbol = re.search(r"[(=]\s*[AB]\s*\)|^[AB]\s*=|\b[A-Z]\d\b", text) and not concepts & {
        "end",
        "jack",
        "strand",
    }
    mark = marks.pop() if len(marks) == 1 and not is_a_symbol else ""
    return HeadingWords(concepts, unknown, unit, shares, offset, level, mark)


def _without_its_limit(text: str, vocabulary: Vocabulary, above: frozenset[str] = frozenset()) -> str:
    """ "Variation (permissible ±5 %)" is a variation, and "Draw-in (max. 6 mm)" a draw-in."""
    bracketed = _with_its_last_number_bracketed(text)
    for found in _BRACKETS.finditer(bracketed):
        rest = f"{bracketed[: found.start()]} {bracketed[found.end() :]}"
        if not any(map(str.isdigit, found[1])):
            continue
        subjects, inside = vocabulary.words_of(rest).concepts | above, vocabulary.words_of(found[1]).concepts
        is_a_limit = subjects & _HAVE_LIMITS and (re.search("[±≤≥<>]", found[1]) or inside & _NAME_A_LIMIT)
        is_called_for = subjects & _ARE_CALLED_FOR and "design" in inside and "%" not in found[1]
        if is_a_limit or is_called_for:
            unit = re.sub(r".*\d\s*", "", found[1])
            return f"{rest} [{unit}]" if is_unit(unit) and not _take_units(rest)[1] else rest
    return text


def _offset(text: str) -> float:
    """A limit such as "-7 %". In "Stage 1 - 25 %" the dash is no sign."""
    found = _OFFSET.search(text)
    if not found or (size := float(found[2].replace(",", ".")) / 100) > 0.2:
        return 0.0
    if found[1] == "-" and re.search(r"\d\s*$", text[: found.start()]):
        return 0.0
    return {"-": -size, "+": size}.get(found[1], float("nan"))


def _as_share(percent: str, percent_after_its_sign: str, fraction: str) -> float:
    number = float((percent or percent_after_its_sign or fraction).replace(",", "."))
    return number if fraction else number / 100


def _take_level(text: str) -> tuple[str, str]:
    for found in _LEVEL.finditer(text):
        if is_unit(found[2]) and dimension_of(found[2]) in ("pressure", "force") and find_unit(found[2]):
            return f"{text[: found.start()]} {text[found.end() :]}", f"{found[1].replace(',', '.')} {found[2]}"
    return text, ""


def _take_units(text: str) -> tuple[str, str]:
    units: list[str] = []

    def from_brackets(match: re.Match[str]) -> str:
        inside = re.sub(r"^(?:in|en|em|w|i) +(?=\S)", "", match[1].strip())
        is_a_formula_letter = inside in ("D", "H", "K", "M", "O") or inside == "d"
        if inside in ("s", "sec") or ((find_unit(inside) or TON.fullmatch(inside)) and not is_a_formula_letter):
            units.append(inside)
            return " "
        first, *others = re.split(r"\s*[,;]\s+|(?<=kN)/(?=[^\W\d]{3})|(?<=kips)/", inside)
        if others and is_unit(first):
            units.append(first)
            return f" {' '.join(others)} "
        *words, last = re.split(r"[\s,;:]+", inside)
        if not is_unit(last):
            return match[0]
        units.append(last)
        return f" {' '.join(words)} "

    words = re.sub(r"%", " % ", _BRACKETS.sub(from_brackets, text)).replace("_", " ").split()
    for index, word in reversed(list(enumerate(words))):
        word = word.strip(",:;?")
        stem, slash, tail = word.partition("/")
        is_last = index == len(words) - 1
        is_plain = (
            (len(word) > 2 and word.lower() not in _ALSO_WORDS) or word in _SURELY_UNITS or (is_last and not units)
        )
        if is_unit(word) and is_plain and not (index and tokens(words[index - 1])[-1:] in (("draw",), ("pull",))):
            units.append(word)
            del words[index]
        elif slash and len(tail) > 1 and is_unit(tail):
            units.append(tail)
            words[index] = stem
    lengths_first = sorted(units, key=lambda unit: unit != "%")  # "% of design (mm)" is a length
    return " ".join(words), _joined_units(lengths_first)


def _joined_units(spellings: Sequence[str]) -> str:
    """The last dimension counts. Two units of that dimension leave the choice open."""
    given = [each for spelling in spellings if spelling for each in spelling.split(EITHER)]
    last = [each for each in given if dimension_of(each) == dimension_of(given[-1])]
    distinct = {(round(unit.size, 12) if (unit := find_unit(each)) else each): each for each in last}
    return EITHER.join(distinct.values())
