"""The simpler formulas of drawings beside the exact result, for the end pulled first; and the load on the concrete."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, Groups, otherwise, ratio
from stressfield.mechanics.approximations import Set, linear_set, mirror_set
from stressfield.mechanics.ducts import Ducts
from stressfield.mechanics.force import ForceLine
from stressfield.mechanics.geometry import slopes_along
from stressfield.mechanics.seating import seat
from stressfield.prediction.result import Prediction


class Comparison(NamedTuple):
    from_b: np.ndarray
    friction_loss: dict[str, FloatArray]  # as a share, at the far end
    sets: dict[str, Set]  # with the anchor's force in N
    curvature: FloatArray  # K/μ
    load: FloatArray  # between each station and the next, N/m; upwards where the profile has points
    has_sign: np.ndarray


def compare(result: Prediction) -> Comparison:
    model, tendons = result.model, result.job.tendons
    from_b, real = np.isin(result.sequence, ("B", "B then A")), np.where(model.has_shape, 1.0, np.nan)
    ducts = model.ducts.seen_from(from_b)
    end, force = (
        ducts.end,
        real * model.c * tendons.jack_force * tendons.end_factor[np.arange(len(tendons)), 1 * from_b],
    )
    lost_area = otherwise(ratio(model.seating * model.stiffness, force), 0.0)
    shapes = tendons.shapes
    each = np.minimum(np.nan_to_num(shapes.friction(model.mu, model.wobble)), 0.999999)
    losses = {
        "exact": -np.expm1(-end.friction),
        "straight_line": end.friction,
        "by_segments": -np.expm1(shapes.total(np.log1p(-each))),
    }

    segments, runs = Groups.by(shapes.owner), shapes.length > 0
    first = np.where(from_b, segments.last(runs), segments.first(runs))
    rise, run = each[first], shapes.length[first]
    exact = seat(ForceLine.slack(ducts).moved(np.ones(len(force))), np.column_stack([lost_area, 0 * lost_area]))
    sets = {
        "exact": Set(exact.set_length[:, 0], exact.line.at_ends[:, 0]),
        "mirror": mirror_set(ducts, lost_area),
        "linear": linear_set(rise / run, lost_area, end.distance),
        "linear_over_first_segment": linear_set(-np.expm1(-rise) / run, lost_area, end.distance),
    }
    slips = real + 0 * model.seating
    return Comparison(
        from_b,
        {name: real * loss for name, loss in losses.items()},
        {name: Set(slips * own.length, slips * force * own.anchor) for name, own in sets.items()},
        ratio(model.wobble, model.mu),
        *_loads(result),
    )


def _loads(result: Prediction) -> tuple[FloatArray, np.ndarray]:
    """Stanton's equation 10, w = d(T·e')/dz, averaged between stations so that kinks count too."""
    job, shapes, force = result.job, result.job.tendons.shapes, result.seated_force
    shares = np.linspace(0, 1, force.shape[1])
    turning = Ducts.build(shapes.counts, otherwise(shapes.length, 1.0), otherwise(shapes.angle, 0.0))
    angle = turning.at_distance(np.outer(turning.end.distance, shares)).friction
    load = (force[:, 1:] + force[:, :-1]) / 2 * np.diff(angle) / np.diff(result.distance)
    has_sign = np.zeros(len(force), dtype=bool)
    for name, pieces in job.elevations.items():
        own = job.tendons.profile == name
        x, slope = slopes_along(pieces, shares)
        load[own], has_sign[own] = np.diff(force[own] * slope) / np.diff(x), True
    return load, has_sign
