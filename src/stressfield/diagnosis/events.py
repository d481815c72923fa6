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
from stressfield.diagnosis.weighing import AS_LOGGED, COMMON, IMPOSSIBLE, log_normal, log_sum
from stressfield.job.log import END_B
from stressfield.units.display import count_of, percent, signed_percent

_WIRES = 7
_SLIP_RANGE = (0.004, 0.08)  # m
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
    steps = _steps(suspect, lines)
    yield from (_slip(suspect, steps), _break(suspect, steps), _entry(suspect, steps))
    if (steps.size[BIND] < -2 * steps.error[BIND]).any():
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
    if abs(seen[step] - by_total) > 3 * np.hypot(error[step], total_error) and seen[step] > 3 * error[step]:
        return weight, step, float(seen[step])  # the total has another cause in it
    return weight, step, float(size[step])


def _is_ordinary(suspect: Suspect, deviation: float) -> bool:
    return abs(deviation) < max(3 * suspect.readings.error, 0.03)


def _with_the_rest(suspect: Suspect, evidence: str, size: float) -> Explanation:
    """An event that adds travel may hide a tendon that is short."""
    rest = suspect.deviation - size / suspect.predicted
    if _is_ordinary(suspect, rest):
        return evidence, suspect.as_logged
    second = f"Without that it is still {signed_percent(rest)}, so there is a second cause."
    return f"{evidence} {second}", suspect.as_logged * (1, min(1 + rest, 1), np.nan if rest < 0 else 1)


def _between(low: float, high: float) -> Callable[[FloatArray], FloatArray]:
    """Evenly likely in proportion from `low` to `high`, and falling off quickly outside."""

    def density(size: FloatArray) -> FloatArray:
        size = np.maximum(size, 1e-6)
        outside = np.maximum(np.maximum(np.log(low / size), np.log(size / high)), 0)
        return np.exp(-0.5 * (outside / 0.2) ** 2) / size / (log(high / low) + 0.5)

    return density


def _when(suspect: Suspect, steps: _Steps, step: int) -> str:
    show = suspect.case.job.display
    if np.isnan(steps.force[step]):
        return "at a step that the record cannot show"
    return f"between {show.number('force', steps.before[step])} and {show('force', steps.force[step])}"


def _slip(suspect: Suspect, steps: _Steps) -> Candidate:
    weight, step, size = _weigh(suspect, steps, SLIP, _between(*_SLIP_RANGE))
    if suspect.case.reduction.sequence[suspect.tendon] == "both":
        weight = IMPOSSIBLE  # there is no dead end

    def explain() -> Explanation:
        moved = suspect.case.job.display("elongation", size)
        when = _when(suspect, steps, step)
        return _with_the_rest(suspect, f"The strand would have moved {moved} without stretching, {when}.", size)

    return Candidate("dead_end_slip", weight + log(COMMON["dead_end_slip"]), explain)


def _break(suspect: Suspect, steps: _Steps) -> Candidate:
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
    lost = wires * max(size, 0) / (suspect.predicted + max(size, 0))
    steel = "a whole strand" if abs(lost - _WIRES) < 0.9 else count_of(max(round(lost), 1), "wire")
    evidence = (
        f"It stretches {case.job.display('elongation', size)} more, as if {steel} of {wires:g} wires had "
        f"stopped carrying, {_when(suspect, steps, step)}. The stress in the rest would be "
        f"{signed_percent(max(size, 0) / suspect.predicted)}."
    )
    if case.ledger.has(suspect.tendon, "broken_wires"):
        return _logged_break(suspect, wires, weight)
    return Candidate("wire_break", weight + log(COMMON["wire_break"]), lambda: _with_the_rest(suspect, evidence, size))


def _logged_break(suspect: Suspect, wires: float, by_the_line: float) -> Candidate:
    job = suspect.case.job
    broken = np.fmax.reduce(job.log.broken_wires[job.log.tendon == suspect.tendon])
    extra = broken / max(wires - broken, 1)
    # One that breaks after the last reading leaves no trace in the elongation.
    weight = max(by_the_line, suspect.readings.weigh_scale(1.0, extra, 0.01), suspect.sound) + _LOGGED_BREAK

    def explain() -> Explanation:
        logged = f"The log has {count_of(int(broken), 'wire')} broken"
        if not job.tendons.origins["strands"].where(suspect.tendon, "strands"):
            return f"{logged}. Give strands, to see what share of the steel that is.", np.full(3, np.nan)
        evidence = (
            f"{logged}, of {wires:g}. The forces here are for a break during the pull; one after it takes up to "
            f"{percent(min(broken / wires, 1))} off them."
        )
        if _is_ordinary(suspect, suspect.deviation):
            return evidence, suspect.as_logged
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
        show, reached = suspect.case.job.display, steps.before[step] / np.nanmax(steps.force)
        evidence = (
            f"The line flattens from {show('force', steps.before[step])} on, and ends "
            f"{show('elongation', -seen[step])} low, as when a tendon binds"
            f"{', or the ram is at the end of its stroke' if steps.stalled[step] else ''}."
        )
        return evidence, suspect.as_logged * (1, min(1 + suspect.deviation, 1), min(reached, 1))

    return Candidate("blockage", weight + log(COMMON["blockage"] / 2), explain)


def _stray_readings(suspect: Suspect, lines: Lines) -> Iterator[Candidate]:
    """One reading below the last that lies off the line of the others."""
    for each, at in filter(None, map(lines.of_pull.get, suspect.pulls.tolist())):
        score = np.abs(each.size[at]) / each.error[at]
        step = int(score[MISREAD, :-1].argmax())
        if score[MISREAD, step] > max(4, 0.99 * score.max()):
            case, size = suspect.case, each.size[at, MISREAD, step]
            evidence = (
                f"{case.job.log.cells.where(each.rows[at, step], 'reading')} lies "
                f"{case.job.display('elongation', abs(size))} off the straight line through the other readings."
            )
            weight = suspect.readings.weigh_scale(COMMON["entry_error"] / 20, 0.0, abs(size) / suspect.predicted)
            yield Candidate(
                "entry_error", weight + 0.5 * score[MISREAD, step] ** 2, suspect.as_logged_because(evidence)
            )


def _entry(suspect: Suspect, steps: _Steps) -> Candidate:
    case, readings = suspect.case, suspect.readings
    log_, runs = case.job.log, case.reduction.pulls.runs
    slips, places, cells = list[Slip](), list[int](), list[str]()
    for step in np.flatnonzero(steps.is_last):
        row, pull = steps.row[step], steps.pull[step]
        if case.reduction.pulls.is_mean[pull]:  # no one cell holds it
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
        return Candidate("entry_error", IMPOSSIBLE, lambda: ("", suspect.as_logged))
    at, (excess, chance) = np.array(places), np.array([slip[:2] for slip in slips]).T
    seen, error = steps.size[MISREAD, at], steps.error[MISREAD, at]
    line = 0.5 * (seen / error) ** 2 - 0.5 * ((seen - excess) / error) ** 2
    total = log_normal(readings.deviation - excess / suspect.predicted, readings.error)
    terms = np.log(chance / steps.is_last.sum()) + line + total + _split_with(suspect, steps, excess, at)
    weight, best = log_sum(terms)
    mended = (suspect.deviation * suspect.predicted - excess[best]) / suspect.predicted
    evidence = f"{cells[best]}: {slips[best].story} would explain it, leaving {signed_percent(mended)}."
    rivals = [slips[each].story for each in np.argsort(-terms)[:3] if each != best and terms[each] > terms[best] - 2]
    evidence += f" So would {', or '.join(each.rstrip(',') for each in rivals)}." if rivals else ""
    return Candidate("entry_error", weight + log(COMMON["entry_error"]), suspect.as_logged_because(evidence))


def _in_a_stated_figure(suspect: Suspect, row: int, pull: int) -> list[Slip]:
    case, tendons = suspect.case, suspect.case.job.tendons
    log_, show = case.job.log, case.job.display
    value, expected = log_.elongation[row], case.figures.pull_predicted[pull]
    slips = [
        Slip(
            -stroke,
            MISSED_STROKE / len(_STROKES),
            f"a {show('elongation', stroke)} stroke of the ram left out of the sum",
        )
        for stroke in _STROKES[expected > _STROKES]
    ]
    for other in (row - 1, row + 1):
        if 0 <= other < len(log_) and log_.tendon[other] != suspect.tendon:
            name, theirs = tendons.name[log_.tendon[other]], log_.elongation[other]
            suits_them = abs(value - case.figures.predicted[log_.tendon[other]]) < 0.07 * value
            if theirs == value and suits_them:
                slips.append(
                    Slip(value - expected, NEIGHBOUR / 2, f"the same figure as {name}'s, copied from the next row,")
                )
            elif suits_them:
                slips.append(Slip(value - theirs, NEIGHBOUR / 2, f"its figure and {name}'s changing places"))
    design = tendons.design_elongation[suspect.tendon]
    origin = tendons.origins["design_elongation"]
    if case.figures.from_drawing[suspect.tendon] and origin.row[suspect.tendon] >= 0:
        typed = origin.cells.text(origin.row[suspect.tendon], "design_elongation")
        slips += [
            Slip(-slip.excess, slip.chance / 3, f"the design figure {slip.story}") for slip in slips_in(typed, design)
        ]
    return slips
