"""The sheets of an OpenDocument workbook. Calamine gives the values, and the XML gives the rest.

Calamine gives an error, or a formula with no saved value, as an empty cell, which a default would then fill.
"""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from xml.etree.ElementTree import Element

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from stressfield.intake.files.grid import UNCALCULATED, Merge, Position
from stressfield.intake.files.limits import MOST_COLUMNS, require_cells
from stressfield.intake.files.number_formats import as_shown
from stressfield.intake.files.package import Package
from stressfield.intake.files.sheet_content import PasswordProtectedError, SheetContent
from stressfield.patterns import deferred

_OFFICE, _TABLE, _TEXT, _STYLE, _DRAW, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "drawing", "datastyle")
)
_MANIFEST = "META-INF/manifest.xml"
_DEEPEST_STYLE = 20  # styles that inherit from each other in a circle must not hang the reader
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}
_PLAIN_NUMBER = deferred(r"\d{1,12}(?:[.,]\d{1,12})?")
_AROUND_A_NUMBER = deferred(r"(\D*)\d(?:[\d\s.,/]*\d)?(.*)")


class _Styles:
    """The styles of cells and of runs of text, which inherit from their parents."""

    def __init__(self, roots: list[Element]) -> None:
        styles = [style for root in roots for style in root.iter(f"{_STYLE}style")]
        self._styles = {
            style.get(f"{_STYLE}name"): style
            for style in styles
            if style.get(f"{_STYLE}family") in ("table-cell", "text")
        }
        self._factors = {
            number_style.get(f"{_STYLE}name"): float(number.get(f"{_NUMBER}display-factor", 1))
            for root in roots
            for number_style in root.iter(f"{_NUMBER}number-style")
            for number in number_style.iter(f"{_NUMBER}number")
        }
        self.struck = {name for name in self._styles if self._is_struck(name)}
        self.thousands = {name: self._thousands(name) for name in self._styles}

    def _lineage(self, name: str | None) -> Iterator[Element]:
        for _ in range(_DEEPEST_STYLE):
            if name not in self._styles:
                return
            yield self._styles[name]
            name = self._styles[name].get(f"{_STYLE}parent-style-name")

    def _is_struck(self, name: str | None) -> bool:
        for style in self._lineage(name):
            for text in style.iterfind(f"{_STYLE}text-properties"):
                line = text.get(f"{_STYLE}text-line-through-style") or text.get(f"{_STYLE}text-line-through-type")
                if line:
                    return line != "none"
        return False

    def _thousands(self, name: str | None) -> int:
        """How many times the style divides a number by 1000 to show it."""
        for style in self._lineage(name):
            if number_style := style.get(f"{_STYLE}data-style-name"):
                return {1e3: 1, 1e6: 2, 1e9: 3}.get(self._factors.get(number_style, 1), 0)
        return 0


@dataclass
class _Table:
    """A sheet that still lacks the values that calamine gives."""

    sheet: SheetContent
    format_codes: dict[Position, str] = field(default_factory=dict)
    errors: dict[Position, str] = field(default_factory=dict)


def ods_sheets(package: Package, data: bytes, label: str) -> Iterator[SheetContent]:
    """The sheets, in the order of their tabs."""
    if package.tree(_MANIFEST).find(".//{*}encryption-data") is not None:
        raise PasswordProtectedError
    # The XML comes first, since it shows what would be too large for calamine to load.
    tables = _read_tables(package, label)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    hidden = {about.name for about in book.sheets_metadata if about.visible != SheetVisibleEnum.Visible}
    for table in tables:
        sheet = table.sheet
        sheet.hidden = sheet.name in hidden
        for row, values in enumerate(book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)):
            sheet.extend_to(row + 1, len(values))
            sheet.rows[row] = [
                _text(value, table.format_codes.get((row, column), "")) for column, value in enumerate(values)
            ]
        for (row, column), error in table.errors.items():
            sheet.put(row, column, error)
        yield sheet


def is_ods(package: Package) -> bool:
    """Whether the package is an OpenDocument file."""
    return _MANIFEST in package and ("content.xml" in package or "encrypted-package" in package)


def _text(value: object, format_code: str) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return as_shown(value, format_code)
    return value.isoformat() if isinstance(value, date) else str(value)


def _read_tables(package: Package, label: str) -> list[_Table]:
    content = package.tree("content.xml")
    styles = _Styles([package.tree("styles.xml"), content] if "styles.xml" in package else [content])
    is_1904 = any(day.get(f"{_TABLE}date-value", "").startswith("1904") for day in content.iter(f"{_TABLE}null-date"))
    tables, cell_count = [], 0
    for element in content.iterfind(f"{_OFFICE}body/*/{_TABLE}table"):
        table = _Table(SheetContent(label, element.get(f"{_TABLE}name", ""), is_1904=is_1904))
        _read_rows(element, table, styles)
        cell_count += table.sheet.cell_count
        require_cells(label, cell_count)
        shapes = (_paragraphs(shape) for shape in element.iter() if shape.tag.startswith(_DRAW))
        table.sheet.text_boxes.extend(text for text in shapes if text)
        tables.append(table)
    return tables


def _read_rows(element: Element, table: _Table, styles: _Styles) -> None:
    column_styles = _column_styles(element)
    sheet, top = table.sheet, 0
    for row in element.iter(f"{_TABLE}table-row"):
        rows = range(top, top + int(row.get(f"{_TABLE}number-rows-repeated", 1)))
        left = 0
        for cell in row:
            columns = range(left, left + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
            if _has_content(cell):
                sheet.extend_to(rows.stop, columns.stop)
                if row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
                    sheet.hidden_rows.update(rows)
                own_style = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
                for column in columns:
                    positions = [(number, column) for number in rows]
                    _read_cell(cell, positions, own_style or column_styles.get(column), table, styles)
            down = int(cell.get(f"{_TABLE}number-rows-spanned", 1)) - 1
            across = int(cell.get(f"{_TABLE}number-columns-spanned", 1)) - 1
            if down or across:
                sheet.merges.append(Merge(top, left, top + down, left + across))
            left = columns.stop
        top = rows.stop


def _column_styles(element: Element) -> dict[int, str | None]:
    styles: list[str | None] = []
    for column in element.iter(f"{_TABLE}table-column"):
        count = min(int(column.get(f"{_TABLE}number-columns-repeated", 1)), MOST_COLUMNS - len(styles))
        styles.extend([column.get(f"{_TABLE}default-cell-style-name")] * count)
    return dict(enumerate(styles))


def _has_content(cell: Element) -> bool:
    return f"{_OFFICE}value-type" in cell.attrib or f"{_TABLE}formula" in cell.attrib or any(cell.itertext())


def _read_cell(cell: Element, positions: list[Position], style: str | None, table: _Table, styles: _Styles) -> None:
    """One element stands for a run of equal cells."""
    kind = cell.get(f"{_OFFICE}value-type")
    if "error" in cell.attrib.values():  # LibreOffice marks it in an attribute of its own
        shown = _paragraphs(cell)
        table.errors |= dict.fromkeys(positions, shown if shown.startswith("#") else "#VALUE!")
    elif kind == "percentage":
        table.format_codes |= dict.fromkeys(positions, "0%")
    elif kind in ("float", "currency"):
        table.format_codes |= dict.fromkeys(positions, _format_code(_paragraphs(cell), styles.thousands.get(style, 0)))
    elif kind is None and f"{_TABLE}formula" in cell.attrib and cell.find(f"{_TEXT}p") is None:
        table.errors |= dict.fromkeys(positions, UNCALCULATED)
    if styles.struck and (style in styles.struck or _has_struck_run(cell, styles)):
        table.sheet.struck.update(positions)
    for note in map(_paragraphs, cell.findall(f"{_OFFICE}annotation")):
        for position in positions:
            table.sheet.add_note(position, note)


def _has_struck_run(cell: Element, styles: _Styles) -> bool:
    runs = cell.iterfind(f"{_TEXT}p//{_TEXT}span")
    return any(run.get(f"{_TEXT}style-name") in styles.struck and _inline_text(run).strip() for run in runs)


def _format_code(shown: str, thousands: int) -> str:
    """The Excel format code that would show a number in the same way."""
    commas = "," * thousands
    if _PLAIN_NUMBER.fullmatch(shown):
        whole, point, decimals = shown.replace(",", ".").partition(".")
        return "0" * (len(whole) if whole.startswith("0") else 1) + point + "0" * len(decimals) + commas
    if around := _AROUND_A_NUMBER.fullmatch(shown[:60]):
        return f"{_escaped(around[1])}0{commas}{_escaped(around[2])}"
    return ""


def _escaped(text: str) -> str:
    return "".join(f"\\{character}" for character in text)


def _paragraphs(parent: Element) -> str:
    return "\n".join(map(_inline_text, parent.findall(f"{_TEXT}p"))).strip()


def _inline_text(element: Element) -> str:
    pieces = [_SPACES.get(element.tag) or element.text or ""]
    for child in element:
        pieces += [_inline_text(child), child.tail or ""]
    return "".join(pieces)
