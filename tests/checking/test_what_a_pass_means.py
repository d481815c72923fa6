"""Each way to miss a pass, in the order of docs/method.md, beside the nearest record that keeps it."""

import pytest

from tests.support.jobs import NO_GRIP, STEEL, STEPPED, STRAIGHT, by_name, document, outcome, run, steps
from tests.support.statements import Like, stated, stated_job

PASS = ("pass",)
DRAWING = STEEL + 'design_elongation = "100 mm"\n'
CURVED = STEEL + 'length = "20 m"\nangle = "0.4 rad"\nmu = 0.2\nwobble = "0.001 /m"\n'  # 95.16 mm, then 2.38 more
FORCED = "tendon,force [kN],elongation [mm]\n"
ENDS = "tendon,end,elongation [mm]\n"


@pytest.fixture
def judge(job):
    def judge(log, defaults=STRAIGHT, toml="", tendons="tendon\nT", **tables):
        return stated("check", job(toml, defaults, tendons=tendons, log=log, **tables))["T"]

    return judge


@pytest.mark.parametrize("defaults", [STRAIGHT, DRAWING])
@pytest.mark.parametrize(
    ("elongation", "expected"), [(92.9, ("fail", "short")), (93, PASS), (107, PASS), (107.1, ("fail", "long"))]
)
def test_1_the_band_includes_its_limits(judge, defaults, elongation, expected):
    assert outcome(judge(f"tendon,elongation [mm]\nT,{elongation}", defaults)) == expected


@pytest.mark.parametrize("defaults", [STRAIGHT, DRAWING])
def test_1_the_figure_is_for_the_force_reached(judge, defaults):
    tendon = judge(FORCED + "T,1040,96", defaults)
    assert (tendon["predicted_mm"], tendon["verdict"]) == (pytest.approx(104), "fail")


@pytest.mark.parametrize("defaults", [STRAIGHT, DRAWING])
def test_1_the_figure_is_for_the_coil_delivered(judge, defaults):
    coils = "coil,strand_area [mm2],modulus [GPa]\nC1,98,196"
    tendon = judge(FORCED + "T,1000,95", defaults, tendons="tendon,coil\nT,C1", coils=coils)
    assert (tendon["predicted_mm"], tendon["verdict"]) == (pytest.approx(100 / 0.98**2), "fail")


def test_1_no_elongation_or_no_figure_is_for_review(judge):
    assert judge(FORCED + "T,1000,")["verdict"] == "review"
    without_friction = judge(FORCED + "T,1000,100", STEEL + 'length = "20 m"\nangle = "0 rad"')
    assert outcome(without_friction) == ("review", "no_figure")
    assert without_friction.findings == [Like("no_figure.to_judge", needs=("mu", "wobble"))]
    assert outcome(judge("tendon,elongation [mm]\nT,100", STRAIGHT.replace("jack_force", "#"))) == (
        "review",
        "no_figure",
    )


def test_1_the_drawing_is_judged_against_unless_the_shape_is_far_from_it(judge):
    near = judge(FORCED + "T,1000,110", STRAIGHT + 'design_elongation = "105 mm"')
    assert (near["predicted_mm"], near["verdict"]) == (pytest.approx(105), "pass")
    assert outcome(judge(FORCED + "T,1000,90", STRAIGHT + 'design_elongation = "90 mm"')) == (
        "review",
        "drawing_differs",
    )


@pytest.mark.parametrize(("defaults", "figure"), [(STRAIGHT, 94), (DRAWING, 100)])
def test_1_an_elongation_after_seating_has_a_figure_after_seating(judge, defaults, figure):
    defaults += 'seating = "6 mm"\nelongation_basis = "after seating"'
    assert judge(FORCED + "T,1000,94", defaults)["predicted_mm"] == pytest.approx(figure)
    assert judge(FORCED + "T,960,94", defaults)["predicted_mm"] == pytest.approx((figure + 6) * 0.96 - 6)


def test_1_readings_are_brought_to_a_drawings_basis_after_seating(judge):
    defaults, log = DRAWING + 'elongation_basis = "after seating"\n', STEPPED + steps("T", (19, 38, 57, 76, 95))
    assert outcome(judge(log + "T,A,J1,seated,0,89", defaults)) == ("fail", "short")
    assert outcome(judge(log, defaults + 'seating = "6 mm"')) == ("fail", "short")
    assert outcome(judge(log, defaults, jacks=NO_GRIP)) == ("review", "no_seating")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("800,80", ("review", "outside_at_force_called", "force_low")),
        ("949,96", ("review", "force_low")),
        ("950,96", PASS),
        ("1050,104", PASS),
        ("1051,104", ("review", "force_high")),
        ("960,90", ("review", "outside_at_force_called")),
    ],
)
@pytest.mark.parametrize("defaults", [STRAIGHT, DRAWING])
def test_2_the_force_is_the_one_called_for(judge, defaults, row, expected):
    assert outcome(judge(FORCED + f"T,{row}", defaults)) == expected


def test_2_each_end_has_its_force_and_the_tolerance_is_the_jobs(judge):
    log = "tendon,end,force [kN],elongation [mm]\nT,A,1000,95\nT,B,920,1"
    assert outcome(judge(log, CURVED + 'ends = "A then B"')) == ("review", "force_low")
    assert outcome(judge(log, CURVED + 'ends = "A then B"', 'force_tolerance = "8 %"')) == PASS


def test_2_an_overstress_that_was_left_out_shows(judge):
    log = STEPPED + steps("T", (20, 102), forces=(200, 1020)) + "T,A,J1,let_back,1000,100"
    assert outcome(judge(log, STRAIGHT + 'overstress_force = "1100 kN"', jacks=NO_GRIP)) == ("review", "force_low")


@pytest.mark.parametrize("defaults", [CURVED, DRAWING])
@pytest.mark.parametrize(
    ("ends", "log"),
    [
        ("A then B", ENDS + "T,A,95"),
        ("A then B", "tendon,elongation [mm]\nT,95"),
        ("A then B", ENDS + "T,B,3"),
        ("both", ENDS + "T,A,49"),
        ("both", ENDS + "T,A,97"),
        ("B", ENDS + "T,A,95"),
    ],
)
def test_3_every_end_called_for_has_a_record(judge, defaults, ends, log):
    assert outcome(judge(log, defaults + f'ends = "{ends}"')) == ("review", "missing_end")


def test_3_a_first_end_that_is_out_by_itself_fails(judge):
    assert judge(ENDS + "T,A,80", CURVED + 'ends = "A then B"')["verdict"] == "fail"


@pytest.mark.parametrize("ends", ["both", "A then B"])
@pytest.mark.parametrize("defaults", [CURVED, DRAWING])
def test_3_one_figure_may_stand_for_both_ends(judge, defaults, ends):
    tendon = judge(ENDS + "T,both,97", defaults + f'ends = "{ends}"')
    assert (outcome(tendon), tendon["measured_mm"]) == (PASS, 97)
    assert "ends" in tendon["not_checked"]


def test_3_with_no_ends_given_like_tendons_show_a_forgotten_pull(judge):
    log, schedule = ENDS + "T,A,94\nU,A,94\nU,B,6", "tendon,design_elongation [mm]\nT,100\nU,{}"
    assert outcome(judge(log, STEEL, tendons=schedule.format(100))) == ("review", "missing_end")
    assert outcome(judge(log, STEEL, tendons=schedule.format(101))) == PASS


def test_3_a_second_pull_that_the_drawing_does_not_have_cannot_make_up_the_figure(judge):
    assert outcome(judge(ENDS + "T,A,85\nT,B,15", DRAWING + 'ends = "A"')) == ("review", "extra_end")


def test_4_a_bad_cell_is_named_and_the_other_tendons_are_judged(job):
    tendons = stated("check", job(defaults=STRAIGHT, log="tendon,elongation [in]\nT,3 7/\nU,3 7/8\nV,3"))
    assert [tendon["verdict"] for tendon in tendons.values()] == ["review", "pass", "fail"]
    problem = Like(
        "bad_cell.not_the_quantity", "log.csv, cell B2", text="3 7/", noun="an elongation", example="7 1/4 or 7.25"
    )
    assert tendons["T"].findings == [Like("bad_cell", problem=problem)]


def test_4_a_bad_cell_does_not_fall_back_on_the_default(judge):
    assert outcome(judge(FORCED + "T,1000,100", tendons="tendon,mu\nT,o.2")) == ("review", "bad_cell")


def test_4_a_bad_cell_beside_the_elongation_does_not_hide_a_fail(judge):
    assert judge("tendon,date,elongation [mm]\nT,31 Febr,100")["verdict"] == "review"
    assert judge("tendon,date,elongation [mm]\nT,31 Febr,80")["verdict"] == "fail"


@pytest.mark.parametrize(
    ("log", "other", "expected"),
    [
        (FORCED + "T,1000,100\nT,1000,101", FORCED, ("review", "conflict")),
        (FORCED + "T,1000,50\nT,1000,50", FORCED, ("fail", "short")),
        (FORCED + "T,1000,100", FORCED + "T,1000,100", PASS),
        (FORCED + "T,1000,100", FORCED + "T,970,100", ("review", "conflict")),
        (FORCED + "T,1000,100", FORCED + "T,1000,85", ("review", "conflict")),
        (STEPPED + steps("T", (20, 40, 60, 80, 100)), STEPPED + steps("T", (20, 40, 60, 80, 100)), PASS),
        (
            STEPPED + steps("T", (20, 40, 60, 80, 100)),
            STEPPED + steps("T", (19, 38, 57, 76, 95)),
            ("review", "conflict"),
        ),
        (STEPPED + steps("T", (20, 40, 60, 80, 100)), FORCED + "T,1000,101", PASS),
        (STEPPED + steps("T", (20, 40, 60, 80, 100)), FORCED + "T,1000,90", ("review", "conflict")),
        ("tendon,force [kN],reading [mm],elongation [mm]\nT,200,20,\nT,1000,100,88", FORCED, ("review", "conflict")),
    ],
)
def test_4_two_records_of_one_pull_must_agree(judge, log, other, expected):
    assert outcome(judge(log, logs__copy=other, jacks=NO_GRIP)) == expected


def test_4_a_logged_force_must_agree_with_its_pressure(judge):
    log, jacks = "tendon,pressure [MPa],force [kN],elongation [mm]\nT,{},1000,100", "jack,ram_area [cm2]\nJ1,250"
    assert outcome(judge(log.format(40.2), jacks=jacks)) == PASS
    assert outcome(judge(log.format(38.5), jacks=jacks)) == ("review", "conflict")


def test_4_a_pressure_on_a_jack_that_the_table_lacks_is_for_review(judge):
    tendon = judge("tendon,jack,pressure [MPa],elongation [mm]\nT,J11,40,100", jacks="jack,ram_area [cm2]\nJ1,250")
    assert outcome(tendon) == ("review", "unknown_jack")


def test_5_an_unknown_tendon_is_listed(job):
    tendons = stated("check", job(defaults=STRAIGHT, tendons="tendon\nT-10", log=FORCED + "T10,1000,100"))
    assert (outcome(tendons["T10"]), tendons["T-10"]["verdict"]) == (("review", "unknown_tendon"), "not stressed")
    assert tendons["T10"].findings == [Like("unknown_tendon.misspelt", name="T10", near="T-10")]


@pytest.mark.parametrize(
    ("totals", "expected"),
    [
        ([97], PASS),
        ([96.9], ("review", "no_grip_length")),
        ([50.5, 50.5], PASS),
        ([50.4, 50.5], ("review", "no_grip_length")),
    ],
)
def test_6_without_a_grip_length_a_pass_holds_with_4_mm_less_for_each_jack(judge, totals, expected):
    log = "".join(steps("T", (total / 5, total), end, (200, 1000)) for end, total in zip("AB", totals, strict=False))
    tendon = judge(STEPPED + log)
    assert (outcome(tendon), tendon["measured_mm"]) == (expected, pytest.approx(sum(totals)))


def test_7_a_group_that_fails_keeps_its_tendons_from_passing(job):
    schedule = "tendon,member\nA1,A\nA2,A\nB1,B\nB2,B\nC1,C\nC2,C"
    log = "tendon,elongation [mm]\nA1,94\nA2,95\nB1,90\nB2,100\nC1,90"
    result = document("check", job('spec = "en-13670"', STRAIGHT, tendons=schedule, log=log))
    assert [tuple(group.values()) for group in result["groups"]] == [
        ("A", pytest.approx(-5.5), "fail"),
        ("B", pytest.approx(-5), "pass"),
        ("C", pytest.approx(-10), "incomplete"),
    ]
    assert [outcome(tendon) for tendon in result["tendons"]] == [
        *[("review", "group")] * 2,
        *[PASS] * 3,
        ("not stressed",),
    ]
    assert "group" in result["tendons"][4]["not_checked"]


@pytest.mark.parametrize(("spec", "deviation"), [("en-13670", -4.5), ("sans-2001", -2.5)])
def test_7_with_no_member_the_job_is_one_group_on_the_sum_or_the_mean(job, spec, deviation):
    folder = job(log="tendon,design_elongation [mm],elongation [mm]\nT,100,100\nU,900,855")
    assert document("check", folder, "--spec", spec)["groups"] == [
        {"member": None, "deviation_pct": pytest.approx(deviation), "verdict": "pass"}
    ]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("0,30,2026-08-31", PASS),
        ("0,30,2027-02-28", PASS),
        ("1,30,2026-12-14", ("review", "broken_wires")),
        ("0,29.9,2026-12-14", ("review", "weak_concrete")),
        ("0,30,2027-03-01", ("review", "calibration_age")),
        ("0,30,2026-08-30", ("review", "calibration_age")),
        ("0,30,10/11/2026", PASS),
        ("0,30,03/11/2026", ("review", "unclear_date")),
    ],
)
def test_8_wires_concrete_and_calibration(judge, cells, expected):
    log = f"tendon,jack,elongation [mm],broken_wires,concrete_strength [MPa],date\nT,J1,100,{cells}"
    tendon = judge(log, STRAIGHT + 'required_strength = "30 MPa"', jacks="jack,calibrated\nJ1,2026-08-31")
    assert outcome(tendon) == expected
    assert not {"broken_wires", "concrete_strength", "calibration_age"} & set(tendon["not_checked"])


@pytest.mark.parametrize(
    ("toml", "verdict"),
    [('date_order = "day first"', "pass"), ('date_order = "day first"\ncalibration_valid = "60 d"', "review")],
)
def test_8_the_job_settles_dates_and_how_long_a_calibration_lasts(judge, toml, verdict):
    log = "tendon,jack,elongation [mm],date\nT,J1,100,03/11/2026"
    assert judge(log, toml=toml, jacks="jack,calibrated\nJ1,2026-08-31")["verdict"] == verdict


@pytest.mark.parametrize(
    ("seated", "jacks", "expected", "checked"),
    [
        (91, NO_GRIP, PASS, True),
        (90.9, NO_GRIP, ("review", "seating"), True),
        (90, "jack\nJ1", PASS, False),
        (86.9, "jack\nJ1", ("review", "seating"), True),
    ],
)
def test_9_seating_is_at_most_3_mm_over(judge, seated, jacks, expected, checked):
    log = STEPPED + steps("T", (20, 40, 60, 80, 100)) + f"T,A,J1,seated,0,{seated}"
    tendon = judge(log, STRAIGHT + 'seating = "6 mm"', jacks=jacks)
    assert (outcome(tendon), "seating" not in tendon["not_checked"]) == (expected, checked)


def test_9_draw_in_comes_off_a_logged_elongation_too(judge):
    assert outcome(judge("tendon,elongation [mm],dead_end [mm]\nT,115,15")) == PASS
    assert outcome(judge("tendon,elongation [mm],dead_end [mm]\nT,100,15")) == ("fail", "short")


@pytest.mark.parametrize(
    ("steel", "spec", "force", "expected"),
    [
        ('tensile_strength = "1250 MPa"', "aci-318", 1010, PASS),
        ('tensile_strength = "1250 MPa"', "aci-318", 1011, ("review", "overstressed")),
        ('tensile_strength = "1300 MPa"', "aci-318", 1045, PASS),
        ('tensile_strength = "1200 MPa"', "aci-318", 1010, PASS),
        ('tensile_strength = "1300 MPa"\nyield_strength = "1130 MPa"', "aci-318", 1045, PASS),
        ('tensile_strength = "1300 MPa"\nyield_strength = "1130 MPa"', "en-13670", 1045, ("review", "overstressed")),
        ('tensile_strength = "1250 MPa"', "as-3600", 1045, PASS),
    ],
)
def test_10_not_over_both_the_force_called_for_and_the_codes_limit(judge, steel, spec, force, expected):
    tendon = judge(FORCED + f"T,{force},102", STRAIGHT + steel, f'spec = "{spec}"')
    assert (outcome(tendon), "stress_limit" in tendon["not_checked"]) == (expected, spec == "as-3600")


def test_10_a_schedule_over_the_limits_gets_one_warning_and_its_tendons_pass(job):
    steel = 'tensile_strength = "1200 MPa"\nseating = "6 mm"'
    folder = job(defaults=STRAIGHT + steel, log=FORCED + "T,1000,100\nU,1000,100")
    both = {"count": 2, "names": ("T", "U"), "source": "ACI 318"}
    at_the_jack = Like("warning.over_at_the_jack", stress=1000e6, most=960e6, **both)
    after_seating = Like("warning.over_after_seating", stress=940e6, most=840e6, **both)
    warning = Like("warning.schedule_over_the_limit", details=(at_the_jack, after_seating))
    assert stated_job("check", folder).warnings == [warning]
    assert run("check", folder).exit_code == 0


def test_checks_that_lack_their_inputs_are_listed_and_do_not_stop_a_pass(job):
    tendon = by_name("check", job(log="tendon,design_elongation [mm],elongation [mm]\nT,100,101"))["T"]
    assert outcome(tendon) == PASS
    assert tendon["not_checked"] == [
        "force", "ends", "seating", "stress_limit", "broken_wires", "concrete_strength", "calibration_age",
    ]  # fmt: skip


def test_2_with_no_force_called_for_an_end_pulled_less_does_not_lower_the_figure(judge):
    log = "tendon,end,force [kN],elongation [mm]\nT,A,1000,60\nT,B,500,29"
    tendon = judge(log, 'design_elongation = "100 mm"\nends = "both"')
    assert outcome(tendon) == ("review", "outside_at_force_called", "force_low") and "force" in tendon["not_checked"]


@pytest.mark.parametrize(("cell", "expected"), [("", ("review", "missing_end")), ("-", PASS)])
def test_3_a_row_for_the_other_end_that_was_never_filled_in(judge, cell, expected):
    assert outcome(judge(ENDS + f"T,A,95\nT,B,{cell}", DRAWING)) == expected


@pytest.mark.parametrize("defaults", [STRAIGHT, DRAWING])
@pytest.mark.parametrize("rows", ["T,1,1000,85\nT,2,600,15", "T,1,1000,115\nT,2,1000,-15"])
def test_4_a_later_pull_that_cannot_have_happened_does_not_mend_the_first(judge, defaults, rows):
    assert outcome(judge(f"tendon,pull,force [kN],elongation [mm]\n{rows}", defaults)) == ("review", "bad_record")


@pytest.mark.parametrize(("elongation", "expected"), [(96, PASS), (105, ("review", "no_seating"))])
def test_6_a_record_from_after_an_unknown_seating_must_hold_with_it_added(judge, elongation, expected):
    assert outcome(judge(FORCED + f"T,1000,{elongation}", STRAIGHT + 'elongation_basis = "after seating"')) == expected
