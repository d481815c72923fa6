"""Which forces and pressures were reached, which are called for, and at what fraction of the force."""

import numpy as np

from stressfield.arrays import known
from stressfield.intake.extract.asides import limits_in_brackets
from stressfield.intake.extract.steps import SEATED_RANK, Slot
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.schema.tables import LEVELS, LIMIT_OF, LOAD_REACHED
from stressfield.intake.template.meaning import FINAL, IGNORE, SEATED, Meaning
from stressfield.patterns import deferred

MEASURED = ("elongation", "reading")
LOADS = (*LEVELS, "target_pressure", "jack_force")
_FRACTION = deferred(r"0[.,]\d{1,2}\s*[x×*·]?\s*")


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


def settle_loads(draft: Draft, is_stepped_down: bool) -> None:
    """Which pressures and forces were reached, which are called for, and which are of no use."""
    steps = {Slot.of(each.meaning).rank for each in draft.of("reading") if each.meaning.is_at_a_step}
    for each in draft.of("pressure", "force", "target_pressure", "jack_force"):
        meaning = each.meaning
        if each.is_exact or (each.is_given and steps):
            continue
        rank = Slot.of(meaning).rank if meaning.is_at_a_step else 1.0
        reached = LOAD_REACHED.get(each.column, each.column)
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
        elif each.column == "force" and steps and _is_only_called_for(draft, each):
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


def find_loads_reached(draft: Draft) -> None:
    """A title's pressure or force is the one called for, unless another title or its own brackets give that."""
    for reached in ("pressure", "force"):
        titles = [each for each in draft.of(LIMIT_OF[reached]) if each.is_field and each.content.is_numbers]
        has_a_target = any(each.words.has("design", "amended") for each in draft.of(LIMIT_OF[reached]))
        for each in titles:
            is_unclear = each.words.has_unknown_words and not each.words.has("reading", "final", "seated")
            is_plain = not (each.is_given or each.words.has("design", "amended", "minimum") or is_unclear)
            has_its_own = any(limits_in_brackets(each.series, Meaning(reached, each.meaning.unit), draft.vocabulary))
            is_the_last = Slot.of(each.meaning).rank in (1, SEATED_RANK) or not each.meaning.is_at_a_step
            if is_plain and is_the_last and (has_its_own or has_a_target):
                each.read_as(reached, "called_for_elsewhere", stage="")


def doubt_unnamed_targets(draft: Draft) -> None:
    """A title in MPa may be a strength. With no word for a pressure, it is the target only if the gauge reached it."""
    reached = [np.fmax.reduce(draft.values(each), initial=0.0) for each in draft.in_table("pressure")]
    for each in draft.of("target_pressure") if reached else ():
        is_named = each.is_fixed or not each.is_field or each.words.has("pressure", "gauge", "design", "amended")
        if not is_named and middle(draft.values(each)) < 0.85 * max(reached):
            each.read_as(UNKNOWN, "values_disagree")


def _is_only_called_for(draft: Draft, force: Guess) -> bool:
    """Beside readings at several steps, one force that is not said to be measured is the one aimed at."""
    steps_have_pressures = any(each.meaning.level for each in draft.of("reading"))
    is_the_only_one = force.meaning.stage == FINAL and len(draft.of("force")) == 1 and steps_have_pressures
    return (is_the_only_one or not force.meaning.is_at_a_step) and not (force.words.has("actual") or force.is_given)


def _outranks_the_ram_area(draft: Draft, force: Guess) -> bool:
    """A pressure that is headed "100 %" gives that force, and a nominal ram area would add the ram's friction."""
    is_at_full_force = any(each.meaning.shares == (1.0,) for each in draft.in_table("pressure"))
    return is_at_full_force and not force.is_field and bool(draft.of("ram_area")) and not draft.of("efficiency")


def _is_the_top(draft: Draft, load: Guess) -> bool:
    """Such as "Jacking force (80 % UTS)": its per cent names no stage if no other column has a higher one."""
    others = [each for each in draft.of(load.column) if each is not load and each.is_field == load.is_field]
    if load.meaning.stage == SEATED:  # with no other, "Gauge at lock-off" is the one that the pull reached
        return not others and load.column in LEVELS and load.content.is_numbers and middle(draft.values(load)) > 0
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
