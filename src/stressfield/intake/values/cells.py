"""One typed value to its meaning, or to the reason why it has none."""

import re

from stressfield.errors import did_you_mean
from stressfield.intake.files.grid import UNCALCULATED, StoredNumber
from stressfield.intake.headings import SEATED, TOTAL, meaning_of
from stressfield.intake.schema.specs import ColumnSpec, Range, squashed
from stressfield.intake.values.tendon_types import parse_tendon_type
from stressfield.intake.vocabulary import means, starts_with, tokens
from stressfield.units.catalog import Unit, common_units, unit
from stressfield.units.parsing import NotAQuantityError, Quantity, parse_quantity

BLANKS = frozenset({"", "-", "--", "–", "—", "---", "/", "n/a", "N/A", "NA", "n.a.", "N.A."})
_SPREADSHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A)")
TENDON_TYPE = re.compile(r"(\d{1,2})\s*[-x×]?\s*[STKCDØΦφ]s?\s*-?1[2-6](?:[.,]\d+)?S?", re.I)
_LIKE_A_NUMBER = re.compile(r"[-+−]?\s*[.,]?[\d¼-¾⅐-⅞]")
_MAY_LEAD_ANYTHING = ("n", "f", "no", "non", "nao", "out")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


class BadValueError(ValueError):
    """The message completes a sentence that starts with the value."""


class MissingUnitError(BadValueError):
    pass


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text if len(text) <= 40 else text[:37] + "..."}"'


def starts_like_number(text: str) -> bool:
    return bool(_LIKE_A_NUMBER.match(text))


def read_text(text: str) -> str:
    if text == UNCALCULATED:
        raise BadValueError("is a formula with no saved value. Open the workbook in Excel and save it.")
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise BadValueError("is a spreadsheet error. Mend the formula, or type the value.")
    return text


def read_choice(text: str, field: ColumnSpec) -> str:
    names = list(dict.fromkeys(field.choices.values()))
    name = field.choices.get(squashed(read_text(text))) or next(
        (each for each in _in_site_words(text) if each in names), None
    )
    if name is None:
        raise BadValueError(f"is not one of: {', '.join(names)}.{did_you_mean(text, names)}")
    return name


def rejects(text: str) -> bool:
    """With its reason after it, too. "No remarks" and "N. Smith" do not."""
    return means(text, "rejected") or (starts_with(text, "rejected") and tokens(text)[0] not in _MAY_LEAD_ANYTHING)


def _in_site_words(text: str) -> list[str]:
    """What the text could be in any of our columns of choices."""
    as_end, as_stage = meaning_of(f"end {text}"), meaning_of(text)
    is_a_step = not as_stage.unknown and bool(as_stage.shares or as_stage.stage)
    could_be = {
        "both": means(text, "two_ends") or (as_end.end == TOTAL and not as_end.unknown),
        "A": means(text, "one_end") or (as_end.end == "A" and not as_end.unknown),
        "B": as_end.end == "B" and not as_end.unknown,
        "seated": as_stage.stage == SEATED,
        "regrip": means(text, "regrip"),
        "load": is_a_step or text.isdigit(),
        "accepted": means(text, "accepted") or text in ("✓", "✔", "√"),
        "rejected": rejects(text) or text in ("✗", "✘", "×"),
    }
    return [name for name, fits in could_be.items() if fits]


def read_number(text: str, field: ColumnSpec, header_unit: Unit | None = None, decimal: str | None = ".") -> Quantity:
    """A unit in the value wins over the header's."""
    if field.takes_type and (tendon_type := parse_tendon_type(text)):
        text = str(tendon_type.count)
    if (field.whole or field.zero_too) and text[:1].isalpha() and means(text, "none"):
        text = "0"
    try:
        typed = parse_quantity(read_text(text), "." if isinstance(text, StoredNumber) else decimal)
    except NotAQuantityError as error:
        if _ISO_DATE.match(text):
            raise BadValueError("is a date. Excel turns a fraction such as 1/4 into one: type 0 1/4 or 0.25.") from None
        raise BadValueError(str(error) or f"is not {field.noun}. Write it like {field.example}.") from error
    quantity = Quantity(typed.number, typed.unit or header_unit)
    if (
        isinstance(text, StoredNumber)
        and "" in field.ranges
        and header_unit == unit("%")
        and 0.8 <= typed.number <= 1
        and field.ranges[""].high == 1
    ):
        quantity = typed  # a cell formatted as per cent
    if quantity.unit is None and "" not in field.ranges:
        if quantity.number != 0:
            raise MissingUnitError(f"has no unit. Write it like {_with_likely_unit(quantity.number, field)}.")
        quantity = Quantity(0.0, common_units(next(iter(field.ranges)))[0])
    span = field.ranges.get(quantity.unit.dimension if quantity.unit else "")
    if span is None or (field.whole and quantity.number % 1):
        raise BadValueError(f"is not {field.noun}. Write it like {field.example}.")
    if not (span.low <= quantity.si <= span.high or (field.zero_too and quantity.number == 0)):
        in_unit = f"in {header_unit.symbol} " if header_unit and not typed.unit else ""
        raise BadValueError(f"{in_unit}cannot be {field.noun}.{_likely_meaning(quantity, field, span)}")
    return quantity


def likely_unit(number: float, field: ColumnSpec) -> Unit | None:
    """The commonest unit in which the number would be a usual value."""
    for dimension, span in field.ranges.items():
        for candidate in common_units(dimension):
            if span.usual_low <= abs(number) * candidate.size <= span.usual_high:
                return candidate
    return None


def usual_unit(field: ColumnSpec) -> Unit:
    return common_units(next(iter(field.ranges)))[0]


def _with_likely_unit(number: float, field: ColumnSpec) -> str:
    return f"{number:g} {(likely_unit(number, field) or usual_unit(field)).symbol}"


def _likely_meaning(quantity: Quantity, field: ColumnSpec, span: Range) -> str:
    number = quantity.number
    if number < 0 <= span.low:
        return " It cannot be negative."
    if quantity.unit == unit("%") and span.low <= number <= span.high:
        return f" Did you mean {100 * number:g} %? In Excel, type the number into a cell not formatted as per cent."
    if (meant := likely_unit(number, field)) and meant != quantity.unit:
        return f" Did you mean {number:g} {meant.symbol}?"
    if quantity.unit is None and not field.whole and span.low <= number / 100 <= span.high:
        return f" Did you mean {number / 100:g}?"
    size, symbol = (quantity.unit.size, f" {quantity.unit.symbol}") if quantity.unit else (1.0, "")
    return f" It must lie between {span.low / size:.3g} and {span.high / size:.6g}{symbol}."
