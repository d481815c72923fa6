"""The record's first page, which answers: may we cut and grout?"""

from collections.abc import Callable, Iterable

import numpy as np

from stressfield.arrays import BoolArray, IntArray, indices, known, otherwise
from stressfield.checking.result import CheckResult
from stressfield.checking.verdicts import FAIL, NOT_STRESSED, PASS, REVIEW, VERDICTS
from stressfield.errors import some_of
from stressfield.job.log import day_to_date
from stressfield.reporting.catalogue import SENTENCES
from stressfield.reporting.outline import ALARM, CAUTION, GOOD, QUIET, Outline, Row, clipped
from stressfield.reporting.outlines.check import STYLES, shouted
from stressfield.reporting.outlines.signoff import mark, when
from stressfield.reporting.outlines.trend import drift_statements
from stressfield.signoff.book import ACCEPT
from stressfield.signoff.status import Status
from stressfield.signoff.verify import CHANGED, CURRENT
from stressfield.units.display import count_of, signed_percent
from stressfield.version import __version__

_MOST_ROWS = 8  # so that the signatures stay on this page
OVERVIEW = "Each tendon's measured elongation against its prediction."
STATES = {"complete": ("complete", ""), "incomplete": ("incomplete", QUIET), "hold": ("HOLD", ALARM)}


def anchor(tendon: int) -> str:
    return f"tendon-{tendon}"


def _names(names: Iterable[str], most: int = 6) -> str:
    return some_of((clipped(name, 24) for name in names), most)


def attention_first(status: Status, chosen: BoolArray) -> IntArray:
    """Fails by their size, then reviews, changes since signing, and last those that the engineer has accepted."""
    result = status.result
    stressed = (result.verdict != NOT_STRESSED) | (status.signed == CHANGED) | status.newly_held
    flagged = np.flatnonzero(
        chosen & stressed & ((result.verdict != PASS) | (status.signed == CHANGED) | (status.decision != ""))
    )
    rank = np.select([status.cleared, result.verdict == FAIL, result.verdict == REVIEW], [3, 0, 1], 2)
    return flagged[np.lexsort((-np.abs(otherwise(result.deviation[flagged], 0.0)), rank[flagged]))]


def sign_off_of(status: Status, tendon: int) -> str:
    """The state of a tendon's sign-off, for a table's cell."""
    if status.must_be_signed_again[tendon]:
        return "SIGN AGAIN"
    if status.signed[tendon] == CURRENT:
        return status.decision[tendon] or "signed"
    return f"CHANGED {status.decision[tendon]}".strip() if status.signed[tendon] == CHANGED else ""


def _newly_held(status: Status, chosen: BoolArray) -> str:
    """A sentence on the sign-offs that no longer clear their tendons. Empty if there are none."""
    standings = [status.standings[at] for at in indices(chosen & status.must_be_signed_again)]
    if not standings:
        return ""
    earlier = sorted({each.latest.entry["stressfield"] for each in standings} - {__version__})
    versions = f" (signed with stressfield {_names(earlier, 2)}; this is {__version__})" if earlier else ""
    names = _names((each.tendon for each in standings), 3)
    return f"The engineer must decide on {names}, now judged differently than when signed{versions}."


def show_answer(out: Outline, status: Status, chosen: BoolArray) -> None:
    result, members = status.result, status.members(chosen)
    by_state = {state: [each.name for each in members if each.state == state] for state in STATES}
    own = chosen & status.in_structure
    waiting = own & (result.verdict == NOT_STRESSED) & ~status.newly_held
    held, accepted = own & ~status.cleared & ~waiting, own & (status.decision == ACCEPT)
    detail = [
        f"{count_of(int(held.sum()), 'tendon')} must not be cut." * bool(held.any()),
        _newly_held(status, own),
        f"{count_of(int(waiting.sum()), 'tendon')} still to be stressed." * bool(waiting.any()),
        f"{count_of(int(accepted.sum()), 'tendon')} accepted by the engineer's decision." * bool(accepted.any()),
        f"{count_of(len(status.vanished), 'signed record')} no longer in the job." * bool(status.vanished),
    ]
    job, clears_some = result.case.job, False
    if status.verification.book.damage:
        answer, style, detail = "No", ALARM, list(status.verification.book.damage[:2])
    elif status.strays.any():
        answer, style = "No", ALARM
        detail.append(
            f"The schedule gives no member for {_names(job.tendons.name[status.strays], 3)}, which may be any member's."
        )
    elif len(by_state["complete"]) == len(members) > 0 and not status.vanished:
        answer, style, clears_some = "Yes", GOOD, True
        detail.insert(
            0,
            f"{'Every other' if accepted.any() else 'Every'} tendon meets the rule, in all that could be checked.",
        )
    elif ready := [name for name in by_state["complete"] if name]:
        is_brief = len(", ".join(ready)) < 45
        answer, style = (
            f"Only {', '.join(ready) if is_brief else f'{len(ready)} of the {len(members)} members'}",
            CAUTION,
        )
        clears_some = True
        detail += [] if is_brief else ["The table of members says which."]
    else:
        answer, style = ("No", ALARM) if by_state["hold"] or status.vanished else ("Not yet", CAUTION)
    if style != GOOD and not any(detail):
        detail = ["The tendons here meet the rule, but their members have others that are not cleared."]
    if job.unread_files and style != ALARM:
        answer, style = f"{answer}, on the files that were read" if clears_some else answer, CAUTION
        detail.append(f"Not read: {_names(job.unread_files, 3)}.")
    out.banner(f"May we cut and grout? {answer}.", " ".join(filter(None, detail)), style)


def show_front_page(out: Outline, status: Status, chosen: BoolArray, part: str, overview: Callable[[], str]) -> None:
    result = status.result
    job = result.case.job
    out.title(f"Stressing record: {clipped(job.settings.name, 90)}")
    members, days = status.members(chosen), _days(status, chosen)
    if part:
        out.line(f"Limited to {clipped(part, 90)}: {chosen.sum()} of the job's {len(chosen)} tendons.")
    for state in STATES if any(each.name for each in members) else ():
        if own := [each.name or "(no member)" for each in members if each.state == state]:
            out.line(f"Members {'on hold' if state == 'hold' else state}: {_names(own)}.")
    out.line(f"Stressed: {days}.")
    out.line(rule_line(result))
    show_answer(out, status, chosen)
    show_counts(out, status, chosen)
    out.picture(overview(), OVERVIEW)
    _attention(out, status, chosen)
    if (waiting := chosen & status.in_structure & (result.verdict == NOT_STRESSED)).any():
        out.heading("Not yet stressed")
        out.line(f"{_names((_with_its_stage(result, at) for at in indices(waiting)), 8)}.")
    beside_the_signatures(out, status, chosen)
    out.signatures("Site engineer", "QA")


def _with_its_stage(result: CheckResult, tendon: int) -> str:
    name, stage = result.case.job.tendons.name[tendon], result.case.stage_reached[tendon]
    return name if np.isnan(stage) else f"{name} (at {100 * stage:g} %)"


def rule_line(result: CheckResult) -> str:
    job, rule = result.case.job, result.case.rule
    changed = f", changed by {', '.join(rule.overrides)}" if rule.overrides else ""
    fitted = " Judged with fitted coefficients." if result.calibration else ""
    return f"Rule: {rule.name} ({rule.status}{changed}): {rule.describe(job.display)}.{fitted}"


def show_counts(out: Outline, status: Status, chosen: BoolArray) -> None:
    result = status.result
    counts = [str((chosen & on).sum()) for on in (chosen, *(result.verdict == each for each in VERDICTS))]
    counts += [str((chosen & (status.signed == each)).sum()) for each in (CURRENT, CHANGED)]
    out.table(("tendons", *VERDICTS, "signed", "changed since"), ">" * 7, [counts])


def _days(status: Status, chosen: BoolArray) -> str:
    log, rows = status.result.case.job.log, status.result.case.reduction.standing
    dates = log.date[rows[chosen[log.tendon[rows]]]]
    dates = dates[known(dates[:, 0])]
    if not len(dates):
        return "no dates are on record"
    span = " to ".join(dict.fromkeys(str(day_to_date(day)) for day in (dates[:, 0].min(), dates[:, 0].max())))
    return span + " (day and month may be the other way round)" * bool((dates[:, 0] != dates[:, 1]).any())


def _attention(out: Outline, status: Status, chosen: BoolArray) -> None:
    result, flagged = status.result, attention_first(status, chosen)
    tendons, findings = result.case.job.tendons, result.case.findings.of_tendon
    if not len(flagged):
        return
    diagnoses = result.diagnoser.diagnose(flagged[:_MOST_ROWS])

    def why(at: int) -> str:
        codes = dict.fromkeys(each.code.replace("_", " ") for each in findings.get(at, ()))
        causes = diagnoses[at].causes[:1] if at in diagnoses else ()
        likely = "".join(f"; likely {' or '.join((each.cause, *each.cannot_tell_from))}" for each in causes)
        return clipped(", ".join(codes) + likely.replace("_", " "), 56)

    out.heading("Needs attention")
    out.table(
        ("tendon", "member", "verdict", "deviation", "why", "sign-off"),
        "<<<><<",
        (
            Row(
                (
                    clipped(tendons.name[at], 17),
                    clipped(tendons.member[at], 14),
                    shouted(result.verdict[at]),
                    signed_percent(result.deviation[at]),
                    why(at),
                    sign_off_of(status, at),
                ),
                style="" if status.cleared[at] else STYLES[result.verdict[at]] or CAUTION,
                link=anchor(at),
            )
            for at in flagged[:_MOST_ROWS].tolist()
        ),
    )
    if len(flagged) > _MOST_ROWS:
        out.line(f"And {len(flagged) - _MOST_ROWS} more. The table of tendons has them all, in full.")


def beside_the_signatures(out: Outline, status: Status, chosen: BoolArray) -> None:
    result = status.result
    job, stressed = result.case.job, chosen & (result.verdict != NOT_STRESSED)
    unchecked = [
        f"{SENTENCES[f'check.{check}']} ({'all' if (on >= stressed).all() else int((on & stressed).sum())})"
        for check, on in result.not_checked.items()
        if (on & stressed).any()
    ]
    others = [
        count_of(len(lines), noun)
        for lines, noun in (
            ([at for at, each in status.standings.items() if chosen[at] and each.superseded], "re-signed record"),
            ([at for at in result.remarks if chosen[at]], "crew's remark"),
            (result.warnings, "warning"),
            ([*drift_statements(result.diagnoser.trend), *result.diagnoser.patterns], "pattern"),
            (result.diagnoser.observations, "observation"),
            (job.unread, "unread item"),
        )
        if lines
    ]
    out.heading("Before you sign")
    out.line(f"Not checked (tendons): {'; '.join(unchecked)}." if unchecked else "Every check had its inputs.")
    if others:
        out.line(f"The record also has {', '.join(others)}.")
    if entries := status.verification.book.entries:
        signers = dict.fromkeys(
            status.standings[at].latest.entry["by"] for at in indices(chosen & (status.signed == CURRENT))
        )
        by = f"Signed in stressfield by {_names(signers, 3)}. " if signers else ""
        out.line(
            f"{by}The job's last entry is number {entries[-1]['number']}, of {when(entries[-1])}: "
            f"fingerprint {mark(entries[-1])}."
        )
