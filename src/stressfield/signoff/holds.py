"""What the sheets say against each tendon, without the cells' addresses, so that a sheet may still be sorted."""

from collections import Counter
from typing import NamedTuple

from stressfield.job.job import Job
from stressfield.job.notices import CellRef, Notice

_STRUCK_OUT = "struck_out"
_COUNTED_AS = {_STRUCK_OUT: "struck_out_rows", "does_not_follow": "calculation_errors"}


class Holds(NamedTuple):
    """One tendon's."""

    struck_rows: frozenset[int]  # of the log
    others: dict[str, str | float]


def holds_by_tendon(job: Job) -> dict[int, Holds]:
    """Only the tendons that have any."""
    notices: dict[int, list[Notice]] = {}
    for hold in job.holds:
        own = notices.setdefault(hold.index, [])
        if hold.notice not in own:  # a row has one for each of its struck cells
            own.append(hold.notice)
    return {tendon: _holds_of(job, tendon, own) for tendon, own in notices.items()}


def _holds_of(job: Job, tendon: int, notices: list[Notice]) -> Holds:
    log, rows = job.log, job.log.rows_of(tendon)
    remarks = {log.remarks[row] for row in rows}
    struck_rows, notes, counts = set[int](), list[str](), Counter[str]()
    for notice in notices:
        if "text" in notice.values:
            # A row's remark is signed with its row. Whether it reports trouble is our judgement, and so a result.
            if notice.values["text"] not in remarks:
                notes.append(" ".join(str(notice.values["text"]).split()))
        elif notice.code == _STRUCK_OUT and (struck := [row for row in rows if _place(job, row) in notice.cells]):
            struck_rows.update(struck)
        else:
            counts[_COUNTED_AS.get(notice.code, notice.code)] += 1
    others: dict[str, str | float] = dict(counts)
    if notes:
        others["note"] = " | ".join(sorted(notes))
    return Holds(frozenset(struck_rows), others)


def _place(job: Job, row: int) -> CellRef:
    """The sheet's row that a row of the log was read from."""
    cells = job.log.cells
    sheet = cells.sheets[cells.sheet[row]]
    return CellRef(sheet.label, int(sheet.row_numbers[cells.row[row]]) - 1)
