"""What the second look finds, to the tendons that it holds."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, TextArray, any_of, indices, known, pick, smallest_of
from stressfield.intake.extract.typed_values import Observed
from stressfield.intake.forms import ReadTable
from stressfield.intake.schema.tables import DATE, LIMIT_OF
from stressfield.intake.second_look.limits import values_and_missed_limits
from stressfield.intake.second_look.loads import loads_missed
from stressfield.intake.second_look.mentions import (
    CALIBRATED,
    DRAW_IN,
    EXPIRY,
    LIFTOFF,
    STRENGTH,
    Mention,
    Side,
    mentions_of,
)
from stressfield.intake.second_look.surroundings import Sheet
from stressfield.intake.structure.frame import ACROSS, Role, Series
from stressfield.intake.template.meaning import IGNORE, Meaning
from stressfield.intake.template.template import NOT_A_TABLE, SHEET_NAME, template_for
from stressfield.intake.values.columns import Conventions, read_column
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.job import Job
from stressfield.job.log import day_after
from stressfield.job.names import squashed
from stressfield.job.notices import CellRef, Hold, Topic, notice

_MISSED = {STRENGTH: "strength_seems_low", DRAW_IN: "draw_in_seems_high", LIFTOFF: "liftoff_seems_low"}


def second_look_holds(sources: Sequence[ReadTable], job: Job, date_order: str | None) -> list[Hold]:
    """At most one of each kind for a tendon."""
    if all(map(_is_read_whole, sources)):
        return []
    by_file: dict[int, list[ReadTable]] = {}
    for source in sources:
        by_file.setdefault(id(source.file), []).append(source)
    holds: dict[tuple[int, str], Hold] = {}
    with_a_strength = _with_a_strength(sources, job)
    for tables in by_file.values():
        for hold in (
            _File(tables, job, date_order, with_a_strength).holds() if not all(map(_is_read_whole, tables)) else ()
        ):
            holds.setdefault((hold.index, hold.notice.code), hold)
    return list(holds.values())


def _with_a_strength(sources: Sequence[ReadTable], job: Job) -> BoolArray:
    """The tendons whose log has a concrete strength in a cell of its own."""
    log, sheets = job.log, {each.frame.grid.label for each in sources if STRENGTH in _columns_of(each)}
    is_there = np.array([each.label in sheets for each in log.cells.sheets], dtype=bool)[log.cells.sheet]
    return any_of(log.tendon, is_there & known(log.concrete_strength), len(job.tendons))


def _is_read_whole(table: ReadTable) -> bool:
    template = table.proposal.template
    return template.is_ours and all(
        meaning.is_used or name == SHEET_NAME for (_, name), meaning in template.entries.items()
    )


def _columns_of(table: ReadTable) -> set[str]:
    observed = table.extraction.observed if table.extraction else ()
    return {each.meaning.column for each in observed if each.column.given.any() and not _may_be_the_grade(table, each)}


def _may_be_the_grade(table: ReadTable, observed: Observed) -> bool:
    """A strength that was read from a sentence does not excuse a weak cube elsewhere."""
    is_from_a_sentence = table.proposal.template.meaning_of(observed.series).column != STRENGTH
    return observed.meaning.column == STRENGTH and is_from_a_sentence


def _cells_of(series: Series, sheet: str) -> set[CellRef]:
    places = zip(series.rows.tolist(), series.columns.tolist(), strict=True)
    return {CellRef(series.sheet or sheet, row, column) for row, column in set(places)}


def _stands_on_each_card(field: Series) -> bool:
    """A title that is written once may be for all of the sheet's cards."""
    return len(set(field.rows[field.given].tolist())) > 1


class _Names:
    """The names of a job's tendons, members or jacks, to look labels up in."""

    def __init__(self, names: TextArray) -> None:
        self._names = names

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for place, name in enumerate(self._names.tolist()):
            places.setdefault(squashed(name), []).append(place)
        return places

    def named_or_all(self, labels: list[str]) -> BoolArray:
        """Those that have one of the labels as their name, or have no name; all if no label is a name."""
        named = (set(map(squashed, labels)) - {""}) & self._places.keys()
        chosen = np.full(len(self._names), not named)
        for name in (*named, "") if named else ():
            chosen[self._places.get(name, [])] = True
        return chosen


class _File:
    """The tables of one file, in their job."""

    def __init__(self, tables: list[ReadTable], job: Job, date_order: str | None, with_a_strength: BoolArray) -> None:
        self._with_a_strength = with_a_strength
        self.tables, self.job = tables, job
        self._jacks, self._tendons, self._members = map(_Names, (job.log.jack, job.tendons.name, job.tendons.member))
        self.date_order = date_order or next(filter(None, (each.proposal.template.date_order for each in tables)), None)
        wanted = [each for each in tables if not (each.kind == NOT_A_TABLE and each.proposal.template.is_written)]
        self.sheets = {
            each.frame.grid.label: Sheet(each.frame.grid, Vocabulary(each.proposal.template.language or "en"))
            for each in wanted
        }

    def holds(self) -> Iterator[Hold]:
        """A check that the first reading made is not made again."""
        yield from self._holds_for_loads()
        unchecked = {subject: tendons for subject in _MISSED if (tendons := self._is_unchecked(subject)).any()}
        mentions = self._mentions({*unchecked, EXPIRY, CALIBRATED})
        if not mentions:
            return
        mentions = [each for each in mentions if each.cell not in self._settled_cells]
        for subject in unchecked:
            for value, missed in values_and_missed_limits([each for each in mentions if each.subject == subject]):
                yield from self._holds_for_a_number(value, missed, unchecked[subject])
        for limit in (each for each in mentions if each.subject == STRENGTH and each.side is Side.LIMIT):
            yield from self._holds_for_a_strength(limit) if "required_strength" not in self._columns_read else ()
        yield from self._holds_for_dates([each for each in mentions if each.subject in (EXPIRY, CALIBRATED)])

    def _mentions(self, subjects: set[str]) -> list[Mention]:
        """The middle of a long sheet is looked at only if its numbers have something to be compared with."""
        found = [each for sheet in self.sheets.values() for each in mentions_of(sheet, subjects)]
        numbers = [each for each in found if each.subject in _MISSED]
        has_a_limit = any(each.side is not Side.VALUE or each.subject not in self._columns_read for each in numbers)
        if not has_a_limit or all(sheet.is_whole for sheet in self.sheets.values()):
            return found
        self.sheets = {label: Sheet(each.grid, each.vocabulary, is_whole=True) for label, each in self.sheets.items()}
        return self._mentions(subjects)

    def _is_unchecked(self, subject: str) -> BoolArray:
        """The tendons for which the file did not give both a value and a limit, and that are not yet held for it."""
        has_a_value = self._with_a_strength | (subject != STRENGTH)
        is_found_weak = self._reached < self.job.tendons.required_strength
        return ~(has_a_value & self._compares(subject)) & ~(is_found_weak & (subject == STRENGTH))

    @cached_property
    def _reached(self) -> FloatArray:
        """Each tendon's lowest concrete strength on the log."""
        return smallest_of(self.job.log.tendon, self.job.log.concrete_strength, len(self.job.tendons))

    def _compares(self, subject: str) -> bool:
        """Whether one table has the value, and that table or a schedule has its limit."""
        scheduled = any(LIMIT_OF[subject] in _columns_of(each) for each in self.tables if each.kind == "tendons")
        with_a_value = [own for own in map(_columns_of, self.tables) if subject in own]
        return bool(with_a_value) and (scheduled or all(LIMIT_OF[subject] in own for own in with_a_value))

    def _holds_for_loads(self) -> Iterator[Hold]:
        for table in self.tables:
            for series, text, is_off in loads_missed(table, self.job):
                cell = series.cell(int(np.argmax(series.texts == text)), table.frame.grid.label)
                if is_off.any() and cell not in self._settled_cells and cell.sheet in self.sheets:
                    note = Mention("", Side.LIMIT, 0.0, cell, text, "")
                    yield from self._hold(is_off & self._owners(note), "load_in_a_note", note)

    @cached_property
    def _columns_read(self) -> set[str]:
        return {column for table in self.tables for column in _columns_of(table)}

    @cached_property
    def _settled_cells(self) -> set[CellRef]:
        """The dates that were read, and what the user's own mapping leaves out."""
        cells: set[CellRef] = set()
        for table in self.tables:
            label = table.frame.grid.label
            observed = table.extraction.observed if table.extraction else ()
            dates = [each.series for each in observed if each.meaning.column in (EXPIRY, CALIBRATED, "date")]
            mapping = template_for([each for each in table.file.templates if each.is_written], table.frame)
            meanings = mapping.meanings_for(table.frame.series) if mapping else {}
            left_out = [each for each in table.frame.series if meanings.get(each.key, Meaning()).column == IGNORE]
            cells.update(*(_cells_of(each, label) for each in (*dates, *left_out)))
        return cells

    def _holds_for_a_number(self, value: Mention, missed: Mention | None, unchecked: BoolArray) -> Iterator[Hold]:
        if missed:
            limit = {"other": missed.text, "limit_cell": str(missed.cell)}
            yield from self._hold(self._owners(value) & unchecked, _MISSED[value.subject], value, **limit)
        elif value.subject == STRENGTH and value.side is Side.VALUE and STRENGTH not in self._columns_read:
            yield from self._holds_for_a_strength(value)

    def _holds_for_a_strength(self, strength: Mention) -> Iterator[Hold]:
        """It may be the missing half of the job's own check. On a schedule it may be the one required."""
        reached, required = self._reached, self.job.tendons.required_strength
        is_weak = ~self._with_a_strength & ~(reached < required) & (strength.value < required)
        is_weak &= strength.side is Side.VALUE
        is_on_a_schedule = any(
            each.kind == "tendons" and each.frame.grid.label == strength.cell.sheet for each in self.tables
        )
        could_be_required = np.isnan(required) & (reached < strength.value) & is_on_a_schedule
        for flagged, code in ((is_weak, "unread_strength_is_low"), (could_be_required, "strength_may_be_required")):
            yield from self._hold(flagged & self._owners(strength), code, strength) if flagged.any() else ()

    def _holds_for_dates(self, dates: list[Mention]) -> Iterator[Hold]:
        rows_with_an_expiry = {each.cell[:2] for each in dates if each.subject == EXPIRY}
        dates = [each for each in dates if each.subject == EXPIRY or each.cell[:2] not in rows_with_an_expiry]
        if not dates:
            return
        observed = (each for table in self.tables if table.extraction for each in table.extraction.observed)
        lives = [
            np.fmin.reduce(each.column.values, initial=np.inf)
            for each in observed
            if each.meaning.column == "valid_for"
        ]
        log, period = self.job.log, min([self.job.settings.calibration_valid.si, *lives])
        days = read_column([each.text for each in dates], DATE, None, Conventions(None, self.date_order)).values
        for mention, day in zip(dates, np.fmin.reduce(days, axis=1).tolist(), strict=True):
            is_late = np.fmax.reduce(log.date, axis=1) > (day if mention.subject == EXPIRY else day_after(day, period))
            labels = self._row_texts(mention)
            is_of_a_gauge = "gauge" in self.sheets[mention.cell.sheet].vocabulary.words_of(" ".join(labels)).concepts
            is_late &= self._jacks.named_or_all(labels) & (is_of_a_gauge | ~self._has_a_dated_jack)
            late = any_of(log.tendon, is_late, len(self.job.tendons))
            yield from self._hold(late & self._owners(mention), "calibration_seems_old", mention) if late.any() else ()

    @cached_property
    def _has_a_dated_jack(self) -> BoolArray:
        """The rows of the log whose jack's calibration is checked."""
        log, jacks = self.job.log, self.job.jacks
        certificate = jacks.find(jacks.used(log.jack, self.job.tendons.jack[log.tendon]), log.date[:, 0])
        in_the_table = pick(np.fmax(jacks.calibrated, jacks.valid_until)[:, 0], certificate)
        return known(np.fmax(log.valid_until[:, 0], in_the_table))

    def _row_texts(self, mention: Mention) -> list[str]:
        cells = self.sheets[mention.cell.sheet].cells.of_row(mention.cell.row)
        return [
            each.text
            for each in cells
            if each.column != mention.cell.column and (not each.is_value or each is cells[0])
        ]

    def _owners(self, mention: Mention) -> BoolArray:
        """The tendons of its sheet, else of its file, else all; and of those, any that its row or column names."""
        log, tendons, labels = self.job.log, self.job.tendons, self._row_texts(mention)
        labels += self._names_by_cell.get(mention.cell, [])
        owners = any_of(log.tendon, np.ones(len(log), dtype=bool), len(tendons))
        for sheets in (self.sheets, [mention.cell.sheet]):
            is_there = np.array([each.label in sheets for each in log.cells.sheets], dtype=bool)[log.cells.sheet]
            owners = any_of(log.tendon, is_there, len(tendons)) if is_there.any() else owners
        return owners & self._tendons.named_or_all(labels) & self._members.named_or_all(labels)

    @cached_property
    def _names_by_cell(self) -> dict[CellRef, list[str]]:
        """Where a sheet has a column or a card for each tendon, the names of those that each cell is for."""
        names: dict[CellRef, list[str]] = {}
        for table in self.tables:
            observed = table.extraction.observed if table.extraction else ()
            tendons: list[str] = next(
                (each.series.texts.tolist() for each in observed if each.meaning.column == "tendon"), []
            )
            is_one_of_many = table.extraction and (table.frame.direction == ACROSS or table.frame.block.any())
            for series in table.extraction.frame.series if table.extraction and tendons and is_one_of_many else ():
                for row, column, name in set(zip(series.rows.tolist(), series.columns.tolist(), tendons, strict=True)):
                    if not series.sheet and (series.role is Role.COLUMN or _stands_on_each_card(series)):
                        names.setdefault(CellRef(table.frame.grid.label, row, column), []).append(name)
        return names

    def _hold(self, tendons: BoolArray, code: str, mention: Mention, **values: str) -> Iterator[Hold]:
        found = notice(Topic.HOLD, code, mention.cell, text=mention.text, **values)
        return (Hold(tendon, found) for tendon in indices(tendons))
