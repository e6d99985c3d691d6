"""Warns of imported or exported points that lie outside the job's zone."""

from collections.abc import Sequence

from drivers.message import Message, Remedy
from field_unit.geodesy.projection import Projection
from field_unit.survey.point import Point


def zone_warnings(points: Sequence[Point], projection: Projection) -> list[Message]:
    places = ((p.name, p.coordinates.latitude, p.coordinates.longitude) for p in points)
    outside = [
        name
        for name, latitude, longitude in places
        if latitude is not None and longitude is not None
        if not projection.is_in_zone(latitude, longitude)
    ]
    if not outside:
        return []
    return [
        Message(
            "{count} of the points, starting with {first}, are outside the zone of {system}.",
            count=len(outside),
            first=outside[0],
            system=projection,
            remedy=Remedy("Check that this is the right system."),
        )
    ]
