"""T is seated at 950 kN. U, pulled after it, takes 8 x 4.75 MPa off it: 38 kN."""

from datetime import date, timedelta
from math import exp, log10

import pytest

from tests.support.jobs import STEEL, STRAIGHT, by_name, outcome
from tests.support.published import member
from tests.support.statements import Like, stated, within

SEATED = STRAIGHT + 'seating = "5 mm"\nmember = "M"\n'
HEADER = "tendon,date,stage,force [kN],elongation [mm]\n"
SECTION = {"section_area": "0.2 m2", "concrete_modulus": "25 GPa"}


def lifted(job, log, defaults=SEATED, **columns):
    tables = {"members": member(**columns)} if columns else {}
    return stated("check", job(defaults=defaults, log=log if log.startswith("tendon") else HEADER + log, **tables))["T"]


@pytest.mark.parametrize(
    ("force", "result", "verdict"), [(902.5, "as expected", "pass"), (902, "low", "review"), (1000, "high", "pass")]
)
def test_only_a_low_lift_off_holds_a_tendon(job, force, result, verdict):
    tendon = lifted(job, f"T,2020-12-01,,1000,100\nT,2020-12-01,liftoff,{force},")
    (lift,) = tendon["liftoffs"]
    assert (lift["expected_kN"], lift["result"], tendon["verdict"]) == (pytest.approx(950), result, verdict)


def test_a_good_lift_off_stands_beside_a_fail_and_does_not_mend_it(job):
    tendon = lifted(job, "T,2020-12-01,,1000,90\nT,2020-12-01,liftoff,950,")
    assert outcome(tendon) == ("fail", "short") and tendon.notes[0] == Like("liftoff.as_expected", force=950e3)


@pytest.mark.parametrize(("day", "expected"), [("01", 912), ("09", 950)])
def test_only_tendons_pulled_before_the_lift_off_have_shortened_it(job, day, expected):
    tendon = lifted(job, f"T,2020-12-01,,1000,104\nU,2020-12-{day},,1000,104\nT,2020-12-08,liftoff,920,", **SECTION)
    (lift,) = tendon["liftoffs"]
    assert (lift["expected_kN"], lift["age_days"]) == (pytest.approx(expected), 7)
    assert lift["not_included"] == ["relaxation", "creep", "shrinkage"]


def test_the_losses_since_are_taken_off(job):
    given = {"shrinkage_strain": 0.0006, "age_at_stressing": "7 d"}
    tendon = lifted(job, "T,2020-12-01,,1000,100\nT,2020-12-08,liftoff,930,", **given)
    assert tendon["liftoffs"][0]["expected_kN"] == pytest.approx(950 - 120 * 7 / 42)


def test_what_could_not_be_included_is_named(job):
    tendon = lifted(job, "T,,,1000,100\nU,,,1000,100\nT,,liftoff,900,", STRAIGHT)
    losses = ("seating", "elastic_shortening", "with_time")
    assert Like("liftoff.may_be_too_high", losses=losses) in within(tendon.findings)


def test_the_jacks_loss_and_a_pressure_with_no_certificate(job):
    log = "tendon,stage,pressure [bar],elongation [mm]\nT,,400,98\nT,liftoff,380,"
    (lift,) = lifted(job, log, SEATED + 'jack_loss = "2 %"')["liftoffs"]
    assert (lift["force_kN"], lift["expected_kN"]) == pytest.approx((0.95 * 980, 930))


def test_a_lift_off_before_a_re_stress_is_not_judged(job):
    log = "tendon,pull,stage,force [kN],elongation [mm]\nT,1,,1000,95\nT,1,liftoff,800,\nT,2,,1000,9"
    tendon = lifted(job, log)
    assert (tendon["verdict"], tendon["liftoffs"]) == ("pass", []) and "liftoff" in tendon["not_checked"]


CURVED = SEATED.replace('"0 /m"', '"0.01 /m"').replace('"5 mm"', '"0 mm"')  # 819 kN at the far end, 90.6 mm


def test_a_lift_off_with_no_end_is_at_the_end_that_was_pulled(job):
    tendon = lifted(job, "T,,,1000,90.6\nT,,liftoff,820,", CURVED + 'ends = "B"')
    assert (outcome(tendon), tendon["liftoffs"][0]["end"]) == (("review", "liftoff_low"), "B")
    assert tendon["causes"][0]["force"]["anchor_kN"] is None


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("T,A,,,1000,90.6\nT,A,,liftoff,700,\nT,B,,,1000,4.5", "liftoff_low"),
        ("T,A,,liftoff,700,\nT,A,,,1000,90.6", "liftoff_low"),
        ("T,A,2020-06-20,,1000,90.6\nT,A,2020-06-19,liftoff,1000,", "bad_record"),
        ("T,A,2020-06-20,,1000,90.6\nT,A,2099-06-20,liftoff,1000,", "bad_record"),
    ],
)
def test_a_lift_off_out_of_its_place_is_not_dropped(job, rows, code):
    assert outcome(lifted(job, f"tendon,end,date,stage,force [kN],elongation [mm]\n{rows}", CURVED)) == ("review", code)


def test_neither_a_planned_order_nor_a_later_tendons_creep_lowers_the_figure(job):
    header, lift = (
        "tendon,order,date,stage,force [kN],elongation [mm]\n",
        "T,1,2020-06-02,,1000,104\nT,1,2020-07-02,liftoff,900,\n",
    )
    alone, before_later = (
        lifted(job, header + lift + others, **SECTION, creep_coefficient=2)["liftoffs"][0]["expected_kN"]
        for others in ("", "U,2,2020-08-01,,1000,104")
    )
    assert before_later == pytest.approx(alone)
    assert lifted(job, header + lift + "U,2,2020-06-01,,1000,104", **SECTION)["liftoffs"][0][
        "expected_kN"
    ] == pytest.approx(950)


@pytest.mark.parametrize(("force", "result"), [(930, "low"), (931, "as expected"), (969, "as expected"), (970, "high")])
def test_the_jobs_tolerance_holds_on_both_sides(job, force, result):
    folder = job('liftoff_tolerance = "2 %"', SEATED, log=HEADER + f"T,,,1000,100\nT,,liftoff,{force},")
    tendon = stated("check", folder)["T"]
    assert tendon["liftoffs"][0]["result"] == result and "liftoff" not in tendon["not_checked"]
    assert (Like("liftoff.may_be_too_high") in within(tendon.findings + tendon.notes)) == (result == "low")


@pytest.mark.parametrize(("days", "verdict"), [(1, "pass"), (3, "review")])
def test_a_lift_off_may_be_dated_tomorrow_for_another_time_zone(job, days, verdict):
    today = date.today()
    assert lifted(job, f"T,{today},,1000,100\nT,{today + timedelta(days)},liftoff,950,")["verdict"] == verdict


@pytest.mark.parametrize(
    ("end", "name", "force"), [("B", "B", 1000 * exp(-0.2)), ("A", "A", 1000), ("both", "A", 1000)]
)
def test_a_lift_off_is_held_against_the_force_at_its_own_end(job, end, name, force):
    log = f"tendon,end,stage,force [kN],elongation [mm]\nT,A,,1000,90.6\nT,{end},liftoff,820,"
    (lift,) = lifted(job, log, CURVED)["liftoffs"]
    assert (lift["end"], lift["expected_kN"]) == (name, pytest.approx(force))


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("", "T,1000,104 U,1000,104", 912),
        ("", "U,1000,104 T,1000,104", 950),
        ("order,", "U,2,1000,104 T,1,1000,104", 912),
        ("order,", "T,2,1000,104 U,1,1000,104", 950),
        ("order,", "T,1,1000,104 U,1,1000,104", 950),
        ("order,", "T,1,1000,104 U,,1000,104", 912),
        ("order,date,", "U,1,2020-06-02,1000,104 T,2,2020-06-01,1000,104", 912),
        ("member,", "T,M,1000,104 U,N,1000,100", 950),
    ],
)
def test_a_later_tendon_of_the_member_is_told_by_date_then_by_order_then_by_row(job, header, rows, expected):
    cells = {"order,date,": ",2020-06-02,"}.get(header, "," * header.count(","))
    log = f"tendon,{header}force [kN],elongation [mm],stage\n" + rows.replace(" ", ",\n") + f",\nT,{cells}930,,liftoff"
    assert lifted(job, log, **SECTION)["liftoffs"][0]["expected_kN"] == pytest.approx(expected)


def test_a_later_tendon_lifts_its_share_of_the_members_weight(job):
    # U gives 4.75 MPa and 190 kNm, less half of the weight's 120 kNm, which averages two thirds along the tendon.
    log = "tendon,member,stage,force [kN],elongation [mm]\nV,N,,1000,100\nT,M,,1000,105\nU,M,,1000,105\n"
    log, weight = log + "T,M,liftoff,900,", {"self_weight_moment": "120 kNm", "inertia": "0.02 m4"}
    (lift,) = lifted(job, log, SEATED + 'eccentricity = "0.2 m"', **SECTION, **weight)["liftoffs"]
    assert lift["expected_kN"] == pytest.approx(950 - 8 * (4.75 + (0.19 - 0.04) * 0.2 / 0.02))


def test_relaxation_is_worked_from_the_seated_stress_and_the_days_since_the_pull(job):
    steel = SEATED + 'tensile_strength = "1400 MPa"\nyield_strength = "1250 MPa"\nrelaxation = "normal"'
    tendon = lifted(job, "T,2020-06-01,,1000,100\nT,2020-06-11,liftoff,900,", steel)
    expected = 950 * (1 - log10(240) / 10 * (950 / 1250 - 0.55))
    assert tendon["liftoffs"][0]["expected_kN"] == pytest.approx(expected)
    assert tendon.notes[0] == Like("liftoff.as_expected", end="A") and tendon["liftoffs"][0]["age_days"] == 10


def test_a_tendon_pulled_before_the_day_of_the_lift_off_adds_to_the_creep(job):
    creep = 2 * 10**0.6 / (10 + 10**0.6)
    log = HEADER + "U,2020-06-01,,1000,104\nT,2020-06-01,,1000,104\nT,2020-06-11,liftoff,900,"
    folder = job('loss_method = "aci-209"', SEATED, log=log, members=member(**SECTION, creep_coefficient=2))
    assert by_name("check", folder)["T"]["liftoffs"][0]["expected_kN"] == pytest.approx(950 - 8 * 9.5 * creep)


def test_with_no_shape_and_no_length_the_figure_is_that_of_a_tendon_with_no_friction(job):
    defaults = STEEL + 'design_elongation = "100 mm"\nseating = "5 mm"\njack_loss = "2 %"'
    (lift,) = lifted(job, "T,2020-06-01,,1000,100\nT,2020-06-01,liftoff,950,", defaults)["liftoffs"]
    assert (lift["force_kN"], lift["expected_kN"]) == pytest.approx((931, 980 * (1 - 5 / 100)))
    assert lift["not_included"] == []


def test_a_pressure_on_another_jack_with_no_certificate_is_not_judged(job):
    tendon = lifted(job, "tendon,jack,stage,pressure [bar],elongation [mm]\nT,J1,,400,100\nT,J2,liftoff,200,")
    assert (tendon["liftoffs"], "liftoff" in tendon["not_checked"]) == ([], True)


@pytest.mark.parametrize(("day", "judged"), [("02", 1), ("03", 0)])
def test_a_pull_in_another_file_supersedes_a_lift_off_only_by_a_later_date(job, day, judged):
    header = "tendon,date,pull,stage,force [kN],elongation [mm]\n"
    first = header + "T,2020-06-01,1,,1000,100\nT,2020-06-02,1,liftoff,800,"
    folder = job(defaults=SEATED, logs__a=first, logs__b=header + f"T,2020-06-{day},2,,1000,5")
    assert len(by_name("check", folder)["T"]["liftoffs"]) == judged


@pytest.mark.parametrize(("other", "expected"), [("U,M,", 912), ("U,-,", 950), ("U,M,free", 950)])
def test_a_free_cable_or_a_tendon_of_no_member_does_not_shorten_the_member(job, other, expected):
    log = HEADER + "T,,,1000,104\nU,,,1000,102\nT,,liftoff,930,"
    tables = {"tendons": f"tendon,member,duct\nV,N,\n{other}\nT,M,", "members": member(**SECTION)}
    (lift,) = by_name("check", job(defaults=STRAIGHT + 'seating = "5 mm"', log=log, **tables))["T"]["liftoffs"]
    assert lift["expected_kN"] == pytest.approx(expected)
