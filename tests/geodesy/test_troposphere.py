import csv
from pathlib import Path

import numpy as np
import pytest

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from field_unit.geodesy.troposphere import niell
from field_unit.geodesy.troposphere.delays import Atmosphere
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.geodesy.troposphere.weather import Weather

COLUMNS = {
    "saastamoinen": "saastamoinen_m",
    "hopfield": "mod_hopfield_m",
    "simplified-hopfield": "simpl_hopfield_m",
    "chao": "chao_m",
}


def delay(model, height, elevation=90, other_height=None, weather=None):
    place, other = (Geodetic(38, 32, each) for each in (height, other_height or height))
    atmosphere = Atmosphere(TroposphereModel(model), 100, weather)
    return atmosphere.delays(place, np.sin(np.radians([elevation])), other)[0]


@pytest.mark.parametrize("model", COLUMNS)
def test_each_model_gives_the_worked_table(model):
    with Path(__file__).with_name("examples").joinpath("troposphere.csv").open() as file:
        rows = list(csv.DictReader(file))
    found = [delay(model, float(row["h_m"]), float(row["elev_deg"])) for row in rows]
    assert found == pytest.approx([float(row[COLUMNS[model]]) for row in rows], abs=1e-4)


@pytest.mark.parametrize(
    ("place", "day", "elevation", "dry", "wet"),
    [
        (Geodetic(38, 0, 1000), 28, 10, 5.55706, 5.65823),
        (Geodetic(38, 0, 1000), 210, 10, 5.55088, 5.65823),
        (Geodetic(52, 0, 0), 1, 5, 10.16254, 10.74303),
        (Geodetic(-33, 0, 2500), 100, 15, 3.80219, 3.83386),
        (Geodetic(7, 0, 100), 300, 30, 1.99249, 1.99655),
    ],
)
def test_niells_functions_equal_rtklibs(place, day, elevation, dry, wet):
    sines = np.sin(np.radians([elevation]))
    assert niell.dry_mapping(place, day, sines) == pytest.approx(dry, abs=2e-5)
    assert niell.wet_mapping(place, sines) == pytest.approx(wet, abs=2e-5)


def test_essen_and_froome_add_the_layer_between_the_ends_to_the_lower():
    upper, lower = delay("essen-froome", 1500, 30, 1000), delay("essen-froome", 1000, 30, 1500)
    assert upper == delay("saastamoinen", 1500, 30)
    assert lower - upper == pytest.approx((261.6e-6 + 243.3e-6) / 2 * 500 / 0.5, abs=0.0002)
    assert delay("none", 1000, 30) == 0


@pytest.mark.parametrize("model", sorted(set(TroposphereModel) - {"none", "simplified-hopfield"}))
def test_one_reading_is_reduced_to_each_height(model):
    reading = Weather.measured(11.5, 899.2, 26.4, 1000)  # the standard atmosphere's

    def across_the_rise(weather):
        return delay(model, 200, 90, 1800, weather) - delay(model, 1800, 90, 200, weather)

    assert across_the_rise(None) == pytest.approx(0.46, abs=0.04)
    assert across_the_rise(reading) == pytest.approx(across_the_rise(None), abs=0.004)


@pytest.mark.parametrize(
    ("reading", "words"),
    [
        ((18, 1013, 40), "reduced to sea level"),
        ((900, 18, 40), "in that order"),
        ((18, 26.5, 40), "hPa is implausible"),
        ((18, 900, 140), "implausible"),
    ],
)
def test_weather_that_cannot_be_at_that_height_is_refused(reading, words):
    with pytest.raises(InputError, match=words):
        Weather.measured(*reading, 1020)
