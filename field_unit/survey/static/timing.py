"""When a session begins and ends. All times are the receiver's, since a Pi's clock may be wrong."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from math import inf

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.geodesy.gnss_time import GpsTime

_DAY = 86_400
MAX_MINUTES = 31 * 1440


class Split(Term):
    """How continuous logging is cut into sessions."""

    HOURLY = "hourly"
    DAILY = "daily"

    @property
    def seconds(self) -> int:
        return 3600 if self is Split.HOURLY else _DAY


@dataclass(frozen=True, slots=True)
class Timing:
    """When a session starts, how it ends, and whether it repeats."""

    start: datetime | None = None  # None is at once
    minutes: float | None = None
    auto_stop: bool = False  # as soon as the rule's time is reached
    split: Split | None = None  # for ever, with each hour or day a session of its own
    every_day: bool = False

    def __post_init__(self) -> None:
        if self.minutes is not None and not 0 < self.minutes <= MAX_MINUTES:
            raise InputError(
                Message("A session lasts up to {most} minutes.", most=MAX_MINUTES),
                remedy=Remedy("Give more than zero."),
                code="bad_duration",
            )
        if self.start and self.start.tzinfo is None:
            raise InputError(
                Message("The start has no time zone."),
                remedy=Remedy("Add one, such as +03:00."),
                code="no_time_zone",
            )
        if self.split and (self.minutes or self.auto_stop or self.every_day):
            raise InputError(
                Message("Continuous logging has no end."),
                remedy=Remedy("Leave out the other timing options."),
                code="conflicting_timing",
            )
        if self.every_day and not (self.start and self.minutes and self.minutes < 1440):
            raise InputError(
                Message("A daily session needs its start, and under 1440 minutes."),
                remedy=Remedy("Give both."),
                code="incomplete_daily_timing",
            )

    @property
    def begins(self) -> float:
        """In seconds of GPS time, as are the times that `ends` and `following` take."""
        return GpsTime.from_utc(self.start).seconds if self.start else -inf

    def ends(self, first_epoch: float) -> float:
        """The first second that is not logged."""
        if self.split:
            return (round(first_epoch) // self.split.seconds + 1) * self.split.seconds
        if self.minutes is None:
            return inf
        seconds = round(60 * self.minutes)
        start = self.begins if self.start else round(first_epoch)
        return start + seconds + (seconds < _DAY)  # services refuse a file of over 24 h

    def following(self, now: float) -> "Timing | None":
        if self.every_day and self.start:
            days = max(1, int((now - self.ends(now)) // _DAY) + 1)
            return replace(self, start=self.start + timedelta(days=days))
        return replace(self, start=None) if self.split else None
