"""A file to grids, going by what it holds and not by its name."""

from collections.abc import Callable
from pathlib import Path

from stressfield.errors import JobError
from stressfield.intake.files.grid import Grid
from stressfield.intake.files.journal import FILE as JOURNAL
from stressfield.intake.files.journal import journal_grid
from stressfield.intake.files.limits import MOST_BYTES, require_size
from stressfield.intake.files.text_files import text_grid
from stressfield.intake.files.workbook import OLD_EXCEL, workbook_grids
from stressfield.job.source import InputFile

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".tab", ".dat")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
TABLE_SUFFIXES = (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)

_ZIPPED_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".ods")
_PICTURES = (b"\xff\xd8\xff", b"\x89PNG", b"GIF8", b"II*\0", b"MM\0*", b"RIFF")
_ASK_FOR_THE_SHEET = "Ask for the spreadsheet that it was made from, or type the figures into one."


def read_bytes(path: Path, label: str) -> bytes:
    try:
        require_size(label, path.stat().st_size, MOST_BYTES, "the file is")
        return path.read_bytes()
    except FileNotFoundError:
        raise JobError(f"{label}: there is no such file. Check the path.") from None
    except OSError as error:
        raise JobError(
            f"{label}: the file cannot be opened ({error.strerror}). Close any program that holds it."
        ) from None


def read_grids(
    path: Path, label: str, is_heading: Callable[[str], bool], encoding: str | None = None
) -> tuple[list[Grid], InputFile]:
    """The sheets that have anything in them, even if it is only a note or a text box.

    `is_heading` is asked only when a text file's code page or separator is in doubt. `encoding` names the code page
    of a text file that is not valid UTF-8 and has no byte-order mark.
    """
    data = read_bytes(path, label)
    if path.name.endswith(JOURNAL):
        return [journal_grid(data, label)], InputFile.of(label, data)
    start = data[:1024].lstrip(b"\xef\xbb\xbf \r\n").lower()
    if start.startswith(b"%pdf"):
        raise JobError(f"{label}: this is a PDF, which cannot be read. {_ASK_FOR_THE_SHEET}")
    if data.startswith(_PICTURES) or data[4:8] == b"ftyp":
        raise JobError(f"{label}: this is a photo or a scan, which cannot be read. {_ASK_FOR_THE_SHEET}")
    if start.startswith((b"<html", b"<!doctype", b"<?xml", b"<table")):
        raise JobError(f"{label}: this is a web page or XML. Open it in Excel, and save it as XLSX or CSV.")
    if data.startswith((b"PK\x03\x04", OLD_EXCEL)):
        grids = workbook_grids(data, label)
    elif path.suffix.lower() in _ZIPPED_SUFFIXES and b"\0" in data[:4096] and data[:2] != b"\xff\xfe":
        raise JobError(f"{label}: this workbook is damaged. Open it in Excel and save it again.")
    else:
        grids = [text_grid(data, label, is_heading, encoding)]
    if not any(map(_has_filled_cell, grids)):
        raise JobError(f"{label}: the file is empty. Fill it in, or move it out of the job.")
    grids = [grid for grid in grids if grid.notes or grid.text_boxes or _has_filled_cell(grid)]
    return grids, InputFile.of(label, data)


def _has_filled_cell(grid: Grid) -> bool:
    return any("".join(row).strip() for row in grid.rows)
