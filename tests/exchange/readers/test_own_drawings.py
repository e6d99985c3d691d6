"""What field-unit exports, it reads back whole."""

import pytest

from field_unit.exchange.heights import Surface
from field_unit.exchange.writers.outgoing import Outgoing, WriteOptions
from field_unit.job.job import Job
from field_unit.job.lines import labels, placed_lines
from tests.drawings import Sheet, at, read, refusal
from tests.drawn_sites import add_label, add_line, add_point, add_stake, draw_line


@pytest.fixture
def surveyed(job):
    places = [(0, 0, 1001.5), (10, 0, 1002.5), (10, 0.4, 1003.5)]
    kerb = [
        add_point(job, f"Ş {number}%%d", *place, "bordur", doubtful=number == 1)
        for number, place in enumerate(places)
    ]
    add_point(job, "1012.5", 20, 20)
    add_stake(job, "K1", (5, 5), (1.55, 0), reason="kaya")
    add_line(job, "B1", "bordur", kerb)
    draw_line(job, "1453/7", "PARSEL", [(0, -5), (30, -5, 0.5), (30, 24)], is_closed=True)
    add_label(job, "7", "YAZI", 20.2, 20.2)
    return job


def other_job(tmp_path, system="TM33"):
    Job.create(tmp_path / "other", system)
    return tmp_path / "other"


@pytest.mark.parametrize("suffix", ["dxf", "kml", "geojson"])
def test_points_and_lines_come_back_with_their_heights_and_marks(surveyed, cli, tmp_path, suffix):
    cli("points export", surveyed.folder, file := tmp_path / f"out.{suffix}")
    result = cli("points import", folder := other_job(tmp_path), file)
    assert (result.code, result.err) == (0, "")
    with Job.open(folder) as other:
        points, lines, texts = other.points(), placed_lines(other), labels(other)
    for before, after in zip(surveyed.points(), points, strict=True):
        assert (after.name, after.code, after.cautions) == (
            before.name,
            before.code,
            before.cautions,
        )
        assert after.coordinates.grid == pytest.approx(before.coordinates.grid, abs=1e-4)
        assert after.coordinates.heights == before.coordinates.heights
    assert sorted(mark for each in points for mark in each.cautions) == [
        "NON-COMPLIANT",
        "OUT-OF-TOLERANCE",
    ]
    for before, after in zip(placed_lines(surveyed), lines, strict=True):
        assert (after.line.name, after.line.code) == (before.line.name, before.line.code)
        assert (after.line.is_closed, after.cautions) == (before.line.is_closed, before.cautions)
        assert after.polyline.length == pytest.approx(before.polyline.length, abs=0.01)
    assert [text.text for text in texts] == (["7"] if suffix == "dxf" else [])


def test_a_dxf_says_its_zone_and_its_surface(job, cli, tmp_path):
    (file := tmp_path / "in.csv").write_text("1,456000.000,4202000.000,1048.250\n")
    cli("points import --z ellipsoidal", job.folder, file)
    cli("points export", job.folder, file := tmp_path / "out.dxf")
    refused = cli("points import", folder := other_job(tmp_path, "TM30"), file)
    assert refused.code == 2
    assert "TM33" in refused.err
    [point] = cli("points import --crs TM33 --json", folder, file).json
    assert (point["ellipsoidal_height"], point["orthometric_height"]) == (1048.25, None)


def test_a_dxf_in_a_local_system_is_not_taken_for_the_grid(tmp_path):
    sheet = Sheet(tmp_path)
    sheet.point(0, 0)
    local = Outgoing("site", None, None, WriteOptions(local=True), [])
    sheet.space.add_text("title").set_xdata(
        "FIELD_UNIT", [(1000, "system"), (1000, str(local.system))]
    )
    assert "--local" in str(refusal(sheet.saved()))
    assert read(sheet.path, local=True).system is None


def test_the_first_releases_dxf_has_its_labels_in_rows_and_its_marks_in_layers(tmp_path):
    sheet = Sheet(tmp_path, "R2000")
    for east, marks, rows in [
        (0, "", {"NAMES": "12.5", "REMARKS": "ELLIPSOIDAL-Z"}),
        (0, "_REPLAYED_NON-COMPLIANT", {"NAMES": "ev 2", "CODES": "7", "REMARKS": "NO-Z"}),
    ]:
        sheet.point(east, 0, 0 if marks else 1048, f"POINTS{marks}")
        for row, (layer, words) in enumerate(rows.items()):
            sheet.text(words, east + 0.5, -0.75 * row, layer=layer + marks)
    contents = read(sheet.saved())
    assert [(*point[:5], point.remarks) for point in contents.points] == [
        ("12.5", *at(0, 0, 1048), "", ("ELLIPSOIDAL-Z",)),
        ("ev 2", *at(0, 0, 0), "7", ("REPLAYED", "NON-COMPLIANT", "NO-Z")),
    ]
    assert (contents.texts, contents.surface) == ([], Surface.ELLIPSOIDAL)


@pytest.mark.parametrize("suffix", ["csv", "txt", "ncn", "dxf", "kml", "geojson", "report"])
def test_what_is_too_coarse_to_stake_comes_back_so(job, cli, tmp_path, suffix):
    corners = ["37.8991 32.5274", "37.8992 32.5277", "37.8995 32.5276", "37.8991 32.5274"]
    coarse = tmp_path / "coarse.txt"
    coarse.write_text("".join(f"{n % 3 + 1} {each}\n" for n, each in enumerate(corners)))
    cli("points import", job.folder, coarse)
    add_point(job, "fine", 1.234, 5.678)
    if suffix == "report":
        cli("report coordinates", job.folder, file := tmp_path / "out.csv")
    else:
        cli("points export", job.folder, file := tmp_path / f"out.{suffix}")
    result = cli("points import", folder := other_job(tmp_path), file)
    assert "too coarse to stake" in result.err
    with Job.open(folder) as other:
        points, lines = other.points(), placed_lines(other)
    assert [(point.rounding, point.note) for point in points] == [(10, "")] * 3 + [(None, "")]
    assert [line.rounding for line in lines] == [10] * (suffix in ("dxf", "kml", "geojson"))
