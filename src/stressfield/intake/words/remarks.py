"""Whether a remark reports damage or trouble."""

import re
from enum import Enum, auto
from functools import lru_cache

from stressfield.intake.words.language import Language, Phrase, all_languages, is_unspaced, tokens
from stressfield.intake.words.vocabulary import Vocabulary, is_word
from stressfield.patterns import deferred

_CLAUSE_END = deferred(r"[;,!\n，。；、]|(?<!\b[Nn][Oo])\.|\.(?! ?[A-Z]?-?\d)|\s[-–]\s")  # not in "tendon no. 3"
_BETWEEN_STATEMENTS = deferred(r"[;\n，。；、]|[,.](?!\d)|\s[-–]\s")
_DRAW_IN = deferred(r'(?<![\d.,/])(?:(?:10|\d(?:[.,]\d)?) ?(?:mm|мм)|(?<!\d )(?:1/4|5/16|3/8) ?(?:in\b|"))')
_OF_A_DRAW_IN = frozenset({"slip", "filler", "actual", "end", "end_a", "end_b", "seated", "each_end", "mean"})
_SENTENCE_END = deferred(r"(?:(?<=[^\W\d]{4})|(?<=[%\d)])|(?<=mm))[.!]\s+(?=[^\W\da-zа-я])|[。！\n]")
_NAME_IN_A_SENTENCE = deferred(r"(?<=[\w.] )[A-Z][^\W\d]+")
_KNOWN_WITH_PARTICLES = 0.75  # of the characters, in a script with no spaces
_LONG_ENOUGH = deferred(r'(?<![\d.,])(?:[2-9]\d|\d{3})(?:[.,]\d+)? ?(?:mm|мм)|\d(?: \d+/\d+|\.\d+)? ?(?:in\b|")')
_HAVE_THEIR_OWN_PERCENT = ("stress", "ultimate", "initial", "mark", "stage", "strength", "concrete", "descriptive")
_NAME_NO_TROUBLE = frozenset({"deviation", "tolerance", "stress", "concrete_strength"})
_REACH_OF_A_DENIAL = 4  # words

_Found = tuple[range, frozenset[str]]  # a phrase's positions, and the entries that list it


class Remark(Enum):
    """What a remark says, as far as we can tell."""

    HARMLESS = auto()
    TROUBLE = auto()
    UNKNOWN_LANGUAGE = auto()


@lru_cache(maxsize=4096)
def judge_remark(text: str, vocabulary: Vocabulary) -> Remark:
    """A crew may write in another language than the form's, so the others are tried when its words are not known."""
    if vocabulary.means(text, "accepted") or vocabulary.means(text, "none"):
        return Remark.HARMLESS
    if reports_trouble(text, vocabulary) or (vocabulary.means(text, "rejected") and len(text) > 1):
        return Remark.TROUBLE
    words = tokens(text)
    if not any(map(is_word, words)):
        return Remark.HARMLESS
    if _known_fraction(words, vocabulary.languages) > 0.5:
        return _judge_by_its_equipment(text, vocabulary.languages)
    fractions = {each: _known_fraction(words, [each]) for each in all_languages()}
    best = [each for each, fraction in fractions.items() if fraction == max(fractions.values()) and fraction]
    if any(_has_trouble(text, each) or Vocabulary(each.code).means(text, "rejected") for each in best):
        return Remark.TROUBLE
    if max(fractions.values()) > 0.5:
        return _judge_by_its_equipment(text, best)
    if _known_fraction(words, vocabulary.languages) >= 1 / 3:
        return _judge_by_its_equipment(text, vocabulary.languages)
    return Remark.UNKNOWN_LANGUAGE


def finds_fault_unclearly(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it speaks of the equipment in words that we do not know."""
    return _judge_by_its_equipment(text, vocabulary.languages) is Remark.UNKNOWN_LANGUAGE


def _judge_by_its_equipment(text: str, languages: list[Language]) -> Remark:
    """No list has every way to say that something went wrong. So what is said of the equipment must be understood."""
    has_capital_nouns = text.isupper() or text.istitle() or any(each.code == "de" for each in languages)
    for clause in _CLAUSE_END.split(text if has_capital_nouns else _NAME_IN_A_SENTENCE.sub(" ", text)):
        words = tokens(clause)
        starts = [words[index:] for index in range(len(words))]
        if not any(each.equipment.match(rest) for each in languages for rest in starts):
            continue
        least_known = _KNOWN_WITH_PARTICLES if any(map(is_unspaced, words)) else 1.0
        if any(map(is_word, words)) and _known_fraction(words, languages, is_strict=True) < least_known:
            return Remark.UNKNOWN_LANGUAGE
    return Remark.HARMLESS


def usual_draw_in(text: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """A remark such as "slip 6 mm" is a reading. Returns that length, if it is usual, and the other text."""
    for clause in _BETWEEN_STATEMENTS.split(text) if len(text) < 400 else ():
        length = _DRAW_IN.search(clause)
        if not length:
            continue
        concepts, unknown = vocabulary.words_of(clause.replace(length[0], " "))
        if "slip" in concepts and concepts <= _OF_A_DRAW_IN and not any(len(word) > 1 for word in unknown):
            return length[0].replace(",", "."), text.replace(clause, "")
    return "", text


def reports_trouble(text: str, vocabulary: Vocabulary) -> bool:
    """Whether the text names trouble, in the sheet's language or in English, and does not deny it."""
    own, *others = vocabulary.languages
    return _has_trouble(text, own) or any(
        _has_trouble(text, each, own) and not _names_trouble(text, own) for each in others
    )


def gives_another_result(text: str, vocabulary: Vocabulary) -> bool:
    """Such as "re-measured 171 mm", or "stressed to 50 %"."""
    if not any(map(str.isdigit, text)):
        return False
    concepts = vocabulary.words_of(text).concepts
    percents = [int(each) for each in re.findall(r"(?<![\d.,+±-])(\d{2,3}) ?%", text)]
    stops_short = 30 <= max(percents, default=0) <= 90 and concepts.isdisjoint(_HAVE_THEIR_OWN_PERCENT)
    is_measured = bool(_LONG_ENOUGH.search(text)) and not concepts.isdisjoint(("actual", "elongation"))
    if "amended" in concepts and _LONG_ENOUGH.search(text) and concepts.isdisjoint(("length", "slip")):
        return True  # "revised to 110 mm"
    return stops_short or (is_measured and concepts.isdisjoint(("slip", "deduction", "design", "mark")))


def sentences_of(text: str) -> list[str]:
    """A note may hold a printed rule and a report, one after the other."""
    return _SENTENCE_END.split(text)


def _known_fraction(words: Phrase, languages: list[Language], is_strict: bool = False) -> float:
    """With `is_strict`, a word that is listed only in phrases of trouble is not known, such as "gone"."""
    books = [book for each in languages for book in (each.remarks, each.cells, each.headings)]
    listed = [book.harmless_words if is_strict else book.words for book in books]
    known, index = 0, 0
    while index < len(words):
        length = max((match.length for book in books if (match := book.match(words[index:]))), default=0)
        is_part_of_a_phrase = any({words[index], words[index].removesuffix("s")} & each for each in listed)
        known += sum(map(is_word, words[index : index + (length or is_part_of_a_phrase)]))
        index += length or 1
    return known / sum(map(is_word, words))


def _names_trouble(text: str, language: Language) -> bool:
    """Denied or not. "Sin corrosión" is then not read again as English, which would miss its denial."""
    words = tokens(text)
    matches = (language.remarks.match(words[index:]) for index in range(len(words)))
    return len(words) <= 3 and any(match and "trouble" in match.entries for match in matches)


def _has_trouble(text: str, language: Language, own: Language | None = None) -> bool:
    text = language.without_other_tones(text[:4000])
    return any(trouble_in(clause, language, own) for clause in _CLAUSE_END.split(text))


def trouble_in(clause: str, language: Language, own: Language | None = None) -> list[range]:
    """The positions, among the clause's tokens, of each phrase that names trouble and is not denied.

    A phrase of several words does not count if they are all harmless in the sheet's `own` language: "de tension".
    """
    words = tokens(language.without_other_tones(clause))
    found = list(language.remarks.find_all(words))
    if any("trouble" in entries for _, entries in found):
        found = _without_terms(found, words, language)
    if language.settings.get("compounds"):
        listed = {index for phrase, _ in found for index in phrase}
        others = (
            index for index, word in enumerate(words) if index not in listed and _has_trouble_inside(word, language)
        )
        found += [(range(index, index + 1), frozenset({"trouble"})) for index in others]

    reported: list[range] = []
    latest: list[range] = []  # what a denial after it could still take back
    denied_until = -1
    for phrase, entries in sorted(found, key=lambda each: each[0].start):
        start, stop = phrase.start, phrase.stop
        is_near = bool(latest) and start <= latest[-1].stop + _REACH_OF_A_DENIAL
        is_a_number = words[start] == "no" and "".join(words[stop : stop + 1]).isdigit()  # as in "strand no 3 broke"
        if "trouble" in entries and start <= denied_until:
            denied_until = stop + 2  # "no slip or breakage"
        elif "trouble" in entries and is_near:
            latest.append(phrase)
        elif "trouble" in entries:
            reported, latest = reported + latest, [phrase]
        elif "denial_after" in entries and is_near and _ends_clause(words, stop):
            latest = []
        elif "denial_before" in entries and not is_a_number:
            denied_until = stop + 1
        elif "contrast" in entries:
            denied_until = -1
    harmless = own.headings.words if own and own is not language else frozenset()
    return [each for each in reported + latest if len(each) == 1 or not harmless >= set(words[each.start : each.stop])]


def _without_terms(found: list[_Found], words: Phrase, language: Language) -> list[_Found]:
    """A word for trouble may be only a part of a term of the trade, as in "breaking load"."""
    terms = [phrase for phrase, entries in language.headings.find_all(words) if entries & _NAME_NO_TROUBLE]
    return [each for each in found if not any(set(each[0]) < set(term) for term in terms)]


def _has_trouble_inside(word: str, language: Language) -> bool:
    if any(word in each.headings.words for each in Vocabulary(language.code).languages):
        return False  # "Abweichung" is not about anything soft
    listed = language.remarks.single_words
    return any(len(part) > 4 and "trouble" in entries and part in word for part, entries in listed.items())


def _ends_clause(words: Phrase, stop: int) -> bool:
    """ "Cracks: none" denies them, and "cracked no grout" does not. Some languages add an ending to the denial."""
    rest = words[stop:]
    return not rest or (len(rest) <= 3 and all(len(word) == 1 for word in rest) and not "".join(rest)[-1].isdigit())
