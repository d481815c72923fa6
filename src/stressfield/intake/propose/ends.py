"""Which end or strand each measurement belongs to."""

import re

import numpy as np

from stressfield.arrays import IntArray
from stressfield.intake.extract.steps import Slot
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.draft import Draft, Guess
from stressfield.intake.propose.loads import MEASURED
from stressfield.intake.schema.tables import BUNDLE, DESIGN_VALUES
from stressfield.intake.template.meaning import EACH_END, IGNORE, TOTAL
from stressfield.patterns import deferred

_COUNT = deferred(r"(?:[A-Za-z]{0,4} ?\d{0,2}[-/ ]|[A-Za-z]{1,4}\d?0?)?(\d\d?)")  # alone, or ending a code such as S5-4
_FOR_AN_END = (*MEASURED, *DESIGN_VALUES, "pressure", "force", "target_pressure", "jack", "gauge", "measured_seating")


def find_ends_and_strands(draft: Draft) -> None:
    """Columns that differ only in a number or a name are the ends of a tendon, or its strands."""
    for each in draft.of(*MEASURED, *DESIGN_VALUES):
        is_a_bare_letter = each.words.mark in ("A", "B") and not each.words.has("end", "jack", "end_a", "end_b")
        has_a_partner = any(
            one.is_field == each.is_field and {one.meaning.end, each.meaning.end} == {"A", "B"} for one in draft.guesses
        )
        if is_a_bare_letter and not (has_a_partner or each.is_fixed) and (each.is_field or each.words.has("total")):
            each.read_as(each.column, end=TOTAL if each.words.has("total") else "")  # the symbol of a formula
    for column in (*MEASURED, "design_elongation"):
        families: dict[tuple[object, ...], list[Guess]] = {}
        for each in draft.of(column):
            words = each.words
            said = words.concepts - {"end_a", "end_b", "filler", "number"}
            if not each.is_fixed and each.meaning.end != TOTAL:
                families.setdefault((said, each.is_field, *Slot.of(each.meaning)[2:]), []).append(each)
        for family in families.values():
            _place_family(draft, family)


def find_strands_beside_their_mean(draft: Draft) -> None:
    """With a row for each strand, "Site elongation" beside "Average" is measured, and is not the sheet's result."""
    own, means = draft.in_table("site_elongation"), draft.in_table("elongation")
    are_means = bool(means) and all(each.words.has("mean") and not each.is_fixed for each in means)
    if len(own) == 1 and not own[0].is_given and are_means and draft.of("strand_number"):
        own[0].read_as("elongation", "words")
        own[0].is_exact = False


def ask_about_unread_counts(draft: Draft) -> None:
    """A blank strand is taken as one that the tendon does not have, unless the sheet may say otherwise."""
    by_strand = [each for each in draft.of("elongation") if each.meaning.strand]
    if not by_strand or draft.of("strands", BUNDLE):
        return
    filled = np.sum([each.series.given for each in by_strand], axis=0)
    if len(set(filled[filled > 0].tolist())) < 2:
        return
    for each in draft.of(UNKNOWN, IGNORE, "strand_size", "system"):
        said = [f"{each.series.heading} {text}" for text in each.series.distinct[:1] if re.search(r"\d", text)]
        if not said or each.is_given:
            continue
        if "strands" in draft.vocabulary.words_of(said[0]).concepts or _counts_more(draft, each, filled):
            draft.ask("count_of_strands_not_read", [each], None, text=each.series.distinct[0])


def _counts_more(draft: Draft, guess: Guess, filled: IntArray) -> bool:
    """Whether it is the number of values on most rows, and more than that on some."""
    if guess.dimension or guess.evidence.code == "sequence" or len(guess.series.texts) != len(filled):
        return False
    counts = np.array([int(found[1]) if (found := _COUNT.fullmatch(text)) else 0 for text in guess.series.texts])
    excess = (counts - filled)[filled > 0]
    return bool((excess == 0).mean() >= 0.5 and (excess > 0).any())


def _place_family(draft: Draft, family: list[Guess]) -> None:
    _mark_by_their_symbols(family)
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


def _mark_by_their_symbols(family: list[Guess]) -> None:
    """Headings such as "S1 ext", "S2 ext" and "S3 ext" differ only in their numbers."""
    found = [re.fullmatch(r"(\D*)(\d\d?)(\D*)", each.series.heading) for each in family]
    are_alike = all(found) and len({(each[1], each[3]) for each in found if each}) == 1
    if are_alike and len(family) > 2 and not any(each.words.mark for each in family):
        for each, number in zip(family, found, strict=True):
            each.words = each.words._replace(mark=number[2] if number else "")


def _are_ends(draft: Draft, pair: list[Guess]) -> bool:
    words = pair[0].words
    if words.has("end", "jack", "end_a", "end_b"):
        return pair[0].series.heading != pair[1].series.heading
    if _have_their_own_gauges(draft, pair):
        return True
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


def _have_their_own_gauges(draft: Draft, pair: list[Guess]) -> bool:
    """Such as "Buttress A" and "Buttress C", each over a pressure and an elongation."""
    tops = [each.series.path[0] for each in pair if len(each.series.path) > 1]
    gauges = {each.series.path[0] for each in draft.in_table("pressure") if len(each.series.path) > 1}
    are_lettered = len({top[:-1] for top in tops}) == 1 and all(re.search(r" [A-Z]$", top) for top in tops)
    return len(set(tops) & gauges) == 2 and are_lettered and not pair[0].words.has("stage", "strand")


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
