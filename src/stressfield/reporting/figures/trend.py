"""Each tendon's deviation and implied friction by stressing day, with their control limits."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stressfield.arrays import BoolArray, FloatArray, IntArray, known
from stressfield.diagnosis.trend.chart import RUNNING_DAYS, Chart
from stressfield.diagnosis.trend.drift import STEP, Change
from stressfield.diagnosis.trend.result import Trend
from stressfield.findings import say
from stressfield.job.log import day_to_date
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.figures.style import BAND, BLUE, GREY, INK, ORANGE, RED, as_svg, drawing

_MOST_DATES = 7
_CROWDED = 300  # tendons
_MOST_DRAWN = 4000  # of the ordinary points, so that a report stays small
_WIDEST_FRICTION = 2.5  # on each side of the mean, as a factor


def trend_figure(trend: Trend) -> str:
    """Two panels; or only the deviations, where the tendons have no shape."""
    friction = trend.friction_chart
    with drawing():
        figure = Figure(figsize=(7.0, 4.0 if friction else 2.4), layout="constrained")
        panels = figure.subplots(2 if friction else 1, sharex=True, squeeze=False)[:, 0]
        deviation = trend.deviation_chart
        _panel(panels[0], deviation, np.zeros(len(deviation.day), dtype=bool), scale=100, predicted=0.0, widest=0.25)
        panels[0].set_ylabel(sentence(say("trend.axis.deviation")))
        if trend.drift:
            _mark_drift(panels[0], trend.drift, deviation)
        if friction:
            _panel(panels[1], friction, trend.says_little, scale=1, predicted=1.0, widest=_WIDEST_FRICTION)
            _friction_axes(panels[1], trend.mu)
        _dates_on_the_axis(panels[-1], trend.series.dates)
        handles = {
            name: handle for axes in panels for handle, name in zip(*axes.get_legend_handles_labels(), strict=True)
        }
        figure.legend(handles.values(), handles, loc="outside upper center", ncols=4, handletextpad=0.5)
        return as_svg(figure)


def _panel(axes: Axes, chart: Chart, noisy: BoolArray, scale: float, predicted: float, widest: float) -> None:
    """`widest` is the most that the axis reaches on each side of the job's mean, before the `scale`."""
    apart = np.abs(chart.value[chart.counted] - chart.centre)
    reach = 1.15 * min(float(max(np.nanmax(chart.usual_limit), np.quantile(apart, 0.995))), widest)
    low, high = min(chart.centre - reach, predicted), max(chart.centre + reach, predicted)
    _limits(axes, chart, scale)
    axes.axhline(scale * predicted, color=INK, linewidth=0.5)
    days = np.flatnonzero(known(chart.running_mean))
    label = sentence(say("trend.legend.running_mean", days=RUNNING_DAYS))
    axes.plot(days, scale * chart.running_mean[days], color=INK, linewidth=1.4, zorder=4, label=label)
    _points(axes, chart, noisy, scale * np.clip(chart.value, low, high), (chart.value < low) | (chart.value > high))
    margin = 0.04 * (high - low)
    axes.set_ylim(scale * (low - margin), scale * (high + margin))
    axes.grid(visible=False)


def _limits(axes: Axes, chart: Chart, scale: float) -> None:
    days = np.arange(len(chart.usual_limit))
    edges, sides = np.repeat(days, 2) + np.tile((-0.5, 0.5), len(days)), np.array([[-1], [1]])
    for_one = scale * (chart.centre + sides * np.repeat(chart.usual_limit, 2))
    axes.fill_between(edges, *for_one, color=BAND, linewidth=0, label=sentence(say("trend.legend.limit")))
    days = days[known(chart.running_limit)]
    for_the_mean = scale * (chart.centre + sides * chart.running_limit[days])
    lines = axes.plot(days, for_the_mean.T, color=INK, linewidth=0.8, linestyle="--", zorder=3)
    lines[0].set_label(sentence(say("trend.legend.running_limit")))


def _points(axes: Axes, chart: Chart, noisy: BoolArray, height: FloatArray, off_scale: BoolArray) -> None:
    place, is_crowded = _side_by_side(chart.day), len(height) > _CROWDED
    shown = chart.counted & ~off_scale
    ordinary = shown & ~chart.outside & (np.arange(len(height)) % (1 + len(height) // _MOST_DRAWN) == 0)
    dot: dict[str, Any] = {"marker": "o", "markersize": 1.6 if is_crowded else 3.2, "alpha": 0.6 if is_crowded else 1}
    cross: dict[str, Any] = {"color": ORANGE, "markersize": 3 if is_crowded else 4.5, "markeredgewidth": 0.9}
    above = chart.value > chart.centre
    kinds: tuple[tuple[str, BoolArray, dict[str, Any]], ...] = (
        ("trend.legend.tendon", ordinary & ~noisy, {**dot, "color": BLUE, "markeredgewidth": 0}),
        ("trend.legend.noisy", ordinary & noisy, {**dot, "color": GREY, "fillstyle": "none", "markeredgewidth": 0.6}),
        ("trend.legend.outside", shown & chart.outside, {**cross, "marker": "s", "markeredgewidth": 0}),
        ("trend.legend.left_out", ~chart.counted & ~off_scale, {**cross, "marker": "x"}),
        ("trend.legend.off_scale", off_scale & above, {**cross, "marker": "^", "fillstyle": "none"}),
        ("trend.legend.off_scale", off_scale & ~above, {**cross, "marker": "v", "fillstyle": "none"}),
    )
    for key, own, style in kinds:
        if own.any():
            axes.plot(place[own], height[own], linestyle="", label=sentence(say(key)), **style)


def _side_by_side(day: IntArray) -> FloatArray:
    """Each tendon's place on the axis: those of a day are spread over its width."""
    size, order = np.bincount(day), np.argsort(day, kind="stable")
    rank = np.argsort(order) - (np.cumsum(size) - size)[day]
    return day + 0.8 * ((rank + 0.5) / size[day] - 0.5)


def _mark_drift(axes: Axes, drift: Change, chart: Chart) -> None:
    start = chart.centre - drift.size * drift.progress.mean()
    place, height = [0.0, len(drift.progress) - 1.0], [start, start + drift.size]
    if drift.kind == STEP:
        place[1:1], height[1:1] = [drift.first_day + 0.5] * 2, list(height)
    axes.plot(
        place, 100 * np.array(height), color=RED, linewidth=1.2, zorder=3, label=sentence(say("trend.legend.drift"))
    )


def _friction_axes(axes: Axes, mu: float) -> None:
    axes.set_ylabel(sentence(say("trend.axis.friction")))
    if not np.isnan(mu):
        right = axes.secondary_yaxis("right", functions=(lambda at: np.multiply(at, mu), lambda at: np.divide(at, mu)))
        right.set_ylabel(sentence(say("trend.axis.mu")))


def _dates_on_the_axis(axes: Axes, dates: FloatArray) -> None:
    days = np.arange(0, len(dates), -(-len(dates) // _MOST_DATES))
    axes.set_xticks(days, [str(day_to_date(dates[day])) for day in days])
    axes.set(xlim=(-0.5, len(dates) - 0.5), xlabel=sentence(say("trend.axis.days")))
