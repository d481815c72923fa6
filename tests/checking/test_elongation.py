"""What is assumed about an elongation, and what a pass must survive. The figure is 100 mm."""

import pytest

import stressfield
from tests.support.jobs import NO_GRIP, STEEL, STEPPED, STRAIGHT, outcome, steps, write_job
from tests.support.statements import Like, stated

PASS = ("pass",)
DRAWING = STEEL + 'design_elongation = "100 mm"\n'
AFTER = 'elongation_basis = "after seating"\n'


@pytest.fixture
def judge(job):
    def judge(log, defaults=STRAIGHT, **tables):
        return stated("check", job(defaults=defaults, tendons="tendon\nR\nS\nT", log=log, **tables))["T"]

    return judge


@pytest.fixture(scope="module")
def assumed(tmp_path_factory):
    tendons = """
        tendon,length [m],angle [rad],design_elongation [mm],seating [mm],dead_end_seating [mm],elongation_basis,\
elongation_from [%],elongation_includes_jack,modulus [GPa],actual_modulus [GPa],\
actual_strand_area [mm2],overstress_force [kN]
        plain,20,0,,6,,,,,200,,,
        drawn,,,100,6,,,,,200,195,98,
        coil,,,100,6,,,,,,195,,
        seated,20,0,,6,,after seating,,,200,,,
        unseated,20,0,,,,,,,200,,,
        part,20,0,,6,,,20,,200,,,
        gross,20,0,,6,,,,yes,200,,,
        stepped,20,0,,6,5,,,,200,,,
        gripped,20,0,,6,5,,,,200,,,
        peak,20,0,,6,,,,,200,,,1100
        unread,,,100,,,after seating,,,,195,,
        later,,,100,,,after seating,,,,195,,
    """
    log = """
        tendon,jack,force [kN],reading [mm],elongation [mm],dead_end [mm],deduction [mm]
        plain,J1,1000,,100,,
        drawn,J1,,,100,,
        coil,J1,1000,,100,,3
        seated,J1,1000,,94,,
        unseated,J1,1000,,100,,
        part,J1,1000,,80,,
        gross,J2,1000,,100,,
        stepped,J2,200,20,,,
        stepped,J2,1000,100,,,
        gripped,J1,200,20,,0,
        gripped,J1,1000,100,,0,
        peak,J1,1100,,110,,
        unread,J2,1000,,1o0,,
    """
    defaults = 'strands = 10\nstrand_area = "100 mm2"\njack_force = "1000 kN"\nmu = 0\nwobble = "0 /m"'
    folder = tmp_path_factory.mktemp("job")
    write_job(folder, 'spec = "aashto"', defaults, tendons=tendons, log=log, jacks=NO_GRIP + "J2,")
    result = stressfield.check(stressfield.load_job(folder))
    return {each.key: " ".join(result.case.job.tendons.name[on]) for each, on in result.assumptions.items()}


@pytest.mark.parametrize(
    ("key", "names"),
    [
        ("elongation_is_net", "plain drawn coil seated unseated peak"),
        ("compared_after_seating", "seated"),
        ("no_seating", "unseated"),
        ("judged_against_the_drawing", "drawn coil"),
        ("not_corrected_for_the_coil", "coil"),
        ("stretch_not_known", "gross stepped"),
        ("deduction_not_taken_off", "coil"),
        ("length_not_given", "drawn coil"),
        ("scheduled_draw_in", "stepped"),
        ("force_as_called", "drawn"),
        ("judged_at_the_peak", "peak"),
    ],
)
def test_an_assumption_is_listed_for_just_the_tendons_that_rest_on_it(assumed, key, names):
    assert assumed[key] == names


def test_a_finding_says_how_far_out_the_elongation_is_and_which_way(judge):
    assert judge("tendon,elongation [mm]\nT,110").findings[0] == Like("long", measured=0.110, size=0.1, predicted=0.100)
    at_a_low_force = judge("tendon,force [kN],elongation [mm]\nT,960,90")
    assert Like("outside_at_force_called", deviation=-0.1, figure=0.100) in at_a_low_force.findings


@pytest.mark.parametrize(("figure", "ends", "notes"), [(90, 'ends = "A"', 1), (90, "", 0), (95, 'ends = "A"', 0)])
def test_a_drawing_far_from_the_shape_is_a_note_before_stressing_if_the_ends_are_known(judge, figure, ends, notes):
    tendon = judge("tendon,elongation [mm]\nS,90", STRAIGHT + f'design_elongation = "{figure} mm"\n{ends}')
    assert (outcome(tendon), tendon.notes) == (("not stressed",), [Like("drawing_differs")] * notes)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("T,A,98,5", PASS),
        ("T,A,97.9,5", ("review", "deduction")),
        ("T,A,106,5", PASS),
        ("T,both,98,5", PASS),
        ("T,both,97.9,5", ("review", "deduction")),
        ("T,A,51.5,5\nT,B,51.5,5", PASS),
        ("T,A,51.5,5\nT,B,51.4,5", ("review", "deduction")),
    ],
)
def test_a_pass_must_hold_with_each_listed_deduction_off(judge, rows, expected):
    assert (
        outcome(judge(f"tendon,end,elongation [mm],deduction [mm]\n{rows}", STRAIGHT + 'seating = "0 mm"')) == expected
    )


@pytest.mark.parametrize(("total", "expected"), [(100, PASS), (99.9, ("review", "no_grip_length"))])
def test_guesses_add_up(judge, total, expected):
    log = f"tendon,force [kN],reading [mm],deduction [mm]\nT,200,{total / 5},\nT,1000,{total},3"
    assert outcome(judge(log)) == expected


@pytest.mark.parametrize(("total", "expected"), [(97.1, PASS), (96.9, ("review", "no_grip_length"))])
def test_a_guess_must_hold_against_the_figure_for_the_force_called_for_too(judge, total, expected):
    assert outcome(judge(STEPPED + steps("T", (total / 4.8, total), forces=(200, 960)))) == expected


@pytest.mark.parametrize(("total", "expected"), [(99, PASS), (98.9, ("review", "no_seating")), (107, PASS)])
def test_readings_against_a_figure_after_an_unknown_seating_must_hold_with_6_mm_less(judge, total, expected):
    log = STEPPED + steps("T", (total / 5, total), forces=(200, 1000))
    assert outcome(judge(log, DRAWING + AFTER, jacks=NO_GRIP)) == expected


def test_a_seated_reading_has_no_stretch_in_the_jack_left_to_guess(judge):
    log = STEPPED + steps("T", (20.8, 104), forces=(200, 1000)) + "T,A,J1,seated,0,94"
    assert outcome(judge(log, DRAWING + AFTER)) == PASS


@pytest.mark.parametrize(("first", "expected"), [(619, PASS), (621, ("review", "late_start"))])
def test_no_more_than_2_per_cent_and_the_seating_may_come_before_a_later_pulls_first_reading(judge, first, expected):
    # The first pull is seated at 550 kN; 7 mm is unread at 620 kN, against a figure of 98 mm.
    log = f"tendon,pull,force [kN],reading [mm]\nT,1,200,20\nT,1,600,60\nT,2,{first},{first / 10}\nT,2,1000,100"
    assert outcome(judge(log, STRAIGHT + 'seating = "5 mm"', jacks=NO_GRIP)) == expected


@pytest.mark.parametrize(
    ("defaults", "first", "within", "beyond"),
    [
        (STRAIGHT + 'seating = "0 mm"', 100, "1000,-2.9", "1000,-3.1"),
        (STRAIGHT, 100, "700,2.9", "700,3.1"),
        (STRAIGHT, 100, "810,5", "790,5"),
        (STRAIGHT.replace("20 m", "100 m"), 500, "1000,-4.9", "1000,-5.1"),
        (STRAIGHT + AFTER + 'seating = "2 mm"', 100, "1000,-4.9", "1000,-5.1"),
        (STRAIGHT + AFTER + 'seating = "2 mm"', 98, "700,2.9", "700,3.1"),
        (DRAWING + AFTER, 104, "1000,-8.9", "1000,-9.1"),
    ],
)
def test_a_later_pull_may_show_what_it_cannot_have_had_only_within_a_misreading(judge, defaults, first, within, beyond):
    log = f"tendon,pull,force [kN],elongation [mm]\nT,1,1000,{first}\nT,2,"
    assert [outcome(judge(log + row, defaults)) for row in (within, beyond)] == [PASS, ("review", "bad_record")]


def test_a_seated_reading_does_not_settle_the_stretch_in_an_elongation_before_seating(judge):
    log = STEPPED + steps("T", (19, 95), forces=(200, 1000)) + "T,A,J1,seated,0,89"
    assert outcome(judge(log)) == ("review", "no_grip_length")


@pytest.mark.parametrize(("total", "doubted"), [(105.4, True), (105.6, False)])
def test_a_pass_must_hold_with_the_zero_that_the_lowest_step_gives(judge, total, doubted):
    # The first step is 5 mm short of a fifth. Its own slope gives a total that is 10 mm less. 2 mm is creep, and
    # 0.5 mm may be rounding.
    log = STEPPED + steps("T", [total * step / 5 + 5 * (step == 1) for step in range(1, 6)])
    assert ("not_straight" in outcome(judge(log, jacks=NO_GRIP))) == doubted


@pytest.mark.parametrize(("draw_ins", "doubted"), [(("", "", "", "", 5), False), ((1, 2, 3, 4, 5), True)])
def test_a_step_off_the_line_may_be_a_draw_in_that_was_logged_only_later(judge, draw_ins, doubted):
    # Less the draw-in, the steps are 18 mm and one of 23 mm: 95 mm with that one, and 90 mm without.
    rows = zip((200, 400, 600, 800, 1000), (19, 38, 57, 81, 100), draw_ins, strict=True)
    log = "tendon,force [kN],reading [mm],dead_end [mm]\n" + "".join(f"T,{f},{r},{d}\n" for f, r, d in rows)
    assert ("not_straight" in outcome(judge(log, jacks=NO_GRIP))) == doubted
