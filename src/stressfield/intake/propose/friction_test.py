"""The meanings on a laboratory's friction test: the two ends, the tendon, its shape, and what tells the runs apart."""

import re
from collections.abc import Sequence

import numpy as np

from stressfield.arrays import known
from stressfield.intake.propose.content import numbers_in
from stressfield.intake.propose.draft import Draft, Guess, evidence
from stressfield.intake.propose.friction_layout import LOADS, shape_named
from stressfield.intake.schema.tables import RAM_AREAS, RUN_LABEL, SENSORS, TABLES
from stressfield.intake.structure.cells import Kind, kind_of
from stressfield.intake.structure.frame import Role
from stressfield.intake.structure.paired_frames import OVER, SECTION
from stressfield.intake.template.meaning import IGNORE, Meaning
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.words.friction_tests import (
    ACTIVE,
    PASSIVE,
    anchorage_named,
    code_in,
    end_named,
    friction_words,
    is_unloading,
    words_of_path,
)
from stressfield.intake.words.headings import TON, dimension_of, heading_words, in_brackets, is_unit
from stressfield.units.catalog import find_unit

_NOT_A_NAME = ("length", "type", "strands", "diameter", "area", "angle", "force", "date", "modulus", "elongation")
_SAME_VALUE = 0.02
_EQUATION = r"=\s*[-+]?\d+[.,]\d+\s*[x×*·]?\s*[A-Za-z]|=\s*[-+]?\d[\d.,]*\s*[-+]\s*\d+[.,]\d+\s*[x×*·]?\s*[A-Za-z]"


def propose_friction_test(draft: Draft) -> None:
    """For a frame of readings, whose first two series are the ends, or a frame of shapes."""
    has_readings = any(each.name == OVER for each in draft.guesses)
    for guess in draft.guesses:
        guess.words = words_of_path(guess.series.path, draft.vocabulary)
        if not guess.is_given:
            is_a_note = guess.series.role is Role.NOTE or guess.name.startswith((OVER, SECTION, SHEET_NAME))
            guess.meaning, guess.evidence = Meaning(IGNORE), evidence("note" if is_a_note else "not_for_friction")
            guess.is_exact = False
    draft.decimal = draft.given.decimal or ("," if draft.frame.grid.separator == ";" else None)
    if has_readings:
        _read_the_ends(draft)
    for column in ("length", "angle"):
        _read_the_shape(draft, column)
    _read_the_design(draft)
    _read_the_names(draft, has_readings)
    if has_readings:
        _read_the_runs(draft)
        _read_the_equipment(draft)


def _open(draft: Draft) -> list[Guess]:
    """The columns and fields that have cells and no meaning yet."""
    return [
        each
        for each in draft.guesses
        if not (each.is_given or each.meaning.is_used or each.series.role is Role.NOTE) and each.series.distinct
    ]


def _read_the_ends(draft: Draft) -> None:
    ends = draft.guesses[:2]
    units = [each.words.unit or each.content.unit for each in ends]
    for guess, column, unit in zip(ends, ("p1", "p2"), units, strict=True):
        if not guess.is_given:
            guess.read_as(column, "words", unit=unit or next(filter(None, units), "") or _unit_in_notes(draft, LOADS))
    if any(each.is_given for each in ends):
        return
    if [end_named(each.series.path, by_symbol=True) for each in ends] != [ACTIVE, PASSIVE]:
        for guess in ends:
            guess.evidence = evidence("steady_ratio")
        draft.ask("which_end_is_active", ends, "active_and_passive")
    for guess in (each for each in ends if TON.fullmatch(each.meaning.unit)):
        guess.read_as(guess.column, "only_the_ratio", unit="t")


def _unit_in_notes(draft: Draft, dimensions: Sequence[str]) -> str:
    """The one unit of those dimensions that the sheet's notes and other headings give."""
    texts = [each.series.heading for each in draft.guesses if each.series.role is Role.NOTE]
    texts += [text for each in draft.guesses if each.words.has("unit") for text in each.series.distinct]
    for own in (texts, [each.series.heading for each in draft.guesses if "force" in dimensions]):
        words = [word for text in own for word in (*in_brackets(text), *re.split(r"[\s,;:：，；()（）\[\]]+", text))]
        words = [word.strip(".。") for word in words]
        units = {
            find_unit(word): word
            for word in words
            if is_unit(word) and dimension_of(word) in dimensions and word != "in"
        }
        if len(units) == 1:
            return next(iter(units.values()))
    return ""


def _read_the_shape(draft: Draft, column: str) -> None:
    """The whole length or angle, and not a part of it. Two that disagree are asked about."""
    if draft.of(column):
        return
    numbers = [each for each in _open(draft) if each.content.is_numbers]
    found = [each for each in numbers if shape_named(each.words, dimension_of(each.content.unit)) == column]

    def rank(guess: Guess) -> tuple[bool, ...]:
        words, has_unit = guess.words, bool(guess.words.unit or guess.content.unit)
        return (
            has_unit,
            words.has("total") or not words.has("part"),
            not guess.is_field,
            words.has("total", "cumulative"),
        )

    best = [each for each in found if rank(each) == max(map(rank, found))]
    for guess in best:
        unit = guess.words.unit or ("" if guess.content.unit else _unit_in_notes(draft, (column,)))
        guess.read_as(column, "words", unit=unit)
    if len(best) > 1 and _disagree(draft, best):
        draft.ask("two_with_one_meaning", best, None, column=f"tendon's whole {column}")
        for guess in best:
            guess.read_as(IGNORE, "not_known")


def _disagree(draft: Draft, guesses: Sequence[Guess]) -> bool:
    sizes = [unit.size if (unit := find_unit(each.meaning.unit)) else 1.0 for each in guesses]
    values = np.array(
        [
            numbers_in(each.series, size, draft.decimal, draft.vocabulary)
            for each, size in zip(guesses, sizes, strict=True)
        ]
    )
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    return bool((known(low) & (high - low > _SAME_VALUE * high)).any())


def _read_the_design(draft: Draft) -> None:
    """Only where the label says so: a sheet's other μ and K are the laboratory's results."""
    for guess in (each for each in _open(draft) if each.content.is_numbers):
        labels = (words_of_path((each,), draft.vocabulary) for each in guess.series.after)
        said = next((each for each in (guess.words, *labels) if each.has("design", "actual")), None)
        if said is None or said.has("actual") or guess.words.has("calculated", "derived"):
            continue
        unit = guess.words.unit or guess.content.unit
        column = {"1/length": "wobble", "angle/length": "wobble_angle"}.get(dimension_of(unit), "")
        column = column if guess.words.has("wobble") else "mu" if guess.words.has("mu") and not unit else ""
        if (
            column
            and not draft.of(column, *(("wobble", "wobble_angle") if column != "mu" else ()))
            and _is_possible(draft, guess, column)
        ):
            guess.read_as(column, "words", unit=guess.words.unit)


def _is_possible(draft: Draft, guess: Guess, column: str) -> bool:
    unit, (limits,) = find_unit(guess.words.unit), TABLES["tests"].fields[column].ranges.values()
    values = numbers_in(guess.series, unit.size if unit else 1.0, draft.decimal, draft.vocabulary)[guess.series.given]
    return bool(((limits.low <= values) & (values <= limits.high)).all())


def _read_the_names(draft: Draft, has_readings: bool) -> None:
    """By a label if there is one; else by a heading, a section or the sheet that differs with the tendon."""
    if draft.of("tendon"):
        return
    unused = _open(draft)
    labelled = [each for each in unused if _labels_a_name(each)]
    if labelled:
        best = max(
            labelled,
            key=lambda each: (
                len(each.series.distinct) > 1,
                not each.is_field,
                each.words.has("number"),
                not each.words.has_unknown_words,
            ),
        )
        if len(best.series.distinct) > 1 or not (others := _unlabelled_names(draft, unused, by_words_only=True)):
            best.read_as("tendon", "words")
            return
        others[0].read_as("tendon", "names_a_tendon")
    elif others := _unlabelled_names(draft, unused, by_words_only=False):
        others[0].read_as("tendon", "distinct_names" if has_readings else "no_other_name")


def _labels_a_name(guess: Guess) -> bool:
    words = guess.words
    is_a_quantity = words.has(*_NOT_A_NAME) or bool(words.dimension or guess.content.unit) or guess.content.is_dates
    return words.has("tendon") and not is_a_quantity and all(len(text) < 40 for text in guess.series.distinct)


def _unlabelled_names(draft: Draft, unused: Sequence[Guess], by_words_only: bool) -> list[Guess]:
    """The likeliest first. A name has a digit, is no run, and has one shape."""
    shapes = [each.series for each in draft.of("length", "angle")]

    def has_one_shape(guess: Guess) -> bool:
        names = guess.series.texts
        return all(
            len({(name, text) for name, text in zip(names, each.texts, strict=True) if name and text})
            <= len({name for name, text in zip(names, each.texts, strict=True) if name and text})
            for each in shapes
        )

    def says_tendon(guess: Guess) -> bool:
        return all(
            heading_words(text, draft.vocabulary).has("tendon") and code_in(text) != text
            for text in guess.series.distinct
        )

    def could_be_names(guess: Guess) -> bool:
        texts = guess.series.distinct
        is_of_a_run = guess.words.has("run", "stage", "time") or any(
            friction_words(text) & {"run", "loading", "unloading", "anchorage"}
            for text in texts
            if not guess.is_field or guess.name != SHEET_NAME
        )
        are_codes = all(any(map(str.isdigit, text)) and kind_of(text) not in (Kind.NUMBER, Kind.DATE) for text in texts)
        return says_tendon(guess) or (
            are_codes and not is_of_a_run and not guess.words.has(*_NOT_A_NAME, "jack", "gauge", "cell")
        )

    found = [each for each in unused if each.name != f"{OVER} 2" and could_be_names(each) and has_one_shape(each)]
    if by_words_only:
        return [each for each in found if says_tendon(each) and len(each.series.distinct) > 1]
    found += [each for each in unused if each.name == SHEET_NAME and each not in found]
    return sorted(
        found,
        key=lambda each: (
            len(each.series.distinct) < 2,
            not says_tendon(each),
            each.is_field and each.name != SHEET_NAME and len(each.series.distinct) < 2,
            each.is_field,
        ),
    )


def _read_the_runs(draft: Draft) -> None:
    """Any text may say which run a reading is in, whether it unloads, whether the anchorage is in, or that it is a mean."""
    for guess in _open(draft):
        texts = guess.series.distinct
        if (
            guess.words.has("anchorage")
            and not guess.words.has("type", "derived")
            and all(anchorage_named(text, True) for text in texts)
        ):
            guess.read_as("anchorage", "words")
        elif (
            guess.words.has("run")
            and not guess.words.has("date", "time", "derived", "mean")
            and not guess.words.dimension
            and len(texts) > 1
        ):
            guess.read_as("cycle", "words")
        elif not guess.words.has("remarks") and guess.name != SHEET_NAME and _tells_runs_apart(draft, guess):
            guess.read_as(RUN_LABEL, "words_in_cells")
        elif (
            guess.words.has("date")
            and guess.content.is_dates
            and not guess.words.has("calibration", "expiry", "casting")
            and not draft.of("date")
        ):
            guess.read_as("date", "words")
        elif guess.series.role is Role.COLUMN and guess.words.has("remarks"):
            guess.read_as("remarks", "words")


def _tells_runs_apart(draft: Draft, guess: Guess) -> bool:
    texts = guess.series.distinct
    is_a_mean = not guess.is_field and any(
        draft.vocabulary.starts_with(text, "totals_row") or heading_words(text, draft.vocabulary).has("mean")
        for text in texts
        if kind_of(text) is not Kind.NUMBER
    )
    varies = len(texts) > 1 or not guess.series.given.all()
    return varies and (is_a_mean or any(is_unloading(text) or anchorage_named(text) for text in texts))


def _read_the_equipment(draft: Draft) -> None:
    are_pressures = all(
        dimension_of(each.meaning.unit or each.content.unit) == "pressure" for each in draft.of("p1", "p2")
    )
    if are_pressures:
        _read_the_rams(draft)
    for guess in (each for each in _open(draft) if each.is_field and not each.name.startswith("(")):
        if guess.words.has("jack", "gauge", "cell", "calibration") or "equipment" in guess.series.heading.casefold():
            guess.read_as("equipment", "words")
    if draft.of(SENSORS) or are_pressures:
        return
    for guess in (each for each in draft.guesses if not each.is_given and each.column in (IGNORE, "equipment")):
        if any("cell" in friction_words(text) for text in (guess.series.heading, *guess.series.worded)):
            guess.read_as(SENSORS, "names_load_cells")
            return


def _read_the_rams(draft: Draft) -> None:
    """Two pressures can be compared only on equal rams."""
    areas = [
        each
        for each in _open(draft)
        if dimension_of(each.words.unit or each.content.unit) == "area"
        and (each.words.has("jack") or end_named((*each.series.after[:1], *each.series.path)))
    ]
    by_end = {end_named((*each.series.after[:1], *each.series.path)): each for each in areas}
    if {ACTIVE, PASSIVE} <= by_end.keys():
        for end, column in zip((ACTIVE, PASSIVE), RAM_AREAS, strict=True):
            by_end[end].read_as(column, "words", unit=by_end[end].words.unit)
        return
    has_equation = [
        each
        for each in draft.guesses
        if not each.is_given
        and any(re.search(_EQUATION, text) for text in each.series.distinct)
        and not each.words.has("derived", "mu")
    ]
    doubtful = areas if len({tuple(each.series.distinct) for each in areas}) > 1 else has_equation
    if doubtful:
        draft.ask("equal_rams", doubtful[:1], "rams_are_equal")
