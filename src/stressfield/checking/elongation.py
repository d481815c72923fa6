"""Is the elongation inside the band, and inside the limits that the drawing or the sheet sets for itself?"""

from collections.abc import Sequence

import numpy as np

from stressfield.arrays import (
    BoolArray,
    FloatArray,
    Groups,
    any_of,
    indices,
    known,
    largest_of,
    otherwise,
    previous,
    ratio,
    sum_of,
)
from stressfield.checking.unknowns import GUESSED_SEATING, Unknown, judge_across
from stressfield.prediction.case import Case, beyond
from stressfield.prediction.figures import Figures
from stressfield.units.display import percent, signed_percent

_LIFTS = 0.8  # of the force reached; seating seldom leaves less at the anchor
_SAME_LEVEL = 1.03
_MOST_GAINED = 0.5  # of the pull before; easing the friction gains far less
_MOST_UNREAD = 0.02  # of the elongation, beyond what a re-pull regains of its seating


def check_band(case: Case, unknowns: Sequence[Unknown]) -> BoolArray:
    """Returns the tendons that fail."""
    figures, show = case.figures, case.job.display
    as_called = case.limits(figures.as_called)
    fails = judge_across(case, unknowns, narrowest(case.band, as_called, case.own_limits))
    for code, side in (("short", figures.deviation < 0), ("long", figures.deviation > 0)):
        case.ledger.find(code, fails & side, lambda tendon: describe_deviation(case, tendon))
    inside = case.judged & ~beyond(figures.measured, case.band)
    case.ledger.find(
        "outside_at_force_called",
        inside & beyond(figures.measured, as_called),
        lambda tendon: (
            "The elongation suits the force reached, but is "
            f"{signed_percent(figures.measured[tendon] / figures.as_called[tendon] - 1)} against "
            f"{show('elongation', figures.as_called[tendon])} for the force called for."
        ),
    )
    case.ledger.find(
        "outside_own_limits",
        inside & ~beyond(figures.measured, as_called) & beyond(figures.measured, case.own_limits),
        lambda tendon: _own_limits_message(case, tendon),
    )
    if case.rule.short_tendon_band:
        case.ledger.assume(
            "The length is not given, so the rule's wider band for short tendons is not used.",
            case.judged & np.isnan(case.job.tendons.length) & ~figures.from_range,
        )
    return fails


def narrowest(*limits: FloatArray) -> FloatArray:
    """The range that lies inside all of those limits, for each tendon."""
    stacked = np.stack(limits)
    return np.column_stack([np.fmax.reduce(stacked[:, :, 0]), np.fmin.reduce(stacked[:, :, 1])])


def describe_deviation(case: Case, tendon: int) -> str:
    """How far an elongation is from its figure, and the band."""
    figures, show, deviation = case.figures, case.job.display, case.figures.deviation[tendon]
    return (
        f"{show('elongation', figures.measured[tendon])} is {percent(abs(deviation))} "
        f"{'short of' if deviation < 0 else 'over'} {show('elongation', figures.predicted[tendon])}; "
        f"the band is {case.span(case.band[tendon])}."
    )


def _own_limits_message(case: Case, tendon: int) -> str:
    tendons, figures = case.job.tendons, case.figures
    measured, figure = figures.measured[tendon], figures.as_called[tendon]
    if abs(measured / figure - 1) > tendons.site_tolerance[tendon]:
        column = "site_tolerance"
    else:
        column = "min_elongation" if measured < case.own_limits[tendon, 0] else "max_elongation"
    return (
        f"{tendons.where(tendon, column)}: {case.job.display('elongation', measured)} is within the specification, "
        f"but the limit given here requires {case.span(case.own_limits[tendon])}."
    )


def check_drawing(case: Case, design: Figures) -> None:
    """The drawing's figure against the shape's, both on the design coefficients."""
    tendons, show, pulls = case.job.tendons, case.job.display, case.reduction.pulls
    # A seating or a stretch in the jack that is not given is in the drawing's figure, and not in the shape's.
    ends = np.where(np.isin(case.reduction.sequence, ("A", "B")), 1, 2)
    seating = np.where(design.basis.after_seating & np.isnan(tendons.seating), ends * GUESSED_SEATING, 0.0)
    stretch = np.where(design.basis.with_jack, sum_of(pulls.runs.tendon, pulls.unknown_stretch, len(tendons)), 0.0)
    nearest = np.clip(design.drawing, design.by_shape - seating, design.by_shape + stretch)
    differs = case.outside(nearest, design.drawing) & known(tendons.jack_force)

    def message(tendon: int) -> str:
        return (
            f"{tendons.where(tendon, 'design_elongation')}: the drawing gives "
            f"{show('elongation', design.drawing[tendon])} and the shape {show('elongation', design.by_shape[tendon])} "
            f"({signed_percent(design.by_shape[tendon] / design.drawing[tendon] - 1)}). Ask the designer."
        )

    case.ledger.find("drawing_differs", differs & case.judged, message)
    case.ledger.note(differs & ~case.reduction.recorded & ~case.ledger.blocked & (tendons.ends != ""), message)


def check_late_start(case: Case) -> None:
    """Travel before a pull's first reading is not on record."""
    figures, pulls, show = case.figures, case.reduction.pulls, case.job.display
    runs = pulls.runs
    seen = largest_of(runs.tendon, pulls.seating, len(case.job.tendons))
    regained = otherwise(otherwise(case.model.seating, seen), 0.0)[runs.tendon]
    case.ledger.find(
        "late_start",
        case.judged[runs.tendon] & (figures.unread - regained > _MOST_UNREAD * figures.predicted[runs.tendon]),
        lambda pull: (
            f"{case.job.log.cells.where(runs.first_row[pull])}: the strand had already moved by about "
            f"{show('elongation', figures.unread[pull])} at this first reading, and that part is not on record."
        ),
        runs.tendon,
    )


def check_later_pulls(case: Case) -> None:
    """Travel that cannot have happened must not make up, or cancel, a first pull that is out."""
    figures, pulls, show = case.figures, case.reduction.pulls, case.job.display
    runs, later = pulls.runs, (pulls.stage > 0) & case.judged[pulls.runs.tendon]
    noise = np.maximum(0.003, 0.01 * figures.predicted[runs.tendon])
    after_seating = figures.basis.after_seating[runs.tendon] | (
        pulls.basis.after_seating & np.isnan(figures.seating_allowed)
    )
    slip = np.where(after_seating, otherwise(case.job.tendons.seating, GUESSED_SEATING)[runs.tendon], 0.0)
    cannot_lift = runs.final < _LIFTS * figures.force_reached
    cannot_lift &= figures.pull_predicted + slip < 1e-6
    for flagged, reason in (
        (figures.pull_measured + slip < -noise, "a pull cannot take elongation away"),
        (cannot_lift & (figures.pull_measured > noise), "its force is too low to lift a tendon already stressed"),
        (_repeats_a_pull(case), "its force is no higher than before. If the tendon was let down, add a released row"),
    ):
        for pull in indices(later & flagged):
            where, travel = (
                case.job.log.cells.where(runs.last_row[pull]),
                show("elongation", figures.pull_measured[pull]),
            )
            case.ledger.add(runs.tendon[pull], "bad_record", f"{where}: this pull gives {travel}, but {reason}.")


def _repeats_a_pull(case: Case) -> BoolArray:
    """The pulls that gain much at the force of the last at their end. They are more likely a second attempt."""
    pulls, log = case.reduction.pulls, case.job.log
    order = np.lexsort((pulls.runs.number, pulls.runs.end, pulls.runs.tendon))
    runs, gained = pulls.runs.take(order), pulls.elongation[order]
    follows = ~Groups.by(runs.tendon, runs.end).begins & ~runs.stepped
    levels = (log.force[runs.last_row], log.pressure[runs.last_row])
    is_no_higher = np.any([level <= _SAME_LEVEL * previous(level) for level in levels], axis=0)
    repeats = np.zeros(len(order), dtype=bool)
    repeats[order] = follows & is_no_higher & (gained > _MOST_GAINED * previous(gained))
    return repeats


def state_basis(case: Case) -> None:
    figures, tendons, ledger, judged = case.figures, case.job.tendons, case.ledger, case.judged
    pulls = case.reduction.pulls
    plain = any_of(pulls.runs.tendon, ~pulls.basis.with_jack & (pulls.basis.start == 0), len(tendons))
    ledger.assume(
        "A logged elongation is taken as from zero force, and net of the stretch in the jack.", judged & plain
    )
    ledger.assume("Elongations are compared after seating.", judged & figures.basis.after_seating)
    ledger.assume("Elongations are compared with the strand in the jack included.", judged & figures.basis.with_jack)
    for start in np.unique(figures.basis.start[judged & (figures.basis.start > 0)]):
        text = f"Elongations are compared from {100 * start:g} % of the force."
        ledger.assume(text, judged & (figures.basis.start == start))
    ledger.assume("No seating is given, so none is taken.", judged & np.isnan(case.model.seating))
    from_drawing = judged & figures.from_drawing & ~figures.from_range
    ledger.assume("The drawing's elongation is judged against, at the force reached.", from_drawing)
    ledger.assume(
        "The minimum and maximum elongation are the band, and the deviation is from its middle.",
        judged & figures.from_range,
    )
    uncorrected = np.isnan(ratio(tendons.strand_area, tendons.actual_strand_area)) & known(tendons.actual_strand_area)
    uncorrected |= np.isnan(ratio(tendons.modulus, tendons.actual_modulus)) & known(tendons.actual_modulus)
    ledger.assume(
        "The design area or modulus is not given, so the drawing's figure is not corrected for the coil's.",
        from_drawing & uncorrected,
    )
