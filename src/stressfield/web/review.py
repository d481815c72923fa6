"""Step 3: the verdicts, and each tendon in full."""

from urllib.parse import urlencode

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from stressfield.checking.selection import select
from stressfield.errors import JobError, NoRecordError
from stressfield.job.facts import facts
from stressfield.reporting.outlines.overview import review_outline, tendon_outline
from stressfield.units.display import UNIT_SYSTEMS

pages = Blueprint("review", __name__)


@pages.get("/review")
def show() -> str:
    outline, problems, waiting = None, tuple[str, ...](), False
    try:
        status, page = g.job.status(), url_for(".tendon")
        names = status.result.case.job.tendons.name
        outline = review_outline(status, lambda at: f"{page}?{urlencode({'name': names[at]})}")
    except JobError as error:
        problems, waiting = error.problems, isinstance(error, NoRecordError)
    return render_template(
        "review.html",
        outline=outline,
        questions=len(g.job.job().questions) if outline else 0,
        problems=problems[:40],
        waiting=waiting,
        rules=facts("rules"),
        systems=UNIT_SYSTEMS,
    )


@pages.post("/choices")
def choose() -> ResponseReturnValue:
    g.job.choose(
        spec=request.form.get("spec", ""), units=request.form.get("units", ""), fitted="fitted" in request.form
    )
    return redirect(url_for(".show"), 303)


@pages.get("/tendon")
def tendon() -> str:
    status, name = g.job.status(), request.args.get("name", "")
    at = int(select(status.result, tendons=[name]).argmax())
    return render_template("tendon.html", outline=tendon_outline(status, at), name=name)
