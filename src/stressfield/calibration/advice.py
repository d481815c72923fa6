"""What a fit's data does give, what it hints at, and what to test next."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import FloatArray, indices, known
from stressfield.calibration.estimates import (
    NOT_DETERMINED,
    Estimate,
    Estimates,
    fitted,
    half_width,
    in_words,
    is_vague,
)
from stressfield.calibration.evidence import ELONGATION
from stressfield.calibration.joint import Fit
from stressfield.calibration.problem import MU, WOBBLE, C
from stressfield.calibration.tested import TestedTendon
from stressfield.errors import some_of
from stressfield.job.job import Job
from stressfield.reduction.transmission import USUAL_SCATTER
from stressfield.units.display import percent

FRICTION = ("mu", "wobble", "c")
_TYPICAL = np.array([0.2, 0.002, 0.03])  # μ, K and jack loss, as scales
_MOST_SHAPES = 6
_MOST_SUGGESTED = 3
_FREE_CABLE = -1


class Combination(NamedTuple):
    """What the tests give for one shape, when its parts cannot be told apart."""

    tendons: tuple[str, ...]
    quantity: str
    estimate: Estimate


def combinations(job: Job, fit: Fit, found: Estimates) -> list[Combination]:
    if all(found[name].status != NOT_DETERMINED for name in FRICTION[:2]):
        return []
    tendons, shapes = job.tendons, dict[tuple[float, float], list[int]]()
    for tendon in np.unique(fit.problem.evidence.tendon):
        if not tendons.free[tendon]:
            shapes.setdefault((round(tendons.angle[tendon], 4), round(tendons.length[tendon], 2)), []).append(tendon)
    mu, wobble, c = fit.unknowns[[MU, WOBBLE, C]]
    given = []
    for alike in sorted(shapes.values(), key=len, reverse=True)[:_MOST_SHAPES]:
        angle, length, names = tendons.angle[alike].mean(), tendons.length[alike].mean(), tuple(tendons.name[alike])
        friction, alone = mu * angle + wobble * length, fit.spread(np.array([angle, length]))
        with_jacks = fit.spread(np.array([angle, length, -2 / c]))
        if not is_vague("friction", friction, alone.as_seen, alone.with_usual_scatter):
            given.append(Combination(names, "mu alpha + K L", fitted(friction, alone.error, alone.freedom)))
        elif len(fit.problem.duct) and with_jacks.error < 0.1:
            share = c**2 * np.exp(-friction)
            given.append(
                Combination(
                    names, "p2/p1 while loading", fitted(share, share * with_jacks.error, with_jacks.freedom, 1.0)
                )
            )
    return given


def against_design(job: Job, fit: Fit) -> Estimate | None:
    """The fitted μα + KL of the ducts in the evidence, summed, over the design's. None if either is not known."""
    tendons, ducts = job.tendons, np.unique(fit.problem.evidence.tendon[fit.noise.weight > 0])
    ducts = ducts[~tendons.free[ducts]]
    shape = np.array([tendons.angle[ducts].sum(), tendons.length[ducts].sum()])
    designed = float(np.sum(tendons.mu[ducts] * tendons.angle[ducts] + tendons.wobble[ducts] * tendons.length[ducts]))
    if not designed > 0:
        return None
    spread = fit.spread(shape / designed)
    return fitted(float(shape @ fit.unknowns[[MU, WOBBLE]]) / designed, spread.error, spread.freedom)


def odd_ducts(tested: list[TestedTendon]) -> list[str]:
    """A whole tendon that stands apart is kept, since production has such ducts too."""
    own = np.array([tendon.against_system for tendon in tested])
    notes = []
    for at in indices(known(own)) if known(own).sum() >= 5 else ():
        others = np.delete(own, at)[known(np.delete(own, at))]
        if abs(own[at] - others.mean()) > max(2 * half_width(float(others.std(ddof=1)), len(others) - 1), 0.25):
            notes.append(
                f"{tested[at].tendon} has far {'more' if own[at] > 0 else 'less'} friction than the others. "
                "It is kept, and widens the intervals. If its duct is faulty, mark its rows in exclude."
            )
    return notes


def first_cycles(job: Job, fit: Fit) -> list[str]:
    """Whether a tendon's first cycle has other friction than its later ones."""
    problem, weight = fit.problem, fit.noise.weight
    evidence, tested = problem.evidence, problem.rig.cycles.tendon
    slope = weight * fit.linear.slopes[:, problem.own_friction].sum(axis=1)
    miss = weight * (evidence.value - fit.linear.predicted)
    shift, information = np.zeros((2, len(tested)))
    for cycle in range(len(tested)):
        own = evidence.cycle == cycle
        datum = weight * (own & (evidence.kind == ELONGATION))
        along = own * slope - datum * (datum @ slope) / max(datum @ datum, 1e-300)
        information[cycle] = along @ along
        shift[cycle] = along @ miss / max(information[cycle], 1e-300)

    names, differences, variances = [], [], []
    for tendon in np.unique(tested):
        first, *later = indices(tested == tendon)
        if information[first] > 1 and information[later].sum() > 1:
            names.append(job.tendons.name[tendon])
            differences.append(shift[first] - np.average(shift[later], weights=information[later]))
            variances.append(1 / information[first] + 1 / information[later].sum())
    if not names:
        return []
    difference, variance = np.array(differences), np.array(variances)
    mean = np.average(difference, weights=1 / variance)
    if abs(mean) < max(3 / np.sqrt(np.sum(1 / variance)), 0.02):
        apart = np.abs(difference) > np.maximum(3.5 * np.sqrt(variance), 0.05)
        if not apart.any():
            return []
        worst = np.abs(difference * apart).argmax()
        names, mean = [names[worst]], difference[worst]
    return [
        f"The first cycle has {percent(abs(mean), 0)} {'more' if mean > 0 else 'less'} friction than the later ones "
        f"({some_of(names)}). Production tendons get only a first cycle; to fit those alone, mark the rest in exclude."
    ]


def what_to_do(job: Job, system: str, fit: Fit, found: Estimates) -> list[str]:
    open_names = [name for name in FRICTION if found[name].status == NOT_DETERMINED and name not in _unused(fit)]
    advice = []
    if enough := _enough_to_fix(fit, open_names):
        fixes = " ".join(f'--fix "{name}=VALUE{" /m" * (name == "wobble")}"' for name in enough)
        rest = in_words([name for name in open_names if name not in enough])
        advice.append(
            f"To get {rest} from this data, give {in_words(enough)} with {fixes}. Use only a value that you know "
            "from the design or from another test, because the result depends strongly on it."
        )
    if open_names or not fit.covers_scatter:
        tests = _next_tests(job, system, fit, with_free_cable="c" in open_names)
        purpose = f"To determine {in_words(open_names)}" if open_names else "To see how much ducts differ"
        advice.append(
            f"{purpose}, test {in_words(tests)} next."
            if tests
            else f"{purpose}, test more tendons, from long and nearly straight to short and sharply curved."
        )
    return advice


def _unused(fit: Fit) -> set[str]:
    return {*fit.problem.fixed, *(() if len(fit.problem.duct) else ("c",))}


def _scaled_covariance(fit: Fit) -> FloatArray:
    """Of μ, K and c, in typical values, and cut off where the data says nothing."""
    covariance = fit.usual_covariance[np.ix_([MU, WOBBLE, C], [MU, WOBBLE, C])] / np.outer(_TYPICAL, _TYPICAL)
    counts = np.array([name not in _unused(fit) for name in FRICTION])
    covariance = covariance * np.outer(counts, counts)
    return covariance - covariance @ np.linalg.solve(covariance + 25 * np.eye(3), covariance)


def _given(covariance: FloatArray, gradient: FloatArray, variance: float) -> FloatArray:
    """The covariance once one more thing is measured."""
    gain = covariance @ gradient
    return covariance - np.outer(gain, gain) / (gradient @ gain + variance)


def _enough_to_fix(fit: Fit, open_names: list[str]) -> list[str]:
    """The fewest to fix that would determine the rest, those best known from elsewhere first."""
    for names in (["c"], ["wobble"], ["mu"], ["c", "wobble"]):
        rest = [FRICTION.index(name) for name in open_names if name not in names]
        covariance = _scaled_covariance(fit)
        for name in names:
            covariance = _given(covariance, np.eye(3)[FRICTION.index(name)], 1e-9)
        if rest and set(names) <= set(open_names) and (np.diag(covariance)[rest] < 0.7**2).all():
            return names
    return []


def _next_tests(job: Job, system: str, fit: Fit, with_free_cable: bool) -> list[str]:
    """One by one, the untested tendon that would narrow the coefficients most."""
    tendons = job.tendons
    untested = tendons.scheduled & (tendons.system == system) & known(tendons.length + tendons.angle) & ~tendons.free
    untested[fit.problem.rig.cycles.tendon] = False
    candidates = np.append(np.flatnonzero(untested), _FREE_CABLE)
    shapes = np.vstack([np.column_stack([tendons.angle, tendons.length])[untested], [0, 0]])
    gradients = np.column_stack([shapes, np.full(len(shapes), -2.0)]) * _TYPICAL
    variances = (USUAL_SCATTER * (shapes @ _TYPICAL[:2])) ** 2 + 0.003**2
    variances[-1] = variances[-1] if with_free_cable else np.inf
    covariance, chosen = _scaled_covariance(fit), list[str]()
    for _ in range(_MOST_SUGGESTED):
        gains = gradients @ covariance
        narrowing = (gains**2).sum(axis=1) / ((gains * gradients).sum(axis=1) + variances)
        best = int(narrowing.argmax())
        if narrowing[best] <= 0.05 * np.trace(covariance):
            break
        chosen.append("a free cable" if candidates[best] == _FREE_CABLE else tendons.name[candidates[best]])
        covariance = _given(covariance, gradients[best], variances[best])
        variances[best] = np.inf
    return chosen
