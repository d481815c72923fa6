"""Which elongation is the sheet's result, and by what recipe it follows from the rest."""

import numpy as np

from stressfield.arrays import ratio
from stressfield.intake.propose.basis import RESULTS, seating_basis, span_of
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.deviation import Deviation, result_rank
from stressfield.intake.propose.draft import Draft, Guess, evidence, middle
from stressfield.intake.propose.loads import first_share
from stressfield.intake.propose.parts import find_parts, is_a_part, settle_parts
from stressfield.intake.propose.recipes import Search, find_from_loose_numbers, find_recipe
from stressfield.intake.schema.tables import MARK, MEASUREMENTS, WORKING
from stressfield.intake.template.formula import (
    DIFFERENCE,
    EACH_TENDON,
    ELONGATIONS,
    LAST_READING,
    SEATED_DIFFERENCE,
    Formula,
)
from stressfield.intake.template.meaning import (
    FINAL,
    IGNORE,
    INITIAL,
    PERHAPS_WITH_JACK,
    SEATED,
    TOTAL,
    UNSEATED,
    WITH_JACK,
)

_LIKE_A_RESULT = {DIFFERENCE: (0.45, 1.3), SEATED_DIFFERENCE: (0.45, 1.3), LAST_READING: (0.85, 1.15)}


def find_measurement(draft: Draft, identity: Deviation | None) -> None:
    """Where no words name the measurement, the deviation does; else a length of the design value's size may be it."""
    for each in draft.of("site_elongation") if not draft.of(*MEASUREMENTS) else ():
        if not each.is_fixed:  # in plain words, "Site elongation" is what was measured on site
            each.read_as("elongation", "words")
    if identity and identity.measured.column not in ("elongation", "reading"):
        measured = identity.measured
        had_words = measured.words.has("elongation", "actual", "total", "mean", "net") or bool(draft.of(*MEASUREMENTS))
        measured.read_as("elongation", "deviation_numerator", identity.deviation)
        if not had_words:
            draft.ask("no_word_for_measurement", [measured], "read_so")
    elif not draft.of(*MEASUREMENTS, *RESULTS) and draft.kind == "log":
        alike = [each for each in draft.unexplained() if 0.75 < draft.size(each) < 1.25]
        if len(alike) == 1:
            alike[0].read_as("elongation", "size_of_design")
            draft.ask("no_word_for_measurement", alike, "read_so")


def settle_result(draft: Draft, identity: Deviation | None) -> None:
    """Leave the readings, or the ends and strands, as the measurement, and the sheet's result beside them."""
    if draft.of(*RESULTS):
        _find_missing_recipes(draft)
        return _set_aside_others(draft)
    result = _choose_result(draft, identity)
    if result and not draft.of("reading"):
        find_parts(draft, result)
    parts = settle_parts(draft, result)
    if result is None:
        return _settle_ends_results(draft)
    if result.is_exact or (result.is_given and not parts):
        return None
    if _are_misread(draft, result):
        for each in draft.of(*MEASUREMENTS):
            if each is not result:
                each.read_as(UNKNOWN, "values_disagree")
        parts = []
        draft.ask("result_does_not_follow", [result], "judge_as_written")
    if not parts and not draft.of("reading", MARK):
        result.read_as("elongation", shares=span_of(result), level="", stage=seating_basis(result))
        return _explain_lone_result(draft, result)
    is_a_mean = (bool(draft.of("strand_number")) and draft.scope_of(result) == EACH_TENDON) or any(
        each.meaning.strand for each in parts
    )
    result.read_as("site_elongation", shares=span_of(result), level="", stage=seating_basis(result))
    recipe = find_recipe(draft, result) if result.content.is_numbers else None
    if recipe:
        _adopt(draft, result, recipe, is_a_mean)
    elif draft.of(MARK) and not parts and not _is_a_copied_mark(draft, result):
        # The marks are not what it comes from, so it is judged as it stands.
        for each in draft.of(MARK):
            each.read_as(UNKNOWN if not each.is_given else MARK)
        result.read_as("elongation" if not draft.of(MARK) else result.column)
        _explain_lone_result(draft, result)
    return None


def _is_a_copied_mark(draft: Draft, result: Guess) -> bool:
    """Whether the result is about the final mark, with the first one not taken off."""
    finals = [each for each in draft.of(MARK) if each.meaning.stage != INITIAL]
    total = np.nansum([draft.by_tendon(each) for each in finals], axis=0)
    return abs(middle(ratio(total, draft.by_tendon(result))) - 1) < 0.04


def _are_misread(draft: Draft, result: Guess) -> bool:
    """Whether the readings or ends give nothing like the result on any of several tendons. Then we misread them."""
    others = [each for each in draft.of(*MEASUREMENTS) if each is not result]
    if (
        not others
        or any(each.is_fixed or each.content.is_empty for each in others)
        or not 0.85 < draft.size(result) < 1.15
    ):
        return False
    meaning, result.meaning = result.meaning, result.meaning._replace(column="site_elongation")
    search = Search(draft, draft.worksheet(), result)
    is_like_it = False
    for each in search.reductions():
        least, most = _LIKE_A_RESULT.get(each.operation, (0.7, 1.4))
        size = ratio(search.value(each), search.stated)
        is_like_it |= bool(((size > least) & (size < most)).any())
    result.meaning = meaning
    return search.has_evidence and not is_like_it


def _find_missing_recipes(draft: Draft) -> None:
    """A result that the user has named is still checked against the sheet's readings."""
    for each in draft.of("worked_elongation"):
        if each.name not in draft.formulas and each.content.is_numbers and (recipe := find_recipe(draft, each)):
            draft.formulas[each.name] = recipe
            for term in _guesses_in(draft, recipe):
                if term.column in (UNKNOWN, "deduction") and not term.is_fixed:
                    term.read_as(WORKING, "in_the_recipe", each, end="", stage="", shares=(), level="")


def _set_aside_others(draft: Draft) -> None:
    """The template has named the result, so a further elongation is something new."""
    for each in draft.of("elongation"):
        if not each.is_fixed and draft.given.is_confirmed:
            each.read_as(UNKNOWN, "not_known")


def _choose_result(draft: Draft, identity: Deviation | None) -> Guess | None:
    whole = [each for each in draft.of("elongation") if not is_a_part(each)]
    if (
        identity
        and identity.measured in whole
        and not any(each.is_fixed for each in whole if each is not identity.measured)
    ):
        if not identity.measured.is_fixed:
            identity.measured.read_as("elongation", "deviation_numerator", identity.deviation)
        return identity.measured
    for each in whole:
        is_one_stage = bool(each.meaning.stroke) or (
            each.meaning.is_at_a_step
            and each.meaning.stage not in (SEATED, UNSEATED, FINAL)
            and each.meaning.shares != (1.0,)
        )
        if is_one_stage and not (draft.of("reading") and each.words.has("actual")) and not each.is_exact:
            each.read_as(IGNORE if each.is_given else UNKNOWN, "one_stage_only")
    whole = [each for each in whole if each.column == "elongation"]
    ends = {each.meaning.end for each in draft.of("elongation") if each.meaning.end in ("A", "B")}
    plain = [each for each in whole if each.meaning.end != TOTAL and not each.content.is_empty]
    if len(ends) == 1 and len(plain) == len(whole) == 1 and not draft.of("reading") and not plain[0].is_exact:
        draft.ask(
            "total_or_other_end",
            [plain[0], next(each for each in draft.of("elongation") if each.meaning.end in ends)],
            None,
        )
    is_after_seating = any(each.meaning.stage == SEATED for each in draft.of("design_elongation"))

    def merit(guess: Guess) -> tuple[object, ...]:
        is_for_the_tendon = guess.content.is_numbers and draft.scope_of(guess) == EACH_TENDON
        return (
            is_after_seating and guess.meaning.stage == SEATED,
            result_rank(guess)[:3],
            is_for_the_tendon,
            result_rank(guess),
            draft.guesses.index(guess),
        )

    return max(whole, key=merit, default=None)


def _settle_ends_results(draft: Draft) -> None:
    """With no total, each end's own result beside its readings is the sheet's."""
    with_readings = {each.meaning.end for each in draft.of("reading")}
    results = [each for each in draft.of("elongation") if each.meaning.end in with_readings and not each.is_exact]
    for each in results:
        each.read_as("site_elongation")
    recipes = [find_recipe(draft, each) for each in results]
    if len(results) == len(with_readings) and all(recipes) and not draft.of("elongation"):
        for each, recipe in zip(results, recipes, strict=True):
            if recipe:
                _adopt(draft, each, recipe, is_a_mean=bool(each.meaning.strand))


def _adopt(draft: Draft, result: Guess, recipe: Formula, is_a_mean: bool) -> None:
    """A result that a recipe reproduces is judged as the sheet states it, on the basis that the recipe shows."""
    base = recipe.terms[0]
    terms = _guesses_in(draft, recipe)
    if not result.is_given:
        result.evidence = evidence("recipe", formula=recipe)
    draft.formulas[result.name] = recipe
    for each in terms:
        if each.column in (UNKNOWN, "deduction") and not each.is_fixed:
            each.read_as(WORKING, "in_the_recipe", result, end="", stage="", shares=(), level="")
    is_plain = (
        len(recipe.terms) == 1 and base.factor == 1 and (base.operand.operation == ELONGATIONS or bool(draft.of(MARK)))
    )
    leaves_out_draw_in = any(
        each not in terms and np.nanmax(draft.values(each), initial=0) > 0 for each in draft.in_table("dead_end")
    )
    if is_plain or leaves_out_draw_in or (is_a_mean and len(recipe.terms) == 1):
        return None
    if is_a_mean:
        return _judge_the_mean_alone(draft, result)
    result.read_as("worked_elongation")
    is_seated = base.operand.operation == SEATED_DIFFERENCE or any(
        each.column in ("measured_seating", "seating") and term.factor < 0
        for each, term in zip(terms, recipe.terms[1:], strict=False)
    )
    if is_seated:
        result.read_as(result.column, stage=SEATED)
    if draft.of("reading"):
        _set_basis_of_readings(draft, result, recipe, terms)
    return None


def _judge_the_mean_alone(draft: Draft, result: Guess) -> None:
    """The strands' values are before the sheet's deductions, so they cannot be set against the design value."""
    draft.ask("strands_before_deductions", [result], None)


def _guesses_in(draft: Draft, recipe: Formula) -> list[Guess]:
    by_name = {each.name: each for each in draft.guesses if each.content.is_numbers}
    return [by_name[term.operand.name] for term in recipe.terms if term.operand.name]


def _set_basis_of_readings(draft: Draft, result: Guess, recipe: Formula, terms: list[Guess]) -> None:
    base = recipe.terms[0]
    adds_a_zero = any(term.factor > 0 for term in recipe.terms[1:]) or base.factor > 1.05
    start = first_share(draft)
    if base.operand.operation in (DIFFERENCE, SEATED_DIFFERENCE) and not adds_a_zero and 0.02 <= start <= 0.5:
        result.read_as(result.column, shares=(start, 1.0))
    else:
        result.read_as(result.column, shares=())
    takes_off_the_jack = any(each.words.has("jack_stretch", "grip_length", "deduction", "jack") for each in terms)
    if not takes_off_the_jack and base.operand.operation != SEATED_DIFFERENCE:
        result.read_as(result.column, detail=WITH_JACK)
        for each in draft.of("design_elongation"):
            if not (each.is_fixed or each.meaning.detail):
                each.read_as(each.column, detail=PERHAPS_WITH_JACK)


def _explain_lone_result(draft: Draft, result: Guess) -> None:
    """With no readings that we can reduce, the result is the measurement, and its own sum is still checked."""
    recipe = find_from_loose_numbers(draft, result) if draft.unexplained() and result.content.is_numbers else None
    if recipe is None or result.column != "elongation":
        return
    draft.formulas[result.name] = recipe
    for each, term in zip(_guesses_in(draft, recipe), recipe.terms, strict=True):
        if each.column in ("measured_seating", "seating") and term.factor < 0:
            result.read_as(result.column, stage=SEATED)
        elif each.column != "measured_seating" and not each.is_fixed:
            each.read_as(WORKING, "in_the_recipe", result, end="", stage="", shares=(), level="")
