"""The open questions about a job's forms."""

from collections.abc import Sequence

from stressfield.findings import say
from stressfield.job.notices import Question
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.outline import CAUTION, Outline
from stressfield.units.display import count_of


def show_questions(out: Outline, questions: Sequence[Question]) -> None:
    """Each once, however many tendons it could affect."""
    if not questions:
        return
    out.heading("Check how your sheet was read")
    if held := len({tendon for question in questions for tendon in question.tendons}):
        out.line(f"{count_of(held, 'tendon')} cannot pass until these questions are answered.", style=CAUTION)
    for question in questions[:20]:
        out.line(sentence(question.notice))
        answer = f"Proposed answer: {sentence(question.answer)}" if question.answer else "The sheet gives no answer."
        out.line(answer, indent=6)
    if len(questions) > 20:
        out.line(f"There are {len(questions) - 20} more questions.")
    if any(question.answer for question in questions):
        out.line(sentence(say("reading.how_to_accept")))
    if not all(question.answer for question in questions):
        out.line(sentence(say("reading.how_to_answer")))
