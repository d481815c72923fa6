"""The jacks table to one straight line for each certificate."""

from collections.abc import Collection
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, IntArray, indices, known, otherwise, texts
from stressfield.findings import Statement, say
from stressfield.intake.building.certificate_life import last_days
from stressfield.intake.building.table import Table, UnusableError
from stressfield.job.jacks import Jacks
from stressfield.units.catalog import unit

_OFF_THE_LINE = 0.02  # of the certificate's top force
_EFFICIENCY = (0.8, 1.03)  # a gauge that reads low can put a certificate just over its ram's area


class _Line(NamedTuple):
    slope: float = nan
    intercept: float = 0.0
    efficiency: float = nan
    bare: bool = False
    highest_force: float = nan


def read_jacks(table: Table, listed_in: Collection[str]) -> Jacks:
    """`listed_in` names the sheets that are jacks tables; the other rows come from the titles of forms."""
    names = table["jack"]
    dates = table["calibrated"]
    certificates: dict[tuple[str, float], list[int]] = {}
    for row in indices(names != ""):
        certificates.setdefault((names[row], otherwise(dates[row], -np.inf)[0]), []).append(int(row))
    for name, day in list(certificates):
        dated = [key for key in certificates if key[0] == name and key[1] > -np.inf]
        if day == -np.inf and len(dated) == 1:
            certificates[dated[0]] += certificates.pop((name, day))
    ordered = [np.array(certificates[key]) for key in sorted(certificates, key=lambda key: key[1])]

    lines, grips, faults = [], [], list[Statement | str]()
    for rows in ordered:
        line, grip, fault = _Line(), nan, _bad_cells(table, rows)
        try:
            if not fault:
                same_jack = np.flatnonzero(names == names[rows[0]])
                grip = _one(table, rows if table.given("grip_length")[rows].any() else same_jack, "grip_length")
                line = _line(table, rows)
        except UnusableError as error:
            fault = error.problem
        lines.append(line)
        grips.append(grip)
        faults.append(fault)
    first = np.array([rows[0] for rows in ordered], dtype=np.intp)
    slope, intercept, efficiency, bare, highest_force = np.array(lines, dtype=float).reshape(-1, len(_Line._fields)).T
    return Jacks(
        name=names[first],
        slope=slope,
        intercept=intercept,
        efficiency=efficiency,
        bare=bare > 0,
        highest_force=highest_force,
        grip_length=np.array(grips),
        calibrated=dates[first],
        valid_until=np.array([_last_day(table, rows) for rows in ordered]).reshape(-1, 2),
        where=texts([table.cells.span(rows) for rows in ordered]),
        fault=np.array(faults, dtype=object),
        listed=np.array(
            [table.cells.sheets[table.cells.sheet[rows].min()].label in listed_in for rows in ordered], dtype=bool
        ),
    )


def _bad_cells(table: Table, rows: IntArray) -> Statement | str:
    """All of a certificate's bad cells as one statement; "" if it has none."""
    problems = tuple(fault.problem for fault in table.faults if fault.index in rows)
    return say("bad_cell.several", problems=problems) if problems else ""


def _last_day(table: Table, rows: IntArray) -> FloatArray:
    """Of several last days for one certificate, the earliest counts."""
    calibrated = np.fmin.reduce(table["calibrated"][rows], axis=0, keepdims=True)
    by_period = last_days(calibrated, np.fmin.reduce(table["valid_for"][rows], keepdims=True))
    return np.fmin.reduce([*table["valid_until"][rows], *by_period], axis=0)


def _one(table: Table, rows: IntArray, column: str) -> float:
    given = rows[known(table[column][rows])]
    for row in given[1:]:
        if not np.isclose(table[column][row], table[column][given[0]], rtol=1e-6, atol=0):
            other_cell = table.cells.where(given[0], column)
            raise UnusableError(table.problem(row, column, "bad_cell.jack_disagrees", other_cell))
    return float(table[column][given[0]]) if len(given) else nan


def _line(table: Table, rows: IntArray) -> _Line:
    area, efficiency = _one(table, rows, "ram_area"), _one(table, rows, "efficiency")
    points = rows[known(table["pressure"][rows]) | known(table["force"][rows])]
    stated = not isnan(_one(table, rows, "slope"))
    if not (stated or len(points)):
        bare = isnan(efficiency)
        return _Line(area * (1.0 if bare else efficiency), 0.0, efficiency, bare and not isnan(area))
    line = _stated_line(table, rows) if stated else _fitted_line(table, points)
    line = line._replace(highest_force=float(np.fmax.reduce(table["force"][rows])))
    _require_points_on(line, table, points)
    if isnan(area):
        return line._replace(efficiency=efficiency)
    efficiency = line.slope / area
    if not _EFFICIENCY[0] <= efficiency <= _EFFICIENCY[1]:
        raise UnusableError(say("bad_cell.implausible_efficiency", table.cells.span(rows), efficiency=efficiency))
    return line._replace(efficiency=min(efficiency, 1.0))


def _dimension(table: Table, rows: IntArray, column: str) -> str:
    given = rows[known(table[column][rows])]
    return unit(table.units[column][given[0]]).dimension if len(given) else ""


def _stated_line(table: Table, rows: IntArray) -> _Line:
    slope, intercept = _one(table, rows, "slope"), _one(table, rows, "intercept")
    if _dimension(table, rows, "slope") == "pressure/force":
        slope = 1 / slope
    if _dimension(table, rows, "intercept") == "pressure":
        intercept *= -slope
    return _Line(slope, 0.0 if isnan(intercept) else intercept)


def _fitted_line(table: Table, points: IntArray) -> _Line:
    pressure, force = table["pressure"][points], table["force"][points]
    if (half := points[np.isnan(pressure + force)]).size:
        raise UnusableError(say("bad_cell.certificate_point_incomplete", table.cells.span(half)))
    if np.ptp(force) == 0 or np.ptp(pressure) == 0:
        raise UnusableError(say("bad_cell.one_certificate_point", table.cells.span(points)))
    # The laboratory sets the force and reads the gauge, so the scatter is in the pressure.
    per_force, at_no_force = np.polyfit(force, pressure, 1)
    if not 1 <= per_force <= 2e3:
        raise UnusableError(say("bad_cell.implausible_jack", table.cells.span(points)))
    return _Line(1 / per_force, -at_no_force / per_force)


def _require_points_on(line: _Line, table: Table, points: IntArray) -> None:
    off = np.nan_to_num(np.abs(line.slope * table["pressure"][points] + line.intercept - table["force"][points]))
    if len(points) and off.max() > _OFF_THE_LINE * line.highest_force:
        raise UnusableError(table.problem(points[off.argmax()], "pressure", "bad_cell.off_the_certificate"))
