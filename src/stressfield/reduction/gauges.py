"""Gauge pressure to force, through each jack's certificate."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import (
    BoolArray,
    Columns,
    FloatArray,
    IntArray,
    TextArray,
    any_of,
    known,
    largest_of,
    otherwise,
    pick,
    ratio,
    texts,
)
from stressfield.errors import nearest_name
from stressfield.findings import Effect, Outcome, Outcomes, Statement, assumed, findings_where, say
from stressfield.job.jacks import Jacks
from stressfield.job.job import Job
from stressfield.job.log import Log
from stressfield.job.names import squashed

_DISAGREE = 0.02  # of the tendon's force, between a logged force and its pressure's
_RAM_FRICTION = 0.08  # of the force: the most that a ram loses, which its nominal area does not allow for
_USUAL_RAM_FRICTION = 0.04
_BEYOND_CERTIFICATE = 1.1


@dataclass(frozen=True)
class Gauges(Columns):
    """One entry for each row of the log."""

    force: FloatArray  # NaN where none is logged and no certificate gives one
    jack: TextArray
    certificate: IntArray  # -1 where there is none
    bare: BoolArray  # the ram's friction is still in the force
    unknown_table: BoolArray  # whether it is cannot be told
    assumed_table: BoolArray  # it is taken as bare, but may be from the table of a jack that the log does not name


def to_force(jacks: Jacks, certificate: IntArray, pressure: FloatArray) -> FloatArray:
    return np.maximum(pick(jacks.slope, certificate) * pressure + pick(jacks.intercept, certificate), 0.0)


def force_today(jacks: Jacks, name: str, pressure: float) -> float:
    """On that jack's latest certificate."""
    return float(to_force(jacks, jacks.find(texts([name]), np.full(1, np.nan)), np.array([pressure]))[0])


def _is_misspelt(name: TextArray, jacks: Jacks) -> BoolArray:
    """Such as J-1 for J1, whose certificate would else go unchecked."""
    listed = set(map(squashed, jacks.name[jacks.listed])) - {""}
    return np.isin(name, [each for each in set(name) if squashed(each) in listed])


def read_gauges(job: Job) -> tuple[Gauges, list[Outcome]]:
    """Each row's force, and what is wrong with or assumed of its jack."""
    log, jacks = job.log, job.jacks
    name = jacks.used(log.jack, job.tendons.jack[log.tendon])
    named = (log.jack != "") | (job.tendons.jack != "")[log.tendon]
    certificate = jacks.find(name, log.date[:, 0])
    converted = to_force(jacks, certificate, log.pressure)
    nominal = np.append(jacks.bare, False)[certificate]
    outranks = _logged_over_nominal(log, certificate, np.where(nominal, converted, np.nan))
    is_logged = known(outranks)
    outranks = otherwise(outranks, _called_over_nominal(job, certificate, np.where(nominal, converted, np.nan)))
    force = np.where(known(outranks), otherwise(log.force, converted * outranks), otherwise(converted, log.force))

    has_table = known(pick(jacks.slope, certificate)) & np.isnan(outranks)
    # A force that is logged with no jack is a bare gauge force, though it may have come through the only jack's table.
    unattributed = ~(named | known(converted))
    bare = (nominal & np.isnan(outranks)) | unattributed
    gauges = Gauges(force, name, certificate, bare, ~bare & ~has_table, unattributed & has_table & ~nominal)
    beyond = converted > _BEYOND_CERTIFICATE * pick(jacks.highest_force, certificate)
    return gauges, [
        assumed("only_jack", ~named & bool(jacks.only_one), log.tendon, jack=jacks.only_one),
        *_check_jacks(job, gauges),
        assumed("logged_force_over_nominal", is_logged, log.tendon),
        assumed("target_over_nominal", known(outranks) & ~is_logged, log.tendon),
        *_compare_force_with_pressure(job, gauges, converted, nominal),
        assumed("beyond_certificate", beyond, log.tendon),
    ]


def _check_jacks(job: Job, gauges: Gauges) -> Outcomes:
    log, jacks, name, certificate = job.log, job.jacks, gauges.jack, gauges.certificate
    worked = known(log.pressure) | known(log.force) | known(log.reading) | known(log.elongation)
    unusable = np.append(jacks.fault != "", False)[certificate] & worked
    yield from findings_where(
        unusable, lambda row: say("bad_cell", problem=jacks.fault[certificate[row]]), log.tendon, Effect.BLOCK
    )

    def unknown_jack(row: int) -> Statement:
        cell = log.cells.where(row, "jack")
        if not name[row]:
            return say("unknown_jack.not_named", cell)
        near = nearest_name(name[row], jacks.name)
        return say("unknown_jack.misspelt" if near else "unknown_jack.not_listed", cell, jack=name[row], near=near)

    only_pressure = known(log.pressure) & np.isnan(log.force)
    needs_one = (only_pressure & (jacks.converts & jacks.listed).any()) | _is_misspelt(name, jacks)
    yield from findings_where((certificate < 0) & needs_one, unknown_jack, log.tendon)
    undated = np.where(np.isnan(log.date[:, 1]), -np.inf, log.date[:, 1])
    yield from findings_where(
        only_pressure & (certificate != jacks.find(name, undated)),
        lambda row: say("unknown_jack.which_certificate", log.cells.where(row, "date"), jack=name[row]),
        log.tendon,
    )


def _compare_force_with_pressure(job: Job, gauges: Gauges, converted: FloatArray, nominal: BoolArray) -> Outcomes:
    log = job.log
    scale, lost = np.fmax(_force_called(job), gauges.force), converted - log.force
    return findings_where(
        (lost > np.where(nominal, _RAM_FRICTION * gauges.force, 0.0) + _DISAGREE * scale) | (-lost > _DISAGREE * scale),
        lambda row: say(
            "conflict.force_and_ram_area" if nominal[row] else "conflict.force_and_certificate",
            log.cells.where(row, "force"),
            logged=log.force[row],
            converted=converted[row],
            jack=gauges.jack[row],
        ),
        log.tendon,
    )


def _force_called(job: Job) -> FloatArray:
    """At the jack of each row."""
    tendons, log = job.tendons, job.log
    return (tendons.jack_force / tendons.separate_pulls)[log.tendon] * tendons.factor_at(log.tendon, log.end)


def _logged_over_nominal(log: Log, certificate: IntArray, nominal: FloatArray) -> FloatArray:
    """For each row, the logged force over the nominal one at the top of its pull; NaN if the pull has no such pair.

    It puts the steps that have only a pressure on the same scale as those with a force.
    """
    has_both = (nominal > 0) & (log.force > 0)
    if not has_both.any():
        return np.full(len(log), np.nan)
    pull = _pulls(log, certificate)
    logged, by_area = (largest_of(pull[has_both], force[has_both], len(log)) for force in (log.force, nominal))
    return (logged / by_area)[pull]


def _called_over_nominal(job: Job, certificate: IntArray, nominal: FloatArray) -> FloatArray:
    """The same with the force called for, where a usual ram's friction explains the difference.

    The sheet must show the full pressure: it gives a target, marks a step 100 %, or works out its own result.
    """
    log = job.log
    at_the_target = nominal * ratio(log.target_pressure, log.pressure)
    nominal = otherwise(at_the_target, nominal)
    has_own_result = any_of(log.tendon, known(log.worked_elongation), len(job.tendons))[log.tendon]
    is_full = ((log.share == 1) | has_own_result | known(at_the_target)) & (nominal > 0)
    if not is_full.any():
        return np.full(len(log), np.nan)
    pull = _pulls(log, certificate)
    fraction = _force_called(job) / largest_of(pull[is_full], nominal[is_full], len(log))[pull]
    return np.where((fraction <= 1) & (fraction >= 1 - _USUAL_RAM_FRICTION), fraction, np.nan)


def _pulls(log: Log, certificate: IntArray) -> IntArray:
    keys = np.column_stack([log.tendon, log.strand_number, log.end, log.pull, certificate])
    return np.unique(keys, axis=0, return_inverse=True)[1].ravel()
