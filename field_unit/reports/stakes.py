"""A job's stakes beside their designs, as the stakeout report and its CSV give them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime

from field_unit.geodesy.job_crs import Coordinates
from field_unit.survey.point import Point
from field_unit.survey.stakeout import Deviation, Target

_SAME_RISE = 0.002

ToSystem = Callable[[Coordinates], Coordinates]


@dataclass(frozen=True, slots=True)
class Stake:
    """Its places are in the report's system. It was judged in the job's own."""

    point: Point
    target: Target
    design: Coordinates
    staked: Coordinates
    deviation: Deviation

    @classmethod
    def of(cls, point: Point, to_system: ToSystem) -> "Stake":
        assert point.target
        target, at = point.target, point.coordinates
        design, staked = to_system(target.design(at)), to_system(at)
        easting, northing = design.easting - staked.easting, design.northing - staked.northing
        deviation = replace(target.deviation(at), easting=easting, northing=northing)
        return cls(point, target, design, staked, deviation)

    @property
    def design_name(self) -> str:
        name, end = self.target.name, self.target.end_name
        return f"{name} → {end}" if end else name

    @property
    def time(self) -> datetime | None:
        return self.point.occupations[-1].reduction.end if self.point.occupations else None

    @property
    def heights(self) -> tuple[tuple[str, float | None], tuple[str, float | None]]:
        """The design's and the stake's, each as H or h. A cut or fill is between these two."""
        fill, design, staked = self.deviation.fill, self.design, self.staked
        both = [
            ("H", design.orthometric_height, staked.orthometric_height),
            ("h", design.ellipsoidal_height, staked.ellipsoidal_height),
        ]
        for letter, wanted, found in both:
            if wanted is None or found is None or fill is None:
                continue
            if abs(wanted - found - fill) < _SAME_RISE:
                return (letter, wanted), (letter, found)
        return _any_height(design), _any_height(staked)


def _any_height(at: Coordinates) -> tuple[str, float | None]:
    if at.orthometric_height is None:
        return "h", at.ellipsoidal_height
    return "H", at.orthometric_height
