"""The profiles table to segments of length and angle."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, any_of, indices, known, number_names, otherwise
from stressfield.findings import Statement, say
from stressfield.intake.building.segment_friction import segment_friction
from stressfield.intake.building.table import Table, UnusableError
from stressfield.intake.schema.tables import TENDON_FIELDS
from stressfield.mechanics.ducts import Shapes
from stressfield.mechanics.geometry import GeometryError, Piece, Point, segments, trace

_MOST_POINTS = 2000
_STEEPEST = 20.0  # rise over run between two points


@dataclass(frozen=True)
class Profiles:
    index: dict[str, int]
    shapes: Shapes
    faults: dict[int, list[Statement]]
    elevations: dict[str, list[Piece]]


def read_profiles(table: Table) -> Profiles:
    names, owner = number_names(table["profile"])
    faults: dict[int, list[Statement]] = {}
    for fault in table.faults:
        faults.setdefault(owner[fault.index], []).append(fault.problem)

    is_point = table.given("x") | table.given("y") | table.given("z")
    of_points = any_of(owner, is_point, len(names))
    is_segment = ~of_points[owner]
    mixed = ~is_segment & (table.given("length") | table.given("angle"))
    _note(faults, table, owner, mixed, "length", "bad_cell.segment_among_points")
    _note(faults, table, owner, is_segment & ~table.given("length"), "length", "bad_cell.segment_without_length")
    _note(faults, table, owner, is_segment & ~table.given("angle"), "angle", "bad_cell.segment_without_angle")

    owners, lengths = [owner[is_segment]], [table["length"][is_segment]]
    angles = [np.hypot(table["angle"], otherwise(table["plan_angle"], 0.0))[is_segment]]
    coefficients, problems = segment_friction(table)
    for row, problem in problems:
        faults.setdefault(owner[row], []).append(problem)
    own = [coefficients[is_segment]]
    elevations: dict[str, list[Piece]] = {}
    point_rows = np.flatnonzero(~is_segment)[np.argsort(owner[~is_segment], kind="stable")]
    for rows in np.split(point_rows, Groups.by(owner[point_rows]).start)[1:]:
        profile = owner[rows[0]]
        length, angle, friction = np.full(1, np.nan), np.full(1, np.nan), np.full((1, 2), np.nan)
        try:
            if profile not in faults:
                elevation, plan = _from_points(table, rows)
                *shape, x = segments(elevation, plan)
                friction, (length, angle) = _friction_at(table, rows, coefficients, x), shape
                elevations |= {names[profile]: elevation} if elevation else {}
        except UnusableError as error:
            faults[profile] = [error.problem]
        owners.append(np.full(len(length), profile))
        lengths.append(length)
        angles.append(angle)
        own.append(friction)

    order = np.argsort(np.concatenate(owners), kind="stable")
    counts = np.bincount(np.concatenate(owners), minlength=len(names))
    shapes = Shapes(counts, *(np.concatenate(values)[order] for values in (lengths, angles, own)))
    for column, symbol, dimension, total in (
        ("length", "m", "length", shapes.total(shapes.length)),
        ("angle", "rad", "angle", shapes.total(shapes.angle)),
    ):
        span = TENDON_FIELDS[column].ranges[dimension]
        for profile in indices((total < span.low) | (total > span.high)):
            cells = table.cells.span(np.flatnonzero(owner == profile))
            values = {"quantity": column, "profile": names[profile], "total": total[profile], "unit": symbol}
            faults.setdefault(int(profile), []).append(say("bad_cell.implausible_profile", cells, **values))
    return Profiles({name: index for index, name in enumerate(names) if name}, shapes, faults, elevations)


def _note(
    faults: dict[int, list[Statement]], table: Table, owner: IntArray, rows: BoolArray, column: str, key: str
) -> None:
    for row in indices(rows):
        faults.setdefault(owner[row], [say(key, table.cells.where(row, column))])


def _friction_at(table: Table, rows: IntArray, coefficients: FloatArray, x: FloatArray) -> FloatArray:
    """μ and K at those stations of a profile of points. A point's values hold from the point before it."""
    in_plan, has_own = table["view"][rows] == "plan", known(coefficients[rows]).any(axis=1)
    if (has_own & in_plan).any() and (has_own & ~in_plan).any():
        raise UnusableError(say("bad_cell.friction_in_both_views", table.cells.span(rows[has_own])))
    points = rows[in_plan == in_plan[has_own.argmax()]]
    if not known(coefficients[points[-1]]).any() and known(coefficients[points[0]]).any():
        raise UnusableError(say("bad_cell.friction_at_first_point", table.cells.where(points[0])))
    return coefficients[points[np.searchsorted(table["x"][points], x).clip(1, len(points) - 1)]]


def _from_points(table: Table, rows: IntArray) -> tuple[list[Piece], list[Piece]]:
    if len(rows) > _MOST_POINTS:
        raise UnusableError(say("bad_cell.too_many_points", table.cells.span(rows), most=_MOST_POINTS))
    in_plan = table["view"][rows] == "plan"
    elevation_rows, plan_rows = rows[~in_plan], rows[in_plan]
    with_offset = elevation_rows[~np.isnan(table["z"][elevation_rows])]
    if len(plan_rows) and np.any(table["z"][with_offset] != 0):
        raise UnusableError(say("bad_cell.two_plans", table.cells.span(with_offset)))
    elevation = _view(table, elevation_rows, "y")
    if len(plan_rows):
        plan = _view(table, plan_rows, "y" if np.isnan(table["z"][plan_rows]).all() else "z")
    else:
        plan = _view(table, elevation_rows, "z") if len(with_offset) else []
    if elevation and plan and (plan[0].start > elevation[0].start + 1e-3 or plan[-1].stop < elevation[-1].stop - 1e-3):
        raise UnusableError(say("bad_cell.plan_too_short", table.cells.span(plan_rows)))
    return elevation, plan


def _view(table: Table, rows: IntArray, offset: str) -> list[Piece]:
    if not len(rows):
        return []
    for column in ("x", offset):
        if (empty := rows[np.isnan(table[column][rows])]).size:
            raise UnusableError(say("bad_cell.point_incomplete", table.cells.where(empty[0], column), column=column))
    columns = (table[name][rows].tolist() for name in ("x", offset, "shape", "radius", "inflection"))
    try:
        pieces = trace([Point(*values) for values in zip(*columns, strict=True)])
    except GeometryError as error:
        raise UnusableError(table.problem(rows[error.point], error.field, error.problem.key)) from None
    steep = np.flatnonzero(np.abs(np.diff(table[offset][rows])) > _STEEPEST * np.diff(table["x"][rows]))
    if steep.size:
        raise UnusableError(table.problem(rows[steep[0] + 1], offset, "bad_cell.too_steep", offset=offset))
    return pieces
