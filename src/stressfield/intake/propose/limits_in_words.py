"""Notes that state a concrete strength or the life of a certificate. What cannot be read is asked about."""

import numpy as np

from stressfield.intake.extract.sentences import limits_in, sentence_of
from stressfield.intake.propose.draft import Draft, Guess
from stressfield.intake.schema.tables import STATED_LIMITS
from stressfield.intake.structure.frame import Role
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.words.stated_limits import Strengths, strengths_in
from stressfield.patterns import deferred

_PART_OF_A_DATE = deferred(r"\d[-/.]\d+[-/.]\d|(?<![\w/-])20\d\d\b|\b\d\d?/\d{2,4}\b")
_MOST_TEXTS = 200


def find_limits_in_words(draft: Draft) -> None:
    """A limit that is left out could pass a tendon, so no question here has a proposed answer."""
    for guess in draft.of(IGNORE, "remarks", "site_tolerance", "jack", "gauge", "target_pressure"):
        is_in_words = guess.series.role is Role.NOTE or (guess.is_field and _may_be_a_sentence(guess))
        if not is_in_words or guess.is_given or guess.name == SHEET_NAME:
            continue
        for text in guess.series.distinct[:_MOST_TEXTS]:
            sentence = sentence_of(guess.series, text)
            limits = limits_in(sentence, draft.vocabulary)
            if _has_an_unread_limit(draft, sentence, limits):
                draft.ask("limit_in_a_note", [guess], None, text=text)
                break
            if limits and guess.column in (IGNORE, "target_pressure"):
                guess.read_as(STATED_LIMITS, "states_a_limit", unit="", end="", stage="", shares=(), level="")


def _may_be_a_sentence(field: Guess) -> bool:
    """One that ends in a number, such as "Do not stress below 25 MPa", looks like a label and its value."""
    return field.content.is_text or (field.column in (IGNORE, "target_pressure") and field.words.has_unknown_words)


def find_certificates_life(draft: Draft) -> None:
    """A note on a jacks table may give it for all of them."""
    for guess in draft.of(IGNORE):
        sentences = [sentence_of(guess.series, text) for text in guess.series.worded[:_MOST_TEXTS]]
        has_it = any(limits_in(each, draft.vocabulary).keys() & {"valid_until", "valid_for"} for each in sentences)
        if guess.is_field and not guess.is_given and has_it:
            guess.read_as(STATED_LIMITS, "states_a_limit", unit="")


def _has_an_unread_limit(draft: Draft, sentence: str, limits: dict[str, str]) -> bool:
    if not any(map(str.isdigit, sentence)):
        return False
    gives_an_expiry = "expiry" in draft.vocabulary.words_of(sentence).concepts and _PART_OF_A_DATE.search(sentence)
    if gives_an_expiry and not limits.keys() & {"valid_until", "valid_for"}:
        return True
    return _could_hide_weak_concrete(draft, strengths_in(sentence, draft.vocabulary))


def _could_hide_weak_concrete(draft: Draft, strengths: Strengths) -> bool:
    """Whether some way of reading the strengths, other than ours, puts one that was reached under one required."""
    stated = [each.si for each in (*strengths.required, *strengths.others)]
    reached = _values(draft, draft.of("concrete_strength"))
    if not stated or strengths.is_clear:
        is_over_what_was_reached = any(each.si > 1.001 * min(reached, default=np.inf) for each in strengths.others)
        return is_over_what_was_reached and not (strengths.required or draft.of("required_strength"))
    required = _values(draft, draft.of("required_strength"))
    return min(*stated, *reached, np.inf) < 0.999 * max(*stated, *required, 0.0)


def _values(draft: Draft, guesses: list[Guess]) -> list[float]:
    numbers = (draft.values(each) for each in guesses if each.content.is_numbers)
    return [value for values in numbers for value in values.tolist() if value > 0]
