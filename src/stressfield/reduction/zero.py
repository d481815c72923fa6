"""The reading at zero force, from the straight part of each run's line of position against force."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, otherwise, pick, previous, ratio

# Of the peak force: below the first the tendon is taking up its slack, below the second it often is, and above the
# third it never is. A step of 20 % can be read a little low, and one of 25 % a little high.
SLACK_FORCE, FIRM_FORCE, _LAST_SLACK = 0.09, 0.17, 0.27
STEP_NOISE = 0.015  # of the run's travel, for the gauge's own error on each step
_READING_NOISE = 1.5  # divisions of the ruler
_SCATTER = 0.8  # of a step's noise: how far a reading may lie from the line through all of them
SAME_FORCE = 1e-4  # of the peak
_LOW_SPAN = 0.15  # of the peak: the least over which the slope of the lowest steps is taken
_LEAST_CREEP, _MOST_CREEP = 0.0002, 0.002  # m, of one ram while the full pressure is held
_GAUGE_AT_THE_TOP = 0.005  # of the travel: less above the line may be only the gauge's error
_NOT_CREEP = 0.0035  # m: a last reading this far above the line is a jump


class Line(NamedTuple):
    """One entry a run, in m."""

    zero: FloatArray  # position at zero force
    off_line: FloatArray  # travel in later steps that the line does not explain
    gained: FloatArray  # how far the line's zero is below that of the lower readings alone; NaN with too few
    creep: FloatArray  # ordinary travel while the full pressure was held, which adds no force


def usual_slope(runs: Groups, rise: FloatArray, travel: FloatArray, counts: BoolArray) -> FloatArray:
    """The steps' median slope, weighted by force. A tie goes to the lower: slack and slips only add travel."""
    slope = np.where(counts, ratio(travel, rise), np.inf)
    order = np.lexsort((slope, runs.of_row))
    weight = np.where(counts, rise, 0.0)[order]
    middle = runs.first(counts[order] & (runs.running_sum(weight) >= 0.45 * runs.sum(weight)[runs.of_row]))
    return pick(slope[order], middle)


def first_firm_reading(runs: Groups, share: FloatArray, rising: BoolArray) -> IntArray:
    """The lowest reading past the slack, unless that would leave too little of the line."""
    firm = runs.first(rising & (share >= SLACK_FORCE))
    return np.where(pick(share, firm) <= 0.6, firm, runs.start)


def straight_line(
    runs: Groups,
    share: FloatArray,
    position: FloatArray,
    rising: BoolArray,
    division: FloatArray,
    step_noise: FloatArray | float = STEP_NOISE,
    may_infer_creep: BoolArray | bool = True,
) -> Line:
    """`share` is force over the run's peak, and `rising` marks the readings on the way up.

    Low readings are left out only as slack, where their steps are too long. Short ones stay in the line, since
    leaving them out would add elongation that was never read. A later step off the usual slope stays in the
    elongation, but cannot tilt the line and so count twice.
    """
    each, place = runs.of_row, np.arange(len(share))
    rise = runs.step(share)
    is_step = rising & (place > first_firm_reading(runs, share, rising)[each])
    climbs = is_step & (rise > 1e-3)
    slope = usual_slope(runs, rise, runs.step(position), climbs)
    noise = np.hypot(_READING_NOISE * division, step_noise * slope)
    is_too_long = runs.step(position) - slope[each] * rise > noise[each]
    past_the_slack = runs.first(climbs & ~(is_too_long & (previous(share) <= _LAST_SLACK))) - 1
    is_hold = is_step & (np.abs(rise) < SAME_FORCE) & (place > past_the_slack[each])
    used = rising & ~is_hold & (place >= past_the_slack[each])

    creep = creep_at_the_top(runs, share, position, used, is_hold, may_infer_creep)
    position = position - runs.running_sum(creep)
    excess = runs.step(position) - slope[each] * rise
    # Coarse readings make steps long and short by turns. That is scatter, and no step is at fault.
    zero, fitted, _ = _least_squares(runs, share, position, used)
    is_crooked = runs.max(np.where(used, np.abs(position - zero[each] - fitted[each] * share), 0.0)) > _SCATTER * noise
    is_low_and_short = place < runs.first(climbs & (place > past_the_slack[each]) & (excess >= -noise[each]))[each]
    is_off = is_step & (place > past_the_slack[each]) & (np.abs(excess) > noise[each]) & ~is_low_and_short
    excess = otherwise(np.where(is_off & (is_crooked[each] | is_hold), excess, 0.0), 0.0)
    position = position - runs.running_sum(excess)

    used = _without_slack(runs, share, position, used, division)
    zero = _least_squares(runs, share, position, used)[0]
    # A line that bends upwards puts the zero too low. One low step can show that only beyond its own noise.
    by_lowest = _zero_by_lowest_steps(runs, share, position, used) - zero
    by_the_rest = _zero_without_top(runs, share, position, used) - zero
    gained = np.fmax(np.where(by_lowest > noise, by_lowest, np.nan), by_the_rest)
    return Line(zero, runs.sum(excess), gained, runs.sum(creep))


def creep_at_the_top(
    runs: Groups,
    share: FloatArray,
    position: FloatArray,
    used: BoolArray,
    is_hold: BoolArray,
    may_infer: BoolArray | bool,
) -> FloatArray:
    """For each row, the creep that it shows: on a reading after the hold, or else as a last step that is too long.

    That is only an estimate, so callers allow it only for runs whose stretch in the jack is known.
    """
    each, place, top = runs.of_row, np.arange(len(share)), runs.last(used)
    after_hold = runs.last(is_hold & (place > top[each]))
    below = used & (place < top[each]) & (share >= FIRM_FORCE)
    zero, slope, _ = _least_squares(runs, share, position, below)
    over_the_line = pick(position, top) - zero - slope * pick(share, top)
    is_inferred = may_infer & (runs.sum(below) >= 3) & (over_the_line > _GAUGE_AT_THE_TOP * slope)
    over_the_line = np.where(is_inferred, over_the_line, 0.0)
    crept = np.where(after_hold >= 0, pick(position, after_hold) - pick(position, top), over_the_line)
    crept = np.where((crept > _LEAST_CREEP) & (crept < _NOT_CREEP), np.minimum(crept, _MOST_CREEP), 0.0)
    return np.where(place == np.maximum(after_hold, top)[each], crept[each], 0.0)


def _without_slack(
    runs: Groups, share: FloatArray, position: FloatArray, used: BoolArray, division: FloatArray
) -> BoolArray:
    """Leave out up to two more low readings that lie below the line through the rest.

    Above the forces at which slack is usual, a reading must lie clearly below it.
    """
    each, place = runs.of_row, np.arange(len(share))
    for _ in range(2):
        lowest = runs.first(used)
        rest = used & (place != lowest[each])
        zero, slope, scatter = _least_squares(runs, share, position, rest)
        force, next_force, others = pick(share, lowest), pick(share, runs.first(rest)), runs.sum(rest)
        below = zero + slope * force - pick(position, lowest)
        may_be_slack = (force < FIRM_FORCE) & (below > 0) & (others >= 2) & (next_force <= 0.4)
        is_slack = (force <= _LAST_SLACK) & (below > np.maximum(division, 3 * scatter)) & (others >= 3)
        used = np.where((may_be_slack | (is_slack & (next_force <= 0.65)))[each], rest, used)
    return used


def _zero_by_lowest_steps(runs: Groups, share: FloatArray, position: FloatArray, used: BoolArray) -> FloatArray:
    low = runs.first(used)
    high = runs.first(used & (share >= pick(share, low)[runs.of_row] + _LOW_SPAN))
    return _zero_through(share, position, low, high)


def _zero_without_top(runs: Groups, share: FloatArray, position: FloatArray, used: BoolArray) -> FloatArray:
    """From the line through all but the highest reading. NaN where the others span too little of the force."""
    below = used & (np.arange(len(share)) < runs.last(used)[runs.of_row])
    spans_enough = pick(share, runs.last(below)) - pick(share, runs.first(below)) >= _LOW_SPAN
    return np.where(spans_enough, _least_squares(runs, share, position, below)[0], np.nan)


def zero_from_step(
    runs: Groups, share: FloatArray, position: FloatArray, rising: BoolArray, low_share: float
) -> FloatArray:
    """From the one step between `low_share` and the peak, as some rules ask. NaN with no such reading."""
    return _zero_through(share, position, runs.last(rising & (np.abs(share - low_share) <= 0.03)), runs.last(rising))


def _zero_through(share: FloatArray, position: FloatArray, low: IntArray, high: IntArray) -> FloatArray:
    slope = ratio(pick(position, high) - pick(position, low), pick(share, high) - pick(share, low))
    return pick(position, low) - slope * pick(share, low)


def start_ratio(runs: Groups, share: FloatArray, position: FloatArray, rising: BoolArray) -> FloatArray:
    """The first step's slope over the whole run's: near 1 for a first end and near 0 for a second."""
    each = runs.of_row
    first, top = first_firm_reading(runs, share, rising), runs.last(rising)
    second = runs.first(rising & (share > share[first][each] + 0.05) & (share < 0.9))

    def slope_to(rows: IntArray) -> FloatArray:
        return ratio(pick(position, rows) - position[first], pick(share, rows) - share[first])

    return ratio(slope_to(second), slope_to(top))


def _least_squares(
    runs: Groups, x: FloatArray, y: FloatArray, used: BoolArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Intercept, slope and the scatter about the line."""

    def total(values: FloatArray) -> FloatArray:
        return runs.sum(np.where(used, values, 0.0))

    count = runs.sum(used)
    mean_x, mean_y = ratio(total(x), count), ratio(total(y), count)
    dx, dy = x - mean_x[runs.of_row], y - mean_y[runs.of_row]
    slope = ratio(total(dx * dy), total(dx * dx))
    squares = total((dy - slope[runs.of_row] * dx) ** 2)
    return mean_y - slope * mean_x, slope, np.sqrt(squares / np.maximum(count - 2, 1))
