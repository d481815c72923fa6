"""Causes, forces and patterns in words."""

from math import isnan

from stressfield.diagnosis.causes import Diagnoser, Diagnosis, Force
from stressfield.diagnosis.patterns import Pattern
from stressfield.findings import Statement, say
from stressfield.reporting.catalogue import SENTENCES, sentences
from stressfield.reporting.outline import Outline
from stressfield.reporting.outlines.trend import drift_statements
from stressfield.units.display import Display, signed_percent


def _named(cause: str) -> str:
    return SENTENCES[f"cause_name.{cause}"]


def paragraph(statements: tuple[Statement, ...], show: Display) -> str:
    """Several statements, one after the other."""
    return " ".join(sentences(statements, show))


def cause_lines(diagnosis: Diagnosis | None, show: Display) -> list[str]:
    """The likeliest cause and what to do; `--tendon` has the rest."""
    if diagnosis is None or not diagnosis.causes or diagnosis.causes[0].force is None:
        return []
    first, *others = diagnosis.causes
    less = [_named(each.cause) for each in others if each.cause not in first.cannot_tell_from]
    return [
        f"Likely: {_named(first.cause)}. {paragraph(first.evidence, show)}"
        + (f" Less likely: {', '.join(less)}." if less else ""),
        f"Force if so: {_force(first.force, show)}.",
        f"Next: {paragraph(first.next_step, show)}",
    ]


def _force(force: Force | None, show: Display) -> str:
    if force is None or (isnan(force.mean) and isnan(force.mean_against_design)):
        return "not known"
    against = f"{signed_percent(force.mean_against_design)} against the design"
    if isnan(force.mean):
        return f"its mean is {against}; the rest needs a shape"
    mean = show("force", force.mean) + ("" if isnan(force.mean_against_design) else f" ({against})")
    least = "not known" if isnan(force.least) else show("force", force.least)
    return f"{show('force', force.anchor)} at the anchor, mean {mean}, least {least}"


def show_diagnosis(out: Outline, diagnosis: Diagnosis | None, show: Display) -> None:
    if diagnosis is None:
        return
    if diagnosis.causes:
        out.heading("Causes, the likeliest first")
    for rank, cause in enumerate(diagnosis.causes, 1):
        out.line(f"{rank}. {_named(cause.cause).capitalize()}. {paragraph(cause.evidence, show)}")
        out.line(f"Next: {paragraph(cause.next_step, show)}", indent=5)
    forces = [("as designed", diagnosis.as_designed), ("as logged, if nothing else is wrong", diagnosis.as_logged)]
    forces += [(f"if {_named(cause.cause)}", cause.force) for cause in diagnosis.causes]
    rows = [
        (label, *(show.number("force", each) for each in force[:3]), signed_percent(force.mean_against_design))
        for label, force in forces
        if force
    ]
    if rows:
        unit = show.symbol("force")
        out.heading("Force after seating")
        out.table(("", f"anchor [{unit}]", f"mean [{unit}]", f"least [{unit}]", "mean against design"), "<>>>>", rows)


def pattern_lines(diagnoser: Diagnoser) -> list[str]:
    """A drift; each pattern once, with the groups that have much the same tendons; then the observations."""
    statements, said = drift_statements(diagnoser.trend), set()
    for pattern in diagnoser.patterns:
        if (pattern.by, pattern.value) not in said:
            said |= set(pattern.cannot_part_from)
            statements.append(_pattern(pattern))
    return sentences([*statements, *diagnoser.observations], diagnoser.case.job.display)


def _pattern(pattern: Pattern) -> Statement:
    values = {name: getattr(pattern, name) for name in ("mean", "bias", "low", "high", "others", "others_mean")}
    if pattern.of_the_job:
        return say("pattern.job", count=len(pattern.tendons), **values)
    own, *alike = (
        say(f"grouping.{by}", name=name) for by, name in ((pattern.by, pattern.value), *pattern.cannot_part_from)
    )
    also = tuple(say("pattern.also", group=group) for group in alike)
    return say("pattern.group", group=own, count=len(pattern.tendons), also=also, **values)
