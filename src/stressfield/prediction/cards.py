"""The steps that a crew takes on each tendon, with the pressure and the travel to expect."""

from collections.abc import Iterator
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from stressfield.job.log import NO_STRAND
from stressfield.job.rules import choose_rule
from stressfield.prediction.ranges import Ranges, expected_ranges
from stressfield.prediction.result import Prediction


class CardRow(NamedTuple):
    tendon: int
    end: int
    stage: str
    force: float
    pressures: dict[str, float]  # for each jack that may be used
    low: float
    high: float


class Cards:
    def __init__(self, result: Prediction, spec: str | None = None) -> None:
        self.result, self.job = result, result.job
        self.rule = choose_rule(self.job.settings.spec, self.job.settings.contract, spec)[0]
        self.ranges: Ranges = expected_ranges(result, self.rule)

    def rows(self, tendon: int) -> Iterator[CardRow]:
        result, ends = self.result, np.flatnonzero(self.result.worked[tendon]).tolist()
        jacks = {self.job.jacks.name[jack]: at for at, jack in enumerate(result.jacks[tendon]) if jack >= 0}
        has_steps = not isnan(result.steps[0].force[tendon])
        for end in ends[::-1] if result.sequence[tendon] == "B then A" else ends:
            for number, step in enumerate(result.steps if has_steps else ()):
                if not isnan(step.force[tendon]) or step.stage == "seated":
                    pressures = {name: float(step.pressure[tendon, at]) for name, at in jacks.items()}
                    low, high = (float(limit[number, tendon, end]) for limit in (self.ranges.low, self.ranges.high))
                    yield CardRow(
                        tendon, end, step.stage, float(np.nan_to_num(step.force[tendon])), pressures, low, high
                    )
            if not has_steps:
                low, high = self.ranges.limits[tendon] if len(ends) == 1 else (nan, nan)
                yield CardRow(tendon, end, "load", nan, {}, low, high)

    def strands(self, tendon: int) -> list[int]:
        """The numbers of the strands that are each taken through `rows`; none if the tendon is pulled as one."""
        tendons, log = self.job.tendons, self.job.log
        if not tendons.by_strand[tendon]:
            return []
        count = int(tendons.strands[tendon])
        on_record = set(log.strand_number[log.tendon == tendon].tolist()) - {NO_STRAND}
        if len(on_record) >= count:
            return sorted(on_record)
        # A site may number its strands on from those of the tendon before.
        first = 1 if max(on_record, default=0) <= count else min(on_record)
        return sorted(on_record | set(range(first, first + count)))

    def basis(self, tendon: int) -> str:
        return self.ranges.basis.describe(tendon)

    def both_ends(self, tendon: int) -> tuple[float, float]:
        """The range for the two ends' travels added; NaN for one end."""
        low, high = (self.ranges.limits if isnan(self.result.steps[0].force[tendon]) else self.ranges.both_ends)[tendon]
        return (low, high) if self.result.worked[tendon].all() else (nan, nan)
