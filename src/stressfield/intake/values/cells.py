"""One typed value to its meaning, or to the reason why it has none."""

from stressfield.findings import Statement, say
from stressfield.intake.files.grid import UNCALCULATED, StoredNumber
from stressfield.intake.schema.specs import ColumnSpec, Range
from stressfield.intake.values.near_names import suggest_name
from stressfield.intake.values.tendon_types import parse_tendon_type
from stressfield.intake.words.headings import heading_words
from stressfield.intake.words.language import tokens
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.names import squashed
from stressfield.patterns import deferred
from stressfield.units.catalog import Unit, common_units, unit
from stressfield.units.parsing import NotAQuantityError, Quantity, parse_quantity

BLANKS = frozenset({"", "-", "--", "–", "—", "---", "/", "n/a", "N/A", "NA", "n.a.", "N.A.", "－", "―", "／"})
_SPREADSHEET_ERROR = deferred(r"#(?:[A-Z/0]+[!?]|N/A)")
_MAY_LEAD_ANYTHING = ("n", "f", "no", "non", "nao", "out")
_TICKS, _CROSSES = ("✓", "✔", "√", "☑", "○", "〇", "◯"), ("✗", "✘", "×")
_ISO_DATE = deferred(r"\d{4}-\d\d-\d\d")


class BadValueError(ValueError):
    """A value that cannot be read. One error serves all the cells with that text, so it names no cell."""

    @property
    def problem(self) -> Statement:
        return self.args[0]

    def at(self, cell: str, text: str) -> Statement:
        """The problem in one cell, with that cell's text as it was typed."""
        return say(self.problem.key, cell, text=text, **self.problem.values)


class MissingUnitError(BadValueError):
    pass


def read_text(text: str) -> str:
    if text == UNCALCULATED:
        raise BadValueError(say("bad_cell.formula_without_value"))
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise BadValueError(say("bad_cell.spreadsheet_error"))
    return text


def read_choice(text: str, field: ColumnSpec, vocabulary: Vocabulary | None = None) -> str:
    """One of the column's choices, by its own name or in a site's words."""
    names = list(dict.fromkeys(field.choices.values()))
    name = field.choices.get(squashed(read_text(text))) or next(
        (each for each in names if _says(text, each, vocabulary or Vocabulary())), None
    )
    if name is None:
        raise BadValueError(say("bad_cell.not_a_choice", choices=tuple(names), advice=suggest_name(text, names)))
    return name


def accepts(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a cell says that all is well."""
    return text in _TICKS or vocabulary.means(text, "accepted")


def rejects(text: str, vocabulary: Vocabulary) -> bool:
    """With its reason after it, too. "No remarks" and "N. Smith" do not."""
    if text in _CROSSES or vocabulary.means(text, "rejected"):
        return True
    return vocabulary.starts_with(text, "rejected") and tokens(text)[0] not in _MAY_LEAD_ANYTHING


def end_named(text: str, vocabulary: Vocabulary) -> str:
    """A, B or "both", if the cell's words say which; else nothing."""
    words = heading_words(text, vocabulary)
    if vocabulary.means(text, "two_ends") or (words.has("total") and not words.has_unknown_words):
        return "both"
    if words.has_unknown_words or len(words.unknown) > 1:
        return "A" if vocabulary.means(text, "one_end") else ""
    by_words = {end for end, concept in (("A", "end_a"), ("B", "end_b")) if words.has(concept)}
    by_mark = {"1": "A", "2": "B", "A": "A", "B": "B"}.get(words.mark, "")
    if len(by_words) > 1:
        return "both"
    return by_mark or "".join(by_words) or ("A" if vocabulary.means(text, "one_end") else "")


def _says(text: str, choice: str, vocabulary: Vocabulary) -> bool:
    if choice in ("A", "B", "both"):
        return end_named(text, vocabulary) == choice
    if choice in ("accepted", "rejected"):
        return (accepts if choice == "accepted" else rejects)(text, vocabulary)
    words = heading_words(text, vocabulary)
    if choice == "load":
        names_a_step = bool(words.shares) or words.has("initial", "final", "unseated")
        return text.isdigit() or (names_a_step and not (words.unknown or words.has("seated")))
    return (choice == "seated" and words.has("seated")) or (choice == "regrip" and vocabulary.means(text, "regrip"))


def read_number(text: str, field: ColumnSpec, header_unit: Unit | None = None, decimal: str | None = ".") -> Quantity:
    """A unit in the value wins over the header's."""
    if field.takes_type and (tendon_type := parse_tendon_type(text)):
        text = str(tendon_type.count)
    if (field.whole or field.zero_too) and text[:1].isalpha() and Vocabulary().means(text, "none"):
        text = "0"
    try:
        typed = parse_quantity(read_text(text), "." if isinstance(text, StoredNumber) else decimal)
    except NotAQuantityError as error:
        if _ISO_DATE.match(text):
            raise BadValueError(say("bad_cell.date_for_a_number")) from None
        raise BadValueError(error.problem or _not_the_quantity(field)) from error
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
            likely = likely_unit(quantity.number, field) or usual_unit(field)
            raise MissingUnitError(say("bad_cell.no_unit", number=quantity.number, unit=likely.symbol))
        quantity = Quantity(0.0, common_units(next(iter(field.ranges)))[0])
    span = field.ranges.get(quantity.unit.dimension if quantity.unit else "")
    if span is None or (field.whole and quantity.number % 1):
        raise BadValueError(_not_the_quantity(field))
    if not (span.low <= quantity.si <= span.high or (field.zero_too and quantity.number == 0)):
        advice = _likely_meaning(quantity, field, span)
        if header_unit and not typed.unit:
            raise BadValueError(
                say("bad_cell.out_of_range_in_unit", unit=header_unit.symbol, noun=field.noun, advice=advice)
            )
        raise BadValueError(say("bad_cell.out_of_range", noun=field.noun, advice=advice))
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


def _not_the_quantity(field: ColumnSpec) -> Statement:
    return say("bad_cell.not_the_quantity", noun=field.noun, example=field.example)


def _likely_meaning(quantity: Quantity, field: ColumnSpec, span: Range) -> Statement:
    number = quantity.number
    if number < 0 <= span.low:
        return say("advice.not_negative")
    if quantity.unit == unit("%") and span.low <= number <= span.high:
        return say("advice.formatted_as_percent", fraction=number)
    if (meant := likely_unit(number, field)) and meant != quantity.unit:
        return say("advice.other_unit", number=number, unit=meant.symbol)
    if quantity.unit:
        size = quantity.unit.size
        return say("advice.range_in_unit", low=span.low / size, high=span.high / size, unit=quantity.unit.symbol)
    if not field.whole and span.low <= number / 100 <= span.high:
        return say("advice.other_number", number=number / 100)
    return say("advice.range", low=span.low, high=span.high)
