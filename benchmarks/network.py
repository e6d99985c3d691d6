"""Whether the cost of an adjustment grows little faster than the network."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.ratio import Ratio, best_seconds
from drivers.ellipsoid import Geodetic
from field_unit.network.adjustment import adjust
from field_unit.network.model import BaselineVector, Control, Network, as_covariance, as_vector

_COVARIANCE = np.array([[4, 1, 2], [1, 2, 1], [2, 1, 3]]) * 1e-5


def ratios(_data: Path, _scratch: Path) -> Iterator[Ratio]:
    large, small = best_seconds(partial(adjust, grid(40, 25)), partial(adjust, grid(10, 10)))
    yield Ratio("adjusting 1000 stations over 100", large, small, "s", at_most=30)


def grid(rows: int, columns: int) -> Network:
    """Of triangles with 2 km sides, held at its corners."""
    random = np.random.default_rng(rows)
    places = {
        (row, column): Geodetic(38 + row / 50, 32 + column / 40, 1000).to_ecef()
        for row in range(rows)
        for column in range(columns)
    }
    lines: list[BaselineVector] = []
    for start, place in places.items():
        for end in (
            (start[0] + down, start[1] + right) for down, right in ((0, 1), (1, 0), (1, 1))
        ):
            if end in places:
                vector = random.multivariate_normal(np.subtract(places[end], place), _COVARIANCE)
                lines.append(
                    BaselineVector(
                        str(len(lines)),
                        str(start),
                        str(end),
                        as_vector(vector),
                        as_covariance(_COVARIANCE),
                    )
                )
    corners = ((row, column) for row in (0, rows - 1) for column in (0, columns - 1))
    return Network(tuple(lines), tuple(Control(str(each), places[each]) for each in corners))
