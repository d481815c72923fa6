"""The anchorage's loss, from runs on one tendon with the anchorage in and with it removed."""

from typing import NamedTuple

import numpy as np

from stressfield.arrays import BoolArray, known
from stressfield.calibration.estimates import Estimate, fitted
from stressfield.job.log import ANCHORAGE_IN, ANCHORAGE_REMOVED
from stressfield.reduction.cycles import Cycles

_ONE_RUN = 0.005  # the error of a run's ratio, where no run is repeated
_FINEST_RUN = 0.002


class AnchorageLoss(NamedTuple):
    """The fraction of the force that is lost in the anchorage at the active end."""

    estimate: Estimate
    tendons: int


def measure_anchorage(cycles: Cycles, used: BoolArray) -> AnchorageLoss | None:
    """None unless some tendon was run both ways. The duct is the same in both, so its friction cancels."""
    loss = -np.log(cycles.loading_ratios(used))
    differences, inverse_counts, misses = [], [], list[float]()
    for tendon in np.unique(cycles.tendon):
        own = known(loss) & (cycles.tendon == tendon)
        with_it, without = (loss[own & (cycles.anchorage == mark)] for mark in (ANCHORAGE_IN, ANCHORAGE_REMOVED))
        if len(with_it) and len(without):
            differences.append(with_it.mean() - without.mean())
            inverse_counts.append(1 / len(with_it) + 1 / len(without))
            misses += [*(with_it - with_it.mean()), *(without - without.mean())]
    if not (count := len(differences)):
        return None
    freedom = len(misses) - 2 * count
    of_a_run = max(float(np.sqrt(np.sum(np.square(misses)) / freedom)), _FINEST_RUN) if freedom else _ONE_RUN
    error = of_a_run * float(np.sqrt(np.sum(inverse_counts))) / count
    if count > 1 and (between := float(np.std(differences, ddof=1)) / count**0.5) > error:
        error, freedom = between, count - 1
    passed = float(np.exp(-max(np.mean(differences), 0.0)))
    return AnchorageLoss(fitted(1 - passed, passed * error, max(freedom, 2)), count)
