"""The record as the sheets of a workbook."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from stressfield.arrays import BoolArray, indices
from stressfield.job.log import STAGES, days_text
from stressfield.job.tendons import ENDS
from stressfield.reporting.formats.workbook import SIGN_AGAIN, Column, quantity
from stressfield.reporting.outline import Outline, plain_lines
from stressfield.reporting.outlines.check import beside_verdict, show_basis
from stressfield.reporting.outlines.diagnosis import paragraph, pattern_lines
from stressfield.reporting.outlines.front_page import show_answer
from stressfield.reporting.outlines.signoff import change_line, judged_differently_lines, when
from stressfield.signoff.status import Status
from stressfield.signoff.verify import Standing
from stressfield.storage import REPORT_MARK


def record_sheets(status: Status, chosen: BoolArray, name: str) -> dict[str, Sequence[Column]]:
    shown, files = indices(chosen & status.in_structure), status.result.case.job.files
    sheets = {
        "Tendons": _tendons(status, shown),
        "Strands": _strands(status, shown),
        "Members": _members(status, chosen),
        "Readings": _readings(status, shown),
        "Causes": _causes(status, shown),
        "Sign-offs": _sign_offs(status, shown),
        "Files": [Column("file", [file.label for file in files]), Column("SHA-256", [file.sha256 for file in files])],
        REPORT_MARK: [Column(name, _about(status, chosen))],
    }
    return {name: columns for name, columns in sheets.items() if columns[0].values or name == "Tendons"}


def _day(text: str) -> date | str:
    return date.fromisoformat(text) if len(text) == 10 else text


def _tendons(status: Status, shown: list[int]) -> list[Column]:
    result = status.result
    tendons, show, ends = result.case.job.tendons, result.case.job.display, result.ends
    limits, latest = (
        result.case.limits(result.predicted)[shown],
        {at: each.latest for at, each in status.standings.items()},
    )
    by_end = [
        quantity(show, f"{end} {name}", kind, values[shown, at])
        for at, end in enumerate(ENDS)
        for name, kind, values in (
            ("force", "force", ends.jack_force),
            ("predicted", "elongation", ends.predicted),
            ("measured", "elongation", ends.measured),
            ("seating", "elongation", ends.seating),
        )
        if not np.isnan(values[shown, at]).all()
    ]
    design = [] if result.design_verdict is None else [Column("on design figures", list(result.design_verdict[shown]))]
    return [
        Column("tendon", list(tendons.name[shown])),
        Column("member", list(tendons.member[shown])),
        Column("stressed", [_day(result.days[at]) for at in shown]),
        Column("verdict", list(result.verdict[shown]), is_verdict=True),
        *design,
        quantity(show, "predicted", "elongation", result.predicted[shown]),
        quantity(show, "low", "elongation", limits[:, 0]),
        quantity(show, "high", "elongation", limits[:, 1]),
        quantity(show, "measured", "elongation", result.case.figures.measured[shown]),
        Column("deviation [%]", list(100 * result.deviation[shown]), 1),
        *by_end,
        Column(
            "signed",
            [SIGN_AGAIN if status.must_be_signed_again[at] else status.signed[at] for at in shown],
            is_verdict=True,
        ),
        Column("signed by", [latest[at].entry["by"] if at in latest else "" for at in shown]),
        Column("decision", list(status.decision[shown])),
        Column("reason", [latest[at].record["reason"] if status.decision[at] else "" for at in shown]),
        Column("findings, notes and remarks", [" ".join(beside_verdict(result, at)) for at in shown]),
        Column("not checked", [", ".join(check for check, on in result.not_checked.items() if on[at]) for at in shown]),
    ]


def _strands(status: Status, shown: list[int]) -> list[Column]:
    job = status.result.case.job
    found = [(tendon, strand) for tendon in shown for strand in status.result.strands.get(tendon, ())]
    strands = [strand for _, strand in found]
    return [
        Column("tendon", [job.tendons.name[tendon] for tendon, _ in found]),
        Column("strand", [strand.number for strand in strands]),
        quantity(job.display, "force", "force", [strand.jack_force for strand in strands]),
        quantity(job.display, "predicted", "elongation", [strand.predicted for strand in strands]),
        quantity(job.display, "measured", "elongation", [strand.measured for strand in strands]),
        Column("deviation [%]", [100 * strand.deviation for strand in strands], 1),
        Column("outside its band", ["yes" if strand.is_outside else "" for strand in strands]),
    ]


def _members(status: Status, chosen: BoolArray) -> list[Column]:
    members, groups = status.members(chosen), {group.member: group for group in status.result.groups}
    own = [groups.get(each.name) for each in members]
    return [
        Column("member", [each.name or "(no member)" for each in members]),
        Column("state", [each.state for each in members], is_verdict=True),
        Column("tendons", [int(each.tendons.sum()) for each in members]),
        Column("cleared", [int((each.tendons & status.cleared).sum()) for each in members]),
        Column("group deviation [%]", [group and 100 * group.deviation for group in own], 1),
        Column("group check", [group and group.verdict for group in own], is_verdict=True),
    ]


def _readings(status: Status, shown: list[int]) -> list[Column]:
    job, gauges = status.result.case.job, status.result.case.reduction.gauges
    log, show = job.log, job.display
    rows = [row for tendon in shown for row in log.rows_of(tendon)]
    measured = [("pressure", "pressure", log.pressure), ("force", "force", gauges.force)]
    measured += [(name, "elongation", getattr(log, name)) for name in ("reading", "elongation", "dead_end")]
    measured.append(("sheet's result", "elongation", log.worked_elongation))
    strands = [number or np.nan for number in log.strand_number[rows].tolist()]
    return [
        Column("tendon", list(job.tendons.name[log.tendon[rows]])),
        *([Column("strand", strands)] if log.strand_number[rows].any() else []),
        Column("end", [(*ENDS, "both")[end] for end in log.end[rows]]),
        Column("pull", list(log.pull[rows])),
        Column("stage", [STAGES[stage] for stage in log.stage[rows]]),
        Column("jack", list(gauges.jack[rows])),
        *(
            quantity(show, name, kind, values[rows])
            for name, kind, values in measured
            if not np.isnan(values[rows]).all()
        ),
        Column("date", [_day(days_text(pair)) for pair in log.date[rows].tolist()]),
        Column("remarks", list(log.remarks[rows])),
        Column("from", [log.cells.where(row) for row in rows]),
    ]


def _causes(status: Status, shown: list[int]) -> list[Column]:
    job, diagnoses = status.result.case.job, status.result.diagnoser.diagnose(shown)
    found = [(at, rank, cause) for at in shown if at in diagnoses for rank, cause in enumerate(diagnoses[at].causes, 1)]
    causes = [cause for *_, cause in found]
    return [
        Column("tendon", [job.tendons.name[at] for at, *_ in found]),
        Column("rank", [rank for _, rank, _ in found]),
        Column("cause", [each.cause for each in causes]),
        *(
            quantity(job.display, f"{name} force", "force", [getattr(each.force, name, np.nan) for each in causes])
            for name in ("anchor", "mean", "least")
        ),
        Column("evidence", [paragraph(each.evidence, job.display) for each in causes]),
        Column("next step", [paragraph(each.next_step, job.display) for each in causes]),
    ]


def _sign_offs(status: Status, shown: list[int]) -> list[Column]:
    show = status.result.case.job.display
    marked = {each.tendon for at, each in status.standings.items() if status.must_be_signed_again[at]}

    def state(standing: Standing) -> str:
        return SIGN_AGAIN if standing.tendon in marked else standing.status

    def differences(standing: Standing) -> str:
        return " ".join(
            [*(change_line(change, show) for change in standing.changes), *judged_differently_lines(standing, show)]
        )

    standings = [*(status.standings[at] for at in shown if at in status.standings), *status.vanished]
    found = [(each, signed) for each in standings for signed in each.history]
    entries, records = [signed.entry for _, signed in found], [signed.record for _, signed in found]
    measured = [record["result"]["measured_mm"] for record in records]
    return [
        Column("tendon", [each.tendon for each, _ in found]),
        Column("entry", [entry["number"] for entry in entries]),
        Column("by", [entry["by"] for entry in entries]),
        Column("on", [when(entry) for entry in entries]),
        Column("computed verdict", [record["result"]["verdict"] for record in records], is_verdict=True),
        quantity(show, "measured", "elongation", [np.nan if each is None else each / 1e3 for each in measured]),
        Column("deviation [%]", [record["result"]["deviation_pct"] for record in records], 1),
        *(Column(key, [record[key] for record in records]) for key in ("decision", "reason")),
        Column(
            "now", [state(each) if signed is each.latest else "superseded" for each, signed in found], is_verdict=True
        ),
        Column("changes", [differences(each) if signed is each.latest else "" for each, signed in found]),
        Column("fingerprint", [entry["fingerprint"] for entry in entries]),
    ]


def _about(status: Status, chosen: BoolArray) -> list[str]:
    result, out = status.result, Outline()
    show_answer(out, status, chosen)
    out.section("Patterns", pattern_lines(result.diagnoser))
    show_basis(out, result, chosen & result.case.reduction.recorded, most=500)
    return [out.footer, *plain_lines(out)]
