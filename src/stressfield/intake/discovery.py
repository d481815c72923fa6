"""Which files and sheets make up a job, and which table each one's name or place says that it is."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from stressfield.errors import JobError
from stressfield.intake.files.grid import Grid
from stressfield.intake.files.journal import FILE as JOURNAL
from stressfield.intake.files.journal import journal_path
from stressfield.intake.files.opening import TABLE_SUFFIXES, read_grids
from stressfield.intake.propose.own_names import own_name
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.settings import JobFile, read_toml
from stressfield.intake.structure.frame import name_key
from stressfield.intake.template.storing import CONFIRMED_FILE, FORMS_FILE, read_templates
from stressfield.intake.template.template import Template
from stressfield.intake.words.vocabulary import is_heading_in_any_language
from stressfield.job.notices import CellRef, Notice, Topic, notice
from stressfield.job.source import InputFile
from stressfield.storage import REPORT_MARK, is_our_report

_NAMES = {**{kind: kind for kind in TABLES}, "logs": "log", "schedule": "tendons"}
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")
_NOT_RECORDS = (".toml", ".json", ".md", ".py", "")


class FoundSheet(NamedTuple):
    """A sheet, and what its name or its file's name or place says that it holds."""

    grid: Grid
    kind: str
    is_named: bool  # for that kind, and not merely in its folder
    has_own_name: bool = False  # the sheet itself is named for it


class FoundFile(NamedTuple):
    """A file of tables, and the templates that may apply to it."""

    path: Path
    file: InputFile
    sheets: Sequence[FoundSheet]
    templates: Sequence[Template]
    wanted: str  # the kind of table that it must hold, if any


@dataclass
class Discovery:
    """Gathers a job's files. Nothing in them is interpreted yet."""

    folder: Path
    job_file: JobFile
    found: list[FoundFile] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    unread_files: list[str] = field(default_factory=list)  # which may hold records
    template_files: dict[Path, InputFile] = field(default_factory=dict)
    _templates: dict[Path, list[Template]] = field(default_factory=dict)
    _seen: set[Path] = field(default_factory=set)

    def take_job(self, job: Path) -> None:
        """A folder, or one file."""
        if job.is_dir():
            for path in _listing(job):
                if not path.is_dir():
                    self.take(path, path.name, kind_by_place(path), is_named=True)
                elif kind := kind_by_place(path):
                    self._take_folder(path, job, kind)
                elif any(each.suffix.lower() in TABLE_SUFFIXES and not is_our_report(each) for each in _listing(path)):
                    self.notices.append(notice(Topic.NOT_READ, "other_folder", name=path.name))
                    self.unread_files.append(f"{path.name}/")
        elif job.exists():
            self.take(job, job.name, kind_by_place(job), asked_for=True)
            if (typed := journal_path(job)).exists():
                self.take(typed, typed.name, "log")
        else:
            raise JobError(f"{job}: there is no such folder or file. `stressfield new DIR` starts a job.")

    def take_log(self, path: Path) -> None:
        """A log, or a folder of logs, that is named after the job."""
        if path.is_dir():
            self._take_folder(path, path.parent, "log")
        else:
            self.take(path, str(path), "log", asked_for=True)

    @property
    def written_templates(self) -> list[Template]:
        """The mappings in the user's own files."""
        return [each for own in (self.job_file.forms, *self._templates.values()) for each in own if each.is_written]

    def take(self, path: Path, label: str, kind: str, is_named: bool = False, asked_for: bool = False) -> None:
        """`kind` is what the file's name or place says that it holds; a sheet's own name overrules it."""
        if path.resolve() in self._seen or (not asked_for and is_our_report(path)):
            return
        if path.suffix.lower() not in TABLE_SUFFIXES and not (asked_for or (kind and path.name.endswith(JOURNAL))):
            if path.suffix.lower() not in _NOT_RECORDS:
                self.notices.append(notice(Topic.NOT_READ, "not_a_table", CellRef(label)))
                self.unread_files += [label] if kind else []
            return
        self._seen.add(path.resolve())
        templates = self._templates_for(path, label)
        try:
            grids, file = self._open(path, label, templates)
        except JobError as error:
            # A stray note beside a job must not stop it, but a record that cannot be opened must.
            is_a_note = not kind and not asked_for and path.suffix.lower() in (".txt", ".dat")
            topic = Topic.NOT_READ if is_a_note else Topic.ERROR
            self.notices += [notice(topic, "cannot_open", problem=problem) for problem in error.problems]
            return
        named = [_NAMES.get(grid.sheet.strip().lower(), "") for grid in grids]
        of_the_rest = "" if kind in named else kind
        sheets = [
            FoundSheet(grid, own or of_the_rest, bool(own or (is_named and of_the_rest)), bool(own))
            for grid, own in zip(grids, named, strict=True)
        ]
        self.found.append(FoundFile(path.resolve(), file, sheets, templates, kind or ("log" if asked_for else "")))

    def _open(self, path: Path, label: str, templates: Sequence[Template]) -> tuple[list[Grid], InputFile]:
        mapped = {name for template in templates for name in template.column_keys}

        def is_heading(text: str) -> bool:
            return bool(own_name(text)) or name_key(text) in mapped or is_heading_in_any_language(text)

        grids, file = read_grids(path, label, is_heading, encoding=self.job_file.encoding)
        if any(grid.sheet == REPORT_MARK for grid in grids):
            raise JobError(f"{label}: this is a report, and no record. Use the files that it was made from.")
        return grids, file

    def _templates_for(self, path: Path, label: str) -> list[Template]:
        """The job's mappings, those beside the file, and the confirmed templates."""
        if path.name.endswith(JOURNAL):
            return []
        beside = Path(label).with_name(FORMS_FILE).as_posix()
        places = ((self.folder, FORMS_FILE), (path.parent, beside), (job_folder_of(path, self.folder), CONFIRMED_FILE))
        return [*self.job_file.forms, *(each for folder, name in places for each in self._templates_in(folder, name))]

    def _templates_in(self, folder: Path, label: str) -> list[Template]:
        path = (folder / Path(label).name).resolve()
        if path not in self._templates:
            self._templates[path] = []
            try:
                if path.is_file():
                    document, self.template_files[path] = read_toml(path, label)
                    self._templates[path] = read_templates(document.get("forms", []), label)
            except JobError as error:
                self.notices += [notice(Topic.ERROR, "cannot_open", problem=problem) for problem in error.problems]
        return self._templates[path]

    def _take_folder(self, folder: Path, root: Path, kind: str) -> None:
        for path in _listing(folder):
            if not path.is_dir():
                self.take(path, Path(os.path.relpath(path, root)).as_posix(), kind)
            elif not folder.resolve().is_relative_to(path.resolve()):
                self._take_folder(path, root, kind)


def job_folder_of(file: Path, folder: Path | None = None) -> Path:
    """The folder of the job that a file belongs to. One that is opened from logs/ still belongs to the job above."""
    folder = file.parent if folder is None else folder
    is_in_logs = folder == file.parent and kind_by_place(folder) and not (folder / CONFIRMED_FILE).exists()
    return folder.resolve().parent if is_in_logs else folder


def table_files(job: Path, is_top: bool = True) -> list[Path]:
    """The user's tables that a job may read."""
    if not job.is_dir():
        return [job] if job.suffix.lower() in TABLE_SUFFIXES and not is_our_report(job) else []
    inside = (
        path
        for path in _listing(job)
        if not (path.is_dir() and ((is_top and not kind_by_place(path)) or path.is_symlink()))
    )
    return [file for path in inside for file in table_files(path, is_top=False)]


def kind_by_place(path: Path) -> str:
    """The table that a file is named for, or that a folder holds; empty for any other."""
    if path.is_dir():
        return {"log": "log", "logs": "log", "tests": "tests"}.get(path.name.lower(), "")
    return _NAMES.get(path.stem.lower(), "")


def _listing(folder: Path) -> list[Path]:
    """In the order a person would list them: 2 before 10. Lock files and hidden files are no one's data."""
    try:
        paths = [
            path
            for path in folder.iterdir()
            if not path.name.startswith((".", "~$")) and path.name.lower() not in _SYSTEM_FILES
        ]
    except OSError as error:
        raise JobError(f"{folder}: the folder cannot be opened ({error.strerror}).") from None
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.lower()))
