"""All that the Confirm step shows of one form."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from flask import url_for

from stressfield.intake.corrections import Layout, layout_of
from stressfield.intake.forms import ReadTable
from stressfield.intake.template.storing import template_text
from stressfield.intake.understanding import UnderstoodTable, understood_table
from stressfield.job.notices import WHOLE, CellRef, Notice, Topic
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.outline import capped
from stressfield.reporting.outlines.read import table_title, working_lines
from stressfield.units.display import count_of
from stressfield.web.controls import MeaningControl, meaning_controls, meaning_label
from stressfield.web.job_forms import JobForms, OpenForm, is_new
from stressfield.web.sheet_drawing import Drawing, Mark, draw_sheet

MOST_PROBLEMS = 40


class Message(NamedTuple):
    """A sentence, and the link to its cell if it has one."""

    text: str
    link: str = ""


class ShownQuestion(NamedTuple):
    """An open question about the form."""

    message: Message
    answer: str  # empty if none is proposed
    strays: Sequence[str]  # the numbers that the user may leave out to answer it
    is_about_the_table: bool


class Tab(NamedTuple):
    """The link to one form."""

    label: str
    state: str
    link: str
    is_current: bool
    is_waiting: bool


@dataclass(frozen=True)
class ProposalView:
    """One form, drawn on one of its sheets."""

    form: OpenForm
    title: str
    layout: Layout
    draft: str  # the corrections so far, which the page sends back
    drawing: Drawing
    fields: list[MeaningControl]
    questions: list[ShownQuestion]
    problems: list[Message]
    other_sheets: list[Message]
    working: tuple[str, list[str]] | None  # a tendon's name, and its lines
    read_as: list[str]
    not_read: list[str]


def understood(form: OpenForm) -> UnderstoodTable:
    """The table that is drawn, with its evidence and one tendon worked through."""
    return understood_table(form.table, is_first=True)


def view_of(form: OpenForm) -> ProposalView:
    """Every cell that a message names is marked and linked by its `CellRef`."""
    table = understood(form)
    controls, questions = meaning_controls(table), form.table.proposal.questions
    notices = form.notices(Topic.ERROR, Topic.READ_AS, Topic.NOT_READ)
    bad = [Mark(each.cells[0], "bad", sentence(each)) for each in notices if each.topic is Topic.ERROR]
    bad += [mark for each in form.tables for mark in _bad_cells(each)]
    bad = list(dict.fromkeys(bad))
    asked = [Mark(cell, "asked", sentence(each.notice)) for each in questions for cell in each.notice.cells]
    others = [each for each in form.job.tables if each.proposal is form.stored.proposal and each is not form.stored]
    return ProposalView(
        form,
        table_title(table),
        layout_of(form.table.frame),
        template_text(form.given, undecided="") if form.is_corrected else "",
        draw_sheet(form.table, controls, [*asked[:MOST_PROBLEMS], *bad]),
        [each for each in controls if not each.is_column],
        [
            ShownQuestion(
                Message(sentence(each.notice), _link(form, each.notice.cells[0]) if each.notice.cells else ""),
                _answer(each.answer) if each.answer else "",
                () if each.answer else each.stray_texts,
                each.notice.code == "table_not_read",
            )
            for each in questions
        ],
        [Message(each.message, _link(form, each.cell) if at < MOST_PROBLEMS else "") for at, each in enumerate(bad)],
        [Message(each.frame.grid.label, _table_link(form.job, each)) for each in others],
        (table.working.tendon, working_lines(table.working)) if table.working else None,
        _sentences(notices, Topic.READ_AS),
        _sentences(notices, Topic.NOT_READ),
    )


def tabs_of(job: JobForms, current: ReadTable) -> list[Tab]:
    """One for each form, however many sheets are on it."""
    tabs = []
    for first, *others in job.forms:
        label = first.frame.grid.label + (f" and {len(others)} more" if others else "")
        if job.address(first)["table"] != "0":
            label += f", table {int(job.address(first)['table']) + 1}"
        questions = first.proposal.questions
        state = count_of(len(questions), "question") if questions else "" if first.extraction else "left out"
        is_waiting = bool(questions) or is_new(first)
        tabs.append(Tab(label, state, _table_link(job, first), first.proposal is current.proposal, is_waiting))
    return tabs


def _answer(answer: Notice) -> str:
    """With its meaning named as in the lists."""
    name, space, rest = str(answer.values.get("meaning", "")).partition(" ")
    return sentence(replace(answer, values={**answer.values, "meaning": meaning_label(name) + space + rest}))


def _sentences(notices: Sequence[Notice], topic: Topic) -> list[str]:
    return capped(list(dict.fromkeys(sentence(each) for each in notices if each.topic is topic)))


def _bad_cells(table: ReadTable) -> list[Mark]:
    if not table.extraction:
        return []
    sheet, marks = table.extraction.page.sheet, []
    for fault in table.extraction.page.faults:
        cells = sheet.columns.get(fault.column)
        if cells and cells.places[fault.index] >= 0:
            cell = CellRef(sheet.label, int(cells.rows[fault.index]) - 1, int(cells.places[fault.index]))
        else:
            cell = CellRef(sheet.label, int(sheet.row_numbers[fault.index]) - 1)
        marks.append(Mark(cell, "bad", sentence(fault.problem)))
    return marks


def _table_link(job: JobForms, table: ReadTable) -> str:
    address = job.address(table)
    return url_for("confirm.show", sheet=address["sheet"], table=address["table"])


def _link(form: OpenForm, cell: CellRef) -> str:
    if cell.row == WHOLE:
        return ""
    if cell.sheet == form.table.frame.grid.label:
        return f"#cell-{cell.address}"
    for table in form.job.tables:
        if table.frame.grid.label == cell.sheet and table.proposal is form.stored.proposal:
            return f"{_table_link(form.job, table)}#cell-{cell.address}"
    return ""
