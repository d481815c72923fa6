"""A check at a glance: what needs attention, then the rest, then what the verdicts rest on."""

import numpy as np

from stressfield.arrays import BoolArray, IntArray, otherwise
from stressfield.checking.result import CheckResult
from stressfield.checking.sheet_says import UNCONFIRMED
from stressfield.checking.verdicts import FAIL, NOT_STRESSED, PASS, REVIEW
from stressfield.findings import say
from stressfield.reporting.catalogue import sentence, sentences
from stressfield.reporting.outline import ALARM, CAUTION, QUIET, Outline, Row, capped, for_tendons, worded
from stressfield.reporting.outlines.diagnosis import cause_lines, pattern_lines
from stressfield.reporting.outlines.questions import show_questions
from stressfield.units.display import count_of, signed_percent

MOST_SHOWN = 200
STYLES = {FAIL: ALARM, REVIEW: CAUTION, PASS: "", NOT_STRESSED: QUIET}


def shouted(verdict: str) -> str:
    """What needs attention stands out without colour too."""
    return verdict.upper() if verdict in (FAIL, REVIEW) else verdict


def show_counts(out: Outline, result: CheckResult) -> None:
    out.title(f"{result.case.job.settings.name}: {count_of(len(result.verdict), 'tendon')}")
    out.line(", ".join(f"{count} {verdict}" for verdict, count in result.summary.items()))


def show_verdicts(out: Outline, result: CheckResult, everything: bool) -> None:
    fails, reviews = (np.flatnonzero(result.verdict == verdict) for verdict in (FAIL, REVIEW))
    fails = fails[np.argsort(-np.abs(otherwise(result.deviation[fails], 0.0)), kind="stable")]
    findings = result.case.findings.of_tendon
    only_waits = [all(each.code == UNCONFIRMED for each in findings.get(at, ())) for at in reviews.tolist()]
    waiting = np.compress(only_waits, reviews) if result.case.job.questions else reviews[:0]
    attention = np.concatenate([fails, np.setdiff1d(reviews, waiting)])
    show_questions(out, result.case.job.questions)
    others = np.concatenate([np.flatnonzero(result.verdict == verdict) for verdict in (PASS, NOT_STRESSED)])
    large = len(result.verdict) > MOST_SHOWN and not everything
    if len(attention):
        out.heading("Needs attention")
        _tendon_table(out, result, attention[:MOST_SHOWN] if large else attention)
    if len(waiting):
        out.heading("Waiting only for those answers")
        _tendon_table(out, result, waiting[:MOST_SHOWN] if large else waiting)
    out.section("Patterns", pattern_lines(result.diagnoser))
    if large:
        hidden = max(len(attention) - MOST_SHOWN, 0) + max(len(waiting) - MOST_SHOWN, 0)
        remarks = sum(tendon in result.remarks for tendon in others)
        out.gap()
        out.line(
            f"Not shown: {f'{hidden} more that need attention, and ' if hidden else ''}{len(others)} that do not"
            f"{f' ({remarks} with remarks)' if remarks else ''}. --all shows them."
        )
    elif len(others):
        out.heading("The others" if len(attention) + len(waiting) else "Tendons")
        _tendon_table(out, result, others)
    _group_table(out, result, large)
    show_basis(out, result, result.case.reduction.recorded, with_questions=False)


def show_basis(
    out: Outline, result: CheckResult, tendons: BoolArray, most: int = 20, with_questions: bool = True
) -> None:
    job, rule = result.case.job, result.case.rule
    show_questions(out, [each for each in job.questions if with_questions and tendons[list(each.tendons)].any()])
    out.section("Warnings", sentences(result.warnings, job.display))
    out.heading("Rule")
    out.line(f"{rule.name}: {rule.describe(job.display)}.")
    status = f"{rule.status}, not checked against its text" if rule.is_unchecked else rule.status
    changed = f" Changed by {', '.join(rule.overrides)}." if rule.overrides else ""
    out.line(f"Source: {rule.source} ({status}).{changed}")
    if result.calibration:
        out.line(f"Coefficients from {result.calibration.source}.")
    out.section("Assumed", for_tendons(worded(result.assumptions, job.display), job.tendons.name, tendons))
    unchecked = {sentence(say("not_checked", check=(check,))): on for check, on in result.not_checked.items()}
    out.section("Not checked", for_tendons(unchecked, job.tendons.name, tendons))
    out.section("Read as", capped(job.read_as, most))
    out.section("Not read", capped(job.unread, most))


def beside_verdict(result: CheckResult, tendon: int, without: str = "") -> list[str]:
    """Its findings, notes and remarks. `without` is the code of a finding that is shown elsewhere."""
    findings, show = result.case.findings, result.case.job.display
    return [
        *(sentence(each, show) for each in findings.of_tendon.get(tendon, ()) if each.code != without),
        *(f"Note: {note}" for note in sentences(findings.notes.get(tendon, ()), show)),
        *(f"Remark: {remark}" for remark in result.remarks.get(tendon, ())),
    ]


def strand_lines(result: CheckResult, tendon: int) -> list[str]:
    """One line with each strand's elongation, for a tendon that was stressed strand by strand."""
    show = result.case.job.display
    values = [
        f"no. {strand.number}: {show('elongation', strand.measured)}"
        + ("" if np.isnan(strand.deviation) else f" ({signed_percent(strand.deviation)})")
        for strand in result.strands.get(tendon, ())
        if not np.isnan(strand.measured)
    ]
    return [f"Strand {'; '.join(values)}."] if values else []


def _tendon_table(out: Outline, result: CheckResult, shown: IntArray) -> None:
    job, show = result.case.job, result.case.job.display
    unit, diagnoses = show.symbol("elongation"), result.diagnoser.diagnose(shown)
    out.table(
        ("tendon", "member", "verdict", f"predicted [{unit}]", f"measured [{unit}]", "deviation", "on design figures"),
        "<<<>>><",
        (
            Row(
                (
                    job.tendons.name[at],
                    job.tendons.member[at],
                    shouted(result.verdict[at]),
                    show.number("elongation", result.predicted[at]),
                    show.number("elongation", result.case.figures.measured[at]),
                    signed_percent(result.deviation[at]),
                    "" if result.design_verdict is None else result.design_verdict[at],
                ),
                [
                    *strand_lines(result, at),
                    *capped(beside_verdict(result, at, without=UNCONFIRMED), 8),
                    *cause_lines(diagnoses.get(at), show),
                ],
                STYLES[result.verdict[at]],
            )
            for at in shown
        ),
    )


def _group_table(out: Outline, result: CheckResult, large: bool) -> None:
    groups = sorted(result.groups, key=lambda group: group.verdict != FAIL)
    if not groups:
        return
    out.heading(f"Members, on the {result.case.rule.group_basis}")
    out.table(
        ("member", "verdict", "deviation", "tendons judged"),
        "<<>>",
        (
            Row(
                (
                    group.member or "(no member)",
                    shouted(group.verdict),
                    signed_percent(group.deviation),
                    f"{group.judged} of {group.tendons}",
                ),
                style=STYLES.get(group.verdict, ""),
            )
            for group in (groups[:MOST_SHOWN] if large else groups)
        ),
    )
    if large and len(groups) > MOST_SHOWN:
        out.line(f"and {len(groups) - MOST_SHOWN} more. --all shows them.")
