"""Works out the `Reference` from frames alone, so that those frames can be its evidence.

What the unit knows from outside the stream, it writes into the stream as `$PFLDU` sentences.
"""

from contextlib import suppress
from dataclasses import replace
from math import dist
from typing import Any
from urllib.parse import quote, unquote

from drivers.framing.frames import Frame, NmeaFrame, RtcmFrame
from drivers.reference import Reference, Service, Station
from drivers.rtcm import descriptions

UNIT_SENTENCE = b"$PFLDU,"
SERVICE_MESSAGES = {
    **dict.fromkeys((1034, 1035), Service.FKP),
    **dict.fromkeys((1014, 1015, 1016, 1017, 1037, 1038, 1039), Service.MAC),
}
_TRANSFORMATION_MESSAGES = range(1021, 1028)
_STATION_MOVED = 0.001
# In this order they rebuild the state, since a source or a station clears what follows it.
_FIELDS = (
    "source", "listed_service", "station", "physical_station", "antenna", "note", "shown_service",
    "has_transformation",
)  # fmt: skip


def source_frame(name: str) -> NmeaFrame:
    """Corrections from this source, or from none, begin here. Their station is not yet known."""
    return NmeaFrame.build(f"PFLDU,SOURCE,{quote(name)}")


def listing_frame(service: Service) -> NmeaFrame:
    return NmeaFrame.build(f"PFLDU,LISTED,{service}")


def lapse_frame() -> NmeaFrame:
    """The FKP or MAC messages have stopped, and what is left is one station's observations."""
    return NmeaFrame.build("PFLDU,LAPSED")


def is_same_station(old: Station, new: Station) -> bool:
    moved = dist(old.antenna_reference_point, new.antenna_reference_point)
    return old.id == new.id and moved <= _STATION_MOVED


class ReferenceTracker:
    """Keeps the `Reference` up to date, together with the frames that it was read from."""

    def __init__(self) -> None:
        self.reference = Reference()
        self._known: dict[str, tuple[Any, Frame]] = {}

    @property
    def frames(self) -> list[Frame]:
        """Fed to a new tracker, these give the same reference."""
        return [self._known[field][1] for field in _FIELDS if field in self._known]

    def feed(self, frame: Frame) -> bool:
        """Whether the frame changed anything."""
        field, value = _rtcm_fact(frame) if isinstance(frame, RtcmFrame) else _unit_fact(frame)
        if value is None:
            return False
        old = self._known.get(field, (None,))[0]
        if field == "source":
            self._known.clear()
        elif value == old:
            return False
        elif field == "station" and old:
            if value == replace(old, antenna_height=None):  # a 1005 between 1006s
                return False
            if not is_same_station(old, value):
                self._known = {key: self._known[key] for key in _FIELDS[:2] if key in self._known}
        self._known[field] = value, frame
        stated = Reference(**{key: known for key, (known, _) in self._known.items()})
        self.reference = replace(
            stated, source=stated.source or None, shown_service=_service(stated)
        )
        return True


def _service(stated: Reference) -> Service | None:
    if stated.station and stated.station.is_virtual:
        return Service.VRS
    if stated.shown_service is None and stated.physical_station:
        return Service.VRS
    return Service.SINGLE if stated.note else stated.shown_service


def _rtcm_fact(frame: RtcmFrame) -> tuple[str, Any]:
    number = frame.number or 0
    if number in descriptions.STATION_MESSAGES:
        return "station", descriptions.read_station(frame)
    if number == descriptions.PHYSICAL_STATION_MESSAGE:
        return "physical_station", descriptions.read_station(frame)
    if number in descriptions.ANTENNA_MESSAGES:
        return "antenna", descriptions.read_antenna(frame)
    if number == descriptions.TEXT_MESSAGE:
        return "note", descriptions.read_note(frame)
    if number in _TRANSFORMATION_MESSAGES:
        return "has_transformation", True
    return "shown_service", SERVICE_MESSAGES.get(number)


def _unit_fact(frame: Frame) -> tuple[str, Any]:
    match frame.fields if isinstance(frame, NmeaFrame) else None:
        case ["PFLDU", "SOURCE", name] if unquote(name).isprintable():
            return "source", unquote(name)
        case ["PFLDU", "LAPSED"]:
            return "shown_service", Service.SINGLE
        case ["PFLDU", "LISTED", service]:
            with suppress(ValueError):
                return "listed_service", Service(service)
    return "", None
