"""Judge a job's records."""

from stressfield.checking.fitted import judge_with
from stressfield.checking.result import CheckResult
from stressfield.checking.verdicts import FAIL, REVIEW, judge, prepare
from stressfield.diagnosis.causes import Diagnoser
from stressfield.errors import NoRecordError
from stressfield.job.coefficients import Coefficients
from stressfield.job.job import Job
from stressfield.job.rules import choose_rule, with_tolerance
from stressfield.prediction.jack_loss import share_as_pulled
from stressfield.prediction.limits import schedule_warnings
from stressfield.prediction.model import Model
from stressfield.reduction.pulls import reduce_log


def check(
    job: Job, *, spec: str | None = None, tolerance: float | None = None, calibration: Coefficients | None = None
) -> CheckResult:
    """Give every tendon a verdict.

    `spec` names a rule in place of the job's, and `tolerance`, in per cent, replaces the rule's band.
    With a `calibration`, tendons that have a shape are judged on its coefficients.
    """
    rule, warnings = choose_rule(job.settings.spec, job.settings.contract, spec)
    if tolerance is not None:
        rule = with_tolerance(rule, tolerance)
    reduction = reduce_log(job, rule.measured_from)
    if not (reduction.recorded.any() or reduction.findings.notes):
        raise NoRecordError(
            "There is no record to check. Put the readings in log.csv or in logs/, or name a log after the job.",
            *(f"Not read: {unread}" for unread in job.unread),
        )
    model = Model.of(job, ~reduction.findings.blocked)
    design = judge(prepare(job, rule, reduction, model, share_as_pulled(job, reduction)))
    result = design if calibration is None else judge_with(calibration, design)
    warnings += schedule_warnings(job, rule, model, design.case.figures.called.lines[-1])
    design_verdict = None if calibration is None else design.verdict
    diagnoser = Diagnoser(result.case, result.lines, (result.verdict == FAIL) | (result.verdict == REVIEW))
    return CheckResult(
        result.case,
        result.verdict,
        design_verdict,
        result.groups,
        tuple(warnings),
        calibration,
        diagnoser,
        spec,
        tolerance,
        result.liftoffs,
    )
