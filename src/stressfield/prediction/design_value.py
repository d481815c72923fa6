"""The drawing's elongation, between its own basis and the plain one of the mechanics."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, TextArray, known, otherwise, pick, ratio
from stressfield.job.basis import Allowances, Basis
from stressfield.job.job import Job
from stressfield.prediction.model import stage_ends


@dataclass(frozen=True)
class ScheduledPulls:
    """The ends that are pulled on each tendon, and what lies between the bases there."""

    job: Job
    sequence: TextArray
    travel: FloatArray  # at each end, in any scale: only its split between the ends is used
    jack_stretch: FloatArray  # in one jack at the full force; 0 where it is not known

    @classmethod
    def of(cls, job: Job, sequence: TextArray, travel: FloatArray) -> "ScheduledPulls":
        """With the mean grip length of the jacks that may serve each tendon."""
        tendons = job.tendons
        grip: FloatArray = np.zeros(len(tendons))
        if (tendons.design_basis.with_jack | tendons.elongation_includes_jack).any():
            grips = pick(job.jacks.grip_length, job.jacks.serving(tendons.jack))
            grip = ratio(np.nansum(grips, axis=1), known(grips).sum(axis=1).astype(float))
        return cls(job, sequence, travel, otherwise(grip * tendons.jack_force / tendons.stiffness, 0.0))

    def on_basis(self, plain: FloatArray, basis: Basis) -> FloatArray:
        """Each tendon's whole elongation [m], from the plain basis to `basis`."""
        at_nothing, per_metre = self._line(basis, self.jack_stretch)
        return at_nothing + per_metre * plain

    def to_plain(self, elongation: FloatArray, basis: Basis) -> FloatArray:
        """The reverse of `on_basis`."""
        at_nothing, per_metre = self._line(basis, self.jack_stretch)
        return (elongation - at_nothing) / per_metre

    def design_value(self, has_shape: BoolArray) -> FloatArray:
        """The drawing's elongation on the plain basis, for the steel as delivered.

        With neither that nor a shape, it is the middle of the minimum and the maximum, which are taken as printed.
        """
        tendons = self.job.tendons
        written = otherwise(tendons.design_elongation, np.where(has_shape, np.nan, tendons.middle_of_range))
        correction = np.where(known(tendons.design_elongation), tendons.steel_correction, 1.0)
        at_nothing, per_metre = self._line(tendons.design_basis, self.jack_stretch / correction)
        return (written - at_nothing) / per_metre * correction

    def _line(self, basis: Basis, jack_stretch: FloatArray) -> tuple[FloatArray, FloatArray]:
        """A change of basis is a straight line in the elongation. Returns its intercept and its slope."""
        first, second = stage_ends(self.sequence)
        seating = otherwise(self.job.tendons.seating, 0.0)
        at_nothing, uncounted = np.zeros((2, len(seating)))
        for end in range(2):
            allowances = Allowances(jack_stretch, seating, first[:, end])
            at_nothing += np.where(first[:, end] | second[:, end], basis.from_plain(0.0, allowances), 0.0)
            counted = basis.from_plain(1.0, Allowances(0.0, 0.0, first[:, end]))
            uncounted += (1 - counted) * otherwise(ratio(self.travel[:, end], self.travel.sum(axis=1)), 0.0)
        return at_nothing, 1 - uncounted
