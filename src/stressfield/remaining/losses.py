"""From the jacking force to the force that remains."""

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, any_of, indices, known, largest_of, otherwise
from stressfield.checking.check import check
from stressfield.checking.result import CheckResult
from stressfield.checking.verdicts import FAIL, REVIEW
from stressfield.errors import JobError, NoRecordError, did_you_mean
from stressfield.findings import Findings, Outcome, assumed, say
from stressfield.job.coefficients import Coefficients
from stressfield.job.facts import fact_name, facts
from stressfield.job.job import Job
from stressfield.mechanics.ageing import DIFFUSIVITIES, HOUR, YEAR, daily_difference
from stressfield.mechanics.sections import Sections
from stressfield.prediction.long_term import BY_ACI, NEEDS, Ageing, lacking, times_to
from stressfield.prediction.model import what_is_missing
from stressfield.reduction.shortening import sections_of
from stressfield.remaining.cautions import out_of_range, state_assumptions
from stressfield.remaining.result import LOSSES, Losses
from stressfield.remaining.start import Start, start_of
from stressfield.reporting.catalogue import sentence
from stressfield.units.parsing import NotAQuantityError, parse_quantity

DEFAULT_AGE = "50 years"
_SECTION = ("section_area", "concrete_modulus")
_IN_PLACE_OF_ACI = {
    "creep": ("creep_coefficient", ("humidity", "volume_to_surface", "age_at_stressing")),
    "shrinkage": ("shrinkage_strain", ("humidity", "volume_to_surface")),
}
_NEEDS = {
    "seating": ("seating",),
    "elastic_shortening": _SECTION,
    "bending": ("inertia", "concrete_modulus", "eccentricity"),
    "temperature": ("thermal_expansion",),
}


def losses(
    job: Job,
    *,
    age: str = DEFAULT_AGE,
    method: str | None = None,
    as_designed: bool = False,
    calibration: Coefficients | None = None,
) -> Losses:
    """Each tendon's losses, `age` after stressing. One with a record starts from that, unless `as_designed`."""
    try:
        result = None if as_designed else check(job, calibration=calibration)
    except NoRecordError:
        result = None
    return losses_after(job, result, calibration, age, method)


def losses_after(
    job: Job,
    result: CheckResult | None,
    calibration: Coefficients | None,
    age: str = DEFAULT_AGE,
    method: str | None = None,
) -> Losses:
    tendons, members, seconds, method = (
        job.tendons,
        job.members,
        _seconds(age),
        _method(method or job.settings.loss_method),
    )
    shown, area = tendons.scheduled & ~tendons.free, tendons.delivered_area
    if problems := [*members.faults, *(fault.problem for fault in tendons.faults if shown[fault.index])]:
        raise JobError(*map(sentence, problems))
    start = start_of(job, result, calibration, shown)
    jacking = start.jacking / area
    if not known(jacking).any():
        raise JobError("The losses need each tendon's jack_force and strand_area, and no tendon has both.")
    parts: dict[str, FloatArray] = {name: lost / area for name, lost in start.parts.items()}
    seated = jacking - np.nansum(list(parts.values()), axis=0)

    sections, ratio = (
        sections_of(job, members.has("bond", "unbonded")),
        tendons.delivered_modulus / members["concrete_modulus"],
    )
    if (transformed := members.has("section_basis", "transformed")).any():
        sections = sections.transformed(np.where(transformed & shown, area, 0.0), otherwise(ratio, 1.0))
    *stresses, of_order = _shortening(job, sections, np.where(shown, seated * area, 0.0), shown, _order(job, result))
    shortening, bowing = (ratio * each for each in stresses)
    initial = seated - (0.0 if method == "ce-414" else otherwise(shortening, 0.0))
    ageing = Ageing(job, sections, initial, shown)
    with_time = ageing.losses(method, seconds)
    parts |= {"elastic_shortening": shortening} if method != "cpci" else {}
    parts |= {name: values[-1] for name, values in with_time.items()}
    parts |= _if_given(job, sections, ratio)
    parts = {name: np.where(known(jacking), parts[name], np.nan) for name in LOSSES if name in parts}

    lost = np.nansum(list(with_time.values()), axis=0)
    final = jacking - np.nansum(list(parts.values()), axis=0)
    coarser = (
        np.nansum(list(ageing.losses(method, seconds, 4).values()), axis=0) if method == "time-step" else lost * np.nan
    )
    if (final <= 0).any():
        raise JobError(
            f"Tendon {tendons.name[np.argmax(final <= 0)]} would lose all its force. "
            "Check its member's values and their units."
        )
    stated = Findings.none(len(tendons)).plus(start.assumptions, [of_order], state_assumptions(job, method))
    warnings = out_of_range(ageing, method, seconds, final)
    if result:
        flagged = (result.verdict == FAIL) | (result.verdict == REVIEW)
        warnings[say("losses.record_does_not_pass")] = flagged
    return Losses(
        job=job,
        method=method,
        age=seconds,
        shown=shown,
        recorded=start.recorded,
        jacking=jacking,
        parts=parts,
        bowing=bowing
        if parts.get("elastic_shortening") is not None and "elastic_shortening" not in with_time
        else np.nan * bowing,
        daily_swing=_daily_swing(job),
        needs=_needs(job, method, start, parts, shown),
        jacking_along=start.jacking_along,
        seated_along=start.seated_along,
        times=times_to(seconds),
        history=final + lost[-1] - lost if len(lost) > 1 else lost[:0],
        step_error=float(np.fmax.reduce(np.abs(lost[-1] - coarser[-1])[shown])),
        assumptions={text: on & shown for text, on in stated.assumptions.items() if (on & shown).any()},
        warnings={text: on & shown for text, on in warnings.items() if (on & shown).any()},
    )


def _seconds(age: str) -> float:
    try:
        typed = parse_quantity(str(age))
    except NotAQuantityError:
        typed = None
    if not (typed and typed.unit and typed.unit.dimension == "duration" and HOUR <= typed.si <= 200 * YEAR):
        raise JobError(f'"{age}" is not an age from 1 hour to 200 years. Write it like "30 d" or "50 years".')
    return typed.si


def _method(typed: str) -> str:
    if name := fact_name("loss_methods", typed):
        return name
    methods = facts("loss_methods")
    raise JobError(f'There is no method "{typed}".{did_you_mean(typed, methods)} The methods are {", ".join(methods)}.')


def _order(job: Job, result: CheckResult | None) -> FloatArray:
    """The dates on record outrank the order that was planned. What is not yet pulled comes last."""
    if result is None:
        return job.tendons.order
    runs, count = result.case.reduction.pulls.runs, len(job.tendons)
    day = largest_of(runs.tendon, job.log.date[runs.last_row, 0], count)
    undated = any_of(job.members.group, result.case.judged & np.isnan(day), job.members.group.max() + 1)
    return job.tendons.order + np.where(undated[job.members.group], 0.0, 1e7 * otherwise(day, 1e6))


def _shortening(
    job: Job, sections: Sections, force: FloatArray, shown: BoolArray, order: FloatArray
) -> tuple[FloatArray, FloatArray, Outcome]:
    """The concrete's stress that comes after each tendon is anchored, and the part of it from bending."""
    members = job.members
    weight, count = otherwise(members["self_weight_moment"], 0.0), np.maximum(sections.in_member(1.0 * shown), 1.0)
    in_turn = (sections.in_member(1.0 * (np.isnan(order) & shown)) == 0) & ~members.pretensioned
    is_average = ~in_turn & ~members.pretensioned & members.given("section_area") & (count > 1)
    share = np.where(members.pretensioned, 1.0, (count - 1) / (2 * count))

    def stress(of: Sections) -> FloatArray:
        return np.where(in_turn, of.from_later(force, weight, otherwise(order, 0.0)), share * of.stress(force, weight))

    whole = stress(sections)
    return whole, whole - stress(sections.without_bending()), assumed("losses.average_shortening", is_average)


def _if_given(job: Job, sections: Sections, ratio: FloatArray) -> dict[str, FloatArray]:
    """The losses that only some jobs have."""
    members, parts = job.members, {}
    if (loaded := members.given("dead_load_moment")).any():
        gain = ratio * sections.bending(0.0, members["dead_load_moment"]) + 0 * (
            job.tendons.eccentricity + members["inertia"]
        )
        parts["bending"] = np.where(loaded, -gain, 0.0)
    if (warmer := members.given("temperature_difference")).any():
        per_degree = job.tendons.delivered_modulus * members["thermal_expansion"]
        parts["temperature"] = np.where(warmer, per_degree * members["temperature_difference"], 0.0)
    return parts


def _daily_swing(job: Job) -> FloatArray:
    members = job.members
    difference = np.max(
        [daily_difference(job.tendons.depth, members["thickness"], each) for each in DIFFUSIVITIES], axis=0
    )
    return job.tendons.delivered_modulus * members["thermal_expansion"] * members["temperature_swing"] * difference


def _needs(
    job: Job, method: str, start: Start, parts: dict[str, FloatArray], shown: BoolArray
) -> dict[int, dict[str, list[str]]]:
    needs: dict[int, dict[str, list[str]]] = {}
    for name, values in parts.items():
        for at in indices(np.isnan(values) & shown):
            columns = lacking(job, at, (*{**_NEEDS, **NEEDS.get(method, {})}.get(name, ()), "jack_force"))
            if name in _IN_PLACE_OF_ACI and job.members.given(_IN_PLACE_OF_ACI[name][0])[at] and method in BY_ACI:
                columns = [each for each in columns if each not in _IN_PLACE_OF_ACI[name][1]]
            if name in ("friction", "seating") and not start.model.has_shape[at]:
                columns += what_is_missing(job.tendons, start.model, at)
            elif np.isnan(job.tendons.stiffness[at]):
                columns += lacking(job, at, ("strand_area", "modulus"))
            needs.setdefault(at, {})[name] = [each for each in columns if each] or [
                "the force of every tendon in its member"
            ]
    return needs
