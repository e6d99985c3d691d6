"""Lines, symbols and labels in exports, as ezdxf, GDAL and our own importer read them."""

import json
import subprocess
import zipfile
from itertools import combinations, pairwise
from math import dist, pi
from xml.etree import ElementTree

import ezdxf
import pytest
from ezdxf import bbox

from field_unit.exchange.writers.lettering import Box, Lettering
from field_unit.job import lines
from field_unit.job.job import Job
from field_unit.job.photos import PhotoFile, add_photos
from tests.drawn_sites import (
    EAST,
    NORTH,
    add_label,
    add_line,
    add_point,
    calibrate,
    draw_line,
    measure_stake,
)
from tests.surveying import measure

KML = {"k": "http://www.opengis.net/kml/2.2"}
ODD = ["a^J/b", "100%%d", "Şığ Ж", "\\U+0041", "ENTITIES", "codes"]


@pytest.fixture
def site(job):
    """A kerb that turns a quarter circle, a house surveyed clockwise, a doubtful wall, a parcel."""
    with job.writing():
        turn = [(0, 0), (10, 0), (10 + 50**0.5, 10 - 50**0.5), (20, 10)]
        kerb = [add_point(job, f"K{n}", *at, 1000 + n, "bordur") for n, at in enumerate(turn)]
        add_line(job, "kerb", "bordur", kerb, on_arcs=(kerb[2],))
        square = [(0, 20), (0, 30), (10, 30), (10, 20)]
        house = [add_point(job, f"H{n}", *at, 1010 + n, "bina") for n, at in enumerate(square)]
        add_line(job, "house", "bina", house, is_closed=True)
        wall = [add_point(job, f"W{n}", 30, 20 * n, 1005, "duvar", doubtful=n) for n in (0, 1)]
        add_line(job, "wall", "duvar", wall)
        add_line(job, "begun", "cit", wall[:1])
        add_point(job, "T", 40, 0, 1001.234, "AĞAÇ", note="kuru <dal>")
        draw_line(job, "1453/7", "Parsel_Sınırı", [(50, 0), (70, 0, 1), (70, 20)], is_closed=True)
        add_label(job, "Şehit Sokağı", "YOL_ADI", 0, -10)
    return job


@pytest.fixture
def export(cli, job, tmp_path):
    def write(name, *options):
        result = cli("points export", job.folder, tmp_path / name, *options)
        assert result.code == 0, result.err
        write.warnings = result.err
        return tmp_path / name

    return write


def role(entity):
    return [tag.value for tag in entity.get_xdata("FIELD_UNIT")]


def by_name(drawing, kind):
    return {role(e)[1]: e for e in drawing.modelspace() if role(e)[0] == kind}


def test_the_dxf_has_polylines_with_their_arcs_and_heights(site, export):
    drawing = ezdxf.readfile(export("out.dxf"))
    audit = drawing.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    found = by_name(drawing, "line")
    assert {name: (e.dxftype(), e.dxf.layer, e.is_closed) for name, e in found.items()} == {
        "kerb": ("LWPOLYLINE", "KERB", False),
        "house": ("POLYLINE", "BUILDING", True),
        "wall": ("LWPOLYLINE", "WALL", False),
        "1453/7": ("LWPOLYLINE", "Parsel_Sınırı", True),
    }
    (arc, *_) = (each for each in found["kerb"].virtual_entities() if each.dxftype() == "ARC")
    assert (*arc.dxf.center.vec2, arc.dxf.radius) == pytest.approx((EAST + 10, NORTH + 10, 10))
    assert [each.z for each in found["house"].points()] == [1010, 1011, 1012, 1013]
    assert found["wall"].dxf.elevation == 1005
    assert role(found["kerb"]) == ["line", "kerb", "bordur", "NO-Z"]
    assert "Z is 0 for 1 of the lines, starting with kerb" in export.warnings
    flat = by_name(ezdxf.readfile(export("flat.dxf", "--flat")), "line")["house"]
    assert (flat.dxftype(), flat.dxf.elevation) == ("LWPOLYLINE", 0)


def test_each_point_is_one_point_with_its_codes_block_and_its_labels(site, export):
    drawing = ezdxf.readfile(export("out.dxf", "--layers", "tr", "--scale", "1000"))
    space, tree = drawing.modelspace(), by_name(drawing, "point")["T"]
    assert len(space.query("POINT")) == len(space.query("INSERT")) == len(site.points())
    assert (tree.dxf.layer, tree.dxf.location) == ("AGAC", (EAST + 40, NORTH, 1001.234))
    (symbol,) = space.query("INSERT[layer=='AGAC']")
    assert (symbol.dxf.name, symbol.dxf.insert) == ("AGAC", tree.dxf.location)
    assert symbol.dxf.xscale == 1.2
    texts = {(each.dxf.layer, each.dxf.text) for each in space.query("TEXT")}
    assert texts >= {
        ("NOKTA_NO", "T"),
        ("NOKTA_KOTU", "1001.23"),
        ("NOTLAR", "kuru <dal>"),
        ("YOL_ADI", "Şehit Sokağı"),
        ("CIZGI_ADI", "house"),
    }


def test_a_parcels_number_is_written_back_and_a_numbered_line_has_none(job, cli, tmp_path):
    given = ezdxf.new()
    space = given.modelspace()
    for east in (456_000, 456_050):
        corners = [(east, 4_202_000), (east + 30, 4_202_000), (east + 30, 4_202_040)]
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "PARSEL"})
    space.add_text("1453/7", dxfattribs={"insert": (456_022, 4_202_010)})
    space.add_text("Lale Sokak", dxfattribs={"insert": (456_000, 4_201_990)})
    given.saveas(tmp_path / "ada.dxf")
    cli("points import", job.folder, tmp_path / "ada.dxf")
    cli("points export", job.folder, tmp_path / "back.dxf")
    texts = ezdxf.readfile(tmp_path / "back.dxf").modelspace().query('TEXT[layer!="TITLE"]')
    assert sorted(text.dxf.text for text in texts) == ["1453/7", "Lale Sokak"]


def test_what_is_doubtful_is_red_and_says_why(site, export):
    drawing = ezdxf.readfile(export("out.dxf"))
    drawn = by_name(drawing, "line") | by_name(drawing, "point")
    assert {name for name, each in drawn.items() if each.dxf.color == 1} == {"wall", "W1"}
    marks = drawing.modelspace().query("TEXT[text=='NON-COMPLIANT']")
    assert [drawing.layers.get(each.dxf.layer).is_on() for each in marks] == [True, True]


@pytest.mark.slow
def test_labels_of_close_points_do_not_overprint(job, export):
    with job.writing():
        for number in range(16):
            add_point(job, f"P{number}", number % 4 * 2.5, number // 4 * 2.5, 1012.34, "kot")
    drawing = ezdxf.readfile(export("out.dxf"))
    shown = [e for e in drawing.modelspace().query("TEXT") if e.dxf.layer in ("NAMES", "HEIGHTS")]
    boxes = [bbox.extents([each]) for each in shown]
    assert len(boxes) == 32
    assert not any(one.has_overlap(other) for one, other in combinations(boxes, 2))
    assert not export.warnings
    with job.writing():
        for number in range(40):
            add_point(job, f"Q{number}", 0, 0, 1012.34)
    export("heap.dxf")
    assert "found no free room at 1:500" in export.warnings


def test_a_label_keeps_off_a_line_and_away_from_another_point():
    lettering = Lettering(1)
    lettering.keep_line([-20 + 1.5j, 20 + 1.5j])
    for place in (0, 6.5 - 1j):
        lettering.keep_symbol(place, 1)
    room = lettering.room(0, 1, 4, 2)
    assert room == (Box(-5.1, -2.1, -1.1, pytest.approx(-0.1)), False, True)


@pytest.mark.slow
def test_any_code_gets_a_layer_that_cad_takes_and_shows(job, export, cli, tmp_path):
    for number, text in enumerate([*ODD, "Ж" * 64]):
        add_point(job, text, 20 * number, 0, 1000, text)
    drawing = ezdxf.readfile(path := export("out.dxf"))
    assert not drawing.audit().has_errors
    layers = [drawing.layers.get(each.dxf.layer) for each in drawing.modelspace().query("POINT")]
    assert len({each.dxf.name for each in layers if each.is_on()}) == len(ODD) + 1
    assert max(map(len, path.read_bytes().splitlines())) < 500
    assert max(len(text) for each in drawing.modelspace() for text in role(each)) <= 255
    Job.create(tmp_path / "back", "TM33")
    back = cli("points import", tmp_path / "back", path, "--json").json
    assert [(each["name"], each["code"]) for each in back[:-1]] == [(text, text) for text in ODD]


@pytest.mark.parametrize("name", ["out.dxf", "out.geojson", "out.kml"])
@pytest.mark.slow
def test_our_importer_gets_back_the_points_and_lines(site, export, cli, tmp_path, name):
    Job.create(tmp_path / "back", "TM33")
    assert cli("points import", tmp_path / "back", export(name)).code == 0
    with Job.open(tmp_path / "back") as back:
        assert [(p.name, p.code, p.cautions) for p in back.points()] == [
            (p.name, p.code, p.cautions) for p in site.points()
        ]
        lengths = {each.line.name: each.polyline.length for each in lines.placed_lines(back)}
    assert lengths == pytest.approx(
        {"kerb": 10 + 5 * pi, "house": 40, "wall": 20, "1453/7": 20 + 10 * pi + 800**0.5}, abs=0.01
    )


def test_geojson_polygons_run_anticlockwise_and_arcs_keep_to_their_circle(site, export):
    add_line(site, "bow", "", [site.get(n)[0] for n in ("H0", "H1", "H3", "H2")], is_closed=True)
    features = json.loads(export("out.geojson").read_text())["features"]
    shapes = {each["properties"]["name"]: each["geometry"] for each in features}
    (ring,) = shapes["house"]["coordinates"]
    assert (shapes["house"]["type"], len(ring), ring[0]) == ("Polygon", 5, ring[-1])
    assert sum((b[0] - a[0]) * (a[1] + b[1]) for a, b in pairwise(ring)) < 0
    assert shapes["bow"]["type"] == "LineString"
    to_grid, centre = site.crs.projection.to_grid, (EAST + 10, NORTH + 10)
    bend = [to_grid((lat, lon, 0)) for lon, lat in shapes["kerb"]["coordinates"][1:]]
    middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise(bend)]
    assert all(-0.0051 < dist(each, centre) - 10 < 0.0001 for each in (*bend, *middles))


def test_kml_is_styled_by_code_and_a_note_is_no_markup(site, export):
    root = ElementTree.parse(export("out.kml"))
    marks = {
        each.findtext("k:name", None, KML): each for each in root.findall(".//k:Placemark", KML)
    }
    styles = {name: marks[name].findtext("k:styleUrl", None, KML) for name in ("kerb", "T", "wall")}
    assert styles == {"kerb": "#blue", "T": "#green", "wall": "#doubtful"}
    assert {f"#{each.get('id')}" for each in root.findall(".//k:Style", KML)} >= {*styles.values()}
    assert marks["T"].findtext("k:description", None, KML) == "kuru &lt;dal&gt;"


@pytest.mark.parametrize("name", ["out.dxf", "out.geojson", "out.kml"])
def test_gdal_finds_the_lines_at_their_lengths(site, export, program, tmp_path, name):
    frame = ["-a_srs" if name == "out.dxf" else "-t_srs", "EPSG:5255", "-dim", "XY"]
    command = [program("ogr2ogr"), "--config", "DXF_INLINE_BLOCKS", "NO", "-f", "GeoJSON", *frame]
    layer = ["entities"] * (name == "out.dxf")
    features = json.loads(subprocess.check_output([*command, "/vsistdout/", export(name), *layer]))
    shapes = [each["geometry"] for each in features["features"]]
    runs = [each["coordinates"] for each in shapes if each["type"] == "LineString"]
    runs += [each["coordinates"][0] for each in shapes if each["type"] == "Polygon"]
    lengths = sorted(sum(dist(*ends) for ends in pairwise(run)) for run in runs)
    assert lengths[-4:] == pytest.approx([20, 10 + 5 * pi, 40, 20 + 10 * pi + 800**0.5], abs=0.02)


def test_a_format_without_lines_says_that_it_left_them_out(site, export):
    export("out.ncn")
    assert "the job's 4 lines are left out" in export.warnings


def test_the_local_system_moves_lines_and_labels_with_the_points(site, export):
    calibrate(site, ["K0", "H2", "T"])
    drawing = ezdxf.readfile(export("out.dxf", "--local"))
    assert by_name(drawing, "line")["1453/7"][1] == pytest.approx((1070, 2000, 0, 0, 1))
    (label,) = drawing.modelspace().query("TEXT[layer=='YOL_ADI']")
    assert tuple(label.dxf.insert) == pytest.approx((1000, 1990, 0))


@pytest.mark.parametrize("suffix", ["csv", "txt", "ncn", "dxf", "geojson", "kml", "html"])
def test_a_stake_outside_its_tolerance_is_marked_with_its_reason(job, export, suffix):
    measure_stake(job, "S", 1.55, reason="a wall")
    text = export(f"out.{suffix}").read_text("utf-8", "replace")
    assert "OUT-OF-TOLERANCE" in text
    assert "a wall" in text


def test_a_stake_keeps_its_standing_in_the_local_system(site, export):
    measure_stake(site, "in", 0.05)
    measure_stake(site, "out", 0.051, reason="rock")
    calibrate(site, ["K0", "H2", "T"], scale=1.0009)
    *_, inside, outside = export("out.csv", "--local").read_text().splitlines()
    assert inside.endswith("compliant,,")
    assert outside.endswith("compliant,OUT-OF-TOLERANCE,rock")


def test_the_csv_gains_its_last_columns_only_when_they_are_needed(job, export):
    measure_stake(job, "S", 0.01)
    assert export("out.csv").read_text().splitlines()[0].endswith("origin,verdict")
    add_point(job, "N", 0, 0, note="=1;\n2 🌳")
    header, _, noted = export("out.csv").read_text().splitlines()
    assert header.endswith("origin,verdict,remarks,note")
    assert noted.endswith(''',,"'=1; 2 🌳"''')
    assert export("out.ncn").read_bytes().endswith(b'"=1; 2 ?"\r\n')


def test_photographs_are_named_after_their_points(job, export, cli, tmp_path):
    refused = cli("points export", job.folder, tmp_path / "none.zip")
    assert (refused.code, "no photographs" in refused.err) == (2, True)
    pictures = [b"\xff\xd8\xff\xe0\x00\x10JFIF\0" + bytes([n]) * 99 + b"\xff\xd9" for n in range(4)]
    for name, own in (("../7", pictures[:2]), ("_._7", pictures[2:3]), ("con", pictures[3:])):
        measure(job, name)
        add_photos(job, name, [PhotoFile("a.jpg", each) for each in own])
    with zipfile.ZipFile(export("photos.zip")) as zipped:
        names = ["_._7.jpg", "_._7 (2).jpg", "_._7 (3).jpg", "_con.jpg"]
        assert zipped.namelist() == [*names, "photos.csv"]
        assert list(map(zipped.read, names)) == pictures
        assert zipped.read("photos.csv").splitlines()[3].startswith(b"_._7 (3).jpg,_._7,456053.83")
