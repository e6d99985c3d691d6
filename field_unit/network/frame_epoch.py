"""The reference frame's epoch, and the velocities that move a point to and from it."""

from dataclasses import dataclass
from datetime import UTC, datetime

from drivers.ellipsoid import Ecef
from drivers.message import Term

FRAME_EPOCH = 2005.0


class VelocityMethod(Term):
    """How a point's velocity was found."""

    GIVEN = "given"
    MODEL = "from the national model"  # as the surveyor looked it up
    INTERPOLATED = "interpolated"  # linearly, in the triangle of stations around the point
    EXTRAPOLATED = "extrapolated"  # outside them: the nearest four, by inverse squared distance


@dataclass(frozen=True, slots=True)
class Velocity:
    """A point's velocity in ECEF, in metres a year."""

    vector: tuple[float, float, float]
    method: VelocityMethod

    def moved(self, position: Ecef, years: float) -> Ecef:
        return Ecef(
            *(axis + years * rate for axis, rate in zip(position, self.vector, strict=True))
        )


def decimal_year(moment: datetime) -> float:
    start, end = (datetime(moment.year + later, 1, 1, tzinfo=UTC) for later in (0, 1))
    return round(moment.year + (moment - start) / (end - start), 4)
