"""Exports, read back by our own importer and by GDAL."""

import csv
import io
import json
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from field_unit.exchange.contents import ReadOptions
from field_unit.exchange.reading import read_points
from field_unit.exchange.spreadsheet import guard, unguard
from field_unit.exchange.writers.outgoing import WriteOptions
from field_unit.operations.exporting import Wanted, chosen, export_file
from field_unit.operations.importing import import_file
from tests.surveying import measure
from tests.wire import outputs, sentence

HOSTILE = ["=1+1", "@x", "-5", "a,b;c", '<b>&"', "İğne/1", "007", "#9"]


@pytest.fixture
def export(job, tmp_path):
    def write(suffix, **options):
        path = tmp_path / f"out{suffix}"
        export_file(job, chosen(path), Wanted(path, WriteOptions(**options)))
        return path

    return write


@pytest.fixture
def gdal(program):
    def features(path):
        command = [program("ogr2ogr"), "-f", "GeoJSON", "/vsistdout/", path]
        return json.loads(subprocess.check_output(command))["features"]

    return features


@pytest.fixture
def doubtful(job):
    simulated = [sentence("GNTXT,01,01,02,field-unit simulator"), *outputs(3)]
    measure(job, "1", simulated)
    measure(job, "2", outputs(3, quality=5), override="trees", replayed=True)
    measure(job, "P1", rule="traverse-rtk")
    return [("SIMULATED",), ("REPLAYED", "NON-COMPLIANT"), ("INCOMPLETE",)]


@pytest.mark.parametrize("suffix", [".csv", ".txt", ".ncn", ".dxf", ".geojson", ".kml"])
def test_every_format_carries_every_caution(doubtful, export, suffix):
    text = export(suffix).read_text().upper()
    assert all(word in text for cautions in doubtful for word in cautions)


@pytest.mark.parametrize("suffix", [".csv", ".txt", ".ncn"])
def test_cautions_and_the_kind_of_height_survive_a_round_trip(job, doubtful, export, suffix):
    back = read_points(export(suffix), job.crs).points
    assert [point.cautions for point in back] == doubtful
    at = back[0].coordinates
    assert (at.ellipsoidal_height, at.orthometric_height) == (1050, None)
    assert at.grid == pytest.approx(job.points()[0].coordinates.grid, abs=5e-4)


@pytest.mark.parametrize("for_excel", [False, True])
@pytest.mark.parametrize("suffix", [".csv", ".txt"])
def test_any_name_survives_and_none_is_a_formula(job, export, suffix, for_excel):
    for name in HOSTILE:
        measure(job, name, code=name)
    path = export(suffix, excel=for_excel)
    back = read_points(path, job.crs).points
    assert [(point.name, point.code) for point in back] == [(name, name) for name in HOSTILE]
    for separator in ",;\t":
        rows = csv.reader(io.StringIO(path.read_text("utf-8-sig")), delimiter=separator)
        assert not any(cell.startswith(("=", "+", "-", "@")) for row in rows for cell in row)


@given(st.text("'=+-@01/.e\"mar", max_size=6), st.booleans())
def test_a_guard_comes_off_exactly(text, for_excel):
    assert unguard(guard(text, for_excel=for_excel)) == text


def test_ncn_is_name_y_x_z_in_the_turkish_code_page(job, export):
    measure(job, "Ş 1", code="çeşme")
    expected = 'Ş_1 456053.832 4202066.143 1050.000 0 "çeşme" "ELLIPSOIDAL-Z" ""\r\n'
    assert export(".ncn").read_bytes() == expected.encode("cp1254")


def test_a_single_z_never_mixes_surfaces(job, export, tmp_path):
    measure(job)
    (tmp_path / "old.ncn").write_text("5 458436.833 4196369.751 1012.495")
    import_file(job, tmp_path / "old.ncn", ReadOptions(), skip_existing=False)
    assert "1012" not in export(".ncn").read_text()
    assert read_points(export(".ncn"), job.crs).points[1].coordinates.ellipsoidal_height is None


@pytest.mark.parametrize("suffix", [".geojson", ".kml"])
def test_gdal_finds_the_points_where_they_are(job, export, gdal, suffix):
    for name in HOSTILE:
        measure(job, name)
    features = gdal(export(suffix))
    names = [each["properties"].get("name") or each["properties"]["Name"] for each in features]
    assert names == HOSTILE
    assert features[0]["geometry"]["coordinates"][:2] == pytest.approx([32.5, 37.95], abs=1e-9)


def test_gdal_reads_the_dxf_with_the_easting_as_its_first_axis(job, export, gdal):
    at = measure(job, "İğne^J/1", code="çeşme").point.coordinates
    point, _symbol, name, _height, code, *_ = gdal(export(".dxf"))
    assert point["geometry"]["coordinates"] == pytest.approx([*at.grid, 1050], abs=1e-6)
    assert (name["properties"]["Text"], code["properties"]["Text"]) == ("İğne^J/1", "çeşme")
