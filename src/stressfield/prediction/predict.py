"""Force along each tendon, elongation at each end, and what the crew should read at each step."""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, TextArray, indices, known, otherwise, pick
from stressfield.errors import JobError
from stressfield.findings import Ledger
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
    stage_ends,
    stress_as_called,
    what_is_missing,
)
from stressfield.prediction.result import Prediction, Step
from stressfield.reduction.pulls import reduce_log
from stressfield.reduction.rows import NOMINAL_FORCE
from stressfield.reduction.shortening import ALLOWED_FOR, shortening_share
from stressfield.units.display import percent

MOST_STATIONS, _MOST_IN_ALL, _USUAL_STATIONS = 10_001, 2_000_000, 11


def predict(job: Job, *, stations: int = _USUAL_STATIONS, calibration: Coefficients | None = None) -> Prediction:
    """Predict every scheduled tendon, with `stations` points evenly spaced along it."""
    if not 2 <= stations <= MOST_STATIONS:
        raise JobError(f"The number of stations must be from 2, for the two ends, to {MOST_STATIONS}.")
    tendons = job.tendons
    if stations > (most := max(_MOST_IN_ALL // len(tendons), _USUAL_STATIONS)):
        raise JobError(f"A job of {len(tendons):,} tendons can have up to {most:,} stations. Ask for fewer.")
    ledger = Ledger.empty(len(tendons))
    for fault in tendons.faults:
        ledger.add(fault.index, "bad_cell", fault.message, blocks=True)
    model = Model.of(job, ~ledger.blocked & known(tendons.jack_force), calibration)
    sequence = _sequence(job, ledger)
    final = otherwise(tendons.jack_force, NOMINAL_FORCE)
    called = stress_as_called(tendons, model, sequence, final)
    scheduled = ScheduledPulls.of(job, sequence, called.travel)
    drawing = np.where(ledger.blocked, np.nan, scheduled.design_value(model.has_shape))
    _require_figures(job, model, drawing, ledger)

    jacks = _jacks(job, ledger)
    _note_unclear_loss(job, calibration, model, ledger)
    unseated = stress_as_called(tendons, model, sequence, final, seated=False).lines[-1]
    shares = np.linspace(0, 1, stations)

    def with_shape(values: FloatArray) -> FloatArray:
        return np.where(model.has_shape[:, None], values, np.nan)

    # With only the drawing's figure, the split between two ends is not known.
    one_end = np.isin(sequence, ("A", "B"))
    scale = np.where(model.has_shape, 1.0, np.where(one_end, drawing / called.travel.sum(axis=1), np.nan))
    ledger.assume("No seating is given, so none is taken.", model.has_shape & np.isnan(model.seating))
    ledger.assume("With no shape, the elongation is the drawing's figure.", ~model.has_shape & known(drawing))
    ledger.assume("Each strand is pulled alone, so the steps give one strand's force and pressure.", tendons.by_strand)
    ledger.assume(ALLOWED_FOR, shortening_share(job) > 0)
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
        steps=_steps(job, model, sequence, called, drawing, scale, jacks, ~ledger.blocked),
        ledger=ledger,
        warnings=tuple(schedule_warnings(job, rule, model, called.lines[-1])),
        coefficients_from=calibration.source if calibration else "",
    )


def _sequence(job: Job, ledger: Ledger) -> TextArray:
    ends = job.tendons.ends
    if (ends != "").all():
        return ends
    sequence = reduce_log(job).sequence
    ledger.assume("The ends are not given, so they are those that the log shows, else A.", ends == "")
    return sequence


def _require_figures(job: Job, model: Model, drawing: FloatArray, ledger: Ledger) -> None:
    tendons = job.tendons

    def lacks(tendon: int) -> str:
        force = "jack_force" if np.isnan(tendons.jack_force[tendon]) else ""
        return f"It needs {', '.join(filter(None, (force, what_is_missing(tendons, model, tendon))))}."

    has_figure = model.has_shape | known(drawing)
    ledger.find("no_figure", tendons.scheduled & ~has_figure & ~ledger.blocked, lacks, blocks=True)
    if not (has_figure & tendons.scheduled).any():
        raise JobError(
            *(
                f"Tendon {tendons.name[tendon]} cannot be predicted. {finding.message}"
                for tendon, findings in sorted(ledger.findings.items())
                for finding in findings
            )
        )


def _jacks(job: Job, ledger: Ledger) -> IntArray:
    table = job.jacks.serving(job.tendons.jack)
    for certificate in indices(job.jacks.fault != ""):
        for tendon in indices((table == certificate).any(axis=1)):
            ledger.add(tendon, "bad_cell", job.jacks.fault[certificate])
    return table


def _note_unclear_loss(job: Job, calibration: Coefficients | None, model: Model, ledger: Ledger) -> None:
    most, least = share_on_any_jack(job, calibration)
    unsure = model.has_shape & (most > least + 1e-4)
    ledger.assume(
        "The jack's table may already hold part of the fitted jack loss, so that part is not taken off: "
        f"forces and elongations may be up to {percent(np.max(1 - least / most, where=unsure, initial=0))} lower.",
        unsure,
    )


def _steps(
    job: Job,
    model: Model,
    sequence: TextArray,
    called: Called,
    drawing: FloatArray,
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
    whole_scale = np.where(model.has_shape, 1.0, drawing / called.travel.sum(axis=1))

    def step(stage: str, peak: FloatArray, force: FloatArray) -> Step:
        travel = sum(
            pull(line, model.stiffness, at_ends(worked, peak), at_ends(worked, force), model.c[:, None]).travel
            for line, worked in zip(called.lines, stages, strict=False)
        )
        elongation = travel * (scale + 0 * force)[:, None]
        at_the_jack = force / tendons.separate_pulls
        return Step(
            stage,
            at_the_jack,
            elongation,
            np.sum(travel, axis=1) * whole_scale + 0 * force,
            draw_in * (peak / tendons.peak_force)[:, None] + elongation * shortening,
            (at_the_jack[:, None] - pick(job.jacks.intercept, jacks)) / pick(job.jacks.slope, jacks),
            pick(job.jacks.grip_length, jacks) * (force / tendons.stiffness)[:, None],
        )

    steps = [step("load", share * jack_force, share * jack_force) for share in job.settings.steps]
    if known(overstress).any():
        steps += [step("load", overstress, overstress), step("let_back", overstress, jack_force + 0 * overstress)]
    released = np.where(known(model.seating + jack_force), 0.0, np.nan)
    seated = Step(
        "seated",
        released,
        called.travel * scale[:, None] - model.seating[:, None],
        np.nan * released,
        draw_in + called.travel * scale[:, None] * shortening,
        np.full(jacks.shape, np.nan),
        0 * pick(job.jacks.grip_length, jacks),
    )
    return (*steps, seated)
