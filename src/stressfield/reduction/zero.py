"""The reading at zero force, from the straight part of each run's line of position against force."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, otherwise, pick, ratio

SLACK_FORCE = 0.09  # of the peak: below this the tendon is still taking up its slack
FIRM_FORCE = 0.17  # of the peak: below this it may be. A step of 20 % can be read a little low
STEP_NOISE = 0.015  # of the run's travel, for the gauge's own error on each step
_READING_NOISE = 1.5  # divisions of the ruler
_SCATTER = 0.8  # of a step's noise: how far a reading may lie from the line through all of them
_SAME_FORCE = 1e-4  # of the peak
_LOW_SPAN = 0.15  # of the peak: the least over which the slope of the lowest steps is taken


class Line(NamedTuple):
    """One entry a run, in m."""

    zero: FloatArray  # position at zero force
    off_line: FloatArray  # travel in later steps that the line does not explain
    crept: FloatArray  # travel during holds, while the force did not rise
    gained: FloatArray  # what the line adds below the lowest steps, beyond what their own slope would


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
) -> Line:
    """`share` is force over the run's peak, and `rising` marks the readings on the way up.

    Low readings are left out only as slack, where their steps are too long. Short ones stay in the line, since
    leaving them out would add elongation that was never read. A later step off the usual slope stays in the
    elongation, but cannot tilt the line and so count twice. Neither can creep during a hold.
    """
    each, place = runs.of_row, np.arange(len(share))
    rise, travel = runs.step(share), runs.step(position)
    is_step = rising & (place > first_firm_reading(runs, share, rising)[each])
    climbs = is_step & (rise > 1e-3)
    slope = usual_slope(runs, rise, travel, climbs)
    noise = np.maximum(_READING_NOISE * division, step_noise * np.abs(slope))
    excess = travel - slope[each] * rise
    straight = np.abs(excess) <= noise[each]
    past_the_slack = runs.first(climbs & (excess <= noise[each])) - 1
    is_hold = is_step & (np.abs(rise) < _SAME_FORCE) & (place > past_the_slack[each])
    used = rising & ~is_hold & (place >= past_the_slack[each])

    # Coarse readings make steps long and short by turns. That is scatter, and no step is at fault.
    zero, fitted, _ = _least_squares(runs, share, position, used)
    misses = np.where(used, np.abs(position - zero[each] - fitted[each] * share), 0.0)
    is_crooked = (runs.max(misses) > _SCATTER * noise)[each]
    is_off = is_step & ~is_hold & is_crooked & ~straight & (place > runs.first(climbs & straight)[each])
    excess, crept = (otherwise(np.where(rows, excess, 0.0), 0.0) for rows in (is_off, is_hold & ~straight))
    corrected = position - runs.running_sum(excess + crept)
    at_the_top = is_hold & (place > runs.last(climbs)[each])
    crept = runs.sum(np.where(at_the_top, travel, crept))

    used = _without_slack(runs, share, corrected, used, division)
    zero = _least_squares(runs, share, corrected, used)[0]
    gained = _zero_by_lowest_steps(runs, share, corrected, used) - zero
    return Line(zero, runs.sum(excess), crept, np.where(gained > noise, gained, 0.0))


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
        below = zero + slope * pick(share, lowest) - pick(position, lowest)
        lowest_of_the_rest = pick(share, runs.first(rest))
        enough = (runs.sum(rest) >= 3) & (lowest_of_the_rest <= 0.65)
        is_slack = enough & (below > np.maximum(division, 3 * scatter))
        is_slack |= (
            (pick(share, lowest) < FIRM_FORCE) & (below > 0) & (lowest_of_the_rest <= 0.4) & (runs.sum(rest) >= 2)
        )
        used = np.where(is_slack[each], rest, used)
    return used


def _zero_by_lowest_steps(runs: Groups, share: FloatArray, position: FloatArray, used: BoolArray) -> FloatArray:
    low = runs.first(used)
    high = runs.first(used & (share >= pick(share, low)[runs.of_row] + _LOW_SPAN))
    return _zero_through(share, position, low, high)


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
