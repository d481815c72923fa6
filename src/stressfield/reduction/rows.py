"""Which of a log's rows make the record as it stands, and in what order."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import (
    BoolArray,
    FloatArray,
    Groups,
    IntArray,
    any_of,
    known,
    largest_of,
    otherwise,
    pick,
    previous,
    ratio,
    smallest_of,
)
from stressfield.findings import Effect, Finding, Outcome, Outcomes, Statement, findings_where, notes_where, say
from stressfield.job.basis import AFTER_SEATING, Basis
from stressfield.job.job import Job
from stressfield.job.log import BOTH_ENDS, LET_BACK, LIFTOFF, LOAD, REGRIP, RELEASED, SEATED, Log
from stressfield.reduction.gauges import Gauges

# Stands in where no force is called for or logged. Only ratios to it are ever used.
NOMINAL_FORCE = 1e6
_FALL = 0.03  # of the top force: a gauge may sag so much during a hold


@dataclass(frozen=True)
class Runs:
    """Rows with a measurement, grouped into runs: one end's rise to its peak, or one stated elongation."""

    row: IntArray
    groups: Groups
    force: FloatArray
    force_logged: BoolArray
    dead_end: FloatArray


def standing_rows(job: Job, among: BoolArray) -> tuple[IntArray, BoolArray, list[Outcome]]:
    """Rows since each tendon was last let down, by tendon, end and pull; and the tendons now let down."""
    log, count = job.log, len(job.tendons)
    columns = (log.pressure, log.force, log.reading, log.elongation, log.worked_elongation, log.dead_end)
    measured = np.any([known(column) for column in columns], axis=0)
    rows = np.flatnonzero((measured | (log.stage == RELEASED) | (log.stage == REGRIP)) & among)
    # File names need not sort by date, so each tendon's files are put in the order of their dates.
    rows = rows[np.lexsort((rows, log.tendon[rows]))]
    files = Groups.by(log.tendon[rows], log.cells.sheet[rows])
    first_day = -files.max(-log.date[rows, 0])[files.of_row]
    undated = any_of(log.tendon[rows], np.isnan(first_day), count)[log.tendon[rows]]
    rows = rows[np.lexsort((rows, np.where(undated, 0, first_day), log.tendon[rows]))]

    tendon, place, released = log.tendon[rows], np.arange(len(rows)), log.stage[rows] == RELEASED
    tendons = Groups.by(tendon)
    last_release = tendons.last(released)[tendons.of_row]
    # With a card for each end, one letting down is written twice, and the first card's next pull comes between.
    end = 3 * tendon + log.end[rows]
    own_release = largest_of(end, np.where(released, place, np.nan), 3 * count)[end]
    on_own_card = (place > own_release) & (log.pull[rows] > log.pull[rows[last_release]])
    stands = (place > last_release) | on_own_card
    standing = rows[stands]
    let_down = any_of(tendon, released, count)
    let_down[log.tendon[standing]] = False
    found = [
        *_check_other_files(job, rows, stands, last_release),
        *notes_where(place == last_release, lambda at: say("let_down", log.cells.where(rows[at])), tendon),
    ]
    return standing[np.lexsort((log.pull[standing], log.end[standing], log.tendon[standing]))], let_down, found


def _check_other_files(job: Job, rows: IntArray, stands: BoolArray, last_release: IntArray) -> Outcomes:
    """Where one file tells of pulls on both sides of a letting down, another's record may be of either."""
    log = job.log
    tendon, pull, release = log.tendon[rows], log.pull[rows].astype(float), rows[last_release]
    measured = (last_release >= 0) & (known(log.reading[rows]) | known(log.elongation[rows]))
    own, count = log.cells.sheet[rows] == log.cells.sheet[release], len(job.tendons)
    first_before, first_after = (
        smallest_of(tendon, np.where(measured & own & side, pull, np.nan), count)[tendon] for side in (~stands, stands)
    )
    files = Groups.by(tendon, log.cells.sheet[rows])
    let_down_there = np.arange(len(rows)) < files.last(log.stage[rows] == RELEASED)[files.of_row]
    is_earlier = let_down_there | (log.date[rows] < log.date[release]).all(axis=1)
    doubtful = measured & ~own & np.where(stands, pull < first_after, (pull >= first_before) & ~is_earlier)
    for at in files.last(doubtful)[files.any(doubtful)]:
        cells = log.cells.where(rows[at]), log.cells.where(release[at])
        yield Finding(tendon[at], say("conflict.before_or_after_release", *cells), Effect.BLOCK)


def row_basis(job: Job, rows: IntArray) -> Basis:
    """The basis of an elongation written on each of those rows: the row's own, else its tendon's."""
    log, usual = job.log, job.tendons.measured_basis.take(job.log.tendon[rows])
    seating, jack = log.elongation_basis[rows], log.elongation_includes_jack[rows]
    return Basis(
        start=otherwise(log.elongation_from[rows], usual.start),
        after_seating=np.where(seating != "", seating == AFTER_SEATING, usual.after_seating),
        with_jack=np.where(jack != "", jack == "yes", usual.with_jack),
    )


def reference_force(job: Job, gauges: Gauges, rows: IntArray) -> FloatArray:
    """The force called for; else the highest logged. NaN if there is neither."""
    rows = rows[job.log.stage[rows] == LOAD]
    logged = largest_of(job.log.tendon[rows], gauges.force[rows], len(job.tendons))
    return otherwise(job.tendons.jack_force, np.where(logged > 0, logged, np.nan))


def split_into_runs(job: Job, gauges: Gauges, standing: IntArray, reference: FloatArray) -> tuple[Runs, list[Outcome]]:
    log = job.log
    standing = standing[log.stage[standing] != LIFTOFF]
    force = _forces(job, gauges, standing, otherwise(reference, NOMINAL_FORCE))
    has_figure = known(log.reading[standing]) | known(log.elongation[standing])
    logged = known(gauges.force[standing])
    # A stated elongation with no force beside it has the highest that its pull has on another row.
    pulls, loads = Groups.by(log.tendon[standing], log.end[standing], log.pull[standing]), log.stage[standing] == LOAD
    highest = pulls.max(np.where(logged & loads, force, np.nan))[pulls.of_row]
    borrows = ~logged & known(highest) & known(log.elongation[standing]) & np.isnan(log.reading[standing])
    force, logged = np.where(borrows, highest, force), logged | borrows
    found = [*_check_rows(job, standing, force, has_figure)]
    row, force, logged = standing[has_figure], force[has_figure], logged[has_figure]

    stage, stated = log.stage[row], np.isnan(log.reading[row])
    pulls = Groups.by(log.tendon[row], log.end[row], log.pull[row])
    falls = pulls.step(force) < -_FALL * pulls.max(force)[pulls.of_row]
    starts_again = (stage == LOAD) & (falls | np.isin(previous(stage), (SEATED, LET_BACK)))
    groups = Groups(pulls.begins | stated | previous(stated) | starts_again)
    alone = groups.sum(stage == LOAD)[groups.of_row] == 1
    found += refuse_rows(log, row[starts_again & falls & alone & ~stated], "force", "bad_record.force_falls")
    rising = (stage == LOAD) & ~stated
    found += findings_where(
        rising & ~logged & groups.any(rising & logged)[groups.of_row] & known(log.pressure[row]),
        lambda at: say("bad_record.pressure_without_force", log.cells.where(row[at], "pressure")),
        log.tendon[row],
        Effect.BLOCK,
    )
    dead_end, strays = _dead_end(log, row, groups, standing[~has_figure])
    found += refuse_rows(log, strays, "dead_end", "bad_record.stray_draw_in")
    return Runs(row, groups, force, logged, dead_end), found


def _dead_end(log: Log, rows: IntArray, runs: Groups, others: IntArray) -> tuple[FloatArray, IntArray]:
    """A draw-in on a row of its own goes with the last reading of that pull. Also returns the rows with no pull."""
    dead_end, last, strays = log.dead_end[rows], runs.last(rows >= 0), []
    for other in others[log.dead_end[others] > 0]:
        same_pull = last[(log.tendon[rows[last]] == log.tendon[other]) & (log.pull[rows[last]] == log.pull[other])]
        same_end = same_pull[log.end[rows[same_pull]] == log.end[other]]
        takes_it = same_end if len(same_end) else same_pull
        dead_end[takes_it] = np.fmax(dead_end[takes_it], log.dead_end[other])
        if not len(takes_it):
            strays.append(other)
    return dead_end, np.array(strays, dtype=np.intp)


def _forces(job: Job, gauges: Gauges, rows: IntArray, reference: FloatArray) -> FloatArray:
    """Each row's force. With no certificate, an end's highest pressure stands for the force called for."""
    log, tendon, stage = job.log, job.log.tendon[rows], job.log.stage[rows]
    ends = Groups.by(tendon, log.end[rows])
    top = ends.max(np.where(stage == LOAD, log.pressure[rows], np.nan))[ends.of_row]
    factor = job.tendons.factor_at(tendon, log.end[rows])
    peak, called = np.fmax(job.tendons.overstress_force, reference)[tendon] * factor, reference[tendon] * factor
    share = np.where(stage == SEATED, np.nan, log.share[rows])
    top_share = ends.max(np.where(known(log.pressure[rows]), share, np.nan))[ends.of_row]
    peak = otherwise(top_share * called, peak)
    force = otherwise(gauges.force[rows], log.pressure[rows] / np.where(top > 0, top, np.nan) * peak)
    # A stage with only its share is that share of the end's highest stage that has a force.
    with_force = ends.last(known(force + share) & (share > 0))[ends.of_row]
    force = otherwise(force, share * otherwise(pick(ratio(force, share), with_force), called))
    force = otherwise(force, np.select([stage == SEATED, stage == LET_BACK], [0.0, called], np.nan))
    return np.where(stage == REGRIP, pick(force, ends.latest(known(force))), force)


def _check_rows(job: Job, rows: IntArray, force: FloatArray, has_figure: BoolArray) -> Outcomes:
    log, stage = job.log, job.log.stage[rows]
    stepped = known(log.reading[rows])
    pulls = Groups.by(log.tendon[rows], log.end[rows], log.pull[rows])
    highest_read = pulls.max(np.where(has_figure, otherwise(force, np.inf), np.nan))[pulls.of_row]
    has_load = (stage == LOAD) & known(np.fmax(log.pressure, log.force)[rows])
    top_is_unread = ~has_figure & has_load & ~(force <= 1.01 * highest_read)
    has_readings = known(log.reading).any()
    faults = (
        (top_is_unread & has_readings, "reading", "bad_record.no_reading_at_the_top"),
        (top_is_unread & ~has_readings, "elongation", "bad_record.no_elongation_at_the_top"),
        (~stepped & (stage == REGRIP), "reading", "bad_record.regrip_without_reading"),
        (stepped & np.isnan(force), "force", "bad_record.reading_without_force"),
        (stepped & (log.end[rows] == BOTH_ENDS), "end", "bad_record.readings_of_both_ends"),
        (has_figure & ~stepped & (stage != LOAD), "stage", "bad_record.stage_without_reading"),
    )
    for flagged, column, key in faults:
        yield from refuse_rows(log, rows[flagged], column, key)


def refuse_rows(log: Log, rows: IntArray, column: str, key: str) -> list[Outcome]:
    """Those rows keep their tendons from being judged. Each tendon's first is named."""

    def statement(index: int) -> Statement:
        at_fault = "pressure" if column == "force" and log.cells.has(rows[index], "pressure") else column
        return say(key, log.cells.where(rows[index], at_fault))

    return findings_where(rows >= 0, statement, log.tendon[rows], Effect.REFUSE)
