"""Judging with a calibration that rests on an assumption, and a tendon whose own test is bad."""

from math import exp, expm1

import pytest

from tests.support.friction_tests import SHAPES, calibrated, friction, run_of, schedule, table
from tests.support.jobs import STEEL, by_name, document, outcome, run
from tests.support.statements import Like, stated

DESIGN = STEEL + 'mu = 0.2\nwobble = "0.002 /m"\n'
COEFFICIENTS, ASSUMPTIONS = 'coefficients_approved_by = "A"\n', 'assumptions_approved_by = "B"\n'


def stretch(name, mu):
    loss = friction(name, mu)
    return 5 * SHAPES[name][0] * -expm1(-loss) / loss


@pytest.fixture
def stressed(job):
    """Tendon P has the shape of the one called curved, and was not tested."""

    def stressed(runs, mu, toml="", defaults=DESIGN):
        log = f"tendon,elongation [mm]\nP,{stretch('curved', mu)}"
        return job(toml, defaults, tendons=schedule() + "\nP,20,1", tests=table(*runs), log=log)

    return stressed


ON_AN_ASSUMED_C = [run_of(name, mu=0.5) for name in SHAPES]
AT_THE_DESIGN_K = [run_of("middle", mu=0.5, anchorage="removed")]


@pytest.mark.parametrize(
    ("runs", "assumption"),
    [
        (ON_AN_ASSUMED_C, Like("calibration_assumes.c", value=1.0)),
        (AT_THE_DESIGN_K, Like("calibration_assumes.wobble", value=0.002)),
    ],
)
@pytest.mark.parametrize("saved", [False, True])
def test_a_pass_on_an_assumption_needs_both_approvals(stressed, tmp_path, runs, assumption, saved):
    options = ["--fit"]
    if saved:
        run("calibrate", stressed(runs, 0.5), "--save", tmp_path / "fit.json")
        options = ["--calibration", tmp_path / "fit.json"]

    def judged(toml):
        return stated("check", stressed(runs, 0.5, toml), *options)["P"]

    assert outcome(judged("")) == ("review", "fitted_only", "assumed_only")
    (finding,) = judged(COEFFICIENTS).findings
    assert (finding.key, finding.values["assumptions"][0]) == ("assumed_only.not_approved", assumption)
    assert outcome(judged(ASSUMPTIONS)) == ("review", "fitted_only")
    approved = judged(COEFFICIENTS + ASSUMPTIONS)
    assert (outcome(approved), approved["deviation_pct"]) == (("pass",), pytest.approx(0, abs=0.05))
    assert Like("assumed_only.approved", approver="B") in approved.notes


def test_a_tendon_that_passes_without_the_assumption_is_not_held(stressed):
    folder = stressed([run_of(name) for name in SHAPES], 0.22)
    assert outcome(by_name("check", folder, "--fit")["P"]) == ("pass",)
    assert "assume c = 1.000" in run("check", folder, "--fit").stdout


def test_a_sign_off_keeps_the_assumption_and_its_approval(stressed):
    folder = stressed(ON_AN_ASSUMED_C, 0.5, COEFFICIENTS + ASSUMPTIONS)
    run("sign", folder, "--fit", "--by", "QA", "--tendon", "P")
    assert by_name("verify", folder)["P"]["signed"] == "current"
    (folder / "job.toml").write_text((folder / "job.toml").read_text().replace(ASSUMPTIONS, ""))
    assert (by_name("verify", folder)["P"]["signed"], run("verify", folder).exit_code) == ("changed", 1)


def with_curved_at(job, mu, others=0.2, toml="", sensor="cell", passed=1.0, defaults=DESIGN):
    """Its elongation is that of the design, so only its test can show the friction."""
    runs = [run_of(name, passed, sensor=sensor, mu=mu if name == "curved" else others) for name in SHAPES]
    log = f"tendon,elongation [mm]\ncurved,{0.95 * stretch('curved', 0.2)}"
    return job(toml, defaults, tendons=schedule(), tests=table(*runs), log=log)


@pytest.mark.parametrize("options", [(), ("--fit",)])
def test_a_tested_tendon_that_transmits_much_less_than_designed_goes_to_review(job, options):
    folder = with_curved_at(job, 0.35, toml=COEFFICIENTS + ASSUMPTIONS)
    tendon = stated("check", folder, *options)["curved"]
    measured, design = (pytest.approx(exp(-friction("curved", mu)), abs=1e-5) for mu in (0.35, 0.2))
    assert tendon["verdict"] == "review"
    assert tendon.findings == [
        Like("low_transmission.design", "tests.csv, rows 12-16", measured=measured, design=design)
    ]
    assert [each["review"] for each in calibrated(folder)["tested_tendons"]] == [False, False, True]


def test_ordinary_scatter_and_the_designs_jack_loss_hold_nothing(job):
    assert outcome(by_name("check", with_curved_at(job, 0.28))["curved"]) == ("pass",)
    folder = with_curved_at(job, 0.24, sensor="gauge", passed=0.95**2, defaults=DESIGN + 'jack_loss = "5 %"')
    assert outcome(by_name("check", folder)["curved"]) == ("pass",)


def test_friction_that_the_system_shares_is_for_the_designer_to_approve(job):
    def judged(toml):
        return outcome(by_name("check", with_curved_at(job, 0.35, others=0.35, toml=toml), "--fit")["curved"])

    assert (judged("")[0], judged(COEFFICIENTS + ASSUMPTIONS)) == ("review", ("pass",))


def test_a_changed_test_shows_in_its_tendons_sign_off(job):
    run("sign", folder := with_curved_at(job, 0.2), "--by", "QA")
    (folder / "tests.csv").write_text(table(run_of("curved", mu=0.4)))
    assert by_name("verify", folder)["curved"]["signed"] == "changed"


def test_a_test_that_cannot_be_used_does_not_stop_a_check(job):
    folder = with_curved_at(job, 0.2)
    with (folder / "tests.csv").open("a") as tests:
        tests.write("curved,2,cell,cell,1OOO,800\nnobody,1,cell,cell,1000,800\n")
    assert document("check", folder)["summary"]["pass"] == 1


def bad_curved(job, runs, toml=COEFFICIENTS + ASSUMPTIONS, defaults=DESIGN, tendons=None, tests=None):
    log = f"tendon,elongation [mm]\ncurved,{0.96 * stretch('curved', 0.2)}"
    return job(toml, defaults, tendons=tendons or schedule(), tests=tests or table(*runs), log=log)


SOUND = [run_of(name, mu=0.2) for name in ("flat", "middle")]
BAD = run_of("curved", mu=0.5)


def swapped(row):
    *start, p1, p2, mark = row.split(",")
    return ",".join([*start, p2, p1, mark])


@pytest.mark.parametrize(
    "runs",
    [
        [run_of("curved", passed=0)],
        [[swapped(row) for row in BAD]],
        [[row.replace("curved", "Curved") for row in BAD]],
        [run_of("curved", mu=0.36), run_of("curved", mu=0.2, cycle=2)],
        [run_of("curved", mu=0.5, anchorage="removed"), run_of("curved", mu=0.5, cycle=2)],
    ],
    ids=["nothing arrives", "ends swapped", "name typed otherwise", "only its first run", "a mark is missing"],
)
def test_a_bad_test_holds_its_tendon_however_it_is_written(job, runs):
    assert outcome(by_name("check", bad_curved(job, [*SOUND, *runs]))["curved"]) == ("review", "low_transmission")


def test_leaving_a_bad_tendon_out_of_the_fit_does_not_clear_it(job):
    tests = "\n".join([table() + ",exclude", *SOUND[0], *(f"{row},yes" for row in BAD)])
    assert outcome(by_name("check", bad_curved(job, (), tests=tests))["curved"]) == ("review", "low_transmission")


def test_a_fit_to_two_tendons_cannot_explain_the_bad_one(job):
    folder = bad_curved(job, [run_of("flat", passed=0.95, mu=0.2), BAD])
    assert "low_transmission" in outcome(by_name("check", folder, "--fit")["curved"])


def test_a_free_cable_on_gauges_excuses_nothing_on_load_cells(job):
    free = [f"free,1,gauge,gauge,{p1},{0.9 * p1}," for p1 in (500, 1000)]
    tendons = schedule().replace("[rad]", "[rad],duct") + "\nfree,20,0,free"
    assert (
        by_name("check", bad_curved(job, [free, run_of("curved", mu=0.36)], tendons=tendons))["curved"]["verdict"]
        == "review"
    )


@pytest.mark.parametrize("bad", [BAD, run_of("curved", passed=0)], ids=["obstructed", "blocked"])
def test_one_bad_duct_is_left_out_of_the_fit_and_stays_held_through_a_saved_calibration(job, tmp_path, bad):
    system = calibrated(bad_curved(job, [*SOUND, bad]), "--save", tmp_path / "fit.json")
    assert system["parameters"]["mu"]["value"] == pytest.approx(0.2, rel=0.01)
    (folder := bad_curved(job, SOUND)).joinpath("tests.csv").unlink()
    assert stated("check", folder, "--calibration", tmp_path / "fit.json")["curved"].findings == [
        Like("low_transmission.saved")
    ]


@pytest.mark.parametrize(("mu", "verdict"), [(0.25, "pass"), (0.9, "review")])
def test_with_no_design_friction_only_the_published_range_is_a_limit(job, mu, verdict):
    defaults = STEEL + f'design_elongation = "{stretch("curved", 0.2):.1f} mm"'
    tendon = by_name("check", bad_curved(job, [run_of("curved", mu=mu)], defaults=defaults))["curved"]
    assert (tendon["verdict"], "transmission" in tendon["not_checked"]) == (verdict, True)


def test_an_assumed_c_does_not_replace_the_designs_jack_loss(stressed):
    folder = stressed([run_of(name, mu=0.2) for name in SHAPES], 0.2, defaults=DESIGN + 'jack_loss = "5 %"')
    assert by_name("check", folder, "--fit")["P"]["predicted_mm"] == pytest.approx(
        0.95 * stretch("curved", 0.2), rel=1e-3
    )


def test_a_saved_mu_keeps_the_k_that_it_was_found_at(stressed, tmp_path):
    run("calibrate", stressed(AT_THE_DESIGN_K, 0.5), "--save", tmp_path / "fit.json")
    other = stressed(AT_THE_DESIGN_K, 0.5, defaults=DESIGN.replace("0.002", "0.005"))
    tendon = by_name("check", other, "--calibration", tmp_path / "fit.json")["P"]
    assert tendon["predicted_mm"] == pytest.approx(stretch("curved", 0.5), rel=1e-3)


@pytest.mark.parametrize("saved", [False, True])
def test_a_fit_that_rests_on_one_bad_duct_is_an_assumption_for_the_other_tendons(stressed, tmp_path, saved):
    runs = [run_of(name, mu=mu, anchorage="removed") for name, mu in (("flat", 0.5), ("curved", 0.5))]
    folder = stressed(runs, 0.5, COEFFICIENTS)
    run("calibrate", folder, "--save", tmp_path / "fit.json")
    tendon = stated("check", folder, *(("--calibration", tmp_path / "fit.json") if saved else ("--fit",)))["P"]
    assert tendon.findings == [Like("assumed_only.not_approved", assumptions=(Like("calibration_assumes.typical"),))]
