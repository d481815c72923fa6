"""The tendons that a strength or a date which is not read could hold. If there is none, nobody is asked about it."""

from collections.abc import Iterator

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, TextArray, any_of, indices, known, largest_of, texts
from stressfield.intake.propose.draft import OpenQuestion, UnreadValue
from stressfield.job.log import Log, day_after
from stressfield.job.names import squashed
from stressfield.job.tendons import Tendons


def tendons_in_doubt(question: OpenQuestion, tendons: Tendons, log: Log, calibration_valid: float) -> set[int]:
    """`calibration_valid` is the job's period [s]."""
    code, count = question.notice.code, len(tendons)
    reached = -largest_of(log.tendon, -log.concrete_strength, count)
    if code == "strength_in_a_schedule":
        highest = max(each.value for each in question.unread)
        in_doubt = np.isnan(tendons.required_strength) & (reached < highest)
    elif code == "strengths_not_read":
        in_doubt = np.zeros(count, dtype=bool)
        for each, is_its_member in _with_their_owners(question.unread, tendons.member):
            in_doubt |= is_its_member & (each.is_out or (np.isnan(reached) & (each.value < tendons.required_strength)))
    else:
        period = calibration_valid if code == "calibration_not_read" else 0.0
        in_doubt = any_of(log.tendon, _after_a_last_day(question.unread, log, period), count)
    return set(indices(in_doubt)) & set(log.tendon.tolist())


def _after_a_last_day(unread: tuple[UnreadValue, ...], log: Log, period: float) -> BoolArray:
    """A row with a last day of its own has been checked against that."""
    day: FloatArray = np.fmax.reduce(log.date, axis=1)
    is_late = np.zeros(len(log), dtype=bool)
    for each, is_its_jack in _with_their_owners(unread, log.jack):
        is_late |= is_its_jack & (day > day_after(each.value, period))
    return is_late & ~known(log.valid_until[:, 0])


def _with_their_owners(unread: tuple[UnreadValue, ...], names: TextArray) -> Iterator[tuple[UnreadValue, BoolArray]]:
    """A row that names a member or a jack is for that one. Any other row may be for all."""
    plain = {name: squashed(name) for name in set(names.tolist())}
    owners = texts([plain[name] for name in names.tolist()])
    for each in unread:
        named = set(map(squashed, each.labels)) & set(plain.values()) - {""}
        yield each, np.isin(owners, [*named, ""]) if named else np.ones(len(names), dtype=bool)
