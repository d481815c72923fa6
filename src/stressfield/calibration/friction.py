"""One system's friction tests and production elongations through either method."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, indices, known
from stressfield.calibration import advice
from stressfield.calibration.anchorage import measure_anchorage
from stressfield.calibration.bergfelt import Steps
from stressfield.calibration.estimates import FITTED, FIXED, NOT_DETERMINED, Estimate, Estimates, not_determined
from stressfield.calibration.evidence import ELONGATION, GAUGE_PRECISION, PRODUCTION, gather
from stressfield.calibration.jack_loss import for_loading, reported_c
from stressfield.calibration.joint import Fit
from stressfield.calibration.obstructed import find_obstructed
from stressfield.calibration.outliers import Screening
from stressfield.calibration.plain import plain_least_squares
from stressfield.calibration.problem import MU, SHARED, WOBBLE, Problem
from stressfield.calibration.production import Production
from stressfield.calibration.response import Rig
from stressfield.calibration.result import Curves, Friction, Outlier, Region
from stressfield.calibration.search import NoConvergenceError
from stressfield.calibration.solving import at_design_wobble, solve
from stressfield.calibration.soundness import require_sound
from stressfield.calibration.tested import conduct_of, other_shapes, tested_tendons
from stressfield.calibration.unlike_steps import UnlikeSteps, find_low_steps, find_unlike_unloading
from stressfield.errors import JobError, some_of
from stressfield.findings import Statement, say
from stressfield.job.coefficients import PARAMETERS
from stressfield.job.job import Job
from stressfield.job.log import ANCHORAGE_IN
from stressfield.reduction.cycles import Cycles, read_cycles
from stressfield.reduction.transmission import Transmission
from stressfield.reporting.catalogue import sentence, sentences
from stressfield.units.display import count_of, percent

_NAMES = ("mu", "wobble", "c", "modulus")
_ROUGHEST = 0.1  # of the peak; Bergfelt's gauges scatter by 0.04
_MOST_OUTLIERS = 0.25
_RAM_SHARE_SEEN = 0.15


def fit_friction(
    rows: IntArray,
    production: Production,
    transmissions: Mapping[int, Transmission],
    fixed: Mapping[str, float],
    method: str,
) -> Friction:
    """`rows` are the friction tests' rows for the system of `production`."""
    job = production.job
    cycles = read_cycles(job, rows)
    require_sound(job, cycles)
    low_steps = find_low_steps(cycles)
    unloading = find_unlike_unloading(cycles, low_steps.readings)
    obstructed = find_obstructed(job, {tendon: own for tendon, own in transmissions.items() if tendon in cycles.tendon})
    unlike = low_steps.readings | unloading.readings | np.isin(cycles.tendon, obstructed)[cycles.groups.of_row]
    evidence, where = gather(cycles, production, unlike), _rows_of(job, cycles.row, production)
    if obstructed and evidence.marked.all():
        raise JobError(sentence(say("friction_test.all_blocked", where)))
    if evidence.marked.all():
        return Friction(_all_unknown(fixed, "it needs friction tests"))
    if len(evidence.value) == 1 and len(production.tendons):
        raise JobError(f"{where}: a single elongation cannot be checked. Use more.")
    anchorage = measure_anchorage(cycles, ~cycles.excluded)
    rig = Rig.of(job.tendons, cycles, anchorage.estimate.value if anchorage else np.nan)
    try:
        fit, screening, assumed = solve(rig, production, evidence, fixed, method)
    except NoConvergenceError:
        raise JobError(
            f"{where}: the fit does not converge. Check these rows and their tendons' shapes, or give a coefficient "
            "that you know with --fix."
        ) from None
    if disagreeing := _disagreeing(job, fit, screening):
        # A coefficient driven to an impossible value is the likelier cause, and spoils every tendon's fit.
        _require_possible({name: Estimate(FITTED, fit.unknowns[SHARED.index(name)]) for name in _NAMES}, where)
        raise JobError(*disagreeing)
    friction = _joint(job, fit, screening, transmissions)
    if method == "bergfelt":
        friction = _by_steps(job, fit, screening, friction, unlike)
    _require_possible(friction.estimates, where)
    friction = replace(friction, assumed=assumed, anchorage=anchorage, has_open_questions=bool(job.tests.questions))
    friction = _with_assumptions(job, fit, friction, fixed)
    left_out = cycles.excluded | unlike
    left_out[evidence.source[screening.outlier & (evidence.cycle >= 0)]] |= method != "bergfelt"
    notes = [*_on_the_readings(job, cycles, low_steps, unloading), *other_shapes(job, cycles)]
    notes += [say("friction_test.obstructed", names=tuple(job.tendons.name[obstructed]))] if obstructed else []
    if anchorage and fixed.get("c", 0.0) > 1 - anchorage.estimate.low:
        notes.append(say("friction_test.c_above_anchorage"))
    return replace(
        friction, conduct=conduct_of(job, cycles, left_out), notes=(*friction.notes, *sentences(notes, job.display))
    )


def _on_the_readings(job: Job, cycles: Cycles, low_steps: UnlikeSteps, unloading: UnlikeSteps) -> list[Statement]:
    span = job.tests.cells.span
    notes = [say("friction_test.copies", span(cycles.copies))] if len(cycles.copies) else []
    for key, steps in (("friction_test.low_steps", low_steps), ("friction_test.unloading", unloading)):
        if steps.readings.any():
            notes.append(say(key, span(cycles.row[steps.readings]), excess=steps.excess, level=steps.level))
    return notes


def _with_assumptions(job: Job, fit: Fit, friction: Friction, fixed: Mapping[str, float]) -> Friction:
    """With μ at the design K, the effect of an assumed c, and the system's c in place of the rig's."""
    rig, estimates, assumed = fit.problem.rig, friction.estimates, friction.assumed
    at_design = at_design_wobble(job, fit, estimates)
    answer = at_design.fit if at_design else fit
    if assumed:
        shift = answer.shift_for_more_loss(0.01)
        has_mu, has_wobble = bool(at_design) or estimates["mu"].status == FITTED, estimates["wobble"].status == FITTED
        assumed = assumed._replace(
            mu_per_loss=shift[MU] if has_mu else np.nan, wobble_per_loss=shift[WOBBLE] if has_wobble else np.nan
        )

    def with_c(found: Estimates | None) -> Estimates | None:
        return found and {**found, "c": reported_c(found["c"], rig, friction.anchorage, fixed, bool(assumed))}

    return replace(
        friction,
        estimates=with_c(estimates) or estimates,
        with_outliers=with_c(friction.with_outliers),
        without_outliers=with_c(friction.without_outliers),
        c_use=fit.problem.c_use,
        assumed=assumed,
        at_design_wobble=at_design,
        against_design=advice.against_design(job, answer),
        plain=plain_least_squares(rig, at_design.wobble if at_design else fixed.get("wobble", np.nan)),
    )


def _all_unknown(fixed: Mapping[str, float], why: str) -> dict[str, Estimate]:
    return {name: Estimate(FIXED, fixed[name]) if name in fixed else not_determined(why) for name in _NAMES}


def _rows_of(job: Job, rows: IntArray, production: Production) -> str:
    stressed = f"the logs of {some_of(job.tendons.name[production.tendons])}" if len(production.tendons) else ""
    return "; ".join(filter(None, (job.tests.cells.span(rows), stressed)))


def _disagreeing(job: Job, fit: Fit, screening: Screening) -> list[str]:
    """A cycle that no friction can explain would otherwise pass as rough readings."""
    evidence, cycles = fit.problem.evidence, fit.problem.rig.cycles
    misses = (
        np.abs(evidence.value - np.where(screening.odd_duct, screening.expected, fit.linear.predicted))
        / evidence.precision
        * GAUGE_PRECISION
    )
    problems = []
    for tendon in np.unique(cycles.tendon):
        own = (evidence.tendon == tendon) & (evidence.cycle >= 0) & ~evidence.marked
        kept = own & ~screening.stray
        too_many = screening.stray[own].sum() > max(2, _MOST_OUTLIERS * own.sum())
        if too_many or (kept.any() and np.sqrt(np.mean(misses[kept] ** 2)) > _ROUGHEST):
            problems.append(
                f"{job.tests.cells.span(cycles.row[evidence.source[own]])}: the readings on {job.tendons.name[tendon]} "
                "do not follow a loading and an unloading line. Check their order, units and jacks, "
                "or mark them in exclude."
            )
    return problems


def _impossible(estimates: Estimates) -> list[str]:
    return [
        name
        for name, estimate in estimates.items()
        if estimate.status == FITTED and not PARAMETERS[name].low <= estimate.value <= PARAMETERS[name].high
    ]


def _require_possible(estimates: Estimates, where: str) -> None:
    if names := _impossible(estimates):
        raise JobError(
            f"{where}: these readings would need a value of {' and '.join(names)} that no tendon has. Check the units "
            "of the readings, the jacks, and the tendons' shapes and steel."
        )


def _joint(job: Job, fit: Fit, screening: Screening, transmissions: Mapping[int, Transmission]) -> Friction:
    problem, estimates = fit.problem, _estimates(fit)
    evidence, rig = problem.evidence, problem.rig
    left_out = evidence.marked | screening.outlier
    listed = left_out & ~evidence.unlike
    odd = job.tendons.name[evidence.tendon[screening.odd_duct]]
    tested = [
        tendon._replace(against_system=np.nan) if tendon.tendon in odd else tendon
        for tendon in tested_tendons(job, fit, transmissions)
    ]
    friction_known = all(estimates[name].status != NOT_DETERMINED for name in advice.FRICTION)
    if not friction_known and estimates["c"].status == NOT_DETERMINED:
        tested = [tendon._replace(against_system=np.nan) for tendon in tested]
    ram_seen = known(np.array(rig.known_ram_loss)) or fit.spread_of("ram_share").error < _RAM_SHARE_SEEN
    region = Region(fit.covariance[np.ix_([MU, WOBBLE], [MU, WOBBLE])], fit.spread_of("mu").freedom)
    coefficients = problem.coefficients(fit.unknowns)
    return Friction(
        estimates=estimates,
        has_data=True,
        covers_scatter=bool(fit.covers_scatter),
        assumes_scatter=fit.assumes_scatter,
        scatter=fit.noise.scatter if any(known(np.array(tendon.against_system)) for tendon in tested) else np.nan,
        c_holds_ram=coefficients.c_holds_ram,
        ram_efficiency=coefficients.ram_efficiency if ram_seen and rig.has_gauges else np.nan,
        readings=len(np.unique(evidence.source[(evidence.cycle >= 0) & ~left_out])),
        tested=tuple(tested),
        production=tuple(job.tendons.name[problem.production.tendons]),
        outliers=_outliers(job, problem, screening, listed),
        with_outliers=_with_outliers(problem, screening.shared) if listed.any() else None,
        without_outliers=estimates if listed.any() else None,
        combinations=tuple(advice.combinations(job, fit, estimates)),
        notes=(
            *advice.first_cycles(job, fit),
            *advice.odd_ducts(tested),
            *_assumptions(fit, estimates, bool(ram_seen)),
        ),
        advice=tuple(advice.what_to_do(job, problem.production.system, fit, estimates)),
        curves=Curves(problem, fit.unknowns, ~left_out),
        region=region if estimates["mu"].status == estimates["wobble"].status == FITTED else None,
    )


def _estimates(fit: Fit) -> Estimates:
    estimates = fit.estimates()
    return {**estimates, "c": for_loading(estimates["c"], fit.problem.rig)}


def _with_outliers(problem: Problem, shared: FloatArray) -> Estimates:
    try:
        estimates = _estimates(Fit.of(problem, shared, ~problem.evidence.unlike))
    except NoConvergenceError:
        return _all_unknown(problem.fixed, "the fit does not converge")
    return _all_unknown(problem.fixed, "the fit gives impossible values") if _impossible(estimates) else estimates


def _by_steps(job: Job, fit: Fit, screening: Screening, joint: Friction, unlike: BoolArray) -> Friction:
    """The joint fit has found the outliers, but here only the user leaves any out."""
    problem, cycles = fit.problem, fit.problem.rig.cycles
    evidence = problem.evidence
    if (cycles.is_cell != cycles.is_cell[:1, :1]).any() and problem.rig.has_gauges and cycles.is_cell.any():
        raise JobError(
            f"{job.tests.cells.span(cycles.row)}: Bergfelt's steps need the same kind of sensor at both ends "
            "throughout. Use --method joint."
        )

    if (cycles.anchorage == ANCHORAGE_IN).any():
        raise JobError(sentence(say("friction_test.anchorage_by_steps", job.tests.cells.span(cycles.row))))

    def take(used: BoolArray) -> tuple[Steps, Estimates]:
        steps = Steps(
            job, problem.rig, {name: problem.fixed[name] for name in _NAMES if name in problem.fixed}, used & ~unlike
        )
        return steps, steps.take()

    steps, estimates = take(~cycles.excluded)
    doubtful = cycles.excluded | np.isin(np.arange(len(cycles.row)), evidence.source[screening.outlier])
    shared = np.array([estimates[name].value if name in estimates else np.nan for name in SHARED])
    unused = [tendon.tendon for tendon in joint.tested if tendon.tendon not in job.tendons.name[steps.tendons]]
    notes = [f"These steps do not use {some_of(unused)}; --method joint does."] if unused else []
    complete = all(estimates[name].status != NOT_DETERMINED for name in advice.FRICTION)
    return replace(
        joint,
        estimates=estimates,
        covers_scatter=False,
        assumes_scatter=False,
        scatter=np.nan,
        readings=int((~cycles.excluded & np.isin(cycles.tendon[cycles.groups.of_row], steps.tendons)).sum()),
        tested=tuple(tendon._replace(against_system=np.nan) for tendon in joint.tested if tendon.tendon not in unused),
        outliers=tuple(outlier._replace(left_out=outlier.marked) for outlier in joint.outliers),
        with_outliers=take(np.ones(len(cycles.row), dtype=bool))[1] if joint.outliers else None,
        without_outliers=take(~doubtful)[1] if joint.outliers else None,
        notes=(*notes, *advice.first_cycles(job, fit)),
        steps=tuple(steps.lines),
        curves=Curves(
            problem, problem.start(np.where(known(shared), shared, fit.unknowns[: len(SHARED)])), ~evidence.marked
        )
        if complete
        else None,
        region=Region(steps.covariance, steps.freedom)
        if estimates["mu"].status == estimates["wobble"].status == FITTED
        else None,
    )


def _outliers(job: Job, problem: Problem, screening: Screening, listed: BoolArray) -> tuple[Outlier, ...]:
    evidence, cycles, show = problem.evidence, problem.rig.cycles, job.display
    outliers = []
    for tendon in np.unique(evidence.tendon[screening.odd_duct & ~evidence.marked]):
        where = job.tests.cells.span(cycles.row[cycles.tendon[cycles.groups.of_row] == tendon])
        outliers.append(Outlier(where, job.tendons.name[tendon], "all of its readings", "like the others", False, True))
    for at in indices(listed & (evidence.marked | ~screening.odd_duct)):
        source, values = evidence.source[at], (evidence.value[at], screening.expected[at])
        if evidence.kind[at] == PRODUCTION:
            where = job.log.cells.span(np.flatnonzero(job.log.tendon == evidence.tendon[at]))
        else:
            where = job.tests.cells.where(cycles.row[source], "elongation" if evidence.kind[at] == ELONGATION else "p2")
        reading, expected = (
            f"p2/p1 = {value / cycles.force[source, 0]:.3f}" if evidence.is_force[at] else show("elongation", value)
            for value in values
        )
        outliers.append(
            Outlier(where, job.tendons.name[evidence.tendon[at]], reading, expected, bool(evidence.marked[at]), True)
        )
    return tuple(outliers)


def _assumptions(fit: Fit, estimates: Estimates, ram_seen: bool) -> list[str]:
    problem = fit.problem
    cycles, evidence, notes = problem.rig.cycles, problem.evidence, []
    if problem.rig.has_gauges and cycles.is_cell.any() and not ram_seen:
        notes.append(
            "A gauge and a load cell do not show how the jack loss is split between ram and anchorage. The intervals "
            "cover any split; a ram_area beside the jack's certificate would settle it."
        )
    if (
        estimates["modulus"].status == FITTED
        and np.isnan(cycles.grip[evidence.cycle[evidence.kind == ELONGATION], 0]).any()
    ):
        notes.append(
            "With no grip_length, no stretch in the jack is taken off the tests' elongations, so E may be low."
        )
    if len(evidence.value) and fit.solution.freedom.sum() < 1:
        notes.append(f"No reading is repeated, so each is taken to be good to {percent(GAUGE_PRECISION)} of its peak.")
    if stressed := len(problem.production.tendons):
        notes.append(
            f"The elongations of {count_of(stressed, 'production tendon')} are used. They are weak evidence, "
            "and these coefficients will not judge those tendons."
        )
    return notes
