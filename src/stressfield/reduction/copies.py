"""One pull that is on record more than once."""

import numpy as np

from stressfield.arrays import BoolArray, Groups, otherwise, ratio
from stressfield.findings import Effect, Outcomes, Statement, findings_where, say
from stressfield.job.basis import Allowances
from stressfield.job.job import Job
from stressfield.job.tendons import ENDS
from stressfield.reduction.result import Pulls

_SAME_FIGURE = 1e-4  # m, between two copies of one record
_SAME_PULL = (0.002, 0.02)  # m and share, between readings and an elongation worked out from them


def compare_copies(job: Job, pulls: Pulls, copies: Groups, is_worked: BoolArray) -> Outcomes:
    """A pull entered twice counts once, if both entries say the same."""
    runs, cells = pulls.runs, job.log.cells
    first = copies.start[copies.of_row]
    elongation = pulls.elongation
    # A figure worked out on site may be rounded, and may be from after seating.
    seating = otherwise(pulls.seating[first], otherwise(job.tendons.seating[runs.tendon], 0.0))
    comparable = elongation + pulls.basis.to_plain(0 * elongation, Allowances(0.0, seating, pulls.from_zero))
    loose = np.maximum(_SAME_PULL[0], _SAME_PULL[1] * np.abs(elongation)) + pulls.guessed_stretch
    same_kind = runs.stepped == runs.stepped[first]
    for part in (pulls.basis.start, pulls.basis.after_seating, pulls.basis.with_jack):
        same_kind &= part == part[first]
    allowed = np.where(same_kind, _SAME_FIGURE, np.maximum(loose, loose[first]))
    differs = np.abs(comparable - comparable[first]) > allowed
    # A sheet that works its result out from its readings may show a step of that working as an elongation.
    sheet = cells.sheet[runs.first_row]
    differs &= ~(is_worked & (runs.stepped != runs.stepped[first]) & (sheet == sheet[first]))
    differs |= runs.force_logged & runs.force_logged[first] & (np.abs(ratio(runs.final, runs.final[first]) - 1) > 0.01)
    differs |= np.abs(pulls.seating - pulls.seating[first]) > _SAME_FIGURE

    def entry(run: int) -> Statement:
        key = "record.with_force" if runs.force_logged[run] else "record.without_force"
        return say(key, cells.where(runs.last_row[run]), elongation=elongation[run], force=runs.final[run])

    yield from findings_where(
        differs,
        lambda run: say("conflict.two_records", end=ENDS[runs.end[run]], first=entry(first[run]), second=entry(run)),
        runs.tendon,
        Effect.REFUSE,
    )
    as_stated = runs.stated_basis.from_plain(comparable, Allowances(0.0, seating, pulls.from_zero))
    gross = comparable - np.where(runs.stated_basis.after_seating, seating, 0.0)
    gross += runs.creep + pulls.stretch + np.fmax(pulls.draw_in, job.log.dead_end[runs.last_row]) + pulls.shortening
    yield from findings_where(
        ((runs.stated < as_stated - loose) | (runs.stated > gross + loose)) & ~is_worked,
        lambda run: say(
            "conflict.readings_and_elongation", end=ENDS[runs.end[run]], read=entry(run), stated=runs.stated[run]
        ),
        runs.tendon,
    )
