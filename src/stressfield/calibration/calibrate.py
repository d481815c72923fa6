"""Back-calculate each system's coefficients."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

import numpy as np
from threadpoolctl import threadpool_limits

from stressfield.calibration.comparison import compare
from stressfield.calibration.estimates import FIXED, Estimate, read_fixes
from stressfield.calibration.friction import fit_friction
from stressfield.calibration.production import Production, choose_tendons
from stressfield.calibration.recommendation import recommend
from stressfield.calibration.result import Calibration, SystemCalibration, as_coefficients
from stressfield.calibration.slip import measure_slips
from stressfield.errors import JobError
from stressfield.job.coefficients import METHODS, PARAMETERS
from stressfield.job.job import Job
from stressfield.reduction.pulls import reduce_log
from stressfield.reduction.transmission import measure_transmissions
from stressfield.reporting.catalogue import sentence


def calibrate(
    job: Job,
    *,
    fix: Mapping[str, float | str] | None = None,
    method: str = "joint",
    production: bool | Collection[str] = False,
    progress: Callable[[Sequence[str]], Iterable[str]] = iter,
) -> Calibration:
    """Fit μ, K, c and E to each system's friction tests, and the seating slip to its seated rows.

    `fix` holds values that are known, as text with a unit or as numbers in SI. `production` adds the
    logged elongations as evidence: of every tendon, or of the tendons and members named. `progress` wraps
    the list of systems, as a progress bar does.
    """
    fixed, chosen, tendons = read_fixes(fix or {}), choose_tendons(job, production), job.tendons
    if method not in METHODS:
        raise JobError(f'There is no method "{method}". The methods are {" and ".join(METHODS)}.')
    if method == "bergfelt" and chosen.any():
        raise JobError("Bergfelt's steps use friction tests only. For production elongations, use --method joint.")
    if job.tests.errors or job.tests.faults:
        raise JobError(*job.tests.errors, *(sentence(fault.problem) for fault in job.tests.faults))

    reduction, transmissions = reduce_log(job), measure_transmissions(job)
    tested_system = tendons.system[job.tests.tendon]
    systems, problems = [], list[str]()
    for name in progress(list(dict.fromkeys(tendons.system[tendons.scheduled]))):
        try:
            stressed = Production.of(job, reduction, name, chosen)
            with threadpool_limits(1):  # on matrices this small, threads take three times as long
                friction = fit_friction(
                    np.flatnonzero((tested_system == name) & (job.tests.tendon >= 0)),
                    stressed,
                    transmissions,
                    fixed,
                    method,
                )
        except JobError as error:
            problems += error.problems
            continue
        slips = measure_slips(job, reduction, name)
        if friction.has_data or len(slips.ends) or slips.without_recovery:
            seating = Estimate(FIXED, fixed["seating"]) if "seating" in fixed else slips.estimate()
            estimates = {key: {**friction.estimates, "seating": seating}[key] for key in PARAMETERS}
            comparison = compare(job, reduction, name, as_coefficients(estimates, friction))
            systems.append(
                SystemCalibration(name, estimates, friction, slips, comparison, recommend(friction, comparison))
            )
    if problems:
        raise JobError(*problems)
    if not systems:
        raise JobError(
            "There is nothing to calibrate from. Put friction tests in tests.csv or in tests/. Production "
            "elongations can be used, as weaker evidence, with --production; their tendons need shapes.",
            *(f"Not read: {unread}" for unread in job.unread),
        )
    by_system = {system.system: as_coefficients(system.estimates, system.friction) for system in systems}
    return Calibration(by_system, "this job's own calibration", job, method, tuple(systems))
