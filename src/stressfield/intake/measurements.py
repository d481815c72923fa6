"""Which of a site's figures are readings, which are elongations, and which are its own totals."""

from collections import Counter

import numpy as np

from stressfield.intake.headings import FINAL, SEATED, TOTAL, UNSEATED
from stressfield.intake.schema.tables import MEASUREMENTS
from stressfield.intake.settling_state import HOW_TO_MAP, LEVELS, Settling, slot
from stressfield.intake.sources import Source
from stressfield.intake.values.cells import BLANKS, quoted


def settle_measurements(state: Settling) -> None:
    _later_strokes(state)
    _stages(state)
    _rows_of_steps(state)
    _totals(state)


def _is_at_the_top(source: Source) -> bool:
    return source.meaning.shares[-1:] in ((), (1.0,)) and source.meaning.stage in ("", FINAL, UNSEATED)


def _later_strokes(state: Settling) -> None:
    """The columns after the one that starts a second stroke are on that stroke too."""
    staged = [at for at in state.of(*MEASUREMENTS) if state.sources[at].meaning.shares]
    for at in staged:
        meaning = state.sources[at].meaning
        resets = [
            each for each in staged if (other := state.sources[each].meaning).stroke == 2 and other.end == meaning.end
        ]
        if resets and not (meaning.stroke or meaning.exact):
            state.read_as(at, meaning.column, stroke=2 if at > resets[0] else 1)


def _stages(state: Settling) -> None:
    """With stages across the columns, an "elongation" at each is a reading from some datum."""
    at_a_stage = [
        at
        for at in state.of(*MEASUREMENTS)
        if len(state.sources[at].meaning.shares) == 1
        or (state.sources[at].meaning.stage and not state.sources[at].meaning.shares)
    ]
    staged = any(
        not _is_at_the_top(state.sources[at]) and state.sources[at].meaning.stage != SEATED for at in at_a_stage
    )
    staged &= len({slot(state.sources[at])[2:] for at in at_a_stage}) > 1
    has_readings = any(state.sources[at].column == "reading" for at in at_a_stage)
    for at in state.of(*MEASUREMENTS, *LEVELS):
        source = state.sources[at]
        meaning, is_level = source.meaning, source.column in LEVELS
        if not staged:
            if meaning.stage == SEATED and source.column == "elongation":
                if any(_is_at_the_top(state.sources[other]) for other in state.of("elongation")):
                    state.read_as(at, "seated_elongation")
                    if meaning.has_unknown_words:
                        state.drop(at, "the elongation before seating is judged")
            elif _is_at_the_top(source):
                state.read_as(at, source.column, shares=meaning.shares if len(meaning.shares) > 1 else ())
            else:
                state.drop(at, "it is for one stage only")
        elif at in at_a_stage and not (has_readings and source.column == "elongation") and meaning.end != TOTAL:
            state.read_as(at, "reading")
        elif not is_level and source.column == "elongation" and _is_at_the_top(source):
            state.read_as(at, "site_elongation")
        elif not is_level:
            state.drop(at, "the elongation is worked out from the readings")
        elif source.column == "force" and not (
            meaning.shares or meaning.stage or meaning.exact or "actual" in meaning.said
        ):
            state.read_as(at, "jack_force")
    forces = state.of("force")
    if any("actual" in state.sources[at].meaning.said for at in forces):
        for at in forces:
            if not (
                state.sources[at].meaning.exact or "actual" in state.sources[at].meaning.said or state.of("jack_force")
            ):
                state.read_as(at, "jack_force")


def _rows_of_steps(state: Settling) -> None:
    """Down a card or a logger's trace, an "elongation" at each pressure is a reading too."""
    levels, elongations, readings = state.of(*LEVELS), state.of("elongation"), state.of("reading")
    if not (levels and elongations):
        return
    keys = [_filled_down(each.texts) for each in state.sources if each.column in ("tendon", "member", "end", "pull")]
    rows = set(zip(*keys, state.sources[levels[0]].texts, strict=True))
    steps = Counter(row[:-1] for row in rows if row[-1] not in BLANKS)
    is_stepped = bool(steps) and np.median(list(steps.values())) >= (2 if readings else 3)
    if not is_stepped:
        for at in readings:
            if not state.sources[at].meaning.exact:
                state.drop(at, "one reading gives no elongation")
        return
    for at in elongations:
        meaning = state.sources[at].meaning
        if readings and not meaning.exact:
            state.drop(at, "the elongation is worked out from the readings")
        elif not meaning.exact and meaning.end != TOTAL:
            state.read_as(at, "reading", stage="")


def _filled_down(texts: list[str]) -> list[str]:
    last = ""
    return [last := text or last for text in texts]


def _totals(state: Settling) -> None:
    """Beside each end's own figure, a total is the site's arithmetic."""
    for column in ("elongation", "design_elongation"):
        own = state.of(column)
        by_end = [at for at in own if state.sources[at].meaning.end in ("A", "B")]
        totals = [at for at in own if state.sources[at].meaning.end == TOTAL or (by_end and at not in by_end)]
        if column == "design_elongation":
            for at in [at for at in own if at not in totals] if totals and (by_end or state.of("end")) else ():
                state.drop(at, "the total is used")
        elif len({state.sources[at].meaning.end for at in by_end}) == 1 and (
            plain := [at for at in totals if state.sources[at].meaning.end != TOTAL and state.sources[at].filled]
        ):
            state.ask(
                f"{state.sources[plain[0]].named} could be the total, or the end opposite "
                f"{quoted(state.sources[by_end[0]].heading)}. {HOW_TO_MAP}",
                *plain,
            )
        elif by_end or (state.of("end") and len(totals) < len(own)):
            for at in totals:
                state.read_as(at, "site_elongation")
