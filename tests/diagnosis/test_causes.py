"""One planted fault at a time, made on the grid."""

import numpy as np
import pytest

from sample_logs.simulator import GridTendon
from tests.support.jobs import NO_GRIP, STEEL, STEPPED, by_name, outcome, run, steps
from tests.support.shifts import named_causes
from tests.support.statements import Like, stated

SHAPE = STEEL + 'length = "40 m"\nangle = "0.8 rad"\nmu = 0.2\nwobble = "0.002 /m"\nseating = "6 mm"\n'
SHARES = np.arange(1, 6) / 5


def grid(mu=0.2, segments=((40, 0.8),), stiffness=2e8):
    return GridTendon(list(segments), mu, mu / 100, stiffness)


def rows(tendon, end="A", reach=1.0, extra=0, name="T", jack="J1"):
    travel = 1e3 * np.cumsum([tendon.pull(end, 1e6 * reach * share) for share in SHARES])
    tendon.seat(end, 0.006)
    return steps(name, np.round(30 + travel + extra, 1), end, jack=jack)


WHOLE = 1e3 * grid().pull("A", 1e6)


@pytest.fixture
def judge(job):
    return lambda log, defaults=SHAPE, **tables: stated(
        "check", job(defaults=defaults, log=log, **{"jacks": NO_GRIP, **tables})
    )["T"]


def first(tendon):
    return tendon["causes"][0]


def cause(tendon, name):
    return next(each for each in tendon["causes"] if each["cause"] == name)


def about(length, give_or_take):
    return Like("distance.length", length=pytest.approx(length, abs=give_or_take))


def test_friction_gives_the_mu_and_the_force_that_go_with_it(judge):
    real = grid(mu=0.4)
    tendon = judge(STEPPED + rows(real))
    friction = first(tendon)
    assert friction["cause"] == "friction"
    assert Like("cause.friction.coefficients", mu=pytest.approx(0.4, abs=0.015)) in friction.evidence
    truth = [real.force[0], np.average(real.force, weights=real.width), real.force.min()]
    assert [friction["force"][key] for key in ("anchor_kN", "mean_kN", "least_kN")] == pytest.approx(
        np.array(truth) / 1e3, rel=0.015
    )
    designed = grid()
    rows(designed)
    assert tendon["force"]["as_designed"]["least_kN"] == pytest.approx(designed.force.min() / 1e3)


def test_from_one_end_a_blockage_cannot_be_told_from_friction_but_leaves_another_tendon(judge):
    tendon = judge(STEPPED + rows(grid(mu=0.48)))
    friction, blockage = cause(tendon, "friction"), cause(tendon, "blockage")
    assert "blockage" in friction["cannot_tell_from"] and Like("test.friction") in friction.next_step
    assert blockage["force"]["least_kN"] == 0 and friction["force"]["least_kN"] > 500


def test_a_blockage_is_placed_from_the_end_that_was_pulled(judge):
    blocked = grid(segments=[(25, 0.5), (0, 60), (15, 0.3)])
    blockage = first(judge(STEPPED + rows(blocked, "B"), SHAPE + 'ends = "B"'))
    assert blockage["cause"] == "blockage"
    assert Like("cause.blockage.one_end", distance=about(15, 0.5), end="B") in blockage.evidence


def test_a_blockage_that_a_second_pull_makes_up_for_shows_in_the_split(judge):
    blocked = grid(segments=[(12, 0.24), (0, 60), (28, 0.56)])
    tendon = judge(STEPPED + rows(blocked) + rows(blocked, "B"), SHAPE + 'ends = "A then B"')
    assert outcome(tendon) == ("review", "step_outside", "split")
    assert Like("cause.blockage.two_ends", distance=about(12, 2)) in cause(tendon, "blockage").evidence


def test_a_first_end_pulled_to_half_has_a_right_total_and_a_wrong_split(judge):
    real = grid()
    tendon = judge(STEPPED + rows(real, reach=0.6) + rows(real, "B"), SHAPE + 'ends = "A then B"')
    assert abs(tendon["deviation_pct"]) < 7 and outcome(tendon) == ("review", "step_outside", "split")
    evidence = cause(tendon, "first_end_short").evidence
    assert Like("cause.first_end_short", end="A", share=pytest.approx(0.6, abs=0.03)) in evidence


@pytest.mark.parametrize(
    ("ends", "split", "expected"),
    [
        ('ends = "A then B"', (100, 100), ("review", "split")),
        ('ends = "A then B"', (180, 20), ("pass",)),
        ("", (100, 100), ("pass",)),
        ('ends = "both"', (150, 50), ("pass",)),
    ],
)
def test_with_no_shape_only_a_plainly_wrong_split_of_known_order_counts(judge, ends, split, expected):
    log = "tendon,end,elongation [mm]\nT,A,{}\nT,B,{}".format(*split)
    assert outcome(judge(log, f'design_elongation = "200 mm"\n{ends}')) == expected


@pytest.mark.parametrize(("wobble", "expected"), [(0.012, ("pass",)), (0.04, ("review", "split"))])
def test_a_leading_jack_explains_a_wide_split_only_where_friction_is_low(judge, wobble, expected):
    real = GridTendon([(40, 0)], 0, wobble, 2e8)
    total = 1e3 * (real.pull("A", 1e6) + real.pull("B", 1e6))
    defaults = STEEL + f'length = "40 m"\nangle = "0 rad"\nmu = 0\nwobble = "{wobble} /m"\nends = "both"'
    assert outcome(judge(f"tendon,end,elongation [mm]\nT,A,{total * 0.76}\nT,B,{total * 0.24}", defaults)) == expected


def test_a_missing_strand_is_a_whole_number(judge):
    likeliest = first(judge(STEPPED + rows(grid(stiffness=1.8e8))))
    assert likeliest.evidence[0] == Like("cause.strand_count", count=9, strands=10)


def test_a_slip_is_a_jump_that_sends_a_passing_total_to_review(judge):
    tendon = judge(STEPPED + rows(grid(), extra=10 * (SHARES > 0.5)))
    assert abs(tendon["deviation_pct"]) < 7 and outcome(tendon) == ("review", "jump")
    slip = first(tendon)
    assert slip["cause"] == "dead_end_slip"
    when = Like("when.between", before=400e3, after=600e3)
    assert Like("cause.dead_end_slip", size=pytest.approx(0.010, abs=5e-4), when=when) in slip.evidence


def test_a_broken_strand_also_steepens_the_line(judge):
    broken = first(judge(STEPPED + rows(grid(), extra=WHOLE * SHARES / 9 * (SHARES > 0.5))))
    assert broken["cause"] == "wire_break" and Like("cause.wire_break.strand") in broken.evidence


def test_a_logged_break_is_the_cause(judge):
    assert first(judge(f"tendon,elongation [mm],broken_wires\nT,{WHOLE * 1.014},1"))["cause"] == "wire_break"


@pytest.mark.parametrize(
    "extra", [(-9, 0, 0, 0, 0), (0, 0, 14, 0, 0), (1, -1, 0, 1, -1)], ids=["slack", "misread", "noise"]
)
def test_what_leaves_the_elongation_as_it_is_is_no_jump(judge, extra):
    assert outcome(judge(STEPPED + rows(grid(), extra=np.array(extra)))) == ("pass",)


@pytest.mark.parametrize(
    ("design", "typed", "story"),
    [
        ("184 mm", "814", Like("typing.swapped_digits", typed="814", meant="184")),
        ("184 mm", "384", Like("typing.one_digit", typed="384", meant="184")),
        ("184 mm", "18.4", Like("typing.in_cm")),
        ("184 mm", "7.25", Like("typing.in_inches")),
    ],
)
def test_a_slip_of_the_pen(judge, design, typed, story):
    tendon = judge(f"tendon,elongation [mm]\nT,{typed}", f'design_elongation = "{design}"')
    assert tendon["verdict"] == "fail"
    assert Like("cause.entry_error.in_a_cell", "log.csv, cell B2", story=story) in cause(tendon, "entry_error").evidence


@pytest.mark.parametrize(
    ("log", "story"),
    [
        ("T,184,407\nU,405,407", Like("typing.copied", other="U")),
        ("T,184,407\nU,405,183", Like("typing.exchanged", other="U")),
        ("T,520,270", Like("typing.missed_stroke", stroke=0.250)),
    ],
)
def test_a_neighbours_figure_or_a_missed_stroke(judge, log, story):
    tendon = judge(f"tendon,design_elongation [mm],elongation [mm]\n{log}", "strands = 1")
    assert Like("cause.entry_error.in_a_cell", "log.csv, cell C2", story=story) in cause(tendon, "entry_error").evidence


def test_a_short_tendon_fails_on_its_reading_alone(judge):
    assert (
        first(judge("tendon,elongation [in]\nT,1 1/8", 'design_elongation = "1 1/4 in"'))["cause"]
        == "reading_precision"
    )


@pytest.mark.parametrize(("by", "expected"), [("jack", "gauge"), ("coil", "steel")])
def test_the_other_tendons_tell_a_gauge_from_a_coil(job, by, expected):
    names = [(f"T{n}", f"J{n % 2}", f"C{n // 2 % 2}") for n in range(16)]
    is_off = {name: (jack if by == "jack" else coil).endswith("0") for name, jack, coil in names}
    log = STEPPED + "".join(
        rows(grid(), reach=0.91 if is_off[name] else 1, name=name, jack=jack) for name, jack, _ in names
    )
    schedule = "tendon,coil\n" + "".join(f"{name},{coil}\n" for name, _, coil in names)
    found = first(stated("check", job(defaults=SHAPE, tendons=schedule, log=log, jacks=f"{NO_GRIP}J0,0"))["T0"])
    assert found["cause"] == expected
    group = Like(f"grouping.{by}", name="J0" if by == "jack" else "C0")
    assert Like("peers.group", count=8, group=group) in found.evidence
    assert found["force"]["mean_against_design_pct"] == pytest.approx(-9 if by == "jack" else 0, abs=0.3)


def test_one_number_and_no_shape_says_little(judge):
    tendon = judge("tendon,elongation [mm]\nT,182", 'design_elongation = "200 mm"')
    friction = cause(tendon, "friction")
    assert (
        Like("cause.friction.no_profile", deviation=-0.09) in friction.evidence
        and len(friction["cannot_tell_from"]) >= 1
    )
    assert friction["force"]["anchor_kN"] is None
    assert friction["force"]["mean_against_design_pct"] == pytest.approx(-9, abs=0.5)


def test_a_sound_elongation_held_for_its_papers_has_no_cause_and_a_pass_has_none(judge):
    log = f"tendon,elongation [mm],concrete_strength [MPa]\nT,{WHOLE},20"
    held = judge(log, SHAPE + 'required_strength = "30 MPa"')
    assert (held["verdict"], held["causes"], judge(log)["causes"]) == ("review", [], [])


def test_the_table_gives_the_likeliest_cause_and_the_working_gives_them_all(job):
    folder = job(defaults=SHAPE, log=STEPPED + rows(grid(mu=0.48)), jacks=NO_GRIP)
    assert all(part in run("check", folder).stdout for part in ("Likely: ", "Force if so: ", "Next: "))
    assert all(
        part in run("check", folder, "--tendon", "T").stdout
        for part in ("2. ", "if friction", "if blockage", "as designed")
    )


def test_the_planted_cause_is_mostly_first(tmp_path):
    """The full study is a benchmark."""
    counts = named_causes(tmp_path, range(18))
    assert sum(count for (planted, named), count in counts.items() if planted == named) >= 0.85 * counts.total() > 100


IN_TURN = SHAPE + 'ends = "A then B"'


@pytest.mark.parametrize("share_at_a", [0.1, 0.3, 0.5])
def test_two_ends_that_both_move_from_the_first_step_do_not_pass_as_pulled_in_turn(judge, share_at_a):
    log = steps("T", 30 + share_at_a * 1.05 * WHOLE * SHARES) + steps(
        "T", 30 + (1 - share_at_a) * 1.05 * WHOLE * SHARES, "B"
    )
    tendon = judge(STEPPED + log, IN_TURN)
    assert outcome(tendon) == ("review", "step_outside", "split")
    assert first(tendon)["cause"] in ("blockage", "first_end_short")


@pytest.mark.parametrize(("count", "at"), [(5, 2), (5, 3), (26, 13)])
def test_a_jump_in_the_middle_of_a_line_is_found_and_what_it_hides_is_said(judge, count, at):
    shares = np.arange(1, count + 1) / count
    readings = 30 + 0.9 * WHOLE * shares + 15 * (np.arange(count) >= at)
    tendon = judge(STEPPED + steps("T", readings.round(1), forces=(1000 * shares).round(2)))
    assert "jump" in outcome(tendon)
    assert Like("jump.up", f"log.csv, cell F{at + 2}", size=pytest.approx(0.015, abs=5e-5)) in tendon.findings
    assert Like("cause.second_cause", rest=pytest.approx(-0.1, abs=5e-4)) in first(tendon).evidence
    assert first(tendon)["force"]["mean_against_design_pct"] == pytest.approx(-10, abs=0.2)


def test_a_jump_in_a_later_stage_is_found(judge):
    stages = [(1, force, 0) for force in (200, 300, 400)] + [
        (2, force, 15 * (force > 600)) for force in (400, 600, 800, 1000)
    ]
    log = "".join(f"T,{pull},{force},{0.9 * WHOLE * force / 1000 + jump:.1f}\n" for pull, force, jump in stages)
    assert "jump" in outcome(judge(f"tendon,pull,force [kN],reading [mm]\n{log}"))


def test_two_jacks_that_lead_each_other_by_turns_pass(job):
    half, lead = 50 * SHARES, np.array([0, 3, -3, 3, 0])
    log = STEPPED + steps("T", 30 + half + lead) + steps("T", 30 + half - lead, "B")
    tendon = by_name(
        "check", job(defaults='design_elongation = "100 mm"\nends = "both"\n' + STEEL, log=log, jacks=NO_GRIP)
    )["T"]
    assert (outcome(tendon), tendon["measured_mm"]) == (("pass",), pytest.approx(100))


@pytest.mark.parametrize(
    ("readings", "expected", "evidence"),
    [
        (30 + 0 * SHARES, "blockage", Like("cause.blockage.unmoved")),
        (30 + WHOLE * np.minimum(SHARES, 0.8), "blockage", Like("cause.blockage.stalled")),
        (3 + WHOLE * SHARES / 10, "entry_error", Like("cause.entry_error.all_readings", story=Like("typing.in_cm"))),
        (
            30 + WHOLE * SHARES + [30, 0, 0, 0, 0],
            "entry_error",
            Like("cause.entry_error.off_the_line", "log.csv, cell F2", size=pytest.approx(0.030, abs=1e-4)),
        ),
    ],
)
def test_lines_that_no_sound_tendon_gives(judge, readings, expected, evidence):
    likeliest = first(judge(STEPPED + steps("T", readings.round(1))))
    assert likeliest["cause"] == expected and evidence in likeliest.evidence


def test_the_force_as_logged_has_the_seating_that_was_measured(judge):
    real = grid()
    log = steps("T", np.round(30 + 1e3 * np.cumsum([real.pull("A", 1e6 * share) for share in SHARES]), 1))
    real.seat("A", 0.015)
    tendon = judge(f"{STEPPED}{log}T,A,J1,seated,0,{30 + WHOLE - 15:.1f}")
    assert tendon["force"]["as_logged"]["anchor_kN"] == pytest.approx(real.force[0] / 1e3, rel=0.005)


@pytest.mark.parametrize(
    ("defaults", "says"),
    [
        ("", Like("cause.wire_break.logged_of_unknown", count=2)),
        ("strands = 12", Like("cause.wire_break.logged", count=2, share=2 / (12 * 7))),
    ],
)
def test_logged_broken_wires_come_first_though_the_elongation_is_ordinary(job, defaults, says):
    log = "tendon,design_elongation [mm],elongation [mm],broken_wires\nT,100,98.8,2"
    cause = first(stated("check", job(defaults=defaults, log=log))["T"])
    assert cause["cause"] == "wire_break" and says in cause.evidence
    assert Like("cause.second_cause") not in cause.evidence
