"""Log and friction-test tables to their records."""

from collections.abc import Mapping

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, TextArray, any_of, known, otherwise
from stressfield.findings import say
from stressfield.intake.building.table import Table
from stressfield.intake.values.near_names import suggest_name
from stressfield.job.log import BOTH_ENDS, END_B, NO_STRAND, STAGES, FrictionTests, Log
from stressfield.job.source import Fault
from stressfield.units.catalog import INCH, unit

_MILLIMETRE, _EIGHTH_INCH = 1e-3, INCH / 8


def tendon_names(table: Table) -> TextArray:
    """A name that cannot be read stays as it was typed."""
    names = table["tendon"].copy()
    for fault in table.faults:
        if fault.column == "tendon":
            names[fault.index] = table.cells.text(fault.index, "tendon")
    return names


def read_log(table: Table, tendon: IntArray) -> Log:
    stated_end = table["end"]
    end = (stated_end == "B") * END_B + (stated_end == "both") * BOTH_ENDS
    stage = np.zeros(len(table), dtype=np.intp)
    for number, name in enumerate(STAGES):
        stage[table["stage"] == name] = number
    strand_number = otherwise(table["strand_number"], NO_STRAND).astype(np.intp)
    pull = otherwise(table["pull"], 1.0).astype(np.intp)
    typed_in = np.where(table.given("reading"), table.units["reading"], table.units["elongation"])
    in_inches = (typed_in == "in") | (typed_in == "ft")
    deviation, deviation_unit = table["site_deviation"], table.units["site_deviation"]
    is_length = deviation_unit != "%"
    return Log(
        tendon=tendon,
        strand_number=strand_number,
        end=end,
        end_stated=stated_end != "",
        pull=pull,
        stage=stage,
        jack=table["jack"],
        pressure=np.maximum(table["pressure"], 0.0),
        force=np.maximum(table["force"], 0.0),
        reading=table["reading"],
        reading_step=np.where(in_inches, _EIGHTH_INCH, _MILLIMETRE),
        elongation=_elongations(table, tendon, strand_number, pull),
        worked_elongation=table["worked_elongation"],
        elongation_basis=table["elongation_basis"],
        elongation_from=table["elongation_from"],
        elongation_includes_jack=table["elongation_includes_jack"],
        dead_end=table["dead_end"],
        measured_seating=np.abs(table["measured_seating"]),
        seated_elongation=table["seated_elongation"],
        date=table["date"],
        valid_until=table["valid_until"],
        broken_wires=table["broken_wires"],
        concrete_strength=table["concrete_strength"],
        remarks=table["remarks"],
        share=table["share"],
        target_pressure=table["target_pressure"],
        deduction=np.abs(table["deduction"]),
        site_elongation=table["site_elongation"],
        site_deviation=np.where(is_length, np.nan, deviation),
        site_difference=np.where(is_length, deviation, np.nan),
        site_verdict=table["site_verdict"],
        cells=table.cells,
        faults=tuple(table.faults),
    )


def _elongations(table: Table, tendon: IntArray, strand_number: IntArray, number: IntArray) -> FloatArray:
    """A sheet's own result with no readings or elongations beside it is simply the logged elongation."""
    elongation, worked = table["elongation"], table["worked_elongation"]
    if np.isnan(worked).all():
        return elongation
    pull = np.unique(np.column_stack([tendon, strand_number, number]), axis=0, return_inverse=True)[1].ravel()
    is_measured = any_of(pull, known(elongation) | known(table["reading"]), len(table))[pull]
    is_mean_of_strands = (strand_number == NO_STRAND) & np.isin(tendon, tendon[strand_number != NO_STRAND])
    return np.where(is_measured | is_mean_of_strands, elongation, worked)


def read_tests(table: Table, tendons: Mapping[str, int]) -> FrictionTests:
    names = tendon_names(table)
    tendon = np.array([tendons.get(name, -1) for name in names], dtype=np.intp)
    faults = list(table.faults)
    is_a_reading = table.given("p1") | table.given("p2") | table.given("elongation")
    for name in dict.fromkeys(names[(tendon < 0) & is_a_reading]):
        rows = np.flatnonzero(names == name)
        advice = suggest_name(name, tendons) or say("advice.add_with_shape")
        problem = say("bad_cell.unknown_tendon", table.cells.span(rows), name=name, advice=advice)
        faults.append(Fault(int(rows[0]), "tendon", problem))
    return FrictionTests(
        tendon=tendon,
        cycle=table["cycle"],
        active=(table["active"] == "B") * END_B,
        value=np.maximum(np.column_stack([table["p1"], table["p2"]]), 0.0),
        is_pressure=np.column_stack([_is_pressure(table, "p1"), _is_pressure(table, "p2")]),
        is_cell=np.column_stack([table["sensor_1"], table["sensor_2"]]) == "cell",
        jack=np.column_stack([table["jack_1"], table["jack_2"]]),
        elongation=table["elongation"],
        date=table["date"],
        excluded=table["exclude"] == "yes",
        anchorage=table["anchorage"],
        equipment=table["equipment"],
        length=table["length"],
        angle=table["angle"],
        cells=table.cells,
        faults=tuple(faults),
    )


def _is_pressure(table: Table, column: str) -> BoolArray:
    symbols = table.units[column]
    pressures = [symbol for symbol in set(symbols) - {""} if unit(symbol).dimension == "pressure"]
    return np.isin(symbols, pressures) & known(table[column])
