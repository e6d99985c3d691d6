from datetime import UTC, datetime

import numpy as np
import pytest

from drivers.ellipsoid import Ecef, Geodetic
from field_unit.geodesy.axes import lengths, unit
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.geodesy.orbits import directions, elevations
from field_unit.geodesy.tides import earth_tide, moon, sun


def at(*moment):
    return np.array([GpsTime.from_utc(datetime(*moment, tzinfo=UTC)).seconds])


def test_the_moon_covers_the_sun_over_konya_in_the_eclipse_of_2006():
    time, konya = at(2006, 3, 29, 11, 0), Geodetic(37.87, 32.49, 1000).to_ecef()
    towards_sun, towards_moon = (unit(body(time) - konya)[0] for body in (sun, moon))
    assert np.degrees(np.arccos(towards_sun @ towards_moon)) < 0.3
    assert elevations(directions(konya, sun(time))) == pytest.approx(52, abs=1)
    assert lengths(moon(time)) == pytest.approx(360e6, rel=0.01)


def test_the_displacement_is_that_of_the_iers_test_case_but_for_the_small_terms():
    station = Ecef(4075578.385, 931852.890, 4801570.154)
    suns = np.array([[137859926952.015, 54228127881.435, 23509422341.696]])
    moons = np.array([[-179996231.920342, -312468450.131567, -169288918.592160]])
    assert earth_tide(station, suns, moons)[0] == pytest.approx([0.0770, 0.0630, 0.0552], abs=0.007)
