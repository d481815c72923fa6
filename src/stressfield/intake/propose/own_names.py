"""Our own column names, which make a table a built-in template."""

import re
from functools import lru_cache
from typing import NamedTuple

from stressfield.intake.files.grid import Grid
from stressfield.intake.schema.tables import TABLES
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.words.headings import heading_words, is_unit
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.names import squashed
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit, plain

SEARCH_ROWS = 100

_OWN_NAMES = {squashed(name): name for table in TABLES.values() for name in table.fields}
_KEYS = {table.key for table in TABLES.values()}
# In plain words these could be either of two things, so only our own spelling settles them.
_ONLY_AS_SPELLED = frozenset(
    {"jack_force", "design_elongation", "gauge", "seating", "strand", "order", "depth", "form", "bond", "x", "y", "z"}
    | {"worked_elongation", "anchorage", "equipment"}
)
_NAME_AND_UNIT = deferred(r"([^\[(]*?)\s*(?:[\[(](.*)[\])])?")


class OwnName(NamedTuple):
    """A heading that is one of our names. It `is_exact` if it is spelled as we spell it."""

    meaning: Meaning
    is_exact: bool


@lru_cache(maxsize=8192)
def own_name(heading: str) -> OwnName | None:
    """From `length [m]`, `Length (ft)` or `length_m`."""
    text = " ".join(plain(heading[:200]).split())
    parts = _NAME_AND_UNIT.fullmatch(text)
    if not parts or re.search(r"\d\s*%", text):
        return None
    name, unit = parts[1], (parts[2] or "").strip(" -")
    last_word = re.fullmatch(r"(.+)[ _](\S+)", name)
    if squashed(name) not in _OWN_NAMES and not unit and last_word and is_unit(last_word[2]):
        name, unit = last_word[1], last_word[2]
    column = {"μ": "mu"}.get(squashed(name)) or _OWN_NAMES.get(squashed(name))
    if column is None or (column in _ONLY_AS_SPELLED and name != column and (len(column) > 1 or not unit)):
        return None
    if unit and not find_unit(unit):
        words = heading_words(unit, Vocabulary())
        if name != column or words.concepts or words.mark:
            return None
    return OwnName(Meaning(column, unit), name == column)


def own_header(grid: Grid, kind: str) -> tuple[int, int] | None:
    """The first and last row of a header that is mostly in our own spelling. A row of units may be its last."""
    for row, cells in enumerate(grid.rows[:SEARCH_ROWS]):
        headings = [cell.strip() for cell in cells if cell.strip()]
        names = [found for heading in headings if (found := own_name(heading))]
        columns = {each.meaning.column for each in names}
        exact = sum(each.is_exact for each in names)
        is_ours = exact == len(headings) or (exact > 1 and 2 * len(names) >= len(headings))
        is_ours |= kind not in ("", "log", "tendons") and len(names) == len(headings)
        has_key = bool(columns & _KEYS) or {"pressure", "force"} <= columns or "reading" in columns
        if (
            headings
            and is_ours
            and has_key
            and (len(columns) > 1 or kind)
            and not any(":" in each for each in headings)
        ):
            return row, row + _is_units_row(grid, row + 1)
    return None


def _is_units_row(grid: Grid, row: int) -> bool:
    cells = [cell.strip("[]() ") for cell in grid.rows[row]] if row < len(grid.rows) else []
    filled = [cell for cell in cells if cell not in ("", "-")]
    return bool(filled) and cells[0] in ("", "-") and all(map(find_unit, filled))
