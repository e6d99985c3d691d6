"""Goes through an observation file once, a batch at a time."""

from collections import Counter
from collections.abc import Callable, Sequence
from math import dist
from pathlib import Path

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import GLOBAL_SYSTEMS, System
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.observations.ephemeris import Ephemeris
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.geodesy.local import middle, wander
from field_unit.geodesy.orbits import Orbits, azimuths, elevations
from field_unit.geodesy.single_point import rough_position, steady_positions
from field_unit.rinex.quality.carriers import bands_tracked, carriers
from field_unit.rinex.quality.findings import SAMPLE, SAMPLE_SECONDS, Findings, SystemFindings
from field_unit.rinex.quality.geometry import position_dilution, sight_lines
from field_unit.rinex.quality.ranges import each_minute
from field_unit.rinex.quality.track import SatelliteTrack
from field_unit.rinex.reading.observations import Batch, ObservationFile, Table

_STALE_HEADER_METRES = 1000


def check_quality(
    path: Path,
    ephemerides: Sequence[Ephemeris],
    mask: float,
    on_progress: Callable[[float], None] = lambda _: None,
) -> Findings:
    file, orbits = ObservationFile(path, on_progress), Orbits(ephemerides)
    glonass = (each for each in ephemerides if each.satellite.system is System.GLONASS)
    channels = {
        e.satellite.number: int(e.values["channel"]) for e in glonass
    } | file.header.channels
    systems = {
        system: _SystemCheck(system, types, orbits, channels, mask)
        for system, types in file.header.types.items()
    }
    position, near = file.header.position, None
    times, dilution, places = [], [], list[Ecef]()
    for batch in file.batches():
        ranges = each_minute(batch)
        # A header may hold no position, or the one where the receiver last stood.
        if not near and (near := rough_position(orbits, ranges)):
            if position and dist(near, position) >= _STALE_HEADER_METRES:
                file.warnings.append(
                    Message("The header's position is not where the data were observed.")
                )
                position = None
            position = position or near
        if near:
            places += steady_positions(orbits, ranges)
        skies = {key: each.add(batch, position) for key, each in systems.items()}
        used = [sky for system, sky in skies.items() if system in GLOBAL_SYSTEMS] or [
            *skies.values()
        ]
        dilution.append(position_dilution(*map(np.concatenate, zip(*used, strict=True))))
        times.append(batch.times)
    if not times:
        empty = Message(
            "{file} holds no observations.", file=path, remedy=Remedy("Check the file.")
        )
        raise InputError(
            Message("{sentences: }", sentences=[empty, *file.warnings]), code="no_observations"
        )
    found = {
        key: systems[key].findings() for key in System if key in systems and systems[key].tracks
    }
    warnings = file.warnings + _unknown_elevations(found, bool(ephemerides))
    return Findings(
        file.header,
        position,
        middle(places) if places else near,
        wander(places),
        mask,
        np.concatenate(times),
        np.concatenate(dilution),
        found,
        warnings,
    )


class _SystemCheck:
    def __init__(
        self,
        system: System,
        types: list[str],
        orbits: Orbits,
        channels: dict[int, int],
        mask: float,
    ) -> None:
        self.tracks: dict[SatelliteId, SatelliteTrack] = {}
        self._system, self._orbits, self._channels, self._mask = system, orbits, channels, mask
        self._carriers = carriers(system, types)
        self._with_orbits = [each.number for each in orbits.satellites if each.system is system]
        self._counts: list[Array] = []
        self._samples: dict[SatelliteId, list[Array]] = {}
        self._expected, self._has_sky = 0, False
        self._strengths: dict[str, Array] = {}  # each a sum and a count

    def add(self, batch: Batch, position: Ecef | None) -> tuple[Array, Array]:
        """Returns the lines of sight by satellite and epoch, and which of them count."""
        table = batch.tables.get(self._system)
        numbers = np.union1d(self._with_orbits, table.numbers if table else []).astype(int)
        satellites = [SatelliteId(self._system, number) for number in numbers.tolist()]
        towards = np.full((len(satellites), len(batch.times), 3), np.nan)
        if position and self._with_orbits:
            towards = sight_lines(self._orbits, position, satellites, batch.times)
        height, bands = elevations(towards), np.zeros(towards.shape[:2], int)
        if table:
            places = np.searchsorted(numbers, table.numbers), table.epochs
            bands[places] = bands_tracked(self._carriers, table.values)
            self._follow(table, batch.times[table.epochs], bands[places], towards[places])
        kinds = [
            (where, least) for where in (height >= self._mask, np.isnan(height)) for least in (1, 2)
        ]
        counts = [(where & (bands >= least)).sum(axis=0) for where, least in kinds]
        self._counts.append(np.stack(counts, axis=1).astype(np.uint8))
        self._has_sky |= not np.isnan(height).all()
        self._expected += int(kinds[0][0].sum())
        return towards, kinds[0][0] & (bands > 0)

    def findings(self) -> SystemFindings:
        return SystemFindings(
            np.concatenate(self._counts),
            self._expected if self._has_sky else None,
            {
                name: float(total / count)
                for name, (total, count) in self._strengths.items()
                if count
            },
            dict(sorted(self.tracks.items())),
            {key: np.concatenate(parts) for key, parts in sorted(self._samples.items())},
        )

    def _follow(self, table: Table, times: Array, bands: Array, towards: Array) -> None:
        samples = np.zeros(len(times), SAMPLE)
        samples["time"], samples["bands"] = times, bands
        samples["azimuth"], samples["elevation"] = azimuths(towards), elevations(towards)
        counts = ~(samples["elevation"] < self._mask)
        for name, column in zip(table.types, table.values[counts].T, strict=True):
            if name.startswith("S"):
                more = np.array([np.nansum(column), np.count_nonzero(~np.isnan(column))])
                self._strengths[name] = self._strengths.get(name, 0) + more
        for number in np.unique(table.numbers[bands > 0]).tolist():
            satellite, rows = (
                SatelliteId(self._system, number),
                (table.numbers == number) & (bands > 0),
            )
            _, firsts = np.unique(times[rows] // SAMPLE_SECONDS, return_index=True)
            self._samples.setdefault(satellite, []).append(samples[rows][firsts])
            track = self.tracks.setdefault(satellite, SatelliteTrack(self._channels.get(number)))
            rows &= counts
            track.add(self._carriers, times[rows], table.values[rows], table.lost_lock[rows])


def _unknown_elevations(systems: dict[System, SystemFindings], has_orbits: bool) -> list[Message]:
    if not has_orbits:
        return [
            Message(
                "With no navigation file, elevations and DOP are unknown.",
                remedy=Remedy(cli="Give one with --nav."),
            )
        ]
    unknown = Counter({
        system: sum(bool(np.isnan(each["elevation"]).any()) for each in found.samples.values())
        for system, found in systems.items()
        if system in GLOBAL_SYSTEMS
    })  # fmt: skip
    counts = [f"{system} {count}" for system, count in unknown.items() if count]
    if not counts:
        return []
    return [
        Message(
            "Satellites with no orbit for some of the time do not count then: {counts}.",
            counts=counts,
        )
    ]
