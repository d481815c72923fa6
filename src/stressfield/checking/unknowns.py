"""Inputs that are not known, each with a range, and the verdict across those ranges.

A record passes if it passes throughout, and fails if it fails throughout. Otherwise it is for review, and the
finding names the input that would settle it.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stressfield.arrays import (
    BoolArray,
    FloatArray,
    indices,
    known,
    largest_of,
    mean_of,
    otherwise,
    pick,
    ratio,
)
from stressfield.findings import Finding, Outcomes, Statement, assumed, say
from stressfield.job.basis import GUESSED_SEATING
from stressfield.job.rules import ROUNDING
from stressfield.prediction.case import Case, Unknown, beyond
from stressfield.prediction.figures import work_out
from stressfield.prediction.model import Model
from stressfield.reduction.running_totals import counted_before

_RESTRESS = 0.3  # of the pull before: a later pull that gains less is a re-stress, and not a stage
_FIRST_PULL_GAIN = 0.1  # of the later pull's force: a pull to less than this more is a re-stress, not a stage


class Alternative(NamedTuple):
    """The far end of a range that changes the mechanics."""

    key: str
    model: Model
    c: FloatArray
    unknown_seating: FloatArray | float = 0.0


def factors_of(case: Case, alternatives: Sequence[Alternative]) -> dict[str, FloatArray]:
    """For each input that the figure depends on, by its key: the figure as it is, over that at the far end."""
    figures, factors = case.figures, {}
    taken_back = Alternative("no_seating.taken_back", case.model, figures.c, _seating_taken_back(case))
    for key, model, c, seating in (*alternatives, taken_back):
        if model is not case.model or np.any(seating) or (c != figures.c).any():
            other = work_out(case.job, case.reduction, model, c, seating)
            factors[key] = otherwise(ratio(figures.predicted, other.predicted), 1.0)
    return factors


def _seating_taken_back(case: Case) -> FloatArray:
    """For each pull, the most seating [m] that is not on record and that a later pull may take back.

    The written elongation of a whole further stage is taken as net of that, as it is of the strand in the jack.
    """
    pulls, tendon = case.reduction.pulls, case.reduction.pulls.runs.tendon
    is_a_written_stage = (~pulls.runs.stepped | pulls.is_worked) & (
        pulls.elongation > _RESTRESS * pick(pulls.elongation, pulls.before)
    )
    is_a_written_stage |= pulls.is_total & (case.total(is_a_written_stage) > 0)[tendon]
    has_a_later_pull = pulls.stage < largest_of(tendon, 1.0 * pulls.stage, len(case.job.tendons))[tendon]
    has_a_later_pull &= ~np.isin(np.arange(len(tendon)), pulls.before[is_a_written_stage])
    return np.where(has_a_later_pull & np.isnan(case.figures.seating_logged), GUESSED_SEATING, 0.0)


def unknowns_of(case: Case, factors: Mapping[str, FloatArray]) -> tuple[Unknown, ...]:
    """Every unknown input. One that moves the figure counts as moving the record the other way."""
    ours = ~case.reduction.pulls.is_worked  # a sheet's own result has settled its zero and deductions
    per_pull = (
        Unknown("no_grip_length", np.where(ours, _jack_stretch(case), 0.0)),
        Unknown("design_includes_jack", _stretch_in_design_value(case)),
        Unknown("no_seating.between_bases", _seating(case)),
        Unknown("deduction.listed", np.where(ours, -_listed_deduction(case), 0.0)),
        Unknown("deduction.draw_in_on_first_row", np.where(ours, -_draw_in_on_first_row(case), 0.0)),
        Unknown("not_straight.later_steps", np.where(ours, -_off_the_line(case), 0.0)),
        Unknown("not_straight.lowest_steps", np.where(ours, -_gained_at_zero(case), 0.0)),
        Unknown("not_straight.rounding", np.where(ours, -_rounding(case), 0.0)),
        Unknown("not_straight.creep", np.where(ours, _creep_of_a_short_tendon(case), 0.0)),
        Unknown("running_totals", -_if_running_totals(case)),
    )
    measured = otherwise(case.figures.measured, 0.0)
    return (
        *(unknown._replace(change=case.total(unknown.change)) for unknown in per_pull),
        *(Unknown(key, measured * (factor - 1)) for key, factor in factors.items()),
    )


def check_unknowns(case: Case) -> Outcomes:
    """A finding wherever the unknown inputs could change the verdict."""
    measured, allowed, (least, most) = case.figures.measured, passing_limits(case), case.reach.T
    may_not_pass = case.judged & ~beyond(measured, allowed) & (beyond(least, allowed) | beyond(most, allowed))
    for tendon in indices(may_not_pass):
        goes_under = least[tendon] < allowed[tendon, 0] - ROUNDING
        room = abs(allowed[tendon, 0 if goes_under else 1] - measured[tendon])
        yield from _name_the_inputs(case, tendon, room, -1 if goes_under else 1, say("doubt.may_be_outside"))
    for tendon in indices(case.judged & beyond(measured, case.band) & ~case.fails):
        deviation = case.figures.deviation[tendon]
        room = abs(case.band[tendon, int(deviation > 0)] - measured[tendon])
        doubt = say("doubt.may_be_inside", deviation=deviation)
        yield from _name_the_inputs(case, tendon, room, -1 if deviation > 0 else 1, doubt)

    # These are listed under "Assumed" even where they decide nothing.
    changes, unchanged = {unknown.key: unknown.change for unknown in case.unknowns}, np.zeros(len(measured))
    yield assumed("stretch_not_known", case.judged & (changes["no_grip_length"] < 0))
    yield assumed("deduction_not_taken_off", case.judged & (changes["deduction.listed"] < 0))
    yield assumed(
        "jack_loss_judged_both_ways", case.judged & (np.abs(changes.get("jack_loss_unclear", unchanged)) > ROUNDING)
    )


def _name_the_inputs(case: Case, tendon: int, room: float, direction: int, doubt: Statement) -> Outcomes:
    """Each input that could alone move the elongation further than `room` [m] in that direction; else the largest."""
    sizes = {unknown.key: direction * float(unknown.change[tendon]) for unknown in case.unknowns}
    for key in [key for key, size in sizes.items() if size > room + ROUNDING] or [max(sizes, key=sizes.__getitem__)]:
        yield Finding(tendon, say(key, change=sizes[key], doubt=doubt))


def passing_limits(case: Case) -> FloatArray:
    """The range that lies inside the band at both forces, and inside the drawing's or the sheet's own limits."""
    limits = [case.band, case.limits(case.figures.as_called), *([] if case.is_of_strands else [case.own_limits])]
    stacked = np.stack(limits)
    return np.column_stack([np.fmax.reduce(stacked[:, :, 0]), np.fmin.reduce(stacked[:, :, 1])])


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
    off_line = otherwise(pulls.runs.off_line, 0.0)
    # A draw-in that is logged only later may all have come at one step.
    logged_late = np.where(np.isnan(case.job.log.dead_end[pulls.runs.first_row]), otherwise(pulls.runs.draw_in, 0.0), 0)
    return np.where(pulls.from_zero, off_line - np.clip(off_line, 0.0, np.maximum(logged_late, 0.0)), 0.0)


def _creep_of_a_short_tendon(case: Case) -> FloatArray:
    """Taking creep off is our own estimate, so it may hold a tendon, but not fail it."""
    runs = case.reduction.pulls.runs
    return np.where(case.figures.deviation[runs.tendon] < 0, runs.creep, 0.0)


def _rounding(case: Case) -> FloatArray:
    """On a short tendon, half a division at each ram can hide a low force in a line that we fitted.

    A line that bends downwards has already lost that much.
    """
    pulls = case.reduction.pulls
    rounding = (case.division[pulls.runs.tendon] / 2 + np.minimum(pulls.runs.gained, 0.0)).clip(0)
    return np.where(pulls.from_zero & (case.figures.deviation < 0)[pulls.runs.tendon], otherwise(rounding, 0.0), 0.0)


def _gained_at_zero(case: Case) -> FloatArray:
    pulls = case.reduction.pulls
    return np.where(pulls.from_zero, np.fmax(pulls.runs.gained, 0.0), 0.0)


def _if_running_totals(case: Case) -> FloatArray:
    """What a later pull repeats of the earlier ones, where its elongation looks like a running total."""
    pulls, tendon = case.reduction.pulls, case.reduction.pulls.runs.tendon
    repeated = np.where((case.job.tendons.running_totals == "")[tendon], counted_before(case.job, pulls), 0.0)
    if not (repeated > 0).any():
        return np.zeros(len(tendon))
    written, earlier = pulls.elongation, pick(pulls.elongation, pulls.before)
    could_be = (repeated > 0) & (written > repeated)
    looks_like_one = could_be & _nearer_to_a_total(case, ratio(written, earlier))
    # A crew writes all of its tendons in one way, so the others show what a faulty one cannot.
    sheet = case.job.log.cells.sheet[pulls.runs.last_row]
    on_its_sheet = mean_of(sheet, np.where(repeated > 0, looks_like_one, np.nan), len(case.job.log.cells.sheets))[sheet]
    return np.where(looks_like_one | (could_be & (on_its_sheet >= 0.5)), repeated, 0.0)


def _nearer_to_a_total(case: Case, times_the_earlier: FloatArray) -> BoolArray:
    """The ratio of two pulls does not depend on the tendon's friction or steel, so it shows how they were written."""
    pulls = case.reduction.pulls
    force, earlier_force = pulls.runs.final, pick(pulls.runs.final, pulls.before)
    force_before_that = otherwise(pick(earlier_force, pulls.before), 0.0)
    as_total = ratio(force, earlier_force)
    as_increment = ratio(force - earlier_force, earlier_force - force_before_that)
    # With no forces on record, only a pull that repeats the earlier one's value shows anything.
    is_a_stage = force - earlier_force > _FIRST_PULL_GAIN * force
    is_nearer = np.abs(times_the_earlier - as_total) < np.abs(times_the_earlier - as_increment)
    return np.where(is_a_stage, is_nearer, np.abs(times_the_earlier - 1) < 0.25)
