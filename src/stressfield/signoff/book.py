"""The file of sign-offs. Each entry holds the fingerprint of the one before it."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from stressfield.errors import JobError
from stressfield.intake.files.strict_json import parse_json
from stressfield.intake.files.text_files import decode
from stressfield.job.job import FORMAT, require_format
from stressfield.storage import alone_with, write_whole

KIND = "stressfield sign-offs"
ACCEPT, RESTRESS, REPLACE, WITHDRAW = DECISIONS = ("accept", "re-stress", "replace", "withdraw")

Entry = Mapping[str, Any]

_TEXT_OR_NONE, _NUMBER_OR_NONE = (str, type(None)), (int, float, type(None))
_FLAT = {"": (str, int, float)}
# What an entry must hold for it to be used. A list gives its items' form; the key "" stands for any other key.
_FORM = {
    "number": int,
    "by": str,
    "at": str,
    "stressfield": str,
    "rule": {"spec": str, "limits": str},
    "options": {"spec": _TEXT_OR_NONE, "tolerance": _NUMBER_OR_NONE, "logs": [str], "coefficients": (dict, type(None))},
    "files": [{"file": str, "sha256": str}],
    "tendons": [
        {
            "tendon": str,
            "member": str,
            "decision": _TEXT_OR_NONE,
            "reason": _TEXT_OR_NONE,
            "decided_by": _TEXT_OR_NONE,
            "result": {
                "verdict": str,
                "measured_mm": _NUMBER_OR_NONE,
                "deviation_pct": _NUMBER_OR_NONE,
                "": (str, *_NUMBER_OR_NONE),
            },
            "schedule": _FLAT,
            "rule": _FLAT,
            "equipment": _FLAT,
            "readings": [_FLAT],
        }
    ],
    "previous": _TEXT_OR_NONE,
    "fingerprint": str,
}


class Book(NamedTuple):
    path: Path
    entries: list[Entry]  # those that are whole
    damage: list[str]


def fingerprint(entry: Entry) -> str:
    """Of the meaning, so that an editor's line endings or spaces do not matter."""
    content = {key: value for key, value in entry.items() if key != "fingerprint"}
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def read_book(path: Path) -> Book:
    """Damage is part of the result. Only a file that cannot be opened, or is of a newer format, is an error."""
    try:
        document = parse_json(decode(path.read_bytes()))
    except FileNotFoundError:
        return Book(path, [], [])
    except OSError as error:
        raise JobError(f"{path} cannot be opened ({error.strerror}). Close any program that holds it.") from None
    except ValueError as error:
        return Book(path, [], [f"{path.name} is broken ({error})."])
    if not _fits(document, {"format": int, "kind": str, "entries": list}) or document["kind"] != KIND:
        return Book(path, [], [f"{path.name} is broken: it is not a file of sign-offs."])
    require_format(document, path.name)

    entries, damage, previous = [], [], None
    for number, entry in enumerate(document["entries"], 1):
        if not _is_an_entry(entry) or entry["fingerprint"] != fingerprint(entry):
            damage.append(f"{path.name}: entry {number} was edited after it was signed.")
        else:
            entries.append(entry)
            if (entry["previous"], entry["number"]) != (previous, number) and not damage:
                damage.append(f"{path.name}: an entry before entry {entry['number']} was removed, moved or replaced.")
        previous = entry.get("fingerprint") if isinstance(entry, dict) else None
    if (previous is None or document.get("last") != previous) and not damage:
        damage.append(f"{path.name}: its last entry was removed or replaced.")
    return Book(path, entries, damage)


@contextmanager
def book_to_sign(path: Path) -> Iterator[Book]:
    """No other signer gets it meanwhile."""
    with alone_with(path):
        book = read_book(path)
        if book.damage:
            raise JobError(
                *book.damage, "Nothing is added to it. Restore it from a copy; or move it away, and sign anew."
            )
        yield book


def append(book: Book, content: Entry) -> Entry:
    """The whole file is written beside the old one and then takes its place, so no entry is ever half there."""
    previous = book.entries[-1]["fingerprint"] if book.entries else None
    entry = {"number": len(book.entries) + 1, **content, "previous": previous}
    entry["fingerprint"] = fingerprint(entry)
    document = {"format": FORMAT, "kind": KIND, "last": entry["fingerprint"], "entries": [*book.entries, entry]}
    write_whole({book.path: f"{_laid_out(document, '')}\n".encode(errors="backslashreplace")})
    return entry


def _laid_out(value: Any, indent: str) -> str:
    """JSON for people to read: whatever holds nothing deeper stays on one line."""
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    if not any(
        isinstance(item, dict) or (isinstance(item, list) and item and isinstance(item[0], dict)) for item in items
    ):
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    inner, brackets = indent + "  ", "{}" if isinstance(value, dict) else "[]"
    keys = (
        [f"{json.dumps(key, ensure_ascii=False)}: " for key in value] if isinstance(value, dict) else [""] * len(value)
    )
    lines = ",\n".join(f"{inner}{key}{_laid_out(item, inner)}" for key, item in zip(keys, items, strict=True))
    return f"{brackets[0]}\n{lines}\n{indent}{brackets[1]}"


def _is_an_entry(value: Any) -> bool:
    """A tendon has `holds` only if its sheet says something against it."""
    return _fits(value, _FORM) and all(_fits(record.get("holds", {}), _FLAT) for record in value["tendons"])


def _fits(value: Any, form: Any) -> bool:
    if isinstance(form, list):
        return isinstance(value, list) and all(_fits(item, form[0]) for item in value)
    if not isinstance(form, dict):
        return isinstance(value, form)
    if not isinstance(value, dict):
        return False
    others = all(isinstance(item, form.get("", object)) for key, item in value.items() if key not in form or not key)
    return others and all(key in value and _fits(value[key], part) for key, part in form.items() if key)
