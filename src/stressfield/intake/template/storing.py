"""Templates to TOML and back."""

import json
import tomllib
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from stressfield.errors import JobError, did_you_mean
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.structure.frame import ACROSS, DOWN, Role
from stressfield.intake.template.formula import Formula, parse_formula
from stressfield.intake.template.meaning import COLUMN_NAMES, IGNORE, Meaning, parse_meaning
from stressfield.intake.template.template import NOT_A_TABLE, Template
from stressfield.intake.values.dates import DAY_FIRST, MONTH_FIRST
from stressfield.intake.words.language import language_codes
from stressfield.storage import alone_with, write_whole

FORMS_FILE = "forms.toml"
CONFIRMED_FILE = "confirmed-forms.toml"  # ours
UNDECIDED = "?"

_NEW_FILE = b"# How each form is read, as confirmed in stressfield.\nformat = 1\n"
_LISTS = ("skip_rows", "skip_cells")
_FLAGS = ("confirmed", "paired")
_SECTIONS = (*(role.value for role in Role), "formulas")


def _choices() -> dict[str, Collection[str]]:
    return {
        "kind": (*TABLES, NOT_A_TABLE),
        "language": language_codes(),
        "decimal": (".", ","),
        "date_order": (DAY_FIRST, MONTH_FIRST),
        "direction": (DOWN, ACROSS),
    }


def read_templates(entries: object, file: str) -> list[Template]:
    """The [[forms]] of a file. Raises JobError with all that is wrong in them."""
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise JobError(f"{file}: each mapping starts with [[forms]]. `stressfield read FILE` prints one.")
    errors = [error for number, entry in enumerate(entries, 1) for error in _errors(entry, f"{file}, form {number}")]
    if errors:
        raise JobError(*errors)
    return [_template(entry, is_written=not file.endswith(CONFIRMED_FILE)) for entry in entries]


def _errors(entry: Mapping[str, Any], where: str) -> list[str]:
    errors, choices = [], _choices()
    for key, value in entry.items():
        if key in choices and not (isinstance(value, str) and value in choices[key]):
            listed = [f'"{each}"' for each in choices[key]]
            errors.append(f"{where}: {key} must be {', '.join(listed[:-1])} or {listed[-1]}.")
        elif key == "header_rows" and not _are_header_rows(value):
            errors.append(f"{where}: header_rows must be the first and the last row of the header, such as [7, 8].")
        elif key in _LISTS and not (isinstance(value, list) and all(isinstance(each, str) for each in value)):
            errors.append(f'{where}: {key} must be a list of texts, such as ["Total"].')
        elif key in _SECTIONS and isinstance(value, dict):
            errors += [f'{where}, "{name}": {why}' for name, text in value.items() if (why := _why_not(key, str(text)))]
        elif key not in (*choices, *_LISTS, "header_rows", "from_job") and not (key in _FLAGS and type(value) is bool):
            errors.append(
                f"{where}, {key}: a form has no such setting. It can have {', '.join((*choices, *_LISTS))}, "
                "header_rows, [forms.columns], [forms.fields], [forms.notes] and [forms.formulas]."
            )
    return errors


def _are_header_rows(value: object) -> bool:
    is_list = isinstance(value, list) and len(value) in (1, 2) and all(type(each) is int for each in value)
    return is_list and isinstance(value, list) and 1 <= value[0] <= value[-1] < value[0] + 10


def _why_not(section: str, text: str) -> str:
    if section == "formulas":
        example = "each tendon: {Final} - {Initial}"
        return "" if parse_formula(text) else f'"{text}" is not a formula. Write it like "{example}".'
    if parse_meaning(text):
        return ""
    first = text.partition(" ")[0]
    return (
        f'"{text}" is not a meaning.{did_you_mean(first, {IGNORE, *COLUMN_NAMES} - {first})} '
        'Write a column\'s name and its unit, like "elongation [mm]", or "ignore".'
    )


def _template(entry: Mapping[str, Any], is_written: bool) -> Template:
    meanings: dict[tuple[Role, str], Meaning] = {
        (role, name): parse_meaning(str(text)) or Meaning()
        for role in Role
        for name, text in entry.get(role.value, {}).items()
    }
    formulas: dict[str, Formula] = {
        name: formula for name, text in entry.get("formulas", {}).items() if (formula := parse_formula(str(text)))
    }
    rows = entry.get("header_rows", ())
    return Template(
        meanings,
        formulas,
        **{key: entry[key] for key in _choices() if key in entry},
        header_rows=(rows[0], rows[-1]) if rows else (),
        skip_rows=tuple(entry.get("skip_rows", ())),
        skip_cells=tuple(entry.get("skip_cells", ())),
        is_confirmed=entry.get("confirmed", False),
        is_paired=entry.get("paired", False),
        from_job=str(entry.get("from_job", "")),
        is_written=is_written,
    )


def template_text(template: Template, undecided: str = UNDECIDED) -> str:
    """A meaning that is not known is written as `undecided`, or left out if that is empty."""
    lines = ["[[forms]]", *(["confirmed = true"] if template.is_confirmed else [])]
    lines += ["paired = true"] if template.is_paired else []
    lines += [f"{key} = {_quoted(value)}" for key in ("from_job", *_choices()) if (value := getattr(template, key))]
    lines += [f"header_rows = {list(template.header_rows)}"] if template.header_rows else []
    lines += [f"{key} = [{', '.join(map(_quoted, listed))}]" for key in _LISTS if (listed := getattr(template, key))]
    sections: dict[str, dict[str, str]] = {section: {} for section in _SECTIONS}
    for (role, name), meaning in template.entries.items():
        if meaning.column or undecided:
            sections[role.value][name] = meaning.spelled() if meaning.column else undecided
    sections["formulas"] = {name: formula.spelled() for name, formula in template.formulas.items()}
    for section, entries in sections.items():
        lines += [f"[forms.{section}]"] if entries else []
        lines += [f"{_quoted(name)} = {_quoted(text)}" for name, text in entries.items()]
    return "\n".join(lines)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def remember(templates: Sequence[Template], path: Path) -> int:
    """Add them to our file, where the later of two for one form is used. Returns how many were new."""
    texts = list(dict.fromkeys(template_text(each, undecided="") for each in templates))
    read_templates(tomllib.loads("\n".join(texts)).get("forms", []), "The meanings chosen")
    with alone_with(path):
        old = path.read_bytes() if path.exists() else _NEW_FILE
        added = "".join(f"\n{text}\n" for text in texts).encode(errors="replace")
        if not texts or old.endswith(added):
            return 0
        write_whole({path: old + added})
    return len(texts)
