"""A position as someone typed it: ECEF, geodetic or grid."""

from collections.abc import Sequence

from drivers.ellipsoid import Ecef, Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND, on_the_ground
from field_unit.geodesy.projection import Grid, Projection


def typed_position(
    ecef: Sequence[float] | None,
    geodetic: Sequence[float] | None,
    grid: Sequence[float] | None,
    projection: Projection | None,
) -> Geodetic:
    """Exactly one of the three is given. Its height is ellipsoidal."""
    if [ecef, geodetic, grid].count(None) != 2:
        raise InputError(
            Message("Give the position once: as ecef, geodetic or grid coordinates."),
            code="ambiguous_position",
        )
    if ecef:
        return on_the_ground(Ecef(*ecef)).to_geodetic()
    position = Geodetic(*geodetic) if geodetic else _from_grid(grid or (), projection)
    if abs(position.latitude) > 90 or abs(position.longitude) > 180:
        raise InputError(
            Message(
                "{latitude}, {longitude} is no latitude and longitude.",
                latitude=position.latitude,
                longitude=position.longitude,
            ),
            remedy=Remedy("Give degrees."),
            code="not_latitude_and_longitude",
        )
    if not LOWEST_GROUND <= position.ellipsoidal_height <= HIGHEST_GROUND:
        raise InputError(
            Message("A height of {height} is implausible.", height=position.ellipsoidal_height),
            remedy=Remedy("Give metres."),
            code="implausible_height",
        )
    return position


def _from_grid(grid: Sequence[float], projection: Projection | None) -> Geodetic:
    if projection is None:
        raise InputError(
            Message("Grid coordinates do not say which zone they are in."),
            remedy=Remedy("Give the crs too."),
            code="no_crs",
        )
    easting, northing, height = grid
    if problem := projection.grid_problem(Grid(easting, northing)):
        raise InputError(
            problem,
            remedy=Remedy("Give the easting first, and check the zone."),
            code="outside_zone",
        )
    return projection.to_geodetic(Grid(easting, northing), height)
