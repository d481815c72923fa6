"""Simulated friction campaigns through `calibrate`."""

import numpy as np

import stressfield
from sample_logs.simulator import CAMPAIGN, CAMPAIGN_DEFAULTS
from tests.support.jobs import write_job


def campaign_job(folder, campaign, seed=0, shapes=CAMPAIGN, defaults=CAMPAIGN_DEFAULTS):
    return write_job(folder, defaults=defaults, **campaign.tables(seed, shapes))


def study(folder, campaign, seeds):
    """For μ, K and c: how often the interval held the truth, and its median half-width over the truth.

    One that is not determined counts as a miss.
    """
    runs = [
        stressfield.calibrate(stressfield.load_job(campaign_job(folder, campaign, seed))).systems[0].estimates
        for seed in seeds
    ]
    results = {}
    for name in ("mu", "wobble", "c"):
        truth = getattr(campaign, name)
        low, high = np.array([(run[name].low, run[name].high) for run in runs]).T
        results[name] = np.mean((low <= truth) & (truth <= high)), np.nanmedian(high - low) / 2 / truth
    return results


def laboratory_study(folder, laboratory, count, seeds):
    """How often μ's interval held the truth, its median half-width, and how often the repeat-readings one held it.

    The answer is μ, or else μ at the design K. A test that gives neither counts as a miss.
    """
    rows = []
    for seed in seeds:
        job = stressfield.load_job(write_job(folder, **laboratory.tables(seed, count)))
        friction = stressfield.calibrate(job).systems[0].friction
        mu = friction.at_design_wobble.mu if friction.at_design_wobble else friction.estimates["mu"]
        rows.append((mu.low, mu.high, *(mu.repeat_readings or (np.nan, np.nan))))
    low, high, repeat_low, repeat_high = np.array(rows).T / laboratory.mu
    held, by_repeats = (np.mean((a <= 1) & (b >= 1)) for a, b in ((low, high), (repeat_low, repeat_high)))
    return held, np.nanmedian(high - low) / 2, by_repeats
