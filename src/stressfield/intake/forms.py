"""Mappings: what the user says a form's headings mean. One serves every sheet that has those headings."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from stressfield.errors import did_you_mean
from stressfield.intake.headings import IGNORE, Meaning, mapped_meaning, meaning_of
from stressfield.intake.problems import Problems
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.values.columns import Conventions
from stressfield.intake.values.dates import DAY_FIRST, MONTH_FIRST
from stressfield.job.source import column_letters
from stressfield.storage import alone_with, write_whole
from stressfield.units.catalog import plain

FORMS_FILE = "forms.toml"
CONFIRMED_FILE = "confirmed-forms.toml"  # ours, written by the page
_CHOICES = {"decimal": (".", ","), "date_order": (DAY_FIRST, MONTH_FIRST)}
_LETTER = re.compile("column[a-z]{1,2}")
FROM_JOB = "from_job"


def form_key(heading: str) -> str:
    return "".join(plain(heading).casefold().split()).rstrip(":")


def letter_key(place: int) -> str:
    return f"column {column_letters(place)}"


def column_keys(headings: Sequence[str]) -> list[str]:
    """Each column's name in a mapping: its heading, or its letter if that is empty or the same as another's."""
    uses = Counter(map(form_key, headings))
    return [
        heading if form_key(heading) and uses[form_key(heading)] == 1 else letter_key(place)
        for place, heading in enumerate(headings)
    ]


@dataclass(frozen=True)
class Form:
    columns: Mapping[str, Meaning] = field(default_factory=dict)
    fields: Mapping[str, Meaning] = field(default_factory=dict)
    conventions: Conventions = field(default_factory=Conventions)
    from_job: str = ""  # where it was confirmed, if that is another job

    def fits(self, headings: Sequence[str]) -> bool:
        """Another job's mapping is trusted only on the very same headings."""
        keys = set(map(form_key, column_keys(headings)))
        if self.from_job and not all(map(_LETTER.fullmatch, keys ^ self.columns.keys())):
            return False
        present = {*map(form_key, headings), *keys}
        needed = {key for key, meaning in self.columns.items() if meaning.column != IGNORE} or self.columns.keys()
        return needed <= present

    def of_columns(self, headings: Sequence[str]) -> list[Meaning]:
        keys = column_keys(headings) if self.columns else headings
        return [
            self.columns.get(form_key(key)) or self.columns.get(form_key(heading)) or meaning_of(heading)
            for key, heading in zip(keys, headings, strict=True)
        ]

    def of_label(self, label: str) -> Meaning:
        return self.fields.get(form_key(label)) or meaning_of(label.rstrip(":： "))


def form_for(forms: Sequence[Form], headings: Sequence[str]) -> Form:
    """Of the mappings that fit, the one that names the most columns; the last of equals."""
    fitting = [form for form in reversed(forms) if form.fits(headings)]
    return max(fitting, key=lambda form: len(form.columns), default=Form())


def remember(mapping: str, path: Path) -> None:
    """Of two mappings for one form, the later is used."""
    problems = Problems()
    read_forms(tomllib.loads(mapping)["forms"], "The meanings chosen", problems)
    problems.stop_if_fatal()
    with alone_with(path):
        old = path.read_bytes() if path.exists() else b"# Meanings confirmed on stressfield's page.\nformat = 1\n"
        write_whole({path: old + f"\n{mapping}\n".encode()})


def read_forms(entries: object, file: str, problems: Problems) -> list[Form]:
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        problems.fatal.append(f"{file}: each mapping starts with [[forms]]. `stressfield read FILE` prints one.")
        return []
    return [_form(entry, f"{file}, form {number}", problems) for number, entry in enumerate(entries, 1)]


def _form(entry: Mapping[str, Any], where: str, problems: Problems) -> Form:
    for key, value in entry.items():
        if key in _CHOICES and value not in _CHOICES[key]:
            problems.fatal.append(f'{where}: {key} must be "{_CHOICES[key][0]}" or "{_CHOICES[key][1]}".')
        elif key not in (*_CHOICES, FROM_JOB) and not (key in ("columns", "fields") and isinstance(value, dict)):
            problems.fatal.append(
                f"{where}, {key}: a form has decimal, date_order, [forms.columns] and [forms.fields]."
            )
    columns, fields = (_meanings(entry.get(key), where, problems) for key in ("columns", "fields"))
    conventions = Conventions(*(entry.get(key) if entry.get(key) in _CHOICES[key] else None for key in _CHOICES))
    return Form(columns, fields, conventions, str(entry.get(FROM_JOB, "")))


def _meanings(entries: object, where: str, problems: Problems) -> dict[str, Meaning]:
    meanings = {}
    for heading, typed in entries.items() if isinstance(entries, dict) else ():
        if meaning := mapped_meaning(str(typed)):
            meanings[form_key(heading)] = meaning
        else:
            names = [IGNORE, *(name for spec in TABLES.values() for name in spec.fields)]
            first = str(typed).partition(" ")[0]
            problems.fatal.append(
                f'{where}, "{heading}": "{typed}" is not a meaning.{did_you_mean(first, set(names) - {first})} '
                'Write a column\'s name and its unit, like "elongation [mm]", or "ignore".'
            )
    return meanings
