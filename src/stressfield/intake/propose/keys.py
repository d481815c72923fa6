"""What tells a form's records apart: the tendon's name, its member, its ends and its strands."""

import re

import numpy as np

from stressfield.arrays import Groups, IntArray, known, number_names, previous, smallest_of
from stressfield.intake.extract.filling import nearest_above
from stressfield.intake.extract.notation import without_label
from stressfield.intake.propose.by_words import UNKNOWN, counts_ends
from stressfield.intake.propose.draft import Draft, Guess
from stressfield.intake.schema.tables import DESIGN_VALUES, END_NAME, LEVELS, MEASUREMENTS, ROW_LABELS
from stressfield.intake.structure.cells import Kind, kind_of, name_pattern
from stressfield.intake.structure.frame import ACROSS, Role
from stressfield.intake.structure.turning import cycle_of
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.values.cells import end_named
from stressfield.intake.words.headings import heading_words
from stressfield.intake.words.language import tokens
from stressfield.job.notices import CellRef, Topic, notice
from stressfield.patterns import deferred

_QUANTITIES = ("elongation", "travel", "reading", "pressure", "gauge", "force", "design", "actual", "deviation")
_CODE = deferred(r"[A-Za-z]+[-_/.]?[A-Z]?\d\S*")  # Sum-1 is a name


def skip_totals(draft: Draft) -> None:
    """A row of totals is no tendon. "Mittel 1" is one, since other names have its pattern or it has a number."""
    names = draft.in_table("tendon")
    if draft.given.is_confirmed and not names:
        return
    first = draft.frame.first_texts()
    named = names[0].series.texts if names else first
    is_an_end = np.zeros(len(first), dtype=bool)
    for each in draft.in_table("end"):
        is_an_end |= (each.series.texts == first) & (named == "")
    for lead, name in dict.fromkeys(zip(first[~is_an_end].tolist(), named[~is_an_end].tolist(), strict=True)):
        if lead[:1].isdigit() and name[:1].isdigit():
            continue
        totals = [text for text in (lead, name) if text not in draft.skip_rows and _is_a_total(text, draft)]
        draft.skip_rows += totals[:1]


def _is_a_total(text: str, draft: Draft) -> bool:
    if not text or _CODE.fullmatch(text) or (kind_of(text) is Kind.NAME and text[-1].isdigit()):
        return False
    words = tokens(text)
    ends_with_it = len(words) <= 5 and any(draft.vocabulary.means(" ".join(words[-n:]), "totals_row") for n in (1, 2))
    return draft.vocabulary.starts_with(text, "totals_row") or ends_with_it


def find_row_labels(draft: Draft) -> None:
    """A column that says "gauge", "ruler", "gauge", "ruler" names the quantity on each row."""
    for guess in draft.guesses:
        labels = (
            [heading_words(text, draft.vocabulary) for text in cycle_of(guess.series)] if guess.content.is_text else []
        )
        are_quantities = all(
            words.has(*_QUANTITIES) or words.dimension in ("length", "pressure", "force") for words in labels
        )
        are_names = guess.column == "tendon" and len(set(map(name_pattern, guess.series.distinct[:20]))) == 1
        if labels and are_quantities and not are_names and not guess.is_fixed and not draft.of(ROW_LABELS):
            guess.read_as(ROW_LABELS, "row_labels", unit="")


def find_names(draft: Draft) -> None:
    """Settle which one series names the tendons."""
    if draft.frame.direction == ACROSS:
        _name_the_columns_across(draft)
    rivals = [each for each in draft.of("tendon") if not each.content.is_empty] or draft.of("tendon")[:1]
    rivals += [each for each in draft.of("tendon") if each.is_fixed and each not in rivals]
    if rivals:
        best = max(rivals, key=_merit_as_names)
        for each in draft.of("tendon"):
            if each is not best and not each.is_fixed:
                each.read_as(IGNORE, "other_is_used", best)
        return
    numbered = [each for each in draft.guesses if _only_numbers(each)]
    is_one_run = _rises_down_its_blocks(draft) or (np.bincount(draft.frame.block).max(initial=0) <= 1 and not numbered)
    if is_one_run or not draft.frame.columns:
        _name_the_cards(draft)
    elif numbered:
        max(numbered, key=_merit_as_names).read_as("tendon", "only_numbering", unit="")
    elif names := [each for each in draft.in_table(UNKNOWN, IGNORE) if _could_be_names(each)]:
        best = max(names, key=lambda each: (not each.content.is_numbers, each.column == UNKNOWN, -names.index(each)))
        best.read_as("tendon", "distinct_names", unit="")
        draft.ask("no_word_for_name", [best], "read_so")
    else:
        _name_the_cards(draft)


def _name_the_columns_across(draft: Draft) -> None:
    """The row that heads the columns may say what they are in each cell: "Tendon 1", "End A", "Strand 3"."""
    for guess in draft.guesses:
        texts = guess.series.distinct
        if (
            guess.is_field
            or guess.is_fixed
            or not guess.content.is_text
            or guess.series.rows[0] > draft.frame.header_rows[-1]
        ):
            continue
        words = [heading_words(text, draft.vocabulary) for text in texts]
        if 2 * sum(without_label(text, draft.vocabulary) != text for text in texts) > len(texts):
            guess.read_as("tendon", "words_in_cells", unit="")
        elif all(each.has("strand") and each.mark for each in words):
            guess.read_as("strand_number", "words_in_cells", unit="")
        elif guess.column == "tendon" and len(texts) > 2:
            continue  # "N1 left" is a tendon
        elif all(end_named(text, draft.vocabulary) or each.has("end") for text, each in zip(texts, words, strict=True)):
            guess.read_as("end", "words_in_cells", unit="")
        elif guess.column not in ("tendon", "member", "end") and not draft.of("tendon"):
            guess.read_as(UNKNOWN)


def _merit_as_names(guess: Guess) -> tuple[object, ...]:
    has_one_pattern = all(kind_of(text) is not Kind.WORDS for text in guess.series.distinct[:20])
    is_plain = not guess.words.has_unknown_words
    return (
        guess.is_fixed,
        not guess.is_field,
        len(guess.series.distinct),
        is_plain,
        not guess.content.is_numbers,
        has_one_pattern,
        guess.words.has("tendon"),
    )


def _only_numbers(guess: Guess) -> bool:
    """Such as "No.", "PT #" or "Strand No.", where nothing else names the tendons."""
    words = guess.words
    says_so = words.has("number", "strand") and words.concepts <= {"number", "strand", "filler"}
    return says_so and not (guess.is_field or guess.is_given or words.unit or words.has_unknown_words or words.mark)


def _could_be_names(guess: Guess) -> bool:
    series = guess.series
    is_distinct = (
        2 * len(series.distinct) > series.given.sum() > 0 or len({name_pattern(each) for each in series.distinct}) == 1
    )
    is_bare = not (guess.dimension or guess.content.is_dates or guess.is_given)
    is_whole = not guess.content.is_numbers or all(
        re.fullmatch(r"\d{1,4}(?:\.\d\d?)?", text) for text in series.distinct
    )
    return (
        is_distinct
        and is_bare
        and is_whole
        and bool(series.given[:1].all())
        and all(len(text) < 25 for text in series.distinct)
    )


def _rises_down_its_blocks(draft: Draft) -> bool:
    draft.refresh()
    loads = [
        each
        for each in draft.guesses
        if not each.is_field and (each.dimension in ("pressure", "force") or each.column in (*LEVELS, "stage"))
    ]
    return any(each.column == "stage" or has_steps(draft.values(each), draft.frame.block) for each in loads)


def has_steps(loads: np.ndarray, groups: IntArray) -> bool:
    """Whether the loads mostly rise within each group, from a low one."""
    loads, groups = loads[known(loads)], groups[known(loads)]
    order = np.argsort(groups, kind="stable")
    loads, runs = loads[order], Groups.by(groups[order])
    if not runs.count:
        return False
    starts_low = loads[runs.start] <= 0.7 * runs.max(loads)
    rises = (runs.step(loads) > 0).sum() >= 0.55 * (len(loads) - runs.count) or len(loads) > 30 * runs.count
    return bool(2 * starts_low.sum() > runs.count and rises)


def _name_the_cards(draft: Draft) -> None:
    """With no word for it, a card's name is a title field that differs from card to card; else the sheet's name."""
    cards = len(np.unique(draft.frame.block))
    fields = [each for each in draft.of(UNKNOWN) if each.is_field and not each.dimension and not each.content.is_dates]
    differing = [
        each
        for each in fields
        if cards > 1 and len(each.series.distinct) == cards and max(map(len, each.series.distinct)) < 20
    ]
    sheet_name = next(each for each in draft.guesses if each.name == SHEET_NAME)
    if differing and (len(sheet_name.series.distinct) < cards or not differing[0].content.is_numbers):
        differing[0].read_as("tendon", "distinct_names", unit="")
        draft.ask("no_word_for_name", differing[:1], "read_so")
    elif not sheet_name.is_given:
        sheet_name.read_as("tendon", "no_other_name")


def note_sheets_as_names(draft: Draft) -> None:
    """A name that stands in no cell must be seen."""
    for guess in draft.of("tendon"):
        for sheet, name in (
            zip(draft.sheet.tolist(), guess.series.texts, strict=True) if guess.name == SHEET_NAME else ()
        ):
            found = notice(Topic.READ_AS, "named_for_sheet", CellRef(draft.frames[sheet].grid.label), name=name)
            draft.notices += [found] if found not in draft.notices[-1:] else []


def settle_ends(draft: Draft) -> None:
    """A column of ends says which end a row is, or how many ends the tendon has."""
    vocabulary = draft.vocabulary
    has_ends_across = any(each.meaning.end in ("A", "B") for each in draft.of(*MEASUREMENTS))
    for guess in draft.guesses:
        texts = guess.series.distinct
        if guess.is_fixed or guess.series.role is Role.NOTE or not 0 < len(texts) <= 12:
            continue
        is_open = guess.column == UNKNOWN and not guess.is_field
        named = [end_named(text, vocabulary) for text in texts] if is_open or guess.column == "end" else []
        may_count_ends = is_open or guess.column == "end" or _says_only_stressing(guess)
        if may_count_ends and counts_ends(guess.series, vocabulary) and not draft.of("ends"):
            guess.read_as("ends", "words_in_cells", unit="")
        elif guess.column == "end" and has_ends_across:
            guess.read_as(IGNORE, "ends_stand_across")
        elif guess.column == "end" and not (
            all(named) and _are_told_apart(draft, guess, dict(zip(texts, named, strict=True)))
        ):
            guess.read_as(END_NAME, "ends_by_name")
        elif (
            is_open and guess.content.is_text and set(named) == {"A", "B"} and not (has_ends_across or draft.of("end"))
        ):
            guess.read_as("end", "words_in_cells", unit="")


def _says_only_stressing(guess: Guess) -> bool:
    """A label such as "Stressing", whose value must say what it is about."""
    return guess.column == UNKNOWN and guess.words.concepts == {"filler"} and not guess.words.has_unknown_words


def _are_told_apart(draft: Draft, guess: Guess, ends: dict[str, str]) -> bool:
    pairs = set(
        zip(draft.keys.tendon[guess.series.given].tolist(), guess.series.texts[guess.series.given], strict=True)
    )
    return len({(tendon, ends[text]) for tendon, text in pairs}) == len(pairs)


def tell_records_apart(draft: Draft, is_stepped: bool) -> bool:
    """Where one name has several records, find what differs between them. Returns whether something did."""
    run = draft.keys.run
    place = np.cumsum((run != previous(run)) | (draft.sheet != previous(draft.sheet)) | _starts_a_card(draft))
    comes_again = np.bincount(run[np.diff(place, prepend=-1) != 0], minlength=1) > 1
    if comes_again.any() and _differ_in_design_or_order(draft, comes_again) and _find_members(draft, place):
        return True
    is_repeated = np.bincount(run, minlength=1)[run] > 1
    if is_stepped or not is_repeated.any():
        return False
    for guess in draft.in_table(UNKNOWN, IGNORE, "jack", "stage"):
        if not guess.is_given and _tells_apart(guess, run, is_repeated) and _read_as_key(draft, guess, is_repeated):
            return True
    return False


def _starts_a_card(draft: Draft) -> np.ndarray:
    block = draft.frame.block
    return (block != previous(block)) & (not draft.is_card)


def _differ_in_design_or_order(draft: Draft, comes_again: np.ndarray) -> bool:
    """One name that comes again may be a second pull. Many that do are another member's tendons."""
    return bool(comes_again.sum() > 1 or len(comes_again) == 1)


def _find_members(draft: Draft, place: IntArray) -> bool:
    everything = np.zeros(len(place), dtype=np.intp)
    is_sheet_name = [each.name == SHEET_NAME for each in draft.guesses]
    for _, guess in sorted(
        zip(is_sheet_name, draft.guesses, strict=True), key=lambda pair: (pair[0], not pair[1].series.is_section)
    ):
        series = guess.series
        is_a_label = (
            guess.content.is_text
            or series.is_section
            or (guess.content.is_numbers and not guess.dimension and guess.words.has("descriptive", "number"))
        )
        if guess.column not in (UNKNOWN, IGNORE) or guess.is_given or series.role is Role.NOTE or not is_a_label:
            continue
        if len(series.texts) != len(place) or guess.words.has("operator", "serial"):
            continue
        labels = number_names(series.texts[nearest_above(series.given, everything)].tolist())[1]
        triples = np.unique(np.column_stack([draft.keys.run, labels, place]), axis=0)
        is_one_for_each_place = len(triples) == len(np.unique(place))
        if (
            is_one_for_each_place
            and len(np.unique(triples[:, :2], axis=0)) == len(triples)
            and labels.max() + 1 < len(triples)
        ):
            guess.read_as("member", "names_repeat", unit="")
            if not series.is_section:
                draft.ask("names_repeat", [guess], "read_so")
            return True
    return False


def _tells_apart(guess: Guess, run: IntArray, is_repeated: np.ndarray) -> bool:
    series = guess.series
    is_a_label = guess.content.is_text or all(text.isdecimal() and int(text) < 60 for text in series.distinct)
    if not is_a_label or guess.dimension or not series.given[is_repeated].all():
        return False
    pairs = set(zip(run[is_repeated].tolist(), series.texts[is_repeated].tolist(), strict=True))
    return len(pairs) == is_repeated.sum()


def _read_as_key(draft: Draft, guess: Guess, is_repeated: np.ndarray) -> bool:
    """Strands each come near the design value, and ends add up to it."""
    run, design = draft.keys.run, draft.design_by_tendon()[draft.keys.tendon]
    measured = [each for each in draft.in_table("elongation") if known(draft.values(each))[is_repeated].mean() > 0.7]
    if guess.series.texts.tolist() == [str(number + 1) for number in range(len(run))] and len(np.unique(run)) > 1:
        return False
    if guess.column == "stage":
        return False
    values = draft.values(measured[0]) if measured else np.full(len(run), np.nan)
    lowest = smallest_of(run, values, run.max() + 1)[run]
    is_each_whole = (lowest / np.where(design > 0, design, np.nan))[is_repeated] > 0.7
    most_rows = np.bincount(run).max()
    if guess.content.is_numbers and (most_rows > 2 or is_each_whole.mean() > 0.5):
        guess.read_as("strand_number", "tells_rows_apart", unit="")
    elif most_rows == 2 and guess.column != "jack" and not is_each_whole.any():
        guess.read_as(END_NAME, "tells_rows_apart", unit="")
    else:
        return False
    # Where few tendons have a row 2, it is as likely a second attempt as a second end.
    is_for_a_few = 2 * len(np.unique(run[is_repeated])) <= len(np.unique(run))
    is_doubtful = guess.column == END_NAME and guess.content.is_numbers and is_for_a_few and not guess.words.has("end")
    draft.ask("tells_rows_apart", [guess], None if is_doubtful else "read_so")
    return True


def _count_of(groups: IntArray) -> int:
    return int(np.count_nonzero(np.bincount(groups)))


def set_aside_summaries(draft: Draft) -> None:
    """Beside a table of many tendons, a total, a mean or a verdict is of all of them."""
    if draft.is_card or _count_of(draft.keys.tendon) == _count_of(draft.frame.block) > 1:
        return
    for each in draft.of("target_pressure", "jack_force", "length", "measured_seating"):
        if each.is_field and not each.is_given and each.series.under and _is_a_total(each.series.path[0], draft):
            each.read_as(IGNORE, "of_all_tendons")
    for each in draft.of(*MEASUREMENTS, *DESIGN_VALUES, "site_deviation", "site_verdict", UNKNOWN):
        if not each.is_field or each.is_given:
            continue
        is_below = bool(each.series.rows.max(initial=-1) > draft.frame.rows[each.series.given].min(initial=10**9))
        is_summary = each.words.has("total", "mean") or _is_a_total(each.series.path[0], draft)
        is_an_extreme = is_below and each.words.has("minimum", "maximum") and bool(draft.in_table(*DESIGN_VALUES))
        is_of_all = is_summary and (is_below or each.column != "design_elongation")
        if each.column == "site_verdict":
            # Where no row has a verdict of its own, a rejection of the sheet is one of each row.
            each.read_as(IGNORE if draft.in_table("site_verdict") else "remarks", "of_all_tendons")
        elif is_of_all or is_an_extreme or each.column == "site_deviation":
            each.read_as(IGNORE, "of_all_tendons")
        elif each.column in MEASUREMENTS or (each.column in DESIGN_VALUES and draft.in_table(each.column)):
            each.read_as(UNKNOWN, "not_known")
