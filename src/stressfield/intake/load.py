"""A folder, a workbook or one table to a job."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np

from stressfield.arrays import BoolArray, TextArray, number_names
from stressfield.errors import JobError, NoRecordError, plain_errors, some_of
from stressfield.intake.assembly import read_tables
from stressfield.intake.building.jacks import read_jacks
from stressfield.intake.building.members import read_members
from stressfield.intake.building.profiles import read_profiles
from stressfield.intake.building.records import read_log, read_tests, tendon_names
from stressfield.intake.building.schedule import read_schedule
from stressfield.intake.building.table import Table
from stressfield.intake.building.traces import condense_traces
from stressfield.intake.discovery import Discovery
from stressfield.intake.problems import Problems
from stressfield.intake.settings import FILE, JobFile, read_job_file
from stressfield.job.job import Job
from stressfield.units.display import UNIT_SYSTEMS, Display
from stressfield.units.parsing import Quantity

# Where to look for the unit that each kind of value was recorded in.
_RECORDED_IN = {
    "elongation": (
        ("log", "elongation"),
        ("log", "reading"),
        ("tendons", "design_elongation"),
        ("tests", "elongation"),
    ),
    "force": (("tendons", "jack_force"), ("log", "force"), ("jacks", "force")),
    "pressure": (("log", "pressure"), ("jacks", "pressure"), ("tests", "p1")),
    "length": (("tendons", "length"), ("profiles", "length"), ("profiles", "x")),
    "modulus": (("tendons", "modulus"),),
    "strength": (("log", "concrete_strength"),),
}


@plain_errors()
def load_job(path: str | os.PathLike[str], logs: Iterable[str | os.PathLike[str]] = ()) -> Job:
    """Read a job: a folder, a workbook, or one table that is both schedule and log.

    `logs` are read together with the job's own. Raises JobError, with every problem found, if the job
    cannot be run; a bad cell only marks its own tendon.
    """
    path = Path(path)
    if path.name == FILE and path.is_file():
        path = path.parent
    problems = Problems()
    folder = path if path.is_dir() else path.parent
    job_file = read_job_file(folder / FILE, path.resolve().name, problems)
    found = Discovery(folder, job_file.forms, problems)
    found.take_job(path)
    extra_logs = tuple(map(Path, [logs] if isinstance(logs, str | os.PathLike) else logs))
    for each in extra_logs:
        found.take_log(each)
    found.note_idle_mappings()
    tables, copied = read_tables(found.sheets, job_file.conventions, problems)
    if not (len(tables["tendons"]) or problems.fatal):
        raise NoRecordError(
            f"{path}: no tendons were found. A job needs a schedule or a log. `stressfield read FILE` shows how a "
            "file is understood, and `stressfield new DIR` writes an example.",
            *(f"Not read: {unread}" for unread in problems.unread),
        )
    if problems.fatal:
        raise JobError(*problems.fatal, *(fault.message for table in tables.values() for fault in table.faults))

    schedule_names, log_names = _names(tables, copied, problems)
    names, owner = number_names([*schedule_names, *log_names])
    in_schedule, in_log = owner[: len(schedule_names)], owner[len(schedule_names) :]
    profiles = read_profiles(tables["profiles"])
    tendons = read_schedule(tables["tendons"], in_schedule, names, copied, job_file, tables["coils"], profiles)
    members, tendons = read_members(tables["members"], tendons, problems)
    log, traces = condense_traces(read_log(tables["log"], in_log))
    return Job(
        path=path.resolve(),
        extra_logs=tuple(each.resolve() for each in extra_logs),
        settings=job_file.settings,
        tendons=tendons,
        members=members,
        elevations=profiles.elevations,
        jacks=read_jacks(tables["jacks"], {each.grid.label for each in found.sheets if each.kind == "jacks"}),
        log=log,
        tests=read_tests(tables["tests"], {name: at for at, name in enumerate(names) if tendons.scheduled[at]}),
        display=_display(job_file, tables),
        files=(*job_file.files, *found.files.values()),
        read_as=(*problems.read_as, *traces),
        unread=tuple(problems.unread),
        unread_files=tuple(problems.unread_files),
    )


def _names(tables: Mapping[str, Table], copied: BoolArray, problems: Problems) -> list[TextArray]:
    """The tendon of each row of the schedule and of the log. Girders may each have their own tendon 1."""
    both = [tables["tendons"], tables["log"]]
    names = [tendon_names(table) for table in both]
    members = [
        table.filled_down("member", own) if table.given("member").any() else table["member"]
        for table, own in zip(both, names, strict=True)
    ]
    has_member = ~copied & (members[0] != "")
    pairs = set(zip(names[0][has_member], members[0][has_member], strict=True))
    shared = [name for name, count in Counter(name for name, _ in pairs).items() if count > 1]
    if shared:
        problems.read_as.append(
            f"Tendons of different members share a name ({some_of(sorted(shared))}), so each gets its member's."
        )
        for own, member in zip(names, members, strict=True):
            renamed = np.isin(own, shared) & (member != "")
            own[renamed] = member[renamed] + "/" + own[renamed]
    return names


def _display(job_file: JobFile, tables: Mapping[str, Table]) -> Display:
    if job_file.settings.units in UNIT_SYSTEMS:
        return Display.of(job_file.settings.units)
    shared: Sequence[Mapping[str, object]] = [
        {column: setting.value for column, setting in section.items()}
        for section in (*job_file.systems.values(), job_file.defaults)
    ]
    recorded = {}
    for kind, places in _RECORDED_IN.items():
        units = [tables[table].commonest_unit(column) for table, column in places]
        units += [
            value.unit
            for _, column in places
            for section in shared
            if isinstance(value := section.get(column), Quantity)
        ]
        dimension = Display.of("SI").units[kind].dimension
        if unit := next((unit for unit in units if unit and unit.dimension == dimension), None):
            recorded[kind] = unit
    return Display.as_recorded(recorded)
