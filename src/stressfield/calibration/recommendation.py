"""What the designer is advised to do with a calibration: one sentence on the coefficients, and one on their effect."""

from math import isnan

import numpy as np

from stressfield.calibration.comparison import Comparison, Span
from stressfield.calibration.estimates import FITTED, NOT_DETERMINED, Estimate
from stressfield.calibration.result import Friction
from stressfield.findings import Statement, say


def recommend(friction: Friction, comparison: Comparison) -> tuple[Statement, ...]:
    """Empty for a system that has only seatings."""
    if not friction.has_data:
        return ()
    mu, wobble = friction.estimates["mu"], friction.estimates["wobble"]
    if friction.at_design_wobble:
        values = say(
            "coefficients.at_design_wobble",
            mu=friction.at_design_wobble.mu.value,
            wobble=friction.at_design_wobble.wobble,
        )
    elif NOT_DETERMINED not in (mu.status, wobble.status):
        values = say("coefficients.both", mu=mu.value, wobble=wobble.value)
    elif mu.status != NOT_DETERMINED:
        values = say("coefficients.mu", mu=mu.value)
    elif wobble.status != NOT_DETERMINED:
        values = say("coefficients.wobble", wobble=wobble.value)
    else:
        return say("recommend.no_result"), say("recommend.no_effect")
    return _on_the_coefficients(friction, comparison, values), _on_the_effect(friction, comparison)


def _on_the_coefficients(friction: Friction, comparison: Comparison, values: Statement) -> Statement:
    """μ and K are each less certain than their sum, so the sum is what is compared with the design."""
    against, c = friction.against_design, friction.estimates["c"]
    if names := tuple(each.tendon for each in friction.tested if each.stands_apart):
        return say("recommend.find_the_cause", values=values, names=names)
    differing = [name for name in ("mu", "wobble", "c") if _differs(friction.estimates[name], comparison.design[name])]
    values = say("coefficients.with_c", values=values, c=c.value) if "c" in differing else values
    if against is None:
        return say("recommend.no_design", values=values)
    if not against.low <= 1 <= against.high:
        key = "recommend.higher" if against.value > 1 else "recommend.lower"
        return say(key, values=values, size=abs(against.value - 1))
    is_sound = not (differing or any(each.is_far_below_design for each in friction.tested))
    return say("recommend.keep" if is_sound else "recommend.partly_differs", values=values)


def _differs(estimate: Estimate, design: Span) -> bool:
    return estimate.status == FITTED and (estimate.high < design[0] or estimate.low > design[1])


def _on_the_effect(friction: Friction, comparison: Comparison) -> Statement:
    effects = comparison.effects
    if comparison.tendons:
        return say("recommend.effect", elongation=_change(effects["elongation"]), force=_change(effects["least force"]))
    if not np.isnan(comparison.before_seating["elongation"]).any():
        key = "recommend.effect_before_seating" if comparison.has_design_friction else "recommend.effect_of_friction"
        spans = comparison.before_seating
        return say(key, elongation=_change(spans["elongation"]), force=_change(spans["least force"]))
    return say("recommend.effect_not_known")


def _change(span: Span) -> Statement:
    low, high = span
    is_one = isnan(low) or round(low, 3) == round(high, 3)
    return say("change.one" if is_one else "change.range", low=low, high=high)
