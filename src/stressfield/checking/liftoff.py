"""Is a lift-off as high as the anchor's force should still be at that age?"""

from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, any_of, known, largest_of, otherwise
from stressfield.job.facts import facts
from stressfield.job.log import BOTH_ENDS, EPOCH, LIFTOFF, LOAD, NO_STRAND
from stressfield.job.rules import ROUNDING
from stressfield.job.tendons import ENDS
from stressfield.mechanics.ageing import DAY
from stressfield.prediction.case import Case
from stressfield.prediction.long_term import Ageing, Parts
from stressfield.prediction.seated import IMPLIED, as_logged, with_implied_friction
from stressfield.reduction.shortening import sections_of
from stressfield.units.display import count_of, signed_percent

_UNDATED = {"the difference of temperature": "temperature_difference", "the gain under dead load": "dead_load_moment"}


class LiftOff(NamedTuple):
    end: str
    force: float  # in the tendon
    expected: float
    age: float  # days; NaN with no dates
    result: str  # low, as expected or high
    not_included: tuple[str, ...]
    message: str


def check_liftoffs(case: Case) -> dict[int, list[LiftOff]]:
    log, standing = case.job.log, case.reduction.standing
    rows = standing[(log.stage[standing] == LIFTOFF) & case.judged[log.tendon[standing]]]
    rows = rows[log.strand_number[rows] == NO_STRAND]  # one strand's is judged with that strand
    if not len(rows):
        return {}
    expectation, found = _Expectation(case), dict[int, list[LiftOff]]()
    for row in rows.tolist():
        tendon, where = int(log.tendon[row]), log.cells.where(row)
        notes = case.ledger.notes.setdefault(tendon, [])
        typed = log.cells.text(row, "pressure") or log.cells.text(row, "force")
        if impossible := expectation.wrong_date(row):
            case.ledger.add(
                tendon,
                "bad_record",
                f"{log.cells.where(row, 'date')}: the lift-off is dated {impossible}. Mend the date.",
            )
        elif expectation.is_superseded(row):
            notes.append(f"The lift-off of {typed} at {where} is not judged, as that end was pulled again.")
        elif lift := expectation.judge(row):
            found.setdefault(tendon, []).append(lift)
            if lift.result == "low":
                case.ledger.add(tendon, "liftoff_low", lift.message)
            else:
                notes.append(lift.message)
        else:
            notes.append(
                f"The lift-off of {typed} at {where} is not judged: it needs a jack's certificate, and jack_force."
            )
    judged = np.isin(np.arange(len(case.judged)), list(found))
    case.ledger.skip("liftoff", any_of(log.tendon[rows], rows >= 0, len(judged)) & ~judged)
    case.ledger.assume(IMPLIED, judged & expectation.implied)
    return found


class _Expectation:
    """A lift-off needs a tendon that is not grouted, so every loss is averaged along it."""

    def __init__(self, case: Case) -> None:
        self.case, self.job = case, case.job
        tendons, runs, count = case.job.tendons, case.reduction.pulls.runs, len(case.job.tendons)
        self.model, self.implied = with_implied_friction(case.job, case.model, case.reduction.sequence)
        seated = as_logged(case, self.model, np.array([0.0, 1.0]), "given")
        self.at_ends, self.c = seated.along, otherwise(largest_of(runs.tendon, case.figures.c, count), 1.0)
        self.pulled_to = largest_of(runs.tendon, runs.final, count) * self.c
        self.mean = np.where(self.model.has_shape, seated.forces[:, 1], self.pulled_to)
        self.acts = known(self.mean) & case.reduction.has_force & ~tendons.free
        self.day = np.column_stack([largest_of(runs.tendon, way[runs.last_row], count) for way in case.job.log.date.T])
        self.row = largest_of(runs.tendon, 1.0 * runs.last_row, count)
        self.sections = sections_of(case.job, np.ones(count, dtype=bool))
        self._with_time = cache(self._losses_by)

    def _comes_first(self, rows: IntArray, row: int) -> BoolArray:
        """Whether each of those rows came before that one: by date, and within a day by the order of the log."""
        days, day = self.job.log.date[rows, 0], self.job.log.date[row, 0]
        return (days < day) | (~(days > day) & (rows < row))

    def _ends(self, row: int) -> list[int]:
        """With none written, it was at an end that was pulled."""
        log, runs = self.job.log, self.case.reduction.pulls.runs
        if log.end_stated[row] and log.end[row] != BOTH_ENDS:
            return [log.end[row]]
        return sorted(set(runs.end[self.case.pulls_of(log.tendon[row])].tolist()))

    def wrong_date(self, row: int) -> str:
        log, runs = self.job.log, self.case.reduction.pulls.runs
        pulled = log.date[runs.first_row[self.case.pulls_of(log.tendon[row])]]
        if log.date[row].min() > (date.today() - EPOCH).days + 1:
            return "in the future"
        return "before the tendon was pulled" if log.date[row].max() < pulled.min() else ""

    def is_superseded(self, row: int) -> bool:
        """A later pull at the other end cannot mend this anchor."""
        log, runs = self.job.log, self.case.reduction.pulls.runs
        own = self.case.pulls_of(log.tendon[row])
        own = own[np.isin(runs.end[own], self._ends(row))]
        on_its_sheet = log.cells.sheet[runs.last_row[own]] == log.cells.sheet[row]
        later = ~self._comes_first(runs.last_row[own], row) & (
            on_its_sheet | (log.date[runs.last_row[own], 0] > log.date[row, 0])
        )
        return any(
            later[runs.end[own] == end].any() and not later[runs.end[own] == end].all() for end in set(runs.end[own])
        )

    def judge(self, row: int) -> LiftOff | None:
        log, show, members, tendon = self.job.log, self.job.display, self.job.members, self.job.log.tendon[row]
        end, force = max(self._ends(row), key=lambda end: self.at_ends[tendon, end]), self._force(row) * self.c[tendon]
        if np.isnan(force) or not self.case.reduction.has_force[tendon]:
            return None
        has_shape, age = self.model.has_shape[tendon], float(np.maximum(np.min(log.date[row] - self.day[tendon]), 0.0))
        losses = {"seating": 0.0 if has_shape and known(self.model.seating[tendon]) else np.nan}
        losses["elastic shortening"] = self._by_later_tendons(row, tendon)
        if np.isnan(age):
            losses["losses with time, for want of dates"] = np.nan
        elif age:
            losses |= {part: values[-1, tendon] for part, values in self._with_time(age, log.date[row, 0]).items()}
        # Whether these had come by that day is not on record.
        losses |= {name: np.nan for name, column in _UNDATED.items() if members.given(column)[tendon]}
        area = self.job.tendons.delivered_area[tendon]
        losses = {name: loss and loss * area for name, loss in losses.items()}
        expected = (self.at_ends[tendon, end] if has_shape else self.pulled_to[tendon]) - np.nansum([*losses.values()])
        off, missing = force / expected - 1, tuple(name for name, loss in losses.items() if np.isnan(loss))
        within = self.job.settings.liftoff_tolerance + ROUNDING
        result = "low" if off < -within else "high" if off > within else "as expected"
        when = f" after {count_of(int(age), 'day')}" if age > 0 else ""
        message = f"Lift-off at end {ENDS[end]}{when} is {result}: "
        message += f"{show('force', force)}, {signed_percent(off)} against {show('force', expected)}."
        if missing:
            message += f" Not included: {', '.join(missing)}."
            message += " The figure may be too high by those; `stressfield losses` says what they need." * (
                result == "low"
            )
        return LiftOff(ENDS[end], float(force), float(expected), age, result, missing, message)

    def _force(self, row: int) -> float:
        """With no certificate, in proportion to the pressure of the pull."""
        log, tendon = self.job.log, self.job.log.tendon[row]
        if known(force := self.case.reduction.gauges.force[row]):
            return float(force)
        pulls = [each for each in log.rows_of(tendon) if log.stage[each] == LOAD and log.jack[each] == log.jack[row]]
        top = np.fmax.reduce(log.pressure[pulls], initial=np.nan)
        return float(log.pressure[row] / top * self.job.tendons.peak_force[tendon]) if top > 0 else np.nan

    def _by_later_tendons(self, row: int, tendon: int) -> float:
        members, order, day = self.job.members, self.job.tendons.order, self.day[:, 0]
        # The dates outrank the order that was planned, and that outranks the order of the rows.
        within_a_day = np.where(known(order + order[tendon]), order > order[tendon], self.row > self.row[tendon])
        is_later = (day > day[tendon]) | (~(day < day[tendon]) & within_a_day)
        together = (members.group == members.group[tendon]) | (self.job.tendons.member == "") & (
            not self.job.tendons.member[tendon]
        )
        later = is_later & self._comes_first(otherwise(self.row, 0.0).astype(np.intp), row) & self.acts & together
        if not later.any():
            return 0.0
        share = self.mean[later].sum() / self.mean[self.acts & together].sum()
        stress = self.sections.stress(
            np.where(later, self.mean, 0.0), share * otherwise(members["self_weight_moment"], 0.0)
        )
        return float(stress[tendon] * self.job.tendons.delivered_modulus[tendon] / members["concrete_modulus"][tendon])

    def _losses_by(self, days: float, day: float) -> Parts:
        method = self.job.settings.loss_method
        stress: FloatArray = self.mean / self.job.tendons.delivered_area
        ageing = Ageing(self.job, self.sections, stress, self.acts & (self.day[:, 0] < day))
        return ageing.losses("time-step" if facts("loss_methods")[method].get("final") else method, days * DAY, 2)
