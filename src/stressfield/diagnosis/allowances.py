"""Causes outside the tendon itself: the seating, the strand in the jack, and the value on the drawing."""

from collections.abc import Iterator
from math import isnan, log

import numpy as np

from stressfield.arrays import FloatArray, otherwise
from stressfield.diagnosis.slips_of_the_pen import slips_in
from stressfield.diagnosis.suspect import Candidate, Suspect
from stressfield.diagnosis.weighing import COMMON, SOUND, log_normal, log_sum
from stressfield.findings import Statement, say
from stressfield.job.basis import GUESSED_STRETCH

_LONGEST_STRETCH = 0.007  # m, of 1 m of strand
_MOST_EXTRA_SEATING = 0.015  # m at one end
_OTHER_ESTIMATE = 0.04  # how closely a profile or like tendons give the elongation


def allowance_causes(suspect: Suspect) -> Iterator[Candidate]:
    """Only those that the record's basis leaves room for."""
    yield from (*_unseen_seating(suspect), *_jack_stretch(suspect), *_design_value(suspect))


def _weigh_length(suspect: Suspect, chance: float, low: float, high: float) -> float:
    """A cause that adds from `low` to `high` [m] to the elongation."""
    middle, spread = (low + high) / 2 / suspect.predicted, (high - low) / 4 / suspect.predicted
    # A constant length differs from tendon to tendon as a fraction, so no shared bias is taken off first.
    return suspect.unshared.weigh_scale(chance, middle, spread)


def _unseen_seating(suspect: Suspect) -> Iterator[Candidate]:
    """An elongation that is read after seating is short by any extra seating."""
    pulls, figures = suspect.case.reduction.pulls, suspect.case.figures
    own = suspect.pulls
    ends = int((pulls.basis.after_seating[own] & pulls.is_last[own] & np.isnan(figures.seating.most[own])).sum())
    most = ends * _MOST_EXTRA_SEATING
    if suspect.deviation < 0 and suspect.could_be(-most / suspect.predicted, 0.0) and ends:
        evidence = say("cause.seating.unseen", extra=-suspect.deviation * suspect.predicted)
        forces = suspect.as_logged * (np.nan, 1 + suspect.deviation, np.nan)
        weight = _weigh_length(suspect, COMMON["seating"], -most, 0.0)
        yield Candidate("seating", weight, lambda: ((evidence,), forces))


def _jack_stretch(suspect: Suspect) -> Iterator[Candidate]:
    case, own, excess = suspect.case, suspect.pulls, suspect.deviation * suspect.predicted
    pulls = case.reduction.pulls
    is_last = pulls.is_last[own]
    if case.figures.basis.with_jack[suspect.tendon] or excess <= 0:
        return
    is_in_the_readings = bool((pulls.guessed_stretch[own] > 0).any())
    if not (is_in_the_readings or not pulls.basis.with_jack[own].any()):
        return
    jacks, known_stretch = int(is_last.sum()), float(pulls.jack_stretch[own].sum())
    low, high = (
        (0.8 * known_stretch, 1.2 * known_stretch)
        if known_stretch
        else (jacks * GUESSED_STRETCH / 4, jacks * _LONGEST_STRETCH)
    )
    if suspect.could_be(low / suspect.predicted, high / suspect.predicted):
        key = "cause.jack_stretch.in_the_readings" if is_in_the_readings else "cause.jack_stretch.not_taken_off"
        # In readings it is surely there, and only its size is in doubt.
        weight = _weigh_length(suspect, SOUND if is_in_the_readings else COMMON["jack_stretch"], low, high)
        advice = "in_the_readings" if is_in_the_readings else "not_taken_off"
        yield Candidate("jack_stretch", weight, suspect.as_logged_because(say(key, excess=excess)), advice)


def _design_value(suspect: Suspect) -> Iterator[Candidate]:
    """The tendon is sound, and the drawing's value is wrong."""
    case, tendon, drawn = suspect.case, suspect.tendon, suspect.drawn
    if not case.figures.from_drawing[tendon]:
        return
    drawing = float(case.figures.drawing[tendon])
    implied, (least, most) = drawing * (1 + suspect.deviation), drawn.allowed
    if implied < 0.9 * least or implied > 1.1 * most:
        return
    by_shape = float(case.figures.by_shape[tendon])
    other = drawn.of_like_tendons if isnan(by_shape) else by_shape
    evidence = [say("cause.design_value.implied", drawing=drawing, implied=implied)]
    if not isnan(other):
        if not suspect.could_be(
            other / drawing * (1 - 2 * _OTHER_ESTIMATE) - 1, other / drawing * (1 + 2 * _OTHER_ESTIMATE) - 1
        ):
            return
        weight = suspect.unshared.weigh_scale(1.0, other / drawing - 1, _OTHER_ESTIMATE * other / drawing)
        if abs(other / drawing - 1) < _OTHER_ESTIMATE:  # it confirms the drawing
            return
        evidence.append(
            say("cause.design_value.like_tendons" if isnan(by_shape) else "cause.design_value.profile", other=other)
        )
    else:
        is_impossible = drawing < least or drawing > most
        weight = suspect.unshared.weigh_scale(
            1.0 if is_impossible else COMMON["design_value"], 0.0, 0.15 + abs(suspect.deviation)
        )
        if drawn.others >= 2 and abs(drawn.their_deviation - suspect.deviation) < 3 * suspect.readings.error:
            weight = max(weight, suspect.sound + log(1 / 3)) if drawn.differ_from_the_rest else weight
            evidence.append(say("cause.design_value.same_value", count=drawn.others, deviation=drawn.their_deviation))
    typing_weight, typing_error = _mistyped(suspect)
    if typing_weight > weight - 3 or not isnan(other):
        evidence += typing_error
    forces: FloatArray = suspect.as_logged
    yield Candidate("design_value", float(np.logaddexp(weight, typing_weight)), lambda: (tuple(evidence), forces))


def _mistyped(suspect: Suspect) -> tuple[float, list[Statement]]:
    """The typing error in the drawing's value that explains the deviation best."""
    tendons, tendon = suspect.case.job.tendons, suspect.tendon
    origin, design = tendons.origins["design_elongation"], float(otherwise(tendons.design_elongation[tendon], 0.0))
    slips = (
        slips_in(origin.cells.text(origin.row[tendon], "design_elongation"), design) if origin.row[tendon] >= 0 else []
    )
    slips = [slip for slip in slips if slip.excess < design]
    if not slips:
        return -np.inf, []
    left = np.array([(1 + suspect.deviation) * design / (design - slip.excess) - 1 for slip in slips])
    chances = np.log([slip.chance * COMMON["entry_error"] / 3 for slip in slips])
    weight, best = log_sum(chances + log_normal(left, suspect.readings.error) - log(max(1 + suspect.deviation, 0.01)))
    statement = slips[best].statement(tendons.where(tendon, "design_elongation"), float(left[best]))
    return weight + suspect.readings.usual_split, [statement] if abs(left[best]) < 3 * suspect.readings.error else []
