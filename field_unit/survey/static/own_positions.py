"""Rough positions and elevations from raw data alone.

A base only reports its given position, and a station's stream of RTCM reports nothing.
"""

from collections.abc import Iterable

from drivers.ellipsoid import Ecef
from drivers.observations.ephemeris import Ephemeris
from drivers.observations.raw_epoch import RawEpoch
from drivers.observations.signals import SatelliteId

_EVERY_SECONDS = 60


class OwnPositions:
    """Collects one position a minute from a stream's raw observations."""

    def __init__(self, retry_seconds: float = _EVERY_SECONDS) -> None:
        self.places: list[Ecef] = []  # those that are steady enough to show a movement
        self.sky: dict[SatelliteId, int] = {}  # elevations at the latest place
        self.due = 0.0
        self._retry_seconds = retry_seconds

    def solve(self, raw: RawEpoch, ephemerides: Iterable[Ephemeris]) -> Ecef | None:
        # Only here is numpy needed, and a rover's unit never loads it.
        import numpy as np

        from field_unit.geodesy.orbits import Orbits, directions, elevations
        from field_unit.geodesy.single_point import Ranges, rough_position, steady_positions

        orbits = Orbits(ephemerides)
        place = rough_position(orbits, ranges := Ranges.of_one_band(raw.time, raw.ranges()))
        self.due = raw.time + (_EVERY_SECONDS if place else self._retry_seconds)
        if place:
            self.places += steady_positions(orbits, ranges)
            positions = orbits.at(orbits.satellites, np.array([raw.time]))[0][:, 0]
            degrees = zip(orbits.satellites, elevations(directions(place, positions)), strict=True)
            self.sky = {each: round(up) for each, up in degrees if not np.isnan(up)}
        return place
