"""Taking dropped files into a job's folder."""

import re
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from stressfield.errors import JobError, some_of
from stressfield.intake.files.limits import MOST_BYTES
from stressfield.intake.files.opening import TABLE_SUFFIXES
from stressfield.intake.settings import FILE
from stressfield.intake.template.storing import FORMS_FILE
from stressfield.storage import plain_failure, write_whole

__all__ = ["MOST_BYTES", "add_files", "new_folder", "require_usable"]

_UNSAFE = re.compile(r'[\\/:*?"<>|\x00-\x1f]|^[.@~ ]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)', re.I)


def _require_plain(name: str) -> None:
    if not name or len(name) > 120 or _UNSAFE.search(name):
        raise JobError(f'"{name}" cannot be the name of a file or a job. Use letters, digits, spaces and dashes.')


def require_usable(files: Mapping[str, bytes]) -> None:
    if not files:
        raise JobError("No file was chosen. Drop in a sheet, or choose one.")
    for name in files:
        _require_plain(name)
        if Path(name).suffix.lower() not in TABLE_SUFFIXES and name not in (FILE, FORMS_FILE):
            raise JobError(
                f"{name} is not a table, so nothing was added. Use Excel, CSV or text; a PDF or a photo cannot be read."
            )


def new_folder(home: Path, name: str) -> Path:
    """Under that name, or the next that is free."""
    _require_plain(name)
    folder, number = home / name, 1
    while folder.exists():
        folder = home / f"{name} {(number := number + 1)}"
    with plain_failure(folder):
        folder.mkdir(parents=True)
    return folder


def add_files(folder: Path, files: Mapping[str, bytes], replace: bool) -> None:
    """A file that is replaced is first copied into the job's hidden folder .replaced."""
    require_usable(files)
    present = {path.name.casefold(): path for place in ("tests", "logs", "") for path in (folder / place).glob("*")}
    places = {present.get(name.casefold(), folder / name): data for name, data in files.items()}
    old = {}
    for path in filter(Path.exists, places):
        with plain_failure(path):
            old[path] = path.read_bytes()
    old = {path: data for path, data in old.items() if data != places[path]}
    if old and not replace:
        raise JobError(
            f"The job already has {some_of(path.name for path in old)}, and nothing was added. Tick the box to replace."
        )
    stamp = datetime.now().strftime("%Y-%m-%d %H.%M.%S.%f")
    write_whole({folder / ".replaced" / f"{stamp} {path.name}": data for path, data in old.items()})
    write_whole(places)
