"""Dates in the usual spellings, without guessing which of day and month comes first."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.values.cells import BadValueError, read_text
from stressfield.intake.vocabulary import tokens
from stressfield.job.log import EPOCH
from stressfield.units.catalog import plain

DAY_FIRST, MONTH_FIRST = "day first", "month first"

# How each month starts in English, German, French, Spanish and Portuguese.
_MONTHS = (
    ("jan", "ene"), ("feb", "fev"), ("mar", "mrz"), ("apr", "avr", "abr"), ("may", "mai"), ("jun", "juin"),
    ("jul", "juil"), ("aug", "aou", "ago"), ("sep", "set"), ("oct", "okt", "out"), ("nov",), ("dec", "dez", "dic"),
)  # fmt: skip
_TIME = re.compile(r"[T ,]\s*\d{1,2}:\d\d.*")
_YEAR_FIRST = re.compile(r"(\d{4})\s*[-/.年]?\s*(\d\d|\d(?=\D))\s*[-/.月]?\s*(\d\d?)日?")
_YEAR_LAST = re.compile(r"(\d\d?)\s*([-/.])\s*(\d\d?)\s*\2\s*(\d{4}|\d\d)")
_EXCEL_EPOCH = date(1899, 12, 30)


def order_shown(texts: Iterable[str]) -> str | None:
    """The order that these dates prove, if they prove just one."""
    found = [match for text in texts if (match := _YEAR_LAST.fullmatch(_without_time(text)))]
    orders = {DAY_FIRST for match in found if int(match[1]) > 12}
    orders |= {MONTH_FIRST for match in found if int(match[3]) > 12}
    return orders.pop() if len(orders) == 1 else None


def read_date(text: str, order: str | None) -> tuple[float, float]:
    """Days since 1970, read day first and read month first. The two are equal unless the order is open."""
    days = []
    for year, month, day in _candidates(read_text(text), order):
        try:
            if 1940 <= (year := year + 2000 if year < 100 else year) <= 2100:
                days.append(float((date(year, month, day) - EPOCH).days))
        except ValueError:
            continue
    if not days:
        raise BadValueError("is not a date. Write it like 2026-12-14.")
    return days[0], days[-1]


def _without_time(text: str) -> str:
    return _TIME.sub("", plain(text[:60])).strip()


def _candidates(text: str, order: str | None) -> list[tuple[int, int, int]]:
    if isinstance(text, StoredNumber) and 30000 < float(text) < 70000:
        serial = _EXCEL_EPOCH + timedelta(days=float(text))
        return [(serial.year, serial.month, serial.day)]
    text = _without_time(text)
    if match := _YEAR_FIRST.fullmatch(text):
        return [(int(match[1]), int(match[2]), int(match[3]))]
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        readings = {DAY_FIRST: (year, second, first), MONTH_FIRST: (year, first, second)}
        order = order or (DAY_FIRST if match[2] == "." and second <= 12 else None)
        return [readings[order]] if order else list(readings.values())
    months = [month for word in tokens(text) for month, starts in enumerate(_MONTHS, 1) if word.startswith(starts)]
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if len(months) == 1 and len(numbers) == 2:
        day, year = numbers if numbers[0] <= 31 else numbers[::-1]
        return [(year, months[0], day)]
    return []
