"""What a static session has logged, as it is stored and judged."""

from dataclasses import dataclass

from drivers.ellipsoid import Ecef
from drivers.epoch import System
from field_unit.rules.coverage import Coverage

MAX_LISTED_GAPS = 100
LONGEST_BREAK = 600  # seconds between two files; after a longer one it is another set-up
LONGEST_OVERLAP = 60  # seconds; a file often ends with the next one's first epoch


@dataclass(frozen=True, slots=True)
class Logged:
    """A summary of what a session has logged. Times are seconds of GPS time."""

    first: float | None
    last: float | None
    gaps: tuple[tuple[float, float], ...]  # the epochs on either side of each
    missing_seconds: float
    coverage: Coverage | None  # None with no rule
    satellites: dict[System, int]  # above the mask, at the latest epoch that counted
    position: Ecef | None  # of the antenna, to some metres
    movement: float | None
    simulated: bool

    def overlaps(self, other: "Logged") -> bool:
        """By more than the few epochs that a file may share with the one before it."""
        if not (self.first and self.last and other.first and other.last):
            return False
        common = min(self.last, other.last) - max(self.first, other.first)
        return common > LONGEST_OVERLAP or (self.first, self.last) == (other.first, other.last)
