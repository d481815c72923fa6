"""The force along each tendon just after seating, from which the later losses start."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, TextArray, known, otherwise, ratio
from stressfield.job.job import Job
from stressfield.mechanics.ducts import Ducts
from stressfield.prediction.case import Case
from stressfield.prediction.design_value import ScheduledPulls
from stressfield.prediction.history import Replay, replay
from stressfield.prediction.model import Model, stress_as_called
from stressfield.reduction.rows import NOMINAL_FORCE

IMPLIED = "With no shape, the friction is that which the drawing's elongation implies, spread evenly."
_FRICTIONS = np.linspace(3, 1e-9, 3001)


class Completed(NamedTuple):
    model: Model
    implied: BoolArray  # its friction comes from the drawing's elongation


def with_implied_friction(job: Job, model: Model, sequence: TextArray) -> Completed:
    """A length and a drawing's figure give the mean force, and so the friction. A pretensioned strand has none."""
    tendons, pre = job.tendons, job.members.pretensioned
    travel = stress_as_called(tendons, model, sequence, otherwise(tendons.jack_force, NOMINAL_FORCE)).travel
    drawing = ScheduledPulls.of(job, sequence, travel).design_value(model.has_shape)
    mean_share = ratio(drawing * tendons.stiffness, model.c * tendons.jack_force * tendons.length)
    to_the_least = np.interp(mean_share, -np.expm1(-_FRICTIONS) / _FRICTIONS, _FRICTIONS)
    friction = np.where(pre, 0.0, to_the_least * np.where(np.isin(sequence, ("A", "B")), 1, 2))
    gains = ~model.has_shape & known(friction + tendons.length + tendons.stiffness)
    if not gains.any():
        return Completed(model, gains)
    shapes, has_shape = tendons.shapes, model.has_shape | gains
    owner, even = shapes.owner, 1 / shapes.counts[shapes.owner]
    length = np.where(has_shape[owner], shapes.length, even)
    own = np.where(model.has_shape[owner], shapes.friction(model.mu, model.wobble), even)
    ducts = Ducts.build(shapes.counts, length, np.where(gains[owner], (friction / tendons.length)[owner] * length, own))
    stiffness = np.where(gains, tendons.stiffness, model.stiffness)
    return Completed(replace(model, ducts=ducts, has_shape=has_shape, stiffness=stiffness), gains & ~pre)


def as_logged(case: Case, model: Model, stations: FloatArray, seating: str) -> Replay:
    """With the `seating` that is "given", "measured" where it was, or "none"."""
    pulls, figures = case.reduction.pulls, case.figures
    tendon = pulls.runs.tendon
    own = {"given": figures.slip, "measured": figures.slip_logged, "none": 0 * figures.slip}[seating]
    slip = np.where(case.model.has_shape[tendon], own, otherwise(model.seating[tendon], 0.0) * (seating != "none"))
    slip = np.where(model.has_shape[tendon], slip, 0.0)
    return replay(model.ducts, model.stiffness, pulls, figures.c, slip, np.ones(len(tendon)), stations)
