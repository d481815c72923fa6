"""Seeded properties of one job written on many forms. STRESSFIELD_SEEDS=500 runs each on that many seeds."""

import os
from random import Random

import pytest

from tests.support.confirming import confirm, contents, result_of
from tests.support.site_forms import (
    LAYOUTS,
    Writer,
    destinations,
    invent_form,
    invent_job,
    lay_out,
    move_failing_value,
    save,
)

# Inches are written to 0.01, and a projection from the first step enlarges that rounding.
DEVIATION_POINTS = 0.5
UNKNOWN_HEADINGS = ["Xq", "Kontrollmass Q", "2nd look", "QA"]


def seeds(for_each_layout):
    count = int(os.environ.get("STRESSFIELD_SEEDS", for_each_layout * len(LAYOUTS)))
    return pytest.mark.parametrize("seed", range(count), ids=lambda seed: f"{seed}, {invent_form(seed).layout}")


@seeds(for_each_layout=4)
def test_every_layout_gives_the_same_results_and_confirming_changes_no_number(tmp_path, seed):
    job, form = invent_job(seed), invent_form(seed)
    path = save(lay_out(Writer(form), job), form, tmp_path)
    failing = next(tendon.name for tendon in job if tendon.fails)

    before = result_of("check", path)
    assert before.exit_code == 1, (form, before.error)
    assert (failing, "pass") not in [(tendon["tendon"], tendon["verdict"]) for tendon in before.tendons], form

    confirm(path)
    after = result_of("check", path)
    assert after.numbers == before.numbers, form
    assert {tendon["tendon"]: (tendon["verdict"], tendon["deviation_pct"]) for tendon in after.tendons} == {
        tendon.name: ("fail" if tendon.fails else "pass", pytest.approx(tendon.deviation_pct, abs=DEVIATION_POINTS))
        for tendon in job
    }, form

    confirmed = contents(tmp_path)
    confirm(path)
    assert contents(tmp_path) == confirmed, form


@seeds(for_each_layout=4)
def test_a_failing_value_in_an_unused_cell_never_leaves_the_job_clear(tmp_path, seed):
    job, form, random = invent_job(seed), invent_form(seed), Random(f"move {seed}")
    sheets = lay_out(Writer(form, error="one cell"), job)
    confirm(save(sheets, form, tmp_path / "confirmed earlier"))
    kind, places = random.choice(list(destinations(sheets, form).items()))
    place = random.choice(places)
    move_failing_value(sheets, kind, place)

    for folder in ("new form", "confirmed earlier"):
        path = save(sheets, form, tmp_path / folder)
        assert result_of("check", path).exit_code != 0, (folder, kind, place, form)
        confirm(path)
        assert result_of("check", path).exit_code != 0, (folder, "after confirming", kind, place, form)


@seeds(for_each_layout=2)
def test_a_failing_value_under_a_new_heading_raises_a_question(tmp_path, seed):
    job, form, random = invent_job(seed), invent_form(seed), Random(f"new column {seed}")
    path = save(lay_out(Writer(form, error="none"), job), form, tmp_path)
    confirm(path)
    assert result_of("check", path).exit_code == 0, form

    writer = Writer(form, "none", random.choice(UNKNOWN_HEADINGS), new_column_is_full=random.random() < 0.5)
    result = result_of("check", save(lay_out(writer, job), form, tmp_path))
    assert result.exit_code != 0 or result.questions, writer
    confirm(path)
    assert result_of("check", path).exit_code != 0, ("after confirming", writer)
