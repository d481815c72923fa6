"""The limits that a note states in words, as series of our columns."""

from collections.abc import Iterator
from dataclasses import replace

from stressfield.arrays import texts
from stressfield.intake.extract.notation import date_after
from stressfield.intake.schema.tables import MAX_SEATING, MIN_LIFTOFF, STATED_LIMITS
from stressfield.intake.structure.frame import Role, Series
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.words.stated_limits import certificate_life_in, draw_in_limit_in, least_liftoff_in, strengths_in
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.patterns import deferred

_BETWEEN_PARTS = deferred(r"\s*/(?![cm]m)\s*")  # not in N/mm²
_MAY_STATE_LIMITS = (STATED_LIMITS, "site_tolerance", "remarks", "jack", "gauge")


def sentence_of(series: Series, text: str) -> str:
    """A field's label is part of what it says. In "Required / tested: 25 MPa / 31 MPa" each value has its own."""
    if series.role is not Role.FIELD:
        return text
    labels, values = _BETWEEN_PARTS.split(series.heading), _BETWEEN_PARTS.split(text)
    if len(labels) != len(values):
        return f"{series.heading} {text}"
    return ", ".join(f"{label} {value}" for label, value in zip(labels, values, strict=True))


def limits_in(sentence: str, vocabulary: Vocabulary) -> dict[str, str]:
    """By our columns. Strengths that can be read in several ways are left out."""
    if not any(map(str.isdigit, sentence)):
        return {}
    found = {
        "valid_until": date_after("expiry", sentence, vocabulary),
        "valid_for": certificate_life_in(sentence, vocabulary),
        MAX_SEATING: draw_in_limit_in(sentence, vocabulary),
        MIN_LIFTOFF: least_liftoff_in(sentence, vocabulary),
    }
    strengths = strengths_in(sentence, vocabulary)
    if strengths.is_clear and strengths.required:
        found["required_strength"] = max(strengths.required, key=lambda each: each.si).text
    if strengths.is_clear and strengths.others:
        found["concrete_strength"] = strengths.others[0].text
    return {column: text for column, text in found.items() if text}


def stated_limits(
    series: Series, meaning: Meaning, vocabulary: Vocabulary, is_a_schedule: bool = False
) -> Iterator[tuple[Series, Meaning]]:
    """A note may have another meaning as well, such as the tolerance. A schedule's strength is the one required."""
    if series.role is Role.COLUMN or meaning.column not in _MAY_STATE_LIMITS:
        return
    found = {text: limits_in(sentence_of(series, text), vocabulary) for text in series.distinct}
    for column in dict.fromkeys(column for limits in found.values() for column in limits):
        cells = texts([found.get(text, {}).get(column, "") for text in series.texts])
        is_required = is_a_schedule and column == "concrete_strength"
        yield replace(series, texts=cells), Meaning("required_strength" if is_required else column)
