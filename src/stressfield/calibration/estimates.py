"""What is reported for each coefficient, and when the data is too weak to report it."""

from collections.abc import Iterable, Mapping
from math import nan
from typing import NamedTuple

from stressfield.errors import JobError, did_you_mean
from stressfield.job.coefficients import PARAMETERS
from stressfield.units.catalog import unit
from stressfield.units.parsing import NotAQuantityError, parse_quantity

FITTED, FIXED, NOT_DETERMINED = "fitted", "fixed", "not determined"
CONFIDENCE = 0.95


class Estimate(NamedTuple):
    status: str
    value: float = nan
    low: float = nan
    high: float = nan
    why_not: str = ""
    limit: float = nan  # of one that cannot be told from no loss: the most loss that the data allows
    is_assumed: bool = False  # it is fixed, at a value that we chose
    repeat_readings: tuple[float, float] | None = None  # the interval if all ducts were alike, where few were tested


Estimates = Mapping[str, Estimate]


def not_determined(why: str, limit: float = nan) -> Estimate:
    return Estimate(NOT_DETERMINED, why_not=why, limit=limit)


def half_width(error: float, freedom: float) -> float:
    from scipy.special import stdtrit

    return error * float(stdtrit(freedom, (1 + CONFIDENCE) / 2))


def fitted(value: float, error: float, freedom: float, highest: float = float("inf")) -> Estimate:
    """Student's interval, cut off where the quantity itself ends."""
    reach = half_width(error, freedom)
    return Estimate(FITTED, value, max(value - reach, 0.0), min(value + reach, highest))


def is_vague(name: str, value: float, error: float, error_with_usual_scatter: float = 0.0) -> bool:
    """Whether a standard error leaves the value saying nothing that a table of typical ones does not."""
    most = {"c": 0.02, "modulus": 0.05 * value}.get(name, 0.5 * value)
    return not (error <= most and error_with_usual_scatter <= 1.4 * most)


def read_fixes(fix: Mapping[str, float | str]) -> dict[str, float]:
    """To SI. Text carries its unit, as in a job's files; a number is in SI already.

    A jack loss is returned both as `c` and as `jack_loss`.
    """
    fixed: dict[str, float] = {}
    problems = []
    for given, typed in fix.items():
        name = "c" if given == "jack_loss" else given
        if name not in PARAMETERS:
            names = [*PARAMETERS, "jack_loss"]
            problems.append(f"--fix {given}: only {', '.join(names)} can be fixed.{did_you_mean(given, names)}")
        elif name in fixed:
            problems.append("--fix: c and jack_loss say the same thing in two ways. Keep one.")
        elif (value := _in_si(given, typed)) is None or not PARAMETERS[name].low <= value <= PARAMETERS[name].high:
            example = "2 %" if given == "jack_loss" else PARAMETERS[name].example
            problems.append(f'--fix {given}={typed}: this cannot be meant. Write it like --fix "{given}={example}".')
        else:
            fixed |= {name: value} | ({given: 1 - value} if given != name else {})
    if problems:
        raise JobError(*problems)
    return fixed


def _in_si(name: str, typed: float | str) -> float | None:
    value = typed
    if isinstance(typed, str):
        try:
            quantity = parse_quantity(typed, decimal=None if "," in typed else ".")
        except NotAQuantityError:
            return None
        wanted = unit("%") if name == "jack_loss" else parse_quantity(PARAMETERS[name].example).unit
        if quantity.number and (quantity.unit and quantity.unit.dimension) != (wanted and wanted.dimension):
            return None
        value = quantity.si
    return 1 - float(value) if name == "jack_loss" else float(value)


def in_words(names: Iterable[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} and {last}" if first else last
