"""A calibration as a report to hand to the designer."""

from collections.abc import Iterator
from math import isnan

from stressfield.calibration.result import Calibration, SystemCalibration
from stressfield.calibration.tested import Run
from stressfield.findings import say
from stressfield.job.log import ANCHORAGE_IN
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.figures.calibration import system_figures
from stressfield.reporting.outline import QUIET, Outline, Row, capped
from stressfield.reporting.outlines.calibration import show_system, system_name
from stressfield.reporting.outlines.questions import show_questions
from stressfield.reporting.outlines.record import show_files
from stressfield.units.display import NOTHING, Display


def friction_outline(result: Calibration, to_sign: bool = True) -> tuple[Outline, dict[str, bytes]]:
    """A report `to_sign` has its files and signature lines, and comes with each figure as a PNG, by file name."""
    job, images = result.job, {}
    out = Outline(f"Friction tests: {job.settings.name}")
    out.title(out.name)
    out.line(f"Coefficients back-calculated by the {result.method} method, with 95 % intervals.")
    show_questions(out, job.tests.questions)
    for system in result.systems:
        show_system(out, system, job.display, histogram=False)
        _show_conduct(out, system)
    if to_sign:
        out.signatures("Tested by", "Accepted for the designer")
    for number, system in enumerate(result.systems, 1):
        for place, figure in enumerate(system_figures(result, number, to_sign)):
            if not place:
                out.title(f"{system_name(system)}: figures", new_page=True)
            out.picture(figure.svg, f"{figure.what}.")
            images[figure.file] = figure.png
    for system in result.systems:
        _show_readings(out, system, job.display)
    out.section("Not read", capped(job.unread))
    if to_sign:
        show_files(out, job)
    return out, images


def _show_conduct(out: Outline, system: SystemCalibration) -> None:
    conduct = system.friction.conduct
    if not conduct.runs:
        return
    out.heading("The test")
    out.line(f"Date: {', '.join(conduct.days) or 'not given'}")
    for sensors in conduct.sensors:
        active, passive = (say("sensor.cell" if is_cell else "sensor.gauge") for is_cell in sensors)
        out.line(sentence(say("sensor.both", active=active, passive=passive)))
    for line in ([f"Jacks: {', '.join(conduct.jacks)}"] if conduct.jacks else []) + list(conduct.equipment):
        out.line(line)
    out.heading("Formula")
    out.line(sentence(say("formula.loading")))
    if conduct.has_unloading:
        out.line(sentence(say("formula.unloading")))
    if any(run.anchorage == ANCHORAGE_IN for run in conduct.runs):
        out.line(sentence(say("formula.anchorage")))


def _show_readings(out: Outline, system: SystemCalibration, show: Display) -> None:
    """A table for each tendon, with a row for each reading."""
    runs = system.friction.conduct.runs
    if runs:
        out.title(f"{system_name(system)}: readings", new_page=True)
    for name in dict.fromkeys(run.tendon for run in runs):
        out.heading(f"Tendon {name}")
        header = ("run", "anchorage", "active end p1", "passive end p2", "p2 / p1", "elongation", "")
        out.table(header, "<<>>>><", [row for run in runs if run.tendon == name for row in _rows_of(run, show)])


def _rows_of(run: Run, show: Display) -> Iterator[Row]:
    kinds = ["pressure" if is_pressure else "force" for is_pressure in run.is_pressure]
    for readings, share, elongation, left_out in zip(
        run.readings, run.ratio, run.elongation, run.left_out, strict=True
    ):
        loads = (_as_read(show, kind, value) for kind, value in zip(kinds, readings, strict=True))
        cells = (str(run.number), run.anchorage, *loads, NOTHING if isnan(share) else f"{share:.3f}")
        yield Row(
            (*cells, show("elongation", elongation), "left out" if left_out else ""), style=QUIET if left_out else ""
        )


def _as_read(show: Display, kind: str, value: float) -> str:
    """With all of the digits that were written."""
    return NOTHING if isnan(value) else f"{value / show.units[kind].size:.6g} {show.symbol(kind)}"
