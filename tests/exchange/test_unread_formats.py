"""A format that is not read is named, with the way to save it."""

import subprocess
from zipfile import ZipFile

import pytest

from tests.drawings import read, refusal

FEATURE = """{"type": "Feature", "properties": {"name": "1"},
"geometry": {"type": "Point", "coordinates": [32.5, 37.9]}}"""
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)


@pytest.mark.parametrize(
    ("content", "name", "way"),
    [
        (b"AC1032" + bytes(200), "DWG", "DXF"),
        (b"\x01\x78\0\0\0" + bytes(120) + b"\x02\x6e\x01\0\0\x06netcad", "NCZ", "NCN"),
        (COMPOUND + "Dgn~H".encode("utf-16-le"), "DGN", "DXF"),
        (COMPOUND + "Workbook".encode("utf-16-le"), "xls", "xlsx"),
        (b"%PDF-1.7\n456000.123 4202000.123", "PDF", "DXF"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF", "JPEG", "DXF"),
        (b'\xef\xbb\xbf<?xml version="1.0"?>\n<gpx><wpt lat="37.9" lon="32.5"/>', "GPX", "KML"),
        (b'{"type":"Topology","objects":{"a":{"coordinates":[1,2]}}}', "TopoJSON", "GeoJSON"),
        (b'{"geometryType":"esriGeometryPoint","features":[]}', "Esri JSON", "GeoJSON"),
        (b"     3.05".ljust(60) + b"RINEX VERSION / TYPE\n", "RINEX", "static import"),
    ],
)
def test_it_is_named_by_its_content(tmp_path, content, name, way):
    (path := tmp_path / "plan.dxf").write_bytes(content)
    cause, _, remedy = str(error := refusal(path)).partition(";")
    assert (error.code, name in cause, way in remedy) == ("unread_format", True, True)


def test_a_suffix_counts_only_where_the_content_is_not_text(tmp_path):
    (path := tmp_path / "plan.NCZ").write_bytes(bytes(range(256)))
    assert "Netcad NCZ" in str(refusal(path))
    path.write_text("1 456000.123 4202000.123 1012.5\n")
    assert read(path).points[0].name == "1"


def test_it_is_named_inside_a_zip(tmp_path):
    with ZipFile(path := tmp_path / "plan.zip", "w") as archive:
        archive.writestr("parsel.dwg", b"AC1027" + bytes(200))
        archive.writestr("oku.txt", "Kolay gelsin")
    assert "parsel.dwg is in a format that is not read: AutoCAD DWG" in str(refusal(path))


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("a.shp", "Shapefile"),
        ("a.shp.zip", "Shapefile"),
        ("a.gpkg", "GeoPackage"),
        ("a.gml", "GML"),
        ("a.gpx", "GPX"),
        ("a.dgn", "DGN"),
        ("a.mif", "MapInfo"),
    ],
)
def test_what_gdal_writes_is_named(tmp_path, program, file, name):
    (source := tmp_path / "in.json").write_text(FEATURE)
    subprocess.run([program("ogr2ogr"), tmp_path / file, source], check=True)
    assert name in str(refusal((tmp_path / file).rename(tmp_path / "plan")))
