"""What a tendon's design elongation should be, from evidence other than the value itself."""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, indices, known, otherwise
from stressfield.job.basis import GUESSED_SEATING, GUESSED_STRETCH
from stressfield.mechanics.approximations import mean_force_share
from stressfield.prediction.case import Case
from stressfield.prediction.model import count_ends
from stressfield.prediction.plausible import LEAST_BAR_STRAIN, LONGEST_BAR, STRAND_STRAIN, most_friction

_SIMILAR_LENGTH = 1.2  # times
_AGREE = 0.1  # of their elongation per metre
_FEWEST_OTHERS = 2
_MOST_COMPARED = 200  # like tendons, the nearest in length


def allowed_by_length(case: Case) -> FloatArray:
    """The elongation [m] with much friction and with none, on the design's basis. Shape (tendons, 2)."""
    tendons, basis, reduction = case.job.tendons, case.design.basis, case.reduction
    strain = np.where(reduction.has_force, reduction.reference_force, np.nan) / tendons.stiffness
    least_strain = np.where(tendons.length > LONGEST_BAR, STRAND_STRAIN[0], LEAST_BAR_STRAIN)
    ends = count_ends(reduction.sequence)
    by_friction = mean_force_share(most_friction(tendons.length, tendons.angle) / ends)
    least = otherwise(strain, least_strain) * tendons.length * by_friction * tendons.end_factor.min(axis=1)
    most = otherwise(strain, STRAND_STRAIN[1]) * tendons.length * tendons.end_factor.max(axis=1)
    seating = np.where(basis.after_seating, ends * otherwise(tendons.seating, GUESSED_SEATING), 0.0)
    most += np.where(basis.with_jack, ends * 2 * GUESSED_STRETCH, 0.0)
    return np.column_stack([least * (1 - basis.start) - seating, most * (1 - basis.start)])


def of_like_tendons(case: Case, among: BoolArray) -> FloatArray:
    """The design elongation [m] that like tendons give for each one's length, where it is unlike most of them.

    Like tendons have the same steel, force and ends, and nearly the same length. NaN for all other tendons.
    """
    tendons, drawing = case.job.tendons, case.design.drawing
    force = np.where(case.reduction.has_force, case.reduction.reference_force, np.nan)
    # Seating is much of a short tendon's value, and does not grow with the length.
    seating = np.where(case.design.basis.after_seating, otherwise(tendons.seating, GUESSED_SEATING), 0.0)
    per_metre, usual = (drawing + seating) / tendons.length, np.full(len(tendons), np.nan)
    kinds: dict[tuple[object, ...], list[int]] = {}
    for tendon in indices(among & known(per_metre)):
        kinds.setdefault((tendons.strands[tendon], tendons.system[tendon], tendons.ends[tendon]), []).append(tendon)
    for kind in kinds.values():
        members = np.array(kind)[np.argsort(tendons.length[kind], kind="stable")]
        is_odd = np.abs(per_metre[members] / np.median(per_metre[members]) - 1) > _AGREE
        for place in indices(is_odd):
            tendon = members[place]
            others = members[max(place - _MOST_COMPARED // 2, 0) : place + _MOST_COMPARED // 2]
            is_like = np.abs(np.log(tendons.length[others] / tendons.length[tendon])) <= np.log(_SIMILAR_LENGTH)
            is_like &= ~(np.abs(force[others] / force[tendon] - 1) > _AGREE) & (others != tendon)
            usual[tendon] = _agreed(per_metre[others[is_like]]) * tendons.length[tendon] - seating[tendon]
    return usual


def _agreed(values: FloatArray) -> float:
    """The value that most of them share; NaN if they are too few, or share none."""
    if len(values) < _FEWEST_OTHERS:
        return np.nan
    middle = float(np.median(values))
    agreeing = int((np.abs(values / middle - 1) <= _AGREE).sum())
    return middle if agreeing >= _FEWEST_OTHERS and 2 * agreeing > len(values) + 1 else np.nan
