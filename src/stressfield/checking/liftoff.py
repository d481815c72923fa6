"""Is a lift-off as high as the anchor's force should still be at that age?"""

from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, any_of, known, largest_of, otherwise
from stressfield.findings import Effect, Finding, Outcome, Statement, assumed, not_checked, say
from stressfield.job.basis import GUESSED_SEATING
from stressfield.job.facts import facts
from stressfield.job.log import BOTH_ENDS, EPOCH, LIFTOFF, LOAD, NO_STRAND
from stressfield.job.rules import ROUNDING
from stressfield.job.tendons import ENDS
from stressfield.mechanics.ageing import DAY
from stressfield.prediction.case import Case
from stressfield.prediction.long_term import Ageing, Parts
from stressfield.prediction.seated import as_logged, with_drawn_friction
from stressfield.reduction.shortening import sections_of

_UNDATED = ("temperature_difference", "dead_load_moment")
_LONG_ENOUGH_TO_GUESS = 0.06  # m of elongation. On less, as on a bar, a guessed seating would excuse too much
_RESULTS = {"low": "liftoff_low.measured", "as expected": "liftoff.as_expected", "high": "liftoff.high"}


class LiftOff(NamedTuple):
    end: str
    force: float  # in the tendon
    expected: float
    age: float  # days; NaN with no dates
    result: str  # low, as expected or high
    not_included: tuple[str, ...]  # the losses that could not be worked out


def judge_liftoffs(case: Case) -> tuple[dict[int, list[LiftOff]], list[Outcome]]:
    """Each tendon's lift-offs beside the force that is expected, and the findings on them."""
    log, standing = case.job.log, case.reduction.standing
    rows = standing[(log.stage[standing] == LIFTOFF) & case.judged[log.tendon[standing]]]
    rows = rows[log.strand_number[rows] == NO_STRAND]  # one strand's is judged with that strand
    if not len(rows):
        return {}, []
    expectation, lifted, found = _Expectation(case), dict[int, list[LiftOff]](), list[Outcome]()
    for row in rows.tolist():
        tendon, cell = int(log.tendon[row]), log.cells.where(row)
        typed = log.cells.text(row, "pressure") or log.cells.text(row, "force")
        if key := expectation.wrong_date(row):
            found.append(Finding(tendon, say(key, log.cells.where(row, "date"))))
        elif expectation.is_superseded(row):
            found.append(Finding(tendon, say("liftoff.superseded", cell, typed=typed), Effect.NOTE))
        elif lift := expectation.judge(row):
            lifted.setdefault(tendon, []).append(lift)
            found.append(Finding(tendon, _statement(lift), Effect.HOLD if lift.result == "low" else Effect.NOTE))
        else:
            found.append(Finding(tendon, say("liftoff.no_force", cell, typed=typed), Effect.NOTE))
    judged = np.isin(np.arange(len(case.judged)), list(lifted))
    has_length = known(case.job.tendons.length)
    return lifted, [
        *found,
        not_checked("liftoff", any_of(log.tendon[rows], rows >= 0, len(judged)) & ~judged),
        assumed("friction_from_the_drawing", judged & expectation.implied & has_length),
        assumed("ordinary_strand", judged & expectation.estimated & has_length),
        assumed("no_length_for_friction", judged & expectation.implied & ~has_length),
        assumed("usual_seating", judged & expectation.guesses_seating, seating=GUESSED_SEATING),
    ]


def _statement(lift: LiftOff) -> Statement:
    details = [say("liftoff.age", days=int(lift.age))] if lift.age > 0 else []
    if lift.not_included:
        key = "liftoff.may_be_too_high" if lift.result == "low" else "liftoff.not_included"
        details.append(say(key, losses=lift.not_included))
    values = {"end": lift.end, "force": lift.force, "off": lift.force / lift.expected - 1, "expected": lift.expected}
    return say(_RESULTS[lift.result], **values, details=tuple(details))


class _Expectation:
    """A lift-off needs a tendon that is not grouted, so every loss is averaged along it."""

    def __init__(self, case: Case) -> None:
        self.case, self.job = case, case.job
        tendons, runs, count = case.job.tendons, case.reduction.pulls.runs, len(case.job.tendons)
        self.model, self.implied, self.estimated = with_drawn_friction(case)
        # The design's seating, so that a lift-off shows one that was too large.
        self.guesses_seating = (
            self.implied & np.isnan(case.model.seating) & (case.figures.predicted > _LONG_ENOUGH_TO_GUESS)
        )
        seating = np.where(self.guesses_seating, GUESSED_SEATING, case.model.seating)
        self.has_seating = known(seating) & self.model.has_shape
        seated = as_logged(case, self.model, np.array([0.0, 1.0]), seating[runs.tendon])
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
        """The key of the finding; empty if the date can be right."""
        log, runs = self.job.log, self.case.reduction.pulls.runs
        pulled = log.date[runs.first_row[self.case.pulls_of(log.tendon[row])]]
        if log.date[row].min() > (date.today() - EPOCH).days + 1:
            return "bad_record.liftoff_in_the_future"
        return "bad_record.liftoff_before_the_pull" if log.date[row].max() < pulled.min() else ""

    def is_superseded(self, row: int) -> bool:
        """A later pull at the other end cannot restore this anchor."""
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
        log, members, tendon = self.job.log, self.job.members, self.job.log.tendon[row]
        end, force = max(self._ends(row), key=lambda end: self.at_ends[tendon, end]), self._force(row) * self.c[tendon]
        if np.isnan(force) or not self.case.reduction.has_force[tendon]:
            return None
        has_shape, age = self.model.has_shape[tendon], float(np.maximum(np.min(log.date[row] - self.day[tendon]), 0.0))
        losses = {"seating": 0.0 if self.has_seating[tendon] else np.nan}
        losses["elastic_shortening"] = self._by_later_tendons(row, tendon)
        if np.isnan(age):
            losses["with_time"] = np.nan
        elif age:
            losses |= {part: values[-1, tendon] for part, values in self._with_time(age, log.date[row, 0]).items()}
        # Whether these had come by that day is not on record.
        losses |= {column: np.nan for column in _UNDATED if members.given(column)[tendon]}
        area = self.job.tendons.delivered_area[tendon]
        losses = {name: loss and loss * area for name, loss in losses.items()}
        expected = (self.at_ends[tendon, end] if has_shape else self.pulled_to[tendon]) - np.nansum([*losses.values()])
        off, missing = force / expected - 1, tuple(name for name, loss in losses.items() if np.isnan(loss))
        within = self.job.settings.liftoff_tolerance + ROUNDING
        result = "low" if off < -within else "high" if off > within else "as expected"
        return LiftOff(ENDS[end], float(force), float(expected), age, result, missing)

    def _force(self, row: int) -> float:
        """With no certificate, in proportion to the pressure of the pull."""
        log, tendon = self.job.log, self.job.log.tendon[row]
        if known(force := self.case.reduction.gauges.force[row]):
            return float(force)
        pulls = [each for each in log.rows_of(tendon) if log.stage[each] == LOAD and log.jack[each] == log.jack[row]]
        top = np.fmax.reduce(log.pressure[pulls], initial=np.nan)
        called = self.job.tendons.peak_force[tendon] * self.job.tendons.end_factor[tendon, self._ends(row)].max()
        return float(log.pressure[row] / top * called) if top > 0 else np.nan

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
