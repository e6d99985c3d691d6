"""A network in the units of a drawing, with north up."""

from math import floor, log10
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Ecef
from field_unit.geodesy.axes import local_axes
from field_unit.network.adjustment import Adjustment

WIDTH, HEIGHT = 640, 420
_MARGIN, _LONGEST_AXIS, _LONGEST_BAR = 60, 34, 130


class Bar(NamedTuple):
    """A scale bar: the length that it stands for, and its length in the drawing."""

    metres: float
    units: float


class Sketch(NamedTuple):
    """The stations' places in a drawing, and its scales."""

    places: dict[str, tuple[float, float]]
    ellipse_scale: float  # units to a metre of a station's ellipse
    distance_bar: Bar
    ellipse_bar: Bar


def sketch(adjusted: Adjustment) -> Sketch:
    stations = adjusted.stations.values()
    positions = np.array([each.position for each in stations])
    flat = positions @ local_axes(Ecef(*positions.mean(axis=0)))[:2].T * [1, -1]
    size, low, high = np.array([WIDTH, HEIGHT]), flat.min(axis=0), flat.max(axis=0)
    scale = float(min((size - 2 * _MARGIN) / np.maximum(high - low, 1)))
    drawn = ((flat - (low + high) / 2) * scale + size / 2).round(1).tolist()
    ellipse_scale = _LONGEST_AXIS / max(1e-4, *(each.stated.ellipse.major for each in stations))
    places = dict(zip(adjusted.stations, map(tuple, drawn), strict=True))
    return Sketch(places, ellipse_scale, _bar(scale), _bar(ellipse_scale))


def _bar(scale: float) -> Bar:
    most = _LONGEST_BAR / scale
    tens = 10.0 ** floor(log10(most))
    metres = max(times * tens for times in (1, 2, 5) if times * tens <= most * 1.001)
    return Bar(metres, round(metres * scale, 1))
