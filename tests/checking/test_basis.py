"""The design value and the measurement each have their own basis.

The tendon stretches by 100 mm, the strand in the jack by 5 mm, and seating takes 6 mm.
"""

from itertools import product

import pytest

from tests.support.jobs import STEEL, STEPPED, STRAIGHT, by_name, outcome, steps
from tests.support.statements import Like, stated, within

PASS = ("pass",)
GRIP = "jack,grip_length [mm]\nJ1,1000"
SEATING = 'seating = "6 mm"\n'
BASES = list(product((0, 20), ("before seating", "after seating"), ("no", "yes")))
LOG = "tendon,elongation [mm],elongation_from [%],elongation_basis,elongation_includes_jack\n"


def on(basis, plain=100):
    start, seating, jack = basis
    return (plain + 5 * (jack == "yes")) * (1 - start / 100) - 6 * (seating == "after seating")


def design(basis):
    start, seating, jack = basis
    return (
        f'design_elongation = "{on(basis)} mm"\ndesign_from = "{start} %"\n'
        f'design_basis = "{seating}"\ndesign_includes_jack = "{jack}"\n'
    )


def row(basis, plain=100, name="T"):
    return f"{name},{on(basis, plain)},{basis[0]},{basis[1]},{basis[2]}\n"


@pytest.mark.parametrize("steel", [STEEL, STRAIGHT])
@pytest.mark.parametrize("designed", BASES)
def test_a_record_on_any_basis_is_brought_to_the_designs(job, steel, designed):
    log = LOG + "".join(row(basis, 97, f"T{number}") for number, basis in enumerate(BASES))
    names = "tendon\nread\n" + "".join(f"T{number}\n" for number in range(len(BASES)))
    readings = STEPPED + steps("read", [102 * step / 5 for step in range(1, 6)])
    folder = job("", steel + SEATING + design(designed), tendons=names, log=log, logs__read=readings, jacks=GRIP)
    for tendon in by_name("check", folder).values():
        assert outcome(tendon) == PASS
        assert (tendon["measured_mm"], tendon["predicted_mm"]) == pytest.approx((on(designed, 97), on(designed)))
    assert by_name("predict", folder)["read"]["design_elongation_mm"] == pytest.approx(100)


@pytest.mark.parametrize("steel", [STEEL, STRAIGHT])
@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("fraction", [0.931, 1.069])
def test_on_one_basis_no_seating_or_grip_length_is_needed(verdict_of, steel, basis, fraction):
    log = LOG + f"T,{fraction * on(basis)},{basis[0]},{basis[1]},{basis[2]}"
    tendon = verdict_of(log, steel + design(basis))
    assert (outcome(tendon), tendon["deviation_pct"]) == (PASS, pytest.approx(100 * fraction - 100))


def test_a_logs_basis_says_nothing_about_a_schedules_design_value(verdict_of):
    log = "tendon,elongation [mm],elongation_basis\nT,50,after seating"
    tendon = verdict_of(log, SEATING, tendons="tendon,design_elongation [mm]\nT,56")
    assert (outcome(tendon), tendon["measured_mm"]) == (PASS, pytest.approx(56))


def test_a_rows_basis_outranks_the_schedules_which_still_serves_the_design_value(verdict_of):
    log = "tendon,elongation [mm],elongation_basis\nT,48,before seating"
    tendon = verdict_of(log, SEATING, tendons="tendon,design_elongation [mm],elongation_basis\nT,50,after seating")
    assert (outcome(tendon), tendon["deviation_pct"]) == (("fail", "short"), pytest.approx(-16))


def test_one_table_has_one_basis_unless_design_basis_is_given(job):
    header = "tendon,end,design_elongation [mm],elongation [mm],elongation_basis\n"
    log = header + "S,A,50,50,after seating\nT,A,100,50,before seating\nT,B,100,44,after seating"
    found = stated("check", job("", SEATING, log=log))
    assert (outcome(found["S"]), found["S"]["deviation_pct"]) == (PASS, pytest.approx(0))
    assert outcome(found["T"]) == ("review", "bad_cell")
    assert Like("bad_cell.unclear_design_basis", "log.csv, cell E4", "log.csv, cell E3") in within(found["T"].findings)
    found = stated("check", job("", SEATING + 'design_basis = "before seating"', log=log))
    assert (outcome(found["T"]), found["T"]["measured_mm"]) == (PASS, pytest.approx(100))


def test_a_second_end_is_counted_in_full_where_the_design_value_starts_at_20_per_cent(verdict_of):
    defaults = 'design_elongation = "90 mm"\ndesign_from = "20 %"\nends = "A then B"'
    tendon = verdict_of("tendon,end,elongation [mm]\nT,A,100\nT,B,10", defaults)
    assert (tendon["measured_mm"], tendon["predicted_mm"]) == pytest.approx((0.8 * 100 + 10, 90))


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        (86.9, ("fail", "short")),
        (87, ("review", "no_seating")),
        (92.9, ("review", "no_seating")),
        (93, PASS),
        (101, PASS),
        (101.1, ("review", "no_seating")),
        (107.1, ("fail", "long")),
    ],
)
def test_a_conversion_that_lacks_its_seating_is_judged_from_0_to_6_mm(verdict_of, after, expected):
    log = f"tendon,elongation [mm],elongation_basis\nT,{after},after seating"
    assert outcome(verdict_of(log, 'design_elongation = "100 mm"')) == expected


@pytest.mark.parametrize(("travel", "expected"), [(110.9, ("review", "no_grip_length")), (111.1, ("fail", "long"))])
def test_a_long_pull_fails_only_if_the_strand_in_the_jack_cannot_explain_it(verdict_of, travel, expected):
    assert outcome(verdict_of(STEPPED + steps("T", (travel / 5, travel), forces=(200, 1000)), STRAIGHT)) == expected


@pytest.mark.parametrize(
    ("travel", "stated", "jacks", "expected"),
    [
        (92.9, "", GRIP, ("fail", "short")),
        (95, "", GRIP, ("review", "design_includes_jack")),
        (98, "", GRIP, PASS),
        (107, "", GRIP, PASS),
        (110, "", GRIP, ("review", "design_includes_jack")),
        (112.1, "", GRIP, ("fail", "long")),
        (110, "no", GRIP, PASS),
        (110, "yes", GRIP, ("fail", "long")),
        (106, "", "jack\nJ1", PASS),
    ],
)
def test_a_design_value_that_may_include_the_jack_is_judged_both_ways(verdict_of, travel, stated, jacks, expected):
    defaults = STEEL + f'design_elongation = "100 mm"\ndesign_includes_jack = "{stated}"'
    log = f"tendon,force [kN],reading [mm],design_includes_jack\nT,200,{travel / 5},unknown\nT,1000,{travel},unknown"
    assert outcome(verdict_of(log, defaults, jacks=jacks)) == expected
