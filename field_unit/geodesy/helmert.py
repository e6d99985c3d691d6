"""The plane Helmert transformation, with its tests of each point and of the scale."""

from cmath import phase
from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt, tau
from typing import Self

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.plane import as_complex, as_grid
from field_unit.geodesy.projection import Grid

ALPHA = 0.05
_LEAST_SPREAD = 1.0  # m²
_EXACT = 1e-5  # residuals under this are rounding, and testing them means nothing


@dataclass(frozen=True, slots=True)
class Helmert:
    """A plane similarity transformation: a shift, a rotation and a scale."""

    source_centre: Grid
    target_centre: Grid
    cosine: float  # each times the scale
    sine: float

    @property
    def scale(self) -> float:
        return abs(self._factor)

    @property
    def rotation(self) -> float:
        """In grads, clockwise."""
        return phase(self._factor) / tau * 400

    def forward(self, source: Grid) -> Grid:
        reduced = as_complex(source) - as_complex(self.source_centre)
        return as_grid(as_complex(self.target_centre) + reduced * self._factor)

    def backward(self, target: Grid) -> Grid:
        reduced = as_complex(target) - as_complex(self.target_centre)
        return as_grid(as_complex(self.source_centre) + reduced / self._factor)

    @property
    def _factor(self) -> complex:
        return complex(self.cosine, self.sine)


@dataclass(frozen=True, slots=True)
class HelmertFit:
    """A Helmert transformation fitted to common points, with its residuals and tests.

    A figure is None where there are too few points to work it out.
    """

    transformation: Helmert
    residuals: tuple[Grid, ...]  # transformed less given
    m0: float | None = None
    point_tests: tuple[float, ...] | None = None
    point_limit: float | None = None
    scale_test: float | None = None
    scale_limit: float | None = None

    @classmethod
    def of(cls, sources: Sequence[Grid], targets: Sequence[Grid]) -> Self:
        count = len(sources)
        (from_centre, froms), (to_centre, tos) = _reduced(sources), _reduced(targets)
        spread = sum(abs(each) ** 2 for each in froms)
        if min(spread, sum(abs(each) ** 2 for each in tos)) < _LEAST_SPREAD:
            raise InputError(
                Message("A calibration takes two or more points, well apart."),
                remedy=Remedy("Give more."),
                code="too_few_common_points",
            )
        factor = sum(a.conjugate() * b for a, b in zip(froms, tos, strict=True)) / spread
        helmert = Helmert(from_centre, to_centre, factor.real, factor.imag)
        misfits = [a * factor - b for a, b in zip(froms, tos, strict=True)]
        residuals = tuple(map(as_grid, misfits))
        if count < 3:
            return cls(helmert, residuals)
        m0 = sqrt(sum(abs(each) ** 2 for each in misfits) / (2 * count - 4))
        variance, tests, limit = max(m0, _EXACT) ** 2, None, None
        if count > 3:
            shares = (max(1 - 1 / count - abs(each) ** 2 / spread, 1e-9) for each in froms)
            tests = tuple(
                abs(v) / sqrt(2 * variance * q) for v, q in zip(misfits, shares, strict=True)
            )
            limit = sqrt((count - 2) * (1 - (ALPHA / count) ** (1 / (count - 3))))
        scale_test = (helmert.scale - 1) ** 2 * spread / variance
        return cls(helmert, residuals, m0, tests, limit, scale_test, _f_limit(2 * count - 4))

    @property
    def outlier(self) -> int | None:
        """Only the worst, since one bad point spoils the others' figures."""
        if self.point_tests and self.point_limit and max(self.point_tests) > self.point_limit:
            return self.point_tests.index(max(self.point_tests))
        return None


def _reduced(places: Sequence[Grid]) -> tuple[Grid, list[complex]]:
    centre = sum(map(as_complex, places)) / max(len(places), 1)
    return as_grid(centre), [as_complex(each) - centre for each in places]


def _f_limit(freedom: int) -> float:
    """Of F(1, freedom), which is Student's t squared. For even freedom that has a closed form."""

    def confidence(sine: float) -> float:
        term = total = 1.0
        for step in range(1, freedom // 2):
            term *= (2 * step - 1) / (2 * step) * (1 - sine**2)
            total += term
        return sine * total

    low, high = 0.0, 1.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if confidence(middle) < 1 - ALPHA else (low, middle)
    return freedom * low**2 / (1 - low**2)
