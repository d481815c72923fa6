"""A job's pages to its tables. One sheet may feed several: a site's form is log, schedule and jacks at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, indices, number_names, texts
from stressfield.intake.building.ranges import expand_ranges
from stressfield.intake.building.table import Table
from stressfield.intake.building.tested_shapes import names_in, rows_for_the_schedule, with_names_as_in
from stressfield.intake.extract.page import Page
from stressfield.intake.forms import ReadTable
from stressfield.intake.schema.tables import JACK_PROPERTIES, MEASUREMENTS, ON_A_TEST_SHEET, RECORD_KINDS, TABLES
from stressfield.intake.words.vocabulary import Vocabulary


class Part(NamedTuple):
    """A page, and the table of a sheet that it came from."""

    page: Page
    source: ReadTable


@dataclass(frozen=True)
class Assembly:
    """Each of our tables, and the parts that it is made of, in order."""

    tables: dict[str, Table]
    parts: dict[str, list[Part]]
    copied: BoolArray  # the rows of the tendons table that are a log's copy of the schedule
    has_schedule: bool  # apart from the logs
    only_tested: list[str]  # the tendons that a test sheet adds to the schedule


def assemble(sources: Sequence[ReadTable], in_job_file: Sequence[str]) -> Assembly:
    """With no schedule, the logs are their own. `in_job_file` are the columns that job.toml gives."""
    parts: dict[str, list[Part]] = {kind: [] for kind in TABLES}
    copies, described = list[Part](), list[Part]()
    for source in sources:
        if source.extraction is None:
            continue
        page = source.extraction.page
        if source.kind in RECORD_KINDS:
            page, jacks = _split_off_jacks(page)
            described += [Part(jacks, source)] if jacks else []
        part = Part(page, source)
        parts[source.kind].append(part)
        if source.kind == "tendons" and _is_a_log(page):
            parts["log"].append(part)
        elif source.kind == "log":
            copies.append(part)

    parts["jacks"] += described
    logged = {name for page, _ in parts["log"] if "tendon" in page.columns for name in page.columns["tendon"].values}
    schedule = [part if _is_a_log(part.page) else _with_ranges_expanded(part, logged) for part in parts["tendons"]]
    has_schedule = any(len(page) for page, _ in schedule)
    parts["tests"] = _with_names_matched(parts["tests"], schedule if has_schedule else copies)
    from_tests = _from_the_tests(parts["tests"], schedule, copies, in_job_file)
    only_tested = set(names_in(page for page, _ in from_tests)) if has_schedule else set()
    only_tested -= set(names_in(page for page, _ in schedule)) if only_tested else set()
    schedule += from_tests
    parts["tendons"] = schedule + [
        part
        for part in copies
        if not has_schedule or part.page.columns.keys() & TABLES["tendons"].fields.keys() - {"tendon", "jack"}
    ]
    tables = {kind: Table.of(kind, [page for page, _ in own]) for kind, own in parts.items()}
    copied = has_schedule & (tables["tendons"].cells.sheet >= len(schedule))
    return Assembly(tables, parts, copied, has_schedule, sorted(only_tested))


def _with_names_matched(tests: Sequence[Part], schedule: Sequence[Part]) -> list[Part]:
    """First with the test's own table of shapes, and then with the schedule."""
    shapes = [page for page, _ in tests if "p1" not in page.columns]
    for pages in (shapes, [page for page, _ in schedule]) if tests else ():
        names = set(names_in(pages))
        tests = [part._replace(page=with_names_as_in(part.page, names)) for part in tests]
    return list(tests)


def _from_the_tests(
    tests: Sequence[Part], schedule: Sequence[Part], logs: Sequence[Part], in_job_file: Sequence[str]
) -> list[Part]:
    """A test sheet may add a tendon that was only tested. It may not make a logged one known to the schedule."""
    with_shapes = [part for part in tests if not part.page.columns.keys().isdisjoint(ON_A_TEST_SHEET)]
    if not with_shapes:
        return []
    scheduled, logged = ([page for page, _ in own] for own in (schedule, logs))
    wanted = set(names_in(page for page, _ in tests if "p1" in page.columns))
    wanted -= set(names_in(logged)) - set(names_in(scheduled)) if any(map(len, scheduled)) else set()
    added = (
        part._replace(page=rows_for_the_schedule(part.page, wanted, [*scheduled, *logged], in_job_file))
        for part in with_shapes
    )
    return [part for part in added if len(part.page)]


def _is_a_log(page: Page) -> bool:
    return bool(page.columns.keys() & MEASUREMENTS)


def _with_ranges_expanded(part: Part, logged: set[str]) -> Part:
    vocabulary = Vocabulary(part.source.proposal.template.language or "en")
    return part._replace(page=expand_ranges(part.page, logged, vocabulary))


def _split_off_jacks(page: Page) -> tuple[Page, Page | None]:
    """A form that gives a ram's area is its own jacks table. Returns the form, and that table."""
    present = [name for name in JACK_PROPERTIES if name in page.columns]
    if not present or not len(page):
        return page, None
    typed = zip(*(page.sheet.columns[name].texts for name in present), strict=True)
    described = ["/".join(row).strip("/") for row in typed]
    names = page.columns["jack"].values if "jack" in page.columns else np.full(len(page), "", dtype=object)
    names = texts([name or (f"({text})" if text else "") for name, text in zip(names, described, strict=True)])
    page = page.with_values("jack", names)
    _, which = number_names(map(str, zip(names, described, strict=True)))
    rows = np.unique(which, return_index=True)[1]
    return page, page.take(rows[indices(texts(described)[rows] != "")], ["jack", *present])
