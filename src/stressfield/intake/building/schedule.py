"""The schedule: shared properties, named strands and ducts, coils and shapes, checked against each other."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, IntArray, TextArray, any_of, indices, known, otherwise, texts
from stressfield.findings import Statement, say
from stressfield.intake.building.design_basis import design_seating_basis
from stressfield.intake.building.profiles import Profiles
from stressfield.intake.building.properties import OWN_ROW, Properties
from stressfield.intake.building.stages import read_stages
from stressfield.intake.building.strand_sizes import check_strand_sizes
from stressfield.intake.building.table import Table
from stressfield.intake.schema.tables import TENDON_FIELDS
from stressfield.intake.settings import JobFile
from stressfield.intake.values.near_names import suggest_name
from stressfield.job.basis import AFTER_SEATING
from stressfield.job.facts import Entry, fact_name, facts
from stressfield.job.source import Fault, ImplausibleForce
from stressfield.job.tendons import JACKING_STRESS, Tendons
from stressfield.mechanics.ducts import Shapes
from stressfield.units.parsing import parse_quantity

_MILL_SPREAD = 0.15  # no coil differs from its nominal area or modulus by so much
_MOST_STRAIN = 0.02
_MOST_FRICTION = 5.0  # less than 1 % of the force would arrive


def read_schedule(
    table: Table,
    owner: IntArray,
    names: Sequence[str],
    copied: BoolArray,
    job_file: JobFile,
    coils: Table,
    profiles: Profiles,
) -> Tendons:
    found = Properties(table, owner, copied, len(names), job_file, bool(len(coils)))
    _check_systems(found, job_file)
    check_strand_sizes(found, table, owner, copied)
    _apply_strands(found)
    _apply_wobble_angle(found)
    _apply_ducts(found)
    _apply_coils(found, coils)
    shapes = _shapes(found, profiles)
    found["strands"][~found.given("strands")] = 1
    found["jack_loss"][~found.given("jack_loss")] = 0
    _check_together(found, shapes)
    planned_stages = read_stages(found)
    design_basis = design_seating_basis(found, table, owner, copied)
    columns = {name: found[name] for name in Tendons.__annotations__ if name in TENDON_FIELDS}
    return Tendons(
        **{**columns, "elongation_includes_jack": found["elongation_includes_jack"] == "yes"},
        name=texts(names),
        scheduled=any_of(owner, ~copied, len(names)),
        shapes=shapes,
        planned_stages=planned_stages,
        strands_stated=found.given("strands"),
        planned_by_strand=found["strand_by_strand"] == "yes",
        by_strand=np.zeros(len(names), dtype=bool),
        design_after_seating=design_basis == AFTER_SEATING,
        after_seating=found["elongation_basis"] == AFTER_SEATING,
        origins=found.origins,
        faults=tuple(found.faults),
    )


def _check_systems(found: Properties, job_file: JobFile) -> None:
    """A misspelt system would quietly take the defaults in place of its own values."""
    shared = {column for system in job_file.systems.values() for column in system}
    unknown = found.given("system") & ~np.isin(found["system"], list(job_file.systems))
    relies_on_it = np.any([found.level[column] > OWN_ROW for column in shared], axis=0)
    for tendon in indices(unknown & relies_on_it):
        name = found["system"][tendon]
        advice = suggest_name(name, job_file.systems) or say("advice.add_or_correct")
        found.refuse(tendon, "system", "bad_cell.unknown_system", name=name, advice=advice)


def _named(found: Properties, column: str, table: str) -> list[tuple[BoolArray, Entry, str]]:
    """For each entry of a built-in table that the job names: its tendons, the entry, and its citation."""
    entries = []
    for typed in sorted(set(found[column]) - {""}):
        tendons = found[column] == typed
        if name := fact_name(table, typed):
            found[column][tendons] = name
            entries.append((tendons, facts(table)[name], f"{column} {name} ({facts(table)[name]['source']})"))
    return entries


def _refuse_unknown(found: Properties, column: str, table: str, needed: BoolArray, advice_key: str) -> None:
    for tendon in indices(needed & found.given(column) & ~np.isin(found[column], list(facts(table)))):
        typed = found[column][tendon]
        advice = suggest_name(typed, facts(table)) or say(advice_key, names=tuple(facts(table)))
        found.refuse(tendon, column, "bad_cell.unknown_name", name=typed, kind=column, advice=advice)


def _apply_strands(found: Properties) -> None:
    level = found.level["strand"]
    for tendons, entry, source in _named(found, "strand", "strands"):
        area = parse_quantity(entry["area"]).si
        found.offer("strand_area", tendons, area, level, source)
        found.offer("tensile_strength", tendons, parse_quantity(entry["breaking_force"]).si / area, level, source)
    _refuse_unknown(found, "strand", "strands", found.level["strand_area"] > level, "advice.known_strand")


def _apply_wobble_angle(found: Properties) -> None:
    """Settle which of K and k each tendon has; K = μ·k follows once the ducts have given their μ."""
    level = found.level["wobble_angle"]
    for tendon in indices(found.given("wobble") & (found.level["wobble"] == level)):
        found.refuse(tendon, "wobble_angle", "bad_cell.two_wobbles")
    nearer = level < found.level["wobble"]
    where = texts([f"mu times {found.where(at, 'wobble_angle')}" if use else "" for at, use in enumerate(nearer)])
    found.offer("wobble", nearer, np.nan, level, where)


def _apply_ducts(found: Properties) -> None:
    level = found.level["duct"]
    for tendons, entry, source in _named(found, "duct", "ducts"):
        for column in ("mu", "wobble"):
            if isinstance(entry.get(column), str | int | float):
                found.offer(column, tendons, parse_quantity(str(entry[column])).si, level, source)
    free = found["duct"] == "free"
    for column in ("mu", "wobble"):
        found.offer(column, free, 0.0, OWN_ROW - 1, "a free cable")
    found.offer("angle", free, 0.0, level, "a free cable")
    from_angle = found.given("wobble") & np.isnan(found["wobble"])
    found["wobble"][from_angle] = (found["mu"] * found["wobble_angle"])[from_angle]
    _refuse_unknown(
        found, "duct", "ducts", np.maximum(found.level["mu"], found.level["wobble"]) > level, "advice.known_duct"
    )


def _apply_coils(found: Properties, coils: Table) -> None:
    if not len(coils):
        return
    rows: dict[str, int] = {}
    faults: dict[str, list[Statement]] = {}
    for fault in coils.faults:
        faults.setdefault(coils["coil"][fault.index], []).append(fault.problem)
    for row, name in enumerate(coils["coil"]):
        first = rows.setdefault(name, row)
        for column in ("strand_area", "modulus") if first != row else ():
            if not np.isclose(coils[column][row], coils[column][first], rtol=1e-9, atol=0, equal_nan=True):
                other_cell = coils.cells.where(first, column)
                faults.setdefault(name, []).append(coils.problem(row, column, "bad_cell.coil_disagrees", other_cell))
    row_of = _look_up(found["coil"], rows)
    needs_coil = found.given("coil") & (
        (found.level["actual_strand_area"] > OWN_ROW) | (found.level["actual_modulus"] > OWN_ROW)
    )
    for column in ("strand_area", "modulus"):
        where = texts([coils.cells.where(row, column) for row in range(len(coils))])[row_of]
        values = coils[column][row_of]
        found.offer(f"actual_{column}", (row_of >= 0) & known(values), values, OWN_ROW, where)
    for tendon in indices(needs_coil & (row_of < 0)):
        name = found["coil"][tendon]
        advice = suggest_name(name, rows) or say("advice.add_it")
        found.refuse(tendon, "coil", "bad_cell.unknown_coil", name=name, advice=advice)
    for name, problems in faults.items():
        for tendon in indices(needs_coil & (found["coil"] == name)):
            found.faults += [Fault(int(tendon), "coil", problem) for problem in problems]


def _look_up(names: TextArray, places: Mapping[str, int]) -> IntArray:
    return np.array([places.get(name, -1) if name else -1 for name in names], dtype=np.intp)


def _shapes(found: Properties, profiles: Profiles) -> Shapes:
    """Each tendon's segments. Afterwards its length and angle are those of its shape."""
    found.withdraw("profile", found.level["profile"] > np.maximum(found.level["length"], found.level["angle"]))
    profile = _look_up(found["profile"], profiles.index)
    for tendon in indices(found.given("profile") & (profile < 0)):
        name = found["profile"][tendon]
        advice = suggest_name(name, profiles.index) or say("advice.add_or_correct")
        found.refuse(tendon, "profile", "bad_cell.unknown_profile", name=name, advice=advice)
    for tendon in indices(np.isin(profile, list(profiles.faults))):
        found.faults += [Fault(int(tendon), "profile", problem) for problem in profiles.faults[profile[tendon]]]

    drawn = profiles.shapes
    pool = Shapes(
        np.concatenate([drawn.counts, np.ones(found.count, dtype=np.intp)]),
        np.concatenate([drawn.length, found["length"]]),
        np.concatenate([drawn.angle, found["angle"]]),
        np.concatenate([drawn.own_coefficients, np.full((found.count, 2), np.nan)]),
    )
    shapes = pool.take(np.where(profile >= 0, profile, len(drawn.counts) + np.arange(found.count)))
    # Where the tendon gives the Eurocode's k, a segment's K follows that segment's own μ.
    own_mu, own_wobble = shapes.own_coefficients.T
    k = np.where(found.level["wobble_angle"] <= found.level["wobble"], found["wobble_angle"], np.nan)
    shapes = replace(shapes, own=np.column_stack([own_mu, otherwise(own_wobble, own_mu * k[shapes.owner])]))
    for column, symbol, slack, total in (
        ("length", "m", 0.0, shapes.total(shapes.length)),
        ("angle", "rad", 0.02, shapes.total(shapes.angle)),
    ):
        stated_beside = (profile >= 0) & (found.level[column] <= found.level["profile"])
        for tendon in indices(stated_beside & (np.abs(found[column] - total) > 0.05 * total + slack)):
            values = {"quantity": column, "profile": found["profile"][tendon], "total": total[tendon], "unit": symbol}
            found.refuse(tendon, column, "bad_cell.disagrees_with_profile", **values)
        found[column][:] = total
    return shapes


def _check_together(found: Properties, shapes: Shapes) -> None:
    """Values that are each possible, and together are not."""
    area = found["strands"] * otherwise(found["strand_area"], found["actual_strand_area"])
    for column in ("jack_force", "jack_force_b", "overstress_force"):
        stress = found[column] / area
        too_high = stress > np.fmin(found["tensile_strength"], JACKING_STRESS[1])
        for tendon in indices(too_high | (stress < JACKING_STRESS[0])):
            count = found["strands"][tendon]
            values = {"count": count, "area_mm2": 1e6 * area[tendon] / count, "stress_mpa": stress[tendon] / 1e6}
            problem = say("bad_cell.implausible_force", found.where(tendon, column), **values)
            found.faults.append(ImplausibleForce(tendon, column, problem))
    impossible = {
        "overstress_force": (found["overstress_force"] < found["jack_force"], say("bad_cell.overstress_too_low")),
        "jack_force_b": (found.given("jack_force_b") & ~found.given("jack_force"), say("bad_cell.force_only_at_b")),
        "yield_strength": (found["yield_strength"] > found["tensile_strength"], say("bad_cell.yield_over_tensile")),
        "design_elongation": (
            found["design_elongation"] > _MOST_STRAIN * found["length"],
            say("bad_cell.elongation_too_long", limit=_MOST_STRAIN),
        ),
        "min_elongation": (found["min_elongation"] >= found["max_elongation"], say("bad_cell.minimum_over_maximum")),
        "mu": (
            shapes.total(shapes.friction(found["mu"], found["wobble"])) > _MOST_FRICTION,
            say("bad_cell.too_much_friction"),
        ),
    }
    for column in ("strand_area", "modulus"):
        impossible[f"actual_{column}"] = (
            np.abs(found[f"actual_{column}"] / found[column] - 1) > _MILL_SPREAD,
            say("bad_cell.far_from_design", limit=_MILL_SPREAD, quantity=column),
        )
    for column, (tendons, problem) in impossible.items():
        for tendon in indices(tendons):
            found.refuse(tendon, column, problem.key, **problem.values)
