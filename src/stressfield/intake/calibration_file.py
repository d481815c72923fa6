"""A saved calibration back to coefficients."""

import os
from math import nan
from pathlib import Path
from typing import Any

from stressfield.errors import JobError
from stressfield.intake.files.opening import read_bytes
from stressfield.intake.files.strict_json import parse_json
from stressfield.intake.files.text_files import decode
from stressfield.job.coefficients import (
    AS_MEASURED,
    C_PARTS,
    C_USES,
    PARAMETERS,
    READING,
    SAVED_KIND,
    TYPICAL,
    Coefficients,
    SystemCoefficients,
)
from stressfield.job.job import require_format


def load_calibration(path: str | os.PathLike[str]) -> Coefficients:
    """Read a file that `stressfield calibrate --save` wrote, for `check` and `predict`."""
    label = str(path)
    text = decode(read_bytes(Path(path), label))
    try:
        document = parse_json(text)
    except ValueError as error:
        raise _not_ours(label, str(error)) from None
    if not isinstance(document, dict):
        raise _not_ours(label, "it has no keys")
    require_format(document, label)
    if document.get("kind") != SAVED_KIND:
        raise _not_ours(label, f'"kind" is not "{SAVED_KIND}"')
    try:
        systems = {system["system"] or "": _system(system, label) for system in document["systems"]}
        source = f'{Path(path).name}, fitted on {document["date"]} to the job "{document["job"]}"'
    except KeyError as error:
        raise _not_ours(label, f"{error} is missing or not known") from None
    except (TypeError, AttributeError):
        raise _not_ours(label, "a value is of the wrong kind") from None
    return Coefficients(systems, source, file=Path(path).resolve())


def _not_ours(label: str, why: str) -> JobError:
    return JobError(f"{label}: this is not a whole saved calibration ({why}). Write it again with calibrate --save.")


def _system(saved: dict[str, Any], label: str) -> SystemCoefficients:
    values, limits = {}, {}
    for name, parameter in PARAMETERS.items():
        entry = saved["parameters"][parameter.key]
        given = {"fitted": True, "fixed": True, "not determined": False}[entry["status"]]
        values[name] = entry["value"] / parameter.per_si if given else nan
        if entry.get("limit") is not None:
            limits[name] = min(max(entry["limit"] / parameter.per_si, parameter.low), parameter.high)
        if given and not parameter.low <= values[name] <= parameter.high:
            raise JobError(f"{label}: {parameter.key} = {entry['value']} cannot be meant. Save the calibration again.")
    efficiency, tendons = saved["ram_efficiency"], saved["production_tendons"]
    has_right_kinds = isinstance(tendons, list) and isinstance(saved["system"], str | None)
    if not (efficiency is None or 0.5 <= efficiency <= 1) or not has_right_kinds:
        raise TypeError
    assumed = {"c": 1.0 * saved["assumed_c"]["value"]} if saved.get("assumed_c") else {}
    if at_design := saved["parameters"]["mu"].get("at_design_wobble"):
        values["mu"], assumed["wobble"] = at_design["value"], 1.0 * at_design["wobble_per_m"]
        values["wobble"] = assumed["wobble"]
        if not all(PARAMETERS[name].low <= values[name] <= PARAMETERS[name].high for name in ("mu", "wobble")):
            raise JobError(f"{label}: at_design_wobble cannot be meant. Save the calibration again.")
    assumed |= {READING: 1.0} if saved.get("questions") else {}
    apart = [each for each in saved.get("tested_tendons", ()) if each.get("stands_apart")]
    assumed |= {TYPICAL: 1.0} if any(each["in_fit"] for each in apart) else {}
    c_use = saved.get("c_in_production", AS_MEASURED)
    if c_use not in C_USES:
        raise TypeError
    return SystemCoefficients(
        **values,
        assumed=assumed,
        standing_apart={str(each["tendon"]): 1.0 * each["length_m"] for each in apart},
        c_holds_ram={text: holds for holds, text in C_PARTS.items()}[saved["c_holds"]],
        ram_efficiency=efficiency or nan,
        limits=limits,
        fitted_to_elongations_of=tuple(map(str, tendons)),
    ).with_c_used(c_use)
