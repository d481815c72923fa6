"""How a value is shown in a sentence: `{measured:elongation}`, `{deviation:signed}`, `{count:wire/wires}`.

| after the colon | the value is shown |
| --- | --- |
| a kind, such as `elongation` or `force` | in the job's unit; with `.number`, without the unit |
| `signed`, `percent`, `whole_percent`, `fine_percent`, `limit` | a fraction, in per cent |
| `quoted` | a cell's text on one line, shortened and in quotation marks |
| `date` | a day, or the two that it could be |
| `list`, `and`, `some` | a tuple: all of it, with "and" before the last, or only its first three |
| `names.PREFIX`, `either.PREFIX` | a tuple of codes, each by the entry `PREFIX.code`; as a list, or joined by "or" |
| `one/many` | a count with the right one of two words; with `?` in front, only the word |
| nothing | text as it is; a statement, or a tuple of them, in words; None as nothing |
"""

import string
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from stressfield.errors import some_of
from stressfield.findings import Statement
from stressfield.job.log import days_text
from stressfield.job.notices import Notice
from stressfield.units.display import Display, percent, signed_percent


def quoted(text: str, longest: int = 40) -> str:
    """On one line, shortened, and in quotation marks."""
    text = " ".join(text.split())
    return f'"{text if len(text) <= longest else text[: longest - 3] + "..."}"'


def _with_and(values: tuple[object, ...]) -> str:
    *leading, last = map(str, values)
    return f"{', '.join(leading)} and {last}" if leading else last


_PLAIN: dict[str, Callable[[Any], str]] = {
    "signed": signed_percent,
    "percent": percent,
    "whole_percent": lambda share: percent(share, 0),
    "fine_percent": lambda share: percent(share, 2),
    "limit": lambda share: f"{100 * share:g} %",
    "date": lambda days: days_text(days if isinstance(days, tuple) else [days]),
    "quoted": quoted,
    "list": ", ".join,
    "and": _with_and,
    "some": lambda names: some_of(names, 3),
}


@cache
def _parts(entry: str) -> tuple[tuple[str, str | None, str], ...]:
    """Each piece of plain text, with the name and the format of the value after it."""
    return tuple((text, name, way or "") for text, name, way, _ in string.Formatter().parse(entry))


class Formatter:
    """Fills in one entry of the catalogue. Users' text is only ever a value, so braces in it mean nothing."""

    def __init__(self, show: Display, word: Callable[[Statement | Notice, Display], str], entries: Mapping[str, str]):
        self.show, self.word, self.entries = show, word, entries

    def fill_in(self, entry: str, values: Mapping[str, Any]) -> str:
        """An entry is parsed only once, because a log may have 100,000 bad cells."""
        pieces = [text + self.format_field(values[name], way) if name else text for text, name, way in _parts(entry)]
        return "".join(pieces).rstrip()

    def format_field(self, value: Any, format_spec: str) -> str:
        if not format_spec and isinstance(value, str):
            return value
        way, _, detail = format_spec.partition(".")
        if way in self.show.units:
            return self.show.number(way, value) if detail else self.show(way, value)
        if way in _PLAIN:
            return _PLAIN[way](value)
        if way in ("names", "either"):
            return (", " if way == "names" else " or ").join(self.entries[f"{detail}.{code}"] for code in value)
        if "/" in format_spec:
            word = format_spec.removeprefix("?").split("/")[value != 1]
            return word if format_spec.startswith("?") else f"{value} {word}"
        if value is None:
            return ""
        if isinstance(value, tuple):
            return " ".join(self.word(each, self.show) for each in value)
        return self.word(value, self.show) if isinstance(value, (Statement, Notice)) else format(value, format_spec)
