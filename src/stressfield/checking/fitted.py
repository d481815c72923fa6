"""Judging with fitted coefficients, which may explain a short pull but do not give the force back."""

from dataclasses import replace

import numpy as np

from stressfield.checking.unknowns import Alternative
from stressfield.checking.verdicts import PASS, Judgement, judge, prepare, verdicts_of
from stressfield.errors import JobError, some_of
from stressfield.findings import Outcomes, Statement, assumed, findings_where, notes_where, say
from stressfield.job.coefficients import Coefficients
from stressfield.prediction.case import Case
from stressfield.prediction.jack_loss import Share, share_as_pulled
from stressfield.prediction.model import Model


def judge_with(coefficients: Coefficients, design: Judgement) -> Judgement:
    """Judge again the records that `design` judged on the design's coefficients."""
    job, rule, reduction = design.case.job, design.case.rule, design.case.reduction
    if not coefficients.by_system.keys() & set(job.tendons.system):
        raise JobError(
            f"{coefficients.source} has no coefficients for this job's systems. It is for: "
            f"{some_of(name or '(no system)' for name in coefficients.by_system)}. Give the tendons that system."
        )
    model, c = _fitted(coefficients, design.case)
    alternatives = []
    if any(system.limits for system in coefficients.by_system.values()):
        at_limits, c_at_limits = _fitted(coefficients.at_limits(), design.case)
        alternatives.append(Alternative("design_ruled_out", at_limits, c_at_limits.used))
    result = judge(prepare(job, rule, reduction, model, c, design.case.figures, alternatives))
    case = result.case.plus(_check_approval(coefficients, design, result))
    return replace(result, case=case, verdict=verdicts_of(case))


def _fitted(coefficients: Coefficients, design: Case) -> tuple[Model, Share]:
    job, reduction = design.job, design.reduction
    model = Model.of(job, ~reduction.findings.blocked, coefficients)
    is_fitted = model.fitted[reduction.pulls.runs.tendon]
    shares = zip(share_as_pulled(job, reduction, coefficients), share_as_pulled(job, reduction), strict=True)
    return model, Share(*(np.where(is_fitted, fitted, designed) for fitted, designed in shares))


def _check_approval(coefficients: Coefficients, design: Judgement, fitted: Judgement) -> Outcomes:
    case, approver = fitted.case, fitted.case.job.settings.coefficients_approved_by
    only_fitted = (fitted.verdict == PASS) & (design.verdict != PASS)

    def statement(tendon: int) -> Statement:
        key = "fitted_only.approved" if approver else "fitted_only.not_approved"
        return say(key, shortfall=_shortfall(design.case, case, tendon), approver=approver)

    yield from (notes_where if approver else findings_where)(only_fitted, statement)
    own_evidence = coefficients.fitted_to(case.job.tendons)
    yield assumed("fitted_to_itself", case.judged & own_evidence)
    yield assumed("not_fitted", case.judged & ~case.model.fitted & ~own_evidence)


def _shortfall(design: Case, fitted: Case, tendon: int) -> Statement:
    force = fitted.figures.mean_force[tendon]
    # Without design coefficients, the drawing's elongation still shows the mean force that was meant.
    meant = design.figures.mean_force[tendon]
    if np.isnan(meant):
        meant = force * design.figures.predicted[tendon] / fitted.figures.predicted[tendon]
    if np.isnan(meant):
        return say("mean_force.no_design", force=force)
    key = "mean_force.below" if force < meant else "mean_force.above"
    return say(key, force=force, size=abs(force / meant - 1), design=meant)
