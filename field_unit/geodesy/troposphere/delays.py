"""The slant delay of each model, in metres, by the sines of the satellites' elevations."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from drivers.ellipsoid import Geodetic
from drivers.observations.measurements import Array
from field_unit.geodesy.troposphere import niell
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.geodesy.troposphere.weather import Weather

# Saastamoinen's tables: B in hPa by height, and δR in millimetres by zenith angle and height.
_CURVATURE = {
    0: 1.156, 500: 1.079, 1000: 1.006, 1500: 0.938, 2000: 0.874, 2500: 0.813, 3000: 0.757,
    4000: 0.654, 5000: 0.563,
}  # fmt: skip
_BENDING_HEIGHTS = 0, 500, 1000, 1500, 2000, 3000, 4000, 5000
_BENDING = {
    45: (0, 0, 0, 0, 0, 0, 0, 0),  # the table begins at 60°, and the term must not jump there
    60: (3, 3, 2, 2, 2, 2, 1, 1),
    66: (6, 6, 5, 5, 4, 3, 3, 2),
    70: (12, 11, 10, 9, 8, 6, 5, 4),
    73: (20, 18, 17, 15, 13, 11, 9, 7),
    75: (31, 28, 25, 23, 21, 17, 14, 11),
    76: (39, 35, 32, 29, 26, 21, 17, 14),
    77: (50, 45, 41, 37, 33, 27, 22, 18),
    78: (65, 59, 54, 49, 44, 36, 30, 24),
    78.5: (75, 68, 62, 56, 51, 42, 34, 28),
    79: (87, 79, 72, 65, 59, 49, 40, 33),
    79.5: (102, 93, 85, 77, 70, 58, 47, 39),
    79.75: (111, 101, 92, 83, 76, 63, 52, 43),
    80: (121, 110, 100, 91, 83, 68, 56, 47),
}
_SINE_OF_10_DEGREES = 0.17364  # where those tables end
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(5)  # exact up to the ninth degree


@dataclass(frozen=True, slots=True)
class Atmosphere:
    """A model of the troposphere, with the day and the weather that it is evaluated for."""

    model: TroposphereModel
    day_of_year: int
    measured: Weather | None = None  # at any height; None is the standard atmosphere

    def delays(self, place: Geodetic, sines: Array, other_end: Geodetic) -> Array:
        """Only Essen and Froome's model, which is differential, needs the line's other end."""
        air = self.weather(place)
        match self.model:
            case TroposphereModel.NONE:
                return np.zeros_like(sines)
            case TroposphereModel.NIELL:
                dry, wet = _zenith_delays(air)
                mapped = dry * niell.dry_mapping(place, self.day_of_year, sines)
                return mapped + wet * niell.wet_mapping(place, sines)
            case TroposphereModel.ESSEN_FROOME:
                top = max(air, self.weather(other_end), key=lambda each: each.height)
                layer = (_refractivity(air) + _refractivity(top)) / 2 * (top.height - air.height)
                return _saastamoinen(top, sines) + layer / sines
        return _FORMULAS[self.model](air, sines)

    def change_with_height(self, place: Geodetic, other_end: Geodetic) -> float:
        """Of the zenith delay, in a metre."""
        low, high = (self.delays(each, np.ones(1), other_end) for each in (place, place.raised(1)))
        return float(high[0] - low[0])

    def from_the_standard(self, one: Geodetic, other: Geodetic) -> float:
        """What the measured weather adds to the difference of two places' zenith delays."""
        added = [
            sum(_zenith_delays(self.weather(place)))
            - sum(_zenith_delays(Weather.standard(place.ellipsoidal_height)))
            for place in (one, other)
        ]
        return added[1] - added[0]

    def weather(self, place: Geodetic) -> Weather:
        height = place.ellipsoidal_height
        return self.measured.at(height) if self.measured else Weather.standard(height)


def _zenith_delays(air: Weather) -> tuple[float, float]:
    """Saastamoinen's, dry and wet."""
    return 0.002277 * air.pressure, 0.002277 * (1255 / air.kelvin + 0.05) * air.vapour_pressure


def _saastamoinen(air: Weather, sines: Array) -> Array:
    """Below 10° the terms for the curved path stay as they are there, since they soon diverge."""
    tabulated = np.maximum(sines, _SINE_OF_10_DEGREES)
    curvature = np.interp(air.height, list(_CURVATURE), list(_CURVATURE.values()))
    by_angle = [np.interp(air.height, _BENDING_HEIGHTS, row) for row in _BENDING.values()]
    bending = np.interp(np.degrees(np.arccos(tabulated)), list(_BENDING), by_angle) / 1000
    curved = sum(_zenith_delays(air)) - 0.002277 * curvature * (1 / tabulated**2 - 1)
    return np.asarray(curved / sines + bending)


def _hopfield(air: Weather, sines: Array) -> Array:
    """Goad and Goodman's form, in kilometres: a quartic profile, integrated along the path."""
    radius, cosines_squared = 6378 + air.height / 1000, 1 - sines**2

    def part(refractivity: float, top: float) -> Array:
        path = np.sqrt((radius + top) ** 2 - radius**2 * cosines_squared) - radius * sines
        along = np.multiply.outer((_NODES + 1) / 2, path)
        risen = along * sines + along**2 * cosines_squared / (2 * radius)
        mean = np.tensordot(_NODE_WEIGHTS / 2, (1 - risen / top) ** 4, 1)
        return np.asarray(1000 * refractivity * mean * path)

    dry = part(0.776e-4 * air.pressure / air.kelvin, 40.136 + 0.14872 * (air.kelvin - 273.16))
    return dry + part(0.373 * air.vapour_pressure / air.kelvin**2, 11)


def _simplified_hopfield(air: Weather, sines: Array) -> Array:
    squared = np.degrees(np.arcsin(sines)) ** 2
    dry = 1.552e-5 * air.pressure / air.kelvin * (148.72 * air.kelvin - 488.3552 - air.height)
    wet = 7.46512e-2 * air.vapour_pressure / air.kelvin**2 * (11_000 - air.height)
    dry_sines, wet_sines = (np.sin(np.radians(np.sqrt(squared + lift))) for lift in (6.25, 2.25))
    return np.asarray(dry / dry_sines + wet / wet_sines)


def _chao(air: Weather, sines: Array) -> Array:
    tangents = np.tan(np.arcsin(sines))
    vapour = air.humidity / 100 * 35.65 * 10 ** (7.617 - 2285 / air.kelvin)
    wet = 470 * vapour**1.23 / air.kelvin**2 + 10_230 * vapour**1.46 / air.kelvin**3
    return np.asarray(
        0.002276 * air.pressure / (sines + 0.00143 / (0.0445 + tangents))
        + wet / (sines + 0.00035 / (0.017 + tangents))
    )


def _refractivity(air: Weather) -> float:
    """Essen and Froome's n − 1."""
    vapour = air.vapour_pressure
    return (
        1e-6 * (77.64 * air.pressure - 12.96 * vapour + 371_780 * vapour / air.kelvin) / air.kelvin
    )


_FORMULAS: dict[TroposphereModel, Callable[[Weather, Array], Array]] = {
    TroposphereModel.SAASTAMOINEN: _saastamoinen,
    TroposphereModel.HOPFIELD: _hopfield,
    TroposphereModel.SIMPLIFIED_HOPFIELD: _simplified_hopfield,
    TroposphereModel.CHAO: _chao,
}
