"""A position from one epoch of code ranges, to some metres: enough for a header or an elevation."""

from collections.abc import Mapping

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.observations.measurements import Array
from drivers.observations.signals import SPEED_OF_LIGHT, SatelliteId
from field_unit.geodesy.axes import lengths
from field_unit.geodesy.orbits import EARTH_ROTATION, Orbits, directions, turned

DRY_DELAY, USUAL_DELAY = 2.3, 5.0  # at the zenith: the troposphere, and with a usual ionosphere
_LARGEST_RESIDUAL = 100.0
_LOWEST_SINE, _FULL_WEIGHT_SINE = 0.03, 0.4
_NEAR, _SETTLED = 100_000, 100  # a step of 100 m leaves an error of a millimetre


def single_point(orbits: Orbits, time: float, ranges: Mapping[SatelliteId, float]) -> Ecef | None:
    """None unless more satellites than are needed agree."""
    return single_points(orbits, np.array([time]), list(ranges), np.array([[*ranges.values()]]))[0]


def single_points(
    orbits: Orbits,
    times: Array,
    satellites: list[SatelliteId],
    ranges: Array,
    zenith_delay: float = USUAL_DELAY,
) -> list[Ecef | None]:
    """Of one still antenna. `ranges` are by epoch and satellite, with NaN where there is none."""
    sent = times - np.nan_to_num(ranges.T) / SPEED_OF_LIGHT
    positions, clocks = orbits.at(satellites, sent, for_ranging=True)
    systems, places = np.array([each.system for each in satellites]), list[Ecef | None]()
    for at, measured in enumerate(ranges + clocks.T * SPEED_OF_LIGHT):
        known = ~np.isnan(measured)
        near = next(filter(None, places), None)
        places.append(
            _solved(positions[known, at], measured[known], systems[known], near, zenith_delay)
        )
    return places


def _solved(
    positions: Array, measured: Array, systems: Array, near: Ecef | None, zenith_delay: float
) -> Ecef | None:
    clock_terms = systems[:, None] == np.unique(systems)
    if len(measured) <= 3 + clock_terms.shape[1]:
        return None
    place, is_near, sines = np.array(near or np.zeros(3)), bool(near), np.ones(len(measured))
    for _ in range(10):
        flights = lengths(positions - place) / SPEED_OF_LIGHT
        sight = turned(positions, EARTH_ROTATION * flights) - place
        distances = lengths(sight)
        if is_near:
            sines = np.maximum(directions(Ecef(*place), positions)[:, 2], _LOWEST_SINE)
        # A code from the horizon can be a hundred metres out.
        weights = np.minimum(sines / _FULL_WEIGHT_SINE, 1) ** 2
        design = np.hstack([-sight / distances[:, None], clock_terms]) * weights[:, None]
        misfit = (measured - distances - zenith_delay / np.maximum(sines, 0.15)) * weights
        solution = np.linalg.lstsq(design, misfit, rcond=None)[0]
        place += solution[:3]
        step = np.abs(solution[:3]).max()
        if is_near and step < _SETTLED:
            break
        is_near = step < _NEAR
    agrees = np.abs(misfit - design @ solution).max() < _LARGEST_RESIDUAL
    return Ecef(*map(float, place)) if agrees else None
