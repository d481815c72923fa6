"""A whole job."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from stressfield.arrays import BoolArray, known, largest_of, otherwise
from stressfield.errors import JobError
from stressfield.job.jacks import Jacks
from stressfield.job.log import FrictionTests, Log
from stressfield.job.members import Members
from stressfield.job.notices import Hold, Question
from stressfield.job.rules import DEFAULT_SPEC
from stressfield.job.source import InputFile
from stressfield.job.strands import STRAND_FORCE, settle_strands
from stressfield.job.tendons import Tendons
from stressfield.mechanics.geometry import Piece
from stressfield.units.display import Display
from stressfield.units.parsing import Quantity, parse_quantity

FORMAT = 1


@dataclass(frozen=True)
class Settings:
    name: str = ""
    spec: str = DEFAULT_SPEC
    contract: Mapping[str, Any] = field(default_factory=dict)
    units: str = "as recorded"
    calibration_valid: Quantity = field(default_factory=lambda: parse_quantity("6 months"))
    coefficients_approved_by: str = ""
    assumptions_approved_by: str = ""
    loss_method: str = "time-step"
    liftoff_tolerance: float = 0.05
    strand_tolerance: float | None = None  # the tendon's own band, if none
    steps: tuple[float, ...] = (0.2, 0.4, 0.6, 0.8, 1.0)


@dataclass(frozen=True, repr=False)
class Job:
    """A schedule, its jacks, its logs and its friction tests, as `load_job` read them."""

    path: Path
    extra_logs: tuple[Path, ...]
    settings: Settings
    tendons: Tendons
    members: Members
    elevations: Mapping[str, Sequence[Piece]]  # of the profiles that are given as points
    jacks: Jacks
    log: Log
    tests: FrictionTests
    display: Display
    files: tuple[InputFile, ...]
    read_as: tuple[str, ...]  # what was understood in a way that the user should see
    unread: tuple[str, ...]  # files, sheets, rows and columns that were passed over
    unread_files: tuple[str, ...]  # those of them that may hold records
    questions: tuple[Question, ...] = ()  # about the forms, which are still open
    holds: tuple[Hold, ...] = ()  # what the sheets say against their tendons

    def __post_init__(self) -> None:
        # What the schedule's force means depends on the log, and only the whole job has both.
        object.__setattr__(self, "tendons", settle_strands(self.tendons, self.log, self.jacks))

    @cached_property
    def is_monostrand(self) -> BoolArray:
        """A single strand, by the count that is stated or by its force. It is unbonded unless its member says not."""
        tendons = self.tendons
        highest = otherwise(tendons.jack_force, largest_of(self.log.tendon, self.log.force, len(tendons)))
        is_single = np.where(known(highest), highest <= STRAND_FORCE[1], tendons.strands_stated)
        return (tendons.strands == 1) & is_single & ~self.members.has("bond", "bonded")

    def __repr__(self) -> str:
        return f"<Job {self.settings.name!r}: {len(self.tendons)} tendons, {len(self.log)} log rows>"


def require_format(document: Mapping[str, Any], label: str) -> None:
    """A file of a newer format is refused, since its keys may mean other things."""
    version = document.get("format", FORMAT)
    if type(version) is not int or version < 1:
        raise JobError(f"{label}: format = {version!r} is not a format. Write format = {FORMAT}.")
    if version > FORMAT:
        raise JobError(f"{label} is in format {version}, and this stressfield reads format {FORMAT}. Upgrade it.")
