"""A schedule as the mechanics needs it, and its stressing as called for."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, TextArray, array_fields_at, known, otherwise
from stressfield.findings import Statement, say
from stressfield.job.coefficients import PARAMETERS, Coefficients
from stressfield.job.facts import facts
from stressfield.job.job import Job
from stressfield.job.tendons import Tendons
from stressfield.mechanics.ducts import Ducts
from stressfield.mechanics.force import ForceLine
from stressfield.mechanics.stressing import stress
from stressfield.prediction.jack_loss import share_on_any_jack

# A tendon with no shape goes through the mechanics as a unit length with this much friction, scaled to
# the drawing's figure. The value matters only where its ends or stages reach unequal shares of the force.
_STAND_IN_FRICTION = 0.25


@dataclass(frozen=True)
class Model:
    ducts: Ducts
    has_shape: BoolArray  # shape, friction and steel are all known
    fitted: BoolArray  # a calibration gave some of its coefficients
    mu: FloatArray
    wobble: FloatArray
    stiffness: FloatArray
    seating: FloatArray
    c: FloatArray  # before it is known which jack pulls: the highest that any allows, so no loss is taken twice

    @classmethod
    def of(cls, job: Job, usable: BoolArray, coefficients: Coefficients | None = None) -> "Model":
        tendons = job.tendons
        mu, wobble, seating, stiffness = tendons.mu, tendons.wobble, tendons.seating, tendons.stiffness
        fitted = np.zeros(len(tendons), dtype=bool)
        if coefficients is not None:
            found = {name: coefficients.of_each(tendons, name) for name in (*PARAMETERS, "jack_loss")}
            fitted = np.any([known(values) for name, values in found.items() if name != "seating"], axis=0)
            mu = np.where(tendons.free, mu, otherwise(found["mu"], mu))
            wobble = np.where(tendons.free, wobble, otherwise(found["wobble"], wobble))
            seating = otherwise(found["seating"], seating)
            # A coil's own certificate is better evidence than a fit on other coils.
            modulus = otherwise(tendons.actual_modulus, otherwise(found["modulus"], tendons.modulus))
            stiffness = tendons.delivered_area * modulus

        shapes = tendons.shapes
        friction = shapes.friction(mu, wobble)
        has_shape = usable & known(tendons.length + tendons.angle + shapes.total(friction) + stiffness)
        real, share = has_shape[shapes.owner], 1 / shapes.counts[shapes.owner]
        ducts = Ducts.build(
            shapes.counts,
            np.where(real, shapes.length, share),
            np.where(real, friction, _STAND_IN_FRICTION * share),
        )
        c = share_on_any_jack(job, None).used
        if coefficients is not None:
            c = np.where(fitted & has_shape, share_on_any_jack(job, coefficients).used, c)
        return cls(ducts, has_shape, fitted & has_shape, mu, wobble, np.where(has_shape, stiffness, 1.0), seating, c)

    def of_strands(self, tendon: IntArray, strands: FloatArray) -> "Model":
        """One strand of each tendon named, where `strands` is the number that the tendon has."""
        has_shape = self.has_shape[tendon]
        stiffness = self.stiffness[tendon] / np.where(has_shape, strands, 1.0)
        columns = {**array_fields_at(self, tendon), "stiffness": stiffness}
        return Model(ducts=self.ducts.take(tendon), **columns)


class Called(NamedTuple):
    """The stressing that the schedule calls for."""

    lines: list[ForceLine]  # before each of the two stages, and at the end
    travel: FloatArray
    set_length: FloatArray


def stage_ends(sequence: TextArray) -> list[BoolArray]:
    """Which ends are worked in the first stage and in the second."""
    first = [np.isin(sequence, names) for names in (("A", "both", "A then B"), ("B", "both", "B then A"))]
    return [np.column_stack(first), np.column_stack([sequence == "B then A", sequence == "A then B"])]


def count_ends(sequence: TextArray) -> IntArray:
    """How many ends of each tendon are pulled: 1 or 2."""
    return np.where(np.isin(sequence, ("A", "B")), 1, 2)


def at_ends(tendons: Tendons, worked: BoolArray, force: FloatArray) -> FloatArray:
    """The force at each end that is worked, from end A's. Shape (tendons, 2), with NaN at the others."""
    return np.where(worked, force[:, None] * tendons.end_factor, np.nan)


def stress_as_called(
    tendons: Tendons, model: Model, sequence: TextArray, final: FloatArray, seated: bool = True
) -> Called:
    lines, peak, c = [ForceLine.slack(model.ducts)], np.fmax(final, tendons.overstress_force), model.c
    travel, set_length = np.zeros((2, len(sequence), 2))
    slip = np.where(model.has_shape & seated, model.seating, 0.0)[:, None]
    for worked in stage_ends(sequence):
        if not worked.any():
            lines.append(lines[-1])
            continue
        peaks, finals = (at_ends(tendons, worked, force) for force in (peak, final))
        stage = stress(lines[-1], model.stiffness, peaks, finals, c[:, None], slip)
        lines.append(stage.seated)
        travel, set_length = travel + stage.travel, set_length + stage.set_length
    return Called(lines, travel, set_length)


def what_is_missing(tendons: Tendons, model: Model, tendon: int) -> tuple[str, ...]:
    """The columns that a tendon lacks for its elongation to be worked out."""
    mu, wobble = model.mu[[tendon]], model.wobble[[tendon]]
    if tendons.shapes.has_own_friction[tendon]:
        mu, wobble = tendons.shapes.take(np.array([tendon])).coefficients(mu, wobble)
    needs = {
        "length": tendons.length[tendon],
        "angle": tendons.angle[tendon],
        "mu": mu.sum(),
        "wobble": wobble.sum(),
        "strand_area": np.fmax(tendons.strand_area[tendon], tendons.actual_strand_area[tendon]),
        "modulus": np.fmax(tendons.modulus[tendon], tendons.actual_modulus[tendon]),
    }
    return tuple(name for name, value in needs.items() if np.isnan(value))


def hints_for(tendons: Tendons, tendon: int, missing: tuple[str, ...]) -> tuple[Statement, ...]:
    """What else helps a user to supply those columns."""
    has_a_range = tendons.duct[tendon] in facts("ducts") and not {"mu", "wobble"}.isdisjoint(missing)
    hints = {"hint.profile_for_length": "length" in missing, "hint.duct_has_a_range": has_a_range}
    return tuple(say(key) for key, applies in hints.items() if applies)
