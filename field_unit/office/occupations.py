"""Each stay of an antenna on a station: the job's sessions, and the reference stations' files."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from drivers.errors import InputError
from field_unit.geodesy.antex import full_name
from field_unit.geodesy.local import Offset
from field_unit.job.sessions import Sessions
from field_unit.network.model import Control
from field_unit.office.baseline.joining import stays
from field_unit.office.baseline.recording import Recording
from field_unit.rules.book import HouseLimits
from field_unit.survey.point import Origin
from field_unit.survey.static.form import UNNAMED
from field_unit.survey.static.session import Assessment


@dataclass(frozen=True, slots=True, eq=False)
class StationOccupation:
    id: str  # a session's number, or a reference station's name
    station: str
    recording: Recording
    session: Assessment | None = None
    navigation: tuple[Path, ...] = ()
    fault: str | None = None  # of its set-up

    @property
    def origin(self) -> Origin:
        if self.recording.is_simulated:
            return Origin.SIMULATED
        return self.session.origin if self.session else Origin.MEASURED


def session_occupations(
    sessions: Sessions, without: Collection[str]
) -> Iterator[StationOccupation | str]:
    """Or why a session is left out."""
    every = sessions.all()
    for session in (each for each in every if each.parts):
        judged, form, id = sessions.assess(session, every), session.form, str(session.number)
        if id in without:
            yield f"Session {id} is left out, as asked."
        elif "observation" not in judged.files:
            yield f"Session {id} is left out, since it is still open or its files are not written."
        elif form.point == UNNAMED or form.vertical_height is None:
            yield f"Session {id} is left out, since it lacks its point's name or antenna height."
        else:
            paths = {kind: sessions.part_path(session, name) for kind, name in judged.files.items()}
            # From the form, since a RINEX header cannot hold every name.
            recording = replace(
                Recording.read(paths["observation"]),
                antenna=full_name(form.antenna),
                eccentricity=Offset(0, 0, form.vertical_height),
            )
            navigation = tuple(
                path for kind, path in paths.items() if kind.startswith("navigation")
            )
            fault = _fault(judged, sessions.book(session).content.house)
            yield StationOccupation(id, form.point, recording, judged, navigation, fault)


def reference_occupations(
    paths: Sequence[Path], control: Sequence[Control]
) -> Iterator[StationOccupation]:
    """A file's station is the control point that its marker, or its name, begins with."""
    names = {each.name.casefold(): each.name for each in control}
    recordings: dict[str, list[Recording]] = defaultdict(list)
    for path in paths:
        recording = Recording.read(path)
        marker, stem = recording.marker.casefold(), path.name.casefold().partition(".")[0]
        station = next(
            (names[key] for key in (marker, marker[:4], stem, stem[:4]) if key in names), None
        )
        if station is None and not marker:
            raise InputError(
                f"{path.name} names no marker; give the file the name of its control point."
            )
        if station is None:
            raise InputError(
                f"{path.name} is of the marker {recording.marker!r}, which is not in the control; "
                "add it under that name."
            )
        recordings[station].append(recording)
    for station, own in recordings.items():
        for number, stay in enumerate(stays(own), start=1):
            yield StationOccupation(f"{station}.{number}", station, stay)


def _fault(judged: Assessment, house: HouseLimits) -> str | None:
    """Whatever its rule, since the lines carry these into every point that is tied to it."""
    number, form = judged.session.number, judged.session.form
    readings = form.before + form.after
    if (spread := round(max(readings) - min(readings), 4)) > house.max_height_disagreement:
        return (
            f"The height readings of session {number} differ by {spread:.3f} m; correct them, or "
            "leave it out."
        )
    if (judged.logged.movement or 0) > house.max_static_movement:
        return f"The antenna was moved during session {number}; leave it out."
    return None
