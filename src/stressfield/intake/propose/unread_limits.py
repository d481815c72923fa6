"""A limit that we do not check must not be left out while a value on the same sheet is outside it."""

from collections.abc import Iterator

from stressfield.arrays import FloatArray, largest_of, ratio
from stressfield.intake.propose.draft import Draft, Guess
from stressfield.intake.schema.tables import LOAD_REACHED, MAX_SEATING
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.words.language import tokens
from stressfield.intake.words.vocabulary import Vocabulary, is_word

_MEASURED = ("pressure", "force", "liftoff", "concrete_strength", "measured_seating", "dead_end")
_SUBJECTS = frozenset({"liftoff", "slip", "concrete_strength", "strength", "force", "pressure", "gauge", "time"})
_SAY_NO_SUBJECT = frozenset({"minimum", "maximum", "tolerance", "design", "actual", "filler", "total", "each_strand"})
_NEAR_A_TARGET = 0.05  # a value that is called for is met within this
_OF_ALL_STRANDS = 1.5  # times the force for one
_MOST_LIMITS = 30


def ask_about_unread_limits(draft: Draft) -> None:
    """None of these questions has a proposed answer."""
    numbers = [each for each in draft.of(IGNORE, *_MEASURED) if each.content.is_numbers]
    limits = [each for each in numbers if each.column == IGNORE and not each.is_given and _side(each)]
    limits = [each for each in limits if not each.words.has("liftoff")]  # the second look holds just those tendons
    values = [each for each in numbers if not draft.is_left_out_by_the_user(each) and not _side(each)]
    # A length could be a limit for the elongation, so a person still confirms that it is left out.
    draft.watched = {each.series.key for each in limits if each.dimension != "length"}
    for limit in limits[:_MOST_LIMITS]:
        outside = (
            each for each in values if _is_its_limit(limit, each, draft.vocabulary) and _is_outside(draft, each, limit)
        )
        if value := next(outside, None):
            _ask(draft, value, limit)
    # A limit that is read is no better, if the value that it is for is left out.
    for limit in (each for each in draft.of(*LOAD_REACHED) if each.content.is_numbers and _side(each)):
        for value in (each for each in values if each.column == IGNORE and not each.meaning.is_at_a_step):
            if _is_its_limit(limit, value, draft.vocabulary) and _is_outside(draft, value, limit):
                _ask(draft, value, limit)
    for value, limit in _strengths_under_a_limit(draft):
        _ask(draft, value, limit)
    _ask_about_a_lone_limit(draft)


def _ask(draft: Draft, value: Guess, limit: Guess) -> None:
    names = {"heading": value.series.heading, "other": limit.series.heading}
    draft.ask(
        "outside_an_unread_limit", [each for each in (limit, value) if each.column == IGNORE] or [limit], None, **names
    )


def _side(guess: Guess) -> int:
    """-1 for a lower limit, 1 for an upper one, and 0 for any other series."""
    words = guess.words
    if words.has("actual") or (words.has("minimum") and words.has("maximum")) or guess.column in _MEASURED:
        return 0
    if words.has("minimum") or (words.has("design") and guess.dimension in ("force", "pressure")):
        return -1
    return 1 if words.has("maximum") or (words.has("tolerance") and words.has("slip")) else 0


def _is_its_limit(limit: Guess, value: Guess, vocabulary: Vocabulary) -> bool:
    """They have the same subject, or one heading over both; or the limit names none, and they stand side by side."""
    if limit.dimension != value.dimension or limit.words.shares != value.words.shares:
        return False
    own, other = _subject(limit, vocabulary), _subject(value, vocabulary)
    if len(limit.series.path) > 1 and not limit.is_field and limit.series.path[:-1] == value.series.path[:-1]:
        return own == other or not own & _SUBJECTS or bool(own & other & _SUBJECTS)
    return own == other if own else _are_side_by_side(limit, value)


def _subject(guess: Guess, vocabulary: Vocabulary) -> frozenset[str]:
    concepts = guess.words.concepts - _SAY_NO_SUBJECT
    if "liftoff" in concepts:
        return frozenset({"liftoff"})
    if "descriptive" in concepts:  # one entry for many things, such as the age and the temperature
        words = tokens(guess.series.heading)
        return frozenset(word for word in words if "descriptive" in vocabulary.words_of(word).concepts)
    return frozenset("pressure" if each == "gauge" else each for each in concepts) | {
        *filter(is_word, guess.words.unknown)
    }


def _are_side_by_side(one: Guess, other: Guess) -> bool:
    first, second = one.series.heading_cell, other.series.heading_cell
    rows, columns = abs(first.row - second.row), abs(first.column - second.column)
    return one.is_field == other.is_field and (
        (rows, columns) == (1, 0) or (not rows and columns <= 1 + 3 * one.is_field)
    )


def _is_outside(draft: Draft, value: Guess, limit: Guess) -> bool:
    bound = _highest(draft, limit)
    if _side(limit) > 0:
        return bool((_highest(draft, value) > bound * (1 + 1e-6)).any())
    fraction = ratio(_highest(draft, value), bound)
    if limit.words.has("minimum"):
        return bool((fraction < 1 - 1e-6).any())
    is_too_high = (
        (fraction > 1 + _NEAR_A_TARGET) & (fraction < _OF_ALL_STRANDS) & limit.words.has("force", "pressure", "gauge")
    )
    return bool(((fraction < 1 - _NEAR_A_TARGET) | is_too_high).any())


def _highest(draft: Draft, guess: Guess) -> FloatArray:
    """For each run, since a load is read at several steps."""
    return largest_of(draft.keys.run, draft.values(guess), int(draft.keys.run.max(initial=-1)) + 1)


def _strengths_under_a_limit(draft: Draft) -> Iterator[tuple[Guess, Guess]]:
    """With no strength required, a higher one in the title, or under unknown words beside it, may be that."""
    if draft.kind != "log" or draft.of("required_strength"):
        return iter(())
    reached = [each for each in draft.of("concrete_strength") if each.content.is_numbers]
    unread = [each for each in draft.of(IGNORE) if each.content.is_numbers and each.dimension == "pressure"]
    unknown = [each for each in unread if not (each.is_given or each.words.concepts - {"filler"})]
    guessed = [each for each in reached if draft.given.is_confirmed or not each.is_fixed]
    titles = [each for each in guessed if each.is_field and not each.words.has("actual")]
    pairs = [(one, each) for one in reached for each in unknown if _are_side_by_side(one, each)]
    pairs += [(one, each) for one in reached if not one.is_field for each in titles]
    return ((value, limit) for value, limit in pairs if (draft.values(value) < draft.values(limit)).any())


def _ask_about_a_lone_limit(draft: Draft) -> None:
    """On a log, "Max. draw-in" with another value on each row is more likely the greatest that was measured."""
    has_a_draw_in = draft.kind != "log" or draft.of("measured_seating", "reading", "seated_elongation")
    for each in draft.in_table(MAX_SEATING) if not has_a_draw_in else ():
        if not each.is_given and len(each.series.distinct) > 1:
            each.read_as("measured_seating", "differs_by_row")
            draft.ask("limit_or_measured", [each], "read_so")
