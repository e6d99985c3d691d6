"""A list with a node to a row: latitude, longitude and N, in an order that must be told."""

import re

import numpy as np
from numpy.typing import NDArray

from drivers.message import Message, Remedy
from field_unit.files.text import fold
from field_unit.geodesy.geoid_formats.lattice import (
    Axis,
    BadGridError,
    Heights,
    Lattice,
    in_metres,
    not_in_degrees,
    require_usable,
)
from field_unit.geodesy.zones import TURKEY_LATITUDES, TURKEY_LONGITUDES

Column = NDArray[np.float64]

_GREEK = str.maketrans({"φ": "phi", "ϕ": "phi", "Φ": "phi", "λ": "lambda", "Λ": "lambda"})
# X and Y are not among them, since Turkish practice and GIS programs use them oppositely.
_NAMES = {
    "latitude": re.compile(r"(lat|latitude|enlem|phi|fi|b)(deg|degrees|derece|dd)?"),
    "longitude": re.compile(
        r"(lon|long|lng|longitude|boylam|lam|lamb?da|l)(deg|degrees|derece|dd)?"
    ),
    "height": re.compile(r"(n|geoid\w*|jeoi[td]\w*|undulation|ondulasyon|tg\d\d)[cm]?m?"),
}
_UNIT = re.compile(r"[(\[_ ](cm|mm|ft|feet)\b", re.IGNORECASE)
_METRES_PER_UNIT = {"cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048}
_MARGIN = 2.0  # degrees, by which a grid of Turkey may reach beyond it
_OFF_A_NODE = 0.02  # of a cell
_LEAST_FILLED = 0.2


def read_rows(table: Column, heading: str) -> Lattice:
    """`heading` is the line above the numbers, if there is one."""
    named = _named_columns(heading, table.shape[1])
    others = [at for at in range(table.shape[1]) if at not in named.values()]
    if others and len(others) + len(named) > 3 and _counts_rows(table[:, others[0]]):
        del others[0]
    if "height" not in named and len(others) + len(named) == 3:
        named["height"] = others.pop()
    if "height" in named and len(named) == 1 and len(others) == 2:
        first, second = others if _is_latitude_first(*table.T[others]) else others[::-1]
        named |= {"latitude": first, "longitude": second}
    if len(named) < 3:
        raise _order_unknown()
    unit = _UNIT.search(heading)
    scale = _METRES_PER_UNIT[unit[1].lower()] if unit else 1
    heights = in_metres(table[:, named["height"]], None, scale)
    return lattice_of(table[:, named["latitude"]], table[:, named["longitude"]], heights)


def lattice_of(latitudes: Column, longitudes: Column, heights: Heights) -> Lattice:
    """The rows may come in any order, and leave out nodes, as beyond a border."""
    if np.abs(latitudes).max(initial=0) > 90 or np.abs(longitudes).max(initial=0) > 360:
        raise not_in_degrees()
    (rows, row_of), (columns, column_of) = _regular(latitudes), _regular(longitudes)
    if heights.size < _LEAST_FILLED * rows.size * columns.size:
        raise _not_regular()
    require_usable(rows, columns)
    nodes = np.full((rows.size, columns.size), np.nan, np.float32)
    nodes[row_of, column_of] = heights
    if (clashes := np.flatnonzero(np.abs(nodes[row_of, column_of] - heights) > 0)).size:
        raise BadGridError(
            Message(
                "it gives two heights for {latitude:.5f}, {longitude:.5f}.",
                latitude=float(latitudes[clashes[0]]),
                longitude=float(longitudes[clashes[0]]),
            ),
            remedy=Remedy("Remove one."),
        )
    return Lattice(rows, columns, nodes)


def _named_columns(heading: str, count: int) -> dict[str, int]:
    bare = re.sub(r"\(.*?\)|\[.*?\]|[\"#%]|^\s*//", " ", heading.translate(_GREEK)).strip()
    for separators in (r"[;,|\t]", r"\s+"):
        names = [name for cell in re.split(separators, bare) if (name := fold(cell))]
        if len(names) == count:
            found = {
                role: [at for at, name in enumerate(names) if pattern.fullmatch(name)]
                for role, pattern in _NAMES.items()
            }
            return {role: places[0] for role, places in found.items() if len(places) == 1}
    return {}


def _counts_rows(column: Column) -> bool:
    return bool((np.diff(column) == 1).all())


def _is_latitude_first(first: Column, second: Column) -> bool:
    """Only one order may be possible on the Earth, or only one may lie in Turkey."""
    orders = {True: (first, second), False: (second, first)}
    on_earth = [key for key, (latitudes, _) in orders.items() if np.abs(latitudes).max() <= 90]
    if not on_earth:
        raise not_in_degrees()
    in_turkey = [
        key
        for key, (latitudes, longitudes) in orders.items()
        if _is_near(latitudes, *TURKEY_LATITUDES) and _is_near(longitudes, *TURKEY_LONGITUDES)
    ]
    for possible in (on_earth, in_turkey):
        if len(possible) == 1:
            return possible[0]
    raise _order_unknown()


def _is_near(degrees: Column, low: float, high: float) -> bool:
    least, most = degrees.min(), degrees.max()
    return bool(low - _MARGIN <= least <= high and low <= most <= high + _MARGIN)


def _regular(degrees: Column) -> tuple[Axis, NDArray[np.intp]]:
    """The axis that they lie on, and each one's place along it."""
    distinct = np.unique(degrees.round(7))
    if distinct.size < 2 or not np.isfinite(distinct).all():
        raise _not_regular()
    gaps = np.diff(distinct)
    size = int((gaps / gaps.min()).round().sum()) + 1
    axis = Axis.of(float(distinct[0]), float(distinct[-1]), size)
    places = (degrees - axis.low) / axis.step
    if np.abs(places - places.round()).max() > _OFF_A_NODE:
        raise _not_regular()
    return axis, places.round().astype(np.intp)


def _not_regular() -> BadGridError:
    return BadGridError(
        Message("its rows are not the nodes of a regular grid."),
        remedy=Remedy("Use the model's grid, with at least four decimals of a degree."),
    )


def _order_unknown() -> BadGridError:
    return BadGridError(
        Message("it does not say which columns are the latitude, the longitude and N."),
        remedy=Remedy("Name them in a first line, such as: lat lon N"),
        code="geoid_order_unknown",
    )
