"""Every filled cell is used, is a cross-check, is known not to matter, or raises a question."""

import re

import numpy as np

from stressfield.arrays import known, largest_of, ratio
from stressfield.intake.propose import statements
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.deviation import referred_to
from stressfield.intake.propose.draft import ELONGATION_LIKE, Draft, Guess, evidence, middle
from stressfield.intake.propose.recipes import find_from_loose_numbers, find_working
from stressfield.intake.schema.tables import DESIGN_VALUES, MAX_SEATING, WORKING, fields_of
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.values.cells import accepts, rejects
from stressfield.intake.values.near_names import suggest_name
from stressfield.intake.words.remarks import reports_trouble
from stressfield.intake.words.vocabulary import is_word
from stressfield.job.basis import GUESSED_STRETCH, MOST_SEATING

_COULD_MATTER = ("length", "force", "pressure")
_NEAR_THE_DESIGN = 0.05  # a look-alike as near as this would pass under any usual rule


def explain_workings(draft: Draft) -> None:
    """A number that follows from others is a cross-check. Each that is explained may explain more."""
    for allows_constants in (False, True):
        _explain_workings(draft, allows_constants)


def _explain_workings(draft: Draft, allows_constants: bool) -> None:
    """Some constant fits almost anything, so sums and differences are looked for first."""
    is_progress = True
    while is_progress and (loose := [each for each in draft.unexplained() if not _is_a_sequence(each)]):
        is_progress, sheet = False, draft.worksheet()
        for guess in (each for each in loose if not _is_added_for_a_few(draft, each)):
            accounted = [each for each in draft.of(*ELONGATION_LIKE) if each.content.is_numbers]
            if guess.words.has("actual"):
                accounted = [each for each in accounted if each.column not in DESIGN_VALUES]
            could_be_a_length = (
                guess.dimension == "length"
                or not guess.is_field
                or guess.words.concepts - {"filler"}
                or guess.words.shares
            )
            formula = (
                find_working(draft, sheet, guess, accounted, allows_constants)
                if accounted and could_be_a_length
                else None
            )
            if formula:
                draft.formulas[guess.name] = formula
                guess.read_as(WORKING, end="", stage="", shares=(), level="")
                guess.evidence, is_progress = evidence("recipe", formula=formula), True
        is_progress = is_progress or _explain_operands(draft)


def _explain_operands(draft: Draft) -> bool:
    """Marks before and after stressing follow from nothing, but the elongation or a working follows from them."""
    for target in draft.of("elongation", WORKING):
        if (
            (target.name in draft.formulas and target.column != WORKING)
            or target.is_fixed
            or not target.content.is_numbers
            or len(draft.unexplained()) < 2
        ):
            continue
        formula = find_from_loose_numbers(draft, target)
        if formula and (target.column != WORKING or len(formula.terms) > 1):
            draft.formulas[target.name] = formula
            for each in draft.guesses:
                is_a_term = any(term.operand.name == each.name for term in formula.terms)
                if is_a_term and each.column in (UNKNOWN, "deduction", "dead_end") and not each.is_fixed:
                    each.read_as(WORKING, "in_the_recipe", target, end="", stage="", shares=(), level="")
            return True
    return False


def account_for_the_rest(draft: Draft) -> None:
    """What still has no meaning is left out, and asked about if it could matter."""
    for guess in draft.guesses:
        if guess.is_given or guess.name == SHEET_NAME or _is_shifted(draft, guess):
            continue
        if guess.is_field and guess.content.is_text and guess.column in (IGNORE, UNKNOWN, "remarks", "site_tolerance"):
            statements.account_for_note(draft, guess)
        if guess.column != UNKNOWN:
            _ask_if_new(draft, guess)
        elif guess.content.is_numbers:
            _account_for_numbers(draft, guess)
        elif guess.content.is_dates or _has_figures_that_matter(guess):
            guess.read_as(IGNORE)
            draft.ask("unexplained", [guess], "leave_out")
        elif guess.content.is_text and not guess.is_field:
            _account_for_text(draft, guess)
        else:
            guess.read_as(IGNORE)
        if guess.column == IGNORE and not guess.is_field and statements.reports_trouble_in_a_row(draft, guess):
            guess.read_as("remarks", "could_be_remarks", unit="", end="", stage="", shares=(), level="")


def _has_figures_that_matter(guess: Guess) -> bool:
    """Such as "Lift-off (kN): 1850 / 1790", which is text to us."""
    is_measured = guess.words.has("elongation", "slip", "liftoff") and guess.words.dimension in _COULD_MATTER
    return is_measured and any(character.isdigit() for text in guess.series.distinct for character in text)


def _is_shifted(draft: Draft, guess: Guess) -> bool:
    """Cells beyond the end of a text file's header are reported as a fault of their row."""
    frame, series = draft.frame, guess.series
    is_beyond = (
        bool(frame.grid.separator) and not (guess.is_field or series.path) and series.heading_cell.column >= frame.width
    )
    if is_beyond:
        guess.read_as(IGNORE)
    return is_beyond


def _ask_if_new(draft: Draft, guess: Guess) -> None:
    """On a confirmed form, a new heading is shown even if its words are known."""
    is_asked = any(guess.series.heading_cell in each.notice.cells for each in draft.questions)
    matters = guess.meaning.is_used and (not guess.is_field or guess.content.is_numbers) and not guess.series.is_section
    if draft.given.is_confirmed and not guess.content.is_empty and not is_asked and (matters or not guess.is_field):
        draft.ask("new_heading", [guess], "read_so" if guess.meaning.is_used else "leave_out")


def ask_only_once(draft: Draft) -> None:
    """A series with an unanswered question is never saved, so no other answer about it could be accepted."""
    undecided = {key for each in draft.questions for key in each.undecided} | draft.watched
    draft.questions = [each for each in draft.questions if not (each.answer and each.about in undecided)]


def _is_a_sequence(guess: Guess) -> bool:
    texts = guess.series.distinct
    if guess.dimension or guess.is_field or not all(text.isdecimal() for text in texts):
        return False
    numbers = sorted(map(int, texts))
    return len(numbers) > 1 and numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _account_for_numbers(draft: Draft, guess: Guess) -> None:
    why = guess.evidence
    name = re.split(r"[\[(]", guess.series.heading)[0].strip()
    advice = suggest_name(name, fields_of(draft.kind)) if draft.is_ours and not guess.is_field else None
    resembles = guess.dimension in ("length", "") and _resembles_a_measurement(draft, guess)
    guess.read_as(IGNORE)
    if _is_a_sequence(guess):
        guess.evidence = evidence("sequence")
    elif (resembles and _would_change_a_verdict(draft, guess)) or _is_a_dropped_record(draft, guess):
        draft.ask("could_be_the_measurement", [guess], None)
    elif _is_far_back_after_seating(draft, guess):
        draft.ask("far_back_after_seating", [guess], None)
    elif _is_added_for_a_few(draft, guess):
        draft.ask("new_heading", [guess], None)
    elif referred_to(draft, guess):
        guess.evidence = evidence("workbook_formula")
    elif (
        guess.dimension in _COULD_MATTER
        or (not guess.dimension and not guess.is_field)
        or resembles
        or guess.words.has("tolerance")
    ):
        guess.evidence = evidence("misspelt", advice=advice) if advice else why
        draft.ask("unexplained", [guess], None if advice else "leave_out", advice=advice)


def _is_far_back_after_seating(draft: Draft, guess: Guess) -> bool:
    """Under a card's readings, one after seating that has no load beside it, and so is no step."""
    above = [each for each in draft.in_table("reading") if each.series.path == guess.series.under]
    if not (above and guess.words.has("seated")):
        return False
    tendon = draft.keys.tendon
    highest = largest_of(tendon, draft.values(above[0]), tendon.max() + 1)[tendon]
    limits = [draft.values(each) for each in draft.of(MAX_SEATING) if each.content.is_numbers]
    most = np.fmin.reduce([np.full(len(tendon), MOST_SEATING), *limits]) + GUESSED_STRETCH
    return bool((highest - draft.values(guess) > most).any())


def _is_added_for_a_few(draft: Draft, guess: Guess) -> bool:
    """A column that is added to a confirmed form for a few tendons may hold their second measurement."""
    if not draft.given.is_confirmed or guess.is_field or guess.dimension not in ("length", ""):
        return False
    tendon = draft.keys.tendon
    return 2 * len(set(tendon[guess.series.given].tolist())) <= len(set(tendon.tolist()))


def _is_a_dropped_record(draft: Draft, guess: Guess) -> bool:
    """Below a table of tendons, a number of an elongation's size that stands under the measurements."""
    is_under_them = any(each.series.path == guess.series.under for each in draft.in_table("elongation"))
    is_a_summary = guess.evidence.code != "not_known" or not guess.words.has_unknown_words
    return is_under_them and not (draft.is_card or is_a_summary) and 0.4 < draft.size(guess, first=True) < 1.8


def _resembles_a_measurement(draft: Draft, guess: Guess) -> bool:
    is_of_one_tendon = draft.is_card or not guess.is_field
    if (
        not is_of_one_tendon
        or guess.words.has("design", "tolerance")
        or (guess.meaning.is_at_a_step and guess.words.has("reading", "travel", "mark"))
    ):
        return False
    size = draft.size(guess)
    if np.isnan(size):
        measured = draft.of("elongation", "worked_elongation", "site_elongation")
        size = middle(ratio(draft.by_tendon(guess), draft.by_tendon(measured[0]))) if measured else size
    is_a_part = guess.words.has("reading", "travel", "mark", "end", "end_a", "end_b", "stage") or guess.words.shares
    if is_a_part and known(draft.by_tendon(guess)).sum() > 2:
        return bool(0.85 < size < 1.15)
    return bool(0.6 < size < 1.45)


def _would_change_a_verdict(draft: Draft, guess: Guess) -> bool:
    """Whether it is well out where the measurement is not, and does not keep in step with that or the design."""
    values, design = draft.by_tendon(guess), draft.design_by_tendon()
    results = draft.of("worked_elongation", "site_elongation") or draft.of("elongation")
    measured = draft.by_tendon(results[0]) if results else np.full(len(values), np.nan)
    design = np.where(known(design), design, measured)
    for other in (measured, design):
        proportion = ratio(values, other)[known(values + other)]
        is_in_step = len(proportion) > 2 and np.ptp(proportion) < 0.04 and len(proportion) == known(values).sum()
        if is_in_step and (
            guess.evidence.code != "second_elongation" or guess.name in draft.formulas or _is_settled(draft)
        ):
            return False
    is_out = np.abs(ratio(values, design) - 1) > _NEAR_THE_DESIGN
    if guess.evidence.code == "second_elongation" and not _is_settled(draft):
        return bool(
            np.nanmax(np.abs(values - measured) / design, initial=0) > 0.02
            and (is_out | (np.abs(ratio(measured, design) - 1) > _NEAR_THE_DESIGN)).any()
        )
    return bool((is_out & ~(np.abs(ratio(measured, design) - 1) > 2 * _NEAR_THE_DESIGN)).any())


def _is_settled(draft: Draft) -> bool:
    """Whether the sheet's own deviation shows which elongation it judges."""
    return any(each.evidence.code == "deviation" for each in draft.guesses)


def _account_for_text(draft: Draft, guess: Guess) -> None:
    """Text under a heading that we do not know may be verdicts or remarks."""
    series, vocabulary = guess.series, draft.vocabulary
    sample = series.distinct[:40]
    has_words = any(is_word(word) for text in sample for word in re.findall(r"[^\W\d]+", text))
    if any(accepts(text, vocabulary) and len(text) > 1 for text in sample) and not guess.words.has_unknown_words:
        guess.read_as("site_verdict", "words_in_cells", unit="")
    elif (
        any(reports_trouble(text, vocabulary) for text in series.distinct)
        or any(rejects(text, vocabulary) and len(text) > 2 for text in sample)
        or (
            has_words
            and not guess.words.concepts
            and (not series.given.all() or len(series.distinct) <= 1 + len(series.texts) // 3)
        )
    ):
        guess.read_as("remarks", "could_be_remarks", unit="")
    else:
        guess.read_as(IGNORE)
        if has_words and not guess.words.concepts and vocabulary.code == "en" and _is_foreign(draft):
            draft.ask("unexplained", [guess], "leave_out")


def _is_foreign(draft: Draft) -> bool:
    table = [each for each in draft.guesses if not each.is_field]
    return 2 * sum(each.words.has_unknown_words for each in table) > len(table)
