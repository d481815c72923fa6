"""Judging records, and signing for them."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import stressfield
from stressfield.cli.options import (
    Everything,
    ExitZero,
    Fit,
    JobPath,
    Json,
    Logs,
    Member,
    Paper,
    Saved,
    Spec,
    Tendon,
    Tolerance,
    checked,
    find_tendon,
)
from stressfield.cli.output import finish, progress

if TYPE_CHECKING:
    from stressfield.reporting.outline import Outline


def check(
    job_path: JobPath,
    logs: Logs = None,
    spec: Spec = None,
    tolerance: Tolerance = None,
    fit: Fit = False,
    saved: Saved = None,
    tendon: Tendon = None,
    everything: Everything = False,
    exit_zero: ExitZero = False,
    json: Json = False,
) -> None:
    """Judge the stressing records."""
    from stressfield.reporting.documents.check import check_document
    from stressfield.signoff.status import Status

    job = stressfield.load_job(job_path, logs or ())
    only = find_tendon(job, tendon)
    result = checked(job, spec, tolerance, fit, saved)
    status = Status.of(result)
    fitted: Any = result.calibration

    def document() -> dict[str, Any]:
        if not fit:
            return check_document(status, only)
        from stressfield.reporting.documents.calibration import calibration_document

        return {**check_document(status, only), "systems": calibration_document(fitted)["systems"]}

    def show(out: "Outline") -> None:
        from stressfield.reporting.outlines.check import show_counts, show_verdicts
        from stressfield.reporting.outlines.signoff import show_orders, show_status
        from stressfield.reporting.outlines.working import show_working

        if only is not None:
            show_working(out, result, only)
        else:
            show_counts(out, result)
            show_orders(out, status)
            if fit:
                from stressfield.reporting.outlines.calibration import show_fit

                show_fit(out, fitted)
            show_verdicts(out, result, everything)
        show_status(out, status, only)

    needs_attention = result.needs_attention or bool((status.ordered | status.newly_held).any())
    finish(json, document, show, needs_attention and not exit_zero)


def report(
    job_path: JobPath,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the PDF, HTML and XLSX.")],
    logs: Logs = None,
    member: Member = None,
    day: Annotated[
        str | None, typer.Option(metavar="DATE", help="Only what was stressed on it, as 2026-12-14.")
    ] = None,
    paper: Paper = None,
    spec: Spec = None,
    tolerance: Tolerance = None,
    fit: Fit = False,
    saved: Saved = None,
    exit_zero: ExitZero = False,
    json: Json = False,
) -> None:
    """Write the record for signing."""
    result = checked(stressfield.load_job(job_path, logs or ()), spec, tolerance, fit, saved)
    with progress("Writing the report") as track:
        written = stressfield.report(result, out, member=member, day=day, paper=paper, progress=track)
    finish(
        json,
        lambda: {"answer": written.answer},
        lambda page: page.title(written.answer),
        written.needs_attention and not exit_zero,
        written,
    )


def sign(
    job_path: JobPath,
    by: Annotated[str, typer.Option(metavar="NAME", help="Who signs.")],
    logs: Logs = None,
    member: Member = None,
    tendon: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Only this tendon. Repeat it.")] = None,
    decision: Annotated[
        str | None,
        typer.Option(metavar="accept|re-stress|replace", help="The engineer's, for the tendons named; or withdraw."),
    ] = None,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why that was decided.")] = None,
    spec: Spec = None,
    tolerance: Tolerance = None,
    fit: Fit = False,
    saved: Saved = None,
    exit_zero: ExitZero = False,
    json: Json = False,
) -> None:
    """Sign the tendons that pass, or record a decision on one that does not."""
    from stressfield.reporting.documents.signoff import signing_document
    from stressfield.reporting.outlines.signoff import show_signing

    job = stressfield.load_job(job_path, logs or ())
    result = checked(job, spec, tolerance, fit, saved)
    done = stressfield.sign(result, by=by, member=member, tendons=tendon or (), decision=decision, reason=reason)
    finish(
        json,
        lambda: signing_document(done),
        lambda out: show_signing(out, done, job),
        done.needs_attention and not exit_zero,
    )


def verify(job_path: JobPath, exit_zero: ExitZero = False, json: Json = False) -> None:
    """Show whether what was signed still stands."""
    from stressfield.reporting.documents.signoff import verification_document
    from stressfield.reporting.outlines.signoff import show_verification

    result = stressfield.verify(job_path)
    finish(
        json,
        lambda: verification_document(result),
        lambda out: show_verification(out, result),
        result.needs_attention and not exit_zero,
    )
