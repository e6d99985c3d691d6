"""Geoid heights at the nodes of a regular grid, whichever format gave them."""

from math import isfinite
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.geoid import LARGEST_UNDULATION
from field_unit.geodesy.zones import TURKEY_LATITUDES, TURKEY_LONGITUDES

Heights = NDArray[np.float32]

MAX_NODES = 12_500_000
# Wide of the truth, yet it catches feet, the opposite sign, and a grid of small corrections.
_IN_TURKEY = (1.0, 60.0)
_MOST_STRAY = 0.01  # of the nodes
_ON_A_NODE = 1e-4  # of a cell, for the rounding of printed degrees


class BadGridError(InputError):
    """A file that cannot be used as a geoid. Its reader's caller adds the file's name."""

    code = "not_a_geoid"


def damaged() -> BadGridError:
    return BadGridError(
        Message("its header is incomplete, or disagrees with itself."),
        remedy=Remedy("Copy it again from its source."),
    )


def wrong_count(found: int, wanted: int) -> BadGridError:
    return BadGridError(
        Message(
            "it holds {found} heights, and its header promises {wanted}.",
            found=found,
            wanted=wanted,
        ),
        remedy=Remedy("Copy it again from its source."),
    )


def not_in_degrees() -> BadGridError:
    return BadGridError(
        Message("its nodes are not in degrees of latitude and longitude."),
        remedy=Remedy("Use the model's geographic grid."),
    )


class Axis(NamedTuple):
    """The first and last node along the latitudes or the longitudes, and how many there are."""

    low: float
    high: float
    size: int

    @classmethod
    def of(cls, low: float, high: float, size: float) -> "Axis":
        if not (isfinite(high - low + size) and low < high and size >= 2 and size == int(size)):
            raise damaged()
        return cls(low, high, int(size))

    @property
    def step(self) -> float:
        return (self.high - self.low) / (self.size - 1)

    def within(self, low: float, high: float) -> slice:
        first, last = ((edge - self.low) / self.step for edge in (low, high))
        return slice(max(int(np.ceil(first)), 0), max(int(np.floor(last)) + 1, 0))


class Lattice:
    """Rows from the south, each from the west, in metres. A missing height is NaN."""

    def __init__(self, latitudes: Axis, longitudes: Axis, heights: Heights) -> None:
        """`heights` may be flat. It is kept, and changed."""
        require_usable(latitudes, longitudes)
        if heights.size != (wanted := latitudes.size * longitudes.size):
            raise wrong_count(heights.size, wanted)
        self._latitudes, self._longitudes = latitudes, longitudes
        self._heights = heights.reshape(latitudes.size, longitudes.size)
        self._blank_impossible()

    def at(self, latitude: float, longitude: float) -> float | None:
        """Bilinear, as PROJ is. None outside the grid, and in a cell that lacks a corner."""
        rows, columns = self._latitudes, self._longitudes
        north = (latitude - rows.low) / rows.step
        turn = 360 / columns.step
        east = ((longitude - columns.low) / columns.step + _ON_A_NODE) % turn - _ON_A_NODE
        wraps = abs(turn - columns.size) < 0.01
        if not (
            -_ON_A_NODE <= north <= rows.size - 1 + _ON_A_NODE
            and east <= columns.size - 1 + wraps + _ON_A_NODE
        ):
            return None
        height = sum(
            float(self._heights[row, column % columns.size]) * row_weight * column_weight
            for row, row_weight in _neighbours(north)
            for column, column_weight in _neighbours(east)
        )
        return height if isfinite(height) else None

    def _blank_impossible(self) -> None:
        """One impossible value may be a filler that the file did not declare. Many are a fault."""
        heights = self._heights
        impossible = np.abs(heights) > LARGEST_UNDULATION
        turkey = (
            self._latitudes.within(*TURKEY_LATITUDES),
            self._longitudes.within(*TURKEY_LONGITUDES),
        )
        impossible[turkey] = (heights[turkey] < _IN_TURKEY[0]) | (heights[turkey] > _IN_TURKEY[1])
        values, counts = np.unique(heights[impossible], return_counts=True)
        heights[impossible] = np.nan
        usable = np.count_nonzero(~np.isnan(heights))
        if not (usable or values.size):
            raise BadGridError(
                Message("every height is missing."), remedy=Remedy("Use another grid.")
            )
        if not usable or counts.sum() - counts.max(initial=0) > _MOST_STRAY * usable:
            raise BadGridError(
                Message(
                    "it holds values such as {value:g}, which is no geoid height there.",
                    value=float(values[values.size // 2]),
                ),
                remedy=Remedy("Use a grid of N = h − H, in metres."),
            )


def require_usable(latitudes: Axis, longitudes: Axis) -> None:
    if max(-latitudes.low, latitudes.high) > 90.001 or max(-longitudes.low, longitudes.high) > 361:
        raise not_in_degrees()
    if latitudes.size * longitudes.size > MAX_NODES:
        raise BadGridError(
            Message("it has over {millions:g} million nodes.", millions=MAX_NODES / 1e6),
            remedy=Remedy("Cut it to your region."),
            code="too_large",
        )


def from_the_north(latitudes: Axis, longitudes: Axis, heights: Heights) -> Lattice:
    if heights.size == latitudes.size * longitudes.size:
        heights = heights.reshape(latitudes.size, longitudes.size)[::-1]
    return Lattice(latitudes, longitudes, heights)


def in_metres(values: NDArray[np.generic], missing: float | None, scale: float = 1) -> Heights:
    with np.errstate(all="ignore"):  # a filler may be too large for single precision
        heights = values.astype(np.float32)
        if missing is not None:
            heights[heights == np.float32(missing)] = np.nan
        heights *= scale
    return heights


def _neighbours(index: float) -> list[tuple[int, float]]:
    """The nodes on either side, with their weights."""
    if abs(index - round(index)) <= _ON_A_NODE:
        return [(round(index), 1.0)]
    below, share = divmod(index, 1)
    return [(int(below), 1 - share), (int(below) + 1, share)]
