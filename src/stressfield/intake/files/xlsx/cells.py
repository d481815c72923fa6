"""The cells of one XLSX sheet. Its inner loop runs for every cell, so it makes as few calls as it can."""

from collections.abc import Sequence
from functools import lru_cache
from math import isfinite
from xml.etree.ElementTree import Element

from stressfield.intake.files.formulas import WrittenFormula, column_index, position_of
from stressfield.intake.files.grid import UNCALCULATED, Merge, Position
from stressfield.intake.files.number_formats import as_shown
from stressfield.intake.files.package import Package, is_true, local_name
from stressfield.intake.files.sheet_content import SheetContent
from stressfield.intake.files.xlsx.styles import Styles
from stressfield.intake.files.xlsx.texts import StruckText, rich_text, unescaped

_REMEMBERED_VALUES = 8192


def read_cells(package: Package, part: str, sheet: SheetContent, strings: Sequence[str], styles: Styles) -> None:
    """Fills the sheet with the part's cells, formulas, hidden rows and merges."""
    reader = None
    for root, is_complete in package.growing_tree(part):
        reader = reader or _RowReader(root.tag.removesuffix(local_name(root.tag)), sheet, strings, styles)
        finished = slice(None) if is_complete else slice(-1)
        for table in root.findall("{*}sheetData"):
            for row in table[finished]:
                reader.read_row(row)
            del table[finished]
        if is_complete:
            reader.share_formulas()
            sheet.merges.extend(_merge(each.attrib["ref"]) for each in root.iterfind("{*}mergeCells/{*}mergeCell"))


def _merge(cells: str) -> Merge:
    first, _, last = cells.partition(":")
    return Merge(*position_of(first), *position_of(last or first))


class _RowReader:
    def __init__(self, namespace: str, sheet: SheetContent, strings: Sequence[str], styles: Styles) -> None:
        self._cell_tag, self._value_tag = f"{namespace}c", f"{namespace}v"
        self._formula_tag, self._inline_tag = f"{namespace}f", f"{namespace}is"
        self._sheet, self._strings, self._styles = sheet, strings, styles
        self._row = -1
        self._shared_formulas: dict[str, WrittenFormula] = {}
        self._sharing_cells: dict[Position, str] = {}
        self._value = lru_cache(_REMEMBERED_VALUES)(self._read_value)  # a log repeats most of its values

    def read_row(self, element: Element) -> None:
        # A row or a cell with no address follows the one before it.
        self._row = row = int(element.get("r", self._row + 2)) - 1
        if row < 0:
            raise ValueError("rows are numbered from 1")
        sheet, struck_styles = self._sheet, self._styles.struck
        if is_true(element.get("hidden")):
            sheet.hidden_rows.add(row)
        is_row_struck = element.get("s") in struck_styles and is_true(element.get("customFormat"))
        row_number, column = str(row + 1), -1
        cells = sheet.rows.setdefault(row, [])
        cell_tag, value_tag, value = self._cell_tag, self._value_tag, self._value
        for cell in element:
            if cell.tag != cell_tag:
                _require_no_cells_in(cell)
                continue
            column += 1
            cell_row = row
            if address := cell.get("r"):
                try:
                    column = column_index(address.removesuffix(row_number))
                except ValueError:  # the address names another row, and it outranks the row's own number
                    cell_row, column = position_of(address)
            style, kind, stored = cell.get("s", "0"), cell.get("t", "n"), cell.findtext(value_tag)
            if stored and len(cell) == 1:  # most cells hold a value and nothing else
                text = value(stored, kind, style)
            else:
                text = self._text(cell, kind, stored, style, (cell_row, column))
            if not text:
                continue
            if is_row_struck or style in struck_styles or type(text) is StruckText:
                sheet.struck.add((cell_row, column))
            if column == len(cells) and cell_row == row:
                cells.append(text)
            else:
                self._put(cell_row, column, text)
        if cells:
            sheet.extend_to(row + 1, len(cells))

    def share_formulas(self) -> None:
        """Gives each cell the formula that it shares, which may have been written after it."""
        for position, group in self._sharing_cells.items():
            if group in self._shared_formulas:
                self._sheet.formulas[position] = self._shared_formulas[group]

    def _put(self, row: int, column: int, text: str) -> None:
        cells = self._sheet.rows.get(row, ())
        if column < len(cells) and cells[column] not in ("", text):
            raise ValueError("a cell has two values")
        self._sheet.put(row, column, text)

    def _text(self, cell: Element, kind: str, stored: str | None, style: str, position: Position) -> str:
        formula = cell.find(self._formula_tag)
        if formula is not None:
            self._keep_formula(formula, position)
        inline = cell.find(self._inline_tag)
        if inline is not None:
            return rich_text(inline)
        if stored:
            return self._value(stored, kind, style)
        # Read as empty, an error or a formula with no saved value would be filled by a default.
        gives_empty_text = kind == "str" and stored is not None
        if kind == "e" or (formula is not None and not gives_empty_text):
            return UNCALCULATED
        return ""

    def _read_value(self, stored: str, kind: str, style: str) -> str:
        if kind == "s":
            if int(stored) < 0:
                raise IndexError(stored)
            return self._strings[int(stored)]
        if kind != "n":
            return _other_value(stored, kind)
        try:
            value = float(stored)
        except ValueError:  # some writers leave out the type of a text
            return stored
        if not isfinite(value):
            return "#NUM!"
        return as_shown(value, self._styles.format_codes.get(style, ""), self._sheet.is_1904)

    def _keep_formula(self, formula: Element, position: Position) -> None:
        group = formula.get("si") if formula.get("t") == "shared" else None
        if formula.text:
            self._sheet.formulas[position] = written = WrittenFormula(formula.text.removeprefix("="), position)
            if group is not None:
                self._shared_formulas[group] = written
        elif group is not None:
            self._sharing_cells[position] = group


def _other_value(stored: str, kind: str) -> str:
    if kind == "b":
        return str(is_true(stored.lower()))
    if kind == "d":  # strict OOXML writes dates in ISO form
        day, _, time = stored.removesuffix("Z").partition("T")
        return f"{day}T{time}".removeprefix("T") if time.strip("0:.") else day
    return unescaped(stored)


def _require_no_cells_in(element: Element) -> None:
    """A row may end with extensions. Cells that are wrapped in something else must not be passed over."""
    if any(local_name(each.tag) == "c" for each in element.iter()):
        raise ValueError("a cell is out of place")
