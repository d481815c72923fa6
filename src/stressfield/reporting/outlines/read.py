"""How a file or a job was understood, and the questions that are open."""

from collections.abc import Sequence

from stressfield.intake.structure.frame import ACROSS, Role
from stressfield.intake.template.storing import CONFIRMED_FILE, FORMS_FILE
from stressfield.intake.understanding import Understanding, UnderstoodSeries, UnderstoodTable, Working
from stressfield.job.notices import Topic
from stressfield.job.source import row_ranges
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.documents.read import is_a_field_to_show, place_of, problems_of, without_unit
from stressfield.reporting.outline import QUIET, Outline, Row, capped, clipped
from stressfield.reporting.outlines.questions import show_questions
from stressfield.units.display import count_of

_KINDS = {"log": "a log", "tendons": "a schedule", "tests": "friction tests", "none": "a table that is not read"}
_LONGEST_HEADING, _LONGEST_SAMPLE, _MOST_TEXTS = 44, 20, 12


def show_understanding(out: Outline, result: Understanding, saved: int | None = None) -> None:
    """`saved` is the number of templates that were just confirmed."""
    forms = [table for table in result.tables if table.is_first_of_form]
    for table in forms:
        others = sum(each.source.proposal is table.source.proposal for each in result.tables) - 1
        _show_table(out, table, others)
    out.section("Problems", capped(problems_of(result)))
    out.section("Read as", capped(list(dict.fromkeys(map(sentence, result.about(Topic.READ_AS))))))
    out.section("Not read", capped(list(dict.fromkeys(map(sentence, result.about(Topic.NOT_READ))))))
    if saved is None:
        _show_mappings(
            out, [table for table in forms if not table.source.proposal.template.is_ours or result.questions]
        )
    show_questions(out, result.questions)
    if saved is not None:
        out.gap()
        done = (
            f"Saved {count_of(saved, 'template')} in {result.folder / CONFIRMED_FILE}."
            if saved
            else "There was nothing new to confirm."
        )
        out.line(f"{done} {'' if result.questions else 'No question is open.'}".strip(), indent=0)


def table_title(table: UnderstoodTable) -> str:
    """What it is, how large, and where its header stands."""
    frame = table.source.frame
    kind = _KINDS.get(table.source.kind, f"a {table.source.kind} table")
    if not frame.header_rows:
        return f"{frame.grid.label}: {kind} of labels and values"
    size = count_of(table.records, "column" if frame.direction == ACROSS else "row")
    return (
        f"{frame.grid.label}: {kind} of {size}, with its header in {row_ranges({row + 1 for row in frame.header_rows})}"
    )


def working_lines(working: Working) -> list[str]:
    """One tendon's cells, and the sheet's arithmetic as we reproduce it."""
    lines = [f"{heading}: {', '.join(capped(texts, _MOST_TEXTS))}" for heading, texts in working.cells]
    return lines + [
        f"{heading} is {formula.in_words()}. That gives {value:.4g}." for heading, formula, value in working.formulas
    ]


def _show_table(out: Outline, table: UnderstoodTable, others: int) -> None:
    out.heading(table_title(table))
    if others:
        out.line(
            f"{count_of(others, 'more table')} on this form {'is' if others == 1 else 'are'} read in the same way."
        )
    columns = [each for each in table.series if each.series.role is Role.COLUMN]
    fields = [
        each
        for each in table.series
        if is_a_field_to_show(each) and (each.meaning.is_used or each.evidence.code not in ("irrelevant", "note"))
    ]
    out.table(
        ("column", "heading", "read as", "unit", "values", "because"), "<<<<<<", (_row(each, table) for each in columns)
    )
    if fields:
        out.gap()
        out.table(
            ("cell", "label", "read as", "unit", "values", "because"), "<<<<<<", (_row(each, table) for each in fields)
        )
    if table.working:
        out.section(f"Tendon {table.working.tendon}, worked through", working_lines(table.working))


def _show_mappings(out: Outline, tables: Sequence[UnderstoodTable]) -> None:
    if tables:
        out.heading(f"To correct a meaning, copy this into {FORMS_FILE} beside the file, and edit it")
    for mapping in dict.fromkeys(table.mapping for table in tables):
        out.gap()
        out.verbatim(mapping)


def _row(each: UnderstoodSeries, table: UnderstoodTable) -> Row:
    values = (
        clipped(typed, _LONGEST_SAMPLE)
        + (f" = {read}" if read and read != typed and len(typed) < _LONGEST_SAMPLE else "")
        for typed, read in each.samples
    )
    heading, meaning = clipped(each.series.heading, _LONGEST_HEADING), without_unit(each.meaning)
    cells = (
        place_of(each, table),
        heading,
        meaning or "not used",
        each.unit,
        "; ".join(values),
        sentence(each.evidence),
    )
    return Row(cells, style="" if meaning else QUIET)
