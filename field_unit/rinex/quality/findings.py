"""What a quality check finds."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from drivers.ellipsoid import Ecef
from drivers.epoch import System
from drivers.message import Message
from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId
from field_unit.rinex.quality.track import SatelliteTrack
from field_unit.rinex.reading.header import Header

SAMPLE_SECONDS = 10
# A satellite at one moment: enough of them draw its path and its line in the timeline.
SAMPLE = np.dtype([("time", "f8"), ("bands", "u1"), ("azimuth", "f4"), ("elevation", "f4")])


@dataclass(frozen=True, slots=True)
class SystemFindings:
    """What a quality check found of one satellite system."""

    # By epoch: the satellites at or above the mask, those of them with two bands, and the same
    # two counts of the satellites whose elevation is unknown.
    counts: Array
    # Epochs of satellites that their orbits put at or above the mask, whether tracked or not.
    expected: int | None
    strengths: dict[str, float]  # the mean of each type
    tracks: dict[SatelliteId, SatelliteTrack]
    samples: dict[SatelliteId, Array]

    @property
    def observations(self) -> int:
        """All but those known to be below the mask."""
        return int(self.counts[:, 0].sum() + self.counts[:, 2].sum())

    @property
    def completeness(self) -> float | None:
        return int(self.counts[:, 0].sum()) / self.expected if self.expected else None

    @property
    def above_mask(self) -> Array | None:
        return None if self.expected is None else self.counts[:, 0]

    @property
    def slips(self) -> int:
        return sum(len(track.slips) for track in self.tracks.values())

    def multipath(self, band: int) -> float | None:
        """The root mean square in metres: 0 for MP1, and 1 for MP2."""
        scatters = [track.multipath[band] for track in self.tracks.values()]
        freedom = sum(each.freedom for each in scatters)
        return sqrt(sum(each.squares for each in scatters) / freedom) if freedom else None


@dataclass(frozen=True, slots=True)
class Findings:
    """What a quality check found of a whole observation file."""

    header: Header
    position: Ecef | None
    observed_at: Ecef | None  # the middle of the positions that its codes give
    movement: float | None  # of those
    mask: float
    times: Array  # seconds of GPS time
    dilution: Array  # PDOP by epoch
    systems: dict[System, SystemFindings]
    warnings: list[Message]

    @property
    def duration(self) -> float:
        return round(float(self.times[-1] - self.times[0]), 3)

    @property
    def interval(self) -> float | None:
        """The usual step, whatever the header says."""
        steps, counts = np.unique(np.diff(self.times).round(2), return_counts=True)
        return float(steps[counts.argmax()]) or None if len(steps) else None

    @property
    def completeness(self) -> float:
        due = round(self.duration / self.interval) + 1 if self.interval else 1
        return min(1.0, len(self.times) / due)

    @property
    def gaps(self) -> list[tuple[float, float]]:
        """The epochs on either side of each."""
        before = np.flatnonzero(np.diff(self.times) > 1.5 * (self.interval or np.inf))
        return [(float(self.times[at]), float(self.times[at + 1])) for at in before]

    @property
    def pdop(self) -> tuple[float, float] | None:
        """The median and the worst."""
        known = self.dilution[~np.isnan(self.dilution)]
        return (float(np.median(known)), float(known.max())) if len(known) else None
