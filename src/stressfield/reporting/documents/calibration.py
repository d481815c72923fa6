"""A calibration as JSON. The same document, indented, is the saved file."""

from datetime import date

from stressfield.calibration.estimates import NOT_DETERMINED, Estimate, Estimates
from stressfield.calibration.jack_loss import Assumed
from stressfield.calibration.result import Calibration, SystemCalibration
from stressfield.calibration.slip import Slips
from stressfield.calibration.solving import AtDesignWobble
from stressfield.job.coefficients import C_PARTS, PARAMETERS, SAVED_KIND
from stressfield.job.job import Job
from stressfield.reduction.transmission import USUAL_SCATTER
from stressfield.reporting.catalogue import sentence, sentences
from stressfield.reporting.documents.values import Document, number, numbers
from stressfield.version import __version__


def calibration_document(result: Calibration) -> Document:
    return {
        "kind": SAVED_KIND,
        "job": result.job.settings.name,
        "date": date.today().isoformat(),
        "stressfield": __version__,
        "method": result.method,
        "systems": [_system(system, result.job) for system in result.systems],
        "files": [{"file": file.label, "sha256": file.sha256} for file in result.job.files],
        "not_read": list(result.job.unread),
    }


def _interval(estimate: Estimate, scale: float = 1.0) -> Document:
    return {part: number(getattr(estimate, part), scale) for part in ("value", "low", "high")}


def _at_design_wobble(result: AtDesignWobble | None) -> Document | None:
    if result is None:
        return None
    repeat_readings = result.mu.repeat_readings and _span(result.mu.repeat_readings, 1)
    return {**_interval(result.mu), "repeat_readings": repeat_readings, "wobble_per_m": number(result.wobble)}


def _assumed_c(assumed: Assumed | None) -> Document | None:
    if assumed is None:
        return None
    return {
        "value": number(assumed.c),
        "from": assumed.basis,
        "mu_per_pct_lost": number(assumed.mu_per_loss),
        "wobble_per_m_per_pct_lost": number(assumed.wobble_per_loss),
    }


def _estimate(estimate: Estimate, scale: float = 1.0) -> Document:
    return {
        **_interval(estimate, scale),
        "status": estimate.status,
        **({"assumed": True} if estimate.is_assumed else {}),
        **({"repeat_readings": _span(estimate.repeat_readings, scale)} if estimate.repeat_readings else {}),
        **({"why": estimate.why_not, "limit": number(estimate.limit, scale)} if estimate.why_not else {}),
    }


def _parameters(estimates: Estimates | None) -> Document | None:
    if estimates is None:
        return None
    return {each.key: _estimate(estimates[name], each.per_si) for name, each in PARAMETERS.items() if name in estimates}


def _system(system: SystemCalibration, job: Job) -> Document:
    friction, comparison = system.friction, system.comparison

    def spans(of: dict[str, tuple[float, float]]) -> Document:
        return {PARAMETERS[name].key: _span(span, PARAMETERS[name].per_si) for name, span in of.items()}

    covers = (
        "scatter between tendons" if friction.covers_scatter or friction.assumes_scatter else "repeat readings only"
    )
    parameters = _parameters(system.estimates) or {}
    if system.estimates["mu"].status == NOT_DETERMINED:
        parameters["mu"]["at_design_wobble"] = _at_design_wobble(friction.at_design_wobble)
    return {
        "system": system.system or None,
        "parameters": parameters,
        "interval_covers": covers if friction.tested or friction.production else None,
        "scatter_pct": number(friction.scatter, 100),
        "assumed_scatter_pct": 100 * USUAL_SCATTER if friction.assumes_scatter else None,
        "assumed_c": _assumed_c(friction.assumed),
        "anchorage_loss_pct": friction.anchorage and _interval(friction.anchorage.estimate, 100),
        "plain_least_squares": {"mu": number(friction.plain.mu), "wobble_per_m": number(friction.plain.wobble)},
        "c_in_production": friction.c_use,
        "c_holds": C_PARTS[friction.c_holds_ram],
        "ram_efficiency": number(friction.ram_efficiency),
        "readings": friction.readings,
        "tested_tendons": [
            {
                "tendon": tendon.tendon,
                "cycles": tendon.cycles,
                "length_m": number(tendon.length),
                "angle_rad": number(tendon.angle),
                "own_friction_pct": number(tendon.against_system, 100),
                "transmission_pct": number(tendon.transmission, 100),
                "design_transmission_pct": number(tendon.design_transmission, 100),
                "review": tendon.is_far_below_design,
                "stands_apart": tendon.stands_apart,
                "in_fit": tendon.is_in_fit,
            }
            for tendon in friction.tested
        ],
        "production_tendons": list(friction.production),
        "outliers": [outlier._asdict() for outlier in friction.outliers],
        "with_outliers": _parameters(friction.with_outliers),
        "without_outliers": _parameters(friction.without_outliers),
        "combinations": [
            {"tendons": list(each.tendons), "quantity": each.quantity, **_estimate(each.estimate)}
            for each in friction.combinations
        ],
        "steps": [{**line._asdict(), "result": number(line.result)} for line in friction.steps],
        "seating": _slips(system.slips),
        "design": spans(comparison.design),
        "published": {"for": comparison.published_for, **spans(comparison.published)},
        "effect": {f"{name.replace(' ', '_')}_pct": _span(span, 100) for name, span in comparison.effects.items()},
        "recommendation": " ".join(sentences(system.recommendation, job.display)) or None,
        "questions": [sentence(each.notice) for each in job.tests.questions if friction.has_open_questions],
        "notes": list(friction.notes),
        "advice": list(friction.advice),
    }


def _span(span: tuple[float, float], scale: float) -> Document:
    return {"low": number(span[0], scale), "high": number(span[1], scale)}


def _slips(slips: Slips) -> Document | None:
    if not len(slips.ends):
        return None
    return {
        "ends": len(slips.ends),
        "tendons": len(slips.tendons),
        "standard_deviation_mm": number(slips.spread, 1e3),
        "histogram": {
            "edges_mm": numbers(slips.edges(), 1e3),
            "ends": slips.counts(slips.ends),
            "tendons": slips.counts(slips.tendons),
        },
    }
