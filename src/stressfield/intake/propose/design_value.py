"""Which of a sheet's numbers is the design value, what its limits are, and what it covers."""

import numpy as np

from stressfield.arrays import known, otherwise, ratio
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.deviation import Deviation, design_rank
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.schema.tables import DESIGN_VALUES, MEASUREMENTS
from stressfield.intake.template.formula import DIFFERENCE, EACH_RUN, EACH_TENDON, ELONGATIONS, Operand
from stressfield.intake.template.meaning import (
    EACH_END,
    FINAL,
    IGNORE,
    PERHAPS_WITH_JACK,
    SEATED,
    TOTAL,
    UNSEATED,
    WITH_JACK,
)

_SAME = 0.015  # two design values nearer than this give the same verdicts
_MOST_IN_THE_JACK = 0.02  # m


def settle_design(draft: Draft, identity: Deviation | None) -> Guess | None:
    """Leave one design value, or one for each end. Returns the first."""
    if identity and identity.design.column != "design_elongation":
        had_words = identity.design.words.has("design", "amended", "corrected")
        identity.design.read_as("design_elongation", "deviation_divisor", identity.deviation)
        if not had_words:
            draft.ask("no_word_for_design", [identity.design], "read_so")
    rivals = draft.of("design_elongation")
    whole = [each for each in rivals if each.meaning.end not in ("A", "B") and not each.content.is_empty]
    if not whole:
        return _settle_by_end(draft, rivals)
    by_arithmetic = identity.design if identity and identity.design in whole else None
    fixed = [each for each in whole if each.is_fixed]
    chosen = fixed[0] if fixed else by_arithmetic or max(whole, key=lambda each: (design_rank(each), not each.is_field))
    if chosen is by_arithmetic and identity and not chosen.is_fixed:
        chosen.read_as(chosen.column, "deviation_divisor", identity.deviation)
    for each in rivals:
        if each is not chosen and not (each.is_fixed and each in whole):
            is_settled = (chosen is by_arithmetic or chosen.is_fixed) and not draft.is_new(each)
            _demote(draft, each, chosen, is_settled)
    if not chosen.is_fixed:
        stage = (
            chosen.meaning.stage
            if chosen.meaning.stage in (SEATED, UNSEATED)
            or chosen.evidence.code == "at_each_step"
            or draft.scope_of(chosen) not in (EACH_TENDON, EACH_RUN)
            else ""
        )
        chosen.read_as(chosen.column, stage=stage, level="")
    _allow_for_the_steel(draft, chosen, [each for each in whole if each is not chosen])
    return chosen


def _settle_by_end(draft: Draft, rivals: list[Guess]) -> Guess | None:
    for end in ("A", "B"):
        own = [each for each in rivals if each.meaning.end == end]
        for each in own:
            if each is not max(own, key=design_rank) and not each.is_fixed:
                each.read_as(UNKNOWN, "not_known")
    return next(iter(draft.of("design_elongation")), None)


def _demote(draft: Draft, rival: Guess, chosen: Guess, is_settled: bool) -> None:
    if rival.content.is_empty or (rival.is_given and rival.meaning.end in ("A", "B")):
        rival.read_as(IGNORE, "other_is_used", chosen)
        return
    apart = np.nanmax(
        np.abs(ratio(draft.by_tendon(rival, first=True), draft.by_tendon(chosen, first=True)) - 1), initial=0
    )
    is_a_part = rival.meaning.end in ("A", "B", EACH_END) or rival.meaning.shares not in ((), (1.0,)) or apart > 0.3
    is_amended = chosen.words.has("amended", "corrected") and apart < 0.08
    if is_a_part and not _could_be_a_limit(draft, rival, chosen):
        rival.read_as(IGNORE if rival.meaning.end or rival.meaning.shares else UNKNOWN, "other_is_used", chosen)
    elif is_a_part:
        rival.read_as(UNKNOWN, "not_known")
    else:
        rival.read_as(IGNORE, "other_is_used", chosen)
        if not (is_settled or is_amended or apart <= _SAME):
            draft.ask("two_design_values", [chosen, rival], None)


def _could_be_a_limit(draft: Draft, guess: Guess, design: Guess) -> bool:
    return bool(guess.meaning.shares) and 0.84 < guess.meaning.shares[-1] < 1.16


def _allow_for_the_steel(draft: Draft, design: Guess, others: list[Guess]) -> None:
    """A "modified" value is the drawing's, already corrected for the coil. That must not be done twice."""
    if not design.words.has("amended", "corrected") or design.is_exact:
        return
    correction = np.ones(len(draft.design_by_tendon()))
    for column in ("strand_area", "modulus"):
        nominal, actual = draft.of(column), draft.of(f"actual_{column}")
        if nominal and actual:
            correction *= otherwise(ratio(*(draft.by_tendon(each[0], first=True) for each in (nominal, actual))), 1.0)
    has_steel = bool(draft.of("actual_strand_area", "actual_modulus"))
    for each in draft.of("actual_strand_area", "actual_modulus"):
        if not each.is_given:
            each.read_as(IGNORE, "already_allowed_for", design)
    in_the_jack = [
        each for each in draft.of("deduction") if each.words.has("jack_stretch", "grip_length") and not each.is_fixed
    ]
    if design.is_given:
        return
    if not others or not (has_steel or in_the_jack):
        design.read_as(design.column, detail=PERHAPS_WITH_JACK if draft.of("grip_length") else "")
        return
    stated = draft.by_tendon(design, first=True)
    drawn = min(others, key=lambda each: (each.words.has("amended", "corrected"), each.meaning.end == EACH_END))
    ends = 2 if drawn.meaning.end == EACH_END and design.meaning.end == TOTAL else 1
    extra = stated - ends * draft.by_tendon(drawn, first=True) * correction
    rounding = draft.numbers(design).last_digit + 0.002 * stated
    if np.nanmin(extra + rounding, initial=0) < 0 or np.nanmax(extra - rounding, initial=0) > _MOST_IN_THE_JACK:
        draft.ask("modified_does_not_follow", [design, drawn], None)
    elif middle(extra - rounding) > 0:
        design.read_as(design.column, "includes_the_jack", drawn, detail=WITH_JACK)
        for each in in_the_jack:
            each.read_as(IGNORE, "already_allowed_for", design)


def settle_limits(draft: Draft, design: Guess | None) -> None:
    """A minimum and a maximum lie either side of the design value, in a fixed proportion to it."""
    limits = [
        each for each in draft.of("min_elongation", "max_elongation") if not each.is_fixed and each.content.is_numbers
    ]
    for each in limits:
        size = draft.size(each, first=True) if design else 1.0
        is_on_its_side = 0.7 < size < 1.001 if each.column == "min_elongation" else 0.999 < size < 1.3
        is_alone = each.column == "max_elongation" and not (
            draft.of("min_elongation") or each.words.has("design", "tolerance") or each.words.offset
        )
        if each.meaning.end in ("A", "B") and design and design.meaning.end not in ("A", "B"):
            each.read_as(UNKNOWN, "values_disagree")
        elif is_alone and not draft.of(*MEASUREMENTS):
            each.read_as("elongation")
        elif not (is_on_its_side or np.isnan(size)) or (is_alone and not _is_in_proportion(draft, each)):
            each.read_as(UNKNOWN, "values_disagree")
        else:
            each.read_as(each.column, shares=(), stage=design.meaning.stage if design else "")
    if design is None or draft.of("min_elongation", "max_elongation"):
        return
    multiples = [each for each in draft.of("elongation") if _is_a_multiple(draft, each)]
    candidates = [each for each in (*draft.unexplained(), *multiples) if _is_in_proportion(draft, each)]
    sizes = {each: draft.size(each, first=True) for each in candidates}
    low = [each for each, size in sizes.items() if 0.84 < size < 0.975]
    high = [each for each, size in sizes.items() if 1.025 < size < 1.16]
    if len(low) == len(high) == 1:
        low[0].read_as("min_elongation", "around_the_design", design, shares=())
        high[0].read_as("max_elongation", "around_the_design", design, shares=())


def _is_a_multiple(draft: Draft, guess: Guess) -> bool:
    """Such as "0.95 A0": its heading has a factor and no word, and its values are that times the design value."""
    shares = guess.meaning.shares
    is_bare = len(shares) == 1 and not (guess.is_fixed or guess.words.concepts - {"filler", "elongation"})
    return is_bare and guess.content.is_numbers and abs(draft.size(guess, first=True) - shares[0]) < 0.005


def _is_in_proportion(draft: Draft, guess: Guess) -> bool:
    design = draft.design_by_tendon()
    values = draft.by_tendon(guess, first=True)
    off = np.abs(values - draft.size(guess, first=True) * design)
    return bool(
        known(off).any() and np.nanmax(off) <= 1.1 * draft.numbers(guess).last_digit + 0.001 * np.nanmax(design)
    )


def settle_total_or_each_end(draft: Draft, design: Guess | None, identity: Deviation | None) -> None:
    """Written on the row of each end, a design value may be the total or that end's."""
    design = design or next(iter(draft.of(*DESIGN_VALUES)), None)
    if design is None or design.is_exact or not design.content.is_numbers:
        return
    if design.meaning.end not in (TOTAL, EACH_END, "A", "B") and _is_written_for_each_end(draft, design):
        by_arithmetic = identity is not None and identity.design is design
        if identity and by_arithmetic:
            is_each_ends = identity.is_design_summed or identity.scope == EACH_RUN
        else:
            sheet = draft.worksheet()
            measured = otherwise(
                sheet.value(Operand(ELONGATIONS), EACH_TENDON), sheet.value(Operand(DIFFERENCE), EACH_TENDON)
            )
            differs = not np.allclose(draft.by_tendon(design), 2 * draft.by_tendon(design, first=True), equal_nan=True)
            is_each_ends = middle(measured / draft.design_by_tendon()) > 1.35 or (
                differs and _ends_differ(draft, design)
            )
        design.read_as(design.column, end=EACH_END if is_each_ends else TOTAL)
        if not by_arithmetic and not _ends_differ(draft, design):
            draft.ask("total_or_each_end", [design], "read_so")
    shows_ends = draft.of("end", "end_name", "ends") or any(each.meaning.end in ("A", "B") for each in draft.guesses)
    is_against_a_total = any(each.meaning.end == TOTAL for each in draft.of("elongation"))
    is_compared = identity is not None and identity.design is design
    is_against_a_total |= not draft.of(*MEASUREMENTS)  # a schedule is compared with the total on a log
    if design.meaning.end == EACH_END and is_against_a_total and not (shows_ends or is_compared or design.is_given):
        draft.ask("per_end_against_total", [design], None)
    for each in draft.of("min_elongation", "max_elongation"):
        if design.meaning.end == EACH_END and not each.is_fixed:
            each.read_as(each.column, end=EACH_END)


def _is_written_for_each_end(draft: Draft, design: Guess) -> bool:
    """A ditto mark writes it again; a merged cell or a title does not."""
    ends = draft.of("end", "end_name")
    if not ends or (design.meaning.stage == FINAL and draft.scope_of(design) == EACH_TENDON):
        return False
    series, frame = design.series, draft.frame
    grids = [each.grid for each in draft.frames]
    is_typed = np.array(
        [
            design.is_field
            or series.rows[at] == frame.rows[at]
            or bool(grids[draft.sheet[at]].text(int(frame.rows[at]), int(series.columns[at])))
            or frame.direction != "down"
            for at in range(len(frame))
        ],
        dtype=bool,
    )
    cells = np.column_stack(
        [draft.sheet, series.rows if design.is_field or frame.direction != "down" else frame.rows, series.columns]
    )
    written = series.given & is_typed
    ends_with_it = set(zip(draft.keys.tendon[written].tolist(), ends[0].series.texts[written].tolist(), strict=True))
    cells_with_it = {
        (tendon, *cell)
        for tendon, cell in zip(draft.keys.tendon[written].tolist(), cells[written].tolist(), strict=True)
    }
    tendons = len(set(draft.keys.tendon[written].tolist()))
    return len(ends_with_it) > tendons and len(cells_with_it) > tendons


def _ends_differ(draft: Draft, design: Guess) -> bool:
    values, tendon = draft.values(design), draft.keys.tendon
    return (
        bool(np.nanmax(np.abs(values - draft.by_tendon(design, first=True)[tendon]), initial=0) > 1e-9)
        and design.meaning.stage != FINAL
    )
