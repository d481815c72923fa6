"""The record's parts, as the page in the browser shows them."""

from collections.abc import Callable

import numpy as np

from stressfield.arrays import BoolArray, indices
from stressfield.checking.result import CheckResult
from stressfield.checking.verdicts import VERDICTS
from stressfield.findings import say
from stressfield.reporting.figures.overview import overview_figure
from stressfield.reporting.outline import Outline, Row
from stressfield.reporting.outlines import front_page, record
from stressfield.reporting.outlines.check import STYLES, shouted, show_basis
from stressfield.reporting.outlines.diagnosis import pattern_lines
from stressfield.reporting.outlines.signoff import show_changes
from stressfield.reporting.outlines.trend import show_trend
from stressfield.signoff.status import Status
from stressfield.signoff.verify import CURRENT
from stressfield.units.display import signed_percent


def review_outline(status: Status, link: Callable[[int], str]) -> Outline:
    result, chosen, out = status.result, status.in_structure, Outline()
    front_page.show_answer(out, status, chosen)
    front_page.show_counts(out, status, chosen)
    out.picture(overview_figure(result, np.flatnonzero(chosen)), front_page.OVERVIEW)
    out.section("Patterns", pattern_lines(result.diagnoser))
    show_trend(out, result.diagnoser.trend, say("trend.heading"))
    out.heading("Tendons")
    record.show_tendons(
        out, status, list(dict.fromkeys([*front_page.attention_first(status, chosen).tolist(), *indices(chosen)])), link
    )
    record.show_members(out, status, chosen)
    show_basis(out, result, result.case.reduction.recorded, most=100)
    return out


def tendon_outline(status: Status, tendon: int) -> Outline:
    result, out = status.result, Outline()
    out.title(f"Tendon {result.case.job.tendons.name[tendon]}: {shouted(result.verdict[tendon])}")
    record.show_tendon(out, status, tendon)
    show_basis(out, result, np.arange(len(result.verdict)) == tendon)
    return out


def signing_outline(status: Status) -> tuple[Outline, Outline, Outline]:
    """What stands above the decisions, beside the signature, and below it."""
    chosen, above, beside, below = status.in_structure, Outline(), Outline(), Outline()
    front_page.show_answer(above, status, chosen)
    changed = [each for each in status.standings.values() if each.status != CURRENT]
    show_changes(above, [*changed, *status.vanished], status.result.case.job.display)
    front_page.show_counts(above, status, chosen)
    front_page.beside_the_signatures(beside, status, chosen)
    beside.line(front_page.rule_line(status.result))
    record.show_sign_offs(below, status, chosen, with_changes=False)
    return above, beside, below


def show_with_and_without(out: Outline, fitted: CheckResult, design: CheckResult, counted: BoolArray) -> None:
    both, names = {"design": design, "fitted": fitted}, design.case.job.tendons.name
    out.heading("Verdicts with and without the fitted coefficients")
    counts = (
        (name, *(str((counted & (each.verdict == verdict)).sum()) for verdict in VERDICTS))
        for name, each in both.items()
    )
    out.table(("coefficients", *VERDICTS), "<>>>>", counts)
    differs = indices(fitted.verdict != design.verdict)
    out.line(f"The verdict differs for {len(differs)} of the tendons." if differs else "No tendon's verdict differs.")
    out.table(
        ("tendon", "on design figures", "deviation", "on fitted", "deviation"),
        "<<><>",
        (
            Row(
                (
                    names[at],
                    *(
                        part
                        for each in both.values()
                        for part in (shouted(each.verdict[at]), signed_percent(each.deviation[at]))
                    ),
                ),
                style=STYLES[fitted.verdict[at]],
            )
            for at in differs
        ),
    )
