"""A record's own pulls, replayed through the mechanics with something changed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, IntArray, otherwise, ratio, sum_of
from stressfield.job.log import END_B
from stressfield.mechanics.ducts import Ducts
from stressfield.prediction.case import Case
from stressfield.prediction.history import replay

PIECES = 10
ELONGATION, SHARE_AT_B, ANCHOR, MEAN = range(4)  # and last the least force


class Trial(NamedTuple):
    friction: float = 1.0  # times the model's
    blocked_at: int = 0  # in pieces from A
    passes: float = 1.0  # share of the force that gets past there
    first_pull: float = 1.0  # true force over the logged one, at the end pulled first
    end_b: float = 1.0  # likewise at B


def run_trials(
    case: Case, tendons: IntArray, trials: Sequence[Trial], stations: FloatArray | None = None
) -> FloatArray:
    """For each tendon and trial: elongation, B's share of it, and the force at the anchor, on average and at least.

    `tendons` are in rising order. Each is cut into equal pieces, so compare the trials with each other. With
    `stations`, the least force is the least at those, and not one inside an obstruction.
    """
    model, pulls, figures = case.model, case.reduction.pulls, case.figures
    friction, blocked_at, passes, first_pull, end_b = np.array(trials).T
    ducts, count = model.ducts.take(tendons), len(tendons) * len(trials)
    length = ducts.end.distance
    phi = ducts.at_distance(np.outer(length, np.linspace(0, 1, PIECES + 1))).friction
    phi[:, -1] = ducts.end.friction
    place = np.arange(PIECES + 1)
    is_kink = place == blocked_at[:, None]
    piece = np.minimum(place - (place > blocked_at[:, None]), PIECES - 1)
    rise = np.where(is_kink, -np.log(passes)[:, None], np.diff(phi)[:, piece] * friction[:, None])
    run = np.where(is_kink, 0.0, length[:, None, None] / PIECES)
    tried = Ducts.build(np.full(count, PIECES + 1), run.ravel(), rise.ravel())

    own = np.flatnonzero(np.isin(pulls.runs.tendon, tendons))
    rows, trial = np.repeat(own, len(trials)), np.tile(np.arange(len(trials)), len(own))
    copies = pulls.take(rows)
    owner = np.searchsorted(tendons, copies.runs.tendon) * len(trials) + trial
    copies = replace(copies, runs=replace(copies.runs, tendon=owner))
    at_b = copies.runs.end == END_B
    scale = np.where(copies.stage == 0, first_pull[trial], 1.0) * np.where(at_b, end_b[trial], 1.0)
    result = replay(
        tried,
        np.repeat(figures.stiffness[tendons], len(trials)),
        copies,
        figures.c[rows],
        figures.slip_logged[rows],
        scale,
        stations,
    )
    if stations is not None:
        result.forces[:, 2] = result.along.min(axis=1)
    travel = result.travel - result.unread
    total = sum_of(owner, travel, count)
    columns = (total, otherwise(ratio(sum_of(owner, travel * at_b, count), total), 0.0), *result.forces.T)
    return np.stack(columns, axis=-1).reshape(len(tendons), len(trials), -1)


def measured_share_at_b(case: Case) -> FloatArray:
    """Before seating, for the tendons whose ends have their own records and a known order; else NaN."""
    pulls, count = case.reduction.pulls, len(case.job.tendons)
    tendon, at_b = pulls.runs.tendon, pulls.runs.end == END_B
    travel = case.figures.pull_plain
    starts_late = sum_of(tendon, 1.0 * ((pulls.stage == 1) & (pulls.runs.start_ratio < 0.5)), count) > 0
    is_ordered = (case.job.tendons.ends != "") | starts_late
    two_ends = (sum_of(tendon, 1.0 * (at_b & ~pulls.is_total), count) > 0) & (sum_of(tendon, 1.0 * ~at_b, count) > 0)
    share = ratio(sum_of(tendon, travel * at_b, count), sum_of(tendon, travel, count))
    is_ordered |= sum_of(tendon, 1.0 * pulls.runs.together, count) > 0
    return np.where(two_ends & is_ordered & case.judged & (case.figures.measured > 0), share, np.nan)
