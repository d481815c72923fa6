"""Every condition of a pass, on one set of coefficients.

A check is a function from a `Case` to its outcomes. It changes nothing and sees no other check's findings, so the
order in the lists here is only the order in which findings are shown.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stressfield.arrays import TextArray, any_of, texts
from stressfield.checking import (
    completeness,
    design_values,
    elongation,
    forces,
    pressures,
    seating,
    site,
    site_figures,
    stages,
    steps,
    strands,
    two_ends,
    unknowns,
)
from stressfield.checking.groups import Group, check_groups, groups_of
from stressfield.checking.jumps import check_jumps
from stressfield.checking.liftoff import LiftOff, judge_liftoffs
from stressfield.checking.sheet_says import check_sheets
from stressfield.checking.transmission import check_transmission
from stressfield.diagnosis.lines import Lines
from stressfield.findings import Outcome, Outcomes, Unusable
from stressfield.job.job import Job
from stressfield.job.rules import Rule
from stressfield.prediction.case import Case
from stressfield.prediction.figures import Figures, work_out
from stressfield.prediction.jack_loss import Share
from stressfield.prediction.model import Model
from stressfield.reduction.result import Reduction
from stressfield.reduction.strands import under_their_tendons

PASS, FAIL, REVIEW, NOT_STRESSED = VERDICTS = ("pass", "fail", "review", "not stressed")

Check = Callable[[Case], Outcomes]

# These decide which records can be judged, so they run before all the others.
_ADMISSION: tuple[Check, ...] = (completeness.check_known, completeness.check_ends, completeness.check_figure)
_OF_THE_RESULT: tuple[Check, ...] = (
    elongation.check_band,
    unknowns.check_unknowns,
    design_values.check_against_the_shape,
    design_values.check_without_a_shape,
)
# These are asked of a whole tendon, and of each strand that was pulled alone.
_OF_THE_PULLS: tuple[Check, ...] = (
    forces.check_force,
    elongation.check_late_start,
    elongation.check_later_pulls,
    stages.check_stage_reached,
    stages.check_earlier_stages,
    steps.check_steps,
    two_ends.check_split,
    two_ends.check_end_difference,
    elongation.state_basis,
    seating.check_seating,
    forces.check_stress,
    pressures.check_pressures,
)
_OF_THE_CIRCUMSTANCES: tuple[Check, ...] = (
    site.check_wires,
    site.check_concrete,
    site.check_calibration,
    strands.check_count,
    site_figures.compare,
    check_transmission,
    check_groups,
    check_sheets,
)
CHECKS = (*_OF_THE_RESULT, *_OF_THE_PULLS, *_OF_THE_CIRCUMSTANCES)
_OF_A_STRAND: tuple[Check, ...] = (strands.check_each_band, unknowns.check_unknowns, *_OF_THE_PULLS)


@dataclass(frozen=True)
class Judgement:
    case: Case
    verdict: TextArray
    groups: tuple[Group, ...]
    lines: Lines
    liftoffs: dict[int, list[LiftOff]]


def judge(case: Case, checks: Sequence[Check] = CHECKS) -> Judgement:
    """Run the checks on a case from `prepare`."""
    lines = Lines(case)
    liftoffs, of_liftoffs = judge_liftoffs(case)
    checked = case.plus(*(check(case) for check in checks), check_jumps(case, lines), of_liftoffs)
    if case.strands and case.reduction.strands:
        own, split = case.strands, case.reduction.strands
        lifted, of_liftoffs = judge_liftoffs(own)
        for strand, own_liftoffs in lifted.items():
            liftoffs.setdefault(int(split.tendon[strand]), []).extend(own_liftoffs)
        found = own.findings.plus(*(check(own) for check in _OF_A_STRAND), check_jumps(own, Lines(own)), of_liftoffs)
        checked = checked.plus(under_their_tendons(split, found, checked.findings, ~case.findings.blocked))
    return Judgement(checked, verdicts_of(checked), groups_of(case), lines, liftoffs)


def verdicts_of(case: Case) -> TextArray:
    """A pass needs a judged record and no finding. Whatever falls between the cases is for review."""
    is_clear = ~case.findings.flagged
    cases = [case.judged & is_clear, case.fails, ~case.stressed & is_clear]
    return texts([PASS, FAIL, NOT_STRESSED, REVIEW])[np.select(cases, range(3), 3)]


def prepare(
    job: Job,
    rule: Rule,
    reduction: Reduction,
    model: Model,
    c: Share,
    design: Figures | None = None,
    alternatives: Sequence[unknowns.Alternative] = (),
) -> Case:
    """The records that can be judged, beside their figures and their unknown inputs.

    `design` holds the figures on the design's coefficients, if `model` has others.
    """
    figures, no_stage = work_out(job, reduction, model, c.used), np.full(len(job.tendons), np.nan)
    case = Case(job, rule, reduction, model, figures, design or figures, reduction.findings, no_stage)
    factors = unknowns.factors_of(case, [unknowns.Alternative("jack_loss_unclear", model, c.other), *alternatives])
    if reduction.strands:
        case = strands.on_the_mean(case, reduction.strands, strands.strand_case(case, reduction.strands))
    case = stages.with_stages(case)
    case = case.plus(*(check(case) for check in _ADMISSION))
    if not (case.strands and reduction.strands):
        return replace(case, unknowns=unknowns.unknowns_of(case, factors))

    split = reduction.strands
    own = case.strands.plus([Unusable(np.flatnonzero(case.findings.blocked[split.tendon]))])
    own, before = own.plus(completeness.check_ends(own)), own
    # A strand that lacks an end would make the mean look short.
    incomplete = any_of(split.tendon, before.judged & ~own.judged, len(job.tendons))
    unusable: list[Outcome] = [Unusable(np.flatnonzero(incomplete))]
    case = case.plus(under_their_tendons(split, own.findings, case.findings, incomplete), unusable)
    of_strands = {key: factor[split.tendon] for key, factor in factors.items()}
    own = replace(own, unknowns=unknowns.unknowns_of(own, of_strands))
    mean = strands.mean_unknowns(case, split, unknowns.unknowns_of(case, factors), own.unknowns)
    return replace(case, unknowns=mean, strands=own)
