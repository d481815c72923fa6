"""Does a pull's line jump or bend? That sends a tendon to review although its total may pass."""

import numpy as np

from stressfield.arrays import indices, otherwise
from stressfield.diagnosis.lines import BIND, KINDS, MISREAD, Lines
from stressfield.findings import Finding, Outcomes, say
from stressfield.prediction.case import Case
from stressfield.reduction.two_jacks import MOST_LEAD

_WELL_BEYOND = 5.0  # standard errors
_LEAST_JUMP = (3, 0.015)  # divisions of the ruler, and share of the elongation
_LOW_LOAD_FRICTION = 0.25  # of the friction: it is higher at a low load, which curves a sound line upwards


def check_jumps(case: Case, lines: Lines) -> Outcomes:
    """One finding for each tendon with such a line."""
    pulls, log, found = case.reduction.pulls, case.job.log, dict[int, Finding]()
    tendon = pulls.runs.tendon
    whole = np.where(pulls.runs.together, case.total(pulls.elongation * pulls.runs.together)[tendon], pulls.elongation)
    curving = _LOW_LOAD_FRICTION * (case.model.ducts.end.friction / np.where(case.together, 2, 1))[tendon] / 2 * whole
    for each in lines.departures:
        count = each.rows.shape[1]
        score = np.abs(each.size) / each.error
        # One wrong reading in the middle leaves the elongation as it is. At the top it is the elongation.
        score[:, MISREAD, -1] = 0
        favoured = np.where(np.array(KINDS) == MISREAD, 1.001, 1)[:, None]
        kind, step = np.divmod((score * favoured).reshape(len(score), -1).argmax(axis=1), count)
        best = (np.arange(len(score)), kind, step)
        size = each.size[best]
        least = np.maximum(_LEAST_JUMP[0] * log.reading_step[each.rows[:, 0]], _LEAST_JUMP[1] * whole[each.pulls])
        least += np.where((size > 0) & (kind == BIND), curving[each.pulls], 0.0)
        least += np.where(pulls.runs.lead_is_hidden, MOST_LEAD / 2 * whole, 0.0)[each.pulls]
        # A draw-in that is not logged at every step may have come at any of them.
        is_partly_logged = np.isnan(log.dead_end[each.rows]).any(axis=1)
        least += np.where(is_partly_logged, 2 * np.abs(otherwise(pulls.runs.draw_in[each.pulls], 0.0)), 0.0)
        for index in indices((kind != MISREAD) & (score[best] > _WELL_BEYOND) & (np.abs(size) > least)):
            cell, own = log.cells.where(each.rows[index, step[index]], "reading"), int(tendon[each.pulls[index]])
            key = _KEYS[kind[index] == BIND, size[index] > 0]
            found.setdefault(own, Finding(own, say(key, cell, size=abs(size[index]))))
    return found.values()


# By whether the line bends, and whether it ends high.
_KEYS = {
    (False, True): "jump.up",
    (False, False): "jump.down",
    (True, True): "jump.steeper",
    (True, False): "jump.flatter",
}
