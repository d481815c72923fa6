"""A folder, a workbook or one table to a job."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from stressfield.arrays import BoolArray, TextArray, number_names
from stressfield.errors import JobError, NoRecordError, plain_errors, some_of
from stressfield.findings import say
from stressfield.intake.building.assembly import assemble
from stressfield.intake.building.certificate_life import with_certificate_lives
from stressfield.intake.building.doubts import gather_doubts, questions_about_tests
from stressfield.intake.building.jacks import read_jacks
from stressfield.intake.building.members import read_members
from stressfield.intake.building.profiles import read_profiles
from stressfield.intake.building.records import read_log, read_tests, tendon_names
from stressfield.intake.building.schedule import read_schedule
from stressfield.intake.building.schedule_limits import with_schedules_values
from stressfield.intake.building.table import Table
from stressfield.intake.building.traces import condense_traces
from stressfield.intake.building.twins import twin_holds
from stressfield.intake.discovery import Discovery
from stressfield.intake.forms import read_tables
from stressfield.intake.omissions import omissions
from stressfield.intake.second_look.holds import second_look_holds
from stressfield.intake.settings import FILE, JobFile, read_job_file
from stressfield.job.job import Job
from stressfield.job.notices import Notice, Topic, notice
from stressfield.reporting.catalogue import sentence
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
    "force": (("tendons", "jack_force"), ("log", "force"), ("jacks", "force"), ("tests", "p1")),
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
    folder = path if path.is_dir() else path.parent
    job_file = read_job_file(folder / FILE, path.resolve().name)
    found = Discovery(folder, job_file)
    found.take_job(path)
    extra_logs = tuple(map(Path, [logs] if isinstance(logs, str | os.PathLike) else logs))
    for each in extra_logs:
        found.take_log(each)
    sources = read_tables(found.found, job_file.conventions)
    left_out = omissions(found.found, sources, found.written_templates)
    in_job_file = [column for section in (job_file.defaults, *job_file.systems.values()) for column in section]
    assembly, about_tests = assemble(sources, in_job_file), questions_about_tests(sources)
    notices = [each for each in (*found.notices, *left_out.notices) if each not in left_out.of_test_sheets]
    unanswered = [each.notice for each in about_tests if each.answer is None]
    test_problems = (*left_out.of_test_sheets, *unanswered)
    test_errors = tuple(dict.fromkeys(map(sentence, test_problems)))
    unread_tests = dict.fromkeys(cell.sheet for each in test_problems for cell in each.cells)
    tables = assembly.tables
    _stop_if_it_cannot_run(path, job_file, notices, tables, test_errors)

    (schedule_names, log_names), renamed = _names(tables, assembly.copied)
    names, owner = number_names([*schedule_names, *log_names])
    in_schedule, in_log = owner[: len(schedule_names)], owner[len(schedule_names) :]
    profiles = read_profiles(tables["profiles"])
    tendons = read_schedule(tables["tendons"], in_schedule, names, assembly.copied, job_file, tables["coils"], profiles)
    members, tendons, unused_members = read_members(tables["members"], tendons)
    log, traces = condense_traces(read_log(tables["log"], in_log))
    jacks_sheets = {each.frame.grid.label for each in sources if each.kind == "jacks"}
    jacks_sheets -= {each.frame.grid.label for each in sources if each.kind == "log"}
    jacks = read_jacks(tables["jacks"], jacks_sheets)
    log, by_limits = with_schedules_values(log, assembly, in_schedule, len(names))
    log = with_certificate_lives(log, assembly, in_schedule, tendons, jacks)
    questions, holds = gather_doubts(sources, assembly, in_schedule, tendons, log, path)
    notices += [*renamed, *unused_members]
    if assembly.only_tested:
        notices.append(notice(Topic.NOT_READ, "only_tested", names=some_of(assembly.only_tested)))
    files_read = {each.file.path: each.file.file for each in sources if each.extraction}
    scheduled = {name: at for at, name in enumerate(names) if tendons.scheduled[at]}
    tests = replace(read_tests(tables["tests"], scheduled), questions=about_tests, errors=test_errors)
    job = Job(
        path=path.resolve(),
        extra_logs=tuple(each.resolve() for each in extra_logs),
        settings=job_file.settings,
        tendons=tendons,
        members=members,
        elevations=profiles.elevations,
        jacks=jacks,
        log=log,
        tests=tests,
        display=_display(job_file, tables),
        files=(*job_file.files, *found.template_files.values(), *files_read.values()),
        read_as=(*_worded(notices, Topic.READ_AS), *traces),
        unread=(*_worded(notices, Topic.NOT_READ), *test_errors, *(sentence(each.problem) for each in tests.faults)),
        unread_files=(*found.unread_files, *left_out.unread_files, *unread_tests),
        questions=questions,
        holds=(*holds, *by_limits, *twin_holds(log, tendons, assembly.has_schedule)),
    )
    return replace(job, holds=(*job.holds, *second_look_holds(sources, job, job_file.conventions.date_order)))


def _worded(notices: Sequence[Notice], topic: Topic) -> tuple[str, ...]:
    return tuple(dict.fromkeys(sentence(each) for each in notices if each.topic is topic))


def _stop_if_it_cannot_run(
    path: Path, job_file: JobFile, notices: Sequence[Notice], tables: Mapping[str, Table], test_errors: Sequence[str]
) -> None:
    if errors := (*job_file.errors, *_worded(notices, Topic.ERROR)):
        raise JobError(*errors, *(sentence(fault.problem) for table in tables.values() for fault in table.faults))
    if not len(tables["tendons"]) and len(tables["tests"]):
        raise JobError(*(test_errors or [sentence(say("reading.no_shapes", path=str(path)))]))
    if not len(tables["tendons"]):
        raise NoRecordError(
            sentence(say("reading.no_tendons", path=str(path))),
            *(f"Not read: {unread}" for unread in _worded(notices, Topic.NOT_READ)),
        )


def _names(tables: Mapping[str, Table], copied: BoolArray) -> tuple[list[TextArray], list[Notice]]:
    """The tendon of each row of the schedule and of the log. Girders may each have their own tendon 1."""
    both = [tables["tendons"], tables["log"]]
    names, members = [tendon_names(table) for table in both], [table["member"] for table in both]
    has_member = ~copied & (members[0] != "")
    pairs = set(zip(names[0][has_member], members[0][has_member], strict=True))
    shared = [name for name, count in Counter(name for name, _ in pairs).items() if count > 1]
    if not shared:
        return names, []
    for own, member in zip(names, members, strict=True):
        renamed = np.isin(own, shared) & (member != "")
        own[renamed] = member[renamed] + "/" + own[renamed]
    return names, [notice(Topic.READ_AS, "shared_names", names=some_of(sorted(shared)))]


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
