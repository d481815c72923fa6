import pytest

from stressfield.job.facts import facts
from tests.support.jobs import by_name, document, refusal, run

# The rule, a tendon's length in feet and its figure in inches, and the band in inches.
BANDS = [
    ("aci-318", 100, 10, 9.3, 10.7),
    ("pti-slab-on-ground", 100, 10, 9, 11),
    ("pti-unbonded", 100, 10, 9.3, 10.7),
    ("pti-unbonded", 25, 2, 1.75, 2.25),
    ("pti-asbi-m50", 40.1, 3, 2.79, 3.21),
    ("pti-asbi-m50", 40, 3, 2.54, 3.46),
    ("aashto", 50.1, 4, 3.8, 4.2),
    ("aashto", 50, 4, 3.72, 4.28),
    ("aashto", "", 4, 3.8, 4.2),
    ("odot", 100, 10, 9.5, 10.5),
    ("en-13670", 100, 10, 8.5, 11.5),
    ("sans-2001", 100, 10, 9.4, 10.6),
    ("gb-50204", 100, 10, 9.4, 10.6),
    ("jtg-3650", 100, 10, 9.4, 10.6),
    ("morth", 100, 10, 9.5, 10.5),
    ("fascicule-65", 100, 10, 9.5, 11),
    ("as-3600", 100, 10, 9, 11),
    ("kcs-14-20-53", 49.2, 4, 3.4, 4.6),
    ("kcs-14-20-53", 15 / 0.3048, 4, 3.6, 4.4),
]


def around(length, figure, low, high):
    rows = (f"{n},{length},{figure},{value}" for n, value in enumerate((low - 0.005, low, high, high + 0.005)))
    return "tendon,length [ft],design_elongation [in],elongation [in]\n" + "\n".join(rows) + "\nlater,,,"


def verdicts(*arguments):
    return [tendon["verdict"] for tendon in document("check", *arguments)["tendons"][:4]]


@pytest.mark.parametrize(("spec", "length", "figure", "low", "high"), BANDS)
def test_each_rules_band(job, spec, length, figure, low, high):
    assert verdicts(job(log=around(length, figure, low, high)), "--spec", spec) == ["fail", "pass", "pass", "fail"]


def test_every_rule_is_tested_and_has_a_source_and_a_status():
    assert {band[0] for band in BANDS} == set(facts("rules"))
    assert all(rule["source"] and rule["status"].startswith(("seen", "recalled")) for rule in facts("rules").values())


def test_a_recalled_rule_says_so(job):
    assert (
        "recalled, not checked against its text"
        in run("check", job(log=around(*BANDS[0][1:])), "--spec", "aashto").stdout
    )


def test_oregon_judges_the_step_from_20_to_100_per_cent_as_read(job):
    log = "tendon,force [kN],reading [mm]\nT,200,14\nT,400,40\nT,600,60\nT,800,80\nT,1000,100"
    folder = job(defaults='design_elongation = "100 mm"', log=log)
    assert by_name("check", folder, "--spec", "odot")["T"]["deviation_pct"] == pytest.approx(100 * (86 / 80 - 1))
    assert by_name("check", folder)["T"]["deviation_pct"] == pytest.approx(0)


@pytest.mark.parametrize(
    ("toml", "options", "low", "high"),
    [
        ('spec = "pti-unbonded"\ntolerance = "5 %"', (), 1.9, 2.1),
        ('tolerance_short = "3 %"', (), 1.94, 2.14),
        ('tolerance = "4 %"\ntolerance_long = "9 %"', (), 1.92, 2.18),
        ('tolerance_at_least = "3/8 in"', (), 1.625, 2.375),
        ('spec = "pti-asbi-m50"', ("--tolerance", "4"), 1.92, 2.08),
        ('tolerance = "12 %"', ("--spec", "morth"), 1.9, 2.1),
    ],
)
def test_a_contract_or_the_command_line_changes_the_band(job, toml, options, low, high):
    assert verdicts(job(toml, log=around(25, 2, low, high)), *options) == ["fail", "pass", "pass", "fail"]


def test_a_contract_can_add_a_group_limit_and_a_stress_limit(job):
    toml = 'spec = "as-3600"\ngroup_tolerance = "2 %"\njacking_stress_limit = "75 %"'
    steel = 'strand = "Y1860S7-15.7"\njack_force = "205 kN"\ndesign_elongation = "100 mm"'
    tendon = by_name("check", job(toml, steel, log="tendon,force [kN],elongation [mm]\nT,213,100"))["T"]
    assert [finding["code"] for finding in tendon["findings"]] == ["overstressed", "group"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--spec", "ashto"), 'Did you mean "aashto"?'),
        (("--tolerance", "0.07"), "in per cent"),
        (("--tolerance", "nan"), "per cent"),
    ],
)
def test_a_rule_that_cannot_be_is_refused(job, options, message):
    assert message in refusal("check", job(log=around(*BANDS[0][1:])), *options)
