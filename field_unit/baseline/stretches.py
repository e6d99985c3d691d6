"""A long line's stretches of time, and the mean of their solutions."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array
from field_unit.baseline.least_squares import Scales
from field_unit.baseline.solver import Solution
from field_unit.baseline.treatment import Doubt
from field_unit.geodesy.axes import local_axes

_LONGEST_STRETCH = 3 * 3600
_LONGEST_PAUSE = 1800
_STEPS, _MOST_EPOCHS = (5, 10, 15, 30), 240
_LEAST_EPOCHS = 6
_ALIKE = 0.2  # the correlation of two stretches, which share their antennas and their multipath
# A stretch contradicts the mean if it is beyond so many standard deviations, and so many metres.
_FIXED_AGREEMENT, _FLOAT_AGREEMENT = (5, 0.03), (10, 0.25)


def stretches(seconds: Array) -> list[Array]:
    """The epochs of each. They are thinned towards 30 s, since close ones have alike errors."""
    found: list[Array] = []
    for run in np.split(seconds, np.flatnonzero(np.diff(seconds) > _LONGEST_PAUSE) + 1):
        count = max(1, ceil((run[-1] - run[0]) / _LONGEST_STRETCH))
        ends = np.searchsorted(run, np.linspace(run[0], run[-1], count + 1)[1:-1])
        found += (_thinned(each) for each in np.split(run, ends) if len(each) >= _LEAST_EPOCHS)
    return found


def combined(solutions: Sequence[Solution]) -> Solution:
    """It is fixed if some stretch is, and no other contradicts the mean."""
    if len(solutions) == 1:
        return solutions[0]
    origin = solutions[0].place
    axes = local_axes(origin)
    shifts = (np.array([each.place for each in solutions]) - origin) @ axes.T
    weights = np.linalg.inv([each.covariance for each in solutions])
    covariance = np.linalg.inv(weights.sum(axis=0))
    mean = covariance @ np.einsum("nij,nj->i", weights, shifts)
    misses = shifts - mean
    squares = np.einsum("ni,nij,nj->n", misses, weights, misses)
    fixed = [each for each in solutions if each.doubt is None]
    limits = np.array([_FLOAT_AGREEMENT if each.doubt else _FIXED_AGREEMENT for each in solutions])
    is_out = (np.c_[np.sqrt(squares), np.linalg.norm(misses, axis=1)] > limits).all(axis=1)
    doubt = None if fixed else solutions[len(solutions) // 2].doubt
    doubt = Doubt.INCONSISTENT if is_out.any() else doubt
    moved = next(filter(None, (each.movement for each in solutions)), None)
    covariance *= 1 + _ALIKE * (len(solutions) - 1)
    covariance *= max(1, squares.sum() / (3 * len(solutions) - 3))
    return Solution(
        Ecef(*(origin + mean @ axes).tolist()),
        covariance + (np.outer(moved.step, moved.step) if moved else 0),
        Doubt.MOVED if moved else doubt,
        min((each.ratio for each in fixed or solutions if each.ratio), default=None),
        Scales(*np.median([each.scales for each in solutions], axis=0).tolist()),
        [residuals for each in solutions for residuals in each.residuals],
        moved,
    )


def _thinned(seconds: Array) -> Array:
    span = seconds[-1] - seconds[0]
    step = next((each for each in _STEPS if span <= each * _MOST_EPOCHS), _STEPS[-1])
    return np.asarray(seconds[np.unique(seconds // step, return_index=True)[1]])
