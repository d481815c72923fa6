"""Friction by segment, a different force at each end, and the Korean specification."""

from math import atan, exp, hypot

import numpy as np
import pytest

from sample_logs.simulator import GridTendon, friction_cycle
from tests.support.jobs import STEEL, STRAIGHT, by_name, document, outcome, run

PASS = ("pass",)
IN_A_DUCT = STEEL + 'mu = 0.2\nwobble = "0.002 /m"\nprofile = "P"\n'
SEGMENTS = "profile,length [m],angle [rad],mu,wobble [/m],duct\n"


def on_the_grid(*friction):
    """Each segment is its length and its own mu alpha + K L."""
    return GridTendon(list(friction), 1, 0, 2e8)


def predicted(job, profiles, defaults=IN_A_DUCT):
    return by_name("predict", job(defaults=defaults, tendons="tendon\nT", profiles=profiles))["T"]["elongation_mm"]


@pytest.mark.parametrize(
    ("rows", "friction"),
    [
        ("P,10,0.2,,,\nP,20,0,,0,\nP,10,0.2,0.5,,", (0.06, 0, 0.12)),
        ("P,10,0.2,,,csa-plastic\nP,20,0,,,free\nP,10,0.2,0.3,,csa-plastic", (0.038, 0, 0.07)),
        ("P,10,0.2,,,\nP,20,0,,,csa-external-straight-plastic\nP,10,0.2,0.1,0.01,any name", (0.06, 0, 0.12)),
    ],
)
def test_a_segment_has_its_own_friction_or_its_ducts_or_else_its_tendons(job, rows, friction):
    expected = 1e3 * on_the_grid(*zip((10, 20, 10), friction, strict=True)).pull("A", 1e6)
    assert predicted(job, SEGMENTS + rows) == pytest.approx(expected, rel=1e-6)


def test_an_external_tendon_needs_no_friction_of_its_own_and_is_judged_on_its_segments(job):
    profiles = SEGMENTS + "P,20,0,,0,\nP,0,0.4,0.25,,\nP,20,0,,0,"
    found = by_name(
        "check", job(defaults=STEEL + 'profile = "P"', profiles=profiles, log="tendon,elongation [mm]\nT,176")
    )
    assert (outcome(found["T"]), found["T"]["predicted_mm"]) == (
        ("fail", "short"),
        pytest.approx(100 + 100 * exp(-0.1)),
    )


def test_a_points_friction_is_for_the_part_before_it_with_its_kink(job):
    points = "profile,x [m],y [m],shape,mu,wobble [/m]\nP,0,2,,,\nP,20,0,straight,0.5,0\nP,40,0,straight,0,0.01"
    expected = 5 * hypot(20, 2) + 100 * exp(-0.5 * atan(0.1)) * (1 - exp(-0.2)) / 0.2
    assert predicted(job, points) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    "profiles",
    [
        SEGMENTS + "P,20,0.2,,,jtg-plastic",
        SEGMENTS + "P,20,0.2,,,no such duct",
        SEGMENTS + "P,20,0.2,19,,",
        "profile,x [m],y [m],mu\nP,0,1,0.1\nP,10,0,0.3\nP,20,1,",
    ],
)
def test_friction_that_cannot_be_used_gives_no_verdict(job, profiles):
    tendon = by_name("check", job(defaults=IN_A_DUCT, profiles=profiles, log="tendon,elongation [mm]\nT,96"))["T"]
    assert outcome(tendon) == ("review", "bad_cell")


def test_a_fit_leaves_a_segments_own_friction_as_it_is(job):
    p1 = np.linspace(2e5, 1e6, 5)
    p2, _ = friction_cycle(on_the_grid((20, 0.3 * 0.5), (10, 0.1)), "A", p1, 1, 1)
    tests = "tendon,p1 [kN],p2 [kN]\n" + "".join(f"T,{a / 1e3},{b / 1e3}\n" for a, b in zip(p1, p2, strict=True))
    folder = job(
        defaults=IN_A_DUCT, tendons="tendon\nT", profiles=SEGMENTS + "P,20,0.5,,,\nP,10,0.2,0.5,,", tests=tests
    )
    found = document("calibrate", folder, "--fix", "c=1", "--fix", "wobble=0 /m")["systems"][0]["parameters"]
    assert found["mu"]["value"] == pytest.approx(0.3, abs=1e-3)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [("profiles.csv", "0.21", "0.22"), ("job.toml", "900 kN", "910 kN"), ("job.toml", "25 %", "30 %")],
)
def test_a_sign_off_covers_the_new_inputs(job, file, old, new):
    defaults = IN_A_DUCT + 'ends = "A"\njack_force_b = "900 kN"\nstages = "25 %, 100 %"'
    folder = job(defaults=defaults, profiles=SEGMENTS + "P,20,0.2,0.21,,", log="tendon,elongation [mm]\nT,96")
    run("sign", folder, "--by", "QA")
    assert by_name("check", folder)["T"]["signed"] == "current"
    (folder / file).write_text((folder / file).read_text().replace(old, new))
    assert by_name("check", folder)["T"]["signed"] == "changed"


UNEQUAL = STEEL + 'length = "60 m"\nangle = "1.5 rad"\nmu = 0.2\nwobble = "0.002 /m"\njack_force_b = "850 kN"\n'


@pytest.mark.parametrize("ends", ["both", "A then B", "B"])
def test_end_b_is_predicted_and_judged_at_its_own_force(job, ends):
    real = GridTendon([(60, 1.5)], 0.2, 0.002, 2e8)
    whole = 1e3 * (real.pull("A", 1e6 * (ends != "B")) + real.pull("B", 850e3))
    defaults = UNEQUAL + f'ends = "{ends}"\nseating = "0 mm"'
    tendon = by_name("predict", job(defaults=defaults, tendons="tendon\nT", jacks="jack,ram_area [cm2]\nJ1,250"))["T"]
    top = tendon["ends"]["B"]["steps"][4]
    assert (tendon["elongation_mm"], top["force_kN"], top["jacks"][0]["pressure_MPa"]) == pytest.approx(
        (whole, 850, 34)
    )

    travel = {end: own["elongation_mm"] for end, own in tendon["ends"].items()}
    for at_b, expected in (("850", PASS), ("", PASS), ("1000", "force_high"), ("800", "force_low")):
        rows = "".join(f"T,{end},{at_b if end == 'B' else 1000},{value}\n" for end, value in travel.items())
        found = outcome(
            by_name("check", job(defaults=defaults, log=f"tendon,end,force [kN],elongation [mm]\n{rows}"))["T"]
        )
        assert found == PASS if expected == PASS else expected in found


def test_a_total_with_no_force_is_judged_at_the_two_forces_called_for(job):
    real = GridTendon([(60, 1.5)], 0.2, 0.002, 2e8)
    whole = 1e3 * (real.pull("A", 1e6) + real.pull("B", 850e3))
    tendon = by_name("check", job(defaults=UNEQUAL + 'ends = "both"', log=f"tendon,elongation [mm]\nT,{whole}"))["T"]
    assert (outcome(tendon), tendon["deviation_pct"]) == (PASS, pytest.approx(0, abs=1e-3))


def test_a_force_for_end_b_alone_is_a_bad_cell(job):
    folder = job(defaults='design_elongation = "100 mm"\njack_force_b = "850 kN"', log="tendon,elongation [mm]\nT,100")
    assert outcome(by_name("check", folder)["T"]) == ("review", "bad_cell")


KOREAN = 'spec = "kcs-14-20-53"'


@pytest.mark.parametrize(
    ("lengths", "off", "verdict"),
    [((10, 14), 7, "pass"), ((10, 14), 7.1, "fail"), ((10, 15), 5, "pass"), ((10, 15), 5.1, "fail")],
)
def test_a_korean_member_has_the_wider_limit_only_if_all_its_tendons_are_short(job, lengths, off, verdict):
    rows = "".join(f"T{length},{length},{5 * length * (1 - off / 100)}\n" for length in lengths)
    folder = job(KOREAN, STRAIGHT.replace('length = "20 m"', ""), log=f"tendon,length [m],elongation [mm]\n{rows}")
    assert document("check", folder)["groups"][0]["verdict"] == verdict


@pytest.mark.parametrize(
    ("defaults", "bond", "low"),
    [
        ("strands = 1", "", 93),
        ('jack_force = "200 kN"', "", 93),
        ("strands = 1", "bonded", 90),
        ("strands = 4", "", 90),
    ],
)
def test_a_korean_single_strand_has_7_per_cent_unless_it_is_bonded(job, defaults, bond, low):
    log = "tendon,member,design_elongation [mm],elongation [mm]\nT,M,100,100"
    assert by_name("check", job(KOREAN, defaults, log=log, members=f"member,bond\nM,{bond}"))["T"]["low_mm"] == low


def test_strands_that_are_pulled_alone_have_their_tendons_korean_band(job):
    rows = "".join(f"T,{number},{value}\n" for number, value in enumerate((91, 100, 100, 109), 1))
    defaults = 'strands = 4\njack_force = "200 kN"\ndesign_elongation = "100 mm"'
    folder = job(KOREAN, defaults, log=f"tendon,strand_number,elongation [mm]\n{rows}")
    assert outcome(by_name("check", folder)["T"]) == PASS


def test_with_the_eurocodes_k_a_segments_wobble_follows_its_own_mu(job):
    defaults = IN_A_DUCT.replace('wobble = "0.002 /m"', 'wobble_angle = "0.01 rad/m"')
    expected = 1e3 * on_the_grid((20, 0.4 * (0.2 + 0.2)), (20, 0.2 * (0.1 + 0.2))).pull("A", 1e6)
    assert predicted(job, SEGMENTS + "P,20,0.2,0.4,,\nP,20,0.1,,,", defaults) == pytest.approx(expected, rel=1e-6)


def test_a_force_for_end_b_calls_for_its_record(job):
    whole = 1e3 * GridTendon([(60, 1.5)], 0.2, 0.002, 2e8).pull("A", 1e6)
    folder = job(defaults=UNEQUAL, log=f"tendon,end,elongation [mm]\nT,A,{whole}")
    assert outcome(by_name("check", folder)["T"]) == ("review", "missing_end")


def test_one_force_beside_a_total_is_end_as(job):
    real = GridTendon([(60, 1.5)], 0.2, 0.002, 2e8)
    log = f"tendon,end,force [kN],elongation [mm]\nT,both,1000,{1e3 * (real.pull('A', 1e6) + real.pull('B', 850e3))}"
    tendon = by_name("check", job(defaults=UNEQUAL + 'ends = "both"', log=log))["T"]
    assert outcome(tendon) == PASS and "force" in tendon["not_checked"]
