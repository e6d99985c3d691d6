"""The reference stations' files as occupations, each matched to its control point."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.network.model import Control
from field_unit.office.baseline.joining import joined_by_set_up
from field_unit.office.baseline.recording import Recording
from field_unit.office.occupations import StationOccupation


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
                Message("{file} names no marker.", file=path.name),
                remedy=Remedy("Give the file the name of its control point."),
                code="no_marker",
            )
        if station is None:
            raise InputError(
                Message(
                    "{file} is of the marker {marker!r}, which is not in the control.",
                    file=path.name,
                    marker=recording.marker,
                ),
                remedy=Remedy("Add it under that name."),
                code="marker_not_in_control",
            )
        recordings[station].append(recording)
    for station, files in recordings.items():
        for number, joined in enumerate(joined_by_set_up(files), start=1):
            yield StationOccupation(f"{station}.{number}", station, joined)
