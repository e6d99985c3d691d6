"""The standard names of RINEX files."""

from math import ceil

from field_unit.rinex.version import Version
from field_unit.rinex.writing.header import interval_of
from field_unit.rinex.writing.inventory import Inventory
from field_unit.rinex.writing.options import Options

OBSERVATIONS = "o"
_UNITS = (("D", 86_400), ("H", 3600), ("M", 60), ("S", 1))


def file_name(letter: str, options: Options, found: Inventory) -> str:
    """`letter` is the one that ends a short name."""
    start, interval = found.first.calendar, interval_of(options, found)
    period, station = _period(found.span + (interval or 0)), options.station.short_name
    if options.short_names or options.version is Version.V2:
        hour = "0" if period == "01D" else chr(ord("a") + start.hour)
        name = f"{station.lower()}{start:%j}{hour}.{start:%y}{letter}"
    else:
        content = f"{_frequency(interval)}_MO" if letter == OBSERVATIONS else "MN"
        name = f"{station}00{options.country}_R_{start:%Y%j%H%M}_{period}_{content}.rnx"
    return name + ".gz" * options.gzip


def _period(seconds: float) -> str:
    minutes = max(1, round(seconds / 60))
    if minutes % 60 and minutes < 100:
        return f"{minutes:02}M"
    hours = round(minutes / 60)
    return f"{hours:02}H" if hours % 24 and hours < 100 else f"{min(ceil(hours / 24), 99):02}D"


def _frequency(interval: float | None) -> str:
    if interval and interval < 1 and round(1 / interval, 2).is_integer():
        return f"{round(1 / interval):02}Z"
    for unit, seconds in _UNITS:
        if interval and interval % seconds == 0 and interval < 100 * seconds:
            return f"{interval // seconds:02.0f}{unit}"
    return "00U"
