"""A template: all that is needed to read a form without a guess. A mapping is one that says only part of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from stressfield.intake.structure.frame import Frame, Role, Series, name_key
from stressfield.intake.structure.headers import Path
from stressfield.intake.template.formula import Formula
from stressfield.intake.template.meaning import Meaning
from stressfield.patterns import deferred

Key = tuple[Role, str]

SHEET_NAME = "(sheet name)"  # stands for the sheet's or file's name, as if that were a field
NOT_A_TABLE = "none"  # the kind of a table that is left out
_BY_PLACE = deferred(r"column[a-z]{1,2}|row\d+")


@dataclass(frozen=True)
class Template:
    """Names are kept as they were written, and compared by `name_key`."""

    entries: Mapping[tuple[Role, str], Meaning] = field(default_factory=dict)
    formulas: Mapping[str, Formula] = field(default_factory=dict)  # by the name of what each works out
    kind: str = ""  # of table
    language: str = ""
    decimal: str = ""
    date_order: str = ""
    header_rows: tuple[int, ...] = ()  # the first and the last, from 1
    direction: str = ""
    skip_rows: tuple[str, ...] = ()  # the first text of each
    skip_cells: tuple[str, ...] = ()  # cells that are known not to matter, by their text
    is_confirmed: bool = False  # a person accepted it as a whole
    from_job: str = ""  # where it was confirmed, if that is another job
    is_written: bool = False  # it stands in one of the user's own files
    is_ours: bool = False  # one of our own tables
    is_paired: bool = False  # for a friction test that is read by its pairs of loads

    @cached_property
    def by_key(self) -> Mapping[Key, Meaning]:
        """Its entries, by `Series.key`."""
        return {(role, name_key(name)): meaning for (role, name), meaning in self.entries.items()}

    @cached_property
    def column_keys(self) -> dict[str, Meaning]:
        """Its entries for the table's own columns."""
        return {name: meaning for (role, name), meaning in self.by_key.items() if role is Role.COLUMN}

    def meaning_of(self, series: Series) -> Meaning:
        """For a template that was made for this frame, and so has all of its names."""
        return self.by_key.get(series.key, Meaning())

    def meanings_for(self, series: Sequence[Series]) -> dict[Key, Meaning]:
        """What it says of each series. A column may be named by the lower or the upper rows of its heading."""
        found = {each.key: self.by_key[each.key] for each in series if each.key in self.by_key}
        for each in series:
            for name in _names_of(each) if each.key not in found else ():
                key = (each.role, name)
                if key in self.by_key and (key not in found or name == name_key(each.heading)):
                    found[each.key] = self.by_key[key]
                    break
        return found

    def fits(self, series: Sequence[Series]) -> bool:
        """Whether the frame has every column that it uses.

        One from another job, or one that leaves its table out, is trusted only on the very same headings.
        """
        columns = [each for each in series if each.role is Role.COLUMN]
        wanted = self.column_keys
        if self.is_confirmed and not wanted:
            needed_keys = (key for key, meaning in self.by_key.items() if meaning.is_used or self.kind == NOT_A_TABLE)
            used = {key for key in needed_keys if key[1] != name_key(SHEET_NAME)}
            own = {each.key for each in series if each.name != SHEET_NAME}
            return not columns and bool(used) and (used == own if self.kind == NOT_A_TABLE else used <= own)
        keys = {each.key[1] for each in columns}
        needs_the_same = self.from_job or self.kind == NOT_A_TABLE
        if needs_the_same and not all(map(_BY_PLACE.fullmatch, keys ^ wanted.keys())):
            return False
        present = keys | {name for each in columns for name in _names_of(each)}
        needed = {name for name, meaning in wanted.items() if meaning.is_used} or wanted.keys()
        return needed <= present

    def fits_row(self, texts: Sequence[str]) -> bool:
        """Whether one row of a sheet has the headings that it uses, and so is a header."""
        wanted = self.column_keys
        needed = {name for name, meaning in wanted.items() if meaning.is_used} or wanted.keys()
        named = {name for name in needed if not _BY_PLACE.fullmatch(name)}
        return bool(named) and len(needed) <= len(texts) and named <= set(map(name_key, texts))


def _names_of(series: Series) -> list[str]:
    """Every run of the path's parts, the longest first."""
    path: Path = series.path
    runs = (path[start : start + size] for size in range(len(path), 0, -1) for start in range(len(path) - size + 1))
    return [name_key(" ".join(run)) for run in runs]


def template_for(templates: Sequence[Template], frame: Frame) -> Template | None:
    """Of those that fit, the one that names the most columns; the last of equals.

    A confirmed template gives way to a mapping in the user's own files that says something else.
    """
    series = frame.series
    fitting = [each for each in reversed(templates) if each.is_paired == frame.is_paired and each.fits(series)]
    best = max(fitting, key=lambda each: len(each.column_keys.keys() & {one.key[1] for one in series}), default=None)
    written = max((each for each in fitting if each.is_written), key=lambda each: len(each.column_keys), default=None)
    if best and written and best.is_confirmed and not best.is_written:
        return _laid_over(written, best, series)
    return best


def _laid_over(written: Template, confirmed: Template, series: Sequence[Series]) -> Template:
    own, theirs = written.meanings_for(series), confirmed.meanings_for(series)
    changed = {key: meaning for key, meaning in own.items() if theirs.get(key) != meaning}
    return replace(
        confirmed,
        entries={**theirs, **changed},
        decimal=written.decimal or confirmed.decimal,
        date_order=written.date_order or confirmed.date_order,
    )
