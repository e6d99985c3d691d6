"""How a receiver should be set up, whatever its make."""

from dataclasses import dataclass

from drivers.ellipsoid import Ecef
from drivers.epoch import GLOBAL_SYSTEMS, System
from drivers.errors import InputError
from drivers.message import Message, Remedy, Term

RATES_HZ = (1, 2, 4, 5, 10)  # those that put an epoch on every whole second


class Role(Term):
    """Whether a receiver solves for its position, or is given it and sends corrections."""

    ROVER = "rover"
    BASE = "base"


@dataclass(frozen=True, slots=True)
class ReceiverSettings:
    """The role, rate, mask and output that a receiver should have."""

    role: Role = Role.ROVER
    rate_hz: int = 1
    elevation_mask: int = 10
    systems: frozenset[System] | None = None  # None leaves them as they are
    raw_observations: bool = False
    base_antenna: Ecef | None = None  # the position that a base broadcasts
    station_id: int = 0
    msm: int = 4

    def __post_init__(self) -> None:
        if self.rate_hz not in RATES_HZ:
            raise InputError(
                Message("A rate of {rate} Hz is not offered.", rate=self.rate_hz),
                remedy=Remedy("Choose from {choices}.", choices=RATES_HZ),
                code="bad_rate",
            )
        if not 0 <= self.elevation_mask <= 60:
            raise InputError(
                Message("A mask of {mask}° is unusable.", mask=self.elevation_mask),
                remedy=Remedy("Give 0 to 60."),
                code="bad_mask",
            )
        if self.systems is not None and not (self.systems and self.systems <= set(GLOBAL_SYSTEMS)):
            raise InputError(
                Message("Those systems cannot be set."),
                remedy=Remedy("Choose from {choices}.", choices=GLOBAL_SYSTEMS),
                code="bad_systems",
            )
        if (self.role is Role.BASE) != (self.base_antenna is not None):
            raise InputError(
                Message("A base needs its antenna's position and a rover takes none."),
                remedy=Remedy(cli="Give --role base and --base-xyz together."),
                code="position_against_role",
            )
