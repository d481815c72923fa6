"""Whether the deviations change with time, gradually or in one step."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, IntArray, mean_of
from stressfield.diagnosis.trend.regression import estimate
from stressfield.diagnosis.trend.series import Series

GRADUAL, STEP = "gradual", "step"

# The chance of a false report in a steady job. The sum is under 5 %, to leave room for errors that the model lacks.
# That of a step is shared among all the days on which it could be.
_FALSE_REPORTS = {GRADUAL: 0.015, STEP: 0.015}
_LEAST_CHANGE = 0.01  # of the elongation; a sound gauge wanders by less
_BESIDE_A_STEP = 3  # days on each side, so that one odd day or two are not a step
_MOST_PERIODS = 40  # a longer job is taken in runs of days


class Change(NamedTuple):
    """In the deviation, as a fraction of the elongation, with its 95 % interval."""

    kind: str
    is_drift: bool  # it is too large for chance
    size: float
    low: float
    high: float
    first_day: int  # of the job; for a step, the last day before it
    last_day: int  # of the job; for a step, the first day after it
    progress: FloatArray  # for each day, from 0 before the change to 1 after it


def find_change(series: Series) -> Change | None:
    """The drift that fits best; with none, the gradual change. None if the days cannot be compared."""
    days = len(series.dates)
    periods = min(days, _MOST_PERIODS)
    period_of_day = np.arange(days) * periods // days
    steps = np.arange(_BESIDE_A_STEP, periods - _BESIDE_A_STEP + 1)
    courses = _courses(period_of_day, steps)
    estimates = estimate(series, period_of_day[series.day], courses)
    if not estimates:
        return None
    allowed = [_FALSE_REPORTS[GRADUAL], *[_FALSE_REPORTS[STEP] / len(steps)] * len(steps)]
    drifts = [
        course
        for course, each in enumerate(estimates)
        if abs(each.size) >= _LEAST_CHANGE and each.p_value < allowed[course]
    ]
    course = max(drifts, key=lambda course: estimates[course].fit, default=0)
    best, progress = estimates[course], courses[period_of_day, course]
    sizes = (best.size, best.quantile(0.025), best.quantile(0.975))
    if course == 0:
        return Change(GRADUAL, bool(drifts), *sizes, 0, days - 1, progress)
    first_after = int(progress.argmax())
    return Change(STEP, True, *sizes, first_after - 1, first_after, progress)


def _courses(period_of_day: IntArray, steps: IntArray) -> FloatArray:
    """One row a period. The first column is the gradual change, and each other one is a step.

    Time is counted in stressing days, so that a long pause or a mistyped year gives no day undue weight.
    """
    periods = period_of_day[-1] + 1
    gradual = mean_of(period_of_day, np.linspace(0, 1, len(period_of_day)), periods)
    return np.column_stack([gradual, np.arange(periods)[:, None] >= steps])
