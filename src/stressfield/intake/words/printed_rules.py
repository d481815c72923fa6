"""Whether a note that names trouble is a rule printed on the form, or a report of what happened.

A report that is taken for a rule would pass its tendon. So a note is a rule only if every word of trouble in it is
part of a known form of rule. One that merely sounds like a rule is doubtful, and a person must say which it is.
"""

import re
from collections.abc import Iterable
from enum import IntEnum, auto
from typing import NamedTuple

from stressfield.intake.words.language import Language, PhraseBook, is_unspaced, tokens
from stressfield.intake.words.remarks import finds_fault_unclearly, reports_trouble, trouble_in
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred

_BETWEEN_STATEMENTS = deferred(r"[;:!?\n。；：！()（）→*]|\.(?!\d)|\s[-–—/]+\s|[-=]>")
_BETWEEN_CLAUSES = deferred(r"，|,(?!\d|(?: \w+){1,2}(?:,(?: \w+){1,2})*,? or )")  # not in "slip, cracks or leaks"
_AN_ANSWER = r"(?:[:：?→*]|\s[-–—/]+\s|[-=]>)\s*\w"
_LIMIT_SIGN = deferred(r"[≤≥<>±]|=(?!\s*\d)")
_LONGEST_NOTE = 400  # characters; `tokens` sees no more
_REACH_OF_A_CONDITION = 6  # words up to the trouble that it supposes
_IN_ONE_LIST = 2  # words between two kinds of trouble, as in "breaks or wedge slips"


class Note(IntEnum):
    """What a note that names trouble is, from the most harmless."""

    RULE = auto()
    DOUBTFUL = auto()
    REPORT = auto()


class _Clause(NamedTuple):
    """The words of one clause, by their positions."""

    text: str
    words: tuple[str, ...]
    trouble: list[range]
    parts: dict[str, list[range]]  # by the entries of [rules]

    def has(self, part: str) -> bool:
        return part in self.parts

    def is_one_of(self, phrase: range, *parts: str) -> bool:
        return any(phrase.start in each for part in parts for each in self.parts.get(part, ()))


def judge_notes(texts: Iterable[str], vocabulary: Vocabulary) -> Note:
    """The least harmless of them decides."""
    return max((_judge_note(text, vocabulary) for text in texts), default=Note.RULE)


def _judge_note(text: str, vocabulary: Vocabulary) -> Note:
    statements = _BETWEEN_STATEMENTS.split(text)
    troubled = [each for each in statements if reports_trouble(each, vocabulary)]
    others = [each for each in troubled if not _is_a_rule(each, vocabulary)]
    if others or not troubled:
        openings = [_up_to_its_trouble(each, vocabulary) for each in others or [text]]
        return Note.DOUBTFUL if all(sounds_like_a_rule(each, vocabulary) for each in openings) else Note.REPORT
    # The crew may have written after the rule, as in "Record any cracks: one, beside the plate".
    is_answered = any(re.search(re.escape(each) + _AN_ANSWER, text) for each in troubled)
    plain = (each for each in statements if not (each in troubled or sounds_like_a_rule(each, vocabulary)))
    return Note.DOUBTFUL if is_answered or any(finds_fault_unclearly(each, vocabulary) for each in plain) else Note.RULE


def _up_to_its_trouble(statement: str, vocabulary: Vocabulary) -> str:
    """ "2 strands broke, to be replaced" says what happened, and only then what to do."""
    clauses = _BETWEEN_CLAUSES.split(statement)
    first = next((index for index, each in enumerate(clauses) if reports_trouble(each, vocabulary)), len(clauses))
    return ",".join(clauses[: first + 1])


def sounds_like_a_rule(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it has any word or sign that rules use."""
    words = tokens(text)
    if _LIMIT_SIGN.search(text) or _is_of_a_tolerance(text, vocabulary) or _has_an_instruction(words, vocabulary):
        return True
    return any(_find(each.rules, words).keys() & {"condition", "upper_limit"} for each in vocabulary.languages)


def _has_an_instruction(words: tuple[str, ...], vocabulary: Vocabulary) -> bool:
    return any("instruction" in _find(each.remarks, words) for each in vocabulary.languages)


def _is_a_rule(statement: str, vocabulary: Vocabulary) -> bool:
    if len(statement) > _LONGEST_NOTE:
        return False
    clauses = [_clause(text, vocabulary.languages) for text in _BETWEEN_CLAUSES.split(statement)]
    has_an_order = any(each.has("notify") or _has_an_instruction(each.words, vocabulary) for each in clauses)
    follows_a_condition = False
    for clause in clauses:
        supposed = _supposed(clause, vocabulary)
        states_a_condition = supposed is not None or _is_beyond_a_tolerance(clause, vocabulary, has_an_order)
        allowed = ["beyond"] if states_a_condition else []
        if states_a_condition or follows_a_condition:
            allowed += ["remedy", "prohibition"]
        if clause.has("until_approved"):
            allowed.append("prohibition")
        unexplained = [each for each in clause.trouble if not clause.is_one_of(each, *allowed)]
        if any(each not in (supposed or ()) for each in unexplained) and not clause.has("upper_limit"):
            return False
        follows_a_condition = states_a_condition
    return True


def _supposed(clause: _Clause, vocabulary: Vocabulary) -> list[range] | None:
    """The trouble that a clause's condition only supposes; None if it has no condition."""
    for part, reach in (("condition", _REACH_OF_A_CONDITION), ("condition_beside", 0)):
        for condition in clause.parts.get(part, ()):
            if vocabulary.languages[0].settings.get("condition_last") and not _is_english(clause, condition):
                governed = [each for each in reversed(clause.trouble) if each.start < condition.start]
            elif _opens_a_condition(clause, condition):
                governed = [each for each in clause.trouble if each.start >= condition.stop]
            else:
                continue
            if governed and _words_between(clause, condition, governed[0]) <= reach:
                return _first_list(clause, governed)
            if reach:
                return []
    return None


def _opens_a_condition(clause: _Clause, condition: range) -> bool:
    """Further on in a clause, "if" can be "whether": "check if the broken strand can be replaced"."""
    orders = [each for part in ("notify", "remedy", "prohibition") for each in clause.parts.get(part, ())]
    is_first = all(word.isdigit() for word in clause.words[: condition.start])
    return is_first or any(each.start < condition.start for each in orders)


def _words_between(clause: _Clause, one: range, other: range) -> float:
    between = clause.words[min(one.stop, other.stop) : max(one.start, other.start)]
    return sum(0.5 if is_unspaced(word) else 1 for word in between)


def _is_english(clause: _Clause, phrase: range) -> bool:
    return "condition" in _find(Vocabulary().languages[0].rules, clause.words[phrase.start : phrase.stop])


def _first_list(clause: _Clause, phrases: list[range]) -> list[range]:
    """The first phrase and those that are listed with it. Trouble that comes later may have been added by the crew."""
    listed = phrases[:1]
    for each in phrases[1:]:
        is_after_or = clause.words[listed[-1].stop : listed[-1].stop + 1] == ("or",)  # "breaks or a strand slips"
        if _words_between(clause, listed[-1], each) > _IN_ONE_LIST + is_after_or:
            break
        listed.append(each)
    return listed


def _is_beyond_a_tolerance(clause: _Clause, vocabulary: Vocabulary, has_an_order: bool) -> bool:
    """As in "Deviation > 7 %", or "Out of tolerance, notify the designer". If it happened, the numbers show it."""
    is_beyond = clause.has("beyond") or bool(re.search("[>≥]", clause.text))
    concepts = vocabulary.words_of(clause.text).concepts
    is_of_something_else = concepts & {"force", "pressure", "gauge", "slip", "strength", "jack", "broken"}
    gives_a_result = clause.text.count("%") > 1 and not has_an_order
    is_of_the_elongation = _is_of_a_tolerance(clause.text, vocabulary) or (has_an_order and "tolerance" in concepts)
    return is_beyond and not gives_a_result and is_of_the_elongation and not is_of_something_else


def _is_of_a_tolerance(text: str, vocabulary: Vocabulary) -> bool:
    return "%" in text and not vocabulary.words_of(text).concepts.isdisjoint(("deviation", "tolerance", "elongation"))


def _clause(text: str, languages: list[Language]) -> _Clause:
    words = tokens(text)
    trouble = {each for language in languages for each in trouble_in(text, language, languages[0])}
    parts: dict[str, list[range]] = {}
    for language in languages:
        for part, phrases in _find(language.rules, words).items():
            parts.setdefault(part, []).extend(phrases)
    return _Clause(text, words, sorted(trouble, key=lambda each: each.start), parts)


def _find(book: PhraseBook, words: tuple[str, ...]) -> dict[str, list[range]]:
    found: dict[str, list[range]] = {}
    for phrase, entries in book.find_all(words):
        for entry in entries:
            found.setdefault(entry, []).append(phrase)
    return found
