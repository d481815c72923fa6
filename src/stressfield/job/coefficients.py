"""Coefficients that a calibration gives, as prediction and checking use them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import nan
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray
from stressfield.job.tendons import Tendons


class Parameter(NamedTuple):
    key: str  # in JSON, with its unit
    per_si: float  # that unit's count in one of SI
    low: float  # the values that can be meant, in SI
    high: float
    example: str


SAVED_KIND = "stressfield calibration"
C_PARTS = {True: "ram and anchorage", False: "anchorage"}  # by whether c holds the ram's
# How c enters the prediction of a tendon.
AS_MEASURED, AS_JACK_LOSS, NOT_USED = C_USES = ("as measured", "as jack_loss", "not used")
READING = "reading"  # as an assumption: a question about the test sheet is open
TYPICAL = "typical"  # as an assumption: a tendon that stands apart is in the fit, and stands for the system
ASSUMABLE = ("c", "wobble", READING, TYPICAL)
METHODS = ("joint", "bergfelt")
PARAMETERS = {
    "mu": Parameter("mu", 1, 0, 1, "0.19"),
    "wobble": Parameter("wobble_per_m", 1, 0, 0.05, "0.0015 /m"),
    "c": Parameter("c", 1, 0.75, 1, "0.97"),
    "seating": Parameter("seating_mm", 1e3, 0, 0.05, "6 mm"),
    "modulus": Parameter("modulus_GPa", 1e-9, 1.2e11, 2.6e11, "195 GPa"),
}


@dataclass(frozen=True)
class SystemCoefficients:
    """NaN is "not determined": the design value stays."""

    mu: float = nan
    wobble: float = nan
    c: float = nan
    c_holds_ram: bool = True  # False where load cells measured the anchorage's part alone
    ram_efficiency: float = nan  # the ram's part of c, where the tests show it
    seating: float = nan
    modulus: float = nan
    fitted_to_elongations_of: tuple[str, ...] = ()
    limits: Mapping[str, float] = field(default_factory=dict)  # the most loss allowed, where none could be shown
    jack_loss: float = nan  # in place of the schedule's, and applied as that is
    assumed: Mapping[str, float] = field(default_factory=dict)  # of ASSUMABLE: what the others rest on
    # The length [m] of each tested tendon that transmitted much less than its design and the others.
    standing_apart: Mapping[str, float] = field(default_factory=dict)

    def with_c_used(self, use: str) -> "SystemCoefficients":
        """`use` is one of C_USES."""
        if use == AS_MEASURED:
            return self
        limits = {name: limit for name, limit in self.limits.items() if name != "c"}
        return replace(self, c=nan, limits=limits, jack_loss=1 - self.c if use == AS_JACK_LOSS else nan)

    def without_assumptions(self) -> "SystemCoefficients":
        """Only what the tests give by themselves."""
        if self.assumed.keys() & {"c", READING, TYPICAL}:
            return SystemCoefficients(seating=self.seating, fitted_to_elongations_of=self.fitted_to_elongations_of)
        return replace(self, mu=nan, wobble=nan, assumed={}) if self.assumed else self


@dataclass(frozen=True)
class Coefficients:
    by_system: Mapping[str, SystemCoefficients]  # "" for tendons with no system
    source: str
    file: Path | None = field(default=None, kw_only=True)  # where they were saved

    def of_each(self, tendons: Tendons, name: str) -> FloatArray:
        """One coefficient for every tendon; NaN where it has none that may judge that tendon."""
        values = np.full(len(tendons), nan)
        for system, coefficients in self.by_system.items():
            values[tendons.system == system] = getattr(coefficients, name)
        return np.where(self.fitted_to(tendons), nan, values)

    def at_limits(self) -> "Coefficients":
        """With each coefficient that is only bounded put at its bound."""
        changes: dict[str, Any] = {name: dict(system.limits) for name, system in self.by_system.items()}
        return Coefficients(
            {name: replace(system, **changes[name]) for name, system in self.by_system.items()}, self.source
        )

    def without_assumptions(self) -> "Coefficients":
        """With the design's value in place of each coefficient that rests on an assumption."""
        return Coefficients({name: each.without_assumptions() for name, each in self.by_system.items()}, self.source)

    def fitted_to(self, tendons: Tendons) -> BoolArray:
        """Tendons whose own elongations went into the fit, which would explain their faults away."""
        names = {name for system in self.by_system.values() for name in system.fitted_to_elongations_of}
        return np.array([name in names for name in tendons.name]) if names else np.zeros(len(tendons), dtype=bool)
