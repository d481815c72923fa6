"""Dates in the usual spellings, without guessing which of day and month comes first."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

from stressfield.findings import say
from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.values.cells import BadValueError, read_text
from stressfield.intake.words.language import ENGLISH, Language, all_languages, folded, language, tokens
from stressfield.job.log import EPOCH
from stressfield.patterns import deferred
from stressfield.units.catalog import plain

DAY_FIRST, MONTH_FIRST = "day first", "month first"

_YEARS = range(1940, 2101)
_SHORTEST_TEXT, _LONGEST_TEXT = 6, 80
_EXCEL_EPOCH, _EXCEL_1904_EPOCH = date(1899, 12, 30), date(1904, 1, 1)
# The year before the first year of an era: Reiwa and Heisei in Japan, and Minguo in Taiwan.
_MINGUO = 1911
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "民國": _MINGUO, "民国": _MINGUO}

# The patterns apply to folded text: lower case, no accents and single spaces.
_TWO_NUMBERS = deferred(r"\d\D+\d")
_TIME = deferred(
    r"""(?: (?<=\d)t | [ ,]+ | (?<=[日일)]) )
        (?: (?:at|a|as|a\ las|alle|ore|um|om|kl|godz|jam|pukul|saat|luc|в|-|午前|午後|上午|下午|오전|오후) \.?\ ? )?
        \d\d? (?: :\d\d | h\d\d | h\b | \ ?[時时点點시] | (?:\.\d\d)?\ ?(?:[ap]\.?m|uhr|gio)\b ) .*
      | (?<=[-/. ]\d{4}) ,?\ \d\d?\.\d\d $""",
    re.VERBOSE,
)
_YEAR_WORD = deferred(r"(?<=\d) ?(?:г|год|года|r|roku)$")  # Russian and Polish
_WORD = r"[^\W\d_]+"
_LEADING_WEEKDAYS = (
    re.compile(rf"(?P<weekday>{_WORD})[., ]+(?P<rest>.+)"),
    re.compile(rf"(?P<weekday>{_WORD}[-' ]{_WORD})[., ]+(?P<rest>.+)"),
)
_TRAILING_WEEKDAY = deferred(rf"(?P<rest>.+\d[日일]?)[., ]*\(?(?P<weekday>{_WORD})\.?\)?")

_YEAR_LAST = deferred(r"(?P<first>\d\d?) ?(?P<mark>[-/.]) ?(?P<second>\d\d?) ?(?P=mark) ?(?P<year>\d{4}|\d\d)")
_YEAR_FIRST = deferred(
    r"(?:中華|中华)?(?P<era>令和|平成|民國|民国|r|h)?\.? ?(?P<year>\d{1,4}|元) ?(?P<mark>[-/.年년 ]) ?"
    r"(?P<month>\d\d?) ?[-/.月월 ] ?(?P<day>\d\d?) ?[日일号號]?"
)
_EIGHT_DIGITS = deferred(r"(\d{4})(\d\d)(\d\d)")
_VIETNAMESE = deferred(
    r"(?:thu [2-7],? )?(?:ngay )?(?P<day>\d\d?) thang (?P<month>\d\d?|[a-z ]+?),? (?:nam )?(?P<year>\d{4})"
)

_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|o)?"
_MONTH = r"(?P<month>[^\W\d_]{2,})"
_YEAR = r"'?(?P<year>\d{4}|\d\d)"
_GAP = r"[-/., ]*(?:(?:of|de|del) )?"
_DAY_MONTH_YEAR = deferred(rf"(?:(?:the|on|le|el|il|am|den|dnia) )?{_DAY}{_GAP}{_MONTH}{_GAP}{_YEAR}")
_MONTH_DAY_YEAR = deferred(rf"{_MONTH}{_GAP}{_DAY}[-/., ]+(?:de )?{_YEAR}")
_YEAR_MONTH_DAY = deferred(rf"(?P<year>\d{{4}})年?{_GAP}{_MONTH}{_GAP}{_DAY}日?")


class _Reading(NamedTuple):
    """One way to read a text. The calendar may have no such day."""

    year: int
    month: int
    day: int
    # The spelling is also usual for a name or a number, as 1.2.10 is.
    may_be_name: bool = False


def order_shown(texts: Iterable[str]) -> str | None:
    """The order that these dates prove, if they prove just one."""
    orders = set()
    for text in texts:
        for spelling in _spellings(text):
            if match := _YEAR_LAST.fullmatch(_YEAR_WORD.sub("", spelling)):
                if int(match["first"]) > 12:
                    orders.add(DAY_FIRST)
                if int(match["second"]) > 12:
                    orders.add(MONTH_FIRST)
                break
    return orders.pop() if len(orders) == 1 else None


def read_date(text: str, order: str | None, *, is_1904: bool = False) -> tuple[float, float]:
    """Days since 1970, read day first and read month first. The two are equal unless the order is open.

    `is_1904` says that the workbook counts its serial numbers from 1904.
    """
    text = read_text(text)
    if isinstance(text, StoredNumber) and " " not in text and 30000 < float(text) < 70000:
        epoch = _EXCEL_1904_EPOCH if is_1904 else _EXCEL_EPOCH
        dates = [epoch + timedelta(days=float(text))]
    else:
        dates = _real_dates(_readings(text, order))
    if not dates:
        raise BadValueError(say("bad_cell.not_a_date"))
    return float((dates[0] - EPOCH).days), float((dates[-1] - EPOCH).days)


def is_date(text: str) -> bool:
    """Whether a text is plainly a date. A bare number is not, and nor is what may be a name, such as 1.2.10."""
    if not _SHORTEST_TEXT <= len(text) <= _LONGEST_TEXT or not _TWO_NUMBERS.search(text):
        return False
    return bool(_real_dates(reading for reading in _readings(text, None) if not reading.may_be_name))


def _real_dates(readings: Iterable[_Reading]) -> list[date]:
    dates = []
    for reading in readings:
        if reading.year in _YEARS:
            with suppress(ValueError):
                dates.append(date(reading.year, reading.month, reading.day))
    return dates


def _readings(text: str, order: str | None) -> list[_Reading]:
    for spelling in _spellings(text):
        bare, has_year_word = _YEAR_WORD.subn("", spelling)
        # The languages that write a word after the year all put the day first.
        if readings := _read_year_last(bare, DAY_FIRST if has_year_word else order):
            return readings
        if reading := _read_year_first(bare) or _read_vietnamese(bare) or _read_named_month(bare):
            return [reading]
    return []


def _spellings(text: str) -> Iterator[str]:
    """The folded text without its time, and then without its weekday too.

    In this order, "mar" is March in "mar 15 2026", and is Tuesday only before a date that is complete without it.
    """
    spelling = " ".join(folded(plain(text[:_LONGEST_TEXT])).split())
    spelling = _TIME.sub("", spelling).rstrip("., ")
    yield spelling.removeprefix("ngay ")
    for pattern in (*_LEADING_WEEKDAYS, _TRAILING_WEEKDAY):
        match = pattern.fullmatch(spelling)
        if match and _TWO_NUMBERS.search(match["rest"]) and _is_weekday(match["weekday"]):
            yield match["rest"].removeprefix("ngay ")


def _full_year(digits: str) -> int:
    return int(digits) + 2000 if len(digits) == 2 else int(digits)


def _read_year_last(text: str, order: str | None) -> list[_Reading]:
    match = _YEAR_LAST.fullmatch(text)
    if not match:
        return []
    first, second, year = int(match["first"]), int(match["second"]), _full_year(match["year"])
    is_padded = len(match["first"]) == len(match["second"]) == 2
    may_be_name = len(match["year"]) == 2 and match["mark"] != "/" and not is_padded
    readings = {
        DAY_FIRST: _Reading(year, second, first, may_be_name),
        MONTH_FIRST: _Reading(year, first, second, may_be_name),
    }
    if order is None and match["mark"] == "." and second <= 12:
        order = DAY_FIRST
    return [readings[order]] if order else list(readings.values())


def _read_year_first(text: str) -> _Reading | None:
    if match := _EIGHT_DIGITS.fullmatch(text):
        return _Reading(int(match[1]), int(match[2]), int(match[3]), may_be_name=True)
    match = _YEAR_FIRST.fullmatch(text)
    if not match:
        return None
    era, mark, digits = match["era"], match["mark"], match["year"].replace("元", "1")
    month, day = int(match["month"]), int(match["day"])
    if era:
        is_like_name = era.isascii() and mark != "年" and max(int(digits), month, day) < 10  # R2.1.3
        return _Reading(_ERAS[era] + int(digits), month, day, is_like_name)
    if len(digits) == 3:
        is_padded = len(match["month"]) == len(match["day"]) == 2
        is_plain_date = mark == "年" or (mark in "/." and is_padded)
        return _Reading(_MINGUO + int(digits), month, day, not is_plain_date)
    # A short year before 年 may belong to any era. Korea has none.
    if len(digits) == 4 or mark == "년":
        return _Reading(_full_year(digits), month, day, may_be_name=mark == " ")
    return None


def _read_vietnamese(text: str) -> _Reading | None:
    match = _VIETNAMESE.fullmatch(text)
    if not match:
        return None
    month = int(match["month"]) if match["month"].isdecimal() else _month_named(f"thang {match['month']}")
    return _Reading(int(match["year"]), month, int(match["day"])) if month else None


def _read_named_month(text: str) -> _Reading | None:
    for pattern in (_DAY_MONTH_YEAR, _MONTH_DAY_YEAR, _YEAR_MONTH_DAY):
        match = pattern.fullmatch(text)
        if match and (month := _month_named(match["month"])):
            may_be_name = pattern is _MONTH_DAY_YEAR and len(match["year"]) == 2  # Set 1-12
            return _Reading(_full_year(match["year"]), month, int(match["day"]), may_be_name)
    return None


def _month_named(name: str) -> int | None:
    """The month's number, from 1. None if no language has the name, or if two languages disagree about it."""
    words = tokens(name)
    if month := _months(language(ENGLISH)).get(words):
        return month
    months = {_months(each)[words] for each in all_languages() if words in _months(each)}
    return months.pop() if len(months) == 1 else None


def _is_weekday(name: str) -> bool:
    return any(tokens(name) in _weekdays(each) for each in all_languages())


@cache
def _months(source: Language) -> dict[tuple[str, ...], int]:
    spellings_by_month = enumerate(source.section("dates")["months"], 1)
    return {tokens(name): month for month, spellings in spellings_by_month for name in spellings.split()}


@cache
def _weekdays(source: Language) -> frozenset[tuple[str, ...]]:
    return frozenset(map(tokens, source.section("dates")["weekdays"].split()))
