"""What each column is, given its neighbours and its cells. Where two readings remain, the user is asked."""

import re
from collections.abc import Collection
from dataclasses import replace

from stressfield.errors import did_you_mean
from stressfield.intake.headings import IGNORE
from stressfield.intake.layout import Layout
from stressfield.intake.measurements import settle_measurements
from stressfield.intake.problems import Problems
from stressfield.intake.schema.specs import Kind
from stressfield.intake.schema.tables import FORM_FIELDS, JOINED, MEASUREMENTS, SITE_FIGURES
from stressfield.intake.settling_state import HOW_TO_MAP, LEVELS, Settling, slot
from stressfield.intake.sources import Source
from stressfield.intake.values.cells import TENDON_TYPE, quoted, starts_like_number
from stressfield.intake.vocabulary import means, tokens
from stressfield.units.catalog import find_unit

_ONLY_HOLD = ("concrete_strength", "site_verdict")  # misread, they cannot pass a tendon
_AS_DESIGNED = {"measured_seating": "seating", "concrete_strength": "required_strength"}
_PERCENT = re.compile(r"\d+(?:[.,]\d+)?\s*%")


def settle(
    layout: Layout, sources: list[Source], fields: Collection[str], is_schedule: bool, problems: Problems
) -> list[Source]:
    """`fields` are the columns that this kind of table can have."""
    state = Settling(layout, list(sources), problems)
    _by_kind(state, fields, is_schedule)
    _amended_design(state)
    _half_understood(state)
    if "elongation" in fields and not layout.header.is_ours:
        settle_measurements(state)
    _twins(state)
    return state.sources


def _by_kind(state: Settling, fields: Collection[str], is_schedule: bool) -> None:
    has_design = bool(state.of("design_elongation"))
    is_only_a_schedule = is_schedule and not state.of(*MEASUREMENTS)
    for at, source in enumerate(state.sources):
        meaning = source.meaning
        is_bare = not meaning.exact and "actual" not in meaning.said
        if (
            meaning.column == "tendon_type"
            and not state.of("strands")
            and all(map(TENDON_TYPE.fullmatch, source.filled))
        ):
            state.read_as(at, "strands")
        elif meaning.column in ("", "end", "tendon_type") and _counts_ends(source) and not state.of("ends"):
            state.read_as(at, "ends", unknown=())
        elif is_schedule and is_bare and meaning.column == "force":
            state.read_as(at, "jack_force")
        elif is_schedule and is_bare and meaning.column == "elongation" and not has_design:
            state.read_as(at, "design_elongation")
            state.problems.read_as.append(f"{source.named} is read as the design elongation, being in a schedule.")
        elif is_only_a_schedule and is_bare and meaning.column == "measured_seating" and has_design:
            state.read_as(at, "seating")
            state.problems.read_as.append(f"{source.named} is read as the design's seating, being in a schedule.")
        elif is_only_a_schedule and meaning.column in _AS_DESIGNED:
            own = _AS_DESIGNED[meaning.column]
            state.drop(at, f'in a schedule it is not used. Call it "{own}" if it is the design\'s, or move it to a log')
        elif meaning.column == "site_verdict" and tokens(source.heading)[-1:] == ("by",):
            state.drop(at, "it is a name")
        elif (
            meaning.column == "elongation"
            and "verdict" in meaning.said
            and not (meaning.unit or any(map(starts_like_number, source.filled)))
        ):
            state.read_as(at, "site_verdict")
        elif meaning.column.startswith("actual_") and meaning.column not in fields:
            state.read_as(at, meaning.column.removeprefix("actual_"))
        elif meaning.column == "stage" and not meaning.exact and all(map(starts_like_number, source.filled)):
            is_share = all(map(_PERCENT.fullmatch, source.filled)) and "share" in fields
            state.read_as(at, "share" if is_share else IGNORE)
        elif meaning.column == "stage" and any(map(_PERCENT.fullmatch, source.filled)) and "share" in fields:
            shares = [text if _PERCENT.fullmatch(text) else "" for text in source.texts]
            state.sources.append(replace(source, texts=shares).read_as("share"))
        if state.sources[at].column not in fields and not state.sources[at].why_unused:
            hint = "" if meaning.column else did_you_mean(re.split(r"[\[(]", source.heading)[0].strip(), fields)
            if "limit" in meaning.said:
                hint = "the rule's limits are used. If the contract has others, put them in job.toml"
            state.drop(at, hint.strip() or ("it is not used" if meaning.column else "its heading is not known"))


def _counts_ends(source: Source) -> bool:
    typed = set(source.filled)
    return 0 < len(typed) < 5 and all(means(text, "one_end") or means(text, "two_ends") for text in typed)


def _amended_design(state: Settling) -> None:
    """A "modified" figure is the drawing's, already corrected for the coil. That must not be done twice."""
    designs = [at for at, each in enumerate(state.sources) if each.column == "design_elongation" and each.filled]
    amended = [at for at in designs if "amended" in state.sources[at].meaning.said]
    if not amended:
        return
    plain = [at for at in designs if at not in amended]
    columns = {each.column for each in state.sources}
    if not plain:
        for at, each in enumerate(state.sources):
            if each.column.startswith("actual_"):
                state.drop(at, f"{quoted(state.sources[amended[0]].heading)} already allows for it")
    elif any({column, f"actual_{column}"} <= columns for column in ("strand_area", "modulus")):
        for at in amended:
            state.drop(at, "it is worked out from the design figure and the steel")
    elif None in (state.sources[at].place for at in designs):  # two columns are asked about with the other twins
        first, second = state.sources[plain[0]], state.sources[amended[0]]
        state.ask(f"{first.named} and {second.named} could both be the design_elongation. {HOW_TO_MAP}", *designs)


def _half_understood(state: Settling) -> None:
    """A word that we do not know may turn a heading's meaning round."""
    unsure = {at for at, each in enumerate(state.sources) if each.column and each.meaning.has_unknown_words}
    unknown_lengths = [
        each
        for each in state.sources
        if not each.meaning.column
        and each.filled
        and (unit := find_unit(each.meaning.unit))
        and unit.dimension == "length"
    ]
    for at in sorted(unsure):
        source = state.sources[at]
        rivals = [
            other
            for other in state.of(source.column)
            if other not in unsure and slot(state.sources[other]) == slot(source)
        ]
        decides = source.column in (*MEASUREMENTS, "design_elongation")
        if (
            rivals
            and decides
            and source.column != "design_elongation"
            and "actual" not in state.sources[rivals[0]].meaning.said
        ):
            continue  # either could be the measurement, so the user is asked
        is_wanted = not rivals and (decides or source.column in (*LEVELS, "tendon", "remarks", *SITE_FIGURES))
        if not is_wanted and source.column not in _ONLY_HOLD:
            state.drop(at, f"{quoted(' '.join(source.meaning.unknown))} is not understood")
        elif decides and unknown_lengths:
            state.ask(
                f"{source.named} or {quoted(unknown_lengths[0].heading)} could be the {source.column}. {HOW_TO_MAP}", at
            )
        else:
            state.problems.read_as.append(
                f"{source.named} is read as {source.meaning.spelled()}, though not all of its words are known."
            )


def _twins(state: Settling) -> None:
    slots: dict[tuple[object, ...], list[int]] = {}
    for at in state.of(*FORM_FIELDS):
        slots.setdefault(slot(state.sources[at]), []).append(at)
    for (column, *_), rivals in slots.items():
        if len(rivals) == 1 or column in (*JOINED, "site_elongation"):
            continue
        rivals.sort(key=lambda at: _preference(state.sources[at]))
        first, second = (state.sources[at] for at in rivals[:2])
        matters = FORM_FIELDS[str(column)].kind is Kind.NUMBER and column not in SITE_FIGURES
        is_a_tie = _preference(first) == _preference(second)
        if (
            first.filled
            and second.filled
            and first.texts != second.texts
            and (matters or (is_a_tie and (column in ("tendon", "end") or first.meaning.exact)))
        ):
            other = f"{second.heading_at.rpartition(', ')[2]}, {quoted(second.heading)},"
            mend = "Rename the one that is not to be used." if state.layout.header.is_ours else HOW_TO_MAP
            state.ask(f"{first.named} and {other} could both be the {column}. {mend}", *rivals)
            continue
        for at in rivals[1:]:
            state.drop(at, f"{quoted(first.heading)} is used for the {column}")


def _preference(source: Source) -> tuple[bool, ...]:
    meaning = source.meaning
    names_it = meaning.column in meaning.said or not meaning.said
    return (not source.filled, not meaning.exact, meaning.unit != "%", not names_it, "number" not in meaning.said)
