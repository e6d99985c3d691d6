"""The quality check of a session's observation files, one by one and as a whole."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.geodesy.local import offset
from field_unit.rinex.quality.check import check_quality
from field_unit.rinex.quality.findings import Findings, SystemFindings
from field_unit.rinex.quality.track import SatelliteTrack
from field_unit.rinex.reading.navigation import read_navigation
from field_unit.rules.book import DEFAULT_MASK, StaticRule


def examine(
    observations: Sequence[Path],
    navigation: Sequence[Path],
    rule: StaticRule | None,
    on_progress: Callable[[float], None] = lambda _: None,
) -> list[Findings]:
    """Given orbits, each position is where the file was observed, whatever its header says."""
    ephemerides = [each for path in navigation for each in read_navigation(path)]
    mask = rule.limits.min_elevation if rule else DEFAULT_MASK

    def tell(done: int, share: float) -> None:
        on_progress((done + share) / len(observations))

    examined = []
    for done, path in enumerate(observations):
        found = check_quality(path, ephemerides, mask, partial(tell, done))
        examined.append(replace(found, position=found.observed_at or found.position))
    return examined


def as_one(files: Sequence[Findings]) -> Findings:
    """Of files in order of time, under the first one's header. A repeated epoch counts once."""
    if len(files) == 1:
        return files[0]
    times = np.concatenate([each.times for each in files])
    is_new = times > np.maximum.accumulate([-np.inf, *times[:-1]])
    systems = (system for system in System if any(system in each.systems for each in files))
    return replace(
        files[0],
        position=next((each.position for each in files if each.position), None),
        movement=_movement(files),
        times=times[is_new],
        dilution=np.concatenate([each.dilution for each in files])[is_new],
        systems={system: _system_as_one(system, files, is_new) for system in systems},
        warnings=list(dict.fromkeys(warning for each in files for warning in each.warnings)),
    )


def _movement(files: Sequence[Findings]) -> float | None:
    """Within any of the files, or from the first to another."""
    places = [each.observed_at.to_geodetic() for each in files if each.observed_at]
    between = [round(offset(places[0], place).horizontal, 1) for place in places[1:]]
    within = [each.movement for each in files if each.movement is not None]
    return max([*within, *between], default=None)


def _system_as_one(system: System, files: Sequence[Findings], is_new: Array) -> SystemFindings:
    parts = [each.systems[system] for each in files if system in each.systems]
    counts = [
        each.systems[system].counts
        if system in each.systems
        else np.zeros((len(each.times), 4), np.uint8)
        for each in files
    ]
    strengths: dict[str, list[tuple[float, int]]] = defaultdict(list)
    tracks: dict[SatelliteId, list[SatelliteTrack]] = defaultdict(list)
    samples: dict[SatelliteId, list[Array]] = defaultdict(list)
    for part in parts:
        for name, mean in part.strengths.items():
            strengths[name].append((mean, part.observations or 1))
        for satellite, track in part.tracks.items():
            tracks[satellite].append(track)
            samples[satellite].append(part.samples[satellite])
    expected = [part.expected for part in parts if part.expected is not None]
    return SystemFindings(
        np.concatenate(counts)[is_new],
        sum(expected) if expected else None,
        {name: _weighted_mean(means) for name, means in strengths.items()},
        {satellite: _track_as_one(tracks[satellite]) for satellite in sorted(tracks)},
        {satellite: np.concatenate(samples[satellite]) for satellite in sorted(samples)},
    )


def _weighted_mean(means: Sequence[tuple[float, int]]) -> float:
    return sum(mean * weight for mean, weight in means) / sum(weight for _, weight in means)


def _track_as_one(tracks: Sequence[SatelliteTrack]) -> SatelliteTrack:
    """Each file starts new arcs."""
    whole = SatelliteTrack(None)
    for track in tracks:
        whole.slips += track.slips
        for total, part in zip(whole.multipath, track.multipath, strict=True):
            total.squares += part.squares
            total.freedom += part.freedom
    return whole
