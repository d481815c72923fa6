"""Load steps that run down a card: which column is the reading, and which the load."""

import numpy as np

from stressfield.arrays import known
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import Draft, Guess
from stressfield.intake.propose.keys import has_steps
from stressfield.intake.propose.loads import LOADS, MEASURED
from stressfield.intake.schema.tables import DESIGN_VALUES
from stressfield.intake.template.formula import EACH_ROW
from stressfield.intake.template.meaning import FINAL, IGNORE, INCREMENTS


def is_stepped(draft: Draft) -> bool:
    """Whether the rows of a run are steps of one pull."""
    if not draft.in_table(*MEASURED, UNKNOWN):
        return False
    for each in draft.in_table(*LOADS, UNKNOWN):
        is_a_load = (
            each.column != UNKNOWN or each.dimension in ("pressure", "force", "share") or _are_shares(draft, each)
        )
        if is_a_load and not each.content.is_empty and has_steps(draft.values(each), draft.keys.run):
            return True
    stages = draft.in_table("stage")
    rows = np.bincount(draft.keys.run, minlength=1)
    has_shares = bool(stages) and any("%" in text or text.startswith("0") for text in stages[0].series.distinct)
    return bool(np.median(rows) >= 2 and (has_shares or (stages and draft.in_table("reading"))))


def _are_shares(draft: Draft, guess: Guess) -> bool:
    if not guess.content.is_numbers or guess.dimension not in ("", "share"):
        return False
    typed = {text.replace(",", ".").rstrip("% ") for text in guess.series.distinct}
    return (
        len(typed) < 15
        and bool(typed & {"100", "1", "1.0", "1.00"})
        and bool(typed & {"20", "25", "10", "50", "0.2", "0.25", "0.1", "0.5", "0.20"})
        and "2" not in typed
    )


def settle_steps_down(draft: Draft) -> None:
    """Down a card, one column for each end is the reading, and the rest are worked out from it."""
    _settle_loads_down(draft)
    for each in draft.of(*MEASURED):
        is_one_step = each.meaning.is_at_a_step and each.meaning.shares < (1.0,) and bool(each.meaning.shares)
        if each.is_field and not each.is_fixed and (each.column == "reading" or is_one_step):
            each.read_as(UNKNOWN, "one_stage_only")
    rising = [
        each
        for each in draft.in_table(*MEASURED)
        if each.content.is_numbers and draft.scope_of(each) == EACH_ROW and not each.is_exact
    ]
    increments = [
        each for each in draft.in_table(UNKNOWN) if each.words.has("increment") and each.dimension == "length"
    ]
    rising = [each for each in rising if _rises(draft, each) or each.is_given or each.column == "reading"] or rising
    for each in draft.in_table("elongation"):
        if each.content.is_numbers and draft.scope_of(each) == EACH_ROW and each not in rising and not each.is_fixed:
            each.read_as(UNKNOWN, "not_known")
    if not rising and not draft.in_table("reading"):
        rising = increments or _unknown_readings(draft)
    by_end = [each for each in rising if each.meaning.end in ("A", "B") or each.meaning.strand]
    places: dict[tuple[str, int], list[Guess]] = {}
    for each in by_end or rising:
        places.setdefault((each.meaning.end if by_end else "", each.meaning.strand), []).append(each)
    readings = [
        max(
            own,
            key=lambda each: (each.is_given, each.column == "reading", not each.words.has("corrected", "net", "total")),
        )
        for own in places.values()
    ]
    for each in rising:
        if each in readings:
            detail = (
                INCREMENTS
                if each in increments or (not _rises(draft, each) and each.column != "reading")
                else each.meaning.detail
            )
            each.read_as(
                "reading",
                "" if each.column == "reading" else "rises_with_load",
                stage="",
                shares=(),
                level="",
                detail=detail,
                end=each.meaning.end if by_end else "",
            )
        elif not each.is_given or each.column == "elongation":
            each.read_as(
                UNKNOWN if not each.is_given else IGNORE, "not_known" if not each.is_given else "from_the_readings"
            )
    for each in draft.in_table(*DESIGN_VALUES):
        if draft.scope_of(each) == EACH_ROW and has_steps(draft.values(each), draft.keys.run) and not each.is_fixed:
            each.read_as(each.column, "at_each_step", stage=FINAL)
    for each in draft.in_table("site_deviation"):
        if each.content.is_numbers and draft.scope_of(each) == EACH_ROW and not each.is_fixed:
            each.read_as(UNKNOWN if each.dimension == "length" else IGNORE, "for_each_step")


def _rises(draft: Draft, guess: Guess) -> bool:
    """Whether its last value is well above its usual one, as that of increments is not."""
    values, run = draft.values(guess), draft.keys.run
    first_runs = [values[(run == each) & known(values)] for each in np.unique(run[known(values)])[:8]]
    rising = [
        own.max() > 1.25 * np.median(own) or (len(own) == 2 and own[1] > own[0]) for own in first_runs if len(own) > 1
    ]
    return 2 * sum(rising) >= len(rising) > 0


def _unknown_readings(draft: Draft) -> list[Guess]:
    found = [
        each
        for each in draft.unexplained()
        if not each.is_field and each.dimension == "length" and draft.scope_of(each) == EACH_ROW and _rises(draft, each)
    ][:1]
    for each in found:
        each.read_as("reading", "rises_with_load")
        draft.ask("no_word_for_measurement", [each], "read_so")
    return found


def _settle_loads_down(draft: Draft) -> None:
    """A load that is called for at each step stands for the one reached, if that is not written."""
    for each in draft.in_table(UNKNOWN, "stage"):
        if _are_shares(draft, each) and not draft.in_table("share") and not each.is_fixed:
            each.read_as("share", "steps_of_load")
        elif each.column == "stage" and not each.is_fixed and all(map(str.isdecimal, each.series.distinct)):
            each.read_as(IGNORE, "sequence")
        elif each.column == UNKNOWN and each.dimension in ("pressure", "force") and not draft.in_table(each.dimension):
            each.read_as(each.dimension, "by_unit")
    for each in draft.in_table("share"):
        if not each.is_fixed and not each.content.unit:
            is_fractions = all(
                float(text.replace(",", ".")) < 1.3
                for text in each.series.distinct
                if text.replace(",", "").replace(".", "").isdigit()
            )
            each.read_as("share", unit="" if is_fractions else "%")
    for called, reached in (("target_pressure", "pressure"), ("jack_force", "force")):
        has_reached = any(not each.content.is_empty for each in draft.in_table(reached))
        for each in draft.in_table(called):
            if not each.is_fixed and has_steps(draft.values(each), draft.keys.run):
                if not has_reached:
                    each.read_as(reached, "steps_of_load")
                elif called == "jack_force":
                    each.read_as(IGNORE, "for_each_step")
        for each in draft.of(reached):
            if each.is_field and draft.in_table(reached) and not each.is_fixed:
                each.read_as(IGNORE, "other_is_used", draft.in_table(reached)[0])
