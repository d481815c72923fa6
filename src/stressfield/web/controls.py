"""The Confirm step's controls: what each one offers and shows, and what the user chose with them."""

from collections.abc import Sequence
from typing import NamedTuple

from werkzeug.datastructures import MultiDict

from stressfield.errors import JobError
from stressfield.intake.corrections import Choices, fixed_by_a_mapping, layout_of
from stressfield.intake.forms import ReadTable
from stressfield.intake.schema.specs import Kind
from stressfield.intake.schema.tables import FORM_FIELDS, RECORD_KINDS, ROW_LABELS, TABLES, fields_of
from stressfield.intake.structure.frame import ACROSS, DOWN, Role, Series
from stressfield.intake.template.meaning import (
    EACH_END,
    FINAL,
    IGNORE,
    INCREMENTS,
    INITIAL,
    SEATED,
    TOTAL,
    UNSEATED,
    WITH_JACK,
    Meaning,
    parse_meaning,
)
from stressfield.intake.template.template import NOT_A_TABLE
from stressfield.intake.understanding import UnderstoodSeries, UnderstoodTable
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.documents.read import is_a_field_to_show, place_of
from stressfield.units.catalog import common_units

ENDS = ("end A", "end B", TOTAL, EACH_END)
STAGES = (
    *(f"{share} %" for share in (10, 20, 25, 50, 75, 100)),
    *("20 % to 100 %", "at 100 bar", INITIAL, FINAL, UNSEATED, SEATED, WITH_JACK, INCREMENTS),
)
KINDS = {
    **{kind: f"a table of {kind}" for kind in TABLES},
    "log": "a stressing record",
    "tendons": "a schedule of tendons",
    "tests": "friction tests",
    NOT_A_TABLE: "no records: leave out this form",
}
_MOST_HEADER_ROWS = 10
_USUAL = ("tendon", "member", "end", "design_elongation", "elongation", "reading", "pressure", "force", "jack", "date")
_LABELS = {
    "site_elongation": "sheet's total",
    "site_deviation": "sheet's deviation",
    "site_verdict": "sheet's verdict",
    "site_tolerance": "sheet's tolerance",
    "worked_elongation": "calculated result",
    "working": "calculation step",
    "share": "per cent of force",
}
_PLAINLY_UNUSED = ("irrelevant", "note", "template")
_ABOUT_THE_UNIT = ("no_unit", "tons")


class Parts(NamedTuple):
    """A meaning, as the values of its five controls."""

    meaning: str  # empty while the user has to choose it
    unit: str = ""
    end: str = ""
    strand: str = ""
    stage: str = ""


class MeaningControl(NamedTuple):
    """The controls of one column, row or title field."""

    number: int
    series: Series
    place: str
    parts: Parts
    unit_in_cells: str
    evidence: str
    is_asked: bool  # a question is about it
    is_doubtful: bool  # it is left out for a reason that the user should check
    is_fixed: bool  # by the user's own mapping

    @property
    def label(self) -> str:
        """Its heading, or its place if it has none."""
        return self.series.name

    @property
    def is_column(self) -> bool:
        """Whether it belongs to the table itself."""
        return self.series.role is Role.COLUMN

    @property
    def stands_out(self) -> bool:
        """Whether it is used or doubtful."""
        return self.is_asked or self.is_doubtful or self.parts.meaning != IGNORE


def meaning_label(name: str) -> str:
    """What the lists call one of our columns."""
    return _LABELS.get(name, name.replace("_", " "))


def meaning_options(kind: str) -> dict[str, str]:
    """The meanings that such a table can have, with their labels. The usual ones come first."""
    fields = FORM_FIELDS if kind == NOT_A_TABLE else fields_of(kind)
    labels = {name: meaning_label(name) for name in fields if not name.startswith("card_")}
    return {name: labels[name] for name in (*_USUAL, *sorted(labels, key=labels.__getitem__)) if name in labels}


def unit_options(kind: str) -> dict[str, list[str]]:
    """The usual units of each dimension that such a table can have."""
    fields = FORM_FIELDS if kind == NOT_A_TABLE else fields_of(kind)
    dimensions = dict.fromkeys(dimension for spec in fields.values() for dimension in spec.ranges if dimension)
    return {dimension: [unit.symbol for unit in common_units(dimension)] for dimension in dimensions}


def has_ends(kind: str) -> bool:
    """Whether its meanings can have an end, a strand and a stage."""
    return kind in (*RECORD_KINDS, NOT_A_TABLE)


def meaning_controls(table: UnderstoodTable) -> list[MeaningControl]:
    """One for each column, each field with a value, and each note that is used or asked about."""
    questions = table.source.proposal.questions
    undecided = {key for each in questions if each.notice.code not in _ABOUT_THE_UNIT for key in each.undecided}
    asked_cells = {cell for each in questions for cell in each.notice.cells}
    asked_keys = {key for each in questions for key in (each.about, *each.undecided)}
    fixed = fixed_by_a_mapping(table.source)
    controls: list[MeaningControl] = []
    for each in (*_row_labels(table), *table.series):
        key = each.series.key
        is_asked = key in asked_keys or each.series.heading_cell in asked_cells
        if each.series.role is Role.COLUMN or is_asked or is_a_field_to_show(each):
            parts = parts_of(each.meaning)
            controls.append(
                MeaningControl(
                    len(controls),
                    each.series,
                    place_of(each, table),
                    parts._replace(meaning="") if key in undecided else parts,
                    "" if each.meaning.unit or not each.meaning.is_used else each.unit,
                    _evidence(each, table.source),
                    is_asked,
                    each.evidence.code not in _PLAINLY_UNUSED,
                    key in fixed,
                )
            )
    return controls


def _row_labels(table: UnderstoodTable) -> list[UnderstoodSeries]:
    """The column that names the quantity on each row is no longer there once those rows are joined."""
    proposal, present = table.source.proposal, {each.series.key for each in table.series}
    return [
        UnderstoodSeries(each, Meaning(ROW_LABELS), "", proposal.evidence[each.key], [])
        for each in table.source.frame.columns
        if proposal.template.meaning_of(each).column == ROW_LABELS and each.key not in present
    ]


def _evidence(each: UnderstoodSeries, table: ReadTable) -> str:
    if each.evidence.code == "template":
        return "it was confirmed" if table.proposal.template.is_confirmed else "you chose it"
    return sentence(each.evidence)


def parts_of(meaning: Meaning) -> Parts:
    """What the controls show for a meaning."""
    if not meaning.is_used:
        return Parts(IGNORE)
    strand = str(meaning.strand) if meaning.strand else ""
    return Parts(meaning.column, meaning.unit, meaning._replace(strand=0).end_text, strand, meaning.stage_text)


def meaning_from(parts: Parts, label: str) -> Meaning:
    """The reverse of `parts_of`. Raises JobError, which names the control."""
    if not parts.meaning:
        raise JobError(f'Choose the meaning of "{label}", or "not used".')
    spec = FORM_FIELDS.get(parts.meaning)
    unit = f"[{parts.unit}]" if parts.unit and (spec is None or spec.kind is Kind.NUMBER) else ""
    strand = f"strand {parts.strand}" if parts.strand else ""
    meaning = parse_meaning(" ".join(filter(None, (parts.meaning, parts.end, strand, parts.stage, unit))))
    if meaning is None:
        raise JobError(
            f'The strand or the stage of "{label}" is not understood. Type a whole number for the strand, '
            'and a stage such as "20 %", "final" or "at 100 bar".'
        )
    return meaning


def posted_parts(posted: MultiDict[str, str], number: int, shown: Parts) -> Parts:
    """A control that was not sent keeps the value that it showed."""
    return Parts(*(posted.get(f"{name}-{number}", value).strip() for name, value in shown._asdict().items()))


def posted_choices(posted: MultiDict[str, str], table: ReadTable, controls: Sequence[MeaningControl]) -> Choices:
    """What the user chose on a page that showed `table` with `controls`."""
    meanings = {}
    for control in controls:
        parts = posted_parts(posted, control.number, control.parts)
        if parts != control.parts and not control.is_fixed:
            meanings[control.series.role, control.series.name] = meaning_from(parts, control.label)
    kind = NOT_A_TABLE if "leave_out" in posted else posted.get("kind", "")
    header_rows, direction = _header_rows(posted), ACROSS if posted.get("direction") == ACROSS else DOWN
    if not header_rows and (header_rows, direction) != layout_of(table.frame):
        raise JobError('Type the number of the header\'s first row under "Header rows".')
    return Choices(
        (header_rows, direction),
        meanings,
        kind if kind in KINDS and (kind != table.kind or "leave_out" in posted) else "",
        tuple(dict.fromkeys(text.strip() for text in posted.getlist("skip_rows") if text.strip())),
        tuple(dict.fromkeys(posted.getlist("skip_cells"))),
        posted.get("decimal", ""),
        posted.get("date_order", ""),
    )


def _header_rows(posted: MultiDict[str, str]) -> tuple[int, ...]:
    first = posted.get("first_row", type=int)
    if first is None:
        return ()
    last = posted.get("last_row", first, type=int)
    if not 1 <= first <= last < first + _MOST_HEADER_ROWS:
        raise JobError(
            f'Under "Header rows", give the first row and then the last. A header can have {_MOST_HEADER_ROWS} rows.'
        )
    return first, last
