"""How a file or a job was understood, as JSON."""

from stressfield.intake.structure.frame import DOWN, Role
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.understanding import Understanding, UnderstoodSeries, UnderstoodTable
from stressfield.job.notices import WHOLE, Topic
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.documents.questions import question_document
from stressfield.reporting.documents.values import Document


def read_document(result: Understanding) -> Document:
    """The document that `read --json` prints."""
    return {
        "file": result.name,
        "tables": list(map(_table, result.tables)),
        "questions": [question_document(each) for each in result.questions],
        "problems": problems_of(result),
        "read_as": list(dict.fromkeys(map(sentence, result.about(Topic.READ_AS)))),
        "not_read": list(dict.fromkeys(map(sentence, result.about(Topic.NOT_READ)))),
    }


def problems_of(result: Understanding) -> list[str]:
    """What stops the job, and the cells that cannot be read."""
    return list(dict.fromkeys([*map(sentence, result.about(Topic.ERROR)), *map(sentence, result.bad_cells)]))


def place_of(each: UnderstoodSeries, table: UnderstoodTable) -> str:
    """A column's letter; the number of a row across; or a field's cell."""
    cell = each.series.heading_cell
    if each.series.role is not Role.COLUMN:
        return cell.address
    return cell._replace(row=WHOLE).address if table.source.frame.direction == DOWN else f"row {cell.row + 1}"


def without_unit(meaning: Meaning) -> str:
    """As a template spells it; empty if it is not used."""
    return meaning._replace(unit="").spelled() if meaning.is_used else ""


def _table(table: UnderstoodTable) -> Document:
    def described(each: UnderstoodSeries, place: str) -> Document:
        return {
            place: place_of(each, table),
            "heading": each.series.heading,
            "meaning": without_unit(each.meaning) or None,
            "unit": each.unit or None,
            "evidence": sentence(each.evidence) if each.meaning.is_used else None,
            "why_unused": None if each.meaning.is_used else sentence(each.evidence),
            "samples": [{"typed": typed, "read": read or None} for typed, read in each.samples],
        }

    frame = table.source.frame
    return {
        "where": frame.grid.label,
        "kind": table.source.kind if table.source.extraction else "log",
        "header_rows": [row + 1 for row in frame.header_rows],
        "rows": table.records,
        "columns": [described(each, "column") for each in table.series if each.series.role is Role.COLUMN],
        "fields": [described(each, "cell") for each in table.series if is_a_field_to_show(each)],
        "mapping": table.mapping,
    }


def is_a_field_to_show(each: UnderstoodSeries) -> bool:
    """A field that has a value, or a note that is used."""
    return (
        each.series.role is not Role.COLUMN
        and bool(each.samples)
        and (each.series.role is Role.FIELD or each.meaning.is_used)
    )
