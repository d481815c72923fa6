"""On what basis a sheet's elongations are: from which force, and before or after seating."""

from stressfield.arrays import ratio
from stressfield.intake.propose.deviation import Deviation
from stressfield.intake.propose.draft import Draft, Guess, middle
from stressfield.intake.propose.loads import first_share
from stressfield.intake.propose.units import note_sentences
from stressfield.intake.schema.tables import DESIGN_VALUES, MARK, MEASUREMENTS
from stressfield.intake.template.formula import (
    DIFFERENCE,
    EACH_TENDON,
    Operand,
)
from stressfield.intake.template.meaning import (
    INITIAL,
    SEATED,
    UNSEATED,
    qualified,
)
from stressfield.intake.words.headings import HeadingWords, heading_words

RESULTS = ("worked_elongation", "site_elongation")


def span_of(guess: Guess) -> tuple[float, ...]:
    """The fractions of the force that it is from and to; empty if it is from zero."""
    return guess.meaning.shares if len(guess.meaning.shares) > 1 and guess.meaning.shares[0] > 0 else ()


def seating_basis(guess: Guess) -> str:
    """Before or after seating; empty if it does not say."""
    return guess.meaning.stage if guess.meaning.stage in (SEATED, UNSEATED) else ""


def settle_spans(draft: Draft, identity: Deviation | None) -> None:
    """A design value may cover only the step that is measured, such as that from 20 % to 100 %."""
    if not draft.of(*DESIGN_VALUES):
        return
    results = [each for each in draft.of("worked_elongation", "elongation") if len(each.meaning.shares) > 1]
    start = results[0].meaning.shares[0] if results else first_share(draft)
    starts_low = 0.02 <= start <= 0.5
    for design in draft.of("design_elongation"):
        shares = design.meaning.shares
        if design.is_fixed:
            continue
        is_compared = bool(results) and identity is not None and identity.design is design and shares != (1.0,)
        says_so = design.words.has("measurable") or (len(shares) == 1 and abs(shares[0] + start - 1) < 0.011)
        if len(shares) > 1 and shares[0] > 0:
            continue
        if starts_low and (is_compared or says_so):
            design.read_as(design.column, shares=(start, 1.0))
        elif results and starts_low and not shares and identity is None and abs(draft.size(results[0]) - 1) < start / 2:
            design.read_as(design.column, shares=(start, 1.0))
            draft.ask("design_of_the_step", [design], "read_so")
        else:
            is_partial = len(shares) == 1 and shares[0] < 0.99 and not (identity and identity.design is design)
            design.read_as(design.column, shares=())
            if is_partial or (design.words.has("measurable") and not draft.of("elongation")):
                draft.ask("design_of_one_stage", [design], None)
    spans = {each.meaning.shares for each in draft.of("design_elongation")}
    for each in draft.of("min_elongation", "max_elongation") if not spans and results and identity is None else ():
        if not each.is_fixed and abs(draft.size(results[0]) - 1) < start / 2:
            each.read_as(each.column, shares=(start, 1.0))


def share_the_basis(draft: Draft, identity: Deviation | None) -> None:
    """Ends and marks are on the basis of the result that they add up to, or of the design value that they match."""
    parts = [each for each in draft.of("elongation", MARK) if not each.is_fixed]
    if not parts or draft.of("reading", "worked_elongation"):
        return
    result = next((each for each in draft.of("site_elongation") if each.name in draft.formulas), None)
    for each in parts if result and seating_basis(result) else ():
        if result and not seating_basis(each) and each.meaning.stage != INITIAL:
            each.read_as(each.column, stage=seating_basis(result))
    if any(map(span_of, parts)):
        return
    design = next((each for each in draft.of(*DESIGN_VALUES) if span_of(each)), None)
    span = span_of(result) if result else ()
    if design and not span and not any(each.words.has("projected", "corrected") for each in (*parts, result) if each):
        is_compared = identity is not None and identity.design is design
        measured = draft.worksheet().value(Operand(DIFFERENCE), EACH_TENDON)
        is_alike = abs(middle(ratio(measured, draft.design_by_tendon())) - 1) < span_of(design)[0] / 2
        span = span_of(design) if is_compared or is_alike else ()
        if not is_compared:
            parts[-1].read_as(parts[-1].column, shares=span)
            draft.ask("measured_over_the_step", [parts[-1], design], "read_so")
    for each in parts if span else ():
        each.read_as(each.column, shares=span)


def basis_from_notes(draft: Draft) -> None:
    """Such as "Extensions are measured after lock-off", or "Elongations are from 20 % to 100 % of the force"."""
    notes = [(guess, text, heading_words(text, draft.vocabulary)) for guess, text in note_sentences(draft)]
    said = [words for _, _, words in notes]
    measured = [each for each in draft.of("elongation") if not each.is_fixed and not draft.of("reading")]
    designed = [each for each in draft.of(*DESIGN_VALUES) if not each.is_fixed]
    is_a_schedule = not draft.of(*MEASUREMENTS)
    of_design = [each for each in said if each.has("elongation") and not each.has("actual")]
    of_design = [each for each in of_design if each.has("design") or is_a_schedule]
    if not any(map(seating_basis, draft.of("elongation", *RESULTS, *DESIGN_VALUES))):
        _take_seating_basis(measured, [each for each in said if each.has("actual")])
    if not any(map(seating_basis, draft.of(*DESIGN_VALUES))):
        _take_seating_basis(designed, of_design)
    _take_net_as_seated(draft, designed)
    spans = {(each.shares[0], 1.0) for each in said if _says_where_it_starts(each)}
    on_measuring = [
        (guess, text) for guess, text, words in notes if _says_where_it_starts(words) and words.has("actual")
    ]
    if is_a_schedule and on_measuring:  # it may be about the log's values, and not about these
        for guess, text in on_measuring:
            if not guess.is_given:
                draft.ask("basis_in_a_note", [guess], None, text=text.strip())
    elif len(spans) == 1 and is_a_schedule:
        for each in designed if not any(map(span_of, designed)) else ():
            each.read_as(each.column, shares=next(iter(spans)))
    elif (
        len(spans) == 1 and measured and designed and not (draft.formulas or any(map(span_of, (*measured, *designed))))
    ):
        span, size = spans.pop(), draft.size(measured[-1])
        for each in measured:
            each.read_as(each.column, shares=span)
        if size > 1 - span[0] / 2:
            for each in designed:
                each.read_as(each.column, shares=span)
            draft.ask("design_of_the_step", designed[:1], "read_so")


def _take_net_as_seated(draft: Draft, designed: list[Guess]) -> None:
    """A net design elongation has the draw-in taken off, unless the sheet's own result shows what net means."""
    if draft.formulas or draft.of(*RESULTS) or any(each.words.has("net") for each in draft.of(*MEASUREMENTS)):
        return
    for each in designed:
        if each.words.has("net") and not seating_basis(each):
            each.read_as(each.column, stage=SEATED)


def _take_seating_basis(guesses: list[Guess], sentences: list[HeadingWords]) -> None:
    stages = set(map(_seating_basis_in, sentences)) & {SEATED, UNSEATED}
    for each in guesses if len(stages) == 1 else ():
        each.read_as(each.column, stage=next(iter(stages)))


def _seating_basis_in(sentence: HeadingWords) -> str:
    """Also "after 6 mm draw-in" and "net of the anchor set"."""
    stage = qualified("", sentence).stage
    is_net_of_it = sentence.has("slip") and sentence.has("net", "final") and not sentence.has("initial", "tolerance")
    return SEATED if is_net_of_it and stage != UNSEATED else stage


def _says_where_it_starts(note: HeadingWords) -> bool:
    if not (note.shares and 0.02 <= note.shares[0] <= 0.5 and note.has("elongation")):
        return False
    names_a_datum = len(note.shares) == 1 and note.has("actual") and note.has("initial", "mark")
    return (note.shares[1:] == (1.0,) or names_a_datum) and not note.has("projected", "corrected", "correction")
