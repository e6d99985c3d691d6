"""GPS time, week and day of year."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Self

from drivers.errors import InputError
from drivers.message import Message, Remedy

_ORIGIN = datetime(1980, 1, 6, tzinfo=UTC)
# The year and month that began just after each leap second.
_LEAPS = (
    (1981, 7), (1982, 7), (1983, 7), (1985, 7), (1988, 1), (1990, 1), (1991, 1), (1992, 7),
    (1993, 7), (1994, 7), (1996, 1), (1997, 7), (1999, 1), (2006, 1), (2009, 1), (2012, 7),
    (2015, 7), (2017, 1),
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class GpsTime:
    """A moment in GPS time, which has no leap seconds."""

    since_origin: timedelta

    @classmethod
    def from_utc(cls, moment: datetime) -> Self:
        if not _ORIGIN <= moment < datetime(9999, 1, 1, tzinfo=UTC):
            raise InputError(
                Message("GPS time runs from 1980-01-06."),
                remedy=Remedy("Check the year."),
                code="outside_gps_time",
            )
        elapsed = moment - _ORIGIN
        return cls(elapsed + timedelta(seconds=leap_seconds_at(elapsed.total_seconds())))

    @classmethod
    def from_seconds(cls, seconds: float) -> Self:
        return cls(timedelta(seconds=seconds))

    @classmethod
    def from_calendar(cls, moment: datetime) -> Self:
        return cls(moment.replace(tzinfo=UTC) - _ORIGIN)

    @property
    def seconds(self) -> float:
        return self.since_origin.total_seconds()

    @property
    def utc(self) -> datetime:
        leap = leap_seconds_at(self.seconds - leap_seconds_at(self.seconds))
        return _ORIGIN + self.since_origin - timedelta(seconds=leap)

    @property
    def calendar(self) -> datetime:
        """Without a zone, because it is not civil time."""
        return (_ORIGIN + self.since_origin).replace(tzinfo=None)

    @property
    def week(self) -> int:
        return self.since_origin.days // 7

    @property
    def day_of_week(self) -> int:
        """Sunday is 0."""
        return self.since_origin.days % 7

    @property
    def seconds_of_week(self) -> float:
        return (self.since_origin % timedelta(weeks=1)).total_seconds()

    @property
    def day_of_year(self) -> int:
        return self.calendar.timetuple().tm_yday


def leap_seconds_at(utc_seconds: float) -> int:
    """GPS time less UTC, at so many seconds of UTC after the start of GPS time."""
    utc = _ORIGIN + timedelta(seconds=utc_seconds)
    return bisect_right(_LEAPS, (utc.year, utc.month))
