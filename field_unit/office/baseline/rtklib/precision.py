"""From RTKLIB's covariance, which takes every epoch as independent, to a believable one."""

import numpy as np

from drivers.observations.measurements import Array

CORRELATION_SECONDS = 300  # multipath and the atmosphere change about this slowly
# East, north and up: centring, taping and antennas; and what grows with the length.
_CONSTANT, _PER_METRE = np.array([0.002, 0.002, 0.003]), np.array([0.3e-6, 0.3e-6, 0.6e-6])
_ROUNDING = 1e-4  # of RTKLIB's figures


def of_the_observations(formal: Array, step: float) -> Array:
    """In east, north and up."""
    spreads, axes = np.linalg.eigh(formal)
    sound = axes * np.maximum(spreads, _ROUNDING**2) @ axes.T
    return np.asarray(max(1, CORRELATION_SECONDS / step) * sound)


def of_the_set_up(length: float) -> Array:
    return np.diag(_CONSTANT**2 + (_PER_METRE * length) ** 2)
