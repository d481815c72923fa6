"""Stressing cards for the crew: the pressure and the expected travel at each step."""

from collections.abc import Sequence
from math import isnan, nan

import numpy as np

from stressfield.findings import Statement, say
from stressfield.job.log import NO_STRAND
from stressfield.job.tendons import ENDS
from stressfield.prediction.cards import CardRow, Cards
from stressfield.reporting.catalogue import sentence, sentences
from stressfield.reporting.formats.workbook import Column, quantity
from stressfield.reporting.outline import CAUTION, Outline, for_tendons, worded
from stressfield.units.display import NOTHING, Display

_MOST_JACKS = 4
_STRANDS_ACROSS = 5  # on one table of a card


def _note(cards: Cards, row: CardRow) -> str:
    notes = [f"elongation {cards.basis(row.tendon)}"] if isnan(row.force) else []
    if not isnan(row.sum_low):
        notes.append(f"A + B: {span(cards.job.display, row.sum_low, row.sum_high)}")
    if row.stage == "seated" and not isnan(row.high):
        notes.append("the fall from the reading before")
    return "; ".join(notes)


def how_to_read(cards: Cards, tendon: int) -> list[str]:
    """What this tendon's card needs explained."""
    travel, has_steps = cards.ranges.travel, not isnan(cards.full_force[tendon, 0])
    applies = {
        "card.two_jacks": travel.together[tendon],
        "card.in_turn": travel.in_turn[tendon] and has_steps,
        "card.seated": has_steps and not isnan(cards.ranges.most_fall[tendon, 0]),
    }
    statements = [say(key) for key, is_needed in applies.items() if is_needed]
    if stages := [each for each in cards.job.tendons.planned_stages[tendon].tolist() if not isnan(each)]:
        statements.append(say("card.stages", stages=tuple(f"{100 * each:g} %" for each in (*stages, 1))))
        statements += [_stop_at(cards, tendon, end, each) for each in stages for end in cards.ends(tendon) if has_steps]
    return sentences(statements, cards.job.display)


def _stop_at(cards: Cards, tendon: int, end: int, stage: float) -> Statement:
    force = stage * cards.full_force[tendon, end]
    pressures = list(cards.pressures_for(tendon, force).items())[:_MOST_JACKS]
    gauges = tuple(say("card.gauge", jack=jack, pressure=each) for jack, each in pressures if not isnan(each))
    return say("card.stop_at_stage", stage=stage, end=ENDS[end], force=force, gauges=gauges)


def card_summary(cards: Cards, tendon: int) -> str:
    tendons, show = cards.job.tendons, cards.job.display
    whole = span(show, *cards.ranges.limits[tendon])
    by_strand, forces = tendons.by_strand[tendon], cards.full_force[tendon, sorted(cards.ends(tendon))]
    force = (
        show("force", forces[0])
        if forces[0] == forces[-1]
        else "{} at A and {} at B".format(*(show("force", each) for each in forces[[0, -1]]))
    )
    parts = [
        f"Member {tendons.member[tendon]}" * bool(tendons.member[tendon]),
        f"Ends: {cards.result.sequence[tendon]}",
        f"Pull each of the {tendons.strands[tendon]:g} strands alone" if by_strand else "",
        "" if isnan(forces[0]) else f"Force {force}{' on each strand' if by_strand else ''}",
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
    out.line(sentence(say("card.how_to_read")))
    out.line(f"Rule: {cards.rule.name}, {cards.rule.describe(show)}.")
    among = np.isin(np.arange(len(job.tendons)), chosen)
    fitted = [f"Coefficients from {result.coefficients_from}."] * bool(result.coefficients_from)
    assumed = for_tendons(worded(result.findings.assumptions, show), job.tendons.name, among)
    for line in (*fitted, *sentences(result.warnings, show), *assumed):
        out.line(line)
    for tendon in chosen:
        rows = list(cards.rows(tendon))
        jacks = list(rows[0].pressures)
        out.title(f"Tendon {job.tendons.name[tendon]}")
        for finding in sentences(result.findings.of_tendon.get(tendon, ()), show):
            out.line(finding, style=CAUTION)
        out.line(" ".join([card_summary(cards, tendon), *how_to_read(cards, tendon)]))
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
    sums = [NOTHING, *empty[1:]] if cards.strands(tendon) else [NOTHING, NOTHING, ""]
    for row in rows:
        if row.end == rows[-1].end and not isnan(row.sum_high):
            limits = span(show, row.sum_low, row.sum_high)
            cells.append(["A + B", "added", show.number("force", row.force), *[NOTHING] * len(jacks), limits, *sums])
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
