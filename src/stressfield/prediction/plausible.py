"""What ordinary tendons are like, for checks that must do without a profile or the steel. The values are our own."""

import numpy as np

from stressfield.arrays import FloatArray, otherwise

# Strain at the jack: strand is jacked to 63 to 82 % of 1,860 MPa, and bar to as little as 60 % of 1,030 MPa.
STRAND_STRAIN = (0.006, 0.0078)
USUAL_STRAND_STRAIN = 0.0073
LEAST_BAR_STRAIN = 0.003
LONGEST_BAR = 18.0  # m


def usual_friction(length: FloatArray) -> FloatArray:
    """μα + KL that an ordinary tendon of that length [m] does not exceed."""
    return 0.05 + 0.006 * length


def most_friction(length: FloatArray, angle: FloatArray) -> FloatArray:
    """μα + KL that a design for that length [m] and angle [rad] hardly exceeds. The angle may be NaN."""
    return np.maximum(0.25 + 0.01 * length, 0.3 * otherwise(angle, 0.0) + 0.005 * length)
