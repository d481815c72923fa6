"""What `predict` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, TextArray
from stressfield.findings import Findings, Statement
from stressfield.job.job import Job
from stressfield.job.tendons import ENDS
from stressfield.prediction.design_value import ScheduledPulls
from stressfield.prediction.model import Model

if TYPE_CHECKING:
    import pandas


class Step(NamedTuple):
    """One reading to be taken, for every tendon. The force is NaN where a tendon has no such step."""

    stage: str
    force: FloatArray  # at the jack, a column an end: one strand's, where each is pulled alone
    elongation: FloatArray  # a column an end
    give: FloatArray  # the dead end's draw-in and the concrete's shortening, a column an end
    pressure: FloatArray  # by tendon, end and each of the tendon's jacks
    stretch: FloatArray  # in the jack, likewise

    def reading(self, tendon: int, end: int, jack: int) -> float:
        """Ram travel from zero force."""
        return float(self.elongation[tendon, end] + self.give[tendon, end] + self.stretch[tendon, end, jack])


@dataclass(frozen=True, repr=False)
class Prediction:
    """Forces and elongations as the schedule calls for them, in SI. Arrays have one row a tendon."""

    job: Job
    model: Model
    sequence: TextArray
    worked: BoolArray
    elongation: FloatArray  # all ends, before seating
    drawing: FloatArray  # the design elongation on that basis, for the steel as delivered
    scheduled: ScheduledPulls
    end_elongation: FloatArray
    seating: FloatArray
    set_length: FloatArray
    anchor_force: FloatArray
    distance: FloatArray
    jacking_force: FloatArray
    seated_force: FloatArray
    jacks: IntArray  # certificates that may serve each tendon, padded with -1
    steps: tuple[Step, ...]
    findings: Findings
    warnings: tuple[Statement, ...]
    coefficients_from: str

    @property
    def needs_attention(self) -> bool:
        return bool(self.findings.of_tendon)

    def to_frame(self) -> "pandas.DataFrame":
        """One row a tendon, with the unit in each column's name."""
        import pandas

        tendons = self.job.tendons
        columns = {
            "tendon": tendons.name,
            "length_m": tendons.length,
            "angle_rad": tendons.angle,
            "ends": self.sequence,
            "jack_force_kN": tendons.jack_force / 1e3,
            "elongation_mm": 1e3 * self.elongation,
        }
        for index, end in enumerate(ENDS):
            for name, values in (
                ("elongation_mm", 1e3 * self.end_elongation),
                ("set_length_m", self.set_length),
                ("anchor_force_kN", self.anchor_force / 1e3),
            ):
                columns[f"{end}_{name}"] = np.where(self.worked[:, index], values[:, index], np.nan)
        return pandas.DataFrame(columns)[tendons.scheduled]

    def __repr__(self) -> str:
        return f"<Prediction for {self.job.tendons.scheduled.sum()} tendons>"
