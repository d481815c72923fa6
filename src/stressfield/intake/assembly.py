"""A job's sheets to its tables. One sheet may feed several: a site's form is log, schedule and jacks at once."""

from collections.abc import Sequence

import numpy as np

from stressfield.arrays import BoolArray
from stressfield.errors import some_of
from stressfield.intake.building.table import Table
from stressfield.intake.discovery import FoundSheet
from stressfield.intake.page import Page
from stressfield.intake.problems import Problems
from stressfield.intake.ranges import expand_ranges
from stressfield.intake.schema.tables import MEASUREMENTS, TABLES, TENDON_FIELDS
from stressfield.intake.sheets import read_sheet
from stressfield.intake.site_forms import split_off_jacks
from stressfield.intake.values.columns import Conventions
from stressfield.job.source import row_ranges


def read_tables(
    sheets: Sequence[FoundSheet], conventions: Conventions, problems: Problems
) -> tuple[dict[str, Table], BoolArray]:
    """Also returns which rows of the tendons table are a log's copy of the schedule."""
    for kind in TABLES.keys() - {"log", "tests"}:
        if len(files := dict.fromkeys(each.grid.file for each in sheets if each.kind == kind and each.by_name)) > 1:
            problems.fatal.append(f"{some_of(files)}: each holds a {kind} table. Keep one in the job.")
    pages: dict[str, list[Page]] = {kind: [] for kind in TABLES}
    copies, described = [], list[Page]()
    for grid, kind, header, forms, _ in sheets:
        for table in read_sheet(grid, header, kind, forms, conventions, problems):
            page = table.page
            if kind in ("tendons", "log"):
                page, jacks = split_off_jacks(page)
                described += [jacks] if jacks else []
                _require_names(page, problems)
            pages[kind].append(page)
            if kind == "tendons" and _is_a_log(page):
                pages["log"].append(page)
            elif kind == "log":
                copies.append(page)

    pages["jacks"] += described
    logged = {name for page in pages["log"] if "tendon" in page.columns for name in page.columns["tendon"].values}
    schedule = [page if _is_a_log(page) else expand_ranges(page, logged) for page in pages["tendons"]]
    has_schedule = any(map(len, schedule))
    pages["tendons"] = schedule + [
        page for page in copies if not has_schedule or page.columns.keys() & TENDON_FIELDS.keys() - {"jack"}
    ]
    tables = {kind: Table.of(kind, found) for kind, found in pages.items()}
    return tables, has_schedule & (tables["tendons"].cells.sheet >= len(schedule))


def _is_a_log(page: Page) -> bool:
    return bool(page.columns.keys() & MEASUREMENTS)


def _require_names(page: Page, problems: Problems) -> None:
    """In a log a blank name is the one above. In a schedule that would merge two tendons."""
    named = page.given("tendon")
    named[[fault.index for fault in page.faults if fault.column == "tendon"]] = True
    nameless = ~(np.logical_or.accumulate(named) if _is_a_log(page) or "end" in page.columns else named)
    if nameless.any():
        rows = row_ranges(set(page.sheet.row_numbers[nameless].tolist()))
        problems.fatal.append(f"{page.sheet.label}, {rows}: the tendon has no name. Name it, or clear the row.")
