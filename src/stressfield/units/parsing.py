"""Typed numbers: decimals with either mark, fractions, feet and inches, degrees and minutes, powers of ten."""

import re
from math import isfinite
from typing import NamedTuple

from stressfield.findings import Statement, say
from stressfield.units.catalog import Unit, find_unit, plain, unit


class Quantity(NamedTuple):
    number: float
    unit: Unit | None

    @property
    def si(self) -> float:
        return self.number * (self.unit.size if self.unit else 1.0)


class NotAQuantityError(ValueError):
    """The text is no number."""

    @property
    def problem(self) -> Statement | None:
        """The reason, if more is known than that. The caller adds the cell and its text."""
        return self.args[0] if self.args else None


class AmbiguousNumberError(NotAQuantityError):
    """The number depends on which of point and comma is the decimal mark."""


_VULGAR = re.compile("(?=[¼-¾⅐-⅞])")
_RAISED_POWER = re.compile("10(?=[⁻⁰¹²³⁴-⁹])")
_DIGITS = r"(?:\d{1,3}(?:[ ']\d{3})+(?![\d/])(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
_FRACTION = r"(?:(?P<whole>\d+)(?:\s+|\s*-\s*))?(?P<top>\d+)\s*/\s*(?P<bottom>\d+)"
_POWER = r"(?:[eE]|\s*[xX×*]\s*10\^?)(?P<power>[-+]?\d{1,3})"
_QUANTITY = re.compile(rf"(?P<sign>[-+]?)\s*(?:{_FRACTION}|(?P<digits>{_DIGITS})(?:{_POWER})?)\s*(?P<unit>.*)")
_FEET_AND_INCHES = re.compile(r"(?P<sign>-?)(?P<feet>\d+)\s*(?:'|ft\.?)\s*-?\s*(?P<inches>\d{1,2}(?!\d).*)", re.I)
_DEGREES_AND_MINUTES = re.compile(r"""(\d{1,3})\s*[°o]\s*([0-5]?\d)\s*'(?:\s*([0-5]?\d)\s*")?""")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])(?:\d{2,3}\1)*\d{3}")  # in threes, or the Indian way
_LONGEST = 60


def parse_quantity(text: str, decimal: str | None = ".") -> Quantity:
    """A number and the unit beside it, if any.

    `decimal` settles numbers such as 2,430 that can be read both ways; None refuses them.
    """
    if len(text) > _LONGEST:
        raise NotAQuantityError
    text = plain(_RAISED_POWER.sub("10^", _VULGAR.sub(" ", text))).strip()
    if compound := _FEET_AND_INCHES.fullmatch(text):
        inches = parse_quantity(compound["inches"], decimal)
        if inches.unit not in (None, unit("in")) or inches.number >= 12:
            raise NotAQuantityError
        feet = int(compound["feet"]) + inches.number / 12
        return Quantity(-feet if compound["sign"] else feet, unit("ft"))
    if angle := _DEGREES_AND_MINUTES.fullmatch(text):
        return Quantity(int(angle[1]) + int(angle[2]) / 60 + int(angle[3] or 0) / 3600, unit("deg"))
    match = _QUANTITY.fullmatch(text)
    if match is None:
        raise NotAQuantityError
    if match["digits"]:
        number = float(f"{_with_point(match['digits'], decimal)}e{match['power'] or 0}")
    else:
        number = _fraction(int(match["whole"] or 0), int(match["top"]), int(match["bottom"]))
    if not isfinite(number):
        raise NotAQuantityError
    return Quantity(-number if match["sign"] == "-" else number, _unit_beside(match["unit"]))


def decimal_mark_shown(text: str) -> str | None:
    """The decimal mark that this number proves its writer to use, if it proves one."""
    found = re.search(r"[.,]?\d[\d.,]*\d|[.,]\d", text)
    digits = found[0] if found else ""
    mark = next((character for character in reversed(digits) if character in ".,"), None)
    if mark is None or _EITHER_WAY.fullmatch(digits):
        return None
    if digits.count(mark) == 1:
        return mark
    return {",": ".", ".": ","}[mark] if _GROUPED.fullmatch(digits) else None


def is_tons(spelling: str) -> bool:
    """Whether it names a ton without saying which of the three."""
    return spelling.lower().rstrip("s.") in ("ton", "tn", "tonelada")


def _unit_beside(spelling: str) -> Unit | None:
    found = find_unit(spelling) if spelling else None
    if spelling and found is None:
        if not spelling.strip("OolI").isalpha():  # O and l are mistyped digits, not units
            raise NotAQuantityError
        raise NotAQuantityError(
            say("bad_cell.in_tons" if is_tons(spelling) else "bad_cell.unknown_unit", unit=spelling)
        )
    return found


def _fraction(whole: int, top: int, bottom: int) -> float:
    # 71/4 is 7 1/4 with its space lost, far more often than it is 17.75.
    if top >= bottom or bottom not in (2, 4, 8, 16, 32, 64):
        raise NotAQuantityError
    return whole + top / bottom


def _with_point(digits: str, decimal: str | None) -> str:
    grouped_by_space = bool(re.search("[ ']", digits))
    digits = re.sub("[ ']", "", digits)
    if "," not in digits and "." not in digits:
        return digits
    if _EITHER_WAY.fullmatch(digits) and not grouped_by_space:
        if decimal is None:
            as_whole, as_decimal = re.sub("[.,]", "", digits), digits.replace(",", ".")
            raise AmbiguousNumberError(say("bad_cell.unclear_decimal_mark", as_whole=as_whole, as_decimal=as_decimal))
    else:
        decimal = decimal_mark_shown(digits) or digits[-1]
    whole, _, fraction = digits.partition(decimal)
    if not (whole.isdigit() or not whole or _GROUPED.fullmatch(whole)) or (fraction and not fraction.isdigit()):
        raise NotAQuantityError
    if decimal not in ".,":
        raise NotAQuantityError
    return f"{re.sub('[.,]', '', whole)}.{fraction}0"
