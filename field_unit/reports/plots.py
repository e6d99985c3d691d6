"""The geometry of a quality report's plots. Its template draws them."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from drivers.observations.measurements import Array
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.rinex.quality.findings import SAMPLE_SECONDS, Findings

SKY_RADIUS, WIDTH = 200, 600
_POINTS_TO_A_PATH = 150
_TICK_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


@dataclass(frozen=True, slots=True)
class TimeAxis:
    """GPS time across a drawing."""

    first: float
    last: float

    def x(self, times: ArrayLike) -> Array:
        shares = (np.asarray(times) - self.first) / (self.last - self.first or 1)
        return np.asarray(np.round(shares * WIDTH, 1))

    def ticks(self) -> Iterator[tuple[float, str]]:
        least = (self.last - self.first) / 8 / 60
        step = 60 * next((m for m in _TICK_MINUTES if m >= least), 1440 * ceil(least / 1440))
        for time in np.arange(ceil(self.first / step) * step, self.last + 1, step):
            moment = GpsTime.from_seconds(float(time)).calendar
            yield float(self.x(time)), f"{moment:%H:%M}" if step < 86_400 else f"{moment:%m-%d}"


@dataclass(frozen=True, slots=True)
class Plots:
    """A quality check's findings in the coordinates of the report's drawings."""

    findings: Findings

    @property
    def axis(self) -> TimeAxis:
        return TimeAxis(self.findings.times[0], self.findings.times[0] + self.findings.duration)

    @staticmethod
    def sky_distance(elevation: float) -> float:
        return SKY_RADIUS * (90 - elevation) / 90

    def sky_paths(self, samples: Array) -> Iterator[list[tuple[float, float]]]:
        """North is up and east to the right, as on a map."""
        for run in self._runs(samples[samples["elevation"] >= 0], by_bands=False):
            run = np.append(run[:: ceil(len(run) / _POINTS_TO_A_PATH)], run[-1])
            distance = SKY_RADIUS * (90 - run["elevation"].astype(float)) / 90
            bearing = np.radians(run["azimuth"].astype(float))
            across, down = distance * np.sin(bearing), -distance * np.cos(bearing)
            yield list(zip(across.round(1).tolist(), down.round(1).tolist(), strict=True))

    def bars(self, samples: Array) -> Iterator[tuple[float, float, str]]:
        """Each one's start, length and kind."""
        kinds = samples.copy()
        kinds["bands"][samples["elevation"] < self.findings.mask] = 0
        for run in self._runs(kinds, by_bands=True):
            start, end = self.axis.x(run["time"][[0, -1]] + [0, self._step]).clip(0, WIDTH).tolist()
            yield start, round(max(end - start, 0.5), 1), ("low", "single", "dual")[run["bands"][0]]

    def slips(self, times: list[float]) -> list[float]:
        return [float(each) for each in np.unique(self.axis.x(np.array(times)).round())]

    def curve(self, values: Array, top: float, height: float) -> str:
        """An SVG path, broken at gaps. A column of pixels shows its lowest and highest value."""
        known = ~np.isnan(values.astype(float))
        times, columns = self.findings.times[known], self.axis.x(self.findings.times[known]).round()
        levels = height * (1 - np.minimum(values[known], top) / top)
        starts = np.flatnonzero(np.diff(columns, prepend=-1))
        if not len(starts):
            return ""
        is_break = np.diff(times, prepend=-np.inf)[starts] > 1.5 * self._step
        lows, highs = np.minimum.reduceat(levels, starts), np.maximum.reduceat(levels, starts)
        rows = zip(is_break, columns[starts], lows, highs, strict=True)
        return "".join(
            f"{'M' if new else 'L'}{x:.0f} {low:.1f}V{high:.1f}" for new, x, low, high in rows
        )

    @property
    def _step(self) -> float:
        return max(self.findings.interval or 0, SAMPLE_SECONDS)

    def _runs(self, samples: Array, *, by_bands: bool) -> list[Array]:
        longest = 1.95 * self._step if by_bands else max(300, 2 * self._step)
        breaks = np.diff(samples["time"]) > longest
        breaks |= by_bands & (np.diff(samples["bands"]) != 0)
        return np.split(samples, np.flatnonzero(breaks) + 1) if len(samples) else []
