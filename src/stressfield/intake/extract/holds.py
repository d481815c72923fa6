"""What a sheet says against a record in words or by its look: remarks, cell notes and struck-out cells."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from stressfield.arrays import IntArray, TextArray, indices
from stressfield.intake.schema.tables import MEASUREMENTS, TROUBLE_FLAG, WORKING
from stressfield.intake.structure.frame import ACROSS, Frame, Role, Series
from stressfield.intake.template.template import Template
from stressfield.intake.words.remarks import Remark, gives_another_result, judge_remark, reports_trouble, usual_draw_in
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.notices import CellRef, Hold, Topic, notice
from stressfield.patterns import deferred

# A cell that cannot be read in one of these columns does not hold its tendon by itself.
_NOT_JUDGED = (WORKING, "site_elongation", "site_deviation", "time", "gauge")
_RANGE_OF_NAMES = deferred(r"([A-Za-z]*-?\d+)(\s*[-–~]\s*| [^\W\d]+ )(?=([A-Za-z]*-?\d+))")
_NO_ERROR = deferred(r"(?i)[a-z]{0,3}-?0+(?:[x.]0+)?|normal|off|ready|no (?:error|alarm|fault)s?")
_CODES = {Remark.TROUBLE: "trouble_reported", Remark.UNKNOWN_LANGUAGE: "remark_not_understood"}


def find_holds(
    frame: Frame, series: Sequence[Series], template: Template, names: TextArray, tendon: IntArray
) -> list[Hold]:
    """`series` are filled; `names` and `tendon` give each record's tendon. A hold's index is its record."""
    vocabulary = Vocabulary(template.language or "en")
    holds = list(_struck_cells(frame, series, template))
    for each in series:
        column = template.meaning_of(each).column
        if column == "remarks":
            holds += _remarks(frame, each, template, names, tendon)
        elif column == TROUBLE_FLAG:
            holds += _flags(frame, each, vocabulary)
        elif column == "tendon":
            holds += _names_that_report(frame, each, vocabulary)
        elif column in _NOT_JUDGED and each.role is Role.COLUMN:
            holds += _words_among_numbers(frame, each, vocabulary)
        elif each.role is Role.NOTE or (each.is_section and not each.heading):
            holds += _notes_that_name_tendons(frame, each, vocabulary, names)
    return holds + list(_cell_notes(frame, series, vocabulary, names))


def records_named(text: str, names: TextArray, vocabulary: Vocabulary) -> list[int]:
    """The records whose tendon a text names. A bare number names one only after a word for a tendon."""
    named = set()
    for found in re.finditer(r"[A-Za-z0-9А-я][A-Za-z0-9А-я./-]*(?<![./-])", text):
        before = text[max(found.start() - 14, 0) : found.start()] + text[found.end() : found.end() + 2].strip(" ,.;")
        if not found[0].replace(".", "").isdigit() or "tendon" in vocabulary.words_of(before).concepts:
            named.add(found[0])
    is_named = {name: name in named or ((not name.isascii() or " " in name) and name in text) for name in set(names)}
    records = {record for record, name in enumerate(names) if is_named[name]}
    place = {name: record for record, name in enumerate(names)}
    for first, link, last in _RANGE_OF_NAMES.findall(text):
        if first in place and last in place and (not link.strip(" -–~") or vocabulary.means(link, "range")):
            records |= set(range(int(np.argmax(names == first)), place[last] + 1))
    return sorted(records)


def _remarks(frame: Frame, series: Series, template: Template, names: TextArray, tendon: IntArray) -> Iterator[Hold]:
    vocabulary = Vocabulary(template.language or "en")
    measurements = [each for each in frame.series if template.meaning_of(each).column in MEASUREMENTS]
    tendons_with = Counter(text for text, _ in set(zip(series.texts[series.given], tendon[series.given], strict=True)))
    for text in series.distinct:
        remark = judge_remark(text if template.is_ours else usual_draw_in(text, vocabulary)[1], vocabulary)
        is_shared = tendons_with[text] > max(1, (tendon.max() + 1) / 2) or text in template.skip_cells
        if vocabulary.means(text, "not_done"):
            records_measured = np.any([each.given for each in measurements], axis=0) if measurements else False
            if not (records_measured & (series.texts == text)).any():
                continue  # it only says why the row is empty
        code = _CODES.get(remark, "remark_gives_a_result")
        is_of_whole_tendons = series.role is Role.COLUMN and len(set(tendon.tolist())) == len(tendon)
        if remark is Remark.HARMLESS and is_of_whole_tendons and not (is_shared or template.is_ours):
            remark = Remark.TROUBLE if gives_another_result(text, vocabulary) else remark
        if remark is Remark.HARMLESS or (remark is Remark.UNKNOWN_LANGUAGE and is_shared):
            continue
        records = indices(series.texts == text)
        if series.role is not Role.COLUMN:  # under a table of many tendons, it may name one of them
            named = records_named(f"{series.heading} {text}", names, vocabulary)
            records = sorted(set(named) & set(records)) or records
        for record in records:
            yield Hold(record, notice(Topic.HOLD, code, series.cell(record, frame.grid.label), text=text))


def _flags(frame: Frame, series: Series, vocabulary: Vocabulary) -> Iterator[Hold]:
    for text in series.distinct:
        says_no = vocabulary.means(text, "none") or text.upper() in ("N", "FALSE") or _NO_ERROR.fullmatch(text)
        is_well = len(text) > 1 and vocabulary.means(text, "accepted") and not vocabulary.means(text, "yes")
        for record in indices(series.texts == text) if not (says_no or is_well) else ():
            cell = series.cell(record, frame.grid.label)
            yield Hold(record, notice(Topic.HOLD, "trouble_flagged", cell, heading=series.heading, text=text))


def _names_that_report(frame: Frame, names: Series, vocabulary: Vocabulary) -> Iterator[Hold]:
    """A row named "T3 (re-stress)" is about T3."""
    for text in (each for each in names.distinct if " " in each or "(" in each):
        if reports_trouble(text, vocabulary):
            cell = names.cell(int(np.argmax(names.texts == text)), frame.grid.label)
            others = [record for record, name in enumerate(names.texts) if re.match(rf"{re.escape(name)}[ (]", text)]
            yield from (Hold(record, notice(Topic.HOLD, "trouble_reported", cell, text=text)) for record in others)


def _words_among_numbers(frame: Frame, series: Series, vocabulary: Vocabulary) -> Iterator[Hold]:
    for text in series.worded:
        for record in indices(series.texts == text) if reports_trouble(text, vocabulary) else ():
            yield Hold(record, notice(Topic.HOLD, "trouble_reported", series.cell(record, frame.grid.label), text=text))


def _notes_that_name_tendons(frame: Frame, series: Series, vocabulary: Vocabulary, names: TextArray) -> Iterator[Hold]:
    for text in series.distinct:
        is_trouble = reports_trouble(text, vocabulary)
        if is_trouble or gives_another_result(text, vocabulary):
            cell = series.cell(int(np.argmax(series.texts == text)), frame.grid.label)
            code = "trouble_reported" if is_trouble else "remark_gives_a_result"
            for record in records_named(text, names, vocabulary):
                yield Hold(record, notice(Topic.HOLD, code, cell, text=text))


def _records_at(frame: Frame, series: Sequence[Series], row: int, column: int) -> list[int]:
    """The records that a cell belongs to: those whose own it is, or else those on its row."""
    own = np.any([(each.rows == row) & (each.columns == column) & (not each.sheet) for each in series], axis=0)
    if own.any() or frame.direction == ACROSS:
        return indices(own)
    return indices(frame.rows == row) if frame.header_rows else []


def _struck_cells(frame: Frame, series: Sequence[Series], template: Template) -> Iterator[Hold]:
    struck = frame.grid.struck
    in_use = [each for each in series if template.meaning_of(each).is_used and not each.sheet] if struck else []
    for each in in_use:
        if each.role is Role.COLUMN or template.meaning_of(each).column not in ("site_verdict", "remarks", "operator"):
            for record, position in enumerate(zip(each.rows.tolist(), each.columns.tolist(), strict=True)):
                if position in struck:
                    yield Hold(record, notice(Topic.HOLD, "struck_out", CellRef(frame.grid.label, position[0])))


def _cell_notes(frame: Frame, series: Sequence[Series], vocabulary: Vocabulary, names: TextArray) -> Iterator[Hold]:
    for (row, column), text in frame.grid.notes.items():
        body = re.sub(r"^[^\n:]{1,40}:\n", "", text)  # Excel starts a note with its author
        records = _records_at(frame, series, row, column)
        remark = judge_remark(body, vocabulary)
        if remark is Remark.TROUBLE or (remark is Remark.UNKNOWN_LANGUAGE and records):
            for record in records or records_named(body, names, vocabulary):
                yield Hold(
                    record, notice(Topic.HOLD, _CODES[remark], CellRef(frame.grid.label, row, column), text=body)
                )
