"""The stakeout report and the coordinate summary table."""

import csv
import io
import re
from itertools import combinations

import pytest

from field_unit.exchange.writers.lettering import text_width
from field_unit.geodesy.job_crs import Coordinates
from tests.drawn_sites import (
    add_line,
    add_point,
    add_stake,
    at,
    calibrate,
    draw_line,
    measure_stake,
)


@pytest.fixture
def report(cli, job, tmp_path):
    def write(kind, suffix, *options):
        result = cli(f"report {kind}", job.folder, path := tmp_path / f"out.{suffix}", *options)
        assert result.code == 0, result.err
        text = path.read_text("utf-8-sig")
        return text if suffix == "html" else list(csv.DictReader(io.StringIO(text)))

    return write


def words(page):
    return " ".join(re.sub(r"(?s)<style.*?</style>|<[^>]+>", " ", page).split())


def test_a_stake_stands_beside_its_design_with_its_verdict(job, report):
    measure_stake(job, "A", 0.03, fill=0.25)
    measure_stake(job, "<B>", 1.55, fill=-0.4, reason="<i>a wall")
    measure_stake(job, "C", 0.3, tolerance=None, rounding=1.1)
    page = report("stakeout", "html")
    assert "<B>" not in page
    assert "<i>" not in page
    for expected in (
        "OUT OF TOLERANCE: 1 of the stakes.",
        "3 in all: 1 within tolerance, 1 outside it. With no tolerance: 1.",
        "DA Design 456053.802 4202066.143 h 1050.250 Tolerance 0.050 within-tolerance 20",
        "A Staked 456053.832 4202066.143 h 1050.000 Difference -0.030 0.000 fill 0.250 0.030",
        "-1.550 0.000 cut 0.400 1.550 Reason: &lt;i&gt;a wall",
        "rounded to about 1.1 m, too coarse to stake. An earlier release stored it",
    ):
        assert expected in words(page)
    turkish = words(report("stakeout", "html", "--language", "tr"))
    assert all(each in turkish for each in ("Aplikasyon raporu", "TOLERANS DIŞI", "yarma 0.400"))
    keys = "stake", "difference_easting", "cut", "fill", "tolerance", "verdict", "remarks"
    assert [tuple(map(row.get, keys)) for row in report("stakeout", "csv")] == [
        ("A", "-0.0300", "0.0000", "0.2500", "0.0500", "within-tolerance", ""),
        ("<B>", "-1.5500", "0.4000", "0.0000", "0.0500", "out-of-tolerance", "OUT-OF-TOLERANCE"),
        ("C", "-0.3000", "0.0000", "0.0000", "", "no-tolerance", ""),
    ]


def test_heights_on_two_surfaces_give_no_cut_or_fill(job, report):
    measure_stake(job, "A", 0, start=Coordinates(456053.83, 4202066.14, None, 1014.3))
    assert "no height on one surface" in words(report("stakeout", "html"))
    assert [(row["cut"], row["fill"]) for row in report("stakeout", "csv")] == [("", "")]


def test_a_stake_on_a_line_has_its_chainage_and_offset_in_either_system(job, report):
    line = {"start": at(0, 0), "end": at(80, 0), "end_name": "B", "chainage": 20, "offset": 2}
    add_stake(job, "S", (20, -2), (0.01, 0.02), title="A", **line)
    for name, place in {"A": (0, 0), "B": (80, 0), "C": (0, 50)}.items():
        add_point(job, name, *place)
    calibrate(job, "ABC")
    assert "– 20.010 1.980 kazik Difference -0.010 -0.020 – -0.010 0.020 0.022" in words(
        report("stakeout", "html")
    )
    (row,) = report("stakeout", "csv", "--local")
    keys = "design", "design_easting", "staked_northing", "staked_chainage", "verdict", "system"
    assert list(map(row.get, keys)) == [
        "A → B", "1020.0000", "1998.0200", "20.0100", "within-tolerance",
        "local, by site calibration",
    ]  # fmt: skip
    assert report("stakeout", "html", "--local").count('<polyline class="design"') == 1


def test_the_sketch_shows_what_is_still_to_be_staked(job, report):
    draw_line(job, "7", "", [(0, 0), (40, 0), (40, 30)], is_closed=True)
    add_stake(job, "S", (0, 0), (0, 0), title="7:1", line="7")
    assert re.findall(r'<text class="beside".*?>(.*?)<', report("stakeout", "html")) == [
        "7:2",
        "7:3",
    ]


@pytest.mark.slow
def test_the_sketch_leaves_a_name_out_rather_than_overprint_it(job, report):
    with job.writing():
        draw_line(job, "parcel", "", [(0, 0), (400, 0), (400, 300)], is_closed=True)
        for number in range(40):
            miss = (1 if number == 39 else 0, 0)
            add_stake(job, f"K{number}", (200 + number % 2, number // 8), miss, line="parcel")
    page = report("stakeout", "html")
    found = re.findall(r'<text class="(?:stake|outside)" x="(.*?)" y="(.*?)">(.*?)<', page)
    labels = {name: (float(x), float(y), 4 * text_width(name)) for x, y, name in found}
    assert "K39" in labels
    assert f"{40 - len(labels)} of the stakes have no room" in page
    for (x, y, half), (other_x, other_y, other_half) in combinations(labels.values(), 2):
        assert abs(y - other_y) >= 11 or abs(x - other_x) >= half + other_half - 0.2


def test_a_job_without_stakes_and_an_unknown_suffix_are_told(job, cli, tmp_path):
    assert "no stakes" in cli("report stakeout", job.folder, tmp_path / "a.html").err
    assert ".html, .csv" in cli("report coordinates", job.folder, tmp_path / "a.pdf").err
    assert not list(tmp_path.glob("a.*"))


def test_the_summary_has_marks_the_system_and_the_areas(job, report):
    corners = {"1": (0, 0), "2": (30, 0), "3": (30, 40)}
    ids = [add_point(job, n, *place, 1000, doubtful=n == "3") for n, place in corners.items()]
    add_line(job, "yard", "duvar", ids, is_closed=True)
    draw_line(job, "pond", "", [(0, 0, 1), (20, 0, 1)], is_closed=True, rounding=1.1)
    draw_line(job, "bow", "", [(0, 0), (9, 9), (9, 0), (0, 9)], is_closed=True)
    measure_stake(job, "S", 1.55, reason="a wall")
    page = words(report("coordinates", "html"))
    for expected in (
        "TUREF / TM33 (EPSG:5255)",
        "3 456030.000 4202040.000 – 1000.000 NON-COMPLIANT",
        "1050.000 – OUT-OF-TOLERANCE a wall",
        "yard duvar 1, 2, 3 120.000 600.00 NON-COMPLIANT",
        "62.832 314.16 rounded to about 1.1 m",
        "– it crosses itself",
    ):
        assert expected in page
    rows = {row["name"]: row for row in report("coordinates", "csv")}
    assert (rows["S"]["remarks"], rows["S"]["system"]) == (
        "OUT-OF-TOLERANCE",
        "TUREF / TM33 (EPSG:5255)",
    )
    assert [rows[name]["area"] for name in ("yard", "pond", "bow")] == ["600.0000", "314.1593", ""]
