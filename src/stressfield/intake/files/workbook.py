"""A workbook's sheets as grids of text, whichever its format."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError

from stressfield.errors import JobError
from stressfield.intake.files.grid import Grid
from stressfield.intake.files.limits import require_cells
from stressfield.intake.files.ods import is_ods, ods_sheets
from stressfield.intake.files.package import Package
from stressfield.intake.files.sheet_content import PasswordProtectedError, SheetContent
from stressfield.intake.files.xlsx.book import xlsx_sheets

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    ExpatError,
    LookupError,
    EOFError,
    RuntimeError,
    ValueError,
    OSError,
)


def workbook_grids(data: bytes, label: str) -> list[Grid]:
    """Every worksheet of an XLSX, XLS or ODS file. Raises JobError if the file cannot be read."""
    try:
        sheets, cell_count = [], 0
        for sheet in _sheets(data, label):
            cell_count += sheet.cell_count
            require_cells(label, cell_count)
            sheets.append(sheet)
        return [sheet.grid() for sheet in sheets]
    except PasswordProtectedError:
        raise JobError(f"{label}: this workbook has a password. Save a copy without one.") from None
    except JobError:
        raise
    except BaseException as error:
        # A panic inside calamine is no Exception, and its class cannot be imported.
        if not (isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException"):
            raise
        raise JobError(
            f"{label}: this workbook is damaged, or is no workbook. Open it in Excel and save it again."
        ) from None


def _sheets(data: bytes, label: str) -> Iterator[SheetContent]:
    if data.startswith(OLD_EXCEL):
        from stressfield.intake.files.xls import xls_sheets  # xlrd is slow to import, and seldom needed

        yield from xls_sheets(data, label)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        package = Package(archive, label)
        yield from ods_sheets(package, data, label) if is_ods(package) else xlsx_sheets(package, label)
