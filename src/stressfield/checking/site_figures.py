"""The site's own totals, deviations and verdicts against ours. A difference is its slip, or our misreading."""

import re

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, IntArray, any_of, indices, known, largest_of, otherwise, sum_of
from stressfield.findings import Finding, Outcomes, Statement, notes_where, say
from stressfield.job.log import NO_STRAND, STATUS, UNCLEAR, Log
from stressfield.prediction.case import Case, beyond
from stressfield.prediction.figures import Figures

_LEAST = 0.0015  # of the elongation, for rounding
_BY_ANOTHER_ZERO = 0.02  # sites find the zero of stepped readings in several ways


def compare(case: Case) -> Outcomes:
    """Hold a tendon whose sheet has a verdict or a result that its own record does not give."""
    log, runs = case.job.log, case.reduction.pulls.runs
    # What the sheet said of a pull that was since made again is no claim about the record as it stands.
    last_pull = largest_of(2 * runs.tendon + runs.end, 1.0 * runs.number, 2 * len(case.judged))
    is_superseded = (known(log.elongation) | known(log.reading)) & (log.pull < last_pull[2 * log.tendon + log.end % 2])
    counts = case.judged[log.tendon] & log.since_let_down & ~is_superseded
    yield from _compare_verdicts(case, counts)
    claims = counts & (known(log.site_elongation) | known(log.site_deviation) | known(log.site_difference))
    if claims.any():
        yield from _compare_arithmetic(case, claims)


def _compare_verdicts(case: Case, rows: BoolArray) -> Outcomes:
    log, measured = case.job.log, case.figures.measured

    def says(key: str, row: int) -> Statement:
        return say(key, log.cells.where(row, "site_verdict"), text=log.cells.text(row, "site_verdict"))

    # A verdict that follows the sheet's own limits, or one strand's result, is explained by another finding or by none.
    has_own_limits, misses_them = known(case.own_limits).any(axis=1), beyond(measured, case.own_limits)
    inside = ~beyond(measured, case.band) & ~misses_them
    strand_of_row, strand_outside = _strands(case)
    accepts_its_strand = (strand_of_row >= 0) & ~strand_outside[strand_of_row]
    wrongly_accepted = (case.fails & (misses_them | ~has_own_limits))[log.tendon] & ~accepts_its_strand
    should_be_accepted = inside[log.tendon] & ~strand_outside[strand_of_row]
    for verdict, differs, key in (
        ("accepted", wrongly_accepted, "site_differs.accepted"),
        ("rejected", should_be_accepted, "site_differs.rejected"),
        (UNCLEAR, should_be_accepted, "site_differs.unclear"),
    ):
        for row in indices(rows & (log.site_verdict == verdict) & differs):
            yield Finding(log.tendon[row], says(key, row))
    yield from notes_where(rows & (log.site_verdict == STATUS), lambda row: says("site_status", row), log.tendon)


def _compare_arithmetic(case: Case, rows: BoolArray) -> Outcomes:
    log, strand_of_row = case.job.log, _strands(case)[0]
    whole = _SiteArithmetic(case, case.design, log)
    of_strands = _SiteArithmetic(case.strands, case.strands.figures, log) if case.strands else None
    for row in indices(rows):
        tendon, strand = log.tendon[row], strand_of_row[row]
        # On a strand's row, a figure may be that strand's or the mean.
        owners = [(whole, tendon)]
        if of_strands and strand >= 0:
            if np.isnan(of_strands.measured[strand]):
                continue
            owners.append((of_strands, strand))
        nearest, index = owners[-1]
        if known(log.site_elongation[row]) and not any(sheet.gives_elongation(row, own) for sheet, own in owners):
            values = {"theirs": log.site_elongation[row], "ours": nearest.measured[index]}
            yield Finding(tendon, say("site_differs.elongation", log.cells.where(row, "site_elongation"), **values))
        claims_deviation = known(np.fmax(log.site_deviation[row], log.site_difference[row]))
        if claims_deviation and not any(sheet.gives_deviation(row, own) for sheet, own in owners):
            cell, text = log.cells.where(row, "site_deviation"), log.cells.text(row, "site_deviation")
            yield Finding(tendon, say("site_differs.deviation", cell, text=text, ours=nearest.deviation[index]))


def _strands(case: Case) -> tuple[IntArray, BoolArray]:
    """The strand of each row, or -1; and whether each strand is outside its band, with False for -1."""
    own, split, log = case.strands, case.reduction.strands, case.job.log
    strand_of_row = np.full(len(log), -1)
    if own is None or split is None:
        return strand_of_row, np.zeros(1, dtype=bool)
    strand_of_row[split.row] = np.where(log.strand_number[split.row] == NO_STRAND, -1, own.job.log.tendon)
    return strand_of_row, np.append(own.judged & beyond(own.figures.measured, own.band), False)


class _SiteArithmetic:
    """Every sound way in which a site might have worked its figure out."""

    def __init__(self, case: Case, figures: Figures, log: Log) -> None:
        self.measured, self.deviation = figures.measured, figures.deviation
        self.log, pulls, count = log, case.reduction.pulls, len(case.job.tendons)
        runs, end = pulls.runs, 2 * pulls.runs.tendon + pulls.runs.end
        ways = (
            figures.pull_measured,
            runs.travel + pulls.zero,
            runs.travel,
            pulls.elongation - otherwise(pulls.seating, 0.0),
            otherwise(pulls.worked, figures.pull_measured),
        )
        self.by_end = np.stack([sum_of(end, way, 2 * count) for way in ways], axis=-1).reshape(count, 2, -1)
        self.is_worked = any_of(runs.tendon, pulls.is_worked, count)
        self.figures = np.column_stack([figures.predicted, figures.as_called, case.job.tendons.design_elongation])
        self.rounding = _LEAST * np.abs(figures.measured) + sum_of(runs.tendon, np.abs(pulls.shortening), count)
        self.slack = self.rounding + sum_of(
            runs.tendon,
            runs.stepped * (_BY_ANOTHER_ZERO * np.abs(pulls.elongation) + pulls.guessed_stretch + runs.creep),
            count,
        )

    def gives_elongation(self, row: int, tendon: int) -> bool:
        ours = np.vstack([self.by_end[tendon], self.by_end[tendon].sum(axis=0)])
        digit = self._last_digit(row, "site_elongation", self.log.site_elongation[row])
        digit = min(digit, 2 * self.log.reading_step[row])  # "10" is not a figure rounded to the inch
        return bool((np.abs(ours - self.log.site_elongation[row]) <= self.slack[tendon] + digit).any())

    def gives_deviation(self, row: int, tendon: int) -> bool:
        log, figure = self.log, self.figures[tendon]
        # A sheet that gives its own result has worked its deviation from that.
        ways, slack = ([0, 4], self.rounding[tendon]) if self.is_worked[tendon] else ([0, 1, 3], self.slack[tendon])
        whole = self.by_end[tendon].sum(axis=0)[ways, None]
        # On the row of one end, it may be that end's against half the figure.
        ours = np.vstack([whole, 2 * self.by_end[tendon, log.end[row] % 2][ways[:2], None]])
        if known(claim := log.site_difference[row]):
            return _near(ours - figure, claim, slack + self._last_digit(row, "site_deviation", claim))
        claim, within = log.site_deviation[row], slack / figure[0]
        digit = self._last_digit(row, "site_deviation", claim)
        shares = np.concatenate([ours / figure - 1, ours / figure, 1 - figure / np.where(ours > 0, ours, np.nan)])
        # Excel stores a cell that it shows as 5 % as 0.05.
        is_bare = "%" not in log.cells.text(row, "site_deviation") and claim != 0
        return _near(shares, claim, within + digit) or (
            is_bare and _near(shares, 100 * claim, within + min(100 * digit, 0.005))
        )

    def _last_digit(self, row: int, column: str, value: float) -> float:
        """One in the last place that was written."""
        number = re.search(r"\d*[.,]?\d+", self.log.cells.text(row, column))
        if number is None or "/" in number.string:
            return 0.0
        digits = int(re.sub(r"\D", "", number[0]))
        return abs(value) / digits if digits else 0.005 * float(known(self.log.site_deviation[row]))


def _near(ours: FloatArray, claim: float, within: float) -> bool:
    """Whatever the sign, since sites subtract both ways."""
    return bool((np.abs(np.abs(ours) - abs(claim)) <= within).any())
