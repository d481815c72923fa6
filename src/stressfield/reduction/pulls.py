"""Each end's pulls, brought to the basis of the prediction."""

from dataclasses import replace
from math import nan
from typing import Any

import numpy as np

from stressfield.arrays import (
    BoolArray,
    Groups,
    IntArray,
    TextArray,
    any_of,
    known,
    largest_of,
    otherwise,
    pick,
    ratio,
)
from stressfield.findings import Ledger
from stressfield.job.basis import GUESSED_STRETCH, Allowances, Basis
from stressfield.job.job import Job
from stressfield.job.log import BOTH_ENDS, END_A, END_B, NO_STRAND
from stressfield.job.tendons import ENDS
from stressfield.reduction.gauges import Gauges, read_gauges
from stressfield.reduction.result import Pulls, ReducedStrands, Reduction
from stressfield.reduction.rows import NOMINAL_FORCE, reference_force, refuse_rows, split_into_runs, standing_rows
from stressfield.reduction.runs import Measurements, measure
from stressfield.reduction.sequence import CLEAR_TRAVEL, EVEN_START, sequence_shown, stages
from stressfield.reduction.shortening import ALLOWED_FOR, shortening_share
from stressfield.reduction.strands import carry_over, mean_pulls, split_strands
from stressfield.reduction.worked import result_row_of, with_worked_results, worked_rows

_LEAST_SPAN = 0.25  # of the peak force, for a line that is carried back to zero
_SAME_FIGURE = 1e-4  # m, between two copies of one record
_SAME_PULL = (0.002, 0.02)  # m and share, between readings and an elongation worked out from them


def reduce_log(job: Job, measured_from: float = nan) -> Reduction:
    """`measured_from` is the share of the force at which a rule's judged step starts, if it names one."""
    reduction = _reduce(job, measured_from)
    if job.tendons.by_strand.any():
        reduction = _with_strands(job, reduction, measured_from)
    return reduction


def _reduce(job: Job, measured_from: float, strand_of: IntArray | None = None) -> Reduction:
    """The tendons that are pulled as one. In a job of strands, `strand_of` gives the tendon of each."""
    log, count = job.log, len(job.tendons)
    ledger = Ledger.empty(count)
    _enter_faults(job, ledger)
    gauges = read_gauges(job, ledger)
    standing, let_down = standing_rows(log, ~job.tendons.by_strand[log.tendon], ledger)
    recorded = any_of(log.tendon[standing], standing >= 0, count)
    recorded |= any_of(log.tendon, log.broken_wires > 0, count) & ~let_down
    recorded[log.tendon[[fault.index for fault in log.faults]]] = True
    real_force = reference_force(job, gauges, standing)
    if strand_of is not None:  # with no force called for, every strand must reach the highest logged
        real_force = largest_of(strand_of, real_force, strand_of.max(initial=0) + 1)[strand_of]
    reference = otherwise(real_force, NOMINAL_FORCE)

    runs, points = measure(
        job, split_into_runs(job, gauges, standing, real_force, ledger), reference, measured_from, ledger
    )
    refuse_rows(log, runs.first_row[runs.peak <= 0], "force", "the highest force is zero. Fill it in.", ledger)
    results = worked_rows(job, standing, ledger)
    runs, is_total = _spread_totals(job, runs.take(~ledger.blocked[runs.tendon]), ledger)
    order = np.lexsort((runs.first_row, ~runs.stepped, ~runs.force_logged, runs.end, runs.number, runs.tendon))
    runs, is_total = runs.take(order), is_total[order]
    is_worked = result_row_of(log, results, runs) >= 0

    copies = Groups.by(runs.tendon, runs.number, runs.end)
    stage = stages(job, runs.take(copies.start), is_worked[copies.start], ledger)[copies.of_row]
    pulls = _net(job, gauges, runs, stage, is_total, is_worked, known(real_force), ledger)
    _compare_copies(job, pulls, copies, is_worked, ledger)
    pulls = with_worked_results(job, pulls.take(copies.start), results, ledger)
    _require_elongation(job, pulls, recorded & ~job.tendons.by_strand, ledger)
    pulls = pulls.take(_order_of_usable(pulls, ledger))
    sequence = _sequence(job, pulls)
    return Reduction(pulls, points, gauges, standing, recorded, sequence, known(real_force), reference, ledger)


def _with_strands(job: Job, whole: Reduction, measured_from: float) -> Reduction:
    """Add the tendons whose strands are pulled alone, each as the mean of its strands."""
    log, tendons, ledger, count = job.log, job.tendons, whole.ledger, len(job.tendons)
    strands = split_strands(job, ledger)
    own = _reduce(strands.job, measured_from, strands.tendon)
    carry_over(strands, own.ledger, ledger, ~ledger.blocked)

    about_all = tendons.by_strand[log.tendon] & (log.strand_number == NO_STRAND) & log.since_let_down
    has_value = known(np.fmax.reduce([log.elongation, log.reading, log.worked_elongation, log.force, log.pressure]))
    unnumbered = np.flatnonzero(about_all & has_value)
    standing = np.concatenate([whole.standing, np.union1d(strands.row[own.standing], unnumbered)])
    recorded = whole.recorded | any_of(log.tendon[standing], standing >= 0, count)
    has_force = whole.has_force | any_of(strands.tendon, own.has_force, count)
    logged = largest_of(strands.tendon, np.where(own.has_force, own.reference_force, np.nan), count) * tendons.strands
    reference = np.where(whole.has_force, whole.reference_force, otherwise(logged, NOMINAL_FORCE))

    means, part_of = mean_pulls(strands, own, reference[strands.tendon] / own.reference_force)
    means = with_worked_results(job, means, worked_rows(job, unnumbered, ledger), ledger)
    explained = any_of(strands.tendon, own.ledger.blocked, count)
    ledger.blocked |= explained & ~any_of(means.runs.tendon, means.is_mean, count)
    _require_elongation(job, means, recorded & tendons.by_strand, ledger)

    pulls = whole.pulls.followed_by(means)
    order = _order_of_usable(pulls, ledger)
    place = np.full(len(pulls.stage), -1)
    place[order] = np.arange(len(order))
    pulls, mean_pull = pulls.take(order), place[len(whole.pulls.stage) + part_of]
    return replace(
        whole,
        pulls=pulls,
        standing=standing,
        recorded=recorded,
        sequence=_sequence(job, pulls),
        has_force=has_force,
        reference_force=reference,
        strands=ReducedStrands(strands.job, strands.tendon, strands.number, strands.row, own, mean_pull),
    )


def _require_elongation(job: Job, pulls: Pulls, recorded: BoolArray, ledger: Ledger) -> None:
    log = job.log
    ledger.find(
        "no_elongation",
        recorded & ~any_of(pulls.runs.tendon, pulls.stage >= 0, len(recorded)) & ~ledger.blocked,
        lambda tendon: f"{log.cells.span(np.flatnonzero(log.tendon == tendon))}: no elongation is on record.",
        blocks=True,
    )


def _order_of_usable(pulls: Pulls, ledger: Ledger) -> IntArray:
    """The pulls of the tendons that can be judged, by tendon and stage."""
    order = np.lexsort((pulls.stage, pulls.runs.tendon))
    return order[~ledger.blocked[pulls.runs.tendon[order]]]


def _sequence(job: Job, pulls: Pulls) -> TextArray:
    ends = job.tendons.ends
    return np.where(ends != "", ends, sequence_shown(pulls.runs, pulls.stage, len(ends)))


# The elongation does not rest on these, so it is still judged when one of them cannot be read.
_BESIDE_THE_ELONGATION = {
    "date",
    "time",
    "gauge",
    "operator",
    "remarks",
    "broken_wires",
    "measured_seating",
    "seated_elongation",
    "liftoff",
    "concrete_strength",
    "required_strength",
    "target_pressure",
    "valid_until",
}


def _enter_faults(job: Job, ledger: Ledger) -> None:
    for faults, owner in ((job.tendons.faults, np.arange(len(job.tendons))), (job.log.faults, job.log.tendon)):
        for fault in faults:
            ledger.add(owner[fault.index], "bad_cell", fault.message, fault.column not in _BESIDE_THE_ELONGATION)


def _spread_totals(job: Job, runs: Measurements, ledger: Ledger) -> tuple[Measurements, BoolArray]:
    """One figure for a tendon pulled at two ends becomes that figure at A and nothing at B."""
    called = job.tendons.ends[runs.tendon]
    unstated = ~job.log.end_stated[runs.first_row] & ~runs.stepped
    unstated &= ~any_of(runs.tendon, runs.end == END_B, len(job.tendons))[runs.tendon]
    unstated |= (runs.end == BOTH_ENDS) & np.isin(called, ENDS)  # the total of one end
    is_total = np.where(unstated, called == "both", runs.end == BOTH_ENDS)
    ledger.skip("ends", is_total, runs.tendon)
    runs = replace(runs, end=np.where(unstated, np.where(called == "B", END_B, END_A), runs.end))

    rows = np.concatenate([np.arange(len(is_total)), np.flatnonzero(is_total)])
    added = np.arange(len(rows)) >= len(is_total)
    runs = runs.take(rows)
    emptied: dict[str, Any] = {
        name: np.where(added, 0.0, getattr(runs, name)) for name in ("travel", "zero", "draw_in")
    }
    end = np.where(is_total[rows], np.where(added, END_B, END_A), runs.end)
    return replace(runs, end=end, **emptied), is_total[rows]


def _net(
    job: Job,
    gauges: Gauges,
    runs: Measurements,
    stage: IntArray,
    is_total: BoolArray,
    is_worked: BoolArray,
    has_force: BoolArray,
    ledger: Ledger,
) -> Pulls:
    tendons, tendon = job.tendons, runs.tendon
    first_pull = runs.number == -largest_of(tendon, -1.0 * runs.number, len(tendons))[tendon]
    from_zero = (
        (stage == 0)
        | (is_total & first_pull)
        | (first_pull & (runs.start_ratio > EVEN_START) & (runs.travel > CLEAR_TRAVEL))
    )
    span = ratio(runs.peak - runs.start, runs.peak)
    refuse_rows(
        job.log,
        runs.last_row[runs.stepped & ~(span >= np.where(from_zero & ~is_worked, _LEAST_SPAN, 0.01))],
        "reading",
        "the readings span too little of the force to give an elongation. Add the one taken at a low force.",
        ledger,
    )

    # Readings are carried back to zero force, and include the strand in the jack.
    stated = runs.stated_basis
    basis = Basis(
        np.where(runs.stepped, 0.0, stated.start), stated.after_seating & ~runs.stepped, stated.with_jack | runs.stepped
    )
    grip = pick(job.jacks.grip_length, gauges.certificate[runs.last_row])
    per_force = np.where(has_force[tendon], grip / tendons.stiffness[tendon], np.nan)
    loaded = runs.final - np.where(from_zero, 0.0, runs.start)
    ends = np.unique(2 * tendon + runs.end, return_inverse=True)[1]
    highest = np.zeros(len(ends))
    np.maximum.at(highest, ends, otherwise(runs.final, 0.0))
    jack_stretch = otherwise(per_force * loaded, 0.0)
    unknown_stretch = np.where(np.isnan(per_force), GUESSED_STRETCH * ratio(loaded, highest[ends]), 0.0)

    alone = np.bincount(tendon[stage == 0], minlength=len(tendons))[tendon] == 1
    scheduled = np.where((stage == 0) & alone, tendons.dead_end_seating[tendon], np.nan)
    ledger.assume(
        "The dead end's draw-in is not logged, so the schedule's dead_end_seating is taken off.",
        np.isnan(runs.draw_in) & (scheduled > 0) & ~is_worked,
        tendon,
    )
    draw_in = otherwise(runs.draw_in, otherwise(scheduled, 0.0))
    # The schedule's draw-in is that of the whole pull; a logged one came while the elongation was measured.
    counted = runs.travel - otherwise(runs.draw_in, 0.0)
    below_start = basis.to_plain(counted, Allowances(0.0, 0.0, from_zero)) - counted
    zero = np.where(from_zero, runs.zero, 0.0) + below_start
    stretch, share = np.where(basis.with_jack, jack_stretch, 0.0), shortening_share(job)[tendon]
    ledger.assume(ALLOWED_FOR, share > 0, tendon)
    return Pulls(
        runs=runs,
        stage=stage,
        is_total=is_total,
        is_mean=np.zeros(len(stage), dtype=bool),
        from_zero=from_zero,
        basis=basis,
        zero=zero,
        draw_in=draw_in,
        stretch=stretch,
        shortening=(runs.travel + zero - draw_in - stretch) * share / (1 + share),
        guessed_stretch=np.where(basis.with_jack, unknown_stretch, 0.0),
        jack_stretch=jack_stretch,
        unknown_stretch=unknown_stretch,
        worked=np.full(len(stage), np.nan),
        to_worked=np.zeros(len(stage)),
        seating=runs.pull_in - otherwise(per_force * (runs.final - runs.seated_force), 0.0),
    )


def _compare_copies(job: Job, pulls: Pulls, copies: Groups, is_worked: BoolArray, ledger: Ledger) -> None:
    """A pull entered twice counts once, if both entries say the same."""
    runs, show, cells = pulls.runs, job.display, job.log.cells
    first = copies.start[copies.of_row]
    elongation = pulls.elongation
    # A figure worked out on site may be rounded, and may be from after seating.
    seating = otherwise(pulls.seating[first], otherwise(job.tendons.seating[runs.tendon], 0.0))
    comparable = elongation + pulls.basis.to_plain(0 * elongation, Allowances(0.0, seating, pulls.from_zero))
    loose = np.maximum(_SAME_PULL[0], _SAME_PULL[1] * np.abs(elongation)) + pulls.guessed_stretch
    same_kind = runs.stepped == runs.stepped[first]
    for part in (pulls.basis.start, pulls.basis.after_seating, pulls.basis.with_jack):
        same_kind &= part == part[first]
    allowed = np.where(same_kind, _SAME_FIGURE, np.maximum(loose, loose[first]))
    differs = np.abs(comparable - comparable[first]) > allowed
    # A sheet that works its result out from its readings may show a step of that working as an elongation.
    sheet = cells.sheet[runs.first_row]
    differs &= ~(is_worked & (runs.stepped != runs.stepped[first]) & (sheet == sheet[first]))
    differs |= runs.force_logged & runs.force_logged[first] & (np.abs(ratio(runs.final, runs.final[first]) - 1) > 0.01)
    differs |= np.abs(pulls.seating - pulls.seating[first]) > _SAME_FIGURE

    def entry(run: int) -> str:
        force = f" at {show('force', runs.final[run])}" if runs.force_logged[run] else ""
        return f"{show('elongation', elongation[run])}{force} ({cells.where(runs.last_row[run])})"

    ledger.find(
        "conflict",
        differs & ~ledger.blocked[runs.tendon],
        lambda run: (
            f"End {ENDS[runs.end[run]]} has two records of one pull: {entry(first[run])} and {entry(run)}. "
            "Remove the wrong one, or number a later pull in the pull column."
        ),
        runs.tendon,
        blocks=True,
    )
    as_stated = runs.stated_basis.from_plain(comparable, Allowances(0.0, seating, pulls.from_zero))
    gross = comparable - np.where(runs.stated_basis.after_seating, seating, 0.0)
    gross += pulls.stretch + np.fmax(pulls.draw_in, job.log.dead_end[runs.last_row]) + pulls.shortening
    ledger.find(
        "conflict",
        ((runs.stated < as_stated - loose) | (runs.stated > gross + loose)) & ~is_worked,
        lambda run: (
            f"End {ENDS[runs.end[run]]}'s readings give {entry(run)}, but the elongation beside them is "
            f"{show('elongation', runs.stated[run])}. Mend one."
        ),
        runs.tendon,
    )
