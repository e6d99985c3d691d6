"""A point or a line that is staked out."""

from typing_extensions import TypedDict

from field_unit.documents.coordinates import CoordinatesDocument, coordinates_document
from field_unit.geodesy.job_crs import Coordinates
from field_unit.survey.stakeout import Deviation, Target


class DeviationDocument(TypedDict):
    """The way from the pole to the design position. The bearing is in grads."""

    easting: float
    northing: float
    distance: float
    bearing: float
    fill: float | None
    chainage: float | None
    offset: float | None


def _deviation_document(deviation: Deviation) -> DeviationDocument:
    return {
        "easting": deviation.easting,
        "northing": deviation.northing,
        "distance": deviation.distance,
        "bearing": deviation.bearing,
        "fill": deviation.fill,
        "chainage": deviation.chainage,
        "offset": deviation.offset,
    }


class StakeoutDocument(TypedDict):
    """A target, and how far the pole is from it."""

    name: str
    end_name: str | None
    chainage: float | None
    offset: float
    design: CoordinatesDocument
    to_go: DeviationDocument | None


def stakeout_document(target: Target, here: Coordinates | None) -> StakeoutDocument:
    return {
        "name": target.name,
        "end_name": target.end_name,
        "chainage": target.chainage,
        "offset": target.offset,
        "design": coordinates_document(target.design(here or target.start)),
        "to_go": _deviation_document(target.deviation(here)) if here else None,
    }
