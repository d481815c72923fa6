"""What a site's form leaves to be understood: blanks under a value, a design figure by ends, a jack in its title."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from stressfield.arrays import Groups, IntArray, any_of, indices, number_names, texts
from stressfield.intake.headings import EACH_END, SEATED, TOTAL, UNSEATED
from stressfield.intake.layout import Layout
from stressfield.intake.page import Page, tendon_numbers
from stressfield.intake.problems import Problems
from stressfield.intake.schema.tables import JACK_PROPERTIES
from stressfield.intake.settling_state import HOW_TO_MAP
from stressfield.intake.sources import Source
from stressfield.intake.values.columns import Column
from stressfield.job.source import Fault


def complete(
    page: Page, layout: Layout, sources: Sequence[Source], columns: dict[int, Column], problems: Problems
) -> Page:
    page = _named(page, layout, problems)
    if not len(page) or (layout.header.is_ours and not any(source.place is None for source in sources)):
        return page
    for name in ("member", "date"):
        if name in page.columns:
            page = page.with_cells_from(name, page.filled_down(name))
    tendon = tendon_numbers(page)
    if "end" in page.sheet.columns:
        page = page.with_cells_from("end", page.filled_down("end", tendon))
    ends = page.columns["end"].values if "end" in page.columns else np.full(len(page), "", dtype=object)
    page = _inherit_jacks(page, ends)
    page = _basis(page, sources, problems)
    page = _total_rows(page, tendon, ends)
    return _design_figure(page, layout, sources, columns, tendon, ends)


def _named(page: Page, layout: Layout, problems: Problems) -> Page:
    """A logger's file, or a card with no name on it, is named for its tendon."""
    if "tendon" in page.columns or not len(page):
        return page
    grid = layout.grid
    name = (
        grid.sheet
        if grid.sheet and not grid.sheet.lower().startswith(("sheet", "tabelle", "feuil", "hoja", "plan"))
        else grid.stem
    )
    problems.read_as.append(f'{grid.label} names no tendon, so it is taken to be "{name}".')
    return page.with_values("tendon", np.full(len(page), name, dtype=object))


def _inherit_jacks(page: Page, ends: np.ndarray) -> Page:
    """From the last row for the same end, since each end tends to keep its jack; else from the row above."""
    if "jack" not in page.columns:
        return page
    order = np.argsort(ends == "B", kind="stable")
    latest = Groups.by((ends == "B")[order]).latest(page.given("jack")[order])
    rows = page.filled_down("jack")
    rows[order[latest >= 0]] = order[latest[latest >= 0]]
    return page.with_cells_from("jack", rows)


def _basis(page: Page, sources: Sequence[Source], problems: Problems) -> Page:
    said = {source.meaning.stage: source for source in sources if source.column in ("elongation", "design_elongation")}
    if SEATED in said and UNSEATED in said:
        problems.fatal.append(
            f"{said[SEATED].named} is after seating, and {said[UNSEATED].named} before it. "
            f"Use columns on one basis. {HOW_TO_MAP}"
        )
    if SEATED in said and "elongation_basis" not in page.columns:
        page = page.with_values("elongation_basis", np.full(len(page), SEATED, dtype=object))
    for source in sources:
        if source.column == "elongation" and len(source.meaning.shares) > 1:
            page = page.with_values("elongation_from", np.full(len(page), source.meaning.shares[0]))
    return page


def _total_rows(page: Page, tendon: IntArray, ends: np.ndarray) -> Page:
    """Under the rows of a tendon's ends, a row for both is the site's arithmetic."""
    is_total = (ends == "both") & any_of(tendon, (ends == "A") & page.given("elongation"), len(page))[tendon]
    if not is_total.any() or "site_elongation" in page.columns:
        return page
    elongation = page.columns["elongation"].values
    page = page.with_values("site_elongation", np.where(is_total, elongation, np.nan))
    return page.with_values("elongation", np.where(is_total, np.nan, elongation)).with_values(
        "end", np.where(is_total, "A", ends)
    )


def _design_figure(
    page: Page,
    layout: Layout,
    sources: Sequence[Source],
    columns: dict[int, Column],
    tendon: IntArray,
    ends: np.ndarray,
) -> Page:
    """The design elongation as each tendon's total."""
    designs = {at: sources[at] for at in columns if sources[at].column == "design_elongation"}
    if not designs:
        return page
    figure = page.columns["design_elongation"].values
    by_end = [columns[at].values for at, source in designs.items() if source.meaning.end in ("A", "B")]
    if by_end:
        rows = np.searchsorted(layout.rows, page.sheet.row_numbers - 1)
        return page.with_values(
            "design_elongation", np.where(np.isnan(by_end).all(axis=0), np.nan, np.nansum(by_end, axis=0))[rows]
        )
    source = next(iter(designs.values()))
    if source.meaning.end == TOTAL or (
        source.meaning.exact and source.meaning.end != EACH_END and layout.header.is_ours
    ):
        return page
    across = {each.meaning.end for each in sources if each.column in ("elongation", "reading")} >= {"A", "B"}
    if across:
        return page.with_values("design_elongation", figure * (2 if source.meaning.end == EACH_END else 1))

    total, faults = figure.copy(), []
    order = np.argsort(tendon, kind="stable")
    for rows in np.split(order, Groups.by(tendon[order]).start)[1:] if (ends == "B").any() else ():
        written = {end: own[0] for end in "AB" if len(own := rows[(ends[rows] == end) & ~np.isnan(figure[rows])])}
        if source.meaning.end == EACH_END and written and {"A", "B"} <= set(ends[rows]):
            total[rows] = 2 * np.mean(figure[list(written.values())])
        elif len({_row_written_on(page, layout, row) for row in written.values()}) > 1:
            total[rows] = figure[written["A"]]
            reason = (
                "the design elongation is written for both ends, and may be the total or each end's. In a mapping, "
                f'write "{source.heading}" = "{source.meaning._replace(end=TOTAL).spelled()}", or with "{EACH_END}".'
            )
            faults.append(
                Fault(
                    int(written["B"]),
                    "design_elongation",
                    f"{page.sheet.cell(written['B'], 'design_elongation')}: {reason}",
                )
            )
    return page.with_values("design_elongation", total, faults)


def _row_written_on(page: Page, layout: Layout, row: int) -> int:
    """A ditto mark writes the design figure again; a merged cell or a title does not."""
    cells, own = page.sheet.columns["design_elongation"], int(page.sheet.row_numbers[row])
    is_in_a_column = (
        layout.rows[bisect_left(layout.rows, cells.rows[row] - 1, hi=len(layout.rows) - 1)] == cells.rows[row] - 1
    )
    return own if is_in_a_column and layout.grid.text(own - 1, cells.places[row]) else int(cells.rows[row])


def split_off_jacks(page: Page) -> tuple[Page, Page | None]:
    """A form that gives a ram's area is its own jacks table. Returns the form, and that table."""
    present = [name for name in JACK_PROPERTIES if name in page.columns]
    if not present or not len(page):
        return page, None
    described = [
        "/".join(row).strip("/") for row in zip(*(page.sheet.columns[name].texts for name in present), strict=True)
    ]
    names = page.columns["jack"].values if "jack" in page.columns else np.full(len(page), "", dtype=object)
    names = texts(
        [
            name or (f"({description})" if description else "")
            for name, description in zip(names, described, strict=True)
        ]
    )
    page = page.with_values("jack", names)
    _, which = number_names(map(str, zip(names, described, strict=True)))
    rows = np.unique(which, return_index=True)[1]
    return page, page.take(rows[indices(texts(described)[rows] != "")], ["jack", *present])
