"""Can the drawing's elongation be right? A record that agrees with a wrong value proves nothing."""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known
from stressfield.diagnosis.design_values import allowed_by_length, of_like_tendons
from stressfield.findings import Outcomes, Statement, findings_where, notes_where, say
from stressfield.job.basis import GUESSED_SEATING
from stressfield.prediction.case import Case, span
from stressfield.prediction.model import count_ends

_FAR_AWAY = 0.25


def check_against_the_shape(case: Case) -> Outcomes:
    """The drawing's value against the shape's, both on the design's coefficients."""
    tendons, design = case.job.tendons, case.design
    # A seating or a stretch in the jack that is not given is in the drawing's value, and not in the shape's.
    ends = count_ends(case.reduction.sequence)
    seating = np.where(design.basis.after_seating & np.isnan(tendons.seating), ends * GUESSED_SEATING, 0.0)
    stretch = np.where(design.basis.with_jack, case.total(case.reduction.pulls.unknown_stretch), 0.0)
    nearest = np.clip(design.drawing, design.by_shape - seating, design.by_shape + stretch)
    # With only a logged force, the drawing's value may be for another, so only a large difference counts.
    differs = np.where(
        known(tendons.jack_force), case.outside(nearest, design.drawing), _is_far(design.drawing, nearest, nearest)
    )

    def statement(tendon: int) -> Statement:
        drawing, by_shape = design.drawing[tendon], design.by_shape[tendon]
        cell = tendons.where(tendon, "design_elongation")
        return say("drawing_differs", cell, drawing=drawing, by_shape=by_shape, difference=by_shape / drawing - 1)

    yield from findings_where(differs & case.judged, statement)
    yield from notes_where(differs & _is_to_come(case) & (tendons.ends != ""), statement)


def check_without_a_shape(case: Case) -> Outcomes:
    """The drawing's value against what the tendon's length allows, and against those of like tendons."""
    tendons, drawing = case.job.tendons, case.design.drawing
    among = known(drawing + tendons.length) & np.isnan(case.design.by_shape)
    if not among.any():
        return
    allowed, usual = allowed_by_length(case), of_like_tendons(case, among)
    by_likeness = among & _is_far(drawing, usual, usual)
    differs = by_likeness | (among & _is_far(drawing, *allowed.T))

    def statement(tendon: int) -> Statement:
        column = "design_elongation" if known(tendons.design_elongation[tendon]) else "min_elongation"
        cell, length = tendons.where(tendon, column), tendons.length[tendon]
        if by_likeness[tendon]:
            return say("design_value.unlike_others", cell, drawing=drawing[tendon], length=length, usual=usual[tendon])
        return say("design_value.length", cell, drawing=drawing[tendon], length=length, allowed=span(allowed[tendon]))

    yield from findings_where(differs & case.judged, statement)
    yield from notes_where(differs & _is_to_come(case), statement)


def _is_far(value: FloatArray, low: FloatArray, high: FloatArray) -> BoolArray:
    return (value < (1 - _FAR_AWAY) * low) | (value > (1 + _FAR_AWAY) * high)


def _is_to_come(case: Case) -> BoolArray:
    return ~case.stressed & ~case.findings.blocked
