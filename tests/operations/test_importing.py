"""A file's points, lines and texts in a job: their places, their names, and one undo."""

from dataclasses import replace

import pytest

from drivers.errors import InputError
from field_unit.exchange.contents import (
    Contents,
    FileLine,
    FilePoint,
    FileText,
    FileVertex,
    ReadOptions,
)
from field_unit.exchange.reading import ReadFile
from field_unit.exchange.units import Unit
from field_unit.job import edits
from field_unit.job.audit import audit
from field_unit.job.lines import labels, placed_lines
from field_unit.job.undo import undo
from field_unit.operations import importing
from field_unit.rules.book import PointClass
from field_unit.rules.names import next_name

Y, X = 458400.0, 4196300.0
CORNERS = [(0, 0), (30, 0), (30, 20), (0, 20)]
RING = "".join(
    f"{n % 4 + 1} {Y + e} {X + north}\n" for n, (e, north) in enumerate((CORNERS * 2)[:5])
)


def line(name=None, layer="PARSEL", east=Y, north=X, scale=1, z=0.0, bulge=0.0):
    corners = [FileVertex((east + e) * scale, (north + n) * scale, z, bulge) for e, n in CORNERS]
    return FileLine(name, corners, True, layer=layer)


DRAWING = Contents(
    [FilePoint(None, Y, X, 0.0, layer="AGAC"), FilePoint(None, Y + 5, X, 0.0, layer="0")],
    [line(), line(east=Y + 30), line("1453/7", east=Y + 60), line(layer="ANTET", east=0, north=0)],
    [FileText("Atatürk\nCad.", Y, X - 5, "YOL"), FileText("Pafta", 3, 4, "ANTET")],
)


@pytest.fixture
def take(job, monkeypatch):
    """Imports what a reader gave."""

    def take(contents, skip_existing=False, **options):
        monkeypatch.setattr(importing, "read_file", lambda *_: ReadFile("ada.dxf", "DXF", contents))
        how = ReadOptions(**options)
        return importing.import_file(job, job.folder, how, skip_existing=skip_existing)

    return take


def names(job):
    return [point.name for point in job.points()], [each.line.name for each in placed_lines(job)]


def test_a_drawing_comes_in_without_its_title_block_and_goes_with_one_undo(job, take):
    (warning,) = take(DRAWING).warnings
    assert "2 objects far outside the zone were left out, on these layers: ANTET" in str(warning)
    assert names(job) == (["AGAC-1", "0-1"], ["PARSEL-1", "PARSEL-2", "1453/7"])
    assert next_name(PointClass.DETAIL, job.names()) == "1"
    assert [label.text for label in labels(job)] == ["Atatürk Cad."]
    assert job.points()[0].coordinates.heights == (None, None)
    assert placed_lines(job)[0].polyline.vertices[0] == (Y, X, None, None, 0)
    assert not audit(job).problems
    undo(job)
    assert (names(job), labels(job)) == (([], []), [])


def test_what_the_job_has_exactly_is_counted_and_a_changed_line_gets_a_number(job, take):
    take(DRAWING)
    entries = len(job.history())
    assert take(DRAWING).known == 6
    assert len(job.history()) == entries
    revised = Contents(lines=[line("1453/7", east=Y + 61), line(east=Y + 90)])
    assert "1453/7 → 1453/7_2" in str(take(revised).warnings)
    assert names(job)[1][3:] == ["1453/7_2", "PARSEL-3"]
    assert not take(Contents(lines=[line("1453/7", east=Y + 62)]), skip_existing=True).lines


def test_only_the_chosen_layers_come_in(job, take):
    with pytest.raises(InputError, match=r"no layer 'BINA'.*0, AGAC, ANTET, PARSEL, YOL"):
        take(DRAWING, layers=("BINA",))
    with pytest.raises(InputError, match="far outside"):
        take(DRAWING, layers=("ANTET",))
    assert not take(DRAWING, layers=("agac", "YOL")).warnings
    assert (names(job), len(labels(job))) == ((["AGAC-1"], []), 1)


@pytest.mark.parametrize(
    ("scale", "stated", "chosen", "said"),
    [
        (1000, 0.001, None, "was converted"),
        (1, 0.001, None, "fit the zone only as they stand"),
        (100, 0.0254, Unit.CENTIMETRE, "orthometric"),
    ],
)
def test_a_drawings_unit_is_believed_only_if_it_fits(take, scale, stated, chosen, said):
    contents = Contents(lines=[line(scale=scale, z=1012.5 * scale)], metres_per_unit=stated)
    done = take(contents, unit=chosen)
    assert done.lines[0].drawn.vertices[1] == pytest.approx((Y + 30, X, 1012.5, None, 0))
    assert said in str(done.warnings[0])


def test_swapping_the_axes_turns_an_arc_the_other_way(take):
    swapped = Contents(lines=[line(east=X, north=Y, bulge=0.25)])
    with pytest.raises(InputError, match="look swapped"):
        take(swapped)
    assert take(swapped, swap=True).lines[0].drawn.vertices[1] == (Y, X + 30, None, None, -0.25)


def test_degrees_of_five_decimals_are_marked_as_rounded(take):
    corners = [FileVertex(32.52739, 37.89914), FileVertex(32.52767, 37.8992)]
    contents = Contents(lines=[FileLine("7", corners)], is_geographic=True)
    assert take(contents).lines[0].drawn.rounding == 1
    fine = [corner._replace(easting=corner.easting + 1e-8) for corner in corners]
    assert take(replace(contents, lines=[FileLine("8", fine)])).lines[0].drawn.rounding is None


def test_a_local_drawing_comes_in_through_the_calibration(job, take, cli, tmp_path):
    for name, east, north in (("job", Y, X), ("ed50", Y + 9, X + 180)):
        rows = (f"K{n} {east + e * 9} {north + up * 9}\n" for n, (e, up) in enumerate(CORNERS))
        (tmp_path / name).write_text("".join(rows))
    cli("points import", job.folder, tmp_path / "job")
    assert cli("calibrate", job.folder, tmp_path / "ed50", "--apply").code == 0
    lines = [line(east=Y + 9, north=X + 180), line(layer="ANTET", east=0, north=0)]
    assert "ANTET" in str(take(Contents(lines=lines, system="ED50 TM33"), local=True).warnings)
    (placed,) = placed_lines(job)
    assert placed.polyline.vertices[0].grid == pytest.approx((Y, X), abs=0.001)


def test_a_lists_ring_follows_its_points(job, cli, tmp_path):
    (path := tmp_path / "ada.txt").write_text(RING)
    assert len(cli("points import", job.folder, path, "--json").json) == 4
    assert "Left out 1 that" in cli("points import --skip-existing", job.folder, path).out
    assert placed_lines(job)[0].polyline.area == pytest.approx(600)
    edits.delete_point(job, "4")
    assert placed_lines(job)[0].polyline.area == pytest.approx(300)


@pytest.mark.parametrize("suffix", [".csv", ".ncn"])
def test_our_marks_and_notes_come_back(job, cli, tmp_path, suffix):
    (path := tmp_path / "a.csv").write_text(
        "name,Y,X,H,code,origin,verdict,remarks,note\n"
        f'K1,{Y},{X},1012.5,bina,simulated,non-compliant,OUT-OF-TOLERANCE,"kaya, çivi"\n'
    )
    assert cli("points import", job.folder, path).code == 0
    cli("points export", job.folder, out := tmp_path / f"out{suffix}")
    undo(job)
    assert cli("points import", job.folder, out).code == 0
    (point,) = job.points()
    assert point.cautions == ("SIMULATED", "NON-COMPLIANT", "OUT-OF-TOLERANCE")
    assert (point.code, point.note) == ("bina", "kaya, çivi")


def test_a_preview_stores_nothing_and_shows_the_columns_even_of_a_refused_file(job, cli, tmp_path):
    (path := tmp_path / "a.csv").write_text(f"Abs;Ord;Ad\n{Y};{X};K1\n")
    refused = cli("points import --preview", job.folder, path)
    assert (refused.code, "Abs" in refused.out, "--columns" in refused.err) == (2, True, True)
    command = "points import --preview --columns Y,X,name"
    assert "points 1, lines 0" in cli(command, job.folder, path).out
    assert cli(command, job.folder, path, "--json").json[0]["easting"] == Y
    assert cli("points import --columns name,Y", job.folder, path).code == 2
    assert not job.points()
