"""Where a recording's own codes put its antenna, to hold a given position against."""

from math import dist
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId, Signal
from field_unit.geodesy.local import middle
from field_unit.geodesy.orbits import Orbits
from field_unit.geodesy.single_point import Ranges, rough_position, steady_positions
from field_unit.office.baseline.recording import Recording

_FEW_EPOCHS, _MANY_EPOCHS = 2, 25
_REACH_ON_TWO_BANDS, _REACH_ON_ONE = 15, 40  # an active ionosphere lifts a position by 30 m
_REACH_IN_A_POOR_SKY = 100

_Codes = dict[SatelliteId, Array]


class CodePosition(NamedTuple):
    """A rough position, and how far out it may well be."""

    place: Ecef
    reach: float


def code_position(
    recording: Recording, orbits: Orbits, seconds: list[int], expected: Ecef | None
) -> CodePosition | None:
    """A few of those epochs may bear out what is expected, but it takes many to contradict it."""
    glance = _from_epochs(recording, orbits, seconds[:: len(seconds) // _FEW_EPOCHS + 1])
    if glance and expected and dist(glance.place, expected) <= glance.reach:
        return glance
    return _from_epochs(recording, orbits, seconds[:: len(seconds) // _MANY_EPOCHS + 1])


def _from_epochs(recording: Recording, orbits: Orbits, sample: list[int]) -> CodePosition | None:
    """Free of the ionosphere if it can be, and else on one band."""
    times = np.array([recording.times[second] for second in sample])
    for combined, reach in (
        (_free_of_the_ionosphere, _REACH_ON_TWO_BANDS),
        (_on_one_band, _REACH_ON_ONE),
    ):
        codes = combined(recording, sample)
        metres = np.reshape([*codes.values()], (-1, len(times)))
        is_free = np.full(metres.shape, combined is _free_of_the_ionosphere)
        ranges = Ranges(list(codes), times, metres, is_free)
        if places := steady_positions(orbits, ranges):
            return CodePosition(middle(places), reach)
    place = rough_position(orbits, ranges)  # on one band, which was tried last
    return CodePosition(place, _REACH_IN_A_POOR_SKY) if place else None


def _free_of_the_ionosphere(recording: Recording, seconds: list[int]) -> _Codes:
    """Of GPS and Galileo, whose broadcast clocks are for just this combination."""
    free: _Codes = {}
    for system in System.GPS, System.GALILEO:
        if len(bands := _fullest_bands(recording, system)) == 2:
            upper, lower = (_codes(recording, each, seconds) for each in bands)
            squared = ((bands[0].frequency or 0) / (bands[1].frequency or 1)) ** 2
            free |= {
                s: (squared * upper[s] - lower[s]) / (squared - 1) for s in upper if s in lower
            }
    return free


def _on_one_band(recording: Recording, seconds: list[int]) -> _Codes:
    firsts = (signal for system in System for signal in _fullest_bands(recording, system)[:1])
    return {
        s: codes for signal in firsts for s, codes in _codes(recording, signal, seconds).items()
    }


def _fullest_bands(recording: Recording, system: System) -> list[Signal]:
    """The upper and then the lower, or the one that it has."""
    sizes = {s: len(e.seconds) for s, e in recording.tracks.items() if s.system is system}
    fullest = {s.is_upper_band: s for s in sorted(sizes, key=sizes.__getitem__) if sizes[s]}
    return [fullest[is_upper] for is_upper in (True, False) if is_upper in fullest]


def _codes(recording: Recording, signal: Signal, seconds: list[int]) -> _Codes:
    track = recording.tracks[signal]
    rows, epochs = np.nonzero(track.seconds[:, None] == seconds)
    numbers, of_the_row = np.unique(track.numbers[rows], return_inverse=True)
    table = np.full((len(numbers), len(seconds)), np.nan)
    table[of_the_row, epochs] = track.codes[rows]
    return {
        SatelliteId(signal.system, n): row for n, row in zip(numbers.tolist(), table, strict=True)
    }
