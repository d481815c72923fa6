"""A simulated site with leading jacks, coarse readings, slack, creep and regrips. The benchmark runs far more."""

import numpy as np
import pytest

from sample_logs.untidy import ANGLES, FORCE, SEQUENCES, STIFFNESS, Duct
from tests.support.sites import tally


@pytest.mark.parametrize("length", ANGLES)
@pytest.mark.parametrize("ends", SEQUENCES)
def test_few_sound_tendons_are_held_and_none_that_is_13_per_cent_under_force_passes(tmp_path, ends, length):
    counts = tally(tmp_path, (500, 501), length, ends, nominal=False) + tally(tmp_path, (502, 503), length, ends, True)
    assert counts["sound"] >= 90 and counts["held"] <= 0.03 * counts["sound"]
    assert (counts["faulty"], counts["passed"]) == (60, 0)


def test_the_simulated_duct_has_the_closed_forms_elongation_at_full_load_and_less_at_low_load():
    duct, friction = Duct(30, np.full(20, 0.01), STIFFNESS, at_low_load=0.5), np.array([0.28, 0.2])
    travels = []
    for share in (0.2, 1):
        duct.load(share)
        travels.append(duct.pull("A", share * FORCE))
    expected = np.array([0.2, 1]) * FORCE * 30 / STIFFNESS * -np.expm1(-friction) / friction
    assert np.cumsum(travels) == pytest.approx(expected, rel=1e-5)
