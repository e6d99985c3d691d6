"""Positions, and differences between them."""

from typing_extensions import TypedDict

from drivers.ellipsoid import Geodetic
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.local import Offset

Vector = tuple[float, float, float]


class GeodeticDocument(TypedDict):
    """A position on the ellipsoid."""

    latitude: float
    longitude: float
    ellipsoidal_height: float


def geodetic_document(position: Geodetic) -> GeodeticDocument:
    return {
        "latitude": position.latitude,
        "longitude": position.longitude,
        "ellipsoidal_height": position.ellipsoidal_height,
    }


class CoordinatesDocument(TypedDict):
    """A position in the job's system. All is null where there is no position."""

    easting: float | None
    northing: float | None
    ellipsoidal_height: float | None
    orthometric_height: float | None
    latitude: float | None
    longitude: float | None


def coordinates_document(coordinates: Coordinates | None) -> CoordinatesDocument:
    return {
        "easting": coordinates.easting if coordinates else None,
        "northing": coordinates.northing if coordinates else None,
        "ellipsoidal_height": coordinates.ellipsoidal_height if coordinates else None,
        "orthometric_height": coordinates.orthometric_height if coordinates else None,
        "latitude": coordinates.latitude if coordinates else None,
        "longitude": coordinates.longitude if coordinates else None,
    }


class OffsetDocument(TypedDict):
    """A difference along the local axes."""

    east: float
    north: float
    up: float


def offset_document(offset: Offset) -> OffsetDocument:
    return {"east": offset.east, "north": offset.north, "up": offset.up}
