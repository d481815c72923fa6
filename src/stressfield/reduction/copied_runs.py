"""Runs of a friction test that stand on two sheets. A copy is not new evidence."""

from itertools import combinations

import numpy as np

from stressfield.arrays import BoolArray, Groups, IntArray
from stressfield.job.log import FrictionTests


def find_copies(tests: FrictionTests, rows: IntArray, runs: Groups) -> tuple[BoolArray, BoolArray]:
    """For each of `rows`, whether it is in a copy; and whether it, or its copy, is marked in `exclude`.

    Of two copies the longer is kept, as the other may have been saved before the run was finished.
    """
    is_copy, excluded = np.zeros(len(rows), dtype=bool), tests.excluded[rows].copy()
    sheet, tendon = tests.cells.sheet[rows[runs.start]], tests.tendon[rows[runs.start]]
    for own in np.unique(tendon) if len(set(sheet.tolist())) > 1 else ():
        places = {run: np.flatnonzero(runs.of_row == run) for run in np.flatnonzero(tendon == own).tolist()}
        longest_first = sorted(places, key=lambda run: -len(places[run]))
        for first, second in combinations(longest_first, 2):
            kept, other = places[first][: len(places[second])], places[second]
            if sheet[first] == sheet[second] or is_copy[kept[0]] or is_copy[other[0]]:
                continue
            if np.allclose(tests.value[rows[kept]], tests.value[rows[other]], rtol=1e-6, atol=0, equal_nan=True):
                is_copy[other] = True
                excluded[kept] |= excluded[other]
    return is_copy, excluded
