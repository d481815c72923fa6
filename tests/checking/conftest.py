import pytest

from tests.support.statements import stated


@pytest.fixture
def verdict_of(job):
    """T's result. It stands between other tendons, so that a value taken from the wrong one shows."""

    def verdict_of(log, defaults="", toml="", tendons="tendon\nR\nS\nT\nU", **tables):
        others = "tendon,elongation [mm]\nS,41\nU,77"
        return stated("check", job(toml, defaults, tendons=tendons, log=log, logs__others=others, **tables))["T"]

    return verdict_of
