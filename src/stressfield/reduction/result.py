"""A log reduced to pulls."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stressfield.arrays import BoolArray, Columns, FloatArray, Groups, IntArray, TextArray, known, previous
from stressfield.findings import Findings
from stressfield.job.basis import Basis
from stressfield.job.job import Job
from stressfield.reduction.gauges import Gauges
from stressfield.reduction.runs import Measurements, Points


@dataclass(frozen=True)
class Pulls(Columns):
    """One entry for each end and pull of the tendons that can be judged, by tendon and stage."""

    runs: Measurements
    stage: IntArray
    is_total: BoolArray  # one figure for both ends, entered under A
    is_mean: BoolArray  # of strands that were pulled alone; its forces are the whole tendon's
    from_zero: BoolArray  # its travel is counted from zero force
    basis: Basis  # of the value that is judged, as it was recorded
    zero: FloatArray
    draw_in: FloatArray
    stretch: FloatArray  # in the jack, as far as it is taken off
    shortening: FloatArray  # the concrete's
    guessed_stretch: FloatArray  # what is still in the travel for want of a grip_length
    jack_stretch: FloatArray  # whether the record includes it or not; 0 where it is not known
    unknown_stretch: FloatArray  # the most that it is taken to be where it is not known; else 0
    worked: FloatArray  # this pull's part of the sheet's own result; NaN if the sheet gives none
    to_worked: FloatArray  # what judging the sheet's result adds to our own reduction
    earlier: FloatArray  # the part of a running total that earlier pulls have counted
    seating: FloatArray  # from the seated reading

    @cached_property
    def before(self) -> IntArray:
        """The pull before each at its own end, or -1."""
        order = np.lexsort((self.runs.number, self.runs.end, self.runs.tendon))
        before = np.empty(len(order), dtype=np.intp)
        before[order] = np.where(Groups.by(self.runs.tendon[order], self.runs.end[order]).begins, -1, previous(order))
        return before

    @cached_property
    def is_last(self) -> BoolArray:
        """No later pull at its own end takes its seating back."""
        return ~np.isin(np.arange(len(self.stage)), self.before)

    @property
    def is_worked(self) -> BoolArray:
        return known(self.worked)

    @property
    def elongation(self) -> FloatArray:
        """From zero force and anchor to anchor; before or after seating, as it was recorded."""
        taken_off = self.runs.creep + self.draw_in + self.stretch + self.shortening + self.earlier
        return self.runs.travel + self.zero - taken_off + self.to_worked


@dataclass(frozen=True)
class Reduction:
    """Every tendon's pulls, and what was found on the way to them."""

    pulls: Pulls
    points: Points
    gauges: Gauges
    standing: IntArray  # the log's rows since each tendon was last let down
    recorded: BoolArray
    sequence: TextArray  # the schedule's ends; else those that the log shows; else A
    has_force: BoolArray  # one is called for, or logged
    reference_force: FloatArray
    findings: Findings
    strands: "ReducedStrands | None" = None


@dataclass(frozen=True)
class Strands:
    """The strands that were pulled alone, as a job in which each is a tendon of one strand."""

    job: Job
    tendon: IntArray  # for each strand, its tendon in the whole job
    number: IntArray
    row: IntArray  # for each row of this job's log, its row in the whole job's


@dataclass(frozen=True)
class ReducedStrands(Strands):
    """Those strands with their own pulls."""

    reduction: Reduction
    mean_pull: IntArray  # for each of their pulls, the tendon's pull that it is part of; -1 if there is none
