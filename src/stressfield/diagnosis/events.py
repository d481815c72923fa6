"""Causes that happen at one step: a wire breaks, the dead end slips, the tendon binds, a figure is miswritten."""

from collections.abc import Callable, Iterator
from math import isnan, log, pi, sqrt
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray
from stressfield.diagnosis.lines import BIND, BREAK, MISREAD, SLIP, Lines
from stressfield.diagnosis.slips_of_the_pen import MISSED_STROKE, NEIGHBOUR, Slip, slips_in
from stressfield.diagnosis.suspect import Candidate, Explanation, Suspect
from stressfield.diagnosis.trials import SHARE_AT_B
from stressfield.diagnosis.weighing import AS_LOGGED, COMMON, log_normal, log_sum
from stressfield.findings import Statement, say
from stressfield.job.log import END_B

_WIRES = 7
_SLIP_RANGE = (0.004, 0.08)  # m
_MOST_SLIP = 0.8  # of the elongation; wedges that slip further have let go
_MOST_BY_A_BREAK = 0.45  # of the elongation; the remaining steel would break too
_STROKES = np.array([0.1, 0.15, 0.2, 0.25, 0.3])  # m, of usual rams
_UNSEEN = 10.0  # m: the error of what the line cannot show
_LOGGED_BREAK, _STALLED = 12.0, 5.0  # weights: for a wire logged as broken, and a ram that did not move at all


class _Steps(NamedTuple):
    """Where an event may have happened, over all of a tendon's first pulls."""

    size: FloatArray  # a row a kind
    error: FloatArray
    force: FloatArray  # NaN where the record has no line
    before: FloatArray
    row: np.ndarray
    pull: np.ndarray
    is_last: np.ndarray
    stalled: np.ndarray


def event_causes(suspect: Suspect, lines: Lines) -> Iterator[Candidate]:
    """Only those that can produce the deviation, or that the line itself shows."""
    steps = _steps(suspect, lines)
    yield from (*_slip(suspect, steps), *_break(suspect, steps), *_entry(suspect, steps))
    if (steps.size[BIND] < -2 * steps.error[BIND]).any() and suspect.could_be(-1.0, 0.0):
        yield _bind(suspect, steps)
    yield from _stray_readings(suspect, lines)


def _steps(suspect: Suspect, lines: Lines) -> _Steps:
    pulls, parts = suspect.case.reduction.pulls, []
    for pull in suspect.pulls:
        if found := lines.of_pull.get(int(pull)):
            each, at = found
            force, count = each.force[at], each.rows.shape[1] - 1
            size, error = each.size[at, :, 1:], np.minimum(each.error[at, :, 1:], _UNSEEN)
            parts.append(
                (
                    size,
                    error,
                    force[1:],
                    force[:-1],
                    each.rows[at, 1:],
                    np.full(count, pull),
                    np.arange(count) == count - 1,
                    each.stalled[at, 1:],
                )
            )
        else:
            nothing = np.full(1, np.nan)
            parts.append(
                (
                    np.zeros((4, 1)),
                    np.full((4, 1), _UNSEEN),
                    nothing,
                    nothing,
                    pulls.runs.last_row[[pull]],
                    np.array([pull]),
                    np.ones(1, dtype=bool),
                    np.zeros(1, dtype=bool),
                )
            )
    return _Steps(*(parts[0] if len(parts) == 1 else (np.concatenate(each, -1) for each in zip(*parts, strict=True))))


def _split_with(suspect: Suspect, steps: _Steps, excess: FloatArray, at: np.ndarray | slice) -> FloatArray | float:
    """How likely the split is, once that much is added at the end where it happened."""
    readings, predicted = suspect.readings, suspect.predicted
    if isnan(readings.share_at_b):
        return 0.0
    at_b = suspect.case.reduction.pulls.runs.end[steps.pull[at]] == END_B
    share = (readings.outcomes[AS_LOGGED, SHARE_AT_B] * predicted + at_b * excess) / np.maximum(
        predicted + excess, 1e-4
    )
    return readings.split(share)


def _weigh(
    suspect: Suspect, steps: _Steps, kind: int, density: Callable[[FloatArray], FloatArray]
) -> tuple[float, int, float]:
    """The line and the total each measure the event's size. Returns the weight, the likeliest step and that size."""
    seen, error = steps.size[kind], steps.error[kind]
    by_total, total_error = suspect.readings.deviation * suspect.predicted, suspect.readings.error * suspect.predicted
    size = (seen / error**2 + by_total / total_error**2) / (1 / error**2 + 1 / total_error**2)
    agree = (
        log_normal(seen - by_total, np.hypot(error, total_error))
        + 0.5 * (seen / error) ** 2
        + np.log(error * sqrt(2 * pi))
    )
    terms = (
        agree
        + np.log(np.maximum(density(size), 1e-30) * suspect.predicted / len(size))
        + _split_with(suspect, steps, size, slice(None))
    )
    weight, step = log_sum(terms)
    has_another_cause = abs(seen[step] - by_total) > 3 * np.hypot(error[step], total_error)
    if seen[step] > (3 if has_another_cause else 5) * error[step]:
        return weight, step, float(seen[step])  # the line shows it better than the total
    return weight, step, float(size[step])


def _is_ordinary(suspect: Suspect, deviation: float) -> bool:
    return abs(deviation) < max(3 * suspect.readings.error, 0.03)


def _with_the_rest(suspect: Suspect, evidence: Statement, size: float) -> Explanation:
    """An event that adds travel may hide a tendon that is short."""
    rest = suspect.deviation - size / suspect.predicted
    if _is_ordinary(suspect, rest):
        return (evidence,), suspect.as_logged
    return (evidence, say("cause.second_cause", rest=rest)), suspect.as_logged * (
        1,
        min(1 + rest, 1),
        np.nan if rest < 0 else 1,
    )


def _between(low: float, high: float) -> Callable[[FloatArray], FloatArray]:
    """Evenly likely in proportion from `low` to `high`, and falling off quickly outside."""

    def density(size: FloatArray) -> FloatArray:
        size = np.maximum(size, 1e-6)
        outside = np.maximum(np.maximum(np.log(low / size), np.log(size / high)), 0)
        return np.exp(-0.5 * (outside / 0.2) ** 2) / size / (log(high / low) + 0.5)

    return density


def _when(steps: _Steps, step: int) -> Statement:
    if np.isnan(steps.force[step]):
        return say("when.unknown")
    return say("when.between", before=steps.before[step], after=steps.force[step])


def _adds_travel(suspect: Suspect, steps: _Steps, kind: int, step: int, size: float, most: float) -> bool:
    """Whether an event of up to `most` [m] is seen in the line, or could make the tendon as long as it is."""
    is_seen = steps.size[kind, step] > 3 * steps.error[kind, step]
    return 0 < size <= most and (is_seen or (suspect.deviation > 0 and suspect.could_be(0.0, most / suspect.predicted)))


def _slip(suspect: Suspect, steps: _Steps) -> Iterator[Candidate]:
    if suspect.case.reduction.sequence[suspect.tendon] == "both":
        return  # there is no dead end
    weight, step, size = _weigh(suspect, steps, SLIP, _between(*_SLIP_RANGE))
    if _adds_travel(suspect, steps, SLIP, step, size, min(1.25 * _SLIP_RANGE[1], _MOST_SLIP * suspect.predicted)):
        evidence = say("cause.dead_end_slip", size=size, when=_when(steps, step))
        yield Candidate(
            "dead_end_slip", weight + log(COMMON["dead_end_slip"]), lambda: _with_the_rest(suspect, evidence, size)
        )


def _break(suspect: Suspect, steps: _Steps) -> Iterator[Candidate]:
    case = suspect.case
    wires = _WIRES * float(case.job.tendons.strands[suspect.tendon])
    most = _WIRES if wires > _WIRES else 2
    # The smallest breaks hardly show, so one that does is as likely large as small.
    sizes = suspect.predicted / (wires - 1), suspect.predicted * most / (wires - most)
    weight, step, size = _weigh(
        suspect,
        steps,
        BREAK,
        lambda size: _between(*sizes)(size) * (size / sqrt(sizes[0] * sizes[1])).clip(0, 2.5) / 1.2,
    )
    if case.findings.has(suspect.tendon, "broken_wires"):
        yield _logged_break(suspect, wires, weight)
    elif _adds_travel(suspect, steps, BREAK, step, size, min(2 * sizes[1], _MOST_BY_A_BREAK * suspect.predicted)):
        lost = wires * size / (suspect.predicted + size)
        key = "cause.wire_break.strand" if abs(lost - _WIRES) < 0.9 else "cause.wire_break.wires"
        values = {"size": size, "count": max(round(lost), 1), "wires": wires, "stress": size / suspect.predicted}
        evidence = say(key, **values, when=_when(steps, step))
        yield Candidate(
            "wire_break", weight + log(COMMON["wire_break"]), lambda: _with_the_rest(suspect, evidence, size)
        )


def _logged_break(suspect: Suspect, wires: float, by_the_line: float) -> Candidate:
    job = suspect.case.job
    broken = np.fmax.reduce(job.log.broken_wires[job.log.tendon == suspect.tendon])
    extra = broken / max(wires - broken, 1)
    # One that breaks after the last reading leaves no trace in the elongation.
    weight = max(by_the_line, suspect.readings.weigh_scale(1.0, extra, 0.01), suspect.sound) + _LOGGED_BREAK

    def explain() -> Explanation:
        if not job.tendons.origins["strands"].where(suspect.tendon, "strands"):
            return (say("cause.wire_break.logged_of_unknown", count=int(broken)),), np.full(3, np.nan)
        evidence = say("cause.wire_break.logged", count=int(broken), wires=wires, share=min(broken / wires, 1))
        if _is_ordinary(suspect, suspect.deviation):
            return (evidence,), suspect.as_logged
        return _with_the_rest(suspect, evidence, extra * suspect.predicted)

    return Candidate("wire_break", weight + log(COMMON["wire_break"]), explain)


def _bind(suspect: Suspect, steps: _Steps) -> Candidate:
    """A tendon that binds as the force rises flattens its line, and its total hangs on which part is straight."""
    seen, error = np.minimum(steps.size[BIND], 0.0), steps.error[BIND]
    plausible = _between(0.02 * suspect.predicted, 0.6 * suspect.predicted)
    total = np.log(
        np.maximum(plausible(np.array(-suspect.readings.deviation * suspect.predicted)) * suspect.predicted, 1e-3)
    )
    terms = 0.5 * (seen / error) ** 2 + np.log(
        np.maximum(plausible(-seen) * np.minimum(error * sqrt(2 * pi), 1e-2), 1e-30) / len(seen)
    )
    weight, step = log_sum(terms + total + _STALLED * steps.stalled + suspect.readings.usual_split)

    def explain() -> Explanation:
        reached = steps.before[step] / np.nanmax(steps.force)
        key = "cause.blockage.stalled" if steps.stalled[step] else "cause.blockage.binds"
        evidence = say(key, force=steps.before[step], size=-seen[step])
        return (evidence,), suspect.as_logged * (1, min(1 + suspect.deviation, 1), min(reached, 1))

    return Candidate("blockage", weight + log(COMMON["blockage"] / 2), explain)


def _stray_readings(suspect: Suspect, lines: Lines) -> Iterator[Candidate]:
    """One reading below the last that lies off the line of the others."""
    for each, at in filter(None, map(lines.of_pull.get, suspect.pulls.tolist())):
        score = np.abs(each.size[at]) / each.error[at]
        step = int(score[MISREAD, :-1].argmax())
        if score[MISREAD, step] > max(4, 0.99 * score.max()):
            case, size = suspect.case, each.size[at, MISREAD, step]
            cell = case.job.log.cells.where(each.rows[at, step], "reading")
            evidence = say("cause.entry_error.off_the_line", cell, size=abs(size))
            weight = suspect.readings.weigh_scale(COMMON["entry_error"] / 20, 0.0, abs(size) / suspect.predicted)
            yield Candidate(
                "entry_error", weight + 0.5 * score[MISREAD, step] ** 2, suspect.as_logged_because(evidence)
            )


def _entry(suspect: Suspect, steps: _Steps) -> Iterator[Candidate]:
    case, readings = suspect.case, suspect.readings
    log_, runs = case.job.log, case.reduction.pulls.runs
    slips, places, cells = list[Slip](), list[int](), list[str]()
    for step in np.flatnonzero(steps.is_last):
        row, pull = steps.row[step], steps.pull[step]
        if case.reduction.pulls.is_mean[pull]:  # no one cell holds it
            continue
        if case.job.tendons.running_totals[suspect.tendon] == "yes" and not case.reduction.pulls.is_last[pull]:
            continue
        column = "reading" if runs.stepped[pull] else "elongation"
        own = slips_in(log_.cells.text(row, column), getattr(log_, column)[row])
        if runs.stepped[pull] and np.isnan(steps.force[step]) and case.reduction.pulls.stage[pull] == 0:
            own = [slip._replace(excess=slip.excess / (1 - runs.start[pull] / runs.peak[pull])) for slip in own]
        if not runs.stepped[pull]:
            own += _in_a_stated_figure(suspect, row, pull)
        slips, places, cells = (
            slips + own,
            places + [int(step)] * len(own),
            cells + [log_.cells.where(row, column)] * len(own),
        )
    if not slips:
        return
    at, (excess, chance) = np.array(places), np.array([slip[:2] for slip in slips]).T
    seen, error = steps.size[MISREAD, at], steps.error[MISREAD, at]
    line = 0.5 * (seen / error) ** 2 - 0.5 * ((seen - excess) / error) ** 2
    total = log_normal(readings.deviation - excess / suspect.predicted, readings.error)
    terms = np.log(chance / steps.is_last.sum()) + line + total + _split_with(suspect, steps, excess, at)
    weight, best = log_sum(terms)
    left = suspect.deviation - excess / suspect.predicted
    if _is_ordinary(suspect, left[best]) or _is_ordinary(suspect, left[best] + readings.deviation - suspect.deviation):
        likeliest = [each for each in np.argsort(-terms)[:3] if terms[each] > terms[best] - 2]
        evidence = (slips[each].statement(cells[each], left[each]) for each in likeliest)
        yield Candidate("entry_error", weight + log(COMMON["entry_error"]), suspect.as_logged_because(*evidence))


def _in_a_stated_figure(suspect: Suspect, row: int, pull: int) -> list[Slip]:
    case, tendons, log_ = suspect.case, suspect.case.job.tendons, suspect.case.job.log
    value, expected = log_.elongation[row], case.figures.pull_predicted[pull]
    slips = [
        Slip(-stroke, MISSED_STROKE / len(_STROKES), say("typing.missed_stroke", stroke=stroke))
        for stroke in _STROKES[expected > _STROKES]
    ]
    for other in (row - 1, row + 1):
        if 0 <= other < len(log_) and log_.tendon[other] != suspect.tendon:
            name, theirs = tendons.name[log_.tendon[other]], log_.elongation[other]
            suits_them = abs(value - case.figures.predicted[log_.tendon[other]]) < 0.07 * value
            if theirs == value and suits_them:
                slips.append(Slip(value - expected, NEIGHBOUR / 2, say("typing.copied", other=name)))
            elif suits_them:
                slips.append(Slip(value - theirs, NEIGHBOUR / 2, say("typing.exchanged", other=name)))
    return slips
