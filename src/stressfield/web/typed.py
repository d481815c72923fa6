"""What is typed at the jack, to an entry of our log and back to values."""

from collections.abc import Mapping
from dataclasses import replace
from math import nan

from stressfield.checking.live import Taken
from stressfield.errors import JobError
from stressfield.intake.files.journal import DESCRIBED, MEASURED, Entry
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.values.cells import BadValueError, read_number
from stressfield.job.job import Job
from stressfield.reduction.gauges import force_today
from stressfield.reporting.catalogue import sentence
from stressfield.units.display import Display
from stressfield.units.parsing import AmbiguousNumberError, parse_quantity

KINDS = {"pressure": "pressure", "force": "force", "concrete_strength": "strength"}
KINDS |= dict.fromkeys(("reading", "reset_to", "elongation", "dead_end"), "elongation")
_LONGEST = 500


def entry_values(form: Mapping[str, str], show: Display) -> dict[str, str]:
    """Quantities stay as typed, with the unit that stood beside the box."""
    values = {}
    for name in (*MEASURED, *DESCRIBED):
        text, field = (
            " ".join(form.get(name, "").split()),
            TABLES["log"].fields["reading" if name == "reset_to" else name],
        )
        if len(text) > _LONGEST:
            raise JobError(f"That is over {_LONGEST} characters, and is not saved. Shorten it.")
        if text and field.ranges:
            unit = show.units[KINDS[name]] if name in KINDS else None
            if unit and form.get(f"{name}_unit", unit.symbol) != unit.symbol:
                raise JobError(
                    "The units were changed after this page was shown, so this is not saved. Load the page again."
                )
            try:
                # A comma is refused where it could be either mark.
                quantity = read_number(text, field, unit, None if "," in text else ".")
            except BadValueError as error:
                problem = error.at(name.replace("_", " ").capitalize(), text)
                if isinstance(error.__cause__, AmbiguousNumberError):
                    problem = replace(problem, key="bad_cell.unclear_comma_at_the_jack")
                raise JobError(sentence(problem)) from None
            # One decimal mark for the whole log, whatever each person types.
            is_plain = "," not in text and text[0].isdigit() and parse_quantity(text).unit is None
            text = text if is_plain else f"{quantity.number:.10g}"
            text += f" {quantity.unit.symbol}" if quantity.unit else ""
        if text:
            values[name] = text
    if "reset_to" in values and "reading" not in values:
        raise JobError("A reset of the ram needs the reading before it.")
    return values


def in_its_box(entry: Entry, name: str, show: Display) -> str:
    text = str(entry.get(name, ""))
    return text.removesuffix(f" {show.symbol(KINDS[name])}") if name in KINDS else text


def taken(job: Job, entry: Entry) -> Taken:
    def value(name: str) -> float:
        try:
            return parse_quantity(entry[name]).si if name in entry else nan
        except ValueError:
            return nan

    force = value("force") if "force" in entry else force_today(job.jacks, entry.get("jack", ""), value("pressure"))
    return Taken(force, value("reading"), value("reset_to"), value("elongation"))
