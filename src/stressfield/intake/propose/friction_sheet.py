"""The meanings on a laboratory's friction test: the two ends, the tendon, its shape, and what tells the runs apart."""

import re
from collections.abc import Sequence

import numpy as np

from stressfield.arrays import FloatArray, known
from stressfield.intake.propose.content import numbers_in
from stressfield.intake.propose.draft import Draft, Guess, evidence
from stressfield.intake.propose.friction_layout import LOADS, shape_named
from stressfield.intake.propose.friction_names import read_the_names, without_a_meaning
from stressfield.intake.schema.tables import RAM_AREAS, RUN_LABEL, TABLES
from stressfield.intake.structure.frame import Role
from stressfield.intake.structure.paired_frames import has_readings
from stressfield.intake.structure.placed_fields import EQUATION
from stressfield.intake.template.meaning import IGNORE, LOAD_CELL, Meaning
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.words.friction_tests import (
    ACTIVE,
    PASSIVE,
    anchorage_named,
    end_named,
    friction_words,
    is_of_means,
    is_unloading,
    words_of_path,
)
from stressfield.intake.words.headings import TON, dimension_of, in_brackets, is_unit
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit

_SAME_VALUE = 0.02
_BETWEEN_WORDS = deferred(r"[\s,;:：，；。()（）\[\]]+")
_WOBBLE_COLUMNS = {"1/length": "wobble", "angle/length": "wobble_angle"}  # by the unit's dimension


def propose_friction_test(draft: Draft) -> None:
    """For a frame of readings, whose first two series are the ends, or a frame of shapes."""
    for guess in draft.guesses:
        guess.words = words_of_path(guess.series.path, draft.vocabulary)
        if not guess.is_given:
            is_a_title = guess.series.role is Role.NOTE or guess.name.startswith("(")
            guess.meaning, guess.evidence = Meaning(IGNORE), evidence("note" if is_a_title else "not_for_friction")
            guess.is_exact = False
    draft.decimal = draft.given.decimal or ("," if draft.frame.grid.separator == ";" else None)
    if has_readings(draft.frame):
        _read_the_ends(draft)
    for column in ("length", "angle"):
        _read_the_shape(draft, column)
    _read_the_design(draft)
    read_the_names(draft)
    if has_readings(draft.frame):
        _read_the_runs(draft)
        _read_the_equipment(draft)
        _ask_about_unlike_runs(draft)
    else:
        for guess in (each for each in without_a_meaning(draft) if _tells_of_a_run(draft, each) and not each.is_field):
            guess.read_as(RUN_LABEL, "words_in_cells")
    # A heading that says nothing here may mark a run on the next sheet, so confirming does not settle it.
    asked_about = {question.about for question in draft.questions}
    left_out = (each.series.key for each in draft.of(IGNORE) if not each.is_given)
    draft.watched |= {key for key in left_out if key not in asked_about}


def _unit_of(guess: Guess) -> str:
    return guess.meaning.unit or guess.words.unit or guess.content.unit


def _values(draft: Draft, guess: Guess) -> FloatArray:
    unit = find_unit(_unit_of(guess))
    return numbers_in(guess.series, unit.size if unit else 1.0, draft.decimal, draft.vocabulary)


def _read_the_ends(draft: Draft) -> None:
    ends = draft.guesses[:2]
    if all(each.is_given for each in ends):
        return
    shared = next(filter(None, map(_unit_of, ends)), "") or _unit_in_notes(draft, LOADS)
    for guess, column in zip(ends, ("p1", "p2"), strict=True):
        if not guess.is_given:
            guess.read_as(column, "words", unit=_unit_of(guess) or shared)
        if TON.fullmatch(guess.meaning.unit):
            guess.read_as(column, "only_the_ratio", unit="t")
    if [end_named(each.series.path, by_symbol=True) for each in ends] != [ACTIVE, PASSIVE]:
        for guess in ends:
            guess.evidence = evidence("steady_ratio")
        draft.ask("which_end_is_active", ends, "active_and_passive")
    if all(dimension_of(each.meaning.unit) == "force" for each in ends):
        _read_the_sensors(draft, ends)


def _read_the_sensors(draft: Draft, ends: Sequence[Guess]) -> None:
    """By each end's own heading; else by the rest of the sheet; else as in the usual test, with a question."""
    on_gauges = [each for each in ends if each.words.has("gauge", "pressure") and not each.words.has("cell")]
    texts = (text for each in draft.guesses for text in (each.series.heading, *each.series.worded))
    names_cells = any("cell" in friction_words(text) for text in texts)
    for guess in (each for each in ends if each not in on_gauges):
        is_beside_a_cell = any(each.words.has("cell") for each in ends) and not guess.words.has("cell")
        if not (is_beside_a_cell and guess.words.has("jack")):
            guess.read_as(guess.column, "from_load_cells" if names_cells else "", detail=LOAD_CELL)
    if not (names_cells or on_gauges):
        draft.ask("cells_or_gauges", ends, "as_load_cells")


def _unit_in_notes(draft: Draft, dimensions: Sequence[str]) -> str:
    """The one unit of those dimensions that the sheet's notes give. For a load, else that of its other headings."""
    notes = [each.series.heading for each in draft.guesses if each.series.role is Role.NOTE]
    notes += [text for each in draft.guesses if each.words.has("unit") for text in each.series.distinct]
    headings = [each.series.heading for each in draft.guesses if dimensions == LOADS]
    for texts in (notes, headings):
        words = (word.strip(".") for text in texts for word in (*in_brackets(text), *_BETWEEN_WORDS.split(text)))
        units = {find_unit(word): word for word in words if word != "in" and is_unit(word)}
        if len(found := [word for word in units.values() if dimension_of(word) in dimensions]) == 1:
            return found[0]
    return ""


def _read_the_shape(draft: Draft, column: str) -> None:
    """The whole length or angle, and not a part of it. Two that disagree are asked about."""
    numbers = [each for each in without_a_meaning(draft) if each.content.is_numbers and not each.series.sheet]
    found = [each for each in numbers if shape_named(each.words, dimension_of(each.content.unit)) == column]
    if draft.of(column) or not found:
        return

    def rank(guess: Guess) -> tuple[bool, ...]:
        is_the_sum = guess.words.has("total", "cumulative")
        return is_the_sum or not guess.words.has("part"), bool(_unit_of(guess)), not guess.is_field, is_the_sum

    best = [each for each in found if rank(each) == max(map(rank, found))]
    for guess in best:
        guess.read_as(column, "words", unit=guess.words.unit or _unit_for_bare_numbers(draft, guess, column))
    values = np.array([_values(draft, each) for each in best])
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    if (known(low) & (high - low > _SAME_VALUE * high)).any():
        draft.ask("two_with_one_meaning", best, None, column=f"tendon's whole {column}")
        for guess in best:
            guess.read_as(IGNORE, "not_known")


def _unit_for_bare_numbers(draft: Draft, guess: Guess, dimension: str) -> str:
    """In German "Grad" is a degree. Elsewhere it may be a gon, so the catalogue of units does not have it."""
    if guess.content.unit:
        return ""
    is_in_degrees = draft.vocabulary.code == "de" and "Grad" in _BETWEEN_WORDS.split(guess.series.heading)
    return "deg" if is_in_degrees else _unit_in_notes(draft, (dimension,))


def _read_the_design(draft: Draft) -> None:
    """Only where the label says so. A sheet's other μ and K are the laboratory's results."""
    for guess in (each for each in without_a_meaning(draft) if each.content.is_numbers):
        labels = (guess.words, *(words_of_path((each,), draft.vocabulary) for each in guess.series.after))
        nearest = next((each for each in labels if each.has("as_designed", "design", "actual")), None)
        if nearest is None or not nearest.has("as_designed") or nearest.has("actual"):
            continue
        column = _coefficient_named(guess)
        if column and not draft.of(*(("mu",) if column == "mu" else _WOBBLE_COLUMNS.values())):
            (limits,) = TABLES["tests"].fields[column].ranges.values()
            values = _values(draft, guess)[guess.series.given]
            if ((limits.low <= values) & (values <= limits.high)).all():
                guess.read_as(column, "words", unit=guess.words.unit)


def _coefficient_named(guess: Guess) -> str:
    """A K with no unit may be the Eurocode's k, or per foot, so it is not taken."""
    if guess.words.has("wobble"):
        return _WOBBLE_COLUMNS.get(dimension_of(_unit_of(guess)), "")
    return "mu" if guess.words.has("mu") and _unit_of(guess) in ("", "/rad") else ""


def _read_the_runs(draft: Draft) -> None:
    """Any text may name a reading's run, or say that it unloads, has the anchorage in, or is a mean."""
    for guess in (each for each in without_a_meaning(draft) if each.name != SHEET_NAME):
        words, texts = guess.words, guess.series.distinct
        if guess.content.is_dates:
            is_the_tests = words.has("date") and not words.has("calibration", "expiry", "casting")
            if is_the_tests and not draft.of("date"):
                guess.read_as("date", "words")
        elif guess.series.sheet:
            continue
        elif words.has("anchorage") and not words.has("type") and _are_anchorage_marks(texts):
            guess.read_as("anchorage", "words")
        elif _numbers_the_runs(guess):
            guess.read_as("cycle", "words")
        elif not guess.is_field and any("void" in friction_words(text) for text in guess.series.worded):
            guess.read_as("exclude", "words_in_cells")
        elif words.has("remarks"):
            guess.read_as(IGNORE if guess.is_field else "remarks", "" if guess.is_field else "words")
        elif _tells_of_a_run(draft, guess):
            guess.read_as(RUN_LABEL, "words_in_cells")
    if len(draft.frames) > 1 and not draft.of("anchorage", RUN_LABEL):
        for guess in (each for each in without_a_meaning(draft) if each.name == SHEET_NAME):
            if all(map(anchorage_named, guess.series.distinct)):
                guess.read_as(RUN_LABEL, "words_in_cells")


def _ask_about_unlike_runs(draft: Draft) -> None:
    """A block whose title was not understood takes the name of the block above it."""
    names = [each for each in draft.of("tendon") if each.is_field]
    labels = (text for each in draft.of(RUN_LABEL) for text in each.series.distinct)
    compares_anchorages = bool(draft.of("anchorage")) or any(map(anchorage_named, labels))
    if not names or compares_anchorages or all(each.is_given for each in names):
        return
    active, passive = (_values(draft, each) for each in draft.guesses[:2])
    is_loading = (passive > 0) & (passive < active)
    for each in draft.of(RUN_LABEL):
        is_loading &= ~np.isin(each.series.texts, list(filter(is_unloading, each.series.distinct)))
    losses: dict[str, list[float]] = {}
    for block in np.unique(draft.frame.block[is_loading]):
        own = is_loading & (draft.frame.block == block)
        losses.setdefault(names[0].series.texts[own][0], []).append(
            float(np.median(np.log(active[own] / passive[own])))
        )
    for name in [name for name, own in losses.items() if max(own) > max(1.3 * min(own), min(own) + 0.04)][:1]:
        draft.ask("one_tendon", names[:1], "runs_of_one_tendon", name=name)


def _are_anchorage_marks(texts: Sequence[str]) -> bool:
    return all(anchorage_named(text, is_its_subject=True) for text in texts)


def _numbers_the_runs(guess: Guess) -> bool:
    words, texts = guess.words, guess.series.distinct
    is_a_quantity = words.has("time", "derived", "mean", "stage", ACTIVE, PASSIVE) or bool(words.dimension)
    has_decimals = any(re.fullmatch(r"\d+[.,]\d+", text) for text in texts)
    return words.has("run") and len(texts) > 1 and not (is_a_quantity or has_decimals)


def _tells_of_a_run(draft: Draft, guess: Guess) -> bool:
    texts = guess.series.worded
    has_means = not guess.is_field and any(is_of_means(text, draft.vocabulary) for text in texts)
    varies = len(guess.series.distinct) > 1 or not guess.series.given.all()
    return varies and (has_means or any(is_unloading(text) or anchorage_named(text) for text in texts))


def _read_the_equipment(draft: Draft) -> None:
    if all(dimension_of(_unit_of(each)) == "pressure" for each in draft.of("p1", "p2")):
        _read_the_rams(draft)
    for guess in (each for each in draft.guesses if each.column == IGNORE and not each.is_given):
        is_a_label = guess.series.role is Role.FIELD and not guess.name.startswith("(") and guess.series.distinct
        names_cells = any("cell" in friction_words(text) for text in guess.series.worded if guess.is_field)
        if (is_a_label and guess.words.has("jack", "gauge", "cell", "calibration")) or (
            names_cells and not guess.name.startswith("(")
        ):
            guess.read_as("equipment", "words")


def _read_the_rams(draft: Draft) -> None:
    """Two pressures can be compared only on equal rams."""
    areas = {
        each: end_named((*each.series.after[:1], *each.series.path))
        for each in without_a_meaning(draft)
        if dimension_of(_unit_of(each)) == "area"
    }
    by_end = {end: each for each, end in areas.items()}
    if {ACTIVE, PASSIVE} <= by_end.keys():
        for end, column in zip((ACTIVE, PASSIVE), RAM_AREAS, strict=True):
            by_end[end].read_as(column, "words", unit=by_end[end].words.unit)
        return
    if doubtful := _shows_unequal_rams(draft, list(areas)):
        draft.ask("unequal_rams", doubtful, None)  # all of them, so that confirming settles none
    elif certificates := [each for each in draft.guesses if _is_of_a_certificate(each)]:
        draft.ask("equal_rams", certificates[:1], "rams_are_equal")


def _shows_unequal_rams(draft: Draft, areas: Sequence[Guess]) -> list[Guess]:
    """Two areas, an equation, or a table of each jack's forces."""
    unused = [each for each in draft.guesses if not (each.is_given or each.meaning.is_used)]
    rams = [each for each in areas if each.words.has("jack")]
    forces = [
        each for each in unused if each.is_field and each.words.dimension == "force" and each.words.has(ACTIVE, PASSIVE)
    ]
    differing = [
        each for own in (rams, forces) if len({text for one in own for text in one.series.distinct}) > 1 for each in own
    ]
    equations = [
        each
        for each in unused
        if any(EQUATION.search(f"{each.series.heading} = {text}") for text in each.series.distinct)
    ]
    return [*differing, *equations]


def _is_of_a_certificate(guess: Guess) -> bool:
    is_a_factor = dimension_of(_unit_of(guess)) in ("force/pressure", "pressure/force")
    is_a_value = guess.words.has("calibration") and guess.content.is_numbers and not guess.words.has("number")
    return not guess.is_given and (is_a_factor or is_a_value)
