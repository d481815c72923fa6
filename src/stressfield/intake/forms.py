"""A job's sheets through every step of reading: their structure, one proposal for each form, and extraction."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stressfield.intake.discovery import FoundFile, FoundSheet
from stressfield.intake.extract.extraction import Extraction, conventions_of, extract
from stressfield.intake.propose.draft import first_guess, troubled_texts
from stressfield.intake.propose.friction_layout import friction_frames
from stressfield.intake.propose.layout import frames_of, is_a_card
from stressfield.intake.propose.proposal import Proposal, propose
from stressfield.intake.structure.frame import Frame, Role, Series, note_series
from stressfield.intake.structure.paired_frames import has_readings
from stressfield.intake.structure.pairs import with_pairs_split
from stressfield.intake.template.template import NOT_A_TABLE, SHEET_NAME, Template, template_for
from stressfield.intake.values.columns import Conventions
from stressfield.intake.words.vocabulary import vocabulary_for
from stressfield.job.notices import CellRef

# What a workbook's cover sheet can say of the records on its other sheets.
_FROM_A_COVER = (
    "valid_until",
    "valid_for",
    "max_seating",
    "min_liftoff",
    "required_strength",
    "concrete_strength",
    "site_tolerance",
    "remarks",
)
_MOST_LOOSE_NUMBERS = 20


@dataclass(frozen=True, eq=False)
class ReadTable:
    """One table of one sheet. Tables on one form share their proposal."""

    file: FoundFile
    sheet: FoundSheet
    frame: Frame
    proposal: Proposal
    extraction: Extraction | None  # None if it is left out

    @property
    def kind(self) -> str:
        """The kind of table that it is."""
        return self.proposal.template.kind


class _LaidOut(NamedTuple):
    file: FoundFile
    sheet: FoundSheet
    frame: Frame
    given: Template | None


def read_tables(files: Sequence[FoundFile], conventions: Conventions) -> list[ReadTable]:
    """In the order of the files and their sheets."""
    laid_out = [each for file in files for each in _lay_out_file(file)]
    forms: dict[tuple[object, ...], list[int]] = {}
    for index, (_, sheet, frame, given) in enumerate(laid_out):
        forms.setdefault(
            (frame.signature, frame.direction, frame.is_paired, id(given), sheet.kind, sheet.is_named), []
        ).append(index)
    tables: dict[int, ReadTable] = {}
    for members in forms.values():
        own = [laid_out[index] for index in members]
        frames, first = [each.frame for each in own], own[0]
        given, sheet = first.given or Template(), first.sheet
        proposal = propose(frames, given, sheet.kind, sheet.is_named, job_has_date_order=bool(conventions.date_order))
        template = proposal.template
        shared = conventions_of(frames, template, conventions) if template.kind != NOT_A_TABLE else None
        for index, each in zip(members, own, strict=True):
            extraction = extract(each.frame, template, shared) if shared else None
            tables[index] = ReadTable(each.file, each.sheet, each.frame, proposal, extraction)
    return [tables[index] for index in sorted(tables)]


def _lay_out_file(file: FoundFile) -> list[_LaidOut]:
    named = {name for template in file.templates for _, name in template.by_key}
    usual = [each for each in file.templates if not each.is_paired]
    of_a_test = _friction_test_in(file, usual)
    frames = [
        (sheet, with_pairs_split(frame, named))
        for number, sheet in enumerate(file.sheets)
        if number not in of_a_test
        for frame in frames_of(sheet.grid, sheet.kind, usual)
    ]
    covers = [frame for _, frame in frames if not frame.columns and not is_a_card(frame)] if len(frames) > 1 else []
    of_the_workbook = [series for cover in covers for series in _for_other_sheets(cover)]
    of_the_shift = [each for cover in covers for each in _for_sheets_that_lack_them(cover)]
    found = []
    for sheet, frame in frames:
        if (of_the_workbook or of_the_shift) and frame not in covers and sheet.kind in ("", "log"):
            frame = _with_series(frame, [*of_the_workbook, *_lacking(frame, of_the_shift)])
        found.append(_LaidOut(file, sheet, frame, template_for(usual, frame)))
    titles = [each for own in of_a_test.values() for each in own if not has_readings(each)]
    for number, own in of_a_test.items():
        for frame in own:
            frame = _with_series(frame, _of_other_sheets(titles, frame)) if has_readings(frame) else frame
            found.append(_LaidOut(file, file.sheets[number], frame, template_for(file.templates, frame)))
    return found


def _of_other_sheets(titles: Sequence[Frame], frame: Frame) -> list[Series]:
    """A test's date, equipment and design values may be on its cover, or above its table of shapes."""
    others = [each for each in titles if each.grid is not frame.grid]
    loose = {one.key: replace(one, sheet=each.grid.label) for each in others for one in each.series}
    return [each for each in loose.values() if each.role is not Role.COLUMN]


def _friction_test_in(file: FoundFile, templates: Sequence[Template]) -> dict[int, list[Frame]]:
    """The frames of each sheet that is part of a laboratory's test. What the user has mapped stays as it is mapped."""
    found = friction_frames([(sheet.grid, sheet.kind) for sheet in file.sheets])

    def is_mapped(sheet: FoundSheet) -> bool:
        frames = frames_of(sheet.grid, sheet.kind, templates) if templates else ()
        return any(each.columns and template_for(templates, each) for each in frames)

    return {number: frames for number, frames in found.items() if not is_mapped(file.sheets[number])}


def _for_other_sheets(cover: Frame) -> list[Series]:
    vocabulary = vocabulary_for(each.heading for each in cover.series if each.role is Role.FIELD)
    wanted = [
        each for each in cover.series if each.role is Role.NOTE or first_guess(each, vocabulary).column in _FROM_A_COVER
    ]
    for each in (each for each in cover.series if each.role is Role.FIELD and each.name != SHEET_NAME):
        reports = [f"{each.heading}: {text}" for text in troubled_texts(each, vocabulary) if each not in wanted]
        wanted += [note_series(text, each.heading_cell, len(cover)) for text in reports]
    # A number with no label may be an elongation that was typed on the wrong sheet.
    for cell in cover.strays[:_MOST_LOOSE_NUMBERS]:
        place = CellRef(cover.grid.label, cell.row, cell.column)
        loose = note_series(cell.text, place, len(cover))
        wanted.append(replace(loose, name=f"({cover.grid.sheet} {place.address})", path=("",), role=Role.FIELD))
    return [replace(each, sheet=cover.grid.label) for each in wanted]


def _for_sheets_that_lack_them(cover: Frame) -> list[tuple[str, Series]]:
    """The days of stressing and of calibration, and the loads called for. A bare "Date" may be that of the report."""
    vocabulary = vocabulary_for(each.heading for each in cover.series if each.role is Role.FIELD)
    offered = []
    for guess in (first_guess(each, vocabulary) for each in cover.series if each.role is Role.FIELD):
        is_a_day = guess.column == "calibrated" or (guess.column == "date" and guess.words.has("filler"))
        is_a_load = guess.column in ("target_pressure", "jack_force") and guess.words.has("design", "amended")
        if is_a_day or (is_a_load and guess.words.has("pressure", "gauge", "force")):
            offered.append((guess.column, replace(guess.series, sheet=cover.grid.label)))
    return offered


def _lacking(frame: Frame, offered: Sequence[tuple[str, Series]]) -> list[Series]:
    """Those that the sheet does not give by itself."""
    vocabulary = vocabulary_for(each.heading for each in frame.series if each.role is not Role.NOTE and offered)
    own = {first_guess(each, vocabulary).column for each in frame.series if offered}
    return [series for column, series in offered if column not in own]


def _with_series(frame: Frame, others: Sequence[Series]) -> Frame:
    own = {each.key for each in frame.series}
    added = [each.take(np.zeros(len(frame), dtype=np.intp)) for each in others if each.key not in own]
    return replace(frame, series=[*frame.series, *added])
