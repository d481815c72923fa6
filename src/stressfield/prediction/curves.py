"""One record as curves: elongation against force for each pull, and the force along the tendon."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, IntArray, otherwise
from stressfield.job.tendons import ENDS
from stressfield.prediction.case import Case
from stressfield.prediction.figures import Figures
from stressfield.prediction.history import replay

_SHARES = np.linspace(0.001, 1, 41)
_STATIONS = np.linspace(0, 1, 121)


class Curve(NamedTuple):
    name: str
    force: FloatArray
    predicted: FloatArray
    low: FloatArray
    high: FloatArray
    force_read: FloatArray
    read: FloatArray


class ForceAlong(NamedTuple):
    distance: FloatArray
    as_logged: FloatArray
    as_designed: FloatArray | None


def pull_curves(case: Case, tendon: int) -> list[Curve]:
    """One for each pull; or one for the total, where there are no readings or no shape to share it out."""
    pulls, figures, own = case.reduction.pulls, case.figures, case.pulls_of(tendon)
    runs, whole = pulls.runs, figures.predicted[tendon]
    low, high = case.band[tendon] / whole

    def curve(name: str, force: FloatArray, predicted: FloatArray, force_read: FloatArray, read: FloatArray) -> Curve:
        return Curve(name, force, predicted, low * predicted, high * predicted, force_read, read)

    has_readings = (runs.stepped & ~pulls.is_mean)[own].all()
    if not has_readings or (len(own) > 1 and not case.model.has_shape[tendon]):
        top = runs.final[own].max(keepdims=True)
        if case.strands and case.reduction.strands and pulls.is_mean[own].any():
            measured = case.strands.figures.measured[case.reduction.strands.tendon == tendon]
            return [curve("each strand", top * _SHARES, whole * _SHARES, np.repeat(top, len(measured)), measured)]
        return [curve("measured, in all", top * _SHARES, whole * _SHARES, top, figures.measured[[tendon]])]
    curves = []
    for pull in own:
        points = case.reduction.points.take(case.reduction.points.run == runs.run[pull])
        force = points.share * runs.peak[pull]
        first = np.abs(force - runs.start[pull]).argmin()
        start = 0.0 if pulls.from_zero[pull] else runs.start[pull]
        stretch = (pulls.stretch + pulls.shortening)[pull] * (force - start) / max(runs.final[pull] - start, 1.0)
        unlogged = pulls.draw_in[pull] * points.share * np.isnan(runs.draw_in[pull])
        read = points.position - points.position[first] + pulls.zero[pull] + figures.unread[pull] - stretch - unlogged
        name = f"end {ENDS[runs.end[pull]]}" + f", pull {runs.number[pull]}" * int(runs.number[own].max() > 1)
        curves.append(curve(name, _SHARES * runs.peak[pull], _on_the_way_up(case, tendon, own, pull), force, read))
    if runs.together[own].all() and len(own) == 2:
        return [_of_two_jacks(case, own, curves)]
    return curves


def _of_two_jacks(case: Case, own: IntArray, ends: list[Curve]) -> Curve:
    """Their sum against the mean force, which is what is judged."""
    pulls, points = case.reduction.pulls, case.reduction.points
    points = points.take((points.run == pulls.runs.run[own[0]]) & points.on_line)
    total, beside = pulls.elongation[own].sum(), (pulls.stretch + pulls.shortening)[own].sum()
    read = total - (points.in_all[-1] - points.in_all) + beside * (1 - points.line_share)
    predicted, low, high = (getattr(ends[0], name) + getattr(ends[1], name) for name in ("predicted", "low", "high"))
    peak = pulls.runs.peak[own].mean()
    return Curve("both ends, added", _SHARES * peak, predicted, low, high, points.line_share * peak, read)


def _on_the_way_up(case: Case, tendon: int, own: IntArray, pull: int) -> FloatArray:
    """The record is replayed up to this pull's stage, which stops at each share of its peak."""
    pulls, figures, count = case.reduction.pulls, case.figures, len(_SHARES)
    until = own[pulls.stage[own] <= pulls.stage[pull]]
    rows, copy = np.repeat(until, count), np.tile(np.arange(count), len(until))
    copies, is_last = pulls.take(rows), pulls.stage[rows] == pulls.stage[pull]
    final = np.where(is_last, copies.runs.peak, copies.runs.final)
    copies = replace(copies, runs=replace(copies.runs, tendon=copy, final=final))
    travel = replay(
        case.model.ducts.take(np.full(count, tendon)),
        np.full(count, figures.stiffness[tendon]),
        copies,
        figures.c[rows],
        figures.slip[rows],
        np.where(is_last, _SHARES[copy], 1.0),
    ).travel
    return travel[rows == pull] * otherwise(figures.factor[[tendon]], 1.0)


def force_along(case: Case, design: Figures, tendon: int) -> ForceAlong | None:
    if not (case.model.has_shape[tendon] and case.reduction.has_force[tendon]):
        return None
    one, own, figures = np.array([tendon]), case.pulls_of(tendon), case.figures
    ducts, pulls = case.model.ducts.take(one), case.reduction.pulls.take(own)
    pulls = replace(pulls, runs=replace(pulls.runs, tendon=np.zeros_like(own)))
    replayed = replay(
        ducts, figures.stiffness[one], pulls, figures.c[own], figures.slip_logged[own], np.ones(len(own)), _STATIONS
    )
    designed = None if np.isnan(design.by_shape[tendon]) else design.called.lines[-1].take(one).along(_STATIONS)[0]
    return ForceAlong(_STATIONS * ducts.end.distance[0], replayed.along[0], designed)
