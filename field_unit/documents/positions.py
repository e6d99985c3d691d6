"""One position in every form, as `convert` gives it."""

from drivers.ellipsoid import Ecef
from field_unit.documents.coordinates import CoordinatesDocument, coordinates_document
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.projection import Projection


class PositionDocument(CoordinatesDocument):
    """A position as ECEF, geodetic and grid coordinates, with the zone that covers it."""

    x: float
    y: float
    z: float
    crs: str
    suggested_crs: str


def position_document(
    ecef: Ecef, coordinates: Coordinates, projection: Projection, suggested_crs: str
) -> PositionDocument:
    return {
        "x": ecef.x,
        "y": ecef.y,
        "z": ecef.z,
        **coordinates_document(coordinates),
        "crs": projection.definition,
        "suggested_crs": suggested_crs,
    }
