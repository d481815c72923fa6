"""Losses as JSON."""

import numpy as np

from stressfield.arrays import indices
from stressfield.job.facts import facts
from stressfield.mechanics.ageing import DAY
from stressfield.remaining.result import LOSSES, Losses
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.documents.values import Document, number, numbers


def losses_document(result: Losses, only: int | None = None) -> Document:
    tendons, method = result.job.tendons, facts("loss_methods")[result.method]
    stresses = {name: result.parts.get(name, np.nan * result.jacking) for name in LOSSES}
    stresses = {"jacking": result.jacking, **stresses, "total": result.total, "final": result.final}
    stresses |= {"bowing": result.bowing, "daily_swing": result.daily_swing}
    columns = {f"{name}_MPa": numbers(values, 1e-6) for name, values in stresses.items()}
    columns |= {f"{name}_kN": numbers(stresses[name] * tendons.delivered_area, 1e-3) for name in ("jacking", "final")}
    columns["total_pct"] = numbers(result.total / result.jacking, 100)
    return {
        "job": result.job.settings.name,
        "method": {"name": result.method, "source": method["source"], "range": method["range"]},
        "age_days": None if method.get("final") else number(result.age / DAY),
        "step_error_MPa": number(result.step_error, 1e-6),
        "tendons": [
            {
                "tendon": tendons.name[at],
                "member": tendons.member[at] or None,
                "from": "record" if result.recorded[at] else "design",
                **{key: values[at] for key, values in columns.items()},
                "complete": at not in result.needs,
                "needs": result.needs.get(at, {}),
                "warnings": [sentence(each) for each, on in result.warnings.items() if on[at]],
            }
            for at in (indices(result.shown) if only is None else [only])
        ],
        "assumptions": list(map(sentence, result.assumptions)),
        "not_read": list(result.job.unread),
    }
