"""Simulated tendons and friction tests, for the samples, the tests and the benchmarks.

It shares no code with the product: the rule of friction is worked on a fine grid.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq


class GridTendon:
    def __init__(
        self, segments: list[tuple[float, float]], mu: float, wobble: float, stiffness: float, cells: int = 1500
    ) -> None:
        """`segments` holds (length, angle) from end A; forces are kept at the cells' middles."""
        self.stiffness = stiffness
        self.total = 0.0
        widths, friction = [], []
        for length, angle in segments:
            rise = mu * angle + wobble * length
            widths.append(np.full(cells, length / cells))
            friction.append(self.total + rise * (np.arange(cells) + 0.5) / cells)
            self.total += rise
        self.width = np.concatenate([[0.0], *widths, [0.0]])
        self.phi = np.concatenate([[0.0], *friction, [self.total]])
        self.x = np.cumsum(self.width) - self.width / 2
        self.force = np.zeros_like(self.phi)

    def _after(self, end: str, target: float) -> np.ndarray:
        phi = self.phi if end == "A" else self.total - self.phi
        return np.clip(self.force, target * np.exp(-phi), target * np.exp(phi))

    def _travel(self, force: np.ndarray) -> float:
        return float(np.sum((force - self.force) * self.width) / self.stiffness)

    def at_end(self, end: str) -> float:
        return self.force[0 if end == "A" else -1]

    def move(self, end: str, target: float) -> float:
        """Bring an end to `target`, and return how far the strand moved there."""
        force = self._after(end, target)
        travel = self._travel(force)
        self.force = force
        return travel

    def pull(self, end: str, target: float) -> float:
        return self.move(end, max(target, self.at_end(end)))

    def seat(self, end: str, slip: float) -> None:
        def gap(target: float) -> float:
            return self._travel(self._after(end, target)) + slip

        if slip:
            self.move(end, brentq(gap, 0, self.at_end(end), xtol=1e-9) if gap(0) < 0 else 0.0)


def friction_cycle(
    tendon: GridTendon, active: str, p1: np.ndarray, c_active: float, c_passive: float
) -> tuple[np.ndarray, np.ndarray]:
    """p2 and the elongation at each bare gauge force `p1`. Each jack sticks until its loss is overcome."""
    tendon.force[:] = 0
    passive, travel, readings = 0.0, 0.0, []
    for force in p1:
        travel += tendon.move(active, np.clip(tendon.at_end(active), c_active * force, force / c_active))
        far = tendon.at_end("B" if active == "A" else "A")
        passive = np.clip(passive, c_passive * far, far / c_passive)
        readings.append((passive, travel))
    p2, elongation = np.array(readings).T
    return p2, elongation


# Length in m and angle in rad: a free cable, then from long and nearly straight to short and sharply curved.
CAMPAIGN = {
    "free": (20, 0),
    "T1": (60, 0.08),
    "T2": (48, 0.15),
    "T3": (40, 0.3),
    "T4": (34, 0.45),
    "T5": (28, 0.6),
    "T6": (22, 0.8),
    "T7": (16, 1.0),
    "T8": (12, 1.3),
}
LOOP = np.array([2, 3, 4, 5, 6, 7, 8, 9, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]) / 10


@dataclass(frozen=True)
class Campaign:
    """Two-end tests of a system of twelve 140 mm² strands, read on gauges. The fields are the truth."""

    mu: float = 0.21
    wobble: float = 0.0018
    c: float = 0.96
    modulus: float = 197e9
    scatter: float = 0.08  # of each duct's friction
    apart: bool = False  # whether μ and K scatter each by itself
    noise: float = 0.005  # of the peak, on both gauges
    grows: bool = False  # whether it is of the reading instead
    cycles: int = 1
    first_cycle: float = 1.0  # its friction over the later ones'
    elongations: bool = False
    peak: float = 2.3e6

    def tables(self, seed: int, shapes: dict[str, tuple[float, float]] = CAMPAIGN) -> dict[str, str]:
        random = np.random.default_rng(seed)
        tendons = ["tendon,duct,length [m],angle [rad]"]
        tests = ["tendon,cycle,active,p1 [kN],p2 [kN],elongation [mm]"]
        for name, (length, angle) in shapes.items():
            tendons.append(f"{name},{'free' * (name == 'free')},{length},{angle}")
            own = (1 + self.scatter * random.normal(size=2)) * (name != "free")
            for cycle in range(1, self.cycles + 1):
                mu, wobble = (
                    (self.first_cycle if cycle == 1 else 1) * own[[0, int(self.apart)]] * (self.mu, self.wobble)
                )
                tendon = GridTendon([(length, angle)], mu, wobble, 1680e-6 * self.modulus, cells=400)
                active, p1 = "BA"[cycle % 2], self.peak * LOOP
                p2, elongation = friction_cycle(tendon, active, p1, self.c, self.c)
                forces = np.stack([p1, p2])
                forces += self.noise * (forces if self.grows else self.peak) * random.normal(size=forces.shape)
                read = 40 + 1e3 * elongation + 100 * self.noise * random.normal(size=len(p1))
                tests += [
                    f"{name},{cycle},{active},{first / 1e3:.1f},{second / 1e3:.1f},{f'{travel:.1f}' * self.elongations}"
                    for first, second, travel in zip(*forces, read, strict=True)
                ]
        return {"tendons": "\n".join(tendons), "tests": "\n".join(tests)}


@dataclass(frozen=True)
class Laboratory:
    """The usual test: a load cell at each end, loading only, three runs on a few tendons. The fields are the truth."""

    mu: float = 0.21
    wobble: float = 0.0018
    scatter: float = 0.08  # of each duct's friction
    between_runs: float = 0.015  # of the friction
    noise: float = 0.002  # of the peak, on both cells
    at_low_force: float = 0.0  # more friction at the first step, as a fraction; it is gone by 70 % of the peak

    def tables(self, seed: int, count: int) -> dict[str, str]:
        """One tendon is of any shape. Several run from long and flat to short and curved."""
        random = np.random.default_rng(seed)
        curvedness = (np.arange(count) + random.uniform(0.1, 0.9, count)) / count
        lengths, angles = (75 - 55 * curvedness) * random.uniform(0.7, 1.3, count), 0.05 + 1.2 * curvedness
        tendons = [
            f"T{n},{length:.2f},{angle:.4f},0.19,{self.wobble}"
            for n, (length, angle) in enumerate(zip(lengths, angles, strict=True))
        ]
        tests, shares = [], np.array([0.2, 0.4, 0.6, 0.8, 1.0])
        for number, friction in enumerate(
            (self.mu * angles + self.wobble * lengths) * random.normal(1, self.scatter, count)
        ):
            for run in (1, 2, 3):
                own = (
                    friction
                    * random.normal(1, self.between_runs)
                    * (1 + self.at_low_force * np.maximum(1.4 - 2 * shares, 0))
                )
                forces = 2300 * (np.array([shares, shares * np.exp(-own)]) + random.normal(0, self.noise, (2, 5)))
                tests += [f"T{number},{run},cell,cell,{p1:.1f},{p2:.1f}" for p1, p2 in forces.T]
        return {
            "tendons": "\n".join(["tendon,length [m],angle [rad],mu,wobble [/m]", *tendons]),
            "tests": "\n".join(["tendon,cycle,sensor_1,sensor_2,p1 [kN],p2 [kN]", *tests]),
        }


CAMPAIGN_DEFAULTS = """\
system = "12S15"
strands = 12
strand_area = "140 mm2"
modulus = "195 GPa"
jack_force = "2300 kN"
mu = 0.19
wobble = "0.0016 /m"
jack_loss = "3 %"
"""


def logger_trace(
    samples: int,
    noise: float,
    resets: tuple[float, ...] = (),
    holds: tuple[float, ...] = (0.2, 0.6),
    let_down: bool = True,
    overstress: float = 1.0,
) -> np.ndarray:
    """Force in kN and ram stroke in mm: 300 mm at 2,000 kN, 4 mm more in the jack, and 6 mm of seating.

    `samples` is for the rise to the full force. At a reset the force is let down onto the wedges, or held.
    """
    corners, datum, pace = [(0, 0.0, 15.0)], 15.0, 1 / samples

    def go(share: float, stroke: float, steps: float) -> None:
        corners.append((corners[-1][0] + max(round(steps), 1), share, stroke))

    for share in sorted({*holds, *resets, overstress}):
        go(share, datum + 304 * share, (share - corners[-1][1]) / pace)
        if share in holds or share == overstress:
            go(share, corners[-1][2], 0.15 / pace)
        if share in resets:
            if let_down:
                lift_off = share - 6 / 300
                go(0, corners[-1][2] - 6 - 4 * share, 0.1 / pace)
                go(0, 5, 0.1 / pace)
                go(lift_off, 5 + 4 * lift_off, 0.1 / pace)
            else:
                go(share, 5, 0.1 / pace)
            datum = corners[-1][2] - 304 * corners[-1][1]
    if overstress > 1:
        go(1, datum + 304, 0.05 / pace)
        go(1, datum + 304, 0.15 / pace)
    go(0, datum + 304 - 10, 0.1 / pace)
    go(0, 0, 0.15 / pace)
    times, *columns = np.array(corners).T
    exact = np.column_stack([np.interp(np.arange(times[-1] + 1), times, column) for column in columns]) * (2000, 1)
    return exact + np.random.default_rng(samples).normal(0, 1, exact.shape) * noise * (2000, 60)
