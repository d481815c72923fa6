"""A cause must be able to produce the deviation, and its next step must suit its direction."""

import pytest

import stressfield
from sample_logs.simulator import GridTendon
from tests.support.jobs import STEEL, STRAIGHT, document

CURVED = STEEL + 'length = "40 m"\nangle = "1.6 rad"\nmu = 0.2\nwobble = "0.002 /m"\n'
WHOLE = 1e3 * GridTendon([(40, 1.6)], 0.2, 0.002, 2e8).pull("A", 1e6)
DRAWN = 'design_elongation = "200 mm"\n'
ONLY_SHORTEN, ONLY_LENGTHEN = (
    {"blockage", "first_end_short", "seating"},
    {"wire_break", "dead_end_slip", "jack_stretch"},
)


@pytest.fixture
def causes(job):
    def causes(log, defaults="", **tables):
        """Each tendon's causes by name, the likeliest first."""
        result = stressfield.check(stressfield.load_job(job(defaults=defaults, log=log, **tables)))
        found = result.diagnoser.diagnose(range(len(result.verdict)))
        return {
            result.case.job.tendons.name[at]: {each.cause: each for each in own.causes} for at, own in found.items()
        }

    return causes


def one(value):
    return f"tendon,elongation [mm]\nT,{value:.0f}"


@pytest.mark.parametrize(("defaults", "figure"), [(CURVED, WHOLE), (DRAWN, 200)])
@pytest.mark.parametrize("times", [0.3, 0.6, 0.85, 1.1, 1.35, 2.04, 3.3])
def test_no_cause_is_offered_that_cannot_produce_the_deviation(causes, defaults, figure, times):
    found = set(causes(one(times * figure), defaults)["T"])
    assert found and found.isdisjoint(ONLY_SHORTEN if times > 1 else ONLY_LENGTHEN)
    assert times < 1.3 or "friction" not in found or defaults is DRAWN
    assert times < 2 or found <= {"entry_error", "design_value"}


@pytest.mark.parametrize(
    ("times", "cause", "step"),
    [
        (0.88, "friction", "next.friction.high"),
        (1.075, "friction", "next.friction.low"),
        (0.91, "gauge", "next.gauge.force_low"),
        (1.09, "gauge", "next.gauge.force_high"),
        (10 / 9, "strand_count", "next.strand_count.too_few"),
        (10 / 11, "strand_count", "next.strand_count.too_many"),
    ],
)
def test_the_next_step_follows_the_direction(causes, times, cause, step):
    assert causes(one(times * WHOLE), CURVED)["T"][cause].next_step[0].key == step


@pytest.mark.parametrize("others", ["", "U,74,5 7/8,5 7/8\nV,74,5 7/8,6"])
def test_a_typing_error_on_the_drawing(causes, others):
    log = f"tendon,length [ft],design_elongation [in],elongation [in]\nT,74,2 7/8,5 7/8\n{others}"
    name, cause = next(iter(causes(log)["T"].items()))
    assert name == "design_value" and cause.evidence[0].values["implied"] == pytest.approx(5.875 * 0.0254)
    assert cause.evidence[-1].values["story"].values == {"typed": "2 7/8", "meant": "5 7/8"}


def test_the_drawing_is_not_blamed_where_the_profile_confirms_it(causes):
    assert "design_value" not in causes(one(0.85 * WHOLE), CURVED + f'design_elongation = "{WHOLE:.0f} mm"')["T"]


def test_the_strand_in_the_jack_explains_a_few_mm_on_a_short_tendon(causes):
    short = STRAIGHT.replace("20 m", "8 m")
    assert next(iter(causes("tendon,force [kN],reading [mm]\nT,200,9\nT,1000,45", short)["T"])) == "jack_stretch"
    assert "jack_stretch" in causes(one(44), short)["T"]
    assert "jack_stretch" not in causes(one(1.1 * 500), STRAIGHT.replace("20 m", "100 m"))["T"]


def test_seating_explains_a_short_elongation_only_if_it_was_read_after_seating(causes):
    defaults = STRAIGHT + 'seating = "6 mm"\n'
    assert "seating" in causes(one(85), defaults + 'elongation_basis = "after seating"')["T"]
    assert "seating" not in causes(one(91), defaults)["T"]


def test_one_tendon_is_blocked_but_most_of_them_share_a_cause(causes):
    def firsts(short):
        rows = "".join(f"T{n},{WHOLE * (0.55 + 0.012 * n if n < short else 1):.0f}\n" for n in range(4))
        return {next(iter(own)) for own in causes(f"tendon,elongation [mm]\n{rows}", CURVED).values()}

    assert firsts(1) == {"blockage"}
    assert len(shared := firsts(4)) == 1 and shared <= {"gauge", "steel", "friction"}


def test_a_constant_excess_on_tendons_of_several_lengths_is_the_strand_in_the_jack(causes):
    rows = "".join(f"T{length},{length},{5 * length + 5}\n" for length in (4, 6, 8, 11))
    found = causes(f"tendon,length [m],elongation [mm]\n{rows}", STRAIGHT.replace('length = "20 m"', ""))
    assert [next(iter(own)) for own in found.values()] == ["jack_stretch"] * 4


def test_a_pattern_gives_its_groups_own_mean_and_that_of_the_others(job):
    rows = "".join(f"T{n},J{n % 2},{200 * (0.97 if n % 2 else 1.02) + (-0.5, 0.5)[n // 2 % 2]}\n" for n in range(16))
    (pattern,) = document("check", job(defaults=DRAWN, log=f"tendon,jack,elongation [mm]\n{rows}"))["patterns"]
    found = [pattern[key] for key in ("mean_pct", "others_mean_pct", "bias_pct")]
    assert (pattern["value"], found) == ("J1", pytest.approx([-3, 2, -5], abs=0.01))
