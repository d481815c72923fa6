"""What calamine does not tell: a sheet's size before it is loaded, its hidden rows, number formats and errors.

It gives an error, or a formula with no saved value, as an empty cell, which a default would then fill.
"""

import io
import re
import zipfile
from dataclasses import dataclass, field
from html import unescape
from string import digits
from xml.etree import ElementTree

from python_calamine import PasswordError

from stressfield.intake.files.grid import UNCALCULATED, Merge
from stressfield.intake.files.limits import MOST_UNPACKED_BYTES, require_shape, require_size
from stressfield.job.source import column_letters, sheet_label

_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>((?:[^<]|<(?!/?(?:\w+:)?c[\s>]))*+)")
_FILLED = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)><(?!/)')
_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})(\d{1,9})"')
_STYLED = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})" s="(\d+)"[^<>]*(?<!/)>')
_TELLING_FORMAT = re.compile(r'0{1,12}(?:\.0{1,12})?|[^"\\]*%')
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s(?=[^<>]*\bhidden="(?:1|true)")[^<>]*?\br="(\d{1,9})"')
_UNUSUAL = re.compile(rb'<(?:\w+:)?(?:c|row)(?! r=")[\s>/]')
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass
class Details:
    cells: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)  # those that pad with zeros or show per cent


def zipped_details(data: bytes, label: str) -> dict[str, Details]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        require_size(label, sum(part.file_size for part in archive.infolist()), MOST_UNPACKED_BYTES, "it unpacks to")
        if "content.xml" in archive.namelist():
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise PasswordError
            tables = ElementTree.fromstring(archive.read("content.xml")).iter(f"{_TABLE}table")
            return {table.get(f"{_TABLE}name", ""): _open_document_sheet(table, label) for table in tables}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        details, formats = {}, _excel_formats(archive)
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
            target = targets[next((value for key, value in sheet.attrib.items() if key.endswith("}id")), None)]
            xml, name = archive.read(target[1:] if target.startswith("/") else f"xl/{target}"), sheet.attrib["name"]
            details[name] = _excel_sheet(_with_addresses(xml), sheet_label(label, name), formats)
        return details


def _column(letters: bytes) -> int:
    return sum(26**place * (letter - 64) for place, letter in enumerate(reversed(letters))) - 1


def _excel_formats(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """By the number of each style that has one that matters."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = {"2": "0.00", "9": "0%", "10": "0.00%", **codes}
    used = (codes.get(each.get("numFmtId"), "") for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % number: code for number, code in enumerate(used) if _TELLING_FORMAT.fullmatch(code)}


def _with_addresses(xml: bytes) -> bytes:
    """As Excel writes it. Other programs may leave out a cell's address, or put it after its other attributes."""
    if not _UNUSUAL.search(xml):
        return xml
    sheet, number = ElementTree.fromstring(xml), 0
    for row in sheet.iterfind("{*}sheetData/{*}row"):
        number, place = int(row.get("r", number + 1)), -1
        row.set("r", str(number))
        for cell in row.iterfind("{*}c"):
            letters = cell.get("r", "").rstrip(digits).upper()
            place = _column(letters.encode()) if letters else place + 1
            address = cell.attrib.pop("r", f"{column_letters(place)}{number}").upper()
            cell.attrib = {"r": address, "s": "0", **cell.attrib}
    return ElementTree.tostring(sheet)


def _excel_sheet(xml: bytes, label: str, formats: dict[bytes, str]) -> Details:
    rows, letters = 0, {b"A"}
    for cell in _FILLED.finditer(xml):
        rows = max(rows, int(cell[2]))
        letters.add(cell[1])
    details = Details(require_shape(label, rows, max(map(_column, letters)) + 1))
    details.hidden_rows = {int(row) - 1 for row in _HIDDEN_ROW.findall(xml)} if b"hidden=" in xml else set()
    for column, row, style in _STYLED.findall(xml) if formats else ():
        if style in formats:
            details.formats[int(row) - 1, _column(column)] = formats[style]
    for attributes, content in _CELL.findall(xml) if b't="e"' in xml or _FORMULA.search(xml) else ():
        value, address = _VALUE.search(content), _ADDRESS.search(attributes)
        is_error = b't="e"' in attributes
        if (
            address
            and content
            and (is_error or (not value and _FORMULA.search(content) and b't="str"' not in attributes))
        ):
            text = unescape(value[1].decode()) if value else UNCALCULATED
            details.errors[int(address[2]) - 1, _column(address[1])] = text
    return details


def _open_document_sheet(table: ElementTree.Element, file: str) -> Details:
    details, top, widest = Details(), 0, 0
    label = sheet_label(file, table.get(f"{_TABLE}name", ""))
    for row in table.iter(f"{_TABLE}table-row"):
        left, height = 0, int(row.get(f"{_TABLE}number-rows-repeated", 1))
        for cell in row:
            width, text = int(cell.get(f"{_TABLE}number-columns-repeated", 1)), "".join(cell.itertext())
            if text or any(key.endswith(("value-type", "formula")) for key in cell.attrib):
                widest = max(widest, left + width)
                details.cells = require_shape(label, top + height, widest)
                if row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
                    details.hidden_rows.update(range(top, top + height))
                if _TELLING_FORMAT.fullmatch(code := re.sub(r"\d", "0", text[:30]).replace(",", ".")):
                    details.formats[top, left] = code
                if "error" in cell.attrib.values():
                    details.errors[top, left] = text if text.startswith("#") else "#VALUE!"
                elif not any(key.endswith("value-type") for key in cell.attrib) and not len(cell):
                    details.errors[top, left] = UNCALCULATED
            down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
            if down or across:
                details.merges.append(Merge(top, left, top + down, left + across))
            left += width
        top += height
    return details


def old_excel_details(data: bytes, label: str) -> dict[str, Details]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except Exception as error:  # xlrd meets damage with errors of every kind
        raise (PasswordError() if "encrypted" in str(error) else ValueError(label)) from None
    codes = [getattr(book.format_map.get(style.format_key), "format_str", None) or "" for style in book.xf_list]
    return {
        sheet.name: Details(
            sheet.nrows * sheet.ncols,
            {
                (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            },
            {row for row, info in sheet.rowinfo_map.items() if info.hidden},
            formats={
                (row, column): codes[style]
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_NUMBER
                and _TELLING_FORMAT.fullmatch(codes[style := sheet.cell_xf_index(row, column)])
            },
        )
        for sheet in book.sheets()
    }
