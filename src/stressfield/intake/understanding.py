"""How one file is understood, for `stressfield read`."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isnan
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from stressfield.intake.discovery import Discovery, FoundSheet, kind_by_place, sort_sheet
from stressfield.intake.forms import Form, column_keys, letter_key
from stressfield.intake.header import likeliest_header, may_hold_records
from stressfield.intake.headings import IGNORE
from stressfield.intake.problems import Problems
from stressfield.intake.settings import FILE, read_job_file
from stressfield.intake.sheets import ReadTable, read_sheet
from stressfield.intake.sources import Source
from stressfield.intake.values.cells import BLANKS
from stressfield.intake.values.columns import Column
from stressfield.job.log import days_text
from stressfield.job.source import column_letters
from stressfield.units.catalog import find_unit, unit

_SAMPLES = 3
_UNDECIDED = "?"
_ONLY_END_AND_STAGE: tuple[dict[str, Any], ...] = ({"stage": "", "shares": (), "stroke": 0}, {"end": ""})


class Sample(NamedTuple):
    typed: str
    read: str  # empty where it is not used, or could not be read


class UnderstoodColumn(NamedTuple):
    place: str  # a column's letter, or a title field's cell
    heading: str
    meaning: str  # empty where it is not used
    unit: str
    why_unused: str
    samples: list[Sample]
    key: str  # in a mapping
    parts: tuple[str, str, str, str]  # its meaning there (empty if in doubt), end, stage and unit
    number: int  # of its column, from 0


class UnderstoodTable(NamedTuple):
    label: str
    kind: str
    header_rows: list[int]
    records: int
    columns: list[UnderstoodColumn]
    fields: list[UnderstoodColumn]
    mapping: str
    form: Form
    cells: Sequence[Sequence[str]]

    def text(self, row: int, column: UnderstoodColumn) -> str:
        """Rows count from 1."""
        cells = self.cells[row - 1]
        return cells[column.number] if column.number < len(cells) else ""


@dataclass(frozen=True)
class Understanding:
    file: str
    tables: Sequence[UnderstoodTable]
    problems: Sequence[str]
    read_as: Sequence[str]
    unread: Sequence[str]


def understand(path: Path, label: str = "") -> Understanding:
    """Raises JobError only if the file cannot be opened at all; other problems are part of the result."""
    problems = Problems()
    folder = path.parent.parent if kind_by_place(path.parent) and path.parent.name else path.parent
    job_file = read_job_file(folder / FILE, "", problems)
    grids, _, forms = Discovery(folder, job_file.forms, problems).open(path, label or path.name)
    kind = kind_by_place(path) or (kind_by_place(path.parent) if folder != path.parent else None)
    sheets = [sort_sheet(grid, kind, forms) for grid in grids]
    tables = []
    for grid, sheet in zip(grids, sheets, strict=True):
        is_wanted = not any(sheets) or (sheet is None and may_hold_records(grid, forms))
        if sheet is None and is_wanted and (header := likeliest_header(grid, forms)):
            problems.fatal.append(
                f"{grid.label}: no header is understood. Row {header.first + 1} looks like one: map its headings."
            )
            sheet = FoundSheet(grid, kind or "log", header, forms, False)
        if sheet is None:
            (problems.unread if any(sheets) else problems.fatal).append(
                f"{grid.label}: it has no header that is understood"
            )
            continue
        for table in read_sheet(grid, sheet.header, sheet.kind, forms, job_file.conventions, problems):
            problems.fatal += [fault.message for fault in table.page.faults]
            tables.append(_table(table, sheet.kind))
    return Understanding(path.name, tables, list(dict.fromkeys(problems.fatal)), problems.read_as, problems.unread)


def _table(table: ReadTable, kind: str) -> UnderstoodTable:
    header = table.layout.header
    keys = column_keys(header.headings)
    described = [(source, _column(source, table.columns.get(at), keys)) for at, source in enumerate(table.sources)]
    return UnderstoodTable(
        table.layout.grid.label,
        kind,
        list(range(header.first + 1, header.last + 2)),
        len(table.layout.rows),
        [column for source, column in described if source.place is not None],
        [column for source, column in described if source.place is None],
        _mapping(described),
        header.form,
        table.layout.grid.rows,
    )


def _column(source: Source, column: Column | None, keys: list[str]) -> UnderstoodColumn:
    rows = list(
        {text: row for row, text in reversed(list(enumerate(source.texts[:200]))) if text not in BLANKS}.values()
    )
    samples = [Sample(source.texts[row], _as_read(column, row) if column else "") for row in sorted(rows)[:_SAMPLES]]
    symbols = [symbol for symbol in dict.fromkeys(column.units[:200]) if symbol] if column else [source.meaning.unit]
    meaning, unit_ = source.meaning, find_unit(source.meaning.unit)
    end, stage = (meaning._replace(column="_", unit="", **others).spelled()[2:] for others in _ONLY_END_AND_STAGE)
    name = "" if source.in_doubt else source.column or IGNORE
    return UnderstoodColumn(
        source.heading_at.rpartition(" ")[2] if source.place is None else column_letters(source.place),
        source.heading,
        source.meaning._replace(unit="").spelled() if source.column else "",
        ", ".join(symbols) or source.meaning.unit,
        source.why_unused,
        samples,
        source.heading if source.place is None else (keys[source.place :] or [letter_key(source.place)])[0],
        (
            name,
            *(
                (end, stage, unit_.symbol if unit_ else meaning.unit)
                if name != IGNORE
                else ("", "", unit_.symbol if unit_ else "")
            ),
        ),
        source.place or 0,
    )


def _as_read(column: Column, row: int) -> str:
    value = column.values[row]
    if isinstance(value, str):
        return value
    if np.ndim(value):
        return days_text(value)
    return "" if isnan(value) else f"{value / (unit(column.units[row]).size if column.units[row] else 1):.10g}"


def _mapping(described: Sequence[tuple[Source, UnderstoodColumn]]) -> str:
    """As it was understood; what was not is marked, so that the mapping cannot be used without deciding it."""
    sections: dict[str, dict[str, str]] = {"columns": {}, "fields": {}}
    for source, column in described:
        meaning = _UNDECIDED if source.in_doubt else source.meaning.spelled() if source.column else IGNORE
        sections["fields" if source.place is None else "columns"].setdefault(column.key, meaning)
    return mapping_text(sections, {})


def mapping_text(sections: Mapping[str, Mapping[str, str]], conventions: Mapping[str, str]) -> str:
    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")

    lines = ["[[forms]]", *(f"{key} = {quoted(value)}" for key, value in conventions.items())]
    for section in ("columns", "fields"):
        lines += [f"[forms.{section}]"] * bool(sections[section])
        lines += [f"{quoted(key)} = {quoted(meaning)}" for key, meaning in sections[section].items()]
    return "\n".join(lines)
