"""A laboratory's readings as rows of our own table of friction tests: numbered runs, each up and then down."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, TextArray, known, number_names, texts
from stressfield.intake.extract.filling import nearest_above
from stressfield.intake.extract.notation import without_label
from stressfield.intake.extract.page import Page
from stressfield.intake.extract.records import first_of_each_cell
from stressfield.intake.schema.tables import RAM_AREAS, RUN_LABEL
from stressfield.intake.structure.frame import Frame, Role, Series
from stressfield.intake.structure.paired_frames import OVER
from stressfield.intake.template.meaning import LOAD_CELL, Meaning
from stressfield.intake.values.columns import Column
from stressfield.intake.words.friction_tests import (
    anchorage_named,
    code_in,
    friction_words,
    is_a_repeat,
    is_of_means,
    is_unloading,
)
from stressfield.intake.words.headings import dimension_of
from stressfield.intake.words.vocabulary import Vocabulary

_SAME_STEP = 0.9  # the lowest load of one step over its highest
_SENSOR_OF = {"p1": "sensor_1", "p2": "sensor_2"}
_NEW_RUN = 0.7  # of the highest load so far: a loading step so low starts another run


def in_test_columns(pairs: Sequence[tuple[Series, Meaning]], vocabulary: Vocabulary) -> list[tuple[Series, Meaning]]:
    """Each series with its cells as our own table would have them."""
    names = next((series for series, meaning in pairs if meaning.column == "tendon"), None)
    return [
        (replace(series, texts=texts(_cells_of(series, meaning.column, names, vocabulary))), meaning)
        for series, meaning in pairs
    ]


def _cells_of(series: Series, column: str, names: Series | None, vocabulary: Vocabulary) -> list[str]:
    typed: list[str] = series.texts.tolist()
    is_a_title = series.name.startswith("(") or series.path == (OVER,)
    if column == "tendon" and is_a_title:
        return [code_in(without_label(text, vocabulary)) for text in typed]
    if column == "tendon":
        return ["" if is_a_repeat(text) else text for text in typed]
    if column == "exclude":
        return ["yes" if "void" in friction_words(text) or text.casefold() == "yes" else "" for text in typed]
    if column == "anchorage":
        return [anchorage_named(text, is_its_subject=True) or text for text in typed]
    if column == "equipment" and series.role is Role.FIELD and not is_a_title:
        return [f"{series.heading}: {text}" if text else "" for text in typed]
    if column in ("length", "angle") and series.role is Role.FIELD and names is not None:
        return _for_its_own_tendon(series, names)
    return typed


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


def as_runs(page: Page, frame: Frame, meanings: Sequence[Meaning], vocabulary: Vocabulary) -> Page:
    """Rows of means are dropped. A reading that is struck out is kept, and marked in `exclude`."""
    if "tendon" not in page.columns or not len(page):
        return page
    page = _with_names_filled(page)
    if not {"p1", "p2"} <= page.columns.keys():
        return _totals_of_segments(page, vocabulary)
    places = (zip(each.rows.tolist(), each.columns.tolist(), strict=True) for each in frame.series[:2])
    is_struck = np.array([not frame.grid.struck.isdisjoint(both) for both in zip(*places, strict=True)])
    page = page.with_default("exclude", "yes", is_struck[page.record])
    labels = [
        [*label.split("; "), cycle] for label, cycle in zip(_texts(page, RUN_LABEL), _texts(page, "cycle"), strict=True)
    ]
    marks = texts([next(filter(None, map(anchorage_named, own)), "") for own in labels])
    page = page.with_values("anchorage", np.where(page.given("anchorage"), _texts(page, "anchorage"), marks))
    for meaning in (each for each in meanings if each.detail == LOAD_CELL and each.column in _SENSOR_OF):
        page = page.with_default(_SENSOR_OF[meaning.column], "cell")

    is_a_mean = np.array([any(is_of_means(text, vocabulary) for text in own) for own in labels])
    is_a_mean |= np.array([vocabulary.means(name, "totals_row") for name in page.columns["tendon"].values])
    kept = np.flatnonzero(~is_a_mean | is_a_mean.all())
    page, unloads = _with_forces(page).take(kept), np.array([any(map(is_unloading, labels[row])) for row in kept])
    run = _runs(page, frame.block[page.record], unloads)
    # Unloading steps may be listed from the lowest up, beside the loading steps.
    order = np.lexsort((np.where(unloads, -page.columns["p1"].values, 0.0), unloads, run))
    return page.with_values("cycle", _numbered(page.columns["tendon"].values, run)).take(order)


def _with_names_filled(page: Page) -> Page:
    """A row that says only "repeat" is of the tendon above it."""
    above = nearest_above(page.given("tendon"), np.zeros(len(page), dtype=np.intp))
    return page.with_values("tendon", page.columns["tendon"].values[np.where(above < 0, np.arange(len(page)), above)])


def _totals_of_segments(page: Page, vocabulary: Vocabulary) -> Page:
    """Where every tendon has a row of totals under its segments, only those. Any other total is of all the tendons."""
    is_a_total = np.array([is_of_means(text, vocabulary) for text in _texts(page, RUN_LABEL)])
    names = page.columns["tendon"].values
    return page.take(np.flatnonzero(is_a_total if set(names[is_a_total]) == set(names) else ~is_a_total))


def _numbered(names: TextArray, run: IntArray) -> TextArray:
    """Each tendon's runs, from 1."""
    numbers: dict[str, dict[int, int]] = {name: {} for name in names}
    pairs = zip(names, run.tolist(), strict=True)
    return texts([str(numbers[name].setdefault(own, len(numbers[name]) + 1)) for name, own in pairs])


def _texts(page: Page, column: str) -> TextArray:
    return page.columns[column].values if column in page.columns else texts([""] * len(page))


def _runs(page: Page, block: IntArray, unloads: BoolArray) -> IntArray:
    """A run is one tendon's loading in one pair of columns or rows, and the unloading that follows it."""
    p1, p2 = page.columns["p1"].values, page.columns["p2"].values
    keys = zip(page.columns["tendon"].values, _texts(page, "anchorage"), _texts(page, "cycle"), strict=True)
    key = number_names(map("\n".join, keys))[1]
    line = _lines_of_steps(p1, key, block)
    run, latest, highest = np.zeros(len(page), dtype=np.intp), dict[int, int](), dict[int, float]()
    by_place: dict[tuple[int, int], int] = {}
    for row in range(len(page)):
        place = (int(key[row]), int(line[row]))
        own = by_place.get(place, latest.get(place[0]) if unloads[row] else None)
        # While unloading, p2 holds its value or is above p1.
        is_loading = not unloads[row] and not p2[row] > p1[row]
        rises_next = line[row] < 0 or (row + 1 < len(page) and p1[row + 1] > p1[row])
        if own is None or (is_loading and rises_next and p1[row] < _NEW_RUN * highest[own]):
            own = len(highest)
            highest[own] = 0.0
        run[row] = by_place[place] = latest[place[0]] = own
        highest[own] = float(np.fmax(highest[own], p1[row]))
    return run


def _lines_of_steps(p1: FloatArray, key: IntArray, block: IntArray) -> IntArray:
    """What the steps of one run share: their pair. But where each pair is one step, it is their place in the pair.

    Those places are numbered from -1 downwards.
    """
    pairs = Groups.by(block, key)
    highest, lowest = pairs.max(p1), -pairs.max(-p1)
    is_one_step = ~(lowest < _SAME_STEP * highest)
    return pairs.start[pairs.of_row] - np.arange(len(p1)) - 1 if is_one_step.all() else block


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
