"""Finds the parts of an XLSX workbook through their links, wherever the writer has put them."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from stressfield.errors import JobError
from stressfield.intake.files.package import Link, Package, children, is_true, local_name
from stressfield.intake.files.sheet_content import SheetContent
from stressfield.intake.files.xlsx.cells import read_cells
from stressfield.intake.files.xlsx.styles import Styles, read_styles
from stressfield.intake.files.xlsx.texts import cell_notes, shared_strings, text_boxes, unescaped

_SHEETS_WITHOUT_RECORDS = ("chartsheet", "dialogsheet", "xlmacrosheet", "xlintlmacrosheet")


def xlsx_sheets(package: Package, label: str) -> Iterator[SheetContent]:
    """The worksheets, in the order of their tabs."""
    book_part = _find_part(package, package.links("").values(), "officedocument", "xl/workbook.xml")
    if (book_part or "").endswith(".bin") or "xl/workbook.bin" in package:
        # No library gives an XLSB's struck-out rows and notes, and a record must not pass without them.
        raise JobError(
            f"{label}: this is an Excel binary workbook (XLSB), which cannot be read. "
            "Open it in Excel, save it as XLSX, and use that file instead."
        )
    if book_part is None:
        raise ValueError("there is no workbook in the package")
    book, links = package.tree(book_part), package.links(book_part)
    strings_part = _find_part(package, links.values(), "sharedstrings", "xl/sharedStrings.xml")
    strings = shared_strings(package, strings_part) if strings_part else []
    styles_part = _find_part(package, links.values(), "styles", "xl/styles.xml")
    styles = read_styles(package.tree(styles_part)) if styles_part else Styles()
    is_1904 = any(is_true(each.get("date1904")) for each in book.iterfind("{*}workbookPr"))

    tabs = book.find("{*}sheets")
    if tabs is None:
        raise ValueError("the package holds another kind of document")
    for tab in children(tabs):
        link = links[_link_id(tab)]
        if link.kind in _SHEETS_WITHOUT_RECORDS:
            continue
        sheet = SheetContent(label, unescaped(tab.attrib["name"]), tab.get("state", "visible") != "visible", is_1904)
        read_cells(package, link.part, sheet, strings, styles)
        sheet_links = package.links(link.part).values()
        for position, note in cell_notes(package, sheet_links):
            sheet.add_note(position, note)
        sheet.text_boxes.extend(text_boxes(package, sheet_links))
        yield sheet


def _find_part(package: Package, links: Iterable[Link], kind: str, usual_name: str) -> str | None:
    """The linked part of this kind, or else the part where Excel would put it."""
    candidates = [*(link.part for link in links if link.kind == kind), usual_name]
    return next((part for part in candidates if part in package), None)


def _link_id(tab: Element) -> str:
    return next((value for name, value in tab.attrib.items() if local_name(name) == "id"), "")
