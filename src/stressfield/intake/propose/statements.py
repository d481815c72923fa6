"""What a sheet says in words: notes, and answers of yes or no, that may report trouble or state a limit."""

import re

from stressfield.intake.extract.holds import records_named
from stressfield.intake.extract.notation import date_after
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import Draft, Guess, middle, troubled_texts
from stressfield.intake.schema.tables import TROUBLE_FLAG
from stressfield.intake.structure.frame import Role
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.values.cells import accepts, rejects
from stressfield.intake.words.headings import dimension_of, is_unit
from stressfield.intake.words.language import tokens
from stressfield.intake.words.remarks import Remark, is_an_instruction, judge_remark, reports_trouble, sentences_of
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit

_PROPER_NAME = deferred(r"\b[A-Z]\w+(?: [A-Z]\w+)+")
_BETWEEN_PHRASES = deferred(r"[,;] |\s[-–]\s")
_QUANTITY_IN_TEXT = deferred(r"(\d+(?:\.\d+)?)\s*([^\W\d][\w/²]*)")


def find_flags(draft: Draft) -> None:
    """Under a heading that names trouble, such as "Re-stress required?", a yes or a tick reports it."""
    vocabulary = draft.vocabulary
    for guess in draft.of(UNKNOWN, IGNORE, "remarks", "site_verdict"):
        series = guess.series
        if guess.is_fixed or series.role is Role.NOTE or series.name == SHEET_NAME:
            continue
        only_answers = bool(series.distinct) and all(_is_an_answer(text, vocabulary) for text in series.distinct)
        offers_a_choice = guess.words.has("verdict") and "/" in re.sub(r"\b\w/\w\b|(?i:yes/no)", "", series.heading)
        if reports_trouble(series.heading, vocabulary) and not offers_a_choice and not guess.words.has("remarks"):
            is_now_and_then = guess.column == UNKNOWN and not (guess.is_field or series.given.all())
            if only_answers or (guess.content.is_numbers and is_now_and_then):
                guess.read_as(TROUBLE_FLAG, "names_trouble", unit="", end="", stage="", shares=(), level="")
        elif only_answers:
            _settle_other_answers(draft, guess)


def _settle_other_answers(draft: Draft, guess: Guess) -> None:
    """A no to "Approved for grouting?" is a rejection. Under a heading that we do not know, either answer may be."""
    answers, vocabulary = guess.series.distinct, draft.vocabulary
    is_a_condition = guess.is_field and guess.words.has("verdict", "strength", "concrete_strength", "calibration")
    is_unknown = guess.column == UNKNOWN and guess.words.has_unknown_words
    if is_a_condition and any(vocabulary.means(text, "rejected") for text in answers):
        guess.read_as("site_verdict", "words_in_cells", unit="")
    elif is_unknown and len({vocabulary.means(text, "yes") for text in answers}) > 1:
        guess.read_as(IGNORE)
        draft.ask("yes_or_no", [guess], None)


def _is_an_answer(text: str, vocabulary: Vocabulary) -> bool:
    is_short = len(text.split()) == 1
    says_it = any(vocabulary.means(text, entry) for entry in ("yes", "none"))
    return says_it or text in ("X", "x") or (is_short and (accepts(text, vocabulary) or rejects(text, vocabulary)))


def ask_about_unread_limits(draft: Draft) -> None:
    """Such as "Min. age" beside "Age": we do not check it, but a value under its own minimum must be seen."""
    unread = [each for each in draft.of(IGNORE) if each.content.is_numbers and not each.is_given]
    for strength in (each for each in unread if each.words.has("concrete_strength") and each.dimension == "pressure"):
        for required in draft.of("required_strength") if draft.kind == "tendons" else ():
            if (draft.values(strength) < draft.values(required)).any():
                draft.ask("outside_an_unread_limit", [strength, required], None)
    for limit in (each for each in unread if each.words.has("minimum", "maximum")):
        subject = set(tokens(limit.series.heading)[1:])
        for value in unread:
            is_of_it = subject and subject <= set(tokens(value.series.heading)) and value is not limit
            if not is_of_it or value.words.has("minimum", "maximum") or value.dimension != limit.dimension:
                continue
            excess = (draft.values(value) - draft.values(limit)) * (-1 if limit.words.has("minimum") else 1)
            if (excess > 0).any():
                draft.ask("outside_an_unread_limit", [value, limit], None)


def _could_be_a_name(text: str, draft: Draft) -> bool:
    """Such as "Poor" for the weather. "Rain, strand snapped" says more than its label asks for."""
    is_one_phrase = len(text.split()) <= 4 and len(_BETWEEN_PHRASES.split(text)) == 1
    return is_one_phrase and not _has_a_rejection(text, draft.vocabulary)


def _has_a_rejection(text: str, vocabulary: Vocabulary) -> bool:
    phrases = _BETWEEN_PHRASES.split(text)
    return any(rejects(each, vocabulary) and reports_trouble(each, vocabulary) for each in phrases)


def account_for_note(draft: Draft, guess: Guess) -> None:
    """A note that reports trouble holds the tendons that it names, or its card's. Any other needs a person."""
    series, vocabulary = guess.series, draft.vocabulary
    is_free_text = series.role is Role.NOTE or guess.column != IGNORE or series.is_section or guess.words.has("remarks")
    troubled = [text for text in series.distinct if reports_trouble(text, vocabulary)]
    labelled = [f"{series.heading}: {text}" for text in series.distinct[:1] if guess.column == UNKNOWN]
    troubled += series.distinct if any(reports_trouble(text, vocabulary) for text in labelled) else []
    is_in_the_title = 0 <= series.heading_cell.row < min(draft.frame.header_rows, default=0) and not series.sheet
    names_the_works = is_in_the_title and "descriptive" in vocabulary.words_of(series.name).concepts
    if (not is_free_text and guess.evidence.code == "irrelevant") or (troubled and names_the_works):
        # Under "Project" or "Site", a capital starts a name such as Broken Hill.
        without_names = {
            text: _PROPER_NAME.sub(" ", text) for text in troubled if is_free_text or not _could_be_a_name(text, draft)
        }
        if not any(reports_trouble(text, vocabulary) for text in without_names.values()):
            return
    label = series.heading if series.role is Role.FIELD else ""
    reports = [each for text in troubled for each in sentences_of(text) if reports_trouble(each, vocabulary)]
    is_on_some_cards = draft.is_card and any((series.texts != text).any() for text in troubled)
    is_printed = all(is_an_instruction(f"{label} {text}", vocabulary) for text in reports or troubled)
    is_printed &= not is_on_some_cards
    names = next((each.series.texts for each in draft.of("tendon")), series.texts[:0])
    name_tendons = all(records_named(f"{label} {text}", names, vocabulary) for text in troubled)
    if guess.column == "site_tolerance":
        if not is_printed and any("%" not in each for each in reports):
            draft.ask("trouble_in_a_note", [guess], None, text=troubled[0])
    elif troubled and name_tendons and not draft.is_card:
        guess.read_as(
            "remarks" if series.role is Role.FIELD and series.path[0] else guess.column or IGNORE, "names_a_tendon"
        )
    elif troubled and not is_printed and (guess.column == "remarks" or draft.is_card):
        guess.read_as("remarks", "could_be_remarks")
    elif troubled:
        guess.read_as(IGNORE, "note")
        is_a_name = is_in_the_title and series.role is Role.FIELD and not is_free_text
        is_a_name = is_a_name and not any(_has_a_rejection(text, vocabulary) for text in troubled)
        answer = "printed_on_the_form" if is_printed else "leave_out" if is_a_name else None
        draft.ask("trouble_in_a_note", [guess], answer, text=troubled[0])
    elif guess.column == "remarks" and not draft.is_card and guess.evidence.code != "of_all_tendons":
        guess.read_as(IGNORE, "note")
    elif guess.column in (UNKNOWN, IGNORE) and _states_a_limit(draft, guess):
        guess.read_as(IGNORE)
        draft.ask("limit_in_a_note", [guess], "leave_out", text=series.distinct[0])


def ask_about_notes_that_matter(draft: Draft) -> None:
    """Whatever else a field or a note was taken for, if it is left out and could turn a verdict."""
    for guess in draft.of(IGNORE):
        series = guess.series
        if _is_a_report_with_a_number(draft, guess):
            draft.ask("trouble_in_a_note", [guess], None, text=f"{series.heading} {series.distinct[0]}")
        for text in series.worded[:3] if guess.is_field and not guess.is_given and guess.name != SHEET_NAME else ():
            sentence = text if series.role is Role.NOTE else f"{series.heading} {text}"
            if _changes_the_comparison(draft, sentence):
                draft.ask("basis_in_a_note", [guess], None, text=text)
            elif _gives_too_low_a_strength(draft, sentence):
                draft.ask("low_strength_in_a_note", [guess], None, text=text)


def _is_a_report_with_a_number(draft: Draft, guess: Guess) -> bool:
    """A note that ends in a number, such as "Anchor cracked at 90 %", looks like a label and its value."""
    series, words = guess.series, guess.words
    if series.role is not Role.FIELD or guess.is_given or guess.content.is_text:
        return False
    is_zero = not any(re.search("[1-9]", text) for text in series.distinct)
    names_a_quantity = not (words.has_unknown_words or words.has("broken"))  # such as "Slip" or "Cylinder break"
    if is_zero or names_a_quantity or not reports_trouble(series.heading, draft.vocabulary):
        return False
    return not (words.has("tolerance", "maximum") or is_an_instruction(series.heading, draft.vocabulary))


def _changes_the_comparison(draft: Draft, text: str) -> bool:
    """Such as "Deduct 15 mm for the strand in the jack", where no arithmetic on the sheet shows it done."""
    if draft.formulas:
        return False
    concepts, _ = draft.vocabulary.words_of(text)
    has_a_length = any(is_unit(unit) and dimension_of(unit) == "length" for _, unit in _QUANTITY_IN_TEXT.findall(text))
    is_of_the_jack = has_a_length and "jack" in concepts and bool(concepts & {"deduction", "elongation"})
    is_of_the_jack &= concepts.isdisjoint(("travel", "maximum", "tolerance", "descriptive"))  # as in "jack stroke"
    deducts = bool(concepts & {"deduction", "jack_stretch"}) and any(map(str.isdigit, text))
    is_done = bool(concepts & {"net", "corrected", "final", "seated"})  # "net, after deducting 6 mm"
    is_per_end = concepts >= {"each_end", "design", "total", "elongation"}
    return is_per_end or (not is_done and (is_of_the_jack or (deducts and "elongation" in concepts)))


def _gives_too_low_a_strength(draft: Draft, text: str) -> bool:
    """Such as "Cubes only 19 MPa", where 25 MPa is required."""
    concepts, _ = draft.vocabulary.words_of(text)
    required = [middle(draft.values(each)) for each in draft.of("required_strength") if each.content.is_numbers]
    is_a_result = concepts.isdisjoint(("design", "minimum", "initial", "grout", "stage")) and "%" not in text
    if not (required and is_a_result and concepts & {"concrete", "concrete_strength"}):
        return False
    quantities = [(number, find_unit(unit)) for number, unit in _QUANTITY_IN_TEXT.findall(text)]
    strengths = [float(number) * unit.size for number, unit in quantities if unit and unit.dimension == "pressure"]
    return 0 < max(strengths, default=0) < 0.99 * max(required) and not is_an_instruction(text, draft.vocabulary)


def _states_a_limit(draft: Draft, guess: Guess) -> bool:
    """Such as "Do not stress below 25 MPa" or "Calibration expires 2026-06-10", in a sentence that we do not read."""
    for text in guess.series.distinct[:3]:
        concepts, _ = draft.vocabulary.words_of(f"{guess.series.heading} {text}")
        has_quantity = any(
            is_unit(unit) and dimension_of(unit) == "pressure" for _, unit in _QUANTITY_IN_TEXT.findall(text)
        )
        if (
            has_quantity
            and concepts & {"concrete", "concrete_strength", "strength"}
            and not draft.of("required_strength")
        ):
            return True
        is_read = guess.series.role is Role.NOTE and date_after("expiry", text, draft.vocabulary)
        if "expiry" in concepts and re.search(r"\d[-/.]\d+[-/.]\d|\d{4}", text) and not is_read:
            return True
    return False


def note_printed_remarks(draft: Draft) -> None:
    """Where each tendon has its own sheet, a remark that stands on all of them is part of the form."""
    for guess in draft.of("remarks") if len(draft.frames) > 2 else ():
        for text in guess.series.worded:
            is_on_every_sheet = len(set(draft.sheet[guess.series.texts == text].tolist())) == len(draft.frames)
            is_unknown = is_on_every_sheet and judge_remark(text, draft.vocabulary) is Remark.UNKNOWN_LANGUAGE
            if is_unknown and draft.is_card and text not in draft.skip_cells:
                draft.skip_cells.append(text)


def reports_trouble_in_a_row(draft: Draft, guess: Guess) -> bool:
    """A crew writes in any free cell. What every row says, or a name such as Broken Hill, is no report."""
    series = guess.series
    is_on_every_row = len(series.distinct) == 1 and series.given.all() and len(series.texts) > 2
    texts = troubled_texts(series, draft.vocabulary) if not is_on_every_row else []
    return any(reports_trouble(_PROPER_NAME.sub(" ", text), draft.vocabulary) or text.isupper() for text in texts)
