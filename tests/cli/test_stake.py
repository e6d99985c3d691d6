"""Stakes are held to the tolerance, and lists show what is done."""

from math import pi
from pathlib import Path

import pytest
from pyproj import Transformer

from tests.wire import BASE, KONYA, gtx, outputs, stream

TO_GRID = Transformer.from_crs("EPSG:5252", "EPSG:5255", always_xy=True)
Y, X = (round(axis) for axis in TO_GRID.transform(KONYA[1], KONYA[0]))
POINTS = {"A": (0, 0), "B": (30, 0), "M": (50, 20), "C": (30, 40)}
HOW = "--receiver log.nmea --rule detail-rtk --antenna-height 2 --base-xyz={},{},{}".format(*BASE)


@pytest.fixture
def stake(cli):
    cli("job new site --crs TM33")
    rows = "".join(f"{name},{Y + e},{X + n},1050.25\n" for name, (e, n) in POINTS.items())
    Path("design.csv").write_text(f"name,Y,X,ellipsoidal\n{rows}")
    cli("points import site design.csv")
    cli("lines add site road A B M C --arc M")

    def at(east, north, arguments, **changes):
        longitude, latitude = TO_GRID.transform(Y + east, X + north, direction="INVERSE")
        run = outputs(5, place=(latitude, longitude, KONYA[2]), **changes)
        Path("log.nmea").write_bytes(stream(run))
        return cli(f"stake site {arguments} {HOW}")

    return at


def outcome(result):
    return result.code, result.json["stored"], result.json["within_tolerance"]


def test_a_stake_within_the_tolerance_is_stored_with_its_differences(cli, stake):
    result = stake(0.03, -0.04, "A --json")
    assert (*outcome(result), result.json["name"]) == (0, True, True, "A-S1")
    left = result.json["staked"]["to_go"]
    found = left["easting"], left["northing"], left["fill"]
    assert found == pytest.approx((-0.03, 0.04, 0.25), abs=0.001)
    assert cli("audit site --json").json["ok"]


def test_a_stake_outside_it_needs_a_reason_and_is_marked(cli, stake):
    assert outcome(stake(1.55, 0, "A --json")) == (1, False, False)
    assert "1.550 m from A" in stake(1.55, 0, "A").out
    kept = stake(1.55, 0, "A --override wall --json")
    assert (*outcome(kept), kept.json["staked"]["reason"]) == (1, True, False, "wall")
    assert kept.json["compliant"], "it was measured well"
    assert "OUT-OF-TOLERANCE" in cli("points list site").out
    assert cli("audit site --json").json["ok"]


def test_a_reason_is_kept_only_for_what_needed_it(stake):
    result = stake(0, 0, "A --override trees --json", quality=5)
    assert (*outcome(result), result.json["compliant"]) == (1, True, True, False)
    assert result.json["staked"]["reason"] is None


def test_the_tolerance_is_the_jobs_unless_given_and_a_stake_keeps_its_own(cli, stake):
    assert outcome(stake(0.08, 0, "A --tolerance 0.1 --json")) == (0, True, True)
    assert cli("job set site --tolerance 0.02 --json").json["stake_tolerance"] == 0.02
    assert outcome(stake(30.03, 0, "B --json")) == (1, False, False)
    assert cli("points show site A-S1 --json").json["within_tolerance"]
    cli("undo site")
    assert outcome(stake(30.03, 0, "B --json")) == (0, True, True)


@pytest.mark.parametrize(
    ("target", "place", "chainage"),
    [
        ("road:2", (30, 0), None),
        ("road --chainage 0+012 --offset -3", (12, 3), 12),
        (f"road --chainage {30 + 10 * pi} --offset 2", (52, 20), 30 + 10 * pi),
        ("road", (30 + 12, 20 + 16), 30 + 20 * (pi / 2 + 0.9273)),
        ("A --to C --chainage 25 --offset 5", (19, 17), 25),
    ],
)
def test_lines_and_arcs_are_staked_by_chainage_and_offset(cli, stake, target, place, chainage):
    result = stake(*place, f"{target} --json")
    staked = cli(f"points show site {result.json['name']} --json").json["staked"]
    assert staked["to_go"]["distance"] < 0.001
    assert staked["to_go"]["chainage"] == pytest.approx(chainage, abs=0.001)


def test_the_nearest_place_is_not_beyond_the_end_of_the_line(stake):
    assert stake(-4, 0, "road --json").json["staked"]["to_go"]["distance"] == pytest.approx(4, 1e-3)


def test_a_list_shows_what_is_done(cli, stake):
    def listed(arguments=""):
        return [(e["title"], e["stake"]) for e in cli(f"stakes site {arguments} --json").json]

    stake(30, 0, "B")
    assert listed() == listed("road") == [("A", None), ("B", "B-S1"), ("M", None), ("C", None)]
    assert [title for title, _ in listed(f"--near={Y + 30},{X + 1}")] == ["M", "A", "C", "B"]
    stations = listed("road --interval 25")
    chainages = "0.00", "25.00", "30.00", "50.00", "61.42", "75.00", "92.83"
    assert [title for title, _ in stations] == [f"road {each}" for each in chainages]
    assert stations[2][1] == "B-S1"
    assert "1 of 4 are staked" in cli("stakes site").out


@pytest.mark.parametrize(
    ("target", "code"),
    [
        ("Q", "no_such_point"),
        ("road:5", "no_such_corner"),
        ("road:0", "no_such_corner"),
        ("road --chainage 93", "beyond_the_line"),
        ("A --chainage 3", "conflicting_options"),
        ("A --to A", "line_has_no_length"),
        ("A --tolerance 0", "out_of_range"),
    ],
)
def test_a_target_that_cannot_be_is_refused(stake, target, code):
    result = stake(0, 0, f"{target} --json")
    assert (result.code, result.json["code"]) == (2, code)


def test_a_rounded_download_is_said_to_be_too_coarse(cli, stake):
    ring = [[32.5, 37.95], [32.50012, 37.95003], [32.50011, 37.95017], [32.5, 37.95]]
    feature = '{"type": "Feature", "properties": {"name": "P"}, "geometry": {"type": "Polygon",'
    Path("parcel.json").write_text(f'{feature} "coordinates": [{ring}]}}}}')
    cli("points import site parcel.json")
    assert "too coarse to stake" in stake(0, 0, "P:1").err


def test_a_stake_that_is_measured_again_is_still_a_stake(cli, stake):
    stake(1.55, 0, "A --override wall")
    again = cli(f"measure site A-S1 {HOW} --if-exists supersede --json")
    assert (*outcome(again), again.json["staked"]["reason"]) == (1, True, False, "wall")


@pytest.mark.parametrize("target", ["K", "pad:1", "pad --chainage 0"])
def test_a_fill_is_from_the_height_that_was_given_under_any_geoid(cli, stake, target):
    def use_geoid(undulation):
        Path("geoid.gtx").write_bytes(gtx(*[undulation] * 4))
        assert cli("job set site --geoid geoid.gtx").code == 0

    use_geoid(36)
    for name, east in (("K", 0), ("L", 9)):
        cli(f"points add site {name} --grid={Y + east},{X},1014")
    cli("lines add site pad K L")
    name = stake(0, 0, f"{target} --json").json["name"]
    use_geoid(35)
    fill = cli(f"points show site {name} --json").json["staked"]["to_go"]["fill"]
    assert fill == pytest.approx(-1, abs=0.001)
