"""The sheets of an Excel 97-2003 workbook, through xlrd."""

import io
from collections.abc import Iterator
from typing import Any, NamedTuple

import xlrd

from stressfield.intake.files.grid import Merge
from stressfield.intake.files.number_formats import BUILT_IN_FORMATS, as_shown
from stressfield.intake.files.sheet_content import PasswordProtectedError, SheetContent

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # an XLSX with a password is wrapped in the old format


class _Style(NamedTuple):
    format_code: str
    is_struck: bool


def xls_sheets(data: bytes, label: str) -> Iterator[SheetContent]:
    """The worksheets, in the order of their tabs."""
    if _ENCRYPTED in data:
        raise PasswordProtectedError
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except Exception as error:  # xlrd meets damage with errors of every kind
        raise (PasswordProtectedError() if "encrypted" in str(error) else ValueError(label)) from None
    struck_fonts = {number for number, font in enumerate(book.font_list) if font.struck_out}
    styles = [_Style(_format_code(book, style.format_key), style.font_index in struck_fonts) for style in book.xf_list]
    for source in book.sheets():
        sheet = SheetContent(label, source.name, hidden=source.visibility != 0, is_1904=book.datemode == 1)
        _read_cells(source, sheet, styles, struck_fonts)
        sheet.merges.extend(Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in source.merged_cells)
        sheet.hidden_rows.update(row for row, about in source.rowinfo_map.items() if about.hidden)
        for position, note in source.cell_note_map.items():
            sheet.add_note(position, note.text)
        yield sheet


def _format_code(book: Any, number: int) -> str:
    return getattr(book.format_map.get(number), "format_str", None) or BUILT_IN_FORMATS.get(number, "")


def _read_cells(source: Any, sheet: SheetContent, styles: list[_Style], struck_fonts: set[int]) -> None:
    struck_styles = {number for number, style in enumerate(styles) if style.is_struck}
    struck_rows = {row for row, about in source.rowinfo_map.items() if about.xf_index in struck_styles}
    for row in range(source.nrows):
        for column, (kind, value) in enumerate(zip(source.row_types(row), source.row_values(row), strict=True)):
            if value == "":
                continue
            style = styles[source.cell_xf_index(row, column)]
            sheet.put(row, column, _text(kind, value, style.format_code, sheet.is_1904))
            runs = source.rich_text_runlist_map.get((row, column), ())
            if style.is_struck or row in struck_rows or any(font in struck_fonts for _, font in runs):
                sheet.struck.add((row, column))


def _text(kind: int, value: Any, format_code: str, is_1904: bool) -> str:
    if kind == xlrd.XL_CELL_TEXT:
        return value
    if kind == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(value, "#VALUE!")
    if kind == xlrd.XL_CELL_BOOLEAN:
        return str(bool(value))
    return as_shown(value, format_code, is_1904)
