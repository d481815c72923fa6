"""Sign-offs, and what has changed since."""

from collections.abc import Iterable, Sequence
from math import nan

from stressfield.checking.verdicts import NOT_STRESSED, PASS
from stressfield.errors import some_of
from stressfield.job.job import Job
from stressfield.reporting.catalogue import sentences
from stressfield.reporting.outline import ALARM, CAUTION, GOOD, Outline, Row, capped
from stressfield.signoff.book import ACCEPT, Entry
from stressfield.signoff.changes import Change, Value
from stressfield.signoff.sign import SignOff
from stressfield.signoff.snapshot import UNITS, split_key
from stressfield.signoff.status import Status
from stressfield.signoff.verify import CURRENT, GONE, Signed, Standing, Verification
from stressfield.units.display import NOTHING, Display, count_of, signed_percent
from stressfield.version import __version__

_MOST_CHANGES = 12
_STRESSES = {"tensile_strength": "stress", "yield_strength": "stress"}


def when(entry: Entry) -> str:
    return entry["at"][:16].replace("T", " ")


def mark(entry: Entry) -> str:
    """Enough of the fingerprint to compare by eye."""
    return " ".join(entry["fingerprint"][at : at + 4] for at in range(0, 20, 4))


def change_line(change: Change, show: Display) -> str:
    name, unit = split_key(change.key)
    per_si, kind = UNITS.get(unit, (1.0, ""))
    kind = "strength" if name.endswith(("concrete_strength", "required_strength")) else _STRESSES.get(name, kind)

    def shown(value: Value, in_full: bool) -> str:
        if value is None or value == "":
            return "nothing"
        if isinstance(value, str):
            return f'"{value}"'
        if not kind:
            return f"{value:.{9 if in_full else 4}g}{' %' * (unit == 'pct')}"
        return (
            f"{value / per_si / show.units[kind].size:.9g} {show.symbol(kind)}"
            if in_full
            else show(kind, value / per_si)
        )

    # A change too small for the usual figures must still be seen.
    in_full = shown(change.old, False) == shown(change.new, False)
    return f"{change.where}: {name} was {shown(change.old, in_full)}, and is {shown(change.new, in_full)}."


def show_changes(out: Outline, standings: Iterable[Standing], show: Display) -> None:
    rows = []
    for each in standings:
        entry, record = each.latest
        lines = [change_line(change, show) for change in each.changes]
        below = ["Its record is no longer found in the job."] if each.status == GONE else capped(lines, _MOST_CHANGES)
        cells = (each.tendon, each.status.upper(), record["result"]["verdict"], entry["by"], when(entry))
        rows.append(Row(cells, below, ALARM))
    if rows:
        out.heading("Changed since it was signed")
        out.table(("tendon", "now", "signed as", "by", "on"), "<<<<<", rows)


def why_judged_differently(standing: Standing) -> str:
    """Names both versions, and blames the version only where nothing else can be the cause."""
    version = standing.latest.entry["stressfield"]
    if version == __version__:
        signed = f"It was signed with this same version of stressfield, {version}."
        if standing.has_same_files:
            return f"{signed} The job's files have not changed."
        return f"{signed} Its own inputs have not changed, but other records in the job have, which can affect it."
    signed = f"It was signed with stressfield {version}, and this is {__version__}."
    if standing.has_same_files:
        return f"{signed} The job's files have not changed, but this version judges them differently."
    return f"{signed} Its own inputs have not changed. The cause is this version, or another record in the job."


def _what_to_do(standing: Standing) -> str:
    decision = standing.latest.record["decision"]
    if standing.verdict_now == NOT_STRESSED:
        return "No stressing record is found for it now, so it is not cleared. Check how its sheet was read."
    if decision not in (None, ACCEPT):
        return f"The engineer's order to {decision} it still stands. Sign it again to record the present verdict."
    if standing.verdict_now == PASS:
        return "It now passes. Sign it again to record that."
    if decision == ACCEPT:
        return "The engineer's acceptance did not cover this, so it is not cleared. The engineer must decide again."
    return "It is not cleared. The engineer must decide, and sign it again."


def _how_much_worse(standing: Standing) -> list[str]:
    if not (standing.is_worse_than_accepted and standing.present):
        return []
    now = signed_percent(standing.present.snapshot["result"]["deviation_pct"] / 100)
    if standing.accepted_deviation is None:
        return [f"It had no deviation when it was accepted. The deviation is now {now}."]
    return [
        f"The engineer accepted a deviation of {signed_percent(standing.accepted_deviation / 100)}. It is now {now}."
    ]


def judged_differently_lines(standing: Standing, show: Display) -> list[str]:
    """What is found now, why, and what to do. Empty if the signer saw the same outcome."""
    if not (standing.is_judged_differently and standing.present):
        return []
    findings = capped(sentences(standing.present.findings, show), _MOST_CHANGES)
    return [*findings, *_how_much_worse(standing), why_judged_differently(standing), _what_to_do(standing)]


def show_judged_differently(out: Outline, standings: Iterable[Standing], show: Display) -> None:
    """The signed tendons whose inputs are the same and whose outcome is not, with what is found now."""
    rows = []
    for each in standings:
        if not (below := judged_differently_lines(each, show)):
            continue
        entry, record = each.latest
        signed_as = record["result"]["verdict"]
        cells = (each.tendon, (each.verdict_now or signed_as).upper(), signed_as, entry["by"], when(entry))
        rows.append(Row(cells, below, ALARM if each.is_newly_held else CAUTION))
    if rows:
        out.heading("Judged differently since it was signed")
        out.table(("tendon", "now", "signed as", "by", "on"), "<<<<<", rows)


def show_superseded(out: Outline, result: Verification, standings: Iterable[Standing]) -> None:
    """A later signature must not hide what it was given to."""
    rows = [
        Row(
            (each.tendon, *(f"{signed.entry['number']}, by {signed.entry['by']}" for signed in (old, new))),
            capped([change_line(change, result.display) for change in found], _MOST_CHANGES),
            CAUTION,
        )
        for each in standings
        for old, new, found in each.superseded
    ]
    if rows:
        out.heading("Signed again after a change")
        out.table(("tendon", "first in entry", "again in entry"), "<<<", rows)
    out.section(
        "Withdrawn",
        (
            f"{name}, in entry {entry['number']} by {entry['by']}: {record['reason']}"
            for name, (entry, record) in result.withdrawn.items()
        ),
    )


def show_entries(out: Outline, entries: Sequence[Entry]) -> None:
    out.table(
        ("entry", "by", "on", "tendons", "rule", "version", "fingerprint"),
        "><<><<<",
        (
            (
                str(each["number"]),
                each["by"],
                when(each),
                str(len(each["tendons"])),
                _rule(each),
                each["stressfield"],
                mark(each),
            )
            for each in entries
        ),
    )


def _rule(entry: Entry) -> str:
    options = entry["options"]
    tolerance = f", {options['tolerance']:g} %" if options["tolerance"] else ""
    return entry["rule"]["spec"] + tolerance + ", fitted" * bool(options["coefficients"])


def show_history(out: Outline, history: Sequence[Signed], show: Display) -> None:
    """A tendon's records as they were signed, the first one included."""
    rows = []
    for entry, record in history:
        result = record["result"]
        measured, deviation = (nan if result[key] is None else result[key] for key in ("measured_mm", "deviation_pct"))
        cells = (str(entry["number"]), entry["by"], when(entry), result["verdict"], show("elongation", measured / 1e3))
        reason = [f"Reason: {record['reason']}"] if record["reason"] else []
        rows.append(Row((*cells, signed_percent(deviation / 100), record["decision"] or NOTHING), reason))
    out.heading("As signed")
    out.table(("entry", "by", "on", "computed verdict", "measured", "deviation", "decision"), "><<<>><", rows)


def show_verification(out: Outline, result: Verification) -> None:
    summary, entries = result.summary, result.book.entries
    counts = ", ".join(f"{count} {status}" for status, count in summary.items())
    if result.book.damage:
        out.banner("The file of sign-offs is damaged.", "No sign-off in it can be relied on.", ALARM)
        for line in result.book.damage:
            out.line(line)
    elif summary[CURRENT] < len(result.tendons):
        out.banner("Something has changed since it was signed.", f"Signed tendons: {counts}.", ALARM)
    elif different := [each for each in result.tendons.values() if each.is_judged_differently]:
        out.banner(
            f"The signed inputs have not changed, but {count_of(len(different), 'tendon')} must be signed again.",
            f"Signed tendons: {counts}.",
            ALARM if any(each.is_newly_held for each in different) else CAUTION,
        )
    elif result.withdrawn or any(each.superseded for each in result.tendons.values()):
        out.banner(
            "The latest sign-offs stand, but earlier ones were superseded.", f"Signed tendons: {counts}.", CAUTION
        )
    else:
        out.banner("Nothing that was signed has changed.", f"Signed tendons: {counts}.", GOOD)
    show_changes(out, (each for each in result.tendons.values() if each.status != CURRENT), result.display)
    show_judged_differently(out, result.tendons.values(), result.display)
    show_superseded(out, result, result.tendons.values())
    if entries:
        out.heading(f"Entries in {result.book.path.name}")
        show_entries(out, entries)
        out.line("Compare the last fingerprint with the one on the signed report.")


def show_signing(out: Outline, result: SignOff, job: Job) -> None:
    if entry := result.entry:
        out.title(f"{entry['by']} signed {count_of(len(result.signed), 'tendon')}")
        for decision in dict.fromkeys(record["decision"] for record in entry["tendons"]):
            own = some_of((record["tendon"] for record in entry["tendons"] if record["decision"] == decision), 10)
            out.line(f"With the decision to {decision}: {own}." if decision else f"As passing: {own}.")
        out.line(f"Entry {entry['number']} in {result.file}, fingerprint {mark(entry)}.")
        out.line(f"Rule: {entry['rule']['spec']}, {entry['rule']['limits']}.")
        checks = dict.fromkeys(
            each for record in entry["tendons"] for each in record["result"]["not_checked"].split(", ")
        )
        if unchecked := [check.replace("_", " ") for check in checks if check]:
            out.line(f"Not checked, on some or all of them: {', '.join(unchecked)}.")
    else:
        out.title("There was nothing new to sign")
    show_changes(out, result.superseded, job.display)
    if result.superseded:
        out.line("These are now signed as they stand. The earlier sign-offs are kept.")
    out.gap()
    if job.unread_files:
        out.line(f"Not read, and may hold records: {some_of(job.unread_files)}.", style=CAUTION)
    if result.already_signed:
        out.line(f"Already signed: {some_of(result.already_signed, 10)}.")
    if result.not_stressed:
        out.line(f"Not stressed, so not signed: {some_of(result.not_stressed, 10)}.")
    if result.need_decision:
        out.line(
            f"Not signed, because the engineer must decide first: {some_of(result.need_decision, 10)}.", style=CAUTION
        )
        out.line('Sign each with --tendon NAME --decision accept|re-stress|replace --reason "...".')


def show_orders(out: Outline, status: Status) -> None:
    orders = [
        f"{each.tendon}: {status.decision[at]}. {each.latest.record['reason']}"
        for at, each in status.standings.items()
        if status.ordered[at]
    ]
    out.section("Must not be cut, by the engineer's order", capped(orders, 200))


def show_status(out: Outline, status: Status, only: int | None) -> None:
    """Under a check: how much is signed, and what has changed since."""
    book, show = status.verification.book, status.verification.display
    if only is not None and only in status.standings:
        show_history(out, status.standings[only].history, show)
    if only is None and (book.entries or book.damage):
        out.section(
            "Sign-offs",
            [*book.damage, f"{count_of(int((status.signed == CURRENT).sum()), 'tendon')} signed and unchanged."],
        )
    changed = [each for at, each in status.standings.items() if each.status != CURRENT and only in (None, at)]
    show_changes(out, [*changed, *(status.vanished if only is None else ())][:200], show)
    different = [each for at, each in status.standings.items() if each.is_judged_differently and only in (None, at)]
    show_judged_differently(out, different[:200], show)
