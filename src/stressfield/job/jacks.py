"""Jacks and their certificates."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stressfield.arrays import BoolArray, Columns, FloatArray, IntArray, TextArray, known


@dataclass(frozen=True)
class Jacks(Columns):
    """One row a certificate: force = slope · pressure + intercept. A jack's later ones come later."""

    name: TextArray
    slope: FloatArray
    intercept: FloatArray
    efficiency: FloatArray  # the ram's, where it is known
    bare: BoolArray  # a ram area alone: nothing has been taken off for the ram's friction
    highest_force: FloatArray  # of the certificate's points
    grip_length: FloatArray
    calibrated: FloatArray  # days since 1970; two columns, which differ where day and month could swap
    valid_until: FloatArray  # likewise: the certificate's own last day
    where: TextArray
    listed: BoolArray  # in a jacks table, and not just described on one form
    fault: NDArray[np.object_]  # a Statement of why the jack cannot be used; "" if it can

    def __len__(self) -> int:
        return len(self.name)

    @property
    def converts(self) -> BoolArray:
        return known(self.slope)

    @property
    def only_one(self) -> str:
        """The name of the job's one jack, which needs no naming; empty if there is none, or several."""
        return self.name[0] if len(set(self.name)) == 1 and self.listed.any() else ""

    def used(self, logged: TextArray, scheduled: TextArray) -> TextArray:
        """For each row of a log, the jack that it names; else its tendon's; else the job's only one."""
        names = np.where(logged != "", logged, scheduled)
        return np.where(names != "", names, self.only_one) if self.only_one else names

    def find(self, names: TextArray, days: FloatArray) -> IntArray:
        """The certificate in force for each jack and day; -1 if the jack is unknown.

        That is the latest not after the day, else the earliest; with no day, the latest.
        """
        found = np.full(len(names), -1, dtype=np.intp)
        for index, name in enumerate(self.name):
            found[(names == name) & ((found < 0) | ~(days < self.calibrated[index, 0]))] = index
        return found

    def serving(self, named: TextArray) -> IntArray:
        """For each tendon, the jack `named`, else every jack, on its latest certificate; padded with -1."""
        names = np.array(list(dict.fromkeys(self.name)), dtype=object)
        latest, own = (self.find(each, np.full(len(each), np.nan)) for each in (names, named))
        return np.where((named == "")[:, None], latest, np.where(np.arange(len(latest)) == 0, own[:, None], -1))
