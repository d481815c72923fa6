"""A laboratory's readings as rows of our own table of friction tests: numbered runs, each up and then down."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, IntArray, known, number_names, texts
from stressfield.intake.extract.notation import without_label
from stressfield.intake.extract.page import Page
from stressfield.intake.extract.records import first_of_each_cell
from stressfield.intake.schema.tables import RAM_AREAS, RUN_LABEL, SENSORS
from stressfield.intake.structure.frame import Frame, Role, Series
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.values.columns import Column
from stressfield.intake.words.friction_tests import anchorage_named, code_in, friction_words, is_unloading
from stressfield.intake.words.headings import dimension_of, heading_words
from stressfield.intake.words.vocabulary import Vocabulary

_NEW_RUN = 0.7  # of the highest load so far: a loading step so low starts another run


def in_test_columns(pairs: Sequence[tuple[Series, Meaning]], vocabulary: Vocabulary) -> list[tuple[Series, Meaning]]:
    """Each series with its cells as our own table would have them."""
    names = next((series for series, meaning in pairs if meaning.column == "tendon"), None)
    found = []
    for series, meaning in pairs:
        typed, column = series.texts.tolist(), meaning.column
        if column == "tendon":
            is_a_title = series.name.startswith("(")
            typed = [code_in(text) if is_a_title and text else without_label(text, vocabulary) for text in typed]
        elif column == "anchorage":
            typed = [anchorage_named(text, is_its_subject=True) or text for text in typed]
        elif column in ("equipment", SENSORS):
            typed = [
                text
                if series.role is Role.NOTE or series.name.startswith("(")
                else text and f"{series.heading}: {text}"
                for text in typed
            ]
        elif column in ("length", "angle") and series.role is Role.FIELD and names is not None:
            typed = _for_its_own_tendon(series, names)
        found.append((replace(series, texts=texts(typed)), meaning))
    return found


def _for_its_own_tendon(field: Series, names: Series) -> list[str]:
    """Where each block has its own value, a block that lacks one must not take its neighbour's."""
    cells = list(zip(field.rows.tolist(), field.columns.tolist(), strict=True))
    if first_of_each_cell(field, 0 * field.rows).sum() < 2:
        return field.texts.tolist()
    owner: dict[tuple[int, int], str] = {}
    return [
        text if owner.setdefault(cell, name) == name else ""
        for text, cell, name in zip(field.texts, cells, names.texts, strict=True)
    ]


def as_runs(page: Page, frame: Frame, vocabulary: Vocabulary) -> Page:
    """Rows of means are dropped. A table of shapes has no runs, and stays as it is."""
    if not {"p1", "p2", "tendon"} <= page.columns.keys():
        return page
    labels = _texts(page, RUN_LABEL)
    said = [label.split("; ") + [cycle] for label, cycle in zip(labels, _texts(page, "cycle"), strict=True)]
    is_a_mean = np.array([any(_is_a_mean(text, vocabulary) for text in own) for own in said])
    marks = texts([next(filter(None, map(anchorage_named, own)), "") for own in said])
    page = page.with_values("anchorage", np.where(page.given("anchorage"), _texts(page, "anchorage"), marks))
    page = page.with_values("unloads", np.array([any(map(is_unloading, own)) for own in said], dtype=float))
    page = _with_forces(_with_sensors(page, frame)).take(np.flatnonzero(~is_a_mean | is_a_mean.all()))
    unloads, p1 = page.columns["unloads"].values > 0, page.columns["p1"].values
    run = _runs(page, frame.block[page.record], unloads)
    order = np.lexsort((np.where(unloads, -p1, 0.0), unloads, run))
    numbers: dict[str, list[int]] = {}
    cycles = []
    for name, own in zip(page.columns["tendon"].values, run.tolist(), strict=True):
        runs = numbers.setdefault(name, [])
        runs += [] if own in runs else [own]
        cycles.append(str(runs.index(own) + 1))
    return page.with_values("cycle", texts(cycles)).without("unloads").take(order)


def _texts(page: Page, column: str) -> np.ndarray:
    return page.columns[column].values if column in page.columns else texts([""] * len(page))


def _is_a_mean(text: str, vocabulary: Vocabulary) -> bool:
    return bool(text) and (vocabulary.starts_with(text, "totals_row") or heading_words(text, vocabulary).has("mean"))


def _runs(page: Page, block: IntArray, unloads: BoolArray) -> IntArray:
    """A run is one tendon's loading in one pair of columns or rows, and the unloading that follows it."""
    p1, p2 = page.columns["p1"].values, page.columns["p2"].values
    keys = zip(page.columns["tendon"].values, _texts(page, "anchorage"), _texts(page, "cycle"), strict=True)
    key = number_names(map("\n".join, keys))[1]
    is_one_reading = np.bincount(block)[block] == 1  # as where each end has a row for each step
    block = np.where(is_one_reading, -1, block)
    run, latest, highest = np.zeros(len(page), dtype=np.intp), dict[int, int](), dict[int, float]()
    by_place: dict[tuple[int, int], int] = {}
    for row in range(len(page)):
        place = (int(key[row]), int(block[row]))
        own = by_place.get(place, latest.get(place[0]) if unloads[row] else None)
        # While unloading, p2 holds its value or is above p1.
        is_loading = not unloads[row] and not p2[row] > p1[row]
        rises_next = row + 1 < len(page) and p1[row + 1] > p1[row]
        if own is None or (is_loading and rises_next and p1[row] < _NEW_RUN * highest[own]):
            own = len(highest)
            highest[own] = 0.0
        run[row] = by_place[place] = latest[place[0]] = own
        highest[own] = float(np.fmax(highest[own], p1[row]))
    return run


def _with_sensors(page: Page, frame: Frame) -> Page:
    """A force is from a load cell if its heading says so. So it is if the sheet names cells and the heading no gauge."""
    in_headings = ["cell" in friction_words(each.heading) for each in frame.series[:2]]
    for load, sensor, is_named in zip(("p1", "p2"), ("sensor_1", "sensor_2"), in_headings, strict=True):
        is_a_force = np.array([dimension_of(unit) == "force" for unit in page.columns[load].units])
        is_a_cell = is_a_force & (is_named | (page.given(SENSORS) & (not any(in_headings))))
        page = page.with_default(sensor, "cell", is_a_cell)
    described = zip(_texts(page, "equipment"), _texts(page, SENSORS), strict=True)
    return page.with_values("equipment", texts(["; ".join(filter(None, each)) for each in described]))


def _with_forces(page: Page) -> Page:
    """Pressures on two rams of known areas."""
    if not all(each in page.columns for each in RAM_AREAS):
        return page
    columns, areas = dict(page.columns), [page.columns[each].values for each in RAM_AREAS]
    for load, area in zip(("p1", "p2"), areas, strict=True):
        old = columns[load]
        converts = (
            known(areas[0] + areas[1])
            & (areas[0] != areas[1])
            & np.array([dimension_of(each) == "pressure" for each in old.units])
        )
        columns[load] = Column(
            np.where(converts, old.values * area, old.values), np.where(converts, "kN", old.units), {}
        )
    return replace(page, columns=columns)
