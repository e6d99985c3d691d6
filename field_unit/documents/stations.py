"""The reference stations round a place."""

from typing import TYPE_CHECKING

from typing_extensions import TypedDict

from drivers.ellipsoid import Geodetic
from drivers.message import Message, Remedy

if TYPE_CHECKING:  # the unit describes these documents without loading numpy
    from field_unit.network.surrounding import Neighbour, Surroundings

_NEAREST = 6


class NeighbourDocument(TypedDict):
    """A station's distance on the ellipsoid, and its bearing in grads from true north."""

    name: str
    distance: float
    bearing: float


class SurroundingsDocument(TypedDict):
    """`triangle` is empty for a place outside all the stations. `download` names whose RINEX."""

    point: str | None
    latitude: float
    longitude: float
    surrounded: bool
    triangle: list[NeighbourDocument]
    nearest: list[NeighbourDocument]
    download: list[str]
    advice: Message


class StationsDocument(TypedDict):
    """The stations of the uploaded control file round each of a job's new points."""

    points: list[SurroundingsDocument]


def surroundings_document(
    point: str | None, place: Geodetic, found: "Surroundings"
) -> SurroundingsDocument:
    return {
        "point": point,
        "latitude": place.latitude,
        "longitude": place.longitude,
        "surrounded": bool(found.triangle),
        "triangle": list(map(_neighbour_document, found.triangle)),
        "nearest": list(map(_neighbour_document, found.nearest[:_NEAREST])),
        "download": found.to_download,
        "advice": _advice(found),
    }


def _neighbour_document(station: "Neighbour") -> NeighbourDocument:
    return {"name": station.name, "distance": station.distance, "bearing": station.bearing}


def _advice(found: "Surroundings") -> Message:
    if found.triangle:
        return Message(
            "{names} surround the point.",
            names=found.to_download,
            remedy=Remedy("Download their RINEX for the sessions' hours."),
        )
    if not found.nearest:
        return Message("The list has no other station.")
    return Message(
        "The point is outside all the stations of the list: no three of them surround it.",
        remedy=Remedy(
            "Download the RINEX of the nearest, {names}, and of a station on the open side if "
            "there is one.",
            names=found.to_download,
        ),
    )
