"""The pressure, temperature and humidity in a meteorological file."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import ceil, nan
from pathlib import Path

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.measurements import Array
from field_unit.files.packing import CutShortError
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND
from field_unit.rinex.reading.epochs import calendar_seconds
from field_unit.rinex.reading.header import Header, headed_files
from field_unit.rinex.reading.kinds import InputKind, shortened

MAX_READINGS = 700_000  # a week, at one a second
# What the Earth's surface has seen, with a margin. A wet hygrometer reads a little over 100%.
_POSSIBLE = {"PR": (300, 1150), "TD": (-90, 60), "HR": (0, 110)}
_WIDTH, _FIRST_LINE_VALUES, _FURTHER_LINE_VALUES = 7, 8, 10


@dataclass(frozen=True, slots=True)
class WeatherFile:
    """One station's readings in order of time, with NaN for any that is missing or absurd."""

    marker: str
    sensor_height: float | None  # the barometer's, above the ellipsoid
    sensor_position: Ecef | None
    times: Array  # seconds of GPS time
    pressure: Array  # hPa
    temperature: Array  # °C
    humidity: Array  # %


def read_weather(path: Path) -> WeatherFile:
    """Of a file, or of one station's files in an archive or joined end to end."""
    stations: dict[tuple[str, float | None], Header] = {}
    readings: dict[float, list[float]] = {}
    for header, lines in headed_files(path, InputKind.WEATHER):
        if header.kind != "M":
            continue
        stations.setdefault((header.text("MARKER NAME").casefold(), _barometer(header)[0]), header)
        with suppress(CutShortError):
            for time, values in _readings(lines, header):
                readings.setdefault(time, values)
                if len(readings) > MAX_READINGS:
                    raise InputError(
                        Message("{file} has over {most} records.", file=path, most=MAX_READINGS),
                        remedy=Remedy("Give one day's file."),
                        code="too_large",
                    )
    header = _the_only(list(stations.values()), path)
    times = sorted(readings)
    pressure, temperature, humidity = np.array([readings[t] for t in times]).reshape(-1, 3).T
    if not np.isfinite(pressure + temperature).any():
        raise InputError(
            Message("{file} holds no usable pressure and temperature.", file=path),
            remedy=Remedy("Give another file."),
            code="no_weather",
        )
    return WeatherFile(
        header.text("MARKER NAME"),
        *_barometer(header),
        np.array(times),
        pressure,
        temperature,
        np.minimum(humidity, 100),
    )


def _the_only(stations: list[Header], path: Path) -> Header:
    if not stations:
        raise InputError(
            Message("{file} is not a meteorological file.", file=path),
            remedy=Remedy("Check the file."),
            code="not_weather",
        )
    if len(stations) > 1:
        raise InputError(
            Message(
                "{file} holds several stations or set-ups: {names}.",
                file=path,
                names=shortened([each.text("MARKER NAME") for each in stations]),
            ),
            remedy=Remedy("Give one station's file."),
            code="several_stations",
        )
    return stations[0]


def _readings(lines: Iterator[str], header: Header) -> Iterator[tuple[float, list[float]]]:
    types = header.old_types
    further_lines = ceil(max(len(types) - _FIRST_LINE_VALUES, 0) / _FURTHER_LINE_VALUES)
    columns = {kind: at * _WIDTH for at, kind in enumerate(types)}
    for line in lines:
        # Writers give the year two digits or four, whatever their version asks for.
        start = 20 if line[1:5].isdigit() else 18
        try:
            time = calendar_seconds(line[:start])
        except ValueError:
            continue
        text = _cells(line[start:], _FIRST_LINE_VALUES)
        for _ in range(further_lines):
            text += _cells(next(lines, "")[4:], _FURTHER_LINE_VALUES)
        cells = {kind: text[at : at + _WIDTH] for kind, at in columns.items()}
        yield time, [_number(cells.get(kind, ""), *span) for kind, span in _POSSIBLE.items()]


def _cells(text: str, count: int) -> str:
    return text[: count * _WIDTH].ljust(count * _WIDTH)


def _number(cell: str, least: float, most: float) -> float:
    """A cell that does not reach its last column was cut short."""
    with suppress(ValueError):
        if cell[-1:].isdigit() and least <= float(cell) <= most:
            return float(cell)
    return nan


def _barometer(header: Header) -> tuple[float | None, Ecef | None]:
    for line in header.records.get("SENSOR POS XYZ/H", []):
        with suppress(ValueError):
            x, y, z, height = (float(line[at : at + 14].strip() or 0) for at in range(0, 56, 14))
            if line[56:].strip() == "PR":
                place = Ecef(x, y, z)
                is_placed = LOWEST_GROUND < place.to_geodetic()[2] < HIGHEST_GROUND
                has_height = height and LOWEST_GROUND < height < HIGHEST_GROUND
                return height if has_height else None, place if is_placed else None
    return None, None
