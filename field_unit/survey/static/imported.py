"""What a session keeps of the RINEX files that it was imported from."""

from dataclasses import dataclass

from field_unit.geodesy.local import Offset
from field_unit.rules.book import HouseLimits
from field_unit.rules.checks import Check, Comparison


@dataclass(frozen=True, slots=True)
class RinexSource:
    """Which of a session's raw files hold what, and what their headers say of the set-up."""

    observations: tuple[str, ...]  # in order of time
    navigation: tuple[str, ...]  # an archive may be among both
    marker: str
    eccentricity: Offset | None  # from the mark to the antenna's reference point, if it is stated
    interval: float | None  # the usual step, whatever the header says

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.observations + self.navigation))

    @property
    def height(self) -> float | None:
        return None if self.eccentricity is None else self.eccentricity.up


def header_height_check(
    house: HouseLimits, written: float | None, taped: float | None
) -> list[Check]:
    """None for a header's zero, which is also what a receiver writes when it was told nothing."""
    same = Check("header_height", None, Comparison.AT_MOST, house.max_height_disagreement)
    return [same.against(abs(written - taped))] if written and taped is not None else []
