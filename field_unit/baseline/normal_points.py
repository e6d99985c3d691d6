"""Differences averaged over some ten intervals, which keeps nearly all that they tell.

Arrays of normal points are by satellite, observable and interval. The four observables are the
upper and the lower band's phase, and then their codes.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from drivers.observations.measurements import Array
from field_unit.baseline.arcs import NO_ARC, Arcs
from field_unit.baseline.differences import Differences
from field_unit.baseline.line import Line

PHASES, CODES = np.array([[1], [1], [0], [0]]), np.array([[0], [0], [1], [1]])
_USUAL_COUNTS, _MOST = (8, 12), 30
_SHORTEST, _LONGEST = 60, 720  # seconds
_TO_AN_ARC, _EPOCHS_TO_ONE = 3, 5


@dataclass(frozen=True, slots=True)
class NormalPoints:
    """A line's normal points. An interval has one only if an arc fills half of it."""

    values: Array
    arcs: Array  # that each belongs to; zero for a code
    intervals: Array  # by interval and epoch: the weights of a mean over all its epochs
    shares: Array  # by epoch, satellite and observable: the weight of each in its normal point

    @classmethod
    def of(cls, line: Line, differences: Differences, arcs: Arcs) -> Self:
        of_codes = np.where(np.isnan(differences.codes), NO_ARC, 0)
        numbers = np.concatenate([arcs.numbers, of_codes], axis=-1)
        starts, interval = _intervals(line, arcs)
        sizes = np.bincount(interval)
        in_the_middle = numbers[starts + sizes // 2]
        owners = np.where(in_the_middle < 0, np.maximum.reduceat(numbers, starts), in_the_middle)
        is_taken = (numbers == owners[interval]) & (numbers != NO_ARC)
        counts = np.add.reduceat(is_taken, starts, dtype=int)
        is_filled = 2 * counts >= sizes[:, None, None]
        shares = is_taken * (is_filled / np.maximum(counts, 1))[interval]
        intervals = (interval == np.arange(len(sizes))[:, None]) / sizes[:, None]

        values = _without_clocks(line, differences, arcs)
        means = np.add.reduceat(shares * np.nan_to_num(values), starts)
        owners = np.where(is_filled, owners, NO_ARC)
        return cls(means.transpose(1, 2, 0), owners.transpose(1, 2, 0), intervals, shares)

    @property
    def is_present(self) -> Array:
        return np.asarray(self.arcs != NO_ARC)

    def mean(self, values: Array) -> Array:
        """Of something that is by epoch and satellite, over each normal point's own epochs."""
        weighted = self.shares * np.nan_to_num(values)[..., None]
        return np.asarray(
            np.add.reduceat(weighted, self.intervals.argmax(axis=1)).transpose(1, 2, 0)
        )

    def at_the_epochs(self, values: Array) -> Array:
        """Back by epoch and satellite, from the normal points of the first observable."""
        epochs, spread = np.arange(len(self.shares)), np.zeros(self.shares.shape[:2])
        middles = self.mean(epochs[:, None])[:, 0]
        for at, is_present in enumerate(self.is_present[:, 0]):
            if is_present.any():
                spread[:, at] = np.interp(
                    epochs, middles[at, is_present], values[at, 0, is_present]
                )
        return spread


def _intervals(line: Line, arcs: Arcs) -> tuple[Array, Array]:
    """The first epoch of each, and the interval of each epoch. Short arcs call for more."""
    seen = arcs.numbers[arcs.numbers != NO_ARC]
    usual_arc = np.median(np.bincount(seen)[seen]) * line.step
    usual = np.clip(len(line.times) // _EPOCHS_TO_ONE, *_USUAL_COUNTS)
    wanted = np.clip(line.span // min(usual_arc / _TO_AN_ARC, _LONGEST), usual, _MOST)
    count = max(2, min(wanted, line.span // max(_SHORTEST, 2 * line.step)))
    by_time = ((line.times - line.times[0]) * count // line.span).astype(int)
    return np.unique(by_time, return_index=True, return_inverse=True)[1:]


def _without_clocks(line: Line, differences: Differences, arcs: Arcs) -> Array:
    """Clocks are estimated later, but must be steady for a mean over part of an interval."""
    phases, codes = differences.phases - arcs.offsets, differences.codes
    weights = differences.sines[..., None] ** 2
    steps = line.constellation_means(np.diff(phases, axis=0), weights[1:] * arcs.unbroken(1))
    phases[1:] -= np.cumsum(steps, axis=0)
    codes = codes - line.constellation_means(codes, weights * ~np.isnan(codes))
    return np.concatenate([phases, codes], axis=-1)
