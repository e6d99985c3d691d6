"""Integer least squares, by Teunissen's LAMBDA method: decorrelate, and then search.

A covariance is factored as L·D·Lᵀ. D then holds each ambiguity's variance once those before it are
known, and L says how fixing one moves those after it.
"""

from collections.abc import Iterator
from math import erf, inf, sqrt
from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array

_MOST_ROUNDS = 30  # decorrelating further only speeds the search
_CANDIDATES = 200


class Decorrelated(NamedTuple):
    """Whole-number combinations of the ambiguities, with the best known first."""

    transform: Array  # a row to a combination; its inverse is of whole numbers too
    lower: Array
    variances: Array

    def success_rates(self) -> Array:
        """The chance that rounding them in turn is right, for the first one, two, and so on."""
        return np.cumprod([erf(1 / sqrt(8 * each)) for each in self.variances.tolist()])


class Nearest(NamedTuple):
    """The whole numbers that are nearest to some of the floats, in the metric of their errors."""

    integers: Array
    misfit: float  # the squared distance
    next_misfit: float  # that of the next nearest, or less than that

    @property
    def ratio(self) -> float:
        return self.next_misfit / self.misfit if self.misfit else inf


def decorrelate(covariance: Array) -> Decorrelated:
    """Sorts them, and takes whole multiples of the earlier from the later, until neither helps."""
    transform = np.eye(len(covariance))
    for _ in range(_MOST_ROUNDS):
        order, lower, variances = _factor_in_order(transform @ covariance @ transform.T)
        both = np.hstack([lower, transform[order]])
        for column in reversed(range(len(lower) - 1)):
            both[column + 1 :] -= both[column + 1 :, column, None].round() * both[column]
        is_settled = np.array_equal(both[:, len(lower) :], transform[order])
        lower, transform = np.hsplit(both, 2)
        if is_settled:
            break
    return Decorrelated(transform, lower, variances)


def search(floats: Array, lower: Array, variances: Array) -> Iterator[Nearest]:
    """The nearest integers to the first float, then to the first two, and so on.

    The best candidates go on to each next float, so the time is bounded whatever the data. None
    that was dropped can end up nearer than it was then, which bounds `next_misfit` from below.
    """
    integers, expected, misfits, least_dropped = np.zeros((1, 0)), floats[None], np.zeros(1), inf
    for at, variance in enumerate(variances.tolist()):
        tried = expected[:, at, None].round() + np.arange(-2, 3)
        errors = expected[:, at, None] - tried
        totals = (misfits[:, None] + errors**2 / variance).ravel()
        order = np.argsort(totals)
        untried = misfits[0] + 2.5**2 / variance
        least_dropped = min(least_dropped, untried, *totals[order[_CANDIDATES : _CANDIDATES + 1]])
        kept = order[:_CANDIDATES]
        parents, misfits = kept // tried.shape[1], totals[kept]
        integers = np.column_stack([integers[parents], tried.ravel()[kept]])
        expected = expected[parents] - errors.ravel()[kept, None] * lower[:, at]
        yield Nearest(integers[0], float(misfits[0]), float(min(misfits[1], least_dropped)))


def _factor_in_order(covariance: Array) -> tuple[Array, Array, Array]:
    """Each step takes the ambiguity that is best known, given those taken so far."""
    size = len(covariance)
    order, columns, variances = np.zeros(size, int), np.zeros((size, size)), np.zeros(size)
    left = covariance.diagonal().copy()
    for step in range(size):
        best = order[step] = left.argmin()
        shared = covariance[best] - (columns[:step, best] * variances[:step]) @ columns[:step]
        variances[step], columns[step] = shared[best], shared / shared[best]
        left -= shared * columns[step]
        left[best] = inf
    return order, np.tril(columns.T[order]), variances
