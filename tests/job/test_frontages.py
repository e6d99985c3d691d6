"""Taped frontages, held to article 48(1)."""

from dataclasses import replace

import pytest
from pyproj import Geod

from field_unit.job import edits, line_edits
from field_unit.job.history import Action, event
from field_unit.rules.book import RuleBook
from tests.drawn_sites import add_line, add_point, at, draw_line


@pytest.fixture
def frontage(cli, job):
    ids = [add_point(job, "A", 0, 0, 1000), add_point(job, "B", 200, 0, 1000)]
    add_line(job, "wall", "duvar", ids)
    draw_line(job, "1453/7", "PARSEL", [(0, 0), (0, 30), (40, 30)], is_closed=True)
    return lambda *arguments: cli("frontage", job.folder, *arguments, "--json")


def test_the_length_is_the_level_one_on_the_ground(job, frontage):
    a, b = (job.get(name)[1].coordinates for name in "AB")
    on_ellipsoid = Geod(ellps="GRS80").inv(a.longitude, a.latitude, b.longitude, b.latitude)[2]
    found = frontage("A", "B", "200,03").json
    assert found["computed"] == pytest.approx(on_ellipsoid * (1 + 1000 / 6_386_000), abs=2e-4)
    assert (found["limit"], found["article"], found["status"]) == (0.25, "48(1)", "pass")
    assert "known at second hand" in found["source"]


@pytest.mark.parametrize(
    ("taped", "code"), [("30.079", 0), ("30.081", 1), ("29.921", 0), ("29.918", 1)]
)
def test_the_limit_grows_with_the_length_and_holds_both_ways(frontage, taped, code):
    result = frontage("1453/7:1", "1453/7:2", taped)
    assert (result.code, result.json["computed"]) == (code, pytest.approx(29.9993, abs=1e-4))
    assert "sea level" in result.err


def test_it_follows_its_points_and_is_undone_like_any_change(job, frontage, cli, tmp_path):
    assert frontage("wall:1", "wall:2", "201").code == 1
    assert frontage("B", "A", "200.03").code == 0
    assert [(each["first"], each["taped"]) for each in frontage().json] == [("B", 200.03)]
    assert cli("audit", job.folder).code == 0
    point_id, point = job.get("B")
    moved = replace(point, name="C", coordinates=job.crs.complete(at(200.5, 0, 1000)))
    job.record(Action.EDIT, event("renamed", name="C"), {point_id: moved})
    assert [(each["first"], each["status"]) for each in frontage().json] == [("C", "fail")]
    cli("report stakeout", job.folder, tmp_path / "a.html")
    assert "NOT PASSED: 1 of the taped frontages." in (tmp_path / "a.html").read_text()
    edits.delete_point(job, "C")
    listed = frontage()
    assert (listed.code, listed.json[0]["status"]) == (1, "unknown")
    assert cli("report stakeout", job.folder, tmp_path / "a.html").code == 0
    assert frontage("A", "C", "--remove").json == []
    tapes = []
    for _ in range(5):
        cli("undo", job.folder)
        tapes.append([each["taped"] for each in frontage().json])
    assert tapes == [[200.03], [200.03], [200.03], [201], []]


def test_a_corner_of_a_deleted_line_passes_no_longer(job, frontage):
    assert frontage("A", "1453/7:3", "50").code == 0
    line_edits.delete_lines(job, ["1453/7"])
    assert frontage().json[0]["warnings"] == ["1453/7:3 is out of use."]


def test_a_users_book_sets_the_limit_and_is_cited(frontage, tmp_path):
    (book := tmp_path / "own.toml").write_text(
        RuleBook.load().text.replace("per_metre = 0.001", "per_metre = 0")
    )
    found = frontage("A", "B", "200.1", "--rule-book", book).json
    assert (found["limit"], found["status"]) == (0.05, "fail")
    assert "user's book" in found["source"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("A", "B", "0"), "0.01 to 2000 m"),
        (("A", "B", "nan"), "not a number"),
        (("A", "Z", "5"), "no point or line 'Z'"),
        (("A", "1453/7:4", "5"), "no corner 4"),
        (("A", "1453/7", "5"), "is a line"),
        (("A", "wall:1", "5"), "in one place"),
        (("A", "B"), "its length"),
        (("A", "B", "--remove"), "no frontage"),
    ],
)
def test_bad_input_is_told_and_nothing_is_kept(frontage, arguments, cause):
    refused = frontage(*arguments)
    assert (refused.code, frontage().json) == (2, [])
    assert cause in refused.err
