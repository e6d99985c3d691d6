"""A topographic survey and a stakeout in Chromium at a phone's size, with every tap counted."""

import base64
import json
import subprocess
from math import dist
from pathlib import Path

import ezdxf
import pytest

from tests.units import change_step, walk_to

Y, X = 456053.832, 4202066.143  # where the pole starts, in TM33
LEFT = [(-30 + 5 * step, 3 + 0.02 * step**2) for step in range(12)]
RIGHT = [(east, north - 7) for east, north in LEFT]
BUILDING = [(0, 12), (12, 12), (12, 18), (7, 18), (7, 22), (0, 22)]
TREES = [(-28 + 6 * step, -9) for step in range(10)]
PARCEL = [(4, 5), (26, 8), (24, 30), (12, 34), (2, 27)]


def stand_on(own, place):
    walk_to(own, *place)
    own.api.when(lambda now: is_at(now["here"], place))


def is_at(here, place):
    return here and dist((here["easting"] - Y, here["northing"] - X), place) < 0.05


@pytest.mark.longest
def test_forty_points_with_their_lines_take_sixty_taps_and_no_typing(rover, phone, program):
    rover.api.put("pole", antenna_height=None)
    held, stored = phone(rover, "tr"), []

    def measure(*places):
        for place in places:
            stand_on(rover, place)
            held.tap("measure.button")
            stored.append(place)
            held.sees("stay.stored", name=len(stored))

    def pick(label):
        held.button(label).tap()
        held.finds(f".code[aria-pressed=true]:has-text('{label}')")

    held.open("map")
    held.button("2.00").tap()
    pick("Bordür")
    measure(LEFT[0])
    held.tap("line.new")
    held.finds(".code[aria-pressed=true]:has-text('Bordür 2')")
    for pair in range(6):  # across the road and back, so that both kerbs take one pass
        measure(*RIGHT[2 * pair : 2 * pair + 2])
        pick("Bordür 1")
        measure(*LEFT[2 * pair + 1 : 2 * pair + 3])
        if pair < 5:
            pick("Bordür 2")
    pick("Bina")
    measure(*BUILDING)
    held.tap("line.close")
    pick("Ağaç")
    measure(*TREES)
    taps, keys = held.effort
    assert (len(stored), keys) == (40, 0)
    assert 40 < taps <= 60
    held.shown(held.page.get_by_label(held.words("map.fit"))).tap()
    held.look("survey")

    held.open("export")
    held.choose(format="dxf")
    held.tap("export.make")
    Path("survey.dxf").write_bytes(held.saved("export.save", name="site.dxf"))
    whole_blocks = "--config", "DXF_INLINE_BLOCKS", "NO"
    command = [
        program("ogr2ogr"),
        *whole_blocks,
        "-f",
        "GeoJSON",
        "/vsistdout/",
        "survey.dxf",
        "entities",
    ]
    features = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert_drawn(features["features"], "BORDUR", "AcDbPoint", [[at] for at in LEFT + RIGHT])
    assert_drawn(features["features"], "BORDUR", "Polyline", [LEFT, RIGHT])
    assert_drawn(features["features"], "BINA", "Polyline", [[*BUILDING, BUILDING[0]]])
    assert_drawn(features["features"], "AGAC", "AcDbPoint", [[at] for at in TREES])


def assert_drawn(features, layer, kind, wanted):
    drawn = []
    for each in features:
        own, geometry = each["properties"], each["geometry"]
        if own["Layer"] == layer and kind in own["SubClasses"]:
            places = [geometry["coordinates"]] if kind == "AcDbPoint" else geometry["coordinates"]
            drawn.append([(place[0] - Y, place[1] - X) for place in places])
    assert len(drawn) == len(wanted)
    for places in wanted:
        alike = (each for each in drawn if len(each) == len(places))
        assert any(max(map(dist, each, places)) < 0.05 for each in alike), places


@pytest.mark.parametrize("language", ["tr", "en"])
def test_a_parcel_from_a_dxf_is_staked_in_two_taps_a_corner(rover, phone, language):
    drawing = ezdxf.new()
    corners = [(Y + east, X + north) for east, north in PARCEL]
    drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "PARSEL"})
    drawing.modelspace().add_text("1453/7", dxfattribs={"insert": (Y + 14, X + 20)})
    drawing.saveas("parsel.dxf")
    held = phone(rover, language)
    held.open("import")
    held.field("file").set_input_files("parsel.dxf")
    held.finds("main .map.preview")
    held.finds("main .card button.primary").tap()
    held.finds(".field .map")

    before, _ = held.effort
    held.tap_map(*corners[0])
    held.look("corner")
    held.tap("stakeout.corner_of", name="1453/7")
    for number in (1, 5, 4, 3, 2):  # each is the nearest that is left
        held.finds(f".dock h1:text-is('1453/7:{number}')")
        stand_on(rover, PARCEL[number - 1])
        held.finds(".figure.good")
        held.tap("stakeout.store")
        held.sees("stay.stored", name=f"1453/7:{number}-S1")
    held.sees("stakeout.all_done", count=5)
    assert held.effort[0] - before <= 2 * len(PARCEL)
    assert held.effort[1] == 0
    held.look("staked-parcel")

    held.open("stakeout")
    held.sees("stakeout.done", done=5, count=5)
    held.tap("stakeout.report")
    link = held.control("export.view")
    held.look("stake-list")
    with held.page.expect_popup() as opened:
        link.tap()
    report = opened.value
    report.wait_for_load_state()
    text = report.locator("body").inner_text()
    for number, (easting, northing) in enumerate(corners, start=1):
        assert f"1453/7:{number}-S1" in text
        assert f"{easting:.3f}" in text
        assert f"{northing:.3f}" in text
    assert report.locator("svg").count()
    printed = report.context.new_cdp_session(report).send("Page.printToPDF")
    assert base64.b64decode(printed["data"]).startswith(b"%PDF")


def test_a_miss_opens_the_chip_with_its_remedy_and_a_recovery_folds_it(rover, phone):
    held = phone(rover)
    held.open("map")
    held.finds(".chip:not([open]):has-text('✓')")
    change_step(rover.receiver, satellites=4)
    held.sees("remedy.satellites")
    assert held.page.locator(".chip li.pass").count() == 0
    held.look("miss")
    change_step(rover.receiver, satellites=None)
    held.finds(".chip:not([open]):has-text('✓')")


@pytest.mark.parametrize(("language", "width", "height"), [("tr", 360, 740), ("en", 1180, 820)])
def test_points_are_walked_joined_and_staked_along(rover, phone, language, width, height):
    held = phone(rover, language, width, height)
    held.open("pole")
    held.type(every="8")
    held.tap("walk.start")
    for count, place in enumerate([(0, 0), (10, 0), (10, 10)], start=1):
        stand_on(rover, place)
        held.sees("walk.stored", stored=count)
    held.look("walking")
    held.tap("walk.stop")

    held.shown(held.page.get_by_label(held.words("map.fit"))).tap()
    held.tap_map(Y + 10, X + 10)
    held.look("chosen")
    held.tap("map.join")
    held.tap_map(Y + 10, X)
    held.tap_map(Y, X)
    held.look("joining")
    held.tap("map.make_line")
    line = held.until(lambda: rover.api.get("jobs/site/map")["lines"])[0]
    assert rover.api.get("jobs/site/line", name=line[1])["points"] == ["3", "2", "1"]
    for screen, sign in {"lines": ".item", f"line?name={line[1]}": "table"}.items():
        held.open(screen)
        held.finds(sign)
        held.look(screen[:5].strip("?"))

    held.open("map")
    held.tap_map(Y + 10, X + 5)
    held.reads("20.0")
    held.look("chosen-line")
    held.tap("stakeout.by_chainage")
    held.type(interval="8", offset="1,5")
    held.tap("stakeout.start")
    held.finds(".dock h1:has-text('0.00 (+1.50)')")
    held.sees("stakeout.done", done=0, count=5)
    held.shown(held.page.get_by_label(held.words("stakeout.skip"))).tap()
    held.finds(".dock h1:has-text('8.00 (+1.50)')")
    design = rover.api.get("status")["stakeout"]["design"]
    assert (design["easting"] - Y, design["northing"] - X) == pytest.approx((8.5, 2), abs=0.05)
    held.look("station")


def test_no_label_is_written_over_another(rover, phone):
    rows = "".join(f"N{at:03},{Y + at % 12:.3f},{X + at // 12 * 1.5:.3f}\n" for at in range(144))
    rover.api.call("POST", "jobs/site/import", rows.encode(), name="dense.csv", apply=True)
    held = phone(rover)
    held.page.add_init_script(_NOTING_LABELS)
    held.open("map")
    held.shown(held.page.get_by_label(held.words("map.zoom_in"))).tap()
    held.finds(".map[aria-busy=false]")
    boxes = held.until(lambda: held.page.evaluate("document.querySelector('.whole').boxes"))
    assert 5 < len(boxes) < 144
    for at, (left, top, right, bottom) in enumerate(boxes):
        assert not any(
            a < right and left < c and b < bottom and top < d for a, b, c, d in boxes[:at]
        )


_NOTING_LABELS = """
const pens = CanvasRenderingContext2D.prototype, { fillText, clearRect } = pens;
pens.clearRect = function (...given) { this.canvas.boxes = []; clearRect.apply(this, given); };
pens.fillText = function (text, x, y) {
  const size = this.measureText(text);
  this.canvas.boxes.push([x, y - size.actualBoundingBoxAscent, x + size.width, y]);
  fillText.call(this, text, x, y);
};
"""
