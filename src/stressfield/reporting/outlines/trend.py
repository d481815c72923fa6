"""Friction over time, in words and with its chart."""

import numpy as np

from stressfield.diagnosis.trend.drift import STEP, Change
from stressfield.diagnosis.trend.result import Trend
from stressfield.findings import Statement, say
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.outline import Outline

_TOO_WIDE = 0.2  # of the elongation: an interval this wide says nothing


def drift_statements(trend: Trend | None) -> list[Statement]:
    """The line that stands among the patterns, if there is one."""
    if trend is None:
        return []
    if trend.drift is None:
        return [say("drift.depends_on_dates")] if trend.depends_on_dates else []
    drift, dates = trend.drift, trend.series.dates
    more = [_as_friction(trend, drift), say("drift.other_causes")]
    if not trend.dates_are_certain:
        more.append(say("drift.either_order"))
    statement = say(
        "drift.step" if drift.kind == STEP else "drift.gradual",
        direction=say("drift.shorter" if drift.size < 0 else "drift.longer"),
        first=float(dates[drift.first_day]),
        last=float(dates[drift.last_day]),
        size=drift.size,
        low=drift.low,
        high=drift.high,
        more=tuple(more),
    )
    return [statement]


def _as_friction(trend: Trend, drift: Change) -> Statement:
    friction = trend.friction_change
    if friction is None:
        return say("drift.more_friction" if drift.size < 0 else "drift.less_friction")
    before, after = friction.before, friction.after
    if min(before, after) < 0:
        return say("drift.below_zero")
    mu = None if np.isnan(trend.mu) else say("drift.as_mu", before=before * trend.mu, after=after * trend.mu)
    return say("drift.as_friction", change=after - before, mu=mu, **friction._asdict())


def show_trend(out: Outline, trend: Trend | None, heading: Statement) -> None:
    """The chart, with what it shows. A drift itself is told among the patterns."""
    if trend is None:
        return
    from stressfield.reporting.figures.trend import trend_figure  # `check` uses this module, without matplotlib

    out.heading(sentence(heading))
    out.picture(trend_figure(trend), sentence(_caption(trend)))
    if not drift_statements(trend):
        out.line(sentence(_no_drift(trend)))


def _no_drift(trend: Trend) -> Statement:
    change, days = trend.change, len(trend.series.dates)
    if change is None or change.high - change.low > _TOO_WIDE:
        return say("drift.cannot_compare", days=days)
    return say("drift.none", days=days, size=change.size, low=change.low, high=change.high)


def _caption(trend: Trend) -> Statement:
    more = []
    if trend.friction_chart is None:
        more.append(say("trend.no_friction"))
    else:
        more.append(say("trend.sensitivity", friction=0.01 / trend.sensitivity))
        if noisy := int(trend.says_little.sum()):
            more.append(say("trend.too_noisy", count=noisy))
        if (trend.friction_chart.value < 0).any():
            more.append(say("trend.below_zero"))
    if not trend.dates_are_certain:
        more.append(say("trend.dates_uncertain"))
    return say("trend.caption", count=len(trend.series.tendons), more=tuple(more))
