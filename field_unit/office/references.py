"""The reference stations' files as occupations, each matched to its control point."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import dist
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND
from field_unit.network.adjustment import Adjustment
from field_unit.network.model import Control
from field_unit.network.solution import listed
from field_unit.network.surrounding import stations_among, surroundings
from field_unit.office.baseline.joining import joined_by_set_up
from field_unit.office.baseline.recording import Recording
from field_unit.office.occupations import StationOccupation
from field_unit.rules.names import clean_name
from field_unit.survey.point import Point

_SAME_HEADER = 0.001


class References(NamedTuple):
    """The reference stations' occupations, and the control that their headers gave."""

    occupations: list[StationOccupation]
    from_headers: list[Control]
    notes: list[Message]


def read_references(
    paths: Sequence[Path],
    control: Sequence[Control],
    new: Sequence[StationOccupation],
    *,
    trust_headers: bool,
) -> References:
    """A file's station is the control point that its marker, or its name, begins with.

    `new` are the sessions on points that are not held.
    """
    names, notes = {each.name.casefold(): each.name for each in control}, []
    recordings: dict[str, list[Recording]] = defaultdict(list)
    for recording in map(Recording.read, paths):
        station = _in_the_control(recording, names)
        if twin := next((each for each in new if _is_of(each, recording, station)), None):
            notes.append(
                Message(
                    "{file} is not used as a reference, since session {number} has that time on "
                    "{point}.",
                    file=recording.path.name,
                    number=twin.id,
                    point=twin.station,
                )
            )
        else:
            recordings[station or _marker(recording, trust_headers)].append(recording)
    occupations = [
        StationOccupation(f"{station}.{number}", station, joined)
        for station, files in recordings.items()
        for number, joined in enumerate(joined_by_set_up(files), start=1)
    ]
    lacking = {name: files for name, files in recordings.items() if name.casefold() not in names}
    return References(occupations, [_from_headers(*each) for each in lacking.items()], notes)


def surrounding_warnings(
    points: Sequence[Point], adjusted: Adjustment, references: Sequence[StationOccupation]
) -> Iterator[Message]:
    """Only of points that hang on reference stations; a local tie need surround nothing."""
    control, with_files = adjusted.network.control, {each.station for each in references}
    for point in points:
        hangs_on = (point.adjusted and point.adjusted.hangs_on) or {}
        place = adjusted.stations[point.name].position.to_geodetic()
        given = [each for each in control if each.name in hangs_on]
        if with_files.isdisjoint(hangs_on) or surroundings(place, given).triangle:
            continue
        better = surroundings(place, stations_among(control))
        wanted = [name for name in better.to_download if name not in {*hangs_on, *with_files}]
        if better.triangle and wanted:
            yield Message(
                "{name} is not surrounded by {given}, and would be by {better}.",
                given=listed([each.name for each in given]),
                name=point.name,
                better=better.to_download,
                remedy=Remedy("Add the RINEX of {names}.", names=wanted),
            )


def _in_the_control(recording: Recording, names: Mapping[str, str]) -> str | None:
    marker, stem = recording.marker.casefold(), recording.path.name.casefold().partition(".")[0]
    return next((names[key] for key in (marker, marker[:4], stem, stem[:4]) if key in names), None)


def _is_of(session: StationOccupation, recording: Recording, station: str | None) -> bool:
    """Whether a file holds the session's own data, whose lines it would take or count twice."""
    own = session.recording
    if station:
        is_there = station == session.station
    else:
        is_there = bool(recording.marker) and recording.marker in (own.marker, session.station)
    return is_there and recording.first < own.last and own.first < recording.last


def _marker(recording: Recording, trust_headers: bool) -> str:
    """The name of a station that the control lacks."""
    if not recording.marker:
        raise InputError(
            Message("{file} names no marker.", file=recording.path.name),
            remedy=Remedy("Give the file the name of its control point."),
            code="no_marker",
        )
    if not trust_headers:
        raise InputError(
            Message(
                "{file} is of the marker {marker!r}, which is not in the control.",
                file=recording.path.name,
                marker=recording.marker,
            ),
            remedy=Remedy(
                cli="Add it under that name; or, for a trial, give --control-from-headers.",
                page="Add it under that name; or, for a trial, take control from the headers "
                "under More options.",
            ),
            code="marker_not_in_control",
        )
    return clean_name(recording.marker)


def _from_headers(station: str, recordings: Sequence[Recording]) -> Control:
    positions = [
        each.position
        for each in recordings
        if each.position
        and LOWEST_GROUND <= each.position.to_geodetic().ellipsoidal_height <= HIGHEST_GROUND
    ]
    remedy = Remedy("Give its coordinates in a control file.")
    if not positions:
        raise InputError(
            Message("{file} has no position in its header.", file=recordings[0].path.name),
            remedy=remedy,
            code="no_header_position",
        )
    if (apart := max(dist(positions[0], each) for each in positions)) > _SAME_HEADER:
        raise InputError(
            Message(
                "The headers of {station} give positions {apart:.3f} m apart.",
                station=station,
                apart=apart,
            ),
            remedy=remedy,
            code="conflicting_files",
        )
    return Control(station, positions[0], kind=ControlKind.HEADER)
