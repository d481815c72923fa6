"""How a file or a job is understood, for `stressfield read` and the browser; and confirming it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isnan, nan
from pathlib import Path
from typing import NamedTuple

from stressfield.errors import JobError
from stressfield.findings import Statement
from stressfield.intake.discovery import Discovery, job_folder_of, kind_by_place
from stressfield.intake.extract.extraction import Extraction
from stressfield.intake.extract.typed_values import Observed
from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.forms import ReadTable, read_tables
from stressfield.intake.omissions import omissions
from stressfield.intake.schema.tables import DESIGN_VALUES, LEVELS, MEASUREMENTS, WORKING
from stressfield.intake.settings import FILE, read_job_file
from stressfield.intake.structure.frame import Role, Series
from stressfield.intake.template.formula import EACH_TENDON, Formula
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.template.storing import CONFIRMED_FILE, remember, template_text
from stressfield.intake.template.template import SHEET_NAME, Template
from stressfield.intake.values.cells import BLANKS
from stressfield.intake.values.columns import Column
from stressfield.job.log import days_text
from stressfield.job.notices import Notice, Question, Topic, notice
from stressfield.units.catalog import unit

_SAMPLES, _SAMPLED_RECORDS = 3, 200
_IN_A_WORKING = (*DESIGN_VALUES, *MEASUREMENTS, *LEVELS, "worked_elongation", "site_elongation", "site_deviation")


class Sample(NamedTuple):
    """A cell, and how it was read."""

    typed: str
    read: str  # empty where it is not used, or could not be read


class UnderstoodSeries(NamedTuple):
    """A column, a field or a note, with its meaning and the evidence for it."""

    series: Series
    meaning: Meaning
    unit: str  # as it was read, which may be from the cells
    evidence: Notice
    samples: list[Sample]


class Working(NamedTuple):
    """One tendon's cells, and each of the sheet's formulas with the value [in the sheet's unit] that it gives."""

    tendon: str
    cells: list[tuple[str, list[str]]]  # each heading with its texts
    formulas: list[tuple[str, Formula, float]]


class UnderstoodTable(NamedTuple):
    """One table of one sheet."""

    source: ReadTable
    series: list[UnderstoodSeries]
    working: Working | None
    is_first_of_form: bool

    @property
    def records(self) -> int:
        """How many rows, or columns across, it has."""
        return len(self.source.extraction.frame if self.source.extraction else self.source.frame)

    @property
    def mapping(self) -> str:
        """Its template. What has no proposed answer is marked, so that it cannot be used without deciding that."""
        proposal = self.source.proposal
        decided = proposal.to_confirm.entries
        entries = {key: meaning if key in decided else Meaning() for key, meaning in proposal.template.entries.items()}
        return template_text(replace(proposal.template, entries=entries, is_confirmed=False, from_job=""))


@dataclass(frozen=True)
class Understanding:
    """All the tables of a file, or of a job."""

    name: str
    folder: Path  # of the job, where its confirmed templates are kept
    tables: Sequence[UnderstoodTable]
    notices: Sequence[Notice]
    bad_cells: Sequence[Statement]
    questions: Sequence[Question]

    def about(self, topic: Topic) -> list[Notice]:
        """The notices under one heading."""
        return [each for each in self.notices if each.topic is topic]


def understand(path: Path, label: str = "") -> Understanding:
    """Raises JobError only if nothing can be opened at all; other problems are part of the result."""
    path = path.parent if path.name == FILE and path.is_file() else path
    folder = path if path.is_dir() else job_folder_of(path)
    job_file = read_job_file(folder / FILE, "")
    found = Discovery(folder, job_file)
    if path.is_dir() or not path.exists():
        found.take_job(path)
    else:
        kind = kind_by_place(path) or (kind_by_place(path.parent) if folder != path.parent else "")
        found.take(path, label or path.name, kind, is_named=bool(kind_by_place(path)), asked_for=True)
    if not found.found and (errors := [each for each in found.notices if each.topic is Topic.ERROR]):
        raise JobError(*(str(each.values["problem"]) for each in errors))
    sources = read_tables(found.found, job_file.conventions)
    notices = [notice(Topic.ERROR, "cannot_open", problem=problem) for problem in job_file.errors]
    notices += [*found.notices, *omissions(found.found, sources, ()).notices]
    has_records = {id(each.file) for each in sources if each.extraction}
    shown = [
        each
        for each in sources
        if each.extraction or each.proposal.questions or (each.frame.columns and id(each.file) not in has_records)
    ]
    firsts = {id(each.proposal): each for each in reversed(shown)}
    asked = (each.proposal for each in shown if firsts[id(each.proposal)] is each and id(each.file) in has_records)
    return Understanding(
        path.resolve().name,
        folder,
        [understood_table(each, firsts[id(each.proposal)] is each) for each in shown],
        notices,
        [fault.problem for each in sources if each.extraction for fault in each.extraction.page.faults],
        [Question(each.notice, each.answer) for proposal in asked for each in proposal.questions],
    )


def templates_to_confirm(understanding: Understanding) -> list[Template]:
    """One for each site's form that is new, or has a question with a proposed answer."""
    files_read = {id(each.source.file) for each in understanding.tables if each.source.extraction}
    templates = []
    for table in understanding.tables:
        proposal = table.source.proposal
        has_answers = any(each.answer for each in proposal.questions)
        is_new = (
            not (proposal.template.is_ours or proposal.template.is_confirmed) and table.source.extraction is not None
        )
        if table.is_first_of_form and id(table.source.file) in files_read and (has_answers or is_new):
            templates.append(proposal.to_confirm)
    return templates


def confirm(path: Path) -> tuple[Understanding, int]:
    """Accept every proposal. Returns how the files are now understood, and how many templates were saved."""
    understanding = understand(path)
    templates = templates_to_confirm(understanding)
    saved = remember(templates, understanding.folder / CONFIRMED_FILE) if templates else 0
    return (understand(path) if saved else understanding), saved


def understood_table(source: ReadTable, is_first: bool) -> UnderstoodTable:
    """Its meanings with their evidence. The first log on a form also has one tendon worked through."""
    extraction, proposal = source.extraction, source.proposal
    observed = {each.series.key: each for each in reversed(extraction.observed)} if extraction else {}
    frame = extraction.frame if extraction else source.frame
    series = [
        _series(each, proposal.template.meaning_of(each), proposal.evidence[each.key], observed.get(each.key))
        for each in frame.series
        if each.key in proposal.evidence and (each.name != SHEET_NAME or proposal.template.meaning_of(each).is_used)
    ]
    working = _working(extraction, proposal.template) if extraction and is_first and source.kind == "log" else None
    return UnderstoodTable(source, series, working, is_first)


def _series(series: Series, meaning: Meaning, evidence: Notice, observed: Observed | None) -> UnderstoodSeries:
    texts = (observed.series if observed and observed.meaning == meaning else series).texts[:_SAMPLED_RECORDS].tolist()
    records = sorted({text: record for record, text in reversed(list(enumerate(texts))) if text not in BLANKS}.values())
    is_read = observed is not None and observed.meaning == meaning
    samples = [
        Sample(_as_shown(texts[at]), _as_read(observed.column, at) if observed and is_read else "")
        for at in records[:_SAMPLES]
    ]
    symbols = (
        [symbol for symbol in dict.fromkeys(observed.column.units[:_SAMPLED_RECORDS]) if symbol] if observed else []
    )
    return UnderstoodSeries(series, meaning, ", ".join(symbols) or meaning.unit, evidence, samples)


def _as_shown(text: str) -> str:
    """A formula's result is stored with more digits than the workbook shows."""
    number, space, percent = text.partition(" ")
    return f"{float(number):.7g}{space}{percent}" if isinstance(text, StoredNumber) and len(number) > 9 else text


def _as_read(column: Column, record: int) -> str:
    value = column.values[record]
    if isinstance(value, str):
        return value
    if value.ndim:
        return days_text(value)
    return "" if isnan(value) else f"{value / (unit(column.units[record]).size if column.units[record] else 1):.7g}"


def _working(extraction: Extraction, template: Template) -> Working | None:
    """Of the first tendon that has a measurement."""
    by_column = {each.meaning.column: each for each in reversed(extraction.observed)}
    measured = [each.series.given for each in extraction.observed if each.meaning.column in MEASUREMENTS]
    first = next((record for record in range(len(extraction.frame)) if any(each[record] for each in measured)), None)
    if first is None or "tendon" not in by_column:
        return None
    names, sheet = by_column["tendon"].series.texts, extraction.worksheet
    own = sheet.keys.tendon == sheet.keys.tendon[first] if sheet else names == names[first]
    terms = {term.operand.name for formula in template.formulas.values() for term in formula.terms}
    cells = []
    for each in extraction.observed:
        is_a_term = each.series.name in terms or (
            each.meaning.column != WORKING and each.meaning.column in ("dead_end", "deduction")
        )
        texts = [_as_shown(text) for text in each.series.texts[own & each.series.given]]
        if texts and (each.meaning.column in _IN_A_WORKING or is_a_term):
            is_once = each.series.role is not Role.COLUMN or each.meaning.column in DESIGN_VALUES
            cells.append((each.series.heading, list(dict.fromkeys(texts)) if is_once else texts))
    formulas = []
    for name, formula in template.formulas.items() if sheet else ():
        target = sheet.named(name) if sheet else None
        if sheet and target and target.meaning.column != WORKING and formula.scope == EACH_TENDON:
            value = sheet.evaluate(formula)[sheet.keys.tendon[first]] if len(own) else nan
            formulas.append((target.series.heading, formula, float(value / target.unit_size)))
    return Working(names[first], cells, formulas)
