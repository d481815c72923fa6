"""Can the two ends have shared the elongation as the record says?"""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known, otherwise, ratio
from stressfield.diagnosis.trials import SHARE_AT_B, Trial, measured_share_at_b, run_trials
from stressfield.findings import Outcomes, Statement, findings_where, not_checked, notes_where, say
from stressfield.job.log import END_B
from stressfield.job.rules import ROUNDING
from stressfield.prediction.case import Case
from stressfield.prediction.seated import with_drawn_friction
from stressfield.prediction.step_limits import BELIEVABLE_FRICTION
from stressfield.reduction.two_jacks import MOST_LEAD

_ANY_FRICTION = (0.05, 3.2)  # for a stand-in shape: μα + KL up to 0.8
_JACKS_DIFFER = 0.02  # of the force, where one end is pulled after the other
# Of the elongation, for friction that is not even along the duct, or whose place is not known at all.
_UNEVEN_IN_TURN, _UNEVEN_TOGETHER, _UNEVEN_WITH_NO_PROFILE = 0.01, 0.06, 0.15
_ANY_SEATING = 0.01  # m
_LOPSIDED = 0.15  # of the elongation, from the share that is expected


def check_split(case: Case) -> Outcomes:
    """A split is held only if friction and leading jacks cannot explain it. A lopsided one is noted."""
    share, together, has_shape = measured_share_at_b(case), case.together, case.model.has_shape
    # With no friction at all, two jacks can share the travel in any way.
    has_split = known(share) & ~(together & has_shape & (case.model.ducts.end.friction == 0))
    if not has_split.any():
        return
    possible = np.full((len(share), 2), np.nan)
    for among, frictions, lead, uneven in (
        (has_shape & together, BELIEVABLE_FRICTION, MOST_LEAD, _UNEVEN_TOGETHER),
        (has_shape & ~together, BELIEVABLE_FRICTION, _JACKS_DIFFER, _UNEVEN_IN_TURN),
        (~has_shape & ~together, _ANY_FRICTION, _JACKS_DIFFER, _UNEVEN_IN_TURN),
    ):
        possible[among & has_split] = _possible_shares(case, among & has_split, frictions, lead, uneven)
    # The less the friction, the more a lead moves the split, so the friction must be known.
    if (among := has_split & together & ~has_shape & known(case.job.tendons.length)).any():
        drawn = replace(case, model=with_drawn_friction(case).model)
        among &= drawn.model.has_shape
        possible[among] = _possible_shares(drawn, among, BELIEVABLE_FRICTION, MOST_LEAD, _UNEVEN_WITH_NO_PROFILE)

    measured, (low, high) = case.figures.measured, possible.T

    def statement(key: str, tendon: int, **values: float) -> Statement:
        at_b = share[tendon] * measured[tendon]
        return say(key, at_a=measured[tendon] - at_b, at_b=at_b, share=share[tendon], **values)

    def impossible(tendon: int) -> Statement:
        key = "split.together" if together[tendon] else "split.in_turn"
        return statement(key, tendon, low=low[tendon], high=high[tendon])

    cannot_be = (np.clip(share, 0, 1) < low) | (np.clip(share, 0, 1) > high)
    yield from findings_where(cannot_be, impossible)
    at_b = case.total(np.where(case.reduction.pulls.runs.end == END_B, case.figures.pull_predicted, 0.0))
    expected = ratio(at_b, case.figures.predicted)
    yield from notes_where(
        together & ~cannot_be & (np.abs(share - expected) > _LOPSIDED),
        lambda tendon: statement("lopsided", tendon, expected=expected[tendon]),
    )


def _possible_shares(
    case: Case, among: BoolArray, frictions: Sequence[float], lead: float, uneven: float
) -> FloatArray:
    """The least and the most of the elongation that end B may have, for those tendons."""
    own = np.flatnonzero(among)
    if not len(own):
        return np.zeros((0, 2))
    trials = [Trial(friction, end_b=1 + sign * lead) for friction in frictions for sign in (-1, 1)]
    shares, seating = run_trials(case, own, trials)[:, :, SHARE_AT_B], case.model.seating[own]
    unsure = 2 * case.division[own] + case.guessed[own]
    unsure += np.where(case.model.has_shape[own] & known(seating), 0.003, otherwise(seating, _ANY_SEATING))
    margin = uneven + unsure / case.figures.measured[own]
    return np.column_stack([shares.min(axis=1) - margin, shares.max(axis=1) + margin]).clip(0, 1)


def check_end_difference(case: Case) -> Outcomes:
    """A contract's limit on the difference between two ends that are pulled together."""
    rule, pulls = case.rule, case.reduction.pulls
    if isnan(rule.end_difference) and isnan(rule.end_difference_length):
        return
    at_b = case.total(np.where(pulls.runs.end == END_B, case.figures.pull_measured, 0.0))
    at_a = case.total(case.figures.pull_measured) - at_b
    allowed = np.fmin(rule.end_difference * (at_a + at_b), rule.end_difference_length)
    yield from findings_where(
        case.judged & case.together & (np.abs(at_a - at_b) > allowed + ROUNDING),
        lambda tendon: say("end_difference", at_a=at_a[tendon], at_b=at_b[tendon], allowed=allowed[tendon]),
    )
    yield not_checked("end_difference", pulls.is_total & (pulls.stage == 0), pulls.runs.tendon)
