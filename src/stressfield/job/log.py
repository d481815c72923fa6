"""What the crews wrote down: stressing logs and friction tests."""

import calendar
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from math import isnan

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, TextArray, array_fields_at, indices, known, largest_of
from stressfield.job.notices import Question
from stressfield.job.source import Cells, Fault
from stressfield.units.catalog import DAY, unit

STAGES = ("load", "regrip", "let_back", "released", "seated", "liftoff")
LOAD, REGRIP, LET_BACK, RELEASED, SEATED, LIFTOFF = range(len(STAGES))
END_A, END_B, BOTH_ENDS = 0, 1, 2
NO_STRAND = 0  # the strand number of a row that is about the whole tendon
EPOCH = date(1970, 1, 1)


UNCLEAR, STATUS = "unclear", "status"  # of a site's verdict that is neither "accepted" nor "rejected"
SITE_VERDICTS = ("", STATUS, "accepted", UNCLEAR, "rejected")  # the worst last


def day_to_date(day: float) -> date:
    return EPOCH + timedelta(days=day)


def day_after(day: float, period: float) -> float:
    """The day a period [s] later. Whole months are the calendar's: six months from 31 August end with February."""
    if isnan(day):
        return day
    months = period / unit("months").size
    if abs(months - round(months)) > 1e-6:
        return day + period // DAY
    start = day_to_date(day)
    year, month = divmod(12 * start.year + start.month - 1 + round(months), 12)
    end = start.replace(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))
    return float((end - EPOCH).days)


def days_text(days: Iterable[float]) -> str:
    """A date; or the two that it could be."""
    return " or ".join(dict.fromkeys(str(day_to_date(day)) for day in days if not isnan(day)))


@dataclass(frozen=True)
class Log:
    """One row a reading, in the order of the files."""

    tendon: IntArray
    strand_number: IntArray
    end: IntArray
    end_stated: BoolArray
    pull: IntArray
    stage: IntArray
    jack: TextArray
    pressure: FloatArray
    force: FloatArray
    reading: FloatArray
    reading_step: FloatArray  # how finely a rule in that row's unit is read
    elongation: FloatArray
    worked_elongation: FloatArray  # the sheet's own result for this pull, all ends together
    # The basis of the row's elongation, where the row states it.
    elongation_basis: TextArray
    elongation_from: FloatArray
    elongation_includes_jack: TextArray
    dead_end: FloatArray
    measured_seating: FloatArray
    seated_elongation: FloatArray
    date: FloatArray  # days since 1970; two columns, which differ where day and month could swap
    valid_until: FloatArray  # likewise: the last day of the jack's certificate
    broken_wires: FloatArray
    concrete_strength: FloatArray
    remarks: TextArray
    share: FloatArray  # of the jacking force, where a stage is named by that
    target_pressure: FloatArray
    deduction: FloatArray  # listed on the sheet, and perhaps already taken off its figure
    site_elongation: FloatArray  # the site's own arithmetic and verdict, which are only compared with
    site_deviation: FloatArray  # as a share
    site_difference: FloatArray
    site_verdict: TextArray
    cells: Cells
    faults: tuple[Fault, ...]

    def __len__(self) -> int:
        return len(self.tendon)

    def take(self, rows: IntArray) -> "Log":
        """Those rows, without their faults."""
        return replace(self, **array_fields_at(self, rows), cells=self.cells.take(rows), faults=())

    def rows_of(self, tendon: int) -> list[int]:
        """Those that say something; a blank line of a card, or a logger's sample between steps, does not."""
        return self._rows.get(tendon, [])

    @cached_property
    def since_let_down(self) -> BoolArray:
        """All but the rows above a `released` row of their tendon or of their strand, on its own sheet."""
        rows = np.arange(len(self))
        own = np.unique(self.tendon * len(self.cells.sheets) + self.cells.sheet, return_inverse=True)[1]
        released = np.where(self.stage == RELEASED, rows, np.nan)
        last = largest_of(own, np.where(self.strand_number == NO_STRAND, released, np.nan), len(self))[own]
        if self.strand_number.any():
            strand = np.unique(own * (self.strand_number.max() + 1) + self.strand_number, return_inverse=True)[1]
            last = np.fmax(last, largest_of(strand, released, len(self))[strand])
        return ~(rows < last)

    @cached_property
    def _rows(self) -> dict[int, list[int]]:
        numbers = (self.pressure, self.force, self.reading, self.elongation, self.dead_end, self.broken_wires)
        says = known(np.fmax.reduce([*numbers, self.concrete_strength, self.measured_seating])) | (self.remarks != "")
        says |= (self.stage == RELEASED) | (self.stage == REGRIP) | known(self.worked_elongation)
        says[[fault.index for fault in self.faults]] = True
        rows: dict[int, list[int]] = {}
        for row, tendon in zip(indices(says), self.tendon[says].tolist(), strict=True):
            rows.setdefault(tendon, []).append(row)
        return rows


ANCHORAGE_IN, ANCHORAGE_REMOVED = "in", "removed"


@dataclass(frozen=True)
class FrictionTests:
    """One row a reading. Two-column arrays hold the active end, then the passive."""

    tendon: IntArray  # -1 where the schedule does not know the name
    cycle: TextArray
    active: IntArray
    value: FloatArray  # p1 and p2
    is_pressure: BoolArray
    is_cell: BoolArray
    jack: TextArray
    elongation: FloatArray
    date: FloatArray
    excluded: BoolArray
    anchorage: TextArray  # at the active end; empty where the sheet does not say
    equipment: TextArray
    length: FloatArray  # as the test sheet gives them, which the schedule overrules
    angle: FloatArray
    cells: Cells
    faults: tuple[Fault, ...]
    questions: tuple[Question, ...] = ()  # about the test sheets, which are still open
    errors: tuple[str, ...] = ()  # in reading them, which stop a calibration and nothing else

    def __len__(self) -> int:
        return len(self.tendon)
