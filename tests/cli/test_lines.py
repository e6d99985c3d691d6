"""Lines from the command line: they follow their points, and undo and audit know them."""

import json
from math import pi
from pathlib import Path

import pytest

from tests.wire import BASE, KONYA, moved, outputs, stream

Y, X = 456_000, 4_202_000
POINTS = {"A": (0, 0), "B": (30, 0), "M": (50, 20), "C": (30, 40), "D": (0, 40)}
HOW = "--receiver log.nmea --rule detail-rtk --antenna-height 2 --base-xyz={},{},{}".format(*BASE)


@pytest.fixture
def site(cli):
    cli("job new site --crs TM33")
    rows = "".join(f"{name},{Y + e},{X + n},1000.0,duvar\n" for name, (e, n) in POINTS.items())
    Path("points.csv").write_text(f"name,Y,X,H,code\n{rows}")
    assert cli("points import site points.csv").code == 0


def lines(cli):
    return {line["name"]: line for line in cli("lines list site --json").json}


def measure(cli, name, east, north, more=""):
    Path("log.nmea").write_bytes(stream(outputs(5, place=moved(KONYA, east=east, north=north))))
    return cli(f"measure site {name} {HOW} {more}")


def test_a_polygon_has_its_vertices_length_and_area(cli, site):
    assert cli("lines add site house A B C D --closed --code bina").code == 0
    assert cli("lines add site bay A B M C D A --arc M").code == 0
    house, bay = lines(cli).values()
    assert (house["code"], house["closed"], house["length"]) == ("bina", True, 140)
    assert house["area"] == pytest.approx(1200)
    assert [vertex[:3] for vertex in house["vertices"][:2]] == [[Y, X, 1000], [Y + 30, X, 1000]]
    assert (bay["code"], bay["closed"], len(bay["vertices"])) == ("duvar", True, 5)
    assert (bay["length"], bay["area"]) == pytest.approx((100 + 20 * pi, 1200 + 200 * pi))
    assert "1200.00" in cli("lines list site").out
    assert "arc" in cli("lines show site bay").out


def test_a_line_passes_by_a_deleted_point_until_it_is_back(cli, site):
    cli("lines add site wall A B C")
    cli("points edit site B --name B2")
    assert lines(cli)["wall"]["points"] == ["A", "B2", "C"]
    cli("points delete site B2")
    assert (lines(cli)["wall"]["length"], lines(cli)["wall"]["area"]) == (50, None)
    cli("undo site")
    assert lines(cli)["wall"]["length"] == 70


def test_every_change_to_a_line_is_undone_and_redone(cli, site):
    steps = [lines(cli)]
    for command in (
        "add site wall A B C",
        "edit site wall A B M C --arc M --name bay",
        "close site bay",
        "edit site bay --straight --reopen",
        "end site bay",
        "delete site bay",
    ):
        assert cli(f"lines {command}").code == 0
        assert lines(cli) != steps[-1]
        steps.append(lines(cli))
    for step in reversed(steps[:-1]):
        cli("undo site")
        assert lines(cli) == step
    for step in steps[1:]:
        cli("redo site")
        assert lines(cli) == step
    assert cli("audit site --json").json["ok"]


def test_two_lines_are_surveyed_in_one_pass_and_follow_corrections(cli, site):
    for name, (east, north, line) in enumerate(
        [(0, 0, "L"), (0, 7, "R"), (9, 7, "R"), (9, 0, "L")]
    ):
        assert measure(cli, name, east, north, f"--code bordur --line {line}").code == 0
    assert {name: line["points"] for name, line in lines(cli).items()} == {
        "L": ["0", "3"],
        "R": ["1", "2"],
    }
    height = lines(cli)["L"]["vertices"][1][3]
    cli("points edit site 3 --antenna-height 1.5")
    assert lines(cli)["L"]["vertices"][1][3] == pytest.approx(height + 0.5)
    measure(cli, 3, 12, 0, "--if-exists supersede")
    assert lines(cli)["L"]["length"] == pytest.approx(12, abs=0.01)
    cli("undo site")
    assert lines(cli)["L"]["length"] == pytest.approx(9, abs=0.01)
    assert cli("audit site --json").json["ok"]


def test_one_undo_takes_back_a_point_with_the_line_that_it_began(cli, site):
    measure(cli, "1", 0, 0, "--line kerb")
    cli("undo site")
    assert lines(cli) == {}


def test_a_line_is_as_doubtful_as_its_points(cli, site):
    measure(cli, "1", 0, 0, "--line kerb")
    Path("log.nmea").write_bytes(stream(outputs(5, quality=5, place=moved(KONYA, east=5))))
    cli(f"measure site 2 {HOW} --line kerb --override trees")
    assert "non-compliant" in lines(cli)["kerb"]["doubts"]


def test_points_are_joined_by_their_codes_once(cli, site):
    assert [line["points"] for line in cli("lines join site --json").json] == [list(POINTS)]
    assert cli("lines join site --json").json == []


def test_a_boundary_that_crosses_itself_has_no_area_and_says_so(cli, site):
    line = cli("lines add site bow A C B D --closed --json").json
    assert (line["area"], line["warnings"]) == (None, ["The boundary crosses itself."])


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ("lines add site x A", "bad_corners"),
        ("lines add site x A B --closed", "bad_corners"),
        ("lines add site x A B B C", "bad_corners"),
        ("lines add site x A B Q", "no_such_point"),
        ("lines add site x A B C --arc A", "bad_arc"),
        ("lines add site ring A B", "line_exists"),
        ("lines close site nothing", "no_such_line"),
        (f"measure site 1 {HOW} --line ring", "line_is_closed"),
        (f"measure site 1 {HOW} --arc", "bad_arc"),
    ],
)
def test_a_line_that_cannot_be_is_refused(cli, site, command, code):
    cli("lines add site ring A B C --closed")
    result = cli(f"{command} --json")
    assert (result.code, result.json["code"], list(lines(cli))) == (2, code, ["ring"])


def test_a_drawing_is_removed_and_brought_back(cli, site):
    ring = [[32.5, 37.95], [32.501, 37.95], [32.501, 37.951], [32.5, 37.95]]
    Path("plan.json").write_text(f'{{"type": "Polygon", "coordinates": [{ring}]}}')
    cli("points import site plan.json")
    (name,) = lines(cli)
    assert cli(f"lines edit site {name} A B --json").json["code"] == "line_is_drawn"
    assert (cli("lines remove-drawing site plan.json").code, lines(cli)) == (0, {})
    assert cli("lines remove-drawing site plan.json").code == 2
    cli("undo site")
    assert list(lines(cli)) == [name]


def test_a_calibration_takes_the_columns_that_its_refusal_asks_for(cli, site):
    rows = (f"{name} {1000 + e} {2000 + n} 1036.2 14.2\n" for name, (e, n) in POINTS.items())
    Path("local.txt").write_text("".join(rows))
    assert "--columns" in cli("calibrate site local.txt").err
    assert cli("calibrate site local.txt --columns name,Y,X,-,Z --apply").code == 0
    Path("plan.txt").write_text("K1 1000 2000\nK2 1030 2000\nK3 1030 2040\nK1 1000 2000\n")
    assert cli("points import site plan.txt --local").code == 0
    (ring,) = lines(cli).values()
    assert ring["vertices"][2][:2] == pytest.approx([Y + 30, X + 40])


@pytest.mark.parametrize("is_deleted", [False, True])
def test_a_point_that_is_done_again_keeps_its_place_and_code_and_joins_no_other_line(
    cli, site, is_deleted
):
    for name, east in enumerate((0, 5, 10)):
        measure(cli, name, east, 0, "--code bina --line house")
    measure(cli, 3, 0, 9, "--code bordur --line kerb")
    cli("points delete site 1" if is_deleted else "points show site 1")
    again = measure(cli, 1, 5, 0.1, "--code bordur --line kerb --if-exists supersede --json")
    assert again.json["code"] == "bina"
    assert [line["points"] for line in lines(cli).values()] == [["0", "1", "2"], ["3"]]
    assert cli("audit site --json").json["ok"]


def test_a_deleted_points_name_somewhere_else_is_a_new_point(cli, site):
    for name, east in enumerate((0, 5, 10)):
        measure(cli, name, east, 0, "--line kerb")
    cli("points delete site 1")
    measure(cli, 1, 15, 0, "--line kerb")
    assert lines(cli)["kerb"]["points"] == ["0", "2", "1"]


def test_a_new_code_is_said_to_leave_the_point_on_its_line(cli, site):
    cli("lines add site wall A B C")
    assert "takes no point off its line: wall" in cli("points edit site B --code agac").err


def test_a_drawings_corners_serve_the_tools(cli, site):
    ring = [[Y, X], [Y + 3, X], [Y + 3, X + 4], [Y, X]]
    shape = {"type": "Polygon", "coordinates": [ring]}
    Path("plan.json").write_text(
        json.dumps({"type": "Feature", "properties": {"name": "P"}, "geometry": shape})
    )
    cli("points import site plan.json")
    assert cli("inverse site P:1 P:3 --json").json["distance"] == pytest.approx(5)
    assert [point["name"] for point in cli("lines corners site P --json").json] == [
        "P:1",
        "P:2",
        "P:3",
    ]
    assert cli("lines corners site P --json").json == []
    assert (
        cli("points compute site N P:1 P:2 --chainage 9 --offset 0 --json").json["easting"] == Y + 9
    )
    assert cli("audit site --json").json["ok"]
