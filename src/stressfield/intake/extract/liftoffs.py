"""A lift-off that is written beside its pull becomes a row of its own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray
from stressfield.intake.extract.page import Page
from stressfield.intake.extract.typed_values import Observed
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.values.columns import Column, blank_column
from stressfield.job.source import SheetColumn
from stressfield.units.catalog import unit

_SHARED_WITH_THE_PULL = ("tendon", "member", "end", "jack", "date", "pull")


def with_liftoff_rows(page: Page, observed: Sequence[Observed]) -> Page:
    """Each goes after the last of the rows that its record gave."""
    ends_stand_across = "end" in page.columns and "end" not in page.sheet.columns
    for each in observed:
        if each.meaning.column == "liftoff" and each.column.given.any():
            end = each.meaning.end if each.meaning.end in ("A", "B") else "both" if ends_stand_across else ""
            page = _with_rows(page, each, end)
    return page


def _with_rows(page: Page, liftoff: Observed, end: str) -> Page:
    is_last = np.diff(page.record, append=-1) != 0
    rows = np.repeat(np.arange(len(page)), 1 + (is_last & liftoff.column.given[page.record]))
    page, added = page.take(rows), np.diff(rows, prepend=-1) == 0

    specs, values, typed = TABLES["log"].fields, dict(page.columns), dict(page.sheet.columns)
    lifted = Column(liftoff.column.values[page.record], liftoff.column.units[page.record], {})
    series = liftoff.series
    cells = SheetColumn(series.texts, series.rows + 1, series.columns).take(page.record)
    no_cells = SheetColumn(np.full(len(page), "", dtype=object), cells.rows, np.full(len(page), -1))

    def put(name: str, on: BoolArray, column: Column, own_cells: SheetColumn) -> None:
        old = values.get(name) or blank_column(specs[name], len(page))
        on_values = on if old.values.ndim == 1 else on[:, None]
        values[name] = Column(np.where(on_values, column.values, old.values), np.where(on, column.units, old.units), {})
        pairs = zip(own_cells, typed.get(name, no_cells), strict=True)
        typed[name] = SheetColumn(*(np.where(on, new, kept) for new, kept in pairs))

    def word(text: str) -> Column:
        return Column(np.full(len(page), text, dtype=object), no_cells.texts, {})

    for name in (specs.keys() & values.keys()) - set(_SHARED_WITH_THE_PULL):
        put(name, added, blank_column(specs[name], len(page)), no_cells)
    is_pressure = np.array([bool(symbol) and unit(symbol).dimension == "pressure" for symbol in lifted.units])
    put("pressure", added & is_pressure, lifted, cells)
    put("force", added & ~is_pressure, lifted, cells)
    put("stage", added, word("liftoff"), no_cells)
    if end:
        put("end", added, word(end), no_cells)
    return replace(page, sheet=replace(page.sheet, columns=typed), columns=values)
