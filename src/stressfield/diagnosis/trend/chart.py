"""A control chart: the limits for one tendon, and for the running mean of the last few days."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, known, median_of, otherwise, ratio, sum_of
from stressfield.diagnosis.trend.series import LEAST_ROUGHNESS, apart_from_neighbours

RUNNING_DAYS = 5
SIGMAS = 3


@dataclass(frozen=True)
class Chart:
    """The limits are distances from `centre`, which is the job's own mean and not the prediction."""

    centre: float
    # One row a tendon.
    day: IntArray
    value: FloatArray
    counted: BoolArray
    limit: FloatArray
    # One row a day; NaN on a day with no tendon that counts.
    usual_limit: FloatArray  # the median of its tendons' limits
    running_mean: FloatArray
    running_limit: FloatArray

    @property
    def outside(self) -> BoolArray:
        """The tendons that are beyond their own limits."""
        return np.abs(self.value - self.centre) > self.limit


def control_chart(day: IntArray, value: FloatArray, scatter: FloatArray, counted: BoolArray, days: int) -> Chart:
    """`scatter` is each value's usual standard deviation, which is scaled here to this job's.

    All scatter is taken between neighbouring days, so that a drift does not widen its own limits.
    """
    own_day, own_value = day[counted], value[counted]
    apart = apart_from_neighbours(own_value, np.unique(own_day, return_inverse=True)[1])
    sigma = scatter * max(float(np.sqrt(np.mean((apart / scatter[counted]) ** 2))), LEAST_ROUGHNESS)
    weight = 1 / sigma[counted] ** 2
    daily_weight = sum_of(own_day, weight, days)
    daily_mean = ratio(sum_of(own_day, weight * own_value, days), daily_weight)

    # The tendons of a day share errors, so more of them do not make the day's mean exact.
    has_mean = known(daily_mean)
    shared_variance = _shared_variance(daily_mean[has_mean], 1 / daily_weight[has_mean])
    day_weight = otherwise(1 / (shared_variance + ratio(1.0, daily_weight)), 0.0)
    weighted_mean = day_weight * otherwise(daily_mean, 0.0)
    running_weight = np.where(has_mean, _running_sum(day_weight), np.nan)
    return Chart(
        centre=float(weighted_mean.sum() / day_weight.sum()),
        day=day,
        value=value,
        counted=counted,
        limit=SIGMAS * sigma,
        usual_limit=median_of(own_day, SIGMAS * sigma[counted], days),
        running_mean=_running_sum(weighted_mean) / running_weight,
        running_limit=SIGMAS / np.sqrt(running_weight),
    )


def _shared_variance(daily_mean: FloatArray, own_variance: FloatArray) -> float:
    """What the differences between successive days show, beyond the scatter of their own tendons."""
    expected = own_variance[1:] + own_variance[:-1]
    excess = np.diff(daily_mean) ** 2 - expected
    # A day of short, straight tendons says little about friction, and must not set the limits of the others.
    weight = 1 / np.maximum(expected, np.median(expected)) ** 2
    return max(float(np.average(excess, weights=weight)) / 2, 0.0)


def _running_sum(daily: FloatArray) -> FloatArray:
    """Over each day and those just before it."""
    return np.convolve(daily, np.ones(RUNNING_DAYS))[: len(daily)]
