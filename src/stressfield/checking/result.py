"""What `check` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np

from stressfield.arrays import BoolArray, FloatArray, TextArray, any_of, indices, largest_of, sum_of
from stressfield.checking.groups import Group
from stressfield.checking.liftoff import LiftOff
from stressfield.checking.verdicts import FAIL, REVIEW, VERDICTS
from stressfield.diagnosis.causes import Diagnoser
from stressfield.findings import Statement
from stressfield.job.coefficients import Coefficients
from stressfield.job.log import LIFTOFF, days_text
from stressfield.prediction.case import Case
from stressfield.reporting.catalogue import sentences

if TYPE_CHECKING:
    import pandas

# The checks that can lack their inputs, in the order in which they are listed.
CHECKS = (
    "force",
    "ends",
    "end_difference",
    "group",
    "seating",
    "stress_limit",
    "broken_wires",
    "concrete_strength",
    "calibration_age",
    "grip_length",
    "liftoff",
    "transmission",
)


_Key = TypeVar("_Key")


class Ends(NamedTuple):
    """One column an end."""

    pulled: BoolArray
    jack_force: FloatArray
    predicted: FloatArray
    measured: FloatArray
    seating: FloatArray


class Strand(NamedTuple):
    """One strand that was pulled alone. NaN stands for a value that it does not have."""

    number: int
    measured: float
    predicted: float
    deviation: float
    is_outside: bool
    jack_force: float  # the lower of its ends'


@dataclass(frozen=True, repr=False)
class CheckResult:
    """Every tendon's verdict, and all that it rests on. Arrays are in SI, with one row a tendon."""

    case: Case
    verdict: TextArray
    design_verdict: TextArray | None
    groups: tuple[Group, ...]
    warnings: tuple[Statement, ...]
    calibration: Coefficients | None
    diagnoser: Diagnoser
    spec: str | None  # as asked for, in place of the job's
    tolerance: float | None
    liftoffs: dict[int, list[LiftOff]]

    @property
    def summary(self) -> dict[str, int]:
        """How many tendons have each verdict."""
        return {verdict: int((self.verdict == verdict).sum()) for verdict in VERDICTS}

    @property
    def needs_attention(self) -> bool:
        return bool(self.summary[FAIL] or self.summary[REVIEW] or any(g.verdict == FAIL for g in self.groups))

    @cached_property
    def predicted(self) -> FloatArray:
        """The figure judged against; for a tendon not yet stressed, the one that it will be."""
        return np.where(self.case.findings.blocked, np.nan, self.case.figures.predicted)

    @cached_property
    def deviation(self) -> FloatArray:
        return np.where(self.case.judged, self.case.figures.deviation, np.nan)

    @cached_property
    def not_checked(self) -> dict[str, BoolArray]:
        return _among(self.case.stressed, {check: self.case.findings.not_checked.get(check) for check in CHECKS})

    @cached_property
    def assumptions(self) -> dict[Statement, BoolArray]:
        return _among(self.case.reduction.recorded, self.case.findings.assumptions)

    @cached_property
    def remarks(self) -> dict[int, list[str]]:
        log = self.case.job.log
        remarks: dict[int, dict[str, None]] = {}
        for row in indices(log.remarks != ""):
            remarks.setdefault(int(log.tendon[row]), {})[log.remarks[row]] = None
        return {tendon: list(found) for tendon, found in remarks.items()}

    @cached_property
    def days(self) -> list[str]:
        """When each tendon was last pulled; empty where that is not on record."""
        log, rows = self.case.job.log, self.case.reduction.standing
        rows = rows[log.stage[rows] != LIFTOFF]
        last = np.column_stack([largest_of(log.tendon[rows], way, len(self.verdict)) for way in log.date[rows].T])
        return [days_text(pair) for pair in last.tolist()]

    @cached_property
    def ends(self) -> Ends:
        case, pulls = self.case, self.case.reduction.pulls
        runs, count = pulls.runs, len(self.verdict)
        end = 2 * runs.tendon + runs.end
        pulled = any_of(end, end >= 0, 2 * count)
        measured = np.where(pulls.is_total, np.nan, case.figures.pull_measured)
        split_known = case.model.has_shape | ~pulled.reshape(-1, 2).all(axis=1)
        predicted = np.where((split_known & case.judged)[runs.tendon], case.figures.pull_predicted, np.nan)
        columns = (
            largest_of(end, np.where(runs.force_logged, runs.final, np.nan), 2 * count),
            np.where(pulled, sum_of(end, predicted, 2 * count), np.nan),
            np.where(pulled, sum_of(end, measured, 2 * count), np.nan),
            largest_of(end, np.where(pulls.is_last, case.figures.seating.most, np.nan), 2 * count),
        )
        return Ends(pulled.reshape(-1, 2), *(column.reshape(-1, 2) for column in columns))

    @cached_property
    def strands(self) -> dict[int, list[Strand]]:
        """The strands of each tendon that is stressed strand by strand."""
        own, split = self.case.strands, self.case.reduction.strands
        if own is None or split is None:
            return {}
        figures, runs, count = own.figures, own.reduction.pulls.runs, len(split.number)
        judged = own.judged & self.case.judged[split.tendon]
        forces = largest_of(2 * runs.tendon + runs.end, np.where(runs.force_logged, runs.final, np.nan), 2 * count)
        columns = (
            split.number,
            figures.measured,
            np.where(judged, figures.predicted, np.nan),
            np.where(judged, figures.deviation, np.nan),
            judged & own.outside(figures.measured, figures.predicted),
            np.fmin.reduce(forces.reshape(-1, 2), axis=1),
        )
        found: dict[int, list[Strand]] = {}
        for tendon, *values in zip(split.tendon.tolist(), *(column.tolist() for column in columns), strict=True):
            found.setdefault(tendon, []).append(Strand(*values))
        return found

    def to_frame(self) -> "pandas.DataFrame":
        """One row a tendon, with the unit in each column's name."""
        import pandas

        tendons, findings = self.case.job.tendons, self.case.findings.of_tendon
        everyone = range(len(tendons))
        diagnoses = self.diagnoser.diagnose(everyone)
        return pandas.DataFrame(
            {
                "tendon": tendons.name,
                "member": tendons.member,
                "verdict": self.verdict,
                **({} if self.design_verdict is None else {"design_verdict": self.design_verdict}),
                "predicted_mm": 1e3 * self.predicted,
                "measured_mm": 1e3 * self.case.figures.measured,
                "deviation_pct": 100 * self.deviation,
                "findings": [" ".join(sentences(findings.get(at, ()), self.case.job.display)) for at in everyone],
                "causes": [
                    ", ".join(each.cause for each in diagnoses[at].causes) if at in diagnoses else "" for at in everyone
                ],
                "not_checked": [
                    ", ".join(check for check, on in self.not_checked.items() if on[at]) for at in everyone
                ],
                "remarks": ["; ".join(self.remarks.get(at, ())) for at in everyone],
            }
        )

    def __repr__(self) -> str:
        return f"<CheckResult: {', '.join(f'{count} {verdict}' for verdict, count in self.summary.items())}>"


def _among(tendons: BoolArray, marks: Mapping[_Key, BoolArray | None]) -> dict[_Key, BoolArray]:
    own = {key: on & tendons for key, on in marks.items() if on is not None}
    return {key: on for key, on in own.items() if on.any()}
