"""Flat ducts, whose strands are pulled one by one. Each of four strands stretches by 100 mm at 140 kN."""

import pytest

from tests.support.jobs import NO_GRIP, by_name, outcome
from tests.support.statements import Like

PASS = ("pass",)
DRAWING = 'strands = 4\ndesign_elongation = "100 mm"\n'
STEEL = 'strand_area = "100 mm2"\nmodulus = "210 GPa"\n'
SHAPE = STEEL + 'length = "15 m"\nangle = "0 rad"\nmu = 0\nwobble = "0 /m"\n'
FLAT = SHAPE + 'strands = 4\njack_force = "140 kN"\n'


def strands(*values, columns="elongation [mm]"):
    return f"tendon,strand_number,{columns}\n" + "".join(f"T,{n},{value}\n" for n, value in enumerate(values, 1))


def test_the_tendon_is_judged_on_the_mean_and_each_strand_is_listed(verdict_of):
    tendon = verdict_of(strands(96, 98, 101, 103), DRAWING)
    assert (outcome(tendon), tendon["measured_mm"]) == (PASS, pytest.approx(99.5))
    assert tendon["strands"] == [
        {"number": number, "measured_mm": pytest.approx(value), "deviation_pct": pytest.approx(value - 100)}
        for number, value in enumerate((96, 98, 101, 103), 1)
    ]


@pytest.mark.parametrize(
    ("values", "toml", "expected"),
    [
        ((100, 100, 93, 107), "", PASS),
        ((100, 100, 92.9, 100), "", ("review", "strand_outside")),
        ((100, 100, 90, 100), 'strand_tolerance = "10 %"', PASS),
        ((100, 100, 89.9, 100), 'strand_tolerance = "10 %"', ("review", "strand_outside")),
        ((92, 92, 92, 92), 'strand_tolerance = "10 %"', ("fail", "short")),
        ((92, 92, 92, 92), "", ("fail", "short", "strand_outside")),
        ((100, 100, "", 100), "", ("review", "missing_strand")),
        ((100, 100, 100), "", ("review", "missing_strand")),
        ((100, 100, 100, 100, ""), "", PASS),
        ((100, 100, 100, 100, 100), "", ("review", "extra_strand")),
        ((100, 100, "1o0", 100), "", ("review", "bad_cell")),
        (("", "", "", ""), "", ("not stressed",)),
    ],
)
def test_every_strand_must_have_a_value_inside_its_band(verdict_of, values, toml, expected):
    assert outcome(verdict_of(strands(*values), DRAWING, toml)) == expected


def test_with_no_count_the_strands_are_those_on_the_log(verdict_of):
    defaults = 'design_elongation = "100 mm"'
    assert outcome(verdict_of(strands(100, 101), defaults)) == PASS
    empty, skipped = (verdict_of(log, defaults) for log in (strands(100, 101, "", ""), strands(100, 101) + "T,4,99"))
    assert Like("missing_strand.no_value", count=2, numbers=(3, 4)) in empty.findings
    assert Like("missing_strand.no_value", count=1, numbers=(3,)) in skipped.findings


def test_a_value_with_no_strand_number_is_not_taken_for_a_strand_or_for_the_mean(verdict_of):
    assert outcome(verdict_of(strands(100, 100, 100, 100) + "T,,80", DRAWING)) == ("review", "bad_record")


@pytest.mark.parametrize("count", ["strands = 4\n", ""])
@pytest.mark.parametrize("force", [140, 560])
@pytest.mark.parametrize("figure", [SHAPE, 'design_elongation = "100 mm"\n'])
def test_the_force_called_for_may_be_one_strands_or_the_tendons(verdict_of, count, force, figure):
    log = strands(*["140,99"] * 4, columns="force [kN],elongation [mm]")
    tendon = verdict_of(log, f'{figure}{count}jack_force = "{force} kN"')
    assert (outcome(tendon), tendon["predicted_mm"]) == (PASS, pytest.approx(100))
    assert tendon["ends"]["A"]["jack_force_kN"] == pytest.approx(560)


def test_one_strands_force_is_not_refused_as_too_low_for_many_strands(verdict_of):
    assert outcome(verdict_of(strands(*[100] * 19), SHAPE + 'strands = 19\njack_force = "140 kN"')) == PASS
    assert outcome(verdict_of(strands(*[100] * 4), FLAT.replace("140 kN", "1400 kN"))) == ("review", "bad_cell")


@pytest.mark.parametrize("defaults", [FLAT, DRAWING + 'jack_force = "140 kN"'])
def test_four_strands_at_a_quarter_of_the_force_are_not_a_tendon_at_its_full_force(verdict_of, defaults):
    tendon = verdict_of(strands(*["35,25"] * 4, columns="force [kN],elongation [mm]"), defaults)
    assert outcome(tendon) == ("review", "outside_at_force_called", "force_low")


@pytest.mark.parametrize(("defaults", "key"), [(FLAT, "force_low.force"), (SHAPE, "force_low.highest_logged")])
def test_one_strand_at_a_low_force_is_found_although_the_mean_force_is_right(verdict_of, defaults, key):
    log = strands("140,100", "140,100", "131.6,94", "140,100", columns="force [kN],elongation [mm]")
    tendon = verdict_of(log, defaults)
    assert outcome(tendon) == ("review", "force_low")
    assert tendon.findings == [Like(key, of_strands=(3,), end="A", reached=131.6e3, called=140e3)]


def stepped(whole=(100, 100, 100, 100), jump=0):
    rows = (
        f"T,{number},{28 * step},{10 + value * step / 5 + jump * (number == 2 and step > 3)}\n"
        for number, value in enumerate(whole, 1)
        for step in range(1, 6)
    )
    return "tendon,strand_number,force [kN],reading [mm]\n" + "".join(rows)


def test_stepped_readings_are_reduced_strand_by_strand(verdict_of):
    tendon = verdict_of(stepped((104, 105, 106, 109)), FLAT, jacks="jack,grip_length [mm]\nJ1,750")
    assert outcome(tendon) == PASS
    assert [each["measured_mm"] for each in tendon["strands"]] == pytest.approx([99, 100, 101, 104])
    jumps = verdict_of(stepped((100, 96, 100, 100), jump=10), FLAT, jacks=NO_GRIP)
    assert outcome(jumps) == ("review", "step_outside", "jump") and jumps.findings[0].strands == (2,)
    assert outcome(verdict_of(stepped((80, 82, 84, 86)), FLAT)) == ("fail", "short", "strand_outside")


def test_two_ends_and_two_pulls_add_up_for_each_strand(verdict_of):
    pulls = (("A", 1, 35, 13), ("B", 1, 35, 12), ("A", 2, 140, 38), ("B", 2, 140, 36))
    rows = [f"T,{n},{end},{pull},{force},{value}\n" for end, pull, force, value in pulls for n in range(1, 5)]
    header, defaults = "tendon,strand_number,end,pull,force [kN],elongation [mm]\n", DRAWING + 'ends = "both"'
    tendon = verdict_of(header + "".join(rows), defaults)
    assert (outcome(tendon), tendon["measured_mm"], tendon["predicted_mm"]) == (PASS, 99, pytest.approx(100))
    one_end = verdict_of(header + "".join(row for row in rows if not row.startswith("T,3,B")), defaults)
    assert outcome(one_end) == ("review", "missing_end")
    assert one_end.findings == [Like("missing_end.scheduled", of_strands=(3,), end="B")]
    first_stage_only = verdict_of(
        header + "".join(row for row in rows if ",2,140" not in row or "T,4" not in row), defaults
    )
    assert first_stage_only["verdict"] == "review" and "force_low" in outcome(first_stage_only)


def test_one_strand_pulled_again_gains_nothing_by_the_seating_that_it_takes_back(verdict_of):
    log = strands(*["1,100"] * 4, columns="pull,elongation [mm]") + "T,2,2,6"
    tendon = verdict_of(log, FLAT + 'seating = "6 mm"')
    assert (outcome(tendon), tendon["measured_mm"], tendon["predicted_mm"]) == (PASS, 101.5, pytest.approx(101.5))


def test_one_strand_or_all_may_be_let_down(verdict_of):
    log = strands(",100", ",80", ",100", ",100", columns="stage,elongation [mm]")
    assert outcome(verdict_of(log + "T,2,released,\nT,2,,99", DRAWING)) == PASS
    assert outcome(verdict_of(log + "T,2,released,", DRAWING)) == ("review", "missing_strand")
    assert outcome(verdict_of(log + "T,,released,", DRAWING)) == ("not stressed",)


def test_a_low_liftoff_on_one_strand_holds_the_tendon(verdict_of):
    log = strands(*[",140,100"] * 4, columns="stage,force [kN],elongation [mm]")
    assert outcome(verdict_of(log + "T,2,liftoff,138,", FLAT)) == PASS
    assert outcome(verdict_of(log + "T,2,liftoff,120,", FLAT)) == ("review", "liftoff_low")


@pytest.mark.parametrize(("claim", "expected"), [("96,-4.0", PASS), ("99,-1.0", PASS), ("102,2.5", "site_differs")])
def test_the_sites_figure_on_a_strands_row_is_that_strands_or_the_mean(verdict_of, claim, expected):
    log = strands(f"96,{claim}", *["100,,"] * 3, columns="elongation [mm],site_elongation [mm],site_deviation [%]")
    assert outcome(verdict_of(log, DRAWING))[-1] == ("pass" if expected == PASS else expected)


def test_a_sheets_own_result_may_be_each_strands_or_the_tendons(verdict_of):
    columns = "elongation [mm],worked_elongation [mm]"
    each = verdict_of(strands("110,104", "108,102", "106,100", "104,98", columns=columns), DRAWING)
    assert (outcome(each), each["measured_mm"], each["strands"][0]["measured_mm"]) == (PASS, 101, 104)
    whole = verdict_of(strands(*["103,"] * 4, columns=columns) + "T,,,99", DRAWING)
    assert (outcome(whole), whole["measured_mm"]) == (PASS, 99)


def test_the_force_that_remains_is_the_whole_tendons(job):
    folder = job("", FLAT, log=strands(*["140,100"] * 4, columns="force [kN],elongation [mm]"))
    assert by_name("losses", folder)["T"]["jacking_kN"] == pytest.approx(560)
