"""A logger's trace to the rows that a crew would have written: steps, regrips, letting back and seating."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, Groups, IntArray, known, otherwise
from stressfield.job.log import LET_BACK, LOAD, REGRIP, SEATED, Log
from stressfield.units.display import count_of

FEWEST_SAMPLES = 30  # no crew writes down so many steps
_STEPS = np.arange(1, 10) / 10
_HOLD = 4  # samples
_RESET = 0.005  # m: a smaller fall of the ram is noise, or the steel's recovery
_RELEASED = 0.02  # of the peak
_MOST_SEATING = 0.06  # m, with the recovery in the jack
_MORE_THAN_SEATING = 0.025  # m, likewise
_BEARS_A_FORCE = 0.1  # of the peak: more than it takes to move the ram
_LEAST_RECOVERY = 0.003  # m, of the strand in the jack
_MEASURED = ("pressure", "force", "reading", "elongation", "share", "dead_end")


class _Point(NamedTuple):
    samples: IntArray  # averaged
    stage: int


def condense_traces(log: Log) -> tuple[Log, list[str]]:
    """Each trace keeps its rows, but only those that stand for a step keep a measurement."""
    level = otherwise(log.force, log.pressure)
    rows = np.flatnonzero(known(level) & known(log.reading))
    keys = (log.pull[rows], log.end[rows], log.strand_number[rows], log.tendon[rows], log.cells.sheet[rows])
    order = np.lexsort(keys)
    rows, runs = rows[order], Groups.by(*(key[order] for key in keys))
    sizes = np.diff(np.append(runs.start, len(rows)))
    traces = np.flatnonzero((sizes >= FEWEST_SAMPLES) & ~runs.any(log.stage[rows] != LOAD))
    if not len(traces):
        return log, []

    columns = {name: getattr(log, name).copy() for name in _MEASURED}
    stage, notes = log.stage.copy(), []
    for trace in traces:
        own = rows[runs.start[trace] : runs.start[trace] + sizes[trace]]
        whole = np.arange(own[0], own[-1] + 1)
        for key in (log.tendon, log.strand_number, log.end, log.pull):
            whole = whole[key[whole] == key[own[0]]]
        sampled = {name: _without_spikes(getattr(log, name)[own]) for name in _MEASURED}
        points = _points(otherwise(sampled["force"], sampled["pressure"]), sampled["reading"])
        at = -1
        for values in columns.values():
            values[whole] = np.nan
        for point in points:
            at = min(max(int(point.samples[len(point.samples) // 2]), at + 1), len(own) - 1)
            stage[own[at]] = point.stage
            for name, values in columns.items():
                values[own[at]] = sampled[name][point.samples].mean()
        resets = count_of(sum(point.stage == REGRIP for point in points), "reset")
        notes.append(
            f"{log.cells.span(whole)}: a logger's trace, read as {len(points)} steps with {resets} of the ram."
        )
    return replace(log, stage=stage, **columns), notes


def _noise(values: FloatArray) -> float:
    """One sample's standard deviation; ramps and holds both have no second difference."""
    return float(np.percentile(np.abs(np.diff(values, 2)), 60)) / 0.84 / 6**0.5


def _without_spikes(values: FloatArray) -> FloatArray:
    before, own, after = values[:-2], values[1:-1], values[2:]
    apart = np.minimum(np.abs(own - before), np.abs(own - after))
    spike = (apart > 3 * np.abs(after - before)) & (apart > 0.15 * np.ptp(values))
    return np.concatenate([values[:1], np.where(spike, (before + after) / 2, own), values[-1:]])


def _points(force: FloatArray, position: FloatArray) -> list[_Point]:
    top = force.max()
    near = max(3 * _noise(force), 0.002 * top)
    peak = int(np.flatnonzero(force[: _first_fall(force, int(force.argmax()), 0.5 * top)] >= top - 2 * near)[-1])
    points: list[_Point] = []
    start, reached = 0, -np.inf
    while start <= peak:
        stop = _end_of_stroke(position, start, peak + 1)
        stroke = _stroke(force[start:stop], position[start:stop], reached, top, near)
        if stroke:
            points += [_Point(point.samples + start, point.stage) for point in stroke]
            reached = float(force[points[-1].samples].mean())
        if stop > peak:
            break
        # The next stroke starts from where the ram has gone furthest back.
        back = position[stop : peak + 1]
        start = stop + int(back[: _end_of_stroke(-back, 0, len(back))].argmin())
    return [*points, *_release(force, position, peak, near)] if points else [_Point(np.array([peak]), LOAD)]


def _first_fall(force: FloatArray, start: int, below: float) -> int:
    fallen = np.flatnonzero(force[start:] < below)
    return start + int(fallen[0]) if len(fallen) else len(force)


def _end_of_stroke(position: FloatArray, start: int, stop: int) -> int:
    """The first sample at which the ram has gone back."""
    part = position[start:stop]
    noise = _noise(position) if len(position) > 2 else 0.0
    back = np.flatnonzero(np.maximum.accumulate(part) - part > max(_RESET, 10 * noise))
    return start + int(back[0]) if len(back) else stop


def _stroke(force: FloatArray, position: FloatArray, reached: float, top: float, near: float) -> list[_Point]:
    """Only what is pulled beyond the force already reached counts: below it the wedges hold the strand.

    Each point is an unbroken run of samples on the way up, since choosing samples one by one by their
    force would choose their noise too.
    """
    at_its_force = np.flatnonzero(force >= _smoothed(force).max() - near / 2)
    apex = min(int(position.argmax()), int(at_its_force[-1]))
    rising = np.maximum.accumulate(_smoothed(force[: apex + 1]))
    highest = rising[-1]
    if highest < max(reached + 2 * near, _STEPS[0] * top):
        return []

    def between(low: float, high: float) -> IntArray:
        return np.arange(*np.searchsorted(rising, (low, high)))

    crest = between(highest - near, np.inf)
    crest = crest[len(crest) // 2 :]
    points = []
    if np.isfinite(reached):
        first = between(reached + near / 2, np.inf)[:1]
        around = between(reached + near, min(reached + 0.03 * top, highest - near))
        points.append(_Point(around if len(around) >= _HOLD else first, REGRIP))
        reached += 0.03 * top
    for level in _STEPS * top:
        around = between(level - 0.02 * top, level + 0.02 * top)
        if reached + 0.02 * top < level < highest - 0.03 * top and len(around):
            points.append(_Point(around, LOAD))
    if not points and crest[0]:
        points.append(_Point(np.arange(1), LOAD))
    return [*points, _Point(crest, LOAD)]


def _smoothed(values: FloatArray) -> FloatArray:
    """A mean over the last few samples, where there are samples to spare."""
    width = len(values) // 200 + 1
    total = np.cumsum(np.concatenate([np.full(width, values[0]), values]))
    return (total[width:] - total[:-width]) / width


def _hold_near_the_top(share: FloatArray, near: float) -> IntArray:
    """Letting back from an overstress ends in a hold; a release passes through at an even pace."""
    lower = np.flatnonzero((share > 0.85) & (share < 0.975))
    held = lower[np.abs(share[lower] - np.median(share[lower])) <= near] if len(lower) else lower
    return held if len(held) >= max(_HOLD, 0.6 * len(lower)) else held[:0]


def _force_lost_in_the_hold(share: FloatArray, fall: FloatArray) -> IntArray:
    """The first samples well under the peak, if the ram has not gone back at them. In a release it does."""
    lower = np.flatnonzero((share < 0.9) & (share > 0.25))[:_HOLD]
    if len(lower) < _HOLD:
        return lower[:0]
    ends_under_load = share[-1] > 0.25
    whole_fall = _LEAST_RECOVERY if ends_under_load else fall[-1]
    in_a_release = whole_fall * (1 - share[lower].mean())
    is_still = _LEAST_RECOVERY <= whole_fall < _MORE_THAN_SEATING and fall[lower].mean() < in_a_release / 4
    return lower if is_still else lower[:0]


def _release(force: FloatArray, position: FloatArray, peak: int, near: float) -> list[_Point]:
    top, points = force.max(), []
    released = _first_fall(force, peak, max(_RELEASED * top, near))
    after = np.arange(peak + 1, released)
    falling = slice(peak + 1, released + 1)
    if len(lost := _force_lost_in_the_hold(force[falling] / top, position[peak] - position[falling])):
        points.append(_Point(after[lost], LOAD))  # a force that falls, which the check then reports
    elif len(held := _hold_near_the_top(force[after] / top, near / top)):
        points.append(_Point(after[held], LET_BACK))
    # A ram that is already on its way home at the first sample without force hides the seating.
    # What it went back while it still bore a force is lost all the same.
    loaded = after[(force[after] > _BEARS_A_FORCE * top) & (force[after] < 0.85 * top)][-1:]
    if released < len(force) and position[peak] - position[released] < _MOST_SEATING:
        points.append(_Point(np.array([released]), SEATED))
    elif len(loaded) and position[peak] - position[loaded[0]] > _MORE_THAN_SEATING:
        points.append(_Point(loaded, SEATED))
    # A second pull in the same trace cannot be joined to the first, and must not be lost.
    if released < len(force) and force[released:].max() > 0.5 * top:
        again = released + int(force[released:].argmax())
        points += [
            _Point(np.array([released + int(force[released : again + 1].argmin())]), LOAD),
            _Point(np.array([again]), LOAD),
        ]
    return points
