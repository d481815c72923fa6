"""What tendons have in common besides their day. Each of these can change during a job, and so look like a drift."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stressfield.arrays import FloatArray, IntArray, largest_of, number_names, otherwise, ratio, smallest_of
from stressfield.prediction.case import Case
from stressfield.prediction.model import count_ends

_MOST_GROUPS = 60  # of one kind, to keep a large job fast; the largest are taken
_DAYS_OF_A_PROFILE = 3  # a profile that is seen on fewer days is described by its length and friction alone


@dataclass(frozen=True)
class Likeness:
    """One row a tendon. Groups are numbered from 1, and 0 stands for all the tendons that are in none."""

    levels: tuple[IntArray, ...]  # jack, system and profile: each group may have any bias
    batches: tuple[IntArray, ...]  # member and coil: their biases scatter about zero
    sizes: FloatArray  # columns in proportion to which a constant error shows in the deviation

    @classmethod
    def of(cls, case: Case, tendons: IntArray, day: IntArray) -> "Likeness":
        """For those tendons, where `day` numbers the day of each."""
        schedule, sequence = case.job.tendons, case.reduction.sequence[tendons]
        profile = (schedule.length, schedule.angle, schedule.design_elongation, schedule.middle_of_range)
        system = _numbered(schedule.system[tendons], schedule.duct[tendons], sequence)
        levels = (
            _largest_groups(_jacks(case, tendons), day, fewest_days=1),
            _largest_groups(system, day, fewest_days=1),
            _largest_groups(_numbered(*(_rounded(each[tendons]) for each in profile)), day, _DAYS_OF_A_PROFILE),
        )
        # The bias of a member or a coil that was used on one day only is part of that day's error.
        batches = (_numbered(names[tendons]) for names in (schedule.member, schedule.coil))
        return cls(levels, tuple(_largest_groups(each, day, fewest_days=2) for each in batches), _sizes(case, tendons))


def _numbered(*columns: Iterable[object]) -> IntArray:
    """A number for each distinct row of these columns."""
    places: dict[tuple[object, ...], int] = {}
    return np.array([places.setdefault(row, len(places)) for row in zip(*columns, strict=True)], dtype=np.intp)


def _rounded(values: FloatArray) -> list[float]:
    """Values that can be compared, as NaN cannot."""
    return otherwise(values, -1.0).round(4).tolist()


def _jacks(case: Case, tendons: IntArray) -> IntArray:
    """A number for each jack or pair of jacks. A jack with a new certificate counts as another jack."""
    runs, gauges, count = case.reduction.pulls.runs, case.reduction.gauges, len(case.judged)
    jack, certificate = number_names(gauges.jack[runs.last_row])[1], gauges.certificate[runs.last_row]
    columns = (
        extreme(runs.tendon, values.astype(float), count)[tendons]
        for values in (jack, certificate)
        for extreme in (smallest_of, largest_of)
    )
    return _numbered(*map(_rounded, columns))


def _largest_groups(group: IntArray, day: IntArray, fewest_days: int) -> IntArray:
    """The groups that were stressed on enough days, numbered anew from 1."""
    size, day_count = np.bincount(group), day.max() + 1
    days = np.bincount(np.unique(group * day_count + day) // day_count)
    by_size = np.argsort(-size, kind="stable")
    chosen = by_size[days[by_size] >= fewest_days][:_MOST_GROUPS]
    number = np.zeros(len(size), dtype=np.intp)
    number[chosen] = 1 + np.arange(len(chosen))
    return number[group]


def _sizes(case: Case, tendons: IntArray) -> FloatArray:
    """How a wrong μ, a wrong K and a few mm in every record each show in a tendon's deviation, in any scale."""
    model, ends = case.model, count_ends(case.reduction.sequence)
    friction = np.where(model.has_shape, model.ducts.end.friction, 0.0)
    by_wobble = np.where(model.has_shape, otherwise(model.wobble * case.job.tendons.length, 0.0), 0.0)
    # With no shape, the elongation stands for the length, with which the friction grows.
    unknown_friction = np.where(model.has_shape, 0.0, case.figures.predicted)
    columns = (friction / ends, by_wobble / ends, unknown_friction / ends, ratio(1.0 * ends, case.figures.predicted))
    return np.column_stack([*columns, model.has_shape])[tendons]
