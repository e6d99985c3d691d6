"""Positions from code ranges that are steady enough to show whether an antenna was moved.

A plain single-point position strays by up to 20 m on a fixed station: low satellites, the
ionosphere, group delays and unhealthy satellites all pull it. So each range is weighted by its
likely error, and a position is kept only if its geometry and its residuals vouch for it.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import GLOBAL_SYSTEMS, System
from drivers.observations.measurements import Array
from drivers.observations.signals import SPEED_OF_LIGHT, SatelliteId, Signal
from field_unit.geodesy.orbits import EARTH_ROTATION, Orbits, turned
from field_unit.rinex.reading.observations import Batch, Table

_LOWEST_SINE = 0.17  # 10°
_TROPOSPHERE, _IONOSPHERE = 2.4, 2.5  # at the zenith
# Standard deviations in metres: of a code at the zenith; of orbits, clocks and group delays; and
# of what one band alone leaves of the ionosphere and of its group delay.
_NOISE, _ONE_BAND = 0.9, 1.2
_BROADCAST = {System.GPS: 1.0, System.GALILEO: 1.0, System.GLONASS: 4.0, System.BEIDOU: 6.0}
_WORST_SIGMA = 4.0  # of a position that is kept, in plan
_STEPS = 3  # enough from any start within some hundred kilometres


class Ranges(NamedTuple):
    """Code ranges by satellite and time, with NaN where there is none."""

    satellites: list[SatelliteId]
    times: Array
    metres: Array
    is_ionosphere_free: Array

    @classmethod
    def of_one_band(cls, time: float, ranges: Mapping[SatelliteId, float]) -> "Ranges":
        metres = np.array([*ranges.values()])[:, None]
        return cls([*ranges], np.array([time]), metres, np.zeros(metres.shape, bool))


def each_minute(batch: Batch) -> Ranges:
    _, epochs = np.unique(batch.times // 60, return_index=True)
    satellites, parts = list[SatelliteId](), [np.empty((2, 0, len(epochs)))]
    for system, table in batch.tables.items():
        is_sampled = np.isin(table.epochs, epochs)
        numbers, rows = np.unique(table.numbers[is_sampled], return_inverse=True)
        part = np.full((2, len(numbers), len(epochs)), np.nan)
        columns = np.searchsorted(epochs, table.epochs[is_sampled])
        part[:, rows, columns] = _best_ranges(system, table)[:, is_sampled]
        satellites += (SatelliteId(system, number) for number in numbers.tolist())
        parts.append(part)
    free, single = np.concatenate(parts, axis=1)
    is_free = ~np.isnan(free)
    return Ranges(satellites, batch.times[epochs], np.where(is_free, free, single), is_free)


def steady_positions(orbits: Orbits, ranges: Ranges, near: Ecef) -> list[Ecef]:
    """In order of time."""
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

    places = np.tile(near, (len(ranges.times), 1))
    for _ in range(_STEPS):
        flight = np.linalg.norm(positions - places[:, None], axis=-1) / SPEED_OF_LIGHT
        sight = turned(positions, EARTH_ROTATION * flight) - places[:, None]
        distances = np.linalg.norm(sight, axis=-1)
        towards, up = sight / distances[..., None], places / np.linalg.norm(places, axis=1)[:, None]
        sines = np.einsum("tsx,tx->ts", towards, up)
        sines[~(sines >= _LOWEST_SINE)] = np.nan
        slant = is_single / np.sqrt(0.1 + 0.9 * sines**2)  # through a shell 350 km up
        misfits = measured - distances - _TROPOSPHERE / sines - _IONOSPHERE * slant
        sigmas = np.sqrt((_NOISE / sines) ** 2 + broadcast**2 + (_ONE_BAND * slant) ** 2)
        sigmas[np.isnan(misfits)] = np.nan
        design = np.dstack([-towards, clock_terms]) / sigmas[..., None]
        shifts, covariances = _fit(np.nan_to_num(design), np.nan_to_num(misfits / sigmas))
        places += np.nan_to_num(shifts)
    in_plan = np.einsum("txx->t", covariances) - np.einsum("tx,txy,ty->t", up, covariances, up)
    return [Ecef(*place) for place in places[in_plan <= _WORST_SIGMA**2].tolist()]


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


def _best_ranges(system: System, table: Table) -> Array:
    """For each row, the ionosphere-free range and the upper band's, from each band's first code."""
    codes, frequencies = np.full((2, 2, len(table.values)), np.nan)
    for name, column in zip(table.types, table.values.T, strict=True):
        if name[0] in "CP" and name[1:] and (signal := Signal(system, name[1:])).frequency:
            band = int(signal.is_upper_band)
            is_first = np.isnan(codes[band])
            codes[band, is_first], frequencies[band, is_first] = column[is_first], signal.frequency
    (lower, upper), ratio = codes, (frequencies[1] / frequencies[0]) ** 2
    return np.array([(ratio * upper - lower) / (ratio - 1), upper])
