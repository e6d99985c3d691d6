"""Positions from code ranges alone, to some metres.

Low satellites, the ionosphere, group delays and unhealthy satellites can pull such a position by
20 m. So each range is weighted by its likely error, and a position is kept only if its geometry
and its residuals vouch for it.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import SEMI_MAJOR_AXIS, Ecef
from drivers.epoch import GLOBAL_SYSTEMS, System
from drivers.observations.measurements import Array
from drivers.observations.signals import SPEED_OF_LIGHT, SatelliteId
from field_unit.geodesy.axes import lengths, unit
from field_unit.geodesy.local import middle
from field_unit.geodesy.orbits import EARTH_ROTATION, Orbits, turned

_LOWEST_SINE = 0.17  # 10°
_TROPOSPHERE, _IONOSPHERE = 2.4, 2.5  # at the zenith
# Standard deviations in metres: of a code at the zenith; of orbits, clocks and group delays; and
# of what one band alone leaves of the ionosphere and of its group delay.
_NOISE, _ONE_BAND = 0.9, 1.2
_BROADCAST = {System.GPS: 1.0, System.GALILEO: 1.0, System.GLONASS: 4.0, System.BEIDOU: 6.0}
# In plan: of a position that can show a movement, and of one that will do for a header.
_STEADY_SIGMA, _ROUGH_SIGMA = 4.0, 50.0
_BLIND_STEPS, _STEPS = 2, 4  # the first begin too far away to tell an elevation


class Ranges(NamedTuple):
    """Code ranges by satellite and time, with NaN where there is none."""

    satellites: list[SatelliteId]
    times: Array
    metres: Array
    is_ionosphere_free: Array

    @classmethod
    def of_one_band(cls, time: float, ranges: Mapping[SatelliteId, float]) -> "Ranges":
        metres = np.array([*ranges.values()], float)[:, None]
        return cls([*ranges], np.array([time]), metres, np.zeros(metres.shape, bool))


def rough_position(orbits: Orbits, ranges: Ranges) -> Ecef | None:
    """The middle of those of all the times."""
    places = _positions(orbits, ranges, _ROUGH_SIGMA)
    return middle(places) if places else None


def steady_positions(orbits: Orbits, ranges: Ranges) -> list[Ecef]:
    """In order of time."""
    return _positions(orbits, ranges, _STEADY_SIGMA)


def _positions(orbits: Orbits, ranges: Ranges, worst_sigma: float) -> list[Ecef]:
    if not ranges.satellites:
        return []
    sent = ranges.times - np.nan_to_num(ranges.metres) / SPEED_OF_LIGHT
    positions, clocks = orbits.at(ranges.satellites, sent, for_ranging=True)
    systems = [each.system for each in ranges.satellites]
    broadcast = np.array([_BROADCAST.get(each, np.nan) for each in systems])
    # From here on, by time and satellite.
    positions, is_single = positions.swapaxes(0, 1), ~ranges.is_ionosphere_free.T
    measured = (ranges.metres + clocks * SPEED_OF_LIGHT).T
    # A receiver delays each system, and each combination of its bands, differently.
    of_system = np.array([[each is system for system in GLOBAL_SYSTEMS] for each in systems])
    clock_terms = np.dstack([of_system & kind[..., None] for kind in (is_single, ~is_single)])

    overhead = np.where(np.isnan(measured)[..., None], 0, positions).sum(axis=1)
    places = SEMI_MAJOR_AXIS * unit(overhead + 1)  # never the Earth's centre, which has no up
    for step in range(_STEPS):
        flight = lengths(positions - places[:, None]) / SPEED_OF_LIGHT
        sight = turned(positions, EARTH_ROTATION * flight) - places[:, None]
        distances = lengths(sight)
        towards, up = sight / distances[..., None], unit(places)
        sines = np.einsum("tsx,tx->ts", towards, up)
        sines[~(sines >= _LOWEST_SINE)] = _LOWEST_SINE if step < _BLIND_STEPS else np.nan
        slant = is_single / np.sqrt(0.1 + 0.9 * sines**2)  # through a shell 350 km up
        misfits = measured - distances - _TROPOSPHERE / sines - _IONOSPHERE * slant
        sigmas = np.sqrt((_NOISE / sines) ** 2 + broadcast**2 + (_ONE_BAND * slant) ** 2)
        sigmas[np.isnan(misfits)] = np.nan
        design = np.dstack([-towards, clock_terms]) / sigmas[..., None]
        shifts, covariances = _fit(np.nan_to_num(design), np.nan_to_num(misfits / sigmas))
        places += np.nan_to_num(shifts)
    in_plan = np.einsum("txx->t", covariances) - np.einsum("tx,txy,ty->t", up, covariances, up)
    return [Ecef(*place) for place in places[in_plan <= worst_sigma**2].tolist()]


def _fit(design: Array, misfits: Array) -> tuple[Array, Array]:
    """Each time's shift, and its covariance as its residuals widen it; NaN with no redundancy."""
    is_present = design != 0
    freedom = is_present.any(axis=2).sum(axis=1) - is_present.any(axis=1).sum(axis=1)
    cofactors = np.linalg.pinv(design.swapaxes(1, 2) @ design, hermitian=True)
    unknowns = np.einsum("tuv,tsv,ts->tu", cofactors, design, misfits, optimize=True)
    residuals = misfits - np.einsum("tsu,tu->ts", design, unknowns)
    variances = np.maximum((residuals**2).sum(axis=1) / freedom.clip(1), 1)
    unknowns[freedom < 1], variances[freedom < 1] = np.nan, np.nan
    return unknowns[:, :3], cofactors[:, :3, :3] * variances[:, None, None]
