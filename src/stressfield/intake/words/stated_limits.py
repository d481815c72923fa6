"""The concrete strengths and the life of a certificate that a sentence states."""

import re
from functools import cache
from typing import NamedTuple

from stressfield.intake.words.language import Language, PhraseBook, tokens
from stressfield.intake.words.printed_rules import sounds_like_a_rule
from stressfield.intake.words.remarks import reports_trouble
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit, plain

_SENTENCE_END = deferred(r"[;。；\n]|(?<!\b[Mm]in)(?<!\b[Rr]eq)\.\s+(?=\D)")
_PHRASE_END = deferred(r"[(),，、]\s*(?=\D)|[(),]\s+|[()]|\s[-–/]\s")
_QUANTITY = deferred(r"(?<![\d.,])(\d{1,2},\d{3}|\d+(?:[.,]\d{1,2})?)\s*([^\W\d][a-zA-Zа-яА-Я/²2]*)")
_GRADE = deferred(r"(?i)\bf['’′]?\s?c['’′]?[ku]?(?![\w(])|(?<![\d.,])28\s*-?\s*(?![Mm][Pp]|[Nn]/|[Мм][Пп])[^\W\d]")
_OF_THE_CONCRETE = frozenset({"concrete", "concrete_strength", "strength"})
_OF_SOMETHING_ELSE = frozenset({"grout", "modulus", "strand", "stress", "ultimate", "gauge", "pressure", "jack"})
_CONCRETE_STRENGTHS = (5e6, 1.2e8)  # Pa
_PERIOD_UNITS = ("days", "weeks", "months", "years")
_DATE = deferred(r"\d{1,4}\s*[-/.年년]\s*\w{1,9}\s*[-/.月월]\s*\d{1,4}\s*[日일]?|\d{4}\s*[年년]")


class Strength(NamedTuple):
    """A concrete strength in a sentence."""

    text: str  # with its unit, and a point as its decimal mark
    si: float


class Strengths(NamedTuple):
    """Those of one text, without the grade at 28 days."""

    required: list[Strength]
    others: list[Strength]  # most likely reached, though no word may say so
    has_a_share: bool  # as in "80 % of 40 MPa", so that no number is the limit itself

    @property
    def is_clear(self) -> bool:
        """Whether there is only one way to read them."""
        return not self.has_a_share and len({each.si for each in self.others}) <= 1


def strengths_in(text: str, vocabulary: Vocabulary) -> Strengths:
    """From such as "Concrete 29 MPa at stressing (25 MPa required)", or "Do not stress below 25 MPa"."""
    required, others, has_a_share = list[Strength](), list[Strength](), False
    for sentence in _SENTENCE_END.split(plain(text)):
        is_a_prohibition = reports_trouble(sentence, vocabulary) and _forbids(sentence, vocabulary)
        named = vocabulary.words_of(sentence).concepts
        is_of_the_concrete = is_a_prohibition or (bool(named & _OF_THE_CONCRETE) and not named & _OF_SOMETHING_ELSE)
        for phrase in _PHRASE_END.split(sentence):
            concepts = vocabulary.words_of(_QUANTITY.sub(" ", phrase)).concepts
            if concepts & _OF_THE_CONCRETE or concepts & _OF_SOMETHING_ELSE:
                is_named = bool(concepts & {"concrete", "concrete_strength"}) and concepts.isdisjoint(
                    ("grout", "modulus")
                )
                is_of_the_concrete = is_named or concepts.isdisjoint(_OF_SOMETHING_ELSE)
            is_the_grade = _GRADE.search(phrase) or concepts & {"stress", "type"}
            found = _strengths_of(phrase) if is_of_the_concrete and not is_the_grade else []
            is_called_for = concepts & {"design", "minimum"} or sounds_like_a_rule(phrase, vocabulary)
            is_required = len(found) == 1 and (is_called_for or is_a_prohibition) and "<" not in phrase
            (required if is_required else others).extend(found)
            has_a_share |= bool(found) and "%" in phrase
    return Strengths(required, others, has_a_share)


def _forbids(sentence: str, vocabulary: Vocabulary) -> bool:
    words = tokens(sentence)
    return any("prohibition" in entries for each in vocabulary.languages for _, entries in each.rules.find_all(words))


def _strengths_of(phrase: str) -> list[Strength]:
    found = []
    for written, symbol in _QUANTITY.findall(phrase):
        number = written.replace(",", "" if re.search(r",\d{3}", written) else ".")
        unit = find_unit(symbol)
        is_a_strength = unit is not None and unit.dimension == "pressure" and unit.symbol != "bar"
        if unit and is_a_strength and _CONCRETE_STRENGTHS[0] <= float(number) * unit.size <= _CONCRETE_STRENGTHS[1]:
            found.append(Strength(f"{number} {unit.symbol}", float(number) * unit.size))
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
