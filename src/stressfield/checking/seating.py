"""Was the force kept at seating?"""

import numpy as np

from stressfield.arrays import known, otherwise
from stressfield.findings import Outcomes, Statement, findings_where, not_checked, say
from stressfield.job.basis import EXTRA_SEATING, EXTRA_SEATING_SHARE, MOST_SEATING
from stressfield.job.rules import ROUNDING
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import Case


def check_seating(case: Case) -> Outcomes:
    """Only an end's last seating counts, since a later pull or stage takes the earlier ones back."""
    pulls, figures, (most, least) = case.reduction.pulls, case.figures, case.figures.seating
    tendon, design = pulls.runs.tendon, case.job.tendons.seating[pulls.runs.tendon]
    counts = pulls.is_last & np.isnan(case.stage_reached)[tendon]
    is_too_much = counts & (least - design > EXTRA_SEATING + ROUNDING)
    # A seating that is written once for two ends may be their sum.
    is_written_once = pulls.is_total & np.isnan(case.job.log.seated_elongation[pulls.runs.last_row])
    most_of_any = MOST_SEATING * np.where(is_written_once, 2, 1)
    is_beyond_any = counts & np.isnan(design) & (least > most_of_any + ROUNDING)

    def at_an_end(pull: int) -> Statement:
        if is_beyond_any[pull]:
            return say("seating.beyond_any", end=ENDS[pulls.runs.end[pull]], seating=most[pull], limit=MOST_SEATING)
        if is_written_once[pull]:
            return say("seating.written_once", seating=most[pull], design=design[pull], limit=EXTRA_SEATING)
        if pulls.is_total[pull]:
            return say("seating.two_ends", total=2 * most[pull], design=design[pull], limit=EXTRA_SEATING)
        end = ENDS[pulls.runs.end[pull]]
        return say("seating.one_end", end=end, seating=most[pull], design=design[pull], limit=EXTRA_SEATING)

    flagged = is_too_much | is_beyond_any
    first_of_a_total = ~(pulls.is_total & (pulls.runs.end > 0))
    for end in range(len(ENDS)):
        yield from findings_where(flagged & first_of_a_total & (pulls.runs.end == end), at_an_end, tendon)

    # On a short tendon or a bar, a few mm are much of the force.
    elongation = case.total(figures.pull_plain)
    sure, possible = (
        case.total(np.where(counts, otherwise(each - design, 0.0).clip(0), 0.0)) for each in (least, most)
    )
    allowed = EXTRA_SEATING_SHARE * elongation + ROUNDING
    is_large = case.judged & (sure > np.maximum(allowed, ROUNDING))
    yield from findings_where(
        is_large & (case.total(flagged) == 0),
        lambda own: say("seating.share", excess=sure[own], share=sure[own] / max(elongation[own], sure[own])),
    )
    # With no grip_length the fall in the reading may still hold the recovery of the strand in the jack.
    may_be_too_much = (most - design > EXTRA_SEATING + ROUNDING) | (possible > allowed)[tendon]
    is_held = (is_large | (case.total(flagged) > 0))[tendon]
    yield not_checked("seating", counts & (~known(most - design) | (may_be_too_much & ~is_held)), tendon)
