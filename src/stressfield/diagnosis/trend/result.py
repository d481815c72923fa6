"""A job's friction over time: its drift, if it has one, and its two charts."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, known
from stressfield.diagnosis.trend.chart import Chart, control_chart
from stressfield.diagnosis.trend.drift import Change, find_change
from stressfield.diagnosis.trend.friction import FrictionCurves, design_mu, shows_friction
from stressfield.diagnosis.trend.series import FEWEST_DAYS, Series, series_of
from stressfield.prediction.case import Case

_MOST_REPLAYED = 200  # tendons, to express a drift as friction
_LEAST_SENSITIVITY = 1e-4


class FrictionChange(NamedTuple):
    """A drift as factors on μα + KL, if friction is its only cause. The interval is that of `after - before`."""

    before: float
    after: float
    low: float
    high: float


@dataclass(frozen=True)
class Trend:
    """Each part is worked out only when it is asked for, since `check` draws no chart."""

    case: Case
    readings: tuple[Series, ...]  # two, where day and month could be the other way round

    @classmethod
    def of(cls, case: Case) -> "Trend | None":
        """None if too few tendons have a date."""
        readings = series_of(case)
        return cls(case, tuple(readings)) if readings else None

    @property
    def series(self) -> Series:
        """The reading of the dates that is shown."""
        return self.readings[0]

    @property
    def dates_are_certain(self) -> bool:
        return len(self.readings) == 1

    @property
    def change(self) -> Change | None:
        """On the reading that is shown, whether it is a drift or not."""
        return self._changes[0]

    @cached_property
    def drift(self) -> Change | None:
        """A drift that every reading of the dates shows in the same direction, with an interval that covers all."""
        drifts = self._drifts
        if len(drifts) < len(self.readings) or len({each.size > 0 for each in drifts}) > 1:
            return None
        return drifts[0]._replace(low=min(each.low for each in drifts), high=max(each.high for each in drifts))

    @property
    def depends_on_dates(self) -> bool:
        """The readings of the dates disagree about a drift."""
        return self.drift is None and bool(self._drifts)

    @cached_property
    def friction_change(self) -> FrictionChange | None:
        """None with no drift, or if most of the tendons have no shape."""
        series, drift = self.series, self.drift
        if drift is None:
            return None
        rows = np.flatnonzero(self._shows_friction & series.counted)
        if 2 * len(rows) <= series.counted.sum():
            return None
        rows = np.unique(rows[np.linspace(0, len(rows) - 1, _MOST_REPLAYED).astype(np.intp)])
        curves, weight = FrictionCurves.of(self.case, series.tendons[rows]), 1 / series.scatter[rows] ** 2
        # The tendons are weighted as in the test, and stand for one mean tendon.
        mean = FrictionCurves(
            *(np.average(each, axis=0, weights=weight)[None] for each in (curves.measured, curves.by_factor))
        )
        per_deviation = np.average(self.case.figures.factor[series.tendons[rows]], weights=weight)
        progress = np.average(drift.progress[series.day[rows]], weights=weight)

        def before_and_after(size: float) -> list[float]:
            return [mean.factor(mean.measured + per_deviation * size * (at - progress)).item() for at in (0, 1)]

        before, after = before_and_after(drift.size)
        low, high = sorted(np.diff(before_and_after(size)).item() for size in (drift.low, drift.high))
        return FrictionChange(before, after, low, high) if np.isfinite([before, after, low, high]).all() else None

    @cached_property
    def mu(self) -> float:
        """The μ for a factor of 1, so that each factor gives its own. NaN if the tendons do not share one."""
        return design_mu(self.case, self.series.tendons[self._shows_friction])

    @cached_property
    def deviation_chart(self) -> Chart:
        series = self.series
        return control_chart(series.day, series.deviation, series.scatter, series.counted, len(series.dates))

    @cached_property
    def friction_chart(self) -> Chart | None:
        """Of the factor on μα + KL. None if too few days have a tendon with a shape."""
        series, rows = self.series, np.flatnonzero(self._shows_friction)
        if not len(rows):
            return None
        factor = self._curves.factor(self._curves.measured)
        scatter = series.scatter[rows] / np.maximum(self._curves.sensitivity, _LEAST_SENSITIVITY)
        day, counted = series.day[rows], series.counted[rows] & known(factor + scatter)
        if len(np.unique(day[counted])) < FEWEST_DAYS:
            return None
        return control_chart(day, factor, scatter, counted, len(series.dates))

    @property
    def sensitivity(self) -> float:
        """The elongation that a middling tendon loses for each unit of the factor. It needs a chart of friction."""
        return max(float(np.nanmedian(self._curves.sensitivity)), _LEAST_SENSITIVITY)

    @property
    def says_little(self) -> BoolArray:
        """For each tendon in the chart of friction, whether its limits are wider than the friction itself."""
        return self.friction_chart.limit > 1 if self.friction_chart else np.zeros(0, dtype=bool)

    @cached_property
    def _changes(self) -> list[Change | None]:
        return [find_change(series) for series in self.readings]

    @property
    def _drifts(self) -> list[Change]:
        return [each for each in self._changes if each and each.is_drift]

    @cached_property
    def _shows_friction(self) -> BoolArray:
        return shows_friction(self.case)[self.series.tendons]

    @cached_property
    def _curves(self) -> FrictionCurves:
        return FrictionCurves.of(self.case, self.series.tendons[self._shows_friction])
