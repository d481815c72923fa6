"""Travel at each pull of a record, through the same moves that the crew made."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, IntArray, any_of, otherwise
from stressfield.mechanics.ducts import Ducts
from stressfield.mechanics.force import ForceLine
from stressfield.mechanics.stressing import pull, stress
from stressfield.reduction.result import Pulls


class Replay(NamedTuple):
    travel: FloatArray  # for each pull, before its seating
    unread: FloatArray  # the part of that which came before the pull's first reading
    forces: FloatArray  # for each tendon, in the end: at the anchor pulled first, the mean and the least
    along: FloatArray  # likewise, at each station


def replay(
    ducts: Ducts,
    stiffness: FloatArray,
    pulls: Pulls,
    c: FloatArray,
    slip: FloatArray,
    scale: FloatArray,
    stations: FloatArray | None = None,
) -> Replay:
    """`c`, `slip` and the `scale` on its forces are given for each pull; `stations` are shares of the length."""
    runs = pulls.runs
    travel, unread = np.zeros((2, len(pulls.stage)))
    forces = np.full((len(stiffness), 3), np.nan)
    along = np.full((len(stiffness), 0 if stations is None else len(stations)), np.nan)
    first_end = 1 - any_of(runs.tendon, (pulls.stage == 0) & (runs.end == 0), len(stiffness))
    at_work = np.arange(len(stiffness))
    line = ForceLine.slack(ducts)
    for number in range(pulls.stage.max(initial=-1) + 1):
        now = np.flatnonzero(pulls.stage == number)
        tendons, row = np.unique(runs.tendon[now], return_inverse=True)
        line, at_work = line.take(np.searchsorted(at_work, tendons)), tendons
        place = (row, runs.end[now])
        start, peak, final, share, slips = (
            _by_end(values[now], place, len(tendons))
            for values in (runs.start * scale, runs.peak * scale, runs.final * scale, c, slip)
        )
        share = otherwise(share, 1.0)
        if number:
            unread[now] = pull(line, stiffness[tendons], start, start, share).travel[place]
        stage = stress(line, stiffness[tendons], peak, final, share, slips)
        line, travel[now] = stage.seated, stage.travel[place]
        forces[tendons] = line.summary(first_end[tendons])
        if stations is not None:
            along[tendons] = line.along(stations)
    return Replay(travel, np.where(pulls.from_zero, 0.0, unread), forces, along)


def _by_end(values: FloatArray, place: tuple[IntArray, IntArray], count: int) -> FloatArray:
    table = np.full((count, 2), np.nan)
    table[place] = values
    return table
