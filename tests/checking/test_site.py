from datetime import date

import pytest

from tests.support.jobs import STRAIGHT, by_name, outcome
from tests.support.statements import Like, stated

LOG = "tendon,end,jack,date,elongation [mm]\n"


@pytest.mark.parametrize(
    ("period", "last", "after"),
    [
        ("1 year", "2021-03-31", "2021-04-01"),
        ("11 months", "2021-02-28", "2021-03-01"),
        ("30 d", "2020-04-30", "2020-05-01"),
    ],
)
def test_a_calibration_lasts_from_its_own_day_to_the_last_of_its_period(job, period, last, after):
    rows = (f"T{at},A,J1,{day},100" for at, day in enumerate(("2020-03-30", "2020-03-31", last, after)))
    folder = job(
        f'calibration_valid = "{period}"', STRAIGHT, log=LOG + "\n".join(rows), jacks="jack,calibrated\nJ1,2020-03-31"
    )
    early, first, final, late = stated("check", folder).values()
    assert [outcome(first), outcome(final)] == [("pass",)] * 2
    assert Like("calibration_age.afterwards", jack="J1") in early.findings
    last_day = (date.fromisoformat(last) - date(1970, 1, 1)).days
    assert Like("calibration_age.too_old", jack="J1", last=last_day) in late.findings


def test_the_calibration_is_checked_only_if_it_is_known_at_each_end(job):
    rows = (f"{name},A,{a},2020-04-01,50\n{name},B,{b},2020-04-01,50\n" for name, a, b in ("TJJ", "UJK", "VKJ", "WJJ"))
    folder = job(defaults=STRAIGHT, log=LOG + "".join(rows), jacks="jack,calibrated\nJ,2020-03-31\nK,")
    assert ["calibration_age" in each["not_checked"] for each in by_name("check", folder).values()] == [
        False,
        True,
        True,
        False,
    ]
