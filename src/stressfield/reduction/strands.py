"""Tendons that are stressed strand by strand: split into strands, and put together again as their mean."""

from dataclasses import replace
from typing import Any

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, Groups, IntArray, any_of, indices, known, mean_of, texts
from stressfield.findings import Assumption, Effect, Finding, Findings, NotChecked, Outcome, Outcomes, Statement
from stressfield.job.job import Job
from stressfield.job.log import LIFTOFF, NO_STRAND
from stressfield.job.strands import numbered_strands
from stressfield.reduction.result import Pulls, Reduction, Strands
from stressfield.reduction.rows import refuse_rows

_LENGTHS_OF_A_RUN = ("travel", "zero", "draw_in", "creep")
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
    "earlier",
)


def split_strands(job: Job) -> tuple[Strands, list[Outcome]]:
    """A row with no strand number, such as a letting down, is about every strand of its tendon."""
    log, tendons = job.log, job.tendons
    tendon, number = numbered_strands(log)
    numbered = log.strand_number != NO_STRAND
    unnumbered = tendons.by_strand[log.tendon] & ~numbered
    has_value = known(log.reading) | known(log.elongation)
    nameless = np.flatnonzero(unnumbered & has_value & log.since_let_down)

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
        jack_force_b=whole.jack_force_b / whole.strands,
        overstress_force=whole.overstress_force / whole.strands,
    )
    own_job = replace(job, tendons=own_tendons, members=job.members.take(tendon), log=own_log)
    return Strands(own_job, tendon, number, row), refuse_rows(
        log, nameless, "strand_number", "bad_record.no_strand_number"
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


def under_their_tendons(strands: Strands, of_strands: Findings, of_tendons: Findings, among: BoolArray) -> Outcomes:
    """What was found on the strands of the tendons `among`: each kind of finding once, with the strands that have it.

    A kind that is in `of_tendons` already is not repeated.
    """
    by_code: dict[tuple[int, str], dict[int, Statement]] = {}
    for strand, findings in sorted(of_strands.of_tendon.items()):
        tendon = int(strands.tendon[strand])
        for finding in findings if among[tendon] else ():
            by_code.setdefault((tendon, finding.code), {}).setdefault(int(strands.number[strand]), finding)
    for (tendon, code), by_strand in by_code.items():
        if not of_tendons.has(tendon, code):
            first, *others = by_strand
            yield Finding(tendon, replace(by_strand[first], strands=(first, *others)))

    for strand, notes in sorted(of_strands.notes.items()):
        tendon = int(strands.tendon[strand])
        for note in notes:
            if note not in of_tendons.notes.get(tendon, ()):
                yield Finding(tendon, replace(note, strands=(int(strands.number[strand]),)), Effect.NOTE)
    for assumption, on in of_strands.assumptions.items():
        yield Assumption(assumption, strands.tendon[on])
    for check, on in of_strands.not_checked.items():
        yield NotChecked(check, strands.tendon[on])
