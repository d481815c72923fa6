"""An open question about a form, as JSON."""

from collections.abc import Sequence

from stressfield.job.notices import Question
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.documents.values import Document


def question_document(question: Question, names: Sequence[str] | None = None) -> Document:
    """With the `names` of a job's tendons, also those that it could affect."""
    return {
        "code": question.notice.code,
        "message": sentence(question.notice),
        "cells": list(map(str, question.notice.cells)),
        "proposed_answer": sentence(question.answer) if question.answer else None,
        **({} if names is None else {"tendons": [names[each] for each in question.tendons]}),
    }
