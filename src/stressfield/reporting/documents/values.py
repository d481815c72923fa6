"""What all the documents share."""

import json
from math import isfinite
from typing import Any

import numpy as np

from stressfield.arrays import FloatArray
from stressfield.findings import Findings
from stressfield.job.job import FORMAT
from stressfield.reporting.catalogue import sentence
from stressfield.units.display import Display

Document = dict[str, Any]


def to_json(document: Document, indent: int | None = None) -> str:
    """ASCII only, so that no console's encoding can harm it."""
    return json.dumps({"format": FORMAT, **document}, allow_nan=False, check_circular=False, indent=indent)


def findings_of(findings: Findings, tendon: int, show: Display) -> list[dict[str, str]]:
    return [{"code": each.code, "message": sentence(each, show)} for each in findings.of_tendon.get(tendon, ())]


def numbers(values: FloatArray, scale: float = 1.0) -> Any:
    """Nested lists, rounded far below what can be measured."""
    rounded = np.round(values * scale, 6) + 0.0
    listed = rounded.astype(object)
    listed[~np.isfinite(rounded)] = None
    return listed.tolist()


def number(value: float, scale: float = 1.0) -> float | None:
    return float(f"{value * scale:.9g}") + 0.0 if isfinite(value) else None
