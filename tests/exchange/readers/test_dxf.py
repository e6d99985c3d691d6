"""A DXF's entities, encodings, damage and limits."""

import json
import math
import subprocess

import pytest

from field_unit.exchange.readers import drawn
from field_unit.exchange.readers.dxf import reading
from field_unit.geodesy.projection import Grid
from tests.drawings import (
    PARCEL,
    Sheet,
    at,
    bare_dxf,
    corners,
    near,
    polyline,
    read,
    refusal,
    said,
)
from tests.drawn_sites import EAST, NORTH

POINT = "POINT|8|NOKTA|10|456001.5|20|4202002.5|30|1012.25"
LINE = "LINE|8|YOL|10|456000.0|20|4202000.0|11|456003.0|21|4202004.0"
MIRRORED = {"extrusion": (0, 0, -1)}


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path)


@pytest.mark.parametrize(
    ("version", "form"), [("R12", "asc"), ("R12", "bin"), ("R2000", "bin"), ("R2018", "asc")]
)
def test_a_parcel_is_read_from_every_version_and_form(tmp_path, version, form):
    sheet = Sheet(tmp_path, version)
    sheet.ring(layer="PARSEL_SINIRI_Ş")
    sheet.text("1453/7", 15, 12, 2)
    sheet.point(30, 24, 1012.5)
    sheet.text("Çığ1", 30.5, 24.5)
    contents = read(sheet.saved(fmt=form).rename(tmp_path / "no suffix"))
    [line], [point] = contents.lines, contents.points
    assert (line.name, line.layer, line.is_closed) == ("1453/7", "PARSEL_SINIRI_Ş", True)
    assert corners(line) == PARCEL
    assert (point.name, near(point), point.z) == ("Çığ1", (30, 24), 1012.5)
    assert (contents.texts, contents.warnings, contents.surface) == ([], [], None)


def test_lines_are_not_chained_and_arcs_keep_their_bulges(sheet):
    sheet.space.add_line(at(0, 0, 1000), at(10, 0, 1001))
    sheet.space.add_line(at(10, 0), at(10, 10))
    sheet.space.add_arc(at(0, 0), 10, 270, 180)
    sheet.space.add_circle(at(0, 0), 5)
    first, _, arc, circle = sheet.read().lines
    assert [vertex.z for vertex in first.vertices] == [1000, 1001]
    assert corners(arc) == [(0, -10), (-10, 0)]
    assert polyline(arc).length == pytest.approx(15 * math.pi)
    assert polyline(circle).area == pytest.approx(25 * math.pi)


def test_a_polyline_that_repeats_its_vertices_is_closed_and_keeps_its_arc(sheet):
    given = [(0, 0, 0), (10, 0, 0), (10, 0, 1), (10, 10, 0), (0, 10, 0), (0, 0, 0)]
    sheet.space.add_lwpolyline([at(*each) for each in given], "xyb", dxfattribs={"elevation": 980})
    [line] = sheet.read().lines
    assert (line.is_closed, corners(line)) == (True, [(0, 0), (10, 0), (10, 10), (0, 10)])
    assert polyline(line).area == pytest.approx(100 + 12.5 * math.pi)
    assert {vertex.z for vertex in line.vertices} == {980}


def test_old_polylines_have_their_elevation_or_their_own_heights(sheet):
    flat = sheet.space.add_polyline2d([at(0, 0, 0.5), at(8, 0, 0)], "xyb")
    flat.dxf.elevation = (0, 0, 990)
    flat.append_vertex(at(99, 99), {"flags": 16})  # steers a spline, and is not on it
    sheet.space.add_polyline3d([at(0, 0, 1), at(8, 0, 2)])
    first, second = sheet.read().lines
    assert [vertex[2:] for vertex in first.vertices] == [(990, 0.5), (990, 0)]
    assert [vertex.z for vertex in second.vertices] == [1, 2]


def test_mirrored_entities_are_turned_back_out_of_their_own_plane(sheet):
    own = [(-EAST, NORTH, 1), (-EAST - 10, NORTH, 0)]
    sheet.space.add_lwpolyline(own, "xyb", dxfattribs=MIRRORED | {"elevation": -1000})
    sheet.space.add_arc((-EAST, NORTH), 10, 0, 90, dxfattribs=MIRRORED)
    sheet.space.add_line(at(0, 0), at(1, 1), MIRRORED)  # which is in the world's already
    sheet.space.add_text("Cadde", dxfattribs=MIRRORED | {"insert": (-EAST - 50, NORTH)})
    contents = sheet.read()
    bulged, arc, line = contents.lines
    assert (corners(bulged), bulged.vertices[0][2:]) == ([(0, 0), (10, 0)], (1000, -1))
    middle = polyline(arc).stretches[0].segment.place(2.5 * math.pi)
    assert (corners(arc), near(middle)) == ([(-10, 0), (0, 10)], (-7.071, 7.071))
    assert (corners(line), near(contents.texts[0])) == ([(0, 0), (1, 1)], (50, 0))


def test_ellipses_and_splines_are_flattened_to_millimetres(sheet):
    sheet.space.add_ellipse(at(0, 0), (20, 0), 0.5)
    quarter = [at(20, 0), at(20, 20), at(0, 20)]
    sheet.space.add_rational_spline(quarter, [1, math.sqrt(0.5), 1], 2)
    sheet.space.add_spline([at(0, 0), at(10, 5), at(20, 0)])
    ellipse, arc, fitted = map(polyline, sheet.read().lines)
    assert ellipse.area == pytest.approx(200 * math.pi, abs=0.2)
    middles = [segment.place(segment.length / 2) for _, segment in arc.stretches]
    assert [math.dist(each, at(0, 0)) for each in middles] == pytest.approx(
        [20] * len(middles), abs=0.002
    )
    assert (10, 5) in corners(fitted)


def test_a_hatch_is_a_parcel_only_where_nothing_else_draws_it(sheet):
    sheet.ring()
    for east in (0, 50):
        hatch = sheet.space.add_hatch(dxfattribs={"layer": "PARSEL"})
        hatch.paths.add_polyline_path([at(x + east, y) for x, y in PARCEL])
        hatch.set_seed_points([at(1, 1)])
    assert [corners(line)[:2] for line in sheet.read().lines] == [PARCEL[:2], [(50, 0), (80, 0)]]


def test_what_is_left_out_is_said(sheet):
    sheet.ring()
    sheet.space.add_3dface([at(0, 0), at(1, 0), at(1, 1)])
    sheet.space.add_polyface().append_face([at(0, 0), at(1, 0), at(1, 1)])
    sheet.drawing.add_xref_def("pafta.dwg", "PAFTA")
    sheet.space.add_blockref("PAFTA", at(0, 0))
    sheet.drawing.layout().add_line((0, 0), (297, 0))
    contents = sheet.read()
    assert (len(contents.lines), contents.points) == (1, [])
    assert "not read: 3DFACE (1), POLYLINE (1), INSERT PAFTA (1)." in said(contents)
    assert "1 entity is in paper space" in said(contents)


def test_layers_that_are_off_or_frozen_come_only_when_chosen(sheet, job, cli):
    sheet.drawing.layers.add("ESKI").freeze()
    sheet.drawing.layers.add("TASLAK").off()
    sheet.ring([(x + 1, y + 1) for x, y in PARCEL[:3]], "eski")
    sheet.ring([(x + 90, y) for x, y in PARCEL], "TASLAK")
    sheet.ring()
    sheet.text("1453/7", 20, 8)
    first = cli("points import", job.folder, sheet.saved())
    assert "switched off or frozen, and were left out: ESKI, TASLAK" in first.err
    cli("points import --layer eski", job.folder, sheet.path)
    lines = cli("lines list --json", job.folder).json
    assert [each["code"] for each in lines] == ["PARSEL", "ESKI"]
    assert lines[0]["name"] == "1453/7"


@pytest.mark.parametrize(("stated", "scale"), [(4, 1), (1, 1), (4, 1000), (2, 1 / 0.3048)])
def test_the_unit_is_the_one_that_fits_the_zone(sheet, job, cli, stated, scale):
    sheet.drawing.units = stated
    sheet.space.add_point([scale * each for each in at(1, 2, 1000)])
    result = cli("points import --json", job.folder, sheet.saved())
    [point] = result.json
    assert (point["easting"], point["northing"]) == pytest.approx(at(1, 2), abs=1e-4)
    assert point["orthometric_height"] == pytest.approx(1000)
    assert "gives its unit as" in result.err


@pytest.mark.parametrize("is_on_grid", [True, False])
def test_geodata_names_the_system_of_a_drawing_on_the_grid(sheet, is_on_grid):
    sheet.ring()
    geodata = sheet.space.new_geodata({"reference_point": at(0, 0), "coordinate_type": 1})
    geodata.dxf.design_point = at(0, 0) if is_on_grid else (10, 10)
    alias = '<Alias id="2321" type="CoordinateSystem"/>'
    geodata.coordinate_system_definition = f"<Dictionary>{' ' * 235}{alias}</Dictionary>"
    contents = sheet.read()
    assert contents.system == ("EPSG:2321" if is_on_grid else None)
    assert ("EPSG:2321 was not applied" in said(contents)) != is_on_grid


def test_a_drawing_in_degrees_is_known_as_one(tmp_path):
    contents = read(bare_dxf(tmp_path, "LINE|10|32.52739|20|37.89914|11|32.52767|21|37.89921"))
    assert contents.is_geographic
    assert "degrees" in said(contents)
    assert not read(bare_dxf(tmp_path, "LINE|10|32.5|20|37.8|11|42.5|21|37.8")).is_geographic


@pytest.mark.parametrize(
    ("declared", "written", "encoding"),
    [
        ("ANSI_1254", "Işıklı Çağ Sokağı", "cp1254"),
        ("ANSI_1252", "Işıklı Çağ Sokağı", "cp1254"),
        ("ANSI_1251", "Işıklı Çağ Sokağı", "cp1254"),
        ("ANSI_1254", "Işıklı Çağ Sokağı", "cp857"),
        ("ANSI_1254", "Işıklı Çağ Sokağı", "utf-8"),
        ("ANSI_1254", "Işıklı Çağ Sokağı", "utf-8-sig"),
        ("ANSI_1254", "Işıklı Çağ Sokağı", "utf-16"),
        ("ANSI_1252", "Iþýklý Çað Sokaðý", "utf-8"),
        ("ANSI_1252", r"%%uI\U+015F\U+0131kl\U+0131 %%199a\U+011f Soka\U+011F\U+0131", "ascii"),
    ],
)
def test_turkish_letters_are_read_whatever_is_declared(tmp_path, declared, written, encoding):
    text, header = f"TEXT|10|456000|20|4202000|1|{written}", f"9|$DWGCODEPAGE|3|{declared}"
    [label] = read(bare_dxf(tmp_path, text, header=header, encoding=encoding)).texts
    assert label.text == "Işıklı Çağ Sokağı"


def test_another_alphabet_is_read_by_its_code_page(tmp_path):
    text, header = "TEXT|10|456000|20|4202000|1|Улица Ленина", "9|$DWGCODEPAGE|3|ANSI_1251"
    path = bare_dxf(tmp_path, text, header=header, encoding="cp1251")
    assert read(path).texts[0].text == "Улица Ленина"


def test_texts_lose_their_formatting_and_stand_at_their_anchor(sheet):
    content = r"{\fArial|b1;\H2x;Atatürk}\PCaddesi" + r"\C1;" * 80 + " 5"
    sheet.space.add_mtext(content, {"insert": at(1, 2)})
    centred = {"insert": at(0, 0), "align_point": at(5, 6), "halign": 1}
    sheet.space.add_text("%%c300 boru", dxfattribs=centred)
    assert [(text.text, near(text)) for text in sheet.read().texts] == [
        ("Atatürk Caddesi 5", (1, 2)),
        ("Ø300 boru", (5, 6)),
    ]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("0\r\nENDSEC\r\n", ""),
        lambda text: text.replace("0\r\nEOF\r\n", ""),
        lambda text: "\r\n999\r\nmade by hand\r\n" + text + "\x1a\r\nlitter",
        lambda text: text.replace("\r\n0\r\nLINE", "\r\n\r\n0\r\nline "),
        lambda text: text.replace(".", ","),
        lambda text: text.replace("\r\n", "\r"),
        lambda text: text.replace("\r\n", "\r\r\n"),
    ],
)
def test_slight_faults_cost_nothing(tmp_path, change):
    clean = read(path := bare_dxf(tmp_path, POINT, LINE))
    path.write_bytes(change(path.read_bytes().decode()).encode())
    contents = read(path)
    assert (contents.points[0][:4], contents.lines) == (clean.points[0][:4], clean.lines)
    assert contents.warnings == []


@pytest.mark.parametrize(
    "damaged",
    [
        "POINT|10|4560x1.5|20|4202002.5",
        "POINT|10|nan|20|4202002.5",
        "POINT|10|1e300|20|4202002.5",
        "POINT|10|456001.5",
        "POINT|10|20|4202002.5|30|1.5",
        "POINT|10|456001.5|20|4202002.5|30",
        "LWPOLYLINE|10|456000.0|20|4202000.0|10|456005.0|10|456009.0|20|4202009.0",
        "POLYLINE|0|VERTEX|10|1.5|20|1.5|0|VERTEX|10|x|20|5.5|0|VERTEX|10|9.5|20|9.5|0|SEQEND",
        "SPLINE|71|3|10|1.5|20|2.5",
    ],
)
def test_a_damaged_entity_is_left_out_and_named_and_never_guessed(tmp_path, damaged):
    contents = read(bare_dxf(tmp_path, POINT, damaged, LINE))
    assert [near(point) for point in contents.points] == [(1.5, 2.5)]
    assert [corners(line) for line in contents.lines] == [[(0, 0), (3, 4)]]
    assert f"{damaged.partition('|')[0]} (15)" in said(contents)


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_file_that_is_cut_short_loses_its_last_entity_and_says_so(sheet, form):
    sheet.point(1, 2)
    sheet.ring()
    data = sheet.saved(fmt=form).read_bytes()
    sheet.path.write_bytes(data[: data.rindex(b"VERTEX") - 8])
    contents = read(sheet.path)
    assert (len(contents.points), contents.lines) == (1, [])
    assert "cut short" in said(contents)


def test_a_file_beyond_the_limits_is_refused(tmp_path, monkeypatch):
    path = bare_dxf(tmp_path, *[LINE] * 6)
    monkeypatch.setattr(drawn, "MAX_VERTICES", 11)
    assert "more than 11 vertices" in str(refusal(path))
    monkeypatch.setattr(reading, "MAX_BYTES", 100)
    assert refusal(path).code == "too_large"


def test_every_line_lies_where_gdal_puts_it(sheet, program):
    inner = sheet.drawing.blocks.new("EV", base_point=(5, 5))
    inner.add_lwpolyline([(5, 5, 0), (25, 5, 0.4), (25, 15, 0), (5, 15, -0.3)], "xyb", close=True)
    outer = sheet.drawing.blocks.new("ADA")
    outer.add_blockref("EV", (10, 0), {"rotation": 30, "xscale": -1})
    outer.add_blockref("EV", (60, 0), {"xscale": 2, "yscale": 0.7})
    sheet.space.add_blockref("ADA", at(0, 0), {"rotation": 70, "xscale": 1.5, "yscale": 1.5})
    sheet.space.add_blockref("EV", (-EAST, NORTH + 200), MIRRORED | {"rotation": 20})
    sheet.space.add_arc((-EAST, NORTH), 10, 300, 100, dxfattribs=MIRRORED)
    sheet.space.add_ellipse(at(0, 0), (20, 5), 0.4, 1, 4, MIRRORED)
    sheet.space.add_open_spline([at(0, 0), at(9, 20), at(30, -5), at(40, 9), at(60, 0)])
    lines = [polyline(line) for line in sheet.read().lines]
    options = ["--config", "DXF_MERGE_BLOCK_GEOMETRIES", "NO", "--config", "OGR_ARC_STEPSIZE", "1"]
    command = [program("ogr2ogr"), *options, "-f", "GeoJSON", "/vsistdout/", sheet.path]
    features = json.loads(subprocess.check_output(command))["features"]
    assert len(features) == len(lines) == 6
    for feature in features:
        places = [Grid(*each[:2]) for each in feature["geometry"]["coordinates"]]
        away = min(max(abs(line.chainage_and_offset(p)[1]) for p in places) for line in lines)
        assert away < 0.004
