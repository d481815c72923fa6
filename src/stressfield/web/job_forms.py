"""The forms that a job's sheets are on, and one of them as the Confirm step has it open."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from stressfield.intake.corrections import read_with, stored_template
from stressfield.intake.discovery import Discovery, job_folder_of
from stressfield.intake.forms import ReadTable, read_tables
from stressfield.intake.omissions import omissions
from stressfield.intake.settings import FILE, read_job_file
from stressfield.intake.template.storing import template_text
from stressfield.intake.template.template import Template
from stressfield.intake.values.columns import Conventions
from stressfield.job.notices import Notice, Topic


@dataclass(frozen=True)
class JobForms:
    """Every table of a job, including those that are left out, since the user may want one back."""

    folder: Path  # where its confirmed templates are kept
    tables: Sequence[ReadTable]
    conventions: Conventions

    @classmethod
    def of(cls, job: Path) -> "JobForms":
        """Read the job's files. What was typed at the jack has no sheet to show."""
        folder = job if job.is_dir() else job_folder_of(job)
        job_file = read_job_file(folder / FILE, "")
        discovery = Discovery(folder, job_file)
        discovery.take_job(job)
        tables = read_tables(discovery.found, job_file.conventions)
        return cls(folder, [each for each in tables if not each.frame.grid.row_names], job_file.conventions)

    @cached_property
    def forms(self) -> list[list[ReadTable]]:
        """The tables of each form."""
        by_proposal: dict[int, list[ReadTable]] = {}
        for table in self.tables:
            by_proposal.setdefault(id(table.proposal), []).append(table)
        return list(by_proposal.values())

    @cached_property
    def _by_sheet(self) -> dict[str, list[ReadTable]]:
        by_sheet: dict[str, list[ReadTable]] = {}
        for table in self.tables:
            by_sheet.setdefault(table.frame.grid.label, []).append(table)
        return by_sheet

    def address(self, table: ReadTable) -> dict[str, str]:
        """What names a table in a link or in a posted form."""
        label = table.frame.grid.label
        return {"sheet": label, "table": str(self._by_sheet[label].index(table))}

    def find(self, sheet: str, number: int) -> ReadTable | None:
        """The reverse of `address`. A sheet may have fewer tables after a correction."""
        tables = self._by_sheet.get(sheet, [])
        return tables[number if 0 <= number < len(tables) else 0] if tables else None

    def most_urgent(self, file: str = "") -> ReadTable | None:
        """The table to show first, from that file if the job has it."""
        tables = [each for each in self.tables if each.frame.grid.file == file] or self.tables
        return max(tables, key=_urgency, default=None)


def _urgency(table: ReadTable) -> tuple[bool, ...]:
    has_bad_cells = bool(table.extraction and table.extraction.page.faults)
    return bool(table.proposal.questions), has_bad_cells, is_new(table), table.extraction is not None


def is_new(table: ReadTable) -> bool:
    """Whether it is read as a site's form that nobody has confirmed."""
    template = table.proposal.template
    return table.extraction is not None and not (template.is_ours or template.is_confirmed)


@dataclass(frozen=True)
class OpenForm:
    """One form, read with the corrections that are not yet confirmed."""

    job: JobForms
    stored: ReadTable  # the table that is drawn, as the job reads it now
    tables: Sequence[ReadTable]
    given: Template  # what the stored templates and the corrections say
    is_corrected: bool = False

    @classmethod
    def of(cls, job: JobForms, table: ReadTable) -> "OpenForm":
        """As the job reads it now."""
        return cls(job, table, _on_one_form(job, table), stored_template(table))

    def with_template(self, given: Template) -> "OpenForm":
        """Proposed again with `given`. Raises JobError if the sheet has no table with that header."""
        tables = read_with(given, _on_one_form(self.job, self.stored), self.stored, self.job.conventions)
        return replace(self, tables=tables, given=given, is_corrected=True)

    @property
    def table(self) -> ReadTable:
        """The table that is drawn."""
        return next(each for each in self.tables if each.sheet is self.stored.sheet)

    @property
    def digest(self) -> str:
        """It differs if a file or the proposal has changed, so that only what was on the screen is confirmed."""
        parts = [template_text(self.table.proposal.to_confirm), *(each.file.file.sha256 for each in self.tables)]
        return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()

    def notices(self, *topics: Topic) -> list[Notice]:
        """What the reader says about this form's sheets."""
        own = {id(each.sheet) for each in self.tables}
        files = {id(each.file): each.file for each in self.tables}
        others = [
            each
            for each in self.job.tables
            if id(each.file) in files and not (each.proposal is self.stored.proposal and id(each.sheet) in own)
        ]
        labels = {label for each in self.tables for label in (each.frame.grid.label, each.file.file.label)}
        found = omissions(list(files.values()), [*self.tables, *others], ()).notices
        return [each for each in found if each.topic in topics and each.cells and each.cells[0].sheet in labels]


def _on_one_form(job: JobForms, table: ReadTable) -> list[ReadTable]:
    return [each for each in job.tables if each.proposal is table.proposal]
