"""Whose RINEX to download: the stations of a list that surround a place, or a job's new points."""

from collections.abc import Sequence
from pathlib import Path

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.documents.stations import SurroundingsDocument, surroundings_document
from field_unit.exchange.network_files import read_control
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.network.model import Control
from field_unit.network.surrounding import stations_among, surroundings
from field_unit.office.inputs import kept_inputs, kind_of, sorted_by_kind
from field_unit.rinex.reading.kinds import InputKind


def around(name: str | None, place: Geodetic, listed: Sequence[Control]) -> SurroundingsDocument:
    """A point that is in the list itself is not its own station."""
    stations = stations_among([each for each in listed if each.name != name])
    return surroundings_document(name, place, surroundings(place, stations))


def point_place(job: Job, name: str) -> Geodetic:
    """Of a stored point; or else of the sessions on a point that is not adjusted yet."""
    if not job.find(name) and (place := session_places(job.sessions).get(name)):
        return place
    at = job.get(name)[1].coordinates
    if at.latitude is None or at.longitude is None:
        raise _no_place(name)
    return Geodetic(at.latitude, at.longitude, 0)


def session_place(sessions: Sessions, number: int) -> tuple[str, Geodetic]:
    session = sessions.get(number)
    if position := sessions.progress(session).logged.position:
        return session.form.point, position.to_geodetic()
    raise _no_place(session.form.point)


def session_places(sessions: Sessions) -> dict[str, Geodetic]:
    """Of each point with a session that is not marked as known."""
    return {
        each.form.point: position.to_geodetic()
        for each in sessions.all()
        if not each.form.is_known and (position := sessions.progress(each).logged.position)
    }


def around_new_points(job: Path) -> list[SurroundingsDocument]:
    """By the control file that was uploaded for the processing. Empty if there is none."""
    file = next((path for path in kept_inputs(job) if kind_of(path) is InputKind.CONTROL), None)
    if file is None:
        return []
    control = read_control(sorted_by_kind([file])[InputKind.CONTROL][0])  # it may be packed
    return [around(name, place, control) for name, place in session_places(Sessions(job)).items()]


def _no_place(name: str) -> InputError:
    return InputError(
        Message("{name} has no latitude and longitude.", name=name),
        remedy=Remedy(cli="Give its place with --at."),
        code="no_position",
    )
