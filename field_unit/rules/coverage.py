"""Counts the time in a static session during which enough satellites are above the mask."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from drivers.epoch import GLOBAL_SYSTEMS, System
from field_unit.rules.book import StaticLimits

_TIME_TOLERANCE = 0.05


class Seconds(NamedTuple):
    """Qualifying time, as a range: satellites of unknown elevation may or may not count."""

    certain: float = 0.0
    possible: float = 0.0  # if every satellite of unknown elevation was above the mask


@dataclass(frozen=True, slots=True)
class Coverage:
    """A session's qualifying time on one band and on two, with its interval and satellites."""

    interval: float | None
    any_band: Seconds
    two_bands: Seconds
    satellites: int | None  # the fewest in the time that counts; if none does, the most seen

    @property
    def is_dual(self) -> bool:
        return self.two_bands.possible >= self.any_band.possible / 2


class CoverageClock:
    """Adds up a session's qualifying time, epoch by epoch."""

    def __init__(self, limits: StaticLimits, interval: float | None) -> None:
        self._limits, self._interval = limits, interval
        self._longest_step = max(limits.max_interval, interval or 0) + _TIME_TOLERANCE
        self._seconds = [0.0] * 4
        self._last: tuple[float, list[bool]] = float("-inf"), [False] * 4
        self._fewest: int | None = None
        self._most = self._most_possible = 0

    def add(self, time: float, counts: Mapping[System, Sequence[int]]) -> None:
        """Of each system: the satellites at or above the mask, those of them with two bands, and
        the same two counts of the satellites whose elevation is unknown."""
        rows = [
            (above, dual, above + unknown, dual + unknown_dual)
            for system, (above, dual, unknown, unknown_dual) in counts.items()
            if system in GLOBAL_SYSTEMS and above + unknown
        ]
        decisive = min if self._limits.satellites_in_every_system else max
        found = [decisive(column) for column in zip(*rows, strict=True)] or [0] * 4
        enough = [count >= self._limits.min_satellites for count in found]
        (last_time, last_enough), self._last = self._last, (time, enough)
        if time - last_time <= self._longest_step:
            for at in range(4):
                self._seconds[at] += (time - last_time) * (enough[at] and last_enough[at])
        if enough[0]:
            self._fewest = min(found[0], self._fewest or found[0])
        self._most, self._most_possible = (
            max(self._most, found[0]),
            max(self._most_possible, found[2]),
        )

    @property
    def coverage(self) -> Coverage:
        single, dual, possible, possible_dual = (round(each, 1) for each in self._seconds)
        is_open = self._most_possible >= self._limits.min_satellites or self._last[0] < 0
        satellites = self._fewest or (None if is_open else self._most or self._most_possible)
        return Coverage(
            self._interval, Seconds(single, possible), Seconds(dual, possible_dual), satellites
        )
