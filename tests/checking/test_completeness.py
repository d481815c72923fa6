"""What is said of a record that lacks an end, has one too many, or has no figure."""

import pytest

from tests.support.jobs import STEEL, STRAIGHT, by_name, outcome
from tests.support.statements import Like, stated

ENDS = "tendon,end,elongation [mm]\n"


@pytest.mark.parametrize(
    ("log", "missing", "hint"),
    [(ENDS + "T,A,50", "B", False), (ENDS + "T,B,50", "A", False), ("tendon,elongation [mm]\nT,100", "B", True)],
)
def test_the_missing_end_is_named_and_a_figure_with_no_end_may_be_the_total(job, log, missing, hint):
    tendon = stated("check", job(defaults=STRAIGHT + 'ends = "A then B"', log=log))["T"]
    key = "missing_end.perhaps_a_total" if hint else "missing_end.scheduled"
    assert [each for each in tendon.findings if each.code == "missing_end"] == [
        Like(key, end=missing, scheduled="A then B")
    ]


def test_an_extra_end_and_a_tendon_pulled_unlike_its_twins_get_a_note(job):
    tendons = "tendon,ends,length [m]\nextra,A,20\ncalled,both,20\nsingle,,20\nlonger,,20.1\nplain,A,20"
    log = ENDS + "extra,A,100\nextra,B,0\ncalled,A,50\ncalled,B,50\nsingle,A,100\nlonger,A,100\nplain,A,100"
    found = stated("check", job(defaults=STRAIGHT, tendons=tendons, log=log))
    assert {outcome(each) for each in found.values()} == {("pass",)}
    assert {name: each.notes for name, each in found.items() if each.notes} == {
        "extra": [Like("extra_end.allowed_for")],
        "single": [Like("one_end_unlike_others", others=("extra", "called"))],
    }
    assert [name for name, each in found.items() if "ends" in each["not_checked"]] == ["single", "longer"]


def test_an_empty_row_for_an_end_that_the_schedule_does_not_call_for_is_no_fault(job):
    folder = job(defaults=STEEL + 'design_elongation = "100 mm"\nends = "A"', log=ENDS + "T,A,100\nT,B,")
    assert outcome(by_name("check", folder)["T"]) == ("pass",)


def test_a_figure_that_the_seating_uses_up_judges_nothing(job):
    defaults = STRAIGHT.replace("20 m", "1 m") + 'seating = "6 mm"\nelongation_basis = "after seating"'
    tendon = stated("check", job(defaults=defaults, log=ENDS + "T,A,1"))["T"]
    assert outcome(tendon) == ("review", "no_figure") and tendon.findings == [Like("no_figure.less_than_seating")]
