"""An antenna's calibration: where its phase centre is on each frequency, from each direction."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np

from drivers.observations.measurements import Array
from drivers.observations.signals import SYSTEMS_BY_LETTER, Signal


@dataclass(frozen=True, slots=True)
class PhaseCentre:
    """That of one frequency, in metres."""

    offset: Array  # east, north and up; for a satellite, its own y, x and z
    variations: Array  # by azimuth from 0° to 360°, and by zenith angle
    zenith_angles: Array

    @classmethod
    def above(cls, height: float) -> Self:
        return cls(np.array([0, 0, height]), np.zeros((2, 2)), np.array([0, 90]))

    def lengthening(self, towards: Array) -> Array:
        """Of the ranges in these directions, which are east, north and up."""
        east, north, up = towards[..., 0], towards[..., 1], towards[..., 2]
        angles, rows = self.zenith_angles, len(self.variations)
        columns = np.interp(np.degrees(np.arccos(up.clip(-1, 1))), angles, range(len(angles)))
        turns = np.arctan2(east, north) / (2 * np.pi) % 1 * (rows - 1)
        row, column = np.minimum(turns, rows - 2).astype(int), columns.astype(int)
        column = np.minimum(column, len(angles) - 2)

        def along(at: Array) -> Array:
            low, high = self.variations[at, column], self.variations[at, column + 1]
            return np.asarray(low + (columns - column) * (high - low))

        varied = along(row) + (turns - row) * (along(row + 1) - along(row))
        return np.asarray(varied - towards @ self.offset)


@dataclass(frozen=True, slots=True)
class AntennaCalibration:
    """An antenna's phase centres, by their frequencies in hertz."""

    centres: dict[float, PhaseCentre]

    @classmethod
    def of_height(cls, height: float) -> Self:
        """Where no more is known than one offset, or nothing."""
        return cls({0: PhaseCentre.above(height)})

    @classmethod
    def from_antex(cls, entry: Sequence[str]) -> Self:
        """From the lines of one antenna. Raises ValueError if they are damaged."""
        centres: dict[float, PhaseCentre] = {}
        angles, offset, rows = np.zeros(0), np.zeros(0), list[list[str]]()
        for line in entry:
            match line[60:].strip():
                case "ZEN1 / ZEN2 / DZEN":
                    first, last, step = map(float, line[:60].split())
                    if not 0 <= first < first + step <= last <= 180 or step < 0.1:
                        raise ValueError(line)
                    angles = np.arange(first, last + step / 2, step)
                case "NORTH / EAST / UP":
                    north, east, up = map(float, line[:60].split())
                    offset, rows = np.array([east, north, up]) / 1000, []
                case "END OF FREQUENCY":
                    with suppress(KeyError):  # of a system that we do not know
                        signal = Signal(SYSTEMS_BY_LETTER[line[3].strip() or "G"], line[5])
                        centre = PhaseCentre(offset, _variations(rows, len(angles)), angles)
                        centres.setdefault(signal.frequency or 0, centre)
                case _:
                    rows.append([line[at : at + 8] for at in range(8, len(line.rstrip()), 8)])
        if not centres or any(not np.isfinite(e.offset.sum()) for e in centres.values()):
            raise ValueError(entry)
        return cls(centres)

    def at(self, frequency: float) -> PhaseCentre:
        """That of the nearest frequency, since many antennas are calibrated for GPS alone."""
        return self.centres[min(self.centres, key=lambda each: abs(each - frequency))]


def _variations(rows: list[list[str]], angles: int) -> Array:
    """The first row is the mean of all azimuths, and may be the only one."""
    table = np.array([row[:angles] for row in rows[1:] or 2 * rows], float) / 1000
    if table.ndim != 2 or min(table.shape) < 2 or table.shape[1] != angles:
        raise ValueError(rows)
    return np.asarray(np.nan_to_num(table))
