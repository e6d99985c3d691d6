"""The orbits, calibrations and weather that every line shares."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress
from math import dist
from pathlib import Path
from statistics import median
from typing import Self

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import System
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.ephemeris import Ephemeris
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from drivers.observations.times import DAY_SECONDS
from field_unit.baseline.sky import OrbitSource
from field_unit.geodesy.antex import antex_entries, satellite_offsets
from field_unit.geodesy.orbits import Orbits
from field_unit.geodesy.precise_orbits import PreciseOrbits
from field_unit.office.baseline.by_code import CodePosition, code_position
from field_unit.office.baseline.recording import Recording
from field_unit.rinex.reading.navigation import read_navigation
from field_unit.rinex.reading.sp3 import read_sp3
from field_unit.rinex.reading.weather import WeatherFile, read_weather

BROADCAST_ACCURACY = 1.0
GROSS_METRES = 60  # farther than code, or TUREF's drift, can explain


@dataclass(frozen=True)
class Products:
    """The orbits, antenna calibrations and weather files that were given."""

    ephemerides: list[Ephemeris]
    precise: PreciseOrbits | None = None
    antex: Path | None = None
    weather: tuple[WeatherFile, ...] = ()

    @classmethod
    def read(
        cls,
        navigation: Iterable[Path],
        sp3: Sequence[Path] = (),
        antex: Path | None = None,
        weather: Iterable[Path] = (),
    ) -> Self:
        if antex:
            antex_entries((), antex)  # refuses one that cannot be read
        ephemerides = [each for path in navigation for each in read_navigation(path)]
        precise = read_sp3(sp3) if sp3 else None
        return cls(ephemerides, precise, antex, tuple(map(read_weather, weather)))

    @cached_property
    def broadcast(self) -> Orbits:
        return Orbits(self.ephemerides)

    @cached_property
    def glonass_channels(self) -> dict[int, float]:
        of_glonass = (e for e in self.ephemerides if e.satellite.system is System.GLONASS)
        return {each.satellite.number: each.values["channel"] for each in of_glonass}

    def require_orbits(self, seconds: list[int]) -> None:
        """Broadcast ones are needed either way, to place a file and for GLONASS's channels."""
        self._with_orbits(seconds)
        if self.precise and not self.precise.covers(seconds[0], seconds[-1]):
            raise InputError(
                Message("The SP3 orbits do not cover all of the observations."),
                remedy=Remedy("Add the missing day's."),
                code="orbits_do_not_cover",
            )

    def orbit_source(self, time: float, *, is_precise_only: bool) -> OrbitSource:
        offsets = {}
        if self.precise and self.antex:
            noon = (time // DAY_SECONDS + 0.5) * DAY_SECONDS
            offsets = _satellite_offsets(self.antex, self.antex.stat().st_mtime_ns, noon)
        return OrbitSource(self.broadcast, self.precise, offsets, is_precise_only)

    def orbit_accuracy(self, satellites: Collection[SatelliteId]) -> float | None:
        """The median that the precise orbits state, if they have any of the satellites."""
        if not (self.precise and any(each in self.precise.states for each in satellites)):
            return BROADCAST_ACCURACY
        stated = [self.precise.accuracies[s] for s in satellites if s in self.precise.accuracies]
        return median(stated) if stated else None

    def place(self, recording: Recording, given: Ecef | None = None) -> Ecef:
        """A rough position: as given, else the header's if the code agrees, else the code's."""
        from_code, reach = self.by_code(recording, given or recording.position) or (None, 0)
        if given and from_code and (apart := dist(given, from_code)) > max(GROSS_METRES, reach):
            raise InputError(
                Message(
                    "{file} was recorded {distance:.0f} m from the position given for it.",
                    file=recording.path.name,
                    distance=apart,
                ),
                remedy=Remedy("Check the point's name and coordinates."),
                code="far_from_given_position",
            )
        in_header = recording.position
        if in_header and from_code and dist(in_header, from_code) > reach:
            in_header = None
        if place := given or in_header or from_code:
            return place
        raise InputError(
            Message("{file} gives no position.", file=recording.path.name),
            remedy=Remedy("Check that the orbits are of its day."),
            code="no_position",
        )

    def by_code(self, recording: Recording, expected: Ecef | None = None) -> CodePosition | None:
        """A reference station's day may have orbits only for the hour of a session."""
        seconds = self._with_orbits(sorted(recording.times))
        return code_position(recording, self.broadcast, seconds, expected)

    def _with_orbits(self, seconds: list[int]) -> list[int]:
        if found := list(compress(seconds, self.broadcast.is_issued_near(np.array(seconds)))):
            return found
        raise InputError(
            Message("No broadcast orbits are for the time of the observations."),
            remedy=Remedy("Give that day's."),
            code="orbits_do_not_cover",
        )


@lru_cache(maxsize=8)
def _satellite_offsets(antex: Path, _changed: int, time: float) -> dict[SatelliteId, Array]:
    return satellite_offsets(antex, time)
