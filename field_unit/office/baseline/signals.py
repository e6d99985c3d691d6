"""Which signals of two recordings a line is solved from, and their observations side by side."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import (
    L1,
    SPEED_OF_LIGHT,
    SatelliteId,
    Signal,
)
from field_unit.baseline.line import End, Line, constellation
from field_unit.office.baseline.antennas import Calibrated
from field_unit.office.baseline.recording import Recording
from field_unit.office.baseline.task import Task

_NUMBERS = 100
_OTHER_TRACKING = 0.9  # its codes differ by satellite, so it must offer clearly more to be taken
_SPARE_FREQUENCIES = L1, L1 / 2  # the second stands for a band that is not observed
# Each signal's codes, phases in cycles and counts of lost lock, by epoch and satellite number.
_Observed = Mapping[Signal, Array]


class Band(NamedTuple):
    """A band's signal at each end. With one to an end, a shift of its phase cancels."""

    at_base: Signal
    at_rover: Signal


def side_by_side(task: Task, seconds: Array) -> Line | None:
    """None if the ends share no signal at those epochs."""
    observed = _observed(task.base, seconds), _observed(task.rover, seconds)
    channels = task.products.glonass_channels

    def is_wanted(satellite: SatelliteId) -> bool:
        system, number = satellite
        has_frequency = system is not System.GLONASS or number in channels
        return system in task.options.systems and has_frequency

    if not (bands := _shared_bands(*observed, is_wanted)):
        return None
    frequencies = np.tile(_SPARE_FREQUENCIES, (len(bands), 1))
    tables = np.full((2, 3, len(seconds), len(bands), 2), np.nan)
    for at, (satellite, of_satellite) in enumerate(bands.items()):
        for band, signals in enumerate(of_satellite):
            shift = signals.at_base.channel_spacing * channels.get(satellite.number, 0)
            frequencies[at, band] = (signals.at_base.frequency or 0) + shift
            for end, signal in enumerate(signals):
                tables[end, :, :, at, band] = observed[end][signal][..., satellite.number]

    def one_end(at: int, recording: Recording, antenna: Calibrated) -> End:
        codes, cycles, locks = tables[at]
        lags = np.array([recording.times[second] - second for second in seconds.tolist()])
        phases = cycles * SPEED_OF_LIGHT / frequencies
        return End(task.places[at], antenna.calibration, lags, codes, phases, locks)

    base = one_end(0, task.base, task.antennas.base)
    rover = one_end(1, task.rover, task.antennas.rover)
    return Line(seconds.astype(float), list(bands), frequencies, base, rover, task.antennas.kind)


def _observed(recording: Recording, seconds: Array) -> _Observed:
    found = {}
    for signal, track in recording.tracks.items():
        rows = np.flatnonzero((seconds[0] <= track.seconds) & (track.seconds <= seconds[-1]))
        epochs = np.searchsorted(seconds, track.seconds[rows])
        is_taken = (seconds[epochs] == track.seconds[rows]) & (track.numbers[rows] < _NUMBERS)
        rows, epochs = rows[is_taken], epochs[is_taken]
        table = found[signal] = np.full((3, len(seconds), _NUMBERS), np.nan)
        table[:, epochs, track.numbers[rows]] = [
            column[rows] for column in (track.codes, track.phases, track.arcs)
        ]
    return found


def _shared_bands(
    base: _Observed, rover: _Observed, is_wanted: Callable[[SatelliteId], bool]
) -> dict[SatelliteId, list[Band]]:
    """For each constellation, the upper and the lower band that both ends observed most."""
    counts = {
        Band(one, other): (~np.isnan(base[one][0] + rover[other][0])).sum(axis=0)
        for one, other in product(base, rover)
        if one.band == other.band and one.frequency
    }
    seen = {
        SatelliteId(band.at_base.system, number)
        for band, count in counts.items()
        for number in np.flatnonzero(count).tolist()
    }
    members = defaultdict(list)
    for satellite in sorted(filter(is_wanted, seen)):
        members[constellation(satellite)].append(satellite)

    chosen: dict[SatelliteId, list[Band]] = {}
    for (system, _), satellites in members.items():
        numbers = [each.number for each in satellites]
        worth = {
            band: count[numbers].sum() * (1 if band.at_base == band.at_rover else _OTHER_TRACKING)
            for band, count in counts.items()
            if band.at_base.system is system and count[numbers].any()
        }
        best = {band.at_base.is_upper_band: band for band in sorted(worth, key=worth.__getitem__)}
        bands = [best[is_upper] for is_upper in (True, False) if is_upper in best]
        chosen |= {s: bands for s in satellites if any(counts[b][s.number] for b in bands)}
    return chosen
