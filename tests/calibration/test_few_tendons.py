"""The usual test: load cells, loading only, and one to four tendons."""

from math import exp, log

import numpy as np
import pytest
from scipy import stats

from sample_logs.simulator import CAMPAIGN_DEFAULTS, LOOP, Campaign, Laboratory
from tests.support.campaigns import laboratory_study
from tests.support.friction_tests import MU, SHAPES, WOBBLE, calibrated, coefficients, friction, run_of, schedule, table
from tests.support.jobs import document, refusal, run
from tests.support.reports import pages

DESIGN = 'mu = 0.2\nwobble = "0.002 /m"\n'
TWO = ("flat", "curved")
TRUTH = pytest.approx((MU, WOBBLE), rel=2e-3)


@pytest.fixture
def tested(job):
    def tested(*runs, names=SHAPES, defaults=DESIGN, **tables):
        return job(defaults=defaults, tendons=schedule(names), tests=table(*runs), **tables)

    return tested


@pytest.mark.parametrize("method", ["joint", "bergfelt"])
def test_with_load_cells_c_is_assumed_and_its_effect_is_stated(tested, method):
    folder = tested(*map(run_of, TWO))
    system = calibrated(folder, "--method", method)
    assert system["parameters"]["c"] == {"value": 1, "low": None, "high": None, "status": "fixed", "assumed": True}
    assert coefficients(system) == TRUTH
    per_pct = np.linalg.solve([SHAPES[name][::-1] for name in TWO], [2 * log(0.99)] * 2)
    effect = system["assumed_c"]
    assert (effect["mu_per_pct_lost"], effect["wobble_per_m_per_pct_lost"]) == pytest.approx(per_pct, rel=0.02)
    assert "c = 1 is assumed, and not fitted" in run("calibrate", folder).stdout


def test_a_c_that_the_user_fixes_is_not_marked_as_assumed(tested):
    system = calibrated(tested(*map(run_of, TWO)), "--fix", "c=1")
    assert ("assumed" in system["parameters"]["c"], system["assumed_c"]) == (False, None)


@pytest.mark.parametrize(
    ("defaults", "jacks", "c", "basis"),
    [
        ('jack_loss = "3 %"', "jack,ram_area [cm2]\nJ,500", 0.97, "design"),
        ("", "jack,ram_area [cm2],efficiency\nJ,500,0.97", 0.97, "certificates"),
        (
            'jack_loss = "1 %"\njack_loss_includes_ram = "no"',
            "jack,ram_area [cm2],efficiency\nJ,500,0.98",
            0.9702,
            "design",
        ),
        ("", "jack,slope [kN/MPa]\nJ,49", 1, "certificates"),
    ],
)
def test_with_gauges_c_comes_from_the_design_or_the_certificates(job, defaults, jacks, c, basis):
    rows = (f"{name},J,J,{p},{p * c**2 * exp(-friction(name))}" for name in TWO for p in (10, 20, 30, 40))
    tests = "tendon,jack_1,jack_2,p1 [MPa],p2 [MPa]\n" + "\n".join(rows)
    system = calibrated(job(defaults=DESIGN + defaults, tendons=schedule(), tests=tests, jacks=jacks))
    assert (system["parameters"]["c"]["value"], system["assumed_c"]["from"]) == (pytest.approx(c), basis)
    assert (coefficients(system), system["c_in_production"]) == (TRUTH, "not used")


def test_gauges_with_nothing_to_go_by_get_no_value_and_no_suggested_c(tested):
    system = calibrated(tested(*(run_of(name, sensor="gauge") for name in TWO)))
    assert (coefficients(system), system["parameters"]["mu"]["at_design_wobble"]) == ((None, None), None)
    assert '--fix "c=VALUE"' in system["advice"][0]


def test_a_loss_that_three_tendons_prove_is_fitted_and_not_assumed_away(job):
    shapes = {"short": (4, 0.02), **SHAPES}
    rows = (
        f"{name},cell,cell,{p},{p * 0.94**2 * exp(-MU * angle - WOBBLE * length)}"
        for name, (length, angle) in shapes.items()
        for p in (500, 1000, 1500, 2000)
    )
    folder = job(
        tendons=schedule() + "\nshort,4,0.02", tests="tendon,sensor_1,sensor_2,p1 [kN],p2 [kN]\n" + "\n".join(rows)
    )
    system = calibrated(folder)
    assert (system["parameters"]["c"]["status"], system["assumed_c"]) == ("fitted", None)
    assert (system["parameters"]["c"]["value"], coefficients(system)) == (pytest.approx(0.94, abs=1e-3), TRUTH)


def test_one_tendon_gives_mu_at_the_design_k_with_the_assumed_scatter(tested):
    folder = tested(run_of("middle"), defaults=DESIGN.replace("0.002", "0.001"))
    system = calibrated(folder)
    assert [system["parameters"][name]["status"] for name in ("mu", "wobble_per_m")] == ["not determined"] * 2
    answer = system["parameters"]["mu"]["at_design_wobble"]
    assert (answer["value"], answer["wobble_per_m"]) == pytest.approx(
        ((friction("middle") - 0.04) / 0.5, 0.001), rel=1e-3
    )
    reach = stats.t.ppf(0.975, 12) * 0.08 * friction("middle") / 0.5
    assert answer["high"] - answer["value"] == pytest.approx(reach, rel=0.02)
    assert answer["repeat_readings"]["high"] - answer["value"] < reach / 5
    assert "mu at design K" in run("calibrate", folder).stdout


def test_with_no_design_k_one_tendon_gives_no_mu(tested):
    assert calibrated(tested(run_of("middle"), defaults=""))["parameters"]["mu"]["at_design_wobble"] is None


def test_scatter_that_is_seen_is_never_diluted_by_the_assumed_one(job):
    own = np.array([0.15, 0.25, 0.35])
    rows = (f"T{n},cell,cell,{p},{p * exp(-mu * 0.5)}" for n, mu in enumerate(own) for p in (500, 1000, 1500, 2000))
    tests = "tendon,sensor_1,sensor_2,p1 [kN],p2 [kN]\n" + "\n".join(rows)
    folder = job(defaults='length = "30 m"\nangle = "0.5 rad"', tendons="tendon\nT0\nT1\nT2", tests=tests)
    mu = calibrated(folder, "--fix", "wobble=0")["parameters"]["mu"]
    assert mu["high"] - mu["value"] > 2 * stats.sem(own)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_the_interval_is_for_the_system(tmp_path, count):
    """Of 25 true 95 % intervals, fewer than 20 hold the truth once in 1,000. The full study is a benchmark."""
    held, half_width, by_repeats = laboratory_study(tmp_path, Laboratory(at_low_force=0.3), count, range(25))
    assert held >= 20 / 25 > by_repeats and half_width < 0.35


def test_runs_with_the_anchorage_in_and_removed_give_its_loss(tested):
    runs = [run_of(name, passed, anchorage=mark) for name in TWO for passed, mark in ((1, "removed"), (0.944, "in"))]
    system = calibrated(tested(*runs, run_of("middle", 0.944, anchorage="in")))
    loss, c = system["anchorage_loss_pct"], system["parameters"]["c"]
    assert loss["low"] < loss["value"] == pytest.approx(5.6, abs=0.01) and coefficients(system) == TRUTH
    assert (c["value"], c["status"], system["assumed_c"]) == (pytest.approx(0.944, abs=1e-4), "fitted", None)
    assert system["tested_tendons"][0]["transmission_pct"] == pytest.approx(100 * exp(-friction("flat")), abs=0.01)


def test_the_anchorages_loss_shows_through_gauges_too(tested):
    runs = [
        run_of(name, 0.98**2 * passed, sensor="gauge", anchorage=mark)
        for name in TWO
        for passed, mark in ((1, "removed"), (0.95, "in"))
    ]
    system = calibrated(tested(*runs), "--fix", f"c={0.98 * 0.95}")
    assert (system["anchorage_loss_pct"]["value"], coefficients(system)) == (pytest.approx(5, abs=0.01), TRUTH)


def test_with_the_anchorage_removed_nothing_is_assumed_and_the_designs_jack_loss_stays(tested):
    system = calibrated(tested(*(run_of(name, anchorage="removed") for name in TWO)))
    assert (coefficients(system), system["assumed_c"], system["c_in_production"]) == (TRUTH, None, "not used")
    assert system["parameters"]["c"]["status"] == "not determined"


def test_a_run_marked_in_has_one_anchorage(tested):
    assert (
        coefficients(calibrated(tested(*(run_of(name, 0.95, anchorage="in") for name in TWO)), "--fix", "c=0.95"))
        == TRUTH
    )


def test_a_run_with_no_mark_beside_marked_ones_is_refused(tested):
    folder = tested(run_of("flat", anchorage="removed"), run_of("flat", cycle=2))
    assert "tests.csv, rows 7-11: other runs say" in refusal("calibrate", folder)


def test_low_steps_with_more_friction_are_listed_and_left_out(tested):
    runs = [
        [
            *run_of(name, mu=4 * MU, steps=[200]),
            *run_of(name, mu=2 * MU, steps=[400]),
            *run_of(name, steps=[800, 1200, 1600, 2000]),
        ]
        for name in TWO
    ]
    system = calibrated(tested(*runs))
    assert (coefficients(system), system["outliers"], system["readings"]) == (TRUTH, [], 8)
    assert "up to 20 %" in system["notes"][0] and "tests.csv, rows 2-3, 8-9" in system["notes"][0]


def loops(going_up, going_down, by_the_direction_of_each_ram):
    """Gauges on a free cable and two ducts. The passive ram is pulled out while the active one loads."""
    loading = going_up * going_down if by_the_direction_of_each_ram else going_up**2
    unloading = going_up * going_down if by_the_direction_of_each_ram else going_down**2
    rows = ["tendon,p1 [kN],p2 [kN]"]
    for name in ("free", *TWO):
        duct = 1.0 if name == "free" else exp(-friction(name))
        for step, p1 in enumerate(2000 * LOOP):
            p2 = p1 * loading * duct if step <= LOOP.argmax() else min(2000 * loading * duct, p1 / (unloading * duct))
            rows.append(f"{name},{p1},{p2}")
    return "\n".join(rows)


@pytest.mark.parametrize("by_the_direction_of_each_ram", [True, False])
def test_the_interval_of_c_holds_the_loading_value_if_a_ram_loses_more_going_down(job, by_the_direction_of_each_ram):
    tendons = "tendon,duct,length [m],angle [rad]\nfree,free,20,\nflat,,60,0.1\ncurved,,20,1"
    system = calibrated(job(tendons=tendons, tests=loops(0.975, 0.955, by_the_direction_of_each_ram)))
    assert system["parameters"]["c"]["low"] <= 0.975 <= system["parameters"]["c"]["high"] < 0.99
    assert coefficients(system) == TRUTH


def test_the_plain_least_squares_and_the_transmissions_stand_beside_ours(tested):
    own = {"flat": 0.22, "middle": 0.28, "curved": 0.24}
    system = calibrated(tested(*(run_of(name, mu=mu) for name, mu in own.items())))
    losses = [friction(name, mu) for name, mu in own.items()]
    plain = np.linalg.lstsq(np.array([SHAPES[name][::-1] for name in own]), losses, rcond=None)[0]
    assert tuple(system["plain_least_squares"].values()) == pytest.approx(plain, rel=1e-4)
    for tendon, loss in zip(system["tested_tendons"], losses, strict=True):
        expected = (100 * exp(-loss), 100 * exp(-friction(tendon["tendon"], 0.2)), False)
        assert (tendon["transmission_pct"], tendon["design_transmission_pct"], tendon["review"]) == pytest.approx(
            expected
        )


@pytest.mark.parametrize("rows", [None, 10], ids=["whole", "saved earlier"])
def test_a_copy_of_a_test_file_is_not_new_evidence(job, rows):
    tables = Laboratory().tables(1, 3)
    once = calibrated(job(tendons=tables["tendons"], tests__a=tables["tests"]))
    copy = "\n".join(tables["tests"].splitlines()[:rows])
    twice = calibrated(job(tendons=tables["tendons"], tests__a=tables["tests"], tests__copy=copy))
    assert (twice["parameters"], twice["readings"]) == (once["parameters"], once["readings"])
    assert "tests/copy.csv" in twice["notes"][-1]


@pytest.mark.parametrize("with_tests", [False, True])
def test_fixing_the_schedules_own_jack_loss_changes_no_production_fit(job, with_tests):
    shapes = [(length, angle) for length in (15, 40, 100) for angle in (0.05, 0.7, 1.6)]
    rows = []
    for number, (length, angle) in enumerate(shapes):
        loss = MU * angle + WOBBLE * length
        travel = 0.97 * 2.3e6 * length / (1680 * 195) * (1 - exp(-loss)) / loss
        rows.append(f"P{number},J,{length},{angle},2300,{travel:.0f}")
    log = "tendon,jack,length [m],angle [rad],force [kN],elongation [mm]\n" + "\n".join(rows)
    tests = Campaign(c=0.97).tables(1, {"P1": shapes[1]})["tests"]
    folder = job(
        defaults=CAMPAIGN_DEFAULTS,
        log=log,
        jacks="jack,slope [kN/MPa]\nJ,50",
        **({"tests": tests} if with_tests else {}),
    )
    free = calibrated(folder, "--production")
    fixed = calibrated(folder, "--production", "--fix", "jack_loss=3 %")
    assert coefficients(fixed) == pytest.approx(coefficients(free), rel=1e-6)
    assert with_tests or coefficients(fixed) == pytest.approx((MU, WOBBLE), rel=0.05)


@pytest.mark.parametrize(
    ("design_mu", "advice"),
    [
        (0.25, "Keep the design"),
        (0.12, "Check the design again"),
        (0.5, "Calculate the elongations again"),
    ],
)
def test_the_recommendation_has_two_sentences(tested, design_mu, advice):
    folder = tested(*map(run_of, SHAPES), defaults=DESIGN.replace("0.2", str(design_mu), 1))
    first, second = calibrated(folder)["recommendation"].split(". ")
    far_end = [100 * (exp(friction(name, design_mu) - friction(name)) - 1) for name in SHAPES]
    assert first.startswith(advice) and "elongation" in second
    assert f"{min(far_end):+z.1f} %" in second and f"{max(far_end):+z.1f} %" in second


def test_the_report_has_the_test_its_formula_and_its_readings(job, tmp_path):
    rows = (f"{row},2026-11-03,cells LC-7 and LC-8" for name in TWO for row in run_of(name))
    folder = job(defaults=DESIGN, tendons=schedule(), tests="\n".join([table() + ",date,equipment", *rows]))
    document("calibrate", folder, "--out", tmp_path / "out")
    whole = " ".join(" ".join(pages(tmp_path / "out" / "friction-tests.pdf")).split())
    parts = (
        "2026-11-03",
        "LC-7",
        "a load cell",
        "Formula",
        "Recommendation",
        "published",
        f"{2000 * exp(-friction('flat')):.6g} kN",
    )
    assert [part for part in parts if part not in whole] == []


def test_an_anchorage_that_is_marked_in_takes_the_designs_jack_loss(tested):
    system = calibrated(tested(*(run_of(name, 0.95, anchorage="in") for name in TWO), defaults='jack_loss = "5 %"'))
    assert (coefficients(system), system["assumed_c"]["from"]) == (TRUTH, "design")


def test_four_ducts_that_lose_about_the_same_are_not_put_down_to_the_anchorages(job):
    system = calibrated(job(**Laboratory(scatter=0.15).tables(12071, 4)))
    assert (system["parameters"]["c"]["assumed"], system["outliers"]) == (True, [])
