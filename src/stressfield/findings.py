"""What a check returns: findings, notes, assumptions, and the checks that could not be made.

None of these holds a sentence. Each has a key, cells and values in SI, and `reporting.catalogue` words it.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, IntArray


@dataclass(frozen=True)
class Statement:
    """One thing to be said. Its key is a public code, and perhaps a dot and the reason: `bad_record.zero_force`."""

    key: str
    cells: tuple[str, ...] = ()
    values: Mapping[str, Any] = field(default_factory=dict, hash=False)
    strands: tuple[int, ...] = ()  # where they were pulled alone: the one that it is about, then others like it

    @property
    def code(self) -> str:
        return self.key.partition(".")[0]


def say(key: str, /, *cells: str, **values: Any) -> Statement:
    """A statement, written in one line."""
    return Statement(key, cells, values)


class Effect(Enum):
    """What a finding does to its tendon."""

    NOTE = auto()  # nothing: it is shown beside the verdict
    HOLD = auto()  # the tendon cannot pass
    BLOCK = auto()  # its elongation cannot be judged either
    REFUSE = auto()  # likewise, but not shown if the tendon is blocked already, as it may only follow from that


class Finding(NamedTuple):
    tendon: int
    statement: Statement
    effect: Effect = Effect.HOLD


class Assumption(NamedTuple):
    statement: Statement
    tendons: IntArray


class NotChecked(NamedTuple):
    check: str
    tendons: IntArray


class Unusable(NamedTuple):
    """Tendons that cannot be judged, for a reason that is stated elsewhere."""

    tendons: IntArray


Outcome = Finding | Assumption | NotChecked | Unusable
Outcomes = Iterable[Outcome]


def findings_where(
    rows: BoolArray, statement: Callable[[int], Statement], owner: IntArray | None = None, effect: Effect = Effect.HOLD
) -> list[Outcome]:
    """One finding for each tendon with a flagged row, about the first. Without `owner` the rows are the tendons."""
    flagged = np.flatnonzero(rows)
    tendons, first = np.unique(flagged if owner is None else owner[flagged], return_index=True)
    pairs = zip(tendons.tolist(), flagged[first].tolist(), strict=True)
    return [Finding(tendon, statement(row), effect) for tendon, row in pairs]


def notes_where(rows: BoolArray, statement: Callable[[int], Statement], owner: IntArray | None = None) -> list[Outcome]:
    """The same for notes, which hold nothing."""
    return findings_where(rows, statement, owner, Effect.NOTE)


def assumed(key: str, rows: BoolArray, owner: IntArray | None = None, **values: Any) -> Assumption:
    """An assumption for the tendons with a flagged row."""
    return Assumption(say(key, **values), _tendons_of(rows, owner))


def not_checked(check: str, rows: BoolArray, owner: IntArray | None = None) -> NotChecked:
    """A check that lacks its inputs for the tendons with a flagged row."""
    return NotChecked(check, _tendons_of(rows, owner))


def _tendons_of(rows: BoolArray, owner: IntArray | None) -> IntArray:
    return np.flatnonzero(rows) if owner is None else owner[rows]


@dataclass(frozen=True)
class Findings:
    """The outcomes of several checks, by tendon. It is never changed: `plus` makes a new one."""

    of_tendon: Mapping[int, tuple[Statement, ...]]  # each keeps its tendon from passing
    blocked: BoolArray
    notes: Mapping[int, tuple[Statement, ...]]
    assumptions: Mapping[Statement, BoolArray]
    not_checked: Mapping[str, BoolArray]

    @classmethod
    def none(cls, tendons: int) -> "Findings":
        return cls({}, np.zeros(tendons, dtype=bool), {}, {}, {})

    def plus(self, *outcomes: Outcomes) -> "Findings":
        """These and the new outcomes. One that is there already is not repeated."""
        found, notes, blocked = _Additions(self.of_tendon), _Additions(self.notes), self.blocked.copy()
        assumptions, unchecked = dict(self.assumptions), dict(self.not_checked)
        for outcome in chain(*outcomes):
            match outcome:
                case Finding(tendon, statement, Effect.NOTE):
                    notes.add(int(tendon), statement)
                case Finding(tendon, statement, effect) if not (effect is Effect.REFUSE and blocked[tendon]):
                    found.add(int(tendon), statement)
                    blocked[tendon] |= effect is not Effect.HOLD
                case Assumption(statement, tendons):
                    self._mark(assumptions, statement, tendons)
                case NotChecked(check, tendons):
                    self._mark(unchecked, check, tendons)
                case Unusable(tendons):
                    blocked[tendons] = True
        return Findings(found.all(), blocked, notes.all(), assumptions, unchecked)

    def has(self, tendon: int, code: str) -> bool:
        return any(finding.code == code for finding in self.of_tendon.get(tendon, ()))

    def with_code(self, *codes: str) -> BoolArray:
        """The tendons that have a finding with one of those codes."""
        flagged = np.zeros_like(self.blocked)
        flagged[[tendon for tendon, found in self.of_tendon.items() if any(each.code in codes for each in found)]] = 1
        return flagged

    @cached_property
    def flagged(self) -> BoolArray:
        """The tendons that have any finding."""
        flagged = np.zeros_like(self.blocked)
        flagged[list(self.of_tendon)] = True
        return flagged

    def _mark(self, marks: dict[Any, BoolArray], key: object, tendons: IntArray) -> None:
        if len(tendons):
            marks[key] = marks[key].copy() if key in marks else np.zeros_like(self.blocked)
            marks[key][tendons] = True


class _Additions:
    """Each tendon's statements, in order and each once."""

    def __init__(self, before: Mapping[int, tuple[Statement, ...]]) -> None:
        self._before, self._changed = before, dict[int, dict[Statement, None]]()

    def add(self, tendon: int, statement: Statement) -> None:
        if tendon not in self._changed:
            self._changed[tendon] = dict.fromkeys(self._before.get(tendon, ()))
        self._changed[tendon][statement] = None

    def all(self) -> dict[int, tuple[Statement, ...]]:
        return {**self._before, **{tendon: tuple(own) for tendon, own in self._changed.items()}}
