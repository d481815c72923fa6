"""A check as JSON."""

from stressfield.checking.liftoff import LiftOff
from stressfield.checking.result import Strand
from stressfield.diagnosis.causes import Cause, Diagnosis, Force
from stressfield.diagnosis.patterns import Pattern
from stressfield.diagnosis.trend.result import Trend
from stressfield.job.log import day_to_date
from stressfield.job.tendons import ENDS
from stressfield.reporting.catalogue import SENTENCES, sentences
from stressfield.reporting.documents.questions import question_document
from stressfield.reporting.documents.values import Document, findings_of, number, numbers
from stressfield.signoff.status import Status
from stressfield.units.display import Display


def check_document(status: Status, only: int | None = None) -> Document:
    """With `only`, the list of tendons holds just that one."""
    result = status.result
    case, ends = result.case, result.ends
    job, rule, show = case.job, case.rule, case.job.display
    predicted, measured = numbers(result.predicted, 1e3), numbers(case.figures.measured, 1e3)
    deviation, limits = numbers(result.deviation, 100), numbers(case.limits(result.predicted), 1e3)
    end_values = {
        "jack_force_kN": numbers(ends.jack_force, 1e-3),
        "predicted_mm": numbers(ends.predicted, 1e3),
        "measured_mm": numbers(ends.measured, 1e3),
        "seating_mm": numbers(ends.seating, 1e3),
    }
    pulled, shown = ends.pulled.tolist(), range(len(job.tendons)) if only is None else [only]
    stage = numbers(case.stage_reached, 100)
    diagnoses = result.diagnoser.diagnose(shown)
    not_checked = {check: on.tolist() for check, on in result.not_checked.items()}

    def tendon(at: int) -> Document:
        return {
            "tendon": job.tendons.name[at],
            "member": job.tendons.member[at] or None,
            "verdict": result.verdict[at],
            "design_verdict": None if result.design_verdict is None else result.design_verdict[at],
            "predicted_mm": predicted[at],
            "measured_mm": measured[at],
            "deviation_pct": deviation[at],
            "low_mm": limits[at][0],
            "high_mm": limits[at][1],
            "stage_reached_pct": stage[at],
            "ends": {
                name: {key: values[at][end] for key, values in end_values.items()}
                for end, name in enumerate(ENDS)
                if pulled[at][end]
            },
            "strands": [_strand(each) for each in result.strands.get(at, ())],
            "findings": findings_of(case.findings, at, show),
            **_diagnosis(diagnoses.get(at), show),
            "liftoffs": [_liftoff(each) for each in result.liftoffs.get(at, ())],
            "notes": sentences(case.findings.notes.get(at, ()), show),
            "remarks": result.remarks.get(at, []),
            "not_checked": [check for check, on in not_checked.items() if on[at]],
            "signed": status.signed[at],
            "decision": status.decision[at] or None,
        }

    return {
        "job": job.settings.name,
        "rule": {
            "spec": rule.name,
            "source": rule.source,
            "status": rule.status,
            "limits": rule.describe(job.display),
            "overrides": list(rule.overrides),
        },
        "summary": result.summary,
        "tendons": [tendon(at) for at in shown],
        "groups": [
            {"member": group.member or None, "deviation_pct": number(group.deviation, 100), "verdict": group.verdict}
            for group in result.groups
        ],
        "patterns": [_pattern(pattern) for pattern in result.diagnoser.patterns],
        "trend": _trend(result.diagnoser.trend),
        "observations": sentences(result.diagnoser.observations, show),
        "assumptions": sentences(result.assumptions, show),
        "warnings": [*sentences(result.warnings, show), *status.verification.book.damage],
        "questions": [question_document(each, job.tendons.name.tolist()) for each in job.questions],
        "read_as": list(job.read_as),
        "not_read": list(job.unread),
    }


def _strand(strand: Strand) -> Document:
    return {
        "number": strand.number,
        "measured_mm": number(strand.measured, 1e3),
        "deviation_pct": number(strand.deviation, 100),
    }


def _force(force: Force | None) -> Document | None:
    if force is None:
        return None
    return {
        **{f"{name}_kN": number(getattr(force, name), 1e-3) for name in ("anchor", "mean", "least")},
        "mean_against_design_pct": number(force.mean_against_design, 100),
    }


def _cause(cause: Cause, show: Display) -> Document:
    words = {name: " ".join(sentences(getattr(cause, name), show)) for name in ("evidence", "next_step")}
    return {**cause._asdict(), **words, "force": _force(cause.force)}


def _diagnosis(diagnosis: Diagnosis | None, show: Display) -> Document:
    if diagnosis is None:
        return {"causes": [], "force": None}
    forces = {"as_designed": _force(diagnosis.as_designed), "as_logged": _force(diagnosis.as_logged)}
    return {
        "causes": [_cause(cause, show) for cause in diagnosis.causes],
        "force": forces if diagnosis.as_logged else None,
    }


def _pattern(pattern: Pattern) -> Document:
    return {
        "by": pattern.by,
        "value": pattern.value or None,
        **{
            f"{name}_pct": number(getattr(pattern, name), 100)
            for name in ("bias", "low", "high", "mean", "others_mean")
        },
        "tendons": len(pattern.tendons),
        "cannot_part_from": [{"by": by, "value": value} for by, value in pattern.cannot_part_from],
    }


def _trend(trend: Trend | None) -> Document | None:
    if trend is None:
        return None
    drift, friction, dates = trend.drift, trend.friction_change, trend.series.dates
    dated = drift if trend.dates_are_certain else None
    return {
        "days": len(dates),
        "drift": drift is not None,
        "kind": drift.kind if drift else None,
        "from_date": str(day_to_date(dates[dated.first_day])) if dated else None,
        "to_date": str(day_to_date(dates[dated.last_day])) if dated else None,
        "change_pct": number(drift.size, 100) if drift else None,
        "low_pct": number(drift.low, 100) if drift else None,
        "high_pct": number(drift.high, 100) if drift else None,
        "friction_change_pct": number(friction.after - friction.before, 100) if friction else None,
    }


def _liftoff(lift: LiftOff) -> Document:
    return {
        "end": lift.end,
        "force_kN": number(lift.force, 1e-3),
        "expected_kN": number(lift.expected, 1e-3),
        "deviation_pct": number(lift.force / lift.expected - 1, 100),
        "age_days": number(lift.age),
        "result": lift.result,
        "not_included": [SENTENCES[f"loss.{name}"] for name in lift.not_included],
    }
