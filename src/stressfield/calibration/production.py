"""Production elongations as evidence of friction."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, any_of, known
from stressfield.errors import JobError, did_you_mean
from stressfield.job.coefficients import Coefficients, SystemCoefficients
from stressfield.job.job import Job
from stressfield.prediction.figures import Figures, work_out
from stressfield.prediction.jack_loss import share_as_pulled
from stressfield.prediction.model import Model, stage_ends
from stressfield.reduction.result import Reduction

_ANY = SystemCoefficients(mu=0.2, wobble=0.002)


@dataclass(frozen=True)
class Production:
    job: Job
    reduction: Reduction
    system: str
    tendons: IntArray
    measured: FloatArray

    @classmethod
    def of(cls, job: Job, reduction: Reduction, system: str, chosen: BoolArray) -> "Production":
        """The chosen tendons of that system that have a shape and a whole, sound record."""
        tendons, runs = job.tendons, reduction.pulls.runs
        if not (chosen & (tendons.system == system)).any():
            return cls(job, reduction, system, np.zeros(0, dtype=np.intp), np.zeros(0))
        pulled = np.column_stack([any_of(runs.tendon, runs.end == end, len(tendons)) for end in (0, 1)])
        whole = (pulled | ~np.logical_or(*stage_ends(tendons.ends))).all(axis=1) & ~reduction.findings.flagged
        figures = _figures(job, reduction, system, _ANY)
        usable = chosen & whole & (tendons.system == system) & known(figures.measured + figures.by_shape)
        return cls(job, reduction, system, np.flatnonzero(usable), figures.measured[usable])

    def predict(self, coefficients: SystemCoefficients) -> FloatArray:
        return _figures(self.job, self.reduction, self.system, coefficients).predicted[self.tendons]


def choose_tendons(job: Job, production: bool | Collection[str]) -> BoolArray:
    """All, none, or those named by themselves or by their member."""
    tendons = job.tendons
    if isinstance(production, bool):
        return tendons.scheduled & production
    names = [production] if isinstance(production, str) else list(production)
    known_names = {*tendons.name, *tendons.member} - {""}
    if unknown := [name for name in names if name not in known_names]:
        raise JobError(
            *(f'The job has no tendon or member "{name}".{did_you_mean(name, known_names)}' for name in unknown)
        )
    return tendons.scheduled & (np.isin(tendons.name, names) | np.isin(tendons.member, names))


def _figures(job: Job, reduction: Reduction, system: str, values: SystemCoefficients) -> Figures:
    coefficients = Coefficients({system: values}, "")
    share = share_as_pulled(job, reduction, coefficients)
    return work_out(job, reduction, Model.of(job, ~reduction.findings.blocked, coefficients), share.used)
