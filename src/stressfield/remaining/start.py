"""From the jack to the seated force, as designed or as the records show it."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known, largest_of, otherwise
from stressfield.checking.result import CheckResult
from stressfield.findings import Outcome, assumed
from stressfield.job.coefficients import Coefficients
from stressfield.job.job import Job
from stressfield.prediction.model import Model, stress_as_called
from stressfield.prediction.seated import as_logged, with_implied_friction
from stressfield.reduction.pulls import reduce_log
from stressfield.reduction.rows import NOMINAL_FORCE
from stressfield.remaining.result import STATIONS


class Start(NamedTuple):
    """Forces at each member's section, or their mean along an unbonded tendon."""

    model: Model
    recorded: BoolArray
    jacking: FloatArray
    parts: dict[str, FloatArray]  # lost in the jack, by friction and by seating
    jacking_along: FloatArray
    seated_along: FloatArray
    assumptions: list[Outcome]


def start_of(job: Job, result: CheckResult | None, calibration: Coefficients | None, shown: BoolArray) -> Start:
    """For the tendons that are `shown`."""
    tendons, members = job.tendons, job.members
    sequence = (result.case.reduction if result else reduce_log(job)).sequence
    force = tendons.jack_force
    if result:
        force = np.where(result.case.reduction.has_force, result.case.reduction.reference_force, np.nan)
    model, implied, _ = with_implied_friction(job, Model.of(job, shown, calibration), sequence, force)
    jacking = tendons.jack_force * tendons.highest_force / tendons.peak_force
    c, recorded = model.c, np.zeros(len(tendons), dtype=bool)
    lines = [
        stress_as_called(tendons, model, sequence, otherwise(tendons.jack_force, NOMINAL_FORCE), seated).lines[-1]
        for seated in (False, True)
    ]
    along, mean = [line.along(STATIONS) for line in lines], [line.area() / model.ducts.end.distance for line in lines]
    slips = known(model.seating)
    if result:
        case, runs = result.case, result.case.reduction.pulls.runs
        recorded = case.judged & case.reduction.has_force
        jacking = np.where(recorded, largest_of(runs.tendon, runs.final, len(tendons)), jacking)
        c = np.where(recorded, largest_of(runs.tendon, case.figures.c, len(tendons)), c)
        slips |= recorded & (largest_of(runs.tendon, case.figures.seating_logged, len(tendons)) > 0)
        for at, seating in enumerate((np.zeros(len(runs.tendon)), case.figures.seating_logged)):
            logged = as_logged(case, model, STATIONS, seating)
            along[at], mean[at] = (
                np.where(recorded[:, None], logged.along, along[at]),
                np.where(recorded, logged.forces[:, 1], mean[at]),
            )

    jacking = np.where(shown, jacking, np.nan)
    usable = model.has_shape & known(jacking)
    place = otherwise(members["section_at"], 0.5) * (len(STATIONS) - 1)
    weights = np.maximum(1 - np.abs(place[:, None] - np.arange(len(STATIONS))), 0.0)
    unseated, seated = (
        np.where(usable, np.where(members.has("bond", "unbonded"), average, (weights * line).sum(axis=1)), np.nan)
        for line, average in zip(along, mean, strict=True)
    )
    parts = {
        "jack": (1 - c) * jacking,
        "friction": otherwise(c * jacking - unseated, np.where(members.pretensioned, 0.0, np.nan)),
        "seating": np.where(slips, otherwise(unseated - seated, np.where(model.seating == 0, 0.0, np.nan)), np.nan),
    }
    jacking_along, seated_along = (np.where(usable[:, None], line, np.nan) for line in along)
    return Start(
        model, recorded, jacking, parts, jacking_along, seated_along, [assumed("friction_from_the_drawing", implied)]
    )
