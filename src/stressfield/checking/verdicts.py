"""Every condition of a pass, on one set of coefficients."""

from dataclasses import dataclass

import numpy as np

from stressfield.arrays import FloatArray, TextArray, any_of, texts
from stressfield.checking import completeness, elongation, forces, pressures, seating, site, site_figures, strands
from stressfield.checking.groups import Group, check_groups
from stressfield.checking.liftoff import LiftOff, check_liftoffs
from stressfield.checking.sheet_says import check_sheets
from stressfield.checking.unknowns import Unknown, unknowns_of
from stressfield.diagnosis import warning_signs
from stressfield.diagnosis.lines import Lines
from stressfield.job.job import Job
from stressfield.job.rules import Rule
from stressfield.prediction.case import Case
from stressfield.prediction.figures import Figures, work_out
from stressfield.prediction.model import Model
from stressfield.reduction.result import Reduction
from stressfield.reduction.strands import carry_over

PASS, FAIL, REVIEW, NOT_STRESSED = VERDICTS = ("pass", "fail", "review", "not stressed")


@dataclass(frozen=True)
class Judgement:
    case: Case
    verdict: TextArray
    groups: tuple[Group, ...]
    lines: Lines
    liftoffs: dict[int, list[LiftOff]]


def judge(
    job: Job, rule: Rule, reduction: Reduction, model: Model, c: FloatArray, design: Figures | None = None
) -> Judgement:
    """`design` holds the figures on the design coefficients, if `model` has others."""
    case = Case(job, rule, reduction, model, work_out(job, reduction, model, c), reduction.ledger.copy())
    if reduction.strands:
        case = strands.on_the_mean(case, reduction.strands, strands.strand_case(case, reduction.strands))
    completeness.check_known(case)
    completeness.check_ends(case)
    completeness.check_figure(case)
    unknowns = _with_strands(case, unknowns_of(case))
    fails = elongation.check_band(case, unknowns)
    forces.check_force(case)
    elongation.check_drawing(case, design or case.figures)
    lines = _check_pulls(case)
    site.check_wires(case)
    site.check_concrete(case)
    site.check_calibration(case)
    liftoffs = check_liftoffs(case)
    _check_strands(case, liftoffs)
    site_figures.compare(case, fails, design or case.figures)
    groups = check_groups(case)
    check_sheets(case)

    # A pass needs a judged record and no finding; whatever falls between the cases is for review.
    flagged = case.ledger.flagged
    cases = [case.judged & ~flagged, fails, ~reduction.recorded & ~flagged]
    return Judgement(
        case, texts([PASS, FAIL, NOT_STRESSED, REVIEW])[np.select(cases, range(3), 3)], groups, lines, liftoffs
    )


def _check_pulls(case: Case) -> Lines:
    """What is asked of every pull, on a whole tendon or on one strand."""
    elongation.check_late_start(case)
    elongation.check_later_pulls(case)
    lines = Lines(case)
    warning_signs.check_jumps(case, lines)
    warning_signs.check_split(case)
    elongation.state_basis(case)
    seating.check_seating(case)
    forces.check_stress(case)
    pressures.check_pressures(case)
    return lines


def _with_strands(case: Case, unknowns: list[Unknown]) -> list[Unknown]:
    """Judge each strand's elongation. Returns the tendons' unknowns, which follow from those of their strands."""
    own, split = case.strands, case.reduction.strands
    if own is None or split is None:
        return unknowns
    own.ledger.blocked |= case.ledger.blocked[split.tendon]
    was_judged = own.judged
    completeness.check_ends(own)
    # A strand that lacks an end would make the mean look short.
    incomplete = any_of(split.tendon, was_judged & ~own.judged, len(case.judged))
    carry_over(split, own.ledger, case.ledger, incomplete)
    case.ledger.blocked |= incomplete
    own_unknowns = unknowns_of(own)
    strands.check_each_band(own, own_unknowns)
    return strands.mean_unknowns(case, split, unknowns, own_unknowns)


def _check_strands(case: Case, liftoffs: dict[int, list[LiftOff]]) -> None:
    """Enter what each strand's own record shows under its tendon."""
    own, split = case.strands, case.reduction.strands
    if own is None or split is None:
        return
    strands.check_count(case, split)
    forces.check_force(own)
    _check_pulls(own)
    for strand, lifted in check_liftoffs(own).items():
        liftoffs.setdefault(int(split.tendon[strand]), []).extend(lifted)
    carry_over(split, own.ledger, case.ledger, case.judged)
