"""Whether the day or the month comes first, where no date shows it and a jack's calibration depends on it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stressfield.arrays import FloatArray, known, texts
from stressfield.intake.extract.notation import date_after
from stressfield.intake.propose.draft import Draft, Guess, OpenQuestion, evidence
from stressfield.intake.schema.tables import DATE
from stressfield.intake.template.meaning import Meaning
from stressfield.intake.values.columns import Conventions, read_column
from stressfield.intake.values.dates import DAY_FIRST, MONTH_FIRST, order_shown
from stressfield.job.notices import Topic, notice

_USUALLY_VALID = 181  # days: the shortest six months


def settle_date_order(draft: Draft) -> None:
    """A sheet in inches is proposed month first, and any other day first; unless the certificate would come later."""
    stressed, certificate = draft.of("date"), draft.of("calibrated", "valid_until")
    in_a_name = [each for jack in draft.of("jack") if jack.is_field and (each := _date_in(jack, draft)).series.distinct]
    certificate += in_a_name
    shown = order_shown(text for each in (*stressed, *certificate) for text in each.series.distinct)
    if shown and in_a_name and not draft.given.date_order:
        draft.date_order = shown
    if draft.given.date_order or not (stressed and certificate) or shown:
        return
    orders = (MONTH_FIRST, DAY_FIRST) if draft.length_unit == "in" else (DAY_FIRST, MONTH_FIRST)
    ages = {order: [_days(stressed[0], order) - _days(each, order) for each in certificate] for order in orders}
    if len({_outcome(certificate, own) for own in _every_pairing(stressed[0], certificate)}) == 1:
        return
    possible = [order for order in orders if not _is_from_later(certificate, ages[order])]
    order = (possible or orders)[0]
    unclear = next(each for each in (*certificate, *stressed) if _is_unclear(each))
    question = notice(Topic.QUESTION, "date_order", unclear.series.heading_cell, text=unclear.series.distinct[0])
    draft.date_order = order
    draft.questions.append(OpenQuestion(question, evidence("order_of_dates", order=order)))


def _date_in(jack: Guess, draft: Draft) -> Guess:
    """Of "K350, calibrated 15/08/2025"."""
    dates = {text: date_after("calibration", text, draft.vocabulary) for text in jack.series.distinct}
    series = replace(jack.series, texts=texts([dates.get(text, "") for text in jack.series.texts]))
    return replace(jack, series=series, meaning=Meaning("calibrated"))


def _days(guess: Guess, order: str) -> FloatArray:
    return read_column(guess.series.texts.tolist(), DATE, None, Conventions(date_order=order)).values[:, 0]


def _is_unclear(guess: Guess) -> bool:
    return not np.array_equal(_days(guess, DAY_FIRST), _days(guess, MONTH_FIRST), equal_nan=True)


def _every_pairing(stressed: Guess, certificate: list[Guess]) -> list[list[FloatArray]]:
    """The check tries each order for each date, as it cannot know that they are on one form."""
    orders = (DAY_FIRST, MONTH_FIRST)
    return [[_days(stressed, one) - _days(each, other) for each in certificate] for one in orders for other in orders]


def _outcome(certificate: list[Guess], ages: list[FloatArray]) -> bytes:
    """Which records are outside the certificate's time. `ages` are the days from each of its dates to the stressing."""
    outside = [
        (age < 0) | (age > _USUALLY_VALID) if each.column == "calibrated" else age > 0
        for each, age in zip(certificate, ages, strict=True)
    ]
    return np.array(outside).tobytes()


def _is_from_later(certificate: list[Guess], ages: Sequence[FloatArray]) -> bool:
    pairs = zip(certificate, ages, strict=True)
    return any((age[known(age)] < 0).any() for each, age in pairs if each.column == "calibrated")
