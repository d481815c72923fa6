"""A limit that a sheet states for the wedge draw-in, and the records that exceed it."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from stressfield.arrays import FloatArray, indices
from stressfield.intake.extract.typed_values import Observed
from stressfield.intake.schema.tables import MAX_SEATING
from stressfield.intake.structure.frame import Frame, Role, Series
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.notices import Hold, Topic, notice
from stressfield.job.rules import ROUNDING
from stressfield.patterns import deferred
from stressfield.units.catalog import plain
from stressfield.units.parsing import NotAQuantityError, parse_quantity

_LENGTH = deferred(r"(?<![\d.,±])(\d+/\d+|\d+(?:[.,]\d+)?)\s*(mm|мм|cm|in\b|\")?")
_BRACKETS = deferred(r"[\[(]([^\[\]()]*)[\])]")
_SENTENCE_END = deferred(r"[;。；，]|[.,]\s+(?=\D)|\s{2,}")
_USUAL_LIMITS = (0.002, 0.02)  # m


def seating_holds(
    frame: Frame, series: Sequence[Series], observed: Sequence[Observed], vocabulary: Vocabulary
) -> Iterator[Hold]:
    """The limit may have its own cell, or stand in the draw-in's heading or in a note. The lowest counts."""
    measured = [each for each in observed if each.meaning.column == "measured_seating"]
    for each in measured:
        in_its_heading = min(_in_a_heading(each, vocabulary), default=np.nan)
        limits = np.fmin(draw_in_limits(frame, series, observed, vocabulary), in_its_heading)
        for record in indices(np.abs(each.column.values) > limits + ROUNDING):
            values = {"text": each.series.texts[record], "limit_mm": float(1000 * limits[record])}
            cell = each.series.cell(record, frame.grid.label)
            yield Hold(record, notice(Topic.HOLD, "over_own_seating_limit", cell, **values))


def draw_in_limits(
    frame: Frame, series: Sequence[Series], observed: Sequence[Observed], vocabulary: Vocabulary
) -> FloatArray:
    """For each record, the lowest that a cell or a note gives [m]; NaN if none does."""
    in_cells = [each.column.values for each in observed if each.meaning.column == MAX_SEATING]
    in_notes = [limit for each in series if each.role is Role.NOTE for limit in _in_a_note(each, vocabulary)]
    return np.fmin.reduce([np.full(len(frame), min(in_notes, default=np.nan)), *in_cells])


def _in_a_heading(draw_in: Observed, vocabulary: Vocabulary) -> Iterator[float]:
    """Such as "Draw-in (max. 6 mm)"."""
    for inside in _BRACKETS.findall(plain(draw_in.series.heading)):
        yield from _limit_in(inside, draw_in.meaning.unit, vocabulary)


def _in_a_note(note: Series, vocabulary: Vocabulary) -> Iterator[float]:
    """Such as "Permissible slip 6 mm"."""
    for text in note.distinct:
        for sentence in _SENTENCE_END.split(plain(text)):
            concepts = vocabulary.words_of(sentence).concepts
            if "slip" in concepts and concepts.isdisjoint(("dead_end", "elongation")):
                yield from _limit_in(sentence, "", vocabulary)


def _limit_in(text: str, usual_unit: str, vocabulary: Vocabulary) -> Iterator[float]:
    """The one length [m] of a text that has a word or a sign for a limit."""
    lengths = _LENGTH.findall(text)
    names_a_limit = re.search("[≤<]", text) or vocabulary.words_of(text).concepts & {"tolerance", "maximum"}
    if len(lengths) != 1 or not names_a_limit:
        return
    number, unit = lengths[0]
    try:
        limit = parse_quantity(f"{number.replace(',', '.')} {unit or usual_unit}")
    except NotAQuantityError:
        return
    if limit.unit and _USUAL_LIMITS[0] <= limit.si <= _USUAL_LIMITS[1]:
        yield limit.si
