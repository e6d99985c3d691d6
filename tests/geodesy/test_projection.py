from math import dist

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import CRS, Transformer

from drivers.ellipsoid import Ecef, Geodetic
from drivers.errors import InputError
from field_unit.geodesy.datum import DatumShift
from field_unit.geodesy.projection import Grid, Projection
from field_unit.geodesy.zones import suggest_zone
from tests.wire import ecef

PUBLISHED = Ecef(4109443.546, 2740359.9611, 4023642.2787)
KONYA = Geodetic(37.95, 32.5, 1050)


def test_the_published_example():
    position = PUBLISHED.to_geodetic()
    assert position[:2] == pytest.approx((39.35517948, 33.69712224), abs=1e-8)
    assert position.ellipsoidal_height == pytest.approx(1195.7236, abs=1e-4)
    assert Projection("TM33").to_grid(position) == pytest.approx(
        (560086.405, 4358167.414), abs=5e-4
    )


@pytest.mark.parametrize(
    ("easting", "northing", "height", "chord"),
    [
        (457634.2323, 4201058.34, 1061.208, 9082.259),
        (458021.5624, 4207592.2942, 1130.6929, 2872.374),
        (452613.095, 4218905.889, 1767.4989, 9698.846),
    ],
)
def test_the_published_chords_of_the_konya_line(easting, northing, height, chord):
    tm33 = Projection("TM33")
    origin = tm33.to_geodetic(Grid(456583.3324, 4210077.0407), 1204.2221).to_ecef()
    target = tm33.to_geodetic(Grid(easting, northing), height).to_ecef()
    assert dist(origin, target) == pytest.approx(chord, abs=6e-4)


@given(st.floats(-90, 90), st.floats(-180, 180), st.floats(-1000, 10_000))
def test_ecef_agrees_with_proj_everywhere(latitude, longitude, height):
    ours = Geodetic(latitude, longitude, height).to_ecef()
    assert dist(ours, ecef((latitude, longitude, height))) < 1e-6
    assert dist(ours, ours.to_geodetic().to_ecef()) < 1e-5


@pytest.mark.parametrize("name", ["TM33", "tm33", "TUREF / TM33", "epsg:5255", "5255"])
def test_names_of_a_zone(name):
    assert Projection(name).definition == "EPSG:5255"


def test_custom_parameters_equal_the_epsg_system_and_survive_storing():
    custom = Projection(Projection("tm:lon0=33, k=0.9996, datum=wgs84").definition)
    assert custom.to_grid(KONYA) == pytest.approx(Projection("EPSG:32636").to_grid(KONYA), abs=1e-4)


@pytest.mark.parametrize(
    "name", ["TM34", "EPSG:4326", "EPSG:5250", "EPSG:999999", "", "tm:k=1", "tm:lon0=33,k=9996"]
)
def test_what_is_no_projection(name):
    with pytest.raises(InputError):
        Projection(name)


@pytest.mark.parametrize(
    ("code", "latitude", "longitude"),
    [(5255, 38, 33.5), (2263, 40.7, -73.9), (3006, 60, 15), (2193, -41, 174), (2048, -34, 19)],
    ids=["northing first", "feet", "Sweden", "south", "westing and southing"],
)
def test_the_easting_comes_first_in_any_system(code, latitude, longitude):
    crs, projection = CRS.from_epsg(code), Projection(f"EPSG:{code}")
    values = Transformer.from_crs(crs.geodetic_crs, crs).transform(latitude, longitude)
    along = dict(zip((axis.direction for axis in crs.axis_info), values, strict=True))
    grid = projection.to_grid(Geodetic(latitude, longitude, 0))
    expected = along.get("east", along.get("west")), along.get("north", along.get("south"))
    assert grid == pytest.approx(expected, abs=1e-4)
    assert projection.to_geodetic(grid) == pytest.approx((latitude, longitude, 0), abs=1e-9)
    assert projection.grid_problem(grid) is None


@pytest.mark.parametrize("name", ["ED50 TM33", "EPSG:23036", "EPSG:2100", "tm:lon0=33,datum=ED50"])
def test_another_datum_is_never_reached_silently(name):
    with pytest.raises(InputError, match="another datum"):
        Projection(name).to_grid(KONYA)


@pytest.mark.parametrize(
    ("code", "operation", "shift", "position"),
    [
        (2321, 1784, (-84.1, -101.8, -129.7, 0, 0, 0.468, 1.05), (37.95, 32.5)),
        (5513, 5239, (572.213, 85.334, 461.94, 4.9732, 1.529, 5.2484, 3.5378), (50.0, 15.0)),
    ],
    ids=["ED50 in Turkey", "Krovak"],
)
def test_a_stated_shift_does_what_epsg_means_by_it(code, operation, shift, position):
    crs = CRS.from_epsg(code)
    local = Transformer.from_pipeline(f"EPSG:{operation}").transform(*position, direction="INVERSE")
    northing, easting = Transformer.from_crs(crs.geodetic_crs, crs).transform(*local)
    projection = Projection(f"EPSG:{code}", DatumShift(*shift))
    grid = projection.to_grid(Geodetic(*position, 0))
    assert grid == pytest.approx((easting, northing), abs=0.005)
    assert projection.to_geodetic(grid)[:2] == pytest.approx(position, abs=2e-9)


@pytest.mark.parametrize(
    ("position", "zone"),
    [((41, 28.49), "TM27"), ((41, 28.5), "TM30"), ((39, 44.8), "TM45"), ((18, -70), "EPSG:32619")],
)
def test_the_suggested_zone(position, zone):
    assert suggest_zone(*position) == zone


def test_a_position_outside_the_zone_names_the_right_one():
    assert Projection("TM33").zone_warning(38, 34.49) is None
    assert "TM36 covers it" in str(Projection("TM33").zone_warning(38, 34.51))
