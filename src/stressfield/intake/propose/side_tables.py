"""A table of cube results or of equipment, which is not read. It may still show that tendons must not pass."""

import numpy as np

from stressfield.intake.propose.draft import Draft, Guess, UnreadValue
from stressfield.intake.schema.tables import DATE
from stressfield.intake.values.columns import Conventions, read_column


def ask_about_side_tables(draft: Draft) -> None:
    """Call it while the columns still have the meanings that their words give."""
    columns = [each for each in draft.guesses if not (each.is_field or each.is_given)]
    labels = list(zip(*(each.series.texts.tolist() for each in columns if each.content.is_text), strict=True))
    labels = labels or [()] * len(draft.frame)
    strengths = [each for each in columns if each.content.is_numbers and each.dimension == "pressure"]
    if any(each.column in ("concrete_strength", "required_strength") for each in strengths) or _is_of_cubes(draft):
        _ask_about_strengths(draft, strengths, labels)
    dates = [each for each in columns if each.column in ("valid_until", "calibrated") and each.content.is_dates]
    for each in [each for each in dates if each.column == "valid_until"] or dates:
        days = read_column(each.series.texts.tolist(), DATE, None, Conventions(None, draft.date_order or None)).values
        code = "expiry_not_read" if each.column == "valid_until" else "calibration_not_read"
        draft.ask_if_it_matters(code, each, map(UnreadValue, np.fmin.reduce(days, axis=1).tolist(), labels))


def _is_of_cubes(draft: Draft) -> bool:
    """Its title may be all that says so."""
    titles = (f"{each.series.heading} {' '.join(each.series.distinct[:1])}" for each in draft.guesses if each.is_field)
    return any(draft.vocabulary.words_of(each).concepts & {"concrete", "concrete_strength"} for each in titles)


def _ask_about_strengths(draft: Draft, strengths: list[Guess], labels: list[tuple[str, ...]]) -> None:
    """Where a row has its mean, that counts, and not its single cubes."""
    required = [each for each in strengths if each.words.has("design", "minimum") and "28" not in each.words.unknown]
    reached = [each for each in strengths if not each.words.has("design", "minimum", "stress", "type")]
    reached = [each for each in reached if each.words.has("mean")] or reached
    if not reached:
        return
    has_units = all(each.meaning.unit or each.content.unit for each in reached)
    lowest = np.fmin.reduce([draft.values(each) for each in reached])
    is_weak = lowest < np.fmax.reduce([np.zeros(len(lowest)), *(draft.values(each) for each in required)])
    values = lowest if has_units else np.where(np.isnan(lowest), np.nan, 0.0)  # with no unit they could be anything
    draft.ask_if_it_matters(
        "strengths_not_read", reached[0], map(UnreadValue, values.tolist(), labels, is_weak.tolist())
    )
