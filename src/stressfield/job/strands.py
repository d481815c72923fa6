"""Which tendons are stressed strand by strand, and whether the force that they call for is one strand's."""

from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, known, largest_of, otherwise, pick
from stressfield.job.jacks import Jacks
from stressfield.job.log import LOAD, NO_STRAND, Log
from stressfield.job.source import ImplausibleForce
from stressfield.job.tendons import JACKING_STRESS, Tendons

# N: the smallest strand in use is jacked to more than the first, and a 15.7 mm strand breaks below the second.
STRAND_FORCE = (60e3, 300e3)


def numbered_strands(log: Log) -> tuple[IntArray, IntArray]:
    """The tendon and the number of every strand that the log names, in that order."""
    numbered = log.strand_number != NO_STRAND
    pairs = np.unique(np.column_stack([log.tendon[numbered], log.strand_number[numbered]]), axis=0)
    return pairs[:, 0], pairs[:, 1]


def settle_strands(tendons: Tendons, log: Log, jacks: Jacks) -> Tendons:
    """The schedule, with the strand count and the whole force of each tendon that is stressed strand by strand."""
    on_record = np.bincount(numbered_strands(log)[0], minlength=len(tendons))
    by_strand = (on_record > 0) | (tendons.planned_by_strand & (tendons.strands > 1))
    unsettled = by_strand & ~tendons.by_strand
    if not unsettled.any():
        return tendons
    strands = np.where(unsettled & ~tendons.strands_stated, on_record, tendons.strands)
    is_one_strands = unsettled & _is_one_strands(tendons, strands, _highest_force(tendons, log, jacks))
    times = np.where(is_one_strands, strands, 1.0)
    forces = {column: getattr(tendons, column) * times for column in ("jack_force", "jack_force_b", "overstress_force")}
    plausible = {column: unsettled & _suits_a_strand(tendons, force / strands) for column, force in forces.items()}
    faults = tuple(
        fault
        for fault in tendons.faults
        if not (isinstance(fault, ImplausibleForce) and plausible[fault.column][fault.index])
    )
    return replace(
        tendons,
        by_strand=by_strand,
        strands=strands,
        jack_force=forces["jack_force"],
        jack_force_b=forces["jack_force_b"],
        overstress_force=forces["overstress_force"],
        faults=faults,
    )


def _is_one_strands(tendons: Tendons, strands: FloatArray, logged: FloatArray) -> BoolArray:
    """The steel decides before the log does: four strands pulled to 25 % look like a tendon's force shared out."""
    force = tendons.jack_force
    has_area = known(np.fmax(tendons.strand_area, tendons.actual_strand_area))
    nearer_to_logged = logged > force / np.sqrt(strands)
    return np.select(
        [has_area, force / strands < STRAND_FORCE[0], known(logged)],
        [_suits_a_strand(tendons, force), True, nearer_to_logged],
        force <= STRAND_FORCE[1],
    )


def _suits_a_strand(tendons: Tendons, force: FloatArray) -> BoolArray:
    stress = force / otherwise(tendons.strand_area, tendons.actual_strand_area)
    return (stress >= JACKING_STRESS[0]) & (stress <= np.fmin(tendons.tensile_strength, JACKING_STRESS[1]))


def _highest_force(tendons: Tendons, log: Log, jacks: Jacks) -> FloatArray:
    """The highest force on any one strand of each tendon, as logged or from its pressure."""
    names = np.where(log.jack != "", log.jack, tendons.jack[log.tendon])
    certificate = jacks.find(np.where(names != "", names, jacks.only_one), log.date[:, 0])
    force = otherwise(log.force, pick(jacks.slope, certificate) * log.pressure + pick(jacks.intercept, certificate))
    return largest_of(log.tendon, np.where(log.stage == LOAD, force, np.nan), len(tendons))
