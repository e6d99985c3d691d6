"""Files that were once read wrongly, each standing for a kind, and others of those kinds."""

from pathlib import Path

import pytest
from pyproj import Transformer

from drivers.errors import InputError
from field_unit.exchange.columns import parse_columns
from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.heights import Surface
from field_unit.exchange.reading import read_file
from field_unit.geodesy.datum import DatumShift
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.projection import Projection

CASES = Path(__file__).with_name("point_cases")
TM33 = JobCrs(Projection("TM33"))
Y, X, H, ELLIPSOIDAL = 458436.833, 4196369.751, 1012.495, 1048.261
ROW = f"1;{Y};{X};{H}\n"
LONGITUDE, LATITUDE = Transformer.from_crs(5255, 5252, always_xy=True).transform(Y, X)


@pytest.fixture
def read(tmp_path):
    """A case by its name, or else a file's text."""

    def placed(given, crs=TM33, name="points.txt", columns=None, file_crs=None, **options):
        path = CASES / given
        if "\n" in given:
            (path := tmp_path / name).write_text(given)
        options = ReadOptions(crs=file_crs, columns=columns and parse_columns(columns), **options)
        return read_file(path, options).placed(crs, options)

    return placed


def rows(placed):
    points = placed.incoming.points
    return [(p.name, *p.coordinates.grid, *p.coordinates.heights, p.code) for p in points]


def said(placed):
    return " ".join(map(str, placed.warnings))


@pytest.mark.parametrize(
    ("given", "count", "first"),
    [
        ("no_height.NCN", 5, ("1", 458436.83, 4196369.75, None, None, "")),
        ("two_to_a_row.txt", 4, ("1", 458436.83, 4196369.75, None, None, "")),
        ("boxed_table.CKS", 5, ("1", 458436.83, 4196369.75, None, None, "")),
        ("emlid_no_geoid.csv", 2, ("1", Y, X, ELLIPSOIDAL, None, "bina")),
        ("undulation.csv", 1, ("1", Y, X, ELLIPSOIDAL, H, "")),
        ("datum_in_heading.csv", 1, ("1", Y, X, None, H, "")),
        ("grid_northing.csv", 1, ("1", Y, X, None, H, "bina")),
        ("empty_code.dat", 2, ("1", Y, X, None, H, "")),
        ("ortho_height.csv", 1, ("1", Y, X, None, H, "bina")),
        ("row_number.csv", 1, ("P.101", Y, X, None, H, "")),
        (f"1 {Y} {X} {H} 2 {Y + 1} {X} 1013.5\n3 {Y + 2} {X} 1014\n", 3, ("1", Y, X, None, H, "")),
        (f"No;Y;X;Z;No;Y;X;Z\n1;{Y};{X};{H};2;{Y + 1};{X};1013\n", 2, ("1", Y, X, None, H, "")),
        (f"1 {Y} {X}\n2 {Y + 1} {X} 3 {Y + 2} {X}\n", 3, ("1", Y, X, None, None, "")),
        (f"No;Y;X;Z;Elipsoit\n{ROW}", 1, ("1", Y, X, None, H, "")),
        (f"1 {Y} {X} {H} bina\n2 {Y} {X + 1} 1013\n", 2, ("1", Y, X, None, H, "bina")),
        (f"No;Point Easting;Point Northing;Nokta Kotu\n{ROW}", 1, ("1", Y, X, None, H, "")),
        (f"No;Y;X;Alt Kot\n{ROW}", 1, ("1", Y, X, None, None, "")),
        (f"1,çit,{Y},{X},{H}\n", 1, ("1", Y, X, None, H, "çit")),
        (f"1 {Y} {X} çit\n", 1, ("1", Y, X, None, None, "çit")),
        (f"{Y} {X} {H}\n", 1, ("", Y, X, None, H, "")),
        (f"4960011 {Y} {X}\n", 1, ("4960011", Y, X, None, None, "")),
        (f"Pt,N,E,Ell. Hgt\n1,{X},{Y},{ELLIPSOIDAL}\n", 1, ("1", Y, X, ELLIPSOIDAL, None, "")),
        (f"Köşe No  Y (TM33)  X (TM33)\n1 {Y} {X}\n", 1, ("1", Y, X, None, None, "")),
        (f"No;Y (mm);X (mm);Z (m)\n1;458436833;4196369751;{H}\n", 1, ("1", Y, X, None, H, "")),
        (f"No Y X Z\n---- ---- ----\n1 {Y} {X} {H}\nÖlçen: Ali\n", 1, ("1", Y, X, None, H, "")),
    ],
)
def test_a_list_is_read(read, given, count, first):
    found = rows(read(given))
    assert len(found) == count
    assert found[0] == pytest.approx(first, abs=1e-6)


@pytest.mark.parametrize(
    ("given", "problem"),
    [
        ("two_heights.txt", "1048.261 and 1012.495 may both be heights.*--columns"),
        (f"1 {Y} {X} {H} {Y + 9} {X + 180}\n", "--columns"),
        (f"1 {Y} {X} 1048 1012\n2 {Y} {X + 1} 1048.3 1012.5\n", "1048.3 and 1012.5 may both"),
        (f"1 {Y} {X} {H} bina\n2 {Y} {X + 1} 12\n", "line 2: 12 may not be the whole Z"),
        ("empty_z.txt", "line 2: 12 may not be the whole Z"),
        ("first_row_cut.txt", "line 1: it lacks Y or X"),
        (f"1;4584\n2;{Y};{X}\n", "line 1: it lacks Y or X"),
        (f"No Y X h H\n1 {Y} {X} {H}\n", "line 2: it has fewer heights"),
        ("title_ellipsoidal.csv", "--z ellipsoidal"),
        (f"{ROW}Not: kotlar elipsoidaldir\n", "--z ellipsoidal"),
        (f"{ROW}P9;;;\n", "line 2: it lacks Y or X"),
        ("title_other_zone.csv", "is in ITRF96 TM30.*--crs TM30"),
        ("emlid_other_zone.csv", "is in TUREF / TM30.*--crs TM30"),
        ("title_ed50.csv", "is in ED50 TM33.*calibrate"),
        (f"No;Y (ED-50);X (ED-50);Z\n{ROW}", "is in ED-50"),
        (f"{ROW}# European Datum 1950\n", "calibrate"),
        (f"ED50'den ITRF96'ya dönüşüm\n{ROW}", "is in ED50"),
        (f"Dilim Orta Meridyeni: 36\n{ROW}", "--crs TM36"),
        (f"WGS84 UTM Zone 36N\n{ROW}", "--crs EPSG:32636"),
        (f"ITRF96 6° DOM 33\n{ROW}", "--crs EPSG:32636"),
        (f"EPSG:5254\n{ROW}", "--crs TM30"),
        (f"No;Y;X;DOM\n1;{Y};{X};30\n", "--crs TM30"),
        (
            f"No;Y;X;Enlem;Boylam\n1;{Y};{X};{LATITUDE};{LONGITUDE - 3}\n",
            "own latitude.*--crs TM30",
        ),
        ("No;Enlem;Boylam;Z\n1;37.8988;32.5274;1048.2\n", "--z ellipsoidal"),
        ("No;Enlem;Boylam\n1;32.5274;37.8988\n", "order of latitude and longitude"),
        ("No;Enlem;Boylam\n1;37°63'56.9\";32°31'38.6\"\n", "not a latitude"),
        ("ED50 coğrafi\nNo;Enlem;Boylam\n1;37.8988;32.5274\n", "is in ED50"),
    ],
)
def test_a_list_is_refused(read, given, problem):
    with pytest.raises(InputError, match=problem):
        read(given)


@pytest.mark.parametrize(
    "title",
    ["ITRF96 3° DOM 33", "TUREF / TM33", "UTM 3 ITRF 2005.0", "Belediye 36/3 parsel", "4326"],
)
def test_a_title_that_names_the_jobs_system_or_none_is_no_hindrance(read, title):
    assert rows(read(f"{title}\n{ROW}")) == [("1", Y, X, None, H, "")]


def test_the_user_says_which_height_is_which(read):
    both = [("1", Y, X, ELLIPSOIDAL, H, "")]
    assert rows(read("two_heights.txt", columns="name,Y,X,h,H")) == both
    assert rows(read("two_heights.txt", z=Surface.ELLIPSOIDAL)) == both
    assert rows(read("two_heights.txt", columns="name,Y,X,-,H"))[0][3:] == (None, H, "")
    assert rows(read("title_ellipsoidal.csv", z=Surface.ELLIPSOIDAL))[0][3:5] == (ELLIPSOIDAL, None)


def test_an_assumed_surface_is_said_and_a_stated_one_is_not(read):
    assert "taken as the orthometric" in said(read(ROW))
    assert not read(f"Ortometrik kotlar\n{ROW}").warnings
    assert not read(ROW, z=Surface.ORTHOMETRIC).warnings


def test_a_zero_is_a_height_only_by_the_sea(read):
    inland, coast = (read(f"1 {Y} {X} {z}\n2 {Y} {X + 1} 0.000\n") for z in (H, 0.35))
    assert (rows(inland)[1][4], rows(coast)[1][4]) == (None, 0)
    assert "taken as no height" in said(inland)


def test_a_header_on_each_page_loses_no_small_coordinates(read):
    pages = "No;Y;X\n1;100.5;200.5\nNo;Y;X\n2;110.5;210.5\n"
    assert [row[0] for row in rows(read(pages, local=True))] == ["1", "2"]


def test_a_float_point_is_marked(read):
    placed = read("emlid_no_geoid.csv")
    assert [point.cautions for point in placed.incoming.points] == [(), ("NON-COMPLIANT",)]
    assert "2 (FLOAT)" in said(placed)


@pytest.mark.parametrize(("named", "code"), [("TM36", 5256), ("EPSG:32636", 32636)])
def test_another_zone_of_the_datum_is_converted_on_request(read, named, code):
    east, north = Transformer.from_crs(5255, code, always_xy=True).transform(Y, X)
    (row,) = rows(read(f"1;{east:.4f};{north:.4f};{H}\n", file_crs=named))
    assert row == pytest.approx(("1", Y, X, None, H, ""), abs=0.001)


def test_ed50_comes_in_only_on_its_own_datum_or_by_the_jobs_shift(read):
    with pytest.raises(InputError, match="calibrate"):
        read("title_ed50.csv", file_crs="ED50TM33")
    assert rows(read("title_ed50.csv", JobCrs(Projection("ED50TM33"))))[0][1:3] == (Y, X)
    in_36 = rows(read("title_ed50.csv", JobCrs(Projection("ED50TM36")), file_crs="ED50TM33"))
    expected = Transformer.from_crs(2321, 2322, always_xy=True).transform(Y, X)
    assert in_36[0][1:3] == pytest.approx(expected, abs=0.001)
    shifted = JobCrs(Projection("ED50TM33", DatumShift(-84.1, -101.8, -129.7)))
    at = read(ROW, shifted, file_crs="TM33").incoming.points[0].coordinates
    assert (at.latitude, at.longitude) == pytest.approx((LATITUDE, LONGITUDE), abs=1e-8)
    assert 150 < at.northing - X < 200


def test_overruling_the_file_is_said_and_so_is_a_telling_name(read):
    assert "names ED50 TM33, but was read as" in said(read("title_ed50.csv", file_crs="TM33"))
    assert "suggests ED50" in said(read(ROW, name="ada_ED50.ncn"))


def test_the_last_row_closes_the_ring(read):
    incoming = read("closed_ring.txt").incoming
    assert [point.name for point in incoming.points] == ["1", "2"]
    assert [(line.is_closed, line.corners) for line in incoming.lines] == [(True, ["1", "2"])]


def test_the_land_registrys_degrees_are_too_coarse_to_stake(read):
    placed = read("enlem_boylam.txt")
    expected = Transformer.from_crs(5252, 5255, always_xy=True).transform(32.5274, 37.8991)
    assert rows(placed)[0][1:3] == pytest.approx(expected, abs=0.001)
    assert "rounded to about 10 m" in said(placed)
    assert {point.imported.rounding for point in placed.incoming.points} == {10}
    assert [(len(line.drawn.vertices), line.drawn.rounding) for line in placed.incoming.lines] == [
        (4, 10)
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Lat,Lon\n1,37.899140000,32.527390000\n",
        "Nokta;Boylam (L);Enlem (B)\n1;32,527390000;37,899140000\n",
        "Name,Lat,Lon\n1,3.789914000E+01,3.252739000E+01\n",
        "1,37.899140000,32.527390000\n",
        "1 32.527390000 37.899140000\n",
        "id,X,Y\n1,32.527390000,37.899140000\n",
        "No;Enlem;Boylam\n1;37°53'56.9040\";32°31'38.6040\"\n",
        "1 32° 31' 38.6040\" D 37° 53' 56.9040\" K\n",
        "No Enlem Boylam\n1 37 53 56,9040 32 31 38,6040\n",
        "No;Enlem;;;Boylam;;\n1;37;53;56,9040;32;31;38,6040\n",
        "No,Lat,Long\n1,N37 53.948400,E32 31.643400\n",
        "1\t37:53:56.9040\t32:31:38.6040\n",
        "Name,Easting,Northing,Longitude,Latitude\n1,,,32.527390000,37.899140000\n",
    ],
)
def test_degrees_in_any_spelling(read, text):
    placed = read(text)
    expected = Transformer.from_crs(5252, 5255, always_xy=True).transform(32.52739, 37.89914)
    assert rows(placed) == [pytest.approx(("1", *expected, None, None, ""), abs=0.001)]
    assert "taken as ITRF" in said(placed)
    assert "rounded" not in said(placed)


def test_degrees_that_fit_the_zone_in_either_order_are_asked_about(read):
    text, tm39 = "1 38.67412345 39.22312345\n", JobCrs(Projection("TM39"))
    with pytest.raises(InputError, match=r"whether 38.6741 or 39.2231 is the latitude"):
        read(text, tm39)
    at = read(text, tm39, columns="name,lat,lon").incoming.points[0].coordinates
    assert at.latitude == pytest.approx(38.67412345)


def test_reachviews_elevation_is_ellipsoidal(data):
    file = read_file(data / "exchange/emlid_reachview.csv", ReadOptions())
    points = file.placed(JobCrs(Projection("EPSG:32719")), ReadOptions()).incoming.points
    at = points[0].coordinates
    assert (len(points), points[0].name) == (13, "Base")
    assert (at.latitude, at.longitude) == pytest.approx((-46.558107941, -67.432806412), abs=1e-8)
    assert at.heights == (pytest.approx(33.85, abs=0.001), None)
