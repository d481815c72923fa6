"""The limits that a sentence states: a concrete strength, a draw-in, a lift-off, a load or a certificate's life."""

import re
from functools import cache
from typing import NamedTuple

from stressfield.intake.words.language import Language, PhraseBook, tokens
from stressfield.intake.words.printed_rules import sounds_like_a_rule
from stressfield.intake.words.remarks import reports_trouble
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit, plain
from stressfield.units.parsing import NotAQuantityError, parse_quantity

_SENTENCE_END = deferred(r"[;。；\n]|(?<!\b[Mm]in)(?<!\b[Rr]eq)\.\s+(?=\D)")
_PHRASE_END = deferred(r"[(),，、]\s*(?=\D)|[(),]\s+|[()]|\s[-–/]\s")
_QUANTITY = deferred(r"(?<![\d.,])(\d{1,2}[, ]\d{3}|\d+(?:[.,]\d{1,2})?)\s*([^\W\d][a-zA-Zа-яА-Я/²2]*)")
_GRADE = deferred(r"(?i)\bf['’′]?\s?c['’′]?[ku]?(?![\w(])|(?<![\d.,])28\s*-?\s*(?![Mm][Pp]|[Nn]/|[Мм][Пп])[^\W\d]")
_OF_THE_CONCRETE = frozenset({"concrete", "concrete_strength", "strength"})
_OF_SOMETHING_ELSE = frozenset({"grout", "modulus", "strand", "stress", "ultimate", "gauge", "pressure", "jack"})
_CONCRETE_STRENGTHS = (5e6, 1.2e8)  # Pa
_PERIOD_UNITS = ("days", "weeks", "months", "years")
_CLAUSE_END = deferred(r"，|,\s+(?=\D)|\s{2,}")
_LENGTH = deferred(r"(?<![\d.,±])(\d+/\d+|\d+(?:[.,]\d+)?)\s*(mm|мм|cm|in\b|\")?")
_DRAW_IN_LIMITS = (0.002, 0.02)  # m
_DATE = deferred(r"\d{1,4}\s*[-/.年년]\s*\w{1,9}\s*[-/.月월]\s*\d{1,4}\s*[日일]?|\d{4}\s*[年년]")


class Stated(NamedTuple):
    """A force, a pressure or a strength in a sentence."""

    text: str  # with its unit, and a point as its decimal mark
    si: float
    dimension: str


class Strengths(NamedTuple):
    """Those of one text, without the grade at 28 days."""

    required: list[Stated]
    others: list[Stated]  # most likely reached, though no word may say so
    has_a_share: bool  # as in "80 % of 40 MPa", so that no number is the limit itself

    @property
    def is_clear(self) -> bool:
        """Whether there is only one way to read them."""
        return not self.has_a_share and len({each.si for each in self.others}) <= 1


def strengths_in(text: str, vocabulary: Vocabulary) -> Strengths:
    """From such as "Concrete 29 MPa at stressing (25 MPa required)", or "Do not stress below 25 MPa"."""
    required, others, has_a_share = list[Stated](), list[Stated](), False
    for sentence in _SENTENCE_END.split(plain(text)):
        is_a_prohibition = reports_trouble(sentence, vocabulary) and _has_part(sentence, vocabulary, "prohibition")
        named = vocabulary.words_of(sentence).concepts
        is_of_the_concrete = is_a_prohibition or (bool(named & _OF_THE_CONCRETE) and not named & _OF_SOMETHING_ELSE)
        for phrase in _PHRASE_END.split(sentence):
            concepts = vocabulary.words_of(_QUANTITY.sub(" ", phrase)).concepts
            if concepts & _OF_THE_CONCRETE or concepts & _OF_SOMETHING_ELSE:
                is_named = bool(concepts & {"concrete", "concrete_strength"}) and concepts.isdisjoint(
                    ("grout", "modulus")
                )
                is_of_the_concrete = is_named or concepts.isdisjoint(_OF_SOMETHING_ELSE)
            found = _strengths_of(phrase) if is_of_the_concrete and not is_a_grade(phrase, concepts) else []
            is_called_for = concepts & {"design", "minimum"} or sounds_like_a_rule(phrase, vocabulary)
            is_required = len(found) == 1 and (is_called_for or is_a_prohibition) and "<" not in phrase
            (required if is_required else others).extend(found)
            has_a_share |= bool(found) and "%" in phrase
    return Strengths(required, others, has_a_share)


def is_a_grade(phrase: str, concepts: frozenset[str]) -> bool:
    """Whether a strength is the one at 28 days, and so not the one at stressing."""
    return bool(_GRADE.search(phrase) or concepts & {"stress", "type"})


def _has_part(sentence: str, vocabulary: Vocabulary, *parts: str) -> bool:
    """Whether it has one of those parts of a rule."""
    words = tokens(sentence)
    return any(entries & {*parts} for each in vocabulary.languages for _, entries in each.rules.find_all(words))


def _quantities(text: str) -> list[Stated]:
    found = []
    for written, symbol in _QUANTITY.findall(text):
        number = re.sub(r"[, ](?=\d{3})", "", written).replace(",", ".")
        if (unit := find_unit(symbol)) and unit.dimension in ("force", "pressure") and float(number):
            found.append(Stated(f"{number} {unit.symbol}", float(number) * unit.size, unit.dimension))
    return found


def _strengths_of(phrase: str) -> list[Stated]:
    pressures = (each for each in _quantities(phrase) if each.dimension == "pressure" and not each.text.endswith("bar"))
    return [each for each in pressures if _CONCRETE_STRENGTHS[0] <= each.si <= _CONCRETE_STRENGTHS[1]]


def draw_in_limit(text: str, vocabulary: Vocabulary, usual_unit: str = "") -> str:
    """The one length of a text that has a word or a sign for a limit; empty if there is none."""
    numbers = _LENGTH.findall(text)
    lengths = [each for each in numbers if each[1]] or numbers
    names_a_limit = re.search("[≤<]", text) or vocabulary.words_of(text).concepts & {"tolerance", "maximum"}
    if len(lengths) != 1 or not (names_a_limit or _has_part(text, vocabulary, "upper_limit", "beyond")):
        return ""
    number, unit = lengths[0]
    written = f"{number.replace(',', '.')} {unit or usual_unit}"
    try:
        limit = parse_quantity(written)
    except NotAQuantityError:
        return ""
    return written if limit.unit and _DRAW_IN_LIMITS[0] <= limit.si <= _DRAW_IN_LIMITS[1] else ""


def draw_in_limit_in(text: str, vocabulary: Vocabulary) -> str:
    """From such as "Permissible slip 6 mm"."""
    phrases = [phrase for sentence in _SENTENCE_END.split(plain(text)) for phrase in _CLAUSE_END.split(sentence)]
    for phrase in phrases:
        concepts = vocabulary.words_of(phrase).concepts
        if (
            "slip" in concepts
            and concepts.isdisjoint(("dead_end", "elongation"))
            and (found := draw_in_limit(phrase, vocabulary))
        ):
            return found
    return ""


def least_liftoff_in(text: str, vocabulary: Vocabulary) -> str:
    """From such as "The lift-off shall be not less than 3200 kN"."""
    for sentence in _SENTENCE_END.split(plain(text)):
        concepts, loads = vocabulary.words_of(sentence).concepts, _quantities(sentence)
        is_a_limit = concepts & {"minimum", "design"} or sounds_like_a_rule(sentence, vocabulary)
        is_an_upper_one = "maximum" in concepts or _has_part(sentence, vocabulary, "upper_limit")
        if "liftoff" in concepts and len(loads) == 1 and is_a_limit and not is_an_upper_one and "%" not in sentence:
            return loads[0].text
    return ""


def loads_called_for(text: str, vocabulary: Vocabulary) -> dict[str, float]:
    """The pressure and the force that a note may call for, in SI."""
    found = {}
    for sentence in _SENTENCE_END.split(plain(text)):
        concepts = vocabulary.words_of(sentence).concepts
        is_of_another = concepts & {
            *_OF_THE_CONCRETE,
            "liftoff",
            "maximum",
            "grout",
            "descriptive",
            "stress",
            "ultimate",
        }
        for each in (
            _quantities(sentence) if not (is_of_another or _has_part(sentence, vocabulary, "upper_limit")) else ()
        ):
            found[each.dimension] = each.si
    return found


def period_in(text: str, vocabulary: Vocabulary, heading: str = "") -> str:
    """Such as "3 months", from any of the languages; empty if there is none. A bare number has its heading's unit."""
    words = tokens(_DATE.sub(" ", text))
    is_bare = len(words) == 1 and words[0].isdecimal()
    for language in vocabulary.languages if not re.search(r"\d[.,]\d", text) else ():
        for phrase, (unit, *_) in _periods(language).find_all(tokens(heading) if is_bare else words):
            number = words[0] if is_bare else "".join(words[max(phrase.start - 1, 0) : phrase.start])
            if number.isdecimal() and 0 < int(number) < 1000:
                return f"{int(number)} {unit}"
    return ""


def certificate_life_in(text: str, vocabulary: Vocabulary) -> str:
    """The period in such as "The jack's calibration is valid for 3 months"; empty if there is none."""
    for sentence in _SENTENCE_END.split(plain(text)):
        concepts = vocabulary.words_of(sentence).concepts
        is_of_the_concrete = concepts & {"concrete", "concrete_strength", "grout"}
        if (
            concepts & {"expiry", "calibration"}
            and not is_of_the_concrete
            and (found := period_in(sentence, vocabulary))
        ):
            return found
    return ""


@cache
def _periods(language: Language) -> PhraseBook:
    return PhraseBook(dict(zip(_PERIOD_UNITS, language.section("dates")["periods"], strict=True)))
