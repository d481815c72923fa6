"""Simulated untidy sites through `check`."""

from collections import Counter

import stressfield
from sample_logs.untidy import Site
from tests.support.jobs import write_job


def tally(folder, seeds, length, ends, nominal, sound=40, faulty=15):
    """Counts of the tendons truly within 3 %, and those held; of the faulty ones, and those passed."""
    counts = Counter()
    for seed in seeds:
        site = Site(seed, length, ends, nominal, sound, faulty)
        result = stressfield.check(stressfield.load_job(write_job(folder, defaults=site.defaults, **site.tables())))
        for (fault, true), verdict in zip(site.truth.values(), result.verdict, strict=True):
            if fault:
                counts.update(faulty=1, passed=int(verdict == "pass"))
            elif abs(true) <= 0.03:
                counts.update(sound=1, held=int(verdict != "pass"))
    return counts
