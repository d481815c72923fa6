"""The open questions about a job's forms."""

from collections.abc import Sequence

from stressfield.job.notices import Question
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.outline import CAUTION, Line, Outline
from stressfield.units.display import count_of

_HOW_TO_ACCEPT = "`stressfield read JOB --confirm`, or Confirm in the browser, accepts the proposed answers."
_HOW_TO_ANSWER = "Where there is no answer, correct the sheet, or choose the meaning in the browser or in a mapping."
_IN_THE_BROWSER = {
    _HOW_TO_ACCEPT: "To accept the proposed answers, go to step 2 and press Confirm.",
    _HOW_TO_ANSWER: "Where there is no answer, choose one in step 2, Confirm, or correct the sheet.",
}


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
        out.line(_HOW_TO_ACCEPT)
    if not all(question.answer for question in questions):
        out.line(_HOW_TO_ANSWER)


def point_to_controls(out: Outline) -> None:
    """Replace the advice under the questions, which names a command, with the browser's."""
    for index, block in enumerate(out.blocks):
        if isinstance(block, Line) and block.text in _IN_THE_BROWSER:
            out.blocks[index] = block._replace(text=_IN_THE_BROWSER[block.text])
