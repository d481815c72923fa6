"""How a check was asked for, kept with a sign-off so that it can be made again in the same way."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import asdict
from math import nan
from pathlib import Path
from typing import Any

from stressfield.arrays import indices
from stressfield.checking.check import check
from stressfield.checking.result import CheckResult
from stressfield.errors import JobError
from stressfield.intake.calibration_file import load_calibration
from stressfield.intake.load import load_job
from stressfield.job.coefficients import ASSUMABLE, PARAMETERS, Coefficients, SystemCoefficients
from stressfield.job.job import Job
from stressfield.signoff.changes import Change

Options = Mapping[str, Any]


def options_of(result: CheckResult) -> Options:
    job, calibration = result.case.job, result.calibration
    return {
        "spec": result.spec,
        "tolerance": result.tolerance,
        "logs": [_from_job(job, path) for path in job.extra_logs],
        "coefficients": calibration
        and {
            "source": calibration.source,
            "file": calibration.file and _from_job(job, calibration.file),
            "friction_tests": {} if calibration.file else friction_test_fingerprints(job),
            "systems": {name: _stored(system) for name, system in calibration.by_system.items()},
        },
    }


def check_again(job: Job, options: Options) -> CheckResult:
    """A fit is not made again, since tomorrow's seatings would move it; its friction tests are compared instead."""
    logs = tuple(path for name in options["logs"] if (path := (_folder(job) / name).resolve()).exists())
    job = job if logs == job.extra_logs else load_job(job.path, logs)
    stored, calibration = options["coefficients"], None
    if stored and stored.get("file") and (file := _folder(job) / str(stored["file"])).exists():
        calibration = load_calibration(file)
    elif stored:
        calibration = _restored(stored)
    return _check(job, options, calibration)


def check_as_signed(job: Job, options: Options) -> CheckResult:
    """With the coefficients that the sign-off holds, whatever their file holds now."""
    stored = options["coefficients"]
    return _check(job, options, _restored(stored) if stored else None)


def has_signed_coefficients(result: CheckResult, options: Options) -> bool:
    """Whether a check used the coefficients that the sign-off holds, or none as it did."""
    systems = result.calibration.by_system if result.calibration else {}
    signed = (options["coefficients"] or {}).get("systems", {})
    return bool({name: _stored(system) for name, system in systems.items()} == signed)


def lost_calibration(job: Job, options: Options) -> list[Change]:
    """The saved calibration that signed coefficients came from, if it has gone."""
    file = (options["coefficients"] or {}).get("file")
    if file and not (_folder(job) / str(file)).exists():
        return [Change("calibration", "file", str(file), None)]
    return []


def changed_friction_tests(job: Job, options: Options) -> list[Change]:
    """The cycles that signed coefficients were fitted to, where they are no longer as they were."""
    signed = (options["coefficients"] or {}).get("friction_tests")
    if not (signed and isinstance(signed, dict)):
        return []
    now = friction_test_fingerprints(job)
    cycles = [name for name, mark in signed.items() if now.get(name) != mark]
    return [Change("friction tests", cycle, "as signed", "changed" if cycle in now else None) for cycle in cycles]


def _check(job: Job, options: Options, calibration: Coefficients | None) -> CheckResult:
    if calibration and not calibration.by_system.keys() & set(job.tendons.system):
        calibration = None
    return check(job, spec=options["spec"], tolerance=options["tolerance"], calibration=calibration)


def _folder(job: Job) -> Path:
    return job.path if job.path.is_dir() else job.path.parent


def _from_job(job: Job, path: Path) -> str:
    """So that the job can be moved."""
    try:
        return Path(os.path.relpath(path, _folder(job))).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def _stored(system: SystemCoefficients) -> dict[str, Any]:
    """In SI."""
    values = {**asdict(system), "fitted_to_elongations_of": list(system.fitted_to_elongations_of)}
    for key in ("assumed", "standing_apart"):  # left out if empty, as the first release stored it
        if not values[key]:
            del values[key]
    return {key: value.item() if hasattr(value, "item") else value for key, value in values.items() if value == value}


def _restored(stored: Options) -> Coefficients:
    try:
        systems = {
            name: SystemCoefficients(
                **{key: float(values.get(key, nan)) for key in (*PARAMETERS, "jack_loss")},
                c_holds_ram=bool(values["c_holds_ram"]),
                ram_efficiency=float(values.get("ram_efficiency", nan)),
                fitted_to_elongations_of=tuple(values["fitted_to_elongations_of"]),
                limits={key: float(values["limits"][key]) for key in values["limits"]},
                standing_apart={str(name): float(length) for name, length in values.get("standing_apart", {}).items()},
                assumed={key: float(values["assumed"][key]) for key in ASSUMABLE if key in values.get("assumed", ())},
            )
            for name, values in stored["systems"].items()
        }
        return Coefficients(systems, str(stored["source"]))
    except (KeyError, TypeError, ValueError, AttributeError):
        raise JobError("The coefficients in the sign-off cannot be read. Restore its file from a copy.") from None


def friction_test_fingerprints(job: Job) -> dict[str, str]:
    """One for each cycle of the friction tests."""
    tests, cycles = job.tests, dict[str, list[str]]()
    for row in indices(tests.tendon >= 0):
        numbers = (
            tests.active[row],
            *tests.value[row],
            tests.elongation[row],
            tests.excluded[row],
            *tests.is_cell[row],
        )
        name = f"{job.tendons.name[tests.tendon[row]]}, cycle {tests.cycle[row] or 1}"
        cycles.setdefault(name, []).extend([*(f"{float(each):.7g}" for each in numbers), *tests.jack[row]])
        cycles[name] += [tests.anchorage[row]] if tests.anchorage[row] else []
    return {name: hashlib.sha256(" ".join(parts).encode()).hexdigest()[:16] for name, parts in cycles.items()}
