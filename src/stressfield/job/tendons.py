"""The schedule: each tendon's properties, from its own row, its system or the defaults."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, TextArray, array_fields_at, otherwise, ratio
from stressfield.job.basis import Basis
from stressfield.job.source import Cells, Fault
from stressfield.mechanics.ducts import Shapes

ENDS = ("A", "B")
SEQUENCES = ("A", "B", "both", "A then B", "B then A")
JACKING_STRESS = (1e8, 2.5e9)  # Pa: a force that gives a stress outside this range cannot be meant


@dataclass(frozen=True)
class Origin:
    """Where one property of each tendon stands: a row of a table, or else a place in words."""

    cells: Cells
    row: IntArray
    elsewhere: TextArray

    def where(self, tendon: int, column: str) -> str:
        row = self.row[tendon]
        return self.cells.where(row, column) if row >= 0 else self.elsewhere[tendon]


@dataclass(frozen=True)
class Tendons:
    name: TextArray
    scheduled: BoolArray  # False for a name that only the logs know
    member: TextArray
    system: TextArray
    coil: TextArray
    jack: TextArray
    duct: TextArray
    profile: TextArray
    shapes: Shapes  # one segment of NaN where there is no shape
    length: FloatArray
    angle: FloatArray
    strands: FloatArray
    strands_stated: BoolArray
    planned_by_strand: BoolArray  # the schedule says that each strand is pulled alone
    by_strand: BoolArray  # the schedule or the log says so
    strand_area: FloatArray
    modulus: FloatArray
    actual_strand_area: FloatArray
    actual_modulus: FloatArray
    tensile_strength: FloatArray
    yield_strength: FloatArray
    jack_force: FloatArray  # on the whole tendon, even where each strand is pulled alone
    jack_force_b: FloatArray  # at end B, where it differs
    overstress_force: FloatArray
    planned_stages: FloatArray  # fractions of the force below the last stage: a row a tendon, padded with NaN
    running_totals: TextArray  # "yes", "no" or empty: whether a later pull's elongation includes the earlier ones
    ends: TextArray
    mu: FloatArray
    wobble: FloatArray
    jack_loss: FloatArray
    jack_loss_includes_ram: TextArray  # "yes", "no" or empty
    seating: FloatArray
    dead_end_seating: FloatArray
    design_elongation: FloatArray
    min_elongation: FloatArray
    max_elongation: FloatArray
    site_tolerance: FloatArray
    # The basis of the design value and of its limits.
    design_after_seating: BoolArray
    design_from: FloatArray
    design_includes_jack: TextArray  # "yes", "no", "unknown" or empty
    # The basis of a logged elongation whose row states none.
    after_seating: BoolArray
    elongation_from: FloatArray
    elongation_includes_jack: BoolArray
    required_strength: FloatArray
    eccentricity: FloatArray  # below the centroid
    end_eccentricity: FloatArray
    order: FloatArray
    relaxation: TextArray
    depth: FloatArray
    origins: Mapping[str, Origin]
    faults: tuple[Fault, ...]

    def __len__(self) -> int:
        return len(self.name)

    def where(self, tendon: int, column: str) -> str:
        return self.origins[column].where(tendon, column)

    def take(self, tendons: IntArray) -> "Tendons":
        """Those tendons, without their faults."""
        origins = {
            column: Origin(origin.cells, origin.row[tendons], origin.elsewhere[tendons])
            for column, origin in self.origins.items()
        }
        shapes = self.shapes.take(tendons)
        return replace(self, **array_fields_at(self, tendons), shapes=shapes, origins=origins, faults=())

    @cached_property
    def design_basis(self) -> Basis:
        """Where it is unknown whether the strand in the jack is included, it is taken not to be."""
        return Basis(otherwise(self.design_from, 0.0), self.design_after_seating, self.design_includes_jack == "yes")

    @cached_property
    def measured_basis(self) -> Basis:
        """That of a logged elongation whose row states none."""
        return Basis(otherwise(self.elongation_from, 0.0), self.after_seating, self.elongation_includes_jack)

    def own_limits(self, figure: FloatArray, shift: FloatArray | float = 0.0) -> FloatArray:
        """The lowest and the highest elongation that the drawing or the sheet allows; NaN where it sets none.

        Its tolerance is taken on `figure`, and its minimum and maximum are moved by `shift`.
        """
        low = np.fmax(self.min_elongation + shift, figure * (1 - self.site_tolerance))
        high = np.fmin(self.max_elongation + shift, figure * (1 + self.site_tolerance))
        return np.column_stack([low, high])

    @cached_property
    def middle_of_range(self) -> FloatArray:
        """Halfway between the minimum and the maximum elongation."""
        return (self.min_elongation + self.max_elongation) / 2

    @cached_property
    def separate_pulls(self) -> FloatArray:
        """How many times the jack is set at each end: once, or once for each strand."""
        return np.where(self.by_strand, self.strands, 1.0)

    @cached_property
    def delivered_area(self) -> FloatArray:
        return self.strands * otherwise(self.actual_strand_area, self.strand_area)

    @cached_property
    def delivered_modulus(self) -> FloatArray:
        return otherwise(self.actual_modulus, self.modulus)

    @cached_property
    def stiffness(self) -> FloatArray:
        """A·E of the steel as delivered."""
        return self.delivered_area * self.delivered_modulus

    @cached_property
    def steel_correction(self) -> FloatArray:
        """(A·E) designed over (A·E) delivered, as far as both are known."""
        area = otherwise(ratio(self.strand_area, self.actual_strand_area), 1.0)
        return area * otherwise(ratio(self.modulus, self.actual_modulus), 1.0)

    @cached_property
    def peak_force(self) -> FloatArray:
        """The highest force called for at end A. `end_factor` gives end B's."""
        return np.fmax(self.jack_force, self.overstress_force)

    @cached_property
    def end_factor(self) -> FloatArray:
        """Each end's force over end A's, shape (tendons, 2). An overstress is in the same proportion."""
        return np.column_stack([np.ones(len(self)), otherwise(ratio(self.jack_force_b, self.jack_force), 1.0)])

    def factor_at(self, tendon: IntArray, end: IntArray) -> FloatArray:
        """`end_factor` for rows of a log. A row for both ends has end A's."""
        return self.end_factor[tendon, end % 2]

    @cached_property
    def highest_force(self) -> FloatArray:
        """The highest force called for at any end that may be pulled."""
        at_a, at_b = self.end_factor.T
        return self.peak_force * np.select([self.ends == "A", self.ends == "B"], [at_a, at_b], np.maximum(at_a, at_b))

    @property
    def free(self) -> BoolArray:
        return self.duct == "free"
