"""The steps that a crew takes on each tendon, with the pressure and the travel to expect."""

from collections.abc import Iterator
from functools import cached_property
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray
from stressfield.job.log import NO_STRAND
from stressfield.job.rules import ROUNDING, choose_rule
from stressfield.prediction.ranges import Ranges, expected_ranges
from stressfield.prediction.result import Prediction
from stressfield.prediction.step_limits import Limits, is_datum


class CardRow(NamedTuple):
    """One step at one end. Its limits are on the travel since the datum; on a seated row, on the fall."""

    tendon: int
    end: int
    stage: str
    force: float
    pressures: dict[str, float]  # for each jack that may be used
    low: float  # NaN where only the two ends' sum has limits
    high: float
    sum_low: float = nan  # of the two ends' travels added
    sum_high: float = nan


class Cards:
    def __init__(self, result: Prediction, spec: str | None = None) -> None:
        self.result, self.job = result, result.job
        self.rule = choose_rule(self.job.settings.spec, self.job.settings.contract, spec)[0]
        self.ranges: Ranges = expected_ranges(result, self.rule)
        self._levels = [step.force[:, 0] / self.full_force[:, 0] for step in result.steps]
        self._limits = self._limits_at_each_step()

    @cached_property
    def full_force(self) -> FloatArray:
        """The force called for at each end's jack, shape (tendons, 2)."""
        tendons = self.job.tendons
        return (tendons.jack_force / tendons.separate_pulls)[:, None] * tendons.end_factor

    def ends(self, tendon: int) -> list[int]:
        """In the order in which they are pulled."""
        ends = np.flatnonzero(self.result.worked[tendon]).tolist()
        return ends[::-1] if self.result.sequence[tendon] == "B then A" else ends

    def rows(self, tendon: int) -> Iterator[CardRow]:
        result, ends = self.result, self.ends(tendon)
        jacks = {self.job.jacks.name[jack]: at for at, jack in enumerate(result.jacks[tendon]) if jack >= 0}
        for end in ends:
            if isnan(result.steps[0].force[tendon, end]):
                whole = self.ranges.limits[tendon].tolist()
                yield CardRow(tendon, end, "load", nan, {}, *(whole if len(ends) == 1 else [nan, nan, *whole]))
                continue
            for number, step in enumerate(result.steps):
                if not isnan(step.force[tendon, end]) or step.stage == "seated":
                    pressures = {name: float(step.pressure[tendon, end, at]) for name, at in jacks.items()}
                    force = float(np.nan_to_num(step.force[tendon, end]))
                    yield CardRow(tendon, end, step.stage, force, pressures, *self._of_step(tendon, end, number))

    def pressures_for(self, tendon: int, force: float) -> dict[str, float]:
        """The pressure [Pa] for that force [N], on each jack that may be used."""
        jacks = self.job.jacks
        own = [jack for jack in self.result.jacks[tendon] if jack >= 0]
        return {jacks.name[jack]: float((force - jacks.intercept[jack]) / jacks.slope[jack]) for jack in own}

    def _limits_at_each_step(self) -> list[tuple[Limits, Limits]]:
        """For the ends that are pulled first, and for two in turn. Steps before the datum have none."""
        travel, steps = self.ranges.travel, self.job.settings.steps
        datum = np.full(len(self.full_force), next((each for each in steps if is_datum(each)), nan))
        highest = self.job.tendons.peak_force / self.job.tendons.jack_force
        found = []
        for step, level in zip(self.result.steps, self._levels, strict=True):
            level = np.where((level > datum - ROUNDING) & (step.stage == "load"), level, np.nan)
            is_last, is_the_datum = level > highest - ROUNDING, level < datum + ROUNDING
            own = Limits(*(np.where(is_the_datum, 0.0, each) for each in travel.at_step(datum, level, is_last)))
            found.append((own, travel.both_in_turn(datum, np.where(is_last, level, np.nan))))
        return found

    def _of_step(self, tendon: int, end: int, number: int) -> list[float]:
        """The limits of that end alone, and then those of the sum."""
        if self.result.steps[number].stage == "seated":
            most = float(self.ranges.most_fall[tendon, end])
            return [0 * most, most]
        first, in_turn = ([float(limit[tendon]) for limit in limits] for limits in self._limits[number])
        if self.ranges.travel.together[tendon]:
            return [nan, nan, *first]
        return first if end == self.ends(tendon)[0] else [nan, nan, *in_turn]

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
