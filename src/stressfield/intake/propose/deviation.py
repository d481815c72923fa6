"""The sheet's own deviation, which shows the measurement and the design value without a word."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from stressfield.arrays import FloatArray, known
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.template.formula import EACH_ROW, EACH_TENDON, FIRST, VALUE, Operand
from stressfield.intake.template.meaning import SEATED
from stressfield.job.source import column_letters
from stressfield.patterns import deferred

_MOST_GROUPS = 80  # that are searched
_LEAST_ROUNDING = 0.0006  # of a deviation, where a sheet worked with more digits than it shows
_MOST_ROUNDING = 0.008
_CELL = deferred(r"\$?([A-Z]{1,3})\$?(\d+)")


@dataclass(frozen=True)
class Deviation:
    """An identity that holds on most records: the deviation is the measurement against the design value."""

    deviation: Guess
    measured: Guess
    design: Guess
    scope: str
    is_design_summed: bool  # each end has its own design value
    is_in_per_cent: bool
    is_a_length: bool = False


def find_deviations(draft: Draft) -> list[Deviation]:
    """The best identity for each series that could be a deviation, the surest first."""
    lengths = [
        each
        for each in draft.of("elongation", "design_elongation", "reading") + draft.unexplained()
        if each.content.is_numbers
    ]
    lengths += [
        each
        for each in draft.of("deduction", "max_elongation", "length")
        if not each.is_fixed and each.content.is_numbers and each.words.has_unknown_words
    ]
    unknown = {each for each in draft.unknown_numbers() if each.dimension in ("share", "")}
    candidates = [
        each
        for each in draft.of("site_deviation", UNKNOWN)
        if (each.column or each in unknown)
        and each.content.is_numbers
        and not _is_one_cell_for_many_tendons(draft, each)
    ]
    if len(lengths) < 2 or not candidates:
        return []
    found = [
        best
        for each in candidates
        if (best := _best_identity(draft, each, [one for one in lengths if one is not each]))
    ]
    found.sort(key=lambda pair: pair[0], reverse=True)
    return [identity for _, identity in found]


def _is_one_cell_for_many_tendons(draft: Draft, guess: Guess) -> bool:
    """A title's "10 %" is no deviation, though most tendons may be 10 % short."""
    cells = set(guess.series.rows[guess.series.given].tolist()) if guess.is_field else ()
    return len(cells) == 1 and not draft.is_card and len(set(draft.keys.tendon.tolist())) > 2


def _best_identity(
    draft: Draft, deviation: Guess, lengths: Sequence[Guess]
) -> tuple[tuple[object, ...], Deviation] | None:
    scope = draft.scope_of(deviation)
    if scope == EACH_ROW or len(lengths) < 2:
        return None
    sheet = draft.worksheet()
    stated = sheet.value(Operand(FIRST, deviation.name), scope)
    groups = np.flatnonzero(known(stated))[:_MOST_GROUPS]
    if not len(groups):
        return None
    numbers = draft.numbers(deviation)
    is_a_length = deviation.dimension == "length"
    unit_size = 1.0 if is_a_length else numbers.unit_size
    typed, last_digit = stated[groups] / unit_size, numbers.last_digit / unit_size
    measured = np.array([sheet.value(Operand(VALUE, each.name), scope)[groups] for each in lengths])
    digits = np.array([draft.numbers(each).last_digit for each in lengths])
    best: tuple[tuple[object, ...], Deviation] | None = None
    for design, digit in zip(lengths, digits, strict=True):
        once, summed = (sheet.value(Operand(part, design.name), scope)[groups] for part in (FIRST, VALUE))
        for divisor in (once, summed) if not np.array_equal(once, summed, equal_nan=True) else (once,):
            divisor = np.where(divisor > 0, divisor, np.nan)
            rounding = (digits[:, None] + digit) / 2 / divisor
            for is_in_per_cent, misses, error in _fits(measured, divisor, typed, last_digit, rounding, is_a_length):
                for index in np.flatnonzero(misses <= len(groups) // 4).tolist():
                    each = lengths[index]
                    if each is design or not _is_credible(draft, deviation, each, design, measured[index] / divisor):
                        continue
                    identity = Deviation(
                        deviation,
                        each,
                        design,
                        scope,
                        divisor is not once and not np.array_equal(divisor, once, equal_nan=True),
                        is_in_per_cent,
                        is_a_length,
                    )
                    merit = _merit(draft, identity, int(misses[index]), float(error[index]))
                    best = (merit, identity) if best is None or merit > best[0] else best
    return best


def _fits(
    measured: FloatArray,
    design: FloatArray,
    typed: FloatArray,
    last_digit: float,
    rounding: FloatArray,
    is_a_length: bool,
) -> list[tuple[bool, FloatArray, FloatArray]]:
    """For each way of writing a deviation, how many records each measurement misses, and by how much it is out."""
    fraction = measured / design
    if is_a_length:
        ways = [(False, np.abs(fraction - 1), np.abs(typed) / design, 0.51 * last_digit / design)]
    else:
        over_measured = np.abs(1 - 1 / np.where(fraction > 0, fraction, np.nan))
        ways = [
            (scale == 100, ours, np.abs(typed) / scale, np.full(len(typed), min(0.51 * last_digit / scale, 0.0051)))
            for ours in (np.abs(fraction - 1), fraction, over_measured + 1e-7)
            for scale in (100, 1)
        ]
    found = []
    for number, (is_in_per_cent, ours, theirs, digit) in enumerate(ways):
        error = np.abs(ours - theirs)
        allowed = digit + np.clip(rounding, _LEAST_ROUNDING, _MOST_ROUNDING)
        misses = (~(error <= allowed)).sum(axis=1)
        beyond_its_digit = np.where(error <= allowed, np.maximum(error - digit, 0), 0).mean(axis=1)
        # Dividing by the measurement is rare, and is what a swap of the two looks like.
        found.append((is_in_per_cent, misses, beyond_its_digit + 1e-3 * (number >= 4)))
    return found


def _is_credible(draft: Draft, deviation: Guess, measured: Guess, design: Guess, fractions: FloatArray) -> bool:
    """Words outrank an identity that would make a measurement the design value. With none, it needs several records."""
    is_turned_round = measured.column == "design_elongation" or (
        design.column in ("elongation", "reading")
        and (design.is_fixed or design.words.has("actual", "net", "mean", "travel"))
    )
    if is_turned_round or (measured.is_fixed and measured.column != "elongation") or not 0.6 < middle(fractions) < 1.5:
        return False
    has_words = sum(each.column != UNKNOWN for each in (deviation, measured, design))
    differing = len(np.unique(np.round(fractions[known(fractions)], 4)))
    is_in_a_formula = {measured, design} <= referred_to(draft, deviation)
    return (
        has_words == 3
        or is_in_a_formula
        or (differing >= (2 if has_words == 2 else 3) and np.nanmax(np.abs(fractions - 1)) > 0.01)
    )


def _merit(draft: Draft, identity: Deviation, misses: int, error: float) -> tuple[object, ...]:
    measured, design = identity.measured, identity.design
    return (
        identity.scope == EACH_TENDON
        and identity.deviation.meaning.end not in ("A", "B")
        and measured.meaning.end not in ("A", "B"),
        not identity.is_a_length,
        -misses,
        len({measured, design} & referred_to(draft, identity.deviation)),
        (measured.column == "elongation") + (design.column == "design_elongation") if error < 2e-3 else -1,
        -round(error, 4),
        draft.scope_of(measured) == identity.scope,
        draft.scope_of(measured) != EACH_ROW,
        result_rank(measured),
        design_rank(design),
        draft.guesses.index(measured),
    )


def result_rank(guess: Guess) -> tuple[bool, ...]:
    """Of several elongations, the one that the words make the sheet's final result is the highest."""
    words = guess.words
    return (
        guess.is_fixed,
        not guess.content.is_empty,
        guess.meaning.stage != SEATED,
        words.has("net") and not words.has("cumulative"),
        words.has("corrected"),
        words.has("total", "mean"),
        words.has("projected"),
        words.has("actual"),
        not words.has_unknown_words,
    )


def design_rank(guess: Guess) -> tuple[bool, ...]:
    """The same for design values."""
    words = guess.words
    is_whole = guess.meaning.shares in ((), (1.0,))
    return (
        guess.is_fixed,
        not guess.content.is_empty,
        is_whole,
        words.has("amended", "corrected"),
        words.has("total", "net"),
        not words.has_unknown_words,
    )


def referred_to(draft: Draft, guess: Guess) -> set[Guess]:
    """The series that the workbook's formula for one of its cells refers to."""
    series = guess.series
    for record in np.flatnonzero(series.given)[:3].tolist():
        formula = draft.frames[draft.sheet[record]].grid.formulas.get((series.rows[record], series.columns[record]))
        if formula and "!" not in formula:
            cells = set(_CELL.findall(formula))
            nearby = np.flatnonzero(draft.keys.tendon == draft.keys.tendon[record])[:40].tolist()
            return {
                each
                for each in draft.guesses
                if each is not guess
                and len(each.series.texts) == len(series.texts)
                and any(
                    (column_letters(max(int(each.series.columns[at]), 0)), str(each.series.rows[at] + 1)) in cells
                    for at in nearby
                )
            }
    return set()
