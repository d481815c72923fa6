"""The force along each tendon just after seating, from which the later losses start."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, TextArray, known, otherwise, ratio
from stressfield.job.job import Job
from stressfield.mechanics.approximations import mean_force_share
from stressfield.mechanics.ducts import Ducts
from stressfield.prediction.case import Case
from stressfield.prediction.design_value import ScheduledPulls
from stressfield.prediction.history import Replay, replay
from stressfield.prediction.model import Model, count_ends, stress_as_called
from stressfield.prediction.plausible import USUAL_STRAND_STRAIN, usual_friction
from stressfield.reduction.rows import NOMINAL_FORCE

_FRICTIONS = np.linspace(3, 0, 3001)


class Completed(NamedTuple):
    model: Model
    implied: BoolArray  # its friction comes from the drawing's elongation
    estimated: BoolArray  # and its steel or its length is that of an ordinary tendon


def with_implied_friction(
    job: Job, model: Model, sequence: TextArray, force: FloatArray, may_estimate: bool = False
) -> Completed:
    """A length and a drawing's value give the mean force, and so the friction. A pretensioned strand has none.

    `force` [N] is the one that the drawing's value is for. With `may_estimate`, missing steel is taken as ordinary
    strand, and a tendon with no length as free of friction, which leaves the most force at its anchor.
    """
    tendons, pre = job.tendons, job.members.pretensioned
    travel = stress_as_called(tendons, model, sequence, otherwise(force, NOMINAL_FORCE)).travel
    drawing = ScheduledPulls.of(job, sequence, travel).design_value(model.has_shape)
    length, strain = tendons.length, ratio(model.c * force, tendons.stiffness)
    estimated = np.isnan(length + strain) & may_estimate
    if may_estimate:
        strain = otherwise(strain, USUAL_STRAND_STRAIN)
        length = otherwise(length, drawing / strain)
    ends = count_ends(sequence)
    friction = np.interp(ratio(drawing, strain * length), mean_force_share(_FRICTIONS), _FRICTIONS) * ends
    # A bar's smaller strain must not be taken for friction, which would excuse a low force.
    friction = np.where(estimated, np.minimum(friction, usual_friction(length)), friction)
    friction = np.where(pre, 0.0, friction) + 1e-9
    by_drawing = ratio(model.c * force * length * mean_force_share(friction / ends), drawing)
    stiffness = otherwise(tendons.stiffness, np.where(estimated, by_drawing, np.nan))
    gains = ~model.has_shape & known(friction + length + stiffness)
    if not gains.any():
        return Completed(model, gains, gains)

    shapes, has_shape = tendons.shapes, model.has_shape | gains
    owner, even = shapes.owner, 1 / shapes.counts[shapes.owner]
    run = np.where(has_shape[owner], otherwise(shapes.length, length[owner] * even), even)
    own = np.where(model.has_shape[owner], shapes.friction(model.mu, model.wobble), even)
    ducts = Ducts.build(shapes.counts, run, np.where(gains[owner], (friction / length)[owner] * run, own))
    completed = replace(model, ducts=ducts, has_shape=has_shape, stiffness=np.where(gains, stiffness, model.stiffness))
    return Completed(completed, gains & ~pre, gains & estimated)


def with_drawn_friction(case: Case) -> Completed:
    """The same for a job's records, with estimates where needed. The force is the one called for, else that logged."""
    reduction = case.reduction
    force = np.where(reduction.has_force, reduction.reference_force, np.nan)
    return with_implied_friction(case.job, case.model, reduction.sequence, force, may_estimate=True)


def as_logged(case: Case, model: Model, stations: FloatArray, seating: FloatArray) -> Replay:
    """The record's pulls on that model, with that seating [m] at each."""
    pulls = case.reduction.pulls
    slip = np.where(model.has_shape[pulls.runs.tendon], otherwise(seating, 0.0), 0.0)
    return replay(model.ducts, model.stiffness, pulls, case.figures.c, slip, np.ones(len(slip)), stations)
