"""The travel to expect at each step, as a crew reads it: from the first step, on the ram or the tail."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, known, otherwise, ratio
from stressfield.job.basis import GUESSED_STRETCH, Basis
from stressfield.job.rules import Rule
from stressfield.prediction.result import Prediction
from stressfield.units.catalog import INCH

_EXTRA_SEATING = 0.003
_UNEVEN = 0.25  # of an end's travel: two jacks 2 % apart can share a total so unevenly
_SECOND_END = 0.5  # it moves by what friction left over from the first


class Ranges(NamedTuple):
    basis: Basis  # on which the crew will write an elongation
    figure: FloatArray  # each tendon's whole elongation, as it will be judged, on that basis
    limits: FloatArray
    low: FloatArray  # by step, tendon and end; NaN where it is not known
    high: FloatArray
    both_ends: FloatArray  # the least and the most for their travels added, at the highest step


def expected_ranges(result: Prediction, rule: Rule) -> Ranges:
    """A guide for the crew. The verdict is on the total."""
    tendons, steps = result.job.tendons, result.steps
    unseated = result.elongation if result.coefficients_from else otherwise(result.drawing, result.elongation)
    plain_limits = _plain_limits(result, rule, unseated)
    under, over = (np.abs(ratio(limit, unseated) - 1) for limit in plain_limits.T)
    basis = tendons.measured_basis
    figure = result.scheduled.on_basis(unseated, basis)
    limits = np.column_stack([result.scheduled.on_basis(limit, basis) for limit in plain_limits.T])
    to_figure = ratio(unseated, result.elongation)
    travel, give = (np.stack([getattr(step, name) for step in steps]) for name in ("elongation", "give"))
    travel, give = (travel - travel[0]) * to_figure[:, None], give - give[0]

    is_second = np.column_stack([result.sequence == "B then A", result.sequence == "A then B"])
    uneven = np.where(is_second, _SECOND_END, np.where(result.sequence == "both", _UNEVEN, 0.0)[:, None])
    division = INCH / 8 if result.job.display.symbol("elongation") in ("in", "ft") else 1e-3
    after_first = (np.arange(len(steps)) > 0)[:, None, None]
    seats = np.array([step.stage == "seated" for step in steps])[:, None, None]
    least, most = _stretch(result)
    widest = np.where(seats, np.fmax.reduce(travel, axis=0), np.abs(travel))
    below, above = (
        np.maximum(np.maximum(share[:, None], uneven) * widest, 2 * division) * after_first for share in (under, over)
    )
    low = travel + give + least - below - seats * _EXTRA_SEATING

    total = (np.fmax.reduce([step.total for step in steps]) - steps[0].total) * to_figure
    beside = np.nansum(np.fmax.reduce(give, axis=0) * result.worked, axis=1)
    both_ends = [
        total * (1 + share) + beside + 2 * np.fmax.reduce(stretch[:, :, 0], axis=0)
        for share, stretch in ((-under, least), (over, most))
    ]
    return Ranges(
        basis,
        figure,
        limits,
        np.where(seats, low, np.maximum(low, 0.0)),
        travel + give + most + above,
        np.column_stack(both_ends),
    )


def _plain_limits(result: Prediction, rule: Rule, unseated: FloatArray) -> FloatArray:
    """The rule's band and the schedule's own limits together. They are set on the design's basis."""
    tendons, scheduled = result.job.tendons, result.scheduled
    figure = scheduled.on_basis(unseated, tendons.design_basis)
    from_range = np.isnan(tendons.design_elongation) & ~result.model.has_shape
    low, high = np.where(from_range[:, None], np.nan, rule.limits(figure, tendons.length)).T
    own_low, own_high = tendons.own_limits(figure).T
    limits = (np.fmax(low, own_low), np.fmin(high, own_high))
    return np.column_stack([scheduled.to_plain(limit, tendons.design_basis) for limit in limits])


def _stretch(result: Prediction) -> tuple[FloatArray, FloatArray]:
    """The least and the most that the strand in the jack adds, over the jacks that may be used."""
    tendons = result.job.tendons
    force = np.stack([step.force for step in result.steps])
    guess = GUESSED_STRETCH * ratio(force - force[0], tendons.peak_force / tendons.separate_pulls)[:, :, None]
    stretch = np.stack([step.stretch for step in result.steps])
    stretch, serves = stretch - stretch[0], result.jacks >= 0
    unknown = np.reshape((serves & ~known(stretch[0])).any(axis=1) | ~serves.any(axis=1), (-1, 1))
    options = np.concatenate([stretch, np.where(unknown, guess, np.nan), np.where(unknown, 0 * guess, np.nan)], axis=2)
    return np.fmin.reduce(options, axis=2)[:, :, None], np.fmax.reduce(options, axis=2)[:, :, None]
