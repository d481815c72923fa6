"""A workbook's sheets as grids of text."""

import io
import zipfile
import zlib
from datetime import date
from xml.etree import ElementTree

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetMetadata,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from stressfield.errors import JobError
from stressfield.intake.files.grid import Grid, Merge, StoredNumber
from stressfield.intake.files.limits import require_cells
from stressfield.intake.files.workbook_details import Details, old_excel_details, zipped_details

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, LookupError, EOFError, RuntimeError)


def workbook_grids(data: bytes, label: str) -> list[Grid]:
    try:
        if data.startswith(OLD_EXCEL) and _ENCRYPTED in data:
            raise PasswordError
        # The details come first, since they also refuse what would be too large to unpack.
        details = old_excel_details(data, label) if data.startswith(OLD_EXCEL) else zipped_details(data, label)
        require_cells(label, sum(each.cells for each in details.values()))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        return [_grid(book, sheet, label, details.get(sheet.name, Details())) for sheet in sheets]
    except PasswordError:
        raise JobError(f"{label}: this workbook has a password. Save a copy without one.") from None
    except JobError:
        raise
    except BaseException as error:
        # A panic inside calamine is no Exception, and its class cannot be imported.
        if not (isinstance(error, (*_DAMAGE, ValueError, OSError)) or type(error).__name__ == "PanicException"):
            raise
        raise JobError(
            f"{label}: this workbook is damaged, or is no workbook. Open it in Excel and save it again."
        ) from None


def _grid(book: CalamineWorkbook, about: SheetMetadata, label: str, details: Details) -> Grid:
    sheet = book.get_sheet_by_name(about.name)
    rows = [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
    for (row, column), code in details.formats.items():
        if row < len(rows) and column < len(rows[row]) and isinstance(rows[row][column], StoredNumber):
            rows[row][column] = _as_shown(rows[row][column], code)
    for (row, column), text in details.errors.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    merges = details.merges or [Merge(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
    hidden = about.visible != SheetVisibleEnum.Visible
    return Grid(label, about.name, rows, merges=merges, hidden=hidden, hidden_rows=frozenset(details.hidden_rows))


def _as_shown(stored: str, code: str) -> str:
    """With the zeros that make 1.10 and 007 names, or as per cent. Never rounded."""
    if code.endswith("%"):
        return StoredNumber(f"{100 * float(stored):.13g} %")
    padded = f"{float(stored):0{len(code)}.{len(code.partition('.')[2])}f}"
    return StoredNumber(padded) if float(padded) == float(stored) else stored


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if type(cell) in (float, int):
        return StoredNumber(f"{cell:.15g}")
    return cell.isoformat() if isinstance(cell, date) else str(cell)
