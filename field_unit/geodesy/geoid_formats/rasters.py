"""Text grids with a short header: ESRI's, Surfer's and GRAVSOFT's."""

import re
from math import nan

from field_unit.geodesy.geoid_formats.lattice import (
    Axis,
    Lattice,
    damaged,
    from_the_north,
    in_metres,
    require_usable,
)
from field_unit.geodesy.geoid_formats.numbers import NumberLines, number_in, unrounded

ESRI_ENTRY = re.compile(
    r"\s*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|d[xy]|nodata_value)[ \t]+(\S+)",
    re.IGNORECASE,
)
SURFER_MARK = re.compile(r"\s*DSAA\b")
_SURFER_BLANK, _GRAVSOFT_BLANK = 1.70141e38, 9999


def read_esri(text: str) -> Lattice:
    header, end = dict[str, float](), 0
    while entry := ESRI_ENTRY.match(text, end):
        header[entry[1].lower()], end = number_in(entry[2]), entry.end()

    def axis(name: str, count_key: str) -> Axis:
        step, size = header.get(f"d{name}", header.get("cellsize", nan)), header.get(count_key, nan)
        step = unrounded(step)
        low = header.get(f"{name}llcenter", header.get(f"{name}llcorner", nan) + step / 2)
        return Axis.of(low, low + (size - 1) * step, size)

    axes = axis("y", "nrows"), axis("x", "ncols")
    require_usable(*axes)
    heights = in_metres(NumberLines(text, end).values(), header.get("nodata_value"))
    return from_the_north(*axes, heights)


def read_surfer(text: str, start: int) -> Lattice:
    values = NumberLines(text, start).values()
    if values.size < 8:
        raise damaged()
    columns, rows, west, east, south, north = values[:6].tolist()
    axes = Axis.of(south, north, rows), Axis.of(west, east, columns)
    return Lattice(*axes, in_metres(values[8:], _SURFER_BLANK))


def is_gravsoft_header(numbers: list[float]) -> bool:
    """South, north, west, east, and the two steps."""
    if len(numbers) != 6:
        return False
    south, north, west, east, row_step, column_step = numbers
    return 0 < row_step <= north - south <= 180 and 0 < column_step <= east - west <= 360


def read_gravsoft(text: str, start: int) -> Lattice:
    values = NumberLines(text, start).values()
    south, north, west, east, row_step, column_step = values[:6].tolist()

    def axis(low: float, high: float, step: float) -> Axis:
        return Axis.of(low, high, round((high - low) / max(unrounded(step), 1e-9)) + 1)

    axes = axis(south, north, row_step), axis(west, east, column_step)
    return from_the_north(*axes, in_metres(values[6:], _GRAVSOFT_BLANK))
