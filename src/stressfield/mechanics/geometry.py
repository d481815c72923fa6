"""A tendon's drawn points to segments of true length and angle in three dimensions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import atan, cos, isnan, nan, sin, tan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray
from stressfield.findings import Statement, say

SHAPES = ("smooth", "straight", "to-level", "from-level", "level-to-level")

_SAMPLES = 128  # tangents along each piece; they must catch a reversal inside a spline's span
_SEGMENT_ANGLE = 0.02  # rad; within one segment the turning is taken as even
_MOST_SEGMENTS = 32


class Point(NamedTuple):
    x: float
    offset: float
    shape: str = ""  # how the tendon arrives from the point before; smooth unless a radius needs a straight
    radius: float = nan
    inflection: float = nan


class GeometryError(ValueError):
    """Points that make no tendon. `point` is the one at fault, `field` its value, and `problem` the reason."""

    def __init__(self, point: int, field: str, problem: Statement) -> None:
        super().__init__(problem.key)
        self.point, self.field, self.problem = point, field, problem


@dataclass(frozen=True)
class Piece:
    """A stretch of one view without a kink."""

    start: float
    stop: float
    slope: Callable[[FloatArray], FloatArray]


class Segments(NamedTuple):
    length: FloatArray  # m, along the tendon
    angle: FloatArray  # rad
    x: FloatArray  # m, at the middle


def trace(points: Sequence[Point]) -> list[Piece]:
    """The curve through one view's points."""
    if len(points) < 2:
        raise GeometryError(0, "x", say("bad_cell.only_point"))
    shapes = [_arrival(points, index) for index in range(1, len(points))]
    spans: list[list[Piece]] = [
        [] if shape == "smooth" else _span(points, index + 1, shape) for index, shape in enumerate(shapes)
    ]
    for smooth, run in groupby(range(len(shapes)), key=lambda index: shapes[index] == "smooth"):
        if smooth:
            indices = list(run)
            first, last = indices[0], indices[-1] + 1
            entry = _slope_at(spans[first - 1][-1], points[first].x) if first else nan
            leaving = _slope_at(spans[last][0], points[last].x) if last < len(spans) else nan
            spans[first:last] = [[piece] for piece in _spline(points[first : last + 1], entry, leaving)]
    for index, point in enumerate(points):
        if point.radius > 0:
            _round_corner(points, spans, index)
    return [piece for span in spans for piece in span if piece.stop > piece.start]


def segments(elevation: Sequence[Piece], plan: Sequence[Piece]) -> Segments:
    """The segments of a profile, kinks included. Either view may be empty."""
    extent = elevation or plan
    start, stop = extent[0].start, extent[-1].stop
    inner = {piece.start for piece in (*elevation, *plan) if start < piece.start < stop}
    stations = np.array([start, *sorted(inner), stop])
    x = np.linspace(stations[:-1], stations[1:], _SAMPLES + 1, axis=1)
    tangent = np.stack([np.ones_like(x), _slopes(elevation, x), _slopes(plan, x)], axis=-1)
    stretch = np.linalg.norm(tangent, axis=-1)
    tangent /= stretch[..., None]
    run = np.diff(x) * (stretch[:, 1:] + stretch[:, :-1]) / 2
    turn = _between(tangent[:, :-1], tangent[:, 1:])
    kinks = np.append(_between(tangent[:-1, -1], tangent[1:, 0]), 0.0)

    lengths, angles, middles = [], [], []
    for piece_x, piece_run, piece_turn, kink in zip(x, run, turn, kinks, strict=True):
        parts = int(min(np.ceil(piece_turn.sum() / _SEGMENT_ANGLE), _MOST_SEGMENTS)) or 1
        cuts = np.arange(parts) * _SAMPLES // parts
        lengths.append(np.add.reduceat(piece_run, cuts))
        angles.append(np.add.reduceat(piece_turn, cuts))
        middles.append((piece_x[cuts] + piece_x[np.append(cuts[1:], _SAMPLES)]) / 2)
        if kink > 1e-9:
            middles.append(piece_x[-1:])
            lengths.append(np.zeros(1))
            angles.append(np.array([kink]))
    return Segments(np.concatenate(lengths), np.concatenate(angles), np.concatenate(middles))


def slopes_along(view: Sequence[Piece], shares: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The station and the slope at those shares of a view's own length."""
    x = np.linspace([piece.start for piece in view], [piece.stop for piece in view], _SAMPLES + 1, axis=1)
    slope = _slopes(view, x).ravel()
    x, stretch = x.ravel(), np.hypot(1, slope)
    run = np.append(0, np.cumsum(np.diff(x) * (stretch[1:] + stretch[:-1]) / 2))
    return np.interp(shares * run[-1], run, x), np.interp(shares * run[-1], run, slope)


def _between(first: FloatArray, second: FloatArray) -> FloatArray:
    return 2 * np.arcsin(np.linalg.norm(second - first, axis=-1) / 2)


def _slopes(view: Sequence[Piece], x: FloatArray) -> FloatArray:
    if not view:
        return np.zeros_like(x)
    pieces = np.searchsorted([piece.start for piece in view[1:]], x[:, _SAMPLES // 2])
    return np.array([view[piece].slope(row) for piece, row in zip(pieces, x, strict=True)])


def _slope_at(piece: Piece, x: float) -> float:
    return float(piece.slope(np.array(x)))


def _arrival(points: Sequence[Point], index: int) -> str:
    before, point = points[index - 1], points[index]
    if point.x <= before.x:
        raise GeometryError(index, "x", say("bad_cell.point_out_of_order"))
    if not (point.radius > 0 or before.radius > 0):
        return point.shape or "smooth"
    if point.shape not in ("", "straight"):
        raise GeometryError(index, "shape", say("bad_cell.curve_meets_radius"))
    return "straight"


def _parabola(start: float, stop: float, entry: float, leaving: float) -> Piece:
    return Piece(start, stop, lambda x: entry + (leaving - entry) * (x - start) / (stop - start))


def _span(points: Sequence[Point], index: int, shape: str) -> list[Piece]:
    before, point = points[index - 1], points[index]
    chord = (point.offset - before.offset) / (point.x - before.x)
    if shape != "level-to-level":
        entry, leaving = {"straight": (1, 1), "to-level": (2, 0), "from-level": (0, 2)}[shape]
        return [_parabola(before.x, point.x, entry * chord, leaving * chord)]
    from_high = (point.x - before.x) / 2 if isnan(point.inflection) else point.inflection
    if not 0 < from_high < point.x - before.x:
        raise GeometryError(index, "inflection", say("bad_cell.inflection_outside_span"))
    turn = point.x - from_high if chord > 0 else before.x + from_high
    return [_parabola(before.x, turn, 0, 2 * chord), _parabola(turn, point.x, 2 * chord, 0)]


def _round_corner(points: Sequence[Point], spans: list[list[Piece]], index: int) -> None:
    if index in (0, len(points) - 1):
        raise GeometryError(index, "radius", say("bad_cell.radius_at_an_end"))
    corner, radius = points[index].x, points[index].radius
    before, after = spans[index - 1][-1], spans[index][0]
    entry, leaving = atan(_slope_at(before, corner)), atan(_slope_at(after, corner))
    reach = radius * tan(abs(leaving - entry) / 2)
    start, stop = corner - reach * cos(entry), corner + reach * cos(leaving)
    if start < before.start - 1e-9 or stop > after.stop + 1e-9:
        raise GeometryError(index, "radius", say("bad_cell.radius_too_large"))
    curvature = (1 if leaving > entry else -1) / radius
    arc = Piece(start, stop, lambda x: np.tan(np.arcsin(sin(entry) + curvature * (x - start))))
    spans[index - 1][-1:] = [Piece(before.start, start, before.slope), arc]
    spans[index][0] = Piece(stop, after.stop, after.slope)


def _spline(points: Sequence[Point], entry: float, leaving: float) -> list[Piece]:
    """A cubic spline that takes up its neighbours' slopes, and is not-a-knot at a free (NaN) end.

    Points on one parabola or one cubic give that curve exactly. It is solved here because importing
    scipy's takes longer than checking a whole shift.
    """
    x = np.array([point.x for point in points])
    run = np.diff(x)
    chord = np.diff([point.offset for point in points]) / run
    count = len(x)
    system, known = np.zeros((count, count)), np.zeros(count)
    for i in range(1, count - 1):
        system[i, i - 1 : i + 2] = run[i], 2 * (run[i - 1] + run[i]), run[i - 1]
        known[i] = 3 * (run[i] * chord[i - 1] + run[i - 1] * chord[i])
    conditions = count + (not isnan(entry)) + (not isnan(leaving))
    for row, inward, slope in ((0, 1, entry), (-1, -1, leaving)):
        inner = row + inward
        if not isnan(slope) or conditions == 2:
            system[row, row], known[row] = 1, chord[row] if isnan(slope) else slope
        elif conditions == 3:  # too few for a cubic, so this span is a parabola
            system[row, [row, inner]], known[row] = 1, 2 * chord[row]
        else:
            near, next_ = run[row], run[inner]
            system[row, [row, inner]] = next_, near + next_
            known[row] = ((3 * near + 2 * next_) * next_ * chord[row] + near**2 * chord[inner]) / (near + next_)
    slopes = np.linalg.solve(system, known)
    return [
        _cubic(start, stop, first, second, mean)
        for (start, stop), (first, second), mean in zip(pairwise(x), pairwise(slopes), chord, strict=True)
    ]


def _cubic(start: float, stop: float, entry: float, leaving: float, chord: float) -> Piece:
    def slope(x: FloatArray) -> FloatArray:
        t = (x - start) / (stop - start)
        return entry * (1 - t) + leaving * t + 3 * (2 * chord - entry - leaving) * t * (1 - t)

    return Piece(float(start), float(stop), slope)
