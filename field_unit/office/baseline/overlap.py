"""How long two antennas saw enough of the same satellites."""

from collections import defaultdict
from collections.abc import Collection
from itertools import product

import numpy as np

from drivers.epoch import System
from drivers.observations.measurements import Array
from field_unit.office.baseline.recording import Recording, SignalTrack

_LEAST_SATELLITES = 5  # of one system, as the rules count them
_LONGEST_PAUSE = 120  # between two epochs; more is a gap
_NUMBERS = 1000


def common_seconds(one: Recording, other: Recording, systems: Collection[System]) -> float:
    sightings: dict[System, list[Array]] = defaultdict(list)
    for ours, theirs in product(one.tracks, other.tracks):
        if ours.system in systems and ours.band == theirs.band:
            seen = _sightings(one.tracks[ours])
            sightings[ours.system].append(seen[np.isin(seen, _sightings(other.tracks[theirs]))])
    first, last = max(one.first, other.first), min(one.last, other.last)
    marks = {first, last}
    for bands in sightings.values():
        seen = np.unique(np.concatenate(bands))
        seconds, satellites = np.unique(seen // _NUMBERS, return_counts=True)
        marks.update(seconds[satellites >= _LEAST_SATELLITES].tolist())
    pauses = np.diff(sorted(marks))
    return int(pauses[pauses <= _LONGEST_PAUSE].sum())


def _sightings(track: SignalTrack) -> Array:
    """One number for each satellite at each epoch."""
    return track.seconds.astype(np.int64) * _NUMBERS + track.numbers
