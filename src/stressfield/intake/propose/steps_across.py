"""Load steps that stand across the columns: which are readings, and at what load."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from stressfield.arrays import ratio
from stressfield.intake.extract.steps import SEATED_RANK, Slot
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.propose.loads import LOADS, MEASURED
from stressfield.intake.schema.tables import LEVELS, MARK
from stressfield.intake.structure.frame import Role
from stressfield.intake.template.meaning import FINAL, IGNORE, INITIAL, SEATED, TOTAL, UNSEATED

_LOWEST_LIMIT = 0.84  # of the design value


def settle_steps_across(draft: Draft) -> None:
    """With steps across the columns, an "elongation" at each is a reading from some datum."""
    _number_the_strokes(draft)
    _steps_from_their_loads(draft)
    _steps_along_labelled_rows(draft)
    _name_the_last_step(draft)
    _name_the_step_after_the_levels(draft)
    _pair_the_marks(draft)
    _share_of_the_first_reading(draft)
    at_a_step = [each for each in draft.of(*MEASURED) if each.meaning.is_at_a_step and not each.is_exact]
    at_a_step = [each for each in at_a_step if each.meaning.end != TOTAL and not each.words.has("net", "projected")]
    places: dict[tuple[str, int], list[Guess]] = {}
    for each in at_a_step:
        places.setdefault((each.meaning.end, each.meaning.strand), []).append(each)
    for own in places.values():
        readings = [each for each in own if each.column == "reading"]
        steps = readings if len({Slot.of(each.meaning) for each in readings}) > 1 else own
        ranks = {Slot.of(each.meaning)[2:] for each in steps}
        rising = {rank for rank in ranks if rank[1] != SEATED_RANK}
        if all(rank[1] > _LOWEST_LIMIT for rank in rising) and all(each.column == "elongation" for each in steps):
            continue  # "0.95 A" and "1.10 A" are limits
        if len(rising) > 1 or (len(ranks) > 1 and any(each.meaning.stage == INITIAL for each in steps)):
            _read_as_steps(draft, steps)
    stepped = [each.meaning.end for each in draft.of("reading") if each.meaning.is_at_a_step or each.is_fixed]
    for each in draft.of("reading"):
        if not each.is_fixed and (not each.meaning.is_at_a_step or stepped.count(each.meaning.end) < 2):
            _read_lone_reading(draft, each)


def _name_the_last_step(draft: Draft) -> None:
    """After steps that stop short of 100 %, the next column under the same heading is at the full force."""
    table = [each for each in draft.guesses if not each.is_field]
    for first, second, last in zip(table, table[1:], table[2:], strict=False):
        shares = [each.meaning.shares[0] for each in (first, second) if len(each.meaning.shares) == 1]
        are_alike = len({(each.column, each.meaning.end) for each in (first, second, last)}) == 1
        if not (are_alike and len(shares) == 2 and shares[0] < shares[1] < 1) or last.column not in (
            *MEASURED,
            *LEVELS,
        ):
            continue
        if last.is_fixed or last.meaning.is_at_a_step or last.meaning.shares:
            continue
        start, before, value = (draft.values(each) for each in (first, second, last))
        reaches = shares[1] + (shares[1] - shares[0]) * middle(ratio(value - before, before - start))
        if last.words.concepts - {"filler"} <= second.words.concepts and abs(reaches - 1) < 0.06:
            last.read_as(last.column, "last_of_the_steps", shares=(1.0,))


def _name_the_step_after_the_levels(draft: Draft) -> None:
    """After readings at 100, 250 and 400 bar, the next under the same heading is at the final pressure."""
    table = [each for each in draft.guesses if not each.is_field]
    for before, last in pairwise(table) if draft.in_table("pressure", "force") else ():
        is_under_it = len(last.series.path) > 1 and last.series.path[:-1] == before.series.path[:-1]
        is_open = last.column == before.column == "reading" and not (last.is_fixed or last.meaning.is_at_a_step)
        says_no_more = last.words.concepts - {"filler"} <= before.words.concepts
        if (
            before.meaning.level
            and is_under_it
            and is_open
            and says_no_more
            and middle(draft.values(last) - draft.values(before)) > 0
        ):
            last.read_as("reading", "last_of_the_steps", stage=FINAL)


def _pair_the_marks(draft: Draft) -> None:
    """Of two readings, where only one says that it is the first or the last, the other is its opposite."""
    for end in ("", "A", "B"):
        own = [each for each in draft.of("reading") if each.meaning.end == end and not each.meaning.strand]
        stages = [each.meaning.stage if each.meaning.is_at_a_step else None for each in own]
        if stages in ([INITIAL, None], [None, FINAL]) and not any(each.is_fixed for each in own):
            for each, stage in zip(own, (INITIAL, FINAL), strict=True):
                each.read_as("reading", stage=stage)


def _share_of_the_first_reading(draft: Draft) -> None:
    """Beside "Initial pressure (20 %)", the initial reading is at 20 %."""
    loads = [each for each in draft.of(*LOADS) if each.meaning.stage == INITIAL and len(each.meaning.shares) == 1]
    for each in draft.of("reading") if len({one.meaning.shares for one in loads}) == 1 else ():
        if each.meaning.stage == INITIAL and not (each.meaning.shares or each.is_fixed):
            each.read_as("reading", shares=loads[0].meaning.shares)


def _steps_along_labelled_rows(draft: Draft) -> None:
    """On a card with no table, one row may have the load at each step, and the rows under it the readings."""
    rows: dict[int, list[Guess]] = {}
    for each in draft.guesses:
        if each.series.role is Role.FIELD and each.content.is_numbers and " / " in each.name and not each.is_fixed:
            rows.setdefault(each.series.heading_cell.row, []).append(each)
    for row, loads in rows.items():
        sizes = [middle(draft.values(each)) for each in loads]
        if len(loads) < 3 or loads[0].column not in LOADS or not all(0 <= a < b for a, b in pairwise(sizes)):
            continue
        below = [own for at in (row + 1, row + 2) if len(own := rows.get(at, [])) == len(loads)]
        below = [own for own in below if all(each.column in MEASURED and each.meaning.end != TOTAL for each in own)]
        are_unnamed_ends = len(below) == 2 and below[0][0].meaning.end == below[1][0].meaning.end
        for own, end in zip(below, "AB", strict=False):
            for each, load, size in zip(own, loads, sizes, strict=True):
                each.read_as("reading", "step_by_its_load", shares=(round(size / sizes[-1], 3),), stage="")
                if are_unnamed_ends:
                    each.read_as("reading", end=end)
                if load is not loads[-1]:
                    load.read_as(IGNORE, "steps_of_load")


def _read_lone_reading(draft: Draft, guess: Guess) -> None:
    """One reading gives no elongation, unless it is one by its size and there is no other."""
    is_the_only = not draft.of("elongation") and guess.meaning.stage in ("", FINAL) and not 0.6 > draft.size(guess) > 0
    if is_the_only and guess.words.has("actual"):
        guess.read_as("elongation", stage="")
    else:
        guess.read_as(UNKNOWN, "one_reading")


def _read_as_steps(draft: Draft, steps: Sequence[Guess]) -> None:
    is_distinct = len({Slot.of(each.meaning._replace(column="reading")) for each in steps}) == len(steps)
    on_the_way_up = [each for each in steps if each.meaning.stage != SEATED]
    has_loads = all(_has_a_load(draft, each) for each in on_the_way_up) and len(on_the_way_up) > 1
    are_marks = len(steps) == 2 and steps[0].meaning.stage == INITIAL
    for each in steps:
        if is_distinct and has_loads and not _are_increments(draft, on_the_way_up):
            each.read_as("reading", "" if each.column == "reading" else "at_a_step")
        elif (
            is_distinct
            and are_marks
            and all(
                one.column == "reading"
                or one.words.has("reading")
                or not one.words.has("elongation")
                or len(draft.of("elongation")) > 2
                for one in steps
            )
        ):
            each.read_as(MARK, "before_and_after", shares=(), level="", stage=each.meaning.stage or FINAL)
        elif not each.is_given and (
            each.meaning.stage != FINAL or each.column == "reading" or len(draft.of("elongation")) > 1
        ):
            each.read_as(UNKNOWN, "step_without_load")


def _are_increments(draft: Draft, steps: Sequence[Guess]) -> bool:
    """Where the steps' values add up to a total on the sheet, each is one stage's own elongation."""
    if any(each.column == "reading" or each.is_given for each in steps):
        return False
    added = np.nansum([draft.by_tendon(each) for each in steps], axis=0)
    totals = [each for each in draft.of("elongation") if each not in steps and each.content.is_numbers]
    return any(abs(middle(draft.by_tendon(each) / np.where(added > 0, added, np.nan)) - 1) < 0.003 for each in totals)


def _has_a_load(draft: Draft, step: Guess) -> bool:
    meaning = step.meaning
    if meaning.shares or meaning.level or meaning.stage in (FINAL, UNSEATED):
        return True
    return any(
        Slot.of(each.meaning).rank == Slot.of(meaning).rank
        for each in draft.in_table("pressure", "force")
        if each.meaning.is_at_a_step
    )


def _number_the_strokes(draft: Draft) -> None:
    """The columns after the one that starts a second stroke are on that stroke too."""
    staged = [each for each in draft.in_table(*MEASURED) if each.meaning.shares]
    for index, each in enumerate(staged):
        resets = [
            at
            for at, other in enumerate(staged)
            if other.words.has("second_stroke") or (other.is_given and other.meaning.stroke == 2)
        ]
        resets = [at for at in resets if staged[at].meaning.end == each.meaning.end]
        if resets and not (each.meaning.stroke or each.is_fixed):
            each.read_as(each.column, stroke=2 if index > resets[0] else 1)


def _steps_from_their_loads(draft: Draft) -> None:
    """Pairs of a load and a reading, under headings that name no per cent, are steps in the order of their loads."""
    for column in ("pressure", "force"):
        for end in ("", "A", "B"):
            loads = [each for each in draft.in_table(column) if each.meaning.end == end and each.content.is_numbers]
            readings = [_reading_beside(draft, each) for each in loads]
            sizes = [middle(draft.values(each)) for each in loads]
            is_named = len({Slot.of(each.meaning) for each in loads}) == len(loads)
            rises = len(sizes) > 1 and all(0 <= low < 0.95 * high for low, high in pairwise(sizes))
            if is_named or not rises or not all(readings) or any(each.is_fixed for each in loads):
                continue
            for load, reading, size in zip(loads, readings, sizes, strict=True):
                for each in (load, reading):
                    if each:
                        each.read_as(
                            "reading" if each is reading else column,
                            "step_by_its_load",
                            shares=(round(size / sizes[-1], 3),),
                            stage="",
                        )


def _reading_beside(draft: Draft, load: Guess) -> Guess | None:
    table = [each for each in draft.guesses if not each.is_field]
    after = table[table.index(load) + 1 :][:1]
    return after[0] if after and after[0].column in MEASURED and not after[0].is_fixed else None
