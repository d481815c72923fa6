"""Saving a calibration where it harms nothing."""

from pathlib import Path

from stressfield.calibration.result import Calibration
from stressfield.errors import JobError
from stressfield.intake.building.doubts import SIGNOFF_FILE
from stressfield.intake.files.opening import TABLE_SUFFIXES
from stressfield.intake.settings import FILE
from stressfield.intake.template.storing import FORMS_FILE
from stressfield.job.coefficients import SAVED_KIND
from stressfield.reporting.documents.calibration import calibration_document
from stressfield.reporting.documents.values import to_json
from stressfield.storage import write_whole


def require_room_for_calibration(path: Path) -> None:
    if path.suffix.lower() in TABLE_SUFFIXES or path.name in (FILE, FORMS_FILE) or path.name.endswith(SIGNOFF_FILE):
        raise JobError(f"--save {path}: this name would be taken for one of a job's own files. Call it fit.json, say.")
    try:
        is_ours = not path.exists() or f'"kind": "{SAVED_KIND}"'.encode() in path.read_bytes()[:200]
    except OSError:
        is_ours = False
    if not is_ours:
        raise JobError(f"--save {path}: something else is there, and is not overwritten. Name another file.")


def save_calibration(result: Calibration, path: Path) -> None:
    write_whole({path: f"{to_json(calibration_document(result), indent=2)}\n".encode()})
