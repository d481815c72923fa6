"""Tables of facts that ship with the program: rule sets, strands and ducts. Each entry names its source."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from math import nan
from pathlib import Path
from typing import Any

from stressfield.units.parsing import parse_quantity

Entry = Mapping[str, Any]


@cache
def facts(table: str) -> Mapping[str, Entry]:
    return tomllib.loads((Path(__file__).parent / "data" / f"{table}.toml").read_text(encoding="utf-8"))


def fact_name(table: str, typed: str) -> str | None:
    """The entry's own name, whatever the case, spaces and dashes that it was typed with."""
    wanted = _squashed(typed)
    for name, entry in facts(table).items():
        if wanted in map(_squashed, (name, *entry.get("also", ()))):
            return name
    return None


def _squashed(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower())


def published_range(column: str, ducts: Iterable[str] = ()) -> tuple[float, float]:
    """The lowest and highest `mu` or `wobble` [1/m] of those ducts, or of all in the table; NaN if it has none."""
    table = facts("ducts")
    listed = (table[name].get(column, []) for name in ducts or table.keys() - {"free"})
    values = [
        parse_quantity(str(value)).si for each in listed for value in (each if isinstance(each, list) else [each])
    ]
    return min(values, default=nan), max(values, default=nan)
