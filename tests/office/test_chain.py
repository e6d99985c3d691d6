"""Sessions, our RINEX, the baselines and the adjustment together, against the simulator's truth."""

import shutil
from math import dist
from pathlib import Path

import pytest

from drivers.ellipsoid import Geodetic
from tests.campaigns import MARKS, MORNING, by_name, capture, control_csv, in_2005, missed


@pytest.mark.usefixtures("every_step_shown")
def test_the_truth_is_recovered_and_enters_the_job_as_control(cli, process):
    shutil.rmtree("site/processing")  # so that every baseline is solved here
    result = process()
    assert "Solving baselines: 100%" in result.err
    assert (result.code, result.json["problems"], result.json["origin"]) == (0, [], "simulated")
    uses = [line["use"] for line in result.json["baselines"]]
    assert (uses.count("used"), uses.count("dependent")) == (6, 6)
    for name, point in by_name(result).items():
        assert dist(point["adjusted"]["position"], in_2005(MARKS[name])) < 0.01
        assert (point["verdict"], point["adjusted"]["velocity"]["method"]) == (
            "compliant",
            "extrapolated",
        )
    assert cli("points list site --json").json == []
    again = cli(
        "adjust site/processing/baselines.csv --control control.csv --epoch 2026-04-13 --json"
    )
    assert again.json["points"]["P1"]["x"] == pytest.approx(
        by_name(result)["P1"]["adjusted"]["position"][0], abs=1e-4
    )

    for _ in range(2):
        assert process("--accept").json["accepted"] == ["P1", "P2"]
    actions = [entry["action"] for entry in cli("history site --json").json]
    assert [each for each in actions if each != "session"] == ["create", "adjust"]
    assert cli("audit site").code == cli("inverse site P1 P2").code == 0
    cli("points export site report.html")
    assert "on N1, N2, from sessions 1, 2" in Path("report.html").read_text()

    cli("static edit site 3 --before 1.6")
    assert "Session 3 has changed since P1" in cli("inverse site P1 P2").err
    assert cli("audit site").code == 1
    assert "out of date" in cli("points export site out.csv").err
    assert "out of date" in cli("points list site").err
    assert "Session 3 has changed" in cli("points show site P2 --json").json["warnings"][0]


def test_an_antenna_height_that_is_10_cm_wrong_is_found(cli, process):
    cli("static edit site 7 --before 1.81")
    result = process("--accept")
    problem = result.json["problems"][0]
    assert (result.code, result.json["accepted"]) == (1, [])
    assert problem.startswith(("An antenna height seems 0.09", "An antenna height seems 0.10"))
    assert problem.endswith("check P1 [3], P1 [7].")
    assert missed(by_name(result)["P1"]) == ["failed_tests", "repeat_vertical", "loop_vertical"]
    assert result.json["problems"][1].endswith("heights of P1 in session 3, P1 in session 7.")
    assert process("--without", "7").code == 0
    assert "no session, baseline or point 77" in process("--without", "77").err
    process("--accept", "--override", "for the sketch only")
    assert {point["verdict"] for point in cli("points list site --json").json} == {"non-compliant"}


def test_one_reference_is_too_few_for_a_traverse_point(process):
    points = by_name(process("--free", "N2"))
    assert missed(points["P1"]) == ["references"]
    assert dist(points["N2"]["adjusted"]["position"], in_2005(MARKS["N2"])) < 0.01


def test_a_reference_file_is_matched_to_its_control_and_its_antenna_must_be_known(cli, campaign):
    station = Geodetic(37.94, 32.515, 1040)
    cli(
        "rinex --output ref --marker KNYA --antenna-height 0.1",
        capture("k.ubx", station, 0.1, MORNING, 650),
    )
    files = list(Path("ref").iterdir())
    assert "not in the control" in cli("process site control.csv", *files).err
    Path("control.csv").write_text(
        control_csv({"KNYA": station, "N1": MARKS["N1"], "N2": MARKS["N2"]})
    )
    result = cli("process site control.csv --json", *files)
    assert result.json["adjustment"]["points"]["KNYA"]["control"]
    assert any("names no antenna" in each for each in result.json["warnings"])


@pytest.mark.slow
@pytest.mark.parametrize("north", [0.2, 0.7])
def test_a_long_line_is_fixed_with_its_atmosphere_estimated(cli, north):
    ends = {"a": MARKS["N1"], "b": Geodetic(37.95 + north, 32.5, 1350)}
    files = [
        cli(
            f"rinex --json --output {name} --antenna-height 2 --interval 30",
            capture("raw.ubx", mark, 2, MORNING, 3600, 30),
        ).json
        for name, mark in ends.items()
    ]
    base = "--base-xyz={},{},{}".format(*ends["a"].to_ecef())
    found = cli(
        "baseline --json", *(e["observation"] for e in files), "--nav", files[0]["navigation"], base
    ).json
    assert (found["ionosphere"], found["fixed"]) == ("estimated", True)
    assert found["troposphere"] != "model"
    assert dist(found["rover_xyz"], ends["b"].to_ecef()) < 0.02
