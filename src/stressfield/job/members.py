"""The concrete that each tendon stresses."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, TextArray, known
from stressfield.findings import Statement


@dataclass(frozen=True)
class Members:
    """The members table, with one row a tendon. A tendon with no member is one by itself."""

    group: IntArray
    listed: BoolArray
    numbers: Mapping[str, FloatArray]
    words: Mapping[str, TextArray]
    faults: tuple[Statement, ...]  # which only the losses rest on

    def __getitem__(self, column: str) -> FloatArray:
        return self.numbers[column]

    def take(self, tendons: IntArray) -> "Members":
        """The members of those tendons."""
        return replace(
            self,
            group=self.group[tendons],
            listed=self.listed[tendons],
            numbers={column: values[tendons] for column, values in self.numbers.items()},
            words={column: values[tendons] for column, values in self.words.items()},
        )

    def given(self, column: str) -> BoolArray:
        return known(self.numbers[column]) if column in self.numbers else np.asarray(self.words[column] != "")

    def has(self, column: str, word: str) -> BoolArray:
        return np.asarray(self.words[column] == word)

    @property
    def pretensioned(self) -> BoolArray:
        return self.has("tensioning", "pre")
