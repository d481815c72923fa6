"""Measured loops beside the fitted curves, and the residuals, ready to be drawn."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray
from stressfield.calibration.evidence import ELONGATION, PRODUCTION
from stressfield.calibration.problem import Problem


class Loop(NamedTuple):
    """One tendon's readings against p1. Forces are shares of their cycle's peak; elongations are from zero force."""

    tendon: str
    p1: FloatArray
    value: FloatArray
    cycle: IntArray  # from 1, within the tendon
    left_out: BoolArray
    path: FloatArray  # p1 up, and down again if the tendon was unloaded
    system_curve: FloatArray  # on the system's coefficients
    own_curve: FloatArray  # with this duct's own friction


class Residuals(NamedTuple):
    kind: str
    tendon: list[str]
    share: FloatArray  # of the cycle's peak, or of the elongation
    unloading: BoolArray
    left_out: BoolArray


_UP = np.linspace(0, 1, 201)
_PATH, _HIGHEST = np.concatenate([_UP, _UP[::-1]]), np.concatenate([_UP, np.ones_like(_UP)])


def loops(problem: Problem, unknowns: FloatArray, used: BoolArray, elongations: bool) -> list[Loop]:
    evidence, cycles = problem.evidence, problem.rig.cycles
    chosen = evidence.kind == ELONGATION if elongations else evidence.is_force
    trials = np.stack([unknowns, unknowns])
    trials[0, problem.own_friction] = 0.0
    found = []
    marks = np.append(cycles.anchorage, "")[evidence.cycle]
    for tendon, mark in sorted(set(zip(evidence.tendon[chosen].tolist(), marks[chosen], strict=True))):
        own = chosen & (evidence.tendon == tendon) & (marks == mark)
        drawn = slice(None if cycles.unloading[evidence.source[own]].any() else len(_UP))
        cycle, peak = evidence.cycle[own], cycles.peak[evidence.cycle[own]]
        top = peak.max()
        response = problem.respond(trials, np.full(len(_PATH), cycle[peak.argmax()]), top * _HIGHEST, top * _PATH)
        # A cycle to a lower peak has the same loop, smaller.
        value = (evidence.value[own] - problem.datum(unknowns, cycle)) * top if elongations else evidence.value[own]
        found.append(
            Loop(
                problem.production.job.tendons.name[tendon] + (f", anchorage {mark}" if mark else ""),
                cycles.force[evidence.source[own], 0] / peak,
                value / peak,
                np.unique(cycle, return_inverse=True)[1] + 1,
                ~used[own],
                _PATH[drawn],
                *(response.area if elongations else response.passive / top)[:, drawn],
            )
        )
    return found


def residuals(problem: Problem, unknowns: FloatArray, used: BoolArray) -> list[Residuals]:
    evidence, cycles = problem.evidence, problem.rig.cycles
    predicted = problem.predict(unknowns)
    names = problem.production.job.tendons.name[evidence.tendon]
    travel_range = cycles.groups.max(cycles.elongation) + cycles.groups.max(-cycles.elongation)
    found = []
    for kind, own in (("p2", evidence.is_force), ("elongation", evidence.kind == ELONGATION)):
        if own.any():
            size = (cycles.peak if kind == "p2" else np.maximum(travel_range, 1e-4))[evidence.cycle[own]]
            share = (evidence.value - predicted)[own] / size
            found.append(
                Residuals(kind, names[own].tolist(), share, cycles.unloading[evidence.source[own]], ~used[own])
            )
    if (own := evidence.kind == PRODUCTION).any():
        share = evidence.value[own] / predicted[own] - 1
        found.append(Residuals("production elongation", names[own].tolist(), share, share != share, ~used[own]))
    return found
