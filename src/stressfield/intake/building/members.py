"""The members table to each tendon's concrete."""

from dataclasses import replace

import numpy as np

from stressfield.arrays import indices, number_names
from stressfield.intake.building.table import Table
from stressfield.intake.schema.specs import Kind
from stressfield.intake.schema.tables import TABLES
from stressfield.job.members import Members
from stressfield.job.notices import Notice, Topic, notice
from stressfield.job.source import Fault
from stressfield.job.tendons import Tendons

# A verdict rests on these, through the shortening in the ram's travel.
_IN_THE_TRAVEL = ("section_area", "inertia", "concrete_modulus", "tensioning", "member", "")
_ONLY_FOR_LOSSES = ("order", "relaxation", "depth")
_MOST_STRESS = 1.5e8  # no concrete carries so much
_FURTHEST = 6  # radii of gyration, from the centroid


def read_members(table: Table, tendons: Tendons) -> tuple[Members, Tendons, list[Notice]]:
    """Also returns the tendons, with the faults that bear on their verdicts and no others; and the unused rows."""
    rows: dict[str, int] = {}
    faults = list(table.faults)
    for row, name in enumerate(table["member"]):
        if rows.setdefault(name, row) != row:
            faults.append(Fault(rows[name], "member", table.problem(row, "member", "bad_cell.member_twice")))
    if len(rows) == 1 and not any(tendons.member):
        rows = {"": 0}
    row_of = np.array([rows.get(name, -1) for name in tendons.member] if rows else [-1] * len(tendons), dtype=np.intp)
    unused = [
        notice(Topic.NOT_READ, "unused_member", problem=table.problem(row, "member", "bad_cell.unused_member"))
        for row in sorted(set(rows.values()) - set(row_of.tolist()))
    ]

    fields = TABLES["members"].fields
    columns = {
        name: np.append(table[name], np.nan if each.kind is Kind.NUMBER else "")[row_of]
        for name, each in fields.items()
    }
    names, group = number_names(tendons.member)
    members = Members(
        np.where((tendons.member == "") & (row_of < 0), len(names) + np.arange(len(tendons)), group),
        row_of >= 0,
        {name: values for name, values in columns.items() if fields[name].kind is Kind.NUMBER},
        {name: values for name, values in columns.items() if fields[name].kind is not Kind.NUMBER},
        (),
    )
    faults += _impossible(table, members, tendons, row_of)
    own = [fault for fault in tendons.faults if fault.column not in _ONLY_FOR_LOSSES]
    own += [
        Fault(tendon, "section_area", fault.problem)
        for fault in faults
        if fault.column in _IN_THE_TRAVEL
        for tendon in indices(row_of == fault.index)
    ]
    problems = [
        fault.problem for fault in (*faults, *tendons.faults) if fault in faults or fault.column in _ONLY_FOR_LOSSES
    ]
    return replace(members, faults=tuple(problems)), replace(tendons, faults=tuple(own)), unused


def _impossible(table: Table, members: Members, tendons: Tendons, row_of: np.ndarray) -> list[Fault]:
    force = np.bincount(members.group, np.nan_to_num(tendons.jack_force))[members.group]
    furthest = np.fmax(np.abs(tendons.eccentricity), np.abs(tendons.end_eccentricity))
    gyration = np.sqrt(members["inertia"] / members["section_area"])
    checks = (
        (force > _MOST_STRESS * members["section_area"], "section_area", "bad_cell.section_too_small"),
        (furthest > _FURTHEST * gyration, "inertia", "bad_cell.tendon_outside_section"),
    )
    return [
        Fault(row, column, table.problem(row, column, key))
        for flagged, column, key in checks
        for row in np.unique(row_of[flagged]).tolist()
    ]
