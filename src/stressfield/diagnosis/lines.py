"""How each pull's line of elongation against force departs from straight."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, known, pick
from stressfield.prediction.case import Case
from stressfield.reduction.zero import SLACK_FORCE

SLIP, BREAK, MISREAD, BIND = KINDS = range(4)
_MOST_READINGS = 24  # a longer line is thinned
_GAUGE_NOISE, _LEAST_GAUGE_NOISE = 0.004, 0.002  # of the elongation
_ENOUGH_LINES = 10
_LEAD_NOISE = (0.015, 0.006)  # of the elongation, for two jacks: where the gauges hide the lead, and where they show it


class Departures(NamedTuple):
    """For one number of readings. Each array runs over pulls, then kinds, then the reading where it starts."""

    pulls: IntArray
    rows: IntArray  # the readings' rows in the log
    force: FloatArray
    size: FloatArray  # what it adds to the last reading, or to the one misread
    error: FloatArray  # infinite where the readings cannot show it
    stalled: BoolArray  # for each reading: the force rose to it, and the ram did not


@dataclass(frozen=True)
class Lines:
    case: Case

    @cached_property
    def departures(self) -> list[Departures]:
        """A slip lifts all later readings alike, a break in proportion to their force; binding flattens the line."""
        pulls, points = self.case.reduction.pulls, self.case.reduction.points
        floor = self._straight_from()
        pull_of_run = np.full(points.run.max(initial=0) + 1, -1)
        counted = np.flatnonzero(
            known(floor) & pulls.runs.stepped & ~pulls.is_mean & self.case.judged[pulls.runs.tendon]
        )
        pull_of_run[pulls.runs.run[counted]] = counted
        points = points.take(points.on_line & (points.line_share >= pick(floor, pull_of_run[points.run])))
        runs = Groups.by(points.run)
        sizes = runs.sum(points.run >= 0).astype(int)
        elongation, division = np.zeros(len(floor)), self.case.job.log.reading_step[pulls.runs.last_row]
        fits = []
        for count in np.unique(sizes[sizes >= 3]):
            kept = np.linspace(0, count - 1, min(count, _MOST_READINGS)).round().astype(int)
            at = runs.start[sizes == count][:, None] + kept
            own, share, position = pull_of_run[points.run[at[:, 0]]], points.line_share[at], points.in_all[at]
            elongation[own] = np.abs(position[:, -1] - position[:, 0]) / np.maximum(np.ptp(share, axis=1), 0.25)
            slack = np.where(pulls.stage[own] == 0, np.maximum(1.5 * division[own], 0.007 * elongation[own]), 0.0)
            fits.append((own, at, *_fit(share, position, slack)))

        # With enough lines, their own scatter says how rough the gauges are.
        scatter = np.concatenate(
            [np.zeros(0), *(each[4] / np.maximum(elongation[each[0]], 1e-3) for each in fits if each[1].shape[1] > 3)]
        )
        gauge = (
            max(1.2 * float(np.median(scatter)), _LEAST_GAUGE_NOISE) if len(scatter) >= _ENOUGH_LINES else _GAUGE_NOISE
        )
        noise = np.hypot(
            division / 2,
            np.hypot(gauge, np.select([pulls.runs.lead_is_hidden, pulls.runs.together], _LEAD_NOISE, 0.0)) * elongation,
        )
        return [
            Departures(
                own,
                points.row[at],
                points.line_share[at] * pulls.runs.peak[own, None],
                size,
                error * noise[own, None, None],
                (np.diff(points.in_all[at], prepend=-np.inf) < division[own, None])
                & (np.diff(points.line_share[at], prepend=0) * elongation[own, None] > 5 * division[own, None]),
            )
            for own, at, size, error, _ in fits
        ]

    def _straight_from(self) -> FloatArray:
        """The share of its peak from which each pull's line should be straight; NaN for an end pulled second."""
        pulls = self.case.reduction.pulls
        runs, in_turn = pulls.runs, np.isin(self.case.reduction.sequence, ("A then B", "B then A"))
        later = np.where(in_turn[runs.tendon], np.nan, 0.99 * pick(runs.peak, pulls.before) / runs.peak)
        return np.where(pulls.stage == 0, SLACK_FORCE, later)

    @cached_property
    def of_pull(self) -> dict[int, tuple[Departures, int]]:
        return {int(pull): (each, at) for each in self.departures for at, pull in enumerate(each.pulls)}


def _fit(share: FloatArray, position: FloatArray, slack: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each departure's size and its error for readings good to 1, and the scatter about the plain line."""
    count = share.shape[1]
    weight = np.ones_like(share)
    # A first step longer than the others by more than `slack` took some up, and says nothing.
    rise, travel = np.maximum(np.diff(share), 1e-3), np.diff(position)
    usual = np.median(travel[:, 1:] / rise[:, 1:], axis=1)
    weight[:, 0] = np.where(travel[:, 0] - usual * rise[:, 0] > slack, 1e-6, 1.0)
    misses = _off_line(position[:, None, :], share, weight)

    from_here = 1.0 * (np.arange(count) >= np.arange(count)[:, None])
    onset = np.concatenate([share[:, :1], share[:, :-1]], axis=1)[:, :, None]
    shapes = np.concatenate(
        np.broadcast_arrays(
            from_here,
            from_here * share[:, None, :],
            np.eye(count),
            from_here * (share[:, None, :] - onset) / np.maximum(share[:, -1:, None] - onset, 1e-3),
        ),
        axis=1,
    )
    shapes = _off_line(shapes, share, weight)
    seen = (weight[:, None, :] * shapes**2).sum(axis=2)
    visible = seen > 1e-3
    size = (weight[:, None, :] * shapes * misses).sum(axis=2) / np.where(visible, seen, np.inf)
    error = np.where(visible, 1 / np.sqrt(np.where(visible, seen, 1.0)), np.inf)
    scatter = np.sqrt((weight * misses[:, 0] ** 2).sum(axis=1) / np.maximum(np.round(weight.sum(axis=1)) - 2, 1))
    return size.reshape(-1, len(KINDS), count), error.reshape(-1, len(KINDS), count), scatter


def _off_line(values: FloatArray, share: FloatArray, weight: FloatArray) -> FloatArray:
    """What a weighted straight line in `share` leaves of each row of `values`."""
    weight = (weight / weight.sum(axis=1, keepdims=True))[:, None, :]
    across = share[:, None, :] - (weight * share[:, None, :]).sum(axis=2, keepdims=True)
    values = values - (weight * values).sum(axis=2, keepdims=True)
    spread = np.maximum((weight * across**2).sum(axis=2, keepdims=True), 1e-12)
    return values - across * (weight * across * values).sum(axis=2, keepdims=True) / spread
