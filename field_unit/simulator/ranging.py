"""What a receiver measures of each signal: true ranges through a simple atmosphere."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from math import exp, sqrt
from random import Random
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Geodetic
from drivers.epoch import Satellite, System
from drivers.observations.signals import L1, SPEED_OF_LIGHT, Signal
from field_unit.geodesy.orbits import EARTH_ROTATION, directions, turned
from field_unit.simulator import sky

_IONOSPHERE = 2.0  # metres at the zenith
_CODE_NOISE, _PHASE_NOISE = 0.3, 0.001


class Measured(NamedTuple):
    """One signal at one epoch. Its code, phase and their rate are all in metres."""

    satellite: Satellite
    signal: Signal
    code: float
    phase: float
    rate: float
    wavelength: float
    locked_seconds: float


class _Path(NamedTuple):
    range: float  # with the satellite's clock in it
    rate: float
    sine: float  # of the elevation


class _Lock(NamedTuple):
    since: float
    ambiguity: int


class Ranging:
    """Measures the signals with these codes, and keeps each one's lock and ambiguity."""

    def __init__(self, codes: Mapping[System, Sequence[str]], random: Random) -> None:
        self._codes, self._random = codes, random
        self._locks: dict[tuple[int, Signal], _Lock] = {}

    def lose_lock(self) -> None:
        self._locks = {}

    def measure(
        self, time: float, antenna: Geodetic, seen: Sequence[Satellite], bands: int
    ) -> list[Measured]:
        held, self._locks, measured = self._locks, {}, []
        second, fraction = divmod(time % sky.STEP_SECONDS, 1)
        for satellite in (each for each in seen if each.system in self._codes):
            paths = _paths(satellite.system, time // sky.STEP_SECONDS * sky.STEP_SECONDS, antenna)
            path = _Path(*paths[satellite.number][int(second)])
            path = path._replace(range=path.range + path.rate * fraction)
            for code in self._codes[satellite.system][:bands]:
                key = satellite.number, Signal(satellite.system, code)
                self._locks[key] = held.get(key) or _Lock(time, self._random.randint(-99, 99))
                measured.append(self._measured(satellite, key[1], path, time, antenna))
        return measured

    def _measured(
        self, satellite: Satellite, signal: Signal, path: _Path, time: float, antenna: Geodetic
    ) -> Measured:
        lock, noise = self._locks[satellite.number, signal], self._random.gauss
        shift = signal.channel_spacing * sky.glonass_channel(satellite.number)
        frequency, height = (signal.frequency or L1) + shift, antenna.ellipsoidal_height
        troposphere = (2.3 * exp(-height / 8200) + 0.1 * exp(-height / 2500)) / max(path.sine, 0.05)
        ionosphere = _IONOSPHERE * (L1 / frequency) ** 2 / sqrt(1 - 0.9 * (1 - path.sine**2))
        delayed, wavelength = path.range + troposphere, SPEED_OF_LIGHT / frequency
        code = delayed + ionosphere + noise(0, _CODE_NOISE)
        phase = delayed - ionosphere + noise(0, _PHASE_NOISE) + lock.ambiguity * wavelength
        return Measured(satellite, signal, code, phase, path.rate, wavelength, time - lock.since)


@lru_cache(maxsize=16)
def _paths(system: System, start: float, antenna: Geodetic) -> dict[int, list[list[float]]]:
    """By satellite and second, for one step of the sky at once."""
    here, seconds = antenna.to_ecef(), np.arange(sky.STEP_SECONDS + 1.0)
    flight = np.full(1, 0.08)
    locate = sky.glonass_positions if system is System.GLONASS else partial(sky.positions, system)
    for _ in range(3):
        places, clocks = locate(start, seconds - flight)
        places = turned(places, EARTH_ROTATION * flight)
        flight = np.linalg.norm(places - np.array(here), axis=-1) / SPEED_OF_LIGHT
    ranges, sines = (flight - clocks) * SPEED_OF_LIGHT, directions(here, places)[..., 2]
    table = np.stack([ranges[:, :-1], np.diff(ranges), sines[:, :-1]], axis=-1)
    return dict(enumerate(table.tolist(), start=sky.CONSTELLATIONS[system].first_number))
