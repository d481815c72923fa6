"""Inputs that are not known, each with a range, and the verdict across those ranges.

A record passes if it passes throughout, and fails if it fails throughout. Otherwise it is for review, and the
finding names the input that would settle it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, TextArray, indices, known, otherwise, pick, sum_of
from stressfield.findings import Ledger
from stressfield.job.rules import ROUNDING
from stressfield.prediction.case import Case, beyond
from stressfield.units.display import signed_percent

GUESSED_SEATING = 0.006


class Unknown(NamedTuple):
    """An input that may move each tendon's measured elongation by anything from 0 to `change` [m]."""

    code: str
    change: FloatArray
    condition: str  # follows "if", and is followed by the size of the change
    advice: str


class Alternative(NamedTuple):
    """The far end of a range that changes the mechanics, so that the record had to be judged again there."""

    code: str
    verdict: TextArray
    reason: str


def unknowns_of(case: Case) -> list[Unknown]:
    """Every unknown input that bears on the measured elongation."""
    pulls, ledger = case.reduction.pulls, case.ledger
    tendon, ours = pulls.runs.tendon, ~pulls.is_worked  # a sheet's own result has settled its zero and deductions
    stretch, deduction = np.where(ours, _jack_stretch(case), 0.0), np.where(ours, _listed_deduction(case), 0.0)
    ledger.assume(
        "The stretch in the jack is not known: none is taken off, and a pass must hold with 4 mm less for each jack.",
        (stretch < 0) & case.judged[tendon],
        tendon,
    )
    ledger.assume("The sheet's deduction is not taken off, and a pass must hold with it too.", deduction > 0, tendon)
    per_pull = (
        Unknown(
            "no_grip_length",
            stretch,
            "the strand in the jack stretched by",
            "Give the jack's grip_length, and the tendon's force and steel.",
        ),
        Unknown(
            "design_includes_jack",
            _stretch_in_design_value(case),
            "the design elongation includes the stretch of the strand in the jack, which is",
            'Set design_includes_jack to "yes" or "no".',
        ),
        Unknown("no_seating", _seating(case), "seating took", "Give seating."),
        Unknown(
            "deduction",
            -deduction,
            "the deduction that the sheet lists is still to come off,",
            'Map it as "dead_end" to take it off, or as "ignore" if that is done.',
        ),
        Unknown(
            "deduction",
            np.where(ours, -_draw_in_on_first_row(case), 0.0),
            "the dead end's draw-in on the first row came during the pull,",
            "Write the draw-in so far on the last row too.",
        ),
        Unknown(
            "not_straight",
            np.where(ours, -_off_the_line(case), 0.0),
            "the steps that lie off the straight line are wrong by",
            "Check the readings.",
        ),
    )
    return [each._replace(change=sum_of(tendon, each.change, len(case.judged))) for each in per_pull]


def judge_across(case: Case, unknowns: Sequence[Unknown], allowed: FloatArray) -> BoolArray:
    """Enter a finding wherever an unknown could change the verdict. Returns the tendons that fail throughout.

    `allowed` holds the limits that a pass must keep to, which may be narrower than the band.
    """
    measured, (band_low, band_high) = case.figures.measured, case.band.T
    passes, fails = case.judged & ~beyond(measured, allowed), case.judged & beyond(measured, case.band)
    least = most = measured
    for unknown in unknowns:  # their ranges add up
        least, most = least + np.minimum(unknown.change, 0), most + np.maximum(unknown.change, 0)
        may_not_pass = passes & (beyond(least, allowed) | beyond(most, allowed))
        may_not_fail = fails & (most >= band_low - ROUNDING) & (least <= band_high + ROUNDING)
        for tendon in indices(may_not_pass | may_not_fail):
            case.ledger.add(tendon, unknown.code, _message(case, unknown, tendon, bool(passes[tendon])))
        passes, fails = passes & ~may_not_pass, fails & ~may_not_fail
    return fails


def in_doubt(verdict: TextArray, alternatives: Sequence[Alternative], ledger: Ledger) -> BoolArray:
    """Enter a finding for each tendon whose verdict an alternative changes, and return those tendons."""
    doubtful = np.zeros(len(verdict), dtype=bool)
    for other in alternatives:
        doubtful |= other.verdict != verdict
        for tendon in indices(other.verdict != verdict):
            ledger.add(tendon, other.code, f"This is {verdict[tendon]} or {other.verdict[tendon]}, {other.reason}.")
    return doubtful


def _message(case: Case, unknown: Unknown, tendon: int, is_inside: bool) -> str:
    condition = f"if {unknown.condition} {case.job.display('elongation', abs(unknown.change[tendon]))}"
    if is_inside:
        return f"Inside the band as read, but outside it {condition}. {unknown.advice}"
    deviation = signed_percent(case.figures.deviation[tendon])
    return f"Outside the band as read ({deviation}), but it may be inside {condition}. {unknown.advice}"


def _jack_stretch(case: Case) -> FloatArray:
    """A stretch of unknown size matters only where the record has it and its figure does not, or the reverse."""
    pulls, figures = case.reduction.pulls, case.figures
    basis, from_drawing = figures.basis.take(pulls.runs.tendon), figures.from_drawing[pulls.runs.tendon]
    # The fall to a seated reading includes the recovery of the strand in the jack.
    in_record = pulls.basis.with_jack & ~(basis.after_seating & known(pulls.seating))
    in_figure = basis.with_jack & from_drawing
    return np.select([in_record & ~in_figure, in_figure & ~in_record], [-pulls.unknown_stretch, pulls.unknown_stretch])


def _stretch_in_design_value(case: Case) -> FloatArray:
    pulls, tendons = case.reduction.pulls, case.job.tendons
    may_include = ((tendons.design_includes_jack == "unknown") & case.figures.from_drawing)[pulls.runs.tendon]
    grip = pick(case.job.jacks.grip_length, case.reduction.gauges.certificate[pulls.runs.last_row])
    # Without the steel the stretch is not known, and a record that still includes it is covered already.
    guessed = np.where(pulls.basis.with_jack | pulls.is_worked, 0.0, pulls.unknown_stretch)
    stretch = np.where(may_include & (grip > 0), pulls.jack_stretch + guessed, 0.0)
    return stretch * np.where(pulls.from_zero, 1 - case.figures.basis.start[pulls.runs.tendon], 1.0)


def _seating(case: Case) -> FloatArray:
    """Likewise for a seating that is not given. A shape's figure is then from before seating."""
    pulls, figures = case.reduction.pulls, case.figures
    compared_after = figures.basis.after_seating[pulls.runs.tendon]
    record_after = np.where(known(figures.seating_allowed), compared_after, pulls.basis.after_seating)
    figure_after = compared_after & (figures.from_drawing | known(case.job.tendons.seating))[pulls.runs.tendon]
    return np.select([record_after & ~figure_after, figure_after & ~record_after], [GUESSED_SEATING, -GUESSED_SEATING])


def _listed_deduction(case: Case) -> FloatArray:
    """What the sheet lists for the jack's own strand or wedges."""
    pulls, deduction = case.reduction.pulls, case.job.log.deduction
    listed = otherwise(np.fmax(deduction[pulls.runs.first_row], deduction[pulls.runs.last_row]), 0.0)
    return np.where(pulls.is_total & (pulls.runs.end > 0), 0.0, listed)


def _draw_in_on_first_row(case: Case) -> FloatArray:
    """On the first row alone, it may be meant for the whole pull, as the date beside it is."""
    pulls, dead_end = case.reduction.pulls, case.job.log.dead_end
    runs = pulls.runs
    only_first = runs.stepped & (pulls.stage == 0) & np.isnan(dead_end[runs.last_row]) & (runs.draw_in == 0)
    return np.where(only_first, otherwise(dead_end[runs.first_row], 0.0), 0.0)


def _off_the_line(case: Case) -> FloatArray:
    pulls = case.reduction.pulls
    off_line = otherwise(pulls.runs.off_line + pulls.runs.gained, 0.0)
    # A draw-in that is logged only later may all have come at one step.
    logged_late = np.where(np.isnan(case.job.log.dead_end[pulls.runs.first_row]), otherwise(pulls.runs.draw_in, 0.0), 0)
    return np.where(pulls.from_zero, off_line - np.clip(off_line, 0.0, np.maximum(logged_late, 0.0)), 0.0)
