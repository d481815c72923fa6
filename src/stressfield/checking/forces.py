"""Was the force the one called for, and no higher than the steel may take?"""

import numpy as np

from stressfield.arrays import FloatArray, any_of, indices, known, largest_of, otherwise, ratio
from stressfield.findings import Finding, Outcomes, assumed, findings_where, not_checked, say
from stressfield.job.log import LIFTOFF, LOAD
from stressfield.job.rules import ROUNDING, Rule
from stressfield.job.tendons import ENDS, Tendons
from stressfield.prediction.case import Case
from stressfield.prediction.limits import force_limit

_OVER_PULL = 1.01


def check_force(case: Case) -> Outcomes:
    """Each end's force and pressure against those called for. A tendon between stages is not yet asked for them."""
    tendons, figures, runs = case.job.tendons, case.figures, case.reduction.pulls.runs
    end, factor = 2 * runs.tendon + runs.end, tendons.factor_at(runs.tendon, runs.end)
    at_top, is_due = runs.final == figures.force_reached, np.isnan(case.stage_reached)
    logged = any_of(end, at_top & runs.force_logged, 2 * len(tendons))[end]
    reached, target = _pressures(case)
    off = ratio(reached, target) - 1
    for index in indices((np.abs(off) > case.rule.force_tolerance + ROUNDING) & is_due.repeat(2)):
        values = {"end": ENDS[index % 2], "reached": reached[index], "target": target[index], "off": off[index]}
        yield Finding(index // 2, say("force_low.gauge" if off[index] < 0 else "force_high.gauge", **values))

    none_called = np.isnan(tendons.jack_force[runs.tendon])
    yield not_checked("force", (~logged | none_called) & ~known(off)[end], runs.tendon)
    yield assumed("force_as_called", ~logged & is_due[runs.tendon], runs.tendon)
    yield assumed("judged_at_the_peak", figures.force_called > tendons.jack_force[runs.tendon] * factor, runs.tendon)
    peak, overstress = largest_of(end, runs.peak, 2 * len(tendons))[end], tendons.overstress_force[runs.tendon] * factor
    for force, called in ((figures.force_reached, figures.force_called), (peak, overstress)):
        off = force / called - 1
        for pull in indices(
            logged & at_top & is_due[runs.tendon] & (np.abs(off) > case.rule.force_tolerance + ROUNDING)
        ):
            key = (
                "force_high.force"
                if off[pull] > 0
                else "force_low.highest_logged"
                if none_called[pull]
                else "force_low.force"
            )
            values = {"end": ENDS[runs.end[pull]], "reached": force[pull], "called": called[pull], "off": off[pull]}
            yield Finding(runs.tendon[pull], say(key, **values))


def _pressures(case: Case) -> tuple[FloatArray, FloatArray]:
    """Each end's highest pressure, and the one that its sheet calls for."""
    log, count = case.job.log, 2 * len(case.job.tendons)
    rows = case.reduction.standing[log.stage[case.reduction.standing] == LOAD]
    end = 2 * log.tendon[rows] + log.end[rows] % 2
    return largest_of(end, log.pressure[rows], count), largest_of(end, log.target_pressure[rows], count)


def allowed_force(tendons: Tendons, rule: Rule) -> FloatArray:
    """NaN where the rule's stress limit is not known."""
    limit = force_limit(tendons, rule.jacking_limit)
    return _OVER_PULL * np.maximum(otherwise(tendons.highest_force, 0.0), limit) * (1 + ROUNDING)


def check_stress(case: Case) -> Outcomes:
    """Every row counts, even from before the tendon was let down: the steel remembers."""
    tendons, log, source = case.job.tendons, case.job.log, case.rule.jacking_limit.source
    force = np.where(log.stage == LIFTOFF, np.nan, case.reduction.gauges.force)
    highest = largest_of(log.tendon, force, len(tendons))
    limit = force_limit(tendons, case.rule.jacking_limit)
    yield not_checked("stress_limit", np.isnan(highest + limit))
    yield from findings_where(
        (highest > allowed_force(tendons, case.rule))[log.tendon] & (force == highest[log.tendon]),
        lambda row: say(
            "overstressed", log.cells.where(row), force=force[row], limit=limit[log.tendon[row]], source=source
        ),
        log.tendon,
    )
