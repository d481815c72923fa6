"""Each source's cells to values, with one decimal mark and one order of dates for a column or its sheet."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.errors import JobError
from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.layout import Layout
from stressfield.intake.problems import Problems
from stressfield.intake.schema.specs import ColumnSpec, Kind
from stressfield.intake.schema.tables import MEASUREMENTS, SITE_FIGURES
from stressfield.intake.sources import Source
from stressfield.intake.values.cells import MissingUnitError, likely_unit, usual_unit
from stressfield.intake.values.columns import Column, Conventions, marks_shown, read_column
from stressfield.intake.values.dates import order_shown
from stressfield.intake.vocabulary import means, tokens
from stressfield.job.log import STATUS, UNCLEAR
from stressfield.units.catalog import Unit, find_unit
from stressfield.units.parsing import AmbiguousNumberError, NotAQuantityError, parse_quantity, unknown_unit_reason

_UP_TO = re.compile(r"(?:[<≤]=?|\d+(?:[.,]\d+)?\s*[-–~])\s*(\d+(?:[.,]\d+)?\s*(?:mm)?)")
_US_UNITS = {"in", "ft", "psi", "ksi", "kip", "lb", "in2"}
# On a site's form these can do without a unit: they are then not used, and the checks that need them are not made.
_DISPENSABLE = {
    "pressure",
    "measured_seating",
    "seated_elongation",
    "target_pressure",
    "length",
    "concrete_strength",
    "required_strength",
    *SITE_FIGURES,
}


def read_sources(
    layout: Layout,
    sources: Sequence[Source],
    fields: dict[str, ColumnSpec],
    conventions: Conventions,
    problems: Problems,
) -> tuple[list[Source], dict[int, Column]]:
    """The sources, some of them now unused, and the values of those in use by their place in the list."""
    own = layout.header.form.conventions
    used = {at: source for at, source in enumerate(sources) if source.column}
    numbers = {at: source for at, source in used.items() if fields[source.column].kind is Kind.NUMBER}
    decimals = _decimal_marks(layout, numbers, own.decimal or conventions.decimal)
    dates = (text for source in used.values() if fields[source.column].kind is Kind.DATE for text in set(source.texts))
    order = own.date_order or conventions.date_order or order_shown(dates)
    has_readings = any(source.column == "reading" for source in used.values())

    result, columns = list(sources), {}
    for at, source in used.items():
        field = fields[source.column]
        try:
            column = _read(_as_figures(source), field, Conventions(decimals.get(at), order))
            _require_unit(layout, source, field, column)
            columns[at] = _as_far_as_understood(source, column) if source.column in SITE_FIGURES else column
        except JobError as error:
            needed = (
                source.meaning.exact
                or source.column not in _DISPENSABLE
                or (source.column == "pressure" and has_readings)
            )
            if (needed and source.filled) or source.column in MEASUREMENTS:
                problems.fatal.extend(error.problems)
            else:
                result[at] = source.unused("it has no unit that can be read")
    return result, columns


def _as_figures(source: Source) -> Source:
    """An inspection may be written as "OK", "not done", "<6" or "5-6". Of a draw-in, the most counts."""
    if source.column not in ("measured_seating", "liftoff"):
        return source

    def figure(text: str) -> str:
        if not text or isinstance(text, StoredNumber):
            return text
        if means(text, "accepted") or means(text, "not_done"):
            return ""
        bound = _UP_TO.fullmatch(text) if source.column == "measured_seating" else None
        return bound[1] if bound else text

    return replace(source, texts=list(map(figure, source.texts)))


def _as_far_as_understood(source: Source, column: Column) -> Column:
    """Among verdicts, a word that we do not know may be a rejection. A column with none may be any status."""
    if source.column == "site_verdict":
        is_of_another_thing = source.meaning.has_unknown_words or "grout" in source.meaning.said
        if is_of_another_thing and "status" in tokens(source.heading):  # "NCR status: no" rejects nothing
            is_an_answer = [means(text, "none") or text in ("N", "n") for text in source.texts]
            column.values[is_an_answer] = STATUS
        among_verdicts = np.isin(column.values, ("accepted", "rejected")).any()
        column.values[list(column.errors)] = UNCLEAR if among_verdicts else STATUS
    return replace(column, errors={})


def _read(source: Source, field: ColumnSpec, conventions: Conventions) -> Column:
    unit = _header_unit(source, field)
    column = read_column(source.texts, field, unit, conventions)
    if any(isinstance(error.__cause__, AmbiguousNumberError) for error in column.errors.values()):
        # 195,000 MPa is a modulus and 195 MPa is none: one way of reading the column may be impossible.
        ways = [read_column(source.texts, field, unit, replace(conventions, decimal=mark)) for mark in ".,"]
        possible = [way for way in ways if not way.errors]
        return possible[0] if len(possible) == 1 else column
    return column


def _decimal_marks(layout: Layout, numbers: dict[int, Source], given: str | None) -> dict[int, str | None]:
    """For each column of numbers, the mark that it proves; else the one that the sheet does."""
    if given:
        return dict.fromkeys(numbers, given)
    if layout.grid.separator != ";" and not any("," in "".join(source.texts) for source in numbers.values()):
        return dict.fromkeys(numbers, ".")
    shown = {at: marks_shown(source.texts) for at, source in numbers.items()}
    in_sheet = set().union(*shown.values())
    if not in_sheet and any(
        (unit := find_unit(each.meaning.unit)) and unit.symbol in _US_UNITS for each in numbers.values()
    ):
        in_sheet = {"."}
    return {at: min(marks or in_sheet) if len(marks or in_sheet) == 1 else None for at, marks in shown.items()}


def _mend(layout_is_ours: bool, source: Source, symbol: str) -> str:
    if layout_is_ours:
        return f'Put it in the header, such as "{source.column} [{symbol}]".'
    spelled = source.meaning._replace(unit=symbol).spelled()
    table = "fields" if source.place is None else "columns"
    return f'Put it in the heading, or in a mapping under [forms.{table}], such as "{source.heading}" = "{spelled}".'


def _header_unit(source: Source, field: ColumnSpec) -> Unit | None:
    spelling = source.meaning.unit
    if field.kind is not Kind.NUMBER or not spelling:
        return None
    found = find_unit(spelling)
    if " or " in spelling:
        raise JobError(f"{source.named} may be in {spelling}. {_mend(False, source, spelling.partition(' or ')[0])}")
    if found is None:
        symbol = "t" if "force" in field.ranges else "" if "" in field.ranges else usual_unit(field).symbol
        mapping = "" if source.meaning.exact else f" {_mend(False, source, symbol)}"
        raise JobError(f"{source.named} {unknown_unit_reason(spelling)}{mapping}")
    if found.dimension not in field.ranges:
        raise JobError(
            f"{source.named}: {found.symbol} is not a unit for {field.noun}, which is written like {field.example}."
        )
    return found


def _require_unit(layout: Layout, source: Source, field: ColumnSpec, column: Column) -> None:
    """One bare cell among cells with units is that tendon's trouble; a bare column is the job's."""
    bare = [source.texts[row] for row, error in column.errors.items() if isinstance(error, MissingUnitError)]
    if bare and not (np.nan_to_num(column.values) != 0).any():
        try:
            largest = max(abs(parse_quantity(text).number) for text in bare)
        except NotAQuantityError:
            largest = 0.0
        symbol = (
            "in" if any("/" in text for text in bare) else (likely_unit(largest, field) or usual_unit(field)).symbol
        )
        raise JobError(
            f"{source.named} has no unit, and none is guessed. {_mend(layout.header.is_ours, source, symbol)}"
        )
