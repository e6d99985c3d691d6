"""The plain files that RTKLIB is given, whatever versions and packings the user's are in."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np

from drivers.epoch import System
from drivers.observations.ephemeris import Ephemeris
from drivers.observations.measurements import Array
from drivers.observations.signals import LETTERS, SatelliteId, Signal
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.geodesy.precise_orbits import PreciseOrbits
from field_unit.office.baseline.recording import Recording
from field_unit.rinex.version import Version
from field_unit.rinex.writing.header import line
from field_unit.rinex.writing.navigation import navigation_record

# The bands that RTKLIB takes as a system's first, second and third, under the names given them.
BANDS = {
    System.GPS: ("1C", "2W", "5Q"),
    System.GLONASS: ("1C", "2C"),
    System.GALILEO: ("1C", "7Q", "5Q"),
    System.BEIDOU: ("2I", "7I", "5P"),
    System.QZSS: ("1C", "2L", "5Q"),
}
_ORBIT_REACH_SECONDS = 4 * 3600
_MAX_PRECISE_SATELLITES = 99  # RTKLIB 2.4.3 reads two digits of their number
_NO_CLOCK = 999999.999999
_BLANK = " " * 32


def chosen_signals(
    recording: Recording, seconds: Array, systems: Collection[System]
) -> dict[Signal, Signal]:
    """The fullest signal of each band. With one to a band, its phase shift cancels."""
    counts = {
        s: int(np.isin(track.seconds, seconds).sum()) for s, track in recording.tracks.items()
    }
    chosen = {}
    for system in (each for each in BANDS if each in systems):
        for band in BANDS[system]:
            in_band = [s for s in counts if counts[s] and s.band == (system, band[0])]
            if in_band:
                chosen[Signal(system, band)] = max(in_band, key=counts.__getitem__)
    return chosen


def observation_text(recording: Recording, seconds: Array, signals: Mapping[Signal, Signal]) -> str:
    columns: dict[System, list[Signal]] = defaultdict(list)
    cells: dict[int, dict[tuple[System, int], dict[Signal, str]]] = {
        s: {} for s in seconds.tolist()
    }
    for band, signal in signals.items():
        columns[band.system].append(band)
        track, arcs = recording.tracks[signal], dict[int, int]()
        rows = np.isin(track.seconds, seconds)
        for second, number, code, phase, arc in zip(
            *(e[rows].tolist() for e in track), strict=True
        ):
            has_slipped, arcs[number] = arcs.get(number, arc) != arc, arc
            text = f"{code:14.3f}  {phase:14.3f}{' 1'[has_slipped]} "
            cells[second].setdefault((band.system, number), {})[band] = text

    lines = [_opening("OBSERVATION DATA")]
    for system, bands in columns.items():
        types = "".join(f" C{band.code} L{band.code}" for band in bands)
        lines.append(line(f"{LETTERS[system]}{2 * len(bands):5}{types}", "SYS / # / OBS TYPES"))
    lines.append(line("", "END OF HEADER"))
    for second, satellites in cells.items():
        lines.append(f"> {_calendar(recording.times[second], 7)}  0{len(satellites):3}\n")
        for (system, number), by_band in satellites.items():
            values = "".join(by_band.get(band, _BLANK) for band in columns[system])
            lines.append(f"{LETTERS[system]}{number:02}{values}\n")
    return "".join(lines)


def ephemerides_near(
    ephemerides: Iterable[Ephemeris], first: float, last: float
) -> list[Ephemeris]:
    near = (
        e
        for e in ephemerides
        if first - _ORBIT_REACH_SECONDS <= e.time <= last + _ORBIT_REACH_SECONDS
    )
    distinct = {
        (e.satellite, e.time, e.values.get("source", 0)): e
        for e in near
        if e.satellite.system in BANDS
    }
    return [distinct[key] for key in sorted(distinct)]


def navigation_text(ephemerides: Iterable[Ephemeris]) -> str:
    def record(ephemeris: Ephemeris) -> str:
        lines = navigation_record(ephemeris, Version.V3).splitlines(keepends=True)
        return "".join(lines[: 4 if ephemeris.satellite.system is System.GLONASS else None])

    return "".join(
        [_opening("N: GNSS NAV DATA"), line("", "END OF HEADER"), *map(record, ephemerides)]
    )


def sp3_text(
    orbits: PreciseOrbits, satellites: Sequence[SatelliteId], first: float, last: float
) -> str:
    rows = np.flatnonzero(
        np.abs(orbits.times.clip(first, last) - orbits.times) <= _ORBIT_REACH_SECONDS
    )
    times = orbits.times[rows].tolist()
    satellites = [each for each in satellites if each in orbits.states][:_MAX_PRECISE_SATELLITES]
    names = list(map(str, satellites))
    lines = [f"#cP{_calendar(times[0], 8)} {len(times):7}", "##"]
    lines += (
        f"+  {len(names):3}   {''.join(names[at : at + 17])}" for at in range(0, len(names), 17)
    )
    lines.append("%c M  cc GPS")
    for row, time in zip(rows, times, strict=True):
        lines.append(f"*  {_calendar(time, 8)}")
        lines += (f"P{each}{_sp3_state(orbits.states[each][row])}" for each in satellites)
    return "\n".join([*lines, "EOF\n"])


def antex_text(entries: Mapping[str, list[str]]) -> str:
    """Under names of ours, since RTKLIB takes any entry that merely contains the name."""
    return "".join(
        f"{name.ljust(60) + text[60:] if text[60:].startswith('TYPE / SERIAL') else text}\n"
        for name, lines in entries.items()
        for text in lines
    )


def _sp3_state(state: Array) -> str:
    place, clock = np.nan_to_num(state[:3] / 1000), np.nan_to_num(1e6 * state[3], nan=_NO_CLOCK)
    return "".join(f"{each:14.6f}" for each in (*place, clock))


def _opening(kind: str) -> str:
    return line(f"{3.04:9.2f}{'':11}{kind:20}M", "RINEX VERSION / TYPE")


def _calendar(seconds: float, decimals: int) -> str:
    minute, second = divmod(seconds, 60)
    time = GpsTime.from_seconds(60 * minute).calendar
    return f"{time:%Y %m %d %H %M}{second:{decimals + 4}.{decimals}f}"
