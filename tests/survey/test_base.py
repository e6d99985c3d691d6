from datetime import timedelta

import pytest
from pyproj import Transformer

from drivers.ellipsoid import Ecef, Geodetic
from drivers.epoch import Epoch, Fix, Position, Precision
from drivers.errors import InputError
from drivers.reference import BaseOrigin
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.survey.base import BaseCheck, BasePlan, gross_difference
from tests.wire import KONYA, NOON, ecef, moved


def in_zone_36():
    """Grid coordinates of TM33, read as if they were of TM36."""
    grid = Transformer.from_crs("EPSG:5252", "EPSG:5255").transform(*KONYA[:2])
    return (*Transformer.from_crs("EPSG:5256", "EPSG:5252").transform(*grid), KONYA[2])


def swapped_axes():
    x, y, z = ecef(KONYA)
    return Ecef(y, x, z).to_geodetic()


@pytest.mark.parametrize(
    ("entered", "cause"),
    [
        ((32.5, 37.95, 1052), "latitude and longitude look swapped"),
        (swapped_axes(), "X and Y look swapped"),
        (in_zone_36(), "the zone looks wrong, and here is in TM33"),
        (moved(KONYA, up=-36), "36 m too low; an orthometric height"),
        (moved(KONYA, up=500), "must be ellipsoidal"),
        (moved(KONYA, north=180, east=30), "ED50"),
        (moved(KONYA, east=10.1), "each digit"),
    ],
)
def test_a_gross_difference_names_its_likely_cause(entered, cause):
    assert cause in str(gross_difference(Geodetic(*entered), Geodetic(*KONYA)))


def test_an_uncorrected_receivers_own_error_is_no_difference():
    assert gross_difference(Geodetic(*moved(KONYA, east=9.9, up=11.9)), Geodetic(*KONYA)) is None


def survey(places, fix=Fix.SINGLE, step=1.0):
    check = BaseCheck(BasePlan(BaseOrigin.SURVEY_IN, AntennaSetup(2), survey_seconds=12))
    for index, place in enumerate(places):
        time = NOON + timedelta(seconds=index * step)
        if plan := check.add(Epoch(time, fix, Position(*place, 0, 0), Precision(1, 2))):
            return plan
    return None


def test_a_survey_in_is_the_mean_less_the_antenna_height():
    plan = survey([moved(KONYA, east=side) for side in (1, -1) * 6])
    assert ecef(plan.mark) == pytest.approx(ecef(moved(KONYA, up=-2)), abs=1e-4)
    assert plan.phase_centre == pytest.approx(ecef(KONYA), abs=1e-4)


def test_a_survey_in_counts_seconds_of_the_receivers_own_solution():
    assert survey([KONYA] * 100, step=0.1) is None
    assert survey([KONYA] * 100, Fix.BASE) is None  # which only repeats what it was told


def test_an_antenna_that_is_carried_away_spoils_a_survey_in():
    with pytest.raises(InputError, match="antenna moved"):
        survey([moved(KONYA, east=2 * second) for second in range(12)])
