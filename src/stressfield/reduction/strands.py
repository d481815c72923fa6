"""Tendons that are stressed strand by strand: split into strands, and put together again as their mean."""

from dataclasses import replace
from typing import Any

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, any_of, indices, known, mean_of, texts
from stressfield.findings import Ledger
from stressfield.job.job import Job
from stressfield.job.log import LIFTOFF, NO_STRAND
from stressfield.job.strands import numbered_strands
from stressfield.reduction.result import Pulls, Reduction, Strands
from stressfield.reduction.rows import refuse_rows

_LENGTHS_OF_A_RUN = ("travel", "zero", "draw_in")
_FORCES_OF_A_RUN = ("start", "peak", "final", "seated_force")
_LENGTHS_OF_A_PULL = (
    "zero",
    "draw_in",
    "stretch",
    "shortening",
    "guessed_stretch",
    "jack_stretch",
    "unknown_stretch",
    "worked",
    "to_worked",
)


def split_strands(job: Job, ledger: Ledger) -> Strands:
    """A row with no strand number, such as a letting down, is about every strand of its tendon."""
    log, tendons = job.log, job.tendons
    tendon, number = numbered_strands(log)
    numbered = log.strand_number != NO_STRAND
    unnumbered = tendons.by_strand[log.tendon] & ~numbered
    has_value = known(log.reading) | known(log.elongation)
    reason = "this tendon is stressed strand by strand, and this row names no strand. Give its strand_number."
    refuse_rows(log, np.flatnonzero(unnumbered & has_value & log.since_let_down), "strand_number", reason, ledger)

    numbers = log.strand_number.max(initial=0) + 1
    rows = [np.flatnonzero(numbered)]
    strands = [np.searchsorted(tendon * numbers + number, (log.tendon * numbers + log.strand_number)[numbered])]
    for shared in indices(unnumbered & ~has_value & (log.stage != LIFTOFF)):
        strands.append(np.arange(*np.searchsorted(tendon, (log.tendon[shared], log.tendon[shared] + 1))))
        rows.append(np.full(len(strands[-1]), shared))
    row, strand = np.concatenate(rows), np.concatenate(strands)
    order = np.argsort(row, kind="stable")
    row, strand = row[order], strand[order]

    own_log = replace(
        log.take(row),
        tendon=strand,
        strand_number=np.full(len(row), NO_STRAND),
        worked_elongation=np.where(numbered[row], log.worked_elongation[row], np.nan),
    )
    whole = tendons.take(tendon)
    own_tendons = replace(
        whole,
        name=texts([f"{name} strand {own}" for name, own in zip(whole.name, number, strict=True)]),
        strands=np.ones(len(tendon)),
        strands_stated=np.ones(len(tendon), dtype=bool),
        by_strand=np.zeros(len(tendon), dtype=bool),
        jack_force=whole.jack_force / whole.strands,
        overstress_force=whole.overstress_force / whole.strands,
    )
    return Strands(
        replace(job, tendons=own_tendons, members=job.members.take(tendon), log=own_log), tendon, number, row
    )


def mean_pulls(strands: Strands, reduction: Reduction, force_scale: FloatArray) -> tuple[Pulls, IntArray]:
    """Each tendon's pulls, by tendon, stage and end; and the one of them that each strand's pull is part of.

    A strand that missed a pull adds nothing to it, so a tendon's pulls add up to the mean of its strands.
    `force_scale` brings each strand's forces to those on the whole tendon.
    """
    pulls, strand = reduction.pulls, reduction.pulls.runs.tendon
    keys = (strands.tendon[strand], pulls.stage, pulls.runs.end)
    order = np.lexsort(keys[::-1])
    groups = Groups.by(*(key[order] for key in keys))
    part_of = np.empty(len(order), dtype=np.intp)
    part_of[order] = groups.of_row
    first = pulls.take(order[groups.start])
    tendon = strands.tendon[first.runs.tendon]
    strands_pulled = np.bincount(strands.tendon[np.unique(strand)])[tendon]
    fraction_pulled = np.bincount(part_of, minlength=groups.count) / strands_pulled

    def lengths(record: object, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: mean_of(part_of, getattr(record, name), groups.count) * fraction_pulled for name in names}

    forces: dict[str, Any] = {
        name: mean_of(part_of, getattr(pulls.runs, name) * force_scale[strand], groups.count)
        for name in _FORCES_OF_A_RUN
    }
    runs = replace(
        first.runs,
        tendon=tendon,
        first_row=strands.row[first.runs.first_row],
        last_row=strands.row[first.runs.last_row],
        force_logged=~any_of(part_of, ~pulls.runs.force_logged, groups.count),
        **lengths(pulls.runs, _LENGTHS_OF_A_RUN),
        **forces,
    )
    means = replace(
        first,
        runs=runs,
        is_mean=np.ones(groups.count, dtype=bool),
        seating=mean_of(part_of, pulls.seating, groups.count),
        **lengths(pulls, _LENGTHS_OF_A_PULL),
    )
    return means, part_of


def carry_over(strands: Strands, found: Ledger, ledger: Ledger, among: BoolArray) -> None:
    """Enter what was found on strands under their tendons: each kind of finding once, with the strands that have it."""
    by_code: dict[tuple[int, str], dict[int, str]] = {}
    for strand, findings in sorted(found.findings.items()):
        tendon = int(strands.tendon[strand])
        for code, message in findings if among[tendon] else ():
            by_code.setdefault((tendon, code), {}).setdefault(int(strands.number[strand]), message)
    for (tendon, code), messages in by_code.items():
        if not ledger.has(tendon, code):
            first, *others = messages
            also = f" Check {name_strands(others)} for the same reason." if others else ""
            ledger.add(tendon, code, f"Strand {first}: {messages[first]}{also}")

    for strand, notes in sorted(found.notes.items()):
        own = ledger.notes.setdefault(int(strands.tendon[strand]), [])
        numbered = (f"Strand {strands.number[strand]}: {note}" for note in notes if note not in own)
        own += [note for note in numbered if note not in own]
    for text, on in found.assumptions.items():
        ledger.assume(text, on, strands.tendon)
    for check, on in found.not_checked.items():
        ledger.skip(check, on, strands.tendon)


def name_strands(numbers: list[int]) -> str:
    """Such as "strand 3" or "strands 2, 3 and 5"."""
    *leading, last = map(str, numbers)
    return f"strands {', '.join(leading)} and {last}" if leading else f"strand {last}"
