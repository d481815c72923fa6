"""A limit in brackets, in a cell or in its heading: "48 MPa (req. 40)", or "Draw-in (max. 6 mm)"."""

import re
from collections.abc import Iterator
from dataclasses import replace

from stressfield.arrays import texts
from stressfield.intake.schema.tables import LIMIT_OF, MAX_SEATING
from stressfield.intake.structure.frame import Series
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.words.headings import dimension_of, heading_words, in_brackets
from stressfield.intake.words.stated_limits import draw_in_limit
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred
from stressfield.units.catalog import find_unit, plain

_ONE_NUMBER = deferred(r"([^()\d]*)(\d{1,2}[, ]\d{3}|\d+(?:[.,]\d+)?)([^()]*)")


def limits_in_brackets(series: Series, meaning: Meaning, vocabulary: Vocabulary) -> Iterator[tuple[Series, Meaning]]:
    """The limit of a measured series, as a series of its own."""
    if meaning.column not in LIMIT_OF:
        return
    of_all = [inside for part in series.path for inside in in_brackets(part)]
    with_its_own = [text for text in series.lettered if in_brackets(text)]
    if not (with_its_own or any(map(_ONE_NUMBER.search, of_all))):
        return
    limits = {text: limit_beside(text, [*in_brackets(text), *of_all], meaning, vocabulary) for text in series.distinct}
    if any(limits.values()):
        cells = texts([limits.get(text, "") for text in series.texts])
        yield replace(series, texts=cells), Meaning(LIMIT_OF[meaning.column], meaning.unit)


def limit_beside(value: str, asides: list[str], meaning: Meaning, vocabulary: Vocabulary) -> str:
    """The first of the asides that gives a limit. With no unit of its own, it has the value's."""
    own_unit = _unit_of(value.partition("(")[0]) or meaning.unit
    for aside in asides:
        if LIMIT_OF[meaning.column] == MAX_SEATING:
            found = draw_in_limit(aside, vocabulary, own_unit)
        else:
            found = _called_for(aside, own_unit, vocabulary)
        if found:
            return found
    return ""


def _called_for(aside: str, own_unit: str, vocabulary: Vocabulary) -> str:
    found = _ONE_NUMBER.fullmatch(aside)
    if not found or "%" in aside:
        return ""
    before, number, after = found.groups()
    unit = heading_words(after, vocabulary).unit or own_unit
    is_alike = dimension_of(unit) in (dimension_of(own_unit), "") or not own_unit
    is_called_for = re.search("[≥>]", before) or heading_words(f"{before} {after}", vocabulary).has("design", "minimum")
    return f"{number} {unit}".strip() if is_alike and is_called_for else ""


def _unit_of(text: str) -> str:
    last = re.sub(r".*\d\s*(?=[^\W\d])", "", plain(text).strip(), count=1)
    return last if find_unit(last) else ""
