"""A prediction as JSON."""

from math import isnan

import numpy as np

from stressfield.job.tendons import ENDS
from stressfield.prediction.comparison import Comparison
from stressfield.prediction.result import Prediction
from stressfield.reporting.catalogue import sentences
from stressfield.reporting.documents.values import Document, findings_of, number, numbers


def predict_document(result: Prediction, only: int | None = None, comparison: Comparison | None = None) -> Document:
    job, tendons = result.job, result.job.tendons
    length, angle, elongation, drawing = (
        numbers(tendons.length),
        numbers(tendons.angle),
        numbers(result.elongation, 1e3),
        numbers(result.drawing, 1e3),
    )
    end_values = {
        "elongation_mm": numbers(result.end_elongation, 1e3),
        "set_length_m": numbers(result.set_length),
        "anchor_force_kN": numbers(result.anchor_force, 1e-3),
    }
    stations = numbers(np.stack([result.distance, result.jacking_force / 1e3, result.seated_force / 1e3], axis=-1))

    def steps(at: int, end: int) -> list[Document]:
        return [
            {
                "stage": step.stage,
                "force_kN": number(step.force[at, end], 1e-3),
                "elongation_mm": number(step.elongation[at, end], 1e3),
                "jacks": [
                    {
                        "jack": job.jacks.name[certificate],
                        "pressure_MPa": number(step.pressure[at, end, column], 1e-6),
                        "reading_mm": number(step.reading(at, end, column), 1e3),
                    }
                    for column, certificate in enumerate(result.jacks[at])
                    if certificate >= 0
                ],
            }
            for step in result.steps
            if not isnan(step.force[at, end])
        ]

    def tendon(at: int) -> Document:
        return {
            "tendon": tendons.name[at],
            "length_m": length[at],
            "angle_rad": angle[at],
            "elongation_mm": elongation[at],
            "design_elongation_mm": drawing[at],
            "ends": {
                name: {**{key: values[at][end] for key, values in end_values.items()}, "steps": steps(at, end)}
                for end, name in enumerate(ENDS)
                if result.worked[at, end]
            },
            "stations": [
                dict(zip(("distance_m", "jacking_kN", "seated_kN"), station, strict=True))
                for station in stations[at]
                if station[0] is not None
            ],
            "findings": findings_of(result.findings, at, job.display),
            **({"comparison": _comparison(result, comparison, at)} if comparison else {}),
        }

    assumed = [each for each, on in result.findings.assumptions.items() if (on & tendons.scheduled).any()]
    return {
        "job": job.settings.name,
        "tendons": [tendon(int(at)) for at in (np.flatnonzero(tendons.scheduled) if only is None else [only])],
        "assumptions": sentences(assumed, job.display),
        "warnings": sentences(result.warnings, job.display),
        "read_as": list(job.read_as),
        "not_read": list(job.unread),
    }


def _comparison(result: Prediction, comparison: Comparison, at: int) -> Document:
    distance = numbers(result.distance[at])
    return {
        "end": ENDS[int(comparison.from_b[at])],
        "friction_loss_pct": {name: number(loss[at], 100) for name, loss in comparison.friction_loss.items()},
        "seating": {
            name: {"set_length_m": number(each.length[at]), "anchor_force_kN": number(each.anchor[at], 1e-3)}
            for name, each in comparison.sets.items()
        },
        "implied_curvature_per_m": number(comparison.curvature[at]),
        "loads_have_sign": bool(comparison.has_sign[at]),
        "loads": [
            {"from_m": start, "to_m": stop, "load_kN_per_m": load}
            for start, stop, load in zip(distance, distance[1:], numbers(comparison.load[at], 1e-3), strict=False)
            if start is not None
        ],
    }
