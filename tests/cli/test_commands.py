import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.surveying import measure
from tests.wire import gtx, outputs, stream

ROWS = "1 458436.833 4196369.751 1012.495\n2 457653.992 4198967.707 1008.167\n"


def names(cli, options=""):
    return [point["name"] for point in cli(f"points list site --json {options}").json]


def test_decode_prints_one_line_an_epoch(cli):
    Path("log").write_bytes(b"noise" + stream(outputs(2, age=None)))
    result = cli("decode log")
    first, _ = map(json.loads, result.out.splitlines())
    assert first.items() >= {
        "time": "2026-03-14T12:00:00.000Z",
        "fix": "fixed",
        "latitude": 37.95,
        "longitude": 32.5,
        "ellipsoidal_height": 1052,
        "sigma_vertical": 0.02,
        "satellites_used": {"GPS": 6},
        "correction_age": None,
    }.items()  # fmt: skip
    assert "5 bytes dropped" in result.err


@pytest.mark.parametrize(
    "position",
    [
        "--ecef=4109443.546,2740359.9611,4023642.2787",
        "--geodetic=39.35517948,33.69712224,1195.7236",
        "--grid=560086,405;4358167,414;1195,7236 --crs TM33",
    ],
)
def test_convert_reproduces_the_published_example_from_each_side(cli, position):
    found = cli(f"convert {position} --json").json
    lengths = [found[key] for key in ("x", "y", "z", "easting", "northing")]
    expected = [4109443.546, 2740359.9611, 4023642.2787, 560086.405, 4358167.414]
    assert lengths == pytest.approx(expected, abs=0.0011)
    assert found["crs"] == "EPSG:5255"
    assert "560086.40" in cli(f"convert {position}").out


def test_time(cli):
    assert cli("time 2019-05-17T12:30 --json").json["week"] == 2053


def test_rules_are_shown_and_a_users_book_is_used(cli):
    assert "amended on 4 October 2025" in cli("rules").out
    Path("mine.toml").write_text(cli("rules --toml").out.replace("= 5000", "= 900"))
    shown = cli("rules detail-rtk --rule-book mine.toml --json").json
    limits = {each["id"]: each["limit"] for each in shown["rules"]["detail-rtk"]["limits"]}
    assert (limits["reference_distance"], shown["built_in"]) == (900, False)


def test_an_import_is_all_or_nothing_and_can_be_undone(cli, job):
    Path("a.ncn").write_text(ROWS)
    Path("b.ncn").write_text("3 458436.833 4196369.751\n" + ROWS)
    assert cli("points import site a.ncn").code == 0
    clash = cli("points import site b.ncn")
    assert (clash.code, names(cli)) == (2, ["1", "2"])
    assert "line 2" in clash.err
    cli("points import site b.ncn --skip-existing")
    assert names(cli) == ["1", "2", "3"]
    cli("undo site")
    assert names(cli) == ["1", "2"]
    assert (cli("points export site a.ncn").code, Path("a.ncn").read_text()) == (2, ROWS)


def test_with_a_geoid_an_imported_point_gets_both_heights(cli):
    Path("a.ncn").write_text(ROWS)
    Path("g.gtx").write_bytes(gtx())
    cli("job new site --crs TM33 --geoid g.gtx")
    point = cli("points import site a.ncn --json").json[0]
    assert (point["orthometric_height"], point["ellipsoidal_height"]) == (1012.495, 1048.495)
    assert point["compliant"] is None


def test_edits_show_in_the_history(cli, job):
    measure(job)
    for command in ("edit site 101 --name 7 --code köşe", "delete site 7", "restore site 7"):
        assert cli(f"points {command}").code == 0
    assert (cli("undo site").code, cli("redo site").code) == (0, 0)
    actions = [entry["action"] for entry in cli("history site --json").json]
    assert actions == ["create", "measure", "edit", "delete", "restore", "undo", "redo"]
    assert "renamed to 7" in cli("points show site 7").out
    assert cli("points next-name site").out == "8\n"


def test_a_failed_audit_exits_1_with_its_json(cli):
    cli("job new site --crs TM33")
    Path("site/job.sqlite").write_bytes(b"not a database" * 100)
    result = cli("audit site --json")
    assert (result.code, result.json["ok"], len(result.json["problems"])) == (1, False, 1)


def test_an_export_never_replaces_a_file_of_the_job(cli, job):
    measure(job)
    assert cli("points export site site/job.sqlite").code == 2
    assert names(cli) == ["101"]


@pytest.mark.parametrize(
    "command",
    [
        "frobnicate",
        "job new site --crs TM33",
        "job new other --crs EPSG:4326",
        "job set site",
        "points list nowhere",
        "points show site 404",
        "points export site out.xlsx",
        "points export site nowhere/out.csv",
        "points import site nothing.csv",
        "points next-name site --class c3",
        "convert --grid=4358167,560086,0 --crs TM33",
        "convert --geodetic=95,33,0",
        "decode site",
        "time yesterday",
        "simulate nothing",
    ],
)
def test_bad_input_exits_2_with_one_sentence(cli, job, command):
    result = cli(command)
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize("options", [[], ["--pty", "./gnss"]], ids=["socket", "terminal"])
@pytest.mark.slow
def test_a_simulator_in_another_process_is_set_up_as_a_base(cli, options):
    Path("fast.toml").write_text("speed = 10\n[[steps]]\nmark = [37.95, 32.5, 1050]")
    command = [sys.executable, "-m", "field_unit", "simulate", "fast.toml", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as simulator:
        try:
            source = simulator.stdout.readline().strip()
            base = "--role base --base-xyz=4109443.546,2740359.9611,4023642.2787"
            found = cli(f"receiver {source} {base} --json").json
        finally:
            simulator.terminate()
    assert (found["configured"], found["epoch"]["fix"], simulator.returncode) == (True, "base", 0)
    assert found["epoch"]["ellipsoidal_height"] == pytest.approx(1195.7236, abs=1e-4)
