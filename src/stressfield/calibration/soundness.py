"""Friction tests that cannot be as written. Each is refused, since a fit would turn it into a plausible number."""

import numpy as np

from stressfield.arrays import indices, known
from stressfield.errors import JobError
from stressfield.findings import say
from stressfield.job.job import Job
from stressfield.reduction.cycles import WAVER, Cycles
from stressfield.reporting.catalogue import sentence


def require_sound(job: Job, cycles: Cycles) -> None:
    problems = [*_shapeless(job, cycles), *_disordered(job, cycles)]
    is_blank = (cycles.anchorage == "")[cycles.groups.of_row]
    if is_blank.any() and not is_blank.all():  # beside "removed", a blank may mean either
        problems.append(sentence(say("friction_test.anchorage_missing", job.tests.cells.span(cycles.row[is_blank]))))
    groups = cycles.groups
    pulled = ~cycles.excluded & (cycles.force[:, 0] > 0)
    with_elongation = groups.sum(~cycles.excluded & known(cycles.elongation))
    readings = (pulled & known(cycles.force[:, 1])).sum() + np.maximum(with_elongation - 1, 0).sum()
    if not problems and len(cycles.row) and (readings < 1 or (pulled.sum() < 2 and readings < 2)):
        problems.append(
            f"{job.tests.cells.span(cycles.row)}: a single reading cannot be checked, so nothing is fitted to it. "
            "Record p2, or the elongation, at several steps up and down."
        )
    if problems:
        raise JobError(*problems)


def _shapeless(job: Job, cycles: Cycles) -> list[str]:
    tendons, problems = job.tendons, []
    for tendon in np.unique(cycles.tendon):
        where = job.tests.cells.span(cycles.row[cycles.tendon[cycles.groups.of_row] == tendon])
        faults = [fault.problem for fault in tendons.faults if fault.index == tendon]
        if faults:
            problems += [
                sentence(say("bad_cell.tested_tendon", where, tendon=tendons.name[tendon], problem=fault))
                for fault in faults
            ]
        elif np.isnan(tendons.length[tendon] + tendons.angle[tendon]):
            problems.append(
                f"{where}: tendon {tendons.name[tendon]} has no shape. Give it a profile, or a length and an angle; "
                'for a cable in the open, a length and duct = "free".'
            )
    return problems


def _disordered(job: Job, cycles: Cycles) -> list[str]:
    groups, each = cycles.groups, cycles.groups.of_row
    p1, p2 = cycles.force.T
    peak = cycles.peak[each]
    rise = groups.step(p1) / np.where(peak > 0, peak, 1.0)
    after_a_fall = groups.latest(rise < -WAVER) >= 0
    rises_again = after_a_fall & (rise > WAVER)

    loading = ~after_a_fall & ~cycles.excluded & known(p2) & (p1 > 0.15 * peak)
    gains = loading & (p2 > p1 + 0.01 * peak)
    swapped = (2 * groups.sum(gains) > groups.sum(loading)) | (
        groups.sum(gains) >= np.maximum(2, groups.sum(loading) / 4)
    )
    against = loading & (rise > WAVER) & (groups.step(p2) < -WAVER * peak)

    problems = []
    for cycle in range(groups.count):
        own = each == cycle
        where = job.tests.cells.span(cycles.row[own])
        if cycles.peak[cycle] <= 0:
            problems.append(f"{where}: p1 never leaves zero in this cycle. Fill it in, or clear the rows.")
        elif (turns := indices(own & rises_again)) or (own & against).sum() >= 2:
            first = job.tests.cells.span(cycles.row[turns[:1] or indices(own & against)])
            problems.append(
                f"{where}: this cycle is out of order; see {first}. List its rows as they were taken, up to the "
                "peak and then down, and give each cycle its own number."
            )
        elif swapped[cycle]:
            problems.append(
                f"{where}: p2 is above p1 while loading, but friction can only take force away. Are p1 and p2 "
                "swapped, the rows in reverse order, or the rams unequal? p1 is the end that is being pulled."
            )
    return problems
