"""The sheets of one form to its template, with the evidence for each meaning and the questions that are left."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from stressfield.intake.propose import (
    accounting,
    basis,
    design_value,
    ends,
    keys,
    limits_in_words,
    loads,
    result,
    rivals,
    statements,
    steps_across,
    steps_down,
    strays,
    units,
    unlike_bases,
    unread_limits,
)
from stressfield.intake.propose.by_words import UNKNOWN
from stressfield.intake.propose.date_order import settle_date_order
from stressfield.intake.propose.deviation import Deviation, find_deviations
from stressfield.intake.propose.draft import Draft, Guess, OpenQuestion, doubtful_texts, evidence, troubled_texts
from stressfield.intake.propose.friction_sheet import propose_friction_test
from stressfield.intake.propose.own_names import own_name
from stressfield.intake.schema.tables import (
    DESIGN_VALUES,
    INSPECTIONS,
    LOAD_REACHED,
    MEASUREMENTS,
    ON_A_TEST_SHEET,
    RECORD_KINDS,
    ROW_LABELS,
    STATED_LIMITS,
    fields_of,
)
from stressfield.intake.structure.frame import Frame, Role, name_key
from stressfield.intake.template.meaning import IGNORE, Meaning
from stressfield.intake.template.template import NOT_A_TABLE, SHEET_NAME, Key, Template
from stressfield.intake.values.near_names import suggest_name
from stressfield.intake.words.remarks import reports_trouble
from stressfield.intake.words.vocabulary import Vocabulary, vocabulary_for
from stressfield.job.notices import Notice

_SCHEDULED = frozenset({*DESIGN_VALUES, "profile", "length", "jack_force", "bundle"})


@dataclass(frozen=True)
class Proposal:
    """How a form is read, and what a person should know about that."""

    template: Template
    evidence: Mapping[Key, Notice]
    questions: Sequence[OpenQuestion] = ()
    notices: Sequence[Notice] = ()
    is_from_a_template: bool = False  # a stored one names some of its columns
    left_out_for_now: Sequence[Key] = ()  # columns that are still empty, and limits that no value has missed yet
    harmless_texts: Sequence[str] = ()  # cells that are left out though they have a word for trouble

    @property
    def to_confirm(self) -> Template:
        """What confirming saves. A meaning that has no proposed answer is left out, so that it is asked again."""
        undecided = {key for question in self.questions for key in question.undecided} | {*self.left_out_for_now}
        template = self.template
        entries = {
            (role, name): meaning
            for (role, name), meaning in template.entries.items()
            if (role, name_key(name)) not in undecided
        }
        skip_cells = (
            *template.skip_cells,
            *(text for text in self.harmless_texts if text not in template.skip_cells),
            *(text for each in self.questions if each.answer for text in each.stray_texts),
        )
        return replace(
            template, entries=entries, skip_cells=skip_cells, is_confirmed=True, is_written=False, from_job=""
        )


def vocabulary_of(frames: Sequence[Frame], given: Template) -> Vocabulary:
    """The language of the form's headings. Our own names need none."""
    if given.language:
        return Vocabulary(given.language)
    series = [
        each for frame in frames[:3] for each in frame.series if each.role is not Role.NOTE and each.name != SHEET_NAME
    ]
    return vocabulary_for(part for each in series if not _is_exact(each.heading) for part in each.path)


def _is_exact(heading: str) -> bool:
    return bool((found := own_name(heading)) and found.is_exact)


def propose(
    frames: Sequence[Frame], given: Template, kind: str, is_named: bool = False, job_has_date_order: bool = False
) -> Proposal:
    """`given` is what a stored template says already, and `kind` what the file's name or place says.

    With `is_named`, the file or sheet is named for that kind, and is not merely in the folder of logs.
    """
    draft = Draft(frames, given, given.kind or kind or "log", vocabulary_of(frames, given))
    table = [each for each in draft.guesses if not each.is_field]
    draft.is_ours = (
        bool(table)
        and any(each.is_exact for each in table)
        and all(each.is_exact or (not each.is_given and not each.meaning.is_used) for each in table)
    )
    if given.kind == NOT_A_TABLE or (
        given.column_keys and all(each.column == IGNORE and each.is_given for each in table if each.series.path)
    ):
        draft.kind = NOT_A_TABLE
    elif draft.frame.is_paired:
        draft.kind, draft.is_ours = "tests" if draft.frame.columns else NOT_A_TABLE, False
    elif draft.kind in RECORD_KINDS and (other := _other_kind(draft, kind)):
        draft.kind = other
    if draft.kind in RECORD_KINDS:
        _propose_record(draft)
        if not given.kind:
            draft.kind = _record_kind(draft, kind, is_named)
        if draft.kind == "tendons" != (given.kind or kind) and not draft.is_ours:
            # In a schedule a pressure or a force is the one called for, so its meanings are found anew.
            return propose(frames, given, "tendons", is_named, job_has_date_order)
        if draft.kind == NOT_A_TABLE:
            strays.ask_about_the_table(draft)
        elif not (job_has_date_order or draft.is_ours):
            settle_date_order(draft)
    elif draft.kind != NOT_A_TABLE and draft.frame.is_paired:
        propose_friction_test(draft)
    elif draft.kind != NOT_A_TABLE:
        _propose_table(draft)
    return Proposal(
        draft.template(),
        {each.series.key: each.evidence for each in draft.guesses},
        draft.questions,
        draft.notices,
        bool(given.entries),
        [*draft.watched, *(each.series.key for each in draft.in_table(IGNORE) if _may_be_filled_later(draft, each))],
        _harmless_texts(draft),
    )


def _may_be_filled_later(draft: Draft, guess: Guess) -> bool:
    could_matter = guess.evidence.code != "irrelevant" or reports_trouble(guess.series.heading, draft.vocabulary)
    return guess.content.is_empty and could_matter and not guess.is_given and draft.kind in RECORD_KINDS


def _harmless_texts(draft: Draft) -> list[str]:
    undecided = {key for question in draft.questions for key in question.undecided}
    left_out = [each.series for each in draft.of(IGNORE) if each.series.role is not Role.NOTE]
    decided = [each for each in left_out if each.key not in undecided]
    return list(dict.fromkeys(text for each in decided for text in doubtful_texts(each, draft.vocabulary)))


def _other_kind(draft: Draft, kind: str) -> str:
    columns = {each.column for each in draft.guesses if not each.is_field}
    if "p1" in columns:
        return "tests"
    is_of_jacks = "jack" in columns and columns & {
        "ram_area",
        "slope",
        "force",
        "calibrated",
        "valid_until",
        "valid_for",
    }
    is_a_certificate = {"pressure", "force"} <= columns and bool(draft.of("jack"))
    has_tendons = draft.in_table("tendon", *MEASUREMENTS, *DESIGN_VALUES)
    return "jacks" if (is_of_jacks or is_a_certificate) and not has_tendons and kind != "tendons" else ""


def _record_kind(draft: Draft, kind: str, is_named: bool) -> str:
    """A sheet is what its name says; else what its columns say."""
    columns = {each.column for each in draft.guesses if not each.is_field or not draft.frame.columns}
    has_names = any(each.name != SHEET_NAME for each in draft.of("tendon"))
    if kind == "tendons" and has_names:
        return kind
    if draft.of(*MEASUREMENTS) or (has_names and kind == "log" and (is_named or not draft.frame.grid.sheet)):
        return "log"
    if not has_names or ("concrete_strength" in columns and _only_guesses_the_names(draft)):
        return NOT_A_TABLE
    has_liftoffs = any("liftoff" in each.series.distinct for each in draft.of("stage"))
    if has_liftoffs or (columns & INSPECTIONS and not columns & ({*_SCHEDULED, "angle"} - {"length"})):
        return "log"
    if columns & _SCHEDULED:
        return "tendons"
    could_be_measured = any(each.evidence.code == "not_known" and each.dimension == "length" for each in draft.guesses)
    return "log" if could_be_measured else NOT_A_TABLE


def _only_guesses_the_names(draft: Draft) -> bool:
    """In a table of cubes, the numbers of the rows are those of the cubes."""
    return all(each.evidence.code in ("only_numbering", "distinct_names") for each in draft.of("tendon"))


def _propose_table(draft: Draft) -> None:
    """Jacks, profiles, coils, members and friction tests are read by their words alone."""
    specs = fields_of(draft.kind)
    for guess in draft.guesses:
        column = guess.column if guess.column in specs else guess.column.removeprefix("actual_")
        column = LOAD_REACHED.get(column, column) if not guess.is_field else column
        if guess.is_given and column == STATED_LIMITS:
            continue
        lacks_its_unit = column != "mu" and not (guess.meaning.unit or guess.content.unit)
        if column in specs and not (draft.kind == "tests" and column in ON_A_TEST_SHEET and lacks_its_unit):
            guess.meaning = Meaning(column, guess.meaning.unit)
        else:
            _leave_out(draft, guess)
            if draft.kind == "jacks" and not guess.is_given:
                _ask_what_it_says_of_a_jack(draft, guess)
    if draft.kind == "jacks":
        limits_in_words.find_certificates_life(draft)
    draft.is_ours = all(each.is_exact or not each.meaning.is_used for each in draft.guesses)
    if len({each.column for each in draft.guesses if each.meaning.is_used}) < sum(
        each.meaning.is_used for each in draft.guesses
    ):
        draft.refresh()
        rivals.settle_rivals(draft)


def _ask_what_it_says_of_a_jack(draft: Draft, guess: Guess) -> None:
    """A register may say that a jack is out of use, or give an expiry that we cannot read."""
    reports = [each for each in troubled_texts(guess.series, draft.vocabulary) if not guess.is_field]
    if reports:
        draft.ask("trouble_in_a_note", [guess], None, text=reports[0])
    elif guess.words.has("expiry") and guess.series.distinct and not draft.of("valid_until", "valid_for"):
        draft.ask("limit_in_a_note", [guess], None, text=guess.series.distinct[0])


def _leave_out(draft: Draft, guess: Guess) -> None:
    name = guess.series.heading.split("[")[0].strip()
    if guess.column == UNKNOWN and (advice := suggest_name(name, fields_of(draft.kind))):
        guess.evidence = evidence("misspelt", advice=advice)
    elif guess.meaning.is_used:
        guess.evidence = evidence("not_of_this_table")
    guess.read_as(IGNORE)


def _propose_record(draft: Draft) -> None:
    for guess in draft.guesses:
        if guess.meaning.is_used and guess.column not in fields_of("log"):
            guess.read_as(UNKNOWN if guess.content.is_numbers and not guess.is_fixed else IGNORE, "not_of_this_table")
    for guess in draft.of("member") if draft.is_ours else ():
        if guess.series.whole and not guess.is_fixed:  # above our own table, "Pour 3" is only a title
            guess.read_as(IGNORE, "note")
    is_tidy = all(each.is_exact or each.name == SHEET_NAME for each in draft.guesses)
    is_tidy &= not (
        draft.frame.strays or any(strays.has_bare_numbers(each) for each in draft.of("remarks", "operator"))
    )
    if is_tidy and len({each.column for each in draft.guesses}) == len(draft.guesses) and draft.of("tendon"):
        if not all(text[-1:].isdigit() for text in draft.of("tendon")[0].series.distinct):
            keys.skip_totals(draft)
        return
    if draft.kind == "tendons":
        rivals.settle_schedule(draft)
    is_stepped = _settle_records(draft)
    identities = _settle_measurements(draft, is_stepped)
    _settle_the_rest(draft, identities)


def _settle_records(draft: Draft) -> bool:
    """Which rows are records, and what tells them apart. Returns whether the rows of a run are steps."""
    keys.skip_totals(draft)
    keys.find_row_labels(draft)
    if draft.of(ROW_LABELS):
        draft.refresh()
    keys.find_names(draft)
    units.units_from_notes(draft)
    units.tolerances_from_notes(draft)
    draft.refresh()
    keys.note_sheets_as_names(draft)
    keys.set_aside_summaries(draft)
    units.settle_tons(draft)
    rivals.find_limits_by_their_cells(draft)
    rivals.settle_strengths(draft)
    units.drop_what_cannot_be_meant(draft)
    loads.scale_shares_of_ultimate(draft)
    loads.find_the_full_force(draft)
    ends.find_strands_beside_their_mean(draft)
    ends.find_ends_and_strands(draft)
    keys.settle_ends(draft)
    draft.refresh()
    is_stepped = steps_down.is_stepped(draft)
    if draft.kind == "log" and not draft.is_ours and keys.tell_records_apart(draft, is_stepped):
        draft.refresh()
    return is_stepped


def _settle_measurements(draft: Draft, is_stepped: bool) -> list[Deviation]:
    if not draft.is_ours:
        if is_stepped:
            steps_down.settle_steps_down(draft)
        else:
            steps_across.settle_steps_across(draft)
        loads.find_loads_reached(draft)
        loads.settle_loads(draft, is_stepped)
        loads.doubt_unnamed_targets(draft)
    identities = find_deviations(draft)
    identity = next(iter(identities), None)
    design = design_value.settle_design(draft, identity)
    design_value.settle_limits(draft, design)
    result.find_measurement(draft, identity)
    draft.refresh()
    if not draft.is_ours:
        result.settle_result(draft, identity)
        basis.settle_spans(draft, identity)
        basis.share_the_basis(draft, identity)
        basis.basis_from_notes(draft)
        if identity is None:
            unlike_bases.ask_about_unlike_bases(draft)
        design_value.settle_total_or_each_end(draft, design, identity)
    rivals.settle_deviations(draft, identities)
    return identities


def _settle_the_rest(draft: Draft, identities: Sequence[Deviation]) -> None:
    statements.find_flags(draft)
    rivals.settle_areas(draft)
    rivals.settle_rivals(draft)
    accounting.explain_workings(draft)
    rivals.read_by_unit(draft)
    linked = _linked_by_arithmetic(draft, identities)
    units.lend_units(draft, linked)
    rivals.doubt_half_known_words(draft, linked)
    accounting.account_for_the_rest(draft)
    ends.ask_about_unread_counts(draft)
    statements.ask_about_notes_that_matter(draft)
    limits_in_words.find_limits_in_words(draft)
    unread_limits.ask_about_unread_limits(draft)
    statements.note_printed_remarks(draft)
    strays.ask_about_strays(draft)
    accounting.ask_only_once(draft)


def _linked_by_arithmetic(draft: Draft, identities: Sequence[Deviation]) -> set[Guess]:
    linked = {guess for each in identities for guess in (each.measured, each.design)}
    names = {*draft.formulas, *(term.operand.name for formula in draft.formulas.values() for term in formula.terms)}
    has_reduction = any(not formula.terms[0].operand.name for formula in draft.formulas.values())
    linked |= {each for each in draft.guesses if each.name in names or (has_reduction and each.column in MEASUREMENTS)}
    return linked | (set(draft.of("min_elongation", "max_elongation")) if draft.of("design_elongation") else set())
