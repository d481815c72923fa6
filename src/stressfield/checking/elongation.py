"""Is the elongation inside the band, and inside the limits that the drawing or the sheet sets for itself?"""

import numpy as np

from stressfield.arrays import BoolArray, any_of, indices, known, largest_of, otherwise, pick, ratio
from stressfield.findings import Finding, Outcomes, Statement, assumed, findings_where, say
from stressfield.job.basis import GUESSED_SEATING
from stressfield.prediction.case import Case, beyond, span

_LIFTS = 0.8  # of the force reached; seating seldom leaves less at the anchor
_SAME_LEVEL = 1.03
_MOST_GAINED = 0.5  # of the pull before; easing the friction gains far less
_MOST_UNREAD = 0.02  # of the elongation, beyond what a re-pull regains of its seating


def check_band(case: Case) -> Outcomes:
    """The findings `short` and `long`, which are the only ones that fail a tendon; and the narrower limits."""
    figures, tendons = case.figures, case.job.tendons
    yield from findings_where(case.fails, lambda tendon: deviation_of(case, tendon, "short", "long"))
    inside = case.judged & ~beyond(figures.measured, case.band)
    outside_as_called = case.outside(figures.measured, figures.as_called)
    yield from findings_where(inside & outside_as_called, lambda tendon: at_force_called(case, tendon))
    yield from findings_where(
        inside & ~outside_as_called & beyond(figures.measured, case.own_limits),
        lambda tendon: _own_limits(case, tendon),
    )
    by_rule = case.judged & ~figures.from_range
    if case.rule.short_tendon_band:
        yield assumed("length_not_given", by_rule & np.isnan(tendons.length))
    if case.rule.monostrand_band:
        yield assumed("single_strand_is_unbonded", by_rule & case.job.is_monostrand & ~case.job.members.given("bond"))


def deviation_of(case: Case, tendon: int, if_short: str, if_long: str) -> Statement:
    """How far an elongation is from its figure, and the band, under the key for its direction."""
    figures = case.figures
    return say(
        if_short if figures.deviation[tendon] < 0 else if_long,
        measured=figures.measured[tendon],
        predicted=figures.predicted[tendon],
        size=abs(figures.deviation[tendon]),
        band=span(case.band[tendon]),
    )


def at_force_called(case: Case, tendon: int) -> Statement:
    """The deviation from the figure for the force that was called for."""
    figure = case.figures.as_called[tendon]
    return say("outside_at_force_called", deviation=case.figures.measured[tendon] / figure - 1, figure=figure)


def _own_limits(case: Case, tendon: int) -> Statement:
    tendons, figures = case.job.tendons, case.figures
    measured, figure = figures.measured[tendon], figures.as_called[tendon]
    if abs(measured / figure - 1) > tendons.site_tolerance[tendon]:
        column = "site_tolerance"
    else:
        column = "min_elongation" if measured < case.own_limits[tendon, 0] else "max_elongation"
    return say(
        "outside_own_limits", tendons.where(tendon, column), measured=measured, limits=span(case.own_limits[tendon])
    )


def check_late_start(case: Case) -> Outcomes:
    """Travel before a pull's first reading is not on record."""
    figures, pulls = case.figures, case.reduction.pulls
    runs = pulls.runs
    regained = otherwise(largest_of(runs.tendon, np.fmax(figures.slip, figures.seating_logged), len(case.judged)), 0.0)
    beyond_seating = figures.unread - regained[runs.tendon]
    return findings_where(
        case.judged[runs.tendon] & (beyond_seating > _MOST_UNREAD * figures.predicted[runs.tendon]),
        lambda pull: say("late_start", case.job.log.cells.where(runs.first_row[pull]), unread=figures.unread[pull]),
        runs.tendon,
    )


def check_later_pulls(case: Case) -> Outcomes:
    """Travel that cannot have happened must not make up, or cancel, a first pull that is out."""
    figures, pulls = case.figures, case.reduction.pulls
    runs, later = pulls.runs, (pulls.stage > 0) & case.judged[pulls.runs.tendon]
    noise = np.maximum(0.003, 0.01 * figures.predicted[runs.tendon])
    after_seating = figures.basis.after_seating[runs.tendon] | (
        pulls.basis.after_seating & np.isnan(figures.seating_allowed)
    )
    slip = np.where(after_seating, otherwise(case.job.tendons.seating, GUESSED_SEATING)[runs.tendon], 0.0)
    cannot_lift = runs.final < _LIFTS * figures.force_reached
    cannot_lift &= figures.pull_predicted + slip < 1e-6
    for flagged, key in (
        (figures.pull_measured + slip < -noise, "bad_record.negative_pull"),
        (cannot_lift & (figures.pull_measured > noise), "bad_record.too_low_to_lift"),
        (_repeats_a_pull(case), "bad_record.repeats_a_pull"),
    ):
        for pull in indices(later & flagged):
            cell = case.job.log.cells.where(runs.last_row[pull])
            yield Finding(runs.tendon[pull], say(key, cell, travel=figures.pull_measured[pull]))


def _repeats_a_pull(case: Case) -> BoolArray:
    """The pulls that gain much at the force of the last at their end. They are more likely a second attempt."""
    pulls, log = case.reduction.pulls, case.job.log
    levels = (log.force[pulls.runs.last_row], log.pressure[pulls.runs.last_row])
    is_no_higher = np.any([level <= _SAME_LEVEL * pick(level, pulls.before) for level in levels], axis=0)
    return ~pulls.runs.stepped & is_no_higher & (pulls.elongation > _MOST_GAINED * pick(pulls.elongation, pulls.before))


def state_basis(case: Case) -> Outcomes:
    """What the elongations are taken to be, and to be compared with."""
    figures, tendons, judged, pulls = case.figures, case.job.tendons, case.judged, case.reduction.pulls
    plain = any_of(pulls.runs.tendon, ~pulls.basis.with_jack & (pulls.basis.start == 0), len(tendons))
    yield assumed("elongation_is_net", judged & plain)
    yield assumed("compared_after_seating", judged & figures.basis.after_seating)
    yield assumed("compared_with_the_jack", judged & figures.basis.with_jack)
    for start in np.unique(figures.basis.start[judged & (figures.basis.start > 0)]):
        yield assumed("compared_from", judged & (figures.basis.start == start), start=start)
    yield assumed("no_seating", judged & np.isnan(case.model.seating))
    yield assumed("sum_of_two_jacks", pulls.runs.together & judged[pulls.runs.tendon], pulls.runs.tendon)
    from_drawing = judged & figures.from_drawing & ~figures.from_range
    yield assumed("judged_against_the_drawing", from_drawing)
    yield assumed("range_is_the_band", judged & figures.from_range)
    uncorrected = np.isnan(ratio(tendons.strand_area, tendons.actual_strand_area)) & known(tendons.actual_strand_area)
    uncorrected |= np.isnan(ratio(tendons.modulus, tendons.actual_modulus)) & known(tendons.actual_modulus)
    yield assumed("not_corrected_for_the_coil", from_drawing & uncorrected)
