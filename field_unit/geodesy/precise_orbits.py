"""Where satellites are, from a table of their precise positions."""

from dataclasses import dataclass, field

import numpy as np

from drivers.observations.measurements import Array
from drivers.observations.signals import SatelliteId

LONGEST_STEP = 900
_NODES = 10  # of Lagrange's polynomial, which is then good to a centimetre
_EDGE = 1  # a signal leaves its satellite a little before the table's first epoch


@dataclass(frozen=True, slots=True)
class PreciseOrbits:
    """Centres of mass in ECEF and clock offsets, by satellite and time; NaN where there is none."""

    times: Array  # seconds of GPS time
    states: dict[SatelliteId, Array]  # x, y, z and the clock at each time
    accuracies: dict[SatelliteId, float] = field(default_factory=dict)  # as the files state them

    def covers(self, first: float, last: float) -> bool:
        """A day's file ends a step before its midnight, and still counts up to that."""
        near = self.times[
            (first - LONGEST_STEP <= self.times) & (self.times <= last + LONGEST_STEP)
        ]
        gaps = np.diff([first, *near, last])
        return len(self.times) >= _NODES and bool(len(near)) and gaps.max() <= LONGEST_STEP

    def at(self, satellites: list[SatelliteId], times: Array) -> tuple[Array, Array]:
        """As `Orbits.at`, with one row of times for all the satellites."""
        after = np.searchsorted(self.times, times)
        nodes = self._first_node(times, after)[:, None] + np.arange(_NODES)
        apart = times[:, None] - self.times[nodes]
        spans = self.times[nodes][:, :, None] - self.times[nodes][:, None]
        is_own = np.eye(_NODES, dtype=bool)
        weights = np.where(is_own, 1, apart[:, None] / (spans + is_own)).prod(axis=-1)
        is_even = np.abs(np.diff(self.times[nodes])).max(axis=1) <= LONGEST_STEP
        is_inside = (apart[:, 0] >= -_EDGE) & (apart[:, -1] <= _EDGE)
        weights[~(is_even & is_inside)] = np.nan

        missing = np.full((len(self.times), 4), np.nan)
        table = np.array([self.states.get(each, missing) for each in satellites])
        positions = np.einsum("tn,stnx->stx", weights, table[:, nodes, :3])
        # A clock only dates the signal here, so a microsecond is close enough.
        return positions, table[:, np.minimum(after, len(self.times) - 1), 3]

    def _first_node(self, times: Array, after: Array) -> Array:
        """The nodes lie evenly about each time, but do not reach across a gap between days."""
        starts = np.flatnonzero(np.diff(self.times, prepend=-np.inf) > LONGEST_STEP)
        run = (np.searchsorted(self.times[starts], times + _EDGE, "right") - 1).clip(0)
        ends = np.append(starts[1:], len(self.times))
        first = np.minimum(np.maximum(after - _NODES // 2, starts[run]), ends[run] - _NODES)
        return np.asarray(first.clip(0))
