"""Which stations of a list surround a place, and which are nearest to it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from pyproj import Geod

from drivers.ellipsoid import Geodetic
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.network.model import Control

_ELLIPSOID = Geod(ellps="GRS80")
_GRADS_A_DEGREE = 400 / 360


class Neighbour(NamedTuple):
    """A station, as seen from the place."""

    name: str
    distance: float  # on the ellipsoid
    bearing: float  # in grads, clockwise from true north


@dataclass(frozen=True, slots=True)
class Surroundings:
    """The stations round a place, each list with the nearest first."""

    triangle: tuple[Neighbour, ...]  # empty if the place is outside them all
    nearest: tuple[Neighbour, ...]

    @property
    def to_download(self) -> list[str]:
        return [each.name for each in self.triangle or self.nearest[:3]]


def stations_among(control: Sequence[Control]) -> list[Control]:
    """Those that publish RINEX: the TUSAGA-Aktif ones, or all if none is marked so."""
    return [each for each in control if each.kind is ControlKind.TUSAGA] or list(control)


def surroundings(place: Geodetic, stations: Iterable[Control]) -> Surroundings:
    around = sorted((_seen(place, each) for each in stations), key=lambda each: each.distance)
    return Surroundings(_triangle(around), tuple(around))


def _seen(place: Geodetic, station: Control) -> Neighbour:
    there = station.position.to_geodetic()
    azimuth, _, distance = _ELLIPSOID.inv(
        place.longitude, place.latitude, there.longitude, there.latitude
    )
    return Neighbour(station.name, distance, azimuth * _GRADS_A_DEGREE % 400)


def _triangle(around: Sequence[Neighbour]) -> tuple[Neighbour, ...]:
    """Delaunay's, which of all that hold the place has the least error of interpolation."""
    from scipy.spatial import Delaunay, QhullError  # slow to load

    if len(around) < 3:
        return ()
    angles = np.radians([each.bearing / _GRADS_A_DEGREE for each in around])
    distances = np.array([[each.distance] for each in around])
    with suppress(QhullError):  # they are in a line
        mesh = Delaunay(distances * np.column_stack([np.sin(angles), np.cos(angles)]))
        if (found := int(mesh.find_simplex([0, 0]))) >= 0:
            return tuple(around[at] for at in sorted(mesh.simplices[found]))
    return ()
