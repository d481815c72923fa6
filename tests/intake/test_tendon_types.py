"""Tendon types, and a strand size on the log against the schedule's."""

import pytest

from stressfield.intake.values.tendon_types import parse_tendon_type
from tests.support.statements import Like, stated, within


@pytest.mark.parametrize(
    ("text", "count", "mm"),
    [
        ("12S15", 12, 15),
        ("4S15.7", 4, 15.7),
        ("19T15", 19, 15),
        ("12T15S", 12, 15.7),
        ("19L15,7", 19, 15.7),
        ("12K15", 12, 15),
        ("19 x 15.7", 19, 15.7),
        ('22 - 0.6"', 22, 15.24),
        ('12 x 0,62"', 12, 15.748),
        ("12-φs15.2", 12, 15.2),
        ("7Ø15.2", 7, 15.2),
        ("12S12.7 SWPR7BL", 12, 12.7),
        ("19 T 13", 19, 13),
    ],
)
def test_a_type_gives_the_count_and_the_diameter(text, count, mm):
    assert parse_tendon_type(text) == (count, pytest.approx(mm / 1000))


@pytest.mark.parametrize("text", ["6-12", "6 - 12", "12", "15.7", "T15", "12S", "70x20", "9 X 34A", "2026-12-14", ""])
def test_what_is_not_a_type(text):
    assert parse_tendon_type(text) is None


@pytest.mark.parametrize(
    ("designed", "logged", "agree"),
    [
        ("strands=12S15", "strands=12S13", False),
        ("strands=12S15", "strands=12S15.2", True),
        ("strands=12S15", "strands=12T15S", True),
        ("strands=12S15.2", "strands=12S15.7", False),
        ("strands=12S15.2", "strands=12", True),
        ("strands=12S15.2", "strand=0.6 in", True),
        ("strand=0.6 in", "strand=0.5 in", False),
        ("strand=0.6 in", "strand=15.2 mm", True),
        ("strand=Y1860S7-15.7", "strand=Y1860S7-15.2", False),
        ("strand_area=140 mm2", "strand=0.5 in", False),
        ("strand_area=140 mm2", "strand=15.2", True),
    ],
)
@pytest.mark.parametrize("in_job_file", [False, True])
def test_another_strand_size_on_the_log_is_for_review(job, designed, logged, agree, in_job_file):
    (column, value), (log_column, log_value) = designed.split("="), logged.split("=")
    in_job_file &= column != "strands"  # job.toml keeps only the count of a type
    defaults = 'design_elongation = "100 mm"\n' + (f'{column} = "{value}"' if in_job_file else "")
    tendons = "tendon\nT" if in_job_file else f"tendon,{column}\nT,{value}"
    folder = job("", defaults, tendons=tendons, log=f"tendon,{log_column},elongation [mm]\nT,{log_value},100")
    tendon = stated("check", folder)["T"]
    assert tendon["verdict"] == ("pass" if agree else "review")
    assert (Like("bad_cell.other_strand_size") in within(tendon.findings)) != agree
