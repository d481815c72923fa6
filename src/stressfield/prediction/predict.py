"""Force along each tendon, elongation at each end, and what the crew should read at each step."""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, TextArray, indices, known, otherwise, pick
from stressfield.errors import JobError
from stressfield.findings import Effect, Finding, Findings, Outcomes, Statement, assumed, findings_where, say
from stressfield.job.coefficients import Coefficients
from stressfield.job.job import Job
from stressfield.job.rules import build_rule
from stressfield.mechanics.stressing import pull
from stressfield.prediction.design_value import ScheduledPulls
from stressfield.prediction.jack_loss import share_on_any_jack
from stressfield.prediction.limits import schedule_warnings
from stressfield.prediction.model import (
    Called,
    Model,
    at_ends,
    hints_for,
    stage_ends,
    stress_as_called,
    what_is_missing,
)
from stressfield.prediction.result import Prediction, Step
from stressfield.reduction.pulls import reduce_log
from stressfield.reduction.rows import NOMINAL_FORCE
from stressfield.reduction.shortening import shortening_share
from stressfield.reporting.catalogue import sentence

MOST_STATIONS, _MOST_IN_ALL, _USUAL_STATIONS = 10_001, 2_000_000, 11


def predict(job: Job, *, stations: int = _USUAL_STATIONS, calibration: Coefficients | None = None) -> Prediction:
    """Predict every scheduled tendon, with `stations` points evenly spaced along it."""
    if not 2 <= stations <= MOST_STATIONS:
        raise JobError(f"The number of stations must be from 2, for the two ends, to {MOST_STATIONS}.")
    tendons = job.tendons
    if stations > (most := max(_MOST_IN_ALL // len(tendons), _USUAL_STATIONS)):
        raise JobError(f"A job of {len(tendons):,} tendons can have up to {most:,} stations. Ask for fewer.")
    bad_cells = (Finding(fault.index, say("bad_cell", problem=fault.problem), Effect.BLOCK) for fault in tendons.faults)
    findings = Findings.none(len(tendons)).plus(bad_cells)
    model = Model.of(job, ~findings.blocked & known(tendons.jack_force), calibration)
    sequence = tendons.ends if (tendons.ends != "").all() else reduce_log(job).sequence
    final = otherwise(tendons.jack_force, NOMINAL_FORCE)
    called = stress_as_called(tendons, model, sequence, final)
    scheduled = ScheduledPulls.of(job, sequence, called.travel)
    drawing = np.where(findings.blocked, np.nan, scheduled.design_value(model.has_shape))
    has_figure = model.has_shape | known(drawing)
    findings = findings.plus(_check_figures(job, model, has_figure))
    if not (has_figure & tendons.scheduled).any():
        raise _nothing_to_predict(job, findings)

    jacks = job.jacks.serving(tendons.jack)
    findings = findings.plus(_check_jacks(job, jacks), _state_assumptions(job, calibration, model, drawing))
    unseated = stress_as_called(tendons, model, sequence, final, seated=False).lines[-1]
    shares = np.linspace(0, 1, stations)

    def with_shape(values: FloatArray) -> FloatArray:
        return np.where(model.has_shape[:, None], values, np.nan)

    # With only the drawing's figure, the split between two ends is not known.
    one_end = np.isin(sequence, ("A", "B"))
    scale = np.where(model.has_shape, 1.0, np.where(one_end, drawing / called.travel.sum(axis=1), np.nan))
    rule = build_rule(job.settings.spec, job.settings.contract)
    return Prediction(
        job=job,
        model=model,
        sequence=sequence,
        worked=np.logical_or(*stage_ends(sequence)),
        elongation=np.where(model.has_shape, called.travel.sum(axis=1), drawing),
        drawing=drawing,
        scheduled=scheduled,
        end_elongation=called.travel * scale[:, None],
        seating=model.seating,
        set_length=with_shape(called.set_length),
        anchor_force=with_shape(called.lines[-1].at_ends),
        distance=with_shape(np.outer(model.ducts.end.distance, shares)),
        jacking_force=with_shape(unseated.along(shares)),
        seated_force=with_shape(called.lines[-1].along(shares)),
        jacks=jacks,
        steps=_steps(job, model, sequence, called, scale, jacks, ~findings.blocked),
        findings=findings,
        warnings=tuple(schedule_warnings(job, rule, model, called.lines[-1])),
        coefficients_from=calibration.source if calibration else "",
    )


def _check_figures(job: Job, model: Model, has_figure: BoolArray) -> Outcomes:
    tendons = job.tendons

    def lacks(tendon: int) -> Statement:
        missing = what_is_missing(tendons, model, tendon)
        force = ("jack_force",) if np.isnan(tendons.jack_force[tendon]) else ()
        return say("no_figure.to_predict", needs=force + missing, hints=hints_for(tendons, tendon, missing))

    return findings_where(tendons.scheduled & ~has_figure, lacks, effect=Effect.REFUSE)


def _nothing_to_predict(job: Job, findings: Findings) -> JobError:
    problems = (
        say("cannot_predict", tendon=job.tendons.name[tendon], reason=finding)
        for tendon, own in sorted(findings.of_tendon.items())
        for finding in own
    )
    return JobError(*map(sentence, problems))


def _check_jacks(job: Job, serving: IntArray) -> Outcomes:
    for certificate in indices(job.jacks.fault != ""):
        for tendon in indices((serving == certificate).any(axis=1)):
            yield Finding(tendon, say("bad_cell", problem=job.jacks.fault[certificate]))


def _state_assumptions(job: Job, calibration: Coefficients | None, model: Model, drawing: FloatArray) -> Outcomes:
    tendons, (used, other) = job.tendons, share_on_any_jack(job, calibration)
    change = np.where(model.has_shape, other / used - 1, 0.0)
    yield assumed("ends_from_the_log", tendons.ends == "")
    yield assumed("jack_loss_partly_left_out", change < -1e-4, change=-change.min(initial=0))
    yield assumed("jack_loss_perhaps_twice", change > 1e-4, change=change.max(initial=0))
    yield assumed("no_seating", model.has_shape & np.isnan(model.seating))
    yield assumed("elongation_from_the_drawing", ~model.has_shape & known(drawing))
    yield assumed("steps_for_one_strand", tendons.by_strand)
    yield assumed("concrete_shortening", shortening_share(job) > 0)


def _steps(
    job: Job,
    model: Model,
    sequence: TextArray,
    called: Called,
    scale: FloatArray,
    jacks: IntArray,
    usable: BoolArray,
) -> tuple[Step, ...]:
    tendons, stages = job.tendons, stage_ends(sequence)
    jack_force = np.where(usable, tendons.jack_force, np.nan)
    overstress = np.where(tendons.overstress_force > jack_force, tendons.overstress_force, np.nan)
    has_dead_end = stages[0] & (sequence != "both")[:, None]
    draw_in = np.where(has_dead_end, otherwise(tendons.dead_end_seating, 0.0)[:, None], 0.0)
    shortening = shortening_share(job)[:, None]
    slope, intercept, grip = (
        pick(values, jacks)[:, None, :] for values in (job.jacks.slope, job.jacks.intercept, job.jacks.grip_length)
    )

    def step(stage: str, peak: FloatArray, force: FloatArray) -> Step:
        travel = np.zeros((len(tendons), 2))
        for line, worked in zip(called.lines, stages, strict=False):
            peaks, forces = at_ends(tendons, worked, peak), at_ends(tendons, worked, force)
            travel += pull(line, model.stiffness, peaks, forces, model.c[:, None]).travel
        elongation = travel * (scale + 0 * force)[:, None]
        at_each_end = force[:, None] * tendons.end_factor
        at_the_jack = at_each_end / tendons.separate_pulls[:, None]
        return Step(
            stage,
            at_the_jack,
            elongation,
            draw_in * (peak / tendons.peak_force)[:, None] + elongation * shortening,
            (at_the_jack[:, :, None] - intercept) / slope,
            grip * (at_each_end / tendons.stiffness[:, None])[:, :, None],
        )

    steps = [step("load", share * jack_force, share * jack_force) for share in job.settings.steps]
    if known(overstress).any():
        steps += [step("load", overstress, overstress), step("let_back", overstress, jack_force + 0 * overstress)]
    released = np.where(known(model.seating + jack_force), 0.0, np.nan)[:, None] * tendons.end_factor
    seated = Step(
        "seated",
        released,
        called.travel * scale[:, None] - model.seating[:, None],
        draw_in + called.travel * scale[:, None] * shortening,
        np.nan * steps[0].pressure,
        0 * grip.repeat(2, axis=1),
    )
    return (*steps, seated)
