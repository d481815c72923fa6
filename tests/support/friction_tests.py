"""Exact friction tests, from the closed form p2/p1 = c² exp(-μθ - KL)."""

from math import exp

from tests.support.jobs import document

SHAPES = {"flat": (60, 0.1), "middle": (40, 0.5), "curved": (20, 1.0)}
STEPS = (400, 800, 1200, 1600, 2000)
MU, WOBBLE = 0.25, 0.002
HEADER = "tendon,cycle,sensor_1,sensor_2,p1 [kN],p2 [kN],anchorage"


def friction(name, mu=MU, wobble=WOBBLE):
    length, angle = SHAPES[name]
    return mu * angle + wobble * length


def schedule(names=SHAPES):
    return "tendon,length [m],angle [rad]\n" + "\n".join(
        f"{name},{SHAPES[name][0]},{SHAPES[name][1]}" for name in names
    )


def run_of(name, passed=1.0, cycle=1, sensor="cell", anchorage="", mu=MU, steps=STEPS):
    """Rows for HEADER. `passed` is what the jacks and anchorages let through."""
    return [
        f"{name},{cycle},{sensor},{sensor},{p1},{p1 * passed * exp(-friction(name, mu)):.4f},{anchorage}"
        for p1 in steps
    ]


def table(*runs):
    return "\n".join([HEADER, *(row for run in runs for row in run)])


def calibrated(folder, *options):
    (system,) = document("calibrate", folder, *options)["systems"]
    return system


def coefficients(system):
    return tuple(system["parameters"][name]["value"] for name in ("mu", "wobble_per_m"))
