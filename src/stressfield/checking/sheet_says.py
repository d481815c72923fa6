"""Does the sheet say anything against the tendon, and is it sure how the sheet is read?"""

from stressfield.prediction.case import Case
from stressfield.wording.reading import sentence

UNCONFIRMED = "unconfirmed"
_FINDINGS = {
    "trouble_reported": "remark",
    "remark_not_understood": "remark",
    "remark_gives_a_result": "remark",
    "trouble_flagged": "remark",
    "same_tendon_twice": "remark",
    "struck_out": "struck_out",
    "over_own_seating_limit": "seating",
    "under_own_liftoff_limit": "liftoff_low",
    "strength_seems_low": "weak_concrete",
    "unread_strength_is_low": "weak_concrete",
    "strength_may_be_required": "weak_concrete",
    "draw_in_seems_high": "seating",
    "liftoff_seems_low": "liftoff_low",
    "calibration_seems_old": "calibration_age",
    "load_in_a_note": "pressure_differs",
    "does_not_follow": "site_differs",
}
_WAITS = "It is not yet confirmed how this tendon's sheet is read. Answer the open questions about that form."


def check_sheets(case: Case) -> None:
    """Remarks, struck-out rows and wrong sums hold their tendon. An open question holds all that it could affect."""
    for hold in case.job.holds:
        case.ledger.add(hold.index, _FINDINGS[hold.notice.code], sentence(hold.notice))
    for tendon in sorted({tendon for question in case.job.questions for tendon in question.tendons}):
        case.ledger.add(tendon, UNCONFIRMED, _WAITS)
