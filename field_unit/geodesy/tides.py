"""Where the Sun and the Moon are, and how far they raise the solid Earth.

The places are the Astronomical Almanac's short series, good to 0.3°. The tide is the second
degree's, with constant Love numbers. It reaches 0.4 m and is good to 2 cm, of which a line of
100 km feels a thirtieth.
"""

import numpy as np

from drivers.ellipsoid import SEMI_MAJOR_AXIS, Ecef
from drivers.observations.measurements import Array
from drivers.observations.times import DAY_SECONDS
from field_unit.geodesy.axes import lengths, unit
from field_unit.geodesy.orbits import turned

_J2000 = 7300.5 * DAY_SECONDS  # in GPS time, whose seconds from universal time do not matter here
_ASTRONOMICAL_UNIT = 1.495978707e11
_SUN_MASS, _MOON_MASS = 332_946.05, 0.0123000371  # in the Earth's
_LOVE, _SHIDA = 0.6078, 0.0847
# Each term's amplitude, phase and rate in a century, all in degrees.
_MOON_LONGITUDE = (
    (6.29, 135.0, 477_198.87), (-1.27, 259.3, -413_335.36), (0.66, 235.7, 890_534.22),
    (0.21, 269.9, 954_397.74), (-0.19, 357.5, 35_999.05), (-0.11, 186.5, 966_404.03),
)  # fmt: skip
_MOON_LATITUDE = (
    (5.13, 93.3, 483_202.02), (0.28, 228.2, 960_400.89), (-0.28, 318.3, 6003.15),
    (-0.17, 217.6, -407_332.21),
)  # fmt: skip
_MOON_PARALLAX = (
    (0.0518, 225.0, 477_198.87), (0.0095, 349.3, -413_335.36), (0.0078, 325.7, 890_534.22),
    (0.0028, 359.9, 954_397.74),
)  # fmt: skip


def sun(times: Array) -> Array:
    """In ECEF."""
    days = (times - _J2000) / DAY_SECONDS
    anomaly = np.radians(357.528 + 0.9856003 * days)
    longitude = 280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly)
    distance = _ASTRONOMICAL_UNIT * (1.00014 - 0.01671 * np.cos(anomaly))
    return _from_the_ecliptic(days, longitude, 0 * days, distance)


def moon(times: Array) -> Array:
    """In ECEF."""
    days = (times - _J2000) / DAY_SECONDS

    def series(terms: tuple[tuple[float, float, float], ...]) -> Array:
        amplitudes, phases, rates = np.array(terms).T
        return np.asarray(np.sin(np.radians(phases + np.outer(days / 36_525, rates))) @ amplitudes)

    longitude = 218.32 + 481_267.881 * days / 36_525 + series(_MOON_LONGITUDE)
    distance = SEMI_MAJOR_AXIS / np.sin(np.radians(0.9508 + series(_MOON_PARALLAX)))
    return _from_the_ecliptic(days, longitude, series(_MOON_LATITUDE), distance)


def earth_tide(place: Ecef, suns: Array, moons: Array) -> Array:
    """How far a mark is moved, in ECEF, with the two bodies at each of these places."""
    up = unit(np.array(place))

    def raised_by(bodies: Array, mass: float) -> Array:
        towards = unit(bodies)
        cosines = (towards @ up)[:, None]
        size = mass * SEMI_MAJOR_AXIS**4 / lengths(bodies)[:, None] ** 3
        upwards = _LOVE * (1.5 * cosines**2 - 0.5) * up
        return np.asarray(size * (upwards + 3 * _SHIDA * cosines * (towards - cosines * up)))

    return raised_by(suns, _SUN_MASS) + raised_by(moons, _MOON_MASS)


def _from_the_ecliptic(days: Array, longitude: Array, latitude: Array, distance: Array) -> Array:
    longitude, latitude, tilt = np.radians(longitude), np.radians(latitude), np.radians(23.437)
    x, y = np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude)
    z = np.sin(latitude)
    equatorial = [x, y * np.cos(tilt) - z * np.sin(tilt), y * np.sin(tilt) + z * np.cos(tilt)]
    sidereal_time = np.radians(280.46061837 + 360.98564736629 * days)
    return turned(np.stack(equatorial, axis=-1) * distance[:, None], sidereal_time)
