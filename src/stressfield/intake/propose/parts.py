"""The ends or strands that a sheet's result is made of."""

from itertools import combinations, product

import numpy as np

from stressfield.arrays import known, ratio
from stressfield.intake.propose.basis import seating_basis, span_of
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.deviation import result_rank
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.schema.tables import MARK
from stressfield.intake.template.formula import (
    EACH_ROW,
    EACH_TENDON,
)
from stressfield.intake.template.meaning import (
    EACH_END,
    IGNORE,
    INITIAL,
    SEATED,
)


def is_a_part(guess: Guess) -> bool:
    """Whether it is one end's or one strand's."""
    return guess.meaning.end in ("A", "B") or bool(guess.meaning.strand)


def find_parts(draft: Draft, result: Guess) -> None:
    """Neighbouring columns with no words are the ends if they add up to the result, and strands if it is their mean."""
    if any(is_a_part(each) for each in draft.of("elongation")) or draft.scope_of(result) == EACH_ROW:
        return
    loose = [
        each
        for each in (*draft.unexplained(), *draft.of("elongation"))
        if each is not result and not (each.is_field or each.is_fixed) and each.content.is_numbers
    ]
    loose = sorted(
        (
            each
            for each in loose
            if not (
                each.meaning.shares
                or each.meaning.stage
                or each.words.has(
                    "stage", "correction", "projected", "increment", "first_stroke", "second_stroke", "net", "total"
                )
            )
        ),
        key=draft.guesses.index,
    )
    stated = draft.values(result)
    if len(np.unique(stated[known(stated)])) < 3:
        return
    for start, stop in sorted(combinations(range(len(loose) + 1), 2), key=lambda pair: pair[0] - pair[1]):
        own = loose[start:stop]
        values = np.array([draft.values(each) for each in own])
        total, count = np.nansum(values, axis=0), known(values).sum(axis=0)
        rounding = draft.numbers(result).last_digit * 1.01 + 1e-9
        if (
            len(own) > 1
            and _mostly(np.abs(ratio(total, 1.0 * count) - stated), rounding)
            and min(map(draft.size, own)) > 0.7
        ):
            for number, each in enumerate(own, 1):
                each.read_as("elongation", "mean_of_strands", result, strand=number)
            return
        if len(own) == 2 and _mostly(np.abs(total - stated), rounding) and min(map(draft.size, own)) > 0.02:
            for end, each in zip("AB", own, strict=True):
                each.read_as("elongation", "sum_of_ends", result, end=end)
            return


def _mostly(errors: np.ndarray, allowed: float) -> bool:
    errors = errors[known(errors)]
    return len(errors) > 2 and (errors > allowed).sum() <= len(errors) // 4


def settle_parts(draft: Draft, result: Guess | None) -> list[Guess]:
    """Keep one elongation for each end and strand that has no readings. Returns those."""
    with_readings = {(each.meaning.end, each.meaning.strand) for each in draft.of("reading")}
    has_parts_across = any(is_a_part(each) for each in draft.of("elongation"))
    places: dict[tuple[str, int], list[Guess]] = {}
    for each in draft.of("elongation"):
        if each is result:
            continue
        is_each_runs = (
            result is not None
            and not has_parts_across
            and each.content.is_numbers
            and result.content.is_numbers
            and draft.scope_of(each) != EACH_TENDON == draft.scope_of(result)
        )
        place = (each.meaning.end if each.meaning.end in ("A", "B") else "", each.meaning.strand)
        if (is_a_part(each) or is_each_runs or each.is_fixed) and (
            place not in with_readings or result is None or each.is_exact
        ):
            places.setdefault(place, []).append(each)
        else:
            _demote(draft, each, result)
    parts = []
    for own, best in zip(places.values(), _best_parts(draft, list(places.values()), result), strict=True):
        parts.append(best)
        if not best.is_exact:
            best.read_as(
                "elongation",
                shares=span_of(best),
                level="",
                stage=seating_basis(best),
                end="" if best.meaning.end == EACH_END else best.meaning.end,
            )
        for each in own:
            if each is not best:
                _demote(draft, each, best)
    for each in draft.of(MARK) if parts else ():
        if not each.is_given:
            each.read_as(UNKNOWN)
    return parts


def _best_parts(draft: Draft, rivals: list[list[Guess]], result: Guess | None) -> tuple[Guess, ...]:
    """One of each place's rivals: for two ends, the pair that adds up to the result; else the likeliest by words."""

    def merit(guess: Guess) -> tuple[object, ...]:
        return guess.is_fixed, guess.meaning.stage != INITIAL, result_rank(guess), guess.words.has("elongation")

    by_words = tuple(max(own, key=merit) for own in rivals)
    are_ends = [own[0].meaning.end for own in rivals] in (["A", "B"], ["B", "A"])
    if not (are_ends and result and result.content.is_numbers) or any(each.is_fixed for each in by_words):
        return by_words

    def adds_up(pair: tuple[Guess, ...]) -> bool:
        total = np.nansum([draft.by_tendon(each) for each in pair], axis=0)
        return abs(middle(ratio(total, draft.by_tendon(result))) - 1) < 0.003

    return next(filter(adds_up, (by_words, *product(*rivals))), by_words)


def _demote(draft: Draft, guess: Guess, chosen: Guess | None) -> None:
    if guess.is_exact:
        return
    if (
        guess.meaning.stage == SEATED
        and chosen
        and chosen.meaning.stage != SEATED
        and 0.7 < middle(ratio(draft.by_tendon(guess), draft.by_tendon(chosen))) <= 1
    ):
        guess.read_as("seated_elongation", stage="")
    elif guess.content.is_empty or guess.is_given:
        guess.read_as(IGNORE, "from_the_readings")
    else:
        guess.read_as(UNKNOWN, "second_elongation")
