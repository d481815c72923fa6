"""Judging with fitted coefficients, which may explain a short pull but do not give the force back."""

from dataclasses import replace

import numpy as np

from stressfield.checking.unknowns import Alternative, in_doubt
from stressfield.checking.verdicts import PASS, REVIEW, Judgement, judge
from stressfield.errors import JobError, some_of
from stressfield.job.coefficients import Coefficients
from stressfield.prediction.jack_loss import share_as_pulled
from stressfield.prediction.model import Model
from stressfield.units.display import percent


def judge_with(coefficients: Coefficients, design: Judgement) -> Judgement:
    job, reduction = design.case.job, design.case.reduction
    tendons, runs = job.tendons, reduction.pulls.runs
    if not coefficients.by_system.keys() & set(tendons.system):
        raise JobError(
            f"{coefficients.source} has no coefficients for this job's systems. It is for: "
            f"{some_of(name or '(no system)' for name in coefficients.by_system)}. Give the tendons that system."
        )
    result, *lossier = _judge_each_way(coefficients, design)
    ledger, judged, model = result.case.ledger, result.case.judged, result.case.model
    doubts = []
    for other in lossier:
        ledger.assume(
            "The jack's table may already hold part of the fitted jack loss, so the record is judged both ways.",
            other.case.figures.c != result.case.figures.c,
            runs.tendon,
        )
        cause = (
            "by how much of the fitted jack loss the jack's table already holds. Give ram_area beside its certificate"
        )
        doubts.append(Alternative("jack_loss_unclear", other.verdict, cause))
    if any(system.limits for system in coefficients.by_system.values()):
        cause = "by whether a coefficient that is not determined has its design value or the most that the tests allow"
        at_limits = _judge_each_way(coefficients.at_limits(), design)[0]
        doubts.append(Alternative("design_ruled_out", at_limits.verdict, f"{cause}. Fix it with --fix"))
    doubtful = in_doubt(result.verdict, doubts, ledger)

    only_fitted = (result.verdict == PASS) & (design.verdict != PASS)
    approver = job.settings.coefficients_approved_by

    def message(tendon: int) -> str:
        return f"Passes only on the fitted coefficients. {_shortfall(design, result, tendon)}"

    if approver:
        ledger.note(only_fitted, lambda tendon: f"{message(tendon)} They are approved by {approver}.")
    else:
        ledger.find(
            "fitted_only",
            only_fitted,
            lambda tendon: (
                f"{message(tendon)} Once the designer accepts that, set coefficients_approved_by in job.toml."
            ),
        )
        doubtful |= only_fitted
    own_evidence = coefficients.fitted_to(tendons)
    ledger.assume(
        "The design coefficients are kept, as the fit used these tendons' own elongations.", judged & own_evidence
    )
    ledger.assume(
        "The design figures are kept, for want of a shape or of fitted coefficients for the system.",
        judged & ~model.fitted & ~own_evidence,
    )
    return replace(result, verdict=np.where(doubtful, REVIEW, result.verdict))


def _judge_each_way(coefficients: Coefficients, design: Judgement) -> list[Judgement]:
    """With the least jack loss that may apply; and again with the most, if that differs."""
    job, rule, reduction, figures = design.case.job, design.case.rule, design.case.reduction, design.case.figures
    model = Model.of(job, ~reduction.ledger.blocked, coefficients)
    fitted = model.fitted[reduction.pulls.runs.tendon]
    most, least = (np.where(fitted, c, figures.c) for c in share_as_pulled(job, reduction, coefficients))
    return [
        judge(job, rule, reduction, model, c, figures) for c in ((most, least) if (most != least).any() else (most,))
    ]


def _shortfall(design: Judgement, fitted: Judgement, tendon: int) -> str:
    show, figures = fitted.case.job.display, fitted.case.figures
    force = figures.mean_force[tendon]
    # Without design coefficients, the drawing's elongation still shows the mean force that was meant.
    meant = design.case.figures.mean_force[tendon]
    if np.isnan(meant):
        meant = force * design.case.figures.predicted[tendon] / figures.predicted[tendon]
    if np.isnan(meant):
        return f"Its mean force is {show('force', force)}, and the job has no design figure to compare that with."
    return (
        f"Its mean force is {show('force', force)}, {percent(abs(force / meant - 1))} "
        f"{'below' if force < meant else 'above'} the design's {show('force', meant)}."
    )
