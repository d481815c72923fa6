"""The fields of a title block, and which rows each one holds for."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from stressfield.intake.files.grid import Grid
from stressfield.intake.forms import Form
from stressfield.intake.headings import Meaning, bare_modulus
from stressfield.intake.schema.specs import Kind
from stressfield.intake.schema.tables import FORM_FIELDS, JACK_PROPERTIES, TENDON_FIELDS
from stressfield.intake.values.cells import BLANKS, TENDON_TYPE, rejects, starts_like_number
from stressfield.intake.vocabulary import starts_with
from stressfield.units.catalog import find_unit

_LABELLED = re.compile(r"([^:：]*[^\W\d][^:：]*?)\s*[:：=]\s*(.*)", re.S)
_NEXT_LABEL = re.compile(r"\s{2,}(?=[^:：\s][^:：]*[:：])")
# An elongation never comes from a title.
_OF_ONE_TENDON = {*TENDON_FIELDS, "end", "broken_wires", "target_pressure", "deduction"} - {"member", "jack", "system"}
_OF_ONE_TENDON |= {"measured_seating", "site_verdict"}
_IN_TITLES = {*TENDON_FIELDS, *_OF_ONE_TENDON, *JACK_PROPERTIES, "tendon", "date", "operator", "concrete_strength"}
_NEVER_SHARED = ("design_elongation", "measured_seating", "site_verdict")  # by the cards of a sheet
_SECTION = re.compile(r"(\D{2,30}?)[\s#-]+\w*\d[\w.-]*")
_FURTHEST_VALUE = 4  # cells to the right of its label, as after a merged one


class TitleField(NamedTuple):
    label: str
    meaning: Meaning
    text: str
    row: int
    place: int

    @property
    def key(self) -> tuple[str, ...]:
        """A sheet may name both a span and a girder."""
        stands_apart = (
            self.meaning.column in ("member", "deduction", "concrete_strength") or "amended" in self.meaning.said
        )
        return (self.meaning.column, self.meaning.end, self.label * stands_apart)


def section_label(grid: Grid, row: int, form: Form) -> str:
    """ "Pour", if all that the row holds is such as "Pour 2"."""
    cells = [cell.strip() for cell in grid.rows[row] if cell.strip()]
    found = _SECTION.fullmatch(cells[0]) if len(cells) == 1 else None
    meaning = form.of_label(found[1]) if found else Meaning()
    return found[1] if found and meaning.column == "member" and not meaning.unknown and ":" not in found[1] else ""


def title_fields(grid: Grid, row: int, form: Form, has_sections: bool) -> list[TitleField]:
    """Labels with their values, as `Jack: J2` in one cell or in two. Those of no use have no column."""
    cells = [(place, text) for place in range(len(grid.rows[row])) if (text := grid.text(row, place))]
    if has_sections and (label := section_label(grid, row, form)):
        return [TitleField(label, form.of_label(label), cells[0][1], row, cells[0][0])]
    cells = [
        (place, part)
        for place, text in cells
        for part in (_NEXT_LABEL.split(text) if len(text) < 500 and _LABELLED.match(text) else [text])
    ]
    fields = []
    while cells:
        place, text = cells.pop(0)
        labelled = _LABELLED.fullmatch(text[:500])
        label, value = labelled.groups() if labelled else (text, "")
        meaning = _in_title(form.of_label(label))
        if not value and cells and cells[0][0] <= place + _FURTHEST_VALUE and not _is_label(cells[0][1], form):
            place, value = cells.pop(0)
            if cells and cells[0][0] == place + 1 and find_unit(cells[0][1]) and starts_like_number(value):
                meaning = meaning._replace(unit=cells.pop(0)[1])
        is_a_signature = meaning.column == "site_verdict" and starts_with(label, "signature") and not rejects(value)
        if meaning.column and not is_a_signature and _suits(meaning, value):
            fields.append(TitleField(label, meaning, "" if value in BLANKS else value, row, place))
        elif value not in BLANKS:
            fields.append(TitleField(label, Meaning(), value, row, place))
    return fields


def _is_label(text: str, form: Form) -> bool:
    meaning = form.of_label(text)
    is_known = meaning.column in _IN_TITLES - {"site_verdict"} and not (
        meaning.unknown or meaning.end or starts_like_number(text)
    )
    return is_known or (bool(_LABELLED.fullmatch(text[:500])) and not starts_like_number(text))


def _in_title(meaning: Meaning) -> Meaning:
    column = {"tendon_type": "strands", "dead_end": "dead_end_seating"}.get(meaning.column, meaning.column)
    column = column if meaning.unit else bare_modulus(meaning) or column
    if meaning.said - {"filler", "actual", "end", "end_a", "end_b"} == {"slip"}:  # its unit may be in the value
        column = "measured_seating"
    if column == "force" and "actual" not in meaning.said:
        column = "jack_force"
    sure = all(len(word) <= 2 and word.isalpha() for word in meaning.unknown) or column == "concrete_strength"
    return meaning._replace(column=column if column in _IN_TITLES and sure else "")


def _suits(meaning: Meaning, value: str) -> bool:
    """ "Type: bonded" says nothing of the strands."""
    if value in BLANKS or FORM_FIELDS[meaning.column].kind is not Kind.NUMBER:
        return True
    if "type" in meaning.said:
        return bool(TENDON_TYPE.fullmatch(value))
    return starts_like_number(value) or bool(meaning.unit) or meaning.column == "broken_wires"


def in_force(zones: Sequence[Sequence[TitleField]]) -> list[list[TitleField]]:
    """The fields that hold for the rows under each zone of titles. The last zone is the foot of the sheet."""
    at_the_top = {field.key for field in zones[0]}
    is_cards = ("tendon", "", "") in at_the_top
    times_given = Counter(field.key for zone in zones for field in zone)
    current: dict[tuple[str, ...], TitleField] = {}
    holding: list[list[TitleField]] = []
    for zone in zones:
        # What the first card does not have at its head stands at the foot of the card above.
        at_foot = [
            each
            for each in zone
            if is_cards and each.meaning.column in _OF_ONE_TENDON - {"end"} and each.key not in at_the_top
        ]
        if holding:
            holding[-1] += [field for field in at_foot if field.text]
        changed = {
            each.meaning.column for each in zone if each.key not in current or current[each.key].text != each.text
        }
        for key in list(current):
            was_for_one_card = key[0] in _OF_ONE_TENDON and (times_given[key] > 1 or key[0] in _NEVER_SHARED)
            if ("tendon" in changed and was_for_one_card) or ("jack" in changed and key[0] in JACK_PROPERTIES):
                del current[key]
        current.update((field.key, field) for field in zone if field not in at_foot)
        holding.append([field for field in current.values() if field.text])
    return holding[:-1]
