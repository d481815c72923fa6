"""Each tendon's properties: from its own row, else from its system, else from the defaults."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stressfield.arrays import BoolArray, IntArray, TextArray, any_of
from stressfield.findings import Statement, say
from stressfield.intake.building.table import Table
from stressfield.intake.schema.tables import MEASUREMENTS, TENDON_FIELDS
from stressfield.intake.settings import JobFile, Setting
from stressfield.job.names import squashed
from stressfield.job.source import Fault
from stressfield.job.tendons import Origin

OWN_ROW, SYSTEM, DEFAULTS, NOT_GIVEN = range(4)
# A log beside a schedule knows these better than job.toml does. Of the design, it only fills gaps.
_AS_DONE = ("member", "coil", "jack", "order", "actual_strand_area", "actual_modulus")
_OF_THE_SHEET = ("elongation_basis", "elongation_from", "elongation_includes_jack")
# Where it contradicts the design in these by more than this share, the wrong thing may have been built or aimed at.
_MUST_AGREE = {
    "strands": 0.0,
    "design_from": 0.0,
    "length": 0.1,
    **dict.fromkeys(("design_elongation", "jack_force", "jack_force_b"), 0.02),
    **dict.fromkeys(("actual_strand_area", "actual_modulus"), 0.02),
    **dict.fromkeys(("strand_area", "modulus"), 0.06),  # a log may give the mill's figure under these names
    **dict.fromkeys(("seating", "dead_end_seating"), 0.1),  # 1/4 in for 6 mm
}
_TAILS = 3.0  # m: either sheet may give the cut length, with a tail for the jack at each end
_SAME_WORD = ("design_basis", "design_includes_jack", "running_totals")
# A log's own limits apply beside the schedule's, so the stricter counts: the higher (1) or the lower (-1).
_STRICTER = {"required_strength": 1, "min_elongation": 1, "max_elongation": -1, "site_tolerance": -1}
_MAY_BE_UNKNOWN, _UNKNOWN = "design_includes_jack", "unknown"  # any yes or no outranks it
_NUMBER, _LEADING_ZEROS = re.compile(r"\d+"), re.compile(r"(?<!\d)0+(?=\d)")


class Properties:
    """Columns being filled in. `level` says how near the tendon each value was given; nearer wins."""

    def __init__(
        self, table: Table, owner: IntArray, copied: BoolArray, count: int, job_file: JobFile, has_coils: bool
    ) -> None:
        """Rows that are `copied` stand on a log beside a schedule: they only fill its gaps."""
        self.count, self._copied, self._has_coils = count, copied, has_coils
        self._job_file, self._copied_or_none = job_file, np.append(copied, False)
        self._members = {_LEADING_ZEROS.sub("", squashed(name)) for name in set(table["member"][~copied])}
        self.values: dict[str, NDArray[Any]] = {}
        self.level: dict[str, IntArray] = {}
        self.origins: dict[str, Origin] = {}
        self.faults = [Fault(int(owner[fault.index]), fault.column, fault.problem) for fault in table.faults]
        for column in TENDON_FIELDS:
            self._from_rows(table, owner, column)

        everyone = np.ones(count, dtype=bool)
        if "system" in job_file.defaults:
            self._from_job_file("system", everyone, job_file.defaults["system"], DEFAULTS)
        for name, members in [(name, self["system"] == name) for name in job_file.systems]:
            for column, setting in job_file.systems[name].items():
                self._from_job_file(column, members, setting, SYSTEM)
        for column, setting in job_file.defaults.items():
            self._from_job_file(column, everyone, setting, DEFAULTS)
        unknown = any_of(owner, table[_MAY_BE_UNKNOWN] == _UNKNOWN, count)
        unknown |= self.in_job_file(_MAY_BE_UNKNOWN) == _UNKNOWN
        self.offer(_MAY_BE_UNKNOWN, unknown, _UNKNOWN, DEFAULTS, "")

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self.values[column]

    def given(self, column: str) -> BoolArray:
        return self.level[column] < NOT_GIVEN

    def where(self, tendon: int, column: str) -> str:
        return self.origins[column].where(tendon, column)

    def from_a_log(self, column: str, tendons: int | slice = slice(None)) -> BoolArray:
        """Whether the value stands on a log beside a schedule."""
        return self._copied_or_none[self.origins[column].row[tendons]]

    def in_job_file(self, column: str) -> TextArray:
        """The word that job.toml gives each tendon, whatever its rows say."""
        default = self._job_file.defaults.get(column)
        words = np.full(self.count, default.plain if default else "", dtype=object)
        for name, system in self._job_file.systems.items():
            if column in system:
                words[self["system"] == name] = system[column].plain
        return words

    def offer(
        self,
        column: str,
        tendons: BoolArray,
        value: NDArray[Any] | float | str,
        level: IntArray | int,
        where: TextArray | str,
    ) -> None:
        """Take the value for those tendons that have none from as near."""
        taken = tendons & (level < self.level[column])
        origin = self.origins[column]
        for array, new in (
            (self[column], value),
            (self.level[column], level),
            (origin.elsewhere, where),
            (origin.row, -1),
        ):
            array[taken] = new[taken] if isinstance(new, np.ndarray) else new

    def withdraw(self, column: str, tendons: BoolArray) -> None:
        self[column][tendons] = "" if self[column].dtype == object else np.nan
        self.level[column][tendons] = NOT_GIVEN

    def refuse(self, tendon: int, column: str, key: str, /, *other_cells: str, **values: object) -> None:
        """Record a fault at the place where the tendon's value was given."""
        self.faults.append(Fault(int(tendon), column, say(key, self.where(tendon, column), *other_cells, **values)))

    def _from_job_file(self, column: str, tendons: BoolArray, setting: Setting, level: int) -> None:
        if column == _MAY_BE_UNKNOWN and setting.plain == _UNKNOWN:
            return
        if column not in (*_AS_DONE, *_OF_THE_SHEET):
            on_a_log = tendons & self.from_a_log(column)
            if column in _STRICTER:
                on_a_log &= _STRICTER[column] * (self[column] - float(setting.plain)) <= 0
            logged = np.flatnonzero(on_a_log)
            for tendon in logged[self._contradicts(column, self[column][logged], setting.plain)]:
                self.refuse(tendon, column, "bad_cell.disagrees_with_job_file", setting.where, advice=_advice(column))
            self.level[column][on_a_log] = NOT_GIVEN
        self.offer(column, tendons, setting.plain, level, setting.where)

    def _from_rows(self, table: Table, owner: IntArray, column: str) -> None:
        """A tendon may have several rows, as when its schedule is also its log. They must agree."""
        cells = table[column]
        rows = np.flatnonzero(table.given(column))
        if column == _MAY_BE_UNKNOWN:
            rows = rows[cells[rows] != _UNKNOWN]
        first = np.full(self.count, len(table), dtype=np.intp)
        np.minimum.at(first, owner[rows], rows)
        if column in _STRICTER:
            for row in rows[self._copied[rows]]:
                if _STRICTER[column] * (cells[row] - cells[first[owner[row]]]) > 0:
                    first[owner[row]] = row
        blank: Any = "" if cells.dtype == object else np.nan
        values = self.values[column] = np.append(cells, np.array([blank], dtype=cells.dtype))[first]
        first[first == len(table)] = -1
        self.level[column] = np.where(first < 0, NOT_GIVEN, OWN_ROW)
        self.origins[column] = Origin(table.cells, first, np.full(self.count, "", dtype=object))

        typed, kept = cells[rows], values[owner[rows]]
        differs = typed != kept if cells.dtype == object else ~np.isclose(typed, kept, rtol=1e-9, atol=0)
        between_logs = self._copied[first[owner[rows]]] & (column not in (*_MUST_AGREE, *_STRICTER))
        doubtful = differs & (self._copied[rows] | self._copied[first[owner[rows]]]) & ~between_logs
        differs[doubtful] = self._contradicts(column, typed[doubtful], kept[doubtful])
        if column in _OF_THE_SHEET:  # each row of a log has its own basis
            is_a_log = np.array([bool(sheet.columns.keys() & MEASUREMENTS) for sheet in table.cells.sheets], dtype=bool)
            differs &= ~is_a_log[table.cells.sheet[rows]]
            self._doubt_borrowed_basis(table, owner, column, first, is_a_log)
        # The two ends of a tendon have their own jacks.
        for row in rows[differs] if column != "jack" else ():
            other_cell = self.where(owner[row], column)
            problem = table.problem(row, column, "bad_cell.disagrees", other_cell, advice=_advice(column))
            self.faults.append(Fault(int(owner[row]), column, problem))

    def _doubt_borrowed_basis(
        self, table: Table, owner: IntArray, column: str, first: IntArray, is_a_log: BoolArray
    ) -> None:
        """What one log's headings say of the basis need not hold for the tendon's pulls in another log."""
        sheet = table.cells.sheet
        is_in_headings = np.array([column not in each.columns for each in table.cells.sheets], dtype=bool)
        source = first[owner]
        borrows = (source >= 0) & is_a_log[sheet] & ~table.given(column) & (sheet != sheet[source])
        for row in np.flatnonzero(borrows & is_in_headings[sheet[source]]).tolist():
            cells = table.cells.where(row), table.cells.where(source[row])
            problem = say("bad_cell.basis_only_in_another_log", *cells, column=column)
            self.faults.append(Fault(int(owner[row]), column, problem))

    def _contradicts(self, column: str, logged: NDArray[Any], designed: Any) -> BoolArray:
        if column in _MUST_AGREE:
            times = np.round(logged / designed).clip(1) if column == "strand_area" else 1  # it may be all the strands'
            tails = _TAILS if column == "length" else 0.0
            return np.abs(logged / times - designed) > np.maximum(_MUST_AGREE[column] * designed, tails)
        if column in _SAME_WORD:
            return np.asarray(logged != designed)
        if column not in ("system", "member", "coil") or (column == "coil" and not self._has_coils):
            return np.zeros(len(logged), dtype=bool)
        pairs = zip(logged, np.broadcast_to(designed, len(logged)), strict=True)
        return np.array(
            [self._names_another(column, squashed(name), squashed(meant)) for name, meant in pairs], dtype=bool
        )

    def _names_another(self, column: str, name: str, meant: str) -> bool:
        """A sheet may spell a member in its own way, so only another's name counts, or G2 for G1."""
        name, meant = (_LEADING_ZEROS.sub("", each) if column == "member" else each for each in (name, meant))
        is_numbered_alike = _NUMBER.sub("0", name) == _NUMBER.sub("0", meant)
        return name != meant and (column != "member" or name in self._members or is_numbered_alike)


def _advice(column: str) -> Statement | None:
    """A seating that disagrees with the design's may be the one that was measured."""
    return say("advice.measured_seating") if column == "seating" else None
