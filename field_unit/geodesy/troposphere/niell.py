"""Niell's mapping functions (1996): how many times longer than the zenith's a slant path is."""

from math import cos, pi

import numpy as np

from drivers.ellipsoid import Geodetic
from drivers.observations.measurements import Array

_LATITUDES = 15, 30, 45, 60, 75
# The three terms of a continued fraction, at each of those latitudes.
_DRY = (
    (1.2769934e-3, 1.2683230e-3, 1.2465397e-3, 1.2196049e-3, 1.2045996e-3),
    (2.9153695e-3, 2.9152299e-3, 2.9288445e-3, 2.9022565e-3, 2.9024912e-3),
    (62.610505e-3, 62.837393e-3, 63.721774e-3, 63.824265e-3, 64.258455e-3),
)
_DRY_YEARLY_SWING = (
    (0, 1.2709626e-5, 2.6523662e-5, 3.4000452e-5, 4.1202191e-5),
    (0, 2.1414979e-5, 3.0160779e-5, 7.2562722e-5, 11.723375e-5),
    (0, 9.0128400e-5, 4.3497037e-5, 84.795348e-5, 170.37206e-5),
)
_WET = (
    (5.8021897e-4, 5.6794847e-4, 5.8118019e-4, 5.9727542e-4, 6.1641693e-4),
    (1.4275268e-3, 1.5138625e-3, 1.4572752e-3, 1.5007428e-3, 1.7599082e-3),
    (4.3472961e-2, 4.6729510e-2, 4.3908931e-2, 4.4626982e-2, 5.4736038e-2),
)
_PER_KILOMETRE_OF_HEIGHT = np.array([2.53e-5, 5.49e-3, 1.14e-3])
_MIDWINTER = 28  # the day of the year, in the north


def dry_mapping(place: Geodetic, day_of_year: int, sines: Array) -> Array:
    winter = cos(2 * pi * (day_of_year - _MIDWINTER) / 365.25) * (1 if place.latitude >= 0 else -1)
    terms = _at(place, _DRY) - winter * _at(place, _DRY_YEARLY_SWING)
    of_height = 1 / sines - _fraction(_PER_KILOMETRE_OF_HEIGHT, sines)
    return _fraction(terms, sines) + of_height * place.ellipsoidal_height / 1000


def wet_mapping(place: Geodetic, sines: Array) -> Array:
    return _fraction(_at(place, _WET), sines)


def _at(place: Geodetic, table: tuple[tuple[float, ...], ...]) -> Array:
    return np.array([np.interp(abs(place.latitude), _LATITUDES, row) for row in table])


def _fraction(terms: Array, sines: Array) -> Array:
    a, b, c = terms.tolist()
    return np.asarray((1 + a / (1 + b / (1 + c))) / (sines + a / (sines + b / (sines + c))))
