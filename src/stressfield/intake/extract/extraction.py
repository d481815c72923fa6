"""One frame and its template to a page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, indices, known, texts
from stressfield.intake.extract import completing
from stressfield.intake.extract.filling import filled, series_by_column
from stressfield.intake.extract.friction_runs import as_runs, in_test_columns
from stressfield.intake.extract.holds import find_holds
from stressfield.intake.extract.liftoffs import with_liftoff_rows
from stressfield.intake.extract.notation import in_our_columns, tolerances_of
from stressfield.intake.extract.own_limits import draw_in_limits, own_limit_holds
from stressfield.intake.extract.page import Page
from stressfield.intake.extract.records import RecordKeys, records_of, skipped_rows
from stressfield.intake.extract.sentences import stated_limits
from stressfield.intake.extract.spreading import spread
from stressfield.intake.extract.typed_values import Observed, observe, shown_conventions
from stressfield.intake.extract.worksheet import Numbers, Worksheet
from stressfield.intake.schema.specs import Kind
from stressfield.intake.schema.tables import (
    FORM_FIELDS,
    MAX_SEATING,
    MEASUREMENTS,
    RECORD_KINDS,
    STATED_LIMITS,
    WORKING,
    fields_of,
)
from stressfield.intake.structure.frame import Frame, Role, Series
from stressfield.intake.template.formula import VALUE, Operand
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.template.template import Template
from stressfield.intake.values.columns import Conventions
from stressfield.intake.words.headings import dimension_of
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.notices import Hold, Notice, Topic, notice
from stressfield.units.catalog import find_unit, unit

_LENGTH = FORM_FIELDS[WORKING]


@dataclass(frozen=True)
class Extraction:
    """What one frame gave. The index of a hold is a record of `frame`."""

    frame: Frame
    page: Page
    observed: Sequence[Observed]
    notices: Sequence[Notice]
    holds: Sequence[Hold] = ()
    worksheet: Worksheet | None = None


def conventions_of(frames: Sequence[Frame], template: Template, of_the_job: Conventions) -> Conventions:
    """Sheets on one form share their decimal mark and their order of dates."""
    specs = fields_of(template.kind)
    used = [(each, template.meaning_of(each)) for frame in frames for each in frame.series]
    used = [(each, meaning) for each, meaning in used if meaning.column in specs]
    decimal, order = template.decimal or of_the_job.decimal, template.date_order or of_the_job.date_order
    shown = shown_conventions(
        (each for each, meaning in used if specs[meaning.column].kind is Kind.DATE and not order),
        (pair for pair in used if specs[pair[1].column].kind is Kind.NUMBER and not decimal),
        any(frame.grid.separator == ";" for frame in frames),
    )
    return Conventions(decimal or shown.decimal, order or shown.date_order, Vocabulary(template.language or "en"))


def extract(frame: Frame, template: Template, conventions: Conventions) -> Extraction:
    """The template must have been made for this frame's form."""
    frame = (
        frame.take(np.flatnonzero(~skipped_rows(frame, template))) if frame.is_paired else records_of(frame, template)
    )
    conventions = replace(conventions, is_1904=frame.grid.is_1904)
    wanted = [each for each in frame.series if template.meaning_of(each).is_used or each.role is not Role.COLUMN]
    series = filled(frame, template, wanted)
    if frame.is_paired:
        pairs = in_test_columns([(each, template.meaning_of(each)) for each in series], conventions.vocabulary)
        observed, notices = _observe(pairs, template, conventions)
        page = as_runs(spread(frame, observed), frame, [each.meaning for each in observed], conventions.vocabulary)
        return Extraction(frame, page, observed, notices)
    if template.kind not in RECORD_KINDS:
        pairs = [(each, template.meaning_of(each)) for each in series]
        pairs += [new for pair in pairs for new in stated_limits(*pair, conventions.vocabulary)]
        observed, notices = _observe(pairs, template, conventions)
        return Extraction(frame, spread(frame, observed), observed, notices)

    by_column = series_by_column(series, template)
    is_tidy = template.is_ours and all(each.role is Role.COLUMN for own in by_column.values() for each in own)
    keys = RecordKeys.of({} if is_tidy and "remarks" not in by_column else by_column, len(frame), only_tendons=is_tidy)
    pairs = [(each, template.meaning_of(each)) for each in series]
    is_a_schedule = not by_column.keys() & MEASUREMENTS and template.kind == "tendons"
    limits_in_words = [new for pair in pairs for new in stated_limits(*pair, conventions.vocabulary, is_a_schedule)]
    if not template.is_ours:
        pairs = [new for pair in pairs for new in in_our_columns(frame, *pair, conventions.vocabulary, keys.tendon)]
    pairs = [pair for pair in pairs if pair[1].column != STATED_LIMITS] + limits_in_words
    tolerances = [tolerances_of(each, meaning.unit) for each, meaning in pairs if _is_in_per_cent(each, meaning)]
    observed, notices = _observe([pair for pair in pairs if not _is_in_per_cent(*pair)], template, conventions)
    tolerances += _tolerances_in_lengths(observed)
    observed = [each for each in observed if each.meaning.column != "site_tolerance" or each.spec is not _LENGTH]
    names = by_column["tendon"][0].texts if "tendon" in by_column else texts([""] * len(frame))
    holds = find_holds(frame, series, template, names, keys.tendon)
    holds += own_limit_holds(frame, observed)
    if is_tidy:
        page = completing.with_tolerances(spread(frame, observed), tolerances)
        return Extraction(frame, with_liftoff_rows(page, observed), observed, notices, holds)

    worksheet = Worksheet(
        [_numbers(each) for each in observed if each.spec.kind is Kind.NUMBER], keys, _seated(observed, frame)
    )
    wrong_sums, doubtful = _check_formulas(frame, template, worksheet)
    page = _page(frame, observed, keys, tolerances, doubtful)
    if "reading" in page.columns and known(limits := draw_in_limits(frame, observed)).any():
        page = page.with_values(MAX_SEATING, limits[page.record])
    return Extraction(frame, page, observed, notices, [*holds, *wrong_sums], worksheet)


def _is_in_per_cent(series: Series, meaning: Meaning) -> bool:
    if meaning.column != "site_tolerance":
        return False
    return bool(np.isfinite(tolerances_of(series, meaning.unit)[series.given]).all())


def _tolerances_in_lengths(observed: Sequence[Observed]) -> list[FloatArray]:
    """Such as ±14 mm, as fractions of the design value."""
    designs = [each.column.values for each in observed if each.meaning.column == "design_elongation"]
    lengths = [each for each in observed if each.meaning.column == "site_tolerance" and each.spec is _LENGTH]
    return [np.column_stack([np.abs(each.column.values) / designs[0]] * 2) for each in lengths if designs]


def _observe(
    pairs: Sequence[tuple[Series, Meaning]], template: Template, conventions: Conventions
) -> tuple[list[Observed], list[Notice]]:
    specs = fields_of(template.kind)
    observed: list[Observed] = []
    notices: list[Notice] = []
    has_readings = any(meaning.column == "reading" for _, meaning in pairs)
    for series, meaning in pairs:
        if meaning.column not in specs:
            continue
        is_a_length = meaning.column == "site_tolerance" and dimension_of(meaning.unit) == "length"
        spec = _LENGTH if is_a_length else specs[meaning.column]
        found = observe(series, meaning, spec, conventions, template.is_ours)
        if isinstance(found, Observed):
            observed.append(_with_bad_cells_noted(found, notices) if not spec.affects_verdict else found)
            continue
        is_needed = template.is_ours or not spec.can_lack_unit or (meaning.column == "pressure" and has_readings)
        if (is_needed and series.distinct and meaning.column != WORKING) or meaning.column in MEASUREMENTS:
            notices.append(found)
        elif series.distinct:
            notices.append(notice(Topic.NOT_READ, "unit_not_read", series.heading_cell, heading=series.heading))
    return observed, notices


def _with_bad_cells_noted(observed: Observed, notices: list[Notice]) -> Observed:
    for record, error in list(observed.column.errors.items())[:5]:
        cell = observed.series.cell(record, observed.series.heading_cell.sheet)
        problem = error.at(str(cell), observed.series.texts[record])
        notices.append(notice(Topic.NOT_READ, "harmless_bad_cell", cell, problem=problem))
    return replace(observed, column=replace(observed.column, errors={}))


def _numbers(observed: Observed) -> Numbers:
    symbol = next((symbol for symbol in observed.column.units if symbol), "")
    found = unit(symbol) if symbol else find_unit(observed.meaning.unit)
    return Numbers(observed.series, observed.meaning, observed.column.values, found.size if found else 1.0)


def _seated(observed: Sequence[Observed], frame: Frame) -> BoolArray:
    stages = [each.column.values == "seated" for each in observed if each.meaning.column == "stage"]
    return np.any(stages, axis=0) if stages else np.zeros(len(frame), dtype=bool)


def _check_formulas(frame: Frame, template: Template, worksheet: Worksheet) -> tuple[list[Hold], BoolArray]:
    """Also returns the records whose result does not follow from their readings."""
    holds, doubtful = [], np.zeros(len(frame), dtype=bool)
    for name, formula in template.formulas.items():
        target = worksheet.named(name)
        if target is None:
            continue
        groups = worksheet.groups(formula.scope)
        stated, worked_out = worksheet.value(Operand(VALUE, name), formula.scope), worksheet.evaluate(formula)
        wrong = worksheet.mismatches(target, formula)
        if target.meaning.column == "worked_elongation":
            doubtful |= (wrong | np.isnan(worked_out))[groups]
        elif target.meaning.column == "site_elongation":
            continue  # compared with our own, in the check
        for group in indices(wrong):
            record = int(np.flatnonzero((groups == group) & target.series.given)[-1])
            values = {"stated": stated[group] / target.unit_size, "ours": worked_out[group] / target.unit_size}
            cell = target.series.cell(record, frame.grid.label)
            holds.append(Hold(record, notice(Topic.HOLD, "does_not_follow", cell, formula=formula, **values)))
    return holds, doubtful


def _page(
    frame: Frame, observed: Sequence[Observed], keys: RecordKeys, tolerances: Sequence[FloatArray], doubtful: BoolArray
) -> Page:
    observed = completing.with_plain_measurements(observed, keys)
    page = spread(frame, observed)
    if not len(page):
        return page
    tendon = keys.tendon[page.record]
    page = completing.with_totals_for_the_tendon(page, observed, keys)
    page = completing.with_lone_results(completing.with_total_rows(page, tendon), tendon)
    if "worked_elongation" in page.columns:
        is_doubtful = np.isin(keys.strand, keys.strand[doubtful])[page.record]
        page = page.moved("worked_elongation", "site_elongation", is_doubtful & page.given("worked_elongation"))
    page = completing.with_stages(page, keys.run[page.record])
    page = completing.with_tolerances(completing.with_bases(page, observed), tolerances)
    return with_liftoff_rows(page, observed)
