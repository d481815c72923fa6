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
from stressfield.errors import did_you_mean
from stressfield.findings import Ledger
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


def to_force(jacks: Jacks, certificate: IntArray, pressure: FloatArray) -> FloatArray:
    return np.maximum(pick(jacks.slope, certificate) * pressure + pick(jacks.intercept, certificate), 0.0)


def force_today(jacks: Jacks, name: str, pressure: float) -> float:
    """On that jack's latest certificate."""
    return float(to_force(jacks, jacks.find(texts([name]), np.full(1, np.nan)), np.array([pressure]))[0])


def _is_misspelt(name: TextArray, jacks: Jacks) -> BoolArray:
    """Such as J-1 for J1, whose certificate would else go unchecked."""
    listed = set(map(squashed, jacks.name[jacks.listed])) - {""}
    return np.isin(name, [each for each in set(name) if squashed(each) in listed])


def read_gauges(job: Job, ledger: Ledger) -> Gauges:
    log, jacks, show = job.log, job.jacks, job.display
    name = jacks.used(log.jack, job.tendons.jack[log.tendon])
    named = (log.jack != "") | (job.tendons.jack != "")[log.tendon]
    if jacks.only_one:
        ledger.assume(
            f"No jack is named, so it is taken to be the job's only one, {jacks.name[0]}.", ~named, log.tendon
        )
    certificate = jacks.find(name, log.date[:, 0])
    converted = to_force(jacks, certificate, log.pressure)
    nominal = np.append(jacks.bare, False)[certificate]
    outranks = _logged_over_nominal(log, certificate, np.where(nominal, converted, np.nan))
    is_logged = known(outranks)
    outranks = otherwise(outranks, _called_over_nominal(job, certificate, np.where(nominal, converted, np.nan)))
    force = np.where(known(outranks), otherwise(log.force, converted * outranks), otherwise(converted, log.force))

    worked = known(log.pressure) | known(log.force) | known(log.reading) | known(log.elongation)
    unusable = np.append(jacks.fault != "", False)[certificate] & worked
    ledger.find("bad_cell", unusable, lambda row: jacks.fault[certificate[row]], log.tendon, blocks=True)

    def unknown_jack(row: int) -> str:
        if not name[row]:
            return f"{log.cells.where(row, 'jack')}: a pressure needs its jack to give a force. Name the jack."
        hint = did_you_mean(name[row], jacks.name) or " Add it, with its certificate."
        return f'{log.cells.where(row, "jack")}: the jacks table has no jack "{name[row]}".{hint}'

    only_pressure = known(log.pressure) & np.isnan(log.force)
    ledger.find(
        "unknown_jack",
        (certificate < 0) & ((only_pressure & (jacks.converts & jacks.listed).any()) | _is_misspelt(name, jacks)),
        unknown_jack,
        log.tendon,
    )

    undated = np.where(np.isnan(log.date[:, 1]), -np.inf, log.date[:, 1])
    ledger.find(
        "unknown_jack",
        only_pressure & (certificate != jacks.find(name, undated)),
        lambda row: (
            f"{log.cells.where(row, 'date')}: jack {name[row]} has several certificates, "
            "and only the date can choose. Write it like 2026-12-14."
        ),
        log.tendon,
    )
    scale = np.fmax((job.tendons.jack_force / job.tendons.separate_pulls)[log.tendon], force)
    lost = converted - log.force
    ledger.assume("The logged force is used, and not the pressure times the nominal ram area.", is_logged, log.tendon)
    ledger.assume(
        "The target pressure, or else the last step, is taken to give the force called for. "
        "The pressure times the nominal ram area is a little more, as the ram's friction would make it.",
        known(outranks) & ~is_logged,
        log.tendon,
    )
    ledger.find(
        "conflict",
        (lost > np.where(nominal, _RAM_FRICTION * force, 0.0) + _DISAGREE * scale) | (-lost > _DISAGREE * scale),
        lambda row: (
            f"{log.cells.where(row, 'force')}: {show('force', log.force[row])} is logged, but the pressure "
            f"gives {show('force', converted[row])} on jack {name[row]}'s "
            f"{'ram area' if nominal[row] else 'certificate'}. Correct one of them."
        ),
        log.tendon,
    )
    beyond = converted > _BEYOND_CERTIFICATE * pick(jacks.highest_force, certificate)
    ledger.assume(
        "The jack's certificate stops below the force reached, and its line is carried on.", beyond, log.tendon
    )

    has_table = known(pick(jacks.slope, certificate))
    has_table &= np.isnan(outranks)
    bare = (nominal & np.isnan(outranks)) | ~(named | known(converted))
    return Gauges(force, name, certificate, bare, unknown_table=~bare & ~has_table)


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
    called = (job.tendons.jack_force / job.tendons.separate_pulls)[log.tendon]
    fraction = called / largest_of(pull[is_full], nominal[is_full], len(log))[pull]
    return np.where((fraction <= 1) & (fraction >= 1 - _USUAL_RAM_FRICTION), fraction, np.nan)


def _pulls(log: Log, certificate: IntArray) -> IntArray:
    keys = np.column_stack([log.tendon, log.strand_number, log.end, log.pull, certificate])
    return np.unique(keys, axis=0, return_inverse=True)[1].ravel()
