"""Meteorological files."""

from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

from drivers.errors import InputError
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.office.inputs import kind_of
from field_unit.rinex.reading.kinds import InputKind
from field_unit.rinex.reading.weather import read_weather
from tests.rinex.samples import saved, zipped

ANKARA = "  4121948.5000  2652187.9000  4069023.7000      976.0000 PR"


def weather(
    body, version="2.11", types=("     3    PR    TD    HR",), sensor=ANKARA, marker="ANKR"
):
    header = [
        (f"{version:>9}           METEOROLOGICAL DATA", "RINEX VERSION / TYPE"),
        (marker, "MARKER NAME"),
        *((each, "# / TYPES OF OBSERV") for each in types),
        ("        0.0000        0.0000        0.0000       12.0000 TD", "SENSOR POS XYZ/H"),
        (sensor, "SENSOR POS XYZ/H"),
        ("", "END OF HEADER"),
    ]
    return "".join(f"{content:60}{label}\n" for content, label in header) + body


def read(text):
    Path("ankr.met").write_text(text)
    return read_weather(Path("ankr.met"))


@pytest.mark.parametrize(
    ("version", "year"), [("2.11", "21"), ("3.05", "2021"), ("4.00", "2021"), ("3.01", "21")]
)
def test_each_version_reads(version, year):
    found = read(weather(f" {year}  1  2  3  4  5  905.3   -2.5   61.0\n", version))
    assert GpsTime.from_seconds(found.times[0]).calendar == datetime.fromisoformat(
        "2021-01-02 03:04:05"
    )
    assert [*found.pressure, *found.temperature, *found.humidity] == [905.3, -2.5, 61]
    assert (found.marker, found.sensor_height) == ("ANKR", 976)
    assert found.sensor_position.x == 4121948.5
    assert kind_of(Path("ankr.met")) is InputKind.WEATHER


def test_types_come_in_any_order_and_run_on_to_a_second_line():
    types = ["    10    WS    WD    RI    HI    ZW    ZD    ZT    TD    HR", f"{'':10}PR"]
    body = f" 21  1  2  3  4  5{'    1.0' * 7}   14.5\n       55.0 1013.2\n"
    found = read(weather(body, types=types))
    assert [*found.pressure, *found.temperature, *found.humidity] == [1013.2, 14.5, 55]


def test_what_is_missing_flagged_absurd_or_cut_short_is_not_a_number():
    rows = [
        "  905.3   10.0  100.4",
        " -999.9          61.0",
        "    0.0  283.1 9999.9",
        "  905.3   10.0   6",
    ]
    body = "".join(f" 21  1  2  3 {at:2}  0{row}\n" for at, row in enumerate(rows))
    found = read(weather(body, sensor=f"{'        0.0000' * 4} PR"))
    np.testing.assert_equal(found.pressure, [905.3, np.nan, np.nan, 905.3])
    np.testing.assert_equal(found.temperature, [10, np.nan, np.nan, 10])
    np.testing.assert_equal(found.humidity, [100, 61, np.nan, np.nan])
    assert (found.sensor_height, found.sensor_position) == (None, None)


@pytest.mark.parametrize("body", ["", " 21  1  2  3  4  5 -999.9   10.0   61.0\n"])
def test_a_file_without_pressure_is_refused(body):
    with pytest.raises(InputError, match="no usable pressure and temperature"):
        read(weather(body))


def test_another_kind_of_file_is_refused(data):
    with pytest.raises(InputError, match="not a meteorological file"):
        read_weather(data / "rinex/formats/delf0010.21o")


def test_one_stations_days_are_one_file_and_two_stations_are_refused():
    first, second = (
        weather(f" 21  1  {day}  0  0  0  90{day}.0   10.0   61.0\n") for day in (1, 2)
    )
    assert read(second + first).pressure.tolist() == [901, 902]
    assert read_weather(saved(zipped({"b": first, "a": second}))).pressure.tolist() == [901, 902]
    with pytest.raises(InputError, match="several stations or set-ups: ANKR, ISTA"):
        read(first + second.replace("ANKR", "ISTA"))
