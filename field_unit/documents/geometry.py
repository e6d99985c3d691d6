"""Distances, bearings and areas between a job's points."""

from typing_extensions import TypedDict

from field_unit.job.tools import Area, Inverse


class InverseDocument(TypedDict):
    """From one point to another, on the grid and on the ground. The bearing is in grads."""

    distance: float
    ground_distance: float
    bearing: float
    easting: float
    northing: float
    rise: float | None


def inverse_document(inverse: Inverse) -> InverseDocument:
    return {
        "distance": inverse.distance,
        "ground_distance": inverse.ground_distance,
        "bearing": inverse.bearing,
        "easting": inverse.easting,
        "northing": inverse.northing,
        "rise": inverse.rise,
    }


class AreaDocument(TypedDict):
    """A parcel's area on the grid and on the ground, and its perimeter on the grid."""

    area: float
    ground_area: float
    perimeter: float


def area_document(parcel: Area) -> AreaDocument:
    return {"area": parcel.area, "ground_area": parcel.ground_area, "perimeter": parcel.perimeter}
