"""The figure that each record is judged against, and the record on the same basis."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stressfield.arrays import (
    BoolArray,
    FloatArray,
    IntArray,
    any_of,
    known,
    largest_of,
    mean_of,
    otherwise,
    ratio,
    smallest_of,
    sum_of,
)
from stressfield.job.basis import Allowances, Basis
from stressfield.job.job import Job
from stressfield.job.tendons import Tendons
from stressfield.prediction.design_value import ScheduledPulls
from stressfield.prediction.history import replay
from stressfield.prediction.model import Called, Model, stress_as_called
from stressfield.reduction.result import Pulls, Reduction
from stressfield.reduction.seating import MeasuredSeating, measured_seating


@dataclass(frozen=True)
class Figures:
    # For each tendon, on the basis on which it is compared.
    basis: Basis
    from_drawing: BoolArray
    from_range: BoolArray  # it has only a minimum and a maximum, whose middle stands for the drawing's figure
    drawing: FloatArray  # for the steel as delivered
    by_shape: FloatArray  # as scheduled
    measured: FloatArray
    predicted: FloatArray  # at the forces reached
    as_called: FloatArray  # for the same pulls at the force called for
    mean_force: FloatArray
    stiffness: FloatArray  # A·E; for a stand-in shape, what gives the drawing's figure
    factor: FloatArray  # from the shape's elongation to the drawing's
    # For each pull.
    pull_plain: FloatArray  # as measured, from zero force, anchor to anchor and before seating
    pull_measured: FloatArray
    pull_predicted: FloatArray
    seating_allowed: FloatArray  # between before and after seating; NaN where nothing gives it
    unread: FloatArray  # left out of the prediction, as it came before the first reading
    c: FloatArray
    slip: FloatArray  # that a later pull takes back
    seating: MeasuredSeating
    seating_logged: FloatArray  # as measured, where it was; else the design's; else NaN
    slip_logged: FloatArray  # that for the mechanics. On a stand-in shape it is only the excess over the design's
    force_called: FloatArray
    force_reached: FloatArray  # by that end, in any of its pulls
    called: Called

    @cached_property
    def deviation(self) -> FloatArray:
        return ratio(self.measured, self.predicted) - 1

    @property
    def scheduled(self) -> FloatArray:
        """The figure for the pulls that the schedule calls for."""
        return np.where(self.from_drawing, self.drawing, self.by_shape)


def work_out(
    job: Job, reduction: Reduction, model: Model, c: FloatArray, unknown_seating: FloatArray | float = 0.0
) -> Figures:
    """Bring each record and its figure to one basis: the design value's, where there is one.

    `unknown_seating` [m] is taken where a seating is neither given nor measured, for what a later pull takes back.
    """
    tendons, pulls, count = job.tendons, reduction.pulls, len(job.tendons)
    runs, tendon = pulls.runs, pulls.runs.tendon
    called = stress_as_called(tendons, model, reduction.sequence, reduction.reference_force)
    # With no force on record or called for, a shape gives no figure of its own.
    shape_counts = model.has_shape & reduction.has_force
    scheduled = _on_the_jacks_used(ScheduledPulls.of(job, reduction.sequence, called.travel), pulls)
    by_shape, drawing = called.travel.sum(axis=1), scheduled.design_value(shape_counts)
    from_range = known(drawing) & np.isnan(tendons.design_elongation)
    from_drawing = (known(drawing) & ~model.fitted) | from_range
    factor = np.where(from_drawing, ratio(drawing, by_shape), np.where(shape_counts, 1.0, np.nan))
    stiffness = np.where(model.has_shape, model.stiffness, otherwise(ratio(by_shape, drawing), 1.0))
    factor = np.where(model.has_shape, factor, 1 + 0 * factor)

    basis = _basis_compared_on(tendons, pulls)
    pull_basis, seating = basis.take(tendon), _seating_allowed(job, pulls)
    as_measured = Allowances(pulls.jack_stretch, otherwise(seating, 0.0), pulls.from_zero)
    pull_plain = pulls.elongation + pulls.basis.to_plain(0 * pulls.elongation, as_measured._replace(jack_stretch=0.0))
    # The part below the starting force belongs to the ends that are pulled first, in all of their stages.
    end = 2 * tendon + runs.end
    starts_at_zero, is_first_end = (any_of(end, flags, 2 * count)[end] for flags in (pulls.from_zero, pulls.stage == 0))
    to_another_start = pulls.basis.start != pull_basis.start
    pull_measured = pull_basis.from_plain(
        pull_plain, as_measured._replace(from_zero=np.where(to_another_start, starts_at_zero, pulls.from_zero))
    )
    as_designed = Allowances(pulls.jack_stretch, otherwise(tendons.seating, 0.0)[tendon], is_first_end)

    reached = largest_of(end, runs.final, 2 * count)[end]
    # With none called for, the highest logged scales the figure, so each end must have reached it.
    force_called = otherwise(_force_called(tendons, pulls, end, reached), reduction.reference_force[tendon])
    seen, given = measured_seating(job, reduction), model.seating[tendon]
    # Where the strand in the jack leaves a range, the design's value stands if it is within it.
    seating_logged = otherwise(np.clip(otherwise(given, seen.most), seen.least, seen.most).clip(0), given)
    taken_back = otherwise(np.fmax(given, seating_logged), unknown_seating)
    slip = np.where(pull_basis.after_seating, otherwise(given, 0.0), taken_back)
    # A stand-in shape says nothing true about how one end's seating or start bears on the other end.
    is_real = model.has_shape[tendon] | ~pulls.is_last
    slip = np.where(is_real, slip, 0.0)
    counts_unread = model.has_shape[tendon] | (pulls.stage > smallest_of(end, 1.0 * pulls.stage, 2 * count)[end])
    # A sheet's own result is for the whole pull, though not for the seating that a later pull takes back.
    most_unread = np.where(pulls.is_worked, otherwise(slip, 0.0), np.inf)

    def predict_pulls(scale: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        travel, unread, forces, _ = replay(model.ducts, stiffness, pulls, c, slip, scale)
        unread = np.minimum(np.where(counts_unread, unread, 0.0) * factor[tendon], most_unread)
        allowances = as_designed._replace(jack_stretch=pulls.jack_stretch * scale)
        return pull_basis.from_plain(travel * factor[tendon] - unread, allowances), unread, forces[:, 1]

    pull_predicted, unread, mean_force = predict_pulls(np.ones(len(tendon)))
    pull_as_called = predict_pulls(otherwise(force_called / reached, 1.0))[0]
    # Printed limits stay as they are printed, whatever force was reached.
    pull_predicted = np.where(from_range[tendon], pull_as_called, pull_predicted)
    by_shape = scheduled.on_basis(np.where(shape_counts, by_shape, np.nan), basis)
    drawing = scheduled.on_basis(drawing, basis)
    has_pulls, if_unstressed = any_of(tendon, tendon >= 0, count), np.where(from_drawing, drawing, by_shape)

    def total(per_pull: FloatArray, if_none: FloatArray | float) -> FloatArray:
        return np.where(has_pulls, sum_of(tendon, per_pull, count), if_none)

    return Figures(
        basis=basis,
        from_drawing=from_drawing,
        from_range=from_range,
        drawing=drawing,
        by_shape=by_shape,
        measured=total(pull_measured, np.nan),
        predicted=total(pull_predicted, if_unstressed),
        as_called=total(pull_as_called, if_unstressed),
        mean_force=np.where(shape_counts, mean_force, np.nan),
        pull_plain=pull_plain,
        pull_measured=pull_measured,
        pull_predicted=pull_predicted,
        seating_allowed=seating,
        unread=unread,
        c=c,
        slip=slip,
        seating=seen,
        seating_logged=seating_logged,
        slip_logged=otherwise(np.where(is_real, seating_logged, (seating_logged - given).clip(0)), 0.0),
        stiffness=stiffness,
        factor=factor,
        force_called=force_called,
        force_reached=reached,
        called=called,
    )


def _basis_compared_on(tendons: Tendons, pulls: Pulls) -> Basis:
    """The design's. A shape's own figure has none, and follows the record in being before or after seating."""
    design = tendons.design_basis
    has_value = known(np.fmax.reduce([tendons.design_elongation, tendons.min_elongation, tendons.max_elongation]))
    recorded_after = any_of(pulls.runs.tendon, pulls.basis.after_seating, len(tendons))
    return Basis(
        np.where(has_value, design.start, 0.0),
        np.where(has_value, design.after_seating, recorded_after),
        has_value & design.with_jack,
    )


def _on_the_jacks_used(scheduled: ScheduledPulls, pulls: Pulls) -> ScheduledPulls:
    """Once a tendon is stressed, the strand in the jack is that of the jacks that pulled it."""
    tendons, runs = scheduled.job.tendons, pulls.runs
    if not tendons.design_basis.with_jack.any():
        return scheduled
    first = pulls.stage == 0
    to_full_force = otherwise(ratio(tendons.jack_force[runs.tendon], runs.final), 1.0)
    used = mean_of(runs.tendon[first], (pulls.jack_stretch * to_full_force)[first], len(tendons))
    return replace(scheduled, jack_stretch=otherwise(used, scheduled.jack_stretch))


def _seating_allowed(job: Job, pulls: Pulls) -> FloatArray:
    """From the pull's own readings or its two elongations; else the schedule's; else the one written beside it."""
    log, rows = job.log, pulls.runs.last_row
    fall = (log.elongation[rows] - log.seated_elongation[rows]) / np.where(pulls.is_total, 2, 1)
    measured = otherwise(pulls.seating, np.where(fall > 0, fall, np.nan))
    return otherwise(measured, otherwise(job.tendons.seating[pulls.runs.tendon], log.measured_seating[rows]))


def _force_called(tendons: Tendons, pulls: Pulls, end: IntArray, reached: FloatArray) -> FloatArray:
    """The jacking force; or the overstress, where the record stops at the peak."""
    runs = pulls.runs
    was_let_back = any_of(end, (runs.final == reached) & (runs.final < runs.peak), 2 * len(tendons))[end]
    at_a = np.where(was_let_back, tendons.jack_force[runs.tendon], tendons.peak_force[runs.tendon])
    return at_a * tendons.factor_at(runs.tendon, runs.end)
