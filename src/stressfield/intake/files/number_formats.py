"""A stored number as its Excel number format shows it: a date, a per cent, a quantity or a name such as 007.

The value is never rounded, and never loses its sign.
"""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import lru_cache

from stressfield.intake.files.grid import StoredNumber
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit

# The formats that a workbook names by number only (ECMA-376 part 1, 18.8.30). All dates are read alike.
BUILT_IN_FORMATS = {
    2: "0.00",
    4: "#,##0.00",
    46: "[h]:mm:ss",
    **dict.fromkeys((9, 10, 67, 68), "0%"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 82)), "yyyy-mm-dd"),
}

_LONGEST_CODE = 255  # Excel's own limit
_TOKEN = deferred(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = deferred(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_ELAPSED_TIME = deferred(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_PADDED = deferred(r"[#,]*(0{1,12})(?:\.(0{1,12}))?")
_DIGITS = frozenset(("0", "#", "?", "general"))
_DATE_LETTERS = frozenset("ymdhs")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_MILLISECONDS_IN_A_DAY = 86_400_000


@dataclass(frozen=True)
class _Section:
    """The part of a format code between semicolons."""

    condition: tuple[str, float] | None = None
    shows_value: bool = True
    is_date: bool = False
    is_duration: bool = False
    scale: float = 1.0
    unit: str = ""
    whole_digits: int = 0
    decimals: int = 0


def as_shown(value: float, code: str, is_1904: bool = False) -> str:
    """The text of a number in a cell with this format code. Dates and times are given in ISO form."""
    if not code:
        return StoredNumber(f"{value:.15g}")
    section = _section_for(value, _sections(code))
    if section.is_date or section.is_duration:
        return _date_or_time(value, section.is_duration, is_1904)
    if section.unit:
        return StoredNumber(f"{value * section.scale:.13g} {section.unit}")
    value *= section.scale
    if section.decimals or section.whole_digits > 1:
        # The zeros are what tell tendon 1.10 from tendon 1.1.
        width = section.whole_digits + (section.decimals + 1 if section.decimals else 0)
        padded = f"{value:0{width}.{section.decimals}f}"
        if float(padded) == float(f"{value:.15g}"):
            return StoredNumber(padded)
    return StoredNumber(f"{value:.15g}")


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section:
    if len(sections) == 1:
        return sections[0]
    chosen = sections[0]
    if any(section.condition for section in sections):
        chosen = next((section for section in sections if _applies(section, value)), chosen)
    elif value < 0:
        chosen = sections[1]
    elif value == 0 and len(sections) > 2:
        chosen = sections[2]
    # A section may hide its value, or show a dash. The value still has the unit of the others.
    return chosen if chosen.shows_value else sections[0]


def _applies(section: _Section, value: float) -> bool:
    if section.condition is None:
        return True
    comparison, limit = section.condition
    return _COMPARISONS[comparison](value, limit)


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST_CODE]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return tuple(_read_section(tokens) for tokens in sections[:3])  # a fourth section is for text


def _read_section(tokens: list[str]) -> _Section:
    condition = next(((found[1], float(found[2])) for found in map(_CONDITION.fullmatch, tokens) if found), None)
    lowered = [token.lower() for token in tokens]
    digits = [index for index, token in enumerate(lowered) if token in _DIGITS]
    if any(map(_ELAPSED_TIME.fullmatch, tokens)):
        return _Section(condition, is_duration=True)
    # A date has digits only in its fractions of a second, which come after its letters.
    if _DATE_LETTERS.intersection(lowered[: digits[0]] if digits else lowered):
        return _Section(condition, is_date=True)
    if not digits:
        return _Section(condition, shows_value=False)
    if "%" in tokens:
        return _Section(condition, scale=100.0, unit="%")
    return _number_section(
        condition, tokens[: digits[0]], "".join(tokens[digits[0] : digits[-1] + 1]), tokens[digits[-1] + 1 :]
    )


def _number_section(condition: tuple[str, float] | None, before: list[str], digits: str, after: list[str]) -> _Section:
    thousands = 0  # each comma straight after the digits divides by 1000
    while after[thousands : thousands + 1] == [","]:
        thousands += 1
    prefix, suffix = _literal_text(before), _literal_text(after[thousands:])
    if thousands and len(suffix) == 1:
        return _Section(condition)  # "k" and "M" stand here for thousand and million, not for kip and metre
    scale = 0.001**thousands
    if "%" in (prefix, suffix):  # Turkish writes the sign first
        return _Section(condition, scale=scale, unit="%")
    has_text_between_digits = '"' in digits or "'" in digits
    if suffix and not has_text_between_digits and (unit := find_unit(suffix)):
        return _Section(condition, scale=scale, unit=unit.symbol)
    if padding := _PADDED.fullmatch(digits):
        return _Section(condition, scale=scale, whole_digits=len(padding[1]), decimals=len(padding[2] or ""))
    return _Section(condition, scale=scale)


def _literal_text(tokens: list[str]) -> str:
    """What the tokens print, without the signs and brackets around a number."""
    return "".join(map(_printed, tokens)).strip(" \xa0()[]+-")


def _printed(token: str) -> str:
    if token.startswith('"'):
        return token.strip('"')
    if token.startswith("\\"):
        return token[1:]
    if token.startswith("[$"):  # a currency symbol and its locale; some writers put a unit there
        return token[2:-1].partition("-")[0]
    return "" if token.startswith(("[", "_", "*")) else token


def _date_or_time(serial: float, is_duration: bool, is_1904: bool) -> str:
    try:
        elapsed = timedelta(milliseconds=round(serial * _MILLISECONDS_IN_A_DAY))
        moment = _day_zero(serial, is_1904) + elapsed
    except (OverflowError, ValueError):
        return StoredNumber(f"{serial:.15g}")
    if is_duration:
        return str(elapsed)
    if serial < 0:
        return StoredNumber(f"{serial:.15g}")
    if serial < 1:
        return moment.time().isoformat()
    return moment.date().isoformat() if moment.time() == time() else moment.isoformat()


def _day_zero(serial: float, is_1904: bool) -> datetime:
    if is_1904:
        return datetime(1904, 1, 1)
    # Excel counts 29 February 1900, which never was, as day 60.
    return datetime(1899, 12, 31) if serial < 60 else datetime(1899, 12, 30)
