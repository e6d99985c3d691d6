"""Moving points to another job."""

from dataclasses import replace
from pathlib import Path

import pytest

from drivers.reference import BaseOrigin
from field_unit.api import audit_job, read_job
from field_unit.job import line_edits, lines, moving
from field_unit.job.bases import TrueMark, move_base, used_bases
from field_unit.job.frontages import check_frontage
from field_unit.job.job import Job
from field_unit.job.photos import PhotoFile, add_photos, read_photo
from field_unit.survey.stakeout import Target
from tests.surveying import BOOK, measure, measure_at
from tests.wire import gtx, outputs

JPEG = b"\xff\xd8\xff\xe0 a wall"


@pytest.fixture
def other(job, tmp_path):
    for number in range(1, 4):
        measure_at(job, str(number), east=10 * number, north=number**2)
    Job.create(tmp_path / "other", "TM33")
    with Job.open(tmp_path / "other") as opened:
        yield opened


def rebase(job, up):
    mark = TrueMark(
        used_bases(job)[0].identity.broadcast.to_geodetic().raised(up), BaseOrigin.TYPED
    )
    move_base(job, 1, mark, 0.0, apply=True)


def are_sound(*folders):
    return [audit_job(folder) for folder in folders] == [[]] * len(folders)


def test_points_go_with_all_that_they_rest_on(job, other, cli):
    measure_at(other, "9")
    add_photos(job, "2", [PhotoFile("a.jpg", JPEG)])
    cli("points edit site 2 --note çatlak")
    cli("hidden site H 2 3 --along 3")
    cli("points add site K --grid=456000,4202000,1000")
    before = job.points()
    done = cli("points move site other 2 --through K")
    assert (done.code, done.err, job.names()) == (0, "", {"1"})
    _, *arrived = other.points()
    assert [replace(p, derived=None) for p in arrived] == [
        replace(p, derived=None) for p in before[1:]
    ]
    assert arrived[2].derived.parents == (other.get("2")[0], other.get("3")[0])
    assert read_photo(other, "2", 1)[1] == JPEG
    assert other.history()[-1].summary == "moved 4 points (2 … K) here from the job site"
    assert are_sound("site", "other")
    assert (cli("undo site").code, job.points()) == (0, before)


def test_a_repeat_finishes_a_move_that_a_power_cut_broke(job, other, cli, monkeypatch):
    line_edits.add_line(job, "wall", ["1", "2"])
    cli("hidden site H 1 2 --along 3")
    rebase(job, 0.3)

    def cut(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(moving, "_leave", cut)
        cli("points move site other 1 2 H")
    assert job.names() > other.names() == {"1", "2", "H"}
    written = other.fingerprint
    assert cli("points move site other 1 2 H").code == 0
    assert (job.names(), lines.line_names(job), other.fingerprint) == ({"3"}, set(), written)
    assert are_sound("site", "other")


def test_a_rebasing_goes_too_and_says_what_else_it_moves(job, other, cli):
    own = measure_at(other, "9").point
    rebase(job, 0.3)
    before = job.get("1")[1]
    assert "changes these points of other: 9." in cli("points move site other 1").err
    assert other.get("1")[1] == before
    assert other.get("9")[1].coordinates.height_above(own.coordinates) == pytest.approx(0.3)
    assert are_sound("site", "other")
    assert (cli("undo other").code, other.points(), other.settings.rebases) == (0, [own], ())


def test_a_doubt_goes_too(job, other, cli):
    measure(job, "next day", outputs(3, start=86_400))
    rebase(job, 0.3)
    assert job.get("next day")[1].verdict == "provisional"
    assert cli("points move site other", "next day").err == ""
    assert other.get("next day")[1].verdict == "provisional"


def test_the_other_jobs_own_rebasing_stands_and_is_told(job, other, cli):
    measure_at(other, "9")
    measure(job, "next day", outputs(3, start=86_400))
    rebase(other, 0.5)
    said = cli("points move site other 1", "next day").err
    assert "h (ellips.) of these differs by up to 0.500 m: 1." in said
    assert "(compliant → provisional): next day." in said
    assert are_sound("site", "other")


@pytest.mark.usefixtures("other")
def test_measured_points_are_worked_out_in_another_system_and_geoid(job, cli):
    Path("g.gtx").write_bytes(gtx())
    cli("job new west --crs TM30 --geoid g.gtx")
    cli("hidden site H 1 2 --along 3 --rise 0")
    before = job.get("H")[1].coordinates
    said = cli("points move site west 1 2 H").err
    for told in ("other grid coordinates", "outside the zone", "from the geoid of west: 1, 2, H"):
        assert told in said
    after = read_job("west")[-1].coordinates
    assert after.longitude == pytest.approx(before.longitude, abs=1e-9)
    assert (after.easting > 700_000, after.orthometric_height) == (True, pytest.approx(1014))
    assert "no H (ortho.) in other" in cli("points move west other 1 --through H").err
    assert are_sound("site", "west", "other")


def test_what_cannot_go_is_refused_with_its_cause(job, other, cli):
    cli("job new west --crs TM30")
    cli("hidden site H 1 2 --along 3")
    cli("points add site K --grid=456000,4202000")
    measure_at(job, "S", target=Target("K", job.get("K")[1].coordinates))
    measure_at(other, "3")
    before = job.fingerprint, other.fingerprint
    for asked, cause in {
        "other K 3": "other points of these names, so nothing was moved: 3",
        "./site 3": "already",
        "nowhere 3": "not a job",
        "other 7": "no point '7'",
        "other H": "H comes from 1",
        "other 1 H": "H comes from 2",
        "other 2": "H comes from 2",
        "west K": "another system",
        "west S": "another system",
    }.items():
        refused = cli(f"points move site {asked}")
        assert (refused.code, cause in refused.err) == (2, True), (asked, refused.err)
    assert ((job.fingerprint, other.fingerprint), read_job("west")) == (before, [])


def test_a_line_goes_if_all_its_points_in_use_do(job, other, cli):
    measure_at(job, "4", north=30)
    line_edits.add_line(job, "wall-1", ["1", "4", "2"])
    line_edits.add_line(job, "fence", ["2", "3"])
    cli("points delete site 4")
    for name in "89":
        measure_at(other, name, north=-int(name))
    line_edits.add_line(other, "wall-1", ["8", "9"])
    check_frontage(job, "2", "3", 11.18, BOOK)
    done = cli("points move site other 1 2")
    assert "can no longer be checked: 2 – 3" in done.err
    assert "wall-2 there" in done.err
    assert "pass by the points that left: fence" in done.err
    arrived = lines.place(other, lines.get_line(other, "wall-2")[1])
    assert ([point.name for point in arrived.points], lines.line_names(job)) == (
        ["1", "2"],
        {"fence"},
    )
    assert are_sound("site", "other")


def test_a_line_whose_points_move_in_two_steps_arrives_whole(job, other):
    line_edits.add_line(job, "kerb", ["1", "2", "3"])
    moving.move_points(job, other, ["1", "2"])
    moving.move_points(job, other, ["3"])
    (line,) = lines.placed_lines(other)
    assert [point.name for point in line.points] == ["1", "2", "3"]
