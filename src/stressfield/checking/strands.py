"""Tendons that are stressed strand by strand: is every strand on record, and inside its own band?"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, any_of, indices, known, mean_of, otherwise, pick
from stressfield.checking.elongation import describe_deviation, narrowest
from stressfield.checking.unknowns import Unknown, judge_across
from stressfield.job.log import NO_STRAND
from stressfield.job.rules import Band
from stressfield.prediction.case import Case, beyond
from stressfield.prediction.figures import work_out
from stressfield.reduction.result import ReducedStrands
from stressfield.reduction.strands import name_strands
from stressfield.units.display import count_of


def strand_case(case: Case, strands: ReducedStrands) -> Case:
    """The strands beside their own figures, on the coefficients of their tendons."""
    model = case.model.of_strands(strands.tendon, case.job.tendons.strands[strands.tendon])
    c = otherwise(pick(case.figures.c, strands.mean_pull), 1.0)
    figures = work_out(strands.job, strands.reduction, model, c)
    ledger = strands.reduction.ledger.copy()
    ledger.blocked |= case.ledger.blocked[strands.tendon]
    tolerance = case.job.settings.strand_tolerance
    band = None if tolerance is None else Band(tolerance, tolerance)
    return Case(strands.job, case.rule, strands.reduction, model, figures, ledger, band)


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
    return replace(case, figures=figures, strands=own)


def mean_unknowns(
    case: Case, strands: ReducedStrands, of_tendons: Sequence[Unknown], of_strands: Sequence[Unknown]
) -> list[Unknown]:
    """The tendons' unknowns, with the mean of the strands' where they were pulled alone."""
    has_own_result = _has_own_result(case)
    return [
        whole._replace(change=np.where(has_own_result, whole.change, _mean(case, strands, own.change, whole.change)))
        for whole, own in zip(of_tendons, of_strands, strict=True)
    ]


def check_each_band(own: Case, unknowns: Sequence[Unknown]) -> None:
    """A strand outside its band does not fail its tendon, but sends it to review."""
    outside = judge_across(own, unknowns, narrowest(own.band, own.limits(own.figures.as_called)))
    own.ledger.find("strand_outside", outside, lambda strand: describe_deviation(own, strand))
    own.ledger.find(
        "outside_at_force_called",
        own.judged & ~beyond(own.figures.measured, own.band) & own.outside(own.figures.measured, own.figures.as_called),
        lambda _: "The elongation suits the force reached, but is outside the band for the force called for.",
    )


def check_count(case: Case, strands: ReducedStrands) -> None:
    """Every strand of a stressed tendon must have a value."""
    tendons, has_value = case.job.tendons, strands.reduction.recorded
    for tendon in indices(tendons.by_strand & case.judged):
        own = slice(*np.searchsorted(strands.tendon, (tendon, tendon + 1)))
        numbers, pulled = strands.number[own], strands.number[own][has_value[own]]
        stated = int(tendons.strands[tendon]) if tendons.strands_stated[tendon] else None
        if missing := _missing_numbers(numbers, pulled, stated):
            message = f"There is no elongation for {name_strands(missing)}. Every strand must be stressed and recorded."
            case.ledger.add(tendon, "missing_strand", message)
        elif stated is not None and len(pulled) != stated:
            message = (
                f"{tendons.where(tendon, 'strands')}: the tendon has {count_of(stated, 'strand')}, "
                f"but the log has {len(pulled)}. Check the strand numbers."
            )
            case.ledger.add(tendon, "missing_strand" if len(pulled) < stated else "extra_strand", message)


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
