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
)
from stressfield.findings import Ledger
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


def standing_rows(log: Log, among: BoolArray, ledger: Ledger) -> tuple[IntArray, BoolArray]:
    """Rows since each tendon was last let down, by tendon, end and pull; and the tendons now let down."""
    columns = (log.pressure, log.force, log.reading, log.elongation, log.worked_elongation, log.dead_end)
    measured = np.any([known(column) for column in columns], axis=0)
    rows = np.flatnonzero((measured | (log.stage == RELEASED) | (log.stage == REGRIP)) & among)
    # File names need not sort by date, so each tendon's files are put in the order of their dates.
    rows = rows[np.lexsort((rows, log.tendon[rows]))]
    files = Groups.by(log.tendon[rows], log.cells.sheet[rows])
    first_day = -files.max(-log.date[rows, 0])[files.of_row]
    undated = any_of(log.tendon[rows], np.isnan(first_day), len(ledger.blocked))[log.tendon[rows]]
    rows = rows[np.lexsort((rows, np.where(undated, 0, first_day), log.tendon[rows]))]

    tendon, place, released = log.tendon[rows], np.arange(len(rows)), log.stage[rows] == RELEASED
    tendons = Groups.by(tendon)
    last_release = tendons.last(released)[tendons.of_row]
    # With a card for each end, one letting down is written twice, and the first card's next pull comes between.
    end = 3 * tendon + log.end[rows]
    own_release = largest_of(end, np.where(released, place, np.nan), 3 * len(ledger.blocked))[end]
    on_own_card = (place > own_release) & (log.pull[rows] > log.pull[rows[last_release]])
    stands = (place > last_release) | on_own_card
    _check_other_files(log, rows, stands, last_release, ledger)
    standing = rows[stands]
    let_down = any_of(tendon, released, len(ledger.blocked))
    let_down[log.tendon[standing]] = False
    ledger.note(
        place == last_release,
        lambda at: f"Let down at {log.cells.where(rows[at])}; what came before is not judged.",
        tendon,
    )
    return standing[np.lexsort((log.pull[standing], log.end[standing], log.tendon[standing]))], let_down


def _check_other_files(log: Log, rows: IntArray, stands: BoolArray, last_release: IntArray, ledger: Ledger) -> None:
    """Where one file tells of pulls on both sides of a letting down, another's record may be of either."""
    tendon, pull, release = log.tendon[rows], log.pull[rows].astype(float), rows[last_release]
    measured = (last_release >= 0) & (known(log.reading[rows]) | known(log.elongation[rows]))
    own, count = log.cells.sheet[rows] == log.cells.sheet[release], len(ledger.blocked)
    first_before, first_after = (
        -largest_of(tendon, np.where(measured & own & side, -pull, np.nan), count)[tendon] for side in (~stands, stands)
    )
    files = Groups.by(tendon, log.cells.sheet[rows])
    let_down_there = np.arange(len(rows)) < files.last(log.stage[rows] == RELEASED)[files.of_row]
    is_earlier = let_down_there | (log.date[rows] < log.date[release]).all(axis=1)
    doubtful = measured & ~own & np.where(stands, pull < first_after, (pull >= first_before) & ~is_earlier)
    for at in files.last(doubtful)[files.any(doubtful)]:
        reason = (
            f"this record may be from before or after the letting down at {log.cells.where(release[at])}. "
            "Keep the tendon's pulls in one file, or give their dates and numbers."
        )
        ledger.add(tendon[at], "conflict", f"{log.cells.where(rows[at])}: {reason}", blocks=True)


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


def split_into_runs(job: Job, gauges: Gauges, standing: IntArray, reference: FloatArray, ledger: Ledger) -> Runs:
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
    _check_rows(job, standing, force, has_figure, ledger)
    row, force, logged = standing[has_figure], force[has_figure], logged[has_figure]

    stage, stated = log.stage[row], np.isnan(log.reading[row])
    pulls = Groups.by(log.tendon[row], log.end[row], log.pull[row])
    falls = pulls.step(force) < -_FALL * pulls.max(force)[pulls.of_row]
    starts_again = (stage == LOAD) & (falls | np.isin(previous(stage), (SEATED, LET_BACK)))
    groups = Groups(pulls.begins | stated | previous(stated) | starts_again)
    alone = groups.sum(stage == LOAD)[groups.of_row] == 1
    reason = (
        "the force falls here. Find out why: a wire may have broken, or the wedges may have slipped. "
        "If it was let down on purpose, mark the row seated, let_back or released, or number a new pull."
    )
    refuse_rows(log, row[starts_again & falls & alone & ~stated], "force", reason, ledger)
    rising = (stage == LOAD) & ~stated
    ledger.find(
        "bad_record",
        rising & ~logged & groups.any(rising & logged)[groups.of_row] & known(log.pressure[row]),
        lambda at: (
            f"{log.cells.where(row[at], 'pressure')}: this pressure cannot be turned into a force, "
            "as the other steps are. Give the force, or the jack's certificate."
        ),
        log.tendon[row],
        blocks=True,
    )
    return Runs(row, groups, force, logged, _dead_end(log, row, groups, standing[~has_figure], ledger))


def _dead_end(log: Log, rows: IntArray, runs: Groups, others: IntArray, ledger: Ledger) -> FloatArray:
    """A draw-in on a row of its own, under either end, goes with the last reading of that pull."""
    dead_end, last = log.dead_end[rows], runs.last(rows >= 0)
    for other in others[log.dead_end[others] > 0]:
        same_pull = last[(log.tendon[rows[last]] == log.tendon[other]) & (log.pull[rows[last]] == log.pull[other])]
        same_end = same_pull[log.end[rows[same_pull]] == log.end[other]]
        takes_it = same_end if len(same_end) else same_pull
        dead_end[takes_it] = np.fmax(dead_end[takes_it], log.dead_end[other])
        if not len(takes_it):
            refuse_rows(log, np.array([other]), "dead_end", "this draw-in belongs to no pull on record.", ledger)
    return dead_end


def _forces(job: Job, gauges: Gauges, rows: IntArray, reference: FloatArray) -> FloatArray:
    """Each row's force. With no certificate, an end's highest pressure stands for the force called for."""
    log, tendon, stage = job.log, job.log.tendon[rows], job.log.stage[rows]
    ends = Groups.by(tendon, log.end[rows])
    top = ends.max(np.where(stage == LOAD, log.pressure[rows], np.nan))[ends.of_row]
    peak = np.fmax(job.tendons.overstress_force, reference)[tendon]
    share = np.where(stage == SEATED, np.nan, log.share[rows])
    top_share = ends.max(np.where(known(log.pressure[rows]), share, np.nan))[ends.of_row]
    peak = otherwise(top_share * reference[tendon], peak)
    force = otherwise(gauges.force[rows], log.pressure[rows] / np.where(top > 0, top, np.nan) * peak)
    # A stage with only its share is that share of the end's highest stage that has a force.
    with_force = ends.last(known(force + share) & (share > 0))[ends.of_row]
    force = otherwise(force, share * otherwise(pick(ratio(force, share), with_force), reference[tendon]))
    force = otherwise(force, np.select([stage == SEATED, stage == LET_BACK], [0.0, reference[tendon]], np.nan))
    return np.where(stage == REGRIP, pick(force, ends.latest(known(force))), force)


def _check_rows(job: Job, rows: IntArray, force: FloatArray, has_figure: BoolArray, ledger: Ledger) -> None:
    log, stage = job.log, job.log.stage[rows]
    stepped = known(log.reading[rows])
    pulls = Groups.by(log.tendon[rows], log.end[rows], log.pull[rows])
    highest_read = pulls.max(np.where(has_figure, otherwise(force, np.inf), np.nan))[pulls.of_row]
    figure = "elongation" if np.isnan(log.reading).all() else "reading"
    faults = (
        (
            ~has_figure
            & (stage == LOAD)
            & known(np.fmax(log.pressure, log.force)[rows])
            & ~(force <= 1.01 * highest_read),
            figure,
            f"the pull has no {figure} at its highest force. Fill it in.",
        ),
        (~stepped & (stage == REGRIP), "reading", "a regrip needs the new reading. Fill it in."),
        (stepped & np.isnan(force), "force", "the reading has no pressure or force beside it. Fill it in."),
        (stepped & (log.end[rows] == BOTH_ENDS), "end", "readings belong to one end. Write A or B."),
        (
            has_figure & ~stepped & (stage != LOAD),
            "stage",
            "a row marked let_back or seated needs a reading. "
            'For an elongation taken after seating, leave the stage empty and set elongation_basis = "after seating".',
        ),
    )
    for flagged, column, reason in faults:
        refuse_rows(log, rows[flagged], column, reason, ledger)


def refuse_rows(log: Log, rows: IntArray, column: str, reason: str, ledger: Ledger) -> None:
    """Name the first thing that keeps a record from being judged; what follows from it would only confuse."""
    for row in rows:
        if not ledger.blocked[log.tendon[row]]:
            at_fault = "pressure" if column == "force" and log.cells.has(row, "pressure") else column
            ledger.add(log.tendon[row], "bad_record", f"{log.cells.where(row, at_fault)}: {reason}", blocks=True)
