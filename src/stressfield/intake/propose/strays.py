"""Numbers in cells that are not read: outside the table, in a column of text, or in a table that is left out."""

import re
from collections.abc import Iterator

import numpy as np

from stressfield.arrays import FloatArray, any_of, indices, known
from stressfield.intake.extract.records import skipped_rows
from stressfield.intake.propose.draft import Draft, Guess, OpenQuestion, evidence, middle
from stressfield.intake.schema.tables import MEASUREMENTS, WORKING
from stressfield.intake.structure.cells import Kind, kind_of
from stressfield.intake.template.meaning import IGNORE
from stressfield.intake.template.template import SHEET_NAME
from stressfield.job.notices import CellRef, Topic, notice
from stressfield.units.catalog import unit
from stressfield.units.parsing import NotAQuantityError, parse_quantity

_LIKE_THE_DESIGN = (0.4, 1.8)
_ONLY_SHOWN = ("remarks", "operator", "time", "site_verdict", "site_deviation", "seated_elongation", WORKING)
_NUMBER_IN_TEXT = re.compile(r"(?<![\w./-])\d+(?:[.,]\d+| \d+/\d+)?(?![\w/-]*\d)")


def has_bare_numbers(guess: Guess) -> bool:
    """Whether a series of text has a cell that is only a number."""
    return any(text[:1].isdigit() and kind_of(text) is Kind.NUMBER for text in guess.series.distinct)


def ask_about_strays(draft: Draft) -> None:
    """A number with no label is always shown. Any other that is not read is, if it may be a missing elongation."""
    missing = _tendons_with_no_measurement(draft)
    skipped = set(draft.given.skip_cells)
    for frame in draft.frames:
        cells = [cell for cell in frame.strays if cell.text not in skipped and _length(draft, cell.text) != 0]
        if cells:
            texts = tuple(dict.fromkeys(cell.text for cell in cells))
            places = (CellRef(frame.grid.label, cell.row, cell.column) for cell in cells)
            could_be_one = any(_is_like(_length(draft, text), design) for text in texts for design in missing.values())
            answer = None if could_be_one else evidence("leave_out")
            draft.questions.append(
                OpenQuestion(
                    notice(Topic.QUESTION, "stray_numbers", *places, samples=texts[:5]), answer, stray_texts=texts
                )
            )
    asked = {cell for each in draft.questions for cell in each.notice.cells[:1] if not each.answer}
    names = draft.of("tendon")
    for cell, text, record, is_likely in _unread_numbers(draft, missing, asked) if missing and names else ():
        owners = [each for each in missing if record < 0 or draft.keys.tendon[record] == each] or list(missing)
        tendon = next((each for each in owners if _is_like(_length(draft, text), missing[each])), None)
        if tendon is not None and text not in skipped:
            name = names[0].series.texts[np.argmax(draft.keys.tendon == tendon)]
            found = notice(Topic.QUESTION, "misplaced_measurement", cell, text=text, tendon=name)
            draft.questions.append(
                OpenQuestion(found, None if is_likely else evidence("leave_out"), stray_texts=(text,))
            )


def _tendons_with_no_measurement(draft: Draft) -> dict[int, float]:
    """With the design value of each; or else the usual measurement."""
    measurements = draft.of(*MEASUREMENTS, "worked_elongation", "site_elongation")
    if not measurements or not len(draft.frame):
        return {}
    design, tendon = draft.design_by_tendon(), draft.keys.tendon
    is_measured = any_of(tendon, np.any([each.series.given for each in measurements], axis=0), len(design))
    if is_measured.all():
        return {}
    usual = middle(draft.by_tendon(measurements[-1]))
    return {each: float(design[each]) if known(design)[each] else usual for each in indices(~is_measured)[:200]}


def _is_like(length: float, design: float) -> bool:
    return length > 0 and not (length < _LIKE_THE_DESIGN[0] * design or length > _LIKE_THE_DESIGN[1] * design)


def _length(draft: Draft, text: str) -> float:
    try:
        quantity = parse_quantity(text, draft.decimal or ".")
    except NotAQuantityError:
        return float("nan")
    if quantity.unit is None:
        return quantity.number * unit(draft.length_unit).size
    return quantity.si if quantity.unit.dimension == "length" else float("nan")


def _unread_numbers(
    draft: Draft, missing: dict[int, float], asked: set[CellRef]
) -> Iterator[tuple[CellRef, str, int, bool]]:
    """Each one's cell, text and record, and whether it is plainly out of place."""
    is_missing = np.isin(draft.keys.tendon, list(missing))
    for guess in draft.of(IGNORE, *_ONLY_SHOWN):
        is_the_users_choice = guess.is_given and guess.column == IGNORE and not draft.given.is_confirmed
        if guess.name == SHEET_NAME or is_the_users_choice or guess.series.heading_cell in asked:
            continue
        for record, text in _odd_cells(draft, guess, is_missing):
            cell = guess.series.cell(record, draft.frames[draft.sheet[record]].grid.label)
            yield (
                cell,
                text,
                -1 if guess.is_field else record,
                not guess.is_field or not guess.words.has("number", "descriptive"),
            )
    for frame in draft.frames:
        for record in indices(skipped_rows(frame, draft.template())):
            for series in frame.columns:
                if not _is_a_sum_or_mean(draft, series.key, series.texts[record]):
                    yield series.cell(record, frame.grid.label), series.texts[record], -1, True
        for (row, column), note in frame.grid.notes.items():
            yield from (
                (CellRef(frame.grid.label, row, column), text, -1, True) for text in _NUMBER_IN_TEXT.findall(note)
            )


def _odd_cells(draft: Draft, guess: Guess, is_missing: np.ndarray) -> Iterator[tuple[int, str]]:
    series = guess.series
    if guess.is_field:
        yield from (
            (int(np.argmax(series.texts == text)), text)
            for text in series.distinct
            if guess.dimension in ("", "length") and guess.column != WORKING
        )
        return
    values = draft.values(guess)
    if guess.column == WORKING and (formula := draft.formulas.get(guess.name)):
        sheet = draft.worksheet()
        is_missing = is_missing & np.isnan(sheet.evaluate(formula))[sheet.groups(formula.scope)]
    for record in indices(series.given):
        text = series.texts[record]
        if known(values)[record]:
            is_a_result = guess.column != IGNORE and is_missing[record]
            if is_a_result or (guess.column != WORKING and _stands_apart(values, record, series.given)):
                yield record, text
        elif is_missing[record] and guess.column == "remarks":
            yield from ((record, number) for number in _NUMBER_IN_TEXT.findall(text))


def _stands_apart(values: FloatArray, record: int, given: np.ndarray) -> bool:
    """Whether a number is the only one in its column, or is unlike all the others."""
    others = np.abs(np.delete(values, record))
    others = others[known(others)]
    if 2 * len(others) < given.sum() - 1 or not len(others):
        return True
    return not (
        others.min() / 1.25 <= abs(values[record]) <= others.max() * 1.25
        or np.abs(others - values[record]).min() <= np.ptp(others) / len(others) * 1.6
    )


def _is_a_sum_or_mean(draft: Draft, key: tuple[object, str], text: str) -> bool:
    guess = next((each for each in draft.guesses if each.series.key == key), None)
    length = _length(draft, text)
    if guess is None or not length > 0:
        return True
    if guess.dimension != "length" and guess.content.is_numbers and guess.dimension:
        return False
    values = draft.values(guess)[known(draft.values(guess))]
    return (
        bool(len(values)) and min(abs(length / each - 1) for each in (values.sum(), values.mean()) if each) < 0.01
        if values.any()
        else False
    )


def ask_about_the_table(draft: Draft) -> None:
    """A table that is no record raises one question, if its numbers could be elongations."""
    draft.questions.clear()
    draft.notices.clear()
    numbers = [
        each
        for each in draft.guesses
        if each.content.is_numbers and each.dimension in ("", "length") and not each.is_given
    ]
    doubtful = [
        each
        for each in numbers
        if each.evidence.code not in ("irrelevant", "sequence")
        and (each.dimension or not each.is_field)
        and each.column not in ("tendon", "jack", "gauge", "member", "strands", "coil", "length")
    ]
    for each in draft.guesses:
        each.read_as(IGNORE)
    strays = [cell.text for cell in draft.frame.strays if cell.kind is Kind.NUMBER]
    if doubtful or len(strays) > 1:
        headings = (
            tuple(each.series.heading for each in draft.guesses if not each.is_field)[:6]
            or tuple(each.series.heading for each in doubtful)[:6]
        )
        looks_like_records = (
            sum(not each.is_field and not each.words.concepts for each in doubtful) > 1 or len(strays) > 1
        )
        found = notice(
            Topic.QUESTION,
            "table_not_read",
            CellRef(draft.frame.grid.label, *draft.frame.header_rows[:1]),
            samples=headings,
        )
        undecided = tuple(each.series.key for each in draft.guesses) if looks_like_records else ()
        draft.questions.append(
            OpenQuestion(found, None if looks_like_records else evidence("leave_out"), undecided=undecided)
        )
