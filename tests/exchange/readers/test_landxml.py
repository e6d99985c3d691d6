"""LandXML, against real files' own figures and against typed ones."""

import gzip
import math
from xml.etree import ElementTree

import pytest
from scipy.special import fresnel

from tests.drawings import at, corners, polyline, read, refusal, said

METRIC = '<Metric linearUnit="meter" areaUnit="squareMeter"/>'


def place(tag, east, north):
    easting, northing = at(east, north)
    return f"<{tag}>{northing} {easting}</{tag}>"


def straight(start, end):
    return f"<Line>{place('Start', *start)}{place('End', *end)}</Line>"


def figure(kind, geometry, attributes=""):
    inner = f"<CoordGeom>{geometry}</CoordGeom>"
    return f'<{kind}s><{kind} name="A" {attributes}>{inner}</{kind}></{kind}s>'


@pytest.fixture
def landxml(tmp_path):
    def write(body, units=METRIC):
        (path := tmp_path / "plan.xml").write_text(
            f"<LandXML><Units>{units}</Units>{body}</LandXML>"
        )
        return path

    return write


def test_real_points_are_northing_first(data):
    contents = read(data / "exchange" / "landxml_points.xml")
    assert [point[:4] for point in contents.points] == [
        ("STAZLIB3", 465.244, 519.659, -0.588),
        ("STAZLIB4", 445.069, 524.441, 0.388),
    ]
    assert "ObservationGroup (2)" in said(contents)


def test_a_real_subdivision_has_the_areas_and_lengths_that_it_states(data):
    contents = read(path := data / "exchange" / "landxml_subdivision.xml.gz")
    assert (len(contents.points), contents.metres_per_unit) == (639, 0.3048)
    root = ElementTree.fromstring(gzip.decompress(path.read_bytes()))
    stated = [*root.iterfind(".//{*}Parcel"), *root.iterfind(".//{*}Alignment")]
    assert len(stated) == 89
    for element, line in zip(stated, contents.lines, strict=True):
        assert line.name == element.get("name")
        if area := element.get("area"):
            assert polyline(line).area == pytest.approx(float(area), abs=0.01)
        else:
            assert polyline(line).length == pytest.approx(float(element.get("length")), abs=0.001)


def test_a_parcel_by_reference_follows_its_points(landxml, job, cli):
    points = "".join(
        f'<CgPoint name="{name}" desc="taş">{at(*corner)[1]} {at(*corner)[0]} 1000.5</CgPoint>'
        for name, corner in zip("123", [(0, 0), (30, 0), (30, 20)], strict=True)
    )
    sides = "".join(
        f'<Line><Start pntRef="{a}"/><End pntRef="{b}"/></Line>' for a, b in ("12", "32", "31")
    )
    group = '<CgPoints name="grup"><CgPoint name="1" pntRef="1"/></CgPoints>'
    path = landxml(figure("Parcel", sides, 'area="300"') + f"<CgPoints>{points}</CgPoints>{group}")
    contents = read(path)
    assert (contents.lines[0].corners, contents.warnings) == (["1", "2", "3"], [])
    added = cli("points import --json", job.folder, path).json
    assert [(each["name"], each["code"]) for each in added] == [(name, "taş") for name in "123"]
    [line] = cli("lines list --json", job.folder).json
    assert (line["name"], line["closed"], line["area"]) == ("A", True, pytest.approx(300))


def test_a_reference_to_no_point_is_refused(landxml):
    side = '<Line><Start pntRef="9"/><End pntRef="9"/></Line>'
    assert "a point '9'" in str(refusal(landxml(figure("Parcel", side))))


@pytest.mark.parametrize(
    ("attributes", "centre", "turn"),
    [
        ('rot="ccw"', place("Center", 0, 0), 0.5),
        ('rot="cw"', place("Center", 0, 0), -1.5),
        ('rot="ccw" radius="10"', "", 0.5),
        ('rot="cw" radius="10" length="47.124"', "", -1.5),
    ],
)
def test_a_curve_turns_as_the_file_says(landxml, attributes, centre, turn):
    curve = f"<Curve {attributes}>{place('Start', 10, 0)}{centre}{place('End', 0, 10)}</Curve>"
    [line] = read(landxml(figure("PlanFeature", curve))).lines
    assert line.vertices[0].bulge == pytest.approx(math.tan(turn * math.pi / 4))


def test_an_irregular_line_is_read_and_a_gap_is_not_bridged(landxml):
    listed = place("PntList2D", 5, 1).replace("</", " 4202002 456007</")
    irregular = f"<IrregularLine>{place('Start', 0, 0)}{place('End', 9, 0)}{listed}</IrregularLine>"
    first, second = read(
        landxml(figure("PlanFeature", irregular + straight((20, 0), (30, 0))))
    ).lines
    assert corners(first) == [(0, 0), (5, 1), (7, 2), (9, 0)]
    assert (second.name, corners(second)) == ("A (2)", [(20, 0), (30, 0)])


def clothoid(chainage, radius=100, length=60):
    scale = math.sqrt(math.pi * radius * length)
    across, along = fresnel(chainage / scale)
    return scale * along, -scale * across


@pytest.mark.parametrize("miss", [0, 0.1])
def test_a_spiral_is_followed_to_the_millimetre_or_its_alignment_is_left_out(landxml, miss):
    east, north = clothoid(60)
    spiral = (
        '<Spiral length="60" radiusStart="INF" radiusEnd="100" rot="cw" spiType="clothoid">'
        f"{place('Start', 0, 0)}{place('PI', 40, 0)}{place('End', east, north + miss)}</Spiral>"
    )
    road = figure("Alignment", straight((-10, 0), (0, 0)) + spiral, 'length="70" staStart="1200"')
    contents = read(landxml(road + figure("PlanFeature", straight((0, 0), (1, 1)))))
    if miss:
        assert (len(contents.lines), "A (Spiral)" in said(contents)) == (1, True)
        return
    chainage, segment = polyline(contents.lines[0]).stretch_at(45)
    assert segment.place(45 - chainage) == pytest.approx(at(*clothoid(35)), abs=0.001)
    assert said(contents).endswith("begins these at another: A (1200.000).")


def test_an_area_that_the_coordinates_do_not_give_is_told(landxml):
    sides = straight((0, 0), (30, 0)) + straight((30, 0), (30, 20)) + straight((30, 20), (0, 0))
    assert "A (300.00 ≠ 310.00)" in said(read(landxml(figure("Parcel", sides, 'area="310"'))))


@pytest.mark.parametrize(("unit", "metres"), [("foot", 0.3048), ("USSurveyFoot", 1200 / 3937)])
def test_the_two_feet_are_told_apart(landxml, job, cli, unit, metres):
    east, north, height = (each / metres for each in at(0, 0, 1000))
    points = f'<CgPoints><CgPoint name="1">{north} {east} {height}</CgPoint></CgPoints>'
    path = landxml(points, f'<Imperial linearUnit="{unit}"/>')
    [point] = cli("points import --json", job.folder, path).json
    found = point["easting"], point["northing"], point["orthometric_height"]
    assert found == pytest.approx(at(0, 0, 1000), abs=1e-4)


@pytest.mark.parametrize("system", ['epsgCode="5254"', 'name="ITRF96 / TM30" epsgCode=""'])
def test_another_zone_is_heeded(landxml, job, cli, system):
    path = landxml(f"<CoordinateSystem {system}/><CgPoints>{place('CgPoint', 0, 0)}</CgPoints>")
    result = cli("points import", job.folder, path)
    assert (result.code, "TM30" in result.err) == (2, True)


@pytest.mark.parametrize("bad", ["NaN 456000", "1e300 456000", "4202000", "a b"])
def test_a_bad_position_names_its_line(landxml, bad):
    error = refusal(landxml(f"<CgPoints>\n<CgPoint>{bad}</CgPoint></CgPoints>"))
    assert f"line 2: '{bad}' is not a position" in str(error)
