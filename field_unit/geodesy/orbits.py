"""Where satellites are, from their broadcast ephemerides."""

from collections.abc import Iterable, Mapping
from itertools import groupby
from math import ceil, hypot, inf, radians
from statistics import median

import numpy as np

from drivers.ellipsoid import SEMI_MAJOR_AXIS, Ecef
from drivers.epoch import System
from drivers.observations.ephemeris import Ephemeris
from drivers.observations.measurements import Array
from drivers.observations.signals import SPEED_OF_LIGHT, SatelliteId, is_beidou_geostationary
from drivers.observations.times import BEIDOU_LAG_SECONDS, WEEK_SECONDS, leap_seconds_at
from field_unit.geodesy.axes import local_axes, unit

EARTH_ROTATION = 7.2921151467e-5
# Each system's own gravitational constant and rate of the Earth's rotation.
CONSTANTS = {
    System.GPS: (3.986005e14, EARTH_ROTATION),
    System.GALILEO: (3.986004418e14, EARTH_ROTATION),
    System.BEIDOU: (3.986004418e14, 7.292115e-5),
    System.QZSS: (3.986005e14, EARTH_ROTATION),
    System.NAVIC: (3.986005e14, EARTH_ROTATION),
    System.GLONASS: (3.9860044e14, 7.292115e-5),
}
# Beyond the time for which it is issued, an orbit is still good for an elevation.
REACH_SECONDS, _GLONASS_REACH_SECONDS = 4 * 3600, 3600
# Minutes from its reference time in which it is good to metres. Galileo's are fitted forwards only.
_RANGING_MINUTES = {System.GALILEO: (-20, 170), System.BEIDOU: (-60, 90), System.GLONASS: (-31, 31)}
_USUAL_RANGING_MINUTES = -122, 122
_GLONASS_STEP_SECONDS, _GLONASS_J2 = 120, 1.0826257e-3
_GEOSTATIONARY_TILT = radians(-5)

Elements = Mapping[str, Array]


class Orbits:
    """Broadcast ephemerides, which give satellites' positions and clocks at any time."""

    def __init__(self, ephemerides: Iterable[Ephemeris]) -> None:
        usable = sorted(filter(_is_usable, ephemerides), key=lambda e: (e.satellite, _gps_time(e)))
        self.satellites = list(dict.fromkeys(each.satellite for each in usable))
        self._tables: dict[System, dict[str, Array]] = {}
        self._rows: dict[SatelliteId, list[int]] = {}
        for system in {satellite.system for satellite in self.satellites}:
            of_system = [each for each in usable if each.satellite.system is system]
            table = {
                name: np.array([e.values[name] for e in of_system]) for name in of_system[0].values
            }
            table["time"] = np.array(list(map(_gps_time, of_system)))
            table["is_tilted"] = np.array([_is_tilted(each.satellite) for each in of_system])
            self._tables[system] = table
            for row, each in enumerate(of_system):
                self._rows.setdefault(each.satellite, []).append(row)
        self._accuracies = {
            satellite: median(each.values.get("accuracy", 0) for each in issues)
            for satellite, issues in groupby(usable, lambda each: each.satellite)
        }
        self._issued = np.unique([-inf, inf, *map(_gps_time, usable)])

    def at(
        self, satellites: list[SatelliteId], times: Array, *, for_ranging: bool = False
    ) -> tuple[Array, Array]:
        """ECEF positions and clock offsets, by satellite and time; NaN where none is known.

        `times` are seconds of GPS time: one row for all the satellites, or a row for each.
        For ranging, a satellite must be healthy, and its ephemeris fresh.
        """
        times = np.broadcast_to(times, (len(satellites), times.shape[-1]))
        positions, clocks = np.full((*times.shape, 3), np.nan), np.full(times.shape, np.nan)
        for system, table in self._tables.items():
            rows = np.full(times.shape, -1)
            for at, satellite in enumerate(satellites):
                if satellite.system is system and satellite in self._rows:
                    rows[at] = self._nearest(satellite, times[at], for_ranging)
            known = rows >= 0
            if known.any():
                elements = {name: column[rows[known]] for name, column in table.items()}
                since = times[known] - elements["time"]
                positions[known], clocks[known] = propagate(system, elements, since)
        return positions, clocks

    def stated_accuracy(self, satellite: SatelliteId) -> float:
        """Of its ranges, in metres, as most of its ephemerides have it. Zero if they do not."""
        return self._accuracies.get(satellite, 0)

    def is_issued_near(self, times: Array) -> Array:
        """Whether some ephemeris is fresh enough for ranging at each of the times."""
        after = np.searchsorted(self._issued, times)
        ages = np.minimum(self._issued[after] - times, times - self._issued[after - 1])
        return np.asarray(ages <= 60 * _USUAL_RANGING_MINUTES[1])

    def _nearest(self, satellite: SatelliteId, times: Array, for_ranging: bool) -> Array:
        rows, table = np.array(self._rows[satellite]), self._tables[satellite.system]
        reach = _GLONASS_REACH_SECONDS if satellite.system is System.GLONASS else REACH_SECONDS
        first, last = -reach, reach
        if for_ranging:
            minutes = _RANGING_MINUTES.get(satellite.system, _USUAL_RANGING_MINUTES)
            first, last = 60 * minutes[0], 60 * minutes[1]
        middles = table["time"][rows] + (first + last) / 2
        nearest = rows[np.searchsorted((middles[1:] + middles[:-1]) / 2, times)]
        ages = times - table["time"][nearest]
        is_healthy = (table["health"][nearest] == 0) | (not for_ranging)
        return np.where((first <= ages) & (ages <= last) & is_healthy, nearest, -1)


def propagate(system: System, elements: Elements, since: Array) -> tuple[Array, Array]:
    """Positions and clock offsets, so many seconds after the clock's reference time."""
    clock = elements["af0"] + elements["af1"] * since
    if system is System.GLONASS:
        return _integrated(elements, since), clock
    positions, relativity = _keplerian(system, elements, since)
    return positions, clock + elements["af2"] * since**2 + relativity


def turned(positions: Array, angles: Array) -> Array:
    """In a frame that has turned so far about the pole."""
    x, y, cosine, sine = positions[..., 0], positions[..., 1], np.cos(angles), np.sin(angles)
    result = np.empty_like(positions, float)
    result[..., 0], result[..., 1] = x * cosine + y * sine, y * cosine - x * sine
    result[..., 2] = positions[..., 2]
    return result


def directions(station: Ecef, positions: Array) -> Array:
    """Unit vectors in east, north and up."""
    return unit((positions - np.array(station)) @ local_axes(station).T)


def elevations(towards: Array) -> Array:
    return np.asarray(
        np.degrees(np.arctan2(towards[..., 2], np.hypot(towards[..., 0], towards[..., 1])))
    )


def azimuths(towards: Array) -> Array:
    return np.asarray(np.degrees(np.arctan2(towards[..., 0], towards[..., 1])) % 360)


def _keplerian(system: System, elements: Elements, since_toc: Array) -> tuple[Array, Array]:
    gravity, rotation = CONSTANTS[system]
    e, toe, axis = elements["e"], elements["toe"], elements["sqrt_a"] ** 2
    half_week = WEEK_SECONDS / 2
    since = since_toc + (elements["toc"] - toe + half_week) % WEEK_SECONDS - half_week
    anomaly = mean = elements["m0"] + (np.sqrt(gravity / axis**3) + elements["delta_n"]) * since
    for _ in range(5):
        anomaly = anomaly - (anomaly - e * np.sin(anomaly) - mean) / (1 - e * np.cos(anomaly))
    true = np.arctan2(np.sqrt(1 - e**2) * np.sin(anomaly), np.cos(anomaly) - e)
    latitude = true + elements["omega"]
    sine, cosine = np.sin(2 * latitude), np.cos(2 * latitude)

    def harmonic(of: str) -> Array:
        return np.asarray(elements[f"c{of}s"] * sine + elements[f"c{of}c"] * cosine)

    latitude, radius = latitude + harmonic("u"), axis * (1 - e * np.cos(anomaly)) + harmonic("r")
    inclination = elements["i0"] + elements["i_dot"] * since + harmonic("i")
    in_plane = np.stack([radius * np.cos(latitude), radius * np.sin(latitude), 0 * radius], -1)
    node = elements["omega0"] + elements["omega_dot"] * since - rotation * toe
    inertial = turned(_tilted(in_plane, -inclination), -node)
    inertial = _tilted(inertial, _GEOSTATIONARY_TILT * elements["is_tilted"])
    relativity = -2 * np.sqrt(gravity * axis) * e * np.sin(anomaly) / SPEED_OF_LIGHT**2
    return turned(inertial, rotation * since), relativity


def _tilted(positions: Array, angles: Array) -> Array:
    """In a frame that has turned so far about the X axis."""
    return turned(positions[..., [1, 2, 0]], angles)[..., [2, 0, 1]]


def _integrated(elements: Elements, since: Array) -> Array:
    """GLONASS broadcasts a state, which Runge and Kutta's method carries on."""
    gravity, rotation = CONSTANTS[System.GLONASS]
    state = 1000 * np.array([elements[name] for name in ("x", "y", "z", "vx", "vy", "vz")])
    sun_and_moon = 1000 * np.array([elements[name] for name in ("ax", "ay", "az")])

    def rates(state: Array) -> Array:
        x, y, z, vx, vy, _ = state
        squared = x * x + y * y + z * z
        central = gravity / squared**1.5
        oblate = 1.5 * _GLONASS_J2 * central * SEMI_MAJOR_AXIS**2 / squared
        pull = -central - oblate * (1 - 5 * z * z / squared)
        forces = [
            (pull + rotation**2) * x + 2 * rotation * vy,
            (pull + rotation**2) * y - 2 * rotation * vx,
            (pull - 2 * oblate) * z,
        ]
        return np.concatenate([state[3:], forces + sun_and_moon])

    steps = max(1, ceil(np.abs(since).max() / _GLONASS_STEP_SECONDS))
    step = since / steps
    for _ in range(steps):
        first = rates(state)
        second = rates(state + first * step / 2)
        third = rates(state + second * step / 2)
        state = state + (first + 2 * second + 2 * third + rates(state + third * step)) * step / 6
    return np.asarray(np.moveaxis(state[:3], 0, -1))


def _gps_time(ephemeris: Ephemeris) -> float:
    if ephemeris.satellite.system is System.GLONASS:
        return ephemeris.time + leap_seconds_at(ephemeris.time)
    return ephemeris.time + BEIDOU_LAG_SECONDS * (ephemeris.satellite.system is System.BEIDOU)


def _is_tilted(satellite: SatelliteId) -> bool:
    return satellite.system is System.BEIDOU and is_beidou_geostationary(satellite.number)


def _is_usable(ephemeris: Ephemeris) -> bool:
    system, values = ephemeris.satellite.system, ephemeris.values
    if system is System.GLONASS:
        return 20_000 < hypot(*(values[axis] for axis in "xyz")) < 50_000
    return system in CONSTANTS and 4000 < values["sqrt_a"] < 7000 and 0 <= values["e"] < 0.5
