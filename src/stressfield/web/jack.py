"""Step 4: readings typed at the jack, each saved and placed against its band at once."""

from datetime import datetime
from math import isnan
from typing import Any

from flask import Blueprint, Response, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from stressfield.arrays import BoolArray, indices, known
from stressfield.checking.live import INSIDE, Placed, least_force, most_force, place
from stressfield.errors import JobError, did_you_mean
from stressfield.findings import Statement, say
from stressfield.intake.files import journal
from stressfield.intake.files.opening import read_bytes
from stressfield.job.job import Job
from stressfield.job.log import NO_STRAND, Log
from stressfield.job.tendons import ENDS
from stressfield.prediction.cards import CardRow, Cards
from stressfield.reporting.catalogue import sentences
from stressfield.reporting.outlines.cards import card_summary, how_to_read, span
from stressfield.web.typed import KINDS, entry_values, in_its_box, taken

pages = Blueprint("jack", __name__)


def _typed() -> list[journal.Entry]:
    path = journal.journal_path(g.job.path)
    return journal.read_entries(read_bytes(path, path.name), path.name) if path.exists() else []


def _has_figure(log: Log) -> BoolArray:
    """A form may list a tendon before anything is written against it."""
    figures = known(log.reading) | known(log.elongation)
    figures[[fault.index for fault in log.faults]] = True
    return figures


class _Pull:
    """The pull that is being typed: of one tendon, or of one of its strands."""

    def __init__(self, cards: Cards, name: str, strand: str) -> None:
        names = cards.job.tendons.name.tolist()
        if name not in names:
            raise JobError(f'The job has no tendon "{name}".{did_you_mean(name, names)}')
        self.cards, self.name, self.at = cards, name, names.index(name)
        self.strands = [str(number) for number in cards.strands(self.at)]
        if strand not in (self.strands or [""]):
            raise JobError("The job has changed since this page was shown. Choose the tendon again.")
        self.strand = strand
        self.entries = [each for each in _typed() if journal.step_of(each)[:2] == (name, strand)]
        log, has_figure = cards.job.log, _has_figure(cards.job.log)
        self.elsewhere = [
            row
            for row in log.rows_of(self.at)
            if has_figure[row]
            and log.strand_number[row] == int(strand or NO_STRAND)
            and journal.FILE not in log.cells.where(row)
        ]
        self.ends: dict[str, list[CardRow]] = {}
        for row in cards.rows(self.at):
            self.ends.setdefault(ENDS[row.end], []).append(row)

    @property
    def number(self) -> int:
        """A pull follows any in the site's own logs, and any that was ended here."""
        ended = [each["pull"] + 1 for each in self.entries if each["step"] == journal.RELEASE]
        begun = [each["pull"] for each in self.entries] or [
            int(self.cards.job.log.pull[row]) + 1 for row in self.elsewhere
        ]
        return max([1, *ended, *begun])

    @property
    def from_slack(self) -> bool:
        return self.number == 1 or any(
            each["stage"] == "released" and each["pull"] == self.number - 1 for each in self.entries
        )

    @property
    def next_strand(self) -> str:
        """Empty after the last, and for a tendon that is pulled as one."""
        later = self.strands[self.strands.index(self.strand) + 1 :] if self.strand else []
        return later[0] if later else ""

    def key(self, end: str, step: int) -> journal.Step:
        return self.name, self.strand, self.number, end, step

    def steps(self) -> dict[str, list[dict[str, Any]]]:
        """Each end's rows, with what is typed and what the screen says to it."""
        job, by_step = self.cards.job, journal.by_step(self.entries)
        typed = {
            end: [by_step.get(self.key(end, step), [{}]) for step in range(len(rows))]
            for end, rows in self.ends.items()
        }
        read = {ENDS.index(end): [taken(job, entries[-1]) for entries in own] for end, own in typed.items()}
        placed = place(self.cards, self.at, read)
        return {
            end: [
                {"row": row, "entry": entries[-1], **self._answer(row, own, entries)}
                for row, own, entries in zip(rows, placed[ENDS.index(end)], typed[end], strict=True)
            ]
            for end, rows in self.ends.items()
        }

    def seen(self, end: str, step: int) -> int:
        """How often a step was saved. A page that shows another count is out of date."""
        return sum(journal.step_of(each) == self.key(end, step) for each in self.entries)

    def _answer(self, row: CardRow, placed: Placed, entries: list[journal.Entry]) -> dict[str, str]:
        show, tolerance = self.cards.job.display, self.cards.rule.force_tolerance
        if not self.from_slack:  # a re-stress has no limits on its travel
            placed = Placed(placed.travel, is_sum=placed.is_sum, force_off=placed.force_off)
        says, style = self._result(row, placed, taken(self.cards.job, entries[-1]).force)
        statements = [says] if entries[-1] else []
        if abs(placed.force_off) > tolerance:
            statements.append(say("live.force_off", off=placed.force_off))
            style = style if style == "alarm" else "caution"
        corrections = [f"{each.capitalize()}." for each in journal.corrections(entries)]
        what = "A + B: " if placed.is_sum else "fall: " if row.stage != "load" else ""
        return {
            "expected": "" if isnan(placed.low) else what + span(show, placed.low, placed.high),
            "travel": "" if isnan(placed.travel) else what + show.number("elongation", placed.travel),
            "says": " ".join([*sentences(statements, show), *corrections]),
            "style": style,
        }

    def _result(self, row: CardRow, placed: Placed, force: float) -> tuple[Statement, str]:
        """What to say, and in which style."""
        most, least = most_force(self.cards, self.at, row.end), least_force(self.cards, row)
        if force > most:
            return say("live.over.stop", most=most), "alarm"
        if force < least:
            return say("live.under.stop", least=least), "alarm"
        if placed.must_stop:
            return say(f"live.{placed.result}.stop"), "alarm"
        if not placed.result:
            return say("live.saved"), ""
        return say(f"live.{placed.result}"), "good" if placed.result == INSIDE else "caution"

    def save(self, end: str, step: int, values: dict[str, str], seen: int | None) -> None:
        stage = "load" if step == journal.ABOUT else self.ends[end][step].stage
        last = journal.by_step(self.entries).get(self.key(end, step), [{}])[-1]
        if values != {key: last[key] for key in journal.TYPED if key in last}:
            if seen != self.seen(end, step):
                raise JobError("This was changed on another page since it was shown here. Load this page again.")
            self._add(self.number, end, step, stage, values)

    def finish(self, released: bool) -> None:
        """With nothing typed yet, what is let down is the pull before."""
        begun = any(each["pull"] == self.number and each["step"] != journal.ABOUT for each in self.entries)
        if not begun and (self.from_slack or not released):
            raise JobError(f"Tendon {self.name} has no readings in this pull yet, so there is nothing to end.")
        stage = "released" if released else "load"
        self._add(self.number - (not begun), next(iter(self.ends)), journal.RELEASE, stage, {})

    def _add(self, pull: int, end: str, step: int, stage: str, values: dict[str, str]) -> None:
        at = datetime.now().astimezone().isoformat(timespec="seconds")
        entry = {"tendon": self.name, "pull": pull, "end": end, "step": step, "stage": stage, **values, "at": at}
        if self.strand:
            entry[journal.STRAND] = self.strand
        journal.append(journal.journal_path(g.job.path), entry)
        self.entries.append(entry)


@pages.after_request
def never_from_the_cache(response: Response) -> Response:
    """Going back must show what has been saved since."""
    response.cache_control.no_store = True
    return response


def _choices(job: Job) -> dict[str, list[str]]:
    begun = {*job.tendons.name[job.log.tendon[_has_figure(job.log)]], *(each["tendon"] for each in _typed())}
    names = job.tendons.name[job.tendons.scheduled & ~job.tendons.free]
    return {
        "Still to stress": [name for name in names if name not in begun],
        "With a record": [name for name in names if name in begun],
    }


def _first_strand(cards: Cards, name: str) -> str:
    """The first strand with nothing on record, else the first of all; empty for a tendon that is pulled as one."""
    tendons, log = cards.job.tendons, cards.job.log
    for tendon in indices(tendons.by_strand & (tendons.name == name)):
        strands, begun = cards.strands(tendon), log.strand_number[(log.tendon == tendon) & _has_figure(log)]
        return str(next((number for number in strands if number not in begun), strands[0]))
    return ""


@pages.get("/jack")
def show() -> str:
    cards, name = g.job.cards(), request.args.get("tendon", "")
    job, names = cards.job, _choices(cards.job)
    if not name:
        return render_template("jack.html", names=names, pull=None)
    pull = _Pull(cards, name, request.args.get("strand") or _first_strand(cards, name))
    about = journal.by_step(pull.entries).get(pull.key(next(iter(pull.ends)), journal.ABOUT), [{}])[-1]
    return render_template(
        "jack.html",
        names=names,
        pull=pull,
        about=about,
        summary=card_summary(cards, pull.at),
        how_to_read=how_to_read(cards, pull.at) if pull.from_slack else [],
        findings=sentences(cards.result.findings.of_tendon.get(pull.at, ()), job.display),
        elsewhere=job.log.cells.span(pull.elsewhere) if pull.elsewhere and not pull.from_slack else "",
        level="pressure" if job.jacks.converts.any() else "force",
        show=job.display,
        kinds=KINDS,
        box=lambda entry, name: in_its_box(entry, name, job.display),
    )


@pages.post("/jack/entry")
def enter() -> ResponseReturnValue:
    """Answers with every step of both ends, since one corrected reading can move them all."""
    form = request.form
    try:
        pull = _Pull(g.job.cards(), form.get("tendon", ""), form.get("strand", ""))
        end, step = form.get("end", ""), form.get("step", type=int)
        if (
            end not in pull.ends
            or step is None
            or not journal.ABOUT <= step < len(pull.ends[end])
            or form.get("pull") != str(pull.number)
        ):
            raise JobError("The job has changed since this page was shown, so this is not saved. Load the page again.")
        values = entry_values(form, pull.cards.job.display)
        jack, jacks = form.get("jack", ""), pull.ends[end][0].pressures
        if values and step != journal.ABOUT and jacks:
            if jack not in jacks:
                raise JobError("Choose this end's jack first.")
            values["jack"] = jack
        pull.save(end, step, values, form.get("seen", type=int))
    except JobError as error:
        return {"problem": " ".join(error.problems)}
    shown = ("expected", "travel", "says", "style")
    ends = {name: [{key: each[key] for key in shown} for each in steps] for name, steps in pull.steps().items()}
    return {"seen": pull.seen(end, step), "steps": ends[end], "ends": ends}


@pages.post("/jack/again")
def again() -> ResponseReturnValue:
    pull = _Pull(g.job.cards(), request.form.get("tendon", ""), request.form.get("strand", ""))
    if request.form.get("pull") == str(pull.number):
        pull.finish(released="released" in request.form)
    return redirect(url_for(".show", tendon=pull.name, strand=pull.strand or None), 303)
