"""What the crew should read on each tendon, from the schedule alone."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known, otherwise, pick, ratio
from stressfield.job.basis import GUESSED_STRETCH, Basis
from stressfield.job.rules import Rule
from stressfield.prediction.model import stage_ends
from stressfield.prediction.result import Prediction
from stressfield.prediction.step_limits import ExpectedTravel, extra_seating
from stressfield.units.catalog import INCH


class Ranges(NamedTuple):
    basis: Basis  # on which the crew will write an elongation
    figure: FloatArray  # each tendon's whole elongation, as it will be judged, on that basis
    limits: FloatArray
    travel: ExpectedTravel
    most_fall: FloatArray  # of the reading at seating, shape (tendons, 2); NaN where no seating is given


def expected_ranges(result: Prediction, rule: Rule) -> Ranges:
    """The limits of the verdict, in the terms of the readings."""
    tendons = result.job.tendons
    unseated = result.elongation if result.coefficients_from else otherwise(result.drawing, result.elongation)
    plain_limits = _plain_limits(result, rule, unseated)
    basis = tendons.measured_basis
    limits = np.column_stack([result.scheduled.on_basis(limit, basis) for limit in plain_limits.T])
    least_stretch, most_stretch = _stretch(result)
    travel = _expected_travel(result, unseated, plain_limits, least_stretch, most_stretch)
    most_fall = (tendons.seating + extra_seating(unseated))[:, None] + most_stretch
    return Ranges(basis, result.scheduled.on_basis(unseated, basis), limits, travel, most_fall)


def _expected_travel(
    result: Prediction, unseated: FloatArray, limits: FloatArray, least_stretch: FloatArray, most_stretch: FloatArray
) -> ExpectedTravel:
    job, full = result.job, result.steps[len(result.job.settings.steps) - 1]
    first, second = stage_ends(result.sequence)
    # Where only the total is known, this split is a stand-in. It matters only for the part below the datum.
    by_end = result.scheduled.travel * ratio(unseated, result.scheduled.travel.sum(axis=1))[:, None]
    give = otherwise(full.give, 0.0)

    def at(ends: BoolArray, values: FloatArray) -> FloatArray:
        return np.where(ends, values, 0.0).sum(axis=1)

    under, over = (np.abs(ratio(limit, unseated) - 1) for limit in limits.T)
    read_at_second = 1 - job.settings.steps[0]
    return ExpectedTravel(
        elongation=at(first, by_end),
        least_beside=at(first, give + least_stretch),
        most_beside=at(first, give + most_stretch),
        second_end=at(second, by_end),
        second_least_beside=at(second, give + least_stretch * read_at_second),
        second_most_beside=at(second, give + most_stretch * read_at_second),
        under=under,
        over=over,
        friction=np.where(result.model.has_shape, result.model.ducts.end.friction, np.nan),
        together=first[:, 0] & first[:, 1],
        in_turn=second[:, 0] | second[:, 1],
        division=np.full(len(unseated), INCH / 8 if job.display.symbol("elongation") in ("in", "ft") else 1e-3),
    )


def _plain_limits(result: Prediction, rule: Rule, unseated: FloatArray) -> FloatArray:
    """The rule's band and the schedule's own limits together. They are set on the design's basis."""
    tendons, scheduled = result.job.tendons, result.scheduled
    figure = scheduled.on_basis(unseated, tendons.design_basis)
    from_range = np.isnan(tendons.design_elongation) & ~result.model.has_shape
    band = rule.limits(figure, tendons.length, result.job.is_monostrand)
    low, high = np.where(from_range[:, None], np.nan, band).T
    own_low, own_high = tendons.own_limits(figure).T
    limits = np.column_stack([np.fmax(low, own_low), np.fmin(high, own_high)])
    if (tolerance := result.job.settings.strand_tolerance) is not None:
        limits = np.where(tendons.by_strand[:, None], np.outer(figure, [1 - tolerance, 1 + tolerance]), limits)
    return np.column_stack([scheduled.to_plain(limit, tendons.design_basis) for limit in limits.T])


def _stretch(result: Prediction) -> tuple[FloatArray, FloatArray]:
    """The least and the most that the strand in the jack adds at each end, over the jacks that may be used."""
    tendons, serves = result.job.tendons, result.jacks >= 0
    stretch = pick(result.job.jacks.grip_length, result.jacks) * (tendons.jack_force / tendons.stiffness)[:, None]
    is_unknown = np.reshape((serves & ~known(stretch)).any(axis=1) | ~serves.any(axis=1), (-1, 1))
    options = np.hstack([stretch, np.where(is_unknown, [0.0, GUESSED_STRETCH], np.nan)])
    least, most = (reduce(options, axis=1)[:, None] * tendons.end_factor for reduce in (np.fmin.reduce, np.fmax.reduce))
    return least, most
