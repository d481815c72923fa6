"""What names the tendon of each reading on a laboratory's friction test."""

from stressfield.intake.propose.draft import Draft, Guess
from stressfield.intake.structure.cells import Kind, kind_of
from stressfield.intake.structure.frame import Role
from stressfield.intake.structure.paired_frames import HEADINGS
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.words.friction_tests import code_in, friction_words
from stressfield.intake.words.headings import heading_words

_NOT_A_NAME = ("length", "type", "strands", "diameter", "area", "angle", "force", "date", "modulus", "elongation")
_OF_A_RUN = frozenset({"run", "loading", "unloading", "anchorage"})
_LONGEST_NAME = 40


def without_a_meaning(draft: Draft) -> list[Guess]:
    """The columns and fields that have cells and are not used yet."""
    return [
        each
        for each in draft.guesses
        if not (each.is_given or each.meaning.is_used or each.series.role is Role.NOTE) and each.series.distinct
    ]


def read_the_names(draft: Draft) -> None:
    """By a label if there is one; else by a heading, a section or a sheet's name that differs with the tendon."""
    if draft.of("tendon"):
        return
    unused = [each for each in without_a_meaning(draft) if not each.series.sheet and each.name != HEADINGS]
    labelled = sorted(filter(_labels_a_name, unused), key=_rank_of_a_label, reverse=True)
    titled = [each for each in unused if _says_tendon(draft, each) and _has_one_shape(draft, each)]
    coded = [each for each in unused if _has_codes(each) and _has_one_shape(draft, each)]
    by_likelihood = [
        *((each, "words") for each in labelled),
        *((each, "names_a_tendon") for each in titled),
        *((each, "distinct_names") for each in sorted(coded, key=lambda each: each.is_field) if _varies(each)),
        *((each, "distinct_names") for each in unused if _goes_with_the_shape(draft, each)),
        *((each, "no_other_name") for each in unused if each.name == SHEET_NAME),
    ]
    # A title may name one tendon, such as the first, where the sections name each.
    varying = [
        (each, why)
        for each, why in by_likelihood
        if _varies(each) and (each in titled or not labelled or each in labelled)
    ]
    for guess, why in (varying or by_likelihood)[:1]:
        guess.read_as("tendon", why)


def _varies(guess: Guess) -> bool:
    return len(guess.series.distinct) > 1


def _labels_a_name(guess: Guess) -> bool:
    words = guess.words
    is_a_quantity = words.has(*_NOT_A_NAME, "stage") or bool(words.dimension) or guess.content.is_dates
    return words.has("tendon") and not is_a_quantity and max(map(len, guess.series.distinct)) < _LONGEST_NAME


def _rank_of_a_label(guess: Guess) -> tuple[bool, ...]:
    return not guess.words.has_unknown_words, not guess.is_field, guess.words.has("number")


def _says_tendon(draft: Draft, guess: Guess) -> bool:
    """Such as "Tendon C4, left web"."""
    texts = guess.series.distinct
    return all(heading_words(text, draft.vocabulary).has("tendon") and code_in(text) != text for text in texts)


def _has_codes(guess: Guess) -> bool:
    """Such as C4 and C7, which no word shows to be runs, steps or equipment."""
    texts = guess.series.distinct
    if guess.words.has(*_NOT_A_NAME, "run", "stage", "time", "jack", "gauge", "cell"):
        return False
    are_codes = all(any(map(str.isdigit, text)) and kind_of(text) not in (Kind.NUMBER, Kind.DATE) for text in texts)
    return are_codes and (guess.name == SHEET_NAME or not any(friction_words(text) & _OF_A_RUN for text in texts))


def _goes_with_the_shape(draft: Draft, guess: Guess) -> bool:
    """Words, such as "Straight" and "Draped", of which each shape has its own."""
    shapes = set(zip(*(each.series.texts for each in draft.of("length", "angle")), strict=True))
    return guess.content.is_text and len(guess.series.distinct) == len(shapes) > 1 and _has_one_shape(draft, guess)


def _has_one_shape(draft: Draft, guess: Guess) -> bool:
    """Whether each of its texts goes with one length and one angle."""
    for shape in draft.of("length", "angle"):
        pairs = {pair for pair in zip(guess.series.texts, shape.series.texts, strict=True) if all(pair)}
        if len(pairs) > len({name for name, _ in pairs}):
            return False
    return True
