"""One tendon under two names, such as T3 and t3, or T3 and "T3 bis". Its first pull alone must not pass."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from stressfield.job.log import Log
from stressfield.job.notices import CellRef, Hold, Topic, notice
from stressfield.job.tendons import Tendons
from stressfield.patterns import deferred

_ONCE_MORE = deferred(r"(?m)(?<=\d)(?:[ _-]*\(?(?:bis|re|redo|again|repeat)\)?| ?\((?:r|2|2nd)\))$")
_BEFORE_THE_NUMBER = deferred(r"(?<=[a-z])(?:[ _.-]+0*|0+)(?=\d)")
_MOST_SPELLINGS = 4


def twin_holds(log: Log, tendons: Tendons, has_schedule: bool) -> Iterator[Hold]:
    """Two names are two tendons if a schedule lists both, or if their members or design elongations differ."""
    written = "\n".join(name.replace("\n", " ") for name in tendons.name.tolist())  # one pass, for speed
    plain_names = _BEFORE_THE_NUMBER.sub("", _ONCE_MORE.sub("", written.lower())).split("\n")
    if len(set(plain_names)) == len(plain_names):
        return
    logged, first_rows = np.unique(log.tendon, return_index=True)
    first_row = dict(zip(logged.tolist(), first_rows.tolist(), strict=True))
    alike: dict[str, list[int]] = {}
    for tendon in first_row:
        alike.setdefault(plain_names[tendon], []).append(tendon)
    for group in alike.values():
        for tendon, twin in permutations(group[:_MOST_SPELLINGS], 2):
            if _could_be_one(tendons, [tendon, twin], has_schedule):
                names = {"text": tendons.name[tendon], "other": tendons.name[twin]}
                yield Hold(tendon, notice(Topic.HOLD, "same_tendon_twice", _row_of(log, first_row[twin]), **names))


def _could_be_one(tendons: Tendons, pair: list[int], has_schedule: bool) -> bool:
    design, members = tendons.design_elongation[pair], set(tendons.member[pair]) - {""}
    are_both_listed = has_schedule and tendons.scheduled[pair].all()
    return not (are_both_listed or len(members) > 1 or abs(design[0] - design[1]) > 0.01 * design[0])


def _row_of(log: Log, row: int) -> CellRef:
    sheet = log.cells.sheets[log.cells.sheet[row]]
    return CellRef(sheet.label, int(sheet.row_numbers[log.cells.row[row]]) - 1)
