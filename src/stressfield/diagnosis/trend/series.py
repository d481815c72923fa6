"""The judged tendons that have a date, by stressing day, with the single faulty ones marked."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, known, largest_of, median_of
from stressfield.diagnosis.patterns import usual_scatter
from stressfield.diagnosis.trend.likeness import Likeness
from stressfield.job.log import LIFTOFF
from stressfield.prediction.case import Case

FEWEST_DAYS, FEWEST_TENDONS = 6, 10
LEAST_ROUGHNESS = 0.7  # times the usual scatter: a few tendons can agree closely by chance
_NEIGHBOURING_DAYS = 5
_FAULTY = 4.0  # standard deviations
_FEWEST_IN_A_DAY = 3  # tendons, for the day's median to be more than one tendon's fault
_SIGMA_PER_MEDIAN = 1.4826  # of a normal distribution's absolute values


@dataclass(frozen=True)
class Series:
    """One row a tendon, in the order of the schedule. Only `dates` has one row a day."""

    tendons: IntArray
    day: IntArray  # its place in `dates`
    dates: FloatArray  # days since 1970, rising
    deviation: FloatArray
    scatter: FloatArray  # the usual standard deviation of a sound tendon's deviation
    likeness: Likeness
    counted: BoolArray  # False for a single faulty tendon


def series_of(case: Case) -> list[Series]:
    """One for each way to read the dates, the one with the shortest span first. Empty if there are too few."""
    log, rows = case.job.log, case.reduction.standing
    rows = rows[log.stage[rows] != LIFTOFF]
    day_first, month_first = (largest_of(log.tendon[rows], way, len(case.judged)) for way in log.date[rows].T)
    tendons = np.flatnonzero(case.judged & known(day_first) & np.isfinite(case.figures.deviation))
    readings = [day_first[tendons]]
    if not np.array_equal(day_first[tendons], month_first[tendons]):
        readings.append(month_first[tendons])
    if len(tendons) < FEWEST_TENDONS or any(len(np.unique(dates)) < FEWEST_DAYS for dates in readings):
        return []
    return [_series(case, tendons, dates) for dates in sorted(readings, key=np.ptp)]


def _series(case: Case, tendons: IntArray, date_of_each: FloatArray) -> Series:
    dates, day = np.unique(date_of_each, return_inverse=True)
    deviation, scatter = case.figures.deviation[tendons], usual_scatter(case)[tendons]
    likeness = Likeness.of(case, tendons, day)
    return Series(tendons, day, dates, deviation, scatter, likeness, ~_faulty(deviation, scatter, day, likeness))


def _faulty(deviation: FloatArray, scatter: FloatArray, day: IntArray, likeness: Likeness) -> BoolArray:
    """The tendons that are far from the neighbouring days, and from the rest of their own day."""
    # A tendon is not faulty for a bias that its jack or its profile has on every day.
    levelled = deviation
    for group in likeness.levels:
        levelled = levelled - median_of(group, levelled, group.max() + 1)[group]
    apart = apart_from_neighbours(levelled, day) / scatter
    limit = _FAULTY * _roughness(apart)
    # A whole day that is odd must stay: without it, the days would seem to agree better than they do.
    from_own_day = (levelled - median_of(day, levelled, day.max() + 1)[day]) / scatter
    like_its_day = (np.bincount(day)[day] >= _FEWEST_IN_A_DAY) & (np.abs(from_own_day) <= limit)
    return (np.abs(apart) > limit) & ~like_its_day


def apart_from_neighbours(values: FloatArray, day: IntArray) -> FloatArray:
    """Each value less the median of the days around its own. That median follows a slope, and a step too."""
    daily = median_of(day, values, day.max() + 1)
    first = np.clip(np.arange(len(daily)) - _NEIGHBOURING_DAYS // 2, 0, len(daily) - _NEIGHBOURING_DAYS)
    return values - np.median(daily[first[:, None] + np.arange(_NEIGHBOURING_DAYS)], axis=1)[day]


def _roughness(apart: FloatArray) -> float:
    """How many times the usual scatter this job's is, from differences in units of the usual scatter."""
    return max(_SIGMA_PER_MEDIAN * float(np.median(np.abs(apart))), LEAST_ROUGHNESS)
