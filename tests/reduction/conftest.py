import pytest

from tests.support.jobs import NO_GRIP, STRAIGHT
from tests.support.statements import stated


@pytest.fixture
def reduce(job):
    """T's result. It stands between other tendons, so that a figure taken from the wrong one shows."""

    def reduce(log, defaults=STRAIGHT, jacks=NO_GRIP, toml=""):
        others = "tendon,end,pull,elongation [mm]\nS,A,1,41\nS,B,1,37\nS,A,2,3\nU,B,1,77"
        folder = job(toml, defaults, tendons="tendon\nR\nS\nT\nU", log=log, logs__others=others, jacks=jacks)
        return stated("check", folder)["T"]

    return reduce
