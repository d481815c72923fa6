"""A pressure or a force that only a sentence calls for, such as "Stress all tendons to 420 bar"."""

from collections.abc import Iterator

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, known, largest_of
from stressfield.intake.extract.sentences import sentence_of
from stressfield.intake.forms import ReadTable
from stressfield.intake.structure.frame import Role, Series
from stressfield.intake.template.template import SHEET_NAME
from stressfield.intake.words.stated_limits import loads_called_for
from stressfield.intake.words.vocabulary import Vocabulary
from stressfield.job.job import Job

_NEAR = 0.05
_LEAST = 0.5  # of the stated value: a lower one is for something else, such as one strand


def loads_missed(table: ReadTable, job: Job) -> Iterator[tuple[Series, str, BoolArray]]:
    """Each such note, its text, and the tendons with no target of their own that did not reach its value."""
    vocabulary, log, count = Vocabulary(table.proposal.template.language or "en"), job.log, len(job.tendons)
    for series in (each for each in table.frame.series if each.role is not Role.COLUMN and each.name != SHEET_NAME):
        sentences = [each for each in series.worded[:3] if len(each.split()) > 3 or not each.isascii()]
        ends_in_its_number = series.whole and not table.proposal.template.meaning_of(series).is_used
        for text in series.distinct[:3] if ends_in_its_number else sentences:
            for dimension, called_for in loads_called_for(sentence_of(series, text), vocabulary).items():
                is_a_pressure = dimension == "pressure"
                reached = largest_of(log.tendon, log.pressure if is_a_pressure else log.force, count) / called_for
                target = largest_of(log.tendon, log.target_pressure, count) if is_a_pressure else job.tendons.jack_force
                yield series, text, _are_off(np.where(known(target), np.nan, reached))


def _are_off(fraction: FloatArray) -> BoolArray:
    """A higher value counts only where most tendons show that the note is about the full load."""
    is_the_full_load = 2 * (np.abs(fraction - 1) <= _NEAR).sum() >= max(known(fraction).sum(), 1)
    return np.asarray(((fraction > _LEAST) & (fraction < 1 - _NEAR)) | (is_the_full_load & (fraction > 1 + _NEAR)))
