"""A sheet's own final result, which is judged in place of our reduction of the readings beside it."""

from dataclasses import replace

import numpy as np

from stressfield.arrays import Groups, IntArray, known, otherwise, pick, ratio, sum_of
from stressfield.findings import Effect, Outcome, Statement, assumed, findings_where, not_checked, say
from stressfield.job.basis import Allowances, Basis
from stressfield.job.job import Job
from stressfield.job.log import Log
from stressfield.reduction.result import Pulls
from stressfield.reduction.rows import refuse_rows, row_basis
from stressfield.reduction.runs import Measurements
from stressfield.reduction.shortening import shortening_share

_SAME_RESULT = 1e-4  # m


def worked_rows(job: Job, standing: IntArray) -> tuple[IntArray, list[Outcome]]:
    """The row that holds the sheet's result, for each tendon and pull number that has one, in that order."""
    log, results = job.log, job.log.worked_elongation
    rows = standing[known(results[standing])]
    rows = rows[np.lexsort((log.pull[rows], log.tendon[rows]))]
    pulls = Groups.by(log.tendon[rows], log.pull[rows])
    first = rows[pulls.start][pulls.of_row]

    def two_results(index: int) -> Statement:
        cells = (log.cells.where(row, "worked_elongation") for row in (first[index], rows[index]))
        return say("conflict.two_results", *cells, first=results[first[index]], second=results[rows[index]])

    differs = np.abs(results[rows] - results[first]) > _SAME_RESULT
    return rows[pulls.start], findings_where(differs, two_results, log.tendon[rows], Effect.BLOCK)


def result_row_of(log: Log, rows: IntArray, runs: Measurements) -> IntArray:
    """For each run, the one of `rows` that holds its result, or -1."""
    if not len(rows):
        return np.full(len(runs.tendon), -1)
    numbers = log.pull.max() + 1
    keys, wanted = log.tendon[rows] * numbers + log.pull[rows], runs.tendon * numbers + runs.number
    nearest = np.minimum(np.searchsorted(keys, wanted), len(rows) - 1)
    return np.where(keys[nearest] == wanted, rows[nearest], -1)


def with_worked_results(job: Job, pulls: Pulls, rows: IntArray) -> tuple[Pulls, list[Outcome]]:
    """Spread each result over its pulls, in proportion to what their own records give."""
    if not len(rows):
        return pulls, []
    log, runs = job.log, pulls.runs
    row = result_row_of(log, rows, runs)
    is_worked = row >= 0
    written = row_basis(job, np.maximum(row, 0))
    basis = Basis(
        np.where(is_worked, written.start, pulls.basis.start),
        np.where(is_worked, written.after_seating, pulls.basis.after_seating),
        np.where(is_worked, written.with_jack, pulls.basis.with_jack),
    )
    allowances = Allowances(pulls.jack_stretch, 0.0, pulls.from_zero)

    weight = np.maximum(basis.from_plain(pulls.elongation, allowances), 0.0)
    weight = np.where(pulls.is_total & (runs.end > 0), 0.0, weight)
    total, count = sum_of(row + 1, weight, len(log) + 1), np.bincount(row + 1)
    worked = pick(log.worked_elongation, row) * otherwise(ratio(weight, total[row + 1]), 1 / count[row + 1])

    elongation = basis.to_plain(worked, allowances) / (1 + shortening_share(job)[runs.tendon])
    judged = replace(
        pulls,
        basis=basis,
        worked=np.where(is_worked, worked, pulls.worked),
        to_worked=pulls.to_worked + np.where(is_worked, elongation - pulls.elongation, 0.0),
    )
    return judged, [
        *refuse_rows(log, np.setdiff1d(rows, row), "worked_elongation", "bad_record.stray_result"),
        not_checked("grip_length", is_worked & basis.with_jack & (pulls.unknown_stretch > 0), runs.tendon),
        assumed("own_result_is_judged", is_worked, runs.tendon),
    ]
