"""No more is claimed than the data holds."""

import numpy as np
import pytest
from scipy import stats

import stressfield
from sample_logs.simulator import CAMPAIGN, CAMPAIGN_DEFAULTS, Campaign, GridTendon
from stressfield.calibration import search
from tests.support.campaigns import study
from tests.support.jobs import document, refusal, run

NOTHING = {"value": None, "low": None, "high": None, "status": "not determined"}
ALIKE = {f"T{n}": (10 * n, 0.15 * n) for n in range(2, 8)}
ONE_SHAPE = {f"T{n}": (30, 0.5) for n in range(8)}
NO_JACK_LOSS = CAMPAIGN_DEFAULTS.replace('jack_loss = "3 %"', "")
FREE = {"free": CAMPAIGN["free"]}


@pytest.fixture
def folder(job):
    def folder(shapes=CAMPAIGN, campaign=Campaign(), seed=1, edit=list, untested="", defaults=CAMPAIGN_DEFAULTS):  # noqa: B008
        tables = campaign.tables(seed, shapes)
        header, *rows = tables["tests"].splitlines()
        tests = "\n".join([f"{header},exclude", *edit(rows)])
        return job(defaults=defaults, tendons=tables["tendons"] + untested, tests=tests)

    return folder


def fit(folder, *options):
    return document("calibrate", folder, *options)["systems"][0]


def undetermined(system):
    found = {name: system["parameters"][name] for name in ("mu", "wobble_per_m", "c")}
    return [name for name, entry in found.items() if NOTHING.items() <= entry.items()]


def with_cell(row, column, text):
    cells = row.split(",")
    cells[column] = text
    return ",".join(cells)


def test_intervals_hold_the_truth_and_are_narrow(tmp_path):
    """Of 50 true 95 % intervals, fewer than 43 hold the truth 3 times in 1,000. The full study is a benchmark."""
    results = study(tmp_path, Campaign(), range(50))
    assert all(held >= 43 / 50 for held, _ in results.values())
    assert results["mu"][1] < 0.25 and results["wobble"][1] < 0.25 and results["c"][1] < 0.01


def test_with_exact_readings_the_interval_is_students_on_the_tendons(job):
    own = np.array([0.19, 0.23, 0.20, 0.17, 0.22])
    rows = (f"T{n},{p1},{p1 * np.exp(-mu * 0.5)}" for n, mu in enumerate(own) for p1 in range(200, 2001, 100))
    folder = job(
        defaults='length = "30 m"\nangle = "0.5 rad"',
        tendons="tendon\nT0\nT1\nT2\nT3\nT4",
        tests="tendon,p1 [kN],p2 [kN]\n" + "\n".join(rows),
    )
    mu = fit(folder, "--fix", "c=1", "--fix", "wobble=0")["parameters"]["mu"]
    assert (mu["low"], mu["high"]) == pytest.approx(stats.t.interval(0.95, 4, own.mean(), stats.sem(own)), rel=2e-3)


@pytest.mark.parametrize("beside", [0, 1e-8, -1e-8, -2e-7, -5e-7])
def test_a_reading_on_a_plateaus_corner_does_not_part_mu_from_a_ducts_own_friction(folder, beside):
    job = stressfield.load_job(folder({"T": (20, 0.8)}, Campaign(noise=0)))
    problem = stressfield.calibrate(job).systems[0].friction.curves.problem
    unknowns = problem.centre.copy()
    # The corner is at (c² exp(-μα - KL))² of the peak, and a reading is at a half.
    unknowns[0] = (np.log(unknowns[2] ** 2) - np.log(0.5) / 2 - 20 * unknowns[1] + beside) / 0.8
    slopes = problem.derivatives(unknowns)
    own = slopes[:, problem.own_friction.start] / problem.usual_friction[0]
    assert slopes[:, 0] / 0.8 == pytest.approx(own, rel=1e-4)


def test_too_few_tendons_give_values_and_say_what_the_interval_covers(folder):
    two = folder({name: CAMPAIGN[name] for name in ("free", "T1", "T8")}, untested="\nnext,,40,0.5")
    system = fit(two)
    assert (undetermined(system), system["interval_covers"], system["scatter_pct"]) == (
        [],
        "scatter between tendons",
        None,
    )
    assert system["assumed_scatter_pct"] == 8
    assert system["advice"] == ["To see how much ducts differ, test next next."]
    assert "ducts are assumed to differ by 8 %" in run("calibrate", two).stdout
    assert fit(two, "--method", "bergfelt")["interval_covers"] == "repeat readings only"
    many = fit(folder())
    assert (many["interval_covers"], many["assumed_scatter_pct"]) == ("scatter between tendons", None)


@pytest.mark.parametrize("campaign", [Campaign(), Campaign(scatter=0, noise=0), Campaign(elongations=True)])
@pytest.mark.parametrize("method", ["joint", "bergfelt"])
def test_the_same_angle_per_metre_cannot_part_mu_from_k(folder, campaign, method):
    job = folder(FREE | ALIKE, campaign, untested="\nalike,,40,0.6\nstraight,,60,0.03")
    system = fit(job, "--method", method)
    assert undetermined(system) == ["mu", "wobble_per_m"]
    given = next(each for each in system["combinations"] if each["tendons"] == ["T2"])
    assert given["quantity"] == "mu alpha + K L" and given["low"] < 0.21 * 0.3 + 0.0018 * 20 < given["high"]
    assert '--fix "wobble=' in system["advice"][0] and "test straight" in system["advice"][1]
    assert undetermined(fit(job, "--method", method, "--fix", "wobble=0.0018 /m")) == []


def test_two_tendons_nearly_alike_do_not_part_them_either(folder):
    assert undetermined(fit(folder(FREE | {"T1": (30, 0.5), "T2": (31, 0.54)}, Campaign(noise=0)))) == [
        "mu",
        "wobble_per_m",
    ]


@pytest.mark.parametrize("seed", range(3))
def test_one_shape_cannot_part_c_from_friction(folder, seed):
    job = folder(ONE_SHAPE, seed=seed, defaults=NO_JACK_LOSS)
    system = fit(job)
    assert undetermined(system) == ["mu", "wobble_per_m", "c"]
    (given,) = system["combinations"]
    assert given["quantity"] == "p2/p1 while loading"
    assert given["value"] == pytest.approx(0.96**2 * np.exp(-0.159), abs=0.012)
    assert "a free cable" in system["advice"][-1]
    assert undetermined(fit(job, "--fix", "wobble=0.0018 /m")) == ["mu", "c"]


def test_loading_elongations_alone_do_not_part_c_from_the_steel(folder):
    job = folder(FREE, Campaign(elongations=True), edit=lambda rows: [with_cell(row, 4, "") for row in rows[:9]])
    parameters = fit(job)["parameters"]
    assert parameters["c"]["status"] == parameters["modulus_GPa"]["status"] == "not determined"


def test_a_bound_is_not_a_result(folder):
    system = fit(folder(campaign=Campaign(wobble=0, c=1, scatter=0, noise=0)))
    assert undetermined(system) == ["wobble_per_m", "c"]
    assert "cannot be told from zero" in system["parameters"]["wobble_per_m"]["why"]


def test_friction_far_above_the_tables_is_found_and_pointed_out(folder):
    job = folder(campaign=Campaign(mu=0.58, wobble=0.013, scatter=0.02))
    parameters = fit(job)["parameters"]
    assert (parameters["mu"]["value"], parameters["wobble_per_m"]["value"]) == pytest.approx((0.58, 0.013), rel=0.05)
    assert run("calibrate", job).stdout.count("(outside)") == 2


@pytest.mark.parametrize(("column", "text", "cell"), [(4, "1310", "E60"), (4, "13100", "E60"), (5, "900", "F60")])
def test_an_outlier_is_listed_with_the_result_both_ways(folder, column, text, cell):
    campaign = Campaign(elongations=True)
    clean = fit(folder(campaign=campaign))
    system = fit(
        folder(campaign=campaign, edit=lambda rows: [*rows[:58], with_cell(rows[58], column, text), *rows[59:]])
    )
    assert (clean["outliers"], clean["with_outliers"]) == ([], None)
    assert [outlier["where"] for outlier in system["outliers"]] == [f"tests.csv, cell {cell}"]
    assert system["parameters"]["mu"]["value"] == pytest.approx(clean["parameters"]["mu"]["value"], rel=0.01)
    assert system["with_outliers"]["c"] != system["without_outliers"]["c"] == system["parameters"]["c"]


@pytest.mark.parametrize(("first_cycle", "words"), [(1.25, "more friction"), (0.9, "less friction"), (1, None)])
def test_a_first_cycle_that_differs_is_pointed_out_and_not_thrown_out(folder, first_cycle, words):
    system = fit(folder(campaign=Campaign(cycles=3, first_cycle=first_cycle)))
    assert [words in note for note in system["notes"]] == [True] * bool(words)
    assert len(system["outliers"]) <= 1


def with_t6_at(mu):
    rough = Campaign(mu=mu, scatter=0).tables(1)["tests"].splitlines()[1:]
    return lambda rows: [*rows[:108], *rough[108:126], *rows[126:]]


def test_a_rough_duct_is_named_and_kept(folder):
    system = fit(folder(campaign=Campaign(scatter=0.03), edit=with_t6_at(0.32)))
    assert system["notes"][0].startswith("T6 has far more friction") and not system["outliers"]


def test_an_obstructed_duct_is_an_outlier_as_a_whole(folder):
    system = fit(folder(edit=with_t6_at(1.0)))
    assert [(outlier["tendon"], outlier["where"]) for outlier in system["outliers"]] == [
        ("T6", "tests.csv, rows 110-127")
    ]
    assert system["parameters"]["mu"]["low"] < 0.21 < system["parameters"]["mu"]["high"] < 0.25
    assert system["with_outliers"]["mu"] != system["parameters"]["mu"]


def test_bergfelts_steps_ask_for_c_where_there_is_no_free_cable(folder):
    system = fit(folder({name: CAMPAIGN[name] for name in ("T1", "T8")}, defaults=NO_JACK_LOSS), "--method", "bergfelt")
    assert "from a free cable or from --fix c" in system["parameters"]["mu"]["why"]


def test_the_effect_on_elongation_and_force(folder):
    fixes = ("--fix", "mu=0.25", "--fix", "wobble=0.002 /m", "--fix", "jack_loss=4 %")
    effect = fit(folder({"T": (40, 0.8)}), *fixes)["effect"]
    design, fitted = (GridTendon([(40, 0.8)], *each, 1) for each in ((0.19, 0.0016), (0.25, 0.002)))
    assert effect["elongation_pct"]["low"] == pytest.approx(
        100 * (fitted.pull("A", 0.96) / design.pull("A", 0.97) - 1), abs=1e-3
    )
    assert effect["least_force_pct"]["high"] == pytest.approx(100 * (fitted.force[-1] / design.force[-1] - 1), abs=1e-3)


def swapped(row):
    cells = row.split(",")
    return ",".join([*cells[:3], cells[4], cells[3], *cells[5:]])


@pytest.mark.parametrize("method", ["joint", "bergfelt"])
@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda own: [swapped(row) for row in own], "Are p1 and p2 swapped"),
        (lambda own: own[::-1], "in reverse order"),
        (lambda own: [own[0], own[2], own[1], *own[3:]], "this cycle is out of order; see tests.csv, row 59"),
        (lambda own: sorted(own, key=lambda row: float(row.split(",")[3])), "order"),
        (lambda own: [with_cell(row, 4, str(100 + 37 * (n % 5))) for n, row in enumerate(own)], ""),
    ],
    ids=["swapped", "reversed", "shuffled", "sorted", "nonsense"],
)
def test_a_cycle_that_cannot_be_is_refused_with_its_rows(folder, method, edit, message):
    problem = refusal(
        "calibrate", folder(edit=lambda rows: [*rows[:54], *edit(rows[54:72]), *rows[72:]]), "--method", method
    )
    assert "tests.csv, rows 56-73: " in problem and message in problem


def test_a_bad_cycle_can_be_left_out_by_marking_it(folder):
    system = fit(folder(edit=lambda rows: [*rows[:54], *(f"{swapped(row)},yes" for row in rows[54:72]), *rows[72:]]))
    assert len(system["tested_tendons"]) == 8


def test_a_single_reading_is_refused(folder):
    job = folder({"T": (30, 0.5)}, edit=lambda rows: rows[8:9])
    assert "tests.csv, row 2: a single reading" in refusal(
        "calibrate", job, "--fix", "c=0.96", "--fix", "wobble=0.002 /m"
    )


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("bare,1,A,1000,800", "row 164: tendon bare has no shape"),
        ("T9,1,A,1000,800", 'row 164: the schedule has no tendon "T9"'),
        ("T1,2,A,1OOO,800", 'cell D164: "1OOO" is not a pressure or a force'),
        ("T1,2,A,,800", "row 164: p1 is empty"),
        ("T1,2,A,40 MPa,800", "row 164: a pressure is compared with a force"),
    ],
)
def test_a_row_that_cannot_be_used_is_named(folder, row, message):
    assert message in refusal("calibrate", folder(edit=lambda rows: [*rows, row], untested="\nbare,,30,"))


def test_shapes_in_the_wrong_unit_give_no_plausible_number(folder):
    job = folder()
    (job / "tendons.csv").write_text((job / "tendons.csv").read_text().replace("[rad]", "[deg]"))
    assert "tests.csv, rows 2-163: these readings would need a value of mu" in refusal("calibrate", job)


def test_a_fit_that_does_not_converge_names_its_rows(folder, monkeypatch):
    monkeypatch.setattr(search, "MOST_EVALUATIONS", 2)
    assert "tests.csv, rows 2-163: the fit does not converge" in refusal("calibrate", folder())


@pytest.mark.parametrize(
    "fix", ["c=93", "c", "wobble=0.0015", "jack_loss=3", "modulus=195 MPa", "K=0.002 /m", "mu=nan"]
)
def test_a_fix_that_cannot_be_meant_is_refused(folder, fix):
    assert "--fix" in refusal("calibrate", folder(), "--fix", fix)
