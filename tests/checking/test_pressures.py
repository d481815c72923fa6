"""With no certificate, a pressure can still be compared with those that it should equal."""

import pytest

from tests.support.jobs import by_name, outcome


@pytest.fixture
def held(job):
    """The numbers of the tendons that are held. Each has its design elongation."""

    def held(columns, *rows, lengths=None):
        lengths = lengths or [100] * len(rows)
        lines = (f"{n},{mm},{mm},{row}\n" for n, (row, mm) in enumerate(zip(rows, lengths, strict=True), 1))
        found = by_name("check", job(log=f"tendon,design_elongation [mm],elongation [mm],{columns}\n{''.join(lines)}"))
        assert {outcome(each) for each in found.values()} <= {("pass",), ("review", "pressure_differs")}
        return [int(name) for name, each in found.items() if each["verdict"] == "review"]

    return held


FORCE = "jack,jack_force [kN],pressure [bar]"


def test_one_force_on_one_jack_needs_one_pressure(held):
    assert held(FORCE, "J,900,400", "J,900,410", "J,900,390", "J,900,360", "J,900,360") == [4, 5]
    assert held(FORCE, "J,900,400", "J,900,200") == [1, 2]
    assert held(FORCE, "J,900,400", "J,900,400", "K,900,200", "J,450,200") == []


def test_a_force_written_beside_the_pressure_does_not_excuse_it(held):
    assert held("jack,force [kN],pressure [bar]", "J,900,400", "J,900,400", "J,900,200", "J,450,200") == [3]


def test_tendons_of_other_sizes_are_not_compared(held):
    columns = "jack,strands,pressure [bar]"
    assert held(columns, "J,19,400", "J,19,405", "J,19,398", "J,12,250") == []
    assert held(columns, "J,19,400", "J,19,405", "J,19,398", "J,19,250") == [4]


def test_with_nothing_stated_a_lone_pressure_is_held(held):
    assert held("pressure [bar]", 400, 400, 200, 400, 520) == [3, 5]
    assert held("pressure [bar]", 400, 400, 250, 400, 250) == []
    assert held("pressure [bar]", 400, 400, 400, 400, 250, lengths=range(100, 105)) == [5]
    assert held("pressure [bar]", 400, 400, 330, 400, lengths=range(100, 104)) == [3]


def test_a_pressure_that_meets_its_target_is_not_held(held):
    assert held("jack,pressure [bar],target_pressure [bar]", "J,400,400", "J,400,400", "J,250,250") == []


@pytest.mark.parametrize(
    ("jacks", "at_b", "expected"),
    [
        ("JJ", [380], []),
        ("JJ", [360], ["T0"]),
        ("JK", [360], []),
        ("JK", [200], ["T0"]),
        ("JK", [280, 280, 282], []),
        ("JJ", [200, 200, 200], ["T0", "T1", "T2"]),
        (("", ""), [200, 200, 200], ["T0", "T1", "T2"]),
    ],
)
def test_the_two_ends_must_agree_as_far_as_their_jacks_can(job, jacks, at_b, expected):
    rows = "".join(f"T{n},100,A,{jacks[0]},400,50\nT{n},100,B,{jacks[1]},{each},50\n" for n, each in enumerate(at_b))
    found = by_name("check", job(log=f"tendon,design_elongation [mm],end,jack,pressure [bar],elongation [mm]\n{rows}"))
    assert [name for name, each in found.items() if outcome(each) != ("pass",)] == expected


def test_one_strand_is_compared_with_the_others(job):
    rows = "".join(f"T,100,{n},{pressure},100\n" for n, pressure in enumerate((400, 400, 300, 400), 1))
    log = f"tendon,design_elongation [mm],strand_number,pressure [bar],elongation [mm]\n{rows}"
    assert outcome(by_name("check", job(log=log))["T"]) == ("review", "pressure_differs")
