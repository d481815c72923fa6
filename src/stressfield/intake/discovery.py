"""Which files and sheets make up a job, and which table each one is."""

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
from stressfield.intake.forms import CONFIRMED_FILE, FORMS_FILE, Form, form_key, read_forms
from stressfield.intake.header import Header, first_header, may_hold_records
from stressfield.intake.headings import meaning_of
from stressfield.intake.problems import Problems
from stressfield.intake.schema.specs import squashed
from stressfield.intake.schema.tables import INSPECTIONS, MEASUREMENTS, TABLES
from stressfield.intake.settings import read_toml
from stressfield.job.source import InputFile
from stressfield.storage import REPORT_MARK, is_our_report

_NAMES = {**{kind: kind for kind in TABLES}, "logs": "log", "schedule": "tendons"}
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")
_NOT_RECORDS = (".toml", ".json", ".md", ".py", "")
_DESIGN = frozenset({"design_elongation", "profile", "length", "jack_force"})


class FoundSheet(NamedTuple):
    grid: Grid
    kind: str
    header: Header
    forms: Sequence[Form]
    by_name: bool  # its file's or sheet's name says what it is


@dataclass
class Discovery:
    folder: Path
    forms: Sequence[Form]
    problems: Problems
    sheets: list[FoundSheet] = field(default_factory=list)
    files: dict[Path, InputFile] = field(default_factory=dict)
    _beside: dict[Path, list[Form]] = field(default_factory=dict)

    def take_job(self, job: Path) -> None:
        if job.is_dir():
            for path in _listing(job):
                if not path.is_dir():
                    self._take(path, path.name, kind_by_place(path), by_name=True)
                elif kind := kind_by_place(path):
                    self._take_folder(path, job, kind)
                elif any(each.suffix.lower() in TABLE_SUFFIXES and not is_our_report(each) for each in _listing(path)):
                    self.problems.unread.append(f"the folder {path.name}: only logs/ and tests/ are looked into")
                    self.problems.unread_files.append(f"{path.name}/")
        elif job.exists():
            self._take(job, job.name, kind_by_place(job), asked_for=True)
            if (typed := journal_path(job)).exists():
                self._take(typed, typed.name, "log")
        else:
            raise JobError(f"{job}: there is no such folder or file. `stressfield new DIR` starts a job.")

    def take_log(self, path: Path) -> None:
        if path.is_dir():
            self._take_folder(path, path.parent, "log")
        else:
            self._take(path, str(path), "log", asked_for=True)

    def note_idle_mappings(self) -> None:
        """A misspelt heading would otherwise leave a wrong guess standing."""
        written = [form for path, forms in self._beside.items() if path.name == FORMS_FILE for form in forms]
        written += self.forms
        if written and not any(sheet.header.form in written or sheet.header.form.columns for sheet in self.sheets):
            self.problems.unread.append(
                "the mappings: none fits a sheet. Each heading must be as on the sheet, "
                "and a letter stands only for one that is empty or repeated"
            )

    def open(self, path: Path, label: str) -> tuple[list[Grid], InputFile, list[Form]]:
        """A file's sheets, and the mappings that may apply: the job's, those beside it, those confirmed on the page."""
        beside = Path(label).with_name(FORMS_FILE).as_posix()
        forms = [*self.forms, *self._forms_in(self.folder, FORMS_FILE), *self._forms_in(path.parent, beside)]
        forms = [] if path.name.endswith(JOURNAL) else [*forms, *self._forms_in(self.folder, CONFIRMED_FILE)]
        mapped = {key for form in forms for key in form.columns}
        grids, file = read_grids(path, label, lambda text: bool(meaning_of(text).column) or form_key(text) in mapped)
        if any(grid.sheet == REPORT_MARK for grid in grids):
            raise JobError(f"{label}: this is a report, and no record. Use the files that it was made from.")
        return grids, file, forms

    def _forms_in(self, folder: Path, label: str) -> list[Form]:
        path = (folder / Path(label).name).resolve()
        if path not in self._beside:
            self._beside[path] = []
            if path.is_file():
                document, self.files[path] = read_toml(path, label)
                self._beside[path] = read_forms(document.get("forms"), label, self.problems)
        return self._beside[path]

    def _take_folder(self, folder: Path, root: Path, kind: str) -> None:
        for path in _listing(folder):
            if not path.is_dir():
                self._take(path, Path(os.path.relpath(path, root)).as_posix(), kind)
            elif not folder.resolve().is_relative_to(path.resolve()):
                self._take_folder(path, root, kind)

    def _take(self, path: Path, label: str, kind: str | None, by_name: bool = False, asked_for: bool = False) -> None:
        """`kind` is what the file's name or place says that it holds; a sheet's own name overrules it."""
        if path.resolve() in self.files or (not asked_for and is_our_report(path)):
            return
        if path.suffix.lower() not in TABLE_SUFFIXES and not (asked_for or (kind and path.name.endswith(JOURNAL))):
            if path.suffix.lower() not in _NOT_RECORDS:
                self.problems.unread.append(f"{label}: it is not a table. A PDF or a photo cannot be read")
                self.problems.unread_files += [label] if kind else []
            return
        try:
            grids, file, forms = self.open(path, label)
        except JobError as error:
            # A stray note beside a job must not stop it, but a record that cannot be opened must.
            is_a_note = kind is None and not asked_for and path.suffix.lower() in (".txt", ".dat")
            (self.problems.unread if is_a_note else self.problems.fatal).extend(error.problems)
            return
        named = {_NAMES.get(grid.sheet.strip().lower()) for grid in grids}
        found = [sort_sheet(grid, None if kind in named else kind, forms, by_name) for grid in grids]
        self.sheets += filter(None, found)
        if any(found):
            self.files[path.resolve()] = file
        else:
            self.problems.unread_files.append(label)
        for grid, sheet in zip(grids, found, strict=True):
            wanted = _NAMES.get(grid.sheet.strip().lower()) or (
                None if any(found) else kind or ("log" if asked_for else None)
            )
            if sheet is None and wanted:
                self.problems.fatal.append(
                    f'{grid.label}: no header row with a "{TABLES[wanted].key}" column was found. '
                    "Name the columns, or map their headings: `stressfield read FILE` prints a mapping to start from."
                )
            elif sheet is None:
                self.problems.unread.append(f"{grid.label}: it has no header that is understood")
                self.problems.unread_files += [grid.label] if any(found) and may_hold_records(grid, forms) else []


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


def kind_by_place(path: Path) -> str | None:
    """The table that a file is named for, or that a folder holds."""
    if path.is_dir():
        return {"log": "log", "logs": "log", "tests": "tests"}.get(path.name.lower())
    return _NAMES.get(path.stem.lower())


def sort_sheet(grid: Grid, kind: str | None, forms: Sequence[Form], by_name: bool = False) -> FoundSheet | None:
    """A sheet is what its name says; else what its file's name or place says; else what its columns say."""
    if named := _NAMES.get(grid.sheet.strip().lower()):
        kind, by_name = named, True
    if kind not in (None, "log"):
        header = first_header(grid, str(kind), forms)
        return FoundSheet(grid, str(kind), header, forms, by_name) if header else None
    header = first_header(grid, "log", forms)
    columns = header.columns if header else set()
    if header and "p1" in columns:
        return FoundSheet(grid, "tests", header, forms, False)
    has_numbers = header and any(meaning.unit and not meaning.column for meaning in header.meanings)
    if header and (columns & MEASUREMENTS or has_numbers or (kind and (by_name or not grid.sheet))):
        return FoundSheet(grid, "log", header, forms, by_name and bool(kind))
    only_inspects = columns & INSPECTIONS and not columns & ({*_DESIGN, "angle"} - {"length"})
    if header and columns & _DESIGN and not only_inspects:
        return FoundSheet(grid, "tendons", header, forms, False)
    if header and (only_inspects or ("stage" in columns and _has_liftoffs(grid))):
        return FoundSheet(grid, "log", header, forms, False)
    header = first_header(grid, "jacks", forms)
    if header and header.columns & {"ram_area", "slope", "force"}:
        return FoundSheet(grid, "jacks", header, forms, False)
    return None


def _has_liftoffs(grid: Grid) -> bool:
    return any(squashed(cell) == "liftoff" for row in grid.rows for cell in row)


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
