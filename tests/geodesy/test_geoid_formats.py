import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

from drivers.errors import InputError
from field_unit.geodesy.geoid import MAX_PARSED_BYTES, Geoid

# No two nodes are alike, so any turn or shift of the grid shows.
LATITUDES, LONGITUDES = np.arange(37, 39.1, 0.25), np.arange(31, 34.1, 0.25)
PLANE = 35 + 0.8 * (LATITUDES[:, None] - 37) - 0.3 * (LONGITUDES - 31)
PLACES = [(37.95, 32.5), (37, 31), (39, 34), (38.88, 31.07)]


def block(heights):
    return "".join(" ".join(f"{value:.5f}" for value in row) + "\n" for row in heights)


def ggf(heights, kind="<f4", order=(2, 1), unit=0, divisor=0, missing=0, version=1):
    stored = heights[:: -1 if order[0] == 2 else 1, :: -1 if order[1] == 2 else 1]
    stored = stored.round() if "i" in kind else stored
    number_type = {"<i2": 2, "<i4": 4, "<f4": 8, "<f8": 16}[kind]
    options = 0x80 | 2 * bool(divisor) | 4 * bool(missing)
    head = struct.pack("<H14s32s6d", version, b"TNL GRID FILE", b"TG", 37, 39, 31, 34, 0.25, 0.25)
    head += struct.pack("<2I4dH", *heights.shape, 0, 0, missing, divisor, 2)
    flags = bytes([options, unit, 2, number_type, *order, 0, 0])
    return head + flags + stored.astype(kind).tobytes() + bytes(16 * version)


def isg(heights, limits=("37", "39", "31", "34"), step="0.25", more="units : meters"):
    keys = zip(("lat min", "lat max", "lon min", "lon max"), limits, strict=True)
    lines = ["Yazan: Şule", "begin_of_head ===", more, *(f"{key} = {at}" for key, at in keys)]
    lines += [f"delta lat = {step}", f"delta lon = {step}", f"nrows = {len(heights)}"]
    lines += [f"ncols = {len(heights[0])}", "nodata = -9999.0000", "end_of_head ===\n"]
    return "\n".join(lines) + block(heights[::-1])


def rows(heights, pattern="{lat} {lon} {n:.5f}", heading="", east=0):
    return heading + "".join(
        pattern.format(lat=LATITUDES[row], lon=LONGITUDES[column] + east, n=n, at=at) + "\n"
        for at, ((row, column), n) in enumerate(np.ndenumerate(heights), 1)
    )


def esri(heights, corner="xllcorner 30.875\nyllcorner 36.875"):
    return f"ncols 13\nnrows 9\n{corner}\ncellsize 0.25\nNODATA_value -9999\n{block(heights[::-1])}"


WRITERS = {
    "ggf from the north": ggf,
    "ggf from the south": lambda n: ggf(n, order=(1, 1), version=0),
    "ggf from the east": lambda n: ggf(n, "<f8", order=(2, 2)),
    "ggf scaled": lambda n: ggf(n * 1e5, "<i4", divisor=1e5),
    "ggf in millimetres": lambda n: ggf(n * 1000, unit=1),
    "isg on nodes": isg,
    "isg in cells": lambda n: isg(n, ("36.875", "39.125", "30.875", "34.125")),
    "isg in dms": lambda n: isg(
        n, ("36°52'30\"", "39°07'30\"", "30°52'30\"", "34°07'30\""), "0°15'00\""
    ).encode("cp1254"),
    "isg in feet": lambda n: isg(n / 0.3048, more="data units : feet"),
    "isg sparse": lambda n: f"begin_of_head\ndata format : sparse\nend_of_head\n{rows(n)}",
    "gravsoft": lambda n: "37 39 31 34 0.25 0.25\n\n" + block(n[::-1].reshape(-1, 3)),
    "surfer": lambda n: "DSAA\n13 9\n31 34\n37 39\n30 40\n" + block(n),
    "esri by corner": esri,
    "esri by centre": lambda n: esri(n, "XLLCENTER 31\nYLLCENTER 37").replace(".", ","),
    "rows": rows,
    "rows by longitude": lambda n: rows(n, "{lon},{lat},{n:.5f}", "X,Y,Z\n"),
    "rows numbered": lambda n: rows(n, "{at}\t{lat}\t{lon}\t{n:.5f}").encode("utf-16"),
    "rows from Excel": lambda n: rows(
        100 * n, "{n:.3f};{lon};{lat}", "TG-20 jeoidi\n\nN (cm);Boylam (°);Enlem (°)\n"
    ).replace(".", ","),
}


def geoid(content):
    Path("grid").write_bytes(content.encode() if isinstance(content, str) else content)
    return Geoid(Path("grid"))


@pytest.mark.parametrize("name", WRITERS)
def test_each_format_gives_what_proj_gives_on_egm96(egm96, name):
    world = np.memmap(egm96, ">f4", "r", 40, (721, 1440))
    cut = world[(37 + 90) * 4 : (39 + 90) * 4 + 1, (31 + 180) * 4 : (34 + 180) * 4 + 1]
    ours, projs = geoid(WRITERS[name](np.array(cut, float))), Geoid(egm96)
    for place in PLACES:
        assert ours.undulation(*place) == pytest.approx(projs.undulation(*place), abs=2e-5)
    for outside in ((36.99, 32), (39.01, 32), (38, 30.99), (38, 34.01)):
        with pytest.raises(InputError, match="outside the geoid grid"):
            ours.undulation(*outside)


@pytest.mark.parametrize("driver", ["AAIGrid", "GSAG", "XYZ"])
def test_grids_that_gdal_writes(egm96, program, driver):
    window = ["-projwin", "25", "43", "46", "35"]
    subprocess.run(
        [program("gdal_translate"), "-q", "-of", driver, *window, egm96, "cut"], check=True
    )
    for place in [*PLACES, (39.9, 41.27)]:
        wanted = Geoid(egm96).undulation(*place)
        assert Geoid(Path("cut")).undulation(*place) == pytest.approx(wanted, abs=2e-5)


def test_the_isg_formats_own_example(data):
    example = Geoid(data / "exchange/geoid_example.isg")
    assert example.undulation(41, 120) == pytest.approx(30.1234, abs=1e-5)
    assert example.undulation(40, 121) == pytest.approx(64.6666, abs=1e-5)


def test_isg_cells_lie_where_gdal_puts_them(program):
    limits, more = ("36.875", "39.125", "30.875", "34.125"), "model name : A\nISG format = 1.0"
    ours = geoid(isg(PLANE, limits, more=more))
    subprocess.run([program("gdal_translate"), "-q", "-of", "GTX", "grid", "g.gtx"], check=True)
    gdals = Geoid(Path("g.gtx"))
    assert ours.undulation(37.95, 32.4) == pytest.approx(gdals.undulation(37.95, 32.4))


def test_a_step_of_a_minute_in_four_decimals_does_not_shift_the_grid():
    # Divided by 0.0167, the 500 steps between these nodes would pass for 499.
    heights = np.tile(30 + np.arange(500) / 100, (500, 1))
    limits = "35.9917", "44.3250", "29.9917", "38.3250"
    assert geoid(isg(heights, limits, "0.0167")).undulation(38, 30.5) == pytest.approx(
        30.3, abs=1e-4
    )


def test_a_world_grid_closes_across_its_seam():
    world = geoid("-10 10 0 270 20 90\n" + "10 20 30 40\n" * 2)
    assert (world.undulation(0, -45), world.undulation(0, -90)) == pytest.approx((25, 40))


@pytest.mark.parametrize(
    ("filler", "write"),
    [
        (-9999, isg),
        (-9999, esri),
        (9999, WRITERS["gravsoft"]),
        (0, ggf),
        (np.nan, rows),
        (50, lambda n: ggf(n, missing=50)),
        (1.70141e38, WRITERS["surfer"]),
    ],
)
def test_a_cell_with_a_missing_corner_gives_no_height(filler, write):
    holed = PLANE.copy()
    holed[4:, 6:] = filler
    grid = geoid(write(holed))
    assert grid.undulation(37.75, 32.5) == pytest.approx(35.15, abs=1e-5)
    with pytest.raises(InputError, match="outside"):
        grid.undulation(37.76, 32.5)


def test_rows_that_fit_turkey_both_ways_need_a_heading():
    with pytest.raises(InputError, match="does not say which columns"):
        geoid(rows(PLANE, east=8))
    told = geoid(rows(PLANE, "{lon} {lat} {n}", "# λ φ N\n", east=8))
    assert told.undulation(37, 40) == pytest.approx(34.7)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ggf(PLANE, order=(0, 0)), "north or in the south"),
        (ggf(PLANE)[:-40], "111 heights, and its header promises 117"),
        (ggf(PLANE)[:100], "header is incomplete"),
        (ggf(PLANE, version=2), "kind of GGF"),
        (isg(PLANE)[:-9], "116 heights"),
        (isg(PLANE, step="0.5"), "disagrees with itself"),
        (isg(PLANE, more="data ordering : S-to-N, W-to-E"), "S-to-N"),
        (isg(PLANE, more="coord type : projected"), "not in degrees"),
        (esri(PLANE, "xllcorner 456000\nyllcorner 4202000"), "not in degrees"),
        (esri(PLANE).replace("13\nnrows 9", "1e9\nnrows 1e9").replace("0.25", "1e-9"), "million"),
        (rows(PLANE * 100), "no geoid height"),
        (rows(PLANE / 0.3048), "no geoid height"),
        (rows(-PLANE), "no geoid height"),
        (rows(PLANE - 35.3), "no geoid height"),
        (rows(PLANE) + "37.0 31.0 36\n", "two heights for 37.00000, 31.00000"),
        (rows(PLANE) + "37.113 31.0 36\n", "regular grid"),
        (rows(PLANE) + "37.0 31.0\n", "line 118"),
        (rows(PLANE).replace("35.20000", "35.2O"), "line 14"),
        ("101 456053.832 4202066.143 1083.5\n102 456055.1 4202069.7 1083.6\n", "not in degrees"),
        (rows(PLANE).replace("35.00000", "n/a", 1), "line 1 "),
        ("hello\n", "known format"),
        (b"PK\3\4\0\0" + bytes(99), "known format"),
    ],
    ids=lambda value: value if len(value) < 45 and isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        geoid(content)


def test_a_text_over_the_limit_is_refused_unread():
    with Path("grid").open("wb") as file:
        file.write(rows(PLANE).encode())
        file.truncate(MAX_PARSED_BYTES + 1)
    with pytest.raises(InputError, match="over 50 MB"):
        Geoid(Path("grid"))


@pytest.mark.parametrize(
    "content",
    [ggf(np.full((9, 13), 35.7), order=(0, 0)), isg(0 * PLANE + 35.7).encode()],
    ids=["ggf", "isg"],
)
def test_a_job_keeps_the_users_own_bytes(cli, content):
    Path("TG-20").write_bytes(content)
    Path("p.csv").write_text("name,Y,X,ellipsoidal_height\n1,456053.832,4202066.143,1050\n")
    assert cli("job new site --crs TM33 --geoid TG-20").code == 0
    Path("TG-20").unlink()
    assert [kept.read_bytes() for kept in Path("site").glob("geoid-*")] == [content]
    cli("points import site p.csv")
    assert cli("points list site --json").json[0]["orthometric_height"] == pytest.approx(1014.3)
    assert cli("audit site").code == 0
