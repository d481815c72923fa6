"""A lift-off that is written beside its pull becomes a row of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, texts
from stressfield.intake.layout import Layout
from stressfield.intake.page import Page
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.sources import Source
from stressfield.intake.values.columns import Column, blank_column
from stressfield.job.source import SheetColumn
from stressfield.units.catalog import unit

_SHARED_WITH_THE_PULL = ("tendon", "member", "end", "jack", "date", "pull")


def with_liftoff_rows(page: Page, layout: Layout, sources: Sequence[Source], columns: Mapping[int, Column]) -> Page:
    ends_stand_across = "end" in page.columns and "end" not in page.sheet.columns
    for at, column in columns.items():
        if sources[at].column == "liftoff" and column.given.any():
            end = sources[at].meaning.end
            page = _with_rows(
                page, layout, sources[at], column, end if end in ("A", "B") else "both" * ends_stand_across
            )
    return page


def _with_rows(page: Page, layout: Layout, source: Source, lifted: Column, end: str) -> Page:
    """Each goes after the last of our rows that its row of the sheet gave."""
    of_sheet = np.searchsorted(layout.rows, page.sheet.row_numbers - 1)
    is_last = np.diff(of_sheet, append=-1) != 0
    rows = np.repeat(np.arange(len(page)), 1 + (is_last & lifted.given[of_sheet]))
    page, added, of_sheet = page.take(rows), np.diff(rows, prepend=-1) == 0, of_sheet[rows]

    fields, values, typed = TABLES["log"].fields, dict(page.columns), dict(page.sheet.columns)
    lifted = Column(lifted.values[of_sheet], lifted.units[of_sheet], {})
    cells = SheetColumn(texts(source.texts), source.rows + 1, source.places).take(of_sheet)
    no_cells = SheetColumn(np.full(len(page), "", dtype=object), cells.rows, np.full(len(page), -1))

    def put(name: str, on: BoolArray, column: Column, own_cells: SheetColumn) -> None:
        old = values.get(name) or blank_column(fields[name], len(page))
        values[name] = Column(np.where(on, column.values, old.values), np.where(on, column.units, old.units), {})
        pairs = zip(own_cells, typed.get(name, no_cells), strict=True)
        typed[name] = SheetColumn(*(np.where(on, new, kept) for new, kept in pairs))

    def word(text: str) -> Column:
        return Column(np.full(len(page), text, dtype=object), no_cells.texts, {})

    for name in (fields.keys() & values.keys()) - set(_SHARED_WITH_THE_PULL):
        put(name, added, blank_column(fields[name], len(page)), no_cells)
    is_pressure = np.array([bool(symbol) and unit(symbol).dimension == "pressure" for symbol in lifted.units])
    put("pressure", added & is_pressure, lifted, cells)
    put("force", added & ~is_pressure, lifted, cells)
    put("stage", added, word("liftoff"), no_cells)
    if end:
        put("end", added, word(end), no_cells)
    return Page(replace(page.sheet, columns=typed), values, page.faults)
