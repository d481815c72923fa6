"""A certificate's life that is given as a period, to its last day."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import FloatArray, IntArray, known, pick, smallest_of
from stressfield.intake.building.assembly import Assembly, Part
from stressfield.intake.schema.tables import RECORD_KINDS
from stressfield.job.jacks import Jacks
from stressfield.job.log import Log, day_after
from stressfield.job.tendons import Tendons


def last_days(calibrated: FloatArray, periods: FloatArray) -> FloatArray:
    """For each pair of ways to read a date of calibration, the same pair a period [s] later."""
    keys = np.column_stack([calibrated, periods])
    days = np.full_like(calibrated, np.nan)
    has_both = known(calibrated[:, 0] + periods)
    distinct, which = np.unique(keys[has_both], axis=0, return_inverse=True)
    later = [[day_after(day, period) for day in pair] for *pair, period in distinct.tolist()]
    days[has_both] = np.array(later).reshape(-1, 2)[which.ravel()]
    return days


def with_certificate_lives(log: Log, assembly: Assembly, owner: IntArray, tendons: Tendons, jacks: Jacks) -> Log:
    """A period on a log or a schedule runs from the calibration of the jack that was used.

    `owner` has the tendon of each row of the tendons table.
    """
    if not any("valid_for" in page.columns for kind in RECORD_KINDS for page, _ in assembly.parts[kind]):
        return log
    is_scheduled = [np.full(len(page), source.kind == "tendons") for page, source in assembly.parts["tendons"]]
    scheduled = np.where(np.concatenate(is_scheduled), _periods(assembly.parts["tendons"]), np.nan)
    period = np.fmin(_periods(assembly.parts["log"]), smallest_of(owner, scheduled, len(tendons))[log.tendon])
    certificate = jacks.find(jacks.used(log.jack, tendons.jack[log.tendon]), log.date[:, 0])
    calibrated = np.column_stack([pick(days, certificate) for days in jacks.calibrated.T])
    return replace(log, valid_until=np.fmin(log.valid_until, last_days(calibrated, period)))


def _periods(parts: Sequence[Part]) -> FloatArray:
    columns = ((page.columns.get("valid_for"), len(page)) for page, _ in parts)
    return np.concatenate([np.empty(0), *(each.values if each else np.full(rows, np.nan) for each, rows in columns)])
