"""Step 6: decisions, signing, and the record to download."""

import hashlib
import io
import json
import tempfile
from collections.abc import Callable
from pathlib import Path

from flask import Blueprint, g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

import stressfield
from stressfield.arrays import indices
from stressfield.errors import JobError
from stressfield.reporting.catalogue import worded_for
from stressfield.reporting.files import Written, write_cards
from stressfield.reporting.outlines.check import beside_verdict
from stressfield.reporting.outlines.front_page import attention_first, sign_off_of
from stressfield.reporting.outlines.overview import signing_outline
from stressfield.reporting.outlines.signoff import why_judged_differently
from stressfield.signoff.book import ACCEPT, REPLACE, RESTRESS
from stressfield.signoff.sign import require_sense
from stressfield.signoff.status import Status

pages = Blueprint("signing", __name__)
_MOST_DECISIONS = 300
_CHANGED = (
    "The job's files, its rule or its sign-offs changed after this page was shown, so nothing was signed. "
    "This is the job as it is now: look it over, and sign again. What you typed is kept."
)


def _as_shown(status: Status) -> str:
    job, entries = status.result.case.job, status.verification.book.entries
    state = [str(job.path), job.files, job.unread, status.options, [entry["fingerprint"] for entry in entries]]
    return hashlib.sha256(json.dumps(state).encode()).hexdigest()


def _since_signing(status: Status, tendon: int) -> str:
    """Why a tendon that was signed needs a decision now."""
    if not status.newly_held[tendon]:
        return ""
    standing = status.standings[tendon]
    return f'Its signed verdict was "{standing.latest.record["result"]["verdict"]}". {why_judged_differently(standing)}'


@pages.get("/sign")
def show(problems: tuple[str, ...] = ()) -> str:
    status = g.job.status()
    result, tendons = status.result, status.result.case.job.tendons
    flagged = [at for at in attention_first(status, status.in_structure).tolist() if not status.waiting[at]]
    rows = [
        {
            "name": tendons.name[at],
            "verdict": result.verdict[at],
            "why": beside_verdict(result, at)[:3],
            "signed": sign_off_of(status, at),
            "since_signing": _since_signing(status, at),
        }
        for at in flagged[:_MOST_DECISIONS]
    ]
    passes = indices(status.cleared)
    return render_template(
        "sign.html",
        outlines=signing_outline(status),
        rows=rows,
        more=len(flagged) - len(rows),
        members=[name for name in dict.fromkeys(tendons.member[passes]) if name],
        decisions=(ACCEPT, RESTRESS, REPLACE),
        seen=_as_shown(status),
        problems=problems,
    )


@pages.post("/sign")
def sign() -> ResponseReturnValue:
    form, by = request.form, request.form.get("by", "").strip()
    g.job.forget()  # a file's time may not show a change, and its hash does
    try:
        status = g.job.status()
        if form.get("seen") != _as_shown(status):
            return show((_CHANGED,)), 409
        typed = {
            name: (form.get(f"decision:{name}"), form.get(f"reason:{name}", "").strip())
            for name in form.getlist("tendon")
        }
        decided = {name: pair for name, pair in typed.items() if any(pair)}
        require_sense(by, (), None, None)
        for name, (decision, reason) in decided.items():
            if not (decision and reason):
                raise JobError(f"{name} needs both a decision and its reason, so nothing was signed.")
        if not decided and form.get("passes") == "none":
            raise JobError("No decision is made and no passes are chosen, so there is nothing to sign.")
        for name, (decision, reason) in decided.items():
            stressfield.sign(status.result, by=by, tendons=[name], decision=decision, reason=reason)
        if form.get("passes") != "none":
            member = (
                form.get("passes", "").removeprefix("member:") if form.get("passes", "").startswith("member:") else None
            )
            stressfield.sign(status.result, by=by, member=member)
    except JobError as error:
        return show(error.problems), 400
    return redirect(url_for(".show", signed=1), 303)


@pages.get("/report.<any(pdf,xlsx,html):suffix>")
def report(suffix: str) -> ResponseReturnValue:
    result = g.job.result_to_download()
    return _download(lambda out: stressfield.report(result, out), suffix)


@pages.get("/cards.<any(pdf,xlsx):suffix>")
def cards(suffix: str) -> ResponseReturnValue:
    job_cards = g.job.cards()
    return _download(lambda out: write_cards(job_cards, None, out), suffix)


def _download(write: Callable[[Path], Written], suffix: str) -> ResponseReturnValue:
    """A file is read away from the browser, so it is worded as on the command line."""
    with tempfile.TemporaryDirectory() as folder, worded_for(the_browser=False):
        path = next(path for path in write(Path(folder)).files if path.suffix == f".{suffix}")
        return send_file(
            io.BytesIO(path.read_bytes()), as_attachment=True, download_name=f"{g.job.path.stem} {path.name}"
        )
