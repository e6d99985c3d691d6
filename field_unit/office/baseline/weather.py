"""The measured weather for a line: as it was typed, or from a meteorological file."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from field_unit.geodesy.troposphere.weather import Weather
from field_unit.office.baseline.method import WeatherReading
from field_unit.rinex.reading.weather import WeatherFile

_REACH_SECONDS = 3600
_STANDARD_HEIGHTS = range(-500, 6000, 10)


def typed_weather(reading: WeatherReading, heights: Collection[float]) -> Weather:
    """A reading with no height was taken at whichever of these its pressure suits best."""
    temperature, pressure, humidity, height = reading
    height = _suiting(pressure, heights) if height is None else height
    return Weather.measured(temperature, pressure, humidity, height)


def recorded_weather(
    files: Sequence[WeatherFile], first: float, last: float, heights: Mapping[str, float]
) -> Weather | None:
    """The mean over that time. `heights` are the ends', by marker, and an end's own file is best.

    Only one file counts: the air at the ground says less of the air above than of the ground.
    """
    ends = {marker[:4].casefold(): height for marker, height in heights.items() if marker}
    for file in sorted(files, key=lambda each: each.marker[:4].casefold() not in ends):
        is_known = ~np.isnan(file.pressure + file.temperature)
        away = np.where(is_known, np.maximum(first - file.times, file.times - last), np.inf)
        if away.min() > _REACH_SECONDS:
            continue
        rows = away <= max(away.min(), 0)
        temperature, pressure = (float(e[rows].mean()) for e in (file.temperature, file.pressure))
        height = file.sensor_height or ends.get(file.marker[:4].casefold())
        height = _suiting(pressure, _STANDARD_HEIGHTS) if height is None else height
        humidities = np.nan_to_num(file.humidity[rows], nan=Weather.standard(height).humidity)
        return Weather.measured(temperature, pressure, min(float(humidities.mean()), 100), height)
    return None


def _suiting(pressure: float, heights: Collection[float]) -> float:
    return min(heights, key=lambda height: abs(Weather.standard(height).pressure - pressure))
