"""The corrections that a virtual rover has, and what they are worth."""

from math import dist
from typing import NamedTuple

from drivers.ellipsoid import Ecef, Geodetic
from drivers.epoch import Fix
from drivers.framing.frames import RtcmFrame
from drivers.reference import Station
from drivers.rtcm.descriptions import STATION_MESSAGES, read_station
from drivers.rtcm.observations import read_header

# Longer than a rule allows, as on a real receiver, so that the rule is what refuses the point.
_FIXED_SECONDS, _FLOAT_SECONDS = 15, 30
_SAME_BASE_METRES = 100


class Correction(NamedTuple):
    """The station that a virtual rover is corrected from, and the best fix that this allows."""

    station_id: int
    station: Geodetic  # the position that it broadcasts
    age: float
    best_fix: Fix = Fix.FIXED
    error: Ecef = Ecef(0, 0, 0)  # of that position, which the rover inherits


class CorrectionInput:
    """A virtual rover's RTCM input. Times are in the scenario's seconds."""

    def __init__(self, true_base: Geodetic) -> None:
        self.has_heard = False
        self._true_base = true_base.to_ecef()
        self._station: Station | None = None
        self._observed_at: float | None = None

    def feed(self, frame: RtcmFrame, now: float) -> None:
        self.has_heard = True
        station = read_station(frame) if frame.number in STATION_MESSAGES else None
        if station and station != self._station:
            self._station, self._observed_at = station, None
        header, known = read_header(frame), self._station
        if header and known and header.station_id == known.id and not header.more_follow:
            self._observed_at = now

    def at(self, now: float) -> Correction | None:
        if self._station is None or self._observed_at is None:
            return None
        age, broadcast = round(now - self._observed_at, 1), self._station.antenna_reference_point
        if age > _FLOAT_SECONDS:
            return None
        fix = Fix.FIXED if age <= _FIXED_SECONDS else Fix.FLOAT
        correction = Correction(self._station.id, broadcast.to_geodetic(), age, fix)
        if self._station.is_virtual or dist(broadcast, self._true_base) > _SAME_BASE_METRES:
            return correction
        error = Ecef(*(a - b for a, b in zip(broadcast, self._true_base, strict=True)))
        return correction._replace(error=error)
