"""Friction along many tendons, with its integrals in closed form."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, known, otherwise


@dataclass(frozen=True)
class Shapes:
    """Segments of many tendons, end to end, each from end A. A kink has an angle and no length."""

    counts: IntArray  # segments in each tendon, at least one
    length: FloatArray
    angle: FloatArray
    own: FloatArray | None = None  # each segment's own μ and K, one column each; NaN where it has its tendon's

    @cached_property
    def owner(self) -> IntArray:
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def total(self, per_segment: FloatArray) -> FloatArray:
        return np.bincount(self.owner, weights=per_segment, minlength=len(self.counts)).astype(float)

    def take(self, tendons: IntArray) -> "Shapes":
        counts = self.counts[tendons]
        shift = (np.cumsum(self.counts) - self.counts)[tendons] - (np.cumsum(counts) - counts)
        segments = np.arange(counts.sum()) + np.repeat(shift, counts)
        return Shapes(counts, self.length[segments], self.angle[segments], self.own_coefficients[segments])

    @cached_property
    def own_coefficients(self) -> FloatArray:
        return np.full((len(self.length), 2), np.nan) if self.own is None else self.own

    @cached_property
    def has_own_friction(self) -> BoolArray:
        """For each tendon, whether any of its segments has its own μ or K."""
        return self.total(known(self.own_coefficients).sum(axis=1)) > 0

    def coefficients(self, mu: FloatArray, wobble: FloatArray) -> tuple[FloatArray, FloatArray]:
        """μ and K [1/m] of each segment: its own, else its tendon's. The last axis of the inputs is the tendons."""
        owner, (own_mu, own_wobble) = self.owner, self.own_coefficients.T
        # A straight needs no μ, and a kink no K, where the profile gives the friction segment by segment.
        by_segment = self.has_own_friction[owner]
        own_mu = np.where(by_segment & (self.angle == 0), 0.0, own_mu)
        own_wobble = np.where(by_segment & (self.length == 0), 0.0, own_wobble)
        return otherwise(own_mu, mu[..., owner]), otherwise(own_wobble, wobble[..., owner])

    def friction(self, mu: FloatArray, wobble: FloatArray) -> FloatArray:
        """μα + KL of each segment, from each tendon's coefficients where the segment has none of its own."""
        mu, wobble = self.coefficients(mu, wobble)
        return mu * self.angle + wobble * self.length


class Place(NamedTuple):
    """A point on each tendon, and the two integrals up to it."""

    distance: FloatArray
    friction: FloatArray  # φ
    falling: FloatArray  # ∫ exp(-φ) dx
    rising: FloatArray  # ∫ exp(+φ) dx


def _mean_exp(exponent: FloatArray) -> FloatArray:
    """The mean of exp(t) for t from 0 to `exponent`."""
    flat = exponent == 0
    return np.where(flat, 1.0, np.expm1(exponent) / np.where(flat, 1.0, exponent))


@dataclass(frozen=True)
class _Nodes:
    """The segments' ends, for every tendon seen from A and then for every tendon seen from B."""

    at: Place
    path: FloatArray  # x + φ, which grows through kinks and frictionless straights alike
    set_area: FloatArray  # area given up by a set that reaches here, for a jack force of 1


@dataclass(frozen=True)
class Ducts:
    """φ(x) of many tendons, each seen from one of its ends.

    Tendons share one pool of nodes, so choosing, repeating or turning them round copies no segments.
    """

    nodes: _Nodes
    first: IntArray
    first_from_far_end: IntArray
    counts: IntArray

    @classmethod
    def build(cls, counts: IntArray, length: FloatArray, friction: FloatArray) -> "Ducts":
        """From each segment's length and its μα + KL."""
        both_counts = np.concatenate([counts, counts[::-1]])
        segment_start = np.cumsum(both_counts) - both_counts
        run, rise = (
            np.insert(np.concatenate([values, values[::-1]]), segment_start, 0.0) for values in (length, friction)
        )
        first = segment_start + np.arange(len(both_counts))
        begins = np.zeros(len(run), dtype=bool)
        begins[first] = True
        along = Groups(begins).running_sum
        distance, phi = along(run), along(rise)
        falling = along(run * np.exp(-phi) * _mean_exp(rise))
        rising = along(run * np.exp(phi) * _mean_exp(-rise))
        nodes = _Nodes(Place(distance, phi, falling, rising), distance + phi, falling - np.exp(-2 * phi) * rising)
        return cls(nodes, first[: len(counts)], first[len(counts) :][::-1], counts)

    @classmethod
    def of(cls, shapes: Shapes, mu: FloatArray, wobble: FloatArray) -> "Ducts":
        return cls.build(shapes.counts, shapes.length, shapes.friction(mu, wobble))

    def take(self, tendons: IntArray | BoolArray) -> "Ducts":
        return Ducts(self.nodes, self.first[tendons], self.first_from_far_end[tendons], self.counts[tendons])

    def turned(self) -> "Ducts":
        """The same tendons, seen from their other ends."""
        return replace(self, first=self.first_from_far_end, first_from_far_end=self.first)

    def seen_from(self, far_end: BoolArray) -> "Ducts":
        """With those tendons turned round."""
        ways = (self.first, self.first_from_far_end)
        return Ducts(self.nodes, np.where(far_end, *ways[::-1]), np.where(far_end, *ways), self.counts)

    @cached_property
    def end(self) -> Place:
        last = self.first + self.counts
        return Place(*(column[last] for column in self.nodes.at))

    def at_distance(self, distance: FloatArray) -> Place:
        """At a kink, the side nearer the end that the tendon is seen from."""
        return self._place(self.nodes.at.distance, distance)

    def at_friction(self, friction: FloatArray, furthest: bool = False) -> Place:
        """Where φ is level over some length: that length's near end, or its `furthest`."""
        return self._place(self.nodes.at.friction, friction, furthest)

    def at_path(self, path: FloatArray) -> Place:
        return self._place(self.nodes.path, path)

    def reach_of_set(self, area: FloatArray) -> FloatArray:
        """φ at the end of a set zone that gives up `area` under the line exp(-φ).

        Within a segment the area is a quadratic in 1 - exp(-Δφ); with one segment this is
        Stanton's equation 18.
        """
        at = self.nodes.at
        node = self._segment(self.nodes.set_area, area, furthest=False)
        phi, rise = at.friction[node], at.friction[node + 1] - at.friction[node]
        wanted = np.maximum(area - self.nodes.set_area[node], 0.0) * np.exp(phi)
        behind = at.rising[node] * np.exp(-phi)
        run_per_rise = (at.distance[node + 1] - at.distance[node]) / np.where(rise > 0, rise, np.inf)
        divisor = behind + np.sqrt(np.maximum(behind**2 + (run_per_rise - behind) * wanted, 0.0))
        drop = wanted / np.where(divisor > 0, divisor, np.inf)
        return phi - np.log1p(-np.minimum(drop, -np.expm1(-rise)))

    def _segment(self, key: FloatArray, value: FloatArray, furthest: bool) -> IntArray:
        """The node that starts the segment in which `key` reaches `value`: a binary search a tendon."""
        per_tendon = (-1,) + (1,) * (value.ndim - 1)
        node = np.broadcast_to(self.first.reshape(per_tendon), value.shape)
        last = (self.first + self.counts - 1).reshape(per_tendon)
        for power in reversed(range(int(self.counts.max(initial=1) - 1).bit_length())):
            further = np.minimum(node + (1 << power), last)
            node = np.where(key[further] <= value if furthest else key[further] < value, further, node)
        return node

    def _place(self, key: FloatArray, value: FloatArray, furthest: bool = False) -> Place:
        at = self.nodes.at
        node = self._segment(key, value, furthest)
        span = key[node + 1] - key[node]
        share = np.clip((value - key[node]) / np.where(span > 0, span, 1.0), 0.0, 1.0)
        share = np.where(span > 0, share, float(furthest))
        distance, phi = at.distance[node], at.friction[node]
        run, rise = share * (at.distance[node + 1] - distance), share * (at.friction[node + 1] - phi)
        gained = run * _mean_exp(rise)
        return Place(
            distance + run,
            phi + rise,
            at.falling[node] + gained * np.exp(-phi - rise),
            at.rising[node] + gained * np.exp(phi),
        )
