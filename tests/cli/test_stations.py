from pathlib import Path

import pytest

from tests.surveying import measure

LIST = """Ad;Enlem;Boylam;Tür
KNYA;38,02;32,51;TUSAGA-Aktif
BEYS;37,68;31,75;TUSAGA-Aktif
KAMN;37,19;33,22;TUSAGA-Aktif
AKSR;38,37;34,00;TUSAGA-Aktif
PILYE;37,71;32,50;C2
"""


@pytest.fixture
def stations(cli):
    Path("list.csv").write_text(LIST, "cp1254")
    return lambda *more: cli("stations list.csv", *more)


def test_the_triangle_is_of_stations_that_publish_rinex(stations):
    found = stations("--at=37.7,32.5", "--json").json
    assert (found["surrounded"], found["download"]) == (True, ["KNYA", "BEYS", "KAMN"])
    assert [each["name"] for each in found["nearest"]] == ["KNYA", "BEYS", "KAMN", "AKSR"]
    north, west, _ = found["triangle"]
    assert north["distance"] == pytest.approx(35_529, abs=5)
    assert (north["bearing"], west["bearing"]) == pytest.approx((1.6, 298.1), abs=0.3)
    assert "download their RINEX" in stations("--at=37.7,32.5").out


def test_a_point_outside_them_all_is_told_so(stations):
    result = stations("--at=39,32.5", "--json")
    assert (result.code, result.json["surrounded"], result.json["triangle"]) == (0, False, [])
    assert "outside all the stations" in stations("--at=39,32.5").out


def test_stations_in_a_line_surround_nothing(cli):
    Path("line.csv").write_text("name,lat,lon\nA,37,33\nB,38,33\nC,39,33\n")
    assert cli("stations line.csv --at=37.5,33 --json").json["download"] == ["A", "B", "C"]


def test_a_control_file_and_a_jobs_point(cli, job, data):
    control = data / "rinex" / "netherlands_5_stations" / "control.csv"
    found = cli("stations --at=52.6063,6.1079 --json", control).json
    assert found["download"] == ["WSRA", "ZEGV", "EIJS"]
    at = measure(job, "101").point.coordinates
    found = cli("stations --job site --point 101 --json", control).json
    assert (found["point"], found["latitude"]) == ("101", at.latitude)


def test_a_session_gives_the_place_of_a_point_that_is_not_adjusted_yet(stations, campaign):
    by_point, by_session = (
        stations("--job=site", each, "--json").json for each in ("--point=P1", "--session=7")
    )
    assert by_point == by_session
    assert by_point["latitude"] == pytest.approx(37.969, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ("", "ambiguous_position"),
        ("--point=1", "ambiguous_position"),
        ("--at=38,32 --job=site", "ambiguous_position"),
        ("--at=4202066,456053", "not_latitude_and_longitude"),
        ("--job=site --point=1", "no_such_point"),
        ("--job=site --session=1", "no_such_session"),
    ],
)
def test_a_place_that_is_not_given_once_is_refused(stations, job, options, code):
    assert stations(*options.split(), "--json").json["code"] == code
