"""Were the wires whole, the concrete strong enough and the jack in calibration?"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stressfield.arrays import (
    BoolArray,
    FloatArray,
    IntArray,
    any_of,
    known,
    number_names,
    otherwise,
    pick,
    smallest_of,
)
from stressfield.checking.stages import rows_of_early_stages
from stressfield.findings import Outcomes, Statement, assumed, findings_where, not_checked, say
from stressfield.job.log import LIFTOFF, day_after
from stressfield.job.rules import ROUNDING
from stressfield.prediction.case import Case


class _Validity(NamedTuple):
    """For each row that was stressed, whether its jack's certificate was out of date."""

    surely: BoolArray
    perhaps: BoolArray  # on one way of reading the dates, where day and month could swap
    can_tell: BoolArray
    statement: Callable[[int], Statement]


def check_wires(case: Case) -> Outcomes:
    """Any broken wire holds its tendon."""
    log = case.job.log
    yield not_checked("broken_wires", ~any_of(log.tendon, known(log.broken_wires), len(case.job.tendons)))
    yield from findings_where(
        log.broken_wires > 0,
        lambda row: say("broken_wires", log.cells.where(row, "broken_wires"), count=int(log.broken_wires[row])),
        log.tendon,
    )


def check_concrete(case: Case) -> Outcomes:
    """The required strength is that for the full force. An early stage is pulled on younger concrete on purpose."""
    log, tendons = case.job.log, case.job.tendons
    required, is_early = tendons.required_strength[log.tendon], rows_of_early_stages(case)
    is_weak = (log.concrete_strength < required * (1 - ROUNDING)) & case.reduction.recorded[log.tendon]
    can_tell = any_of(log.tendon, known(log.concrete_strength + required) & ~(is_early & is_weak), len(tendons))
    # A later stage must show that the concrete has gained its strength since.
    is_excused = is_early & (can_tell | ~case.stressed)[log.tendon]

    def statement(row: int) -> Statement:
        key = "weak_concrete.only_at_an_early_stage" if is_early[row] else "weak_concrete.logged"
        cell = log.cells.where(row, "concrete_strength")
        return say(key, cell, strength=log.concrete_strength[row], required=required[row])

    yield not_checked("concrete_strength", ~can_tell)
    yield assumed("early_stage_on_young_concrete", is_weak & is_excused, log.tendon)
    yield from findings_where(is_weak & ~is_excused, statement, log.tendon)


def check_calibration(case: Case) -> Outcomes:
    """By the certificate's age, and by its own last day."""
    log, count = case.job.log, len(case.job.tendons)
    rows = case.reduction.standing[log.stage[case.reduction.standing] != LIFTOFF]
    owner, jack = log.tendon[rows], case.reduction.gauges.jack[rows]
    by_age, by_last_day = _by_its_age(case, rows), _by_its_last_day(case, rows)
    yield from findings_where(by_age.surely, by_age.statement, owner)
    too_old = any_of(owner, by_age.surely, count)[owner]
    yield from findings_where(by_last_day.surely & ~too_old, by_last_day.statement, owner)

    def unclear(index: int) -> Statement:
        return say("unclear_date", log.cells.where(rows[index], "date"), certificate=_certificate(jack[index]))

    yield from findings_where(by_age.perhaps | by_last_day.perhaps, unclear, owner)
    end = 2 * owner + log.end[rows] % 2
    yield not_checked("calibration_age", ~any_of(end, by_age.can_tell | by_last_day.can_tell, 2 * count)[end], owner)


def _certificate(jack: str) -> Statement:
    return say("certificate.of_a_jack", jack=jack) if jack else say("certificate.unnamed")


def _validity(is_invalid: BoolArray, can_tell: BoolArray, statement: Callable[[int], Statement]) -> _Validity:
    """`is_invalid` has every way of reading the two dates."""
    surely = np.asarray(is_invalid.all(axis=(1, 2)))
    return _Validity(surely, is_invalid.any(axis=(1, 2)) & ~surely, can_tell, statement)


def _by_its_age(case: Case, rows: IntArray) -> _Validity:
    jacks, gauges, period = case.job.jacks, case.reduction.gauges, case.job.settings.calibration_valid
    last_days = np.array([[day_after(day, period.si) for day in pair] for pair in jacks.calibrated]).reshape(-1, 2)
    start, stop = (
        np.column_stack([pick(column, gauges.certificate[rows]) for column in days.T])[:, :, None]
        for days in (jacks.calibrated, last_days)
    )
    day = case.job.log.date[rows][:, None, :]

    def statement(index: int) -> Statement:
        stressed, calibrated, last = (float(days[index, 0, 0]) for days in (day, start, stop))
        key = "calibration_age.afterwards" if stressed < calibrated else "calibration_age.too_old"
        return say(key, jack=gauges.jack[rows[index]], stressed=stressed, calibrated=calibrated, last=last)

    return _validity((day < start) | (day > stop), known(day[:, 0, 0] + start[:, 0, 0]), statement)


def _by_its_last_day(case: Case, rows: IntArray) -> _Validity:
    """From the jacks table or the log."""
    log, jacks, gauges = case.job.log, case.job.jacks, case.reduction.gauges
    certificate = gauges.certificate[rows]
    last_day = in_table = np.column_stack([pick(days, certificate) for days in jacks.valid_until.T])
    if known(log.valid_until).any():
        last_day = np.fmin(in_table, _last_day_on_log(case, rows))

    def statement(index: int) -> Statement:
        is_in_table = in_table[index, 0] == last_day[index, 0]
        return say(
            "calibration_age.past_its_last_day",
            jacks.where[certificate[index]] if is_in_table else log.cells.where(rows[index], "valid_until"),
            certificate=_certificate(gauges.jack[rows[index]]),
            last=tuple(last_day[index]),
            stressed=tuple(log.date[rows[index]]),
        )

    is_late = log.date[rows][:, None, :] > last_day[:, :, None]
    return _validity(is_late, known(log.date[rows, 0] + last_day[:, 0]), statement)


def _last_day_on_log(case: Case, rows: IntArray) -> FloatArray:
    """A last day on any row of a pull holds for all the rows that its jack has in that pull."""
    log = case.job.log
    jack = number_names(case.reduction.gauges.jack)[1]
    keys = np.column_stack([log.tendon, log.end, log.pull, jack, log.cells.sheet])
    pull = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    written = np.where(log.since_let_down[:, None], log.valid_until, np.nan)
    earliest = np.column_stack([smallest_of(pull, days, len(log))[pull] for days in written.T])
    return otherwise(log.valid_until, earliest)[rows]
