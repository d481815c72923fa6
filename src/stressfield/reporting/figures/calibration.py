"""A calibration's figures."""

import re
from collections.abc import Iterator
from math import ceil, isnan
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from stressfield.calibration.loops import Loop, Residuals
from stressfield.calibration.result import Calibration, Region, SystemCalibration
from stressfield.reporting.figures.style import BLUE, GREY, INK, ORANGE, as_png, as_svg, drawing
from stressfield.reporting.outline import clipped
from stressfield.reporting.outlines.calibration import label, system_name
from stressfield.units.display import Display, count_of

_FIRST = {"marker": "o", "color": BLUE, "markersize": 4, "linestyle": ""}
_LATER = {"marker": "s", "color": INK, "markerfacecolor": "none", "markersize": 4.5, "linestyle": ""}
_LEFT_OUT = {"marker": "x", "color": ORANGE, "markersize": 7, "markeredgewidth": 1.6, "linestyle": ""}
_PANELS_A_PAGE, _MOST_NAMED = 12, 40


class Drawn(NamedTuple):
    file: str
    what: str
    svg: str
    png: bytes  # with a title, to stand alone


def system_figures(result: Calibration, number: int, with_png: bool) -> list[Drawn]:
    """Systems are numbered from 1."""
    system, drawn = result.systems[number - 1], []
    prefix = f"{number}-{re.sub('[^A-Za-z0-9]+', '_', system.system)[:40]}-" * (len(result.systems) > 1)
    with drawing(font_size=9), rc_context({"figure.constrained_layout.use": True}):
        for name, what, figure in _figures(system, result.job.display):
            svg = as_svg(figure)
            figure.suptitle(f"{what}\n{clipped(result.job.settings.name, 50)}: {clipped(system_name(system), 30)}")
            drawn.append(Drawn(f"{prefix}{name}.png", what, svg, as_png(figure) if with_png else b""))
    return drawn


def _figures(system: SystemCalibration, show: Display) -> Iterator[tuple[str, str, Figure]]:
    friction = system.friction
    if friction.curves:
        for name, what, elongations in (
            ("p1-p2-loops", "Passive against active end", False),
            ("elongation-loops", "Force against elongation", True),
        ):
            loops = friction.curves.loops(elongations)
            for page, start in enumerate(range(0, len(loops), _PANELS_A_PAGE), 1):
                figure = _loops(loops[start : start + _PANELS_A_PAGE], show, elongations)
                yield f"{name}{f'-{page}' if page > 1 else ''}", what, figure
        yield "residuals", "Readings less the fit", _residuals(friction.curves.residuals())
    if friction.region:
        covers = "with the scatter between tendons" if friction.covers_scatter else "from repeat readings only"
        covers = "with an assumed scatter between tendons" if friction.assumes_scatter else covers
        yield "mu-K-region", f"95 % region of μ and K, {covers}", _region(system, friction.region, show)
    if len(system.slips.ends):
        yield "seating", "Seating slip, less the recovery in the jack", _seating(system, show)


def _legend(figure: Figure) -> None:
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=3 if len(entries) > 4 else 4)


def _marks(axes: Axes, x: np.ndarray, y: np.ndarray, *series: tuple[np.ndarray, str, dict[str, Any]]) -> None:
    for chosen, name, style in series:
        if chosen.any():
            axes.add_line(Line2D(x[chosen], y[chosen], label=name, **style))
    axes.autoscale_view()


def _loops(loops: list[Loop], show: Display, elongations: bool) -> Figure:
    columns = min(len(loops), 4 if len(loops) > 9 else 3)
    rows = ceil(len(loops) / columns)
    figure = Figure(figsize=(max(3.0 * columns, 6.5), 2.6 * rows + 1.4))
    for place, loop in enumerate(loops, 1):
        axes = figure.add_subplot(rows, columns, place)
        scale = 1 / show.units["elongation"].size if elongations else 100

        def points(p1: np.ndarray, value: np.ndarray, scale: float = scale) -> tuple[np.ndarray, np.ndarray]:
            return (scale * value, 100 * p1) if elongations else (100 * p1, scale * value)

        axes.plot(*points(loop.path, loop.system_curve), color=INK, linewidth=1, label="fitted, for the system")
        if not np.allclose(loop.own_curve, loop.system_curve, rtol=1e-3):
            axes.plot(*points(loop.path, loop.own_curve), "--", color=GREY, linewidth=1, label="fitted, for this duct")
        _marks(
            axes,
            *points(loop.p1, loop.value),
            ((loop.cycle > 1) & ~loop.left_out, "later cycles", _LATER),
            ((loop.cycle == 1) & ~loop.left_out, "first cycle", _FIRST),
            (loop.left_out, "left out", _LEFT_OUT),
        )
        force, travel = "p1 [% of peak]", f"elongation [{show.symbol('elongation')}]"
        axes.set(title=clipped(loop.tendon, 32), xlabel=travel if elongations else force)
        if place % columns == 1 or columns == 1:
            axes.set_ylabel(force if elongations else "p2 [% of p1's peak]")
        if not elongations:
            axes.set_ylim(top=max(104, axes.get_ylim()[1]))
    _legend(figure)
    return figure


def _residuals(kinds: list[Residuals]) -> Figure:
    figure = Figure(figsize=(8.5, 2.7 * len(kinds) + 1.3))
    for place, kind in enumerate(kinds, 1):
        axes = figure.add_subplot(len(kinds), 1, place)
        names = list(dict.fromkeys(kind.tendon))
        column = np.array([names.index(name) for name in kind.tendon])
        # Within a tendon's column the readings stand in the order taken.
        order = np.array(
            [
                np.mean(np.flatnonzero(column == own) <= at) - 0.5 / np.sum(column == own)
                for at, own in enumerate(column)
            ]
        )
        axes.axhline(0, color=INK, linewidth=0.8)
        _marks(
            axes,
            column + 0.7 * (order - 0.5),
            100 * kind.share,
            (~kind.unloading & ~kind.left_out, "loading", _FIRST),
            (kind.unloading & ~kind.left_out, "unloading", _LATER),
            (kind.left_out, "left out", _LEFT_OUT),
        )
        named = range(0, len(names), ceil(len(names) / _MOST_NAMED))
        axes.set_xticks(named, [clipped(names[at], 16) for at in named], rotation=90 if len(names) > 9 else 0)
        axes.set(ylabel=f"{kind.kind} [%]", xlim=(-0.5, len(names) - 0.5))
        axes.set_ylim(min(axes.get_ylim()[0], -0.5), max(axes.get_ylim()[1], 0.5))
        axes.grid(axis="x", visible=False)
    _legend(figure)
    return figure


def _region(system: SystemCalibration, region: Region, show: Display) -> Figure:
    figure = Figure(figsize=(6.5, 5))
    axes, per = figure.add_subplot(), 1 / show.units["wobble"].size
    mu, wobble = system.estimates["mu"], system.estimates["wobble"]
    outline = region.outline(mu.value, wobble.value) * (1, per)
    axes.fill(*outline.T, facecolor="#0072b222", edgecolor=BLUE, label="μ and K together")
    axes.errorbar(
        mu.value,
        per * wobble.value,
        [[per * (wobble.value - wobble.low)], [per * (wobble.high - wobble.value)]],
        [[mu.value - mu.low], [mu.high - mu.value]],
        fmt="o",
        color=INK,
        linewidth=1,
        capsize=3,
        label="fitted, with each one's interval",
    )
    design = system.comparison.design
    if not isnan(design["mu"][0] + design["wobble"][0]):
        axes.plot(design["mu"], per * np.array(design["wobble"]), "D", color=ORANGE, label="design")
    axes.margins(0.15)
    axes.set(xlabel="μ", ylabel=label(show, "wobble"))
    axes.set(xlim=(max(axes.get_xlim()[0], 0), None), ylim=(max(axes.get_ylim()[0], 0), None))
    _legend(figure)
    return figure


def _seating(system: SystemCalibration, show: Display) -> Figure:
    figure = Figure(figsize=(6.5, 4.2))
    axes, slips, per = figure.add_subplot(), system.slips, 1 / show.units["elongation"].size
    edges = per * slips.edges()
    averaged = f"{count_of(len(slips.tendons), 'tendon')}, ends averaged"
    axes.stairs(slips.counts(slips.tendons), edges, fill=True, color="#0072b266", label=averaged)
    if len(slips.ends) > len(slips.tendons):
        axes.stairs(slips.counts(slips.ends), edges, color=INK, linewidth=1, label=count_of(len(slips.ends), "end"))
    for value, name, line, colour in (
        (float(slips.tendons.mean()), "mean", "-", BLUE),
        (system.comparison.design["seating"][1], "design", "--", ORANGE),
    ):
        if not isnan(value):
            axes.axvline(per * value, linestyle=line, color=colour, label=f"{name} {show('elongation', value)}")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel=f"slip [{show.symbol('elongation')}]", ylabel="count")
    _legend(figure)
    return figure
