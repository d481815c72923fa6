"""The card, the screen at the jack and the verdict share their limits. The tendon stretches 100 mm at 1,000 kN."""

from math import isnan, nan

import numpy as np
import pytest

import stressfield
from sample_logs.untidy import FORCE, FULL_PRESSURE, SEQUENCES, Site
from stressfield.checking.live import Taken, least_force, most_force, place
from stressfield.prediction.cards import Cards
from tests.support.jobs import NO_GRIP, STEPPED, STRAIGHT, steps

THREE_STEPS = 'steps = ["20 %", "60 %", "100 %"]'
BOTH = STRAIGHT + 'ends = "both"'


@pytest.fixture
def cards(job):
    def cards(defaults=STRAIGHT, toml=THREE_STEPS):
        return Cards(stressfield.predict(stressfield.load_job(job(toml, defaults, tendons="tendon\nT", jacks=NO_GRIP))))

    return cards


def placed(cards, *ends):
    """Each step of an end is its force in kN, its reading in mm and perhaps the reading after a reset."""
    typed = {}
    for end, own in enumerate(ends):
        rows = sum(row.end == end for row in cards.rows(0))
        typed[end] = [Taken(force * 1e3, *(1e-3 * each for each in readings)) for force, *readings in own]
        typed[end] += [Taken()] * (rows - len(own))
    return place(cards, 0, typed)


def millimetres(step):
    return [1e3 * step.travel, 1e3 * step.low, 1e3 * step.high]


@pytest.mark.parametrize(
    ("reading", "result"), [(104.3, "short"), (104.4, "inside"), (115.6, "inside"), (115.7, "long"), (nan, "")]
)
def test_the_last_step_has_the_band_with_its_limits_and_the_first_is_only_the_datum(cards, reading, result):
    found = placed(cards(), [(200, 30), (600, 70), (1000, reading)])[0][:3]
    assert [step.result for step in found] == ["", "inside", result]


@pytest.mark.parametrize(("reading", "must_stop"), [(103.3, True), (103.4, False), (116.6, False), (116.7, True)])
def test_the_last_step_stops_the_crew_once_it_is_more_than_a_division_outside(cards, reading, must_stop):
    assert placed(cards(), [(200, 30), (600, 70), (1000, reading)])[0][2].must_stop == must_stop


@pytest.mark.parametrize(("force", "travel"), [(900, 70), (1100, 90), (nan, 80)])
def test_the_range_is_for_the_force_that_was_read(cards, force, travel):
    last = placed(cards(), [(200, 30), (nan, nan), (force, 110)])[0][2]
    assert millimetres(last) == pytest.approx([80, 0.93 * travel, 1.07 * travel])
    assert last.force_off == pytest.approx((force - 1000) / 1000, nan_ok=True)


def test_an_earlier_step_has_the_margin_of_the_last_in_mm(cards):
    assert millimetres(placed(cards(), [(200, 30), (600, 70)])[0][1]) == pytest.approx([40, 40 - 5.6, 40 + 5.6])


def test_a_first_reading_at_another_force_moves_the_range(cards):
    found = placed(cards(), [(300, 30), (600, 60), (1000, 100)])[0][2]
    assert millimetres(found) == pytest.approx([70, 0.93 * 70, 1.07 * 70])


@pytest.mark.parametrize("first", [(nan, nan), (100, 5)], ids=["not read", "slack"])
def test_travel_counts_from_the_first_firm_step_that_has_a_reading(cards, first):
    found = placed(cards(), [first, (600, 70), (1000, 110)])[0][:3]
    assert [step.result for step in found] == ["", "", "inside"]
    assert millimetres(found[-1]) == pytest.approx([40, 0.93 * 40, 1.07 * 40])


def test_the_travel_carries_on_after_the_ram_is_reset(cards):
    found = placed(cards(), [(200, 30), (600, 70, 5), (1000, 45)])[0][:3]
    assert [step.travel for step in found] == pytest.approx([0, 0.04, 0.08])


@pytest.mark.parametrize(
    ("readings", "stops"), [((30, 43, 70, 90, 110), []), ((30, 43, 63, 90, 110), [2]), ((30, 43, 77, 90, 110), [])]
)
def test_one_step_outside_is_read_again_and_two_on_one_side_stop_the_crew(cards, job, readings, stops):
    found = placed(cards(toml=""), list(zip(range(200, 1001, 200), readings, strict=True)))[0]
    assert found[1].result == "short" and [step for step, each in enumerate(found) if each.must_stop] == stops
    log = STEPPED + steps("T", readings)
    findings = stressfield.check(stressfield.load_job(job(defaults=STRAIGHT, log=log, jacks=NO_GRIP))).case.findings
    assert findings.has(0, "step_outside") == bool(stops)
    assert [note.code for note in findings.notes.get(0, ())] == ([] if stops else ["stray_step"])


@pytest.mark.parametrize(("seated", "must_stop"), [(101, False), (100.9, True)])
def test_a_seated_reading_may_fall_by_the_seating_and_3_mm(cards, seated, must_stop):
    found = placed(cards(STRAIGHT + 'seating = "6 mm"'), [(200, 30), (600, 70), (1000, 110), (0, seated)])[0][3]
    assert (millimetres(found), found.must_stop) == (pytest.approx([110 - seated, 0, 9]), must_stop)
    assert isnan(found.force_off)


def test_two_jacks_are_placed_by_their_sum_against_their_mean_force(cards):
    found = placed(cards(BOTH), [(210, 30), (640, 68), (1000, 72)], [(190, 10), (560, 12), (1000, 48)])
    assert found[0][:3] != found[1][:3] and [step.result for step in found[1][:3]] == ["", "inside", "inside"]
    assert millimetres(found[0][2]) == millimetres(found[1][2]) == pytest.approx([80, 74.4, 85.6])


@pytest.mark.parametrize(("at_b", "result"), [(0.0429, "short"), (0.043, "inside"), (nan, "")])
def test_a_card_with_no_steps_places_the_whole_elongation_of_both_ends(cards, at_b, result):
    typed = {0: [Taken(elongation=0.05)], 1: [Taken(elongation=at_b)]}
    assert place(cards('design_elongation = "100 mm"\nends = "both"'), 0, typed)[1][0].result == result


@pytest.mark.parametrize(
    ("steel", "force"),
    [("", 1050), ('overstress_force = "1100 kN"', 1155), ('tensile_strength = "1275 MPa"', 1.01 * 0.8 * 1275)],
)
def test_the_most_force_is_the_lower_of_the_tolerance_and_the_stress_limit(cards, steel, force):
    assert most_force(cards(STRAIGHT + steel), 0, 0) == pytest.approx(1e3 * force)


def test_only_the_last_step_has_a_least_force(cards):
    own = cards()
    assert [least_force(own, row) for row in own.rows(0)] == pytest.approx([nan, nan, 950e3, nan], nan_ok=True)


@pytest.mark.parametrize("length", [8, 30, 120])
@pytest.mark.parametrize("ends", SEQUENCES)
def test_on_a_simulated_site_no_stop_ends_in_a_pass_and_no_clear_failure_is_inside(job, monkeypatch, ends, length):
    """Half of the tendons are 9 % under force, so that many lie near the limit."""
    monkeypatch.setattr("sample_logs.untidy.PLANS", [(0.2, 0.4, 0.6, 0.8, 1)])
    site = Site(1, length, ends, nominal=False, sound=15, faulty=15, under=0.09)
    tables = site.tables()
    lines = tables["log"].splitlines()
    # The screen takes one reading a step: the last, after the hold.
    is_before_a_hold = [
        line.endswith(",") and line.rsplit(",", 2)[0] == after.rsplit(",", 2)[0] and after.endswith(",")
        for line, after in zip(lines, [*lines[1:], ""], strict=True)
    ]
    tables["log"] = "\n".join(np.compress(np.logical_not(is_before_a_hold), lines))
    loaded = stressfield.load_job(job(defaults=site.defaults, **tables))
    cards, result = Cards(stressfield.predict(loaded)), stressfield.check(loaded)

    stopped, all_inside = [], []
    for tendon, name in enumerate(site.truth):
        typed = {}
        for _, end, _, bar, mm, stage in (
            line.split(",") for line in tables["log"].splitlines() if line.startswith(f"{name},")
        ):
            own = typed.setdefault("AB".index(end), [])
            if stage == "regrip":
                own[-1] = own[-1]._replace(reset_to=int(mm) / 1e3)
            else:
                own.append(Taken(FORCE * int(bar) / FULL_PRESSURE, int(mm) / 1e3))
        found = [step for own in place(cards, tendon, typed).values() for step in own]
        stopped.append(any(step.must_stop for step in found))
        all_inside.append(all(step.result in ("", "inside") for step in found))
    assert 0 < sum(stopped) < len(stopped)
    assert "pass" not in result.verdict[stopped]
    # The verdict's zero comes from all the readings, and the card's from the first, so they differ a little.
    assert (np.abs(result.deviation[all_inside]) < 0.085).all()
