"""The files that an entry lists, beside the job's files now.

A file that has only grown still holds the signed bytes, and its SHA-256 proves it. So the job as it was signed
can often be read again by this version, which tells a new way of reading from an edit.
"""

import hashlib
import os
import re
import tempfile
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from stressfield.errors import JobError
from stressfield.intake.load import load_job
from stressfield.job.job import Job
from stressfield.job.source import InputFile
from stressfield.signoff.book import Entry


class SignedFiles:
    """One entry's files, and the job that they belong to."""

    def __init__(self, entry: Entry, job: Job) -> None:
        self._job = job
        self._by_label = {file.label: file for file in job.files}
        self._signed = [InputFile(file["file"], file["sha256"]) for file in entry["files"]]

    @cached_property
    def unchanged(self) -> bool:
        """No file was edited, added or removed."""
        if len(self._signed) != len(self._job.files):
            return False
        return all(any(now.sha256 == signed.sha256 for now in self._successors(signed)) for signed in self._signed)

    def has_unchanged(self, label: str) -> bool:
        """That file has the signed bytes, or is absent as it was then."""
        return dict(self._signed).get(label) == dict(self._job.files).get(label)

    @property
    def all_recovered(self) -> bool:
        """No signed file was edited or removed, though some may have grown."""
        return self.unchanged or None not in self._contents.values()

    def read_as_signed(self) -> Job | None:
        """The job without the files, rows and mappings added since, and without the tables that were edited.

        None if settings or mappings were edited, since they decide how the other files are read.
        """
        if any(found is None and file.label.endswith(".toml") for file, found in self._contents.items()):
            return None
        try:
            with tempfile.TemporaryDirectory() as folder:
                return self._load_copy(dict(filter(None, self._contents.values())), Path(folder))
        except (JobError, OSError):
            return None

    @cached_property
    def _contents(self) -> dict[InputFile, tuple[Path, bytes] | None]:
        return {signed: self._recovered(signed) for signed in self._signed}

    def _load_copy(self, contents: dict[Path, bytes], root: Path) -> Job:
        def copy_of(path: Path) -> Path:
            return root / path.relative_to(path.anchor)

        for path, data in contents.items():
            copy_of(path).parent.mkdir(parents=True, exist_ok=True)
            copy_of(path).write_bytes(data)
        logs = [copy_of(log) for log in self._job.extra_logs if copy_of(log).exists()]
        return load_job(copy_of(self._job.path), logs)

    def _successors(self, signed: InputFile) -> list[InputFile]:
        """A log named after the job is labelled with its path as typed, so only its name is the same each time."""
        if signed.label in self._by_label:
            return [self._by_label[signed.label]]
        if not self._job.extra_logs:
            return []
        labels = dict(self._signed)
        return [file for file in self._job.files if file.label not in labels and _name(file) == _name(signed)]

    def _recovered(self, signed: InputFile) -> tuple[Path, bytes] | None:
        for file in self._successors(signed):
            for path in self._places(file):
                try:
                    data = _start_with_hash(path.read_bytes(), signed.sha256)
                except OSError:
                    continue
                if data is not None:
                    return path, data
        return None

    def _places(self, file: InputFile) -> Iterator[Path]:
        """Where a label may point."""
        job = self._job
        folder = job.path if job.path.is_dir() else job.path.parent
        places = [folder / file.label]
        for log in job.extra_logs:
            places.append(log.parent / (file.label if log.is_dir() else _name(file)))
        return (Path(os.path.normpath(path)) for path in places if path.is_file())


def table_file(job: Job, *names: str) -> InputFile | None:
    """The file that is named for a table, such as profiles.csv. No other file may then hold that table."""
    return next((file for file in job.files if file.label.rpartition(".")[0].lower() in names), None)


def _name(file: InputFile) -> str:
    return re.split(r"[/\\]", file.label)[-1]


def _start_with_hash(data: bytes, sha256: str) -> bytes | None:
    """The whole lines at the start of `data` that have that hash. The last may have had no line ending."""
    if hashlib.sha256(data).hexdigest() == sha256:
        return data
    digest, length = hashlib.sha256(), 0
    for piece in re.split(rb"(\r\n|\r|\n)", data):
        digest.update(piece)
        length += len(piece)
        if digest.hexdigest() == sha256:
            return data[:length]
    return None
