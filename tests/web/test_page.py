"""What can go wrong between a surveyor and the page, and the screens that a usual day skips."""

import pytest

from tests.background import LOOPBACK, free_port
from tests.clock import current_clock
from tests.units import change_step

Y, X = 456053.832, 4202066.143
CORNERS = {"A": (0, 0), "B": (30, 0), "C": (30, 40), "D": (0, 40), "E": (12, 70)}


def add_points(own, points):
    rows = "".join(f"{name},{Y + e:.3f},{X + n:.3f},1050\n" for name, (e, n) in points.items())
    file = f"name,Y,X,ellipsoidal\n{rows}".encode()
    own.api.call("POST", "jobs/site/import", file, name="points.csv", apply=True)


def test_a_double_tap_stores_one_point_through_a_reload_and_two_phones_agree(rover, phone):
    rover.api.put("pole", epochs=16)
    one, two = phone(rover), phone(rover, "tr")
    for each in (one, two):
        each.open("map")
    one.type(name="A7", antenna_height="1,85")
    one.control("measure.button").dblclick()
    two.sees("stay.running", name="A7")
    one.page.reload()
    for each in (one, two):
        each.sees("stay.stored", name="A7")
        each.until(each.field("name").input_value, lambda name: name == "A8")
    assert rover.api.names() == ["A7"]
    (occupation,) = rover.api.get("jobs/site/point", name="A7")["occupations"]
    assert occupation["antenna_height"] == 1.85


def test_a_lost_unit_is_told_and_its_position_goes(rover, phone):
    held = phone(rover)
    held.open("map")
    held.finds(".chip")
    held.type(name="half typed")
    rover.stop()
    held.sees("common.lost")
    held.look("lost")
    shown = held.page.locator("body").inner_text()
    assert "✓" not in shown
    assert held.words("fix.fixed") not in shown
    rover.start()
    held.finds(".bar .fix.fixed")
    assert held.field("name").input_value() == "half typed"
    held.open("pole")
    held.reads("456053.8")
    rover.stop()
    held.sees("common.lost")
    assert "456053" not in held.page.locator("body").inner_text()


def test_a_link_that_only_falls_silent_is_told_too(rover, phone, monkeypatch):
    held = phone(rover)
    held.open("map")
    held.finds(".bar .fix.fixed")
    monkeypatch.setattr("field_unit.web.routes.live.PUSH_SECONDS", 60)
    held.lose_statuses()
    held.sees("common.lost")


def test_a_name_is_only_a_name(rover, phone):
    names = ["<script>alert(1)</script>", "../x", "<img src=x>&#?%41"]
    add_points(rover, {name: (at, 0) for at, name in enumerate(names)})
    held = phone(rover)
    for name in names:
        held.open("points")
        held.button(name, "link").tap()
        held.finds("h1")
        assert held.page.locator("h1").inner_text().strip() == name
        assert held.page.locator("main script, main img").count() == 0


def test_a_number_that_can_be_read_two_ways_is_refused(rover, phone):
    held = phone(rover)
    held.open("map")
    held.type(antenna_height="1.850,5")
    held.tap("measure.button")
    held.sees("common.not_a_number", label=held.words("measure.pole"))
    assert rover.api.get("status")["stays"] == 0


def test_a_point_is_found_among_twenty_thousand(rover, phone):
    add_points(rover, {f"G{at}": (at % 200 * 2, at // 200 * 2) for at in range(20_000)})
    held = phone(rover)
    held.open("points")
    held.sees("points.count", shown=60, count=20_000)
    held.type(search="g19999")
    held.sees("points.count", shown=1, count=1)
    held.open("map")
    held.shown(held.page.get_by_label(held.words("map.fit"))).tap()
    held.look("map-dense")
    held.page.get_by_label(held.words("map.follow")).tap()
    for _ in range(3):
        held.page.get_by_label(held.words("map.zoom_in")).tap()
    held.tap_map(Y + 2, X + 2)
    assert held.finds(".choice b").inner_text() == "G201"


def test_a_phone_pairs_by_the_scanned_address(served, phone):
    own = served(page="always_pair = true")
    pin = own("pair --json").json["pin"]
    held = phone(own, "tr")
    held.page.goto(f"http://{LOOPBACK}:{own.api.port}/pair?pin={pin}")
    held.button(None).tap()
    held.sees("common.no_job")


@pytest.mark.parametrize("language", ["tr", "en"])
def test_the_other_screens(rover, phone, language):
    add_points(rover, CORNERS)
    held = phone(rover, language)
    for use in (traverse, compute, tape, calibrate, check, stake_a_line, edit, look_about):
        use(held, rover)


def traverse(held, _own):
    held.open("pole")
    held.choose(rule="traverse")
    held.open("map")
    held.until(held.field("name").input_value, lambda name: name == "P1")
    held.finds(".chip summary").tap()
    held.sees("measure.in_force", rule=held.words("rule.traverse-network-rtk"))
    held.tap("measure.button")
    held.sees("verdict.incomplete")
    held.look("traverse")
    held.open("pole")
    held.sees("measure.awaited")
    held.look("pole")
    held.choose(rule="detail-rtk")
    held.open("map")
    held.sees("cause.virtual_station")
    held.look("wrong-rule")
    held.open("pole")
    held.choose(rule="detail")


def compute(held, _own):
    held.open("inverse")
    held.type(first="A", second="C")
    held.tap("common.compute")
    held.reads("50.000 m")
    held.reads("40.9666 g")
    held.look("inverse")
    held.open("area")
    held.type(corners="A B C D")
    held.tap("common.compute")
    held.reads("1200.00 m²")
    held.look("area")


def tape(held, own):
    held.open("hidden")
    held.type(name="H1", first="A", second="B", from_first="40", from_second="50")
    held.tap("common.compute")
    held.finds(".card .drawing")
    held.look("hidden")
    held.tap("hidden.store")
    held.sees("stay.stored", name="H1")
    assert own.api.get("jobs/site/point", name="H1")["northing"] == pytest.approx(X + 40, abs=0.02)


def calibrate(held, own):
    noise = dict(zip("ABCDE", (0.003, -0.002, 0.001, -0.003, 0.5), strict=True))
    rows = (f"{n} {1000 + e + noise[n]:.3f} {2000 + x:.3f} 14,2" for n, (e, x) in CORNERS.items())
    held.open("calibration")
    held.type(local_points="\n".join(rows).replace(".", ","))
    held.choose(heights="shift")
    held.tap("common.compute")
    held.sees("calibration.disagrees", outlier="E")
    held.look("calibration")
    held.tap("calibration.drop", outlier="E")
    held.tap("calibration.keep")
    held.sees("calibration.kept")
    assert own.api.get("status")["open_job"]["calibrated"]


def check(held, _own):
    held.open("known")
    held.type(point="A", epochs="12")
    held.tap("known.start")
    held.sees("known.all", epochs=12)
    held.finds(".card .drawing").scroll_into_view_if_needed()
    held.look("known")


def stake_a_line(held, _own):
    held.open("stakeout")
    held.tap("stakeout.by_name")
    held.choose(what="two_points")
    held.type(point="A", end="B", chainage="12", offset="-5")
    held.tap("stakeout.start")
    held.reads("A → B")
    held.shown(held.page.locator(".figure").get_by_text("13.0"))
    held.sees("way.north")
    held.look("line")
    held.open("stakeout")
    assert [held.field(name).input_value() for name in ("point", "end", "offset")] == [
        "A",
        "B",
        "-5",
    ]
    held.look("by-chainage")


def edit(held, own):
    held.open("point?name=P1")
    held.finds("[data-check=occupation_separation]")
    held.look("point")
    held.tap("point.edit")
    held.type(name="P5")
    held.tap("common.save")
    held.finds("h1:has-text('P5')")
    held.open("points")
    held.button("P5")
    held.look("points")
    held.button("P5").tap()
    held.until(own.api.names, lambda names: "P1" in names)


def look_about(held, own):
    for screen, sign in {"sky": ".satellite", "job": ".menu", "unit": ".menu"}.items():
        held.open(screen)
        held.finds(sign)
        held.look(screen)
    held.choose(theme="dark")
    held.finds("[data-theme=dark] .menu")
    held.open("map")
    change_step(own.receiver, link="unplugged")
    held.finds(".bar .fix.absent")
    held.look("dark")


@pytest.mark.parametrize(("language", "width", "height"), [("tr", 360, 740), ("en", 800, 1200)])
def test_a_base_is_set_up(served, phone, language, width, height):
    own = served(f'[caster]\naddress = "{LOOPBACK}"\nport = {free_port()}\n')
    started = own.api.post("jobs", name="site", crs="TM33")["started"]
    add_points(own, CORNERS)
    held = phone(own, language, width, height)
    held.open("base")
    held.shown(held.page.get_by_label(held.words("link.caster"))).check()
    held.tap("base.save_outputs")
    own.api.when(lambda now: now["started"] != started)
    held.type(point="A", tripod_height="2,0")
    current_clock().sleep(3)  # for the page to notice the restart too
    held.finds(".bar .fix.single")
    held.tap("base.start")
    held.sees("phase.sending")
    held.look("base")
    assert own.api.get("status")["base"]["name"] == "A"
    held.open("rebase")
    held.sees("rebase.none")
    held.look("rebase")
