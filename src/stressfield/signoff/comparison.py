"""Whether the inputs that one entry signed are the job's inputs now."""

from functools import cached_property
from typing import NamedTuple

from stressfield.checking.result import CheckResult
from stressfield.checking.verdicts import NOT_STRESSED
from stressfield.errors import JobError
from stressfield.findings import Statement
from stressfield.intake.settings import FILE as JOB_FILE
from stressfield.signoff.book import Entry
from stressfield.signoff.changes import Change, Snapshot, input_changes
from stressfield.signoff.keys import PROFILE, RULE, SECTION, basis_of, began_after
from stressfield.signoff.options import (
    changed_friction_tests,
    check_as_signed,
    friction_test_fingerprints,
    has_signed_coefficients,
    lost_calibration,
)
from stressfield.signoff.signed_files import SignedFiles, table_file
from stressfield.signoff.snapshot import Snapshots
from stressfield.version import __version__

_MEASURED = ("reading_mm", "elongation_mm")
# For a basis: the table that holds it, and the schedule's columns that also bear on it.
_GIVEN_IN = {
    PROFILE: ("profiles", ("profile",)),
    SECTION: ("members", ("member", "duct", "eccentricity", "end_eccentricity")),
}


class Present(NamedTuple):
    """A signed tendon as it is now, under the options that it was signed with."""

    snapshot: Snapshot
    changes: list[Change]  # of its inputs
    findings: tuple[Statement, ...]


class Reading:
    """One check of a job, with its tendons by name."""

    def __init__(self, result: CheckResult) -> None:
        self.result, self.job = result, result.case.job
        self.snapshots = Snapshots(result)
        self.places = {name: index for index, name in enumerate(self.job.tendons.name)}


class Comparison:
    """One entry against the job. A difference is a change only if the user made it, and not this version."""

    def __init__(self, entry: Entry, now: Reading) -> None:
        self._entry, self._now = entry, now
        self.files = SignedFiles(entry, now.job)

    def present(self, name: str, record: Snapshot) -> Present | None:
        """None if the tendon's record has gone."""
        if name not in self._now.places:
            return None
        tendon = self._now.places[name]
        snapshot = self._now.snapshots.of(tendon, record)
        changes = self._input_changes(record, snapshot)
        was_fitted = any(key.startswith("fitted ") for key in record["equipment"])
        if was_fitted or self._now.result.case.model.fitted[tendon]:
            changes += self._evidence
        if changes:
            ours = self._differences_in_signed_files(record)
            changes = [change for change in changes if change not in ours]
        changes = changes or self._unrecorded_changes(record, snapshot)
        if changes and snapshot["result"]["verdict"] == NOT_STRESSED and not snapshot["readings"]:
            return None
        return Present(snapshot, changes, self._now.result.case.findings.of_tendon.get(tendon, ()))

    def _input_changes(self, record: Snapshot, snapshot: Snapshot) -> list[Change]:
        return [
            change
            for change in input_changes(record, snapshot, self._entry["stressfield"])
            if not self._has_same_basis(basis_of(change.where, change.key), record, snapshot)
        ]

    def _differences_in_signed_files(self, record: Snapshot) -> list[Change]:
        """What this version reads or works out differently from the very bytes that were signed."""
        reading = self._signed_reading
        name = self.name_in_signed_files(record) or record["tendon"]
        if reading is None or name not in reading.places:
            return []
        found = self._input_changes(record, reading.snapshots.of(reading.places[name], record))
        if self.files.all_recovered:
            return found
        # Without an edited file, values go missing or fall back to defaults. Only what is read in addition is ours.
        return [change for change in found if change.old is None and change.is_in_a_row]

    def _unrecorded_changes(self, record: Snapshot, snapshot: Snapshot) -> list[Change]:
        """What was added since to values that the signing version could not record. The signed bytes still show it."""
        if self._entry["stressfield"] == __version__ or self.files.unchanged or not self.files.all_recovered:
            return []
        reading, name = self._signed_reading, self.name_in_signed_files(record)
        if reading is None or name is None:
            return []
        then = reading.snapshots.of(reading.places[name], record)
        return [
            change
            for change in input_changes(then, snapshot, __version__)
            if began_after(self._entry["stressfield"], "readings" if change.is_in_a_row else change.where, change.key)
        ]

    @cached_property
    def _signed_reading(self) -> Reading | None:
        """The signed files as this version reads them. None if they are no longer to be had."""
        options = self._entry["options"]
        if self.files.unchanged and has_signed_coefficients(self._now.result, options):
            return self._now
        job = self._now.job if self.files.unchanged else self.files.read_as_signed()
        try:
            return Reading(check_as_signed(job, options)) if job else None
        except JobError:
            return None

    @cached_property
    def _evidence(self) -> list[Change]:
        """What has changed behind fitted coefficients."""
        options = self._entry["options"]
        found = changed_friction_tests(self._now.job, options)
        if found and self.files.all_recovered and self._signed_reading:
            ours = changed_friction_tests(self._signed_reading.job, options)
            # Two different readings of a cycle both show as "changed", so they are compared with each other too.
            then, now = (friction_test_fingerprints(each.job) for each in (self._signed_reading, self._now))
            found = [change for change in found if change not in ours or then.get(change.key) != now.get(change.key)]
        return found + lost_calibration(self._now.job, options)

    def name_in_signed_files(self, record: Snapshot) -> str | None:
        """This version may find other members in the same files, and a member's name can be part of a tendon's."""
        reading = self._signed_reading if self.files.all_recovered else None
        if reading is None:
            return None
        if record["tendon"] in reading.places:
            return str(record["tendon"])
        own_name = record["tendon"].removeprefix(f"{record['member']}/")
        members, taken = reading.job.tendons.member, {other["tendon"] for other in self._entry["tendons"]}
        fitting = [
            name
            for name, tendon in reading.places.items()
            if name.removeprefix(f"{members[tendon]}/") == own_name
            and name not in taken
            and _measurements(reading.snapshots.of(tendon)) == _measurements(record)
        ]
        return fitting[0] if len(fitting) == 1 else None

    def _has_same_basis(self, basis: str | None, record: Snapshot, snapshot: Snapshot) -> bool:
        """Whether all that the user gave for a worked-out value is as it was signed."""
        if basis is None or basis not in snapshot["basis"]:
            return False
        if basis == RULE and self.files.has_unchanged(JOB_FILE):
            return True
        if isinstance(record.get("basis"), dict):
            return bool(record["basis"].get(basis) == snapshot["basis"][basis])
        return basis != RULE and self._has_same_design_files(basis, record)

    def _has_same_design_files(self, basis: str, record: Snapshot) -> bool:
        """The first release recorded no basis, so every file that can hold a part of it must be unchanged."""
        job, (table, columns) = self._now.job, _GIVEN_IN[basis]
        schedule, own_table = table_file(job, "tendons", "schedule"), table_file(job, table)
        tendon = self._now.places.get(record["tendon"])
        if schedule is None or own_table is None or tendon is None:
            return False
        if basis == PROFILE and not any(key.startswith("angle_to_") for key in record["schedule"]):
            return False
        # A log can fill the schedule's gaps.
        origins = [job.tendons.origins[column] for column in columns]
        sheets = [origin.cells.where(origin.row[tendon]) for origin in origins if origin.row[tendon] >= 0]
        if not all(sheet.startswith(f"{schedule.label},") for sheet in sheets):
            return False
        return all(map(self.files.has_unchanged, (JOB_FILE, schedule.label, own_table.label)))


def _measurements(snapshot: Snapshot) -> list[str]:
    return sorted(str(row[key]) for row in snapshot["readings"] for key in _MEASURED if key in row)
