"""The limits of the straight line in docs/method.md, on a run of 100 mm unless a test says otherwise."""

import numpy as np
import pytest

from stressfield.arrays import Groups
from stressfield.reduction.zero import first_firm_reading, start_ratio, straight_line, usual_slope, zero_from_step
from tests.support.jobs import STEPPED, outcome, steps

FIFTHS = (0.2, 0.4, 0.6, 0.8, 1)


def one_run(shares, positions):
    count = len(shares)
    return Groups(np.arange(count) == 0), np.array(shares, float), np.array(positions, float), np.ones(count, bool)


def line(shares, positions):
    """In mm, and read to the millimetre: the zero, the travel off the line, what the zero gains, and the creep."""
    return 1e3 * np.ravel(straight_line(*one_run(shares, np.array(positions) / 1e3), np.full(1, 1e-3)))


def zero_with_no_creep(shares, positions):
    """A second reading after the hold shows that nothing crept."""
    return line((*shares, 1), (*positions, positions[-1]))[0]


def fitted_zero(shares, positions):
    return np.polyfit(shares, positions, 1)[1]


@pytest.mark.parametrize(
    ("shares", "first"), [((0.089, 0.3, 1), 1), ((0.09, 0.3, 1), 0), ((0, 0.6, 1), 1), ((0, 0.61, 1), 0)]
)
def test_a_reading_under_9_per_cent_is_slack_unless_the_line_needs_it(shares, first):
    runs, share, _, rising = one_run(shares, shares)
    assert first_firm_reading(runs, share, rising) == [first]


@pytest.mark.parametrize(
    ("rises", "slopes", "usual"),
    [((0.4, 0.4), (120, 100), 100), ((0.5, 0.15, 0.15), (120, 100, 90), 120), ((0.3, 0.2, 0.3), (120, 100, 90), 100)],
)
def test_the_usual_slope_is_the_median_by_force_and_the_lower_in_a_tie(rises, slopes, usual):
    runs, rise, slope, counts = one_run(rises, slopes)
    assert usual_slope(runs, rise, rise * slope, counts) == pytest.approx([usual])


@pytest.mark.parametrize(("travel", "within", "beyond"), [(50, -3.3, -3.4), (400, 12.3, 12.5), (400, -12.3, -12.5)])
def test_a_last_step_is_off_the_line_once_a_reading_misses_the_fit_by_more_than_its_scatter(travel, within, beyond):
    # Of five readings, the last one misses the fit by 0.4 of its jump. The limit is 0.8 of hypot(1.5 mm, 1.5 %).
    kept, left_out = (7 + travel * np.array(FIFTHS) + [0, 0, 0, 0, jump] for jump in (within, beyond))
    assert line(FIFTHS, kept)[:2] == pytest.approx([fitted_zero(FIFTHS, kept), 0])
    assert line(FIFTHS, left_out)[:2] == pytest.approx([7, beyond])


@pytest.mark.parametrize(("over", "creep"), [(-1, 0), (1.5, 1.5), (3.4, 2), (3.6, 0)])
def test_up_to_2_mm_at_the_full_force_is_creep_and_more_than_3_5_mm_is_not(over, creep):
    straight = 7 + 100 * np.array(FIFTHS)
    assert line(FIFTHS, straight + np.array([0, 0, 0, 0, over]))[3] == pytest.approx(creep)
    after_a_hold = line((*FIFTHS, 1), (*straight, 107 + over))
    assert (after_a_hold[0], after_a_hold[3]) == pytest.approx((7, creep))


@pytest.mark.parametrize(("first", "dropped"), [(0.25, True), (0.3, False)])
def test_no_reading_above_a_quarter_of_the_force_is_dropped_as_slack(first, dropped):
    shares = np.array([first, 0.5, 0.7, 0.85, 1])
    zero, off_line, *_ = line(shares, 7 + 100 * shares - [8, 0, 0, 0, 0])
    assert (zero, off_line) == pytest.approx((7, 0) if dropped else (-1, 8), abs=1e-9)


@pytest.mark.parametrize(("miss", "dropped"), [(0.9, False), (1.1, False), (-0.9, False), (-1.1, True)])
def test_the_lowest_reading_goes_only_if_it_is_a_division_below_the_line_through_the_rest(miss, dropped):
    positions = (27 + miss, 47, 67, 87, 107)
    assert zero_with_no_creep(FIFTHS, positions) == pytest.approx(7 if dropped else fitted_zero(FIFTHS, positions))


@pytest.mark.parametrize(("miss", "dropped"), [(4.1, False), (4.4, True)])
def test_among_scattered_readings_it_must_be_three_times_their_scatter_off(miss, dropped):
    shares, positions = (0.2, 0.55, 0.7, 0.85, 1), (107 - miss, 283, 356, 431, 508)  # √2 about 7 + 500 x
    assert zero_with_no_creep(shares, positions) == pytest.approx(7 if dropped else fitted_zero(shares, positions))


@pytest.mark.parametrize(
    ("shares", "dropped"), [((0.2, 0.6, 1), False), ((0.2, 0.65, 0.8, 1), True), ((0.2, 0.7, 0.8, 1), False)]
)
def test_it_stays_if_the_rest_are_too_few_or_too_high_for_a_line(shares, dropped):
    positions = 7 + 100 * np.array(shares) - 1.2 * (np.array(shares) == 0.2)
    assert line(shares, positions)[0] == pytest.approx(7 if dropped else fitted_zero(shares, positions))


@pytest.mark.parametrize(("first", "is_doubted"), [(28, False), (35, True)])
def test_a_first_reading_above_the_line_stays_in_it_and_the_lower_steps_give_the_doubt(first, is_doubted):
    shares, positions = (*FIFTHS, 1), (first, 47, 67, 87, 107, 107)  # with a hold, which shows that nothing crept
    zero, by_lowest_step = fitted_zero(FIFTHS, positions[:5]), 2 * first - 47
    other_zero = by_lowest_step if is_doubted else fitted_zero(FIFTHS[:4], positions[:4])
    assert line(shares, positions) == pytest.approx([zero, 0, other_zero - zero, 0], abs=1e-9)


@pytest.mark.parametrize(("low", "zero"), [(0.16, np.nan), (0.175, 7), (0.225, 7), (0.24, np.nan)])
def test_a_rules_step_needs_a_reading_near_its_share(low, zero):
    run = one_run((0.1, low, 0.6, 1), (0, 7 + 100 * low, 80, 107))
    assert zero_from_step(*run, 0.2) == pytest.approx([zero], nan_ok=True)


@pytest.mark.parametrize(
    ("first", "measured", "verdict"),
    [((200, 23), 77 / 0.8, "pass"), ((300, 30), 100, "pass"), ((200, 25), 93.75, "fail")],
)
def test_oregons_zero_comes_from_its_step_where_that_was_read(reduce, first, measured, verdict):
    log = STEPPED + steps("T", (first[1], 50, 70, 85, 100), forces=(first[0], 500, 700, 850, 1000))
    tendon = reduce(log, toml='spec = "odot"')
    assert (tendon["measured_mm"], outcome(tendon)[0]) == (pytest.approx(measured), verdict)


@pytest.mark.parametrize(
    ("shares", "positions", "ratio"),
    [
        ((0.2, 0.26, 0.6, 1), (30, 33, 70, 110), 0.5),
        ((0.2, 0.24, 0.6, 1), (30, 30, 70, 110), 1),
        ((0, 0.2, 0.85, 1), (0, 30, 30, 50), 0),
        ((0.2, 0.95, 1), (30, 30, 50), np.nan),
    ],
)
def test_the_start_is_told_from_the_first_real_step_below_the_top(shares, positions, ratio):
    assert start_ratio(*one_run(shares, positions)) == pytest.approx([ratio], nan_ok=True)
