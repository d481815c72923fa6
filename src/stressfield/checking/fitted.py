"""Judging with fitted coefficients, which may explain a short pull but do not give the force back."""

from dataclasses import replace

import numpy as np

from stressfield.checking.transmission import check_saved_transmission
from stressfield.checking.unknowns import Alternative
from stressfield.checking.verdicts import PASS, Judgement, judge, prepare, verdicts_of
from stressfield.errors import JobError, some_of
from stressfield.findings import Assumption, Outcomes, Statement, assumed, findings_where, notes_where, say
from stressfield.job.coefficients import READING, TYPICAL, Coefficients, SystemCoefficients
from stressfield.prediction.case import Case
from stressfield.prediction.jack_loss import Share, share_as_pulled
from stressfield.prediction.model import Model


def judge_with(coefficients: Coefficients, design: Judgement) -> Judgement:
    """Judge again the records that `design` judged on the design's coefficients."""
    job = design.case.job
    if not coefficients.by_system.keys() & set(job.tendons.system):
        raise JobError(
            f"{coefficients.source} has no coefficients for this job's systems. It is for: "
            f"{some_of(name or '(no system)' for name in coefficients.by_system)}. Give the tendons that system."
        )
    result = _judge_on(coefficients, design.case)
    case = result.case.plus(
        _check_approval(coefficients, design, result),
        _check_assumptions(coefficients, design, result),
        check_saved_transmission(coefficients, result.case),
    )
    return replace(result, case=case, verdict=verdicts_of(case))


def _judge_on(coefficients: Coefficients, design: Case) -> Judgement:
    model, c = _fitted(coefficients, design)
    alternatives = []
    if any(system.limits for system in coefficients.by_system.values()):
        at_limits, c_at_limits = _fitted(coefficients.at_limits(), design)
        alternatives.append(Alternative("design_ruled_out", at_limits, c_at_limits.used))
    return judge(prepare(design.job, design.rule, design.reduction, model, c, design.figures, alternatives))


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


def _check_assumptions(coefficients: Coefficients, design: Judgement, fitted: Judgement) -> Outcomes:
    """An assumption can make the friction too high, and that excuses a short pull."""
    case, system = fitted.case, fitted.case.job.tendons.system
    taken = {name: _assumptions_of(each) for name, each in coefficients.by_system.items() if each.assumed}
    if not taken:
        return
    for name, statements in taken.items():
        judged_on_it = case.judged & case.model.fitted & (system == name)
        yield from (Assumption(each, np.flatnonzero(judged_on_it)) for each in statements)
    without = _judge_on(coefficients.without_assumptions(), design.case)
    only_assumed = (fitted.verdict == PASS) & (without.verdict != PASS)
    approver = case.job.settings.assumptions_approved_by

    def statement(tendon: int) -> Statement:
        key = "assumed_only.approved" if approver else "assumed_only.not_approved"
        # In a group, a tendon of another system may depend on them too.
        own = taken.get(system[tendon]) or tuple(each for statements in taken.values() for each in statements)
        return say(key, assumptions=own, approver=approver)

    yield from (notes_where if approver else findings_where)(only_assumed, statement)


def _assumptions_of(system: SystemCoefficients) -> tuple[Statement, ...]:
    keys = {
        "c": "calibration_assumes.c",
        "wobble": "calibration_assumes.wobble",
        READING: "calibration_assumes.reading",
        TYPICAL: "calibration_assumes.typical",
    }
    return tuple(say(keys[name], value=value) for name, value in system.assumed.items())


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
