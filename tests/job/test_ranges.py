"""Correcting and deleting a range of points in one step."""

import pytest

from field_unit.api import audit_job
from field_unit.job.storing import IfExists
from tests.surveying import measure, measure_at
from tests.wire import outputs


@pytest.fixture(autouse=True)
def _five_points(job):
    for number in range(1, 6):
        measure_at(job, str(number), east=number)


def poles(job):
    return {
        point.name: [record.setup.antenna.measured_height for record in point.occupations]
        for point in job.points()
    }


@pytest.mark.parametrize("ends", ["2 --through 4", "4 --through 2"])
def test_a_range_is_one_entry_with_one_undo(job, cli, ends):
    before, entries = job.points(), len(job.history())
    done = cli(f"points edit site {ends} --antenna-height 1,8 --code bordur --note ıslak")
    assert (done.code, done.err, len(job.history())) == (0, "", entries + 1)
    rises = [
        a.coordinates.height_above(b.coordinates) for a, b in zip(job.points(), before, strict=True)
    ]
    assert rises == pytest.approx([0, 0.2, 0.2, 0.2, 0])
    assert [(p.code, p.note) for p in job.points()][:2] == [("", ""), ("bordur", "ıslak")]
    assert job.history()[-1].summary.startswith(
        "edited 3 points (2 … 4): antenna height 2.000 to 1.800 m, code"
    )
    assert (audit_job("site"), cli("undo site").code, job.points()) == ([], 0, before)


def test_points_that_were_not_measured_are_passed_by(job, cli):
    cli("points add site K --grid=456000,4202000,1000")
    cli("points delete site 4")
    measure_at(job, "6", east=6, pole=0.2)
    done = cli("points edit site 3 --through 6 --antenna-height 1.8 --json")
    assert [point["name"] for point in done.json] == ["3", "5", "6"]
    assert "no antenna height to correct: K" in done.err
    assert job.history()[-1].summary.endswith("antenna height set to 1.800 m")
    assert "None of those" in cli("points edit site K --through K --antenna-height 2").err


def test_a_point_with_two_occupations_stops_all_until_one_is_named(job, cli):
    for start in (0, 4000):
        measure(job, "P1", outputs(10, start=start), "traverse-rtk")
    before = job.points()
    assert "--occupation" in cli("points edit site 4 --through P1 --antenna-height 1.8").err
    assert job.points() == before
    done = cli("points edit site 4 --through P1 --antenna-height 1.8 --occupation 2")
    assert "verdict of these has changed: P1" in done.err
    assert [poles(job)[name] for name in ("3", "5", "P1")] == [[2], [1.8], [2, 1.8]]


def test_a_point_that_was_measured_again_does_not_turn_a_range_in_silence(job, cli):
    measure_at(job, "2", east=2, if_exists=IfExists.SUPERSEDE)
    assert "2 was stored after 3" in cli("points edit site 2 --through 3 --code a").err
    assert "not in the range: 2." in cli("points edit site 1 --through 3 --code a").err
    assert "are in the range: 3, 4, 5." in cli("points edit site 1 --through 2 --code a").err


@pytest.mark.parametrize("change", ["--name X", "", "--antenna-height 200", "--note " + "n" * 501])
def test_a_refusal_changes_nothing(job, cli, change):
    before = job.fingerprint
    assert (cli(f"points edit site 1 --through 5 {change}").code, job.fingerprint) == (2, before)


def test_a_range_is_deleted_with_its_hidden_point(job, cli):
    cli("hidden site H 4 5 --along 0.5")
    assert "taped from 4" in cli("points delete site 3 --through 5").err
    assert (cli("points delete site 1 3 --through H").code, job.names()) == (0, {"2"})
    cli("undo site")
    assert len(job.names()) == 6
