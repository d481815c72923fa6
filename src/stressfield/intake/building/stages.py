"""A tendon's planned stages, such as "25 %, 100 %"."""

import re

import numpy as np

from stressfield.arrays import FloatArray, indices
from stressfield.intake.building.properties import Properties

# A comma is a decimal mark only before one last digit and a per cent sign, as in "33,3 %".
_PER_CENT = re.compile(r"\d+(?:\.\d+|,\d(?=\s*%))?")
_BETWEEN = re.compile(r"[\s%,;/&>→–-]*")
_FULL, _LOWEST = 100, 5


def read_stages(found: Properties) -> FloatArray:
    """The fractions of the force below the last stage: a row a tendon, padded with NaN."""
    by_text = {text: _fractions(text) for text in set(found["stages"]) - {""}}
    stages = np.full((found.count, max((len(each or ()) for each in by_text.values()), default=0)), np.nan)
    for text, fractions in by_text.items():
        own = found["stages"] == text
        if fractions is not None:
            stages[own, : len(fractions)] = fractions
            continue
        for tendon in indices(own):
            found.refuse(tendon, "stages", "bad_cell.not_stages", text=text)
    return stages


def _fractions(text: str) -> list[float] | None:
    """None if the text is no plan. A bare count of stages, such as 2, gives no forces."""
    if re.fullmatch(r"\d", text):
        return []
    stages = [float(each.replace(",", ".")) for each in _PER_CENT.findall(text)]
    is_a_list = bool(stages) and _BETWEEN.fullmatch(_PER_CENT.sub("", text)) is not None
    if not is_a_list or stages != sorted(set(stages)) or stages[0] < _LOWEST or stages[-1] != _FULL:
        return None
    return [stage / _FULL for stage in stages[:-1]]
