"""From the jacking force to the force that remains."""

from collections.abc import Sequence
from math import isnan

import numpy as np

from stressfield.arrays import BoolArray, indices
from stressfield.job.facts import facts
from stressfield.mechanics.ageing import DAY, HOUR, YEAR
from stressfield.remaining.result import Losses
from stressfield.reporting.outline import Outline, Row, capped, for_tendons, worded
from stressfield.reporting.outlines.check import MOST_SHOWN
from stressfield.units.display import count_of, percent

_MOST_IN_FULL = 4
_NAMES = {
    "jack": "in the jack",
    "bending": "bending under dead load",
    "elastic_shortening": "elastic shortening",
    "lump_sum": "lump sum",
}
_SHORT = {"elastic_shortening": "shortening", "lump_sum": "lump sum"}


def when(result: Losses) -> str:
    if facts("loss_methods")[result.method].get("final"):
        return "in the end"
    size, unit = (YEAR, "years") if result.age > YEAR else (DAY, "d") if result.age >= DAY else (HOUR, "h")
    return f"after {result.age / size:.4g} {unit}"


def show_losses(out: Outline, result: Losses, only: int | None, everything: bool) -> None:
    chosen = result.shown if only is None else np.arange(len(result.shown)) == only
    tendons = indices(chosen)
    out.title(f"{result.job.settings.name}: the force in {count_of(len(tendons), 'tendon')} {when(result)}")
    if len(tendons) > 1:
        out.gap()
        show_table(out, result, tendons if everything else tendons[:MOST_SHOWN])
    if everything or len(tendons) <= _MOST_IN_FULL:
        for tendon in tendons:
            show_tendon(out, result, tendon)
    else:
        hidden = f"{len(tendons) - MOST_SHOWN} more are not shown. " * (len(tendons) > MOST_SHOWN)
        out.line(f"{hidden}--tendon NAME shows one in stress, force and per cent; --all shows every one.")
    show_basis(out, result, chosen)
    out.section("Not read", capped(result.job.unread))


def show_table(out: Outline, result: Losses, tendons: Sequence[int]) -> None:
    names, show = result.job.tendons.name, result.job.display
    stresses = {
        "jacking": result.jacking,
        **{_SHORT.get(name, name): each for name, each in result.parts.items() if np.nan_to_num(each).any()},
    }
    force = result.final * result.job.tendons.delivered_area
    out.line(f"Stresses and their losses are in {show.symbol('stress')}.")
    out.table(
        ("tendon", "from", *stresses, "final", f"final [{show.symbol('force')}]", "lost", "total is"),
        "<<" + ">" * (len(stresses) + 3) + "<",
        (
            (
                names[at],
                "record" if result.recorded[at] else "design",
                *(show.number("stress", each[at]) for each in (*stresses.values(), result.final)),
                show.number("force", force[at]),
                percent(result.total[at] / result.jacking[at]),
                "INCOMPLETE" * (at in result.needs),
            )
            for at in tendons
        ),
        sortable=True,
    )


def show_tendon(out: Outline, result: Losses, tendon: int) -> None:
    tendons, show, needs = result.job.tendons, result.job.display, result.needs.get(tendon, {})

    def row(name: str, stress: float, note: str = "") -> Row:
        force, share = stress * tendons.delivered_area[tendon], stress / result.jacking[tendon]
        return Row((name, show.number("loss", stress), show.number("force", force), percent(share), note))

    notes = {name: f"needs {', '.join(columns)}" for name, columns in needs.items()}
    if abs(result.bowing[tendon]) > 1e4:
        notes["elastic_shortening"] = f"{show('loss', result.bowing[tendon])} of it from bowing"
    lacks = f"lacks {', '.join(_NAMES.get(name, name) for name in needs)}" if needs else ""
    out.heading(f"{tendons.name[tendon]}, {'from its record' if result.recorded[tendon] else 'as designed'}")
    out.table(
        ("", f"stress [{show.symbol('stress')}]", f"force [{show.symbol('force')}]", "share", ""),
        "<>>><",
        (
            row("at the jack", result.jacking[tendon]),
            *(
                row(f"- {_NAMES.get(name, name)}", each[tendon], notes.get(name, ""))
                for name, each in result.parts.items()
            ),
            row("all losses", result.total[tendon], lacks),
            row(f"= {when(result)}", result.final[tendon], "incomplete" * bool(needs)),
        ),
    )
    if not isnan(result.daily_swing[tendon]):
        out.line(f"The daily temperature wave moves the stress by +/-{show('loss', result.daily_swing[tendon])}.")


def show_basis(out: Outline, result: Losses, chosen: BoolArray) -> None:
    names, method = result.job.tendons.name, facts("loss_methods")[result.method]
    missing: dict[str, BoolArray] = {}
    for at, needs in result.needs.items():
        for name, columns in needs.items():
            text = f"{_NAMES.get(name, name)} needs {', '.join(columns)}"
            if text not in missing:
                missing[text] = np.zeros(len(names), dtype=bool)
            missing[text][at] = True
    out.section("Left out of the totals", for_tendons(missing, names, chosen))
    out.section("Warnings", for_tendons(worded(result.warnings, result.job.display), names, chosen))
    out.heading("Method")
    out.line(f"{result.method}: {method['source']}. Range: {method['range']}.")
    if not isnan(result.step_error):
        out.line(f"Half as many time steps change no total by over {max(result.step_error / 1e6, 0.001):.3f} MPa.")
    out.line("Losses with time are estimates, good to about a tenth at best.")
    out.section("Assumed", for_tendons(worded(result.assumptions, result.job.display), names, chosen))
