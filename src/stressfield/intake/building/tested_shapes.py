"""Test sheets beside the rest of a job: their tendons' names, and the shapes that they add to the schedule."""

import re
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from stressfield.arrays import texts
from stressfield.intake.extract.page import Page
from stressfield.intake.schema.tables import ON_A_TEST_SHEET
from stressfield.intake.words.friction_tests import code_in

# The other columns that give the same thing.
_ALSO_GIVEN_BY = {
    "length": ("profile",),
    "angle": ("profile",),
    "mu": ("duct",),
    "wobble": ("wobble_angle", "duct"),
    "wobble_angle": ("wobble", "duct"),
}


def names_in(pages: Iterable[Page]) -> list[str]:
    """The tendon of each row."""
    return [name for page in pages if "tendon" in page.columns for name in page.columns["tendon"].values]


def with_names_as_in(page: Page, known_names: Collection[str]) -> Page:
    """A test may have "T-01" or "Tendon T1" for the T1 of the schedule, or of its own table of shapes."""

    def matched(name: str) -> str:
        if name in known_names:
            return name
        alike = [each for each in known_names if _parts(each) == _parts(name)]
        alike = alike or [each for each in known_names if _is_its_code(each, name) or _is_its_code(name, each)]
        return alike[0] if len(alike) == 1 else name

    new = {name: matched(name) for name in set(names_in([page]))}
    return page.with_values("tendon", texts([new[name] for name in names_in([page])])) if new else page


def _parts(name: str) -> list[str]:
    """Its letters and its numbers: C-01 is C1, but 1.1 is not 11."""
    return [part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+", name.casefold())]


def _is_its_code(code: str, title: str) -> bool:
    return bool(code) and _parts(code) == _parts(code_in(title))


def rows_for_the_schedule(
    page: Page, wanted: Collection[str], others: Sequence[Page], in_job_file: Collection[str]
) -> Page:
    """The page's shapes and design coefficients for the `wanted` tendons. Nothing that the job gives is replaced.

    `others` are the job's schedules and logs, and `in_job_file` the columns that job.toml gives.
    """
    columns, names = [column for column in ON_A_TEST_SHEET if column in page.columns], names_in([page])
    page = page.take(np.arange(len(names)), ["tendon", *columns])
    is_needed = np.zeros(len(names), dtype=bool)
    for column in columns:
        given = _names_with(others, (column, *_ALSO_GIVEN_BY[column]), in_job_file)
        values = np.where([name in given for name in names], np.nan, page.columns[column].values)
        page = page.with_values(column, values)
        is_needed |= page.given(column)
    is_needed &= np.array([name in wanted for name in names], dtype=bool)
    is_needed[[fault.index for fault in page.faults]] = False  # a calibration reports them
    return page.take(np.flatnonzero(is_needed))


def _names_with(pages: Sequence[Page], columns: Sequence[str], in_job_file: Collection[str]) -> set[str]:
    if any(column in in_job_file for column in columns):
        return set(names_in(pages))
    rows = (page.take(np.flatnonzero(page.given(column)), ["tendon"]) for page in pages for column in columns)
    return set(names_in(rows))
