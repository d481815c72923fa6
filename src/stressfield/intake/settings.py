"""job.toml: the job's settings, and the properties that tendons share."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from stressfield.errors import JobError, did_you_mean
from stressfield.findings import say
from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.files.opening import read_bytes
from stressfield.intake.files.text_files import decode, find_encoding
from stressfield.intake.schema.specs import ColumnSpec, Kind, choice, either, number
from stressfield.intake.schema.tables import TENDON_FIELDS, TEXT
from stressfield.intake.template.storing import read_templates
from stressfield.intake.template.template import Template
from stressfield.intake.values.cells import BadValueError, read_choice, read_number
from stressfield.intake.values.columns import Conventions
from stressfield.intake.values.dates import DAY_FIRST, MONTH_FIRST
from stressfield.job.facts import facts
from stressfield.job.job import Settings, require_format
from stressfield.job.rules import CONTRACT_BAND, DEFAULT_SPEC, build_rule
from stressfield.job.source import InputFile
from stressfield.reporting.catalogue import sentence
from stressfield.units.display import UNIT_SYSTEMS
from stressfield.units.parsing import Quantity

FILE = "job.toml"

_TOLERANCE = number("a tolerance", "7 %", "share", 0.005, 0.5)
_STRESS_LIMIT = number("a share of the tensile strength", "80 %", "share", 0.4, 1)
_STEP = number("a share of the jacking force", "20 %", "share", 0.02, 1)
_CONTRACT = {
    **dict.fromkeys(CONTRACT_BAND, _TOLERANCE),
    "tolerance_at_least": number("an allowance", "6 mm", "length", 0, 0.025, 0.002, 0.013),
    "group_tolerance": _TOLERANCE,
    "group_basis": choice("sum", "mean"),
    "force_tolerance": _TOLERANCE,
    "end_difference": either(
        "a difference between the ends", "10 %", number("", "", "share", 0.005, 0.9), number("", "", "length", 0.001, 1)
    ),
    "jacking_stress_limit": _STRESS_LIMIT,
    "seated_stress_limit": _STRESS_LIMIT,
}
_SETTINGS = {
    "name": TEXT,
    "spec": TEXT,
    "units": choice(*UNIT_SYSTEMS, "as recorded"),
    "calibration_valid": number("a period", "6 months", "duration", 86400, 3.2e8, 7e6, 6.4e7),
    "coefficients_approved_by": TEXT,
    "assumptions_approved_by": TEXT,
    "loss_method": choice(*facts("loss_methods")),
    "liftoff_tolerance": _TOLERANCE,
    "strand_tolerance": _TOLERANCE,
    "decimal": TEXT,
    "encoding": TEXT,
    "date_order": choice(DAY_FIRST, MONTH_FIRST),
    **_CONTRACT,
}
_STRUCTURE = ("format", "steps", "defaults", "systems", "forms")


class Setting(NamedTuple):
    value: Quantity | str
    where: str

    @property
    def plain(self) -> float | str:
        return self.value.si if isinstance(self.value, Quantity) else self.value


Properties = Mapping[str, Setting]


@dataclass(frozen=True)
class JobFile:
    settings: Settings
    files: tuple[InputFile, ...]
    forms: Sequence[Template]
    errors: Sequence[str]  # all that is wrong in it
    encoding: str | None = None
    conventions: Conventions = field(default_factory=Conventions)
    defaults: Properties = field(default_factory=dict)
    systems: Mapping[str, Properties] = field(default_factory=dict)


def read_toml(path: Path, label: str) -> tuple[dict[str, Any], InputFile]:
    data = read_bytes(path, label)
    try:
        document = tomllib.loads(decode(data))
    except (ValueError, RecursionError) as error:
        raise JobError(f'{label}: {error}. A value with a unit needs quotation marks: seating = "6 mm".') from None
    require_format(document, label)
    return document, InputFile.of(label, data)


def read_job_file(path: Path, default_name: str) -> JobFile:
    """A job needs no such file. What is wrong in one is returned, so that it is reported with the rest."""
    try:
        document, file = read_toml(path, FILE) if path.exists() else ({}, None)
    except JobError as error:
        return JobFile(Settings(name=default_name), (), [], error.problems)
    return _JobFileReader(document).read(default_name, (file,) if file else ())


class _JobFileReader:
    def __init__(self, document: Mapping[str, Any]) -> None:
        self.document, self.errors = document, list[str]()

    def read(self, default_name: str, files: tuple[InputFile, ...]) -> JobFile:
        document = self.document
        decimal = document.get("decimal")
        if decimal not in (None, ".", ","):
            self.errors.append(f'{FILE}: decimal must be "." or ",".')
        top = self._values({key: value for key, value in document.items() if key not in _STRUCTURE}, _SETTINGS, FILE)
        settings = Settings(**{"name": default_name, **self._chosen(top)})
        conventions = Conventions(
            decimal if decimal in (".", ",") else None, str(top["date_order"].value) if "date_order" in top else None
        )
        listed = self._section(document, "systems", "[systems.NAME]")
        templates, encoding = self._templates(), self._encoding(top)
        defaults = self._properties(document, "defaults", "[defaults]")
        systems = {name: self._properties(listed, name, f"[systems.{name}]") for name in listed}
        return JobFile(settings, files, templates, self.errors, encoding, conventions, defaults, systems)

    def _chosen(self, top: Properties) -> dict[str, Any]:
        chosen: dict[str, Any] = {key: top[key].plain for key in Settings.__annotations__ if key in top}
        chosen |= {"calibration_valid": top["calibration_valid"].value} if "calibration_valid" in top else {}
        chosen["contract"] = {key: top[key].plain for key in _CONTRACT if key in top}
        if "end_difference" in top and _is_a_length(top["end_difference"].value):
            chosen["contract"]["end_difference_length"] = chosen["contract"].pop("end_difference")
        if "steps" in self.document:
            chosen["steps"] = self._steps(self.document["steps"])
        try:
            build_rule(chosen.get("spec", DEFAULT_SPEC), {})
        except JobError as error:
            self.errors.append(f"{FILE}, spec: {error}")
        return chosen

    def _templates(self) -> list[Template]:
        try:
            return read_templates(self.document.get("forms", []), FILE)
        except JobError as error:
            self.errors += error.problems
            return []

    def _encoding(self, top: Properties) -> str | None:
        encoding = find_encoding(str(top["encoding"].value)) if "encoding" in top else None
        if "encoding" in top and encoding is None:
            typed = top["encoding"]
            self.errors.append(sentence(say("bad_cell.not_a_code_page", typed.where, text=str(typed.value))))
        return encoding

    def _values(self, entries: Mapping[str, Any], fields: Mapping[str, ColumnSpec], place: str) -> Properties:
        values = {}
        for key, value in entries.items():
            where = f"{place}, {key}"
            if key not in fields:
                self.errors.append(f"{where}: there is no such setting.{_hint(key, fields)}")
            elif key == "stages" and isinstance(value, list):
                values[key] = Setting(", ".join(map(str, value)), where)
            elif isinstance(value, dict | list):
                self.errors.append(f"{where}: give one value, not a list or a table.")
            elif text := str(value).strip():
                try:
                    typed = StoredNumber(text) if type(value) is float else text
                    values[key] = Setting(_value(typed, fields[key], value), where)
                except BadValueError as error:
                    self.errors.append(sentence(error.at(where, text)))
        return values

    def _section(self, parent: Mapping[str, Any], key: str, heading: str) -> dict[str, Any]:
        section = parent.get(key, {})
        if not isinstance(section, dict):
            self.errors.append(f"{FILE}, {key}: this must be a heading, {heading}, with its values below it.")
            return {}
        return section

    def _properties(self, parent: Mapping[str, Any], key: str, heading: str) -> Properties:
        return self._values(self._section(parent, key, heading), TENDON_FIELDS, f"{FILE}, {heading}")

    def _steps(self, listed: object) -> tuple[float, ...]:
        try:
            if isinstance(listed, list):
                return tuple(sorted({1.0, *(read_number(str(step), _STEP).si for step in listed)}))
        except BadValueError:
            pass
        self.errors.append(f'{FILE}, steps: write shares of the jacking force, like steps = ["20 %", "60 %", "100 %"].')
        return (1.0,)


def _value(text: str, field: ColumnSpec, typed: object) -> Quantity | str:
    if field.kind is Kind.NUMBER:
        return read_number(text, field, decimal=None if "," in text else ".")
    if field.kind is Kind.CHOICE:
        return read_choice(text, field)
    if isinstance(typed, bool | float):
        raise BadValueError(say("bad_cell.not_a_name"))
    return text


def _is_a_length(value: Quantity | str) -> bool:
    return isinstance(value, Quantity) and value.unit is not None and value.unit.dimension == "length"


def _hint(key: str, fields: Mapping[str, ColumnSpec]) -> str:
    if key in TENDON_FIELDS:
        return " Move it under [defaults] or a [systems.NAME]."
    if key in _SETTINGS or key in _STRUCTURE:
        return " Move it to the top of the file, above the first [heading]."
    return did_you_mean(key, fields) or " Remove it."
