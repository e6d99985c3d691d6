"""Classes and velocities through a whole processing, its acceptance and a rejudging."""

import re
from math import dist
from pathlib import Path

import numpy as np
import pytest

from field_unit.job.adjusted import control_position
from field_unit.job.job import Job
from tests.campaigns import EPOCH, MARKS, VELOCITY, by_name, in_2005, missed, short_rule_for
from tests.surveying import measure
from tests.wire import outputs


def mark_control_as(kind):
    control = Path("control.csv")
    control.write_text(re.sub(r"(?m),\w*$(?<!kind)", f",{kind}", control.read_text()))


def test_control_with_no_kind_is_taken_on_the_surveyors_word(cli, process):
    mark_control_as("")
    result = process()
    assert (result.code, "No class is stated for N1, N2" in result.err) == (0, True)
    cli("rejudge site --apply --rule-book", short_rule_for("c3"))
    result = process()
    (check,) = (each for each in by_name(result)["P1"]["checks"] if each["id"] == "control_class")
    assert (result.code, check["declared"], "on your word" in result.err) == (0, True, True)
    result = process("--accept", "--class=N1=c2", "--class=N2=TUTGA")
    assert (result.json["accepted"], "on your word" in result.err) == (["P1", "P2"], False)
    assert cli("audit site --json").json["revised"] == []
    mark_control_as("C3 noktası")
    assert missed(by_name(process())["P1"]) == ["control_class"]


def test_a_c3_point_on_two_detail_points_fails_even_if_a_file_gives_them(cli, process):
    cli("rejudge site --apply --rule-book", short_rule_for("c3"))
    with Job.open(Path("site")) as job:
        for name in ("N1", "N2"):
            measure(job, name, outputs(3, place=MARKS[name].raised(2)))
        marks = {point.name: control_position(point) for point in job.points()}
    rows = (f"{name},{x:.3f},{y:.3f},{z:.3f}\n" for name, (x, y, z) in marks.items())
    Path("control.csv").write_text("name,x,y,z\n" + "".join(rows))
    for result in (cli("process site --json"), process()):
        point = by_name(result)["P1"]
        assert (point["verdict"], missed(point)) == ("non-compliant", ["control_class"])
        assert point["adjusted"]["hangs_on"] == {"N1": "detail", "N2": "detail"}


def test_a_chosen_class_is_kept_and_one_that_was_won_follows_the_book(cli, process):
    def classes():
        points = cli("points list site --json").json
        return [(p["adjusted"]["point_class"], p["adjusted"]["class_source"]) for p in points]

    book = short_rule_for(None)
    cli("rejudge site --apply --rule-book", book)
    assert process("--class=P1=traverse").json["code"] == "conflicting_class"
    assert process("--class=P9=c2").json["code"] == "no_such_name"
    process("--accept", "--class=P1=c3")
    assert classes() == [("c3", "surveyor"), ("c2", "limits")]  # two points give C1 no scale
    book.write_text(book.read_text().replace("max_sigma_axis = 0.04", "max_sigma_axis = 0.0001"))
    cli("rejudge site --apply --rule-book", book)
    assert classes() == [("c3", "surveyor"), ("c3", "limits")]


def test_a_velocity_from_the_model_takes_the_point_back_to_2005(cli, process):
    given = np.add(VELOCITY, (0.003, 0, 0))
    result = process("--accept", "--velocity", "P1={},{},{}".format(*given))
    one, other = (by_name(result)[name]["adjusted"] for name in ("P1", "P2"))
    expected = np.subtract(in_2005(MARKS["P1"]), (0.003 * (EPOCH - 2005), 0, 0))
    assert dist(one["position"], expected) < 0.01
    assert one["velocity"] == {"vector": pytest.approx(given), "method": "from the national model"}
    assert other["velocity"]["method"] == "extrapolated"
    assert "The velocity given for P1 puts it 0.064 m from" in result.err
    assert cli("audit site").code == 0
