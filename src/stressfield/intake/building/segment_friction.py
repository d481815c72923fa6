"""The friction that a profile gives for single segments, as on external tendons and in mixed ducts."""

import numpy as np

from stressfield.arrays import FloatArray, indices, otherwise
from stressfield.findings import Statement
from stressfield.intake.building.table import Table
from stressfield.intake.values.near_names import suggest_name
from stressfield.job.facts import fact_name, facts
from stressfield.units.parsing import parse_quantity

_COLUMNS = ("mu", "wobble")


def segment_friction(table: Table) -> tuple[FloatArray, list[tuple[int, Statement]]]:
    """μ and K [1/m] for each row of the profiles table, NaN where it gives none; and the rows that cannot be used."""
    problems: list[tuple[int, Statement]] = []
    of_duct = np.full((len(table), 2), np.nan)
    for typed in sorted(set(table["duct"]) - {""}):
        entry = facts("ducts").get(fact_name("ducts", typed) or "", {})
        values = [entry.get(column) for column in _COLUMNS]
        of_duct[table["duct"] == typed] = [_single_value(value) for value in values]

    mu = otherwise(table["mu"], of_duct[:, 0])
    wobble = otherwise(
        table["wobble"], np.where(table.given("wobble_angle"), mu * table["wobble_angle"], of_duct[:, 1])
    )
    for row in indices(table.given("wobble_angle") & (table.given("wobble") | np.isnan(mu))):
        problems.append((row, table.problem(row, "wobble_angle", "bad_cell.wobble_angle_needs_mu")))
    # The tendon's own coefficients are for another duct, so they must not fill a gap.
    lacks_mu = np.isnan(mu) & ((table["angle"] != 0) | (otherwise(table["plan_angle"], 0.0) != 0))
    for row in indices(table.given("duct") & (lacks_mu | (np.isnan(wobble) & (table["length"] != 0)))):
        duct = table["duct"][row]
        advice = None if fact_name("ducts", duct) else suggest_name(duct, facts("ducts"))
        problems.append((row, table.problem(row, "duct", "bad_cell.duct_without_friction", advice=advice)))
    return np.column_stack([mu, wobble]), problems


def _single_value(value: object) -> float:
    """NaN where the duct's source gives a range, or nothing."""
    return parse_quantity(str(value)).si if isinstance(value, str | int | float) else np.nan
