from math import asinh, atan, cos, hypot, pi, sin, sqrt, tan

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from stressfield.mechanics.geometry import GeometryError, Point, segments, slopes_along, trace


def totals(elevation, plan=()):
    length, angle, _ = segments(trace(elevation) if elevation else [], trace(plan) if plan else [])
    return length.sum(), angle.sum()


def parabola_length(run, end_slope):
    """From the vertex to where the slope is `end_slope`."""
    return run / 2 * (sqrt(1 + end_slope**2) + asinh(end_slope) / end_slope)


@pytest.mark.parametrize("shapes", [("", ""), ("to-level", "from-level"), ("to-level", "smooth")])
def test_three_points_make_a_parabola(shapes):
    points = [Point(0, 0), Point(15, -1.2, shapes[0]), Point(30, 0, shapes[1])]
    assert totals(points) == pytest.approx((2 * parabola_length(15, 0.16), 2 * atan(0.16)), rel=1e-6)


def test_straights_meet_in_a_kink():
    length, angle, _ = segments(trace([Point(0, 0), Point(10, -1, "straight"), Point(30, 0, "straight")]), [])
    assert length == pytest.approx([hypot(10, 1), 0, hypot(20, 1)])
    assert angle == pytest.approx([0, atan(0.1) + atan(0.05), 0])


def test_a_radius_rounds_the_corner_and_keeps_its_angle():
    turn = 2 * atan(0.3)
    expected = 2 * hypot(10, 3) - 2 * 8 * tan(turn / 2) + 8 * turn
    points = [Point(0, 0), Point(10, -3, radius=8), Point(20, 0)]
    assert totals(points) == pytest.approx((expected, turn), rel=1e-6)
    assert segments(trace(points), [])[0].min() > 0


@pytest.mark.parametrize("rise", [1, -1])
def test_a_reverse_curve_turns_at_the_inflection_measured_from_the_higher_point(rise):
    length, angle, _ = segments(trace([Point(0, 0), Point(20, rise, "level-to-level", inflection=4)]), [])
    assert (length.sum(), angle.sum()) == pytest.approx((parabola_length(20, 0.1), 2 * atan(0.1)), rel=1e-6)
    halfway_round = np.interp(atan(0.1), np.cumsum(angle), np.cumsum(length))
    assert halfway_round == pytest.approx(parabola_length(16 if rise > 0 else 4, 0.1), rel=1e-5)


def test_a_parabola_in_a_tilted_plane_has_that_planes_length_and_angle():
    elevation = [Point(0, 0), Point(15, -1.2), Point(30, 0)]
    plan = [Point(0, 0), Point(15, 0.9), Point(30, 0)]
    assert totals(elevation, plan) == pytest.approx((2 * parabola_length(15, 0.2), 2 * atan(0.2)), rel=1e-6)


def test_a_helix_has_its_closed_form_length_and_angle():
    radius, pitch = 0.5, 20
    x = np.linspace(0, pitch, 161)
    elevation, plan = ([Point(at, radius * f(2 * pi * at / pitch)) for at in x] for f in (np.sin, np.cos))
    length = hypot(pitch, 2 * pi * radius)
    assert totals(elevation, plan) == pytest.approx((length, 2 * pi * 2 * pi * radius / length), rel=1e-5)


def test_a_plan_keeps_its_own_stations():
    plan = [Point(0, 0), Point(12, 0, "straight"), Point(20, 2, "straight")]
    assert totals([Point(0, 0), Point(20, 0)], plan) == pytest.approx((12 + hypot(8, 2), atan(0.25)))


@pytest.mark.parametrize("count", [3, 4, 5, 9])
@pytest.mark.parametrize("after_straight", [False, True])
def test_the_spline_is_scipys(count, after_straight):
    random = np.random.default_rng(count)
    x, y = np.cumsum(random.uniform(2, 8, count)), random.uniform(-1, 1, count)
    points = [Point(*pair) for pair in zip(x, y, strict=True)]
    if after_straight:
        points[:1] = [Point(x[0] - 1, y[0] - 0.1), Point(x[0], y[0], "straight")]
    reference = CubicSpline(x, y, bc_type=((1, 0.1) if after_straight else "not-a-knot", "not-a-knot"))
    for piece in trace(points)[after_straight:]:
        at = np.linspace(piece.start, piece.stop, 5)
        assert piece.slope(at) == pytest.approx(reference(at, 1))


@pytest.mark.parametrize(
    ("points", "point", "field"),
    [
        ([Point(0, 0)], 0, "x"),
        ([Point(0, 0), Point(5, 1), Point(5, 2)], 2, "x"),
        ([Point(0, 0), Point(5, 1, radius=500), Point(10, 0)], 1, "radius"),
        ([Point(0, 0, radius=5), Point(5, 1)], 0, "radius"),
        ([Point(0, 0), Point(5, 1, "to-level", radius=5), Point(10, 0)], 1, "shape"),
        ([Point(0, 0), Point(5, 1, "level-to-level", inflection=6)], 1, "inflection"),
    ],
)
def test_points_that_make_no_tendon_are_named(points, point, field):
    with pytest.raises(GeometryError) as caught:
        trace(points)
    assert (caught.value.point, caught.value.field) == (point, field)


def slopes(points, stations):
    pieces = trace(points)
    return [float(next(each for each in pieces if each.stop >= x).slope(np.array(x))) for x in stations]


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        ("smooth", [0.1, 0.1, 0.1, 0.1]),
        ("to-level", [0.2, 0.15, 0.1, 0]),
        ("from-level", [0, 0.05, 0.1, 0.2]),
        ("level-to-level", [0, 0.1, 0.2, 0]),
    ],
)
def test_each_shapes_slopes_away_from_the_origin(shape, expected):
    assert slopes([Point(4, 1), Point(12, 1.8, shape)], [4, 6, 8, 12]) == pytest.approx(expected)


@pytest.mark.parametrize(("rise", "turn"), [(0.8, 10), (-0.8, 6)])
def test_an_inflection_lies_inside_its_span(rise, turn):
    def span(inflection):
        return [Point(4, 1), Point(12, 1 + rise, "level-to-level", inflection=inflection)]

    assert slopes(span(2), [turn]) == pytest.approx([rise / 4])
    assert totals(span(7.9))[1] == pytest.approx(2 * atan(0.2))
    for outside in (0, 8):
        with pytest.raises(GeometryError, match="inflection_outside_span"):
            trace(span(outside))


@pytest.mark.parametrize("side", [1, -1])
def test_a_rounded_corner_is_the_circle_that_touches_both_straights(side):
    entry, leaving, radius = atan(-0.5), atan(0.2), 6
    reach = radius * tan((leaving - entry) / 2)
    points = [Point(2, 5 * side), Point(12, 0, radius=radius), Point(32, 4 * side)]
    _, arc, _ = trace(points)
    assert (arc.start, arc.stop) == pytest.approx((12 - reach * cos(entry), 12 + reach * cos(leaving)))
    centre = arc.start - radius * sin(entry)
    assert slopes(points, [3, centre, centre + 1, 30]) == pytest.approx(side * np.array([-0.5, 0, 35**-0.5, 0.2]))


@pytest.mark.parametrize(("before", "after"), [(4, 10), (10, 4)])
def test_a_radius_may_use_up_the_shorter_straight_and_no_more(before, after):
    def corner(radius):
        return [Point(0, 0.75 * before), Point(before, 0, radius=radius), Point(before + after, 0.75 * after)]

    fits, turn = 5 / 0.75, 2 * atan(0.75)
    assert totals(corner(fits)) == pytest.approx((7.5 + fits * turn, turn), rel=1e-4)
    with pytest.raises(GeometryError, match="radius_too_large"):
        trace(corner(1.001 * fits))


def test_a_radius_at_the_far_end_is_refused():
    with pytest.raises(GeometryError, match="radius_at_an_end"):
        trace([Point(0, 0), Point(5, 1), Point(10, 0, radius=5)])


def test_two_rounded_corners_share_the_straight_between_them():
    points = [Point(0, 2), Point(10, 0, radius=20), Point(16, 0, radius=30), Point(26, 2)]
    expected = 2 * hypot(10, 2) + 6 + 50 * (atan(0.2) - 2 * tan(atan(0.2) / 2))
    assert totals(points) == pytest.approx((expected, 2 * atan(0.2)), rel=1e-6)


@pytest.mark.parametrize("count", [2, 3, 5])
def test_a_spline_between_straights_takes_up_both_of_their_slopes(count):
    x, y = np.array([3, 7, 9, 16, 20.0])[:count], np.array([1, 0.2, 0.1, 0.9, 0.5])[:count]
    inner = [Point(*pair) for pair in zip(x[1:], y[1:], strict=True)]
    points = [Point(1, 1.6), Point(3, 1, "straight"), *inner, Point(x[-1] + 2, y[-1] + 0.4, "straight")]
    at = np.linspace(3, x[-1], 9)
    assert slopes(points, at) == pytest.approx(CubicSpline(x, y, bc_type=((1, -0.3), (1, 0.2)))(at, 1))


def test_one_smooth_span_before_a_straight_is_a_parabola():
    points = [Point(2, 1), Point(12, 0), Point(17, 0.5, "straight")]
    assert slopes(points, [2, 7, 12]) == pytest.approx([-0.3, -0.1, 0.1])


def test_a_curve_is_cut_into_segments_of_about_a_fiftieth_of_a_radian():
    length, angle, _ = segments(trace([Point(0, 0), Point(10, 1.5, "from-level")]), [])
    assert angle == pytest.approx(0.02, abs=0.004)
    slope = np.tan(np.cumsum(angle))
    assert np.cumsum(length) == pytest.approx([parabola_length(each / 0.03, each) for each in slope], rel=1e-5)


def test_a_reversal_inside_one_span_counts_both_ways():
    points = [Point(0, 0), Point(2, 0, "straight"), Point(12, 1), Point(14, 1, "straight")]
    assert totals(points)[1] == pytest.approx(2 * atan(0.15))


def test_stations_at_shares_of_a_views_own_length():
    view = trace([Point(2, 0), Point(6, 3, "straight"), Point(16, 8, "from-level")])
    along = np.array([0, 2.5, 5 + parabola_length(5, 0.5), 5 + parabola_length(10, 1)])
    x, slope = slopes_along(view, along / along[-1])
    assert (x, slope) == (pytest.approx([2, 4, 11, 16], rel=1e-5), pytest.approx([0.75, 0.75, 0.5, 1], rel=1e-5))
