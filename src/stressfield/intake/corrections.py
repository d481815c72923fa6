"""A user's corrections to a proposal: the template that they make, and the form as it is read with that."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from stressfield.errors import JobError
from stressfield.intake.extract.extraction import conventions_of, extract
from stressfield.intake.forms import ReadTable, read_tables
from stressfield.intake.propose.layout import frames_of
from stressfield.intake.propose.proposal import Proposal, propose
from stressfield.intake.structure.cells import Kind, kind_of
from stressfield.intake.structure.frame import DOWN, Frame, Role, name_key
from stressfield.intake.template.meaning import IGNORE, Meaning
from stressfield.intake.template.storing import read_templates, template_text
from stressfield.intake.template.template import NOT_A_TABLE, Key, Template, template_for
from stressfield.intake.values.columns import Conventions

Layout = tuple[tuple[int, ...], str]  # the first and the last header row, from 1, and the direction


@dataclass(frozen=True)
class Choices:
    """What the user has chosen for one form. Only `meanings` and `kind` are limited to what was changed."""

    layout: Layout
    meanings: Mapping[tuple[Role, str], Meaning] = field(default_factory=dict)
    kind: str = ""
    skip_rows: tuple[str, ...] = ()
    skip_cells: tuple[str, ...] = ()
    decimal: str = ""
    date_order: str = ""


def layout_of(frame: Frame) -> Layout:
    """A sheet with no table has no header rows."""
    rows = frame.header_rows
    return ((rows[0] + 1, rows[-1] + 1) if rows else ()), frame.direction


def stored_template(table: ReadTable) -> Template:
    """What the job's templates say of the table already, with the header where it is on this sheet."""
    stored = template_for(table.file.templates, table.frame) or Template()
    header_rows, direction = layout_of(table.frame)
    return replace(stored, header_rows=header_rows, direction=direction)


def fixed_by_a_mapping(table: ReadTable) -> dict[Key, Meaning]:
    """The meanings in the user's own mapping. Confirming never overrules them."""
    mapping = template_for([each for each in table.file.templates if each.is_written], table.frame)
    return mapping.meanings_for(table.frame.series) if mapping else {}


def corrected(given: Template, tables: Sequence[ReadTable], choices: Choices) -> Template:
    """`given` with the choices added. It holds only what a person said, so all the rest is proposed again."""
    header_rows, direction = choices.layout
    blank = Template(decimal=choices.decimal, date_order=choices.date_order)
    if choices.layout != (given.header_rows, given.direction or DOWN):
        return replace(blank, header_rows=header_rows, direction=direction)
    template = replace(given, decimal=choices.decimal, date_order=choices.date_order)
    if choices.kind:
        template = replace(blank, header_rows=header_rows, direction=direction, kind=choices.kind)
    elif choices.meanings and given.is_confirmed:
        template = _only_what_was_chosen(template, tables)
    if choices.meanings:
        changed = {(role, name_key(name)) for role, name in choices.meanings}
        kept = {key: meaning for key, meaning in template.entries.items() if (key[0], name_key(key[1])) not in changed}
        # Any formula may rest on a changed meaning, if only through "the readings". Those that hold are found again.
        template = replace(template, entries={**kept, **choices.meanings}, formulas={})
    return replace(template, skip_rows=choices.skip_rows, skip_cells=choices.skip_cells)


def _only_what_was_chosen(confirmed: Template, tables: Sequence[ReadTable]) -> Template:
    """A confirmed template without what was inferred: its formulas, and each meaning that is proposed anyway."""
    bare = replace(confirmed, entries={}, formulas={}, kind="", is_confirmed=False, from_job="")
    if confirmed.kind == NOT_A_TABLE:
        return bare
    fresh = _propose(tables, bare).to_confirm
    fixed = fixed_by_a_mapping(tables[0])
    chosen = {}
    for (role, name), meaning in confirmed.entries.items():
        key = (role, name_key(name))
        is_proposed = key in fresh.by_key and fresh.by_key[key].spelled() == meaning.spelled()
        if key in fixed or not (is_proposed or name in confirmed.formulas):
            chosen[role, name] = meaning
    return replace(bare, entries=chosen, kind="" if confirmed.kind == fresh.kind else confirmed.kind)


def _propose(tables: Sequence[ReadTable], given: Template) -> Proposal:
    sheet = tables[0].sheet
    return propose([each.frame for each in tables], given, sheet.kind, sheet.is_named)


def read_with(
    given: Template, tables: Sequence[ReadTable], shown: ReadTable, conventions: Conventions
) -> list[ReadTable]:
    """The tables of one form, read again with `given`. Nothing is stored, and no other form is touched.

    The header rows of `given` are those of the sheet that is `shown`. Raises JobError if there is no table there.
    """
    if (given.header_rows, given.direction or DOWN) != layout_of(shown.frame):
        tables = _laid_out_again(given, tables, shown)
    proposal = _propose(tables, given)
    if proposal.template.kind == NOT_A_TABLE:
        return [replace(each, proposal=proposal, extraction=None) for each in tables]
    shared = conventions_of([each.frame for each in tables], proposal.template, conventions)
    return [
        replace(each, proposal=proposal, extraction=extract(each.frame, proposal.template, shared)) for each in tables
    ]


def _laid_out_again(given: Template, tables: Sequence[ReadTable], shown: ReadTable) -> list[ReadTable]:
    layout = Template(header_rows=given.header_rows, direction=given.direction)
    found = {}
    for table in tables:
        for frame in frames_of(table.sheet.grid, table.sheet.kind, [layout]):
            if frame.columns and layout_of(frame) == (given.header_rows, given.direction):
                found[id(table.sheet)] = replace(table, frame=frame)
    if id(shown.sheet) not in found:
        raise JobError('No table was found with that header. Check "Header rows" and "Direction".')
    signature = found[id(shown.sheet)].frame.signature
    return [each for each in found.values() if each.frame.signature == signature]


def to_save(table: ReadTable) -> Template:
    """What confirming the table's proposal saves."""
    template = table.proposal.to_confirm
    if template.kind == NOT_A_TABLE and table.frame.columns:
        # A template needs only the headings that it uses. With none used it needs all of them, and fits fewer tables.
        return replace(template, entries=dict.fromkeys(template.entries, Meaning(IGNORE)), formulas={})
    return template


def for_other_jobs(template: Template, job: str) -> Template:
    """A row named "T3" or a stray number is left out in this job only. In another it may be a record."""
    labels = tuple(text for text in template.skip_rows if kind_of(text) is Kind.WORDS)
    return replace(template, from_job=job, skip_rows=labels, skip_cells=())


def template_from(text: str) -> Template:
    """The reverse of `template_text`. Raises JobError if the text is no template."""
    try:
        return replace(read_templates(tomllib.loads(text)["forms"], "The meanings chosen")[0], is_written=False)
    except (tomllib.TOMLDecodeError, KeyError, IndexError):
        raise JobError("The corrections could not be read. Open the Confirm step again.") from None


def would_be_used(template: Template, table: ReadTable, conventions: Conventions) -> bool:
    """Whether the sheet would be read as in `table` once the template is saved. An older one may outrank it."""
    saved = template_from(template_text(template, undecided=""))
    file = table.file._replace(templates=[*table.file.templates, saved])
    for again in read_tables([file], conventions):
        if again.sheet is table.sheet and again.frame.signature == table.frame.signature:
            meanings = again.proposal.template.by_key
            is_the_same = all(meanings.get(key, own).spelled() == own.spelled() for key, own in saved.by_key.items())
            return again.kind == table.kind and (is_the_same or table.kind == NOT_A_TABLE)
    return table.kind == NOT_A_TABLE  # it is then read as fields of the table beside it
