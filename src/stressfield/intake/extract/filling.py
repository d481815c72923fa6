"""The one way that a record takes a value from another: ditto marks, merges, blanks, and titles that still hold."""

from collections.abc import Mapping, Sequence

import numpy as np

from stressfield.arrays import BoolArray, Groups, IntArray, number_names, previous
from stressfield.intake.schema.specs import NAMED_ROW, ColumnSpec, Reach, Scope
from stressfield.intake.schema.tables import END_NAME, TEXT, fields_of
from stressfield.intake.structure.frame import DOWN, Frame, Role, Series
from stressfield.intake.template.template import Template
from stressfield.intake.values.cells import BLANKS
from stressfield.intake.words.vocabulary import Vocabulary

_DITTO_MARKS = frozenset({'"', "''", '""', "”", "“", "″", "〃", "„", ",,", "»", '-"-', "-''-", "-“-", "-„-", "-//-"})
# Others are filled within these, so these come first.
_KEYS = ("profile", "tendon", "cycle", "strand_number", "end", END_NAME, "jack")


def nearest_above(given: BoolArray, groups: IntArray) -> IntArray:
    """For each record, the nearest at or above it in its group that has a value; -1 if none has."""
    order = np.argsort(groups, kind="stable")
    latest = Groups.by(groups[order]).latest(given[order])
    source = np.empty(len(given), dtype=np.intp)
    source[order] = np.where(latest < 0, -1, order[latest])
    return source


def filled(frame: Frame, template: Template, only: Sequence[Series] | None = None) -> list[Series]:
    """The frame's series, each with the cells that its records stand under."""
    filler = _Filler(frame, template)
    wanted = frame.series if only is None else only
    order = {column: index for index, column in enumerate(_KEYS)}
    by_priority = sorted(
        wanted, key=lambda each: (order.get(template.meaning_of(each).column, 9), each.role is Role.COLUMN)
    )
    done = {each.key: filler.fill(each) for each in by_priority}
    return [done[each.key] for each in wanted]


def has_a_name(names: Series) -> BoolArray:
    """NA is a blank in any other column."""
    return names.given | (names.texts == "NA")


class _Filler:
    def __init__(self, frame: Frame, template: Template) -> None:
        self.frame, self.template = frame, template
        self.specs = fields_of(template.kind) if template.kind else {}
        self.vocabulary = Vocabulary(template.language or "en")
        self.everything = np.zeros(len(frame), dtype=np.intp)
        self.keys: dict[str, Series] = {}
        self._numbers: dict[str, IntArray] = {}
        self.named_rows = self.everything

    def fill(self, series: Series) -> Series:
        """Key columns must be filled first."""
        column = self.template.meaning_of(series).column
        spec = self.specs.get(column, TEXT.having(spans_merges=False))
        if series.role is Role.COLUMN:
            done = self._from_merges(self._from_dittos(series, column), spec)
            if column == "tendon":
                self.named_rows = np.cumsum(has_a_name(done))
            done = self._from_rows_above(done, column, spec)
        else:
            done = self._from_titles(series, spec)
        if column in _KEYS:
            name = "end" if column == END_NAME else column
            self.keys[name] = done
            self._numbers.pop(name, None)
        return done

    def _from_dittos(self, series: Series, column: str) -> Series:
        """A mark under an empty cell stays, and is then a bad cell."""
        dittos = set(_DITTO_MARKS.intersection(series.lettered))
        dittos |= {",,"} if ",," in series.distinct else set()  # the one mark that looks like part of a number
        if not self.template.is_ours:
            longest = 16 if column == "remarks" else 7
            short = (text for text in series.lettered if len(text) < longest and any(map(str.isalpha, text[:2])))
            names = (text for text in short if column != "tendon" or not (text.isalpha() and text.isupper()))  # DO
            dittos |= {text for text in names if self.vocabulary.means(text, "ditto")}
        if not dittos:
            return series
        is_ditto = np.array([text in dittos for text in series.texts])
        source = nearest_above(~is_ditto, self.everything)
        return _taken(series, np.where(is_ditto & series.given[source], source, -1))

    def _from_merges(self, series: Series, spec: ColumnSpec) -> Series:
        if not (spec.spans_merges and self.frame.grid.merges and len(self.frame)):
            return series
        is_down = self.frame.direction == DOWN
        along, fixed = (series.rows, series.columns) if is_down else (series.columns, series.rows)
        places, source = set(fixed.tolist()), np.full(len(self.frame), -1)
        for top, left, bottom, right in self.frame.grid.merges:
            start, stop, place = (top, bottom, left) if is_down else (left, right, top)
            if stop > start and place in places:
                inside = np.flatnonzero((along >= start) & (along <= stop) & (fixed == place))
                source[inside] = inside[0] if len(inside) and along[inside[0]] == start else -1
        return _taken(series, source)

    def _from_rows_above(self, series: Series, column: str, spec: ColumnSpec) -> Series:
        scopes = spec.fill.in_our_tables if self.template.is_ours else spec.fill.on_forms
        if self.template.kind == "tendons" and column == "tendon" and not self._has_rows_for_each_tendon():
            return series  # in a schedule, that would merge two tendons
        given = has_a_name(series) if column == "tendon" else series.given
        if not scopes or given.all():
            return series
        source = np.full(len(self.frame), -1)
        for scope in scopes:
            source = np.where(source < 0, nearest_above(given, self._groups(scope)), source)
        return _taken(series, source)

    def _has_rows_for_each_tendon(self) -> bool:
        columns = {meaning.column for meaning in self.template.entries.values()}
        return not columns.isdisjoint(("end", END_NAME, "elongation", "reading"))

    def _groups(self, scope: Scope) -> IntArray:
        """The ends of a tendon may take turns down the sheet. Any other group is an unbroken run of records."""
        groups = self.everything
        for name in scope:
            numbers = self.named_rows if name == NAMED_ROW else self._key_numbers(name)
            groups = groups * (numbers.max(initial=0) + 1) + numbers
        return groups if "end" in scope else np.cumsum(groups != previous(groups))

    def _key_numbers(self, name: str) -> IntArray:
        if name not in self._numbers:
            texts = self.keys[name].texts.tolist() if name in self.keys else []
            if name == "end":
                texts = [text if text not in BLANKS else "A" for text in texts]
            self._numbers[name] = number_names(texts)[1] if texts else self.everything
        return self._numbers[name]

    def _from_titles(self, series: Series, spec: ColumnSpec) -> Series:
        """A title's cell holds for its own block. Its `reach` says for which later ones."""
        block = self.frame.block
        if spec.reach is Reach.LAST_ROW:
            is_last = np.append(block[1:] != block[:-1], True)[: len(block)]
            return _emptied(series, ~is_last)
        is_written = series.columns >= 0
        if is_written.all():
            return series
        times_written = len(
            set(zip(series.rows[is_written].tolist(), series.columns[is_written].tolist(), strict=True))
        )
        is_for_one_card = spec.reach is Reach.CARD or (spec.reach is Reach.SHARED and times_written > 1)
        owner = "jack" if spec.reach is Reach.JACK else "tendon" if is_for_one_card else ""
        is_titled = owner in self.keys and self.keys[owner].role is Role.FIELD
        groups = self._groups((owner,)) if is_titled else self.everything
        source = nearest_above(is_written, groups)
        if times_written == 1 and series.rows.max() > self.frame.rows.max() and not (is_titled and is_for_one_card):
            source[:] = np.flatnonzero(is_written)[0]  # at the foot of the sheet
        return _taken(series, source)


def _taken(series: Series, source: IntArray) -> Series:
    own = np.arange(len(source))
    source = np.where(source < 0, own, source)
    return series if (source == own).all() else series.take(source)


def _emptied(series: Series, records: BoolArray) -> Series:
    copy = series.take(np.arange(len(records)))
    copy.texts[records], copy.columns[records] = "", -1
    return copy


def series_by_column(series: Sequence[Series], template: Template) -> Mapping[str, list[Series]]:
    """The series in use, by our column that each gives."""
    found: dict[str, list[Series]] = {}
    for each in series:
        if (meaning := template.meaning_of(each)).is_used:
            found.setdefault(meaning.column, []).append(each)
    return found
