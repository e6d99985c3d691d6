"""What is computed from a rounded download is as coarse as the download."""

import csv

import pytest

from field_unit.job import line_edits, tools
from field_unit.job.staking import Staking, target_of
from field_unit.survey.hidden import Side, Taping, TapingMethod


@pytest.fixture
def shed(job, cli, tmp_path):
    """A closed line whose corners are all taped from two points that are rounded to 10 m."""
    (coarse := tmp_path / "coarse.txt").write_text(
        "1 37.8991 32.5274\n2 37.8992 32.5277\n3 37.8995 32.5276\n"
    )
    cli("points import", job.folder, coarse)
    for name, along, across in ("A", 5, 2), ("B", 15, 2), ("C", 15, 8):
        taping = Taping(TapingMethod.OFFSET, along, across, Side.LEFT)
        tools.add_hidden(job, name, "", ["1", "2"], taping)
    return line_edits.add_line(job, "shed", ["A", "B", "C"], is_closed=True)


def test_a_line_through_computed_points_is_too_coarse_to_stake(job, shed):
    assert shed.rounding == 10
    assert target_of(job, Staking("shed", is_line=True, corner=1)).rounding == 10


def test_the_coordinate_table_marks_the_computed_points_and_their_area(job, shed, cli, tmp_path):
    cli("report coordinates", job.folder, page := tmp_path / "table.html")
    assert page.read_text().count("rounded to about 10 m") == 3 + 3 + 1
    cli("report coordinates", job.folder, sheet := tmp_path / "table.csv")
    rows = list(csv.DictReader(sheet.read_text("utf-8-sig").splitlines()))
    assert [float(row["rounding"]) for row in rows] == [10] * 7
