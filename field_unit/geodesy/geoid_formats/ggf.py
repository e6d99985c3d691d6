"""Trimble's grid file: a header of 146 bytes, the heights, and in version 1 their range."""

import struct
from typing import NamedTuple

import numpy as np

from drivers.message import Message, Remedy
from field_unit.geodesy.geoid_formats.lattice import (
    Axis,
    BadGridError,
    Lattice,
    damaged,
    in_metres,
    wrong_count,
)

_LAYOUT = struct.Struct("<H46x6d2I16x2d2x6B2x")
_RANGE_BYTES = 16
_SCALED, _CHECKS_MISSING, _PROJECTED, _AXES_REVERSED = 0x02, 0x04, 0x20, 0x40
_UNSET, _DESCENDING = 0, 2  # of rows and of columns; 1 is ascending
# Real files leave the unit unset, and are then in metres.
_METRES_PER_UNIT = {
    0: 1, 1: 0.001, 2: 0.01, 4: 1, 8: 100 / 3937, 16: 1200 / 3937, 32: 0.0254, 64: 0.3048,
}  # fmt: skip
_NUMBER_TYPES = {0: "<f4", 2: "<i2", 4: "<i4", 8: "<f4", 16: "<f8"}


class _Header(NamedTuple):
    version: int
    south: float
    north: float
    west: float
    east: float
    latitude_step: float
    longitude_step: float
    rows: int
    columns: int
    missing: float
    divisor: float
    options: int
    unit: int
    interpolation: int
    number_type: int
    row_order: int
    column_order: int


def read_ggf(data: bytes) -> Lattice:
    if len(data) < _LAYOUT.size:
        raise damaged()
    header = _Header(*_LAYOUT.unpack_from(data))
    _require_known(header)
    latitudes = _axis(header.south, header.north, header.rows, header.latitude_step)
    east = header.east + 360 * (header.east < header.west)
    longitudes = _axis(header.west, east, header.columns, header.longitude_step)
    number_type, count = np.dtype(_NUMBER_TYPES[header.number_type]), header.rows * header.columns
    spare = len(data) - _LAYOUT.size - count * number_type.itemsize
    if spare not in (0, _RANGE_BYTES):
        raise wrong_count(count + spare // number_type.itemsize, count)
    divisor = header.divisor if header.options & _SCALED else 1
    if not divisor > 0:
        raise damaged()
    heights = in_metres(
        np.frombuffer(data, number_type, count, _LAYOUT.size),
        header.missing if header.missing or header.options & _CHECKS_MISSING else None,
        _METRES_PER_UNIT[header.unit] / divisor,
    ).reshape(header.rows, header.columns)
    if header.row_order == _DESCENDING:
        heights = heights[::-1]
    if header.column_order == _DESCENDING:
        heights = heights[:, ::-1]
    # Real files come in both orders, and the wrong one gives heights that look right.
    if header.row_order == _UNSET and not np.array_equal(heights, heights[::-1], equal_nan=True):
        raise BadGridError(
            Message("it does not say whether its rows begin in the north or in the south."),
            remedy=Remedy("Save it again with Trimble's Grid Factory, or use another format."),
            code="geoid_order_unknown",
        )
    return Lattice(latitudes, longitudes, heights)


def _require_known(header: _Header) -> None:
    if (
        header.version > 1
        or header.options & (_PROJECTED | _AXES_REVERSED)
        or header.unit not in _METRES_PER_UNIT
        or header.number_type not in _NUMBER_TYPES
        or max(header.row_order, header.column_order) > _DESCENDING
    ):
        raise BadGridError(
            Message("it is a kind of GGF that field-unit does not read."),
            remedy=Remedy("Use a grid in latitude and longitude, or another format."),
        )


def _axis(low: float, high: float, size: int, step: float) -> Axis:
    axis = Axis.of(low, high, size)
    if not abs(axis.step - step) * (size - 1) < axis.step / 4:
        raise damaged()
    return axis
