"""Whether a file is a laboratory's friction test, and its sheets' frames if it is."""

from collections.abc import Sequence
from functools import cache
from statistics import median

import numpy as np

from stressfield.intake.extract.records import with_sheet_name
from stressfield.intake.files.grid import Grid
from stressfield.intake.propose.own_names import own_header
from stressfield.intake.structure.cells import Cells, Kind, kind_of
from stressfield.intake.structure.end_loads import (
    FIRST_END,
    SECOND_END,
    Load,
    LoadTable,
    Namer,
    Pair,
    find_load_tables,
    number_in,
)
from stressfield.intake.structure.frame import Frame
from stressfield.intake.structure.headers import Path
from stressfield.intake.structure.paired_frames import paired_frames, with_titles
from stressfield.intake.structure.shape_tables import find_shape_tables
from stressfield.intake.words.friction_tests import ACTIVE, PASSIVE, end_named, friction_words, words_of_path
from stressfield.intake.words.headings import HeadingWords
from stressfield.intake.words.vocabulary import Vocabulary, vocabulary_for

LOADS = ("force", "pressure")

_ROWS_THAT_TELL, _MOST_TEXTS, _MOST_ROWS = 60, 400, 20_000
_ENDS = {ACTIVE: FIRST_END, PASSIVE: SECOND_END, "": 0}
_NO_LOAD = ("derived", "design", "mean", "deviation", "area", "calibration", "date", "time", "slip", "serial", "stress")
_NO_LOAD_WITHOUT_A_UNIT = ("elongation", "travel", "length", "number", "descriptive", "remarks", "type", "strands")
_NO_STEP = (
    "derived",
    "mean",
    "deviation",
    "elongation",
    "travel",
    "remarks",
    "angle",
    "length",
    "mu",
    "wobble",
    "total",
)
_NO_SHAPE = ("elongation", "travel", "grip_length", "slip", "diameter", "derived", "wobble", "mu", "jack")
_SOME_LOSS = 0.997  # two jacks that pull together read alike


def friction_frames(sheets: Sequence[tuple[Grid, str]]) -> dict[int, list[Frame]]:
    """By the number of each sheet that has readings or shapes. Each sheet comes with the kind that its name says."""
    others = {
        number: grid
        for number, (grid, kind) in enumerate(sheets)
        if kind in ("", "log", "tendons", "tests") and len(grid.rows) <= _MOST_ROWS and not own_header(grid, kind)
    }
    texts = {number: _texts_of(grid) for number, grid in others.items()}
    words = {number: {entry for text in own for entry in friction_words(text)} for number, own in texts.items()}
    is_titled = any("test" in own for own in words.values())
    found: dict[int, list[Frame]] = {}
    for number, grid in others.items():
        is_a_test = is_titled or sheets[number][1] == "tests"
        if is_a_test or {PASSIVE, "angle"} <= {
            *words[number],
            *(each for own in words.values() for each in own & {"angle"}),
        }:
            found[number] = _of_readings(grid, vocabulary_for(texts[number]), is_a_test)
    found = {number: frames for number, frames in found.items() if frames}
    for number in others.keys() - found.keys() if found else ():
        cells, vocabulary = Cells(others[number]), vocabulary_for(texts[number])
        if not is_a_stressing_record(texts[number], vocabulary) or "test" in words[number]:
            shapes = _shape_tables(cells, (), vocabulary)
            if shapes or not sheets[number][1].replace("tests", "").replace("log", ""):
                nothing = Frame(cells.grid, [], np.zeros(1, dtype=np.intp), np.zeros(1, dtype=np.intp), is_paired=True)
                found[number] = with_titles(shapes or [nothing], cells)
    return {number: list(map(with_sheet_name, frames)) for number, frames in found.items()}


def is_a_stressing_record(texts: Sequence[str], vocabulary: Vocabulary) -> bool:
    """Whether it has a design elongation, which a friction test does not need."""
    words = (words_of_path((text,), vocabulary) for text in texts)
    return any(each.has("elongation") and each.has("design", "amended", "minimum", "maximum") for each in words)


def shape_named(words: HeadingWords, unit_dimension: str = "") -> str:
    """ "length" or "angle", if a heading may give that of a tendon; else empty."""
    dimension = words.dimension or unit_dimension
    if words.has(*_NO_SHAPE) and not (dimension == "angle" and not words.has("wobble")):
        return ""
    if dimension == "angle" or (words.has("angle") and not dimension):
        return "angle"
    is_its_symbol = bool({"l", "x"} & set(words.unknown)) and words.unit not in ("mm", "in", "cm")
    return "length" if dimension in ("length", "") and (words.has("length") or (is_its_symbol and dimension)) else ""


def _texts_of(grid: Grid) -> list[str]:
    texts = dict.fromkeys(text.strip() for row in grid.rows[:_ROWS_THAT_TELL] for text in row)
    return [text for text in texts if kind_of(text) in (Kind.WORDS, Kind.NAME)][:_MOST_TEXTS]


def _of_readings(grid: Grid, vocabulary: Vocabulary, is_a_test: bool) -> list[Frame]:
    """With no title to say so, the sheet must not be a stressing record, and both ends must be named."""
    if not is_a_test and is_a_stressing_record(_texts_of(grid), vocabulary):
        return []
    cells = Cells(grid)
    tables = find_load_tables(cells, _namer(vocabulary, is_a_test))
    pairs = [pair for table in tables for pair in table.pairs]
    if not any(map(_shows_a_loss, pairs)):
        return []
    shapes = _shape_tables(cells, tables, vocabulary)
    units = [
        " ".join(words_of_path(line.path, vocabulary).unit for line in (pair.first, pair.second)) for pair in pairs
    ]
    return [*paired_frames(cells, tables, shapes, units), *shapes]


def _shows_a_loss(pair: Pair) -> bool:
    ends = [[number_in(line.readings.get(step)) for line in (pair.first, pair.second)] for step in pair.steps]
    ratios = [min(one, other) / max(one, other) for one, other in ends if one > 0 and other > 0]
    return bool(ratios) and median(ratios) < _SOME_LOSS


def _shape_tables(cells: Cells, tables: Sequence[LoadTable], vocabulary: Vocabulary) -> list[Frame]:
    def gives_shapes(paths: Sequence[Path]) -> bool:
        return {"length", "angle"} <= {shape_named(words_of_path(path, vocabulary)) for path in paths if path}

    return find_shape_tables(cells, {row for table in tables for row in table.rows}, gives_shapes)


def _namer(vocabulary: Vocabulary, is_a_test: bool) -> Namer:
    @cache
    def load(path: Path) -> Load | None:
        words, end = words_of_path(path, vocabulary), end_named(path, by_symbol=is_a_test)
        lowest = words_of_path([part for part in path if not part.startswith("[")][-1:], vocabulary)
        names_both_ends = lowest.has(ACTIVE) and lowest.has(PASSIVE)
        is_worked_out = (
            lowest.has(*_NO_LOAD) or words.has("mean", "area") or (words.has("design") and not words.has("actual"))
        )
        if names_both_ends or is_worked_out or words.dimension not in ("", *LOADS):
            return None
        if not words.dimension and (words.has(*_NO_LOAD_WITHOUT_A_UNIT, "derived") or not (end or words.has("force"))):
            return None
        rank = {"force": 4, "pressure": 2, "": 0}[words.dimension] + (words.has("cell") and bool(words.dimension))
        return Load(_ENDS[end], words.dimension, rank)

    @cache
    def could_be_a_step(path: Path) -> bool:
        words = words_of_path(path[-1:], vocabulary)
        return not words.has(*_NO_STEP) and words_of_path(path, vocabulary).dimension in ("", "share", *LOADS)

    return Namer(load, could_be_a_step, may_guess=is_a_test)
