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
    indices,
    known,
    largest_of,
    otherwise,
    pick,
    ratio,
    smallest_of,
)
from stressfield.findings import Effect, Finding, Findings, Outcome, Outcomes, Unusable, assumed, not_checked, say
from stressfield.job.basis import GUESSED_STRETCH, Allowances, Basis
from stressfield.job.job import Job
from stressfield.job.log import BOTH_ENDS, END_A, END_B, NO_STRAND
from stressfield.job.tendons import ENDS
from stressfield.reduction.copies import compare_copies
from stressfield.reduction.gauges import Gauges, read_gauges
from stressfield.reduction.result import Pulls, ReducedStrands, Reduction
from stressfield.reduction.rows import NOMINAL_FORCE, reference_force, refuse_rows, split_into_runs, standing_rows
from stressfield.reduction.running_totals import as_increments
from stressfield.reduction.runs import Measurements, measure
from stressfield.reduction.sequence import CLEAR_TRAVEL, EVEN_START, sequence_shown, stages
from stressfield.reduction.shortening import shortening_share
from stressfield.reduction.strands import mean_pulls, split_strands, under_their_tendons
from stressfield.reduction.worked import result_row_of, with_worked_results, worked_rows

_LEAST_SPAN = 0.25  # of the peak force, for a line that is carried back to zero


def reduce_log(job: Job, measured_from: float = nan) -> Reduction:
    """`measured_from` is the share of the force at which a rule's judged step starts, if it names one."""
    reduction = _reduce(job, measured_from)
    if job.tendons.by_strand.any():
        reduction = _with_strands(job, reduction, measured_from)
    return reduction


def _reduce(job: Job, measured_from: float, strand_of: IntArray | None = None) -> Reduction:
    """The tendons that are pulled as one. In a job of strands, `strand_of` gives the tendon of each.

    Each step returns what it found. A tendon that one step blocks is left out of the later ones.
    """
    log, count = job.log, len(job.tendons)
    gauges, of_gauges = read_gauges(job)
    standing, let_down, of_files = standing_rows(job, ~job.tendons.by_strand[log.tendon])
    recorded = any_of(log.tendon[standing], standing >= 0, count)
    recorded |= any_of(log.tendon, log.broken_wires > 0, count) & ~let_down
    recorded[log.tendon[[fault.index for fault in log.faults]]] = True
    real_force = reference_force(job, gauges, standing)
    if strand_of is not None:  # with no force called for, every strand must reach the highest logged
        real_force = largest_of(strand_of, real_force, strand_of.max(initial=0) + 1)[strand_of]
    reference = otherwise(real_force, NOMINAL_FORCE)

    rows, of_rows = split_into_runs(job, gauges, standing, real_force)
    grip = pick(job.jacks.grip_length, gauges.certificate)
    knows_stretch = known(grip + (real_force / job.tendons.stiffness)[log.tendon])
    runs, points, of_readings = measure(job, rows, reference, measured_from, knows_stretch)
    no_force = refuse_rows(log, runs.first_row[runs.peak <= 0], "force", "bad_record.zero_force")
    results, of_results = worked_rows(job, standing)
    findings = Findings.none(count).plus(
        _bad_cells(job), of_gauges, of_files, of_rows, of_readings, no_force, of_results
    )

    runs, is_total = _spread_totals(job, runs.take(~findings.blocked[runs.tendon]))
    order = np.lexsort((runs.first_row, ~runs.stepped, ~runs.force_logged, runs.end, runs.number, runs.tendon))
    runs, is_total = runs.take(order), is_total[order]
    is_worked = result_row_of(log, results, runs) >= 0
    copies = Groups.by(runs.tendon, runs.number, runs.end)
    stage, of_order = stages(job, runs.take(copies.start), is_worked[copies.start])
    pulls, of_pulls = _net(job, gauges, runs, stage[copies.of_row], is_total, is_worked, known(real_force))
    of_copies = compare_copies(job, pulls, copies, is_worked)
    pulls, of_worked = with_worked_results(job, pulls.take(copies.start), results)
    no_elongation = _require_elongation(job, pulls, recorded & ~job.tendons.by_strand)
    totals = [not_checked("ends", is_total, runs.tendon)]
    findings = findings.plus(totals, of_order, of_pulls, of_copies, of_worked, no_elongation)

    pulls = as_increments(job, pulls.take(_order_of_usable(pulls, findings)))
    sequence = _sequence(job, pulls)
    return Reduction(pulls, points, gauges, standing, recorded, sequence, known(real_force), reference, findings)


def _with_strands(job: Job, whole: Reduction, measured_from: float) -> Reduction:
    """Add the tendons whose strands are pulled alone, each as the mean of its strands."""
    log, tendons, count = job.log, job.tendons, len(job.tendons)
    strands, of_rows = split_strands(job)
    own = _reduce(strands.job, measured_from, strands.tendon)
    findings = whole.findings.plus(of_rows)
    of_strands = under_their_tendons(strands, own.findings, findings, ~findings.blocked)

    about_all = tendons.by_strand[log.tendon] & (log.strand_number == NO_STRAND) & log.since_let_down
    has_value = known(np.fmax.reduce([log.elongation, log.reading, log.worked_elongation, log.force, log.pressure]))
    unnumbered = np.flatnonzero(about_all & has_value)
    standing = np.concatenate([whole.standing, np.union1d(strands.row[own.standing], unnumbered)])
    recorded = whole.recorded | any_of(log.tendon[standing], standing >= 0, count)
    has_force = whole.has_force | any_of(strands.tendon, own.has_force, count)
    logged = largest_of(strands.tendon, np.where(own.has_force, own.reference_force, np.nan), count) * tendons.strands
    reference = np.where(whole.has_force, whole.reference_force, otherwise(logged, NOMINAL_FORCE))

    means, part_of = mean_pulls(strands, own, reference[strands.tendon] / own.reference_force)
    results, of_results = worked_rows(job, unnumbered)
    means, of_worked = with_worked_results(job, means, results)
    means = as_increments(job, means, result_row_of(log, results, means.runs) >= 0)
    explained = any_of(strands.tendon, own.findings.blocked, count) & ~any_of(means.runs.tendon, means.is_mean, count)
    no_elongation = _require_elongation(job, means, recorded & tendons.by_strand)
    findings = findings.plus(of_strands, of_results, of_worked, [Unusable(np.flatnonzero(explained))], no_elongation)

    pulls = whole.pulls.followed_by(means)
    order = _order_of_usable(pulls, findings)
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
        findings=findings,
        strands=ReducedStrands(strands.job, strands.tendon, strands.number, strands.row, own, mean_pull),
    )


def _require_elongation(job: Job, pulls: Pulls, recorded: BoolArray) -> Outcomes:
    log = job.log
    lacks_one = recorded & ~any_of(pulls.runs.tendon, pulls.stage >= 0, len(recorded))
    rows = np.flatnonzero(lacks_one[log.tendon])
    rows = rows[np.argsort(log.tendon[rows], kind="stable")]
    for own in np.split(rows, Groups.by(log.tendon[rows]).start)[1:]:
        yield Finding(log.tendon[own[0]], say("no_elongation", log.cells.span(own)), Effect.REFUSE)


def _order_of_usable(pulls: Pulls, findings: Findings) -> IntArray:
    """The pulls of the tendons that can be judged, by tendon and stage."""
    order = np.lexsort((pulls.stage, pulls.runs.tendon))
    return order[~findings.blocked[pulls.runs.tendon[order]]]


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
    "stages",
    "target_pressure",
    "valid_until",
}


def _bad_cells(job: Job) -> Outcomes:
    for faults, owner in ((job.tendons.faults, np.arange(len(job.tendons))), (job.log.faults, job.log.tendon)):
        for fault in faults:
            effect = Effect.HOLD if fault.column in _BESIDE_THE_ELONGATION else Effect.BLOCK
            yield Finding(owner[fault.index], say("bad_cell", problem=fault.problem), effect)


def _spread_totals(job: Job, runs: Measurements) -> tuple[Measurements, BoolArray]:
    """One value for a tendon pulled at two ends becomes that value at A and nothing at B."""
    log, called = job.log, job.tendons.ends[runs.tendon]
    unstated = ~log.end_stated[runs.first_row] & ~runs.stepped
    unstated &= ~any_of(runs.tendon, runs.end == END_B, len(job.tendons))[runs.tendon]
    # A form's column for the total also serves its tendons with one end. A cell that names both ends does not.
    for run in indices((runs.end == BOTH_ENDS) & np.isin(called, ENDS)):
        unstated[run] = not log.cells.text(runs.first_row[run], "end")
    is_total = np.where(unstated, called == "both", runs.end == BOTH_ENDS)
    moved_to_b = unstated & (called == "B")
    runs = _at_end(job, runs, np.where(unstated, np.where(moved_to_b, END_B, END_A), runs.end))

    rows = np.concatenate([np.arange(len(is_total)), np.flatnonzero(is_total)])
    added = np.arange(len(rows)) >= len(is_total)
    runs = runs.take(rows)
    emptied: dict[str, Any] = {
        name: np.where(added, 0.0, getattr(runs, name)) for name in ("travel", "zero", "draw_in")
    }
    end = np.where(is_total[rows], np.where(added, END_B, END_A), runs.end)
    # One written force cannot be both of two that differ. It is taken as end A's.
    force_logged = runs.force_logged & ~(added & (job.tendons.end_factor[runs.tendon, END_B] != 1))
    return _at_end(job, replace(runs, **emptied, force_logged=force_logged), end), is_total[rows]


def _at_end(job: Job, runs: Measurements, end: IntArray) -> Measurements:
    """The runs at those ends. A force that was only assumed becomes the one called for there."""
    tendons = job.tendons
    factor = tendons.factor_at(runs.tendon, end) / tendons.factor_at(runs.tendon, runs.end)
    factor = np.where(runs.force_logged, 1.0, factor)
    return replace(runs, end=end, start=runs.start * factor, peak=runs.peak * factor, final=runs.final * factor)


def _net(
    job: Job,
    gauges: Gauges,
    runs: Measurements,
    stage: IntArray,
    is_total: BoolArray,
    is_worked: BoolArray,
    has_force: BoolArray,
) -> tuple[Pulls, list[Outcome]]:
    tendons, tendon = job.tendons, runs.tendon
    first_pull = runs.number == smallest_of(tendon, 1.0 * runs.number, len(tendons))[tendon]
    from_zero = (
        (stage == 0)
        | (is_total & first_pull)
        | (first_pull & (runs.start_ratio > EVEN_START) & (runs.travel > CLEAR_TRAVEL))
    )
    span = ratio(runs.peak - runs.start, runs.peak)
    too_short = runs.stepped & ~(span >= np.where(from_zero & ~is_worked, _LEAST_SPAN, 0.01))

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
    draw_in = otherwise(runs.draw_in, otherwise(scheduled, 0.0))
    # The schedule's draw-in is that of the whole pull; a logged one came while the elongation was measured.
    counted = runs.travel - otherwise(runs.draw_in, 0.0)
    below_start = basis.to_plain(counted, Allowances(0.0, 0.0, from_zero)) - counted
    zero = np.where(from_zero, runs.zero, 0.0) + below_start
    stretch, share = np.where(basis.with_jack, jack_stretch, 0.0), shortening_share(job)[tendon]
    pulls = Pulls(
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
        earlier=np.zeros(len(stage)),
        seating=runs.pull_in - otherwise(per_force * (runs.final - runs.seated_force), 0.0),
    )
    return pulls, [
        *refuse_rows(job.log, runs.last_row[too_short], "reading", "bad_record.span_too_small"),
        assumed("scheduled_draw_in", np.isnan(runs.draw_in) & (scheduled > 0) & ~is_worked, tendon),
        assumed("creep_taken_off", (runs.creep > 0) & ~is_worked, tendon),
        assumed("concrete_shortening", share > 0, tendon),
    ]
