"""What a sheet says in words: notes, and answers of yes or no, that may report trouble or state a limit."""

import re

from stressfield.intake.extract.holds import records_named
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import Draft, Guess, troubled_texts
from stressfield.intake.schema.tables import TROUBLE_FLAG
from stressfield.intake.structure.frame import Role
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.values.cells import accepts, rejects
from stressfield.intake.words.headings import dimension_of, heading_words, is_unit
from stressfield.intake.words.printed_rules import Note, judge_notes, sounds_like_a_rule
from stressfield.intake.words.remarks import Remark, finds_fault_unclearly, judge_remark, reports_trouble, sentences_of
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred

_ERROR_CODE = deferred(r"[A-Z][A-Za-z]{0,2}-?\d{1,4}")
_PROPER_NAME = deferred(r"\b[A-Z]\w+(?: [A-Z]\w+)+")
_BETWEEN_PHRASES = deferred(r"[,;] |\s[-–]\s")
_QUANTITY_IN_TEXT = deferred(r"(\d+(?:\.\d+)?)\s*([^\W\d][\w/²]*)")


def find_flags(draft: Draft) -> None:
    """Under a heading that names trouble, such as "Re-stress required?", a yes or a tick reports it."""
    vocabulary = draft.vocabulary
    for guess in draft.of(UNKNOWN, IGNORE, "remarks", "site_verdict", "site_deviation"):
        series = guess.series
        if guess.column == "site_deviation" and not _is_for_alarms(guess):
            continue
        if guess.is_fixed or series.role is Role.NOTE or series.name == SHEET_NAME:
            continue
        only_answers = bool(series.distinct) and all(_is_an_answer(text, vocabulary) for text in series.distinct)
        offers_a_choice = guess.words.has("verdict") and "/" in re.sub(r"\b\w/\w\b|(?i:yes/no)", "", series.heading)
        if _is_for_alarms(guess):
            guess.read_as(TROUBLE_FLAG, "names_trouble", unit="", end="", stage="", shares=(), level="")
        elif reports_trouble(series.heading, vocabulary) and not offers_a_choice and not guess.words.has("remarks"):
            is_now_and_then = guess.column == UNKNOWN and not (guess.is_field or series.given.all())
            if only_answers or (guess.content.is_numbers and is_now_and_then):
                guess.read_as(TROUBLE_FLAG, "names_trouble", unit="", end="", stage="", shares=(), level="")
        elif only_answers:
            _settle_other_answers(draft, guess)


def _is_for_alarms(guess: Guess) -> bool:
    """A logger's own codes. A title such as "Warning: stand clear", or a setting such as "Alarm (bar)", is not that."""
    has_codes = guess.words.has("deviation") and any(map(_ERROR_CODE.fullmatch, guess.series.lettered))
    return not (guess.is_field or guess.meaning.unit) and (guess.words.has("alarm") or has_codes)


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
    if series.role is Role.NOTE and _is_only_a_label(series.name, vocabulary):
        return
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
    is_on_some_cards = draft.is_card and any((series.texts != text).any() for text in troubled)
    kind = Note.REPORT if is_on_some_cards else judge_notes((f"{label}: {text}" for text in troubled), vocabulary)
    if kind is Note.DOUBTFUL and draft.is_card and guess.column == "remarks":
        kind = Note.REPORT  # that is where the crew writes
    elif kind is Note.REPORT and _is_on_every_card(draft, guess):
        kind = Note.DOUBTFUL
    names = next((each.series.texts for each in draft.of("tendon")), series.texts[:0])
    name_tendons = all(records_named(f"{label} {text}", names, vocabulary) for text in troubled)
    if troubled and guess.column == "site_tolerance":
        if kind is not Note.RULE:
            ask_about_trouble(draft, guess, kind, troubled[0])
    elif troubled and name_tendons and not draft.is_card:
        guess.read_as(
            "remarks" if series.role is Role.FIELD and series.path[0] else guess.column or IGNORE, "names_a_tendon"
        )
    elif troubled and kind is Note.REPORT and (guess.column == "remarks" or draft.is_card):
        guess.read_as("remarks", "could_be_remarks")
    elif troubled:
        guess.read_as(IGNORE, "note")
        is_a_name = is_in_the_title and series.role is Role.FIELD and not is_free_text
        is_a_name = is_a_name and not any(_has_a_rejection(text, vocabulary) for text in troubled)
        ask_about_trouble(draft, guess, kind, troubled[0], "leave_out" if is_a_name else None)
    elif not (guess.column == "remarks" and (draft.is_card or guess.evidence.code == "of_all_tendons")):
        _account_for_unclear_words(draft, guess)


def _is_only_a_label(text: str, vocabulary: Vocabulary) -> bool:
    """Such as "Wedge slip (mm)"."""
    words = heading_words(text, vocabulary)
    return bool(words.unit) and text.endswith((")", "]")) and not words.unknown


def _account_for_unclear_words(draft: Draft, guess: Guess) -> None:
    """No list has every word for trouble. Under the readings, what is said of the equipment must be understood."""
    series = guess.series
    is_for_remarks = guess.column == "remarks"
    if is_for_remarks:
        guess.read_as(IGNORE, "note")
    fields = (
        each.series.heading_cell.row
        for each in draft.guesses
        if each.series.role is Role.FIELD and each.name != SHEET_NAME
    )
    is_below = series.heading_cell.row > max(draft.frame.header_rows or [min(fields, default=0)]) and not series.sheet
    if not (is_for_remarks or (is_below and series.role is Role.NOTE)):
        return
    vocabulary, names = draft.vocabulary, next((each.series.texts for each in draft.of("tendon")), series.texts[:0])
    is_under_one_card = draft.is_card and not _is_on_every_card(draft, guess)
    for text in series.distinct:
        unclear = [each for each in sentences_of(text) if finds_fault_unclearly(each, vocabulary)]
        free_text = [each for each in unclear if not _explains_the_form(each, vocabulary)]
        if any(records_named(each, names, vocabulary) for each in unclear) or (is_under_one_card and free_text):
            draft.ask("note_not_understood", [guess], None, text=text)
            return
        if (is_under_one_card and unclear) or not all(sounds_like_a_rule(each, vocabulary) for each in free_text):
            draft.ask("note_not_understood", [guess], "reports_no_trouble", text=text)
            return


def _explains_the_form(sentence: str, vocabulary: Vocabulary) -> bool:
    """Such as "Theoretical extensions allow for the draw-in"."""
    concepts = vocabulary.words_of(sentence).concepts
    return "elongation" in concepts and not concepts.isdisjoint(("design", "tolerance", "seated", "unseated", "slip"))


def _is_on_every_card(draft: Draft, guess: Guess) -> bool:
    series = guess.series
    is_the_same = series.role is Role.NOTE and bool(series.given.all())
    return draft.is_card and is_the_same and len(set(draft.keys.tendon.tolist())) > 2


def ask_about_trouble(draft: Draft, guess: Guess, kind: Note, text: str, answer: str | None = None) -> None:
    """`answer` is proposed for a note that is not clearly a printed rule."""
    code = "rule_or_report" if kind is Note.DOUBTFUL else "trouble_in_a_note"
    draft.ask(code, [guess], "printed_on_the_form" if kind is Note.RULE else answer, text=text)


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


def _is_a_report_with_a_number(draft: Draft, guess: Guess) -> bool:
    """A note that ends in a number, such as "Anchor cracked at 90 %", looks like a label and its value."""
    series, words = guess.series, guess.words
    if series.role is not Role.FIELD or guess.is_given or guess.content.is_text:
        return False
    is_zero = not any(re.search("[1-9]", text) for text in series.distinct)
    names_a_quantity = not (words.has_unknown_words or words.has("broken"))  # such as "Slip" or "Cylinder break"
    if is_zero or names_a_quantity or not reports_trouble(series.heading, draft.vocabulary):
        return False
    return not (words.has("tolerance", "maximum") or judge_notes([series.heading], draft.vocabulary) is Note.RULE)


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
    deducts &= concepts.isdisjoint(("minimum", "maximum"))  # "the minimum is the design value less 10 %"
    is_per_end = concepts >= {"each_end", "design", "total", "elongation"}
    return is_per_end or (not is_done and (is_of_the_jack or (deducts and "elongation" in concepts)))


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
