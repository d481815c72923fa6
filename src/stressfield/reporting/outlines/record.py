"""The record that is signed: its first page, its tables, what it rests on, and each flagged tendon."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from stressfield.arrays import BoolArray, any_of, indices
from stressfield.checking.verdicts import NOT_STRESSED
from stressfield.errors import JobError
from stressfield.findings import say
from stressfield.job.job import Job
from stressfield.job.log import RELEASED, days_text
from stressfield.remaining.losses import losses_after
from stressfield.reporting.catalogue import sentence
from stressfield.reporting.figures.overview import overview_figure
from stressfield.reporting.figures.tendon import tendon_figure
from stressfield.reporting.outline import CAUTION, Outline, Row, capped
from stressfield.reporting.outlines import working
from stressfield.reporting.outlines.check import STYLES, beside_verdict, shouted, show_basis, strand_lines
from stressfield.reporting.outlines.diagnosis import pattern_lines
from stressfield.reporting.outlines.front_page import STATES, anchor, attention_first, show_front_page, sign_off_of
from stressfield.reporting.outlines.losses import when
from stressfield.reporting.outlines.losses_report import show_section
from stressfield.reporting.outlines.signoff import show_changes, show_entries, show_history, show_superseded
from stressfield.reporting.outlines.trend import show_trend
from stressfield.signoff.status import Status
from stressfield.signoff.verify import CHANGED, CURRENT
from stressfield.units.display import NOTHING, percent, signed_percent

Progress = Callable[[Sequence[int]], Iterable[int]]
MOST_IN_FULL = 200


def record_outline(status: Status, chosen: BoolArray, part: str, progress: Progress = iter) -> Outline:
    """`part` names what the report is limited to."""
    result, shown = status.result, np.flatnonzero(chosen & status.in_structure)
    job = result.case.job
    out = Outline(f"Stressing record: {job.settings.name}{', ' * bool(part)}{part}")
    show_front_page(out, status, chosen & status.in_structure, part, lambda: overview_figure(result, shown))
    in_full = list(
        dict.fromkeys([*attention_first(status, chosen).tolist(), *indices(chosen & _stressed_again(status))])
    )
    linked = set(in_full[:MOST_IN_FULL])

    out.title("Tendons", new_page=True)
    show_tendons(out, status, shown.tolist(), lambda at: anchor(at) if at in linked else "")
    show_members(out, status, chosen)
    out.section("Patterns, over the whole job", pattern_lines(result.diagnoser))
    show_trend(out, result.diagnoser.trend, say("trend.heading.whole_job"))
    show_sign_offs(out, status, chosen, with_changes=True)
    out.title("What the verdicts rest on")
    _jacks(out, status, chosen)
    _coefficients(out, status, chosen)
    show_basis(out, result, chosen & result.case.reduction.recorded, most=500)
    show_files(out, job)
    _losses(out, status, chosen)
    if len(in_full) > MOST_IN_FULL:
        out.line(
            f"Of {len(in_full)} flagged tendons, {MOST_IN_FULL} follow. Report by member or by day for the rest.",
            style=CAUTION,
        )
    for tendon in progress(in_full[:MOST_IN_FULL]):
        out.title(
            f"Tendon {job.tendons.name[tendon]}: {shouted(result.verdict[tendon])}", anchor(tendon), new_page=True
        )
        show_tendon(out, status, tendon)
    return out


def _stressed_again(status: Status) -> BoolArray:
    case = status.result.case
    log, again = case.job.log, np.zeros(len(status.signed), dtype=bool)
    for at, standing in status.standings.items():
        again[at] = bool(standing.superseded)
    return again | any_of(log.tendon, (log.pull > 1) | (log.stage == RELEASED), len(again))


def show_tendon(out: Outline, status: Status, tendon: int) -> None:
    result = status.result
    case, show = result.case, result.case.job.display
    working.show_verdict(out, result, tendon)
    if standing := status.standings.get(tendon):
        show_history(out, standing.history, show)
        show_changes(out, [standing] * (standing.status != CURRENT), show)
    if case.judged[tendon]:
        out.picture(*tendon_figure(case, case.design, tendon))
    working.show_causes(out, result, tendon)
    working.show_figures(out, result, tendon)
    working.show_inputs(out, result, tendon)


def show_tendons(out: Outline, status: Status, shown: Sequence[int], link: Callable[[int], str]) -> None:
    result = status.result
    job, show = result.case.job, result.case.job.display
    unit, limits, force = (
        show.symbol("elongation"),
        result.case.limits(result.predicted),
        np.fmin.reduce(result.ends.jack_force, axis=1),
    )

    def row(at: int) -> Row:
        low, high = (show.number("elongation", limit) for limit in limits[at])
        below = [*strand_lines(result, at), *capped(beside_verdict(result, at), 8)]
        if status.decision[at]:
            record = status.standings[at].latest.record
            below.append(f"Decision by {record['decided_by']}: {record['decision']}. Reason: {record['reason']}")
        cells = (
            job.tendons.name[at],
            job.tendons.member[at],
            result.days[at],
            show.number("force", force[at]),
            show.number("elongation", result.predicted[at]),
            NOTHING if low == NOTHING else f"{low} to {high}",
            show.number("elongation", result.case.figures.measured[at]),
            signed_percent(result.deviation[at]),
            shouted(result.verdict[at]),
            "" if result.design_verdict is None else result.design_verdict[at],
            sign_off_of(status, at),
        )
        return Row(
            cells, below, STYLES[result.verdict[at]] or (CAUTION if status.signed[at] == CHANGED else ""), link(at)
        )

    header = ["tendon", "member", "stressed", f"force [{show.symbol('force')}]", f"predicted [{unit}]"]
    header += [f"band [{unit}]", f"measured [{unit}]", "deviation"]
    verdicts = ["verdict", "on design figures", "sign-off"]
    out.table(header + verdicts, "<<<>>>>><<<", map(row, shown), sortable=True, verdict_column=len(header))


def show_members(out: Outline, status: Status, chosen: BoolArray) -> None:
    result, groups = status.result, {group.member: group for group in status.result.groups}
    rows = []
    for member in status.members(chosen):
        group, (state, style) = groups.get(member.name), STATES[member.state]
        counts = (member.tendons, result.verdict != NOT_STRESSED, status.cleared, status.signed == CURRENT)
        cells = [member.name or "(no member)", *(str((member.tendons & on).sum()) for on in counts)]
        cells += [signed_percent(group.deviation), shouted(group.verdict)] if group else ["", ""]
        rows.append(Row([*cells, state], style=style))
    out.heading("Members and group checks")
    if not result.groups:
        out.line("The rule has no limit on a member's tendons taken together.")
    basis = f"deviation on the {result.case.rule.group_basis}"
    out.table(
        ("member", "tendons", "stressed", "cleared", "signed", basis, "group check", "state"),
        "<>>>>><<",
        rows,
        sortable=len(rows) > 30,
    )


def show_sign_offs(out: Outline, status: Status, chosen: BoolArray, with_changes: bool) -> None:
    book = status.verification.book
    if book.entries or book.damage:
        out.title("Sign-offs")
        out.section("Damage", book.damage)
        show_entries(out, book.entries)
        out.line("A fingerprint shows later changes to the file of sign-offs. It does not prove who signed.")
        changed = [each for at, each in status.standings.items() if chosen[at] and each.status != CURRENT]
        show_changes(out, [*changed, *status.vanished] * with_changes, status.verification.display)
        show_superseded(out, status.verification, [each for at, each in status.standings.items() if chosen[at]])


def _jacks(out: Outline, status: Status, chosen: BoolArray) -> None:
    case = status.result.case
    jacks, show, rows = case.job.jacks, case.job.display, case.reduction.standing
    rows = rows[chosen[case.job.log.tendon[rows]]]
    certificate, tendon = case.reduction.gauges.certificate[rows], case.job.log.tendon[rows]
    out.heading("Jacks and their certificates")
    out.table(
        ("jack", "calibrated", "valid until", "force", "ram efficiency", "grip length", "tendons", "from"),
        "<<<<>>><",
        (
            Row(
                (
                    jacks.name[at],
                    days_text(jacks.calibrated[at]) or "no date",
                    days_text(jacks.valid_until[at]),
                    working.jack_line(case.job, at),
                    percent(jacks.efficiency[at]),
                    show("elongation", jacks.grip_length[at]),
                    str(len(set(tendon[certificate == at]))),
                    jacks.where[at],
                ),
                [sentence(say("bad_cell", problem=jacks.fault[at]), show)] if jacks.fault[at] else [],
            )
            for at in np.unique(certificate[certificate >= 0])
        ),
    )
    if (certificate < 0).any():
        named = sorted(set(case.reduction.gauges.jack[rows[certificate < 0]]) - {""})
        out.line(
            f"No jack's certificate is on file for {len(set(tendon[certificate < 0]))} of the tendons"
            + (f", pulled with {', '.join(named)}." if named else ".")
        )


def _coefficients(out: Outline, status: Status, chosen: BoolArray) -> None:
    result = status.result
    tendons, model, show = result.case.job.tendons, result.case.model, result.case.job.display
    sets: dict[tuple[str, ...], list[int]] = {}
    for at in indices(chosen & model.has_shape & status.in_structure):
        values = (f"{model.mu[at]:.3g}", show.number("wobble", model.wobble[at]), f"{model.c[at]:.3f}")
        if tendons.shapes.has_own_friction[at]:
            values = ("by segment", "by segment", values[-1])
        sets.setdefault((tendons.system[at], *values, show.number("elongation", model.seating[at])), []).append(at)

    def source(at: int) -> str:
        places = dict.fromkeys(
            tendons.where(at, name).removesuffix(f", {name}") for name in ("mu", "wobble", "jack_loss", "seating")
        )
        design = "; ".join(filter(None, places))
        return (
            f"fitted: {result.calibration.source}; else {design}" if result.calibration and model.fitted[at] else design
        )

    out.heading("Coefficients")
    header = (
        "system",
        "mu",
        f"K [{show.symbol('wobble')}]",
        "c",
        f"seating [{show.symbol('elongation')}]",
        "tendons",
        "from",
    )
    out.table(header, "<>>>>><", ((*values, str(len(own)), source(own[0])) for values, own in sets.items()))
    if count := int((chosen & result.case.figures.from_drawing).sum()):
        out.line(
            f"{count} of the tendons are judged against the drawing's elongation, which holds the designer's friction."
        )
    elif not sets:
        out.line("None are given.")


def _losses(out: Outline, status: Status, chosen: BoolArray) -> None:
    result = status.result
    if (chosen & result.case.job.members.listed).any():
        try:
            losses = losses_after(result.case.job, result, result.calibration)
        except JobError as error:
            out.section("The force that remains could not be worked out", capped(error.problems))
            return
        out.title(f"The force that remains {when(losses)}")
        show_section(out, losses, chosen & result.case.job.members.listed, most_drawn=1)


def show_files(out: Outline, job: Job) -> None:
    out.heading("Input files")
    out.table(("file", "SHA-256"), "<<", ((file.label, file.sha256) for file in job.files))
