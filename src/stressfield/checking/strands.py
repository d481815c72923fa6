"""Tendons that are stressed strand by strand: is every strand on record, and inside its own band?"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, any_of, indices, known, mean_of, otherwise, pick
from stressfield.checking.elongation import at_force_called, deviation_of
from stressfield.findings import Finding, Outcomes, findings_where, say
from stressfield.job.log import NO_STRAND
from stressfield.job.rules import Band
from stressfield.prediction.case import Case, Unknown, beyond
from stressfield.prediction.figures import work_out
from stressfield.reduction.result import ReducedStrands


def strand_case(case: Case, strands: ReducedStrands) -> Case:
    """The strands beside their own figures, on the coefficients of their tendons."""
    model = case.model.of_strands(strands.tendon, case.job.tendons.strands[strands.tendon])
    c = otherwise(pick(case.figures.c, strands.mean_pull), 1.0)
    figures = work_out(strands.job, strands.reduction, model, c)
    tolerance = case.job.settings.strand_tolerance
    band = None if tolerance is None else Band(tolerance, tolerance)
    findings, no_stage = strands.reduction.findings, np.full(len(strands.tendon), np.nan)
    own = Case(strands.job, case.rule, strands.reduction, model, figures, figures, findings, no_stage)
    return replace(own, is_of_strands=True, own_band=band)


def on_the_mean(case: Case, strands: ReducedStrands, own: Case) -> Case:
    """Each tendon's figures as the mean of its strands', which may not all have had the same pulls."""
    figures = case.figures
    measured = _mean(case, strands, own.figures.measured, figures.measured)
    figures = replace(
        figures,
        measured=np.where(_has_own_result(case), figures.measured, measured),
        predicted=_mean(case, strands, own.figures.predicted, figures.predicted),
        as_called=_mean(case, strands, own.figures.as_called, figures.as_called),
    )
    return replace(case, figures=figures, design=figures if case.design is case.figures else case.design, strands=own)


def mean_unknowns(
    case: Case, strands: ReducedStrands, of_tendons: Sequence[Unknown], of_strands: Sequence[Unknown]
) -> tuple[Unknown, ...]:
    """The tendons' unknowns, with the mean of the strands' where they were pulled alone."""
    has_own_result = _has_own_result(case)
    return tuple(
        whole._replace(change=np.where(has_own_result, whole.change, _mean(case, strands, own.change, whole.change)))
        for whole, own in zip(of_tendons, of_strands, strict=True)
    )


def check_each_band(own: Case) -> Outcomes:
    """A strand outside its band does not fail its tendon, but sends it to review."""
    figures = own.figures
    yield from findings_where(
        own.fails, lambda at: deviation_of(own, at, "strand_outside.short", "strand_outside.long")
    )
    only_as_called = ~beyond(figures.measured, own.band) & own.outside(figures.measured, figures.as_called)
    yield from findings_where(own.judged & only_as_called, lambda strand: at_force_called(own, strand))


def check_count(case: Case) -> Outcomes:
    """Every strand of a tendon with a record must have a value."""
    tendons, strands = case.job.tendons, case.reduction.strands
    if strands is None:
        return
    for tendon in indices(tendons.by_strand & case.reduction.recorded & ~case.findings.blocked):
        own = slice(*np.searchsorted(strands.tendon, (tendon, tendon + 1)))
        numbers, pulled = strands.number[own], strands.number[own][strands.reduction.recorded[own]]
        stated = int(tendons.strands[tendon]) if tendons.strands_stated[tendon] else None
        if missing := _missing_numbers(numbers, pulled, stated):
            yield Finding(tendon, say("missing_strand.no_value", count=len(missing), numbers=tuple(missing)))
        elif stated is not None and len(pulled) != stated:
            key = "missing_strand.count" if len(pulled) < stated else "extra_strand"
            yield Finding(tendon, say(key, tendons.where(tendon, "strands"), stated=stated, logged=len(pulled)))


def _missing_numbers(numbers: IntArray, pulled: IntArray, stated: int | None) -> list[int]:
    if stated is None:
        expected = set(range(numbers.min(), numbers.max() + 1))
    elif numbers.max() <= stated:
        expected = set(range(1, stated + 1))
    elif len(pulled) >= stated:  # a printed form may have more rows than the tendon has strands
        expected = set(numbers[numbers <= stated].tolist())
    else:
        expected = set(numbers.tolist())
    return sorted(expected - set(pulled.tolist()))


def _mean(case: Case, strands: ReducedStrands, values: FloatArray, others: FloatArray) -> FloatArray:
    """Over each tendon's strands that have pulls; `others` for the tendons with none."""
    pulled = np.unique(strands.reduction.pulls.runs.tendon[strands.mean_pull >= 0])
    return otherwise(mean_of(strands.tendon[pulled], values[pulled], len(case.job.tendons)), others)


def _has_own_result(case: Case) -> BoolArray:
    """The sheet gives its own result for the whole tendon."""
    log, rows = case.job.log, case.reduction.standing
    is_result = known(log.worked_elongation[rows]) & (log.strand_number[rows] == NO_STRAND)
    return any_of(log.tendon[rows], is_result, len(case.job.tendons))
