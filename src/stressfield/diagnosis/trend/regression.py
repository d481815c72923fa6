"""The size of a change with time, where tendons share errors by day, by member and by coil.

This is a linear mixed model. A job has too few days or members to fix how large the shared errors are. So the fit is
made for many sizes of them, and the fits are averaged by their restricted likelihood. That widens the interval as
Student's t does.
"""

import math
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, IntArray, sum_of
from stressfield.diagnosis.trend.series import Series

# Standard deviations of the shared errors, as multiples of one tendon's own.
_DAY_ERRORS = np.geomspace(0.2, 12, 9)
_BATCH_ERRORS = np.geomspace(0.2, 16, 5)
_CARRY_OVER = (0.0, 0.6)  # the correlation of one day's error with the next, as from the weather
_LEAST_SCATTER = 0.5  # times the usual, so that records with no scatter do not give certainty
_LEAST_FREEDOM = 4
_LEAST_WEIGHT = 1e-6  # of one tendon's
_VAST_VARIANCE = 1e4
_NEGLIGIBLE = 1e-9

_erfc = np.vectorize(math.erfc, otypes=[float])


@dataclass(frozen=True)
class Estimate:
    """The size of one course of change. Each array has a row for each size of the shared errors."""

    sizes: FloatArray
    errors: FloatArray
    log_likelihood: FloatArray
    freedom: int

    @property
    def size(self) -> float:
        return float(np.average(self.sizes, weights=self._weights))

    @property
    def fit(self) -> float:
        """Higher for a course that follows the records more closely."""
        return float(np.logaddexp.reduce(self.log_likelihood))

    @property
    def p_value(self) -> float:
        """Two-sided, against no change."""
        below = self._chance_below(0.0)
        return 2 * min(below, 1 - below)

    def quantile(self, chance: float) -> float:
        """The size that the true one is below with this chance, by bisection."""
        low, high = float((self.sizes - 10 * self.errors).min()), float((self.sizes + 10 * self.errors).max())
        for _ in range(30):
            middle = (low + high) / 2
            low, high = (middle, high) if self._chance_below(middle) < chance else (low, middle)
        return (low + high) / 2

    @property
    def _weights(self) -> FloatArray:
        # The likelihood is integrated over the size, which brings in the error as a factor.
        return np.exp(self.log_likelihood - self.log_likelihood.max()) * self.errors

    def _chance_below(self, size: float) -> float:
        t, freedom = (size - self.sizes) / self.errors, self.freedom
        # Wallace's approximation of Student's t by a normal deviate, which spares the import of scipy.
        z = np.sign(t) * np.sqrt(freedom * np.log1p(t**2 / freedom)) * (8 * freedom + 1) / (8 * freedom + 3)
        return float(np.average(_erfc(-z / math.sqrt(2)) / 2, weights=self._weights))


class _Term(NamedTuple):
    """Some columns of the model. Each tendon has a value in just one of them."""

    column: IntArray
    value: FloatArray
    width: int


class _Sums(NamedTuple):
    """The weighted sums of products of the columns that are still to be fitted. The deviation is the last column."""

    products: FloatArray
    cost: float = 0.0  # the log determinant that the shared errors have added to the covariance

    def allowing_for(self, covariance: FloatArray) -> "_Sums":
        """Take the first columns as shared errors with this covariance, and keep the rest."""
        width = len(covariance)
        own, cross = self.products[:width, :width], self.products[:width, width:]
        widened = np.eye(width) + covariance @ own
        rest = self.products[width:, width:] - cross.T @ np.linalg.solve(widened, covariance @ cross)
        return _Sums(rest, self.cost + float(np.linalg.slogdet(widened)[1]))


def estimate(series: Series, period: IntArray, courses: FloatArray) -> list[Estimate]:
    """Fit each course of change by itself. Empty if the jacks and profiles leave too few tendons to compare.

    `period` numbers each tendon's day, or run of days. `courses` has one row a period and one column a course.
    """
    counted, periods = series.counted, len(courses)
    usual = float(np.median(series.scatter[counted]))
    levels, batches = _level_terms(series), _batch_terms(series)
    days = _Term(period[counted], np.ones(counted.sum()), periods)
    terms = [*levels, *batches, days, _single(series.deviation[counted] / usual)]
    products = _sums_of_products(terms, (usual / series.scatter[counted]) ** 2)
    sums, fitted = _without_levels(products, sum(term.width for term in levels))
    freedom = int(counted.sum()) - fitted - 1
    if freedom < _LEAST_FREEDOM:
        return []
    sums = _with_least_scatter(sums, max(freedom - periods, 0))
    day_covariances = _day_covariances(periods)
    fits = [
        _fit_courses(with_courses.allowing_for(covariance), freedom)
        for with_courses in (_with_courses(each, courses) for each in _without_batches(sums, batches))
        for covariance in day_covariances
    ]
    sizes, errors, log_likelihood = (np.column_stack(part) for part in zip(*fits, strict=True))
    return [Estimate(*each, freedom) for each in zip(usual * sizes, usual * errors, log_likelihood, strict=True)]


def _single(value: FloatArray) -> _Term:
    return _Term(np.zeros(len(value), dtype=np.intp), value, 1)


def _level_terms(series: Series) -> list[_Term]:
    """All that may have any size, but is constant in time."""
    likeness, counted = series.likeness, series.counted
    sizes = likeness.sizes[counted]
    sizes = sizes / np.maximum(np.abs(sizes).max(axis=0), _NEGLIGIBLE)
    groups = [_Term(group[counted], np.ones(len(sizes)), int(group.max()) + 1) for group in likeness.levels]
    return [*groups, *map(_single, sizes.T)]


def _batch_terms(series: Series) -> list[_Term]:
    """Members and coils, where there is more than one. Tendons of group 0 get no column."""
    groups = (group[series.counted] for group in series.likeness.batches)
    return [_Term(np.maximum(group - 1, 0), 1.0 * (group > 0), int(group.max())) for group in groups if np.ptp(group)]


def _sums_of_products(terms: list[_Term], weight: FloatArray) -> FloatArray:
    """XᵀWX, without building X, which would have a row for each of 100,000 tendons."""
    edges = np.cumsum([0, *(term.width for term in terms)])
    products = np.zeros((edges[-1], edges[-1]))
    for first, second in combinations_with_replacement(range(len(terms)), 2):
        one, other = terms[first], terms[second]
        cell = one.column * other.width + other.column
        block = sum_of(cell, weight * one.value * other.value, one.width * other.width).reshape(one.width, other.width)
        rows, columns = slice(*edges[first : first + 2]), slice(*edges[second : second + 2])
        products[rows, columns], products[columns, rows] = block, block.T
    return products


def _without_levels(products: FloatArray, width: int) -> tuple[_Sums, int]:
    """What is left after the first columns are fitted freely, and how many of them are distinct."""
    strength, directions = np.linalg.eigh(products[:width, :width])
    is_distinct = strength > _NEGLIGIBLE * strength.max()
    explained = (directions[:, is_distinct] / np.sqrt(strength[is_distinct])).T @ products[:width, width:]
    return _Sums(products[width:, width:] - explained.T @ explained), int(is_distinct.sum())


def _with_least_scatter(sums: _Sums, freedom_within_days: int) -> _Sums:
    """Add scatter within the days where there is too little. A floor on the total would hide the days' errors."""
    within_days = sums.allowing_for(_VAST_VARIANCE * np.eye(len(sums.products) - 1)).products.item()
    products = sums.products.copy()
    products[-1, -1] += max(freedom_within_days * _LEAST_SCATTER**2 - within_days, 0.0)
    return sums._replace(products=products)


def _without_batches(sums: _Sums, batches: list[_Term]) -> list[_Sums]:
    """One result for each size of the members' error and of the coils'."""
    results = [sums]
    for batch in batches:
        results = [_without_batch(each, batch.width, error) for each in results for error in _BATCH_ERRORS]
    return results


def _without_batch(sums: _Sums, width: int, error: float) -> _Sums:
    rest = sums.allowing_for(error**2 * np.eye(width))
    # A few members that lie in a row by chance look as if they had no error. So larger errors weigh more.
    return rest._replace(cost=rest.cost - math.log(error))


def _day_covariances(periods: int) -> list[FloatArray]:
    apart = np.abs(np.subtract.outer(np.arange(periods), np.arange(periods)))
    return [error**2 * carry_over**apart for error, carry_over in product(_DAY_ERRORS, _CARRY_OVER)]


def _with_courses(sums: _Sums, courses: FloatArray) -> _Sums:
    """From the columns (periods, deviation) to (periods, courses, deviation). A course is a sum of periods."""
    same = np.eye(len(sums.products))
    change = np.column_stack([same[:, :-1], same[:, :-1] @ courses, same[:, -1]])
    return _Sums(change.T @ sums.products @ change, sums.cost)


def _fit_courses(sums: _Sums, freedom: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each course's size, its standard error and the log likelihood, by least squares."""
    # A course that coincides with a change of jack has no weight left, and so gets a vast error.
    weight = np.maximum(np.diag(sums.products)[:-1], _LEAST_WEIGHT)
    size = sums.products[:-1, -1] / weight
    residual = np.maximum(sums.products[-1, -1] - weight * size**2, freedom * _LEAST_SCATTER**2)
    return size, np.sqrt(residual / freedom / weight), -(sums.cost + (freedom + 1) * np.log(residual)) / 2
