"""The pairs of code and phase among a file's types of observation."""

from typing import NamedTuple

import numpy as np

from drivers.epoch import System
from drivers.observations.measurements import Array
from drivers.observations.signals import Signal


class Carrier(NamedTuple):
    """A signal, with the columns that hold its code and its phase."""

    signal: Signal
    code: int  # its column
    phase: int

    def is_tracked(self, values: Array) -> Array:
        return np.asarray(~np.isnan(values[:, self.code] + values[:, self.phase]))


def carriers(system: System, types: list[str]) -> list[Carrier]:
    found = []
    for phase, phase_type in enumerate(types):
        name = phase_type[1:]
        signal = Signal(system, name)
        if phase_type[0] == "L" and name and signal.frequency:
            codes = (at for at, each in enumerate(types) if each in (f"C{name}", f"P{name}"))
            found += [Carrier(signal, code, phase) for code in codes]
    return found


def bands_tracked(available: list[Carrier], values: Array) -> Array:
    """For each row: 0, 1, or 2 if it has both an upper and a lower band."""
    bands = np.zeros((2, len(values)), bool)
    for carrier in available:
        bands[int(carrier.signal.is_upper_band)] |= carrier.is_tracked(values)
    return np.asarray(bands.sum(axis=0))
