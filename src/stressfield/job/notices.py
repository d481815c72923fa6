"""What the reader has to say about a job's files: a code, the cells that it is about, and its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from stressfield.job.source import column_letters

WHOLE = -1


class CellRef(NamedTuple):
    """A cell, counted from 0. With WHOLE for its row, its column or both, it is a column, a row or a sheet."""

    sheet: str
    row: int = WHOLE
    column: int = WHOLE

    @property
    def address(self) -> str:
        """Such as C4, C or 4."""
        letters = "" if self.column == WHOLE else column_letters(self.column)
        return letters if self.row == WHOLE else f"{letters}{self.row + 1}"

    def __str__(self) -> str:
        if self.row == WHOLE:
            return self.sheet if self.column == WHOLE else f"{self.sheet}, column {self.address}"
        return f"{self.sheet}, {'row' if self.column == WHOLE else 'cell'} {self.address}"


class Topic(Enum):
    """Under which heading a notice is shown."""

    ERROR = auto()  # the job cannot be run
    READ_AS = auto()
    NOT_READ = auto()
    QUESTION = auto()
    HOLD = auto()  # its tendon cannot pass
    EVIDENCE = auto()  # why a column has its meaning, or has none


@dataclass(frozen=True)
class Notice:
    """One statement about a file. Its sentence is in `reporting.catalogue`."""

    topic: Topic
    code: str
    cells: tuple[CellRef, ...] = ()
    values: Mapping[str, object] = field(default_factory=dict)


def notice(topic: Topic, code: str, *cells: CellRef, **values: object) -> Notice:
    """A notice, written in one line."""
    return Notice(topic, code, cells, values)


@dataclass(frozen=True)
class Question:
    """Something about a form that a person must settle before its tendons can pass."""

    notice: Notice
    answer: Notice | None  # None if the sheet gives no evidence for one
    tendons: tuple[int, ...] = ()  # those that it could affect


@dataclass(frozen=True)
class Hold:
    """What a sheet says against one of its rows, or against one tendon of the job."""

    index: int
    notice: Notice
