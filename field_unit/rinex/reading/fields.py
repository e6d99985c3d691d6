"""The records of some epochs as arrays, and how to get them from RINEX's fixed columns."""

from typing import NamedTuple

import numpy as np

from drivers.observations.measurements import Array
from field_unit.rinex.reading.epochs import TextEpoch

_FIELD = 16
_BLANK, _ZERO, _POINT, _MINUS = b" 0.-"
_WEIGHTS = np.array([*10.0 ** np.arange(12, 2, -1), 0, 100, 10, 1])


class Fields(NamedTuple):
    """A row to a record, and a column to each type of the system that has most."""

    sizes: list[int]  # the records in each epoch. It stops short of an epoch that is damaged
    names: Array  # three characters to a row
    values: Array  # NaN where there is none
    flags: Array  # the loss-of-lock character
    unreadable: Array  # where there was something, but no number


def plain_fields(epochs: list[TextEpoch], columns: int) -> Fields:
    width = 3 + _FIELD * columns
    text = "".join([record[:width].ljust(width) for each in epochs for record in each.records])
    matrix = np.frombuffer(text.encode("ascii", "replace"), np.uint8).reshape(-1, width)
    fields = matrix[:, 3:].reshape(len(matrix), columns, _FIELD)
    is_filled = (fields[..., :14] != _BLANK).any(axis=-1)
    values = np.full(is_filled.shape, np.nan)
    values[is_filled] = _numbers(fields[is_filled][:, :14])
    sizes = [len(each.records) for each in epochs]
    return Fields(sizes, matrix[:, :3], values, fields[..., 14], is_filled & np.isnan(values))


def _numbers(fields: Array) -> Array:
    """NaN for a field that is not of the form F14.3."""
    digits = fields - _ZERO
    is_digit, is_minus = digits < 10, fields == _MINUS
    values = (digits * is_digit) @ _WEIGHTS / np.where(is_minus.any(axis=-1), -1000, 1000)
    is_sound = (fields[:, 10] == _POINT) & is_digit[:, 13]
    is_sound &= (is_digit | is_minus | (fields == _BLANK)).sum(axis=-1) == 13
    return np.where(is_sound, values, np.nan)
