"""Units that a heading does not give: from a note, from a neighbour, or from the sheet's system."""

import re
from collections import Counter
from dataclasses import replace

from stressfield.arrays import texts
from stressfield.intake.extract.notation import HAVE_THEIR_OWN_TOLERANCE, on_the_elongation, tolerance_in
from stressfield.intake.extract.sentences import sentence_of
from stressfield.intake.extract.typed_values import plain_texts
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import ELONGATION_LIKE, Draft, Guess, middle
from stressfield.intake.schema.specs import ColumnSpec, Kind
from stressfield.intake.schema.tables import DESIGN_VALUES, FORM_FIELDS, MEASUREMENTS
from stressfield.intake.structure.frame import Role
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.values.cells import BadValueError, MissingUnitError, read_number
from stressfield.intake.values.columns import Conventions, read_column
from stressfield.intake.words.headings import TON, HeadingWords, heading_words
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit

_SENTENCE_END = deferred(r"[.;,。；，]\s+|[;；。]|\s{2,}")
_METRIC, _US = ("mm", "cm", "m"), ("in", "ft")
_PLAIN_WORDS = ("ends", "strands", "length", "angle", "share", "pull", "order", "depth", "relaxation")
_SUBJECT_OF = {"length": ("length",), "force": ("force",), "pressure": ("pressure", "gauge")}


def has_unit(guess: Guess) -> bool:
    """Whether its heading or its cells give one."""
    return bool(guess.meaning.unit or find_unit(guess.content.unit))


def note_sentences(draft: Draft) -> list[tuple[Guess, str]]:
    """The sentences of the notes, and of the fields whose values are text."""
    found = []
    for guess in draft.guesses:
        if guess.series.role is Role.NOTE or (guess.is_field and guess.content.is_text):
            label = guess.series.heading if guess.series.role is Role.FIELD else ""
            found += [
                (guess, f"{label} {part}") for text in guess.series.distinct[:3] for part in _SENTENCE_END.split(text)
            ]
    return found


def units_from_notes(draft: Draft) -> None:
    """A unit may stand once: "All elongations in inches", "Unit: mm"."""
    stated: list[tuple[Guess, HeadingWords]] = []
    for guess, sentence in note_sentences(draft):
        words = heading_words(sentence.strip("()[]（）. "), draft.vocabulary)
        if words.dimension in _SUBJECT_OF and not re.search(r"\d", sentence.replace(words.unit, "")):
            stated.append((guess, words))
    for guess in draft.guesses:
        if guess.is_fixed or has_unit(guess) or guess.content.is_text or not (guess.meaning.is_used or guess.dimension):
            continue
        for note, words in sorted(
            stated, key=lambda pair: not pair[1].has("elongation", "length", "force", "pressure")
        ):
            if _is_about(words, guess):
                guess.read_as(guess.column, unit=words.unit)
                note.read_as(note.column, "gives_a_unit" if note.column == IGNORE else "")
                break
    lengths = Counter(
        unit.symbol
        for each in draft.of(*ELONGATION_LIKE)
        if (unit := find_unit(each.meaning.unit or each.content.unit))
    )
    has_fractions = any("/" in text for each in draft.of(*ELONGATION_LIKE) for text in each.series.distinct[:30])
    draft.length_unit = next(
        (symbol for symbol, _ in lengths.most_common() if symbol != "%"), "in" if has_fractions else "mm"
    )


def _is_about(note: HeadingWords, guess: Guess) -> bool:
    if guess.column == "length":
        return note.dimension == "length" and note.has("length")
    if guess.column in ELONGATION_LIKE or (guess.column == UNKNOWN and guess.dimension == "length"):
        return note.dimension == "length" and (
            note.has("elongation", "reading", "travel")
            or (not note.has("length") and note.unit not in ("m", "ft", "feet"))
        )
    return (
        guess.column != "site_deviation"
        and note.dimension == guess.dimension
        and guess.column in ("force", "jack_force", "pressure", "target_pressure")
    )


def tolerances_from_notes(draft: Draft) -> None:
    """A note such as "Tolerance ±10 %" is the sheet's own limit."""
    for guess in draft.guesses:
        is_open = (
            guess.is_field
            and (guess.column in (IGNORE, UNKNOWN) or (guess.column == "remarks" and not draft.is_card))
            and not guess.is_given
            and len(guess.series.distinct) == 1
        )
        text = on_the_elongation(guess.series.distinct[0], draft.vocabulary) if is_open else ""
        if "%" not in text or not (tolerance := tolerance_in(text)) or min(tolerance) < 0.02 or max(tolerance) > 0.2:
            continue
        concepts, _ = draft.vocabulary.words_of(sentence_of(guess.series, text))
        is_of_elongation = "elongation" in concepts or concepts.isdisjoint((*HAVE_THEIR_OWN_TOLERANCE, "mean"))
        is_signed_or_named = bool(re.search(r"±|\+|1[01]\d\s*%", text)) or "tolerance" in concepts
        is_signed_or_named |= concepts >= {"verdict", "elongation", "design"}  # "within 5 % of calculated"
        if is_of_elongation and (concepts & {"tolerance", "verdict", "deviation", "elongation"}) and is_signed_or_named:
            guess.read_as("site_tolerance", "gives_a_tolerance", unit="")


def settle_tons(draft: Draft) -> None:
    """On a metric sheet a ton is a tonne. On any other it may be one of three sizes."""
    symbols = {unit.symbol for each in draft.guesses if (unit := find_unit(each.meaning.unit or each.content.unit))}
    is_metric = not symbols.isdisjoint(_METRIC) and symbols.isdisjoint(_US)
    in_tons = [
        each
        for each in draft.guesses
        if each.meaning.is_used and not each.is_fixed and TON.fullmatch(each.meaning.unit or each.content.unit)
    ]
    for guess in in_tons:
        guess.read_as(guess.column if is_metric else IGNORE, "" if is_metric else "tons", unit="t" if is_metric else "")
        draft.ask("tons", [guess], "tonnes" if is_metric else None)


def drop_what_cannot_be_meant(draft: Draft) -> None:
    """A heading must agree with its values. Those that the verdict rests on stay, so that their cells are reported."""
    for guess in draft.guesses:
        spec = FORM_FIELDS.get(guess.column)
        if spec and not guess.is_fixed and _has_cells_of_another_kind(draft, guess, spec):
            guess.read_as(UNKNOWN, "values_disagree")
            continue
        is_essential = (
            guess.column in (*MEASUREMENTS, "design_elongation", "broken_wires", "liftoff") and not guess.is_field
        )
        if (
            guess.is_fixed
            or spec is None
            or spec.kind is not Kind.NUMBER
            or is_essential
            or not guess.content.is_numbers
        ):
            continue
        if guess.column in ("site_tolerance", "share", "site_deviation", "strands"):
            continue
        unit, sample = find_unit(guess.meaning.unit), guess.series.distinct[:12]
        if unit and unit.dimension not in spec.ranges:
            guess.read_as(UNKNOWN, "unit_disagrees")
        elif all(_is_out_of_range(text, guess) for text in sample) and guess.column not in (
            "measured_seating",
            "concrete_strength",
            "required_strength",
            "actual_modulus",
            "actual_strand_area",
        ):
            is_steel_stress = guess.dimension == "pressure" and 8e8 < middle(draft.values(guess)) < 2.2e9
            guess.read_as(*((IGNORE, "irrelevant") if is_steel_stress else (UNKNOWN, "values_disagree")))


def _has_cells_of_another_kind(draft: Draft, guess: Guess, spec: ColumnSpec) -> bool:
    """Where no cell under a plain word such as "Ends" can be read, the word has another sense on this form."""
    if guess.column not in _PLAIN_WORDS or (spec.kind is Kind.NUMBER and not guess.content.is_text):
        return False
    sample = guess.series.distinct[:12]
    cells = plain_texts(replace(guess.series, texts=texts(sample)), guess.meaning, spec, draft.vocabulary)
    column = read_column(cells, spec, find_unit(guess.meaning.unit), Conventions(vocabulary=draft.vocabulary))
    unreadable = [error for error in column.errors.values() if not isinstance(error, MissingUnitError)]
    return len(unreadable) == len(sample) > 0


def _is_out_of_range(text: str, guess: Guess) -> bool:
    for decimal in ".,":
        try:
            read_number(text, FORM_FIELDS[guess.column], find_unit(guess.meaning.unit), decimal)
        except MissingUnitError:
            return False
        except BadValueError as error:
            if error.__cause__ is None:
                continue
        return False
    return True


def lend_units(draft: Draft, linked: set[Guess]) -> None:
    """A length with no unit has that of the values that the sheet's arithmetic links it to; else the user is asked."""
    has_a_unit = any(map(has_unit, draft.of(*ELONGATION_LIKE)))
    bare = [
        each for each in draft.of(*ELONGATION_LIKE) if not (has_unit(each) or each.is_fixed or each.content.is_empty)
    ]
    if not (has_a_unit or draft.length_unit == "in"):
        return
    doubtful = [
        each for each in bare if each.column in (*MEASUREMENTS, *DESIGN_VALUES) and not (has_a_unit and each in linked)
    ]
    for guess in bare:
        if guess in linked or guess in doubtful or guess.column not in ("measured_seating", "seating"):
            guess.read_as(guess.column, unit=draft.length_unit)
    for guess in draft.of(*ELONGATION_LIKE):
        if guess.content.is_empty and not (has_unit(guess) or guess.is_fixed):
            guess.read_as(guess.column, unit=draft.length_unit)
    if doubtful:
        draft.ask(
            "no_unit", doubtful[:1], "same_unit" if has_a_unit else "fractions_are_inches", unit=draft.length_unit
        )
