"""Which end, strand and step each measurement belongs to, and which of them are readings."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from stressfield.arrays import known, ratio
from stressfield.intake.extract.steps import SEATED_RANK, Slot
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.propose.keys import has_steps
from stressfield.intake.schema.tables import DESIGN_VALUES, LEVELS, MARK
from stressfield.intake.structure.frame import Role
from stressfield.intake.template.formula import EACH_ROW
from stressfield.intake.template.meaning import EACH_END, FINAL, IGNORE, INCREMENTS, INITIAL, SEATED, TOTAL, UNSEATED
from stressfield.units.catalog import find_unit

_FRACTION = re.compile(r"0[.,]\d{1,2}\s*[x×*·]?\s*")
_MEASURED = ("elongation", "reading")
_FOR_AN_END = (*_MEASURED, *DESIGN_VALUES, "pressure", "force", "target_pressure", "jack", "gauge", "measured_seating")
_LOADS = (*LEVELS, "target_pressure", "jack_force")


def scale_shares_of_ultimate(draft: Draft) -> None:
    """Where steps are per cents of the tensile strength, the last is the full force."""
    own = [each for each in draft.guesses if each.meaning.shares and each.words.has("ultimate") and not each.is_given]
    top = max((each.meaning.shares[-1] for each in own), default=1.0)
    for each in own:
        each.read_as(each.column, "of_ultimate", shares=tuple(round(share / top, 6) for share in each.meaning.shares))
    for each in draft.in_table("share"):
        if (
            each.words.has("ultimate", "stress")
            and np.nanmax(draft.values(each), initial=0) < 0.9
            and not each.is_fixed
        ):
            each.read_as(IGNORE, "irrelevant")


def find_the_full_force(draft: Draft) -> None:
    """Beside a column headed "at 0.2 P0", one headed "at P0" is at the full force."""
    table = [each for each in draft.guesses if not each.is_field and each.series.path]
    steps = [each for each in table if len(each.words.shares) == 1]
    symbols = {_FRACTION.sub("", each.series.heading) for each in steps if _FRACTION.search(each.series.heading)}
    for each in table:
        if each.series.heading in symbols and not (each.is_fixed or each.meaning.is_at_a_step):
            each.read_as(each.column, shares=(1.0,))


def find_ends_and_strands(draft: Draft) -> None:
    """Columns that differ only in a number or a name are the ends of a tendon, or its strands."""
    for each in draft.of(*_MEASURED, *DESIGN_VALUES):
        is_a_bare_letter = each.words.mark in ("A", "B") and not each.words.has("end", "jack", "end_a", "end_b")
        has_a_partner = any(
            one.is_field == each.is_field and {one.meaning.end, each.meaning.end} == {"A", "B"} for one in draft.guesses
        )
        if is_a_bare_letter and not (has_a_partner or each.is_fixed) and (each.is_field or each.words.has("total")):
            each.read_as(each.column, end=TOTAL if each.words.has("total") else "")  # the symbol of a formula
    for column in (*_MEASURED, "design_elongation"):
        families: dict[tuple[object, ...], list[Guess]] = {}
        for each in draft.of(column):
            words = each.words
            said = words.concepts - {"end_a", "end_b", "filler", "number"}
            if not each.is_fixed and each.meaning.end != TOTAL:
                families.setdefault((said, each.is_field, *Slot.of(each.meaning)[2:]), []).append(each)
        for family in families.values():
            _place_family(draft, family)


def _place_family(draft: Draft, family: list[Guess]) -> None:
    marks = [each.words.mark for each in family]
    words = family[0].words
    are_numbered = all(mark.isdigit() for mark in marks) and len(set(marks)) == len(marks)
    if words.has("strand") and not words.has("end") and all(marks) and len(set(marks)) == len(marks):
        for number, each in enumerate(family, 1):
            each.read_as(each.column, strand=int(each.words.mark) if are_numbered else number, end="")
    elif len(family) == 2 and {each.meaning.end for each in family} != {"A", "B"} and _are_ends(draft, family):
        _mark_ends(draft, family)
    elif len(family) > 1 and are_numbered and not words.has("stage", "tendon") and _are_strands(draft, family):
        for each in family:
            each.read_as(
                "elongation" if each.column == "reading" and not each.meaning.is_at_a_step else each.column,
                "numbered_strands",
                strand=int(each.words.mark),
            )


def _are_ends(draft: Draft, pair: list[Guess]) -> bool:
    words = pair[0].words
    if words.has("end", "jack", "end_a", "end_b"):
        return pair[0].series.heading != pair[1].series.heading
    if [each.words.mark for each in pair] != ["1", "2"] or words.has("stage"):
        return False
    loads = {each.words.mark for each in draft.in_table("pressure", "force")}
    is_designed_by_end = any(each.meaning.end == EACH_END for each in draft.of("design_elongation"))
    is_numbered_below = all(each.series.path[-1].strip() in ("1", "2") for each in pair)
    total = draft.size(pair[0]) + draft.size(pair[1])
    return (
        is_designed_by_end
        or (is_numbered_below and loads >= {"1", "2"})
        or (pair[0].column == "elongation" and 0.7 < total < 1.3)
    )


def _are_strands(draft: Draft, family: list[Guess]) -> bool:
    sizes = [size for each in family if not np.isnan(size := draft.size(each))]
    return all(0.7 < size < 1.3 for size in sizes) if sizes else len(family) > 2 and family[0].column == "elongation"


def _mark_ends(draft: Draft, pair: list[Guess]) -> None:
    """Other columns that have the same name in their headings belong to the same end."""

    def tag(guess: Guess) -> tuple[object, ...]:
        return guess.words.unknown, guess.words.concepts & {"end_a", "end_b"}

    tags = {tag(each): end for each, end in zip(pair, "AB", strict=True)}
    tops = {each.series.path[0]: end for each, end in zip(pair, "AB", strict=True) if len(each.series.path) > 1}
    for each in draft.of(*_FOR_AN_END, UNKNOWN):
        by_top = tops.get(each.series.path[0]) if len(tops) == 2 and each.series.path else None
        end = by_top or (tags.get(tag(each)) if len(tags) == 2 and any(tag(each)) else None)
        if end and not each.is_fixed and each.meaning.end != TOTAL:
            each.read_as(each.column, end=end)
    for each, end in zip(pair, "AB", strict=True):
        each.read_as(each.column, "two_ends", end=end)


def is_stepped(draft: Draft) -> bool:
    """Whether the rows of a run are steps of one pull."""
    if not draft.in_table(*_MEASURED, UNKNOWN):
        return False
    for each in draft.in_table(*_LOADS, UNKNOWN):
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
    for each in draft.of(*_MEASURED):
        is_one_step = each.meaning.is_at_a_step and each.meaning.shares < (1.0,) and bool(each.meaning.shares)
        if each.is_field and not each.is_fixed and (each.column == "reading" or is_one_step):
            each.read_as(UNKNOWN, "one_stage_only")
    rising = [
        each
        for each in draft.in_table(*_MEASURED)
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


def settle_steps_across(draft: Draft) -> None:
    """With steps across the columns, an "elongation" at each is a reading from some datum."""
    _number_the_strokes(draft)
    _steps_from_their_loads(draft)
    _steps_along_labelled_rows(draft)
    _name_the_last_step(draft)
    _pair_the_marks(draft)
    _share_of_the_first_reading(draft)
    at_a_step = [each for each in draft.of(*_MEASURED) if each.meaning.is_at_a_step and not each.is_exact]
    at_a_step = [each for each in at_a_step if each.meaning.end != TOTAL and not each.words.has("net", "projected")]
    places: dict[tuple[str, int], list[Guess]] = {}
    for each in at_a_step:
        places.setdefault((each.meaning.end, each.meaning.strand), []).append(each)
    for own in places.values():
        readings = [each for each in own if each.column == "reading"]
        steps = readings if len({Slot.of(each.meaning) for each in readings}) > 1 else own
        ranks = {Slot.of(each.meaning)[2:] for each in steps}
        rising = {rank for rank in ranks if rank[1] != SEATED_RANK}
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
            *_MEASURED,
            *LEVELS,
        ):
            continue
        if last.is_fixed or last.meaning.is_at_a_step or last.meaning.shares:
            continue
        start, before, value = (draft.values(each) for each in (first, second, last))
        reaches = shares[1] + (shares[1] - shares[0]) * middle(ratio(value - before, before - start))
        if last.words.concepts - {"filler"} <= second.words.concepts and abs(reaches - 1) < 0.06:
            last.read_as(last.column, "last_of_the_steps", shares=(1.0,))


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
    loads = [each for each in draft.of(*_LOADS) if each.meaning.stage == INITIAL and len(each.meaning.shares) == 1]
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
        if len(loads) < 3 or loads[0].column not in _LOADS or not all(0 <= a < b for a, b in pairwise(sizes)):
            continue
        below = [own for at in (row + 1, row + 2) if len(own := rows.get(at, [])) == len(loads)]
        below = [own for own in below if all(each.column in _MEASURED and each.meaning.end != TOTAL for each in own)]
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
    staged = [each for each in draft.in_table(*_MEASURED) if each.meaning.shares]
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
    return after[0] if after and after[0].column in _MEASURED and not after[0].is_fixed else None


def settle_loads(draft: Draft, is_stepped_down: bool) -> None:
    """Which pressures and forces were reached, which are called for, and which are of no use."""
    steps = {Slot.of(each.meaning).rank for each in draft.of("reading") if each.meaning.is_at_a_step}
    for each in draft.of("pressure", "force", "target_pressure", "jack_force"):
        meaning = each.meaning
        if each.is_exact or (each.is_given and steps):
            continue
        rank = Slot.of(meaning).rank if meaning.is_at_a_step else 1.0
        reached = {"target_pressure": "pressure", "jack_force": "force"}.get(each.column, each.column)
        has_rival = any(Slot.of(one.meaning).rank == rank and one is not each for one in draft.in_table(reached))
        has_lower_steps = any(one.meaning.is_at_a_step for one in draft.in_table(reached))
        if (
            each.column != reached
            and steps
            and not each.is_field
            and not has_rival
            and (rank != 1 or (has_lower_steps and reached == "pressure"))
            and rank in steps
        ):
            each.read_as(reached, "steps_of_load", shares=meaning.shares or ((1.0,) if rank == 1 else ()))
        elif (
            (rank < 1 or rank == SEATED_RANK)
            and (rank not in steps or each.column != reached)
            and not (meaning.level or _is_the_top(draft, each))
        ):
            each.read_as(IGNORE, "one_stage_only")
        elif each.column != reached or not (steps or is_stepped_down):
            each.read_as(
                each.column,
                shares=(),
                stage="",
                level="",
                end=meaning.end if each.column != "jack_force" and meaning.end in ("A", "B") else "",
            )
        elif (
            each.column == "force" and steps and not (meaning.is_at_a_step or each.words.has("actual") or each.is_given)
        ):
            if _outranks_the_ram_area(draft, each):
                each.read_as("force", shares=(1.0,))
            else:
                each.read_as("jack_force", "called_for", end="")
    for reached, called in (("force", "jack_force"), ("pressure", "target_pressure")):
        own = draft.in_table(reached)
        for each in own if any(one.words.has("actual") for one in own) else ():
            is_plain = not (each.is_fixed or each.words.has("actual") or each.meaning.end or each.meaning.is_at_a_step)
            if is_plain and not is_stepped_down and not draft.in_table(called):
                each.read_as(called, "called_for")


def _outranks_the_ram_area(draft: Draft, force: Guess) -> bool:
    """A pressure that is headed "100 %" gives that force, and a nominal ram area would add the ram's friction."""
    is_at_full_force = any(each.meaning.shares == (1.0,) for each in draft.in_table("pressure"))
    return is_at_full_force and not force.is_field and bool(draft.of("ram_area")) and not draft.of("efficiency")


def _is_the_top(draft: Draft, load: Guess) -> bool:
    """Such as "Jacking force (80 % UTS)": its per cent names no stage if no other column has a higher one."""
    others = [each for each in draft.of(load.column) if each is not load and each.is_field == load.is_field]
    is_high = bool(load.meaning.shares) and 0.65 <= load.meaning.shares[-1] <= 0.85
    return is_high and not any(Slot.of(each.meaning).rank > Slot.of(load.meaning).rank for each in others)


def first_share(draft: Draft) -> float:
    """The fraction of the force at the first reading; NaN if it is not known."""
    readings = sorted(draft.of("reading"), key=lambda each: Slot.of(each.meaning))
    if readings and readings[0].meaning.shares:
        return readings[0].meaning.shares[0]
    sheet = draft.worksheet()
    loads = [sheet.loads(each.meaning, level) for level in LEVELS for each in readings[:1]]
    tops = (
        [
            sheet.loads(
                max(
                    (each.meaning for each in readings if each.meaning.stage != SEATED),
                    key=lambda each: Slot.of(each).rank,
                ),
                level,
            )
            for level in LEVELS
        ]
        if readings
        else []
    )
    for low, high in zip(loads, tops, strict=True):
        own = (draft.keys.run == draft.keys.run[0]) & known(low + high) & known(draft.values(readings[0]))
        if own.any() and high[own].max() > 0:
            return round(float(low[own][0] / high[own].max()), 4)
    return float("nan")


def has_unit(guess: Guess) -> bool:
    """Whether its heading or its cells give one."""
    return bool(guess.meaning.unit or find_unit(guess.content.unit))
