"""A block is a point's symbol, or holds part of the drawing."""

import math

import pytest

from tests.drawings import Sheet, at, corners, near, polyline, refusal, said


@pytest.fixture
def sheet(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.drawing.blocks.new("AGAC").add_circle((0, 0), 1)
    house = sheet.drawing.blocks.new("EV", base_point=(100, 100))
    house.add_lwpolyline([(100, 100, 0), (110, 100, 1), (110, 106, 0)], "xyb")
    return sheet


def with_attributes(insert, **attributes):
    for tag, words in attributes.items():
        insert.add_attrib(tag, words, insert.dxf.insert)


def test_a_symbol_is_a_point_that_its_attributes_describe(sheet):
    first = sheet.space.add_blockref("AGAC", at(1, 2), {"layer": "NOKTA"})
    with_attributes(first, KOT="1012,45", NOKTA_ADI="P.7", KOD="çam")
    with_attributes(sheet.space.add_blockref("AGAC", at(9, 9, 1000)), ETIKET1="8", B="1000.00")
    contents = sheet.read()
    assert [(p.name, near(p), p.z, p.code, p.layer) for p in contents.points] == [
        ("P.7", (1, 2), 1012.45, "çam", "NOKTA"),
        ("8", (9, 9), 1000, "AGAC", "0"),
    ]
    assert contents.lines == contents.texts == []


def test_a_symbol_on_a_point_makes_no_second_point(sheet):
    sheet.point(1, 2, 1000)
    with_attributes(sheet.space.add_blockref("AGAC", at(1, 2), {"layer": "SEMBOL"}), NO="5")
    assert [(p.name, p.z, p.layer) for p in sheet.read().points] == [("5", 1000, "NOKTA")]


def test_a_parcels_label_in_a_block_names_the_parcel_and_is_no_point(sheet):
    sheet.ring()
    with_attributes(sheet.space.add_blockref("AGAC", at(15, 12)), ADA="1453", PARSEL="7")
    contents = sheet.read()
    assert (contents.points, contents.lines[0].name) == ([], "1453/7")


def test_a_block_that_holds_the_drawing_is_exploded_through_every_level(sheet):
    site = sheet.drawing.blocks.new("SAHA")
    site.add_blockref("EV", (20, 0), {"rotation": 90, "xscale": -1})
    site.add_blockref("AGAC", (5, 5), {"layer": "AGAC"})
    site.add_point((1, 0, 2))
    site.add_text("12", height=0.25, dxfattribs={"insert": (1.2, 0.2)})
    style = {"layer": "PROJE", "xscale": 2, "yscale": 2}
    sheet.space.add_blockref("SAHA", at(0, 0, 1000), style)
    contents = sheet.read()
    [house] = contents.lines
    assert (house.layer, corners(house)) == ("PROJE", [(40, 0), (40, -20), (28, -20)])
    assert [vertex.bulge for vertex in house.vertices] == [0, -1, 0]
    assert [(p.name, near(p), p.z, p.layer) for p in contents.points] == [
        ("12", (2, 0), 1002, "PROJE"),
        (None, (10, 10), 1000, "AGAC"),
    ]


def test_what_an_exploded_block_holds_and_is_not_read_is_said(sheet):
    for name in ("EV", "AGAC"):
        sheet.drawing.blocks.get(name).add_solid([(0, 0), (1, 0), (1, 1)])
        sheet.space.add_blockref(name, at(0, 0))
    assert said(sheet.read()) == "These were not read: SOLID (1)."


def test_a_stretched_arc_is_flattened(sheet):
    sheet.space.add_blockref("AGAC", at(0, 0), {"xscale": 20, "yscale": 10})
    [line] = sheet.read().lines
    assert polyline(line).area == pytest.approx(200 * math.pi, abs=0.2)


def test_an_array_has_each_copy(sheet):
    sheet.space.add_blockref("AGAC", at(0, 0), {"rotation": 90}).grid((2, 2), (5, 8))
    assert sorted(map(near, sheet.read().points)) == [(-5, 0), (-5, 8), (0, 0), (0, 8)]


def test_a_block_that_holds_itself_is_refused(sheet):
    sheet.drawing.blocks.get("EV").add_blockref("AGAC", (0, 0))
    sheet.drawing.blocks.get("AGAC").add_blockref("ev", (0, 0))
    sheet.space.add_blockref("EV", at(0, 0))
    assert "holds itself" in str(refusal(sheet.saved()))


@pytest.mark.parametrize(
    ("depth", "copies", "code"), [(17, 1, "nested_too_deep"), (9, 10, "too_many_vertices")]
)
def test_blocks_that_are_too_deep_or_too_many_are_refused(sheet, depth, copies, code):
    inner = "EV"
    for level in range(depth):
        block = sheet.drawing.blocks.new(f"B{level}")
        for copy in range(copies):
            block.add_blockref(inner, (copy, 0))
        inner = block.name
    sheet.space.add_blockref(inner, at(0, 0))
    assert refusal(sheet.saved()).code == code


def test_a_vast_array_is_refused(sheet):
    sheet.space.add_blockref("AGAC", at(0, 0)).grid((30_000, 30_000), (1, 1))
    assert refusal(sheet.saved()).code == "too_many_vertices"
