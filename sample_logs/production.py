"""Simulated production over many days, with or without a drift in friction.

It shares no code with the product: each elongation comes from `simulator.py`.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from sample_logs.simulator import GridTendon

MU, WOBBLE, STIFFNESS, FORCE = 0.2, 0.0015, 1680e-6 * 195e9, 2.3e6
STEEL = """\
strands = 12
strand_area = "140 mm2"
modulus = "195 GPa"
jack_force = "2300 kN"
jack_loss = "0 %"
seating = "0 mm"
ends = "A"
"""
PRODUCTION_DEFAULTS = f'{STEEL}mu = {MU}\nwobble = "{WOBBLE} /m"\n'
# Length in m and angle in rad.
GIRDER = ((30, 0.2), (30, 0.3), (30, 0.4), (30, 0.5))
CONTINUOUS = ((60, 1.0), (60, 1.3), (80, 1.5), (80, 1.8))
SHORT = ((10, 0.02), (12, 0.05))
FIRST_DAY = date(2026, 3, 2)


def elongation(length: float, angle: float, factor: float = 1.0) -> float:
    """In m, from one end, with `factor` times the design's friction."""
    return GridTendon([(length, angle)], factor * MU, factor * WOBBLE, STIFFNESS, cells=40).pull("A", FORCE)


@dataclass(frozen=True)
class Production:
    """The fields are the truth. Errors are standard deviations, as fractions of the elongation or of the friction."""

    days: int = 15
    per_day: int = 6  # on average
    shapes: tuple[tuple[float, float], ...] = GIRDER
    later_shapes: tuple[tuple[float, float], ...] = ()  # in place of those, in the second half
    growth: float = 0.0  # of every length, from the first day to the last
    friction: float = 1.0  # times the design's, at the start
    drift: float = 0.0  # added to that by the end
    step_at: float | None = None  # the fraction of the days after which all of the drift comes at once
    duct_error: float = 0.1
    tendon_error: float = 0.008
    day_error: float = 0.005
    day_friction_error: float = 0.04
    carry_over: float = 0.0  # the correlation of one day's errors with the next
    member_days: int = 1
    member_error: float = 0.0
    jacks: tuple[float, ...] = (0.0,)  # the bias of each; they are used one after the other
    coil_days: int = 1000
    coil_error: float = 0.0
    faulty: float = 0.03  # the fraction of tendons that are 8 to 30 % out
    has_shapes: bool = True  # else the schedule gives only the drawing's elongation
    date_format: str = "%Y-%m-%d"

    def job(self, seed: int) -> dict[str, str]:
        """The defaults and the tables."""
        random = np.random.default_rng(seed)
        of_day, friction_of_day = (self._by_day(random, each) for each in (self.day_error, self.day_friction_error))
        of_member, of_coil = (random.normal(0, each, self.days) for each in (self.member_error, self.coil_error))
        shape_columns = "length [m],angle [rad]" if self.has_shapes else "design_elongation [mm]"
        tendons, log = [f"tendon,member,coil,{shape_columns}"], ["tendon,jack,date,force [kN],elongation [mm]"]
        for day in range(self.days):
            member, coil, jack = day // self.member_days, day // self.coil_days, day * len(self.jacks) // self.days
            shared = of_day[day] + of_member[member] + of_coil[coil] + self.jacks[jack]
            written = (FIRST_DAY + timedelta(days=day + 2 * (day // 5))).strftime(self.date_format)
            for _ in range(1 + random.binomial(2 * (self.per_day - 1), 0.5)):
                name, (length, angle) = f"T{len(log)}", self._shape(day, len(log))
                factor = self.factor_on(day) * (1 + friction_of_day[day] + random.normal(0, self.duct_error))
                measured = elongation(length, angle, factor) * (1 + shared + random.normal(0, self.tendon_error))
                if random.random() < self.faulty:
                    measured *= 1 + random.choice([-1, -1, 1]) * random.uniform(0.08, 0.3)
                shape = f"{length},{angle}" if self.has_shapes else f"{1e3 * elongation(length, angle):.0f}"
                tendons.append(f"{name},G{member},C{coil},{shape}")
                log.append(f"{name},J{jack},{written},2300,{1e3 * measured:.0f}")
        defaults = PRODUCTION_DEFAULTS if self.has_shapes else STEEL
        return {"defaults": defaults, "tendons": "\n".join(tendons), "log": "\n".join(log)}

    def factor_on(self, day: int) -> float:
        """The true friction over the design's, without its scatter."""
        progress = day / (self.days - 1) if self.step_at is None else day >= self.step_at * self.days
        return self.friction + self.drift * progress

    def _shape(self, day: int, number: int) -> tuple[float, float]:
        shapes = self.later_shapes if self.later_shapes and 2 * day >= self.days else self.shapes
        length, angle = shapes[number % len(shapes)]
        return round(length * (1 + self.growth * day / (self.days - 1)), 2), angle

    def _by_day(self, random: np.random.Generator, error: float) -> np.ndarray:
        errors = random.normal(0, error, self.days)
        for day in range(1, self.days):
            errors[day] = self.carry_over * errors[day - 1] + np.sqrt(1 - self.carry_over**2) * errors[day]
        return errors
