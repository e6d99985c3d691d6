"""Points that are typed in or computed."""

from dataclasses import replace
from pathlib import Path

import pytest

from field_unit.api import audit_job
from field_unit.job import tools
from field_unit.job.history import Action, event
from field_unit.job.job import point_state
from field_unit.job.map_changes import changes_since
from field_unit.job.storing import IfExists
from tests.surveying import measure, measure_at
from tests.wire import KONYA, moved, outputs

Y, X = 456_000, 4_202_000


@pytest.fixture
def square(job, cli):
    for name, east, north in (("A", 0, 0), ("B", 30, 0), ("C", 30, 40), ("D", 0, 40), ("E", 60, 3)):
        assert cli(f"points add site {name} --grid={Y + east},{X + north},1000").code == 0


def place(point):
    return point["easting"] - Y, point["northing"] - X


@pytest.mark.parametrize(
    ("typed", "heights"),
    [
        (["--grid=456053.832,4202066.143"], (None, None)),
        (["--grid=456053.832,4202066.143,1014.5"], (None, 1014.5)),
        (["--grid=456053,832;4202066,143;0"], (None, 0)),
        (["--grid=456053.832,4202066.143,1050", "--z", "ellipsoidal"], (1050, None)),
        (["--geodetic=37.95,32.5,1050", "--z", "ellipsoidal"], (1050, None)),
    ],
)
def test_a_typed_point_is_never_taken_for_a_measured_one(job, cli, typed, heights):
    point = cli("points add site K1 --code kazık --json", *typed).json
    assert place(point) == pytest.approx((53.832, 66.143), abs=0.001)
    assert (point["ellipsoidal_height"], point["orthometric_height"]) == heights
    assert (point["origin"], point["compliant"], point["code"]) == ("typed", None, "kazık")
    assert "typed, unchecked" in cli("points list site").out
    assert (job.history()[-1].summary, audit_job("site")) == ("typed K1 in", [])


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (["--grid=4202066,456053"], "look swapped"),
        (["--grid=1000,2000"], "far outside"),
        (["--grid=456053,4202066,101450"], "implausible"),
        (["--grid=456053, 4202066,1014"], "two numbers or as three"),
        (["--grid=456053,nan"], "not a number"),
        (["--geodetic=32.5,37.95"], "look swapped"),
        (["--geodetic=52,5"], "outside the zone"),
        (["--geodetic=95,32"], "no latitude"),
        (["--geodetic=37.95,32.5,1050"], "--z ellipsoidal"),
        (["--geodetic=37.95,32.5", "--grid=456053,4202066"], "once"),
        ([], "--grid"),
    ],
)
def test_what_cannot_be_meant_is_refused(job, cli, typed, cause):
    refused = cli("points add site K1", *typed)
    assert (refused.code, job.points()) == (2, [])
    assert cause in refused.err


@pytest.mark.usefixtures("square")
def test_each_method_finds_the_corner_of_a_known_triangle(cli):
    for number, (how, expected) in enumerate(
        {
            "A --bearing 40.96655 --distance 50": (30, 40),
            "A --bearing 270 --distance 5 --degrees": (-5, 0),
            "A C B D": (15, 20),
            "A D B E": (0, -3),  # beyond the ends of both
            "A B --bearings 50,350": (15, 15),
            "A B --bearings 135,225 --degrees": (15, -15),
            "A B --distances 40,50 --side left": (0, 40),
            "A B --distances 40,50 --side right": (0, -40),
            "A B --chainage 12 --offset 5": (12, -5),
            "A B --chainage -2 --offset -5": (-2, 5),
        }.items()
    ):
        found = cli(f"points compute site N{number} {how} --json").json
        assert place(found) == pytest.approx(expected, abs=1e-4), how
        assert (found["origin"], found["verdict"], found["warnings"]) == (
            "computed",
            "unchecked",
            [],
        )
        assert (found["hidden"], found["orthometric_height"]) == (None, None)
    assert audit_job("site") == []


@pytest.mark.usefixtures("square")
def test_a_length_says_whether_it_is_on_the_grid_or_the_ground(job, cli):
    assert "on the grid" in cli("points compute site G A --bearing 100 --distance 5000").out
    level = cli("points compute site L A --bearing 100 --distance 5000 --ground --rise 0")
    assert "on the ground" in level.out
    assert tools.inverse(job, "A", "G").distance == pytest.approx(5000, abs=1e-6)
    assert tools.inverse(job, "A", "L").ground_distance == pytest.approx(5000, abs=1e-4)
    assert tools.inverse(job, "L", "G").distance == pytest.approx(0.68, abs=0.01)


@pytest.mark.usefixtures("square")
def test_a_poor_intersection_is_told(job, cli):
    for how, cause in {
        "A B D C": "parallel",
        "A B --bearings 0,200": "parallel",
        "A B --bearings 350,50": "behind",
        "A B --bearings 0,399.85": "km away",
        "A B --distances 5,5 --side left": "do not meet",
        "A B --distances 20,20": "--side",
        "A B A C": "4 different points",
        "A B --bearing 5 --distance 5": "takes 1 point",
        "A --bearing 401 --distance 5": "0 to 400",
        "A --bearing 361 --distance 5 --degrees": "0 to 360",
        "A --bearing 5 --distance -5": "0 to 10000",
        "A --bearing 5": "one way",
        "A B --offset 5": "one way",
    }.items():
        refused = cli(f"points compute site N {how}")
        assert (refused.code, cause in refused.err) == (2, True), (how, refused.err)
    assert "N" not in job.names()
    assert "weak: it is at only 3.2 grads" in cli("points compute site N A E C D").err
    assert "weak" in cli("points compute site M A B --distances 15.1,15.1 --side left").err


def test_a_computed_point_follows_its_parent_and_is_no_better(job, cli):
    measure_at(job, "A")
    cli("points compute site N A --bearing 0 --distance 10 --rise 0.5")
    cli("points compute site M N --bearing 100 --distance 10 --rise 0")
    cli("points edit site M --note köşe")
    before = job.get("M")[1]
    assert (job.get("A")[1].verdict, before.verdict) == ("compliant", "unchecked")
    assert "computed from A" in cli("points delete site A").err

    run = outputs(3, place=moved(KONYA, up=1), quality=5)
    measure(job, "A", run, if_exists=IfExists.SUPERSEDE, override="trees", replayed=True)
    after = job.get("M")[1]
    assert after.coordinates.height_above(before.coordinates) == pytest.approx(1)
    assert (after.cautions, after.note) == (("REPLAYED", "NON-COMPLIANT"), "köşe")
    assert cli("points export site report.html").code == 0
    assert "Computed 10.000 m from N" in Path("report.html").read_text()
    assert (audit_job("site"), cli("undo site").code, job.get("M")[1]) == ([], 0, before)


def test_lines_that_no_longer_meet_keep_their_new_parent(job, cli):
    measure_at(job, "A")
    measure_at(job, "B", east=10)
    cli("hidden site H A B --distances 6,6 --side left")
    measure_at(job, "B", east=20, if_exists=IfExists.SUPERSEDE)
    assert job.get("H")[1].verdict == "non-compliant"
    assert measure_at(job, "C", north=5).stored
    assert audit_job("site") == []


@pytest.mark.usefixtures("square")
def test_the_audit_works_a_computed_point_out_again(job, cli):
    cli("points compute site N A C B D")
    point_id, point = job.get("N")
    forged = replace(point, coordinates=replace(point.coordinates, easting=Y))
    with job.writing():
        job.ledger.append(Action.EDIT, event("typed", name="N"), [point_state(point_id, forged)])
    assert "easting" in audit_job("site")[0]


@pytest.mark.usefixtures("square")
def test_the_list_marks_each_point_that_is_out_of_date(job, cli):
    Path("local.txt").write_text("A 1000 2000\nB 1030 2000\nC 1030 2040\nD 1000 2040\n")
    Path("design.txt").write_text("L 1010 2010\n")
    assert cli("calibrate site local.txt --apply").code == 0
    assert cli("points import site design.txt --local").code == 0
    cli("points compute site N L --bearing 0 --distance 1")
    assert "OUT OF DATE" not in cli("points list site").out
    cli("points delete site D")
    assert [p["name"] for p in cli("points list site --json").json if p["out_of_date"]] == [
        "L",
        "N",
    ]
    assert cli("points list site").out.count("OUT OF DATE") == 2
    assert changes_since(job, 0).out_of_date == [job.get(name)[0] for name in "LN"]
    assert "calibrate again" in cli("inverse site A N").err
