"""Fitted coefficients beside the design's and the published ones, and what the difference does."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known, otherwise, ratio
from stressfield.job.coefficients import Coefficients, SystemCoefficients
from stressfield.job.facts import facts, published_range
from stressfield.job.job import Job
from stressfield.mechanics.ducts import Ducts
from stressfield.mechanics.force import ForceLine
from stressfield.prediction.model import Model, stress_as_called
from stressfield.reduction.result import Reduction
from stressfield.reduction.transmission import duct_friction

Span = tuple[float, float]


class Comparison(NamedTuple):
    """Each span runs from the lowest to the highest; NaN where there is nothing to compare."""

    design: dict[str, Span]
    published: dict[str, Span]
    published_for: str
    tendons: int  # that the effects are worked out for
    effects: dict[str, Span]  # on elongation, mean force and least force, as shares of the design's
    # For a job with no steel: the same for friction alone, in a pull from end A. With no design, against no friction.
    before_seating: dict[str, Span]
    has_design_friction: bool


def compare(job: Job, reduction: Reduction, system: str, values: SystemCoefficients) -> Comparison:
    tendons = job.tendons
    own = tendons.scheduled & (tendons.system == system) & ~tendons.free
    design = {
        "mu": tendons.mu,
        "wobble": tendons.wobble,
        "c": 1 - tendons.jack_loss,
        "seating": tendons.seating,
        "modulus": tendons.modulus,
    }
    usable = own & known(tendons.jack_force)
    usable[[fault.index for fault in tendons.faults]] = False
    coefficients = Coefficients({system: replace(values, fitted_to_elongations_of=())}, "")
    before, after = (_outcomes(job, reduction, usable, each) for each in (None, coefficients))
    effects = {name: ratio(after[name], before[name]) - 1 for name in before}
    has_design_friction = bool(known(duct_friction(job, tendons.mu, tendons.wobble)[own]).any())
    return Comparison(
        {name: _span(column[own]) for name, column in design.items()},
        *_published(set(tendons.duct[own])),
        int(known(effects["elongation"]).sum()),
        {name: _span(effect) for name, effect in effects.items()},
        _before_seating(job, own, values, has_design_friction),
        has_design_friction,
    )


def _before_seating(job: Job, own: BoolArray, values: SystemCoefficients, has_design: bool) -> dict[str, Span]:
    tendons, shapes = job.tendons, job.tendons.shapes
    mu, wobble = (np.full(len(tendons), each) for each in (values.mu, values.wobble))
    tested = shapes.friction(otherwise(mu, tendons.mu), otherwise(wobble, tendons.wobble))
    designed = shapes.friction(tendons.mu, tendons.wobble) if has_design else np.zeros(len(tested))
    usable = own & known(shapes.total(tested + designed))
    lengths = np.where(usable[shapes.owner], shapes.length, 1.0)
    before, after = (
        ForceLine.slack(Ducts.build(shapes.counts, lengths, np.nan_to_num(friction))).moved(np.ones(len(tendons)))
        for friction in (designed, tested)
    )
    effects = {
        "elongation": ratio(after.area(), before.area()),
        "least force": ratio(after.at_ends[:, 1], before.at_ends[:, 1]),
    }
    return {name: _span(effect[usable] - 1) for name, effect in effects.items()}


def _span(values: FloatArray) -> Span:
    return float(np.fmin.reduce(values, initial=np.nan)), float(np.fmax.reduce(values, initial=np.nan))


def _outcomes(
    job: Job, reduction: Reduction, usable: BoolArray, coefficients: Coefficients | None
) -> dict[str, FloatArray]:
    model = Model.of(job, usable, coefficients)
    called = stress_as_called(job.tendons, model, reduction.sequence, reduction.reference_force)
    seated = called.lines[-1]
    outcomes = {
        "elongation": called.travel.sum(axis=1),
        "mean force": seated.area(),
        "least force": seated.force.min(axis=1),
    }
    return {name: np.where(model.has_shape, values, np.nan) for name, values in outcomes.items()}


def _published(ducts: set[str]) -> tuple[dict[str, Span], str]:
    """For the system's own duct if it names one; else over every duct in the tables."""
    table = facts("ducts")
    named = ducts if len(ducts) == 1 and ducts <= table.keys() else set()
    source = "".join(f"{name} ({table[name]['source']})" for name in named) or "all the ducts in the built-in tables"
    return {column: published_range(column, named) for column in ("mu", "wobble")}, source
