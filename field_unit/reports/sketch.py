"""A network in the units of a drawing, with north up."""

from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Ecef
from field_unit.geodesy.axes import local_axes
from field_unit.network.adjustment import Adjustment
from field_unit.reports.scale_bar import Bar, scale_bar

WIDTH, HEIGHT = 640, 420
_MARGIN, _LONGEST_AXIS = 60, 34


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
    return Sketch(places, ellipse_scale, scale_bar(scale), scale_bar(ellipse_scale))
