"""What `calibrate` returns."""

from dataclasses import dataclass, field
from math import isnan, nan
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, FloatArray
from stressfield.calibration.advice import Combination
from stressfield.calibration.anchorage import AnchorageLoss
from stressfield.calibration.bergfelt import Line
from stressfield.calibration.comparison import Comparison
from stressfield.calibration.estimates import CONFIDENCE, Estimate, Estimates
from stressfield.calibration.jack_loss import Assumed
from stressfield.calibration.loops import Loop, Residuals, loops, residuals
from stressfield.calibration.plain import PlainFit
from stressfield.calibration.problem import Problem
from stressfield.calibration.slip import Slips
from stressfield.calibration.solving import AtDesignWobble
from stressfield.calibration.tested import Conduct, TestedTendon
from stressfield.findings import Statement
from stressfield.job.coefficients import AS_MEASURED, PARAMETERS, READING, TYPICAL, Coefficients, SystemCoefficients
from stressfield.job.job import Job

if TYPE_CHECKING:
    import pandas


class Outlier(NamedTuple):
    where: str
    tendon: str
    reading: str
    expected: str
    marked: bool  # by the user
    left_out: bool


class Curves(NamedTuple):
    """A solution that can be drawn."""

    problem: Problem
    unknowns: FloatArray
    used: BoolArray

    def loops(self, elongations: bool) -> list[Loop]:
        return loops(*self, elongations)

    def residuals(self) -> list[Residuals]:
        return residuals(*self)


class Region(NamedTuple):
    """Of μ and K together."""

    covariance: FloatArray
    freedom: float

    def outline(self, mu: float, wobble: float) -> FloatArray:
        from scipy.special import fdtri

        radius = np.sqrt(2 * fdtri(2, self.freedom, CONFIDENCE))
        turn = np.linspace(0, 2 * np.pi, 181)
        return radius * np.column_stack([np.cos(turn), np.sin(turn)]) @ np.linalg.cholesky(self.covariance).T + (
            mu,
            wobble,
        )


@dataclass(frozen=True)
class Friction:
    """What one system's friction tests and production elongations give."""

    estimates: Estimates
    has_data: bool = False
    covers_scatter: bool = False
    assumes_scatter: bool = False  # the intervals rest partly on the usual scatter
    scatter: float = nan
    c_holds_ram: bool = True
    ram_efficiency: float = nan
    readings: int = 0
    tested: tuple[TestedTendon, ...] = ()
    production: tuple[str, ...] = ()
    outliers: tuple[Outlier, ...] = ()
    with_outliers: Estimates | None = None
    without_outliers: Estimates | None = None
    combinations: tuple[Combination, ...] = ()
    notes: tuple[str, ...] = ()
    advice: tuple[str, ...] = ()
    steps: tuple[Line, ...] = ()
    curves: Curves | None = None
    region: Region | None = None
    c_use: str = AS_MEASURED
    assumed: Assumed | None = None
    at_design_wobble: AtDesignWobble | None = None
    anchorage: AnchorageLoss | None = None
    against_design: Estimate | None = None  # the μα + KL of the tendons in the evidence, over the design's
    plain: PlainFit = field(default_factory=PlainFit)
    conduct: Conduct = field(default_factory=Conduct)
    has_open_questions: bool = False


@dataclass(frozen=True)
class SystemCalibration:
    system: str
    estimates: Estimates
    friction: Friction
    slips: Slips
    comparison: Comparison
    recommendation: tuple[Statement, ...]


def as_coefficients(estimates: Estimates, friction: Friction) -> SystemCoefficients:
    """As `check` and `predict` use them."""
    at_design, assumed = friction.at_design_wobble, dict[str, float]()
    assumed |= {"c": friction.assumed.c} if friction.assumed else {}
    assumed |= {"wobble": at_design.wobble} if at_design else {}
    assumed |= {READING: 1.0} if friction.has_open_questions else {}
    assumed |= {TYPICAL: 1.0} if any(each.stands_apart and each.is_in_fit for each in friction.tested) else {}
    return SystemCoefficients(
        mu=(at_design.mu if at_design else estimates["mu"]).value,
        wobble=at_design.wobble if at_design else estimates["wobble"].value,
        c=estimates["c"].value,
        c_holds_ram=friction.c_holds_ram,
        ram_efficiency=friction.ram_efficiency,
        seating=estimates["seating"].value,
        modulus=estimates["modulus"].value,
        fitted_to_elongations_of=friction.production,
        limits={name: estimate.limit for name, estimate in estimates.items() if not isnan(estimate.limit)},
        assumed=assumed,
        standing_apart={each.tendon: float(each.length) for each in friction.tested if each.stands_apart},
    ).with_c_used(friction.c_use)


@dataclass(frozen=True, repr=False)
class Calibration(Coefficients):
    """Each system's coefficients, with their intervals. `check` and `predict` take it as `calibration`."""

    job: Job
    method: str
    systems: tuple[SystemCalibration, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """One row for each system and coefficient, with the unit in the coefficient's name."""
        import pandas

        return pandas.DataFrame(
            {
                "system": system.system,
                "parameter": parameter.key,
                **{part: getattr(system.estimates[name], part) * parameter.per_si for part in ("value", "low", "high")},
                "status": system.estimates[name].status,
                "assumed": system.estimates[name].is_assumed,
            }
            for system in self.systems
            for name, parameter in PARAMETERS.items()
        )

    def __repr__(self) -> str:
        return f"<Calibration of {', '.join(system.system or 'one system' for system in self.systems)}>"
