"""A point whose coordinates someone typed. They are held to what a file's would be."""

from collections.abc import Sequence

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND
from field_unit.geodesy.projection import Grid, Projection
from field_unit.geodesy.typed import typed_position
from field_unit.survey.point import ImportRecord, Origin, Point


def typed_point(name: str, code: str, given: Coordinates, crs: JobCrs) -> Point:
    if problem := crs.projection.grid_problem(given.grid):
        raise InputError(
            problem,
            remedy=Remedy("Give the easting first, and check the zone."),
            code="outside_zone",
        )
    for height in given.heights:
        if not LOWEST_GROUND <= (height or 0) <= HIGHEST_GROUND:
            raise InputError(
                Message("A height of {height} is implausible.", height=height),
                remedy=Remedy("Give metres."),
                code="implausible_height",
            )
    return Point(name, code, crs.complete(given), imported=ImportRecord("", 0, given, Origin.TYPED))


def grid_of(degrees: Sequence[float], height: float | None, projection: Projection) -> Grid:
    """Of a latitude and a longitude. The height matters only to a datum shift."""
    position = typed_position(None, (*degrees, height or 0.0), None, None)
    latitude, longitude, _ = position
    if projection.is_in_zone(latitude, longitude):
        return projection.to_grid(position)
    if projection.is_in_zone(longitude, latitude):
        raise InputError(
            Message(
                "Latitude {latitude} and longitude {longitude} look swapped for {system}.",
                latitude=latitude,
                longitude=longitude,
                system=projection.name,
            ),
            remedy=Remedy("Give the latitude first."),
            code="outside_zone",
        )
    grid = projection.to_grid(position)
    if projection.grid_problem(grid) and (far := projection.zone_warning(latitude, longitude)):
        raise InputError(far, code="outside_zone")
    return grid
