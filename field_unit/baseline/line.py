"""What the solver is given: two antennas' observations of the same satellites at the same times.

Arrays are by epoch, satellite and band, in that order, with NaN where nothing was observed.
"""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from math import dist

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import L1, SPEED_OF_LIGHT, SatelliteId, is_beidou_geostationary
from field_unit.geodesy.phase_centres import AntennaCalibration

_FIRST_OF_BEIDOU_3 = 19


class Antennas(Enum):
    """How well a line's two antennas are known."""

    ALIKE = auto()  # of one model, so that their errors cancel
    CALIBRATED = auto()
    UNKNOWN = auto()


@dataclass(frozen=True, slots=True)
class End:
    """One end of a line."""

    place: Ecef  # of the antenna's reference point; the rover's may be 100 m out
    antenna: AntennaCalibration
    lags: Array  # of each time tag behind its whole second
    codes: Array
    phases: Array  # in metres
    locks: Array  # a count that changes when the receiver says that it lost lock


@dataclass(frozen=True)
class Line:
    """Both ends over one stretch of time."""

    times: Array  # whole seconds of GPS time
    satellites: list[SatelliteId]
    frequencies: Array  # by satellite and band
    base: End
    rover: End
    antennas: Antennas

    @cached_property
    def length(self) -> float:
        return dist(self.base.place, self.rover.place)

    @cached_property
    def rise(self) -> float:
        return self.rover.place.to_geodetic()[2] - self.base.place.to_geodetic()[2]

    @cached_property
    def step(self) -> float:
        return float(np.median(np.diff(self.times)))

    @property
    def span(self) -> float:
        return float(self.times[-1] - self.times[0]) + self.step

    @cached_property
    def wavelengths(self) -> Array:
        return SPEED_OF_LIGHT / self.frequencies

    @cached_property
    def dispersions(self) -> Array:
        """The ionosphere's delay of each band, over its delay of L1."""
        return np.asarray((L1 / self.frequencies) ** 2)

    @cached_property
    def is_biased(self) -> Array:
        """Whether a satellite's signals are delayed differently in each make of receiver."""
        return np.array(list(map(_is_biased, self.satellites)))

    @cached_property
    def constellations(self) -> list[Array]:
        """The satellites of each, by their indexes."""
        names = list(map(constellation, self.satellites))
        return [np.flatnonzero([each == name for each in names]) for name in dict.fromkeys(names)]

    def ionosphere_in(self, phases: Array) -> Array:
        """The delay of L1 that the difference of the two bands' phases shows."""
        return np.asarray(-np.diff(phases)[..., 0] / np.diff(self.dispersions)[:, 0])

    def constellation_means(self, values: Array, weights: Array) -> Array:
        """For each epoch and satellite, the weighted mean of its constellation: their clock."""
        means, weighted = np.zeros_like(values), np.nan_to_num(values) * weights
        for members in self.constellations:
            total = np.maximum(weights[:, members].sum(axis=1, keepdims=True), 1e-12)
            means[:, members] = weighted[:, members].sum(axis=1, keepdims=True) / total
        return means


def constellation(satellite: SatelliteId) -> tuple[System, bool]:
    """BeiDou's two generations count apart: they send other signals, with other delays."""
    is_beidou = satellite.system is System.BEIDOU
    return satellite.system, is_beidou and satellite.number >= _FIRST_OF_BEIDOU_3


def _is_biased(satellite: SatelliteId) -> bool:
    """GLONASS's are, by their channels, and BeiDou's geostationary ones by half a cycle."""
    is_geostationary = satellite.system is System.BEIDOU and is_beidou_geostationary(
        satellite.number
    )
    return is_geostationary or satellite.system is System.GLONASS
