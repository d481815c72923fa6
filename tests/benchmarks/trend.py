from dataclasses import replace

import numpy as np

from sample_logs.production import CONTINUOUS, GIRDER, SHORT, Production
from tests.support.production import trend_of

STEADY = {
    "30 m girders, 15 days": Production(),
    "6 days": Production(days=6),
    "60 days": Production(days=60, per_day=3),
    "one tendon a day": Production(days=20, per_day=1),
    "30 tendons a day, and 1.5 % of error by day": Production(days=10, per_day=30, day_error=0.015),
    "no shapes, and friction 1.4 times the design's": Production(has_shapes=False, friction=1.4),
    "short tendons and then long ones, with that friction": Production(
        shapes=SHORT, later_shapes=CONTINUOUS, friction=1.4
    ),
    "longer tendons each day, with that friction": Production(growth=2.0, friction=1.4),
    "three jacks in turn, 2 % apart": Production(jacks=(0.02, 0.0, -0.02)),
    "members of 4 days, with 1.5 % of error each": Production(days=20, member_days=4, member_error=0.015),
    "coils of 5 days, with 1.5 % of error each": Production(days=20, coil_days=5, coil_error=0.015),
    "one tendon in seven faulty": Production(faulty=0.15),
    "1 % of error by day, correlated 0.5 with the next day's": Production(days=20, day_error=0.01, carry_over=0.5),
}
# Errors that last for a week are much like a drift.
WANDERING = Production(days=20, day_error=0.01, carry_over=0.8)
DRIFTS = (0.1, 0.2, 0.3, 0.5, 1.0)
TENDONS = {"10 to 12 m, nearly straight": SHORT, "30 m girder": GIRDER, "60 to 80 m, continuous": CONTINUOUS}


def reports(folder, production, seeds):
    """The trends of those jobs in which a drift is reported."""
    trends = (trend_of(folder, production, seed) for seed in seeds)
    return [trend for trend in trends if trend and trend.drift]


def false_reports(folder, first_seed, count):
    print("| steady job | drift reported |\n| --- | --- |")
    found = []
    for row, (name, production) in enumerate({**STEADY, "the same, correlated 0.8": WANDERING}.items()):
        found.append(len(reports(folder, production, first_seed + row * count + np.arange(count))))
        print(f"| {name} | {100 * found[-1] / count:.1f} % |", flush=True)
    print(f"all but the last: {sum(found[:-1])} of {count * len(STEADY)}")


def detections(folder, first_seed, count):
    print(f"| tendons | {' | '.join(f'+{100 * drift:.0f} %' for drift in DRIFTS)} |\n|{' --- |' * (len(DRIFTS) + 1)}")
    covered = []
    for name, shapes in TENDONS.items():
        cells = []
        for drift in DRIFTS:
            gradual, rates = Production(shapes=shapes, drift=drift), []
            for production in (gradual, replace(gradual, step_at=0.5)):
                changes = [each.friction_change for each in reports(folder, production, first_seed + np.arange(count))]
                rates.append(f"{100 * sum(each.after > each.before for each in changes) / count:.0f}")
                covered += [each.low <= drift <= each.high for each in changes]
                first_seed += count
            cells.append(f"{' / '.join(rates)} %")
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
    print(f"the 95 % interval holds the true change in {100 * np.mean(covered):.0f} % of {len(covered)} reports")


def drifts(folder):
    """false reports in 400 steady jobs of each kind; gradual drifts / steps found in 100 jobs of 15 days"""
    false_reports(folder, 500_000, 400)
    detections(folder, 600_000, 100)
