"""What one column can hold, and how it is treated."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, NamedTuple

from stressfield.job.names import squashed


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    CHOICE = auto()
    DATE = auto()


class Range(NamedTuple):
    """In SI. Outside low to high a value cannot be meant; the usual part finds the unit that was."""

    low: float
    high: float
    usual_low: float
    usual_high: float


Scope = tuple[str, ...]  # the columns that two rows must agree in
WHOLE_SHEET: Scope = ()
NAMED_ROW = "named row"  # as part of a scope: a row with a written name, and the nameless rows below it


class Fill(NamedTuple):
    """From which rows above a blank cell takes its value. The scopes are tried in turn."""

    in_our_tables: tuple[Scope, ...] = ()
    on_forms: tuple[Scope, ...] = ()


class Combine(Enum):
    """What counts where several columns or fields give a value for one row."""

    FIRST = auto()  # a column before a title field
    JOINED = auto()
    SUM = auto()
    HIGHEST = auto()
    LOWEST = auto()
    WORST_VERDICT = auto()


class Reach(Enum):
    """How far a value in a title block holds on a sheet with several blocks."""

    SHEET = auto()  # until its label comes again
    JACK = auto()  # until another jack is named
    SHARED = auto()  # for every card if it is written once; else for its own
    CARD = auto()  # for its own card only
    LAST_ROW = auto()  # a result, which belongs to the last row of its own card


@dataclass(frozen=True)
class ColumnSpec:
    """One quantity: its kind, the values that can be meant, and how a sheet's cells become its rows."""

    kind: Kind
    noun: str = ""
    example: str = ""
    ranges: Mapping[str, Range] = field(default_factory=dict)  # by dimension; "" is a bare number
    whole: bool = False
    takes_type: bool = False  # 4S15 is 4
    zero_too: bool = False  # 0 is allowed although the range starts above it
    choices: Mapping[str, str] = field(default_factory=dict)  # by squashed spelling
    fill: Fill = field(default_factory=Fill)
    spans_merges: bool = True  # a merged cell holds for each of its rows
    combine: Combine = Combine.FIRST
    reach: Reach = Reach.SHARED
    affects_verdict: bool = True  # if not, a bad cell is only noted
    can_lack_unit: bool = False  # on a site's form it is then not used, and its checks are not made

    def having(self, **policy: Any) -> "ColumnSpec":
        """The same quantity with other policy."""
        return replace(self, **policy)


@dataclass(frozen=True)
class TableSpec:
    key: str
    fields: Mapping[str, ColumnSpec]


def number(noun: str, example: str, dimension: str, *limits: float, zero_too: bool = False) -> ColumnSpec:
    span = Range(*(limits if len(limits) == 4 else limits * 2))
    return ColumnSpec(Kind.NUMBER, noun, example, {dimension: span}, zero_too=zero_too)


def count(noun: str, low: int, high: int) -> ColumnSpec:
    return ColumnSpec(Kind.NUMBER, noun, "2", {"": Range(low, high, low, high)}, whole=True)


def choice(*names: str, also: Mapping[str, str] | None = None) -> ColumnSpec:
    spellings = {**{name: name for name in names}, **(also or {})}
    return ColumnSpec(Kind.CHOICE, choices={squashed(spelling): name for spelling, name in spellings.items()})


def either(noun: str, example: str, *fields: ColumnSpec) -> ColumnSpec:
    return ColumnSpec(Kind.NUMBER, noun, example, {key: span for one in fields for key, span in one.ranges.items()})
