"""Stressing cards for the crew: the pressure and the expected travel at each step."""

from collections.abc import Sequence
from math import isnan, nan

import numpy as np

from stressfield.job.log import NO_STRAND
from stressfield.job.tendons import ENDS
from stressfield.prediction.cards import CardRow, Cards
from stressfield.reporting.formats.workbook import Column, quantity
from stressfield.reporting.outline import CAUTION, Outline, for_tendons
from stressfield.units.display import NOTHING, Display

_MOST_JACKS = 4
_STRANDS_ACROSS = 5  # on one table of a card
HOW_TO_READ = (
    "Read the ram or the tail at every step, from any datum. The expected travel is the reading less that at the "
    "first step. It is a guide: if the travel leaves its range, stop and call the engineer."
)


def both_ends(cards: Cards, tendon: int) -> str:
    low, high = cards.both_ends(tendon)
    return "" if isnan(low) else span(cards.job.display, low, high)


def _note(cards: Cards, row: CardRow) -> str:
    whole = f"elongation {cards.basis(row.tendon)}" * isnan(row.force)
    tendons = cards.job.tendons
    is_top = row.stage == "load" and not row.force < tendons.peak_force[row.tendon] / tendons.separate_pulls[row.tendon]
    both = f"A + B: {both_ends(cards, row.tendon)}" if is_top and both_ends(cards, row.tendon) else ""
    return "; ".join(filter(None, (whole, both)))


def card_summary(cards: Cards, tendon: int) -> str:
    tendons, show = cards.job.tendons, cards.job.display
    whole = span(show, *cards.ranges.limits[tendon])
    by_strand, force = tendons.by_strand[tendon], tendons.jack_force[tendon] / tendons.separate_pulls[tendon]
    parts = [
        f"Member {tendons.member[tendon]}" * bool(tendons.member[tendon]),
        f"Ends: {cards.result.sequence[tendon]}",
        f"Pull each of the {tendons.strands[tendon]:g} strands alone" if by_strand else "",
        "" if isnan(force) else f"Force {show('force', force)}{' on each strand' if by_strand else ''}",
        f"Whole elongation {cards.basis(tendon)} {show('elongation', cards.ranges.figure[tendon])} ({whole})"
        * (whole != NOTHING),
        f"Concrete at least {show('strength', tendons.required_strength[tendon])}"
        * (not isnan(tendons.required_strength[tendon])),
    ]
    return ". ".join(filter(None, parts)) + "."


def span(show: Display, low: float, high: float) -> str:
    return (
        NOTHING if isnan(low) else " to ".join(dict.fromkeys(show.number("elongation", each) for each in (low, high)))
    )


def cards_outline(cards: Cards, chosen: Sequence[int]) -> Outline:
    result, job, show = cards.result, cards.job, cards.job.display
    out = Outline(f"Stressing cards: {job.settings.name}")
    out.title(out.name)
    out.line(HOW_TO_READ)
    out.line(f"Rule: {cards.rule.name}, {cards.rule.describe(show)}.")
    among = np.isin(np.arange(len(job.tendons)), chosen)
    fitted = [f"Coefficients from {result.coefficients_from}."] * bool(result.coefficients_from)
    for line in (*fitted, *result.warnings, *for_tendons(result.ledger.assumptions, job.tendons.name, among)):
        out.line(line)
    for tendon in chosen:
        rows = list(cards.rows(tendon))
        jacks = list(rows[0].pressures)
        out.title(f"Tendon {job.tendons.name[tendon]}")
        for finding in result.ledger.findings.get(tendon, ()):
            out.line(finding.message, style=CAUTION)
        out.line(card_summary(cards, tendon))
        if len(jacks) > _MOST_JACKS:
            out.line("Name this tendon's jack in the schedule to get its pressures.")
            jacks = []
        out.line(
            "    ".join(f"{name}: ___________" for name in ("Date", "Jack", "Operator", "Concrete", "Broken wires"))
        )
        for to_fill_in in _columns_to_fill_in(cards, tendon):
            _card_table(out, cards, rows, jacks, to_fill_in)
    return out


def _columns_to_fill_in(cards: Cards, tendon: int) -> list[list[str]]:
    """The headings of the empty columns, for each table of a tendon's card."""
    length, pressure = (cards.job.display.symbol(kind) for kind in ("elongation", "pressure"))
    gauge = f"gauge read [{pressure}]"
    if strands := [f"strand {number} [{length}]" for number in cards.strands(tendon)]:
        return [[gauge, *strands[first : first + _STRANDS_ACROSS]] for first in range(0, len(strands), _STRANDS_ACROSS)]
    return [[gauge, f"reading [{length}]", f"travel [{length}]"]]


def _card_table(out: Outline, cards: Cards, rows: list[CardRow], jacks: list[str], to_fill_in: list[str]) -> None:
    show, tendon, empty = cards.job.display, rows[0].tendon, [""] * len(to_fill_in)
    header = ["end", "step", f"force [{show.symbol('force')}]"]
    header += [f"gauge {jack} [{show.symbol('pressure')}]" for jack in jacks]
    header += [f"expected travel [{show.symbol('elongation')}]", *to_fill_in]
    cells = [
        [
            ENDS[row.end],
            cards.basis(tendon) if isnan(row.force) else row.stage.replace("_", " "),
            show.number("force", row.force),
            *(show.number("pressure", row.pressures[jack]) for jack in jacks),
            span(show, row.low, row.high),
            *empty,
        ]
        for row in rows
    ]
    if both := both_ends(cards, tendon):
        sums = [NOTHING, *empty[1:]] if cards.strands(tendon) else [NOTHING, NOTHING, ""]
        cells.append(["A + B", "at full force", *[NOTHING] * (1 + len(jacks)), both, *sums])
    out.table(header, "<<" + ">" * (len(header) - 2), cells, to_write_on=True)


def cards_sheet(cards: Cards, chosen: Sequence[int]) -> list[Column]:
    """A log in our own columns, with nothing that was not measured in any column that `check` reads as measured."""
    job, show = cards.job, cards.job.display
    numbered = [
        (strand, row)
        for tendon in chosen
        for strand in cards.strands(tendon) or [NO_STRAND]
        for row in cards.rows(tendon)
    ]
    strands, rows = [strand or nan for strand, _ in numbered], [row for _, row in numbered]
    blank, jacks = [nan] * len(rows), list(dict.fromkeys(jack for row in rows for jack in row.pressures))
    has_steps = [not isnan(row.force) for row in rows]

    def targets(row: CardRow) -> str:
        known = {jack: value for jack, value in row.pressures.items() if not isnan(value)}
        return "; ".join(f"{jack}: {show('pressure', value)}" for jack, value in known.items())

    level = ("pressure", "pressure") if job.jacks.converts.any() else ("force", "force")
    return [
        Column("tendon", [job.tendons.name[row.tendon] for row in rows]),
        *([] if all(map(isnan, strands)) else [Column("strand_number", strands)]),
        Column("end", [ENDS[row.end] for row in rows]),
        Column("stage", [row.stage for row in rows]),
        quantity(show, "card_force", "force", [row.force for row in rows]),
        *([Column("card_gauge", list(map(targets, rows)))] if jacks else []),
        quantity(show, "card_low", "elongation", [row.low for row in rows]),
        quantity(show, "card_high", "elongation", [row.high for row in rows]),
        *([Column("card_note", notes)] if any(notes := [_note(cards, row) for row in rows]) else []),
        Column("jack", [next(iter(row.pressures)) if len(row.pressures) == 1 else "" for row in rows], to_fill_in=True),
        *([quantity(show, *level, blank, True), quantity(show, "reading", "elongation", blank, True)] * any(has_steps)),
        *([quantity(show, "elongation", "elongation", blank, True)] * (not all(has_steps))),
        quantity(show, "dead_end", "elongation", blank, True),
        Column("date", blank, to_fill_in=True),
        quantity(show, "concrete_strength", "strength", blank, True),
        *(Column(name, blank, to_fill_in=True) for name in ("broken_wires", "operator", "remarks")),
    ]
