"""The survey tools, against the worked examples."""

import csv
from math import dist
from pathlib import Path
from statistics import fmean

import pytest

from drivers.errors import InputError
from field_unit.geodesy.height_fit import HeightFit
from field_unit.geodesy.helmert import HelmertFit
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.projection import Grid
from field_unit.job.storing import IfExists
from field_unit.survey.stakeout import Target
from tests.surveying import measure
from tests.wire import KONYA, Output, ecef, moved, outputs, spoil, stream

pytestmark = pytest.mark.usefixtures("job")


@pytest.fixture
def example(data):
    return lambda name: list(
        csv.DictReader((data.parent / "examples" / name).read_text().splitlines())
    )


def grids(rows, prefix=""):
    return [Grid(float(row[f"{prefix}easting"]), float(row[f"{prefix}northing"])) for row in rows]


def load(cli, rows, *options):
    Path("in.csv").write_text(
        "name,Y,X,Z\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    )
    return cli("points import site in.csv", *options)


def place(point):
    return ecef((point["latitude"], point["longitude"], KONYA[2] - 2))


def test_the_published_helmert_example(example):
    rows = example("helmert.csv")
    fit = HelmertFit.of(grids(rows, "source_"), grids(rows, "target_"))
    assert (fit.m0, fit.transformation.scale) == pytest.approx((0.04738, 0.99999718), abs=1e-5)
    assert fit.transformation.scale == pytest.approx(0.99999718, abs=1e-8)
    assert fit.point_tests == pytest.approx(
        (1.005, 1.347, 1.214, 0.910, 0.595, 1.0, 0.681), abs=1e-3
    )
    assert (fit.point_limit, fit.scale_test) == pytest.approx((1.8832, 0.085), abs=1e-3)
    assert (fit.scale_limit, fit.outlier) == (pytest.approx(4.96, abs=0.005), None)


def test_benchmarks_along_a_line_carry_a_shift_but_no_plane(example):
    rows = example("konya_line.csv")
    rises = [float(r["orthometric_height"]) - float(r["ellipsoidal_height"]) for r in rows]
    assert HeightFit.of(grids(rows), rises, inclined=False).shift == pytest.approx(fmean(rises))
    with pytest.raises(InputError, match="near one line"):
        HeightFit.of(grids(rows), rises, inclined=True)


def test_a_calibration_there_and_back(cli):
    corners = [(0, 0), (400, 20), (380, 300), (-10, 330), (200, 150), (90, 250)]
    ours = [(f"N{n}", 456_000 + y, 4_202_000 + x, 1050) for n, (y, x) in enumerate(corners)]
    load(cli, ours, "--z", "ellipsoidal")
    local = [
        [f"N{n}", 1000 + 0.8 * y + 0.6 * x, 2000 + 0.8 * x - 0.6 * y, 1014 + y / 1e4]
        for n, (y, x) in enumerate(corners)
    ]
    local[4][1] += 0.3
    Path("local.txt").write_text("".join("{} {:.4f} {:.4f} {:.4f}\n".format(*row) for row in local))
    calibrate = "calibrate site local.txt --heights plane --json"
    assert (cli(calibrate).code, cli(calibrate).json["outlier"]) == (1, "N4")
    assert "N4 disagrees" in cli(calibrate, "--apply").err
    assert cli(calibrate, "--without", "N4", "--apply", "--force").json["heights"][
        "slope_east"
    ] == pytest.approx(1e-4)

    exported = cli("points export site out.ncn --local --json").json[4]
    assert [
        exported[key] for key in ("easting", "northing", "orthometric_height")
    ] == pytest.approx([1250, 2000, 1014.02])
    assert load(cli, [("D1", 1250.0, 2000.0, 1014.02)], "--local").code == 0
    design = cli("points show site D1 --json").json
    assert [design[key] for key in ("easting", "northing", "ellipsoidal_height")] == pytest.approx(
        [456_200, 4_202_150, 1050], abs=1e-4
    )
    assert cli("audit site").code == 0
    cli("points delete site N0")
    assert "calibrate again" in cli("points export site out.ncn --local").err


def test_inverse_and_area(cli, example):
    rows = example("konya_line.csv")[3:6]
    load(cli, [[*row.values()][:4] for row in rows], "--z", "ellipsoidal")
    found = cli("inverse site N.5 N.6 --json").json
    assert dist((0, 0), (found["ground_distance"], found["rise"])) == pytest.approx(
        2872.374, abs=0.002
    )
    assert found["bearing"] == pytest.approx(366.5962, abs=0.001)
    load(
        cli,
        [
            (n, 456_000 + y, 4_202_000 + x, 0)
            for n, y, x in (("a", 0, 0), ("b", 30, 0), ("c", 30, 40), ("d", 0, 40))
        ],
    )
    parcel = cli("area site a b c d a --json").json
    assert (parcel["area"], parcel["perimeter"]) == pytest.approx((1200, 140))
    assert "crosses itself" in cli("area site a c b d").err


@pytest.fixture
def parents(job):
    measure(job, "A")
    measure(job, "B", outputs(5, place=moved(KONYA, east=12)))


@pytest.mark.usefixtures("parents")
@pytest.mark.parametrize("taping", ["--distances 10,10", "--along 6 --offset 8"])
def test_a_hidden_point_is_where_the_tapes_say(cli, taping):
    left, right = (
        cli(f"hidden site {side} A B {taping} --side {side} --json").json
        for side in ("left", "right")
    )
    for point, north in ((left, 8), (right, -8)):
        assert dist(place(point), ecef(moved(KONYA, east=6, north=north, up=-2))) < 0.003
    assert (left["compliant"], left["ellipsoidal_height"], left["hidden"]["parents"]) == (
        True,
        None,
        ["A", "B"],
    )
    assert 0.015 < left["checks"][0]["measured"] < 0.03


@pytest.mark.usefixtures("parents")
def test_a_weak_or_impossible_intersection_does_not_pass(cli):
    assert "do not meet" in cli("hidden site C A B --distances 5,5 --side left").err
    assert "--side" in cli("hidden site C A B --distances 8,8").err
    flat = cli("hidden site C A B --distances 6.02,6.02 --side left --json")
    assert (flat.code, flat.json["verdict"]) == (1, "non-compliant")


@pytest.mark.usefixtures("parents")
def test_a_hidden_point_follows_its_parents(cli, job):
    def corner(name="C"):
        return cli("points show site --json", name).json

    cli("hidden site C A B --along 5 --offset 3 --side left --rise 0.5")
    cli("hidden site D A C --along 1 --rise 0")
    before = corner()
    cli("points edit site A --antenna-height 1.8 --name A1")
    assert corner()["ellipsoidal_height"] == pytest.approx(before["ellipsoidal_height"] + 0.2)
    assert corner()["hidden"]["parents"] == ["A1", "B"]
    assert "taped from B" in cli("points delete site B").err

    measure(
        job,
        "B",
        outputs(5, place=moved(KONYA, north=12), quality=5),
        if_exists=IfExists.SUPERSEDE,
        override="trees",
    )
    assert dist(place(corner()), ecef(moved(KONYA, east=-3, north=5, up=-2))) < 0.003
    assert corner()["verdict"] == corner("D")["verdict"] == "non-compliant"
    assert cli("audit site").code == cli("undo site").code == cli("undo site").code == 0
    assert {**corner(), "history": 0} == {**before, "history": 0}


def test_a_known_point_check_before_and_after_clipping(cli, job):
    measure(job, "N1")
    run = [Output(n, moved(KONYA, north=0.02 + 0.005 * (-1) ** n, up=-0.03)) for n in range(41)]
    run = spoil(spoil(run, 7, place=moved(KONYA, north=0.4, up=-0.03)), 9, quality=5)
    Path("stay.nmea").write_bytes(stream(run))
    found = cli("check site N1 --receiver stay.nmea --antenna-height 2 --epochs 40 --json").json
    assert (found["all"]["epochs"], found["clipped"]["epochs"]) == (40, 39)
    assert found["all"]["north"]["rms"] == pytest.approx(0.0665, abs=0.001)
    assert [*found["clipped"]["north"].values()] == pytest.approx(
        [0.0204, 0.005, 0.021], abs=0.0003
    )
    assert found["clipped"]["up"]["bias"] == pytest.approx(-0.03, abs=1e-4)
    cli("points export site report.html")
    assert "Known-point check on N1" in Path("report.html").read_text()


def test_a_line_gives_chainage_offset_and_fill():
    start, end = Coordinates(100, 200, None, 10), Coordinates(100, 300, None, 12)
    here = Coordinates(103, 250, 46.5, 10.5)
    nearest = Target("A", start, "B", end).deviation(here)
    assert (nearest.chainage, nearest.offset, nearest.bearing, nearest.fill) == (50, 3, 300, 0.5)
    peg = Target("A", start, "B", end, chainage=54, offset=6).deviation(here)
    assert (peg.distance, peg.easting, peg.northing) == (5, 3, 4)
    assert Target("A", start).deviation(Coordinates(100, 200, 46.5)).fill is None


SQUARE = {"a": (0, 0), "b": (300, 0), "c": (300, 300), "d": (0, 300)}


def calibrate_square(cli, heights, *more, names="abcd", swap=False):
    load(
        cli,
        [(n, 456_000 + y, 4_202_000 + x, 1050) for n, (y, x) in SQUARE.items()],
        "--z",
        "ellipsoidal",
    )
    places = (SQUARE[name][:: -1 if swap else 1] for name in names)
    rows = zip(names, places, heights, strict=True)
    Path("local.txt").write_text("".join(f"{n} {y + 10} {x + 10} {z}\n" for n, (y, x), z in rows))
    return cli("calibrate site local.txt --heights shift --json", *more)


def test_a_benchmark_that_is_metres_out_is_not_averaged_in(cli):
    refused = calibrate_square(cli, (1015, 1015, 1015, 1025), "--apply")
    assert (refused.code, "d misses the fit by 7.50 m" in refused.err) == (2, True)


def test_a_residual_that_rounds_to_nothing_has_no_sign(cli):
    calibrate_square(cli, (1015, 1015, 1015, 1015.0004))
    assert "-0.000 " not in cli("calibrate site local.txt --heights shift").out


def test_a_height_of_zero_is_no_benchmark(cli):
    assert calibrate_square(cli, (1015, 1015, 1015, 0)).json["heights"]["shift"] == -35


def test_two_points_with_swapped_axes_are_in_doubt(cli):
    result = calibrate_square(cli, (1015, 1015), names="ab", swap=True)
    assert (result.code, "Y and X" in result.err) == (1, True)


def test_a_local_point_is_not_used_once_its_calibration_is_out_of_date(cli):
    calibrate_square(cli, [1015] * 4, "--apply")
    Path("design.txt").write_text("D1 100 100 1015\n")
    cli("points import site design.txt --local")
    assert cli("inverse site b D1").code == 0
    cli("points delete site a")
    assert "calibrate again" in cli("inverse site b D1").err
    assert "out of date" in cli("points export site out.csv").err
