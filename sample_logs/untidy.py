"""A simulated site that is as untidy as a real one, for measuring how often verdicts are wrong.

It shares no code with the product. The sizes of the disturbances are our own judgement; none was measured.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq

from sample_logs.simulator import GridTendon

MU, WOBBLE, FORCE, SEATING = 0.19, 0.0016, 2340e3, 0.006
STIFFNESS = 12 * 140 * 195e3
DEFAULTS = f"""
strands = 12
strand_area = "140 mm2"
modulus = "195 GPa"
mu = {MU}
wobble = "{WOBBLE} /m"
jack_force = "{FORCE / 1e3:g} kN"
seating = "6 mm"
"""
ANGLES = {8: 0.1, 15: 0.2, 30: 0.3, 60: 0.8, 120: 1.8}  # rad, by the length in m
SEQUENCES = ("A", "both", "A then B")
FAULTS = ("gauge", "friction", "obstruction")
PLANS = (
    (0.2, 0.4, 0.6, 0.8, 1),
    (0.1, 0.2, 0.5, 1),
    (0.25, 0.5, 0.75, 1),
    (0.15, 0.3, 0.6, 1),
    tuple(np.arange(1, 10) / 9),
)
FULL_PRESSURE, GRIP, STROKE, PIECES = 450, 0.6, 0.2, 20  # bar, m, m

Row = tuple[str, float, float, str]  # end, pressure, reading, stage


class Duct(GridTendon):
    """Its friction is up to `at_low_load` higher at no load, and comes down as the force rises."""

    def __init__(self, length: float, friction: np.ndarray, stiffness: float, at_low_load: float = 0.0) -> None:
        super().__init__([(length / len(friction), each) for each in friction], 1, 0, stiffness, cells=8)
        self.at_low_load, self._at_full_load = at_low_load, (self.phi, self.total)

    def load(self, share: float) -> None:
        self.phi, self.total = (each * (1 + self.at_low_load * (1 - share)) for each in self._at_full_load)

    def mean_force(self, ends: str, force: float) -> float:
        """Before seating, with each of those ends pulled to `force`."""
        along = [np.exp(-self.phi), *([np.exp(self.phi - self.total)] if ends != "A" else [])]
        return force * float(np.average(np.max(along, axis=0), weights=self.width))


@dataclass
class Ram:
    """One jack's readings, as its crew writes them."""

    end: str
    random: np.random.Generator
    slack: float  # m, taken up below `firm_at` of the force
    firm_at: float
    travel: float = 0.0
    datum: float = 0.03
    rows: list[Row] = field(default_factory=list)

    def read(self, true_share: float, written: float, stage: str = "") -> None:
        in_the_jack = GRIP * true_share * FORCE / STIFFNESS
        slack = self.slack * (1 - max(1 - true_share / self.firm_at, 0) ** 2) if stage != "seated" else self.slack
        reading = 1e3 * (self.datum + self.travel + in_the_jack + slack) + self.random.normal(0, 0.3)
        self.rows.append((self.end, 5 * round(FULL_PRESSURE * written / 5), round(reading), stage))

    def regrip_if_needed(self, true_share: float, written: float, next_travel: float) -> None:
        """Up to 2 mm of travel is lost from the record at each."""
        position = self.rows[-1][2] / 1e3
        if position + next_travel > STROKE and position > STROKE / 3:
            self.datum += 0.02 - position
            self.read(true_share, written, "regrip")
            self.datum -= self.random.uniform(0, 0.002)


@dataclass
class Site:
    """Tendons of one kind. `truth` gets each one's fault, and its true mean force against the design's."""

    seed: int
    length: int
    ends: str
    nominal: bool  # the planned pressures are written, and not those that the gauge showed
    sound: int = 40
    faulty: int = 0
    under: float = 0.13
    truth: dict[str, tuple[str, float]] = field(default_factory=dict)

    @property
    def defaults(self) -> str:
        return f'{DEFAULTS}ends = "{self.ends}"\nlength = "{self.length} m"\nangle = "{ANGLES[self.length]} rad"\n'

    def tables(self) -> dict[str, str]:
        self.random = np.random.default_rng([self.seed, self.length, SEQUENCES.index(self.ends), self.nominal])
        log = ["tendon,end,jack,pressure [bar],reading [mm],stage"]
        for number in range(self.sound + self.faulty):
            name, fault = f"T{number}", "" if number < self.sound else FAULTS[number % len(FAULTS)]
            duct, gauge = self._tendon(fault)
            self.truth[name] = fault, duct.mean_force(self.ends, gauge * FORCE) / self._design_force() - 1
            log += [f"{name},{end},J{end},{bar},{mm},{stage}" for end, bar, mm, stage in self._stress(duct, gauge)]
        points = [
            f"J{end},{bar},{FORCE / 1e3 * bar / FULL_PRESSURE:g},{GRIP}" for end in "AB" for bar in (90, 270, 495)
        ]
        return {
            "tendons": "\n".join(["tendon", *self.truth]),
            "jacks": "\n".join(["jack,pressure [bar],force [kN],grip_length [m]", *points]),
            "log": "\n".join(log),
        }

    def _design_friction(self) -> np.ndarray:
        return np.full(PIECES, (MU * ANGLES[self.length] + WOBBLE * self.length) / PIECES)

    def _design_force(self) -> float:
        return Duct(self.length, self._design_friction(), STIFFNESS).mean_force(self.ends, FORCE)

    def _tendon(self, fault: str) -> tuple[Duct, float]:
        """The duct, and the true force over the gauge's. A fault is sized to take just `under` off the mean force."""
        random = self.random
        friction = self._design_friction() * max(random.normal(1, 0.15), 0.4) * random.normal(1, 0.15, PIECES).clip(0.4)
        gauge, stiffness = random.normal(1, 0.007), STIFFNESS * random.normal(1, 0.007)
        pinches = np.zeros(PIECES)
        pinches[[random.integers(2, 7), -random.integers(3, 8)][: 1 if self.ends == "A" else 2]] = 1
        added = {"friction": friction / friction.sum(), "obstruction": pinches}.get(fault, 0 * friction)

        def shortfall(size: float) -> float:
            force = Duct(self.length, friction + size * added, stiffness).mean_force(self.ends, gauge * FORCE)
            return force / self._design_force() - 1 + self.under

        size = 0.0
        if fault == "gauge" or (fault and shortfall(0) < 0):
            gauge *= (1 - self.under) / (shortfall(0) + 1 - self.under)
        elif fault:
            size = brentq(shortfall, 0, 5, xtol=1e-4)
        return Duct(self.length, friction + size * added, stiffness, random.uniform(0.1, 0.5)), gauge

    def _stress(self, duct: Duct, gauge: float) -> list[Row]:
        random = self.random
        plan = PLANS[random.integers(len(PLANS))]
        slack, firm_at = (
            random.uniform(0.002, 0.006) + random.uniform(0, 1.5e-4) * self.length,
            random.uniform(0.1, 0.2),
        )
        if self.ends == "both":
            rams = [Ram(end, random, slack / 2, firm_at) for end in "AB"]
            self._pull(duct, gauge, plan, rams)
        else:
            rams = [
                Ram(end, random, own, firm_at)
                for end, own in zip(self.ends.split(" then "), (slack, 0.001), strict=False)
            ]
            for ram in rams:
                self._pull(duct, gauge, plan, [ram])
        return [row for ram in rams for row in ram.rows]

    def _pull(self, duct: Duct, gauge: float, plan: tuple[float, ...], rams: list[Ram]) -> None:
        """With two rams, one lags the other by 5 to 10 % at each step but the last, and they change places by turns."""
        random, is_first, shown = self.random, not duct.force.any(), {ram.end: 0.0 for ram in rams}
        per_share = FORCE * self.length / STIFFNESS / len(rams) * is_first
        order = list(random.permutation(len(rams)))
        for step, planned in enumerate(plan):
            order = order[::-1] if random.random() < 0.7 else order
            before, in_order = dict(shown), [rams[each] for each in order]
            for place, ram in enumerate(in_order):
                lag = random.uniform(0.05, 0.1) if place and planned < 1 else 0.0
                shown[ram.end] = max(planned * (1 - lag) + random.normal(0, 0.004), before[ram.end])
            duct.load(max(planned, 1 - is_first))
            for part in (0.5, 1) if len(rams) > 1 else (1,):
                for ram in in_order:
                    share = before[ram.end] + part * (shown[ram.end] - before[ram.end])
                    ram.travel += duct.pull(ram.end, gauge * share * FORCE)
            for ram in rams:
                if len(rams) > 1:  # a ram that is dragged by the other shows the force that drags it
                    shown[ram.end] = max(shown[ram.end], duct.at_end(ram.end) / gauge / FORCE)
                written = planned if self.nominal else shown[ram.end]
                ram.read(gauge * shown[ram.end], written)
                if planned < 1:
                    ram.regrip_if_needed(gauge * shown[ram.end], written, per_share * (plan[step + 1] - planned))
        creep = random.uniform(0.001, 0.002) / len(rams) * is_first
        for ram in rams:
            ram.travel += creep
            ram.read(gauge * shown[ram.end], ram.rows[-1][1] / FULL_PRESSURE)
        for ram in rams:
            slip = random.normal(SEATING, 0.0005)
            duct.seat(ram.end, slip)
            ram.travel -= slip
            ram.read(0.0, 0.0, "seated")
