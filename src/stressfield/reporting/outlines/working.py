"""One tendon's working, from its cells to its verdict."""

from collections.abc import Callable
from math import isnan
from typing import Any

import numpy as np

from stressfield.arrays import Groups, indices, otherwise
from stressfield.checking.result import CheckResult
from stressfield.job.basis import BEFORE_SEATING
from stressfield.job.job import Job
from stressfield.job.log import STAGES
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import span
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.outline import CAUTION, Outline, Row
from stressfield.reporting.outlines.check import STYLES, beside_verdict, shouted, show_basis
from stressfield.reporting.outlines.diagnosis import show_diagnosis
from stressfield.units.display import percent, signed_percent

# Each property, and the kind of value that it is shown as.
_INPUTS = {
    "system": "text",
    "coil": "text",
    "profile": "text",
    "length": "length",
    "angle": "angle",
    "strands": "number",
    "strand_area": "area",
    "modulus": "modulus",
    "actual_strand_area": "area",
    "actual_modulus": "modulus",
    "tensile_strength": "stress",
    "yield_strength": "stress",
    "mu": "number",
    "wobble": "wobble",
    "jack_loss": "share",
    "jack_force": "force",
    "jack_force_b": "force",
    "overstress_force": "force",
    "jack_loss_includes_ram": "text",
    "running_totals": "text",
    "ends": "text",
    "seating": "elongation",
    "dead_end_seating": "elongation",
    "design_elongation": "elongation",
    "min_elongation": "elongation",
    "max_elongation": "elongation",
    "site_tolerance": "share",
    "design_from": "share",
    "design_includes_jack": "text",
    "elongation_from": "share",
    "required_strength": "strength",
}


_PLAIN: dict[str, Callable[[Any], str]] = {"text": str, "number": "{:g}".format, "share": percent}


def show_working(out: Outline, result: CheckResult, tendon: int) -> None:
    job = result.case.job
    out.title(f"{job.settings.name}: tendon {job.tendons.name[tendon]}, {shouted(result.verdict[tendon])}")
    show_inputs(out, result, tendon)
    show_figures(out, result, tendon)
    show_verdict(out, result, tendon)
    show_causes(out, result, tendon)
    show_basis(out, result, np.arange(len(job.tendons)) == tendon)


def show_inputs(out: Outline, result: CheckResult, tendon: int) -> None:
    _schedule(out, result, tendon)
    _rows(out, result, tendon)


def show_figures(out: Outline, result: CheckResult, tendon: int) -> None:
    _strands(out, result, tendon)
    _measured(out, result, tendon)
    _predicted(out, result, tendon)


def show_causes(out: Outline, result: CheckResult, tendon: int) -> None:
    show_diagnosis(out, result.diagnoser.diagnose([tendon]).get(tendon), result.case.job.display)


def jack_line(job: Job, certificate: int) -> str:
    """Force from pressure."""
    show, slope, intercept = job.display, job.jacks.slope[certificate], job.jacks.intercept[certificate]
    if isnan(slope):
        return "not given"
    per_pressure = f"{slope * show.units['pressure'].size / show.units['force'].size:.5g}"
    offset = f" {'-' if intercept < 0 else '+'} {show('force', abs(intercept))}" if intercept else ""
    return f"{per_pressure} {show.symbol('force')} per {show.symbol('pressure')} x pressure{offset}"


def _schedule(out: Outline, result: CheckResult, tendon: int) -> None:
    tendons, show = result.case.job.tendons, result.case.job.display
    rows = []
    for column, kind in _INPUTS.items():
        value = getattr(tendons, column)[tendon]
        if value == "" or (kind != "text" and isnan(value)):
            continue
        where = tendons.where(tendon, column) or "the default"
        if tendons.by_strand[tendon] and kind == "force":
            each = show("force", value / tendons.strands[tendon])
            rows.append((column, f"{each} a strand, {show('force', value)} in all", where))
            continue
        if column == "strands" and tendons.by_strand[tendon] and not tendons.strands_stated[tendon]:
            where = "the strand numbers on the log"
        if column in ("length", "angle") and tendons.profile[tendon]:
            where = f"profile {tendons.profile[tendon]}"
        rows.append((column, _PLAIN[kind](value) if kind in _PLAIN else show(kind, value), where))
    out.heading("Schedule")
    out.table(("", "value", "from"), "<<<", rows)


def _rows(out: Outline, result: CheckResult, tendon: int) -> None:
    job, gauges = result.case.job, result.case.reduction.gauges
    log, show, rows = job.log, job.display, job.log.rows_of(tendon)
    if not len(rows):
        return
    typed = ("pressure", "force", "reading", "elongation", "worked_elongation", "dead_end", "date")
    headings = ["sheet's result" if column == "worked_elongation" else column for column in typed]
    out.heading("Log, as typed")
    out.table(
        ("row", "strand", "end", "pull", "stage", "jack", *headings, f"gives [{show.symbol('force')}]"),
        "<><><<" + ">" * (len(typed) + 1),
        (
            (
                log.cells.where(row),
                str(log.strand_number[row] or ""),
                (*ENDS, "both")[log.end[row]],
                str(log.pull[row]),
                STAGES[log.stage[row]],
                gauges.jack[row],
                *(log.cells.text(row, column) for column in typed),
                show.number("force", gauges.force[row]),
            )
            for row in rows
        ),
    )
    jacks = job.jacks
    for jack in np.unique(gauges.certificate[rows]):
        if jack >= 0 and jacks.converts[jack]:
            grip = (
                "" if isnan(jacks.grip_length[jack]) else f"; grip length {show('elongation', jacks.grip_length[jack])}"
            )
            out.line(f"Jack {jacks.name[jack]}: force = {jack_line(job, jack)}{grip} ({jacks.where[jack]}).")


def _strands(out: Outline, result: CheckResult, tendon: int) -> None:
    if tendon not in result.strands or not result.case.reduction.recorded[tendon]:
        return
    show = result.case.job.display
    length = show.symbol("elongation")
    out.heading("Strands, each pulled alone")
    out.table(
        ("strand", f"force [{show.symbol('force')}]", f"predicted [{length}]", f"measured [{length}]", "deviation", ""),
        ">>>>><",
        (
            Row(
                (
                    str(strand.number),
                    show.number("force", strand.jack_force),
                    show.number("elongation", strand.predicted),
                    show.number("elongation", strand.measured),
                    signed_percent(strand.deviation),
                    "outside its band" if strand.is_outside else "",
                ),
                style=CAUTION if strand.is_outside else "",
            )
            for strand in result.strands[tendon]
        ),
    )


def _measured(out: Outline, result: CheckResult, tendon: int) -> None:
    pulls, figures, show = result.case.reduction.pulls, result.case.figures, result.case.job.display
    runs = pulls.runs
    own = [at for at in indices(runs.tendon == tendon) if not (pulls.is_total[at] and runs.end[at])]
    if not own:
        return
    parts = {
        "travel on record": runs.travel,
        "+ back to zero force, on the straight part": pulls.zero,
        "- creep while the pressure was held": runs.creep,
        "- stretch in the jack": pulls.stretch,
        "- shortening of the concrete": pulls.shortening,
        "- draw-in at the dead end": pulls.draw_in,
        "- counted in the earlier pulls": pulls.earlier,
    }
    if pulls.is_worked[own].any():
        ours = pulls.elongation - pulls.to_worked
        parts |= {"= as stressfield reduces it": ours, "the sheet's own result, which is judged": pulls.worked}
    recorded = otherwise(pulls.worked, pulls.elongation)
    parts |= {
        f"+ to the basis compared on: {figures.basis.describe(tendon)}": np.round(figures.pull_measured - recorded, 9)
    }
    parts |= {"= measured": figures.pull_measured}
    rows = [
        (label, *(show("elongation", values[at]) for at in own))
        for label, values in parts.items()
        if label[0] not in "+-" or values[own].any()
    ]
    rows.append(("at a force of", *(show("force", runs.final[at]) if runs.force_logged[at] else "-" for at in own)))
    if not np.isnan(figures.seating.most[own]).all():
        seating = figures.seating.most * np.where(pulls.is_total, 2, 1)
        rows.append(("seating measured", *(show("elongation", seating[at]) for at in own)))
    out.heading(
        "Measured: the mean of the strands, at the force on all of them" if pulls.is_mean[own[0]] else "Measured"
    )
    names = ["both ends" if pulls.is_total[at] else f"end {ENDS[runs.end[at]]}" for at in own]
    if runs.number[own].max() > 1:
        names = [f"{name}, pull {runs.number[at]}" for name, at in zip(names, own, strict=True)]
    out.table(("", *names), "<" + ">" * len(own), rows)


def _predicted(out: Outline, result: CheckResult, tendon: int) -> None:
    case = result.case
    figures, model, tendons, show = case.figures, case.model, case.job.tendons, case.job.display
    if isnan(result.predicted[tendon]):
        return
    runs = case.reduction.pulls.runs
    own = np.flatnonzero(runs.tendon == tendon)
    basis = figures.basis.describe(tendon)
    out.heading("Predicted" if basis == BEFORE_SEATING else f"Predicted, {basis}")
    if model.has_shape[tendon]:
        c = figures.c[own].min() if len(own) else model.c[tendon]
        out.line("Elongation = integral of F / (A E) along the tendon, with F = c P exp(-(mu alpha + K x)).")
        friction = f"mu = {model.mu[tendon]:.4g}, K = {show('wobble', model.wobble[tendon])}, "
        out.line(
            f"{'Fitted: ' if model.fitted[tendon] else ''}{'' if tendons.shapes.has_own_friction[tendon] else friction}"
            f"c = {c:.4g}; A E = {show('force', model.stiffness[tendon])}; "
            f"ends: {case.reduction.sequence[tendon]}."
        )
        if tendons.shapes.has_own_friction[tendon]:
            _segments(out, result, tendon)
    by_shape = figures.by_shape[tendon]
    if figures.from_range[tendon]:
        limits = sentence(span(np.array([tendons.min_elongation[tendon], tendons.max_elongation[tendon]])), show)
        out.line(f"The middle of the range given, {limits}, is {show('elongation', figures.drawing[tendon])}.")
    elif figures.from_drawing[tendon]:
        out.line(
            f"The drawing's {show('elongation', tendons.design_elongation[tendon])}, with the factor "
            f"{tendons.steel_correction[tendon]:.4f} for the steel as delivered, is "
            f"{show('elongation', figures.drawing[tendon])}."
            + ("" if isnan(by_shape) else f" The shape gives {show('elongation', by_shape)}.")
        )
    for at in own if model.has_shape[tendon] and len(own) > 1 else ():
        travel = show("elongation", figures.pull_predicted[at])
        out.line(f"End {ENDS[runs.end[at]]} at {show('force', runs.final[at])}: {travel}.")
    out.line(f"At the force called for: {show('elongation', figures.as_called[tendon])}.")
    if len(own):
        out.line(f"At the force reached: {show('elongation', result.predicted[tendon])}.")


def _segments(out: Outline, result: CheckResult, tendon: int) -> None:
    """The lengths over which the friction is the same, from end A."""
    model, show = result.case.model, result.case.job.display
    shapes = result.case.job.tendons.shapes.take(np.array([tendon]))
    mu, wobble = shapes.coefficients(model.mu[[tendon]], model.wobble[[tendon]])
    parts = Groups.by(mu, wobble)
    out.table(
        (f"length [{show.symbol('length')}]", "angle [rad]", "mu", f"K [{show.symbol('wobble')}]"),
        ">>>>",
        (
            (
                show.number("length", length),
                show.number("angle", angle),
                f"{mu[first]:.4g}",
                show.number("wobble", wobble[first]),
            )
            for length, angle, first in zip(parts.sum(shapes.length), parts.sum(shapes.angle), parts.start, strict=True)
        ),
    )


def show_verdict(out: Outline, result: CheckResult, tendon: int) -> None:
    show, verdict = result.case.job.display, result.verdict[tendon]
    out.heading("Verdict")
    if not isnan(result.deviation[tendon]):
        measured, predicted = (
            show("elongation", of[tendon]) for of in (result.case.figures.measured, result.predicted)
        )
        band = sentence(span(result.case.band[tendon]), show)
        out.line(f"{measured} / {predicted} - 1 = {signed_percent(result.deviation[tendon], 2)}; the band is {band}.")
        own_limits = result.case.own_limits[tendon]
        if not (np.isnan(own_limits).all() or result.case.figures.from_range[tendon]):
            out.line(f"The drawing or the sheet also requires {sentence(span(own_limits), show)}.")
    on_design = "" if result.design_verdict is None else f" (on the design figures: {result.design_verdict[tendon]})"
    out.line(shouted(verdict) + on_design, style=STYLES[verdict])
    for line in beside_verdict(result, tendon):
        out.line(line, indent=4)
