"""What a site's form leaves to be worked out: a design value for both ends, a basis, an elongation from two marks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import (
    BoolArray,
    FloatArray,
    IntArray,
    TextArray,
    any_of,
    known,
    largest_of,
    otherwise,
    previous,
    sum_of,
)
from stressfield.findings import say
from stressfield.intake.extract.page import WHOLE_ROW, Page
from stressfield.intake.extract.records import RecordKeys, first_of_each_cell
from stressfield.intake.extract.steps import RELEASED_BELOW, is_reset
from stressfield.intake.extract.typed_values import Observed
from stressfield.intake.extract.worksheet import running_total
from stressfield.intake.schema.tables import DESIGN_VALUES, MARK, MEASUREMENTS
from stressfield.intake.template.meaning import (
    EACH_END,
    FINAL,
    INCREMENTS,
    INITIAL,
    PERHAPS_WITH_JACK,
    SEATED,
    TOTAL,
    UNSEATED,
    WITH_JACK,
)
from stressfield.intake.values.columns import Column
from stressfield.job.source import Fault
from stressfield.job.tendons import ENDS

_RESULTS = ("elongation", "worked_elongation")
_HIGHEST_START, _LOWEST_END = 0.5, 0.95  # of the jacking force


def with_plain_measurements(observed: Sequence[Observed], keys: RecordKeys) -> list[Observed]:
    """Marks before and after stressing become an elongation, increments become readings, and an area one strand's."""
    done = []
    has_a_result = any(each.meaning.column == "worked_elongation" for each in observed)
    strands = next((each.column.values for each in observed if each.meaning.column == "strands"), np.nan)
    for each in observed:
        meaning = each.meaning
        if meaning.column == MARK and meaning.stage != INITIAL:
            before = [one for one in observed if one.meaning == meaning._replace(stage=INITIAL, unit=one.meaning.unit)]
            done += [_difference(each, before[0])] if before else []
        elif meaning.column == "reading" and meaning.detail == INCREMENTS:
            done.append(_with_values(each, running_total(each.column.values, keys.run)))
        elif meaning.column.endswith("strand_area") and meaning.end == TOTAL:
            done.append(_with_values(each, each.column.values / strands))
        elif meaning.column == "reading" and meaning.end == TOTAL and has_a_result:
            continue  # both rams' readings added up: they have been checked against that result
        elif meaning.column != MARK:
            done.append(each)
    return done


def _difference(after: Observed, before: Observed) -> Observed:
    errors = {**before.column.errors, **after.column.errors}
    column = Column(np.abs(after.column.values - before.column.values), after.column.units, errors)
    stage = SEATED if after.meaning.stage == SEATED else ""
    return replace(after, meaning=after.meaning._replace(column="elongation", stage=stage), column=column)


def _with_values(observed: Observed, values: FloatArray) -> Observed:
    return replace(observed, column=replace(observed.column, values=values))


def with_totals_for_the_tendon(page: Page, observed: Sequence[Observed], keys: RecordKeys) -> Page:
    """The design value, its limits and the sheet's result are the tendon's, though a form may give each end's."""
    ends_across = {each.meaning.end for each in observed if each.meaning.column in MEASUREMENTS} >= {"A", "B"}
    stated = next((each.column.values for each in observed if each.meaning.column == "ends"), None)
    for column in (*sorted(DESIGN_VALUES), "worked_elongation"):
        own = [each for each in observed if each.meaning.column == column]
        by_end = [each for each in own if each.meaning.end in ("A", "B")]
        is_result = column == "worked_elongation"
        if not own or not (by_end or is_result or own[0].meaning.end == EACH_END or own[0].meaning.stage == FINAL):
            continue
        groups = keys.strand if is_result else keys.tendon
        parts = [_for_each_group(each, keys, groups, ends_across, stated, is_result) for each in by_end or own[:1]]
        total = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))[groups[page.record]]
        page = page.with_values(
            column, np.where(_last_measured(page, groups[page.record]), total, np.nan) if is_result else total
        )
    return page


def _for_each_group(
    observed: Observed,
    keys: RecordKeys,
    groups: IntArray,
    ends_across: bool,
    stated_ends: TextArray | None,
    is_result: bool,
) -> FloatArray:
    count, meaning = int(groups.max(initial=-1)) + 1, observed.meaning
    by_run = largest_of(keys.run, observed.column.values, int(keys.run.max(initial=-1)) + 1)
    group_of_run = largest_of(keys.run, groups.astype(float), len(by_run)).astype(np.intp)
    if is_result:
        is_own = any_of(keys.run, first_of_each_cell(observed.series, groups), len(by_run)) & known(by_run)
        total = sum_of(group_of_run, np.where(is_own, by_run, 0.0), count)
        return np.where(any_of(group_of_run, is_own, count), total, np.nan)
    if meaning.end != EACH_END:
        return largest_of(group_of_run, by_run, count)
    written = sum_of(group_of_run, 1.0 * known(by_run), count)
    mean = sum_of(group_of_run, otherwise(by_run, 0.0), count) / np.where(written > 0, written, np.nan)
    strands = np.bincount(
        largest_of(keys.strand, groups.astype(float), keys.strand.max() + 1).astype(np.intp), minlength=count
    )
    on_record = 2.0 if ends_across else np.minimum(np.bincount(group_of_run, minlength=count) / strands, 2)
    if stated_ends is None:
        return mean * on_record
    called_for = np.select([stated_ends == "", np.isin(stated_ends, ENDS)], [np.nan, 1.0], 2.0)
    return mean * otherwise(largest_of(groups, called_for, count), on_record)


def _last_measured(page: Page, groups: IntArray) -> BoolArray:
    """Each group's last row with a measurement on the way up; else its last row."""
    is_load = ~page.given("stage") | np.isin(page.columns["stage"].values if "stage" in page.columns else "", "load")
    measured = (page.given("reading") | page.given("elongation")) & is_load
    merit = np.arange(len(page)) + len(page) * measured
    return merit == largest_of(groups, merit.astype(float), int(groups.max(initial=-1)) + 1)[groups]


def with_bases(page: Page, observed: Sequence[Observed]) -> Page:
    """What the headings say of the basis. A sheet that says it of one value only means it of both."""
    measured = [each for each in observed if each.meaning.column in _RESULTS]
    measured = [each for each in measured if each.meaning.column == "worked_elongation"] or measured
    designed = [each for each in observed if each.meaning.column in DESIGN_VALUES]
    seating = [
        next((each.meaning.stage for each in own if each.meaning.stage in (SEATED, UNSEATED)), "")
        for own in (measured, designed)
    ]
    if seating[0] or seating[1] == SEATED:
        page = page.with_default("elongation_basis", seating[0] or SEATED)
    if seating[1]:
        page = page.with_default("design_basis", seating[1])
    for own, prefix in ((measured, "elongation"), (designed, "design")):
        for each in own:
            if len(each.meaning.shares) > 1:
                page = _with_span(page, f"{prefix}_from", each)
            if (detail := each.meaning.detail) in (WITH_JACK, PERHAPS_WITH_JACK):
                page = page.with_default(f"{prefix}_includes_jack", "yes" if detail == WITH_JACK else "unknown")
    return page


def _with_span(page: Page, column: str, observed: Observed) -> Page:
    """A span stands for the whole pull only if it starts low and ends at the full force."""
    series, (start, *_, end) = observed.series, observed.meaning.shares
    if start <= _HIGHEST_START and end >= _LOWEST_END:
        return page.with_default(column, start)
    values = {"heading": series.heading, "start": start, "end": end, "highest_start": _HIGHEST_START}
    problem = say("bad_cell.part_of_the_pull", str(series.heading_cell), **values)
    faults = [Fault(row, WHOLE_ROW, problem) for row in np.flatnonzero(series.given[page.record]).tolist()]
    return replace(page, faults=[*page.faults, *faults])


def with_tolerances(page: Page, fractions: Sequence[FloatArray]) -> Page:
    """`fractions` are under and over, for each record. Where they differ, they are limits around the design value."""
    if not fractions:
        return page
    under, over = np.fmin.reduce(fractions)[page.record].T
    design = (
        page.columns["design_elongation"].values if "design_elongation" in page.columns else np.full(len(page), np.nan)
    )
    is_lopsided = (np.abs(under - over) > 1e-9) & known(design)
    for column, limit in (("min_elongation", 1 - under), ("max_elongation", 1 + over)):
        if is_lopsided.any():
            stated = page.columns[column].values if column in page.columns else np.nan
            page = page.with_values(
                column, otherwise(stated + 0 * design, np.where(is_lopsided, design * limit, np.nan))
            )
    return page.with_values("site_tolerance", np.where(is_lopsided, np.nan, np.fmax(under, over)))


def with_stages(page: Page, run: IntArray) -> Page:
    """Down a card, a last reading at little load is after seating, and one that falls at the same load is a reset."""
    level = next((page.columns[name].values for name in ("pressure", "force", "share") if page.given(name).any()), None)
    if level is None or "reading" not in page.columns:
        return page
    ends = page.columns["end"].values if "end" in page.columns else np.full(len(page), "")
    key = 2 * run + (ends == "B")
    order = np.flatnonzero(page.given("reading"))
    order = order[np.argsort(key[order], kind="stable")]
    load, position, key = level[order], page.columns["reading"].values[order], key[order]
    follows = (key == previous(key)) & (np.arange(len(key)) > 0)
    is_last = np.append(~follows[1:], True)[: len(key)]
    is_short = np.bincount(key, minlength=1)[key] < 30  # a logger's trace is read in its own way
    seated = (
        follows & is_last & is_short & (load < RELEASED_BELOW * previous(load)) & (position > 0.5 * previous(position))
    )
    is_pulled_on = ~is_last & ~np.roll(seated, -1)
    reset = follows & is_short & is_pulled_on
    for at in np.flatnonzero(reset):
        reset[at] = is_reset(load[at - 1], load[at], position[at - 1], position[at])
    stage = page.columns["stage"].values.copy() if "stage" in page.columns else np.full(len(page), "", dtype=object)
    is_open = np.isin(stage[order], ("", "load"))
    stage[order[seated & is_open]], stage[order[reset & is_open]] = "seated", "regrip"
    return page.with_values("stage", stage) if (seated | reset).any() else page


def with_total_rows(page: Page, tendon: IntArray) -> Page:
    """Under the rows of a tendon's ends, a row for both is the site's arithmetic."""
    if "end" not in page.columns or "elongation" not in page.columns or "site_elongation" in page.columns:
        return page
    ends = page.columns["end"].values
    is_total = (ends == "both") & any_of(tendon, (ends == "A") & page.given("elongation"), len(page))[tendon]
    return page.moved("elongation", "site_elongation", is_total).with_values("end", np.where(is_total, "A", ends))


def with_lone_results(page: Page, tendon: IntArray) -> Page:
    """A result with no readings or ends beside it is all that is on record, and is judged."""
    has_parts = any_of(tendon, page.given("reading") | page.given("elongation"), len(page))[tendon]
    for column in ("worked_elongation", "site_elongation"):
        if column in page.columns:
            is_lone = ~has_parts & (page.columns[column].values > 0)
            page = page.moved(column, "elongation", is_lone)
    return page
