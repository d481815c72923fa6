"""The two things in an XLSX cell's style that change what it says: its number format and its strikethrough."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from stressfield.intake.files.number_formats import BUILT_IN_FORMATS
from stressfield.intake.files.package import children
from stressfield.intake.files.xlsx.texts import is_struck


@dataclass(frozen=True)
class Styles:
    """By each style's number, as the text that a cell gives for it."""

    format_codes: Mapping[str, str] = field(default_factory=dict)
    struck: frozenset[str] = frozenset()


def read_styles(root: Element) -> Styles:
    """From the root of the styles part."""
    codes = dict(BUILT_IN_FORMATS)
    for number_format in children(root.find("{*}numFmts")):
        codes[int(number_format.attrib["numFmtId"])] = number_format.get("formatCode", "")
    struck_fonts = {number for number, font in enumerate(children(root.find("{*}fonts"))) if is_struck(font)}
    format_codes, struck = {}, set()
    for number, style in enumerate(children(root.find("{*}cellXfs"))):
        format_codes[str(number)] = codes.get(int(style.get("numFmtId", 0)), "")
        if int(style.get("fontId", 0)) in struck_fonts:
            struck.add(str(number))
    return Styles(format_codes, frozenset(struck))
