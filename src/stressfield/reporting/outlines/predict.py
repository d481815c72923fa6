"""A prediction: one line for each end, then each tendon's forces and the readings to expect."""

from math import isnan

import numpy as np

from stressfield.arrays import indices
from stressfield.job.tendons import ENDS
from stressfield.prediction.comparison import Comparison
from stressfield.prediction.result import Prediction
from stressfield.reporting.catalogue import sentences
from stressfield.reporting.outline import CAUTION, Outline, Row, capped, for_tendons, worded
from stressfield.reporting.outlines.check import MOST_SHOWN
from stressfield.units.display import count_of, percent

_MOST_IN_FULL = 8


def show_prediction(
    out: Outline, result: Prediction, only: int | None, everything: bool, comparison: Comparison | None = None
) -> None:
    job = result.job
    chosen = job.tendons.scheduled if only is None else np.arange(len(job.tendons)) == only
    tendons = sorted(np.flatnonzero(chosen).tolist(), key=lambda tendon: tendon not in result.findings.of_tendon)
    out.title(f"{job.settings.name}: {count_of(len(tendons), 'tendon')}")
    _summary(out, result, tendons if everything else tendons[:MOST_SHOWN])
    if comparison:
        _compared(out, result, comparison, tendons if everything else tendons[:MOST_SHOWN])
    if everything or len(tendons) <= _MOST_IN_FULL:
        for tendon in tendons:
            _forces(out, result, tendon, comparison)
            _steps(out, result, tendon)
    else:
        out.gap()
        if len(tendons) > MOST_SHOWN:
            out.line(f"{len(tendons) - MOST_SHOWN} more are not shown.")
        out.line("--tendon NAME shows the force along a tendon, and its pressures and readings; --all shows every one.")
    out.section("Warnings", sentences(result.warnings, job.display))
    out.section("Coefficients", [f"From {result.coefficients_from}."] if result.coefficients_from else [])
    out.section("Assumed", for_tendons(worded(result.findings.assumptions, job.display), job.tendons.name, chosen))
    out.section("Read as", capped(job.read_as))
    out.section("Not read", capped(job.unread))


def _summary(out: Outline, result: Prediction, shown: list[int]) -> None:
    tendons, show = result.job.tendons, result.job.display
    length, force, elongation = (show.symbol(kind) for kind in ("length", "force", "elongation"))
    rows = []
    for at in shown:
        ends = np.flatnonzero(result.worked[at])
        whole: tuple[str, ...] = (
            tendons.name[at],
            show.number("length", tendons.length[at]),
            show.number("angle", tendons.angle[at]),
            " / ".join(
                dict.fromkeys(
                    show.number("force", each) for each in tendons.jack_force[at] * tendons.end_factor[at, ends]
                )
            ),
            show.number("elongation", result.elongation[at]),
            show.number("elongation", result.drawing[at]),
        )
        findings = sentences(result.findings.of_tendon.get(at, ()), show)
        for end in ends[::-1] if result.sequence[at] == "B then A" else ends:
            own = (
                show.number("elongation", result.end_elongation[at, end]),
                show.number("length", result.set_length[at, end]),
                show.number("force", result.anchor_force[at, end]),
            )
            rows.append(Row((*whole, ENDS[end], *own), style=CAUTION if findings else ""))
            whole = ("",) * len(whole)
        rows[-1] = rows[-1]._replace(below=findings)
    out.gap()
    out.table(
        (
            "tendon",
            f"L [{length}]",
            "angle [rad]",
            f"jack [{force}]",
            f"total [{elongation}]",
            f"drawing [{elongation}]",
            "end",
            f"at end [{elongation}]",
            f"set [{length}]",
            f"anchor [{force}]",
        ),
        "<>>>>><>>>",
        rows,
    )
    out.line("Elongations are before seating; the anchor force is after it.")


def _compared(out: Outline, result: Prediction, comparison: Comparison, shown: list[int]) -> None:
    names, show = result.job.tendons.name, result.job.display
    out.heading("Friction loss at the far end, by the formulas of drawings")
    out.table(
        ("tendon", "exact", "1 - (mu alpha + K L)", "that, segment by segment", f"K/mu [rad{show.symbol('wobble')}]"),
        "<>>>>",
        (
            (
                names[at],
                *(percent(loss[at], 2) for loss in comparison.friction_loss.values()),
                show.number("wobble", comparison.curvature[at]),
            )
            for at in shown
        ),
    )
    out.line("K/mu is the unintended curvature that the two coefficients imply.")
    out.heading(
        f"Set length [{show.symbol('length')}] and anchor force [{show.symbol('force')}] of the first end, pulled alone"
    )
    out.table(
        ("tendon", *(name.replace("_", " ") for name in comparison.sets)),
        "<>>>>",
        (
            (
                names[at],
                *(
                    f"{show.number('length', each.length[at])}, {show.number('force', each.anchor[at])}"
                    for each in comparison.sets.values()
                ),
            )
            for at in shown
        ),
    )
    out.line("A dash means that the model does not hold, as where the set would pass the far end.")


def _forces(out: Outline, result: Prediction, tendon: int, comparison: Comparison | None) -> None:
    show = result.job.display
    if isnan(result.distance[tendon, 0]):
        return
    out.heading(f"{result.job.tendons.name[tendon]}: force along the tendon")
    loads = np.append(np.nan, comparison.load[tendon]) if comparison else np.nan * result.distance[tendon]
    force, length = show.symbol("force"), show.symbol("length")
    columns = (
        result.distance[tendon],
        result.jacking_force[tendon],
        result.seated_force[tendon],
        loads * show.units["length"].size,
    )
    out.table(
        (f"from A [{length}]", f"at jacking [{force}]", f"seated [{force}]", f"load [{force}/{length}]"),
        ">>>>",
        (
            (show.number("length", at), *(show.number("force", each) for each in forces))
            for at, *forces in zip(*columns, strict=True)
        ),
    )
    if comparison:
        sign = "upwards" if comparison.has_sign[tendon] else "in size only, since segments have no direction"
        out.line(f"The load on the concrete is the mean since the station before, {sign}.")


def _steps(out: Outline, result: Prediction, tendon: int) -> None:
    job, show = result.job, result.job.display
    steps = [step for step in result.steps if not isnan(step.force[tendon, 0])]
    jacks = [(column, job.jacks.name[jack]) for column, jack in enumerate(result.jacks[tendon]) if jack >= 0]
    header = ["stage", f"force [{show.symbol('force')}]", f"elongation [{show.symbol('elongation')}]"]
    for _, name in jacks:
        header += [f"{name} gauge [{show.symbol('pressure')}]", f"{name} travel [{show.symbol('elongation')}]"]
    for end in indices(result.worked[tendon]) if steps else ():
        rows = []
        for step in steps:
            row = [
                step.stage,
                show.number("force", step.force[tendon, end]),
                show.number("elongation", step.elongation[tendon, end]),
            ]
            for column, _ in jacks:
                row.append(show.number("pressure", step.pressure[tendon, end, column]))
                row.append(show.number("elongation", step.reading(tendon, end, column)))
            rows.append(row)
        out.heading(f"{job.tendons.name[tendon]}, end {ENDS[end]}: steps, with travel counted from zero force")
        out.table(header, "<" + ">" * (len(header) - 1), rows)
