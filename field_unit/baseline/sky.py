"""Where each satellite was as it sent its signals, by the best orbits that there are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.geodesy.axes import lengths, unit
from field_unit.geodesy.orbits import CONSTANTS, EARTH_ROTATION, Orbits
from field_unit.geodesy.precise_orbits import PreciseOrbits
from field_unit.geodesy.tides import sun

# Signals are under way for about this long. Both are exact in binary, as GPS time needs.
_LATEST, _EARLIEST = 1 / 16, 1 / 8
# Across the line of sight, which is the part of an orbit's error that a baseline feels.
_BROADCAST_ERRORS = {System.GALILEO: 0.3, System.GLONASS: 2.0}
_BEST_STATED = 2.0  # which goes with an error of a metre
_PRECISE_ERROR = 0.03


class Sky(NamedTuple):
    """The satellites at each epoch, by epoch and satellite; NaN where there is no orbit."""

    positions: Array
    velocities: Array
    clocks: Array
    errors: Array  # of the positions

    def when_sent(self, lags: Array, flights: Array) -> Array:
        """`flights` are the codes in seconds. The receiver's clock is in both, and cancels."""
        later = lags[:, None] - flights - self.clocks + _LATEST
        # The velocities are those midway between the two times.
        later, early = later[..., None], _EARLIEST - _LATEST
        curve = self._accelerations() * later * (later + early) / 2
        return np.asarray(self.positions + self.velocities * later + curve)

    def _accelerations(self) -> Array:
        """In the turning frame. They count where the ends' time tags are far apart."""
        gravity = (
            -CONSTANTS[System.GPS][0] * self.positions / lengths(self.positions)[..., None] ** 3
        )
        outwards = EARTH_ROTATION**2 * self.positions * [1, 1, 0]
        sideways = 2 * EARTH_ROTATION * self.velocities[..., [1, 0, 2]] * [1, -1, 0]
        return np.asarray(gravity + outwards + sideways)


@dataclass(frozen=True, slots=True)
class OrbitSource:
    """Precise orbits where there are any, and broadcast ones for the systems that those lack."""

    broadcast: Orbits
    precise: PreciseOrbits | None = None
    # From each centre of mass to its antenna, along the satellite's own y, x and z.
    antenna_offsets: Mapping[SatelliteId, Array] = field(default_factory=dict)
    is_precise_only: bool = False

    def sky(self, satellites: list[SatelliteId], times: Array) -> Sky:
        """Both ends share one orbit, even where an ephemeris changes between their epochs."""
        both = np.concatenate([times - _LATEST, times - _EARLIEST])
        positions, clocks, errors = (each.swapaxes(0, 1) for each in self._at(satellites, both))
        late, early = np.split(positions, 2)
        velocities = (late - early) / (_EARLIEST - _LATEST)
        return Sky(late, velocities, clocks[: len(times)], errors[: len(times)])

    def _at(self, satellites: list[SatelliteId], times: Array) -> tuple[Array, Array, Array]:
        positions, clocks = self.broadcast.at(satellites, times, for_ranging=True)
        errors = np.outer(list(map(self._broadcast_error, satellites)), np.ones(len(times)))
        if self.precise is None:
            return positions, clocks, errors
        centres, precise_clocks = self.precise.at(satellites, times)
        # One satellite is missing from precise orbits for a reason, such as a manoeuvre.
        systems = np.array([each.system for each in satellites])
        is_precise = (systems[:, None] == systems) @ ~np.isnan(centres[..., 0])
        is_precise |= self.is_precise_only
        return (
            np.where(is_precise[..., None], self._antennas(satellites, centres, times), positions),
            np.where(np.isnan(clocks), precise_clocks, clocks),
            np.where(is_precise, _PRECISE_ERROR, errors),
        )

    def _broadcast_error(self, satellite: SatelliteId) -> float:
        """GPS's orbits have improved over the years, and so has the accuracy that they state."""
        stated = self.broadcast.stated_accuracy(satellite)
        return _BROADCAST_ERRORS.get(satellite.system) or max(stated, _BEST_STATED) / _BEST_STATED

    def _antennas(self, satellites: list[SatelliteId], centres: Array, times: Array) -> Array:
        """A satellite points its z at the Earth, and turns its x towards the Sun."""
        if not self.antenna_offsets:
            return centres
        offsets = np.array([self.antenna_offsets.get(each, np.zeros(3)) for each in satellites])
        z = -unit(centres)
        y = unit(np.cross(z, sun(times) - centres))
        return np.asarray(centres + np.einsum("astx,sa->stx", [y, np.cross(y, z), z], offsets))
