"""A real point, ROVN, on three real stations 48 to 208 km away."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from drivers.ellipsoid import Ecef
from field_unit.cli.main import run
from field_unit.geodesy.axes import local_axes
from tests.campaigns import by_name, missed
from tests.sharing import made_once

ROVN = Ecef(3859571.3048, 413008.1578, 5044091.9393)  # at 2021.0
PRODUCTS = "igs21385.sp3.gz", "antennas.atx.gz", "CBW100NLD_R_20210010000_01D_MN.rnx.gz"


@pytest.fixture
def process(cli, data, program):
    program("rnx2rtkp")
    source = data / "rinex" / "netherlands_5_stations"

    def files(stations):
        return [str(source / name) for name in (*(f"{s}0010.21d.gz" for s in stations), *PRODUCTS)]

    def observe(folder):
        job = str(folder / "site")
        run(["job", "new", job, "--crs", "EPSG:25832"])
        for number in "12":
            form = "--rule", "tusaga-static", "--pillar", "--antenna", "SEPCHOKE_B3E6 SPKE"
            book = "--rule-book", str(data.parent / "cases" / "rules_30s.toml")
            receiver = "--receiver", str(source / f"rovn_session{number}.ubx")
            run(["static", "start", job, "ROVN", *form, *book, *receiver, "--before", "0 0 0"])
            run(["static", "edit", job, number, "--after", "0 0 0"])
        run(["process", job, str(source / "control.csv"), *files(("delf", "eijs", "wsra"))])

    shutil.copytree(made_once("rovn", observe) / "site", "site")
    shutil.copy(source / "control.csv", ".")
    return lambda *more, stations=("delf", "eijs", "wsra"): cli(
        "process site --json", *files(stations), *more
    )


def test_the_clean_network_passes(cli, process):
    result = process("control.csv", "--accept")
    assert (result.code, result.json["problems"], result.json["accepted"]) == (0, [], ["ROVN"])
    found = result.json["adjustment"]["points"]["ROVN"]["observed_xyz"]
    assert np.hypot(*(local_axes(ROVN) @ np.subtract(found, ROVN))[:2]) < 0.025
    assert by_name(result)["ROVN"]["adjusted"]["class_source"] == "limits"
    assert "not surrounded" not in result.err
    assert "sets no precision for c1" in process("control.csv", "--class=ROVN=c1").err
    audit = cli("audit site --json").json
    assert (audit["ok"], audit["revised"]) == (True, [])


@pytest.mark.parametrize("height", [0.2, 0.1])
def test_a_wrong_antenna_height_fails_and_its_set_ups_are_named(cli, process, height):
    readings = f"{height} {height} {height}"
    cli("static edit site 2 --before", readings, "--after", readings)
    result = process("control.csv", "--accept")
    assert (result.code, result.json["accepted"]) == (1, [])
    assert "repeat_vertical" in missed(by_name(result)["ROVN"])
    named = "check the antenna heights of ROVN in session 1, ROVN in session 2."
    assert sum(problem.endswith(named) for problem in result.json["problems"]) == 1
    assert named in Path("site/processing/report.html").read_text()


def test_stations_that_do_not_surround_it_are_warned_of(process):
    result = process("control.csv", stations=["wsra"])
    assert "ROVN is not surrounded by WSRA, and would be by WSRA, ZEGV, EIJS" in result.err
    assert "add the RINEX of ZEGV, EIJS." in result.err


def test_control_from_the_headers_is_marked_and_never_passes(cli, process):
    assert "--control-from-headers" in process(stations=["wsra"]).err
    result = process("--control-from-headers", "--accept", stations=["wsra"])
    assert (result.json["control_from_headers"], result.json["accepted"]) == (["WSRA"], [])
    assert "control_frame" in missed(by_name(result)["ROVN"])
    assert "taken from RINEX headers" in Path("site/processing/report.html").read_text()
    process("--control-from-headers", "--accept", "--override", "a trial", stations=["wsra"])
    record = cli("points show site ROVN --json").json["adjusted"]
    assert (record["hangs_on"], record["velocity"]) == ({"WSRA": "header"}, None)
    in_the_headers_frame = 3859571.8076, 413007.6749, 5044091.5729
    assert record["position"] == pytest.approx(in_the_headers_frame, abs=0.05)
    assert cli("audit site").code == 0
