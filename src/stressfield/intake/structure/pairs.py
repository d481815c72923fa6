"""Two values in each cell, under a heading that names both: "Draw-in (actual / allowable)" over "6 / 8"."""

import re
from collections.abc import Collection
from dataclasses import replace

from stressfield.arrays import texts
from stressfield.intake.structure.cells import Kind, kind_of
from stressfield.intake.structure.frame import Frame, Role, Series, name_key
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit

_VALUE = r"\d[\d.,]*(?: \d+/\d+)?(?: ?[^\s\d/]+2?(?:/[cm]m[²2])?)?"
_TWO_VALUES = deferred(rf"({_VALUE}) */ *({_VALUE})")
_TWO_NAMES = deferred(
    r"(?<![^\s(\[,])((?:[^\W\d]+\.? (?=\w ?/))?[^\s/(\[,]+) */ *((?:[^\W\d]+\.? (?=\w\b))?[^\s/)\],]+)"
)
_FRACTION_OF_AN_INCH = deferred(r"\d+/(?:2|4|8|16|32)\D*")


def with_pairs_split(frame: Frame, named_in_templates: Collection[str]) -> Frame:
    """A heading that a template names as a whole stays whole."""
    if not any("/" in each.heading for each in frame.series):
        return frame
    series = [
        half for each in frame.series for half in (_halves(each) if each.key[1] not in named_in_templates else [each])
    ]
    is_clear = len({each.key for each in series}) == len(series)
    return replace(frame, series=series) if is_clear else frame


def _halves(series: Series) -> list[Series]:
    names = [
        each
        for each in _TWO_NAMES.finditer(series.heading)
        if not find_unit(each[0]) and kind_of(each[0]) is not Kind.DATE
    ]
    if series.role is Role.NOTE or len(names) != 1 or name_key(series.name) != name_key(series.heading):
        return [series]
    pairs = {text: found for text in series.distinct if (found := _TWO_VALUES.fullmatch(text))}
    are_fractions = all(map(_FRACTION_OF_AN_INCH.fullmatch, pairs)) and not re.search("[cm]m|мм", series.heading)
    if not pairs or len(pairs) < len(series.distinct) or are_fractions or not _names_quantities(series, pairs):
        return [series]
    return [_half(series, names[0], side, pairs) for side in (1, 2)]


def _names_quantities(series: Series, pairs: dict[str, re.Match[str]]) -> bool:
    """With no unit anywhere, "3 / 12" is more likely a name, such as a span and its girder."""
    words = re.split(
        r"[\s,()\[\]]+", " ".join((series.heading, *(each[2].lstrip("0123456789., ") for each in pairs.values())))
    )
    return any(len(word) > 1 and find_unit(word) for word in words)


def _half(series: Series, names: re.Match[str], side: int, pairs: dict[str, re.Match[str]]) -> Series:
    cells = {text: _with_its_unit(found[side], found[2]) for text, found in pairs.items()}
    path = tuple(part.replace(names[0], names[side]) for part in series.path)
    return replace(
        series, name=" ".join(path), path=path, texts=texts([cells.get(text, text) for text in series.texts])
    )


def _with_its_unit(value: str, last: str) -> str:
    """In "25 / 31 MPa", the unit is that of both."""
    return (
        f"{value} {last.lstrip('0123456789.,/ ')}".strip()
        if value[-1].isdigit() and kind_of(value) is Kind.NUMBER and not re.search(r"[^\d.,/ ]", value)
        else value
    )
