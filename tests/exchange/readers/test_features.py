"""KML, KMZ and GeoJSON."""

import json
import subprocess
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from field_unit.exchange.heights import Surface
from tests.drawings import PARCEL, at, read, refusal, said

RING = [[32.52739, 37.89914], [32.52767, 37.89921], [32.52757, 37.89946], [32.52729, 37.8994]]
HOLE = [[32.5274, 37.8992], [32.5275, 37.8992], [32.5275, 37.8993]]
POINT = "<Point><coordinates>32.5,37.9,1012.5</coordinates></Point>"


@pytest.fixture
def kml(tmp_path):
    def write(body, before="", encoding="utf-8"):
        text = f'{before}<kml xmlns="http://www.opengis.net/kml/2.2">\n{body}</kml>'
        (path := tmp_path / "plan.kml").write_text(text, encoding)
        return path

    return write


@pytest.fixture
def geojson(tmp_path):
    def write(geometry, properties=None, **members):
        feature = {"type": "Feature", "geometry": geometry, "properties": properties}
        collection = {"type": "FeatureCollection", **members, "features": [feature]}
        (path := tmp_path / "plan.json").write_text(json.dumps(collection))
        return path

    return write


def shape(kind, coordinates):
    return {"type": kind, "coordinates": coordinates}


def boundary(side, ring):
    text = "\n".join(f"{east}, {north},0" for east, north in [*ring, ring[0]])
    inner = f"<LinearRing><coordinates>{text}</coordinates></LinearRing>"
    return f"<{side}BoundaryIs>{inner}</{side}BoundaryIs>"


def places(line):
    return [list(vertex[:2]) for vertex in line.vertices]


def test_kml_has_folders_for_layers_and_every_part_of_a_placemark(kml):
    polygon = f"<Polygon>{boundary('inner', HOLE)}{boundary('outer', RING)}</Polygon>"
    data = (
        '<Data name="Ada"><value>1453</value></Data><Data name="ParselNo"><value>7</value></Data>'
    )
    contents = read(
        kml(
            f"<Document><name>dosya</name><Folder><name>Parseller</name><Placemark><name>M</name>"
            f"<ExtendedData>{data}</ExtendedData><MultiGeometry>{polygon}{POINT}</MultiGeometry>"
            "</Placemark></Folder><Placemark><description>&lt;b>taş&lt;/b> var</description>"
            '<ExtendedData><SchemaData><SimpleData name="NOKTA_NO">5</SimpleData>'
            f'<SimpleData name="Kod">çit</SimpleData></SchemaData></ExtendedData>{POINT}'
            "</Placemark><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></Document>"
        )
    )
    assert [(e.name, e.layer, e.is_closed, places(e)) for e in contents.lines] == [
        ("1453/7", "Parseller", True, RING),
        ("1453/7 (hole 1)", "Parseller", True, HOLE),
    ]
    assert [(p.name, p.code, p.layer, p.note) for p in contents.points] == [
        ("M", "", "Parseller", ""),
        ("5", "çit", "", "taş var"),
    ]
    assert contents.is_geographic
    assert said(contents).startswith("1 hole came in")
    assert said(contents).endswith(" These were not read: NetworkLink (1).")


@pytest.mark.parametrize("mode", ["", "clampToGround", "relativeToGround", "absolute"])
def test_only_an_absolute_altitude_is_a_height(kml, mode):
    point = POINT.replace("<coord", f"<altitudeMode>{mode}</altitudeMode><coord")
    contents, has_z = read(kml(f"<Placemark>{point}</Placemark>")), mode == "absolute"
    assert contents.points[0].z == (1012.5 if has_z else None)
    assert (contents.surface is Surface.ORTHOMETRIC, "geoid" in said(contents)) == (has_z, has_z)


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("UTF-8", "cp1254"), ("UTF-8", "utf-16"), ("ISO-8859-1", "cp1254"), ("ISO-8859-9", "utf-8")],
)
def test_turkish_letters_are_read_whatever_the_xml_declares(kml, declared, encoding):
    before = f'\n<?xml version="1.0" encoding="{declared}"?><!-- Netcad -->'
    path = kml(f"<Placemark><name>Işık ğ</name>{POINT}</Placemark>", before, encoding)
    assert read(path).points[0].name == "Işık ğ"


def test_a_kmz_is_read_past_its_pictures(kml, tmp_path):
    with ZipFile(path := tmp_path / "plan.kmz", "w", ZIP_DEFLATED) as archive:
        archive.writestr("files/icon.png", b"\x89PNG\r\n\x1a\n\0")
        archive.write(kml(f"<Placemark>{POINT}</Placemark>"), "Parsel.kml")
    assert read(path).points[0][1:3] == (32.5, 37.9)


def test_a_kmz_is_followed_through_its_own_links_each_once(kml, tmp_path):
    link = "<NetworkLink><Link><href>{}</href></Link></NetworkLink>".format
    with ZipFile(path := tmp_path / "plan.kmz", "w") as archive:
        archive.write(kml(link("layers/a%20b.kml") + link("doc.kml")), "doc.kml")
        archive.write(kml(f"<Placemark>{POINT}</Placemark>{link('a b.kml')}"), "layers/a b.kml")
    contents = read(path)
    assert (len(contents.points), "NetworkLink (2)" in said(contents)) == (1, True)


@pytest.mark.parametrize(
    "doctype",
    ['<!DOCTYPE kml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>', '<!DOCTYPE kml SYSTEM "kml.dtd">'],
)
def test_a_doctype_is_refused(kml, doctype):
    path = kml(f"<Placemark><name>&b;</name>{POINT}</Placemark>", doctype)
    assert refusal(path).code == "xml_doctype"


@pytest.mark.parametrize("bad", ["nan,37.9", "1e300,37.9", "32,527,37,899", "32,52739,37", "32.5"])
def test_a_bad_kml_position_names_its_line(kml, bad):
    error = refusal(kml(f"<Placemark><Point><coordinates>{bad}</coordinates></Point></Placemark>"))
    assert f"line 2: '{bad}' is not a position" in str(error)


def test_damaged_or_deep_xml_is_refused(kml):
    assert "line 2: the XML is damaged" in str(refusal(kml(f"<Placemark>{POINT}")))
    assert refusal(kml("<Folder>" * 5000)).code == "nested_too_deep"


def test_the_land_registrys_download_is_a_named_parcel_too_coarse_to_stake(geojson, job, cli):
    crs = {"type": "name", "properties": {"name": "EPSG:4326"}}
    properties = {"ParselNo": "7", "Ada": "1453", "Alan": "731,40", "Nitelik": "Arsa"}
    path = geojson(shape("Polygon", [[*RING, RING[0]]]), properties, crs=crs)
    assert "rounded to about 1 m" in cli("points import", job.folder, path).err
    [line] = cli("lines list --json", job.folder).json
    assert (line["name"], line["code"], line["closed"]) == ("1453/7", "parsel", True)
    assert line["area"] == pytest.approx(731.4, rel=0.05)


def test_a_villages_parcel_has_no_block(geojson):
    path = geojson(shape("Polygon", [RING]), {"adaNo": "0", "parselNo": 1871})
    assert read(path).lines[0].name == "1871"


def test_every_geometry_of_geojson_is_read(geojson):
    parts = [
        shape("Point", RING[0]),
        shape("MultiPoint", RING[1:3]),
        shape("LineString", RING),
        shape("MultiLineString", [RING[:2], RING[2:]]),
        shape("MultiPolygon", [[[*RING, RING[0]], HOLE]]),
        shape("Polygon", []),
    ]
    contents = read(geojson({"type": "GeometryCollection", "geometries": parts}, {"name": "A"}))
    assert [(p.name, [*p[1:3]]) for p in contents.points] == [
        ("A", RING[0]),
        ("A (2)", RING[1]),
        ("A (3)", RING[2]),
    ]
    assert [places(line) for line in contents.lines] == [RING, RING[:2], RING[2:], RING, HOLE]
    assert [line.is_closed for line in contents.lines] == [False] * 3 + [True] * 2


def test_z_is_ellipsoidal_only_in_degrees_and_that_is_said(geojson):
    in_degrees = read(geojson(shape("Point", [32.5, 37.9, 1048.2])))
    assert in_degrees.surface is Surface.ELLIPSOIDAL
    assert "taken as the ellipsoidal height" in said(in_degrees)
    on_a_grid = read(geojson(shape("Point", at(0, 0, 1012.5))))
    assert (on_a_grid.surface, on_a_grid.is_geographic) == (None, False)
    as_a_property = read(geojson(shape("Point", [32.5, 37.9]), {"KOT": 1012.5}))
    assert (as_a_property.points[0].z, as_a_property.surface) == (1012.5, None)


@pytest.mark.parametrize(
    ("name", "told"), [("urn:ogc:def:crs:EPSG::5254", "TM30"), ("EPSG:2321", "ED50")]
)
def test_a_crs_that_is_not_the_jobs_is_heeded(geojson, job, cli, name, told):
    path = geojson(shape("Point", at(0, 0)), crs={"type": "name", "properties": {"name": name}})
    result = cli("points import", job.folder, path)
    assert (result.code, job.points()) == (2, [])
    assert told in result.err


def test_a_crs_that_is_not_known_is_not_passed_over_in_silence(geojson, job, cli):
    crs = {"type": "name", "properties": {"name": "Belediye lokal"}}
    result = cli("points import", job.folder, geojson(shape("Point", at(0, 0)), crs=crs))
    assert "Belediye lokal" in result.err


@pytest.mark.parametrize(
    "bad", [[float("nan"), 37.9], [1e300, 1], [10**400, 1], [32.5], [[32.5, 37.9]], [True, 1], "x"]
)
def test_a_bad_geojson_position_names_its_feature(geojson, bad):
    error = refusal(geojson(shape("LineString", [RING[0], bad])))
    assert (error.code, "feature 1" in str(error)) == ("not_a_position", True)


def test_geojson_that_was_pasted_with_a_comment_or_a_fence_is_read(geojson):
    path = geojson(shape("Point", RING[0]))
    path.write_text(f"// parsel\n```json\n{path.read_text()}\n```\n")
    assert [*read(path).points[0][1:3]] == RING[0]


def test_damaged_or_deep_json_is_refused(tmp_path):
    (path := tmp_path / "plan.json").write_text('{"features": [\n{"geometry": ')
    assert "line 2: the JSON is damaged" in str(refusal(path))
    path.write_text('{"features": ' + "[" * 100_000)
    assert refusal(path).code == "nested_too_deep"


@pytest.mark.parametrize("driver", ["KML", "LIBKML", "GeoJSON", "GeoJSONSeq", "DXF"])
def test_a_parcel_that_gdal_writes_comes_in_where_it_was(geojson, job, cli, program, driver):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::5255"}}
    ring = [at(*corner) for corner in (*PARCEL, PARCEL[0])]
    source = geojson(shape("Polygon", [ring]), crs=crs)
    file = source.with_name("gdal.kmz" if driver == "LIBKML" else "gdal.out")
    subprocess.run([program("ogr2ogr"), "-f", driver, file, source], check=True)
    assert cli("points import", job.folder, file).code == 0
    [line] = cli("lines list --json", job.folder).json
    found = sorted((round(each[0], 1), round(each[1], 1)) for each in line["vertices"])
    assert (line["closed"], found) == (True, sorted(ring[:4]))
    assert line["area"] == pytest.approx(720, abs=0.3)  # a sequence has seven decimals
