"""A form's numbers, so that a formula can be worked out on them for each row, end or tendon."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import nan

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, known, largest_of, otherwise, pick, ratio, sum_of
from stressfield.intake.extract.filling import nearest_above
from stressfield.intake.extract.records import RecordKeys, first_of_each_cell
from stressfield.intake.extract.steps import SEATED_RANK, Slot, Step, reduce_steps
from stressfield.intake.schema.tables import MARK, WORKING
from stressfield.intake.structure.frame import Role, Series, name_key
from stressfield.intake.template.formula import (
    DIFFERENCE,
    EACH_ROW,
    EACH_RUN,
    ELONGATIONS,
    FIRST,
    RISE,
    STEP,
    SUM,
    VALUE,
    Formula,
    Operand,
)
from stressfield.intake.template.meaning import INCREMENTS, Meaning
from stressfield.units.catalog import INCH
from stressfield.units.parsing import parse_quantity

_LEEWAY = 0.004  # of a result, for constants that a sheet has rounded
_LEEWAY_OF_A_WORKING = 0.02  # of its largest term


@dataclass(frozen=True, eq=False)
class Numbers:
    """A series as numbers in SI."""

    series: Series
    meaning: Meaning
    values: FloatArray
    unit_size: float

    @cached_property
    def last_digit(self) -> float:
        """The step that its values are rounded to. In inches that may be a fraction."""
        typed = self.values[known(self.values)] / self.unit_size
        fractions = (1 / 8, 1 / 16) if self.unit_size == INCH else ()
        steps = (*(() if fractions else (1.0,)), *fractions[:1], 0.1, *fractions[1:], 0.01, 0.001)
        fitting = (step for step in steps if np.allclose(typed / step, np.round(typed / step), rtol=0, atol=1e-5))
        return next(fitting, 1e-4) * self.unit_size


class Worksheet:
    """Results are in SI, with one entry for each group of a scope: a record, a run or a tendon."""

    def __init__(self, numbers: Sequence[Numbers], keys: RecordKeys, is_seated: BoolArray | None = None) -> None:
        self.numbers, self.keys = numbers, keys
        self._by_name = {name_key(each.series.name): each for each in reversed(numbers)}
        self._is_seated = np.zeros(len(keys.run), dtype=bool) if is_seated is None else is_seated
        self._run_count = int(keys.run.max(initial=-1)) + 1
        self._cache: dict[tuple[Operand, str], FloatArray] = {}

    def groups(self, scope: str) -> IntArray:
        """Each record's group."""
        if scope == EACH_ROW:
            return np.arange(len(self.keys.run))
        return self.keys.run if scope == EACH_RUN else self.keys.tendon

    def named(self, name: str) -> Numbers | None:
        """The series that a formula calls by this name."""
        return self._by_name.get(name_key(name))

    def value(self, operand: Operand, scope: str) -> FloatArray:
        """A tendon's value is the sum of its ends, and the mean of its strands."""
        if (operand, scope) not in self._cache:
            self._cache[operand, scope] = self._value(operand, scope)
        return self._cache[operand, scope]

    def evaluate(self, formula: Formula) -> FloatArray:
        """NaN where its first term is not known."""
        values = [factor * self.value(operand, formula.scope) for factor, operand in formula.terms]
        others = sum((otherwise(each, 0.0) for each in values[1:]), np.zeros(len(values[0])))
        return values[0] + others

    def tolerance(self, target: Numbers, formula: Formula) -> FloatArray:
        """How far rounding can put the sheet's value from the formula's."""
        digits = [self._last_digit(operand) * abs(factor) for factor, operand in formula.terms]
        stated = self.value(Operand(VALUE, target.series.name), formula.scope)
        return 0.51 * (target.last_digit + sum(digits)) + _LEEWAY * np.abs(stated)

    def mismatches(self, target: Numbers, formula: Formula) -> BoolArray:
        """The groups in which the sheet's value does not follow from the formula."""
        stated = self.value(Operand(VALUE, target.series.name), formula.scope)
        allowed = self.tolerance(target, formula)
        if target.meaning.column == WORKING:  # its formula may fit only nearly, as one step is nearly the next
            sizes = [np.abs(factor * self.value(operand, formula.scope)) for factor, operand in formula.terms]
            allowed = allowed + _LEEWAY_OF_A_WORKING * np.fmax.reduce(sizes)
        return np.abs(stated - self.evaluate(formula)) > allowed

    def _last_digit(self, operand: Operand) -> float:
        """Readings are exact as written. Only what was worked out from them has been rounded."""
        named = self.named(operand.name) if operand.name else None
        if named:
            return 0.0 if named.unit_size == INCH and named.last_digit > 0.1 * INCH else named.last_digit
        parts = [each.last_digit for each in self._of("elongation", "reading", MARK) if each.unit_size != INCH]
        return max(parts, default=0.0) * (1 if operand.operation == DIFFERENCE else 2)

    def _value(self, operand: Operand, scope: str) -> FloatArray:
        if not operand.name:
            by_run = self._reduced(operand)
            return by_run[self.keys.run] if scope == EACH_ROW else self._from_runs(by_run, scope)
        numbers = self.named(operand.name)
        if numbers is None:
            return np.full(int(self.groups(scope).max(initial=-1)) + 1, nan)
        values, run = numbers.values, self.keys.run
        if operand.operation == FIRST:
            groups = self.keys.run if scope == EACH_ROW else self.groups(scope)
            first = _last_known(values[::-1], groups[::-1])
            return first[groups] if scope == EACH_ROW else first
        if operand.operation == STEP:
            above = np.roll(nearest_above(known(values), run), 1)
            values = values - pick(values, np.where((above >= 0) & (run[above] == run), above, -1))
            values[:1] = nan
        elif operand.operation == RISE:
            values = values - _last_known(values[::-1], run[::-1])[run]
        if scope == EACH_ROW:
            return values
        is_own_cell = first_of_each_cell(numbers.series, self.groups(scope))
        values = np.where(
            is_own_cell & ~(self._is_seated & (numbers.series.role is Role.COLUMN) & self._has_loads(values)),
            values,
            nan,
        )
        by_run = _sum_known(values, run, self._run_count) if operand.operation == SUM else _last_known(values, run)
        return self._from_runs(by_run, scope)

    def _has_loads(self, values: FloatArray) -> BoolArray:
        """For each record, whether its run has a value on a row that is not the seating's."""
        on_loads = _last_known(np.where(self._is_seated, nan, values), self.keys.run)
        return known(on_loads)[self.keys.run]

    def _from_runs(self, by_run: FloatArray, scope: str) -> FloatArray:
        if scope == EACH_RUN:
            return by_run
        keys = self.keys
        strand_of_run = largest_of(keys.run, keys.strand.astype(float), self._run_count).astype(np.intp)
        by_strand = _sum_known(by_run, strand_of_run, int(keys.strand.max(initial=-1)) + 1)
        tendon_of_strand = largest_of(keys.strand, keys.tendon.astype(float), len(by_strand)).astype(np.intp)
        count = int(keys.tendon.max(initial=-1)) + 1
        return ratio(
            _sum_known(by_strand, tendon_of_strand, count), sum_of(tendon_of_strand, 1.0 * known(by_strand), count)
        )

    def _of(self, *columns: str) -> list[Numbers]:
        return [each for each in self.numbers if each.meaning.column in columns]

    def _reduced(self, operand: Operand) -> FloatArray:
        """For each run. An end that has an elongation and no readings adds that."""
        parts: dict[tuple[int, str], FloatArray] = {}
        for each in self._of("elongation"):
            parts[each.meaning.strand, each.meaning.end] = _last_known(each.values, self.keys.run)
        readings = [] if operand.operation == ELONGATIONS else self._of("reading") or self._of(MARK)
        for place in dict.fromkeys((each.meaning.strand, each.meaning.end) for each in readings):
            own = [each for each in readings if (each.meaning.strand, each.meaning.end) == place]
            steps = self._steps(sorted(own, key=lambda each: Slot.of(each.meaning)), operand.level)
            parts[place] = np.array([reduce_steps(operand.operation, run) for run in steps], dtype=float)
        by_strand: dict[int, list[FloatArray]] = {}
        for (strand, end), values in parts.items():
            if operand.end in ("", end):
                by_strand.setdefault(strand, []).append(values)
        if not by_strand:
            return np.full(self._run_count, nan)
        totals = np.array(
            [np.where(np.isnan(ends).all(axis=0), nan, np.nansum(ends, axis=0)) for ends in by_strand.values()]
        )
        return ratio(np.nansum(totals, axis=0), 1.0 * known(totals).sum(axis=0))

    def _steps(self, readings: Sequence[Numbers], level: str) -> list[list[Step]]:
        steps: list[list[Step]] = [[] for _ in range(self._run_count)]
        loads = [self.loads(each.meaning, level).tolist() for each in readings]
        positions = [self._positions(each).tolist() for each in readings]
        seated = [Slot.of(each.meaning).rank == SEATED_RANK for each in readings]
        for record, (run, is_seated) in enumerate(zip(self.keys.run.tolist(), self._is_seated.tolist(), strict=True)):
            steps[run] += [
                Step(load[record], position[record], is_seated or at_seating)
                for load, position, at_seating in zip(loads, positions, seated, strict=True)
            ]
        return steps

    def _positions(self, reading: Numbers) -> FloatArray:
        return running_total(reading.values, self.keys.run) if reading.meaning.detail == INCREMENTS else reading.values

    def loads(self, reading: Meaning, level: str) -> FloatArray:
        """For each record, the share, pressure or force at which a reading was taken."""
        count = len(self.keys.run)
        if level == "share" and len(reading.shares) == 1:
            return np.full(count, reading.shares[0])
        slot = Slot.of(reading)
        for each in self._of(level):
            own = Slot.of(each.meaning)
            is_at_its_step = own[2:] == slot[2:] or (own.rank == slot.rank and not own.stroke)
            if each.meaning.end in ("", reading.end) and is_at_its_step:
                return each.values
        return np.full(count, parse_quantity(reading.level).si if reading.level and level else nan)


def running_total(increments: FloatArray, run: IntArray) -> FloatArray:
    """Increments to positions. The first step of a run often has none, and is then the datum."""
    totals, sums = np.full(len(run), nan), dict[int, float]()
    for record, (own, value) in enumerate(zip(run.tolist(), increments.tolist(), strict=True)):
        if value == value or own not in sums:
            totals[record] = sums[own] = sums.get(own, 0.0) + (value if value == value else 0.0)
    return totals


def _last_known(values: FloatArray, groups: IntArray) -> FloatArray:
    last = np.full(int(groups.max(initial=-1)) + 1, -1)
    np.maximum.at(last, groups[known(values)], np.flatnonzero(known(values)))
    return pick(values, last)


def _sum_known(values: FloatArray, groups: IntArray, count: int) -> FloatArray:
    has_any = sum_of(groups, 1.0 * known(values), count) > 0
    return np.where(has_any, sum_of(groups, otherwise(values, 0.0), count), nan)
