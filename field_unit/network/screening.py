"""The tests of the survey in itself: as a whole, line by line, and each antenna's height."""

from collections import defaultdict
from dataclasses import dataclass
from math import isnan, sqrt

import numpy as np

from drivers.observations.measurements import Array
from field_unit.geodesy.axes import local_axes
from field_unit.network.model import BaselineVector, Vector, as_vector
from field_unit.network.solution import Bias, Solution
from field_unit.network.statistics import ChiSquare, chi_square, detectable_w, w_limit, w_percentile

AXES = "XYZ"
_Figures = tuple[float | None, ...]  # by axis; None where nothing checks the line


@dataclass(frozen=True, slots=True)
class LineTest:
    """One baseline's residuals, w statistics and reliability."""

    line: BaselineVector
    residual: Vector
    w: _Figures
    redundancy: Vector
    detectable: _Figures  # the least error that the test would find
    sigmas: Vector  # of the adjusted line, scaled by σ0 if that is over 1

    @property
    def worst(self) -> float:
        return max(abs(each or 0) for each in self.w)


@dataclass(frozen=True, slots=True)
class HeightTest:
    """The test of one set-up's antenna height."""

    station: str
    set_up: str
    bias: Bias | None  # how much too high it puts the mark; None if no other set-up checks it

    @property
    def worst(self) -> float:
        return abs(self.bias.w) if self.bias else 0


@dataclass(frozen=True, slots=True)
class Screening:
    """The results of all the tests on the free network."""

    sigma0: float | None
    degrees_of_freedom: int
    test: ChiSquare | None
    w_limit: float
    lines: list[LineTest]
    heights: list[HeightTest]

    @property
    def largest_w(self) -> float:
        return max([*(each.worst for each in self.lines), *(each.worst for each in self.heights)])

    @property
    def w_percentile(self) -> float:
        tests = 3 * len(self.lines)
        return w_percentile(self.largest_w * w_limit(tests) / self.w_limit, tests)

    @property
    def passed(self) -> bool:
        return (self.test is None or self.test.passed) and self.largest_w <= self.w_limit


def screen(free: Solution) -> Screening:
    heights = _heights(free)
    limit, scale = w_limit(3 * len(free.lines)), _scale_of_the_rest(free, heights)
    detectable = scale * detectable_w(limit) / free.sensitivities
    sigmas = max(free.sigma0 or 1, 1) * free.line_sigmas
    columns = free.residuals, free.w, free.redundancies, detectable, sigmas
    rows = zip(free.lines, *(column.tolist() for column in columns), strict=True)
    lines = [
        LineTest(
            line,
            as_vector(residual),
            _figures(w),
            as_vector(redundancy),
            _figures(least),
            as_vector(sigma),
        )
        for line, residual, w, redundancy, least, sigma in rows
    ]
    test = chi_square(free.weighted_squares, free.degrees_of_freedom)
    return Screening(free.sigma0, free.degrees_of_freedom, test, scale * limit, lines, heights)


def _scale_of_the_rest(free: Solution, heights: list[HeightTest]) -> float:
    """σ0 without the worst error, so that hopeful covariances do not make a blunder of it."""
    worst = max([float(np.nan_to_num(abs(free.w)).max()), *(each.worst for each in heights)])
    rest = free.weighted_squares - worst**2
    return sqrt(max(rest / max(free.degrees_of_freedom - 1, 1), 1))


def _heights(free: Solution) -> list[HeightTest]:
    """A wrong height is in every line of its set-up alike, so those are tested together."""
    shapes: dict[tuple[str, str], Array] = defaultdict(lambda: np.zeros((len(free.lines), 3)))
    for at, line in enumerate(free.lines):
        for sign, name, set_up in zip(
            (-1, 1), (line.start, line.end), line.set_ups or (), strict=False
        ):
            shapes[name, set_up][at] = sign * local_axes(free.positions[name])[2]
    return [HeightTest(*names, free.bias(shape)) for names, shape in shapes.items()]


def _figures(values: list[float]) -> _Figures:
    return tuple(None if isnan(each) else each for each in values)
