"""The lengths, angles and design coefficients on a test sheet, as rows of the schedule where that lacks them."""

from collections.abc import Sequence

import numpy as np

from stressfield.arrays import texts
from stressfield.intake.extract.page import Page
from stressfield.intake.schema.tables import ON_A_TEST_SHEET
from stressfield.intake.words.friction_tests import code_in
from stressfield.job.names import squashed


def _names(page: Page) -> list[str]:
    return page.columns["tendon"].values.tolist() if "tendon" in page.columns else [""] * len(page)


def with_names_matched(tests: Sequence[Page]) -> list[Page]:
    """A sheet may call a tendon "T-1" in its table of shapes and "T1 (left web)" over its readings."""
    shaped = dict.fromkeys(name for page in tests if "p1" not in page.columns for name in _names(page) if name)

    def matched(name: str) -> str:
        for spell in (squashed, lambda text: squashed(code_in(text))):
            if len(found := [each for each in shaped if spell(each) == spell(name)]) == 1:
                return found[0]
        return name

    renamed = ({name: name if name in shaped else matched(name) for name in set(_names(page))} for page in tests)
    return [
        page.with_values("tendon", texts([new[name] for name in _names(page)]))
        if shaped and "tendon" in page.columns
        else page
        for page, new in zip(tests, renamed, strict=True)
    ]


def schedule_rows(tests: Sequence[Page], others: Sequence[Page], has_defaults: Sequence[str]) -> list[Page | None]:
    """For each page of tests, what it adds to the schedule. `others` are the job's schedules and logs.

    `has_defaults` are the columns that job.toml gives. Nothing that the job gives itself is replaced.
    """
    tested = {name for page in tests if "p1" in page.columns for name in _names(page)}
    listed = {name for page in others for name in _names(page)}
    rivals = {
        "length": ("profile",),
        "angle": ("profile",),
        "mu": ("duct",),
        "wobble": ("wobble_angle", "duct"),
        "wobble_angle": ("wobble", "duct"),
    }
    added: list[Page | None] = []
    for page in tests:
        columns = [column for column in ON_A_TEST_SHEET if column in page.columns]
        if not columns or "tendon" not in page.columns:
            added.append(None)
            continue
        names, own = _names(page), page.take(np.arange(len(page)), ["tendon", *columns])
        for column in columns:
            alike = (column, *rivals[column])
            given = {
                name
                for other in others
                for each in alike
                for name, has in zip(_names(other), other.given(each), strict=True)
                if has
            }
            given |= listed if not set(alike).isdisjoint(has_defaults) else set()
            own = own.with_values(
                column, np.where([name in given for name in names], np.nan, own.columns[column].values)
            )
        is_needed = np.any([own.given(column) for column in columns], axis=0) & np.array(
            [name in tested for name in names]
        )
        is_needed[[fault.index for fault in own.faults]] = False
        added.append(own.take(np.flatnonzero(is_needed)) if is_needed.any() else None)
    return added
