"""Whether a file is a laboratory's friction test, and its sheets' frames if it is."""

from collections.abc import Sequence
from functools import cache, cached_property
from statistics import median

import numpy as np

from stressfield.intake.extract.records import with_sheet_name
from stressfield.intake.files.grid import Grid
from stressfield.intake.propose.own_names import own_header, own_name
from stressfield.intake.structure.cells import Cells, Kind, kind_of
from stressfield.intake.structure.end_loads import LoadTable, Namer, find_load_tables
from stressfield.intake.structure.frame import Frame
from stressfield.intake.structure.headers import Path
from stressfield.intake.structure.load_pairs import FIRST_END, SECOND_END, Load, Pair, number_in
from stressfield.intake.structure.paired_frames import paired_frames, with_titles
from stressfield.intake.structure.shape_tables import find_shape_tables
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.words.friction_tests import ACTIVE, PASSIVE, end_named, friction_words, words_of_path
from stressfield.intake.words.headings import HeadingWords
from stressfield.intake.words.vocabulary import Vocabulary, vocabulary_for

LOADS = ("force", "pressure")

_ROWS_THAT_TELL, _MOST_TEXTS, _MOST_ROWS = 60, 400, 20_000
_BETTER = ("", "pressure", "force")
_ONLY_OURS = ("jack_1", "jack_2", "sensor_1", "sensor_2", "exclude")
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


class _Sheet:
    """A sheet that is not one of our own tables, and the words on its first rows."""

    def __init__(self, grid: Grid, kind: str) -> None:
        self.cells, self.kind = Cells(grid), kind
        texts = dict.fromkeys(text.strip() for row in grid.rows[:_ROWS_THAT_TELL] for text in row)
        self.texts = [text for text in texts if kind_of(text) in (Kind.WORDS, Kind.NAME)][:_MOST_TEXTS]
        self.words = {entry for text in self.texts for entry in friction_words(text)}

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return vocabulary_for(self.texts)

    @cached_property
    def headings(self) -> list[HeadingWords]:
        return [words_of_path((text,), self.vocabulary) for text in self.texts]

    @property
    def has_a_design_elongation(self) -> bool:
        """A stressing record has one, and a friction test seldom."""
        return any(
            each.has("elongation") and each.has("design", "amended", "minimum", "maximum") for each in self.headings
        )

    @property
    def could_be_a_record(self) -> bool:
        """Whether it could be a log, or a schedule with its steel."""
        elongations = [each for each in self.headings if each.has("elongation", "travel")]
        has_steel = self.kind == "tendons" and any(each.has("modulus") for each in self.headings)
        if has_steel or self.has_a_design_elongation or any(each.dimension == "length" for each in elongations):
            return True
        # On a test's cover, a bare "Measured" stands over the laboratory's μ and K.
        return "test" not in self.words and (bool(elongations) or self.kind == "log")

    @property
    def has_our_test_columns(self) -> bool:
        """Such as "P1 (kN)" and "Jack 1", in a table of tests that takes its shapes from a schedule."""
        columns = {found.meaning.column for text in self.texts if (found := own_name(text))}
        is_of_a_job = self.kind == "tests" and self.words.isdisjoint(("angle", PASSIVE))
        return {"tendon", "p1"} <= columns and (is_of_a_job or not columns.isdisjoint(_ONLY_OURS))


def friction_frames(sheets: Sequence[tuple[Grid, str]]) -> dict[int, list[Frame]]:
    """By the number of each sheet that is part of a test. Each comes with the kind that its name or place says."""
    others = {
        number: _Sheet(grid, kind)
        for number, (grid, kind) in enumerate(sheets)
        if kind in ("", "log", "tendons", "tests", "profiles")
        and len(grid.rows) <= _MOST_ROWS
        and not _is_our_table(grid, kind)
    }
    of_the_file = {entry for each in others.values() for entry in each.words}
    found = {number: frames for number, each in others.items() if (frames := _of_readings(each, of_the_file))}
    rest = {number: others[number] for number in others.keys() - found.keys()} if found else {}
    # In a workbook that is a whole job, the other sheets are its schedule and its logs.
    is_a_whole_job = len(others) < len(sheets) or any(each.could_be_a_record for each in rest.values())
    for number, sheet in rest.items() if not is_a_whole_job else ():
        found[number] = _beside_readings(sheet)
    return {number: list(map(with_sheet_name, found[number])) for number in sorted(found)}


def _is_our_table(grid: Grid, kind: str) -> bool:
    """`Tendon | P1` may be the title of a block, for a tendon that is named P1."""
    rows = own_header(grid, kind)
    if rows is None or rows[0] != rows[1]:
        return rows is not None
    meanings = {found.meaning for text in grid.rows[rows[0]] if (found := own_name(text))}
    return not meanings <= {Meaning("tendon"), Meaning("p1"), Meaning("p2")} or len(meanings) < 2


def _of_readings(sheet: _Sheet, of_the_file: set[str]) -> list[Frame]:
    """A stressing record may also name friction and two ends, so the less a file says, the more its table must show."""
    is_in_tests, is_titled, has_angles = sheet.kind == "tests", "test" in of_the_file, "angle" in of_the_file
    if not (is_in_tests or is_titled or (has_angles and PASSIVE in sheet.words)):
        return []
    is_like_a_record = not is_in_tests and sheet.has_a_design_elongation
    if sheet.has_our_test_columns or (is_like_a_record and (sheet.kind == "log" or not (is_titled and has_angles))):
        return []
    may_guess = is_in_tests or (is_titled and has_angles and not is_like_a_record and sheet.kind != "log")
    tables = find_load_tables(sheet.cells, _namer(sheet.vocabulary, may_guess))
    pairs = [pair for table in tables for pair in table.pairs]
    if not any(map(_shows_a_loss, pairs)):
        return []
    shapes = _shape_tables(sheet, tables)
    units = [
        tuple(words_of_path(line.path, sheet.vocabulary).unit for line in (pair.first, pair.second)) for pair in pairs
    ]
    return [*paired_frames(sheet.cells, tables, shapes, units), *shapes]


def _beside_readings(sheet: _Sheet) -> list[Frame]:
    """Its tables of shapes; else it is a cover, and has only fields."""
    one_record = np.zeros(1, dtype=np.intp)
    cover = Frame(sheet.cells.grid, [], one_record, one_record, is_paired=True)
    return with_titles(_shape_tables(sheet, ()) or [cover], sheet.cells)


def shape_named(words: HeadingWords, unit_dimension: str = "") -> str:
    """The column, length or angle, that a heading may give for a tendon; else empty."""
    dimension = words.dimension or unit_dimension
    if words.has(*_NO_SHAPE) and not (dimension == "angle" and not words.has("wobble")):
        return ""
    if dimension == "angle" or (words.has("angle") and not dimension):
        return "angle"
    is_its_symbol = words.has("length_symbol") and words.unit not in ("mm", "in", "cm")
    return "length" if dimension in ("length", "") and (words.has("length") or (is_its_symbol and dimension)) else ""


def _shows_a_loss(pair: Pair) -> bool:
    ends = [[number_in(line.readings.get(step)) for line in (pair.first, pair.second)] for step in pair.steps]
    ratios = [min(one, other) / max(one, other) for one, other in ends if one > 0 and other > 0]
    return bool(ratios) and median(ratios) < _SOME_LOSS


def _shape_tables(sheet: _Sheet, tables: Sequence[LoadTable]) -> list[Frame]:
    def gives_shapes(paths: Sequence[Path]) -> bool:
        return {"length", "angle"} <= {shape_named(words_of_path(path, sheet.vocabulary)) for path in paths if path}

    return find_shape_tables(sheet.cells, {row for table in tables for row in table.rows}, gives_shapes)


def _namer(vocabulary: Vocabulary, may_guess: bool) -> Namer:
    @cache
    def load(path: Path) -> Load | None:
        words, end = words_of_path(path, vocabulary), end_named(path, by_symbol=may_guess)
        lowest = words_of_path([part for part in path if not part.startswith("[")][-1:], vocabulary)
        names_both_ends = lowest.has(ACTIVE) and lowest.has(PASSIVE)
        is_worked_out = (
            lowest.has(*_NO_LOAD) or words.has("mean", "area") or (words.has("design") and not words.has("actual"))
        )
        if names_both_ends or is_worked_out or words.dimension not in ("", *LOADS):
            return None
        if not words.dimension and (words.has(*_NO_LOAD_WITHOUT_A_UNIT, "derived") or not (end or words.has("force"))):
            return None
        # Forces before pressures, cells before gauges, and corrected values before raw ones.
        rank = (
            _BETTER.index(words.dimension),
            words.has("cell") and bool(words.dimension),
            words.has("corrected", "correction", "net"),
        )
        return Load(_ENDS[end], words.dimension, rank)

    @cache
    def could_be_a_step(path: Path) -> bool:
        words = words_of_path(path[-1:], vocabulary)
        return not words.has(*_NO_STEP) and words_of_path(path, vocabulary).dimension in ("", "share", *LOADS)

    return Namer(load, could_be_a_step, may_guess)
