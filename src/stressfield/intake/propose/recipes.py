"""Finding the formula by which a sheet works out one of its values from the others."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, known, otherwise
from stressfield.intake.extract.worksheet import Numbers, Worksheet
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.schema.tables import LEVELS, MARK
from stressfield.intake.template.formula import (
    DIFFERENCE,
    EACH_ROW,
    ELONGATIONS,
    FIRST,
    LAST_READING,
    RISE,
    SEATED_DIFFERENCE,
    STEP,
    SUM,
    VALUE,
    WITH_A_ZERO,
    Formula,
    Operand,
    Term,
)

_MOST_GROUPS = 60  # that are searched
_MOST_ADJUSTMENTS, _MOST_OPERANDS = 7, 24
# What a reading from 10, 15, 20, 25, 30 or 50 % of the force is multiplied by.
_USUAL_FACTORS = (1 / 0.9, 1 / 0.85, 1.25, 1 / 0.75, 1 / 0.7, 2.0)
_TAKEN_OFF = ("deduction", "dead_end", "dead_end_seating", "measured_seating", "seating")

Terms = tuple[Term, ...]


class _Fit(NamedTuple):
    misses: int
    cost: float
    terms: Terms


class Search:
    """Formulas for one target, tried on the groups in which it has a value."""

    def __init__(self, draft: Draft, sheet: Worksheet, target: Guess) -> None:
        self.draft, self.sheet, self.target = draft, sheet, target
        self.numbers: Numbers = draft.numbers(target)
        self.scope = draft.scope_of(target)
        stated = sheet.value(Operand(VALUE, target.name), self.scope)
        self.groups = np.flatnonzero(known(stated))[:_MOST_GROUPS]
        self.stated = stated[self.groups]
        self.allows_misses = True
        self._values: dict[Operand, FloatArray] = {}

    @property
    def has_evidence(self) -> bool:
        """With fewer than three different values, some formula would fit by chance."""
        return len(np.unique(self.stated)) >= 3

    def value(self, operand: Operand) -> FloatArray:
        """In the groups that are searched."""
        if operand not in self._values:
            self._values[operand] = self.sheet.value(operand, self.scope)[self.groups]
        return self._values[operand]

    def best(self, candidates: Iterator[Terms] | Sequence[Terms]) -> Formula | None:
        """The one that fits the most groups, and then the nearest and shortest. A quarter may be wrong."""
        fits = [fit for terms in candidates if (fit := self._fit(terms))]
        return Formula(self.scope, min(fits, key=lambda fit: fit[:2]).terms) if fits else None

    def _fit(self, terms: Terms) -> _Fit | None:
        base = self.value(terms[0].operand)
        ours = terms[0].factor * base
        for factor, operand in terms[1:]:
            ours = ours + factor * otherwise(self.value(operand), 0.0)
        error = np.abs(ours - self.stated)
        count = int(known(base).sum())
        is_near = error < 0.03 * np.abs(self.stated) + 0.004
        allowed_misses = count // 4 if count > 3 or len(terms) > 1 else count // 3
        allowed_misses = allowed_misses if self.allows_misses else 0
        if 2 * count < len(base) or not count or count - is_near.sum() > allowed_misses:
            return None
        tolerance = self.sheet.tolerance(self.numbers, Formula(self.scope, terms))[self.groups]
        is_inside = error <= tolerance
        if count - is_inside.sum() > allowed_misses or not is_inside.any():
            return None
        length = len(terms) - 1 + (abs(terms[0].factor) != 1)
        return _Fit(count - int(is_inside.sum()), float(np.mean((error / tolerance)[is_inside])) + 0.12 * length, terms)

    def reductions(self) -> list[Operand]:
        """What can be worked out from the readings, or from the ends and strands."""
        draft, end = self.draft, self.target.meaning.end
        end = end if end in ("A", "B") else ""
        readings = draft.of("reading") or draft.of(MARK)
        if not readings:
            return [Operand(ELONGATIONS, end=end)] if draft.of("elongation") else []
        ends = [end] if end or self.scope != EACH_ROW else [""]
        if self.target.column == "" and not end and any(each.meaning.end == "B" for each in readings):
            ends += ["A", "B"]
        levels = [
            level for level in LEVELS if draft.of(level, "stage") or any(each.meaning.is_at_a_step for each in readings)
        ]
        plain = [
            Operand(name, level=level, end=each)
            for each in ends
            for name in (DIFFERENCE, LAST_READING, SEATED_DIFFERENCE)
            for level in _with_values(self, levels, each)[:1] or [""]
        ]
        return [
            Operand(name, level=level, end=each)
            for name in WITH_A_ZERO
            for each in ends
            for level in _with_values(self, levels, each)
        ] + plain

    def parts_of(self, guess: Guess) -> list[Operand]:
        """The operands that one series offers."""
        has_rows = self.draft.scope_of(guess) == EACH_ROW
        parts: tuple[str, ...]
        if self.scope == EACH_ROW:
            parts = (VALUE, STEP, RISE, FIRST) if has_rows else (VALUE,)
        else:
            parts = (VALUE, SUM, RISE, FIRST) if has_rows else (VALUE, FIRST)
        operands = [Operand(part, guess.name) for part in parts]
        return [
            each
            for index, each in enumerate(operands)
            if not any(
                np.array_equal(self.value(each), self.value(other), equal_nan=True) for other in operands[:index]
            )
        ]

    def size(self, operand: Operand) -> float:
        """As a fraction of the target."""
        return middle(np.abs(self.value(operand)) / np.where(self.stated != 0, np.abs(self.stated), np.nan))


def _with_values(search: Search, levels: Sequence[str], end: str) -> list[str]:
    return [level for level in levels if known(search.value(Operand(WITH_A_ZERO[0], level=level, end=end))).any()]


def _adjustments(search: Search, guesses: Sequence[Guess]) -> list[list[Term]]:
    """For each small length, the ways that it may enter a result. One in a title may stand for both ends."""
    found = []
    for guess in guesses:
        is_named = guess.column in _TAKEN_OFF or bool(guess.words.concepts - {"filler"})
        operand = Operand(VALUE, guess.name)
        if guess is search.target or not (is_named or search.has_evidence) or not 0 < search.size(operand) < 0.55:
            continue
        factors = (-1, -2) if guess.column in _TAKEN_OFF else (1, -1, -2)
        found.append(
            [Term(factor, operand) for factor in (*factors, *((1,) if guess.column == "measured_seating" else ()))]
        )
    return found[:_MOST_ADJUSTMENTS]


def _adjusted(bases: Sequence[Term], adjustments: Sequence[Sequence[Term]], count: int) -> Iterator[Terms]:
    for base, chosen in product(bases, combinations(adjustments, count)):
        if all(ways[0].operand != base.operand for ways in chosen):
            yield from ((base, *terms) for terms in product(*chosen))


def find_recipe(draft: Draft, result: Guess) -> Formula | None:
    """How the sheet's result follows from its readings or its ends, with each deduction."""
    search = Search(draft, draft.worksheet(), result)
    reductions = [each for each in search.reductions() if 0.3 < search.size(each) < 1.6]
    # A position on a ram or a ruler is no elongation, unless the readings themselves start from zero.
    counts_from_zero = any(each.words.has("elongation") for each in draft.of("reading", MARK))
    most = max((search.size(each) for each in reductions if each.operation != LAST_READING), default=np.inf)
    reductions = [each for each in reductions if counts_from_zero or search.size(each) < 1.04 * most]
    adjustments = _adjustments(
        search, [each for each in draft.of(*_TAKEN_OFF) if each.content.is_numbers] + draft.unexplained()
    )
    bases = [Term(1, each) for each in reductions]
    if not any(each.operation in WITH_A_ZERO for each in reductions):
        bases += [Term(factor, each) for each in reductions for factor in _USUAL_FACTORS]
    for counts in ((0, 1, 2), (3,)):
        candidates = (terms for count in counts for terms in _adjusted(bases, adjustments, count))
        if found := search.best(terms for terms in candidates if not _adds_too_much(search, terms, reductions)):
            return found
    return search.best(_scaled(search, reductions, 0.95, 1.05))


def _adds_too_much(search: Search, terms: Terms, reductions: Sequence[Operand]) -> bool:
    """A zero correction that is typed in must be about what the readings themselves give."""
    added = [term for term in terms[1:] if term.factor > 0]
    with_a_zero = [search.size(each) for each in reductions if each.operation in WITH_A_ZERO]
    total = search.size(terms[0].operand) + sum(search.size(term.operand) for term in added)
    return bool(added and with_a_zero and total > 1.04 * max(with_a_zero) + 0.02)


def _scaled(search: Search, operands: Sequence[Operand], lowest: float, highest: float) -> list[Terms]:
    """A constant times one operand. Any constant fits one value, so it must be in the heading or hold for several."""
    words = search.target.words
    in_heading = [*words.shares, *([1 + words.offset, abs(words.offset)] if words.offset == words.offset != 0 else [])]
    found: list[Terms] = []
    for operand in operands:
        values = search.value(operand)
        factor = round(middle(search.stated / np.where(values != 0, values, np.nan)), 4)
        is_shown = len(np.unique(values[known(values)])) >= 3 or (
            len(search.stated) > 2 and abs((200 * factor + 0.5) % 1 - 0.5) < 0.2 and len(np.unique(values)) > 1
        )
        factors = [*in_heading, *([factor] if is_shown and lowest < factor < highest else [])]
        found += [(Term(each, operand),) for each in factors]
    return found


def find_working(
    draft: Draft, sheet: Worksheet, target: Guess, accounted: Sequence[Guess], allows_constants: bool
) -> Formula | None:
    """How a value follows from those that are accounted for. The shortest formulas are tried first."""
    search = Search(draft, sheet, target)
    reductions = search.reductions() if search.scope != EACH_ROW else []
    operands = [*reductions, *(part for each in accounted if each is not target for part in search.parts_of(each))]
    operands = [each for each in operands if known(search.value(each)).any()]
    if found := search.best([(Term(1, each),) for each in operands]):
        return found
    search.allows_misses = len(search.stated) > 5  # on fewer, so many formulas are tried that one nearly fits
    if not (search.has_evidence or target.words.concepts - {"filler"} or target.words.shares):
        return None
    operands = _distinct(search, operands)[:_MOST_OPERANDS]
    pairs = [(Term(1, a), Term(sign, b)) for a, b in permutations(operands, 2) for sign in (1, -1)]
    if found := search.best([*_scaled(search, operands, 0, 0), *pairs]):
        return found
    if not allows_constants:
        return None
    if not search.has_evidence:
        return search.best(_scaled(search, operands, 0.01, 2.1))
    large = [Term(1, each) for each in operands if search.size(each) > 0.4]
    small = [[Term(sign, each) for sign in (1, -1)] for each in operands if search.size(each) <= 0.6]
    return search.best(_scaled(search, operands, 0.01, 2.1)) or search.best(_triples(large, small, operands))


def _triples(large: Sequence[Term], small: Sequence[Sequence[Term]], operands: Sequence[Operand]) -> Iterator[Terms]:
    yield from _adjusted(large[:10], small[:8], 2)
    for a, b, c in permutations(operands[:9], 3):
        yield Term(1, a), Term(-1, b), Term(-1, c)
        yield Term(1, a), Term(1, b), Term(-2, c)


def _distinct(search: Search, operands: Sequence[Operand]) -> list[Operand]:
    return list({search.value(each).round(5).tobytes(): each for each in reversed(operands)}.values())[::-1]


def find_from_loose_numbers(draft: Draft, result: Guess) -> Formula | None:
    """A result from numbers that have no meaning of their own: two marks, a gross value, or stages that add up."""
    search = Search(draft, draft.worksheet(), result)
    loose = [each for each in draft.unexplained() if each is not result]
    operands = [Operand(VALUE, each.name) for each in loose if search.has_evidence or each.words.concepts][:12]
    adjustments = _adjustments(search, [each for each in draft.of(*_TAKEN_OFF) if each.content.is_numbers] + loose)
    bases = [Term(1, each) for each in operands if search.size(each) > 0.4]
    differences = [(Term(k, a), Term(-k, b)) for a, b in permutations(operands, 2) for k in (1, *_USUAL_FACTORS)]
    sums = [
        tuple(Term(1, each) for each in operands[start:stop])
        for start, stop in combinations(range(len(operands) + 1), 2)
        if stop > start + 1
    ]
    if found := search.best(
        [*differences, *sums, *_adjusted(bases, adjustments, 1), *_adjusted(bases, adjustments, 2)]
    ):
        return found
    with_one_more = [
        (*terms, term)
        for terms in (*differences, *sums)
        if terms[0].factor == 1
        for ways in adjustments
        for term in ways
    ]
    first_step_again = [(Term(1, a), Term(1, b), Term(-2, c)) for a, b, c in permutations(operands[:8], 3)]
    return (
        search.best([*with_one_more, *first_step_again, *_scaled(search, [each.operand for each in bases], 0.95, 1.05)])
        if search.has_evidence
        else None
    )
