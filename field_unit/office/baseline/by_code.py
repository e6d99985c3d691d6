"""Where a recording's own codes put its antenna, to hold a given position against."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId, Signal
from field_unit.geodesy.local import middle
from field_unit.geodesy.orbits import Orbits
from field_unit.geodesy.single_point import DRY_DELAY, USUAL_DELAY, single_points
from field_unit.office.baseline.recording import Recording

_SAMPLED_EPOCHS = 5
_REACH_ON_TWO_BANDS, _REACH_ON_ONE = 12, 40  # an active ionosphere lifts a position by 30 m

_Codes = dict[SatelliteId, Array]


class CodePosition(NamedTuple):
    """A rough position, and how far out it may well be."""

    place: Ecef
    reach: float


def code_position(recording: Recording, orbits: Orbits, seconds: list[int]) -> CodePosition | None:
    """From a few of those epochs: free of the ionosphere if it can be, and else on one band."""
    sample = seconds[:: len(seconds) // _SAMPLED_EPOCHS + 1]
    times = np.array([recording.times[second] for second in sample])
    by_signal = {signal: _codes(recording, signal, sample) for signal in recording.tracks}
    for codes, delay, reach in (
        (_free_of_the_ionosphere(by_signal), DRY_DELAY, _REACH_ON_TWO_BANDS),
        (_on_one_band(by_signal), USUAL_DELAY, _REACH_ON_ONE),
    ):
        ranges = np.reshape([*codes.values()], (-1, len(times))).T
        places = list(filter(None, single_points(orbits, times, list(codes), ranges, delay)))
        if 2 * len(places) > len(times) or (places and reach == _REACH_ON_ONE):
            return CodePosition(middle(places), reach)
    return None


def _codes(recording: Recording, signal: Signal, seconds: list[int]) -> _Codes:
    track = recording.tracks[signal].rows(np.isin(recording.tracks[signal].seconds, seconds))
    codes: _Codes = defaultdict(lambda: np.full(len(seconds), np.nan))
    epochs = np.searchsorted(seconds, track.seconds).tolist()
    for number, epoch, code in zip(track.numbers.tolist(), epochs, track.codes, strict=True):
        codes[SatelliteId(signal.system, number)][epoch] = code
    return dict(codes)


def _on_one_band(by_signal: dict[Signal, _Codes]) -> _Codes:
    upper_last = sorted(by_signal, key=lambda each: each.is_upper_band)
    return {each: codes for signal in upper_last for each, codes in by_signal[signal].items()}


def _free_of_the_ionosphere(by_signal: dict[Signal, _Codes]) -> _Codes:
    """Of GPS and Galileo, whose broadcast clocks are for just this combination."""
    free: _Codes = {}
    for system in System.GPS, System.GALILEO:
        signals = sorted(
            (s for s in by_signal if s.system is system), key=lambda s: len(by_signal[s])
        )
        fullest = {each.is_upper_band: each for each in signals if each.frequency}
        if len(fullest) == 2:
            upper, lower = by_signal[fullest[True]], by_signal[fullest[False]]
            squared = ((fullest[True].frequency or 0) / (fullest[False].frequency or 1)) ** 2
            free |= {
                s: (squared * upper[s] - lower[s]) / (squared - 1) for s in upper if s in lower
            }
    return free
