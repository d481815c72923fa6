"""What `losses` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stressfield.arrays import BoolArray, FloatArray
from stressfield.findings import Statement
from stressfield.job.job import Job

if TYPE_CHECKING:
    import pandas

LOSSES = (
    "jack",
    "friction",
    "seating",
    "elastic_shortening",
    "bending",
    "relaxation",
    "creep",
    "shrinkage",
    "lump_sum",
    "temperature",
)
STATIONS = np.linspace(0, 1, 101)


@dataclass(frozen=True, repr=False)
class Losses:
    """Stresses in the steel, in Pa, with one entry a tendon. A loss that could not be worked out is NaN."""

    job: Job
    method: str
    age: float
    shown: BoolArray
    recorded: BoolArray  # it starts from the record, and not from the schedule
    jacking: FloatArray
    parts: Mapping[str, FloatArray]  # those of LOSSES that this job and method have
    bowing: FloatArray  # the part of the elastic shortening that comes from bending
    daily_swing: FloatArray
    needs: Mapping[int, Mapping[str, list[str]]]  # for each loss that a tendon lacks, the columns that it needs
    jacking_along: FloatArray  # force at STATIONS
    seated_along: FloatArray
    times: FloatArray
    history: FloatArray  # stress, a row a time; empty for a method that gives only final values
    step_error: float  # the most that halving the number of time steps changes a total
    assumptions: Mapping[Statement, BoolArray]
    warnings: Mapping[Statement, BoolArray]

    @cached_property
    def total(self) -> FloatArray:
        """Of the parts that are known."""
        return np.where(np.isnan(self.jacking), np.nan, np.nansum(list(self.parts.values()), axis=0))

    @cached_property
    def final(self) -> FloatArray:
        return self.jacking - self.total

    def to_frame(self) -> "pandas.DataFrame":
        """One row a tendon, with the unit in each column's name."""
        import pandas

        tendons = self.job.tendons
        stresses = {"jacking": self.jacking, **self.parts, "total": self.total, "final": self.final}
        columns = {
            "tendon": tendons.name,
            **{f"{name}_MPa": values / 1e6 for name, values in stresses.items()},
            "final_kN": self.final * tendons.delivered_area / 1e3,
            "total_lacks": [", ".join(self.needs.get(at, ())) for at in range(len(tendons))],
        }
        return pandas.DataFrame(columns)[self.shown]

    def __repr__(self) -> str:
        return f"<Losses of {self.shown.sum()} tendons, by {self.method}>"
