"""Words that put the design value and the measurement on different bases, in a way that we cannot apply."""

import re
from collections.abc import Iterator

from stressfield.intake.propose.basis import RESULTS, seating_basis, span_of
from stressfield.intake.propose.draft import Draft, Guess
from stressfield.intake.propose.units import note_sentences
from stressfield.intake.template.meaning import SEATED
from stressfield.intake.words.headings import heading_words

_SAME_SHARE = 0.015


def ask_about_unlike_bases(draft: Draft) -> None:
    """For a sheet with no arithmetic of its own to show what it compares."""
    measured, designed = draft.of("elongation"), draft.of("design_elongation")
    if draft.formulas or draft.of("reading", *RESULTS) or not (measured and designed):
        return
    for guess in _doubtful_headings(measured, designed):
        if not guess.is_fixed:
            draft.ask("basis_in_a_heading", [guess], None)
    for guess, text in (*_notes_on_seating(draft, measured, designed), *_unapplied_shares(draft, measured)):
        if not guess.is_given:
            draft.ask("basis_in_a_note", [guess], None, text=text)


def _doubtful_headings(measured: list[Guess], designed: list[Guess]) -> Iterator[Guess]:
    tops = [each.words.shares[-1] for each in measured if each.words.shares]
    for each in designed:
        is_overstressed = each.words.shares[-1:] > (1.0,)
        is_at_another_force = is_overstressed and all(abs(each.words.shares[-1] - top) > _SAME_SHARE for top in tops)
        if (tops and is_at_another_force) or (each.words.has("slip") and not _are_alike_in_seating(measured, [each])):
            yield each
    for each in measured:
        has_an_amount = re.search(r"\d ?(?:mm|мм)", each.series.heading)
        is_taken_off = each.words.has("net", "deduction", "corrected", "final")
        is_under_load = each.words.has("travel", "force") or each.words.shares == (1.0,)
        is_against_seated = any(one.meaning.stage == SEATED for one in designed) and not seating_basis(each)
        includes_the_jack = has_an_amount and each.words.has("jack", "jack_stretch", "grip_length") and not is_taken_off
        if includes_the_jack or (is_under_load and is_against_seated):
            yield each


def _are_alike_in_seating(measured: list[Guess], designed: list[Guess]) -> bool:
    """Whether the design value's basis is read, or the measurement also allows for seating."""
    allows_for_it = all(each.words.has("slip", "net") or each.meaning.stage == SEATED for each in measured)
    return allows_for_it or all(map(seating_basis, designed))


def _notes_on_seating(draft: Draft, measured: list[Guess], designed: list[Guess]) -> Iterator[tuple[Guess, str]]:
    """Such as "Design elongations allow for 8 mm draw-in", above a measurement that is made before seating."""
    if _are_alike_in_seating(measured, designed) or not any(map(seating_basis, measured)):
        return
    for guess, sentence in note_sentences(draft):
        if heading_words(sentence, draft.vocabulary).concepts >= {"design", "elongation", "slip"}:
            yield guess, sentence.strip()


def _unapplied_shares(draft: Draft, measured: list[Guess]) -> Iterator[tuple[Guess, str]]:
    """Such as "Initial load: 10 %", where the tendons are short by just that much; or "Overstress: 105 %"."""
    if len(measured) > 1 or span_of(measured[0]):
        return
    for each in draft.guesses:
        if not each.is_field or len(each.series.distinct) != 1:
            continue
        text = " ".join(dict.fromkeys((each.series.heading, each.series.distinct[0])))
        words = heading_words(text, draft.vocabulary)
        start = words.shares[0] if words.shares and words.has("initial", "mark") else 0.0
        is_short_by_it = 0.05 <= start <= 0.5 and abs(draft.size(measured[0]) - (1 - start)) < start / 4
        is_an_overstress = words.has("overstress") and words.shares[-1:] > (1.0,)
        if is_short_by_it or (is_an_overstress and not measured[0].words.shares):
            yield each, text
