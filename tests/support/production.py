"""Simulated production through `check`."""

import stressfield
from tests.support.jobs import write_job


def trend_of(folder, production, seed):
    return stressfield.check(stressfield.load_job(write_job(folder, **production.job(seed)))).diagnoser.trend
