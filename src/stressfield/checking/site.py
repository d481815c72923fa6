"""Were the wires whole, the concrete strong enough and the jack in calibration?"""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, any_of, known, largest_of, number_names, otherwise, pick
from stressfield.job.log import LIFTOFF, day_after, day_to_date, days_text
from stressfield.job.rules import ROUNDING
from stressfield.prediction.case import Case
from stressfield.units.display import count_of


def check_wires(case: Case) -> None:
    log = case.job.log
    case.ledger.skip("broken_wires", ~any_of(log.tendon, known(log.broken_wires), len(case.job.tendons)))
    case.ledger.find(
        "broken_wires",
        log.broken_wires > 0,
        lambda row: f"{log.cells.where(row, 'broken_wires')}: {count_of(int(log.broken_wires[row]), 'wire')} broken.",
        log.tendon,
    )


def check_concrete(case: Case) -> None:
    log, tendons, show = case.job.log, case.job.tendons, case.job.display
    required = tendons.required_strength[log.tendon]
    case.ledger.skip("concrete_strength", ~any_of(log.tendon, known(log.concrete_strength + required), len(tendons)))
    case.ledger.find(
        "weak_concrete",
        (log.concrete_strength < required * (1 - ROUNDING)) & case.reduction.recorded[log.tendon],
        lambda row: (
            f"{log.cells.where(row, 'concrete_strength')}: the concrete had "
            f"{show('strength', log.concrete_strength[row])}, and needs {show('strength', required[row])}."
        ),
        log.tendon,
    )


def check_calibration(case: Case) -> None:
    log, jacks, gauges, ledger = case.job.log, case.job.jacks, case.reduction.gauges, case.ledger
    rows = case.reduction.standing[log.stage[case.reduction.standing] != LIFTOFF]
    owner, certificate = log.tendon[rows], gauges.certificate[rows]
    period = case.job.settings.calibration_valid
    last_days = np.array([[day_after(day, period.si) for day in pair] for pair in jacks.calibrated]).reshape(-1, 2)
    start, stop = (
        np.column_stack([pick(column, certificate) for column in days.T])[:, :, None]
        for days in (jacks.calibrated, last_days)
    )
    # Every way of reading the two dates, where day and month could swap.
    day = log.date[rows][:, None, :]
    invalid = (day < start) | (day > stop)
    can_tell = known(day[:, 0, 0] + start[:, 0, 0])
    end = 2 * owner + log.end[rows] % 2
    checked = any_of(end, can_tell, 2 * len(ledger.blocked))

    def expired(at: int) -> str:
        stressed, calibrated = day_to_date(day[at, 0, 0]), day_to_date(start[at, 0, 0])
        when = "only afterwards" if stressed < calibrated else f"and was valid until {day_to_date(stop[at, 0, 0])}"
        return f"Stressed on {stressed}; jack {gauges.jack[rows[at]]} was calibrated on {calibrated}, {when}."

    ledger.find("calibration_age", invalid.all(axis=(1, 2)), expired, owner)
    ledger.find(
        "unclear_date",
        invalid.any(axis=(1, 2)) & ~invalid.all(axis=(1, 2)),
        lambda at: (
            f"{log.cells.where(rows[at], 'date')}: whether jack {gauges.jack[rows[at]]} was in calibration "
            'depends on how the dates are read. Set date_order = "day first" or "month first" in job.toml.'
        ),
        owner,
    )
    checked |= any_of(end, _check_last_day(case, rows), len(checked))
    ledger.skip("calibration_age", ~checked[end], owner)


def _check_last_day(case: Case, rows: IntArray) -> BoolArray:
    """The certificate's own last day, from the jacks table or the log. Returns the rows that could be checked."""
    log, jacks, ledger = case.job.log, case.job.jacks, case.ledger
    if np.isnan(jacks.valid_until).all() and np.isnan(log.valid_until).all():
        return np.zeros(len(rows), dtype=bool)
    certificate, owner = case.reduction.gauges.certificate[rows], log.tendon[rows]
    in_table = np.column_stack([pick(days, certificate) for days in jacks.valid_until.T])
    last_day = np.fmin(in_table, _last_day_on_log(case, rows))
    late = log.date[rows][:, None, :] > last_day[:, :, None]

    def certificate_of(index: int) -> str:
        jack = case.reduction.gauges.jack[rows[index]]
        return f"the certificate of jack {jack}" if jack else "the jack's certificate"

    def expired(index: int) -> str:
        is_in_table = in_table[index, 0] == last_day[index, 0]
        where = jacks.where[certificate[index]] if is_in_table else log.cells.where(rows[index], "valid_until")
        return (
            f"{where}: {certificate_of(index)} was valid until {days_text(last_day[index])}, "
            f"and the tendon was stressed on {days_text(log.date[rows[index]])}."
        )

    def unclear(index: int) -> str:
        return (
            f"{log.cells.where(rows[index], 'date')}: whether {certificate_of(index)} was still valid "
            'depends on how the dates are read. Set date_order = "day first" or "month first" in job.toml.'
        )

    surely = late.all(axis=(1, 2))
    for code, flagged, message in (
        ("calibration_age", surely, expired),
        ("unclear_date", late.any(axis=(1, 2)) & ~surely, unclear),
    ):
        already_found = [tendon for tendon in ledger.findings if ledger.has(tendon, code)]
        ledger.find(code, flagged & ~np.isin(owner, already_found), message, owner)
    return known(log.date[rows, 0] + last_day[:, 0])


def _last_day_on_log(case: Case, rows: IntArray) -> FloatArray:
    """A last day on any row of a pull holds for all the rows that its jack has in that pull."""
    log = case.job.log
    jack = number_names(case.reduction.gauges.jack)[1]
    keys = np.column_stack([log.tendon, log.end, log.pull, jack, log.cells.sheet])
    pull = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    written = np.where(log.since_let_down[:, None], log.valid_until, np.nan)
    earliest = np.column_stack([-largest_of(pull, -days, len(log))[pull] for days in written.T])
    return otherwise(log.valid_until, earliest)[rows]
