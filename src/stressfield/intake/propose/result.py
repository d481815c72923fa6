"""Which elongation is the sheet's result, what it is made of, and on what basis it is."""

from itertools import combinations, product

import numpy as np

from stressfield.arrays import known, ratio
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.deviation import Deviation, result_rank
from stressfield.intake.propose.draft import Draft, Guess, evidence, middle
from stressfield.intake.propose.places import first_share
from stressfield.intake.propose.recipes import Search, find_from_loose_numbers, find_recipe
from stressfield.intake.propose.units import note_sentences
from stressfield.intake.schema.tables import DESIGN_VALUES, MARK, MEASUREMENTS, WORKING
from stressfield.intake.template.formula import (
    DIFFERENCE,
    EACH_ROW,
    EACH_TENDON,
    ELONGATIONS,
    LAST_READING,
    SEATED_DIFFERENCE,
    Formula,
    Operand,
)
from stressfield.intake.template.meaning import (
    EACH_END,
    FINAL,
    IGNORE,
    INITIAL,
    PERHAPS_WITH_JACK,
    SEATED,
    TOTAL,
    UNSEATED,
    WITH_JACK,
    qualified,
)
from stressfield.intake.words.headings import HeadingWords, heading_words

_LIKE_A_RESULT = {DIFFERENCE: (0.45, 1.3), SEATED_DIFFERENCE: (0.45, 1.3), LAST_READING: (0.85, 1.15)}
RESULTS = ("worked_elongation", "site_elongation")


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
        _find_parts(draft, result)
    parts = _settle_parts(draft, result)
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
        result.read_as("elongation", shares=_span(result), level="", stage=_basis(result))
        return _explain_lone_result(draft, result)
    is_a_mean = (bool(draft.of("strand_number")) and draft.scope_of(result) == EACH_TENDON) or any(
        each.meaning.strand for each in parts
    )
    result.read_as("site_elongation", shares=_span(result), level="", stage=_basis(result))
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


def _span(guess: Guess) -> tuple[float, ...]:
    return guess.meaning.shares if len(guess.meaning.shares) > 1 and guess.meaning.shares[0] > 0 else ()


def _basis(guess: Guess) -> str:
    return guess.meaning.stage if guess.meaning.stage in (SEATED, UNSEATED) else ""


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


def _is_a_part(draft: Draft, guess: Guess) -> bool:
    return guess.meaning.end in ("A", "B") or bool(guess.meaning.strand)


def _choose_result(draft: Draft, identity: Deviation | None) -> Guess | None:
    whole = [each for each in draft.of("elongation") if not _is_a_part(draft, each)]
    if (
        identity
        and identity.measured in whole
        and not any(each.is_fixed for each in whole if each is not identity.measured)
    ):
        if not identity.measured.is_fixed:
            identity.measured.read_as("elongation", "deviation_numerator", identity.deviation)
        return identity.measured
    for each in whole:
        is_one_stage = (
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


def _find_parts(draft: Draft, result: Guess) -> None:
    """Neighbouring columns with no words are the ends if they add up to the result, and strands if it is their mean."""
    if any(_is_a_part(draft, each) for each in draft.of("elongation")) or draft.scope_of(result) == EACH_ROW:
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


def _settle_parts(draft: Draft, result: Guess | None) -> list[Guess]:
    """Keep one elongation for each end and strand that has no readings. Returns those."""
    with_readings = {(each.meaning.end, each.meaning.strand) for each in draft.of("reading")}
    has_parts_across = any(_is_a_part(draft, each) for each in draft.of("elongation"))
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
        if (_is_a_part(draft, each) or is_each_runs or each.is_fixed) and (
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
                shares=_span(best),
                level="",
                stage=_basis(best),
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


def settle_spans(draft: Draft, identity: Deviation | None) -> None:
    """A design value may cover only the step that is measured, such as that from 20 % to 100 %."""
    results = [each for each in draft.of("worked_elongation", "elongation") if len(each.meaning.shares) > 1]
    start = results[0].meaning.shares[0] if results else first_share(draft)
    for design in draft.of("design_elongation"):
        shares = design.meaning.shares
        if design.is_fixed:
            continue
        is_compared = bool(results) and identity is not None and identity.design is design and shares != (1.0,)
        says_so = design.words.has("measurable") or (len(shares) == 1 and abs(shares[0] + start - 1) < 0.011)
        if len(shares) > 1 and shares[0] > 0:
            continue
        if 0.02 <= start <= 0.5 and (is_compared or says_so):
            design.read_as(design.column, shares=(start, 1.0))
        elif results and not shares and identity is None and abs(draft.size(results[0]) - 1) < start / 2:
            design.read_as(design.column, shares=(start, 1.0))
            draft.ask("design_of_the_step", [design], "read_so")
        else:
            is_partial = len(shares) == 1 and shares[0] < 0.99 and not (identity and identity.design is design)
            design.read_as(design.column, shares=())
            if is_partial or (design.words.has("measurable") and not draft.of("elongation")):
                draft.ask("design_of_one_stage", [design], None)
    spans = {each.meaning.shares for each in draft.of("design_elongation")}
    for each in draft.of("min_elongation", "max_elongation") if not spans and results and identity is None else ():
        if not each.is_fixed and abs(draft.size(results[0]) - 1) < start / 2:
            each.read_as(each.column, shares=(start, 1.0))


def share_the_basis(draft: Draft, identity: Deviation | None) -> None:
    """Ends and marks are on the basis of the result that they add up to, or of the design value that they match."""
    parts = [each for each in draft.of("elongation", MARK) if not each.is_fixed]
    if not parts or draft.of("reading", "worked_elongation"):
        return
    result = next((each for each in draft.of("site_elongation") if each.name in draft.formulas), None)
    for each in parts if result and _basis(result) else ():
        if result and not _basis(each) and each.meaning.stage != INITIAL:
            each.read_as(each.column, stage=_basis(result))
    if any(map(_span, parts)):
        return
    design = next((each for each in draft.of(*DESIGN_VALUES) if _span(each)), None)
    span = _span(result) if result else ()
    if design and not span and not any(each.words.has("projected", "corrected") for each in (*parts, result) if each):
        is_compared = identity is not None and identity.design is design
        measured = draft.worksheet().value(Operand(DIFFERENCE), EACH_TENDON)
        is_alike = abs(middle(ratio(measured, draft.design_by_tendon())) - 1) < _span(design)[0] / 2
        span = _span(design) if is_compared or is_alike else ()
        if not is_compared:
            parts[-1].read_as(parts[-1].column, shares=span)
            draft.ask("measured_over_the_step", [parts[-1], design], "read_so")
    for each in parts if span else ():
        each.read_as(each.column, shares=span)


def basis_from_notes(draft: Draft) -> None:
    """Such as "Extensions are measured after lock-off", or "Elongations are from 20 % to 100 % of the force"."""
    said = [heading_words(sentence, draft.vocabulary) for _, sentence in note_sentences(draft)]
    measured = [each for each in draft.of("elongation") if not each.is_fixed and not draft.of("reading")]
    designed = [each for each in draft.of(*DESIGN_VALUES) if not each.is_fixed]
    if not any(_basis(each) for each in draft.of("elongation", *RESULTS, *DESIGN_VALUES)):
        of_both = [each for each in said if each.has("actual")]
        of_design = [each for each in said if each.has("design") and each.has("elongation") and not each.has("actual")]
        for guesses, sentences in ((measured, of_both), (designed, of_design)):
            stages = {qualified("", each).stage for each in sentences} & {SEATED, UNSEATED}
            for each in guesses if len(stages) == 1 else ():
                each.read_as(each.column, stage=next(iter(stages)))
    spans = {each.shares for each in said if _says_where_it_starts(each)}
    if len(spans) == 1 and measured and designed and not (draft.formulas or any(map(_span, (*measured, *designed)))):
        span, size = spans.pop(), draft.size(measured[-1])
        for each in measured:
            each.read_as(each.column, shares=span)
        if size > 1 - span[0] / 2:
            for each in designed:
                each.read_as(each.column, shares=span)
            draft.ask("design_of_the_step", designed[:1], "read_so")


def _says_where_it_starts(note: HeadingWords) -> bool:
    is_a_span = len(note.shares) == 2 and 0.02 <= note.shares[0] <= 0.5 and note.shares[1] == 1
    return is_a_span and note.has("elongation") and not note.has("projected", "corrected", "correction")
