"""The significance levels and critical values of the tests."""

from statistics import NormalDist
from typing import NamedTuple

from scipy.special import chdtr, chdtri

GLOBAL_ALPHA = 0.01
_SINGLE_ALPHA, _FAMILY_ALPHA, _POWER = 0.001, 0.05, 0.8


class ChiSquare(NamedTuple):
    """A χ² statistic and its critical value."""

    statistic: float
    degrees_of_freedom: int
    limit: float

    @property
    def passed(self) -> bool:
        return self.statistic <= self.limit

    @property
    def percentile(self) -> float:
        """The test passes at any confidence from this one up."""
        return 100 * float(chdtr(self.degrees_of_freedom, max(self.statistic, 0)))


def chi_square(statistic: float, freedom: int) -> ChiSquare | None:
    """One-sided, since residuals that are too small put no coordinate in doubt."""
    return (
        ChiSquare(statistic, freedom, float(chdtri(freedom, GLOBAL_ALPHA))) if freedom > 0 else None
    )


def w_limit(tests: int) -> float:
    """3.29, and more in a large network, where some w would otherwise exceed it by chance."""
    return -NormalDist().inv_cdf(min(_SINGLE_ALPHA, _FAMILY_ALPHA / max(tests, 1)) / 2)


def w_percentile(largest: float, tests: int) -> float:
    """Of the largest among so many, since one in twenty of a sound network's w is over 1.96."""
    return 100 * (2 * NormalDist().cdf(largest) - 1) ** tests


def detectable_w(limit: float) -> float:
    """The expected w of an error that is found four times in five."""
    return limit + NormalDist().inv_cdf(_POWER)
