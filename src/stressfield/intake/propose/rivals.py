"""Where several series have one meaning, which of them is used; and the smaller choices that are left."""

import numpy as np

from stressfield.arrays import known, ratio
from stressfield.intake.extract.steps import Slot
from stressfield.intake.extract.typed_values import without_its_aside
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.content import numbers_in
from stressfield.intake.propose.deviation import Deviation
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.schema.specs import Combine, Kind
from stressfield.intake.schema.tables import (
    LIMIT_OF,
    LOAD_REACHED,
    MAX_SEATING,
    MEASUREMENTS,
    SITE_FIGURES,
    WORKING,
    fields_of,
)
from stressfield.intake.template.formula import EACH_TENDON
from stressfield.intake.template.meaning import FINAL, IGNORE, INITIAL, TOTAL
from stressfield.intake.words.headings import heading_words
from stressfield.job.notices import Topic, notice

_AS_DESIGNED = {"measured_seating": "seating", "concrete_strength": "required_strength"}
# Misread, these could pass a tendon.
_MOVE_THE_PREDICTION = (
    "actual_strand_area",
    "actual_modulus",
    "dead_end",
    "dead_end_seating",
    "grip_length",
    "ram_area",
)
_FOR_EACH_END = (
    "jack",
    "gauge",
    "pressure",
    "force",
    "target_pressure",
    "dead_end",
    "seated_elongation",
    "design_elongation",
)
_ONLY_QUALIFY = frozenset({"design", "minimum", "filler", "seated"})
_LARGEST_STRAND = 3.5e-4  # m2


def settle_schedule(draft: Draft) -> None:
    """In a schedule, a bare force or elongation is the design's."""
    has_design = bool(draft.of("design_elongation"))
    for each in draft.guesses:
        if each.is_fixed or each.words.has("actual"):
            continue
        if each.column == "force":
            each.read_as("jack_force", "in_a_schedule")
        elif each.column == "pressure" and not draft.of(
            "target_pressure", "reading", *(MEASUREMENTS if has_design else ())
        ):
            each.read_as("target_pressure", "in_a_schedule")
        elif each.column == "elongation" and not has_design:
            each.read_as("design_elongation", "in_a_schedule")
            draft.notices.append(
                notice(Topic.READ_AS, "design_in_a_schedule", each.series.heading_cell, heading=each.series.heading)
            )
    for each in draft.of("liftoff", "dead_end") if not draft.of(*MEASUREMENTS) else ():
        if not each.is_fixed:
            each.read_as(UNKNOWN, "not_of_this_table")
    for each in draft.of(*_AS_DESIGNED) if not draft.of(*MEASUREMENTS) else ():
        if each.column == "measured_seating" and has_design and not (each.is_fixed or each.words.has("actual")):
            each.read_as("seating", "in_a_schedule")
            draft.notices.append(
                notice(Topic.READ_AS, "seating_in_a_schedule", each.series.heading_cell, heading=each.series.heading)
            )
        elif not each.is_given:
            own = _AS_DESIGNED[each.column]
            each.read_as(UNKNOWN)
            each.evidence = notice(Topic.EVIDENCE, "measured_in_a_schedule", own=own)


def settle_deviations(draft: Draft, identities: list[Deviation]) -> None:
    """The check compares one deviation with ours. Those of one end, or against other values, are left out."""
    judged = set(draft.of("elongation", "worked_elongation", "site_elongation", "reading"))
    for identity in identities:
        guess = identity.deviation
        if guess.is_fixed or guess.column not in ("site_deviation", UNKNOWN):
            continue
        is_the_tendons = (
            identity.scope == EACH_TENDON
            and identity.measured.meaning.end not in ("A", "B")
            and not identity.measured.meaning.strand
        )
        is_comparable = is_the_tendons and identity.measured in judged and identity.design.column == "design_elongation"
        unit = guess.meaning.unit if identity.is_a_length else "%"
        guess.read_as(
            "site_deviation" if is_comparable else IGNORE, "deviation", identity.measured, identity.design, unit=unit
        )
    found = {each.deviation for each in identities}
    for guess in draft.of("site_deviation"):
        if guess in found or guess.is_fixed or not guess.content.is_numbers:
            continue
        if guess.dimension == "length" and not abs(draft.size(guess)) < 0.15:
            guess.read_as(UNKNOWN, "values_disagree")
        elif (
            guess.dimension == "length"
            and draft.of("reading", "mark")
            and not draft.of("site_elongation", "worked_elongation")
        ):
            guess.read_as(UNKNOWN, "not_known")
        elif (
            guess.words.mark
            or guess.words.has("end", "end_a", "end_b", "strand")
            or any(each.column == "site_deviation" for each in found)
        ):
            guess.read_as(UNKNOWN if guess.dimension == "length" else IGNORE, "another_deviation")


def settle_strengths(draft: Draft) -> None:
    """Beside the concrete's strength, a bare "Required" is the strength required, and is in the same unit."""
    reached = [each for each in draft.of("concrete_strength") if each.content.is_numbers]
    for each in draft.of("target_pressure", UNKNOWN, IGNORE) if reached and not draft.of("required_strength") else ():
        words, cell, beside = each.words, each.series.heading_cell, reached[0].series.heading_cell
        names_no_subject = words.has("design", "minimum") and words.concepts <= _ONLY_QUALIFY
        is_beside = (cell.row == beside.row and 0 < cell.column - beside.column <= (4 if each.is_field else 1)) or (
            each.is_field and cell.column == beside.column and abs(cell.row - beside.row) == 1
        )
        could_be_one = each.content.is_numbers and each.dimension in ("pressure", "") and not each.is_fixed
        if names_no_subject and is_beside and could_be_one and each.is_field == reached[0].is_field:
            each.read_as("required_strength", "beside_the_strength", reached[0], stage="", shares=(), level="")
    strengths = [each for each in draft.of("concrete_strength", "required_strength") if each.content.is_numbers]
    units = [each.meaning.unit or each.content.unit for each in strengths]
    for each, unit in zip(strengths, units, strict=True) if len({each.column for each in strengths}) > 1 else ():
        if not (unit or each.is_fixed):
            each.read_as(each.column, unit=next(filter(None, units), _likely_strength_unit(draft, strengths[0])))


def find_limits_by_their_cells(draft: Draft) -> None:
    """Such as "Concrete strength: min. 25 MPa", or "Draw-in: 8 max"."""
    for each in draft.of("concrete_strength", "liftoff", "measured_seating", "seating"):
        is_a_draw_in = each.column.endswith("seating")
        words = ("maximum",) if is_a_draw_in else ("design", "minimum")
        cells = [without_its_aside(text) for text in each.series.distinct[:20]]
        are_limits = all(
            text.startswith(("≥", ">=")) or heading_words(text, draft.vocabulary).has(*words) for text in cells
        )
        if (
            cells
            and are_limits
            and not each.is_given
            and not each.words.has("actual")
            and (each.is_field or not is_a_draw_in)
        ):
            each.read_as(MAX_SEATING if is_a_draw_in else LIMIT_OF[each.column], "words_in_cells")


def _likely_strength_unit(draft: Draft, strength: Guess) -> str:
    """Two strengths with no unit are only compared with each other, so a unit that suits their size will do."""
    size = middle(numbers_in(strength.series, 1.0, draft.decimal, draft.vocabulary))
    return "psi" if size > 1000 else "kg/cm2" if size > 120 else "ksi" if size < 12 else "MPa"


def settle_areas(draft: Draft) -> None:
    """An area that is too large for one strand is that of all the tendon's strands."""
    strands = draft.of("strands")
    for each in draft.of("strand_area", "actual_strand_area"):
        if not each.is_fixed and each.content.is_numbers and middle(draft.values(each)) > _LARGEST_STRAND and strands:
            each.read_as(each.column, "area_of_all_strands", end=TOTAL)
    for each in draft.of("strand_area", "actual_strand_area", "modulus", "actual_modulus"):
        has_no_count = not strands and "area" in each.column and bool(draft.of("jack_force"))
        stress = middle(draft.values(draft.of("jack_force")[0])) / middle(draft.values(each)) if has_no_count else 0
        if not each.is_fixed and stress > 2e9 and not draft.of("actual_strand_area"):
            each.read_as(IGNORE, "no_strand_count")


def read_by_unit(draft: Draft) -> None:
    """With no word for it, the only pressure, force or date in a table is that of the pull, and metres are a length."""
    for column, dimension in (("pressure", "pressure"), ("force", "force"), ("date", ""), ("length", "length")):
        found = [each for each in draft.in_table(UNKNOWN) if not each.words.concepts and each.series.path]
        if column == "date":
            found = [each for each in found if each.content.is_dates]
        else:
            found = [each for each in found if each.content.is_numbers and each.dimension == dimension]
            found = [each for each in found if column != "length" or 3 < middle(draft.values(each)) < 400]
        if len(found) == 1 and not draft.in_table(column):
            found[0].read_as(column, "by_unit")
            if found[0].words.unknown or column != "pressure":  # "PSI" alone is the usual heading for the gauge
                draft.ask("only_its_unit", found, "read_so")
    forces = draft.of("jack_force", "force")
    for each in draft.in_table(UNKNOWN) if forces and not draft.of("strands") else ():
        is_a_count = (
            each.content.is_numbers
            and not each.dimension
            and all(text.isdecimal() and 1 < int(text) < 62 for text in each.series.distinct)
        )
        per_strand = (
            draft.values(forces[0])
            / np.array([int(text) if text.isdecimal() else np.nan for text in each.series.texts])
            if is_a_count
            else np.zeros(0)
        )
        if (
            known(per_strand).any()
            and ((per_strand[known(per_strand)] > 1.1e5) & (per_strand[known(per_strand)] < 2.3e5)).all()
        ):
            each.read_as("strands", "force_for_each_strand", forces[0])


def doubt_half_known_words(draft: Draft, confirmed_by_arithmetic: set[Guess]) -> None:
    """A word that we do not know may turn a heading's meaning round."""
    for each in draft.guesses:
        if (
            each.is_fixed
            or each in confirmed_by_arithmetic
            or not each.words.has_unknown_words
            or each.content.is_empty
        ):
            continue
        if each.column in _MOVE_THE_PREDICTION:
            draft.ask("half_known", [each], "read_so")
        elif each.column in (*MEASUREMENTS, "design_elongation") and each.evidence.code == "words":
            cell, spelled = each.series.heading_cell, each.meaning.spelled()
            draft.notices.append(
                notice(Topic.READ_AS, "half_known", cell, heading=each.series.heading, meaning=spelled)
            )


def settle_rivals(draft: Draft) -> None:
    """Of series with one meaning and place, the first by preference is used. A real difference is asked about."""
    specs = fields_of(draft.kind)
    places: dict[tuple[object, ...], list[Guess]] = {}
    for each in draft.guesses:
        spec = specs.get(each.column)
        if (
            spec
            and spec.combine is Combine.FIRST
            and each.column not in (WORKING, "site_elongation", "worked_elongation")
        ):
            places.setdefault(_place(each), []).append(each)
    for rivals in places.values():
        if len(rivals) == 1 or _never_meet(rivals):
            continue
        first, *others = sorted(rivals, key=lambda each: _preference(draft, each), reverse=True)
        spec = specs[first.column]
        for other in others:
            matters = (spec.kind is Kind.NUMBER and first.column not in SITE_FIGURES) or first.column in (
                "tendon",
                "end",
            )
            is_new = draft.is_new(other)
            differs = matters and not other.content.is_empty and _differ(draft, first, other, spec.kind)
            if (
                (differs or spec.kind is not Kind.NUMBER)
                and first.is_fixed
                and other.is_fixed
                and other.series.distinct != first.series.distinct
                and other.series.distinct
            ):
                values = {"heading": first.series.heading, "other": other.series.heading, "column": first.column}
                cells = (first.series.heading_cell, other.series.heading_cell)
                draft.notices.append(notice(Topic.ERROR, "both_could_be", *sorted(cells), **values))
            elif differs and _may_be_the_load_reached(draft, first, other):
                draft.ask("two_with_one_meaning", [first, other], None, column=first.column)
            elif (
                differs
                and (is_new or not first.is_fixed)
                and first.column not in ("length", "target_pressure", "strand_area", "modulus", "efficiency")
            ):
                is_open = is_new or first.column in MEASUREMENTS or _differ_on_a_few(draft, first, other)
                draft.ask(
                    "two_with_one_meaning", [first, other], None if is_open else "first_is_used", column=first.column
                )
            other.read_as(IGNORE, "other_is_used", first)


def _may_be_the_load_reached(draft: Draft, first: Guess, other: Guess) -> bool:
    """Of two loads that both seem to be called for, only one says so, and the record has no load of its own."""
    reached = LOAD_REACHED.get(first.column, "")
    says_so = [each.words.has("design", "amended") for each in (first, other)]
    is_near = 0.5 < middle(ratio(draft.values(other), draft.values(first))) < 1.5
    return bool(reached) and says_so[0] != says_so[1] and is_near and draft.kind == "log" and not draft.of(reached)


def _place(guess: Guess) -> tuple[object, ...]:
    meaning = guess.meaning
    if guess.column in (*MEASUREMENTS, "pressure", "force", "share"):
        return guess.column, guess.is_field and guess.column not in MEASUREMENTS, Slot.of(meaning)
    end = meaning.end if guess.column in _FOR_EACH_END and meaning.end in ("A", "B") else ""
    return guess.column, guess.is_field, end


def _never_meet(rivals: list[Guess]) -> bool:
    """Cards of one form may word a label in their own ways."""
    return bool(rivals[0].is_field and np.sum([each.series.given for each in rivals], axis=0).max(initial=0) <= 1)


def _preference(draft: Draft, guess: Guess) -> tuple[object, ...]:
    words, meaning = guess.words, guess.meaning
    if guess.column == "date":
        is_the_last_stage = meaning.stage == FINAL or meaning.shares[-1:] == (1.0,)
        is_an_early_stage = meaning.stage == INITIAL or (bool(meaning.shares) and not is_the_last_stage)
        return (
            guess.is_fixed,
            not guess.content.is_empty,
            not is_an_early_stage,
            is_the_last_stage,
            words.has("filler"),
            not words.has_unknown_words,
        )
    reached = draft.in_table(LOAD_REACHED.get(guess.column, ""))
    top = (
        np.nanmax(draft.values(reached[-1]), initial=0)
        if reached and guess.column.endswith(("force", "pressure"))
        else 0
    )
    is_near = bool(top) and abs(np.nanmax(draft.values(guess), initial=0) / top - 1) < 0.1
    return (
        guess.is_fixed,
        not guess.content.is_empty,
        is_near,
        bool(meaning.unit or guess.content.unit) and guess.column != "strands",
        not words.has_unknown_words,
        guess.content.is_numbers and guess.column == "strands",
        meaning.unit == "%",
        words.has("amended", "corrected", "actual"),
        words.has(guess.column),
        words.has("number"),
    )


def _differ_on_a_few(draft: Draft, first: Guess, other: Guess) -> bool:
    """Such as the strands that a tendon has, and those that were stressed."""
    apart = np.abs(ratio(draft.values(other), draft.values(first)) - 1)
    return bool(0 < (apart > 0.05).sum() <= known(apart).sum() / 2 and middle(apart) < 0.02)


def _differ(draft: Draft, first: Guess, other: Guess, kind: Kind) -> bool:
    if kind is not Kind.NUMBER or not (first.content.is_numbers and other.content.is_numbers):
        return first.is_fixed and first.series.texts.tolist() != other.series.texts.tolist()
    apart = np.abs(ratio(draft.values(other), draft.values(first)) - 1)
    return bool(np.nanmax(apart, initial=0) > (0.0 if first.is_fixed else 0.02))
