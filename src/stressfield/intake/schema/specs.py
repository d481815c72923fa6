"""What one column can hold, and how it is treated."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple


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


@dataclass(frozen=True)
class ColumnSpec:
    kind: Kind
    noun: str = ""
    example: str = ""
    ranges: Mapping[str, Range] = field(default_factory=dict)  # by dimension; "" is a bare number
    whole: bool = False
    takes_type: bool = False  # 4S15 is 4
    zero_too: bool = False  # 0 is allowed although the range starts above it
    choices: Mapping[str, str] = field(default_factory=dict)  # by squashed spelling


@dataclass(frozen=True)
class TableSpec:
    key: str
    fields: Mapping[str, ColumnSpec]


def squashed(text: str) -> str:
    return "".join(character for character in text.casefold() if character.isalnum())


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
