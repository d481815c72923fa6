"""Tendon types and strand sizes as suppliers write them: 12S15, 19 x 15.7, 22 - 0.6"."""

import re
from typing import NamedTuple

from stressfield.patterns import deferred
from stressfield.units.catalog import INCH

_MM = 1e-3
_GRADE = r"(?:\s+(?:SWPR|Y\d|Gr|A416)[\w .-]*)?"
_SIZE = (
    r"(?:(?P<mm>(?:1[2-8]|2[12])(?:[.,]\d{1,2})?|9[.,]\d{1,2})\s*(?P<super>S)?(?:\s*mm)?"
    r"""|(?P<inches>0?[.,][5-7]\d?|1/2)\s*(?:["”″]|''|in(?:ch)?\.?)?)"""
)
_DIAMETER_SIGN = r"[ØΦφ⌀]\s*[sj]?"
_TYPE = deferred(
    rf"(?P<count>[1-9]\d?)\s*(?P<mark>[-x×*]?\s*(?:[STKCDL]s?|{_DIAMETER_SIGN})\s*-?|[-–/x×*])\s*{_SIZE}{_GRADE}", re.I
)
_STRAND = deferred(rf"(?:[ST]|{_DIAMETER_SIGN}|(?:A416|IS ?14268|Y\d{{4}} ?S7)[- ])?\s*{_SIZE}{_GRADE}", re.I)
SUPPLIERS_CODE = deferred(r"[56]-\d\d?")  # tenths of an inch, and the strands that the anchorage takes
_SUPER_STRAND = {13.0: 12.9, 15.0: 15.7}  # T13S and T15S
_SAME_SIZE = 0.15 * _MM  # 0.6 in is 15.24 mm, and is sold as 15.2 and as 15.3
_SAME_CLASS = 0.75 * _MM  # "15" stands for 15.2 and for 15.7


class TendonType(NamedTuple):
    """The number of strands, and their diameter [m] as it is written."""

    count: int  # type: ignore[assignment]
    diameter: float


def parse_tendon_type(text: str) -> TendonType | None:
    """None if the text is not a tendon type."""
    match = _TYPE.fullmatch(text.strip())
    if match is None:
        return None
    # Two bare numbers with a dash or a stroke may be a range, a date, or a supplier's code with the size first.
    if match["mark"] in "-–/" and (match["mm"] or "").isdigit():
        return None
    return TendonType(int(match["count"]), _diameter(match))


def parse_strand_size(text: str) -> float | None:
    """The diameter [m] in a strand's name or a tendon type, such as 15.2 mm, 0.6 in or Y1860S7-15.7; else None."""
    if match := _STRAND.fullmatch(text.strip()):
        return _diameter(match)
    tendon_type = parse_tendon_type(text)
    return tendon_type.diameter if tendon_type else None


def same_strand_size(one: float, other: float) -> bool:
    """Whether two diameters [m] can name the same strand. A whole number of mm names a class of strands."""
    is_a_class = any(round(diameter / _MM, 6).is_integer() for diameter in (one, other))
    return abs(one - other) <= (_SAME_CLASS if is_a_class else _SAME_SIZE)


def _diameter(match: re.Match[str]) -> float:
    if inches := match["inches"]:
        return INCH * (0.5 if inches == "1/2" else float(inches.replace(",", ".")))
    millimetres = float(match["mm"].replace(",", "."))
    if match["super"]:
        millimetres = _SUPER_STRAND.get(millimetres, millimetres)
    return millimetres * _MM
