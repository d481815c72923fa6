"""The limits that a sheet states for the wedge draw-in and the lift-off, and the records that miss them."""

from collections.abc import Iterator, Sequence

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, indices
from stressfield.intake.extract.typed_values import Observed
from stressfield.intake.schema.tables import MAX_SEATING, MIN_LIFTOFF
from stressfield.intake.structure.frame import Frame
from stressfield.intake.words.headings import dimension_of
from stressfield.job.notices import Hold, Topic, notice
from stressfield.job.rules import ROUNDING


def own_limit_holds(frame: Frame, observed: Sequence[Observed]) -> Iterator[Hold]:
    """Of several limits for one value, the strictest counts."""
    for each in observed:
        if each.meaning.column == "measured_seating":
            yield from _seating_holds(frame, each, draw_in_limits(frame, observed))
        elif each.meaning.column == "liftoff":
            for limit in (one for one in observed if one.meaning.column == MIN_LIFTOFF):
                yield from _liftoff_holds(frame, each, limit)


def draw_in_limits(frame: Frame, observed: Sequence[Observed]) -> FloatArray:
    """For each record, the lowest that a cell or a note gives [m]; NaN if none does."""
    design = next((each.column.values for each in observed if each.meaning.column == "seating"), np.nan)
    limits = [_greatest(each, design) for each in observed if each.meaning.column == MAX_SEATING]
    return np.fmin.reduce([np.full(len(frame), np.nan), *limits])


def _greatest(limit: Observed, design: FloatArray | float) -> FloatArray:
    """A limit such as ±2 mm is about the design's draw-in."""
    is_a_tolerance = np.array([text.startswith(("±", "+")) for text in limit.series.texts], dtype=bool)
    return np.where(is_a_tolerance, design + limit.column.values, limit.column.values)


def _seating_holds(frame: Frame, draw_in: Observed, limits: FloatArray) -> Iterator[Hold]:
    for record in indices(np.abs(draw_in.column.values) > limits + ROUNDING):
        values = {"text": draw_in.series.texts[record], "limit_mm": float(1000 * limits[record])}
        cell = draw_in.series.cell(record, frame.grid.label)
        yield Hold(record, notice(Topic.HOLD, "over_own_seating_limit", cell, **values))


def _liftoff_holds(frame: Frame, liftoff: Observed, limit: Observed) -> Iterator[Hold]:
    is_alike = _is_a_pressure(liftoff) == _is_a_pressure(limit)
    for record in indices(is_alike & (liftoff.column.values < limit.column.values * (1 - ROUNDING))):
        values = {"text": liftoff.series.texts[record], "other": limit.series.texts[record]}
        cell = liftoff.series.cell(record, frame.grid.label)
        yield Hold(record, notice(Topic.HOLD, "under_own_liftoff_limit", cell, **values))


def _is_a_pressure(observed: Observed) -> BoolArray:
    units = observed.column.units
    return np.isin(units, [each for each in set(units.tolist()) if dimension_of(each) == "pressure"])
