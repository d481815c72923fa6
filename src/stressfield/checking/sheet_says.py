"""Does the sheet say anything against the tendon, and is it sure how the sheet is read?"""

from stressfield.findings import Finding, Outcomes, say
from stressfield.prediction.case import Case

UNCONFIRMED = "unconfirmed"
_FINDINGS = {
    "trouble_reported": "remark.on_the_sheet",
    "remark_not_understood": "remark.on_the_sheet",
    "remark_gives_a_result": "remark.on_the_sheet",
    "trouble_flagged": "remark.on_the_sheet",
    "same_tendon_twice": "remark.on_the_sheet",
    "struck_out": "struck_out.on_the_sheet",
    "over_own_seating_limit": "seating.on_the_sheet",
    "under_own_liftoff_limit": "liftoff_low.on_the_sheet",
    "strength_seems_low": "weak_concrete.on_the_sheet",
    "unread_strength_is_low": "weak_concrete.on_the_sheet",
    "strength_may_be_required": "weak_concrete.on_the_sheet",
    "draw_in_seems_high": "seating.on_the_sheet",
    "liftoff_seems_low": "liftoff_low.on_the_sheet",
    "calibration_seems_old": "calibration_age.on_the_sheet",
    "load_in_a_note": "pressure_differs.on_the_sheet",
    "does_not_follow": "site_differs.on_the_sheet",
}


def check_sheets(case: Case) -> Outcomes:
    """Remarks, struck-out rows and wrong sums hold their tendon. An open question holds all that it could affect."""
    for hold in case.job.holds:
        yield Finding(hold.index, say(_FINDINGS[hold.notice.code], *map(str, hold.notice.cells), notice=hold.notice))
    for tendon in sorted({tendon for question in case.job.questions for tendon in question.tendons}):
        yield Finding(tendon, say(UNCONFIRMED))
