"""A calibration: the coefficients first, then how far they can be trusted."""

from collections.abc import Iterator
from math import isnan, nan

from stressfield.calibration.estimates import FITTED, NOT_DETERMINED, Estimate
from stressfield.calibration.jack_loss import CERTIFICATES, DESIGN, LOAD_CELLS
from stressfield.calibration.result import Calibration, Friction, SystemCalibration
from stressfield.calibration.slip import Slips
from stressfield.errors import some_of
from stressfield.findings import Statement, say
from stressfield.job.coefficients import C_PARTS
from stressfield.reduction.transmission import USUAL_SCATTER
from stressfield.reporting.catalogue import sentence, sentences
from stressfield.reporting.outline import CAUTION, Outline, Row, capped
from stressfield.reporting.outlines.questions import show_questions
from stressfield.units.display import NOTHING, Display, count_of, percent, signed_percent

_LABELS = {"mu": "mu", "wobble": "K", "c": "c", "seating": "seating", "modulus": "E"}
_KINDS = {"wobble": "wobble", "seating": "elongation", "modulus": "modulus"}
_LONGEST_BAR = 40
_ASSUMED_C = {LOAD_CELLS: "assumed_c.load_cells", DESIGN: "assumed_c.design", CERTIFICATES: "assumed_c.certificates"}
# By whether μ and K each have a value.
_EFFECT_OF_C = {
    (True, True): "assumed_c.effect",
    (True, False): "assumed_c.effect_on_mu",
    (False, True): "assumed_c.effect_on_wobble",
}


def label(show: Display, name: str) -> str:
    return f"{_LABELS[name]} [{show.symbol(_KINDS[name])}]" if name in _KINDS else _LABELS[name]


def system_name(system: SystemCalibration) -> str:
    return f"System {system.system}" if system.system else "Tendons with no system"


def show_calibration(out: Outline, result: Calibration) -> None:
    show = result.job.display
    out.title(f"{result.job.settings.name}: calibration by the {result.method} method")
    show_questions(out, result.job.tests.questions)
    for system in result.systems:
        show_system(out, system, show, histogram=True)
    out.section("Not read", capped(result.job.unread))


def show_system(out: Outline, system: SystemCalibration, show: Display, histogram: bool) -> None:
    _coefficients(out, show, system, brief=False)
    out.section("Recommendation", sentences(system.recommendation, show))
    out.section("What the data does give", _combinations(system))
    out.section("Next", system.friction.advice)
    out.section("Against the design", _effects(system))
    _steps(out, system)
    _tendons(out, show, system)
    _outliers(out, show, system)
    _seating(out, show, system.slips, histogram)
    out.section("Notes", system.friction.notes)


def show_fit(out: Outline, result: Calibration) -> None:
    """The short form, above a check's verdicts."""
    for system in result.systems:
        friction = system.friction
        _coefficients(out, result.job.display, system, brief=True)
        outliers = [f"{count_of(len(friction.outliers), 'outlier')} left out; calibrate shows more."]
        for line in (*_effects(system)[:1], *friction.notes, *(outliers if friction.outliers else ())):
            out.line(line)


def _value(show: Display, name: str, value: float) -> str:
    if name in _KINDS:
        return show.number(_KINDS[name], value)
    return NOTHING if isnan(value) else f"{value:.3f}"


def _span(show: Display, name: str, low: float, high: float) -> str:
    first, last = _value(show, name, low), _value(show, name, high)
    return first if first == last else f"{first} to {last}"


def _shown(show: Display, name: str, estimate: Estimate) -> str:
    return estimate.status if estimate.status == NOT_DETERMINED else _value(show, name, estimate.value)


def _coefficients(out: Outline, show: Display, system: SystemCalibration, brief: bool) -> None:
    friction, comparison = system.friction, system.comparison
    sources = [
        *(
            [f"{count_of(friction.readings, 'test reading')} on {count_of(len(friction.tested), 'tendon')}"]
            * bool(friction.tested)
        ),
        *([count_of(len(friction.production), "production elongation")] * bool(friction.production)),
        *([count_of(len(system.slips.ends), "seating")] * bool(len(system.slips.ends))),
    ]
    out.heading(f"{system_name(system)}{', from ' if sources else ''}{', '.join(sources)}")
    header = ("", "value", "95 % interval", "repeat readings", "plain least squares", "design", "published")
    out.table(header, "<><<><<", _coefficient_rows(show, system, brief))
    statements = [*_assumptions(friction), *_intervals(system, brief)]
    if not brief and not isnan(friction.plain.mu):
        statements.append(say("plain_fit.method"))
    for line in sentences(statements, show):
        out.line(line)
    if not brief:
        if system.estimates["c"].status == FITTED:
            out.line(f"c holds the loss in the {C_PARTS[friction.c_holds_ram]}.")
        out.line(f"Published values are for {comparison.published_for}.")


def _coefficient_rows(show: Display, system: SystemCalibration, brief: bool) -> list[Row]:
    friction, comparison = system.friction, system.comparison

    def row(title: str, name: str, estimate: Estimate, plain: float) -> Row:
        low, high = comparison.published.get(name, (nan, nan))
        outside = estimate.status == FITTED and low < high and (estimate.low > high or estimate.high < low)
        status = "assumed" if estimate.is_assumed else estimate.status
        cells = (
            title,
            _value(show, name, estimate.value),
            _span(show, name, estimate.low, estimate.high) if estimate.status == FITTED else status,
            _span(show, name, *estimate.repeat_readings) if estimate.repeat_readings else "",
            "" if brief else _value(show, name, plain),
            _span(show, name, *comparison.design[name]),
            "" if brief else _span(show, name, low, high) + " (outside)" * outside,
        )
        return Row(cells, [f"{estimate.why_not[0].upper()}{estimate.why_not[1:]}."] if estimate.why_not else [])

    at_design = friction.at_design_wobble
    rows = [row("mu at design K", "mu", at_design.mu, friction.plain.mu)] if at_design else []
    plain = {} if at_design else friction.plain._asdict()
    for name, estimate in system.estimates.items():
        if not (brief and estimate.status == NOT_DETERMINED and name in ("seating", "modulus")):
            rows.append(row(label(show, name), name, estimate, plain.get(name, nan)))
    return rows


def _assumptions(friction: Friction) -> Iterator[Statement]:
    if at_design := friction.at_design_wobble:
        yield say("at_design_wobble.result", mu=at_design.mu.value, wobble=at_design.wobble)
    if assumed := friction.assumed:
        yield say(_ASSUMED_C[assumed.basis], c=assumed.c)
        if key := _EFFECT_OF_C.get((not isnan(assumed.mu_per_loss), not isnan(assumed.wobble_per_loss))):
            yield say(key, mu=assumed.mu_per_loss, wobble=assumed.wobble_per_loss)
    if friction.anchorage:
        loss, count = friction.anchorage
        yield say("anchorage.loss", loss=loss.value, low=loss.low, high=loss.high, count=count)


def _intervals(system: SystemCalibration, brief: bool) -> Iterator[Statement]:
    """What they cover."""
    friction, is_seen = system.friction, not isnan(system.friction.scatter)
    if friction.at_design_wobble or any(system.estimates[name].status == FITTED for name in ("mu", "wobble", "c")):
        if friction.assumes_scatter:
            yield say(
                "interval.pooled" if is_seen else "interval.assumed", scatter=friction.scatter, usual=USUAL_SCATTER
            )
        elif friction.covers_scatter:
            yield say("interval.seen_with_size" if is_seen else "interval.seen", scatter=friction.scatter)
        else:
            yield say("interval.repeat_readings")
    if system.estimates["c"].status == FITTED and friction.c_holds_ram and not (brief or friction.steps):
        yield say("interval.ram_going_up")


def _combinations(system: SystemCalibration) -> list[str]:
    return [
        f"{each.quantity} = {each.estimate.value:.3f} ({each.estimate.low:.3f} to {each.estimate.high:.3f}) "
        f"for the shape of {some_of(each.tendons)}."
        for each in system.friction.combinations
    ]


def _effects(system: SystemCalibration) -> list[str]:
    comparison = system.comparison
    if not comparison.tendons or all(estimate.status == NOT_DETERMINED for estimate in system.estimates.values()):
        return []
    changes = []
    for name, span in comparison.effects.items():
        low, high = map(signed_percent, span)
        changes.append(f"{name} {low}" + (f" to {high}" if high != low else ""))
    return [
        f"On the {count_of(comparison.tendons, 'tendon')}: {', '.join(changes)}.",
        "Forces are after seating. What is not determined keeps its design value.",
    ]


def _steps(out: Outline, system: SystemCalibration) -> None:
    if system.friction.steps:
        out.heading("Steps")
        rows = [(line.step, line.what, line.working, f"{line.result:#.4g}") for line in system.friction.steps]
        out.table(("for", "from", "working", "result"), "<<<>", rows)


def _tendons(out: Outline, show: Display, system: SystemCalibration) -> None:
    if system.friction.tested:
        out.heading("Tendons tested")
        out.table(
            (
                "tendon",
                "cycles",
                f"L [{show.symbol('length')}]",
                "angle [rad]",
                "own friction",
                "transmission",
                "by design",
                "",
            ),
            "<>>>>>><",
            (
                Row(
                    (
                        tendon.tendon,
                        str(tendon.cycles),
                        show.number("length", tendon.length),
                        show.number("angle", tendon.angle),
                        signed_percent(tendon.against_system, 0),
                        percent(tendon.transmission),
                        percent(tendon.design_transmission),
                        "REVIEW" * tendon.is_far_below_design,
                    ),
                    style=CAUTION * tendon.is_far_below_design,
                )
                for tendon in system.friction.tested
            ),
        )
    if names := tuple(tendon.tendon for tendon in system.friction.tested if tendon.is_far_below_design):
        out.line(sentence(say("friction_test.far_below_design", names=names)))


def _outliers(out: Outline, show: Display, system: SystemCalibration) -> None:
    friction = system.friction
    if friction.with_outliers is None or friction.without_outliers is None:
        return
    out.heading("Outliers")
    out.table(
        ("where", "tendon", "read", "expected", ""),
        "<<>><",
        (
            (*outlier[:4], "marked, and left out" if outlier.marked else "left out" if outlier.left_out else "kept")
            for outlier in friction.outliers
        ),
    )
    out.gap()
    both = (friction.without_outliers, friction.with_outliers)
    out.table(
        ("", "without them", "with them"),
        "<>>",
        (
            (label(show, name), *(_shown(show, name, each[name]) for each in both))
            for name in _LABELS
            if name in both[0] and FITTED in (both[0][name].status, both[1][name].status)
        ),
    )


def _seating(out: Outline, show: Display, slips: Slips, histogram: bool) -> None:
    if len(slips.tendons) < 2:
        return
    out.heading("Seating slip, less the recovery in the jack, with each tendon's ends averaged")
    out.line(f"Standard deviation {show('elongation', slips.spread)} over {count_of(len(slips.tendons), 'tendon')}.")
    if slips.without_recovery:
        out.line(f"{count_of(slips.without_recovery, 'end')} left out, for want of a grip_length.")
    if not histogram:
        return
    edges, counts = slips.edges(), slips.counts(slips.tendons)
    per_mark = max(1.0, max(counts) / _LONGEST_BAR)
    rows = [
        (show.number("elongation", (low + high) / 2), str(count), "#" * -int(-count // per_mark))
        for low, high, count in zip(edges, edges[1:], counts, strict=False)
    ]
    out.table((f"slip [{show.symbol('elongation')}]", "tendons", ""), ">><", rows)
