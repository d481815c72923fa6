"""All the sentences for findings, notes, assumptions, causes and questions, by their keys.

Each entry is one or more whole sentences, or a noun phrase that stands in one. `formatting` lists the ways in which
a value can be shown. An entry in `browser` replaces one that names a file or a command.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from stressfield.findings import Statement
from stressfield.job.notices import Notice
from stressfield.reporting.catalogue import (
    assumptions,
    at_the_jack,
    browser,
    causes,
    cells,
    cells_together,
    findings,
    friction_tests,
    losses,
    reading,
    records,
    trend,
)
from stressfield.reporting.catalogue.formatting import Formatter
from stressfield.units.display import Display

SENTENCES = {
    key: text
    for part in (
        records,
        findings,
        assumptions,
        causes,
        trend,
        at_the_jack,
        losses,
        cells,
        cells_together,
        friction_tests,
        reading,
    )
    for key, text in part.SENTENCES.items()
}
_in_the_browser = ContextVar("in_the_browser", default=False)


@contextmanager
def worded_for(*, the_browser: bool) -> Iterator[None]:
    """Within this, advice points to the browser's controls, or to files and commands."""
    token = _in_the_browser.set(the_browser)
    try:
        yield
    finally:
        _in_the_browser.reset(token)


def sentence(statement: Statement | Notice, show: Display | None = None) -> str:
    """The statement in words, with its values in the units of `show`, or else in SI."""
    if isinstance(statement, Notice):
        return reading.fill_in(_entry_for(statement), statement, sentence)
    show = show or _si()
    template = (_in_the_browser.get() and browser.SENTENCES.get(statement.key)) or SENTENCES[statement.key]
    places = dict(zip(("cell", "other_cell"), statement.cells, strict=False))
    text = Formatter(show, sentence, SENTENCES).fill_in(template, {**places, **statement.values})
    if not statement.strands:
        return text
    first, *others = statement.strands
    values = {"number": first, "finding": text, "count": len(others), "others": tuple(others)}
    return sentence(Statement("strand.several" if others else "strand.one", values=values), show)


def sentences(statements: Iterable[Statement], show: Display) -> list[str]:
    """Each in words."""
    return [sentence(statement, show) for statement in statements]


def _entry_for(notice: Notice) -> str:
    replacements = browser.NOTICES.get(notice.topic, {}) if _in_the_browser.get() else {}
    return replacements.get(notice.code) or reading.NOTICES[notice.topic][notice.code]


@cache
def _si() -> Display:
    return Display.of("SI")
